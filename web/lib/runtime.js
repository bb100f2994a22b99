// One running instance of the Go module.

import { defineGo } from "../wasm_exec.js";

/**
 * The functions that wasm/ exports. An address is signed, so take it with >>>.
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} mem
 * @property {(words: number) => number} request
 * @property {() => number} call
 * @property {() => number} failure
 * @property {(n: number) => number} block
 * @property {(dist: number, gen: number, n: number, total: number) => number} fill
 * @property {(dist: number, gen: number) => number} draw
 * @property {(gen: number) => number} random
 * @property {(gen: number) => number} words
 * @property {(...args: number[]) => number} vary
 * @property {(...args: number[]) => number} varyAll
 * @property {(gen: number, n: number, limit: number, step: number, shuffling: number) => number} indices
 * @property {(gen: number, seed: number) => void} seed
 * @property {(...args: number[]) => number} make
 * @property {(dist: number, which: number, n: number) => number} apply
 * @property {(dist: number, which: number, x: number) => number} evaluate
 */

export class Runtime {
  exited = false;
  /** @type {Exports} */
  exports = /** @type {any} */ (null);
  #go;

  /** @param {(id: number, address: number, n: number, dim: number) => number} callOut */
  constructor(callOut) {
    // Go prints only as it dies, which the bridge reports.
    const fs = { writeSync() {} };
    // Its clock stands still. By a running one, Go stops collecting garbage when that has lately taken
    // half the time, and only its scheduler, which an export does not enter, would start again.
    let now = 0;
    const performance = { now: () => now };
    // Go's script gets a global object of its own, so it adds nothing to the page and cannot clash
    // with another Go module. It gets no timer: nothing here sleeps, and one would keep Node alive.
    const scope = { fs, crypto, performance, TextEncoder, TextDecoder, Object, Array, Uint8Array };
    this.#go = new (defineGo(scope, fs, () => 0, performance))();
    now = 1; // Go adds the date to it and refuses a sum of 0, which fake timers would give
    this.#go.exit = () => {
      this.exited = true;
      throw new WebAssembly.RuntimeError("the runtime ended");
    };
    this.imports = { ...this.#go.importObject, _gotest: { add: callOut } }; // wasm/bridge.go says why
  }

  /** @param {WebAssembly.Instance} instance Runs it until main blocks, which it does at once. */
  start(instance) {
    this.exports = /** @type {any} */ (instance.exports);
    this.#go.run(instance).catch(() => {
      this.exited = true;
    });
  }
}
