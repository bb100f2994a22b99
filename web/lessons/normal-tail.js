import { figure, grid, histogram, lesson, momentRows, show, tex } from "../ui/kit/index.js";
import { BESIDE, costRows, patientTrace } from "./proposals/costs.js";
import { curvesOf, underEnvelope } from "./proposals/envelope.js";
import { narrateProposal, PROPOSE, RETRY } from "./proposals/setting.js";

/** @import { Now, Step } from "../ui/kit/lesson.js" */
/** @import { Variate } from "../ui/kit/library.js" */

const FARTHEST = 4;
const THRESHOLDS = grid(0, FARTHEST, 9);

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

/** The exponential's acceptance at THRESHOLDS, kept while only the threshold moves. */
let swept = { rate: NaN, acceptances: THRESHOLDS };

/** @param {Variate} v @param {Record<string, any>} input @param {number} acceptance */
function comparison(v, { threshold, rate }, acceptance) {
  if (swept.rate !== rate) swept = { rate, acceptances: THRESHOLDS.map((a) => tail(v, a, rate).acceptance) };
  const fine = grid(0, FARTHEST, 41);
  return figure({
    title: "Acceptance further out",
    alt: "As the threshold grows, the normal proposal’s acceptance collapses and the exponential’s does not.",
    x: [0, FARTHEST],
    y: [1e-5, 1.5],
    yLog: true,
    xLabel: "threshold a",
    yLabel: "acceptance",
    ...BESIDE,
  })
    .curve(fine, v.normal().sf(fine), { label: "normal" })
    .curve(THRESHOLDS, swept.acceptances, { tone: "helper", dash: true, label: "exponential" })
    .dot(threshold, acceptance);
}

export default lesson({
  group: "Rejection",
  order: 2,
  title: "The tail of a normal",
  summary: "One target and two proposals: the closer fit wastes far less.",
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
      answer: tex`The normal needs 741 on average. The exponential of rate 1 needs 3.3, and with rate 3.3 it needs 1.04.`,
    },
    {
      ask: tex`At $a = 1$, find the rate that accepts most. Why is it not 1?`,
      answer: tex`With rate 1 the envelope touches at the edge, and is too thick everywhere else. A rate
        $\lambda > a$ touches at $x = \lambda$. The best is $(a + \sqrt{a^2 + 4})/2 = 1.618$, which accepts 0.876.`,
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
    const rivalSteps = rival.trace(2000, 2000).steps;
    const target = v.truncated({ base: v.normal(), min: threshold });
    const sweep = comparison(v, input, chosen.acceptance);

    /** @param {typeof chosen} method @param {Now} now */
    function panel(method, now) {
      const shown =
        method === chosen ? now : { ...now, step: undefined, done: rivalSteps.slice(0, now.done.length) };
      const note = `Accepted ${show(acceptedOf(shown.done))} of ${show(shown.done.length)}.`;
      return underEnvelope(method.curves, shown, { title: method.title, note, half: true, aspect: 0.95 }, [
        "",
        "M·g",
      ]);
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
      picture: (now) => methods.map((method) => panel(method, now)),
      result: ({ draws }) => [
        histogram(v, draws, target, { ...BESIDE, title: "Draws from the tail" }),
        sweep,
      ],
      rows: (now) => [
        ...costRows(now, chosen.acceptance),
        {
          label: `Acceptance ${rival.title.toLowerCase()}, as pictured`,
          theory: rival.acceptance,
          observed: acceptedOf(rivalSteps.slice(0, now.done.length)) / now.done.length,
        },
        ...momentRows(v, now.draws, target),
      ],
    };
  },
});
