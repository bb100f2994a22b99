/** Two components of a Gaussian, drawn in the plane. */

import { column, figure, indexed, squared } from "../../ui/kit/index.js";

/** @import { Figure, FigureOptions, Range, Style } from "../../ui/kit/figure.js" */
/** @import { Hold } from "../../ui/kit/hold.js" */
/** @import { Variate } from "../../ui/kit/library.js" */
/** @import { Gaussian } from "#variate" */

/** Standard deviations from the centre of a picture to its edge. */
const REACH = 3.2;
/** Standard deviations from the centre to the ellipse that holds 95%. */
export const OUTER = Math.sqrt(-2 * Math.log(0.05));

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
 * The first two components of the draws, under their ellipses. The axes share a scale.
 * @param {Variate} v
 * @param {Gaussian} law
 * @param {Float64Array} draws
 * @param {string} symbol of the vector
 * @param {Partial<FigureOptions> & { title: string, hold?: Hold }} options
 * @param {Style} [style] of the draws
 */
export function cloud(v, law, draws, symbol, { hold, ...options }, style) {
  const widest = Math.sqrt(Math.max(...law.variance.slice(0, 2))) || 1;
  const [xLabel, yLabel] = [indexed(symbol, 1), indexed(symbol, 2)];
  const [x, y] = [xLabel, yLabel].map((name, i) => {
    const centre = law.mean[i];
    const half = Math.max(REACH * widest, 1e-12 * Math.abs(centre));
    /** @type {Range} */
    const wanted = [centre - half, centre + half];
    return hold?.(name, wanted, 0.12) ?? wanted;
  });
  const plot = figure({ ...squared(x, y), xLabel, yLabel, equal: true, half: true, ...options });
  plot.dots(column(draws, law.dim, 0), column(draws, law.dim, 1), { opacity: 0.5, ...style });
  return addEllipses(v, plot, law);
}

/**
 * Puts a handle at an end of each axis of the outer ellipse, which sets the input `covariance`.
 * @param {Figure} plot
 * @param {Gaussian} pair
 */
export function addAxisHandles(plot, { mean: [cx, cy], covariance: [[a, b], [, c]] }) {
  const gap = Math.hypot((a - c) / 2, b);
  const sds = [gap, -gap].map((half) => Math.sqrt(Math.max(0, (a + c) / 2 + half)));
  for (const [k, name] of ["long", "short"].entries()) {
    const angle = (Math.atan2(2 * b, a - c) - k * Math.PI) / 2;
    plot.handle(cx + OUTER * sds[k] * Math.cos(angle), cy + OUTER * sds[k] * Math.sin(angle), {
      label: `The ${name} axis of the ellipse`,
      tone: "theory",
      move(x, y) {
        const turn = Math.atan2(y - cy, x - cx);
        const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
        const along = Math.max(Math.hypot(x - cx, y - cy) / OUTER, sds[0] / 20) ** 2;
        const across = sds[1 - k] ** 2;
        const [first, second] = [along * cos ** 2 + across * sin ** 2, along * sin ** 2 + across * cos ** 2];
        // Rounding to three figures must not take the correlation past 1.
        const most = 0.985 * Math.sqrt(first * second);
        const shared = Math.max(-most, Math.min((along - across) * cos * sin, most));
        return {
          covariance: [
            [first, shared],
            [shared, second],
          ],
        };
      },
    });
  }
}
