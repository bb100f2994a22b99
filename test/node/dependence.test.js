// Fields, copulas, boxes, sums, designs and estimates, through the built library.

import assert from "node:assert/strict";
import { test } from "node:test";
import { drawJob } from "../../web/ui/engine/draw-job.js";
import { assertDrawable } from "../support/frames.js";
import { close, refuses, v } from "../support/library.js";

const DESIGNS = ["antithetic", "latin", "sobol"];

test("a 512 × 512 field has its kernel's variogram, and passes through its data", () => {
  const field = v.stationaryField({ shape: [512, 512], kernel: (r) => Math.exp(-r / 2) });
  const indices = Array.from({ length: 20 }, (_, i) => 13001 * i);
  const values = indices.map(Math.sin);
  const x = field.given({ indices, values, keep: true }).sample(1, { seed: 1 });
  assert.deepEqual(
    indices.map((i) => x[i]),
    values,
  );
  for (const [step, r] of [
    [1, 1],
    [512, 1],
    [3 * 512 + 4, 5],
  ]) {
    const squares = x.subarray(step).reduce((sum, y, i) => sum + (y - x[i]) ** 2, 0);
    close(squares / (x.length - step), 2 - 2 * Math.exp(-r / 2), 0.04);
  }
  assert.equal(field.given({ indices, values }).dim, 512 * 512 - 20);
  assert.equal(field.variance[7], 1);
  refuses("limit", () => field.covariance, /4096/);
});

test("a field's spec survives JSON, and its entries may be flat", () => {
  const entries = [
    [0, 0, 2],
    [0, 2, -1],
    [1, 1, 1],
    [2, 2, 2],
  ];
  const given = (list) => v.markovField({ size: 3, entries: list }).given({ indices: [2], values: [4] });
  const draws = given(entries).sample(5, { seed: 1 });
  assert.deepEqual(given(Float64Array.from(entries.flat())).sample(5, { seed: 1 }), draws);
  assert.deepEqual(v.from(JSON.parse(JSON.stringify(given(entries)))).sample(5, { seed: 1 }), draws);
  close(given(entries).mean[0], 2, 1e-14);
});

test("a design holds across the stretches of a long run", () => {
  const n = 2 ** 16;
  for (const design of DESIGNS) {
    const u = v.uniform().sample(n, { seed: 1, design });
    assert.deepEqual(v.uniform().sample(n, { rng: v.rng(1), design, out: new Float64Array(n) }), u);
    assert.notDeepEqual(
      v.uniform().sample(4, { seed: 2, design }),
      v.uniform().sample(4, { seed: 1, design }),
    );
    if (design === "antithetic") assert.ok(u.every((x, i) => x + u[i ^ 1] === 1));
    else assert.ok(u.sort().every((x, i) => Math.floor(x * n) === i));
    assert.equal(v.normal().sample(0, { design }).length, 0);
    refuses("unsupported", () => v.dirichlet({ alpha: [1, 2] }).sample(4, { design }), /dirichlet/);
  }
  refuses("bad-argument", () => v.normal().sample(0, { design: "halton" }), /sobol/);
});

test("estimate takes formulas in a vector's names, and functions of either form", () => {
  const distribution = v.multivariateNormal({
    mean: [1, 2],
    covariance: [
      [1, 0.5],
      [0.5, 1],
    ],
  });
  for (const design of [undefined, ...DESIGNS]) {
    const [first, ...rest] = ["a x1 x2", (x) => x[0] * x[1], (x, y) => x * y].map((of) =>
      v.estimate({ of, distribution, n: 4096, seed: 1, design, params: { a: 1 } }),
    );
    assert.deepEqual(rest, [first, first]);
    assert.deepEqual(Object.keys(first), ["estimate", "standardError", "effectiveSize"]);
    assert.ok(Math.abs(first.estimate - 2.5) < 6.2 * first.standardError);
    assert.equal(first.effectiveSize, 4096);
  }
  const model = v.model({ source: "a ~ uniform()\nb ~ uniform()" });
  close(v.estimate({ of: "a < b", distribution: model, n: 1e5, seed: 1 }).estimate, 0.5, 0.02);
});

test("a plain estimate is the summary of the same seed's sample, in constant memory", () => {
  const { mean, standardError } = v.summary(v.exponential().sample(5000, { seed: 3 }));
  const run = (n) => v.estimate({ of: "x", distribution: "exponential()", n, seed: 3 });
  close(run(5000).estimate, mean, 1e-13);
  close(run(5000).standardError, standardError, 1e-13);
  const before = v.memoryBytes();
  run(1e7);
  assert.ok(v.memoryBytes() - before < 2e7);
});

test("a function that fails only where no draw falls does not stop an estimate", () => {
  const of = (x) => {
    if (x > 9) throw new RangeError("off the table");
    return [0, 1, 2, 3, 4, 5, 6, 7][x];
  };
  close(v.estimate({ of, distribution: v.poisson({ lambda: 0.3 }), n: 1e4, seed: 1 }).estimate, 0.3, 0.12);
  assert.throws(
    () => v.estimate({ of, distribution: v.discreteUniform({ min: 10, max: 20 }), n: 9 }),
    RangeError,
  );
});

test("estimate names what is wrong", () => {
  const good = { of: "x", distribution: "normal()", n: 100 };
  refuses("bad-argument", () => v.estimate({ ...good, n: 1 }), /at least 2/);
  refuses("bad-argument", () => v.estimate({ ...good, of: undefined }), /^of /);
  refuses("bad-argument", () => v.estimate({ ...good, proposel: "normal()" }), /proposal/);
  refuses("bad-argument", () => v.estimate({ ...good, proposal: "uniform()" }), /no mass at x = /);
  refuses("limit", () => v.estimate({ ...good, n: 1e15 }));
  assert.match(v.estimate({ ...good, distribution: "cauchy()" }).warning, /heavy/);
});

test("the Playground paints a large field from a few draws", () => {
  const spec = 'stationaryField(shape = [200, 300], kernel = "exp(-r/20)")';
  const state = { type: "text", spec, draws: "100000", seed: "1" };
  const frame = Object.assign({}, ...drawJob(v, { job: "playground", state }));
  assertDrawable(frame);
  assert.equal(frame.pictures[0].options.title, "The first draw");
  assert.match(frame.notes[0], /67 draws/);
});

test("a box and a random count survive JSON, and can be typed into the Playground", () => {
  const base = "multivariateNormal(covariance = [[1, 0.5], [0.5, 1]])";
  for (const [d, state] of [
    [
      v.truncated({ base, min: [0, -Infinity], max: 3 }),
      { "p.base": base, "p.min": "0, -Inf", "p.max": "3" },
    ],
    [
      v.sum({ base: v.exponential(), n: v.poisson({ lambda: 3 }) }),
      { "p.base": "exponential()", "p.n": "poisson(lambda = 3)", "p.components": "" },
    ],
  ]) {
    const [draws, spec] = [d.sample(50, { seed: 1 }), JSON.parse(JSON.stringify(d))];
    assert.deepEqual(v.from(spec).sample(50, { seed: 1 }), draws);
    const request = { job: "playground", state: { ...state, type: spec.type, draws: "500", seed: "1" } };
    const frame = Object.assign({}, ...drawJob(v, request));
    assertDrawable(frame);
    assert.deepEqual(v.from(frame.spec).sample(50, { seed: 1 }), draws);
  }
  refuses("bad-argument", () => v.truncated({ base, min: [] }), /min has length 0/);
});

test("a histogram's counts serve as a law, which expect sees bin by bin", () => {
  const { edges, counts } = v.histogram(v.normal().sample(1e5, { seed: 1 }), { bins: 10000 });
  const d = v.piecewise({ edges, weights: counts });
  close(d.expect("x^2"), d.variance + d.mean ** 2, 1e-9);
});
