// The figures that the rejection and mixture lessons quote, against what they compute.

import assert from "node:assert/strict";
import { test } from "node:test";
import { lessonFrame, runSnippet } from "../support/frames.js";

/** The lesson's frame under the example with this label, if there is one. */
async function frameOf(id, label, extra = {}) {
  const { default: lesson } = await import(`../../web/lessons/${id}.js`);
  const values = label ? lesson.examples.find((example) => example.label === label).values : {};
  return lessonFrame(lesson, { ...values, ...extra });
}

const RATE = "Acceptance rate";

for (const [id, example, label, exact] of [
  ["rejection", "", RATE, 0.406901],
  ["rejection", "M too large: slow", RATE, 0.406901 / 3],
  ["rejection", "An infinite peak, under a power law", RATE, 2 / 3],
  ["rejection", "Normal under a Cauchy", RATE, 0.657745],
  ["rejection", "Normal under a Laplace", RATE, 0.760173],
  ["rejection", "The same, with rate 2", RATE, Math.sqrt(2 * Math.PI) / Math.exp(2)],
  ["normal-tail", "", RATE, 0.65568],
  ["normal-tail", "Wait for a large normal", RATE, 0.158655],
  ["genetic-linkage", "", RATE, 0.200706],
  ["genetic-linkage", "", "Mean of θ", 0.56014],
  ["regions", "", RATE, Math.PI / 4],
  ["regions", "Five dimensions", RATE, Math.PI ** 2 / 60],
  ["regions", "Ten dimensions", RATE, Math.PI ** 5 / 122_880],
  ["squeeze", "", "Share of proposals that skip f", 0.571843],
  ["squeeze", "No squeeze", "Share of proposals that skip f", 0],
  ["ratio-of-uniforms", "", RATE, 0.730571],
  ["ratio-of-uniforms", "Cauchy: half a disc", RATE, Math.PI / 4],
  ["mixtures", "Rare outliers", "Standard deviation", Math.sqrt(2.2)],
  ["scale-mixtures", "A t of scale 2, from S = 4", "Standard deviation", Math.sqrt(8)],
]) {
  test(`${id} gives the exact figure: ${example || "the worked example"}, ${label}`, async () => {
    const { theory } = (await frameOf(id, example)).rows.find((row) => row.label === label);
    assert.ok(Math.abs(theory - exact) < 1e-6, `${theory} is not ${exact}`);
  });
}

test("rejection with too small a bound fails its test, and its code repeats the draws", async () => {
  const { verdicts, code, latest } = await frameOf("rejection", "M too small: wrong", { many: true });
  assert.equal(verdicts[0].level, "fails");
  assert.equal((await runSnippet(code[0].text)).at(-1), latest[0]);
});

test("squeeze saves evaluations and changes no draw", async () => {
  const [squeezed, plain] = [await frameOf("squeeze"), await frameOf("squeeze", "No squeeze")];
  assert.deepEqual([squeezed.count, squeezed.latest], [plain.count, plain.latest]);
  assert.ok(squeezed.rows[0].observed > plain.rows[0].observed);
});

test("rejection judges the reader's own bound", async () => {
  const under = (bound) => frameOf("rejection", "Normal under a Cauchy", { choice: "own", bound });
  const [exact, low, high] = [await under("2 pi / sqrt(e)"), await under("3.8"), await under("5")];
  assert.match(exact.pictures[0].options.title, /the least that covers/);
  assert.deepEqual(exact.latest, (await frameOf("rejection", "Normal under a Cauchy")).latest);
  assert.match(low.pictures[0].options.title, /too small/);
  assert.ok(Math.abs(high.rows[0].theory - Math.sqrt(2 * Math.PI) / 5) < 1e-6);
  for (const bound of ["0", "-1", "x", "1e9"]) await assert.rejects(under(bound), { parameter: "bound" });
});

test("a lowered squeeze saves in proportion, and changes no draw", async () => {
  const [whole, half] = [await frameOf("squeeze"), await frameOf("squeeze", "", { height: 0.5 })];
  assert.deepEqual(half.latest, whole.latest);
  assert.ok(Math.abs(half.rows[0].theory - 0.571843 / 2) < 1e-6);
});

test("normal-tail's curve of acceptance passes through the sampler's own", async () => {
  for (const rate of [0.5, 3]) {
    const { results, rows } = await frameOf("normal-tail", "", { threshold: 2, rate });
    const { xs, ys } = results[1].marks.find(({ label }) => label === "exponential");
    assert.ok(Math.abs(ys[xs.indexOf(2)] - rows[0].theory) < 1e-6);
  }
});

test("regions says when the box cuts the set", async () => {
  for (const [inside, box, cut] of [
    ["x1^2 + x2^2 <= 1", "-1 1\n-1 1", false],
    ["x1^2 + x2^2 <= 1", "0 1\n-1 1", true],
    ["x1^2 + x2^2 + x3^2 <= 1", "-1 1\n-1 1\n-1 1", false],
    ["x1^2 + x2^2 + x3^2 <= 1", "-1 1\n-1 1\n-1 0.9", true],
  ]) {
    const { rows } = await frameOf("regions", "", { set: "own", inside, box });
    assert.equal(
      rows.some(({ label }) => /not of the whole set/.test(label)),
      cut,
      box,
    );
  }
});
