/** Two components of a Gaussian, drawn in the plane. */

import { column, figure, indexed } from "../../ui/kit/index.js";

/** @import { Figure, FigureOptions, Range, Style } from "../../ui/kit/figure.js" */
/** @import { Variate } from "../../ui/kit/library.js" */
/** @import { Gaussian } from "#variate" */

/** Standard deviations from the centre of a picture to its edge. */
const REACH = 3.2;

/**
 * Adds the ellipses that hold 50% and 95% of a Gaussian in the plane. A singular one gives a segment.
 * @param {Variate} v
 * @param {Figure} plot
 * @param {Gaussian} pair
 * @param {Style} [style]
 */
export function addEllipses(v, plot, pair, style) {
  const { factor, rank } = pair.marginal([0, 1]).info;
  if (!rank) return plot;
  for (const radius of v.chi({ df: rank }).quantile([0.5, 0.95])) {
    const axes = factor.map((/** @type {number[]} */ [a, b = 0]) => [radius * a, radius * b]);
    plot.ellipse(pair.mean, axes, { width: 1.2, ...style });
  }
  return plot;
}

/**
 * The first two components of the draws, under their ellipses. The axes share a scale unless that would
 * flatten the cloud.
 * @param {Variate} v
 * @param {Gaussian} law
 * @param {Float64Array} draws
 * @param {string} symbol of the vector
 * @param {Partial<FigureOptions> & { title: string }} options
 * @param {Style} [style] of the draws
 */
export function cloud(v, law, draws, symbol, options, style) {
  const sds = law.variance.slice(0, 2).map(Math.sqrt);
  const widest = Math.max(...sds) || 1;
  const [x, y] = sds.map((sd, i) => {
    const centre = law.mean[i];
    const half = Math.max(REACH * (sd > 0 && sd < widest / 4 ? sd : widest), 1e-12 * Math.abs(centre));
    return /** @type {Range} */ ([centre - half, centre + half]);
  });
  const [xLabel, yLabel] = [indexed(symbol, 1), indexed(symbol, 2)];
  const plot = figure({ x, y, xLabel, yLabel, aspect: 1, half: true, ...options });
  plot.dots(column(draws, law.dim, 0), column(draws, law.dim, 1), { opacity: 0.5, ...style });
  return addEllipses(v, plot, law, { label: "50% and 95%" });
}
