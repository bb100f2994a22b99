// Tests and descriptions of samples and generators.

import { isArray, isRecord, optionsOf, wrong } from "./arguments.js";
import { histogram } from "./histogram.js";
import { streamOf } from "./rng.js";

/** @import { Bridge } from "./bridge.js" */
/** @import * as Types from "./types.js" */

const PROBABILITIES = [0.025, 0.25, 0.5, 0.75, 0.975];

/** The findings that are no faults. */
const REMARKS = ["rounded", "sorted", "too-few"];

/** In the order in which Go reports them. */
const CONDITIONS = [
  { name: "coprime", text: "c and m have no common factor" },
  { name: "prime-factors", text: "every prime factor of m divides a − 1" },
  { name: "multiple-of-four", text: "if 4 divides m, then 4 divides a − 1" },
];

/**
 * @param {unknown} target
 * @param {string} wanted
 */
function distribution(target, wanted) {
  if (typeof target === "string" || isRecord(target)) return target;
  throw wrong("distribution", wanted, target);
}

/** @param {unknown} list */
function probabilitiesOf(list) {
  if (!isArray(list)) throw wrong("probabilities", "an array of numbers from 0 to 1", list);
  return Array.from(list, (p, i) => {
    if (typeof p === "number" && p >= 0 && p <= 1) return p;
    throw wrong("probabilities", "a number from 0 to 1", p, `probabilities[${i}]`);
  });
}

/**
 * @param {Bridge} bridge
 * @returns {Types.Checks}
 */
export const checks = (bridge) => ({
  ksTest(x, target, options) {
    const settings = optionsOf(bridge, "ksTest", options, ["alternative", "resolution"]);
    const [statistic, pValue] = isArray(target)
      ? bridge.call("ks2", x, target, settings)
      : bridge.call("ks", x, distribution(target, "a distribution, its spec or another sample"), settings);
    return { statistic, pValue };
  },

  chiSquaredTest(x, target, options) {
    const settings = optionsOf(bridge, "chiSquaredTest", options, ["fitted", "resolution"]);
    const law = distribution(target, "a distribution or its spec");
    const [statistic, pValue, df, impossible] = bridge.call("chiSquared", x, law, settings);
    return { statistic, pValue, df, ...(Number.isNaN(impossible) ? {} : { impossible }) };
  },

  diagnose(x, target) {
    /** @type {Types.Finding[]} */
    const findings = bridge.call("diagnose", x, distribution(target, "a distribution or its spec"));
    return { consistent: findings.every(({ kind }) => REMARKS.includes(kind)), findings };
  },

  histogram: (x, options) => histogram(bridge, x, options),

  summary(x, options) {
    const { probabilities = PROBABILITIES } = optionsOf(bridge, "summary", options, ["probabilities"]);
    const asked = probabilitiesOf(probabilities);
    const reply = bridge.call("summary", x, [0, 0.5, 1, ...asked]);
    const [n, mean, sd, standardError, min, median, max, ...values] = reply;
    const quantiles = Object.fromEntries(asked.map((p, i) => [p, values[i]]));
    return { n, mean, sd, standardError, min, median, max, quantiles };
  },

  hullDobell(constants) {
    /** @type {boolean[]} */
    const holds = bridge.call("hullDobell", optionsOf(bridge, "hullDobell", constants, ["a", "c", "m"]));
    const conditions = CONDITIONS.map((condition, i) => ({ ...condition, holds: holds[i] }));
    return { fullPeriod: holds.every(Boolean), conditions };
  },

  testGenerator(rng) {
    streamOf(bridge, rng);
    /** @type {[string, number, number][]} */
    const results = bridge.call("battery", rng);
    return results.map(([name, statistic, pValue]) => ({ name, statistic, pValue }));
  },
});
