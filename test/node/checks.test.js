import assert from "node:assert/strict";
import { test } from "node:test";
import { ALPHA, close, refuses, v } from "../support/library.js";

test("ksTest takes a distribution, a spec or a sample, and leaves its input alone", () => {
  const x = Float64Array.of(1, Infinity, 0, -Infinity);
  for (const target of [v.cauchy(), { type: "cauchy" }, "cauchy()"]) {
    const { statistic, pValue } = v.ksTest(x, target);
    assert.equal(statistic, 0.25);
    close(pValue, 0.90625, 1e-13);
  }
  assert.deepEqual([...x], [1, Infinity, 0, -Infinity]);
  assert.deepEqual(v.ksTest([1, 1, 2, 2], Int32Array.of(1, 1, 2, 2)), { statistic: 0, pValue: 1 });
  refuses("unsupported", () => v.ksTest([1, 2], v.poisson({ lambda: 2 })), /chiSquaredTest/);
  refuses("unsupported", () => v.ksTest([1, 2], v.dirichlet({ alpha: [1, 1] })), /one component/);
});

test("the tests pass a right sample and fail a slightly wrong one", () => {
  const right = v.gamma({ shape: 2.5 });
  const [x, y] = [1, 2].map((seed) => right.sample(2e5, { seed }));
  const wrong = v.gamma({ shape: 2.58 }).sample(2e5, { seed: 3 });
  for (const [check, target] of [
    [v.ksTest, right],
    [v.ksTest, y],
    [v.chiSquaredTest, right],
  ]) {
    assert.ok(check(x, target).pValue > ALPHA);
    assert.ok(check(wrong, target).pValue < ALPHA);
  }
});

test("every univariate example passes its own tests", () => {
  for (const { example, group } of v.catalog()) {
    const d = v.from(example);
    if (group === "multivariate" || d.dim > 1) continue;
    const x = d.sample(3000, { seed: 1 });
    for (const check of [v.chiSquaredTest, v.ksTest]) {
      try {
        assert.ok(check(x, d).pValue > ALPHA, example);
      } catch (error) {
        if (error.code !== "unsupported" || group === "continuous") throw error;
      }
    }
  }
});

test("chiSquaredTest names an impossible value", () => {
  const die = v.discreteUniform({ min: 1, max: 6 });
  const { pValue, impossible, df } = v.chiSquaredTest([...die.sample(600, { seed: 1 }), 7], die);
  assert.deepEqual([pValue, impossible, df], [0, 7, 5]);
});

test("histogram and summary", () => {
  assert.deepEqual(v.histogram([-1, 0, 1, 2], { bins: 2, range: [0, 2] }), {
    edges: Float64Array.of(0, 1, 2),
    counts: Float64Array.of(1, 2),
    density: Float64Array.of(0.25, 0.5),
    below: 1,
    above: 0,
  });
  const want = { n: 4, mean: 2, sd: 2, standardError: 1, min: 1, median: 1, max: 5, quantiles: { 0.75: 2 } };
  assert.deepEqual(v.summary([1, 5, 1, 1], { probabilities: [0.75] }), want);
});

test("wrong arguments are named", () => {
  const checks = [
    v.summary,
    v.histogram,
    (x) => v.ksTest(x, "normal()"),
    (x) => v.chiSquaredTest(x, "normal()"),
  ];
  for (const check of checks) {
    for (const x of [undefined, null, 1, "1", [], [1, Number.NaN], [1, null], [1n], [[1]], {}, v.normal()]) {
      assert.equal(refuses("bad-argument", () => check(x)).parameter, "x");
    }
  }
  for (const target of [undefined, 1, (x) => x, [], [Number.NaN], v.rng(1)]) {
    refuses("bad-argument", () => v.ksTest([1], target));
  }
  refuses("bad-argument", () => v.histogram([1], { bin: 3 }), /"bins"/);
  refuses("bad-argument", () => v.summary([1], { probabilities: [2] }), /probabilities\[0\]/);
  refuses("bad-argument", () => v.testGenerator(42), /generator/);
  refuses("bad-argument", () => v.hullDobell({ m: 2n ** 64n + 1n }), /2\^64/);
});

test("hullDobell", () => {
  const holds = (constants) => v.hullDobell(constants).conditions.map((condition) => condition.holds);
  assert.equal(v.hullDobell({ a: 1103515245, c: 12345, m: 2 ** 32 }).fullPeriod, true);
  assert.equal(v.hullDobell({ a: 6364136223846793005n, c: 1, m: 2 ** 64 }).fullPeriod, true);
  assert.equal(v.hullDobell({ a: 65539, c: 0, m: 2 ** 31 }).fullPeriod, false);
  assert.deepEqual(holds({ a: 65539, c: 0, m: 2 ** 31 }), [false, true, false]);
  assert.deepEqual(holds({ a: 2, c: 1, m: 9 }), [true, false, true]);
});

test("the battery passes the default generator and fails RANDU", () => {
  const failed = (rng) => v.testGenerator(rng).flatMap(({ name, pValue }) => (pValue > ALPHA ? [] : name));
  assert.deepEqual(failed(v.rng(1)), []);
  const randu = v.rng(1, { algorithm: "lcg", a: 65539, c: 0, m: 2 ** 31 });
  assert.deepEqual(failed(randu), ["serial-triples", "birthday-spacings"]);
});

test("a histogram with a range counts as one that is made in Go", () => {
  // A value spelled as JSON spells it sends the whole sample to Go.
  const both = (x, options) => [Infinity, "Infinity"].map((last) => v.histogram([...x, last], options));
  const rng = v.rng(1);
  const onEdges = Array.from({ length: 2001 }, (_, i) => (i - 1000) / 100);
  const samples = ["normal()", "cauchy()", "poisson(lambda = 3)", "bernoulli(p = 0.1)"].map((spec) =>
    v.from(spec).sample(4e4, { rng }),
  );
  for (const x of [...samples, [...onEdges, -Infinity, -0, 1e308, 5e-324]]) {
    for (const options of [
      { bins: 70, range: [-3, 4] },
      { bins: 3, range: [-Number.MAX_VALUE, Number.MAX_VALUE] },
      { bins: [-1, 0, 0.1, 5] },
      { range: [-2, 2.5] },
      { range: [-40, 50] },
    ]) {
      const [here, inGo] = both(x, options);
      assert.deepEqual(here, inGo);
      assert.deepEqual(v.histogram(Float64Array.of(...x, Infinity), options), inGo);
    }
  }
  refuses(
    "bad-argument",
    () => v.histogram(Float64Array.of(1, Number.NaN), { bins: 2, range: [0, 1] }),
    /x\[1\]/,
  );
});

test("a histogram with a range takes no wasm memory", () => {
  const x = v.normal().sample(4e6, { seed: 1 });
  const before = v.memoryBytes();
  for (const bins of [50, undefined]) {
    const { counts, below, above } = v.histogram(x, { bins, range: [-3, 3] });
    assert.equal(
      counts.reduce((sum, count) => sum + count, below + above),
      x.length,
    );
  }
  assert.ok(v.memoryBytes() - before < 4e6);
});

test("the tests take their options", () => {
  const x = v
    .exponential()
    .sample(5e4, { seed: 1 })
    .map((y) => Number(y.toFixed(1)));
  for (const check of [v.ksTest, v.chiSquaredTest]) {
    assert.ok(check(x, "exponential()").pValue < ALPHA);
    for (const resolution of [0.1, "auto"])
      assert.ok(check(x, "exponential()", { resolution }).pValue > ALPHA);
  }
  const [less, greater] = ["less", "greater"].map((alternative) =>
    v.ksTest(x, "exponential(rate = 0.9)", { alternative, resolution: 0.1 }),
  );
  assert.ok(greater.pValue < ALPHA && less.pValue > 0.5);
  assert.equal(
    v.chiSquaredTest(x, "exponential()").df - v.chiSquaredTest(x, "exponential()", { fitted: 1 }).df,
    1,
  );
  refuses("bad-argument", () => v.ksTest(x, "normal()", { tails: 1 }), /no option "tails"/);
  refuses("bad-argument", () => v.chiSquaredTest(x, "normal()", { fitted: -1 }), /fitted/);
});
