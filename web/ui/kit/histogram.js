/** Draws under their law: a histogram with the density, or bars with the masses. */

import { extent, grid } from "./arrays.js";
import { figure } from "./figure.js";
import { percent, show } from "./format.js";
import { known, loosely } from "./library.js";
import { ceilingOf, windowOf } from "./window.js";

/** @import { Distribution, Sampler, Variate } from "./library.js" */
/** @import { FigureOptions, Range } from "./figure.js" */
/** @typedef {Partial<FigureOptions> & { bins?: number, discrete?: boolean, hold?: import("./hold.js").Hold }} HistogramOptions */

const MOST_BARS = 90;

/**
 * @param {Variate} v
 * @param {Float64Array} draws
 * @param {Range} range
 * @param {number} bins
 */
function tally(v, draws, range, bins) {
  const edges = grid(range[0], range[1], bins + 1);
  const centres = edges.slice(1).map((right, i) => (edges[i] + right) / 2);
  if (draws.length === 0) return { edges, centres, shares: new Float64Array(bins), outside: 0 };
  const { counts, below, above } = v.histogram(draws, { bins, range });
  const shares = Float64Array.from(counts, (count) => count / draws.length);
  return { edges, centres, shares, outside: (below + above) / draws.length };
}

/** @param {Distribution | undefined} dist @param {Float64Array} edges */
function binMasses(dist, edges) {
  const cdf = dist && known(() => dist.cdf(edges));
  return cdf?.slice(1).map((upper, i) => upper - cdf[i]);
}

/** @param {number} outside */
const outsideNote = (outside) =>
  outside > 0 ? `${percent(outside)} of the draws lie outside this window.` : "";

/**
 * @param {Variate} v
 * @param {Float64Array} draws
 * @param {Distribution | undefined} dist
 * @param {HistogramOptions & { x: Range }} options
 */
function continuous(v, draws, dist, { bins, hold, ...options }) {
  const { x } = options;
  const count = bins ?? Math.max(16, Math.min(MOST_BARS, Math.round(2.5 * Math.cbrt(draws.length))));
  const span = (x[1] - x[0]) / count;
  const { edges, centres, shares, outside } = tally(v, draws, x, count);
  const heights = shares.map((share) => share / span);
  const expected = binMasses(dist, edges)?.map((mass) => mass / span);
  const xs = grid(...x, 361);
  const density = dist && known(() => dist.pdf(xs));

  const tallest = Math.max(extent(heights)[1], 0);
  const guide = expected?.some((height) => height > 0) ? expected : heights;
  // Wide bars can make a smooth peak look like a pole.
  const smooth = density && ceilingOf(density) >= extent(density)[1] && density.every(Number.isFinite);
  const ceiling = smooth ? 1.1 * extent(guide)[1] || 1 : ceilingOf(guide);
  const peak = Math.min(density ? extent(density)[1] : 0, 1.5 * ceiling);
  const spiked = ceiling < extent(guide)[1];
  const own = spiked ? ceiling : Math.max(ceiling, 1.05 * peak);
  const held = hold && guide === expected ? hold(`${options.xLabel} density`, [0, own], 0)[1] : own;
  const top = spiked ? held : Math.max(held, 1.05 * tallest);
  const cut = tallest > top ? `The tallest bar is cut short: it reaches ${show(tallest, 3)}.` : "";

  const plot = figure({
    title: density ? "Draws under the density" : "Histogram of the draws",
    y: [0, top],
    yLabel: "density",
    note: `${outsideNote(outside)} ${cut}`.trim(),
    ...options,
  });
  plot.bars(centres, heights, (count > 45 ? 1 : 0.92) * span, { label: "draws" });
  return density ? plot.curve(xs, density, { label: "true density" }) : plot;
}

/**
 * Bars for whole numbers, several to a bar where there are many.
 * @param {Variate} v
 * @param {Float64Array} draws
 * @param {Distribution | undefined} dist
 * @param {Range} window
 */
function wholeBars(v, draws, dist, window) {
  const first = Math.ceil(window[0]);
  const values = Math.max(1, Math.floor(window[1]) - first + 1);
  const span = Math.ceil(values / MOST_BARS);
  const bins = Math.ceil(values / span);
  const { edges, ...bars } = tally(v, draws, [first - 0.5, first - 0.5 + bins * span], bins);
  return { ...bars, span, masses: binMasses(dist, edges) };
}

/**
 * A bar at each distinct value, or nothing if there are too many.
 * @param {Float64Array} draws
 * @param {Distribution | undefined} dist
 */
function atomBars(draws, dist) {
  /** @type {Map<number, number>} */
  const counts = new Map();
  for (const x of draws) {
    if (counts.set(x, (counts.get(x) ?? 0) + 1).size > MOST_BARS) return undefined;
  }
  const centres = Float64Array.from(counts.keys()).filter(Number.isFinite).sort();
  if (centres.length === 0) return undefined;
  const length = centres[centres.length - 1] - centres[0] || 1;
  const gap = Math.min(length / 8, ...centres.slice(1).map((x, i) => x - centres[i]));
  const shares = centres.map((x) => (counts.get(x) ?? 0) / draws.length);
  const masses = dist && known(() => dist.pdf(centres));
  return { centres, shares, masses, span: Math.max(gap, length / 150), outside: 0 };
}

/**
 * The draws under their law. Without `law`, or where it has no density, the draws alone.
 * @param {Variate} v
 * @param {Float64Array} draws
 * @param {Sampler} [law]
 * @param {HistogramOptions} [options] any option of a figure, `bins`, `discrete` where `law` cannot say,
 *   and `hold` to keep the axes still as an input changes
 */
export function histogram(v, draws, law, { discrete = law?.discrete, x, hold, ...rest } = {}) {
  const dist = loosely(law);
  const options = { aspect: 0.36, xLabel: "x", ...rest };
  const window = x ?? hold?.(options.xLabel, windowOf(dist, draws)) ?? windowOf(dist, draws);
  const whole = discrete && draws.every(Number.isInteger) && Math.max(-window[0], window[1]) < 2 ** 52;
  const bars = whole ? wholeBars(v, draws, dist, window) : discrete && atomBars(draws, dist);
  if (!bars) {
    const smooth = discrete ? undefined : dist;
    return continuous(v, draws, smooth, { x: window, hold, ...options });
  }
  const { centres, shares, masses, span, outside } = bars;
  const plot = figure({
    title: masses ? "Draws beside the true probabilities" : "Share of the draws at each value",
    x: [centres[0] - 0.7 * span, centres[centres.length - 1] + 0.7 * span],
    y: [0, 1.1 * Math.max(...shares, ...(masses ?? [])) || 1],
    xWhole: whole,
    yLabel: "probability",
    note: `${whole && span > 1 ? `Each bar covers ${show(span)} values.` : ""} ${outsideNote(outside)}`.trim(),
    ...options,
  });
  plot.bars(centres, shares, 0.78 * span, { label: "draws" });
  if (!masses) return plot;
  const size = centres.length > 40 ? 2.4 : 4;
  return plot.dots(centres, masses, {
    tone: "theory",
    shape: "diamond",
    size,
    opacity: 1,
    label: "true probability",
  });
}
