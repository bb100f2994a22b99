// sampleParallel: a run cut into parts, each with a spawned generator, shared among workers.

import { count, RESIDENT, wrong } from "./arguments.js";
import { VariateError } from "./errors.js";
import { borrowWorker, cores } from "./pool.js";
import { spawnStates } from "./rng.js";

/** @import { Recipe } from "./build.js" */
/** @import { Stream } from "./rng.js" */
/** @import * as Types from "./types.js" */

// The cut depends on n and dim alone, never on the workers. These two constants fix the draws.
const PARTS = 64;
const MAX_PART = 2 ** 18;

const MAX_WORKERS = 256;

/**
 * @param {Recipe} recipe
 * @param {Types.ParallelOptions} options
 */
function check(recipe, { workers, signal, onProgress }) {
  if (workers !== undefined && count("workers", workers, MAX_WORKERS) === 0) {
    throw wrong("workers", "at least 1", workers);
  }
  if (signal !== undefined && !(signal instanceof AbortSignal))
    throw wrong("signal", "an AbortSignal", signal);
  if (onProgress !== undefined && typeof onProgress !== "function") {
    throw wrong("onProgress", "a function", onProgress);
  }
  if (recipe.functions) {
    throw new VariateError(
      "unsupported",
      "a JavaScript function cannot go to a worker; write it as a formula",
    );
  }
}

/**
 * @param {Recipe} recipe
 * @param {Types.Spec} spec
 * @param {Stream} stream
 * @param {Float64Array<ArrayBuffer>} out
 * @param {Types.ParallelOptions} options
 */
export async function sampleParallel(recipe, spec, stream, out, options) {
  check(recipe, options);
  const { workers = await cores(), signal, onProgress } = options;
  signal?.throwIfAborted();
  const { bridge, dim } = recipe;
  const n = out.length / dim;
  bridge.call("afford", { [RESIDENT]: recipe }, n);
  const size = Math.max(1, Math.min(Math.ceil(n / PARTS), Math.floor(MAX_PART / dim)));
  const states = spawnStates(stream, Math.ceil(n / size));
  const stop = new AbortController();
  const abort = () => stop.abort(signal?.reason);
  let next = 0;
  let done = 0;

  async function work() {
    const worker = await borrowWorker(bridge.module, stop.signal);
    for (let first = true; next < states.length; first = false) {
      const part = next++;
      const draws = Math.min(size, n - part * size);
      out.set(
        await worker.ask({ spec: first ? spec : null, state: states[part], n: draws }),
        part * size * dim,
      );
      done += draws;
      onProgress?.(done / n);
    }
    worker.giveBack();
  }

  signal?.addEventListener("abort", abort);
  try {
    await Promise.all(Array.from({ length: Math.min(workers, states.length) }, work));
    stop.signal.throwIfAborted();
    return out;
  } catch (error) {
    stop.abort(error);
    throw error;
  } finally {
    signal?.removeEventListener("abort", abort);
  }
}
