/** Contour lines of a function of two variables, by marching squares. */

import { grid } from "../kit/arrays.js";

/** @import { Range } from "../kit/figure.js" */

const NODES = 61;
const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/**
 * Segments [x1, y1, x2, y2] along which `height` equals one of the levels. A cell with a corner that is not
 * finite is left out.
 * @param {(x: number, y: number) => number} height
 * @param {Range} x
 * @param {Range} y
 * @param {number[]} levels
 */
export function contours(height, x, y, levels) {
  const [xs, ys] = [grid(...x, NODES), grid(...y, NODES)];
  const nodes = Array.from(xs, (across) => Array.from(ys, (up) => [across, up, height(across, up)]));
  /** @type {number[][]} */
  const segments = [];
  for (let i = 0; i + 1 < NODES; i++) {
    for (let j = 0; j + 1 < NODES; j++) {
      const cell = CORNERS.map(([di, dj]) => nodes[i + di][j + dj]);
      if (!cell.every((corner) => Number.isFinite(corner[2]))) continue;
      for (const level of levels) {
        const crossings = cell.flatMap((from, k) => {
          const to = cell[(k + 1) % 4];
          if (from[2] < level === to[2] < level) return [];
          const share = (level - from[2]) / (to[2] - from[2]);
          return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
        });
        for (let k = 0; k < crossings.length; k += 4) segments.push(crossings.slice(k, k + 4));
      }
    }
  }
  return segments;
}
