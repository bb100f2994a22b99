import { histogram, InputError, lesson, momentRows, show, tex } from "../ui/kit/index.js";
import { BESIDE, costRows, patientTrace, waitsFigure } from "./proposals/costs.js";
import { curvesOf, underEnvelope } from "./proposals/envelope.js";
import { narrateProposal, RETRY, trialSentence } from "./proposals/setting.js";

/** @import { Setting } from "../ui/kit/lesson.js" */

const MOST_COUNT = 1e5;
const CREDIBLE = [0.025, 0.975];

/** Four times the chances of the classes. @param {number} theta */
const weightsAt = (theta) => [2 + theta, 1 - theta, 1 - theta, theta];

/** The four counts, as typed or simulated. @param {Setting} setting @returns {number[]} */
function countsOf({ v, input: { counts, theta, animals }, seed }) {
  if (!counts) {
    const weights = weightsAt(theta);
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
  symbols: { M: "helper", U: "now" },
  tour: [
    {
      text: tex`A number $\theta$ says how closely two genes are linked. The curve is the **likelihood**: how well each
        $\theta$ explains the counts of 100 offspring. We guess $\theta$ evenly, by a flat **prior**. Press **Step** twice.`,
      values: { at: 1 },
    },
    {
      text: tex`A guess is [kept]{draw} with a chance equal to the curve’s height, so good explanations survive more often.
        Drag the [point]{now} to try some guesses.`,
      values: { hand: "0.47, 0.3" },
    },
    {
      text: tex`The [survivors]{draw} are draws from the **posterior**: what we should believe about $\theta$, given the
        counts. Drag the peak sideways to see other counts.`,
      values: { draws: 120 },
    },
    {
      text: tex`With 100 times the data, the posterior is ten times narrower. We know $\theta$ far better, but blind
        guesses seldom hit it: 49 are needed for each draw.`,
      values: { counts: "6900, 900, 1100, 1100", many: true },
    },
  ],
  prose: tex`
    The offspring of a cross fall into four classes, with chances
    $$\tfrac12 + \tfrac\theta4,\quad \tfrac{1-\theta}4,\quad \tfrac{1-\theta}4,\quad \tfrac\theta4,$$
    where $\theta$ measures how closely two genes are linked. We count $y_1, \dots, y_4$ in each. The chance of
    those counts, as a function of $\theta$, is the **likelihood**. It is proportional to
    $$f(\theta) = (2+\theta)^{y_1} (1-\theta)^{y_2+y_3}\, \theta^{y_4}.$$
    Before counting, we take every $\theta$ in $(0, 1)$ to be as likely: a flat **prior**. Its law given the counts,
    the **posterior**, then has a density proportional to $f$.

    That is no standard family, but [rejection](#/lesson/rejection) does not need its integral. Propose from
    the prior. The least bound $M$ is then the **maximum of the likelihood**, and each $\theta$ is kept with
    chance $f(\theta)/M$: how well it explains the data, beside the best explanation.

    For the counts $(69, 9, 11, 11)$ the maximum, or **mode**, is at $\theta = 0.5676$, where $\log M = 42.07$. One
    proposal in five is accepted. With 1,700 offspring in these proportions $M$ would overflow, so the
    comparison is made in logs.
  `,
  proof: tex`
    The offspring are independent, so the chance of the counts $y$ is a product of the classes’ chances, one for each
    offspring, times the number of orders in which they could come. Neither that number nor the quarters depend on
    $\theta$, so $P(y \mid \theta) = K f(\theta)$ for a constant $K$.

    Let the prior have the density $q$. By Bayes’ rule the posterior is
    $$q(\theta \mid y) = \frac{q(\theta) f(\theta)}{\int q(t) f(t)\,dt},$$
    since $K$ cancels. Draw $\theta$ from $q$, and accept it with chance $f(\theta)/M$, where $M \ge f$. For any set $A$,
    $$P(\theta \in A, \text{ accepted}) = \frac1M \int_A q f.$$
    Divide by the chance of accepting, $\frac1M \int q f$. So an accepted $\theta$ falls in $A$ with just its posterior
    chance. This holds for any prior; ours is $q = 1$.

    **Finding the bound.** Each term of $\log f$ is concave, so a place where its slope is 0 is the maximum:
    $$\frac{y_1}{2+\theta} - \frac{y_2+y_3}{1-\theta} + \frac{y_4}{\theta} = 0.$$
    With $n$ offspring in all and $b = y_1 - 2y_2 - 2y_3 - y_4$, clearing the fractions leaves
    $$n\theta^2 - b\theta - 2y_4 = 0.$$
    For $(69, 9, 11, 11)$ this is $100\theta^2 - 18\theta - 22 = 0$, whose positive root is $0.5676$. Where some
    counts are 0 the slope may never vanish, and the maximum is then at an end.
  `,
  algorithm: [
    tex`Guess $\theta$ uniformly on $(0, 1)$: the flat prior.`,
    tex`Draw $U$ uniformly.`,
    tex`If $\log U \le \log f(\theta) - \log M$, return $\theta$.`,
    RETRY,
  ],
  questions: [
    {
      ask: tex`Multiply every count by 100. What happens to the posterior, and to the waits?`,
      values: { counts: "6900, 900, 1100, 1100", many: true },
      answer: tex`The mode stays put and the posterior is ten times narrower, so it fills a tenth as much of the
        box. The mean wait grows from 5 to 49. The more the data say, the worse a proposal the prior is.`,
    },
    {
      ask: tex`Set all four counts to 0. What is accepted?`,
      values: { counts: "0, 0, 0, 0" },
      answer: tex`Everything. With no data $f = 1$, and the posterior is the prior.`,
    },
    {
      ask: tex`Simulate the counts, and try several seeds. Does drawing 100,000 bring the mean closer to the true $\theta$?`,
      values: { data: "simulated", many: true },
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
  chief: ["counts", "animals"],
  examples: [
    { label: "Only ten offspring", values: { counts: "7, 1, 1, 1" } },
    { label: "100 times the data", values: { counts: "6900, 900, 1100, 1100" } },
    { label: "Simulated, with θ known", values: { data: "simulated" } },
  ],
  opening: 400,

  run(setting) {
    const { v, input, seed, hold } = setting;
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
    const total = y1 + y2 + y3 + y4;
    /** The counts that θ leads one to expect. @param {number} theta */
    const expected = (theta) =>
      weightsAt(theta)
        .map((weight) => Math.min(Math.round((total * weight) / 4), MOST_COUNT))
        .join(", ");

    return {
      dist,
      trace: patientTrace(dist, seed, acceptance),
      narrate: (step) => narrateProposal(step, "f(θ) / M", "θ"),
      byHand: (hand) => trialSentence(curves.tried(hand), "θ"),
      picture(now) {
        const title = `Likelihood of ${counts.join(", ")}`;
        const plot = underEnvelope(curves, now, { title, xLabel: "θ", y: [0, 1.2] }, [
          "f(θ) / M",
          "envelope",
        ]);
        const { theta } = input;
        if (theta !== undefined) {
          plot.rule({ x: theta }, { tone: "extra", width: 2, label: "true θ" });
          plot.handle(theta, 0.5, {
            label: "The true θ",
            axis: "x",
            tone: "extra",
            move: (to) => ({ theta: to }),
          });
        } else if (total) {
          plot.handle(mode, 1, {
            label: "The peak, which sets the counts",
            axis: "x",
            tone: "theory",
            move: (to) => ({ counts: expected(to) }),
          });
        }
        return total
          ? plot.text(mode, 1, `peak at ${show(mode)}, log M = ${show(logBound)}`, { dy: -19 })
          : plot;
      },
      result: (now) => [
        histogram(v, now.draws, dist, { ...BESIDE, title: "The posterior", xLabel: "θ", hold }),
        waitsFigure(v, now, acceptance),
      ],
      rows(now) {
        const seen = now.count ? v.summary(now.draws, { probabilities: CREDIBLE }).quantiles : undefined;
        return [
          ...costRows(now, acceptance),
          ...momentRows(v, now.draws, dist, "θ"),
          {
            label: "Middle 95%",
            theory: interval(dist.quantile(CREDIBLE)),
            observed: seen && interval(CREDIBLE.map((p) => seen[p])),
          },
        ];
      },
    };
  },
});
