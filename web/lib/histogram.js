// Histograms. Where the options fix the edges, the counting is done here: carrying the sample into
// wasm would cost more than counting it, and as much memory again.

import { isArray, kindOf, optionsOf } from "./arguments.js";

/** @import { Bridge } from "./bridge.js" */
/** @import * as Types from "./types.js" */

const BLOCK = 4096;
/** The bins of a first pass that finds the quartiles nearly, and the least sample that is worth one. */
const FINE = 2 ** 15;

/**
 * Adds to counts, whose last two entries are of the values below and above. It stops with false at NaN.
 * @param {Float64Array} xs
 * @param {Float64Array} edges
 * @param {Uint32Array} counts
 * @param {number} scale 1,024 over the bins' width, or 0 if that does not place a value
 */
function countBlock(xs, edges, counts, scale) {
  const bins = edges.length - 1;
  const lo = edges[0];
  const hi = edges[bins];
  for (let k = 0; k < xs.length; k++) {
    const x = xs[k];
    if (x >= lo && x < hi) {
      // Only within a 1,024th of a bin from an edge may rounding have put x on the wrong side.
      const place = ((x - lo) * scale) | 0;
      if (((place + 1) & 1022) !== 0) counts[place >> 10]++;
      else counts[binOf(x, edges)]++;
    } else if (Number.isNaN(x)) return false;
    else counts[bins + Number(x > hi) - Number(x === hi)]++;
  }
  return true;
}

/** @param {number} x within the edges @param {Float64Array} edges */
function binOf(x, edges) {
  let low = 0;
  for (let high = edges.length - 1; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (edges[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * @param {ArrayLike<unknown>} x
 * @param {Float64Array} edges
 * @returns {Float64Array<ArrayBuffer> | undefined} as countBlock fills them; nothing unless x is all numbers
 */
function countAll(x, edges) {
  const counts = new Uint32Array(edges.length + 1);
  const width = (edges[edges.length - 1] - edges[0]) / (edges.length - 1);
  const even = edges.every((edge, i) => Math.abs((edge - edges[0]) / width - i) < 1e-4);
  const scale = even && Number.isFinite(1024 / width) && edges.length <= 2 ** 20 + 1 ? 1024 / width : 0;
  const doubles = kindOf(x) === "Float64Array" ? /** @type {Float64Array} */ (x) : undefined;
  const spare = new Float64Array(doubles ? 0 : Math.min(BLOCK, x.length));
  for (let done = 0; done < x.length; done += BLOCK) {
    const block = doubles?.subarray(done, done + BLOCK) ?? spare.subarray(0, x.length - done);
    for (let i = 0; !doubles && i < block.length; i++) {
      const item = x[done + i];
      block[i] = typeof item === "number" ? item : Number.NaN;
    }
    if (!countBlock(block, edges, counts, scale)) return undefined;
  }
  return Float64Array.from(counts);
}

/**
 * The default number of bins, if a fine histogram bounds the quartiles closely enough to settle it.
 * @param {Bridge} bridge
 * @param {ArrayLike<unknown>} x
 * @param {Float64Array} range
 * @returns {number | undefined}
 */
function defaultBins(bridge, x, [lo, hi]) {
  if (x.length < FINE || !(hi - lo > 1e-6 * Math.max(-lo, hi))) return undefined;
  const edges = Float64Array.from({ length: FINE + 1 }, (_, i) => lo * (1 - i / FINE) + hi * (i / FINE));
  const counts = countAll(x, edges)?.subarray(0, FINE);
  const n = counts?.reduce((sum, count) => sum + count);
  if (!counts || !n) return undefined;
  for (let i = 1; i < FINE; i++) counts[i] += counts[i - 1];
  /** @param {number} rank from 0 */
  const binAt = (rank) => counts.findIndex((upTo) => upTo > rank);
  const [first, third] = [0.25, 0.75].map((p) => [
    edges[binAt(Math.floor(p * (n - 1)))],
    edges[binAt(Math.ceil(p * (n - 1))) + 1],
  ]);
  const [most, fewest] = [0, 1].map((i) => bridge.call("defaultBins", n, first[1 - i], third[i], lo, hi));
  return third[0] > first[1] && most === fewest ? most : undefined;
}

/**
 * @param {Bridge} bridge
 * @param {ArrayLike<number>} x
 * @param {Types.HistogramOptions} [options]
 * @returns {Types.Histogram}
 */
export function histogram(bridge, x, options) {
  const settings = optionsOf(bridge, "histogram", options, ["bins", "range"]);
  const { range } = settings;
  if (isArray(x) && x.length > 0 && (range !== undefined || isArray(settings.bins))) {
    /** @type {(bins: unknown) => Float64Array<ArrayBuffer>} */
    const edgesOf = (bins) => bridge.call("histogram", [0], { bins, range })[0];
    const bins = settings.bins === undefined ? defaultBins(bridge, x, edgesOf(1)) : settings.bins;
    const edges = bins === undefined ? undefined : edgesOf(bins);
    const all = edges && countAll(x, edges);
    if (edges && all) {
      const counts = all.slice(0, -2);
      const density = counts.map((count, i) => count / x.length / (edges[i + 1] - edges[i]));
      return { edges, counts, density, below: all[counts.length], above: all[counts.length + 1] };
    }
  }
  // Go also words the error for a sample that is not all numbers.
  const [edges, counts, density, below, above] = bridge.call("histogram", x, settings);
  return { edges, counts, density, below, above };
}
