// Calls every public function with wrong types and extreme values. Each call must give a sound
// result or a VariateError, and leave the runtime as it was. SEED and ROUNDS run other cases.

import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import { VariateError } from "../../web/dist/variate.js";
import { v } from "../support/library.js";

const ROUNDS = Number(process.env.ROUNDS ?? 30);
const rng = v.rng(Number(process.env.SEED ?? 1));
const pick = (items) => items[Math.floor(rng.random() * items.length)];

const loop = {};
loop.self = loop;
const EXTREME = [
  0,
  -0,
  1,
  -1,
  0.5,
  2,
  5e-324,
  1e-300,
  1e-20,
  1 - 2 ** -53,
  1e9,
  2 ** 53,
  1e20,
  1e300,
  Number.MAX_VALUE,
  -1e300,
  Infinity,
  -Infinity,
];
const NOT_NUMBERS = ["1", null, Number.NaN, 1n];
const ODD = [
  ...NOT_NUMBERS,
  ...[
    undefined,
    true,
    "",
    "x",
    "\u0000\ud800",
    "__proto__",
    Symbol("s"),
    () => 1,
    () => Number.NaN,
    new Date(0),
    new Map(),
  ],
  ...[
    [],
    [[]],
    [null],
    [1, Number.NaN],
    [1n],
    [[1, 2], [3]],
    [-1, 1],
    [0, 0],
    [1e308, 1e308],
    new Array(3),
    new BigInt64Array(2),
  ],
  ...[{}, Object.create(null), { type: 1 }, { length: 1e9 }, loop, new DataView(new ArrayBuffer(8))],
  ...[v.normal(), v.poisson({ lambda: 2 }), v.sphere({ dim: 2 }), v.rng(1)],
];
const anything = () => pick(rng.random() < 0.5 ? EXTREME : ODD);

/** Gives the result, or undefined after a proper error. */
function attempt(what, call) {
  try {
    return call();
  } catch (error) {
    const label = `${inspect(what, { depth: 3, breakLength: Infinity })}: ${error?.stack}`;
    assert.ok(error instanceof VariateError, label);
    assert.doesNotMatch(error.message, /fault of its own|had to restart|%v/, label);
    return undefined;
  }
}

function exercise(what, d) {
  const label = inspect(what, { depth: 3, breakLength: Infinity });
  if (process.env.VERBOSE) console.error(label);
  const x = attempt(what, () => d.sample(3, { seed: 1 }));
  assert.ok(!x?.some(Number.isNaN), `${label} drew ${x}`);
  if (d.dim > 1) return;
  const support = attempt(what, () => d.support);
  assert.ok(
    !x || !support || x.every((draw) => draw >= support[0] && draw <= support[1]),
    `${label} drew ${x}`,
  );
  const at = pick(x && rng.random() < 0.5 ? x : EXTREME);
  const [cdf = 0.5, sf = 1 - cdf, pdf = 0] = ["cdf", "sf", "pdf"].map((name) =>
    attempt([what, name, at], () => d[name](at)),
  );
  assert.ok(cdf >= 0 && sf >= 0 && pdf >= 0, `${label} at ${at}: ${[cdf, sf, pdf]}`);
  assert.ok(!Number.isNaN(attempt(what, () => d.quantile(0.3))), `${label} has a NaN quantile`);
  attempt(what, () => [d.mean, d.variance, d.info]);
}

for (const { type, example, parameters, methods } of v.catalog()) {
  test(`${type} survives any parameters`, () => {
    const spec = v.from(example).toJSON();
    for (const { name, kind } of parameters) {
      if (kind !== "number" && kind !== "integer") continue;
      for (const value of NOT_NUMBERS) {
        assert.throws(() => v[type]({ ...spec, [name]: value }), { code: "bad-argument", parameter: name });
      }
    }
    for (let round = 0; round < ROUNDS; round++) {
      const changed = { ...spec, type: undefined, method: round % 2 ? methods[0] : pick(methods) };
      for (let i = 0; i <= round % 2 && parameters.length > 0; i++) {
        const { name } = pick(parameters);
        const old = changed[name];
        const inside = Array.isArray(old) && old.length > 0 && rng.random() < 0.6;
        changed[name] = inside ? old.with(pick([...old.keys()]), anything()) : anything();
      }
      delete changed.type;
      const d = attempt([type, changed], () => v[type](changed));
      if (d) exercise([type, changed], d);
    }
  });
}

const OPTIONS = [
  "seed",
  "rng",
  "out",
  "size",
  "maxSteps",
  "workers",
  "signal",
  "onProgress",
  "bins",
  "range",
  "algorithm",
  "a",
  "c",
  "m",
  "indices",
  "values",
  "H",
  "noise",
  "method",
  "of",
  "distribution",
  "wrt",
  "n",
  "params",
  "variables",
  "probabilities",
];
const SOUND = [3, [0.1, 0.7, 2], "x^2", v.normal()];

function argument() {
  const kind = rng.random();
  if (kind < 0.25) return pick(SOUND);
  return kind < 0.5 ? { [pick(OPTIONS)]: anything() } : anything();
}

function membersOf(object) {
  const own = Object.getPrototypeOf(object) === Object.prototype ? object : Object.getPrototypeOf(object);
  return Object.getOwnPropertyNames(own).filter((name) => name !== "constructor");
}

const types = new Set(v.catalog().map(({ type }) => type));
for (const [name, object] of Object.entries({
  "the library": v,
  "a generator": v.rng(2),
  "a formula": v.formula("x^2"),
  "a family": v.gamma({ shape: 2 }),
  "a Gaussian vector": v.multivariateNormal({
    mean: [0, 0],
    covariance: [
      [1, 0],
      [0, 1],
    ],
  }),
  "a model": v.model({ source: "x ~ normal()\ny = 2x" }),
})) {
  test(`every member of ${name} survives any arguments`, async () => {
    for (const member of membersOf(object).filter((key) => !types.has(key))) {
      if (typeof attempt(member, () => object[member]) !== "function") continue;
      for (let round = 0; round < 5 * ROUNDS; round++) {
        const args = [argument(), argument()].slice(0, round % 3);
        const result = attempt([member, args], () => object[member](...args));
        if (result instanceof Promise)
          await result.catch((error) => assert.ok(error instanceof VariateError, error));
        else if (result?.next) attempt([member, args], () => result.next());
      }
    }
    assert.equal(v.normal().cdf(0), 0.5);
  });
}
