// The message format of the bridge; core/host/wire.go describes it.

import { isArray, isRecord, RESIDENT } from "./arguments.js";
import { VariateError } from "./errors.js";
import { checkCall, checkParameter, MAX_WORDS, tooManyNumbers } from "./limits.js";

/** @import { Resident } from "./slots.js" */

const NULL = 0;
const BOOLEAN = 1;
const NUMBER = 2;
const STRING = 3;
const BIGINT = 4;
const NUMBERS = 5;
const FLOATS = 6;
const LIST = 7;
const OBJECT = 8;
const FUNCTION = 9;
export const DISTRIBUTION = 10;
export const GENERATOR = 11;
const OTHER = 12;

/** A level of a nested spec is up to two of these; Go holds it to 200 levels. */
const MAX_DEPTH = 420;

const utf8 = new TextEncoder();
const fromUtf8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** @type {WeakMap<Function, number>} */
const functionIds = new WeakMap();
let lastFunctionId = 0;

/** Values in the form that Go reads. It holds copies, so it can be sent again at any time. */
export class Message {
  words = new Float64Array(8);
  length = 0;
  /** @type {{ at: number, resident: Resident }[]} the words that stand for a slot */
  parts = [];
  /** @type {Map<number, Function> | null} every user's function that Go may call on its account */
  functions = null;

  /**
   * @param {object} bridge
   * @param {unknown[]} values
   */
  constructor(bridge, values) {
    this.bridge = bridge;
    checkCall(values);
    this.#head(LIST, values.length, 0);
    for (const value of values) this.#write(value, 0);
  }

  /**
   * Sets the last value, a number.
   * @param {number} number
   */
  endWith(number) {
    this.words[this.length - 1] = number;
    return this;
  }

  /**
   * @param {number} tag
   * @param {number} number
   * @param {number} room words to reserve after the head
   */
  #head(tag, number, room) {
    const needed = this.length + 2 + room;
    if (needed > MAX_WORDS) throw tooManyNumbers();
    if (needed > this.words.length) {
      const words = new Float64Array(Math.max(needed + 24, Math.min(2 * this.length, MAX_WORDS)));
      words.set(this.words);
      this.words = words;
    }
    this.words[this.length++] = tag;
    this.words[this.length++] = number;
  }

  /**
   * @param {number} tag
   * @param {string} text
   */
  #text(tag, text) {
    const bytes = utf8.encode(text);
    const room = Math.ceil(bytes.length / 8);
    this.#head(tag, bytes.length, room);
    new Uint8Array(this.words.buffer).set(bytes, 8 * this.length);
    this.length += room;
  }

  /**
   * @param {number} id
   * @param {Function} fn
   */
  #hold(id, fn) {
    this.functions ??= new Map();
    this.functions.set(id, fn);
  }

  /**
   * @param {unknown} value
   * @param {number} depth
   */
  #write(value, depth) {
    if (depth > MAX_DEPTH) {
      throw new VariateError("limit", "an argument is nested too deep, or holds itself; flatten it");
    }
    if (value === null || value === undefined) this.#head(NULL, 0, 0);
    else if (typeof value === "number") this.#head(NUMBER, value, 0);
    else if (typeof value === "string") this.#text(STRING, value);
    else if (typeof value === "boolean") this.#head(BOOLEAN, Number(value), 0);
    else if (typeof value === "bigint") this.#text(BIGINT, String(value));
    else if (typeof value === "function") this.#function(value);
    else if (isArray(value)) this.#array(value, depth + 1);
    else if (isRecord(value)) this.#object(value, depth + 1);
    else this.#head(OTHER, 0, 0);
  }

  /** @param {Function} fn */
  #function(fn) {
    const id = functionIds.get(fn) ?? ++lastFunctionId;
    functionIds.set(fn, id);
    this.#hold(id, fn);
    this.#head(FUNCTION, id, 0);
  }

  /**
   * @param {ArrayLike<unknown>} array
   * @param {number} depth
   */
  #array(array, depth) {
    const { length } = array;
    let numbers = Array.isArray(array) || typeof array[0] !== "number" ? 0 : length;
    while (numbers < length && typeof array[numbers] === "number") numbers++;
    if (numbers === length) {
      this.#head(NUMBERS, length, length);
      this.words.set(/** @type {ArrayLike<number>} */ (array), this.length);
      this.length += length;
      return;
    }
    this.#head(LIST, length, 2 * length);
    for (let i = 0; i < length; i++) this.#write(array[i], depth);
  }

  /**
   * @param {Record<string | symbol, unknown>} object
   * @param {number} depth
   */
  #object(object, depth) {
    const resident = /** @type {Resident | undefined} */ (object[RESIDENT]);
    if (resident?.bridge === this.bridge) {
      this.#head(resident.tag, 0, 0);
      this.parts.push({ at: this.length - 1, resident });
      for (const [id, fn] of resident.functions ?? []) this.#hold(id, fn);
    } else if (resident && typeof object.toJSON === "function") {
      this.#write(object.toJSON(), depth); // made by another load()
    } else {
      const entries = Object.entries(object).filter(([, value]) => value !== undefined);
      this.#head(OBJECT, entries.length, 0);
      for (const [key, value] of entries) {
        checkParameter(key, value);
        this.#text(STRING, key);
        this.#write(value, depth);
      }
    }
  }
}

/**
 * Reads a reply out of wasm memory.
 * @param {Float64Array} words
 * @param {number} at
 * @param {Map<number, Function> | null} functions
 * @returns {any}
 */
export function decode(words, at, functions) {
  const bytes = new Uint8Array(words.buffer);
  /** @type {Map<number, { size: number, last: number, text: string }>} by the first word of the text */
  const seen = new Map();
  /**
   * A trace repeats a few short keys at every step, and decoding each anew would take most of its time.
   * @param {number} start
   * @param {number} end the word after its last
   * @param {number} size in bytes
   */
  function readText(start, end, size) {
    const short = size > 0 && size <= 16; // its first and last words are all of it
    const [first, last] = [words[start], words[end - 1]];
    const known = short ? seen.get(first) : undefined;
    if (known?.size === size && known.last === last) return known.text;
    const text = fromUtf8.decode(bytes.subarray(8 * start, 8 * start + size));
    if (short) seen.set(first, { size, last, text });
    return text;
  }
  /** @returns {any} */
  function read() {
    const tag = words[at++];
    const number = words[at++];
    const start = at;
    switch (tag) {
      case BOOLEAN:
        return number === 1;
      case NUMBER:
        return number;
      case STRING:
        at += Math.ceil(number / 8);
        return readText(start, at, number);
      case NUMBERS: {
        const numbers = new Array(number);
        for (let i = 0; i < number; i++) numbers[i] = words[at++];
        return numbers;
      }
      case FLOATS: {
        const first = words[at++] / 8;
        return words.slice(first, first + number);
      }
      case LIST: {
        const list = [];
        while (list.length < number) list.push(read());
        return list;
      }
      case OBJECT: {
        /** @type {Record<string, unknown>} */
        let object = {};
        for (let i = 0; i < number; i++) {
          const key = read();
          // Assigning to this one would set the prototype.
          if (key === "__proto__") object = { ...object, [key]: read() };
          else object[key] = read();
        }
        return object;
      }
      case FUNCTION:
        return functions?.get(number);
      default:
        return null;
    }
  }
  return read();
}
