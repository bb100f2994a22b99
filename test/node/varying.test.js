// rng.FAMILY(parameters, n), and how it mixes with everything else that a generator does.

import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import { ALPHA, refuses, v } from "../support/library.js";

const families = v
  .catalog()
  .filter(({ group }) => /continuous|discrete/.test(group))
  .filter(({ parameters }) => parameters.every(({ kind }) => kind === "number" || kind === "integer"));

function exampleOf({ example }) {
  const { type: _, method: __, ...parameters } = v.from(example).toJSON();
  return parameters;
}

function assertFits(xs, d, label) {
  const { pValue } = d.discrete ? v.chiSquaredTest(xs, d) : v.ksTest(xs, d);
  assert.ok(pValue > ALPHA, `${label}: p = ${pValue}`);
}

test("every family of numbers has a call that draws from its law", () => {
  assert.ok(families.length > 40);
  for (const family of families) {
    const rng = v.rng(1);
    const parameters = exampleOf(family);
    const xs = Array.from({ length: 1500 }, () => rng[family.type](parameters));
    assertFits(xs, v.from(family.example), family.type);
  }
  assert.equal(v.rng(1).categorical, undefined);
});

test("n draws, and arrays of parameters, give the numbers of a loop", () => {
  const n = 2100;
  for (const algorithm of ["xoshiro256++", "r", "numpy", "lcg"]) {
    for (const { type, ...family } of families) {
      const usual = exampleOf(family);
      const settings = [usual];
      for (const { name, kind } of family.parameters.filter(({ name }) => name in usual)) {
        const other = kind === "integer" ? usual[name] + 1 : usual[name] * 0.9 + 0.01;
        try {
          v[type]({ ...usual, [name]: other });
        } catch {
          continue;
        }
        settings.push({
          ...usual,
          [name]: Array.from({ length: n }, (_, i) => (i % 3 ? usual[name] : other)),
        });
      }
      for (const parameters of settings) {
        const [all, single] = [0, 1].map(() => v.rng(3, { algorithm }));
        const row = (i) => Object.fromEntries(Object.entries(parameters).map(([key, x]) => [key, x[i] ?? x]));
        const want = Float64Array.from({ length: n }, (_, i) => single[type](row(i)));
        assert.deepEqual(all[type](parameters, n), want, `${type} by ${algorithm}`);
        assert.equal(all.random(), single.random());
      }
    }
  }
});

test("the shortcuts of single calls give Go's numbers, at parameters of every size", () => {
  const n = 40000;
  const pick = v.rng(8);
  const sized = (least, most) => pick.uniform({ min: least, max: most }, n).map((x) => 10 ** x);
  for (const [type, parameters] of [
    ["normal", { mean: pick.cauchy({}, n), sd: sized(-320, 308) }],
    ["gamma", { shape: sized(-0.3, 1.5), rate: sized(-2, 2) }],
    ["gamma", { shape: sized(-1, 308), scale: sized(-320, 308) }],
    ["gamma", { shape: sized(0, 2), rate: sized(-320, 308) }],
    ["beta", { alpha: sized(-0.3, 1.5), beta: sized(-0.3, 1.5) }],
    ["beta", { alpha: sized(0, 308), beta: sized(0, 308) }],
    ["uniform", { min: sized(-320, 308).map((x) => -x), max: sized(-320, 308) }],
    ["exponential", { rate: sized(-2, 2) }],
    ["exponential", { rate: sized(-320, 308) }],
    ["bernoulli", { p: sized(-2, 0) }],
    ["binomial", { n: sized(0, 3).map(Math.floor), p: pick.uniform({}, n) }],
    ["binomial", { n: sized(0, 2).map(Math.floor), p: pick.choice(9, { size: n }).map((k) => k / 8) }],
    ["binomial", { n: sized(0, 15.9).map(Math.floor), p: sized(-18, 0) }],
    ["binomial", { n: sized(0, 12).map(Math.floor), p: sized(-13, 0).map((q) => 1 - q) }],
    ["poisson", { lambda: sized(-1, 1.5) }],
    ["poisson", { lambda: sized(-20, 15.9) }],
  ]) {
    const [single, columns] = [v.rng(4), Object.entries(parameters)];
    const got = Float64Array.from({ length: n }, (_, i) =>
      single[type](Object.fromEntries(columns.map(([name, xs]) => [name, xs[i]]))),
    );
    assert.deepEqual(got, v.rng(4)[type](parameters), type);
  }
});

test("defaults, typed arrays, empty runs and edges", () => {
  const draw = (call) => call(v.rng(7));
  const z = draw((rng) => rng.normal());
  assert.equal(z, v.normal().draw(v.rng(7)));
  for (const parameters of [{}, { sd: undefined }, { sd: 1 }, v.normal().toJSON()]) {
    delete parameters.method;
    assert.equal(v.rng(7).normal(parameters), z);
  }
  assert.deepEqual(v.rng(7).normal(undefined, 1), Float64Array.of(z));
  assert.deepEqual(v.rng(7).normal({ mean: Int8Array.of(2) }), Float64Array.of(2 + z));
  assert.deepEqual(v.rng(7).normal({ mean: [1, 2, 3], sd: [0, 1, 0] }), Float64Array.of(1, 2 + z, 3));
  assert.deepEqual(v.rng(7).poisson({ lambda: [] }), new Float64Array(0));
  assert.deepEqual(v.rng(7).gamma({ shape: [0, 0] }), new Float64Array(2));
  assert.equal(v.rng(7).gamma({ shape: 2, scale: 4 }), v.rng(7).gamma({ shape: 2, rate: 0.25 }));
});

test("a refusal names the fault, and leaves the generator as it was", () => {
  const late = (x, usual) => Object.assign(new Array(5000).fill(usual), { 4321: x });
  for (const algorithm of v.algorithms()) {
    const rng = v.rng(1, { algorithm });
    rng.choice(6);
    rng.normal();
    const before = rng.toJSON();
    for (const [call, pattern, index] of [
      [() => rng.normal({ sd: -1 }), /sd must be/],
      [() => rng.normal({ sd: -1 }, 0), /sd must be/],
      [() => rng.normal({ mean: Number.NaN }), /mean must be/],
      [() => rng.normal({ sd: "2" }), /sd must be/],
      [() => rng.normal({ sd: null }), /sd must be/],
      [() => rng.normal({ sigma: 2 }), /"sd"/],
      [() => rng.normal({ mean: 1, sd: 2, sigma: 2 }), /sigma/],
      [() => rng.exponential({ rate: -1 }), /rate must be/],
      [() => rng.exponential({ rate: "1" }), /rate must be/],
      [() => rng.bernoulli({ p: 1.5 }), /p must be/],
      [() => rng.binomial({ n: 5, p: -0.5 }), /p must be/],
      [() => rng.binomial({ n: 5, prob: 0.5 }), /prob/],
      [() => rng.normal(0, 1), /named in an object/],
      [() => rng.normal(5), /named in an object/],
      [() => rng.normal(null), /named in an object/],
      [() => rng.normal([]), /named in an object/],
      [() => rng.normal(v.normal()), /named in an object/],
      [() => rng.normal({ method: "polar" }), /draw\(rng\)/],
      [() => rng.normal({ n: 5 }), /after the parameters/],
      [() => rng.normal({}, 2.5), /n must be/],
      [() => rng.normal({}, 2, { seed: 1 }), /seed/],
      [() => rng.normal({ mean: Infinity }), /mean must be/],
      [() => rng.normal({ sd: Infinity }), /sd must be/],
      [() => rng.gamma({ rate: 2 }), /needs the parameter shape/],
      [() => rng.gamma({ shape: Infinity }), /shape must be/],
      [() => rng.gamma({ shape: 2, rate: -1 }), /rate must be/],
      [() => rng.gamma({ shape: 2, scale: -1 }), /scale must be/],
      [() => rng.beta({ alpha: 2 }), /needs the parameter beta/],
      [() => rng.beta({ alpha: 2, beta: Infinity }), /beta must be/],
      [() => rng.poisson({ lambda: -1 }), /lambda must be/],
      [() => rng.poisson({ lambda: 1e16 }), /lambda must be/],
      [() => rng.poisson(), /needs the parameter lambda/],
      [() => rng.binomial({ n: 2.5, p: 0.5 }), /whole number/],
      [() => rng.gamma({ shape: 1, rate: 1, scale: 1 }), /not both/],
      [() => rng.uniform({ min: 2, max: 1 }), /at least min/],
      [() => rng.normal({ mean: [1, 2], sd: [1] }), /recycled/],
      [() => rng.normal({ mean: [1, 2] }, 4), /recycled/],
      [() => rng.normal({ sd: late(-1, 1) }), /index 4321: sd must be/, 4321],
      [() => rng.normal({ mean: late(Infinity, 1) }), /index 4321: mean must be/, 4321],
      [() => rng.poisson({ lambda: late("3", 1) }), /lambda\[4321\] must be a number, not "3"/, 4321],
      [() => rng.discreteUniform({ min: late(9, 1), max: 6 }), /index 4321: max must be/, 4321],
    ]) {
      assert.equal(refuses("bad-argument", call, pattern).index, index);
      assert.deepEqual(rng.toJSON(), before);
    }
  }
});

test("mixed with every other call, a generator resumes exactly and survives eviction and growth", () => {
  const polar = v.normal({ method: "polar" });
  const steps = [
    (rng) => rng.random(),
    (rng) => Array.from({ length: 300 }, rng.source()).at(-1),
    (rng) => rng.normal({ mean: 1 }),
    (rng) => rng.gamma({ shape: 0.4 }),
    (rng) => rng.poisson({ lambda: [3, 300] })[1],
    (rng) => rng.discreteUniform({ min: 1, max: 6 }),
    (rng) => rng.permutation(5)[0],
    (rng) => rng.bytes(3)[2],
    (rng) => polar.draw(rng),
    (rng) => v.uniform().sample(700, { rng })[699],
  ];
  for (const algorithm of v.algorithms()) {
    const [kept, order] = [v.rng(5, { algorithm }), v.rng(2)];
    let resumed = v.rng(5, { algorithm });
    for (let i = 0; i < 200; i++) {
      const step = order.choice(steps);
      assert.equal(step(kept), step(resumed), `${algorithm}: ${step}`);
      resumed = v.restoreRng(resumed.toJSON());
      if (i === 100) for (let seed = 0; seed < 4000; seed++) v.rng(seed).random();
    }
  }
  const [rng, want] = [v.rng(9), v.uniform().sample(3, { seed: 9 })];
  assert.deepEqual([rng.random(), rng.random()], [want[0], want[1]]);
  const size = v.memoryBytes();
  v.categorical({ weights: new Float64Array(size / 8).fill(1) });
  assert.ok(v.memoryBytes() > size);
  assert.equal(rng.random(), want[2]);
});

test("generators and distributions print as what they are", () => {
  assert.equal(inspect(v.rng(1, { algorithm: "r" })), "Rng(r)");
  assert.equal(`${v.rng(1)}`, "Rng(xoshiro256++)");
  const d = v.truncated({ base: v.gamma({ shape: 3 }), max: 2 });
  assert.match(`${d}`, /^truncated\(base = gamma\(shape = 3, rate = 1\), .*max = 2\)$/);
  assert.equal(d[Symbol.toStringTag], `${d}`);
  assert.match(inspect(d), /shape: 3/);
  assert.equal(
    `${v.categorical({ weights: new Array(99).fill(1) })}`,
    "categorical(weights = [1, 1, 1, 1, 1, 1, … 99 in all])",
  );
});
