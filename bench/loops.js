// Simulations whose parameters change at every draw, each written as a user of that library would.

import stdlibBase from "@stdlib/random/base/lib/index.js";
import * as d3Random from "d3-random";
import jStat from "jstat";
import { random as numpyTs } from "numpy-ts";
import { race } from "./timing.js";

/** @import { Variate } from "#variate" */
/** @import { Timed } from "./suite.js" */

const N = 2e5;

/**
 * A draw from the parameters a and b, in each library that has one. `range` gives those of a and b.
 * @typedef {{ name: string, range: number[], ours: string, peers: Record<string, string> }} Law
 * @type {Law[]}
 */
const LAWS = [
  {
    name: "normal",
    range: [-5, 5, 0.5, 2],
    ours: "rng.normal({ mean: a, sd: b })",
    peers: {
      "d3-random": "d3.randomNormal(a, b)()",
      jStat: "jStat.normal.sample(a, b)",
      stdlib: "stdlib.normal(a, b)",
      "numpy-ts": "np.normal(a, b)",
    },
  },
  {
    name: "exponential",
    range: [0.5, 2, 0, 0],
    ours: "rng.exponential({ rate: a })",
    peers: {
      "d3-random": "d3.randomExponential(a)()",
      jStat: "jStat.exponential.sample(a)",
      stdlib: "stdlib.exponential(a)",
      "numpy-ts": "np.exponential(1 / a)",
    },
  },
  {
    name: "gamma, shape 1 to 10",
    range: [1, 10, 0.5, 2],
    ours: "rng.gamma({ shape: a, rate: b })",
    peers: {
      "d3-random": "d3.randomGamma(a, 1 / b)()",
      jStat: "jStat.gamma.sample(a, 1 / b)",
      stdlib: "stdlib.gamma(a, b)",
      "numpy-ts": "legacy.gamma(a, 1 / b)",
    },
  },
  {
    name: "beta, shapes 1 to 10",
    range: [1, 10, 1, 10],
    ours: "rng.beta({ alpha: a, beta: b })",
    peers: {
      "d3-random": "d3.randomBeta(a, b)()",
      jStat: "jStat.beta.sample(a, b)",
      stdlib: "stdlib.beta(a, b)",
      "numpy-ts": "legacy.beta(a, b)",
    },
  },
  ...[
    [1, 10],
    [10, 200],
  ].map(([least, most]) => ({
    name: `Poisson, mean ${least} to ${most}`,
    range: [least, most, 0, 0],
    ours: "rng.poisson({ lambda: a })",
    peers: {
      "d3-random": "d3.randomPoisson(a)()",
      jStat: "jStat.poisson.sample(a)",
      stdlib: "stdlib.poisson(a)",
      "numpy-ts": "legacy.poisson(a)",
    },
  })),
  ...[
    [5, 30],
    [50, 1000],
  ].map(([least, most]) => ({
    name: `binomial, n ${least} to ${most}`,
    range: [least, most, 0.1, 0.9],
    ours: "rng.binomial({ n: a, p: b })",
    peers: {
      "d3-random": "d3.randomBinomial(a, b)()",
      stdlib: "stdlib.binomial(a, b)",
      "numpy-ts": "legacy.binomial(a, b)",
    },
  })),
];

/**
 * A draw of each law, by each peer.
 * @type {Record<string, Record<string, (...parameters: string[]) => string>>}
 */
const BY_HAND = {
  "d3-random": {
    normal: (mean, sd) => `${mean} + ${sd} * z()`,
    gamma: (shape, rate) => `d3.randomGamma(${shape}, 1 / ${rate})()`,
    poisson: (mean) => `d3.randomPoisson(${mean})()`,
  },
  jStat: {
    normal: (mean, sd) => `jStat.normal.sample(${mean}, ${sd})`,
    gamma: (shape, rate) => `jStat.gamma.sample(${shape}, 1 / ${rate})`,
    poisson: (mean) => `jStat.poisson.sample(${mean})`,
  },
  stdlib: {
    normal: (mean, sd) => `stdlib.normal(${mean}, ${sd})`,
    gamma: (shape, rate) => `stdlib.gamma(${shape}, ${rate})`,
    poisson: (mean) => `stdlib.poisson(${mean})`,
  },
  "numpy-ts": {
    normal: (mean, sd) => `np.normal(${mean}, ${sd})`,
    gamma: (shape, rate) => `legacy.gamma(${shape}, 1 / ${rate})`,
    poisson: (mean) => `legacy.poisson(${mean})`,
  },
};

/** @type {(typeof BY_HAND)[string]} */
const OURS = {
  normal: (mean, sd) => `rng.normal({ mean: ${mean}, sd: ${sd} })`,
  gamma: (shape, rate) => `rng.gamma({ shape: ${shape}, rate: ${rate} })`,
  poisson: (mean) => `rng.poisson({ lambda: ${mean} })`,
};

/** @param {typeof OURS} by */
const gibbs = (by) => `let x = 0, y = 0;
  for (let i = 0; i < ${N}; i++) {
    x = ${by.gamma("3", "(y * y + 4)")};
    out[i] = y = ${by.normal("1 / (x + 1)", "1 / Math.sqrt(2 * x + 2)")};
  }`;

const MODEL = "rate ~ gamma(shape = 3, rate = 2); k ~ poisson(lambda = rate); y ~ normal(mean = k, sd = 1)";

/** @param {typeof OURS} by */
const modelByHand = (by) => `for (let i = 0; i < ${N}; i++) {
    const rate = (rows[3 * i] = ${by.gamma("3", "2")});
    const k = (rows[3 * i + 1] = ${by.poisson("rate")});
    rows[3 * i + 2] = ${by.normal("k", "1")};
  }`;

/** d3-array's shuffle is this loop of Fisher and Yates, over Math.random. */
const SHUFFLE = `for (let m = list.length; m > 0; ) {
    const j = (Math.random() * m--) | 0, item = list[m];
    list[m] = list[j];
    list[j] = item;
  }`;

/** @type {<T, U>(record: Record<string, T>, change: (value: T) => U) => Record<string, U>} */
const mapValues = (record, change) =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));

/** @param {string} draw */
const loopOf = (draw) => `for (let i = 0; i < ${N}; i++) { const a = as[i], b = bs[i]; out[i] = ${draw}; }`;

/**
 * @param {Variate} v
 * @param {RegExp} wanted
 * @returns {Timed[]} nanoseconds a turn of each loop
 */
export function timeLoops(v, wanted) {
  const [as, bs, out] = [0, 1, 2].map(() => new Float64Array(N));
  const scope = {
    as,
    bs,
    out,
    rows: new Float64Array(3 * N),
    list: Array.from({ length: 1000 }, (_, i) => ({ i })),
    rng: v.rng(1),
    model: v.model({ source: MODEL }),
    d3: { ...d3Random },
    z: d3Random.randomNormal(),
    jStat,
    stdlib: { ...stdlibBase },
    np: numpyTs.default_rng(1),
    legacy: numpyTs,
  };
  // Each contender is compiled from its own source, so that the engine treats it as a user's program.
  const compile = (/** @type {string} */ source) =>
    new Function(...Object.keys(scope), `return () => { ${source} }`)(...Object.values(scope));

  /** @type {Timed[]} */
  const timed = [];
  /** @type {(ours: Record<string, string>, peers: Record<string, string>) => void} */
  const time = (ours, peers) => {
    const rows = Object.keys(ours).filter((name) => wanted.test(name));
    if (rows.length === 0) return;
    const times = mapValues(race(mapValues({ ...ours, ...peers }, compile)), (ms) => (ms * 1e6) / N);
    const theirs = Object.fromEntries(Object.keys(peers).map((name) => [name, times[name]]));
    timed.push(...rows.map((spec) => ({ spec, ours: times[spec], peers: theirs })));
  };

  time({ "`rng.random()`": loopOf("rng.random()") }, { "Math.random": loopOf("Math.random()") });
  for (const { name, range, ours, peers } of LAWS) {
    v.uniform({ min: range[0], max: range[1] }).sample(N, { seed: 1, out: as });
    v.uniform({ min: range[2], max: range[3] }).sample(N, { seed: 2, out: bs });
    if (ours.includes("n: a, p")) as.set(as.map(Math.round));
    const arrays = `const a = as, b = bs; ${ours};`;
    time({ [`${name}: single calls`]: loopOf(ours), [`${name}: arrays`]: arrays }, mapValues(peers, loopOf));
  }
  time({ "a Gibbs sampler: a gamma and a normal": gibbs(OURS) }, mapValues(BY_HAND, gibbs));
  time(
    {
      "a row of a three-line `model`": `model.sample(${N}, { rng, out: rows });`,
      "that model by single calls": modelByHand(OURS),
    },
    mapValues(BY_HAND, modelByHand),
  );
  const often = (/** @type {string} */ source) =>
    `for (let k = 0; k < ${N} / list.length; k++) { ${source} }`;
  time({ "`shuffle`, an item of 1,000": often("rng.shuffle(list);") }, { "d3's loop": often(SHUFFLE) });
  return timed;
}
