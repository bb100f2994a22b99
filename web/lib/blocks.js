// Carries long arrays across the bridge a block at a time, which keeps wasm memory small.

import { count, kindOf, MAX_NUMBERS, wrong } from "./arguments.js";
import { VariateError } from "./errors.js";

/** @import { Recipe } from "./build.js" */
/** @import { Stream } from "./rng.js" */

/** In the order of `functions` in core/host/hot.go. */
export const FUNCTIONS = ["pdf", "logpdf", "cdf", "sf", "quantile", "isf"];

/**
 * Numbers that cross in one call: few enough to stay in the processor's cache. It is no multiple of a
 * 4 KB page, because some processors copy ten times slower between like places in two pages.
 */
const BLOCK = 2040;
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
 * @param {Recipe} recipe
 * @param {number} which an index into FUNCTIONS
 * @param {ArrayLike<unknown>} xs
 * @param {boolean} single whether the caller passed one number and not an array
 */
export function apply(recipe, which, xs, single) {
  const { bridge } = recipe;
  const name = which < FUNCTIONS.indexOf("quantile") ? "x" : "u";
  const out = allocate(count(`${name}.length`, xs.length, MAX_NUMBERS));
  return bridge.within([recipe], recipe.functions, () => {
    const { exports } = bridge.runtime;
    for (let done = 0; done < out.length; done += BLOCK) {
      const n = Math.min(BLOCK, out.length - done);
      const at = exports.block(n) >>> 3;
      let { heap } = bridge;
      for (let i = 0; i < n; i++) {
        const x = xs[done + i];
        if (typeof x !== "number" || Number.isNaN(x)) {
          throw single
            ? wrong(name, "a number or an array of numbers", x)
            : wrong(name, "a number", x, `${name}[${done + i}]`);
        }
        heap[at + i] = x;
      }
      if (!exports.apply(recipe.slot, which, n)) bridge.raise();
      heap = bridge.heap;
      for (let i = 0; i < n; i++) out[done + i] = heap[at + i];
    }
    return out;
  });
}
