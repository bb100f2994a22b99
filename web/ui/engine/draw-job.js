/** Draws from any distribution and plots the draws: the work of the Playground and of `<variate-plot>`. */

import { Holder } from "../kit/hold.js";
import {
  acceptanceRow,
  blame,
  column,
  histogram,
  InputError,
  known,
  momentRows,
  show,
  testFit,
  windowOf,
} from "../kit/index.js";
import { familyOf } from "../kit/library.js";
import { empiricalCdf } from "../plots/cumulative.js";
import { envelopePlot } from "../plots/envelope.js";
import { fieldPlot } from "../plots/field.js";
import { onSimplex, paths, scatter, simplex } from "../plots/vectors.js";
import { DRAWS } from "../spec-fields.js";
import { csv, snippets } from "./code.js";
import { readInputs, readSeed } from "./inputs.js";
import { readSpec } from "./spec.js";

/** @import { Row } from "../kit/compare.js" */
/** @import { Hold } from "../kit/hold.js" */
/** @import { Distribution, Variate } from "../kit/library.js" */
/** @import { State } from "../fields.js" */
/** @import { Request, Update } from "./protocol.js" */

const MOST_NUMBERS = 5e7;
/** One draw of a field fills a picture, so few are needed. */
const MOST_IN_FIELDS = 4e6;
const MOST_NAMES = 4096;
const MOST_TRACED = 100_000;
const MOST_DISTANCES = 5000;
/** Milliseconds between reports of progress, each of which is a chance to cancel. */
const REPORT = 60;

/** @param {State} state */
function generatorOf({ generator: algorithm, "lcg.a": a, "lcg.c": c, "lcg.m": m }) {
  if (!algorithm || algorithm === "xoshiro256++") return undefined;
  if (algorithm !== "lcg" || m === undefined) return { algorithm };
  /** Digits, or a power such as 2^31 - 1. @param {string} name @param {string} text */
  const whole = (name, text) => {
    const [, base, power = "1", less = "0"] =
      text.match(/^\s*(\d{1,30})\s*(?:\^\s*(\d{1,2})\s*(?:-\s*(\d{1,30}))?)?\s*$/) ?? [];
    if (!base) throw new InputError(`lcg.${name}`, "Type a whole number, or a power such as 2^31 - 1.");
    return readSeed(String(BigInt(base) ** BigInt(power) - BigInt(less)));
  };
  return { algorithm, a: whole("a", a), c: whole("c", c), m: whole("m", m) };
}

/**
 * @param {Distribution} dist
 * @param {number} n
 * @param {import("#variate").Randomness} randomness
 * @returns {Generator<Update, Float64Array>}
 */
function* sample(dist, n, randomness) {
  const { dim } = dist;
  if (n * dim > MOST_NUMBERS) {
    throw new InputError(
      "draws",
      `With ${show(dim)} components, the page makes at most ${show(Math.floor(MOST_NUMBERS / dim))} draws.`,
    );
  }
  const draws = new Float64Array(n * dim);
  let [filled, reported] = [0, performance.now()];
  for (const chunk of dist.chunks(n, { ...randomness, size: Math.max(32, Math.floor(8192 / dim)) })) {
    draws.set(chunk, filled);
    filled += chunk.length;
    if (performance.now() - reported < REPORT) continue;
    yield { progress: filled / draws.length };
    reported = performance.now();
  }
  return draws;
}

/** The law of some components, which only a Gaussian knows. @param {Distribution} dist @param {number[]} indices */
function marginal(dist, indices) {
  try {
    return dist.marginal(indices);
  } catch (error) {
    if (/** @type {Error} */ (error).name === "VariateError") return undefined;
    throw error;
  }
}

/** @param {Variate} v @param {Distribution} dist @param {Float64Array} draws @param {State} state @param {Hold} hold */
function vectorPlots(v, dist, draws, { view, across, up }, hold) {
  const { dim, names } = dist;
  // A matrix's first entry may be a constant, and its mirrored entries are the same.
  const matrix = names[1] === "x1_2";
  const first = matrix ? [1, dim === 4 ? 3 : 2] : dim === 2 ? [0, 1] : [-1, -1];
  const pair = [across, up].map((name, i) => (names.includes(name) ? names.indexOf(name) : first[i]));
  if (pair[0] < 0) pair[0] = pair[1] === 0 ? 1 : 0;
  if (pair[1] < 0) pair[1] = pair[0] === 1 ? 0 : 1;
  const { type, points, margins } = dist.toJSON();
  const { shape } = dist.info;
  const usual =
    dim > 5 && type !== "model" && !matrix ? "paths" : onSimplex(draws, dim) ? "simplex" : "scatter";
  const chosen = view || usual;
  if (chosen === "simplex" && !onSimplex(draws, dim)) {
    throw new InputError("view", "The simplex needs three components that are shares of one total.");
  }
  const joint = () => (dim === 2 && pair[0] < pair[1] ? dist : marginal(dist, pair));
  const means = known(() => dist.mean);
  let main;
  if (!view && Math.min(shape?.[0], shape?.[1]) > 1 && shape[0] * shape[1] === dim) {
    const centre = means.reduce((/** @type {number} */ sum, /** @type {number} */ x) => sum + x, 0) / dim;
    main = fieldPlot(draws.subarray(0, dim), shape, centre);
  } else if (chosen === "paths") main = paths(draws, dist, type === "gaussianProcess" ? points : undefined);
  else
    main =
      chosen === "simplex"
        ? simplex(draws, dist)
        : scatter(draws, dist, pair, pair[0] === pair[1] ? undefined : joint(), hold);

  const gaussian = marginal(dist, [0]) !== undefined;
  const variances = gaussian ? undefined : known(() => dist.variance);
  const parts = [...new Set(pair)].map((index) => {
    const variance = gaussian ? marginal(dist, [index])?.variance : variances?.[index];
    const moments = means && variance !== undefined ? { mean: means[index], variance } : undefined;
    let law = type === "copula" ? v.from(margins?.[index] ?? "uniform()") : undefined;
    if (gaussian && variance > 0)
      law = v.from({ type: "normal", mean: means[index], sd: Math.sqrt(variance) });
    return { name: names[index], values: column(draws, dim, index), moments, law };
  });
  const histograms = parts.map(({ name, values, law }) => {
    const discrete = dist.discrete || (values.length > 10 && values.every(Number.isInteger));
    return histogram(v, values, law, {
      title: `${name} alone`,
      xLabel: name,
      discrete,
      hold,
      half: true,
      aspect: 0.55,
    });
  });
  const findings = () => ({
    rows: parts.flatMap(({ name, values, moments }) => momentRows(v, values, moments, name)),
    verdicts: gaussian ? distanceVerdict(v, dist, draws) : [],
  });
  return { plots: [main, ...histograms], findings };
}

/** A Gaussian's squared distances from its mean are chi-squared. @param {Variate} v @param {Distribution} dist @param {Float64Array} draws */
function distanceVerdict(v, dist, draws) {
  const {
    dim,
    info: { rank = dim },
  } = dist;
  if (rank === 0) return [];
  const count = Math.min(draws.length / dim, MOST_DISTANCES, Math.ceil(2e8 / dim ** 2));
  const distances = known(() =>
    new Float64Array(count).map((_, i) => dist.mahalanobis(draws.subarray(i * dim, (i + 1) * dim))),
  );
  const against = `χ²(${rank}) in ${show(count)} squared Mahalanobis distances`;
  return distances ? [testFit(v, distances, v.chiSquared({ df: rank }), { against })] : [];
}

/** @param {Variate} v @param {Distribution} dist @param {Float64Array} draws @param {Hold} hold @param {boolean} alone */
function numberPlots(v, dist, draws, hold, alone) {
  const [xLabel] = dist.names;
  const x = hold(xLabel, windowOf(dist, draws));
  return {
    plots: [
      histogram(v, draws, dist, { x, hold, xLabel, aspect: 0.36 }),
      ...(alone ? [] : [empiricalCdf(v, draws, dist, { x, xLabel, aspect: 0.22 })]),
    ],
    findings: () => ({ rows: momentRows(v, draws, dist), verdicts: [testFit(v, draws, dist)] }),
  };
}

/** What set-up found. @param {Distribution} dist @returns {Row[]} */
function infoRows({ info: { bound, logBound, uError, rank, volume, logProbability } }) {
  const usable = bound !== undefined && bound > 0 && bound < Infinity;
  return [
    usable ? { label: "Bound M", theory: bound } : { label: "Log of the bound M", theory: logBound },
    { label: "Largest error in u", theory: uError },
    { label: "Rank", theory: rank },
    { label: "Log probability of the box", observed: logProbability },
    { label: "Volume", observed: volume },
  ].filter(({ theory, observed }) => (theory ?? observed) !== undefined);
}

/**
 * Yields the plots first and the slower tests after them.
 * @param {Variate} v
 * @param {Request} request
 * @returns {Generator<Update>}
 */
export function* drawJob(v, { job, state, held, csv: wantsFile }) {
  const { dist, text } =
    job === "plot" ? { dist: blame("dist", () => v.from(state.dist)), text: state.dist } : readSpec(v, state);
  const { draws: asked } = readInputs(v, { draws: DRAWS }, state);
  const field = dist.dim > 1 && (dist.info.embedding ?? dist.info.factorEntries);
  const n = field ? Math.min(asked, Math.ceil(MOST_IN_FIELDS / dist.dim)) : asked;
  const [seed, generator] = [readSeed(state.seed), generatorOf(state)];
  const randomness = () => (generator ? { rng: v.rng(seed, /** @type {any} */ (generator)) } : { seed });
  const draws = yield* sample(dist, n, randomness());
  if (wantsFile) return yield* csv(draws, dist.names);

  const holder = new Holder(held);
  const { plots, findings } =
    dist.dim > 1
      ? vectorPlots(v, dist, draws, state, holder.hold)
      : numberPlots(v, dist, draws, holder.hold, job === "plot");
  const axes = { held: holder.ranges, stretched: holder.stretched };
  if (job === "plot") {
    const { options } = plots[0];
    // A spec too long for a title is named by its type.
    options.title = `${text.length > 60 ? dist.toJSON().type : text}: ${options.title.replace(/^[A-Z](?=[a-z]+ )/, (first) => first.toLowerCase())}`;
    return yield {
      ...axes,
      pictures: [plots[0]],
      count: n,
      code: state.code ? snippets(v, dist, { n, seed, generator }) : [],
    };
  }

  const spec = dist.toJSON();
  // An adaptive method has matured by now, and only a seed would restart it.
  const fresh = () => (generator ? v.from(spec) : dist);
  const own = familyOf(v, spec.type)?.group === "own";
  const trace = own ? fresh().trace(Math.min(n, MOST_TRACED), { ...randomness(), maxSteps: 600 }) : undefined;
  const rejects = trace?.steps.some(({ accepted }) => accepted !== undefined) ? trace : undefined;
  yield {
    ...axes,
    pictures: [...(rejects ? envelopePlot(v, dist, rejects.steps) : []), ...plots],
    count: n,
    names: dist.names.slice(0, MOST_NAMES),
    spec: text,
    notes: [
      dist.info.warning,
      n < asked && `The page makes ${show(n)} draws of a field of this size.`,
    ].filter(Boolean),
    code: snippets(v, dist, { n, seed, generator }),
    rest: true,
  };
  const { rows, verdicts } = findings();
  if (rejects) {
    // For the other methods, info.acceptance is itself an observation.
    const exact = dist.dim === 1 && (spec.type === "rejection" || spec.type === "ratioOfUniforms");
    const seen = { count: rejects.waits.length, proposals: rejects.proposals };
    rows.unshift(acceptanceRow(seen, exact ? dist.info.acceptance : undefined));
  }
  yield { rows: [...rows, ...infoRows(dist)], verdicts };
}
