// The figures that the ziggurat, Monte Carlo and gradient lessons quote, and the failures that they show.

import assert from "node:assert/strict";
import { test } from "node:test";
import gumbelSoftmax from "../../web/lessons/gumbel-softmax.js";
import monteCarlo from "../../web/lessons/monte-carlo.js";
import reparameterisation from "../../web/lessons/reparameterisation.js";
import ziggurat from "../../web/lessons/ziggurat.js";
import { lessonFrame, runSnippet } from "../support/frames.js";

const rowOf = ({ rows }, start) => rows.find(({ label }) => label.startsWith(start));
const near = (found, wanted, margin) =>
  assert.ok(Math.abs(found - wanted) < margin, `${found}, not ${wanted}`);

test("the ziggurat's layers are the library's", () => {
  const frame = lessonFrame(ziggurat, { many: true });
  assert.match(rowOf(frame, "Draws in the tails").label, /4\.0388$/);
  const { theory, observed } = rowOf(frame, "Points that need");
  near(Number.parseFloat(observed), Number.parseFloat(theory), 0.13);
  const { draws } = ziggurat.tour.at(-1).values;
  assert.match(lessonFrame(ziggurat, { draws: draws + 1 }).sentence, /in the edge/);
});

test("a small ziggurat is exact, unless its test is skipped", () => {
  for (const layers of [2, 8, 100]) {
    const frame = lessonFrame(ziggurat, { layers, many: true });
    const { theory, observed } = rowOf(frame, "Acceptance");
    near(observed, theory, 0.01);
    assert.ok(Number(frame.verdicts[0].detail.match(/D = ([\d.]+)/)[1]) < 0.0104);
  }
  assert.equal(lessonFrame(ziggurat, { layers: 8, skip: true, many: true }).verdicts[0].level, "fails");
});

test("the code on offer makes the draws on show", async () => {
  for (const [lesson, values] of [
    [ziggurat, { layers: 4 }],
    [ziggurat, { layers: 4, skip: true }],
    [monteCarlo, { design: "antithetic" }],
    [monteCarlo, { problem: "disc", design: "latin" }],
    [monteCarlo, { problem: "rare" }],
  ]) {
    const { code, latest } = lessonFrame(lesson, { ...values, draws: 101 });
    assert.deepEqual([...(await runSnippet(code[0].text))].slice(-latest.length), [...latest]);
  }
});

test("each design and the proposal change the variance as theory says", () => {
  // For exp(x): σ² = (e² − 1)/2 − (e − 1)², and a pair's covariance is e − (e − 1)².
  for (const [values, gain] of [
    [{}, 1],
    [{ design: "antithetic" }, 30.93],
    [{ of: "sin(pi x)", design: "antithetic" }, 0.5],
    [{ of: "x", design: "latin" }, 64 ** 2],
    [{ problem: "rare" }, 7000],
  ]) {
    const [, own, plain] = lessonFrame(monteCarlo, { ...values, many: true }).rows;
    near((plain.theory / own.observed) ** 2 / gain, 1, values.design === "latin" ? 0.3 : 0.08);
  }
});

test("a band that cannot be trusted says so", () => {
  for (const values of [{ of: "x^(-0.9)" }, { problem: "rare", shift: 0 }, { problem: "rare", shift: 8 }])
    assert.match(lessonFrame(monteCarlo, { ...values, draws: 1000 }).verdicts[0].headline, /Do not trust/);
  for (const of of ["1/x", "log(x - 0.5)"])
    assert.throws(() => lessonFrame(monteCarlo, { of }), { parameter: "of" });
});

test("a gradient estimator that fails is shown failing", () => {
  assert.equal(rowOf(lessonFrame(reparameterisation, { f: "step" }), "Pathwise").observed, 0);
  // The terms are −X²/θ, with mean −θ/3, while the true slope is 2θ/3.
  near(rowOf(lessonFrame(reparameterisation, { law: "edge", many: true }), "Score").observed, -2 / 3, 0.04);
});

test("cold Gumbel-softmax draws are counted at the corners", () => {
  const { marks } = lessonFrame(gumbelSoftmax, { temperature: 0.01, many: true }).pictures[1];
  assert.match(marks.find(({ text }) => text).text, /^1: 6[4-6]/);
});
