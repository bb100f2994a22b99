/** Vectors drawn as paths through their components. */

/** @import { Figure, Style } from "../../ui/kit/figure.js" */

/**
 * Adds the latest draws as one mark.
 * @param {Figure} plot
 * @param {number[]} places of the components
 * @param {ArrayLike<number>[]} paths
 * @param {Style} [style]
 */
export const addPaths = (plot, places, paths, style) =>
  plot.curve(
    paths.flatMap(() => [...places, NaN]),
    paths.flatMap((path) => [...Array.from(path), NaN]),
    { tone: "draw", width: 1, opacity: 0.35, label: "draws", ...style },
  );

/**
 * The two edges of a band of `count` standard deviations about the mean.
 * @param {{ mean: ArrayLike<number>, variance: ArrayLike<number> }} law
 * @param {number} count
 */
export const edgesOf = ({ mean, variance }, count) =>
  [-count, count].map((k) => Array.from(mean, (m, i) => m + k * Math.sqrt(variance[i])));

/** @param {Figure} plot @param {number[]} places @param {Parameters<typeof edgesOf>[0]} law */
export function addBand(plot, places, law) {
  const [low, high] = edgesOf(law, 2);
  return plot.area(places, high, { base: low, tone: "muted", label: "mean ± 2 sd" });
}
