/** Square arrays that wrap round at their edges, row-major. */

import { figure } from "../../ui/kit/index.js";
import { shade } from "../../ui/plots/field.js";

/** @import { FigureOptions } from "../../ui/kit/figure.js" */

/** @param {number} side @param {(row: number, column: number) => number} entry */
export function square(side, entry) {
  const values = new Float64Array(side * side);
  for (let i = 0; i < side; i++) for (let j = 0; j < side; j++) values[i * side + j] = entry(i, j);
  return values;
}

/** The steps from 0 to `index` by the shorter way round. @param {number} index @param {number} side */
export const around = (index, side) => Math.min(index, side - index);

/** Moves the first entry to the middle. @param {ArrayLike<number>} values @param {number} side */
export const centred = (values, side) =>
  square(side, (i, j) => values[((i + side / 2) % side) * side + ((j + side / 2) % side)]);

/**
 * Adds up the waves with these amplitudes, by the definition of Hartley's transform. The library keeps only a
 * corner of its own sum, and a picture needs all of it.
 * @param {Float64Array} amplitudes
 * @param {number} side
 */
export function sumOfWaves(amplitudes, side) {
  const waves = square(side, (j, k) => {
    const angle = (2 * Math.PI * j * k) / side;
    return (Math.cos(angle) + Math.sin(angle)) / Math.sqrt(side);
  });
  /** Transforms each row, and makes it a column. @param {ArrayLike<number>} values */
  const pass = (values) =>
    square(side, (j, row) => {
      let sum = 0;
      for (let k = 0; k < side; k++) sum += waves[j * side + k] * values[row * side + k];
      return sum;
    });
  return pass(pass(amplitudes));
}

/**
 * A shaded square, darkest from `reach` on.
 * @param {ArrayLike<number>} values
 * @param {number} reach
 * @param {Partial<FigureOptions> & { title: string }} options
 */
export function shaded(values, reach, options) {
  const side = Math.sqrt(values.length);
  const [low, high] = [-0.5, side - 0.5];
  const plot = figure({ x: [low, high], y: [low, high], axes: false, equal: true, half: true, ...options });
  shade(plot, values, [side, side], 0, reach);
  return plot.rect(low, low, high, high, { tone: "faint", fill: 0, width: 1 });
}
