/** What `v.diagnose` finds in a sample: its words, and the picture that makes each finding visible. */

import { extent, figure, grid, histogram, known, padded, show, windowOf } from "../kit/index.js";
import { quantilePlot } from "./cumulative.js";

/** @import { Finding } from "#variate" */
/** @import { Verdict } from "../kit/compare.js" */
/** @import { Figure, Range } from "../kit/figure.js" */
/** @import { Distribution, Variate } from "../kit/library.js" */

/** @type {Record<Finding["kind"], string>} */
const HEADLINES = {
  "rate-for-scale": "A rate and a scale are mixed up",
  "variance-for-sd": "A variance and a standard deviation are mixed up",
  swapped: "Two things have changed places",
  shifted: "The sample is shifted",
  rescaled: "The sample has the wrong scale",
  "outside-support": "Some values are impossible",
  tails: "A tail is wrong",
  shape: "The shape is wrong",
  dependent: "The draws are not independent",
  repeats: "The draws repeat",
  rounded: "Rounded",
  sorted: "Sorted",
  "too-few": "Few draws",
};
const REMARKS = ["rounded", "sorted", "too-few"];
const MOST_POINTS = 2000;
const WRONG = /** @type {const} */ ({ tone: "reject", fill: 0.12 });

/** @type {Verdict} */
const NO_FAULT = {
  level: "fits",
  headline: "No fault found",
  detail:
    "The sample is consistent with independent draws from the target. That is no proof: a small fault may need more draws to show.",
};

/** The target's window, widened to the sample's where that lies elsewhere. @param {Distribution} dist @param {Float64Array} values */
export function sharedWindow(dist, values) {
  const [min, max] = windowOf(dist);
  const outside = values.reduce((count, x) => count + Number(x < min || x > max), 0);
  const expected = dist.cdf(min) - (dist.discrete ? dist.pdf(min) : 0) + dist.sf(max);
  return outside / values.length > 2 * expected + 0.002
    ? extent([min, max, ...windowOf(undefined, values)])
    : windowOf(dist);
}

/**
 * Bins that each hold the same number of rounded values, since any others show false teeth.
 * @param {Range} window
 * @param {number | undefined} step
 * @returns {{ x: Range, bins?: number }}
 */
function binning(window, step, most = 45) {
  const values = step ? (window[1] - window[0]) / step : Infinity;
  if (!step || values > 20 * most) return { x: window };
  const span = Math.ceil(values / most) * step;
  const first = (Math.round(window[0] / step) - 0.5) * step;
  const bins = Math.ceil((window[1] - first) / span);
  return { x: [first, first + bins * span], bins };
}

/** Draws the law that the sample does fit on its histogram. @param {Figure} plot @param {Distribution} better */
function addBetter(plot, better) {
  const style = /** @type {const} */ ({ tone: "helper", label: "what the sample fits" });
  const { x, y } = plot.options;
  if (!better.discrete) {
    const xs = grid(...x, 361);
    const density = known(() => better.pdf(xs));
    return density && plot.curve(xs, density, { ...style, width: 2.5 });
  }
  // The corners of each bar come five to a bar, and it is 0.78 of its values' span wide.
  const { xs } = plot.marks[0];
  const centres = Float64Array.from({ length: xs.length / 5 }, (_, i) => (xs[5 * i] + xs[5 * i + 2]) / 2);
  const half = (xs[2] - xs[0]) / 0.78 / 2;
  const masses = centres.map((centre) => better.cdf(centre + half) - better.cdf(centre - half));
  y[1] = Math.max(y[1], 1.05 * extent(masses)[1]);
  return plot.dots(centres, masses, { ...style, shape: "ring", size: 5, opacity: 1 });
}

/** The stretches of a finding's range, which is reversed for both tails. @param {Range} range @returns {Range[]} */
const stretchesOf = ([from, to]) =>
  from > to
    ? [
        [-Infinity, to],
        [from, Infinity],
      ]
    : [[from, to]];

/** @param {Figure} plot @param {Range[]} stretches @param {string} label */
function shade(plot, stretches, label, margin = 0) {
  const { x, y } = plot.options;
  for (const [from, to] of stretches) {
    const [left, right] = [Math.max(from - margin, x[0]), Math.min(to + margin, x[1])];
    if (left < right) plot.rect(left, y[0], right, y[1], { ...WRONG, label });
  }
}

/**
 * Each value against a later one, and the values in their order.
 * @param {Float64Array} values
 * @param {Finding} finding
 * @param {boolean} discrete
 */
function orderPlots(values, { lag = 1, kind }, discrete) {
  const range = padded(windowOf(undefined, values), 0.08);
  const pairs = values.length - lag;
  const count = Math.min(pairs, MOST_POINTS);
  // An even stride would miss what only every other value does.
  const places = Array.from({ length: count }, (_, i) =>
    Math.floor(((i + ((i * 0.618) % 1)) * pairs) / count),
  );
  const jittered = discrete && values.every(Number.isInteger);
  /** @param {number} shift @param {number} turn */
  const at = (shift, turn) =>
    places.map((i) => values[i + shift] + (jittered ? 0.6 * (((i * turn) % 1) - 0.5) : 0));
  const box = jittered ? /** @type {Range} */ ([range[0] - 0.4, range[1] + 0.4]) : range;
  const lagPlot = figure({
    title: "Lag plot",
    x: box,
    y: box,
    xLabel: "a value",
    yLabel: lag === 1 ? "the next value" : `the value ${show(lag)} later`,
    equal: true,
    half: true,
    note: `Independent draws make a cloud with no slant, line or curve.${jittered ? " Equal points are spread a little." : ""}`,
  }).dots(at(0, 0.7548777), at(lag, 0.5698403), { opacity: 0.55 });

  const shown =
    lag === 0 ? values.length : Math.min(values.length, kind === "repeats" ? Math.max(3 * lag, 60) : 150);
  const steps = grid(1, shown, Math.min(shown, MOST_POINTS)).map(Math.round);
  const trace = figure({
    title: shown < values.length ? `The first ${show(shown)} values, in order` : "The values in order",
    x: [0, shown + 1],
    y: box,
    xLabel: "place in the sample",
    yLabel: "value",
    xWhole: true,
    ...(lag === 0 ? { aspect: 0.36 } : { half: true, aspect: 1 }),
  });
  const heights = steps.map((step) => values[step - 1]);
  if (shown <= 400) trace.curve(steps, heights, { tone: "draw", width: 1 });
  trace.dots(steps, heights, { size: 1.8 });
  return lag === 0 ? [trace] : [lagPlot, trace];
}

/**
 * Diagnoses a sample. `verdicts` words the findings. `pictures` always has the histogram and the QQ plot,
 * marked with what was found, and the one that shows the first finding comes first.
 * @param {Variate} v
 * @param {Float64Array} values
 * @param {Distribution} dist
 * @param {{ xLabel?: string }} [options]
 */
export function diagnosis(v, values, dist, { xLabel = "x" } = {}) {
  const { consistent, findings } = v.diagnose(values, dist);
  /** @template {keyof Finding} K @param {K} detail */
  const first = (detail) => findings.find((finding) => finding[detail] !== undefined);
  const [fitting, stray, ordered] = [first("fits"), first("value"), first("lag")];

  let window = sharedWindow(dist, values);
  const [low, high] = padded(window, 1);
  if (stray?.value !== undefined && stray.value > low && stray.value < high) {
    window = padded(extent([...window, stray.value]), dist.discrete ? 0 : 0.04);
  }
  const against = dist.discrete ? "beside the target’s probabilities" : "under the target’s density";
  const bars = histogram(v, values, dist, {
    title: fitting ? "Your sample, the target and what it fits instead" : `Your sample ${against}`,
    xLabel,
    ...binning(
      window,
      dist.discrete ? undefined : first("step")?.step,
      Math.min(90, Math.max(16, 2.5 * Math.cbrt(values.length))),
    ),
  });
  if (fitting?.fits) addBetter(bars, v.from(fitting.fits));
  const quantiles = quantilePlot(values, dist, { half: true });

  const margin = dist.discrete ? 0.5 : 0;
  for (const { kind, range } of findings) {
    if (range && kind === "shape") shade(bars, stretchesOf(range), "the widest gap", margin);
    if (range && kind === "tails") {
      const { x, y } = quantiles.options;
      for (const [from, to] of stretchesOf(range)) {
        quantiles.rect(x[0], Math.max(from, y[0]), x[1], Math.min(to, y[1]), {
          ...WRONG,
          label: "the wrong tail",
        });
      }
    }
  }
  if (stray?.value !== undefined) {
    const [min, max] = dist.support;
    const outside = values.filter((x) => x < min || x > max || x === stray.value);
    bars.rug([...new Set(outside.subarray(0, 1000))], {
      tone: "reject",
      size: 14,
      opacity: 0.9,
      label: "impossible",
    });
  }

  const ofLaw = findings[0]?.kind === "tails" ? [quantiles, bars] : [bars, quantiles];
  if (ofLaw[0] === quantiles) Object.assign(bars.options, { half: true, aspect: 1 });
  /** @type {Verdict[]} */
  const verdicts = findings.map(({ kind, message }) => ({
    level: REMARKS.includes(kind) ? "none" : "fails",
    headline: HEADLINES[kind],
    detail: message,
  }));
  return {
    consistent,
    findings,
    verdicts: consistent ? [NO_FAULT, ...verdicts] : verdicts,
    pictures: [...(ordered ? orderPlots(values, ordered, dist.discrete) : []), ...ofLaw],
  };
}
