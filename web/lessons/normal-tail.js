import { figure, grid, histogram, lesson, momentRows, show, tex } from "../ui/kit/index.js";
import { BESIDE, costRows, firstSteps, patientTrace } from "./proposals/costs.js";
import { curvesOf, underEnvelope } from "./proposals/envelope.js";
import { narrateProposal, PROPOSE, RETRY, SYMBOLS, trialSentence } from "./proposals/setting.js";

/** @import { Now, Step } from "../ui/kit/lesson.js" */
/** @import { Variate } from "../ui/kit/library.js" */

const FARTHEST = 4;
const THRESHOLDS = grid(0, FARTHEST, 41);
/** The handle for the rate is this many means along the exponential. */
const GRIP = 1.5;

/** @param {Step[]} steps */
const acceptedOf = (steps) => steps.filter(({ accepted }) => accepted).length;

/** The tail beyond `threshold`, from a normal or, given a rate, a shifted exponential.
 * @param {Variate} v @param {number} threshold @param {number} [rate] */
function tail(v, threshold, rate) {
  const proposal = v.from(
    rate
      ? {
          type: "transformed",
          base: v.exponential({ rate }),
          map: `${threshold} + x`,
          inverse: `x - ${threshold}`,
        }
      : "normal()",
  );
  const dist = v.from({ type: "rejection", pdf: "dnorm(x)", support: [threshold, Infinity], proposal });
  return { proposal, dist, acceptance: Number(dist.info.acceptance) };
}

/** @param {Variate} v @param {Record<string, any>} input @param {number} acceptance */
function comparison(v, { threshold, rate }, acceptance) {
  const normal = v.normal();
  const masses = normal.sf(THRESHOLDS);
  const shares = THRESHOLDS.map((a, i) => {
    const touch = Math.max(a, rate);
    return (masses[i] * rate * Math.exp(-rate * (touch - a))) / normal.pdf(touch);
  });
  return figure({
    title: "Share accepted",
    alt: "As the threshold grows, the normal proposal’s acceptance collapses and the exponential’s does not.",
    x: [0, FARTHEST],
    y: [1e-5, 1.5],
    yLog: true,
    xLabel: "threshold a",
    ...BESIDE,
  })
    .curve(THRESHOLDS, masses, { label: "normal" })
    .curve(THRESHOLDS, shares, { tone: "helper", dash: true, label: "exponential" })
    .dot(threshold, acceptance);
}

export default lesson({
  group: "Rejection",
  order: 2,
  title: "The tail of a normal",
  summary: "One target and two proposals: the closer fit wastes far less.",
  symbols: SYMBOLS,
  tour: [
    {
      text: tex`We want only the normal’s **tail**: values beyond a threshold $a = 1$. The plain way, on the left, is to
        draw a normal $X$ and keep it if it is large enough. Press **Step**.`,
      values: { proposal: "normal", at: 1 },
    },
    {
      text: tex`Five in six are [rejected]{reject}. On the right is [rejection](#/lesson/rejection) under an
        [exponential curve]{helper} that starts at $a$. From as many tries, it [keeps]{draw} about four times as many.`,
      values: { proposal: "normal", draws: 40 },
    },
    {
      text: tex`Drag the threshold, on the left, further out. At $a = 2.5$ the normal needs 161 tries for a draw, and the
        exponential fewer than 3.`,
      values: { threshold: 2.5, draws: 100 },
    },
    {
      text: tex`The [exponential]{helper} can fall faster or slower: that is its rate $\lambda$. Drag its handle sideways to
        make the [wasted area]{reject} as thin as you can.`,
      values: { rate: 0.6, draws: 150 },
    },
  ],
  prose: tex`
    We want a standard normal $Z$, given that $Z \ge a$. The plain way is to draw normals until one is large
    enough. That is [rejection](#/lesson/rejection) with $g = \varphi$, the normal density, and $M = 1$. It
    accepts $P(Z \ge a)$ of its proposals: 0.159 at $a = 1$, and soon almost none.

    A better proposal lives where the target does. Take $X = a + E$, with $E$ exponential of rate $\lambda$.
    With $a = \lambda = 1$,
    $$\frac{\varphi(x)}{g(x)} = \frac{e^{-1/2}}{\sqrt{2\pi}}\; e^{-(x-1)^2/2}.$$
    This is greatest at $x = 1$, so the first factor is $M$ and the second is the chance of accepting $x$.
    Now 0.656 of the proposals are kept.

    The pictures give both methods the same number of proposals. Their draws have exactly the same law; only
    the cost differs.
  `,
  proof: tex`
    The target is $f = \varphi$ on $x \ge a$, with area $P(Z \ge a)$. [Rejection](#/lesson/rejection) gives exact draws
    under any envelope $Mg \ge f$, and accepts the share $P(Z \ge a)/M$. So we need only find $M$.

    For the normal proposal, $f/g$ is 1 beyond $a$ and 0 before it. So $M = 1$, and $U$ plays no part.

    For the exponential, $g(x) = \lambda e^{-\lambda(x-a)}$ on $x \ge a$. Complete the square:
    $$\frac{\varphi(x)}{g(x)} = \frac{e^{\lambda^2/2 - \lambda a}}{\lambda\sqrt{2\pi}}\; e^{-(x-\lambda)^2/2}.$$
    Only the last factor depends on $x$. It is greatest at the allowed point nearest to $\lambda$, which is
    $\max(a, \lambda)$. There the envelope touches the curve, and
    $$M = \begin{cases} \varphi(a)/\lambda, & \lambda \le a, \\ \dfrac{e^{\lambda^2/2 - \lambda a}}{\lambda\sqrt{2\pi}}, & \lambda \ge a. \end{cases}$$

    **The best rate.** Up to $\lambda = a$, $M$ falls. After that the slope of $\log M$ is $\lambda - a - 1/\lambda$,
    which rises through 0 just once, at
    $$\lambda = \frac{a + \sqrt{a^2 + 4}}{2}.$$

    **Far out.** The rate $\lambda = a$ already accepts $a\,P(Z \ge a)/\varphi(a)$. By l’Hôpital’s rule on
    $P(Z \ge a)$ and $\varphi(a)/a$, this tends to 1 as $a$ grows, while the normal’s share tends to 0.
  `,
  algorithm: {
    normal: [
      tex`Draw a standard normal $X$.`,
      tex`Draw $U$. It will not matter: $f/(Mg)$ is 0 or 1.`,
      tex`If $X \ge a$, return $X$.`,
      RETRY,
    ],
    exponential: [
      tex`Set $X = a + E$, with $E$ exponential of rate $\lambda$.`,
      PROPOSE[1],
      tex`If $U \le \varphi(X)/(M g(X))$, return $X$.`,
      RETRY,
    ],
  },
  questions: [
    {
      ask: tex`Move the threshold to $a = 3$. How many proposals does each method need for one draw?`,
      values: { threshold: 3 },
      answer: tex`The normal needs 741 on average. The exponential of rate 1 needs 3.3, and with rate 3.3 it needs 1.04.`,
    },
    {
      ask: tex`At $a = 1$, find the rate that accepts most. Why is it not 1?`,
      values: { rate: 1.3 },
      answer: tex`With rate 1 the envelope touches at the edge, and is too thick everywhere else. A rate
        $\lambda > a$ touches at $x = \lambda$. The best is $(a + \sqrt{a^2 + 4})/2 = 1.618$, which accepts 0.876.`,
    },
    {
      ask: tex`A steeper exponential keeps its points nearer the threshold. So why is $\lambda = 4$ so poor?`,
      values: { rate: 4, draws: 20 },
      answer: tex`It must still cover the normal at $x = 4$, and to do so it starts 90 times too high. The draws are
        exact, but only 2.9% of the proposals are kept.`,
    },
  ],
  inputs: {
    proposal: {
      kind: "select",
      label: "Step through the proposal",
      value: "exponential",
      options: [
        ["normal", "Normal"],
        ["exponential", "a + exponential"],
      ],
    },
    threshold: { kind: "slider", label: "Threshold a", value: 1, min: 0, max: FARTHEST, step: 0.05 },
    rate: { kind: "slider", label: "Exponential’s rate λ", value: 1, min: 0.5, max: 5 },
  },
  examples: [
    { label: "Wait for a large normal", values: { proposal: "normal" } },
    { label: "The best rate for a = 1", values: { rate: 1.618 } },
    { label: "Far out: a = 3", values: { threshold: 3, rate: 3.3 } },
  ],
  opening: 200,
  stepped: 1000,

  run({ v, input, seed }) {
    const { threshold, rate } = input;
    const methods = [undefined, rate].map((each) => {
      const { dist, proposal, acceptance } = tail(v, threshold, each);
      const curves = curvesOf(
        dist,
        proposal,
        each ? [threshold - 0.2, threshold + 3.3] : [-3.3, FARTHEST + 0.5],
      );
      const title = each ? "From a + exponential" : "From the normal";
      return { dist, acceptance, curves, title, trace: patientTrace(dist, seed, acceptance) };
    });
    const [chosen, rival] = input.proposal === "normal" ? methods : methods.toReversed();
    const rivalSteps = firstSteps(rival.dist, seed, rival.acceptance);
    const rivalDone = (/** @type {Now} */ { done }) => rivalSteps(done.length).slice(0, done.length);
    const target = v.truncated({ base: v.normal(), min: threshold });
    const sweep = comparison(v, input, chosen.acceptance);

    /** @param {typeof chosen} method @param {Now} now */
    function panel(method, now) {
      const shown =
        method === chosen ? now : { ...now, step: undefined, hand: undefined, done: rivalDone(now) };
      const { curves, title } = method;
      const plot = underEnvelope(curves, shown, { title, half: true, aspect: 0.95 }, ["", ""]);
      plot.options.note = `Kept ${show(acceptedOf(shown.done))} of ${show(shown.done.length)}.`;
      if (method === methods[0]) {
        plot.options.xTicks = [-2, 0, 2, 4].map((at) => [at, show(at)]);
        return plot.rule({ x: threshold }).handle(threshold, 0.9 * curves.top, {
          label: "The threshold a",
          axis: "x",
          tone: "theory",
          move: (to) => ({ threshold: to }),
        });
      }
      const grip = threshold + GRIP / rate;
      return plot.handle(grip, curves.roofAt(grip), {
        label: "The exponential, which sets the rate",
        axis: "x",
        tone: "helper",
        move: (to) => ({ rate: GRIP / Math.max(to - threshold, 0.01) }),
      });
    }

    return {
      dist: chosen.dist,
      target,
      trace: chosen.trace,
      variant: input.proposal,
      narrate(step) {
        const beats = narrateProposal(step, "φ(X) / (M g(X))");
        if (input.proposal !== "normal") return beats;
        const verdict = step.accepted
          ? "reaches the threshold. Accept"
          : "falls short of the threshold. Reject";
        return beats.with(2, [beats[2][0], `X = ${show(step.proposal)} ${verdict}, whatever U is.`]);
      },
      byHand: (hand) => trialSentence(chosen.curves.tried(hand)),
      picture: (now) => methods.map((method) => panel(method, now)),
      result: ({ draws }) => [
        histogram(v, draws, target, {
          ...BESIDE,
          title: "Draws from the tail",
          x: [threshold, threshold + 3],
        }),
        sweep,
      ],
      rows: (now) => [
        ...costRows(now, chosen.acceptance),
        {
          label: `Acceptance ${rival.title.toLowerCase()}, as pictured`,
          theory: rival.acceptance,
          observed: acceptedOf(rivalDone(now)) / now.done.length,
        },
        ...momentRows(v, now.draws, target),
      ],
    };
  },
});
