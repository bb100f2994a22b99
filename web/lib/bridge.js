// Calls into the Go module and out of it.

import { wrong } from "./arguments.js";
import { VariateError } from "./errors.js";
import { Runtime } from "./runtime.js";
import { Slots } from "./slots.js";
import { decode, Message } from "./wire.js";

/** @import { Resident } from "./slots.js" */

/** How deep users' functions may call back into the library, well short of the engine's stack. */
const MAX_REENTRY = 32;

export class Bridge {
  distributions = new Slots();
  generators = new Slots();
  /** @type {Map<number, Function> | null} the functions that the call under way may use */
  #functions = null;
  #reentry = 0;
  /** @type {unknown} what a user's function threw, on its way around Go's frames */
  #thrown;
  #heap = new Float64Array(0);
  /** @type {Set<Resident>} the generators that were in use when the runtime ended */
  #spoilt = new Set();

  /** @param {WebAssembly.Module} module */
  constructor(module) {
    this.module = module;
    this.runtime = this.#newRuntime();
  }

  /** @param {WebAssembly.Module} module */
  static async open(module) {
    const bridge = new Bridge(module);
    const { runtime } = bridge;
    runtime.start(await WebAssembly.instantiate(module, runtime.imports));
    return bridge;
  }

  #newRuntime() {
    return new Runtime((id, address, n, dim) => this.#callOut(id, address >>> 3, n, dim));
  }

  /** Wasm memory as numbers. Any call into Go may grow the memory, which ends this view. */
  get heap() {
    if (this.#heap.length === 0) this.#heap = new Float64Array(this.runtime.exports.mem.buffer);
    return this.#heap;
  }

  /**
   * Runs one of the operations in core/host.
   * @param {string} operation
   * @param {unknown[]} args plain data, functions, distributions and generators
   */
  call(operation, ...args) {
    return this.send(new Message(this, [operation, ...args]));
  }

  /**
   * @param {Message} message
   * @returns {any}
   */
  send({ words, length, parts, functions }) {
    const residents = parts.map((part) => part.resident);
    return this.within(residents, functions, () => {
      for (const { at, resident } of parts) words[at] = resident.slot;
      const { exports } = this.runtime;
      const request = exports.request(length) >>> 3;
      this.heap.set(words.subarray(0, length), request);
      const reply = exports.call() >>> 3;
      if (reply === 0) this.raise();
      return decode(this.heap, reply, functions);
    });
  }

  /**
   * Runs calls to the exports with objects held in their slots, and functions within Go's reach.
   * @template T
   * @param {Resident[]} residents
   * @param {Map<number, Function> | null} functions
   * @param {() => T} work
   */
  within(residents, functions, work) {
    const outer = this.#functions;
    for (const resident of residents) resident.pins++;
    try {
      for (const resident of residents) resident.enter();
      this.#functions = functions;
      return work();
    } catch (error) {
      throw this.recover(error);
    } finally {
      this.#functions = outer;
      for (const resident of residents) resident.pins--;
    }
  }

  /** Throws the error of the export just called, if it left one. */
  raise() {
    const reply = this.runtime.exports.failure() >>> 3;
    const failure = decode(this.heap, reply, null);
    if (failure === true) throw this.#thrown;
    if (failure) throw new VariateError(failure.code, failure.message, failure.details);
  }

  /**
   * Gives the error to throw for one caught around an export. If the Go runtime has ended, as when
   * memory runs out, it starts another, in which distributions are rebuilt as they are used, and
   * generators from states read out of the old memory.
   * @param {unknown} error
   */
  recover(error) {
    if (error instanceof VariateError || error === this.#thrown) return error;
    const trapped = error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
    if (!this.runtime.exited && !trapped) return error;
    for (const stream of this.generators.residents) if (stream.pins > 0) this.#spoilt.add(stream);
    if (this.#reentry === 0) this.#restart();
    else this.runtime.exited = true; // the outermost call restarts it
    const message =
      "memory or stack ran out, and the sampler had to restart; ask for less at once, and make again any generator that this call used";
    return new VariateError("limit", message, { cause: error });
  }

  #restart() {
    const memory = new Uint8Array(this.runtime.exports.mem.buffer);
    const sound = this.generators.residents.filter((stream) => !this.#spoilt.has(stream));
    const slots = sound.map(({ slot }) => slot);
    this.#spoilt.clear();
    this.distributions.clear();
    this.generators.clear();
    this.#heap = new Float64Array(0);
    this.runtime = this.#newRuntime();
    this.runtime.start(new WebAssembly.Instance(this.module, this.runtime.imports));
    const byteAt = (/** @type {number} */ address) => memory[address] ?? 0;
    for (const [i, stream] of sound.entries()) {
      const state = this.call("rescue", byteAt, slots[i]);
      stream.arrive = (slot) => this.call("restore", state, slot);
    }
  }

  /**
   * Evaluates a user's function for Go. One of several variables gets them as separate arguments if
   * it declares more than one, and as one array otherwise.
   * @param {number} id
   * @param {number} at
   * @param {number} n
   * @param {number} dim
   */
  #callOut(id, at, n, dim) {
    const fn = /** @type {Function} */ (this.#functions?.get(id));
    this.#reentry++;
    try {
      if (this.#reentry > MAX_REENTRY) {
        throw new VariateError("limit", `functions call back into Variate more than ${MAX_REENTRY} deep`);
      }
      for (let i = 0; i < n; i++) {
        const x = dim === 1 ? this.heap[at + i] : this.heap.slice(at + i * dim, at + (i + 1) * dim);
        const y = typeof x !== "number" && fn.length > 1 ? fn(...x) : fn(x);
        if (typeof y !== "number" && typeof y !== "boolean") {
          throw wrong("function", "a number", y, `the function's value at ${x}`);
        }
        this.heap[at + i] = Number(y);
      }
    } catch (error) {
      this.#thrown = error;
      return 0;
    } finally {
      this.#reentry--;
      // biome-ignore lint/correctness/noUnsafeFinally: an ended runtime must not be returned to
      if (this.runtime.exited) throw new WebAssembly.RuntimeError("the runtime ended");
    }
    return 1;
  }
}
