import { histogram, InputError, lesson, momentRows, show, tex } from "../ui/kit/index.js";
import { BESIDE, costRows, patientTrace, waitsFigure } from "./proposals/costs.js";
import { curvesOf, underEnvelope } from "./proposals/envelope.js";
import { narrateProposal, RETRY } from "./proposals/setting.js";

/** @import { Setting } from "../ui/kit/lesson.js" */

const MOST_COUNT = 1e5;
const CREDIBLE = [0.025, 0.975];

/** The four counts, as typed or simulated. @param {Setting} setting @returns {number[]} */
function countsOf({ v, input: { counts, theta, animals }, seed }) {
  if (!counts) {
    const weights = [2 + theta, 1 - theta, 1 - theta, theta];
    // The data have a stream of their own, so that they are independent of the proposals.
    return Array.from(v.multinomial({ n: animals, weights }).draw(v.rng(seed).spawn(1)[0]));
  }
  const whole = (/** @type {number} */ y) => Number.isInteger(y) && y >= 0 && y <= MOST_COUNT;
  if (counts.length === 4 && counts.every(whole)) return counts;
  throw new InputError(
    "counts",
    `Give four whole numbers from 0 to ${show(MOST_COUNT)}, such as 69, 9, 11, 11.`,
  );
}

/** @param {ArrayLike<number>} ends */
const interval = (ends) => `${show(ends[0], 3)} to ${show(ends[1], 3)}`;

export default lesson({
  group: "Rejection",
  order: 3,
  title: "A posterior: genetic linkage",
  summary: "Draw from the prior, and accept in proportion to the likelihood.",
  prose: tex`
    The offspring of a cross fall into four classes, with chances
    $$\tfrac12 + \tfrac\theta4,\quad \tfrac{1-\theta}4,\quad \tfrac{1-\theta}4,\quad \tfrac\theta4,$$
    where $\theta$ measures how closely two genes are linked. We count $y_1, \dots, y_4$ in each. Under a
    flat prior the posterior is proportional to the multinomial likelihood,
    $$f(\theta) = (2+\theta)^{y_1} (1-\theta)^{y_2+y_3}\, \theta^{y_4}.$$
    That is no standard family, but [rejection](#/lesson/rejection) does not need its integral. Propose from
    the prior. The least bound $M$ is then the **maximum of the likelihood**, and each $\theta$ is kept with
    chance $f(\theta)/M$: how well it explains the data, beside the best explanation.

    For the counts $(69, 9, 11, 11)$ the maximum is at $\theta = 0.5676$, where $\log M = 42.07$. One
    proposal in five is accepted. With 1,700 offspring in these proportions $M$ would overflow, so the
    comparison is made in logs.
  `,
  algorithm: [
    tex`Draw $\theta$ from the flat prior.`,
    tex`Draw $U$ uniformly.`,
    tex`If $\log U \le \log f(\theta) - \log M$, return $\theta$.`,
    RETRY,
  ],
  questions: [
    {
      ask: tex`Multiply every count by 100. What happens to the posterior, and to the waits?`,
      answer: tex`The mode stays put and the posterior is ten times narrower, so it fills a tenth as much of the
        box. The mean wait grows from 5 to 49. The more the data say, the worse a proposal the prior is.`,
    },
    {
      ask: tex`Set all four counts to 0. What is accepted?`,
      answer: tex`Everything. With no data $f = 1$, and the posterior is the prior.`,
    },
    {
      ask: tex`Simulate the counts, and try several seeds. Does drawing 100,000 bring the mean closer to the true $\theta$?`,
      answer: tex`No. More draws only describe the same posterior more exactly. To learn more about $\theta$,
        count more offspring.`,
    },
  ],
  inputs: {
    data: {
      kind: "select",
      label: "Data",
      value: "typed",
      options: [
        ["typed", "Type the counts"],
        ["simulated", "Simulate the counts"],
      ],
    },
    counts: {
      kind: "numbers",
      label: "Counts y₁, y₂, y₃, y₄",
      value: "69, 9, 11, 11",
      when: { data: ["typed"] },
    },
    theta: { kind: "slider", label: "True θ", value: 0.5, min: 0, max: 1, when: { data: ["simulated"] } },
    animals: {
      kind: "slider",
      label: "Offspring",
      value: 100,
      min: 1,
      max: 10_000,
      step: 1,
      log: true,
      when: { data: ["simulated"] },
    },
  },
  examples: [
    { label: "Only ten offspring", values: { counts: "7, 1, 1, 1" } },
    { label: "100 times the data", values: { counts: "6900, 900, 1100, 1100" } },
    { label: "Simulated, with θ known", values: { data: "simulated" } },
  ],
  opening: 400,

  run(setting) {
    const { v, input, seed } = setting;
    const counts = countsOf(setting);
    const [y1, y2, y3, y4] = counts;
    const prior = v.from("uniform()");
    const dist = v.from({
      type: "rejection",
      pdf: "(2+θ)^y1 (1-θ)^(y2+y3) θ^y4",
      params: { y1, y2, y3, y4 },
      support: [0, 1],
      proposal: prior,
    });
    const { mode, logBound = 0, acceptance = 1 } = dist.info;
    const curves = curvesOf(dist, prior, [0, 1], { logUnit: logBound });
    const informed = counts.some((count) => count > 0);
    const credible = interval(dist.quantile(CREDIBLE));

    return {
      dist,
      trace: patientTrace(dist, seed, acceptance),
      narrate: (step) => narrateProposal(step, "f(θ) / M", "θ"),
      picture(now) {
        const title = `The likelihood of the counts ${counts.join(", ")}`;
        const plot = underEnvelope(curves, now, { title, xLabel: "θ", y: [0, 1.14] }, [
          "f(θ) / M",
          "envelope",
        ]);
        if (input.theta !== undefined)
          plot.rule({ x: input.theta }, { tone: "extra", width: 2, label: "true θ" });
        if (!informed) return plot;
        plot.dot(mode, 1, { tone: "theory", shape: "diamond", size: 4 });
        return plot.text(mode, 1, `mode ${show(mode)}, log M = ${show(logBound)}`, { dy: -15 });
      },
      result: (now) => [
        histogram(v, now.draws, dist, { ...BESIDE, title: "The posterior", xLabel: "θ" }),
        waitsFigure(v, now, acceptance),
      ],
      rows(now) {
        const seen = now.count ? v.summary(now.draws, { probabilities: CREDIBLE }).quantiles : undefined;
        return [
          ...costRows(now, acceptance),
          ...momentRows(v, now.draws, dist, "θ"),
          { label: "Middle 95%", theory: credible, observed: seen && interval(CREDIBLE.map((p) => seen[p])) },
        ];
      },
    };
  },
});
