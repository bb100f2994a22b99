import assert from "node:assert/strict";
import { test } from "node:test";
import { ALPHA, close, refuses, v } from "../support/library.js";

const covariance = [
  [2, 1, 0.5],
  [1, 2, 0],
  [0.5, 0, 1],
];
const gaussian = (more) => v.multivariateNormal({ mean: [0, 0, 0], covariance, ...more });
const split = (xs, dim) =>
  Array.from({ length: xs.length / dim }, (_, i) => xs.subarray(i * dim, (i + 1) * dim));
const markov = (d) =>
  Array.from({ length: d }, (_, i) => Array.from({ length: d }, (_, j) => 0.99 ** Math.abs(i - j)));

const derive = (method) =>
  gaussian()
    .affine([...covariance, [1, 1, 1]], [1, 2, 3, 4])
    .observe({ H: [[1, -1, 0, 0]], values: [2], noise: [[0.5]], method })
    .given({ indices: [1], values: [0], method });

test("the quadratic form is chi-squared by every method", () => {
  for (const method of ["cholesky", "pivoted-cholesky", "spectral", "conditionals"]) {
    for (const by of ["covariance", "precision"]) {
      const x = v.multivariateNormal({ mean: [1, 2, 3], [by]: covariance, method });
      const forms = split(x.sample(4000, { seed: 1 }), 3).map((point) => x.mahalanobis(point));
      assert.ok(v.ksTest(forms, v.chiSquared({ df: 3 })).pValue > ALPHA, `${method} from the ${by}`);
      assert.ok(v.ksTest(forms, v.chiSquared({ df: 4 })).pValue < ALPHA);
    }
  }
});

test("one component left is a univariate law too", () => {
  for (const method of ["schur", "update"]) {
    const y = gaussian().given({ indices: [2, 0], values: [3, 1], method });
    close(y.mean[0], -2 / 7, 1e-14);
    close(y.covariance[0][0], 10 / 7, 1e-14);
    close(y.cdf(-2 / 7), 0.5, 1e-14);
    close(y.mahalanobis([1]), 81 / 70, 1e-14);
    assert.deepEqual(y.names, ["x2"]);
    assert.ok(v.ksTest(y.sample(1e5, { seed: 1 }), y).pValue > ALPHA);
  }
});

test("a marginal keeps its names and its exact covariance", () => {
  const y = gaussian().marginal([2, 0]);
  assert.deepEqual(Object.keys(y.table(1)[0]), ["x3", "x1"]);
  assert.deepEqual(y.covariance.flat(), [1, 0.5, 0.5, 2]);
});

test("a chain gives the same draws from its spec, and after it is dropped from memory", () => {
  for (const method of ["schur", "update"]) {
    const y = derive(method);
    const draws = y.sample(50, { seed: 7 });
    assert.deepEqual(y.names, ["x1", "x3", "x4"]);
    assert.deepEqual(v.from(JSON.parse(JSON.stringify(y))).sample(50, { seed: 7 }), draws);
    for (let i = 0; i < 3000; i++) v.normal({ mean: i }).draw();
    assert.deepEqual(y.sample(50, { seed: 7 }), draws);
  }
});

test("at d = 100 the draws do not depend on the batch", () => {
  for (const by of ["covariance", "precision"]) {
    const parent = v.multivariateNormal({ [by]: markov(100) });
    for (const x of [parent, parent.given({ indices: [3, 50], values: [1, 2], method: "update" })]) {
      const rng = v.rng(5);
      const pieces = [x.draw(rng), x.sample(2, { rng }), x.sample(70, { rng }), x.draw(rng)];
      assert.deepEqual(Float64Array.from(pieces.flatMap((piece) => [...piece])), x.sample(74, { seed: 5 }));
    }
  }
});

test("d = 1,000 is conditioned by update, with the known mean and variance", () => {
  const y = v.multivariateNormal({ covariance: markov(1000) }).given({ indices: [0], values: [3] });
  assert.deepEqual(y.info, { method: "update", rank: 999 });
  close(y.mean[49], 3 * 0.99 ** 50, 1e-12);
  const fiftieth = split(y.sample(1000, { seed: 1 }), 999).map((x) => x[49]);
  const law = v.normal({ mean: 3 * 0.99 ** 50, sd: Math.sqrt(1 - 0.99 ** 100) });
  assert.ok(v.ksTest(fiftieth, law).pValue > ALPHA);
});

test("a process takes functions for its kernel and mean", () => {
  const points = [1, 2, 4];
  const x = v.gaussianProcess({ points, kernel: (s, t) => Math.min(s, t), mean: (t) => 2 * t });
  const same = v.gaussianProcess({ points, kernel: "min(s, t)", mean: "2t" });
  assert.deepEqual(x.mean, [2, 4, 8]);
  assert.deepEqual(x.sample(5, { seed: 1 }), same.sample(5, { seed: 1 }));
});

test("logits of -Infinity survive JSON", () => {
  const x = v.gumbelSoftmax({ logits: [1e4, -Infinity, -1e4], temperature: 1e-6 });
  assert.deepEqual([...v.from(JSON.parse(JSON.stringify(x))).draw()], [1, 0, 0]);
});

test("bad input is named, and the next call works", () => {
  const withEntry = (x) => ({ covariance: covariance.with(1, [1, 2, x]) });
  refuses("bad-argument", () => gaussian(withEntry(Number.NaN)), /covariance\[1\]\[2\]/);
  assert.deepEqual(refuses("bad-argument", () => gaussian(withEntry(0.1)), /symmetric/).entry, [1, 2]);
  refuses("bad-argument", () => gaussian().mahalanobis([1, 2]), /3 numbers/);
  refuses("bad-argument", () => gaussian().given({ indices: [0], value: [1] }), /"values"/);
  refuses("bad-argument", () => gaussian().observe({ H: [[1, 0, 0]], values: [1], noise: "1" }), /noise/);
  refuses("unsupported", () => v.sphere({ dim: 2 }).mahalanobis([1, 0]), /Gaussian/);
  assert.equal(gaussian().draw().length, 3);
});

const square = { of: "x^2", distribution: v.normal({ mean: 1.5 }), wrt: "mean", n: 1e5, seed: 1 };

test("both gradients aim at 2μ, and the pathwise one has variance 4", () => {
  const { pathwise, score, reasons } = v.gradient(square);
  for (const { estimate, standardError } of [pathwise, score]) {
    assert.ok(Math.abs(estimate - 3) < 6.2 * standardError);
  }
  close(pathwise.standardError, Math.sqrt(4 / 1e5), 0.014);
  assert.ok(score.variance > 10 * pathwise.variance);
  assert.deepEqual(
    pathwise.terms,
    square.distribution.sample(1e4, { seed: 1 }).map((x) => 2 * x),
  );
  assert.deepEqual(reasons, {});
});

test("a function, a spec and constants serve in a gradient", () => {
  const { estimate } = v.gradient(square).pathwise;
  close(v.gradient({ ...square, of: (x) => x * x }).pathwise.estimate, estimate, 1e-9);
  const spelt = { ...square, of: "x^k", params: { k: 2 }, distribution: "normal(mean = 1.5)" };
  close(v.gradient(spelt).pathwise.estimate, estimate, 1e-14);
});

test("an estimator that does not apply is null, with the reason", () => {
  const moving = v.gradient({ ...square, distribution: v.uniform(), wrt: "max" });
  assert.equal(moving.score, null);
  assert.match(moving.reasons.score, /support/);
  for (const more of [{ distribution: v.poisson({ lambda: 2 }), wrt: "lambda" }, { of: (x) => x > 1 }]) {
    const { pathwise, score, reasons } = v.gradient({ ...square, ...more });
    assert.equal(pathwise, null);
    assert.ok(score.estimate > 0 && reasons.pathwise);
  }
});

test("a gradient refuses each missing or wrong option by name", () => {
  for (const name of ["of", "distribution", "wrt", "n"]) {
    for (const wrong of [undefined, null, 1, 2n]) {
      assert.equal(refuses("bad-argument", () => v.gradient({ ...square, [name]: wrong })).parameter, name);
    }
  }
  refuses("bad-formula", () => v.gradient({ ...square, of: "x^" }));
});
