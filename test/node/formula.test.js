import assert from "node:assert/strict";
import { test } from "node:test";
import { close, refuses, v } from "../support/library.js";

test("a formula evaluates numbers and arrays alike", () => {
  const f = v.formula("θ^a (1 − θ)^4 exp(-θ²/2)", { params: { a: 1.5 } });
  assert.deepEqual(f.variables, ["θ"]);
  const xs = v.uniform().sample(40000, { seed: 1 });
  const ys = f.evaluate(xs);
  for (let i = 0; i < xs.length; i += 97) {
    const x = xs[i];
    close(ys[i], x ** 1.5 * (1 - x) ** 4 * Math.exp(-(x ** 2) / 2), 1e-14);
    assert.equal(f.evaluate(x), ys[i]);
  }
  assert.deepEqual([0, 1].map(f.evaluate), [0, 0]);
  assert.deepEqual(f.evaluate([]), new Float64Array(0));
});

test("several variables, and derivatives by each", () => {
  const f = v.formula("s^2 t^3", { variables: ["s", "t"] });
  assert.deepEqual([...f.evaluate([1, 2], 2)], [8, 32]);
  assert.equal(f.derivative(3, 2), 48);
  assert.equal(f.partial("t").evaluate(3, 2), 108);
  assert.equal(f.partial("t").derivative(3, 2), 72);
  refuses("bad-argument", () => f.evaluate([1, 2], [1]), /as long as/);
  refuses("bad-argument", () => f.evaluate(1), /t must be a number/);
  refuses("bad-argument", () => f.evaluate([1, "2"], 1), /s\[1\]/);
  refuses("bad-argument", () => f.partial("u"), /s, t/);
  refuses("limit", () => f.partial().partial().partial().partial());
});

test("the log of a formula does not overflow", () => {
  const f = v.formula("(2+t)^69000 (1-t)^20000 t^11000");
  close(f.log(0.5), 69000 * Math.log(2.5) + 31000 * Math.log(0.5), 1e-14);
  assert.ok(Number.isNaN(v.formula("x exp(-x^2)").log(-100)));
});

test("many live formulas stay apart, and keep the params they were given", () => {
  const params = { a: 0 };
  const all = Array.from({ length: 40 }, (_, a) =>
    v.formula("a + x", { params: Object.assign(params, { a }) }),
  );
  for (const [a, f] of all.entries()) assert.equal(f.partial().evaluate(0) * f.evaluate(1), a + 1);
});

test("errors give the position, the parameter and a mend", () => {
  const error = refuses("bad-formula", () => v.density({ pdf: "π * epx(-x)" }), /did you mean "exp"/);
  assert.deepEqual([error.parameter, error.position], ["pdf", 4]);
  refuses("bad-formula", () => v.formula("1/2x"), /\(1\/2\)\*x/);
  refuses("bad-formula", () => v.formula("constructor.constructor('x')()"));
  refuses("bad-argument", () => v.formula(Math.exp));
  refuses("bad-argument", () => v.formula("x", { variables: ["x", "x"] }));
  refuses("bad-argument", () => v.formula("x", { params: { a: 1n } }), /params\.a/);
});

test("the longest and the deepest formulas fit the WebAssembly stack", () => {
  const long = v.formula(`${"x*".repeat(32000)}x`);
  assert.deepEqual([long.evaluate(1), long.log(1), long.derivative(1)], [1, 0, 32001]);
  const nested = (depth) => `${"abs(".repeat(depth)}x${")".repeat(depth)}`;
  assert.equal(v.formula(nested(200)).evaluate(-2), 2);
  refuses("limit", () => v.formula(nested(201)));
  refuses("limit", () => v.formula("x+".repeat(40000)));
  const spec = `${"independent(components=[".repeat(99)}normal()${"])".repeat(99)}`;
  assert.equal(v.from(spec).cdf(0), 0.5);
  const mixed = v.from(`${"mixture(components=[bernoulli(p=0),".repeat(99)}normal()${"])".repeat(99)}`);
  assert.deepEqual([mixed.mean, mixed.variance, mixed.quantile(0.3), mixed.cdf(0)], [0, 2 ** -99, 0, 1]);
});
