// Jobs other than filling an array from a family, each beside its own baseline.

import { randomNormal } from "d3-random";
import { filler } from "./families.js";
import { figure, race } from "./timing.js";

/** @import { Variate } from "#variate" */

const N = 1e6;
const LINKAGE = { pdf: "(2 + t)^69 (1 - t)^20 t^11", support: [0, 1] };

/** @typedef {(v: Variate, out: Float64Array) => [ours: string, baseline: string] | Promise<[string, string]>} Task */

/** @type {(times: { ours: number, other: number }, scale: number, unit: string, other: string) => [string, string]} */
const beside = (times, scale, unit, other) => [
  `${figure(times.ours * scale)} ${unit}`,
  `${other}: ${figure(times.other * scale)} ${unit}`,
];

/** @param {number} d The covariance of a first-order autoregression. */
const covarianceOf = (d) =>
  Array.from({ length: d }, (_, i) => Float64Array.from({ length: d }, (_, j) => 0.9 ** Math.abs(i - j)));

/** @param {Float64Array} out */
function linkageByHand(out) {
  const bound = Math.exp(42.067236);
  for (let i = 0; i < out.length; ) {
    const t = Math.random();
    if (Math.random() * bound <= (2 + t) ** 69 * (1 - t) ** 20 * t ** 11) out[i++] = t;
  }
}

/**
 * @param {Float64Array} out
 * @param {Float64Array} factor
 * @param {number} d
 */
function choleskyByHand(out, factor, d) {
  const normal = randomNormal();
  const z = new Float64Array(d);
  for (let at = 0; at < out.length; at += d) {
    for (let i = 0; i < d; i++) {
      z[i] = normal();
      let sum = 0;
      for (let j = 0; j <= i; j++) sum += factor[i * d + j] * z[j];
      out[at + i] = sum;
    }
  }
}

/**
 * @param {Float64Array} xs
 * @param {number} bins
 * @param {number} lo
 * @param {number} hi
 */
function histogramByHand(xs, bins, lo, hi) {
  const counts = new Float64Array(bins);
  const scale = bins / (hi - lo);
  for (let i = 0; i < xs.length; i++) {
    const x = xs[i];
    if (x >= lo && x < hi) counts[Math.floor((x - lo) * scale)]++;
  }
  return counts;
}

/** @type {Record<string, Task>} */
export const TASKS = {
  "`draw` on a normal"(v, out) {
    const [normal, rng] = [v.normal(), v.rng(1)];
    const [ours, other] = [filler("draw", () => normal.draw(rng)), filler("d3 draw", randomNormal())];
    return beside(race({ ours: () => ours(out), other: () => other(out) }), 1, "ns", "d3-random");
  },
  "Make a normal or a gamma and draw once"(v, out) {
    const [rng, few] = [v.rng(1), out.subarray(0, 1e5)];
    const times = race({
      normal: () => few.map((_, i) => v.normal({ mean: i, sd: 2 }).draw(rng)),
      gamma: () => few.map((_, i) => v.gamma({ shape: 1 + i, rate: 2 }).draw(rng)),
    });
    return [`${figure(times.normal / 100)} and ${figure(times.gamma / 100)} µs`, ""];
  },
  "Evaluate the formula `x^2 (1-x)^4 exp(-x^2/2)`"(v, out) {
    const xs = v.uniform().sample(N, { seed: 1 });
    const formula = v.formula("x^2 (1-x)^4 exp(-x^2/2)");
    const f = (/** @type {number} */ x) => x ** 2 * (1 - x) ** 4 * Math.exp(-(x ** 2) / 2);
    const other = () => {
      for (let i = 0; i < N; i++) out[i] = f(xs[i]);
    };
    return beside(race({ ours: () => formula.evaluate(xs), other }), 1, "ns", "an arrow function");
  },
  "`histogram` with a range and 50 bins"(v) {
    const xs = v.normal().sample(N, { seed: 1 });
    const times = race({
      ours: () => v.histogram(xs, { bins: 50, range: [-4, 4] }),
      other: () => histogramByHand(xs, 50, -4, 4),
    });
    return beside(times, 1, "ns", "a JavaScript loop");
  },
  "Set up `density` for the linkage posterior"(v) {
    return [`${figure(race({ ours: () => v.density(LINKAGE) }).ours)} ms`, ""];
  },
  "Draw from that `density`"(v, out) {
    const [density, normal] = [v.density(LINKAGE), v.normal()];
    const times = race({ ours: () => density.sample(N, { out }), other: () => normal.sample(N, { out }) });
    return beside(times, 1, "ns", "the tuned normal");
  },
  "`rejection` on the linkage posterior"(v, out) {
    const [sampler, few] = [v.rejection({ ...LINKAGE, proposal: v.uniform() }), out.subarray(0, 1e5)];
    const times = race({ ours: () => sampler.sample(1e5, { out: few }), other: () => linkageByHand(few) });
    return beside(times, 10, "ns", "a JavaScript loop");
  },
  "Density calls in 1e5 normal draws by `adaptiveRejection`"(v) {
    return [String(v.adaptiveRejection({ logpdf: "-x^2/2" }).trace(1e5, { seed: 1 }).densityCalls), ""];
  },
  "A normal truncated to [100, 101]"(v, out) {
    const [far, near] = [100, 0].map((min) => v.truncated({ base: v.normal(), min, max: min + 1 }));
    const times = race({ ours: () => far.sample(N, { out }), other: () => near.sample(N, { out }) });
    return beside(times, 1, "ns", "on [0, 1]");
  },
  "A Gaussian vector, d = 100"(v, out) {
    const d = 100;
    const gaussian = v.multivariateNormal({ mean: new Float64Array(d), covariance: covarianceOf(d) });
    const factor = Float64Array.from({ length: d * d }, (_, at) => {
      const [i, j] = [Math.floor(at / d), at % d];
      return j > i ? 0 : 0.9 ** (i - j) * (j === 0 ? 1 : Math.sqrt(1 - 0.81));
    });
    const times = race({
      ours: () => gaussian.sample(N / d, { out }),
      other: () => choleskyByHand(out, factor, d),
    });
    return beside(times, 0.1, "µs", "a Cholesky loop over d3-random");
  },
  "Condition d = 1,000 on 10 points by `update`"(v) {
    const spec = { mean: new Float64Array(1000), covariance: covarianceOf(1000) };
    const parent = v.multivariateNormal(spec);
    const indices = Array.from({ length: 10 }, (_, i) => 100 * i);
    const ours = () => parent.given({ indices, values: indices, method: "update" }).draw();
    return beside(
      { ...race({ ours }), ...race({ other: () => v.multivariateNormal(spec).draw() }) },
      1,
      "ms",
      "its set-up",
    );
  },
  async "`sampleParallel` on 2 workers, 1e6 gamma draws by inversion"(v) {
    const costly = v.gamma({ shape: 2.5, method: "inversion" });
    const times = { ours: Infinity, other: race({ other: () => costly.sample(N) }).other };
    for (let round = 0; round < 3; round++) {
      const start = performance.now();
      await costly.sampleParallel(N, { seed: 1, workers: 2 });
      times.ours = Math.min(times.ours, performance.now() - start);
    }
    return beside(times, 1, "ms", "`sample`");
  },
};
