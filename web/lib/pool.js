// Workers, in browsers and in Node, kept for a while between runs since each takes time to start.

import { VariateError } from "./errors.js";
import { nodeModule } from "./platform.js";

const IDLE_MS = 10_000;

/** @type {Set<PooledWorker>} */
const idle = new Set();

export async function cores() {
  return globalThis.navigator?.hardwareConcurrency ?? (await nodeModule("os"))?.availableParallelism() ?? 2;
}

/** @param {unknown} cause */
function notStarted(cause) {
  const message = `a worker failed (${cause}); a Content-Security-Policy must allow worker-src blob:`;
  return new VariateError("load-failed", message, { cause });
}

class PooledWorker {
  /** @type {{ resolve: (values: Float64Array) => void, reject: (error: unknown) => void } | undefined} */
  #waiting;
  /** @type {AbortSignal | undefined} */
  #signal;
  /** @type {any} */
  #timer;
  /** @type {any} a Worker of either kind; only Node's has ref and unref */
  #worker;

  /**
   * @param {WebAssembly.Module} module
   * @param {any} threads Node's worker_threads, if this is Node
   */
  constructor(module, threads) {
    this.module = module;
    if (threads) {
      this.#worker = new threads.Worker(WORKER_SOURCE, { eval: true, execArgv: [] });
      this.#worker.on("message", this.#hear).on("error", this.#fail);
    } else {
      const url = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
      this.#worker = new Worker(url);
      this.#worker.onmessage = (/** @type {MessageEvent} */ event) => this.#hear(event.data);
      this.#worker.onerror = (/** @type {ErrorEvent} */ event) =>
        this.#fail(event.message ?? "it did not start");
      this.url = url;
    }
  }

  /** @param {{ values: Float64Array, error?: any }} reply */
  #hear = ({ values, error }) => {
    if (error) this.#waiting?.reject(new VariateError(error.code, error.message, error));
    else this.#waiting?.resolve(values);
  };

  /** @param {unknown} cause */
  #fail = (cause) => {
    this.#waiting?.reject(notStarted(cause));
    this.#end();
  };

  #end = () => {
    idle.delete(this);
    this.#worker.terminate();
    if (this.url) URL.revokeObjectURL(this.url);
    this.#waiting?.reject(this.#signal?.reason);
  };

  /** @param {AbortSignal} signal ends the worker, even in the middle of a part */
  lend(signal) {
    idle.delete(this);
    clearTimeout(this.#timer);
    this.#worker.ref?.();
    this.#signal = signal;
    signal.addEventListener("abort", this.#end);
    return this;
  }

  /**
   * @param {import("./worker.js").Part} part
   * @returns {Promise<Float64Array>}
   */
  ask(part) {
    return new Promise((resolve, reject) => {
      this.#signal?.throwIfAborted();
      this.#waiting = { resolve, reject };
      this.#worker.postMessage({ ...part, module: part.spec && this.module });
    });
  }

  giveBack() {
    if (this.#signal?.aborted) return;
    this.#signal?.removeEventListener("abort", this.#end);
    this.#worker.unref?.();
    this.#timer = setTimeout(this.#end, IDLE_MS);
    this.#timer.unref?.();
    idle.add(this);
  }
}

/**
 * @param {WebAssembly.Module} module
 * @param {AbortSignal} signal
 */
export async function borrowWorker(module, signal) {
  const threads = await nodeModule("worker_threads");
  signal.throwIfAborted();
  try {
    return ([...idle].find((worker) => worker.module === module) ?? new PooledWorker(module, threads)).lend(
      signal,
    );
  } catch (cause) {
    throw notStarted(cause);
  }
}
