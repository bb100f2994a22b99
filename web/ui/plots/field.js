/** One draw of a field on a grid, as bands of colour. */

import { figure, show } from "../kit/index.js";

/** The most cells along a side. A larger grid is thinned. */
const MOST_CELLS = 128;
const BANDS = 6;

/**
 * Shades a row-major grid: blue above `centre` and red below, darkest from `reach` away. The point in row i
 * and column j lies at x = j, y = i.
 * @param {import("../kit/figure.js").Figure} plot
 * @param {ArrayLike<number>} values
 * @param {number[]} shape
 * @param {number} centre
 * @param {number} reach
 */
export function shade(plot, values, [rows, columns], centre, reach) {
  const [down, across] = [rows, columns].map((side) => Math.ceil(side / MOST_CELLS));
  for (const sign of [1, -1]) {
    for (let band = 0; band < BANDS; band++) {
      const level = (reach * (band + 0.5)) / BANDS;
      /** @type {number[][]} */
      const [xs, ys] = [[], []];
      for (let i = 0; i < rows; i += down) {
        const [low, high] = [i - 0.5, Math.min(i + down, rows) - 0.5];
        for (let j = 0; j < columns; j += across) {
          const left = j - 0.5;
          while (j < columns && sign * (values[i * columns + j] - centre) > level) j += across;
          const right = Math.min(j, columns) - 0.5;
          if (right === left) continue;
          xs.push(left, right, right, left, NaN);
          ys.push(low, low, high, high, NaN);
        }
      }
      const label = band === 0 ? `${sign > 0 ? "above" : "below"} ${show(centre)}` : undefined;
      if (xs.length)
        plot.polygon(xs, ys, { tone: sign > 0 ? "draw" : "reject", fill: 0.24, width: 0, label });
    }
  }
  return plot;
}

/** @param {Float64Array} values @param {number[]} shape @param {number} centre */
export function fieldPlot(values, shape, centre) {
  const [rows, columns] = shape;
  const reach = 2.5 * Math.sqrt(values.reduce((sum, x) => sum + (x - centre) ** 2, 0) / values.length);
  const thinned = Math.max(rows, columns) > MOST_CELLS ? " The grid is thinned to fit." : "";
  const plot = figure({
    title: "The first draw",
    x: [-0.5, columns - 0.5],
    y: [-0.5, rows - 0.5],
    xLabel: "column",
    yLabel: "row",
    xWhole: true,
    equal: rows <= columns && rows * 4 >= columns,
    aspect: rows > columns ? 1 : 0.25,
    note: `Each shade is a step of ${show(reach / BANDS)}.${thinned}`,
  });
  return shade(plot, values, shape, centre, reach);
}
