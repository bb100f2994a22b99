// Entry point of a sampleParallel worker.

import { openLibrary } from "./library.js";
import { nodeModule } from "./platform.js";

/** @import * as Types from "./types.js" */

/**
 * One part of a run. The spec comes with the first part that a worker gets.
 * @typedef {{ spec: Types.Spec | null, state: Types.RngState, n: number }} Part
 */

/** @type {Types.Library} */
let library;
/** @type {Types.Distribution} */
let distribution;

/**
 * @param {{ postMessage(message: unknown, transfer: ArrayBuffer[]): void }} port
 * @param {Part & { module: WebAssembly.Module }} part
 */
async function answer(port, { module, spec, state, n }) {
  try {
    library ??= await openLibrary(module);
    if (spec) distribution = library.from(spec);
    const values = distribution.sample(n, { rng: library.restoreRng(state) });
    port.postMessage({ values }, [values.buffer]);
  } catch (/** @type {any} */ error) {
    port.postMessage({ error: { code: "load-failed", ...error, message: error.message } }, []);
  }
}

if (globalThis.process?.versions?.node) {
  nodeModule("worker_threads").then(({ parentPort }) => {
    parentPort.on("message", (/** @type {any} */ part) => answer(parentPort, part));
  });
} else {
  globalThis.onmessage = (event) => answer(/** @type {any} */ (globalThis), event.data);
}
