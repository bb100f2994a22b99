// Features used together, at lengths and depths that each alone does not reach.

import assert from "node:assert/strict";
import { test } from "node:test";
import { ALPHA, close, refuses, v } from "../support/library.js";

const fits = (d, law, n) => assert.ok(v.ksTest(d.sample(n, { seed: 1 }), law).pValue > ALPHA);
const unit = (length, at) => Array.from({ length }, (_, i) => (i === at ? 1 : 0));
const standard = (dim) => v.multivariateNormal({ covariance: unit(dim).map((_, i) => unit(dim, i)) });

for (const method of ["schur", "update"]) {
  test(`a filter of 1,000 steps by ${method} keeps its law, its names and its constraint`, () => {
    let d = standard(4)
      .marginal([3, 1, 2])
      .observe({ H: [[0, 1, 1]], values: [1], method });
    for (let i = 1; i <= 1000; i++) d = d.observe({ H: [[1, 0, 0]], values: [i], noise: 1, method });
    close(d.mean[0], 500, 1e-12);
    close(d.covariance[0][0], 1 / 1001, 1e-12);
    assert.deepEqual(d.names, ["x4", "x2", "x3"]);
    assert.equal(d.info.rank, 2);
    const x = d.sample(1, { seed: 1 });
    close(x[1] + x[2], 1, 1e-13);
    assert.deepEqual(v.from(JSON.parse(JSON.stringify(d))).sample(1, { seed: 1 }), x);
    refuses("bad-argument", () => d.observe({ H: [[0, 1, 1]], values: [1.001], method }), /contradicts/);
  });

  test(`paths by ${method} pass exactly through points that all but fix each other`, () => {
    const points = unit(200).map((_, i) => i / 199);
    const prior = v.gaussianProcess({ points, kernel: "exp(-(s - t)^2 / 0.08)" });
    const indices = unit(20).map((_, i) => 10 * i);
    const values = indices.map((i) => Math.sin(6 * points[i]));
    const x = prior.observe({ H: indices.map((i) => unit(200, i)), values, method }).draw();
    for (const [j, i] of indices.entries()) assert.equal(x[i], values[j]);
    const twice = { H: [unit(200, 5), unit(200, 5)], values: [1, 1 + 1e-7], method };
    refuses("bad-argument", () => prior.observe(twice), /contradicts/);
  });
}

test("a Brownian bridge ends at 0 wherever rounding leaves its kernel", () => {
  for (let end = 0.1; end < 5; end += 0.1) {
    const points = unit(20).map((_, i) => end * ((i + 1) / 20));
    const d = v.gaussianProcess({ points, kernel: "min(s, t) - s t / T", params: { T: end } });
    assert.ok(Math.abs(d.draw()[19]) < 1e-6);
    close(d.variance[9], end / 4, 1e-12);
  }
  refuses("not-positive-semidefinite", () =>
    v.gaussianProcess({ points: [0.5, 1.001], kernel: "min(s, t) - s t" }),
  );
});

test("an affine map takes one distinct name for each row", () => {
  const named = (names) => v.affine({ base: standard(1), A: [[1], [2]], names });
  assert.deepEqual(named(["a", "b"]).names, ["a", "b"]);
  for (const names of [["a"], ["a", "a"], ["a", "b", "a"], [1, 2], "ab"]) {
    refuses("bad-argument", () => named(names), /names/);
  }
});

test("a scale mixture is right where its precision underflows or its variance overflows", () => {
  const t = v.studentT({ df: 0.02 });
  for (const mixing of [
    { precision: v.gamma({ shape: 0.01, rate: 0.01 }) },
    { variance: v.inverseGamma({ shape: 0.01, scale: 0.01 }) },
  ]) {
    const d = v.scaleMixture(mixing);
    close(d.sf(1e200), t.sf(1e200), 1e-9);
    close(d.pdf(1e250), t.pdf(1e250), 1e-9);
    const far = d.sample(1e6, { seed: 1 }).filter((x) => Math.abs(x) > 1e160);
    const shares = far.map((x) => t.sf(Math.abs(x)) / t.sf(1e160));
    assert.ok(Math.abs(far.length - 2e6 * t.sf(1e160)) < 6.2 * Math.sqrt(far.length));
    assert.ok(v.ksTest(shares, v.uniform()).pValue > ALPHA);
  }
});

test("a cdf formula is truncated far beyond where it rounds to 1", () => {
  const d = v.truncated({ base: v.inversion({ cdf: "1 - exp(-x)", support: [0, Infinity] }), min: 50 });
  close(d.mean, 51, 1e-10);
  close(d.quantile(0.5), 50 + Math.LN2, 1e-10);
  fits(d, v.truncated({ base: v.exponential(), min: 50 }), 1e4);
});

test("a quantile function is truncated as far as it resolves, and no further", () => {
  const base = v.inversion({ quantile: "-log(1 - u)" });
  close(v.truncated({ base, min: 15 }).mean, 16, 1e-7);
  refuses("limit", () => v.truncated({ base, min: 30 }), /cdf as a formula/);
});

test("the work of nested truncations does not multiply", () => {
  const normal = v.normal();
  let [mixed, mapped] = [normal, normal];
  for (let i = 0; i < 60; i++) {
    mixed = v.mixture({ components: [v.truncated({ base: mixed, min: 1, max: 3 }), normal] });
    mapped = v.truncated({
      base: v.transformed({ base: mapped, map: "-x", inverse: "-y" }),
      min: -1,
      max: 1,
    });
  }
  fits(mixed, v.mixture({ components: [v.truncated({ base: normal, min: 1, max: 3 }), normal] }), 1e4);
  close(mapped.cdf(0.3), (normal.cdf(0.3) - normal.cdf(-1)) / (1 - 2 * normal.cdf(-1)), 1e-12);
});

test("work that would take many minutes is refused at once", () => {
  const source = "a ~ uniform(); b ~ density(pdf = exp(-(x - m)^4), params = {m = a})";
  const model = v.model({ source });
  refuses("limit", () => model.sample(1e5));
  assert.equal(model.sample(2).length, 4);
  refuses("limit", () => v.orderStatistics({ base: v.stable({ alpha: 1.5 }), n: 1e6 }));
});

test("an unknown function is named, whatever its arguments", () => {
  assert.equal(refuses("bad-formula", () => v.formula("2 foo(x, 1)"), /no function "foo"/).position, 2);
  refuses("bad-formula", () => v.density({ pdf: "dfoo(x, 1)" }), /no function "dfoo"/);
});

test("a truncation of atoms keeps an end that is infinite", () => {
  assert.deepEqual(v.from("truncated(transformed(cauchy(), floor(x)), max = -4.5)").support, [-Infinity, -5]);
  const d = v.from('truncated(transformed(geometric(p = 0.5), "-x/2", "-2y"), max = -1)');
  assert.deepEqual(d.support, [-Infinity, -1]);
  assert.ok(Math.abs(d.mean + 1.5) < 1e-12 && Math.abs(d.variance - 0.5) < 1e-12);
});

test("a scale mixture's log density is right where its density is about to underflow", () => {
  for (const df of [0.5, 2.026, 9]) {
    const [d, t] = [
      v.scaleMixture({ precision: v.gamma({ shape: df / 2, rate: df / 2 }) }),
      v.studentT({ df }),
    ];
    for (let log = 600; log < 800; log += 5) {
      const x = Math.exp(log / (df + 1));
      assert.ok(Math.abs(d.logpdf(x) - t.logpdf(x)) < 1e-9, `df ${df} at ${x}`);
    }
  }
});

test("the mean of a very narrow truncation lies inside it", () => {
  // Beside the top of a sine, the density of the gap g is in proportion to 1/√g.
  const base = "transformed(U(0, 7), sin(x))";
  assert.ok(Math.abs(1 - v.truncated({ base, min: 1 - 1e-9 }).mean - 1e-9 / 3) < 1e-15);
  const { mean, support } = v.truncated({ base, min: 1 - 4e-11, max: 1 - 1e-11 });
  assert.ok(mean >= support[0] && mean <= support[1]);
});

test("a mixture's pdf and logpdf agree on whether a point is an atom", () => {
  const d = v.from("mixture([poisson(3), normal(1000, 1)], [1, 1])");
  for (const x of [3, 3.5, 1000]) assert.ok(Math.abs(Math.exp(d.logpdf(x)) - d.pdf(x)) < 1e-15, `at ${x}`);
  assert.ok(Math.abs(d.logpdf(2000) - v.poisson({ lambda: 3 }).logpdf(2000) + Math.LN2) < 1e-9);
});
