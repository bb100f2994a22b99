// The object that load() gives.

import { guardMethods } from "./arguments.js";
import { Bridge } from "./bridge.js";
import { fromParameters, fromSpec } from "./build.js";
import { checks } from "./checks.js";
import { Distribution } from "./distribution.js";
import { estimate } from "./estimate.js";
import { formula, typeset } from "./formula.js";
import { gradient } from "./gradient.js";
import { addFamily, openStream, Rng, restoreRng } from "./rng.js";

/** @import * as Types from "./types.js" */

/**
 * One function for each type in the catalog. Generators get a method for each that has only numbers.
 * @param {Bridge} bridge
 */
function constructors(bridge) {
  /** @type {[string, string[], string[], number[] | null][]} */
  const signatures = bridge.call("signatures");
  return Object.fromEntries(
    signatures.map(([type, numeric, methods, defaults], index) => {
      if (defaults) addFamily([index, type, numeric, defaults]);
      const signature = { index, type, numeric, methods };
      return [
        type,
        (/** @type {unknown} */ parameters) =>
          new Distribution(fromParameters(bridge, signature, parameters)),
      ];
    }),
  );
}

/**
 * @param {WebAssembly.Module} module
 * @returns {Promise<Types.Library>}
 */
export async function openLibrary(module) {
  const bridge = await Bridge.open(module);
  /** @type {Types.Library} */
  const library = {
    ...constructors(bridge),
    ...checks(bridge),
    from: (spec) => new Distribution(fromSpec(bridge, spec)),
    formula: (text, options) => formula(bridge, text, options),
    typeset: (text, options) => typeset(bridge, text, options),
    estimate: (options) => estimate(bridge, options),
    gradient: (options) => gradient(bridge, options),
    catalog: () => bridge.call("catalog"),
    algorithms: () => bridge.call("algorithms"),
    rng: (seed, options) => new Rng(openStream(bridge, seed, options)),
    restoreRng: (state) => restoreRng(bridge, state),
    memoryBytes: () => bridge.runtime.exports.mem.buffer.byteLength,
    module,
  };
  return guardMethods(library);
}
