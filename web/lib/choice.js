// choice, shuffle and permutation. Go draws the indices, and the items never leave JavaScript.

import { count, isArray, MAX_NUMBERS, optionsOf, wrong } from "./arguments.js";
import { allocate, BLOCK } from "./blocks.js";
import { VariateError } from "./errors.js";

/** @import { Stream } from "./rng.js" */
/** @import * as Types from "./types.js" */
/** @typedef {{ [index: number]: any, length: number }} Items */

const OPTIONS = ["size", "replace", "weights"];
/** The most distinct indices to keep in a Map or a Set, well short of the engine's limit. */
const MAX_SPARSE = 2 ** 23;

/**
 * Draws n ≤ BLOCK whole numbers, uniform below limit, limit + step, and so on, and gives their place
 * in the bridge's heap.
 * @param {Stream} stream
 * @param {number} n
 * @param {number} limit
 * @param {number} step
 * @param {boolean} [shuffling] whether NumPy would draw them as its shuffle does
 */
function drawIndices(stream, n, limit, step, shuffling = false) {
  const { bridge } = stream;
  try {
    const at = bridge.runtime.exports.indices(stream.enter(), n, limit, step, Number(shuffling)) >>> 3;
    if (at === 0) bridge.raise();
    return at;
  } catch (error) {
    throw bridge.recover(error);
  }
}

/**
 * As drawIndices, for any n.
 * @param {Stream} stream
 * @param {number} n
 * @param {number} limit
 * @param {number} step
 */
function indices(stream, n, limit, step) {
  const out = allocate(n);
  for (let done = 0; done < n; done += BLOCK) {
    const size = Math.min(BLOCK, n - done);
    const at = drawIndices(stream, size, limit + step * done, step);
    out.set(stream.bridge.heap.subarray(at, at + size), done);
  }
  return out;
}

/** A block's indices wait here, since a reactive array may call the library as it is changed. */
let spare = /** @type {Uint32Array | null} */ (null);

/**
 * Fisher and Yates's shuffle, from the end: each of the last `steps` places takes one of the items up to it.
 * @param {Stream} stream
 * @param {Items} items
 * @param {number} steps
 * @param {boolean} shuffling
 */
function swapDown(stream, items, steps, shuffling) {
  const picks = spare ?? new Uint32Array(BLOCK);
  spare = null;
  for (let last = items.length - 1, left = steps; left > 0; left -= BLOCK) {
    const n = Math.min(BLOCK, left);
    const at = drawIndices(stream, n, last + 1, -1, shuffling);
    const { heap } = stream.bridge;
    for (let i = 0; i < n; i++) picks[i] = heap[at + i];
    for (let i = 0; i < n; i++, last--) {
      const j = picks[i];
      const item = items[j];
      items[j] = items[last];
      items[last] = item;
    }
  }
  spare = picks;
}

/**
 * @template {Items} T
 * @param {Stream} stream
 * @param {T} array
 */
export function shuffle(stream, array) {
  if (!isArray(array)) throw wrong("array", "an Array or a typed array", array);
  if (Array.isArray(array) && Object.isFrozen(array)) {
    throw new VariateError("bad-argument", "array is frozen; permutation gives a shuffled copy", {
      parameter: "array",
    });
  }
  const n = count("array.length", array.length, MAX_NUMBERS);
  if (stream.algorithm !== "r") swapDown(stream, array, n - 1, true);
  else {
    // R lists the items in the order that they are picked, and draws for the last one too.
    swapDown(stream, array, n, true);
    Array.prototype.reverse.call(array);
  }
  return array;
}

/** @param {number} n */
function range(n) {
  const all = allocate(n);
  for (let i = 0; i < n; i++) all[i] = i;
  return all;
}

/**
 * @param {unknown} items
 * @param {number} limit on a number that stands for 0…n−1
 */
function sizeOf(items, limit) {
  if (isArray(items)) return count("items.length", items.length, MAX_NUMBERS);
  if (typeof items === "number") return count("items", items, limit, "give a smaller number");
  throw wrong("items", "an array, or a number n for 0…n−1", items);
}

/**
 * @param {Stream} stream
 * @param {any} items
 * @returns {any}
 */
export function permutation(stream, items) {
  const n = sizeOf(items, MAX_NUMBERS);
  if (typeof items === "number") return shuffle(stream, range(n));
  return shuffle(stream, Array.isArray(items) ? Array.from(items) : Uint8Array.prototype.slice.call(items));
}

/** @type {(n: number, size: number) => boolean} whether to shuffle all n, and not to track the few that move */
const isDense = (n, size) => n <= MAX_NUMBERS && size > n / 16;

/**
 * Picks one index after another from those that are left, in time that does not grow with n.
 * @param {Stream} stream
 * @param {number} n
 * @param {number} size
 */
function distinct(stream, n, size) {
  if (stream.algorithm === "numpy") return distinctAsNumPy(stream, n, size);
  if (stream.algorithm === "r" && n > 1e7 && size <= n / 2) return distinctByRetrying(stream, n, size);
  if (isDense(n, size)) return lastOfShuffle(stream, n, size).reverse();
  /** @type {Map<number, number>} the places of the shuffle that no longer hold their own index */
  const moved = new Map();
  return indices(stream, size, n, -1).map((j, i) => {
    const picked = moved.get(j) ?? j;
    moved.set(j, moved.get(n - 1 - i) ?? n - 1 - i);
    return picked;
  });
}

/**
 * @param {Stream} stream
 * @param {number} n
 * @param {number} size
 */
function lastOfShuffle(stream, n, size) {
  const all = range(n);
  swapDown(stream, all, size, false);
  return all.slice(n - size);
}

/**
 * @param {Stream} stream
 * @param {number} n
 * @param {number} size at most half of n
 */
function distinctByRetrying(stream, n, size) {
  count("size", size, MAX_SPARSE);
  const seen = new Set();
  // Each round leaves under half to draw again, on average.
  for (let round = 0; seen.size < size && round < 1000; round++) {
    for (const j of indices(stream, size - seen.size, n, 0)) seen.add(j);
  }
  return Float64Array.from(seen);
}

/**
 * Floyd's algorithm and then a shuffle, unless the sample is a large share of many.
 * @param {Stream} stream
 * @param {number} n
 * @param {number} size
 */
function distinctAsNumPy(stream, n, size) {
  if (n > 1e4 && size > Math.floor(n / 50))
    return lastOfShuffle(stream, count("items", n, MAX_NUMBERS), size);
  const seen = new Set();
  for (const [i, j] of indices(stream, size, n - size + 1, 1).entries())
    seen.add(seen.has(j) ? n - size + i : j);
  const picked = Float64Array.from(seen);
  swapDown(stream, picked, size - 1, false);
  return picked;
}

/**
 * Puts weights in the leaves of a binary tree of sums, whose root is at 1.
 * @param {unknown} weights
 * @param {number} n
 * @param {number} needed how many must be above 0
 */
function sumTree(weights, n, needed) {
  if (!isArray(weights)) throw wrong("weights", "an array of numbers", weights);
  /** @param {string} message */
  const fault = (message) => new VariateError("bad-argument", message, { parameter: "weights" });
  if (weights.length !== n)
    throw fault(`weights has ${weights.length} entries for ${n} items; give one for each`);
  const leaves = 2 ** (32 - Math.clz32(n - 1));
  const tree = leaves < 256 ? new Array(2 * leaves).fill(0) : allocate(2 * leaves);
  let positive = 0;
  for (let i = 0; i < n; i++) {
    const w = weights[i];
    if (typeof w !== "number" || !(w >= 0 && w < Infinity)) {
      throw wrong("weights", "a finite number ≥ 0", w, `weights[${i}]`);
    }
    tree[leaves + i] = w;
    if (w > 0) positive++;
  }
  if (positive === 0) throw fault("weights must hold at least one number above 0");
  if (positive < needed)
    throw fault(`only ${positive} weights are above 0, too few for ${needed} distinct items`);
  for (let i = leaves - 1; i > 0; i--) tree[i] = tree[2 * i] + tree[2 * i + 1];
  if (tree[1] === Infinity) throw fault("the sum of the weights overflows; divide them all by the largest");
  return tree;
}

/** A power of 2 that lifts sums too small to keep a uniform's digits. */
const LIFT = 2 ** 900;

/**
 * Inverts the cdf of the weights that are left, with one uniform a draw. A weight that is used up is
 * set to 0 and the sums above it are made again, so nothing is lost to cancellation.
 * @param {Stream} stream
 * @param {number[] | Float64Array} tree
 * @param {boolean} replace
 */
function pickByWeight(stream, tree, replace) {
  const leaves = tree.length / 2;
  const lift = tree[1] < 1 / LIFT ? LIFT : 1;
  let x = stream.random() * (tree[1] * lift);
  let at = 1;
  while (at < leaves) {
    at *= 2;
    if (x >= tree[at] * lift && tree[at + 1] > 0) x -= tree[at++] * lift;
  }
  if (!replace) {
    tree[at] = 0;
    for (let i = at >> 1; i > 0; i >>= 1) tree[i] = tree[2 * i] + tree[2 * i + 1];
  }
  return at - leaves;
}

/**
 * @param {Stream} stream
 * @param {any} items
 * @param {Types.ChoiceOptions} [options]
 * @returns {any}
 */
export function choice(stream, items, options) {
  const n = sizeOf(items, Number.MAX_SAFE_INTEGER);
  const { size, replace = true, weights } = optionsOf(stream.bridge, "choice", options, OPTIONS);
  if (typeof replace !== "boolean") throw wrong("replace", "true or false", replace);
  const sparse = !replace && weights === undefined;
  const k =
    size === undefined ? 1 : count("size", size, sparse && !isDense(n, size) ? MAX_SPARSE : MAX_NUMBERS);
  if (n === 0 && k > 0)
    throw new VariateError("bad-argument", "there are no items to choose from", { parameter: "items" });
  if (!replace && k > n) {
    const message = `size is ${k}, but there are only ${n} items; ask for fewer, or leave replace true`;
    throw new VariateError("bad-argument", message, { parameter: "size" });
  }
  const tree = weights === undefined || n === 0 ? null : sumTree(weights, n, replace ? 0 : k);
  if (size === undefined) {
    const i = tree ? pickByWeight(stream, tree, true) : oneIndex(stream, n);
    return typeof items === "number" ? i : items[i];
  }
  let picked;
  if (tree) picked = allocate(k).map(() => pickByWeight(stream, tree, replace));
  else picked = replace ? indices(stream, k, n, 0) : distinct(stream, n, k);
  if (typeof items === "number") return picked;
  if (!Array.isArray(items) && typeof items[0] !== "bigint") return picked.map((i) => items[i]);
  const chosen = new Array(k);
  for (let i = 0; i < k; i++) chosen[i] = items[picked[i]];
  return chosen;
}

/**
 * @param {Stream} stream
 * @param {number} n
 */
function oneIndex(stream, n) {
  const at = drawIndices(stream, 1, n, 0);
  return stream.bridge.heap[at];
}
