// Checks what the lessons on composition claim, through the lessons themselves.

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertDrawable, lessonFrame, runSnippet } from "../support/frames.js";

async function frameOf(id, values) {
  const { default: lesson } = await import(`../../web/lessons/${id}.js`);
  const frame = lessonFrame(lesson, values);
  assertDrawable(frame);
  return frame;
}

test("each slip fails its test", async () => {
  for (const [id, values] of [
    ["mixtures", { target: "average" }],
    ["scale-mixtures", { family: "slip" }],
    ["conditionals", { model: "slip" }],
  ]) {
    assert.equal((await frameOf(id, { ...values, many: true })).verdicts[0].level, "fails", id);
  }
});

test("mixtures offers code that repeats its averaged draws", async () => {
  const { code, latest } = await frameOf("mixtures", { target: "average" });
  assert.equal((await runSnippet(code[0].text)).at(-1), latest[0]);
});

test("mixtures keeps every component in view, whatever the weights", async () => {
  const [usual, alone] = [await frameOf("mixtures"), await frameOf("mixtures", { weightA: 0, weightB: 0 })];
  assert.deepEqual(alone.pictures[1].options.x, usual.pictures[1].options.x);
});

test("conditionals does not test the reader's model against an example's law", async () => {
  const levelOf = async (values) =>
    (await frameOf("conditionals", { model: "own", ...values })).verdicts[0].level;
  assert.notEqual(await levelOf({}), "none");
  assert.equal(await levelOf({ source: "x ~ normal()\ny ~ normal(mean = x)" }), "none");
});

test("conditionals steps through a model that rejects", async () => {
  const source = "x ~ uniform()\ny ~ uniform()\naccept y < x^2";
  const sentences = [];
  for (let at = 0; at < 60; at++)
    sentences.push((await frameOf("conditionals", { model: "own", source, at })).sentence);
  assert.match(sentences.join(" "), /It fails.*It holds/);
});

test("stick-breaking has places for the last draws of a long walk", async () => {
  const { sentence } = await frameOf("stick-breaking", { sticks: 50, draws: 400, at: 3 });
  assert.match(sentence, /place θ₁ = −?\d/);
});

test("copulas draws with the τ and the tails that it states", async () => {
  for (const kind of ["gaussian", "t", "clayton", "gumbel"]) {
    for (const tau of kind === "gumbel" ? [0, 0.7] : [-0.4, 0.7]) {
      const { rows } = await frameOf("copulas", { kind, tau, many: true });
      // Each margin is over six standard errors.
      for (const [i, margin] of [0.02, 0.045, 0.045].entries()) {
        const { label, theory, observed } = rows[i];
        assert.ok(
          Math.abs(observed - theory) < margin,
          `${kind}, τ = ${tau}, ${label}: ${observed}, not ${theory}`,
        );
      }
    }
  }
});
