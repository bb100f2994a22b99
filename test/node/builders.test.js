import assert from "node:assert/strict";
import { test } from "node:test";
import { ALPHA, close, refuses, v } from "../support/library.js";

const N = 20000;

function fits(built, named) {
  const check = named.discrete ? v.chiSquaredTest : v.ksTest;
  return check(built.sample(N, { seed: 1 }), named).pValue > ALPHA;
}

const factorial = (k) => (k === 0 ? 1 : k * factorial(k - 1));

/** Each builder given JavaScript functions, and the family that it must equal. */
const TWINS = [
  [() => v.inversion({ quantile: (u) => -Math.log1p(-u) / 2 }), "exponential(rate = 2)"],
  [() => v.inversion({ cdf: (x) => 1 / (1 + Math.exp(-x)) }), "logistic()"],
  [() => v.inversion({ cdf: (x) => 0.5 + x / (2 * Math.sqrt(2 + x * x)) }), "studentT(df = 2)"],
  [() => v.inversion({ cdf: (x) => (x < 0 ? 0 : x < 1 ? 0.7 : 1) }), "bernoulli(p = 0.3)"],
  [() => v.discrete({ pmf: (k) => 4 ** k / factorial(k), support: [0, Infinity] }), "poisson(lambda = 4)"],
  [() => v.discrete({ logpmf: (k) => -4 * Math.log(k), support: [1, Infinity] }), "zipf(exponent = 4)"],
  [() => v.transformed({ base: v.normal(), map: Math.exp, inverse: Math.log }), "lognormal()"],
  [() => v.scaleMixture({ precision: v.gamma({ shape: 2.5, rate: 2.5 }) }), "studentT(df = 5)"],
];

for (const [build, spec] of TWINS) {
  test(`built to be ${spec}`, () => {
    const [built, named] = [build(), v.from(spec)];
    assert.ok(fits(built, named));
    assert.equal(built.discrete, named.discrete);
    for (const u of [0.01, 0.35, 0.8, 0.999]) {
      const x = named.quantile(u);
      close(built.quantile(u), x, 1e-9);
      close(built.cdf(x), named.cdf(x), 1e-9);
      close(built.pdf(x), named.pdf(x), 1e-7);
    }
    assert.ok(Math.abs(built.mean - named.mean) < 1e-6, `mean ${built.mean}`);
    assert.deepEqual(built.trace(50, { seed: 2 }).values, built.sample(50, { seed: 2 }));
  });
}

test("a slightly wrong quantile function fails the same check", () => {
  assert.ok(!fits(v.inversion({ quantile: "-log(1 - u)/2.2" }), v.exponential({ rate: 2 })));
});

test("a function's second mode is found far beyond its first", () => {
  const pmf = (k) => Math.exp(-(k ** 2)) + Math.exp(-(((k - 1e5) / 100) ** 2)) / 100;
  close(
    v.discrete({ pmf, support: [0, Infinity] }).sf(1000),
    Math.sqrt(Math.PI) / (Math.sqrt(Math.PI) + 1.386318602413326),
    1e-9,
  );
});

test("every builder's example survives JSON", () => {
  for (const { example } of v.catalog().filter(({ group }) => group === "built" || group === "own")) {
    const d = v.from(example);
    const copy = v.from(JSON.parse(JSON.stringify(d)));
    assert.deepEqual(copy.sample(30, { seed: 1 }), d.sample(30, { seed: 1 }), example);
  }
});

test("a function may throw, or draw from the distribution that calls it", () => {
  const mine = new Error("mine");
  const fail = () => {
    throw mine;
  };
  assert.throws(
    () => v.transformed({ base: v.normal(), map: fail }).sample(1),
    (error) => error === mine,
  );
  let nested = false;
  const map = (x) => {
    if (!nested) {
      nested = true;
      doubled.sample(5, { seed: 9 });
      nested = false;
    }
    return 2 * x;
  };
  const doubled = v.transformed({ base: v.normal(), map });
  assert.deepEqual(doubled.sample(20, { seed: 1 }), v.normal({ sd: 2 }).sample(20, { seed: 1 }));
});

test("a model gives named rows, and names the line that goes out of range", () => {
  const source = "x ~ normal()\ny ~ normal(mean = rho x, sd = sqrt(1 - rho^2))\nproduct = x y";
  const rows = v.model({ source, params: { rho: 0.8 } }).table(N, { seed: 1 });
  assert.deepEqual(Object.keys(rows[0]), ["x", "y", "product"]);
  const { mean, standardError } = v.summary(rows.map((row) => row.product));
  assert.ok(Math.abs(mean - 0.8) < 6.11 * standardError);
  const bad = v.model({ source: "s ~ normal()\ny ~ normal(sd = s)" });
  const error = refuses("bad-argument", () => bad.sample(100, { seed: 1 }), /line 2: sd must be .* not -\d/);
  assert.deepEqual([error.parameter, error.position, error.line], ["source", 13, 2]);
});

test("a million order statistics come sorted", () => {
  const x = v.orderStatistics({ base: v.exponential(), n: 1e6 }).sample(1, { seed: 1 });
  assert.ok(x.every((value, i) => i === 0 || value >= x[i - 1]));
  assert.ok(v.ksTest(x, v.exponential()).pValue > ALPHA);
});

const near = (got, want) => assert.ok(Math.abs(got - want) <= 1e-9 * Math.abs(want), `${got} is not ${want}`);

test("expect takes a function, whose poles and overflow it must find by itself", () => {
  const z = v.normal();
  near(z.expect(Math.exp), Math.exp(0.5));
  near(z.expect(Math.floor), -0.5);
  for (const [d, g, want] of [
    [z, (x) => x > 4.5, 3.39767312473e-6],
    [v.uniform(), (x) => Math.abs(x - 0.3) ** -0.5, 2 * (Math.sqrt(0.3) + Math.sqrt(0.7))],
    [v.gamma({ shape: 3 }), (x) => 1 / (x * x), 0.5],
    [v.binomial({ n: 2000, p: 0.01 }), (k) => 2 ** k, 1.01 ** 2000],
    [v.cauchy(), Math.cos, 1 / Math.E],
  ]) {
    near(d.expect(g), want);
  }
  for (const [d, g, want] of [
    [z, (x) => 1 / (x - 0.3) ** 2, Infinity],
    [z, Math.tan, NaN],
    [v.studentT({ df: 30, scale: 0.2 }), Math.exp, Infinity],
  ]) {
    assert.equal(d.expect(g), want);
  }
  refuses("unsupported", () => v.gamma({ shape: 3, rate: 1.001 }).expect(Math.exp), /too far out/);
  refuses("bad-argument", () => z.expect(Math.log), /not a number at -/);
  refuses("bad-argument", () => z.expect("a x", { params: { a: "1" } }), /params/);
  refuses("bad-argument", () => z.expect(3), /formula/);
  refuses("bad-formula", () => z.expect("x2"), /x\^2/);
  refuses("unsupported", () => v.sphere({ dim: 2 }).expect("x"), /vectors/);
});

test("a map that is a function has moments, and with its inverse an atom where it is flat", () => {
  near(v.transformed({ base: v.normal(), map: (x) => x * x }).variance, 2);
  const capped = v.transformed({
    base: "exponential(rate = 0.001)",
    map: (x) => Math.min(x, 7000),
    inverse: (y) => y,
  });
  near(capped.pdf(7000), Math.exp(-7));
  near(capped.pdf(1000), Math.exp(-1) / 1000);
  assert.equal(
    v.transformed({ base: v.normal({ mean: 100, sd: 5 }), map: Math.sqrt, inverse: "y^2" }).cdf(-11),
    0,
  );
});

test("draws that round to the edge bring a warning, in the laws built on them too", () => {
  const logit = v.transformed({ base: v.beta({ alpha: 0.1, beta: 0.1 }), map: "log(x/(1 - x))" });
  assert.match(logit.info.warning, /about 0\.012\d* of the base's draws round to 1/);
  assert.match(
    v.truncated({ base: v.mixture({ components: [logit, "normal()"] }), min: 0 }).info.warning,
    /round to 1/,
  );
  assert.match(v.transformed({ base: v.cauchy(), map: "sin(x)" }).info.warning, /turns round too often/);
  assert.equal(v.transformed({ base: v.uniform(), map: "-log(1 - u)" }).info.warning, undefined);
});

test("what a builder cannot know is unsupported", () => {
  refuses("unsupported", () => v.transformed({ base: v.normal(), map: (x) => x * x }).cdf(1), /inverse/);
  refuses("unsupported", () => v.model({ source: "x ~ normal(); y = x" }).mean, /sample/);
});
