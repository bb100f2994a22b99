// The user's own density through the built module, above all as a JavaScript function.

import assert from "node:assert/strict";
import { test } from "node:test";
import { ALPHA, close, refuses, v } from "../support/library.js";

const bell = (x) => Math.exp((-x * x) / 2);
const fits = (x, law) => assert.ok(v.ksTest(x, law).pValue > ALPHA);

/** Each univariate method, as a function of the options that they share. */
const METHODS = {
  density: (options) => v.density(options),
  rejection: (options) => v.rejection({ ...options, proposal: v.cauchy() }),
  adaptiveRejection: (options) => v.adaptiveRejection(options),
  ratioOfUniforms: (options) => v.ratioOfUniforms(options),
};

for (const [name, make] of Object.entries(METHODS)) {
  test(`${name} makes a full distribution of a function or a formula`, () => {
    for (const options of [
      { pdf: bell },
      { logpdf: (x) => 5000 - (x * x) / 2 },
      { pdf: "exp(-z^2 / k)", params: { k: 2 } },
    ]) {
      const own = make(options);
      const x = own.sample(5e4, { seed: 1 });
      fits(x, v.normal());
      assert.deepEqual(own.trace(300, { seed: 1 }).values, x.subarray(0, 300));
      close(own.pdf(0), 0.3989422804014327, 1e-11);
      close(own.sf(9), 1.128588405953841e-19, 1e-10);
      close(own.quantile(0.975), 1.959963984540054, 1e-11);
      close(own.variance, 1, 1e-11);
      assert.deepEqual(own.support, [-Infinity, Infinity]);
    }
  });

  test(`${name} gives back an exception from the function, and then works`, () => {
    const thrown = new RangeError("mine");
    const isMine = (error) => error === thrown;
    let left = 0;
    const pdf = (x) => {
      if (left-- <= 0) throw thrown;
      return bell(x);
    };
    assert.throws(() => make({ pdf }), isMine);
    left = Infinity;
    const own = make({ pdf });
    left = 3;
    assert.throws(() => own.cdf(1), isMine);
    if (name !== "density") assert.throws(() => own.sample(1000, { seed: 1 }), isMine);
    left = Infinity;
    close(own.cdf(1), 0.8413447460685429, 1e-11);
    assert.deepEqual(own.sample(1000, { seed: 1 }), make({ pdf: bell }).sample(1000, { seed: 1 }));
  });

  test(`${name} lets the function call the library`, () => {
    const inner = make({ pdf: bell });
    fits(make({ pdf: (x) => inner.pdf(x - 1) }).sample(5000, { seed: 2 }), v.normal({ mean: 1 }));
  });

  test(`${name} refuses a function that is no density`, () => {
    refuses("bad-argument", () => make({ pdf: (x) => x * bell(x) }), /negative/);
    refuses("bad-argument", () => make({ pdf: (x) => (x > 1 ? Number.NaN : bell(x)) }), /NaN/);
    refuses("bad-argument", () => make({ pdf: () => 0 }), /support.*points/);
    refuses("bad-argument", () => make({ pdf: () => {} }), /number/);
    refuses("not-integrable", () => make({ pdf: () => 1 }));
  });

  test(`${name} is rebuilt from its JSON`, () => {
    const own = make({ pdf: "x^a exp(-x)", params: { a: 2 }, support: [0, Infinity] });
    const again = v.from(JSON.parse(JSON.stringify(own)));
    assert.deepEqual(again.sample(100, { seed: 3 }), own.sample(100, { seed: 3 }));
  });
}

test("a bound that is too small comes back with the place and a bound that would do", () => {
  const options = { pdf: (x) => bell(x) / Math.sqrt(2 * Math.PI), proposal: v.laplace() };
  const error = refuses("bound-violated", () => v.rejection({ ...options, bound: 1.2 }));
  assert.equal(error.parameter, "bound");
  close(Math.abs(error.x), 1, 1e-6);
  close(error.logBound, Math.log(error.bound), 1e-12);
  close(v.rejection({ ...options, bound: error.bound }).info.acceptance, 0.760173, 1e-6);
});

test("a function's tails are judged, though its values underflow", () => {
  refuses("unbounded", () => v.rejection({ pdf: bell, proposal: v.normal({ sd: 0.99 }) }));
  refuses("unbounded", () => v.ratioOfUniforms({ pdf: (x) => (1 + Math.abs(x)) ** -1.5 }));
  refuses("not-log-concave", () => v.adaptiveRejection({ pdf: (x) => bell(x) + bell(x - 20) }));
  close(v.rejection({ pdf: bell, proposal: v.normal() }).info.acceptance, 1, 1e-9);
  assert.ok(Number.isNaN(v.density({ pdf: (x) => 1 / (1 + x * x) }).mean));
  assert.equal(v.density({ pdf: (x) => (2 + x * x) ** -1.5 }).variance, Infinity);
});

test("a trace counts the calls that the function really gets", () => {
  let calls = 0;
  const pdf = (x) => {
    calls++;
    return bell(x);
  };
  const squeezed = v.rejection({ pdf, proposal: v.laplace(), squeeze: (x) => 1 - (x * x) / 2 });
  for (const own of [squeezed, v.adaptiveRejection({ pdf }), v.ratioOfUniforms({ pdf })]) {
    calls = 0;
    assert.equal(own.trace(2000, { seed: 4 }).densityCalls, calls);
  }
  calls = 0;
  v.adaptiveRejection({ pdf }).sample(1e5, { seed: 4 });
  assert.ok(calls < 500, `${calls} calls`);
});

test("a mass function that loops up to k is sampled from a discrete proposal", () => {
  const pdf = (k) => {
    let mass = 1;
    for (let i = 1; i <= k && mass > 0; i++) mass *= 4 / i;
    return mass;
  };
  const own = v.rejection({ pdf, support: [0, Infinity], proposal: v.geometric({ p: 0.2, start: 0 }) });
  assert.ok(own.discrete);
  assert.ok(v.chiSquaredTest(own.sample(5e4, { seed: 5 }), v.poisson({ lambda: 4 })).pValue > ALPHA);
  close(own.mean, 4, 1e-10);
});

test("functions of several variables serve rejection and region", () => {
  const first = (x) => x.filter((_, i) => i % 2 === 0);
  const proposal = v.independent({ components: [v.cauchy(), v.cauchy()] });
  const pair = v.rejection({ pdf: (x1, x2) => bell(x1) * bell(x2 - x1), proposal });
  fits(first(pair.sample(2e4, { seed: 6 })), v.normal());

  const unit = [0, 1];
  const triangle = v.region({ inside: (x1, x2) => x2 < x1, box: [unit, unit] });
  fits(first(triangle.sample(2e4, { seed: 6 })), v.beta({ alpha: 2, beta: 1 }));
  assert.ok(Math.abs(triangle.info.volume - 0.5) < 6.2 * triangle.info.volumeError);
});
