/** Small helpers for the arrays that pictures are drawn from. */

/**
 * `count` evenly spaced numbers from `min` to `max`, both included.
 * @param {number} min
 * @param {number} max
 */
export function grid(min, max, count = 241) {
  const xs = Float64Array.from({ length: count }, (_, i) => min + (max - min) * (i / (count - 1)));
  xs[count - 1] = max;
  return xs;
}

/** The levels that cut a law into ten equal shares. */
export const TENTHS = grid(0.1, 0.9, 9);

/**
 * One component of row-major draws.
 * @param {ArrayLike<number>} draws
 * @param {number} dim
 * @param {number} index
 */
export function column(draws, dim, index) {
  const xs = new Float64Array(Math.floor(draws.length / dim));
  for (let i = 0; i < xs.length; i++) xs[i] = draws[i * dim + index];
  return xs;
}

/**
 * The least and greatest finite entries; [Infinity, −Infinity] if there is none.
 * @param {ArrayLike<number>} xs
 * @returns {[number, number]}
 */
export function extent(xs) {
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < xs.length; i++) {
    if (xs[i] < min && xs[i] > -Infinity) min = xs[i];
    if (xs[i] > max && xs[i] < Infinity) max = xs[i];
  }
  return [min, max];
}

/**
 * One quantity from each step of a trace.
 * @param {Record<string, any>[]} steps
 * @param {string} key
 */
export const pluck = (steps, key) => Float64Array.from(steps, (step) => step[key]);
