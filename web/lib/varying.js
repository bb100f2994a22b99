// rng.FAMILY(parameters, n): draws whose parameters may change every time.

import { count, isArray, MAX_NUMBERS, noOptions, RESIDENT, wrong } from "./arguments.js";
import { allocate, BLOCK } from "./blocks.js";
import { specOf } from "./build.js";
import { VariateError } from "./errors.js";
import { SHORTCUTS } from "./shortcuts.js";

/** @import { Shortcut } from "./shortcuts.js" */
/** @import { Stream } from "./rng.js" */

/**
 * A family whose parameters are all numbers, with the value that each has when it is left out.
 * @typedef {[index: number, type: string, names: string[], defaults: number[]]} Family
 * @typedef {(this: { [RESIDENT]: Stream }, parameters?: Record<string, any>, n?: number, extra?: unknown) => number | Float64Array} Method
 */

/** The most parameters of such a family; `Numbers` in core/host. */
const NUMBERS = 4;

/** @param {Family} family Makes a generator's method for it. */
export function methodFor(family) {
  const [index, type, names, defaults] = family;
  // Once they have been keys, the engine compares these by their addresses.
  const [a, b, c, d] = names.map((name) => Object.keys({ [name]: 0 })[0]);
  const usual = /** @type {[number, number, number, number]} */ (defaults);
  const inGo = quickMethod(family, index << NUMBERS, a, b, c, d, ...usual);
  const shortcut = SHORTCUTS[type];
  return shortcut ? withShortcut(shortcut, inGo) : inGo;
}

const NONE = {};

/**
 * @param {Shortcut} shortcut
 * @param {Method} inGo for every call that the shortcut leaves
 * @returns {Method}
 */
function withShortcut(shortcut, inGo) {
  return function (parameters, n, extra) {
    const stream = this[RESIDENT];
    if (n === undefined && extra === undefined && stream.isReady()) {
      let keys = 0;
      for (const _ in parameters) keys++;
      // With no keys, the parameters may not be an object at all.
      const x =
        keys > 0 || parameters === undefined ? shortcut(stream.words, parameters ?? NONE, keys) : Number.NaN;
      if (!Number.isNaN(x)) return x;
    }
    return inGo.call(this, parameters, n, extra);
  };
}

/**
 * One draw from plain numbers is the case to keep quick, and so small enough for the engine to inline:
 * hence the many arguments, which it takes as constants.
 * @param {Family} family
 * @param {number} bare the form of a call that gives no parameter
 * @param {string} nameA @param {string} nameB @param {string} nameC @param {string} nameD
 * @param {number} usualA @param {number} usualB @param {number} usualC @param {number} usualD
 * @returns {Method}
 */
function quickMethod(family, bare, nameA, nameB, nameC, nameD, usualA, usualB, usualC, usualD) {
  return function (parameters, n, extra) {
    const stream = this[RESIDENT];
    let form = bare; // or −1 for any other kind of call
    let a = usualA;
    let b = usualB;
    let c = usualC;
    let d = usualD;
    for (const key in parameters) {
      const x = parameters[key];
      if (typeof x !== "number") form = -1;
      else if (key === nameA) {
        a = x;
        form |= 1;
      } else if (key === nameB) {
        b = x;
        form |= 2;
      } else if (key === nameC) {
        c = x;
        form |= 4;
      } else if (key === nameD) {
        d = x;
        form |= 8;
      } else form = -1;
    }
    // With no keys, the parameters may not be an object at all.
    if ((form <= bare && parameters !== undefined) || n !== undefined || extra !== undefined) {
      return general(stream, family, parameters, n, extra);
    }
    return drawInGo(stream, form, a, b, c, d);
  };
}

/** @type {(stream: Stream, form: number, a: number, b: number, c: number, d: number) => number} */
function drawInGo(stream, form, a, b, c, d) {
  const { bridge } = stream;
  try {
    const x = bridge.runtime.exports.vary(stream.enter(), form, a, b, c, d);
    if (Number.isNaN(x)) bridge.raise();
    return x;
  } catch (error) {
    throw bridge.recover(error);
  }
}

/**
 * Answers any call, or says what is wrong with it.
 * @param {Stream} stream
 * @param {Family} family
 * @param {unknown} parameters
 * @param {number | undefined} n
 * @param {unknown} extra
 */
function general(stream, [index, type, names, defaults], parameters = {}, n = undefined, extra = undefined) {
  noOptions(`rng.${type}`, extra);
  const { type: _, ...given } = /** @type {Record<string, unknown>} */ (specOf(type, parameters));
  const numbers = [...defaults];
  /** @type {(ArrayLike<unknown> | undefined)[]} */
  const arrays = [];
  let form = index << NUMBERS;
  let length = n === undefined ? -1 : count("n", n, MAX_NUMBERS);
  let setter = "n";
  for (const name in given) {
    const value = given[name];
    if (value === undefined) continue;
    const at = names.indexOf(name);
    if (at < 0) refuse(stream, type, name);
    form |= 1 << at;
    if (typeof value === "number") numbers[at] = value;
    else if (!isArray(value)) throw wrong(name, "a number or an array of numbers", value);
    else if (length >= 0 && value.length !== length) {
      const message = `${name} has ${value.length} entries, but ${setter} is ${length}; nothing is recycled, so give one for each draw, or a single number`;
      throw new VariateError("bad-argument", message, { parameter: name });
    } else {
      arrays[at] = value;
      setter = `${name}.length`;
      length = count(setter, value.length, MAX_NUMBERS);
    }
  }
  const out = allocate(length < 0 ? 1 : length);
  try {
    fill(stream, form, numbers, arrays, out);
  } catch (error) {
    // Go was given NaN for an entry that is no number.
    const { parameter = "", index: row = -1 } = /** @type {import("./types.js").VariateError} */ (error);
    const array = arrays[names.indexOf(parameter)];
    if (!array || row < 0 || typeof array[row] === "number") throw error;
    throw Object.assign(wrong(parameter, "a number", array[row], `${parameter}[${row}]`), { index: row });
  }
  return length < 0 ? out[0] : out;
}

/**
 * Throws the error for a name that is none of the family's parameters.
 * @param {Stream} stream
 * @param {string} type
 * @param {string} name
 */
function refuse({ bridge }, type, name) {
  if (name !== "method" && name !== "n") bridge.call("parameter", type, name);
  const mend =
    name === "n"
      ? `the number of draws comes after the parameters, as in rng.${type}({ … }, 1000)`
      : `to choose one, use v.${type}({ …, method }).draw(rng)`;
  throw new VariateError("bad-argument", `rng.${type} takes no "${name}"; ${mend}`, { parameter: name });
}

/**
 * @param {Stream} stream
 * @param {number} form
 * @param {number[]} numbers
 * @param {(ArrayLike<unknown> | undefined)[]} arrays by parameter
 * @param {Float64Array} out
 */
function fill(stream, form, [a, b, c, d], arrays, out) {
  const { bridge } = stream;
  const mask = arrays.reduce((bits, array, i) => (array ? bits | (1 << i) : bits), 0);
  bridge.within([stream], null, () => {
    const { exports } = bridge.runtime;
    let done = 0;
    do {
      const n = Math.min(BLOCK, out.length - done);
      const start = exports.block(n * (1 + NUMBERS) + 1) >>> 3;
      for (const [i, array] of arrays.entries()) {
        if (array) copy(array, done, n, bridge.heap, start + n * (i + 1));
      }
      if (!exports.varyAll(stream.slot, form, mask, done, n, a, b, c, d)) bridge.raise();
      out.set(bridge.heap.subarray(start, start + n), done);
      done += n;
    } while (done < out.length);
  });
}

/**
 * Copies n entries to the heap, with NaN for any that is no number.
 * @param {ArrayLike<unknown>} array
 * @param {number} from
 * @param {number} n
 * @param {Float64Array} heap
 * @param {number} at
 */
function copy(array, from, n, heap, at) {
  if (ArrayBuffer.isView(array) && typeof array[0] === "number") {
    heap.set(/** @type {Float64Array} */ (array).subarray(from, from + n), at);
    return;
  }
  for (let i = 0; i < n; i++) {
    const x = array[from + i];
    heap[at + i] = typeof x === "number" ? x : Number.NaN;
  }
}
