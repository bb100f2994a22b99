/** Which part of an axis to show. */

import { known, loosely } from "./library.js";

/** @import { Sampler } from "./library.js" */
/** @import { Range } from "./figure.js" */

const LEVELS = [0.0005, 0.1, 0.9, 0.9995];
const THINNED = 20_000;
/** Keeps the width of a window finite. */
const FARTHEST = 1e300;

/** @type {WeakMap<Sampler, Range | undefined>} */
const windows = new WeakMap();

/**
 * Nearly all the mass, but a heavy tail only as far as it leaves the bulk readable.
 * @param {ArrayLike<number>} quantiles at LEVELS
 * @param {ArrayLike<number>} ends of the support or the sample
 * @returns {Range}
 */
function around(quantiles, ends) {
  const [least, low, high, most] = Array.from(quantiles, (q) => Math.max(-FARTHEST, Math.min(q, FARTHEST)));
  const reach = high > low ? 1.5 * (high - low) : Infinity;
  let min = Math.max(least, low - reach);
  let max = Math.min(most, high + reach);
  const near = 0.2 * (max - min);
  if (min - ends[0] <= near) min = ends[0];
  if (ends[1] - max <= near) max = ends[1];
  if (max - min > Math.max(1e-12 * Math.abs(min), 1 / FARTHEST)) return [min, max];
  const pad = Math.max(0.5, 1e-9 * Math.abs(min));
  return [min - pad, max + pad];
}

/** @param {Sampler | undefined} sampler */
function lawWindow(sampler) {
  const dist = loosely(sampler);
  if (dist && !windows.has(dist)) {
    const window = known(() => around(dist.quantile(LEVELS), dist.support));
    windows.set(dist, window);
  }
  return dist && windows.get(dist);
}

/** @param {ArrayLike<number>} draws @returns {Range} */
function sampleWindow(draws) {
  if (draws.length === 0) return [0, 1];
  const count = Math.min(draws.length, THINNED);
  const sorted = new Float64Array(count).map((_, i) => draws[Math.floor((i * draws.length) / count)]).sort();
  const quantiles = LEVELS.map((level) => sorted[Math.round(level * (count - 1))]);
  return around(quantiles, [sorted[0], sorted[count - 1]]);
}

/**
 * A range that shows the distribution well, or the draws where its quantiles are not known.
 * @param {Sampler | undefined} dist
 * @param {ArrayLike<number>} [draws]
 * @returns {Range}
 */
export const windowOf = (dist, draws = []) => lawWindow(dist) ?? sampleWindow(draws);

/**
 * A range widened at each end by a share of its length.
 * @param {Range} range
 * @returns {Range}
 */
export const padded = ([min, max], share = 0.05) => [min - share * (max - min), max + share * (max - min)];

/**
 * The two ranges, widened about their middles until the second is `ratio` times as long as the first. They suit a
 * figure that is `equal`.
 * @param {Range} x
 * @param {Range} y
 * @returns {{ x: Range, y: Range }}
 */
export function squared(x, y, ratio = 1) {
  const excess = (y[1] - y[0]) / (x[1] - x[0]) / ratio;
  return excess > 1 ? { x: padded(x, (excess - 1) / 2), y } : { x, y: padded(y, (1 / excess - 1) / 2) };
}

/**
 * The top of a y axis for these heights, which a pole or a spike may overshoot.
 * @param {ArrayLike<number>} heights at even steps
 */
export function ceilingOf(heights) {
  const sorted = Float64Array.from(heights)
    .filter((height) => height > 0 && height < Infinity)
    .sort()
    .reverse();
  if (sorted.length === 0) return 1;
  const shoulder = sorted[Math.ceil(heights.length / 16)] ?? 0;
  // A smooth peak, however narrow, is nearly level on top.
  const sharp = sorted[0] > 1.6 * sorted[4] || Array.from(heights).includes(Infinity);
  const spiked = sharp && shoulder > 0 && sorted.length > heights.length / 2 && sorted[0] > 3 * shoulder;
  return spiked ? 2.2 * shoulder : 1.1 * sorted[0];
}
