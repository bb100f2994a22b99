import assert from "node:assert/strict";
import { test } from "node:test";
import { specsOf } from "../support/catalog.js";
import { v } from "../support/library.js";

test("a trace cut at any step is the start of the whole one, with no value on an unfinished draw", () => {
  for (const dist of [
    v.gamma({ shape: 3, method: "sum-of-exponentials" }),
    v.poisson({ lambda: 3, method: "arrivals" }),
    v.poisson({ lambda: 3, method: "uniform-product" }),
    v.irwinHall({ n: 3, method: "sum-of-uniforms" }),
    v.normal({ method: "polar" }),
    v.model({ source: "a ~ normal(); b ~ normal(); c = a + b" }),
    v.independent({ components: ["normal()", "uniform()"] }),
    v.orderStatistics({ base: v.uniform(), n: 3 }),
    v.stickBreaking({ alpha: 2, sticks: 3 }),
    v.multivariateNormal({
      covariance: [
        [2, 1],
        [1, 2],
      ],
      method: "conditionals",
    }),
  ]) {
    const whole = dist.trace(12, { seed: 1 });
    for (let maxSteps = 1; maxSteps <= 12; maxSteps++) {
      const { steps, values } = dist.trace(12, { seed: 1, maxSteps });
      assert.deepEqual(steps, whole.steps.slice(0, maxSteps), `${dist.toJSON().type} at ${maxSteps}`);
      assert.deepEqual(values, whole.values);
    }
  }
});

test("the counts of a trace do not depend on how many steps it keeps", () => {
  const awkward = [
    "ratioOfUniforms(pdf = x exp(-x), support = [1, 3], shift = 2)",
    "rejection(pdf = dnorm(x), support = [-1, Inf], proposal = laplace(), squeeze = (1 - x^2/2)/sqrt(2 pi))",
  ];
  for (const spec of [...v.catalog().flatMap(specsOf), ...awkward]) {
    const [all, ...fewer] = [1e4, 7, 0].map((maxSteps) => {
      const { steps: _, ...counts } = v.from(spec).trace(300, { seed: 1, maxSteps });
      return counts;
    });
    for (const counts of fewer) assert.deepEqual(counts, all, JSON.stringify(spec));
  }
});

test("steps keep names that begin alike, and one that JavaScript treats specially", () => {
  const names = [
    "__proto__",
    "quantity",
    "quantity_a",
    "quantity_b",
    "quantity_long_name_a",
    "quantity_long_name_b",
  ];
  const model = v.model({
    source: names.map((name, i) => `${name} ~ normal(mean = ${i}, sd = 0)`).join("\n"),
  });
  assert.deepEqual(model.names, names);
  const sum = v.model({ source: "y ~ normal(mean = __proto__)", params: { ["__proto__"]: 2 } });
  assert.deepEqual(Object.entries(sum.toJSON().params), [["__proto__", 2]]);
  const recorded = JSON.stringify(model.trace(3, { seed: 1 }).steps);
  for (const name of names) assert.equal(recorded.split(`"${name}"`).length - 1, 3, name);
});
