import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import { randomNormal } from "d3-random";
import { load } from "../../web/dist/variate.js";
import { specsOf } from "../support/catalog.js";
import { ALPHA, close, refuses, v } from "../support/library.js";

const join = (parts) =>
  Float64Array.from(parts.flatMap((part) => (typeof part === "number" ? part : [...part])));

for (const entry of v.catalog()) {
  const { type } = entry;
  test(`${type} gives one run of draws by every route`, () => {
    for (const spec of specsOf(entry)) {
      const d = v.from(spec);
      const whole = d.sample(20, { seed: 7 });
      assert.equal(whole.length, 20 * d.dim);
      assert.equal(d.info.method, spec.method);
      const [halves, singles] = [v.rng(7), v.rng(7)];
      assert.deepEqual(join([d.sample(10, { rng: halves }), d.sample(10, { rng: halves })]), whole);
      assert.deepEqual(join(Array.from({ length: 20 }, () => d.draw(singles))), whole);
      assert.deepEqual(singles.toJSON(), halves.toJSON());
      assert.deepEqual(join([...d.chunks(20, { seed: 7, size: 3 })]), whole);
      assert.deepEqual(d.trace(20, { seed: 7 }).values, whole);
      assert.deepEqual(join(d.table(20, { seed: 7 }).map((row) => d.names.map((name) => row[name]))), whole);
      assert.deepEqual(v.from(JSON.parse(JSON.stringify(d))).sample(20, { seed: 7 }), whole);
      assert.deepEqual(v[type](d.toJSON()).sample(20, { seed: 7 }), whole);
    }
  });
}

test("numbers alone build what the spec builds", () => {
  for (const { type, example, group } of v.catalog()) {
    if (group !== "continuous" && group !== "discrete") continue;
    const { type: _, ...parameters } = v.from(example).toJSON();
    assert.deepEqual(v[type](parameters).toJSON(), { type, ...parameters });
  }
});

test("a million gamma draws follow their law, and not a slightly different one", () => {
  const g = v.gamma({ shape: 2.5, rate: 2 });
  const x = g.sample(1e6, { seed: 42 });
  assert.ok(v.ksTest(x, g).pValue > ALPHA);
  assert.ok(v.ksTest(x, v.gamma({ shape: 2.53, rate: 2 })).pValue < ALPHA);
  assert.deepEqual(
    [g.mean, g.variance, g.support, g.dim, g.discrete],
    [1.25, 0.625, [0, Infinity], 1, false],
  );
});

test("functions take a number or an array, and keep their distribution", () => {
  const { cdf, sf, quantile } = v.normal();
  close(sf(9), 1.128588405953841e-19, 1e-13);
  assert.deepEqual(cdf([-Infinity, 0, Infinity]), Float64Array.of(0, 0.5, 1));
  assert.deepEqual([0, 0.5, 1].map(quantile), [-Infinity, 0, Infinity]);
  const xs = v.normal().sample(5000, { seed: 1 });
  assert.deepEqual(cdf(xs), xs.map(cdf));
});

test("out is filled and returned", () => {
  const out = new Float64Array(5);
  assert.equal(v.normal().sample(5, { seed: 1, out }), out);
  assert.deepEqual(out, v.normal().sample(5, { seed: 1 }));
  refuses("bad-argument", () => v.normal().sample(4, { out }), /length 4/);
});

test("an error names the parameter and suggests the right one", () => {
  for (const [call, parameter, pattern] of [
    [() => v.gamma({ shape: -1 }), "shape", /≥ 0, not -1/],
    [() => v.gamma({ shap: 1 }), "shap", /did you mean "shape"/],
    [() => v.normal({ sigma: 1 }), "sigma", /did you mean "sd"/],
    [() => v.normal({ method: "boxmuller" }), "method", /did you mean "box-muller"/],
    [() => v.beta({ alpha: 1 }), "beta", /needs/],
    [() => v.from({ type: "gama" }), "type", /did you mean "gamma"/],
    [() => v.normal(0, 1), "parameters", /named/],
    [() => v.normal().sample(3, { sead: 1 }), "sead", /did you mean "seed"/],
    [() => v.normal().sample(3, 42), "options", /seed/],
    [() => v.normal().sample(3, v.rng(1)), "options", /object/],
    [() => v.normal().sample(3, { seed: 1, rng: v.rng(1) }), "seed", /not both/],
    [() => v.normal().quantile(1.5), "u", /0 to 1/],
    [() => v.normal().pdf([0, "1"]), "x", /x\[1\]/],
  ]) {
    assert.equal(refuses("bad-argument", call, pattern).parameter, parameter);
  }
});

test("seeds of every kind repeat, and differ from each other", () => {
  const first = (seed) => v.rng(seed).random();
  const seeds = [0, 1, 2n ** 53n, 2n ** 53n + 1n, 2n ** 200n, "", "0", "lecture 3"];
  assert.deepEqual(seeds.map(first), seeds.map(first));
  assert.equal(new Set(seeds.map(first)).size, seeds.length);
  assert.equal(first(5), first(5n));
  assert.equal(first(2 ** 53 - 1), v.rng(2 ** 53 - 1, {}).random());
  assert.notEqual(first(), first());
});

test("a saved generator resumes with its spare normal, and a new seed has none", () => {
  const normal = v.normal({ method: "box-muller" });
  const rng = v.rng(3);
  const first = normal.draw(rng);
  const copy = v.restoreRng(JSON.stringify(rng));
  assert.deepEqual(normal.sample(5, { rng: copy }), normal.sample(5, { rng }));
  assert.equal(normal.draw(v.rng(3)), first);
});

test("source() drives d3-random", () => {
  const x = Float64Array.from({ length: 1e4 }, randomNormal.source(v.rng(1).source())(0, 1));
  assert.ok(v.ksTest(x, v.normal()).pValue > ALPHA);
});

test("spawning in parts gives what spawning at once does", () => {
  const [all, parent] = [v.rng(1).spawn(600), v.rng(1)];
  const firsts = all.map((child) => child.random());
  assert.deepEqual(
    [...parent.spawn(1), ...parent.spawn(599)].map((child) => child.random()),
    firsts,
  );
  assert.equal(new Set(firsts).size, 600);
});

test("a distribution of another load() serves as a parameter; its generator is refused", async () => {
  const other = await load();
  assert.equal(v.mixture({ components: [other.normal({ mean: 3 })], weights: [1] }).mean, 3);
  refuses("bad-argument", () => v.normal().draw(other.rng(1)), /restoreRng/);
});

test("a distribution prints its spec in Node's console", () => {
  assert.match(inspect(v.gamma({ shape: 2 })), /^Distribution \{ type: 'gamma', shape: 2, rate: 1,/);
});
