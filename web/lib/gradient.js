// Monte Carlo derivatives of a mean by a parameter.

import { count, MAX_NUMBERS, optionsOf, wrong } from "./arguments.js";
import { Rng, streamFor } from "./rng.js";

/** @import { Bridge } from "./bridge.js" */
/** @import * as Types from "./types.js" */

const OPTIONS = ["of", "distribution", "wrt", "n", "seed", "rng", "params"];

/**
 * @param {Bridge} bridge
 * @param {Types.GradientOptions} options
 * @returns {Types.Gradient}
 */
export function gradient(bridge, options) {
  const { n: asked, seed, rng, ...rest } = optionsOf(bridge, "gradient", options, OPTIONS);
  const n = count("n", asked, MAX_NUMBERS);
  if (n < 2) throw wrong("n", "at least 2, so that there is a standard error", n);
  const stream = streamFor(bridge, { seed, rng });
  try {
    const [warning, ...replies] = bridge.call("gradient", rest, n, new Rng(stream));
    /** @type {Types.Gradient} */
    const result = { pathwise: null, score: null, reasons: {}, ...(warning ? { warning } : {}) };
    for (const [i, name] of /** @type {const} */ (["pathwise", "score"]).entries()) {
      const [reason, estimate, variance, terms] = replies[i];
      if (reason) result.reasons[name] = reason;
      else result[name] = { estimate, standardError: Math.sqrt(variance / n), variance, terms };
    }
    return result;
  } finally {
    if (seed !== undefined) stream.close();
  }
}
