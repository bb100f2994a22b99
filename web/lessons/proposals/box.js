/** A set in its box: the picture, and how much of the set the box holds. */

import { figure, grid, padded } from "../../ui/kit/index.js";
import { finely, within } from "./envelope.js";

/** @import { Figure, FigureOptions, Range } from "../../ui/kit/figure.js" */
/** @import { Variate } from "../../ui/kit/library.js" */
/** @typedef {(...coordinates: (Float64Array | number)[]) => Float64Array} Holds nonzero at points of the set */

const PROBES = 1000;

/** @param {Variate} v @param {string} inside @param {Range[]} box @returns {Holds} */
export const conditionOf = (v, inside, box) =>
  /** @type {Holds} */ (v.formula(inside, { variables: box.map((_, i) => `x${i + 1}`) }).evaluate);

/**
 * A plane set on a grid: its runs of cells as one outline, and the share of cells that it holds.
 * @param {Holds} holds @param {Range[]} box @param {number} cells along a side
 */
export function raster(holds, box, cells) {
  const [xs, ys] = box.map((side) => grid(...side, cells + 1));
  const middles = xs.slice(1).map((right, i) => (xs[i] + right) / 2);
  /** @type {[number[], number[]]} */
  const outline = [[], []];
  let held = 0;
  for (let j = 0; j < cells; j++) {
    const row = holds(middles, (ys[j] + ys[j + 1]) / 2);
    for (let i = 0, start = 0; i < cells; i++) {
      if (!row[i]) start = i + 1;
      else if (!row[i + 1]) {
        outline[0].push(xs[start], xs[i + 1], xs[i + 1], xs[start], NaN);
        outline[1].push(ys[j], ys[j], ys[j + 1], ys[j + 1], NaN);
        held += i + 1 - start;
      }
    }
  }
  return { outline, share: held / cells ** 2 };
}

/** Whether the set is found just beyond a face of the box. @param {Variate} v @param {Holds} holds @param {Range[]} box */
export function isCut(v, holds, box) {
  const probes = box.map(([min, max], seed) => v.uniform({ min, max }).sample(PROBES, { seed }));
  return box.some((side, i) =>
    padded(side, 1e-6).some((beyond) =>
      holds(...probes.map((xs, j) => (j === i ? beyond : xs))).some(Boolean),
    ),
  );
}

/** @param {Range[]} window @param {Partial<FigureOptions> & { title: string }} options */
export function boxFigure([x, y], options) {
  const shape = (y[1] - y[0]) / (x[1] - x[0]);
  return figure({
    alt: "Points scattered evenly over a box. Those inside the set are accepted.",
    x,
    y,
    xLabel: "x₁",
    yLabel: "x₂",
    equal: shape > 0.3 && shape < 2,
    ...options,
  });
}

/** @param {Figure} plot @param {Range[]} box */
export const drawBox = (plot, [x, y]) =>
  plot.rect(x[0], y[0], x[1], y[1], { tone: "helper", fill: 0, width: 2, dash: true });

/**
 * The reader's set, in another colour where the box leaves it out, and handles on two corners of the box.
 * @param {Holds} holds @param {Range[]} box @param {Range[]} window
 * @returns {(plot: Figure) => Figure}
 */
export function ownBox(holds, box, window) {
  /** @type {Holds} */
  const outside = (across, up) => {
    const xs = /** @type {Float64Array} */ (across);
    const past = (/** @type {number} */ x, /** @type {Range} */ side) => x < side[0] || x > side[1];
    return holds(xs, up).map((held, i) => (past(xs[i], box[0]) || past(Number(up), box[1]) ? held : 0));
  };
  const [kept, lost] = box.length === 2 ? [raster(holds, box, 150), raster(outside, window, 150)] : [];
  return (plot) => {
    if (kept) plot.polygon(...kept.outline, { fill: 0.18 });
    if (lost?.share) plot.polygon(...lost.outline, { tone: "extra", fill: 0.4, label: "never reached" });
    for (const [end, name] of ["lower left", "upper right"].entries()) {
      /** A corner stays clear of the opposite one. @param {Range} side @param {number} to @param {Range} seen */
      const moved = ([min, max], to, seen) => {
        const gap = 0.05 * (seen[1] - seen[0]);
        return end ? [min, within(to, [min + gap, Infinity])] : [within(to, [-Infinity, max - gap]), max];
      };
      plot.handle(box[0][end], box[1][end], {
        label: `The box’s ${name} corner`,
        tone: "helper",
        move: (...to) => ({
          box: box
            .map((side, i) => finely(i < 2 ? moved(side, to[i], window[i]) : side).replace(",", ""))
            .join("\n"),
        }),
      });
    }
    return drawBox(plot, box);
  };
}
