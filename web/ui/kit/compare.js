/** Theory beside observation: rows of numbers, and a test's verdict in words. */

import { show } from "./format.js";
import { known } from "./library.js";

/** @import { Sampler, Variate } from "./library.js" */

/**
 * A number is formatted for the reader; NaN and a missing entry show as a dash.
 * @typedef {{ label: string, theory?: number | string, observed?: number | string }} Row
 * @typedef {{ level: "fits" | "doubt" | "fails" | "none", headline: string, detail: string, repeated?: string }} Verdict
 */

const FEWEST_TO_TEST = 5;

/** @param {number | undefined} moment */
const orMissing = (moment) => (Number.isNaN(moment) ? "does not exist" : moment);

/**
 * Rows for the mean and standard deviation. `theory` is a distribution, or any `{ mean, variance }`.
 * @param {Variate} v
 * @param {Float64Array} draws
 * @param {{ mean: number, variance: number }} [theory]
 * @returns {Row[]}
 */
export function momentRows(v, draws, theory, of = "") {
  const finite = draws.includes(Infinity) || draws.includes(-Infinity) ? false : draws.length > 0;
  const seen = finite ? v.summary(draws) : undefined;
  const suffix = of && ` of ${of}`;
  return [
    { label: `Mean${suffix}`, theory: orMissing(theory && known(() => theory.mean)), observed: seen?.mean },
    {
      label: `Standard deviation${suffix}`,
      theory: orMissing(theory && known(() => Math.sqrt(theory.variance))),
      observed: seen?.sd,
    },
  ];
}

/**
 * The row for the share of proposals accepted.
 * @param {{ count: number, proposals: number }} now
 * @param {number} [theory]
 * @returns {Row}
 */
export function acceptanceRow({ count, proposals }, theory) {
  return { label: "Acceptance rate", theory, observed: count / proposals };
}

/**
 * Puts a p-value into words.
 * @param {string} test its name and statistic
 * @param {number} pValue
 * @returns {Verdict}
 */
export function wordVerdict(test, pValue, against = "the target") {
  const figures = `${test}, ${pValue < 1e-15 ? "p < 1e−15" : `p = ${show(pValue, 2)}`}.`;
  if (pValue >= 0.05) {
    const detail = `${figures} A gap of this size is common by chance. That does not prove a match: a small fault may need more draws to show.`;
    return { level: "fits", headline: `No evidence of a departure from ${against}`, detail };
  }
  if (pValue >= 0.001) {
    const detail = `${figures} A correct sampler gets this warning in about 1 run in 20, and is this far off in 1 in ${show(Math.round(1 / pValue))}. A real fault comes back when the test is repeated.`;
    return { level: "doubt", headline: `Some evidence of a departure from ${against}`, detail };
  }
  const detail = `${figures} A correct sampler is this far off less than once in 1,000 runs.`;
  return { level: "fails", headline: `Strong evidence of a departure from ${against}`, detail };
}

/**
 * A verdict with word of how the same test went under other seeds.
 * @param {Verdict} verdict
 * @param {(Verdict | undefined)[]} others
 * @returns {Verdict}
 */
export function repeatedVerdict(verdict, others) {
  if (verdict.level === "none") return verdict;
  const departures = others.filter((other) => other?.level === "doubt" || other?.level === "fails").length;
  // Chance gives 5 or more of 20 about once in 400 times.
  const reading = departures >= others.length / 4 ? "That is too many for chance." : "Chance explains that.";
  const repeated = `Under ${others.length} other seeds, ${departures} showed a departure; a correct sampler averages ${show(others.length / 20)}. ${reading}`;
  return { ...verdict, repeated };
}

/** @param {string} detail @returns {Verdict} */
const untested = (detail) => ({ level: "none", headline: "No test", detail });

/**
 * Tests draws against a distribution: by chi-squared where it is discrete, otherwise by Kolmogorov–Smirnov.
 * @param {Variate} v
 * @param {Float64Array} draws
 * @param {Sampler} target
 * @param {{ against?: string, test?: "ks" | "chiSquared", resolution?: number | "auto" }} [options]
 *   `against` names the target in the headline
 * @returns {Verdict}
 */
export function testFit(
  v,
  draws,
  target,
  { against, test = target.discrete ? "chiSquared" : "ks", resolution } = {},
) {
  if (draws.length < FEWEST_TO_TEST) return untested(`A test needs at least ${FEWEST_TO_TEST} draws.`);
  try {
    const { statistic, pValue } =
      test === "ks"
        ? v.ksTest(draws, target, { resolution })
        : v.chiSquaredTest(draws, target, { resolution });
    const name = test === "ks" ? "Kolmogorov–Smirnov D" : "Chi-squared χ²";
    return wordVerdict(`${name} = ${show(statistic, 3)}`, pValue, against);
  } catch (error) {
    const { code, message } = /** @type {Error & { code?: string }} */ (error);
    if (!code) throw error;
    if (test === "ks" && code === "unsupported")
      return testFit(v, draws, target, { against, resolution, test: "chiSquared" });
    return untested(`${message[0].toUpperCase()}${message.slice(1)}.`);
  }
}
