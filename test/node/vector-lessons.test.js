// Checks the answers and figures that the lessons on vectors quote, through the lessons themselves.

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertDrawable, lessonFrame } from "../support/frames.js";

async function frameOf(id, values) {
  const { default: lesson } = await import(`../../web/lessons/${id}.js`);
  const frame = lessonFrame(lesson, values);
  assertDrawable(frame);
  return frame;
}

const rowOf = (frame, label) => frame.rows.find((row) => row.label === label);

// Each figure is [row, value, margin]. A margin is the figure's rounding plus six standard errors or more.
const QUOTED = [
  ["multivariate-normal", { covariance: "1 1\n1 1" }, ["Mean of (X − μ)ᵀΣ⁺(X − μ)", 1, 0.09]],
  ["multivariate-normal", { view: "affine" }, ["Covariance of Y₁ and Y₂", 0, 0.012]],
  ["precision", { slip: true }, ["Variance of Y₁", 0.36, 0.01], ["Variance of Y₈", 2.7, 0.08]],
  ["conditional-gaussian", { z: 3 }, ["Mean of Y*", 3.6, 0.018], ["Standard deviation of Y*", 0.9, 0.013]],
  [
    "conditional-gaussian",
    { joint: "own" },
    ["Variance of Y₂*", 0.6, 0.017],
    ["Covariance of Y₁* and Y₂*", -0.4, 0.014],
  ],
  [
    "random-fields",
    { points: "12, 16", heights: "2", probe: "16, 16" },
    ["Mean of the checked height", 0.74, 0.19],
    ["Standard deviation of the checked height", 0.93, 0.13],
  ],
  [
    "linear-observations",
    { points: "0.5, 2", noise: 1, probe: 0.5 },
    ["Standard deviation of X*(0.50)", Math.SQRT1_2, 0.01],
  ],
  ["reparameterisation", {}, ["Variance of a pathwise term", 4, 0.11], ["Variance of a score term", 30, 4]],
  ["reparameterisation", { f: "raised" }, ["Variance of a score term", 210, 12]],
  ["gumbel-softmax", {}, ["Category 1 wins", 0.665, 0.01], ["Mean of Y₁", 0.57, 0.011]],
  ["gumbel-softmax", { temperature: 0.1 }, ["Mean of Y₁", 0.66, 0.014]],
  ["stick-breaking", {}, ["Mean of what is left", 0.161506, 0.002], ["w₁ is the largest piece", 0.3, 0.014]],
  ["stick-breaking", { sticks: 26 }, ["Mean of what is left", 0.0087, 0.0003]],
  ["conditionals", { model: "own" }, ["Standard deviation of count", Math.sqrt(18), 0.09]],
  ["conditionals", { rho: 0.99 }, ["Standard deviation of Y", 1.5, 0.021]],
  ["order-statistics", { rank: 9 }, ["Standard deviation of X₍₉₎", 1.24, 0.032]],
  ["order-statistics", { rank: 5 }, ["Standard deviation of X₍₅₎", 0.34, 0.012]],
];

for (const [id, values, ...figures] of QUOTED) {
  test(`${id} shows what its text says, given ${JSON.stringify(values)}`, async () => {
    const frame = await frameOf(id, { ...values, many: true });
    for (const [label, value, margin] of figures) {
      const { observed } = rowOf(frame, label);
      assert.ok(Math.abs(observed - value) < margin, `${label} is ${observed}, not ${value}`);
    }
  });
}

test("the mistakes that the lessons invite fail their tests", async () => {
  for (const [id, values] of [
    ["precision", { slip: true }],
    ["conditionals", { model: "own", claim: "poisson(lambda = 6)" }],
  ]) {
    assert.equal((await frameOf(id, { ...values, many: true })).verdicts[0].level, "fails");
  }
});

test("the temperature changes no winner", async () => {
  const [cold, hot] = await Promise.all(
    [0.01, 20].map((temperature) => frameOf("gumbel-softmax", { temperature, at: 1500 })),
  );
  assert.deepEqual(cold.rows.slice(0, 3), hot.rows.slice(0, 3));
});

test("a line with one or two possible values can be drawn", async () => {
  for (const first of [
    "normal(sd = 0)",
    "bernoulli(p = 0.9)",
    "categorical(weights = [1], values = [0.5])",
  ]) {
    await frameOf("conditionals", { model: "independent", first, at: 2 });
  }
});

test("points that no path can meet are blamed", async () => {
  await assert.rejects(frameOf("linear-observations", { points: "0.5, 1; 0.5, 2" }), { parameter: "points" });
});

test("a covariance of 25, 0, 0, 1 is drawn five times as wide as it is high", async () => {
  const { options, handles } = (await frameOf("multivariate-normal", { covariance: "25 0\n0 1", mean: "" }))
    .pictures[1];
  assert.ok(options.equal);
  assert.ok(Math.abs(handles[0].x / handles[1].y + 5) < 1e-12);
});

test("no path leaves the plot, however far the points swing it", async () => {
  for (const at of [1, 3, 120]) {
    const values = { points: "0.4, 3; 0.44, -3; 0.5, 3", length: 0.3, at };
    const [{ options, marks }] = (await frameOf("linear-observations", values)).pictures;
    const outside = marks
      .flatMap(({ ys }) => Array.from(ys))
      .filter((y) => y < options.y[0] || y > options.y[1]);
    assert.deepEqual(outside, []);
  }
});

test("the torus on show has the sampler's own draw in its corner", async () => {
  /** The cells of the map that each band of colour covers. */
  const bands = ({ marks }) =>
    marks
      .filter(({ fill }) => fill === 0.24)
      .map(({ xs, ys }) =>
        xs.flatMap((x, i) =>
          i % 5 === 0 && x < 31 && ys[i] < 31 ? [[x, Math.min(xs[i + 1], 31.5), ys[i]]] : [],
        ),
      )
      .filter((runs) => runs.length);
  for (const values of [{ points: "" }, {}, { prior: "smooth", length: 6 }]) {
    const [torus, map] = (await frameOf("random-fields", { ...values, at: values.points === "" ? 9 : 13 }))
      .pictures;
    assert.ok(bands(map).length > 6);
    assert.deepEqual(bands(torus), bands(map));
  }
});
