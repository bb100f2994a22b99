// Generators, as JavaScript holds them.

import {
  count,
  guardMethods,
  isRecord,
  MAX_NUMBERS,
  noOptions,
  optionsOf,
  RESIDENT,
  wrong,
} from "./arguments.js";
import { choice, permutation, shuffle } from "./choice.js";
import { VariateError } from "./errors.js";
import { fetchTables, MOST_WORDS, PROGRAM, unit, WORDS } from "./shortcuts.js";
import { Resident } from "./slots.js";
import { methodFor } from "./varying.js";
import { GENERATOR } from "./wire.js";

/** @import { Bridge } from "./bridge.js" */
/** @import * as Types from "./types.js" */

const MAX_SPAWN = 2 ** 20;
/** Large requests go in parts of these sizes, which keeps wasm memory small. */
const SPAWN_PART = 256;
const BYTES_PART = 2 ** 14;

const NO_WORDS = Int32Array.of(WORDS);

/** A generator's record. Out of wasm memory, it holds the generator's saved state. */
export class Stream extends Resident {
  /** Its place and its block of words, in halves, as they lie in wasm memory. Growth empties this view. */
  words = NO_WORDS;
  /** @type {Types.Algorithm | undefined} */
  #algorithm;

  /**
   * @param {Bridge} bridge
   * @param {(slot: number) => void} make puts the generator, as it now stands, in a slot
   */
  constructor(bridge, make) {
    super(bridge, bridge.generators, GENERATOR);
    this.arrive = make;
  }

  get algorithm() {
    this.#algorithm ??= this.save().algorithm;
    return this.#algorithm;
  }

  /**
   * Takes the top 53 bits of a word that Go has made already, since a call into Go costs more than
   * Math.random. The place is Go's own, so there is no second state to keep in step.
   */
  random() {
    const words = this.words;
    const place = words[0];
    if (!(place < WORDS)) return this.#refill();
    words[0] = place + 1;
    return unit(words, place);
  }

  #refill() {
    const slot = this.enter();
    const u = this.bridge.runtime.exports.random(slot);
    this.#watch();
    return u;
  }

  /** Whether a shortcut may read its next words. */
  isReady() {
    const { words } = this;
    if (words[0] <= WORDS - MOST_WORDS) return words[PROGRAM] === 0;
    this.#watch();
    return false;
  }

  /** Finds its words, if they are out of view, while it is in wasm memory. */
  #watch() {
    if (this.slot >= 0 && (this.words === NO_WORDS || this.words[0] === undefined)) {
      fetchTables(this.bridge);
      const { exports } = this.bridge.runtime;
      const at = exports.words(this.slot) >>> 0;
      this.words = new Int32Array(exports.mem.buffer, at, PROGRAM + 1);
    }
  }

  /** @returns {Types.RngState} */
  save() {
    return this.bridge.call("save", this.enter());
  }

  leave() {
    this.words = NO_WORDS;
    this.arrive = restorer(this.bridge, this.bridge.call("save", this.slot));
  }

  lose() {
    this.words = NO_WORDS;
    this.arrive = () => {
      const message = "this generator was lost when the sampler restarted; make it again";
      throw new VariateError("limit", message, { parameter: "rng" });
    };
  }

  /** Frees the slot of a generator that will not be used again. */
  close() {
    this.table.release(this);
  }
}

/** @type {(bridge: Bridge, state: unknown) => (slot: number) => void} */
const restorer = (bridge, state) => (slot) => bridge.call("restore", state, slot);

/**
 * @param {Bridge} bridge
 * @param {unknown} [seed]
 * @param {Types.RngOptions} [options]
 */
export function openStream(bridge, seed, options) {
  if (options === undefined && typeof seed === "number" && Number.isSafeInteger(seed) && seed >= 0) {
    return new Stream(bridge, (slot) => bridge.runtime.exports.seed(slot, seed));
  }
  if (seed === null) throw wrong("seed", "a whole number ≥ 0, a BigInt or a string", seed);
  const entropy = seed === undefined ? crypto.getRandomValues(new Uint32Array(8)) : undefined;
  const settings = { ...optionsOf(bridge, "rng", options, ["algorithm", "a", "c", "m"]), entropy };
  const stream = new Stream(bridge, (slot) => bridge.call("open", seed, settings, slot));
  stream.enter();
  return stream;
}

/**
 * @param {Bridge} bridge
 * @param {unknown} state
 */
export function restoreRng(bridge, state) {
  const stream = new Stream(bridge, restorer(bridge, typeof state === "string" ? parseState(state) : state));
  stream.enter();
  return new Rng(stream);
}

/** @param {string} text */
function parseState(text) {
  try {
    return JSON.parse(text);
  } catch {
    throw wrong("state", "what rng.toJSON() gave, or its JSON text", text);
  }
}

/**
 * Finds the record of a generator that the user passed.
 * @param {Bridge} bridge
 * @param {any} rng
 * @returns {Stream}
 */
export function streamOf(bridge, rng) {
  const stream = rng?.[RESIDENT];
  if (stream?.bridge === bridge && stream.tag === GENERATOR) return stream;
  if (!isRecord(rng) || stream?.tag !== GENERATOR) throw wrong("rng", "a generator from v.rng()", rng);
  const message = "rng comes from another load(); carry it over with v.restoreRng(rng.toJSON())";
  throw new VariateError("bad-argument", message, { parameter: "rng" });
}

/** @type {WeakMap<Bridge, Stream>} the generator for calls that name none */
const unseeded = new WeakMap();

/** @param {Bridge} bridge */
export function unseededStream(bridge) {
  let stream = unseeded.get(bridge);
  if (!stream) {
    stream = openStream(bridge);
    stream.lose = () => unseeded.delete(bridge);
    unseeded.set(bridge, stream);
  }
  return stream;
}

/**
 * Finds the generator that `seed` or `rng` names.
 * @param {Bridge} bridge
 * @param {Types.Randomness} options
 */
export function streamFor(bridge, { seed, rng }) {
  if (seed === undefined) return rng === undefined ? unseededStream(bridge) : streamOf(bridge, rng);
  if (rng === undefined) return openStream(bridge, seed);
  throw new VariateError("bad-argument", "give seed or rng, not both", { parameter: "seed" });
}

/** @implements {Types.Rng} */
export class Rng {
  #stream;

  /** @param {Stream} stream */
  constructor(stream) {
    this.#stream = stream;
  }

  get [RESIDENT]() {
    return this.#stream;
  }

  get algorithm() {
    return this.#stream.algorithm;
  }

  /** @param {unknown} [extra] */
  random(extra = undefined) {
    if (extra !== undefined) noOptions("random", extra);
    return this.#stream.random();
  }

  source() {
    const stream = this.#stream;
    return () => stream.random();
  }

  /**
   * @param {any} items
   * @param {Types.ChoiceOptions} [options]
   * @param {unknown} [extra]
   */
  choice(items, options, extra = undefined) {
    if (extra !== undefined) noOptions("choice", extra);
    return choice(this.#stream, items, options);
  }

  /**
   * @param {any} array
   * @param {unknown} [extra]
   */
  shuffle(array, extra = undefined) {
    if (extra !== undefined) noOptions("shuffle", extra);
    return shuffle(this.#stream, array);
  }

  /** @param {any} items */
  permutation(items) {
    return permutation(this.#stream, items);
  }

  /** @param {number} n */
  bytes(n) {
    const bytes = new Uint8Array(count("n", n, MAX_NUMBERS));
    for (let at = 0; at < n; at += BYTES_PART) {
      const size = Math.min(BYTES_PART, n - at);
      bytes.set(new Uint8Array(this.#stream.bridge.call("bytes", this, size).buffer, 0, size), at);
    }
    return bytes;
  }

  /** @param {number} k */
  spawn(k) {
    const { bridge } = this.#stream;
    return spawnStates(this.#stream, count("k", k, MAX_SPAWN)).map(
      (state) => new Rng(new Stream(bridge, restorer(bridge, state))),
    );
  }

  toJSON() {
    return this.#stream.save();
  }

  toString() {
    return `Rng(${this.algorithm})`;
  }

  /** What a notebook's inspector shows as the object's name. */
  get [Symbol.toStringTag]() {
    return #stream in this ? String(this) : "Rng";
  }

  [Symbol.for("nodejs.util.inspect.custom")]() {
    return this[Symbol.toStringTag];
  }
}
guardMethods(Rng.prototype, "random", "choice", "shuffle");

/** @param {import("./varying.js").Family} family Gives every generator its method, unless an earlier load has. */
export function addFamily(family) {
  const [, type] = family;
  if (type in Rng.prototype) return;
  Object.defineProperty(Rng.prototype, type, {
    value: methodFor(family),
    writable: true,
    configurable: true,
  });
}

/**
 * @param {Stream} stream
 * @param {number} k
 * @returns {Types.RngState[]} the saved states of its next k children
 */
export function spawnStates(stream, k) {
  const states = [];
  do {
    states.push(...stream.bridge.call("spawn", new Rng(stream), Math.min(SPAWN_PART, k - states.length)));
  } while (states.length < k);
  return states;
}
