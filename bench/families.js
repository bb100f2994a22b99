// The families that are timed, each with the same law in every peer that has it.

import stdlibBase from "@stdlib/random/base/lib/index.js";
import * as d3Random from "d3-random";
import jstat from "jstat";
import { random as numpyTs } from "numpy-ts";
import { PLAIN } from "./plain.js";

const d3 = { ...d3Random };

/** @typedef {[name: string, ...parameters: number[]]} Call */
/** @typedef {{ spec: string, d3?: Call, jStat?: Call, stdlib?: Call, plain?: () => number, numpy?: string }} Row */

/** @type {Row[]} */
export const HEADLINE = [
  {
    spec: "uniform()",
    d3: ["Uniform", 0, 1],
    jStat: ["uniform", 0, 1],
    stdlib: ["uniform", 0, 1],
    numpy: "random(n)",
  },
  {
    spec: "normal()",
    d3: ["Normal", 0, 1],
    jStat: ["normal", 0, 1],
    stdlib: ["normal", 0, 1],
    numpy: "standard_normal(n)",
  },
  {
    spec: "exponential()",
    d3: ["Exponential", 1],
    jStat: ["exponential", 1],
    stdlib: ["exponential", 1],
    numpy: "standard_exponential(n)",
  },
  {
    spec: "gamma(shape = 2.5)",
    d3: ["Gamma", 2.5, 1],
    jStat: ["gamma", 2.5, 1],
    stdlib: ["gamma", 2.5, 1],
    numpy: "standard_gamma(2.5, n)",
  },
  {
    spec: "beta(alpha = 2, beta = 5)",
    d3: ["Beta", 2, 5],
    jStat: ["beta", 2, 5],
    stdlib: ["beta", 2, 5],
    numpy: "beta(2, 5, n)",
  },
  { spec: "studentT(df = 5)", jStat: ["studentt", 5], stdlib: ["t", 5], numpy: "standard_t(5, n)" },
  {
    spec: "poisson(lambda = 4)",
    d3: ["Poisson", 4],
    jStat: ["poisson", 4],
    stdlib: ["poisson", 4],
    numpy: "poisson(4, n)",
  },
  {
    spec: "poisson(lambda = 100)",
    d3: ["Poisson", 100],
    jStat: ["poisson", 100],
    stdlib: ["poisson", 100],
    numpy: "poisson(100, n)",
  },
  {
    spec: "binomial(n = 100, p = 0.3)",
    d3: ["Binomial", 100, 0.3],
    stdlib: ["binomial", 100, 0.3],
    numpy: "binomial(100, 0.3, n)",
  },
];

/** @type {Row[]} Any family of the catalog that is in neither list is timed alone, on its example. */
export const OTHERS = [
  { spec: "arcsine(min = 0, max = 1)", jStat: ["arcsine", 0, 1], stdlib: ["arcsine", 0, 1] },
  { spec: "bates(n = 4)", d3: ["Bates", 4] },
  { spec: "bernoulli(p = 0.3)", d3: ["Bernoulli", 0.3], stdlib: ["bernoulli", 0.3] },
  { spec: "betaPrime(alpha = 2, beta = 5)", stdlib: ["betaprime", 2, 5] },
  { spec: "cauchy()", d3: ["Cauchy", 0, 1], jStat: ["cauchy", 0, 1], stdlib: ["cauchy", 0, 1] },
  { spec: "chi(df = 3)", stdlib: ["chi", 3] },
  { spec: "chiSquared(df = 3)", jStat: ["chisquare", 3], stdlib: ["chisquare", 3] },
  { spec: "cosine()", stdlib: ["cosine", 0, 1] },
  { spec: "discreteUniform(min = 1, max = 6)", d3: ["Int", 1, 7], stdlib: ["discreteUniform", 1, 6] },
  { spec: "erlang(shape = 3)", stdlib: ["erlang", 3, 1] },
  { spec: "f(df1 = 5, df2 = 10)", jStat: ["centralF", 5, 10], stdlib: ["f", 5, 10] },
  { spec: "frechet(shape = 3)", stdlib: ["frechet", 3, 1, 0] },
  { spec: "gamma(shape = 0.5)", d3: ["Gamma", 0.5, 1], jStat: ["gamma", 0.5, 1], stdlib: ["gamma", 0.5, 1] },
  { spec: "geometric(p = 0.2)", d3: ["Geometric", 0.2], stdlib: ["geometric", 0.2] },
  { spec: "gumbel()", d3: ["Weibull", 0, 0, 1], stdlib: ["gumbel", 0, 1] },
  {
    spec: "hypergeometric(population = 50, successes = 20, draws = 10)",
    stdlib: ["hypergeometric", 50, 20, 10],
  },
  { spec: "inverseGamma(shape = 3)", jStat: ["invgamma", 3, 1], stdlib: ["invgamma", 3, 1] },
  { spec: "irwinHall(n = 4)", d3: ["IrwinHall", 4] },
  { spec: "kumaraswamy(a = 2, b = 5)", stdlib: ["kumaraswamy", 2, 5] },
  { spec: "laplace()", jStat: ["laplace", 0, 1], stdlib: ["laplace", 0, 1] },
  { spec: "levy()", stdlib: ["levy", 0, 1] },
  { spec: "logistic()", d3: ["Logistic", 0, 1], stdlib: ["logistic", 0, 1] },
  { spec: "lognormal()", d3: ["LogNormal", 0, 1], jStat: ["lognormal", 0, 1], stdlib: ["lognormal", 0, 1] },
  { spec: "negativeBinomial(r = 5, p = 0.4)", stdlib: ["negativeBinomial", 5, 0.4] },
  { spec: "pareto(shape = 3)", d3: ["Pareto", 3], stdlib: ["pareto1", 3, 1] },
  { spec: "rayleigh()", stdlib: ["rayleigh", 1] },
  {
    spec: "triangular(min = 0, mode = 1, max = 3)",
    jStat: ["triangular", 0, 3, 1],
    stdlib: ["triangular", 0, 3, 1],
  },
  {
    spec: "weibull(shape = 1.5)",
    d3: ["Weibull", 1.5, 0, 1],
    jStat: ["weibull", 1, 1.5],
    stdlib: ["weibull", 1.5, 1],
  },
  ...PLAIN,
];

/**
 * Compiles a loop of its own for each peer, so that the engine can inline the call as it would in a
 * user's program. One shared loop would slow the peers unfairly.
 * @param {string} label makes the source, and so the compiled code, distinct
 * @param {Function} draw
 * @param {number[]} [parameters]
 * @returns {(out: Float64Array) => void}
 */
export function filler(label, draw, parameters = []) {
  const loop = `for (let i = 0; i < out.length; i++) out[i] = draw(${parameters});`;
  return new Function("draw", `return (out) => { /* ${label} */ ${loop} }`)(draw);
}

/** @param {Row} row */
export function peersOf({ spec, ...calls }) {
  /** @type {Record<string, (out: Float64Array) => void>} */
  const peers = {};
  if (calls.d3) {
    const [name, ...parameters] = calls.d3;
    peers["d3-random"] = filler(`d3 ${spec}`, d3[`random${name}`](...parameters));
  }
  if (calls.jStat) {
    const [name, ...parameters] = calls.jStat;
    peers.jStat = filler(`jStat ${spec}`, jstat[name].sample.bind(jstat[name]), parameters);
  }
  if (calls.stdlib) {
    const [name, ...parameters] = calls.stdlib;
    peers.stdlib = filler(`stdlib ${spec}`, stdlibBase[name].factory(...parameters));
  }
  if (calls.numpy) {
    // It has NumPy's own calls, and returns an array of its own. Its Generator lacks most, or is slower.
    const g = /^(random|standard_normal)\(/.test(calls.numpy) ? numpyTs.default_rng(1) : numpyTs;
    const draw = new Function("g", "n", `g.${calls.numpy}.dispose?.()`);
    peers["numpy-ts"] = (out) => draw(g, out.length);
  }
  if (calls.plain) peers["plain JavaScript"] = filler(`plain ${spec}`, calls.plain);
  return peers;
}
