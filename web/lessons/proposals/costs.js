/** What rejection costs: acceptance, waits and evaluations. */

import { acceptanceRow, figure, histogram } from "../../ui/kit/index.js";

/** @import { Row } from "../../ui/kit/compare.js" */
/** @import { Now, Step } from "../../ui/kit/lesson.js" */
/** @import { Sampler, Variate } from "../../ui/kit/library.js" */

/** Proposals allowed for each draw that is asked for; fewer of the costlier vectors. */
const PATIENCE = 60;

/** The options of a figure that shares its row. */
export const BESIDE = { half: true, aspect: 0.62 };

/**
 * A `trace` that makes fewer draws where they are rare, so that no setting takes minutes.
 * @param {Sampler} dist
 * @param {number | bigint | string} seed
 * @param {number} acceptance
 */
export const patientTrace =
  (dist, seed, acceptance) => (/** @type {number} */ n, /** @type {number} */ maxSteps) =>
    dist.trace(Math.min(n, Math.ceil((n * PATIENCE * acceptance) / Math.sqrt(dist.dim))), { seed, maxSteps });

/**
 * Gives the first steps of a run, at least as many as are asked for, and traces few more than that.
 * @param {Sampler} dist
 * @param {number | bigint | string} seed
 */
export function firstSteps(dist, seed, acceptance = 1) {
  /** @type {Step[]} */
  let steps = [];
  return (/** @type {number} */ count) => {
    const maxSteps = Math.max(count, 2 * steps.length);
    // Every draw takes a step, so this ends by the time that n reaches count.
    for (let n = Math.ceil(1.1 * maxSteps * acceptance); steps.length < count; n *= 2)
      steps = dist.trace(n, { seed, maxSteps }).steps;
    return steps;
  };
}

/**
 * Acceptance and the mean wait; and a word where `patientTrace` stopped early.
 * @param {Now} now
 * @param {number} [acceptance]
 * @returns {Row[]}
 */
export function costRows(now, acceptance) {
  const { count, proposals, many } = now;
  const rows = [
    acceptanceRow(now, acceptance),
    {
      label: "Proposals for each draw",
      theory: acceptance && 1 / acceptance,
      observed: count ? proposals / count : NaN,
    },
  ];
  if (!many || count === 100_000) return rows;
  return [{ label: "Draws (stopped early, to save time)", observed: count }, ...rows];
}

/**
 * The waits beside their geometric law.
 * @param {Variate} v
 * @param {Now} now
 * @param {number} acceptance
 */
export function waitsFigure(v, { waits }, acceptance) {
  const law = v.geometric({ p: Math.min(acceptance, 1) });
  return histogram(v, waits, law, {
    title: "Waits are geometric",
    alt: "Bars for the number of proposals behind each draw, falling by a constant factor.",
    x: [1, Math.max(4, law.quantile(0.995))],
    xLabel: "proposals for a draw",
    ...BESIDE,
  });
}

/**
 * Evaluations of the density as the proposals go by.
 * @param {Step[]} done
 * @param {(step: Step) => boolean} evaluated
 */
export function evaluationsFigure(done, evaluated) {
  const counts = [0];
  for (const step of done) counts.push(counts[counts.length - 1] + Number(evaluated(step)));
  const reach = Math.max(10, done.length);
  return figure({
    title: "Evaluations of f",
    alt: "A running count of evaluations, below the diagonal on which every proposal is evaluated.",
    x: [0, reach],
    y: [0, reach],
    xWhole: true,
    xLabel: "proposals",
    yLabel: "evaluations",
    ...BESIDE,
  })
    .segment(0, 0, reach, reach, { tone: "muted", dash: true, label: "no squeeze" })
    .curve([...counts.keys()], counts, { tone: "extra", width: 2.5, label: "this run" });
}
