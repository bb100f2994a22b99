// No function drops an option in silence. The test finds the functions itself, so it covers new ones.

import assert from "node:assert/strict";
import { test } from "node:test";
import * as data from "../../web/dist/variate.data.js";
import { load } from "../../web/dist/variate.js";
import { refuses, v } from "../support/library.js";

const x = v.normal().sample(100, { seed: 1 });
const mean = { of: "x", distribution: "normal()", n: 64, seed: 1 };

/** A right call of each function that a bare 0.5 or nothing does not suit, with all its arguments. */
const CALLS = {
  ksTest: [x, "normal()", {}],
  chiSquaredTest: [x, "normal()", {}],
  diagnose: [x, "normal()"],
  histogram: [x, {}],
  summary: [x, {}],
  hullDobell: [{}],
  testGenerator: [v.rng(1)],
  from: [{ type: "normal" }],
  formula: ["x", {}],
  gradient: [{ ...mean, wrt: "mean" }],
  estimate: [mean],
  typeset: ["x", {}],
  rng: [1, {}],
  restoreRng: [JSON.stringify(v.rng(1))],
  draw: [v.rng(1)],
  expect: ["x", {}],
  marginal: [[0]],
  affine: [[[1, 1]], [0]],
  given: [{ indices: [0], values: [0] }],
  observe: [{ H: [[1, 1]], values: [0] }],
  mahalanobis: [[0, 0]],
  bytes: [2],
  spawn: [2],
  choice: [3, {}],
  shuffle: [[1, 2]],
  permutation: [3],
  partial: ["x"],
  readNumbers: ["1", {}],
  readMatrix: ["1", {}],
  load: [{}],
};
for (const name of ["sample", "table", "chunks", "sampleParallel", "trace"]) CALLS[name] = [2, {}];
const parametersOf = (example) =>
  Object.entries(v.from(example).toJSON()).filter(([key]) => key !== "type" && key !== "method");
const FAMILIES = new Map(
  v.catalog().map(({ type, example }) => [type, Object.fromEntries(parametersOf(example))]),
);

/** The names of an object's functions, its class's too. */
function functionsOf(object) {
  const names = new Set();
  for (let at = object; at && at !== Object.prototype; at = Object.getPrototypeOf(at)) {
    for (const name of Object.getOwnPropertyNames(at)) names.add(name);
  }
  return [...names].filter((name) => {
    try {
      return typeof object[name] === "function" && !/^(?:constructor|toString|[A-Z].*)$/.test(name);
    } catch {
      return false; // a property that this law lacks
    }
  });
}

const gaussian = v.multivariateNormal({
  covariance: [
    [1, 0],
    [0, 1],
  ],
});
const OWNERS = { v, normal: v.normal(), rng: v.rng(1), formula: v.formula("x^2"), data, module: { load } };
const OF_VECTORS = ["marginal", "affine", "given", "observe", "mahalanobis"];

for (const [title, object] of Object.entries(OWNERS)) {
  test(`every function of ${title} refuses an option that it does not know`, async () => {
    for (const name of functionsOf(object)) {
      const owner = title === "normal" && OF_VECTORS.includes(name) ? gaussian : object;
      const family = (title === "v" || title === "rng") && FAMILIES.get(name);
      const takesNumber = owner[name].length > 0 || title === "formula";
      const args = family
        ? [family, ...(title === "rng" ? [2] : [])]
        : (CALLS[name] ?? (takesNumber ? [0.5] : []));
      const call = async (list) => owner[name](...list);
      if (name !== "sampleParallel")
        await call(args).catch((error) => assert.fail(`${name} needs an entry in CALLS: ${error}`));
      const wrongCalls = [[...args, { unheardOf: 1 }]];
      for (const [i, arg] of args.entries()) {
        if (arg.constructor === Object) wrongCalls.push(args.with(i, { ...arg, unheardOf: 1 }));
      }
      for (const list of wrongCalls) {
        await assert.rejects(
          call(list),
          { code: "bad-argument", message: /unheardOf/ },
          `${name}, with ${list.length} arguments`,
        );
      }
    }
  });
}

test("functions can still be handed to map", () => {
  const d = v.normal();
  assert.deepEqual([0, 0].map(d.cdf), [0.5, 0.5]);
  assert.deepEqual([2, 3].map(v.formula("x^2").evaluate), [4, 9]);
  assert.equal(["normal()", "cauchy()"].map(v.from)[1].toJSON().type, "cauchy");
  assert.equal([{ datum: 1 }].map(v.rng(1).source())[0], v.rng(1).random());
  refuses("bad-argument", () => v.normal({}, v.rng(1)), /generator/);
});
