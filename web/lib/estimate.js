// Monte Carlo means, and runs of draws that a design spreads evenly.

import { count, optionsOf, RESIDENT, wrong } from "./arguments.js";
import { Rng, streamFor } from "./rng.js";

/** @import { Bridge } from "./bridge.js" */
/** @import { Recipe } from "./build.js" */
/** @import { Stream } from "./rng.js" */
/** @import * as Types from "./types.js" */

const OPTIONS = ["of", "distribution", "n", "seed", "rng", "proposal", "design", "params"];
const MAX_DRAWS = 2 ** 31;
/** Numbers of a design that cross in one message. */
const STRETCH = 16000;

/**
 * @param {Bridge} bridge
 * @param {Types.EstimateOptions} options
 * @returns {Types.Estimate}
 */
export function estimate(bridge, options) {
  const { n: asked, seed, rng, ...rest } = optionsOf(bridge, "estimate", options, OPTIONS);
  const n = count("n", asked, MAX_DRAWS);
  if (n < 2) throw wrong("n", "at least 2, so that there is a standard error", n);
  const stream = streamFor(bridge, { seed, rng });
  try {
    const [estimate, standardError, effectiveSize, warning] = bridge.call(
      "estimate",
      rest,
      n,
      new Rng(stream),
    );
    return { estimate, standardError, effectiveSize, ...(warning ? { warning } : {}) };
  } finally {
    if (seed !== undefined) stream.close();
  }
}

/**
 * @param {Recipe} recipe
 * @param {Stream} stream
 * @param {Float64Array<ArrayBuffer>} out
 * @param {Types.Design} design
 */
export function fillByDesign(recipe, stream, out, design) {
  const { bridge, dim } = recipe;
  const [n, most] = [out.length / dim, 2 * Math.ceil(STRETCH / 2 / dim)];
  const run = [{ [RESIDENT]: recipe }, design, new Rng(stream), n];
  // An empty run still has its design checked.
  for (let done = 0, key = 0; done < Math.max(n, 1); done += most) {
    const [drawn, values] = bridge.call("design", ...run, done, Math.min(most, n - done), key);
    out.set(values, done * dim);
    key = drawn;
  }
  return out;
}
