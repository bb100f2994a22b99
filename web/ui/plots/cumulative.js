/** A sample against a law by its cdf, and by its quantiles. */

import { extent, figure, grid, known, padded, percent, windowOf } from "../kit/index.js";

/** @import { Distribution, Variate } from "../kit/library.js" */
/** @import { FigureOptions } from "../kit/figure.js" */

/** About one to a pixel: the empirical cdf is exact at each of these places. */
const PLACES = 600;
const MOST_QUANTILES = 1000;

/**
 * @param {Variate} v
 * @param {Float64Array} draws
 * @param {Distribution | undefined} dist
 * @param {Partial<FigureOptions>} [options]
 */
export function empiricalCdf(v, draws, dist, options) {
  const x = padded(options?.x ?? windowOf(dist, draws), 0.0301);
  const { counts, below } = v.histogram(draws, { bins: PLACES, range: x });
  const xs = grid(...x, PLACES + 1);
  let passed = below;
  const shares = xs.map((_, i) => {
    passed += counts[i - 1] ?? 0;
    return passed / draws.length;
  });
  const plot = figure({
    title: "The empirical cdf",
    xLabel: "x",
    yLabel: "share ≤ x",
    aspect: 0.28,
    ...options,
    x,
    y: [0, 1],
  });
  plot.curve(xs, shares, { tone: "draw", width: 4, opacity: 0.65, label: "draws" });
  const cdf = dist && known(() => dist.cdf(xs));
  return cdf ? plot.curve(xs, cdf, { width: 1.5, dash: true, label: "true cdf" }) : plot;
}

/**
 * Sorted draws against the law's quantiles. A large sample is thinned in the middle and kept in the tails.
 * @param {Float64Array} draws
 * @param {Distribution} dist
 * @param {Partial<FigureOptions>} [options]
 */
export function quantilePlot(draws, dist, options) {
  const sorted = draws.toSorted();
  const n = sorted.length;
  const spread = Array.from(grid(0, Math.PI, MOST_QUANTILES), (angle) =>
    Math.round(((n - 1) * (1 - Math.cos(angle))) / 2),
  );
  const ranks = n <= MOST_QUANTILES ? [...sorted.keys()] : [...new Set(spread)];
  const expected = dist.quantile(ranks.map((rank) => (rank + 0.5) / n));
  const observed = Float64Array.from(ranks, (rank) => sorted[rank]);

  // The window shows every point, unless a heavy tail would leave the bulk in one corner.
  const [bulk, whole] = [
    [...windowOf(dist), ...windowOf(undefined, draws)],
    [...expected, ...observed],
  ].map(extent);
  const [low, high] = padded(bulk, 1.5);
  const [min, max] = [Math.max(whole[0], low), Math.min(whole[1], high)];
  const range = padded(min < max ? [min, max] : bulk);
  const outside = sorted.filter((x) => x < range[0] || x > range[1]).length / n;
  const note = `A sample from the target stays near the line.${outside ? ` ${percent(outside)} of this one lies outside the window.` : ""}`;
  return figure({
    title: "QQ plot",
    x: range,
    y: range,
    xLabel: "target’s quantiles",
    yLabel: "sorted sample",
    equal: true,
    note,
    ...options,
  })
    .segment(range[0], range[0], range[1], range[1], { dash: true, label: "exact match" })
    .dots(expected, observed, { size: 2.6, label: "sample" });
}
