/** Ten equal shares of a law, followed through a map. */

import { ticks } from "../../ui/figure/layout.js";
import { ceilingOf, figure, grid, padded, TENTHS } from "../../ui/kit/index.js";

/** @import { Range } from "../../ui/kit/figure.js" */
/** @import { Variate } from "../../ui/kit/library.js" */
/** @import { Univariate } from "#variate" */
/** @typedef {ReturnType<Variate["formula"]>} Formula */

/** The share of each axis that is given to the density beside it. */
const MARGIN = 0.3;
/** Levels that reach far into both tails. */
const LEVELS = grid(-12, 12, 121).map((odds) => 1 / (1 + Math.exp(-odds)));

/** @param {number} x @param {Range} range */
export const within = (x, [min, max]) => Math.max(min, Math.min(x, max));

/**
 * The map as short chords, none of which spans a jump or a pole, each with the base's density along it.
 * @param {Univariate} base @param {Formula} phi @param {Range} from
 */
export function chordsOf(base, phi, from) {
  const ys = Float64Array.from(new Set([...grid(...from), ...base.quantile(LEVELS)])).sort();
  const middles = ys.slice(1).map((y, i) => (ys[i] + y) / 2);
  const [xs, slopes, densities] = [phi.evaluate(ys), phi.derivative(middles), base.pdf(middles)];
  return Array.from(middles, (_, i) => ({
    end: ys[i + 1],
    low: Math.min(xs[i], xs[i + 1]),
    high: Math.max(xs[i], xs[i + 1]),
    slope: (xs[i + 1] - xs[i]) / (ys[i + 1] - ys[i]),
    density: densities[i],
  })).filter(({ slope }, i) => slope / slopes[i] > 0 && slope / slopes[i] < 4);
}

/**
 * Gives a function that draws the map, with the density of Y below it and that of X at its left. Where several
 * strips land on one stretch, they are stacked.
 * @param {{ base: Univariate, target: Univariate, phi: Formula, chords: ReturnType<typeof chordsOf>,
 *   from: Range, to: Range, peak: number }} parts `peak` is the greatest density of X that there is room for
 */
export function stripsThrough({ base, target, phi, chords, from, to, peak }) {
  const [ys, xs] = [grid(...from), grid(...to)];
  const [before, after] = [base.pdf(ys), target.pdf(xs)];
  const corner = [padded(from, MARGIN)[0], padded(to, MARGIN)[0]];
  const top = ceilingOf(before);
  /** Each density hangs outward from its axis. @param {number} density */
  const under = (density) => to[0] + (corner[1] - to[0]) * Math.min(density / top, 1.1);
  /** @param {number} density */
  const beside = (density) => from[0] + (corner[0] - from[0]) * Math.min(density / peak || 0, 1.1);
  /** The density that x has had from the left of y. @param {number} x @param {number} y */
  const earlier = (x, y) =>
    chords.reduce(
      (sum, { end, low, high, slope, density }) =>
        end < y && low < x && x < high ? sum + density / Math.abs(slope) : sum,
      0,
    );

  const cuts = [from[0], ...base.quantile(TENTHS).map((y) => within(y, from)), from[1]];
  const strips = cuts.slice(1).map((end, i) => {
    const along = grid(cuts[i], end, 25);
    const [mapped, slopes, densities] = [phi.evaluate(along), phi.derivative(along), base.pdf(along)];
    const inner = mapped.map((x, k) => earlier(x, along[k]));
    const outer = inner.map((had, k) => had + densities[k] / Math.abs(slopes[k]));
    const image = mapped.map((x) => within(x, to));
    return { along, image, low: densities.map(under), wide: [...outer, ...inner.reverse()].map(beside) };
  });
  const curve = phi.evaluate(ys).map((x) => (x < to[0] ? NaN : x));

  return () => {
    const plot = figure({
      title: "Ten equal shares, through the map",
      alt: "The density of Y lies along the bottom, and that of X along the left. Strips of equal probability go up to the map and across, changing width.",
      x: [corner[0], from[1]],
      y: [corner[1], to[1]],
      xTicks: ticks(from, 5),
      yTicks: ticks(to, 4),
    });
    for (const [i, { along, image, low, wide }] of strips.entries()) {
      const band = /** @type {const} */ ({ tone: "muted", fill: i % 2 ? 0.13 : 0.03 });
      const fill = i % 2 ? 0.5 : 0.22;
      plot
        .area(along, image, { base: to[0], ...band })
        .polygon([from[0], ...along, from[0]], [image[0], ...image, image[image.length - 1]], band)
        .area(along, low, { base: to[0], tone: "helper", fill })
        .polygon(wide, [...image, ...image.toReversed()], { fill });
    }
    return plot
      .curve(ys, before.map(under), { tone: "helper", label: "density of Y" })
      .curve(after.map(beside), xs, { tone: "draw", label: "density of X" })
      .curve(ys, curve, { width: 2.5, label: "map φ" });
  };
}
