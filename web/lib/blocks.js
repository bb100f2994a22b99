// Carries long arrays across the bridge a block at a time, which keeps wasm memory small.

import { count, isArray, kindOf, MAX_NUMBERS, wrong } from "./arguments.js";
import { VariateError } from "./errors.js";

/** @import { Recipe } from "./build.js" */
/** @import { Stream } from "./rng.js" */

/** In the order of the constants in core/internal/law/apply.go. */
export const FUNCTIONS = ["pdf", "logpdf", "cdf", "sf", "logcdf", "logsf", "quantile", "isf"];

/**
 * Numbers that cross in one call: few enough to stay in the processor's cache. It is no multiple of a
 * 4 KB page, because some processors copy ten times slower between like places in two pages.
 */
export const BLOCK = 2040;
/** Draws that cross in one call at the least, since vectors are made faster many at a time. */
const BLOCK_DRAWS = 32;

/**
 * @param {number} length
 * @param {unknown} [out] the caller's own array
 */
export function allocate(length, out) {
  if (out !== undefined) {
    const array = /** @type {Float64Array<ArrayBuffer>} */ (out);
    if (kindOf(out) === "Float64Array" && array.length === length) return array;
    throw wrong("out", `a Float64Array of length ${length}`, out);
  }
  try {
    return new Float64Array(length);
  } catch {
    throw new VariateError("limit", `there is no memory for ${length} numbers; use chunks`, {
      parameter: "n",
    });
  }
}

/**
 * @param {Recipe} recipe
 * @param {Stream} stream
 * @param {Float64Array<ArrayBuffer>} out
 */
export function fill(recipe, stream, out) {
  const { bridge, dim } = recipe;
  const total = out.length / dim;
  const most = Math.max(Math.floor(BLOCK / dim), Math.min(BLOCK_DRAWS, Math.ceil(2 ** 17 / dim)));
  return bridge.within([recipe, stream], recipe.functions, () => {
    const { exports } = bridge.runtime;
    for (let done = 0; done < total; done += most) {
      const n = Math.min(most, total - done);
      const at = exports.fill(recipe.slot, stream.slot, n, total) >>> 3;
      if (at === 0) bridge.raise();
      out.set(bridge.heap.subarray(at, at + n * dim), done * dim);
    }
    return out;
  });
}

/**
 * One of a distribution's functions, at a number or at each of an array.
 * @param {Recipe} recipe
 * @param {number} which an index into FUNCTIONS
 * @param {unknown} x
 */
export function evaluate(recipe, which, x) {
  if (typeof x !== "number" || Number.isNaN(x)) {
    if (isArray(x)) return apply(recipe, which, x);
    throw wrong(argumentOf(which), "a number or an array of numbers", x);
  }
  if (recipe.functions) return apply(recipe, which, [x])[0];
  const { bridge } = recipe;
  try {
    const y = bridge.runtime.exports.evaluate(recipe.enter(), which, x);
    if (Number.isNaN(y)) bridge.raise();
    return y;
  } catch (error) {
    throw bridge.recover(error);
  }
}

/** @param {number} which */
const argumentOf = (which) => (which < FUNCTIONS.indexOf("quantile") ? "x" : "u");

/**
 * @param {Recipe} recipe
 * @param {number} which
 * @param {ArrayLike<unknown>} xs
 */
function apply(recipe, which, xs) {
  const { bridge } = recipe;
  const name = argumentOf(which);
  const out = allocate(count(`${name}.length`, xs.length, MAX_NUMBERS));
  return bridge.within([recipe], recipe.functions, () => {
    const { exports } = bridge.runtime;
    for (let done = 0; done < out.length; done += BLOCK) {
      const n = Math.min(BLOCK, out.length - done);
      const at = exports.block(n) >>> 3;
      const bad = copyNumbers(xs, done, bridge.heap.subarray(at, at + n));
      if (bad >= 0) throw wrong(name, "a number", xs[bad], `${name}[${bad}]`);
      if (!exports.apply(recipe.slot, which, n)) bridge.raise();
      out.set(bridge.heap.subarray(at, at + n), done);
    }
    return out;
  });
}

/**
 * Fills a block from xs, and returns the index of the first entry that is no number, or −1.
 * @param {ArrayLike<unknown>} xs
 * @param {number} from
 * @param {Float64Array} block
 */
function copyNumbers(xs, from, block) {
  if (xs instanceof Float64Array) {
    block.set(xs.subarray(from, from + block.length));
    if (!block.includes(NaN)) return -1;
  }
  for (let i = 0; i < block.length; i++) {
    const x = xs[from + i];
    if (typeof x !== "number" || Number.isNaN(x)) return from + i;
    block[i] = x;
  }
  return -1;
}
