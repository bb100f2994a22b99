import { histogram, lesson, momentRows, percent, tex } from "../ui/kit/index.js";
import { BESIDE, costRows, evaluationsFigure, patientTrace } from "./proposals/costs.js";
import { backdrop, curvesOf, finish, heightOf, pointsOf, scatter, sizeFor } from "./proposals/envelope.js";
import { curved, densityInputs, jointWindow, PROPOSE, proposalBeats, RETRY } from "./proposals/setting.js";

/** @import { Setting, Step } from "../ui/kit/lesson.js" */

/** The log of the area under the squeeze, where that is positive. @param {Setting} setting @param {number} mode */
function logArea({ v, input: { squeeze, support } }, mode) {
  try {
    return v.from({ type: "density", pdf: `max(${squeeze}, 0)`, support, points: [mode] }).info.logIntegral;
  } catch (error) {
    // A squeeze that is nowhere positive is allowed, but it is not a density.
    const { code, x } = /** @type {{ code?: string, x?: number }} */ (error);
    if (!code) throw error;
    return code === "bad-argument" && x === undefined ? -Infinity : NaN;
  }
}

export default lesson({
  group: "Rejection",
  order: 5,
  title: "The squeeze",
  summary: "A cheap lower bound accepts most points without evaluating the density.",
  prose: tex`
    [Rejection](#/lesson/rejection) evaluates $f$ at every proposal, and that may be most of its cost. Yet many
    points lie so far under the curve that a rough test would do. Find a cheap function $s$ with
    $$s(x) \le f(x) \le M g(x).$$
    A point under this **squeeze** must be under $f$, so accept it at once. Evaluate $f$ only for the points
    above the squeeze. No verdict changes, so the draws are the very same.

    For the normal, $e^{-t} \ge 1 - t$ gives a parabola:
    $$s(x) = \frac{1 - x^2/2}{\sqrt{2\pi}}.$$
    The share of proposals that skip $f$ is the area under the squeeze over the area under the envelope. With
    a Laplace proposal that is $0.7523/1.3155 = 0.572$. Where $s$ is negative it does no harm: no point is
    under it.
  `,
  algorithm: [
    ...PROPOSE,
    tex`If the height is under $s(X)$, return $X$.`,
    tex`Evaluate $f(X)$, and return $X$ if the height is under that.`,
    RETRY,
  ],
  questions: [
    {
      ask: tex`Replace the squeeze by 0, and keep the seed. Which numbers change?`,
      answer: tex`Only the count of evaluations. The acceptance rate and every draw stay as they were.`,
    },
    {
      ask: tex`Try the squeeze with two more terms of the series. How much could *any* squeeze save here?`,
      answer: tex`That one saves 0.678 of the evaluations. The limit is the acceptance rate, 0.760, because a lower
        bound can never reject a point. To save more, tighten the envelope too, as
        [adaptive rejection](#/lesson/adaptive-rejection) does.`,
    },
    {
      ask: tex`Why not stop the series at $1 - t + t^2/2$?`,
      answer: tex`That lies *above* $e^{-t}$. It would accept points that should be rejected, and the library refuses it.`,
    },
  ],
  inputs: {
    squeeze: { kind: "formula", label: "Squeeze s(x)", value: "(1 - x^2/2) / sqrt(2 pi)" },
    ...densityInputs("dnorm(x)"),
    proposal: { kind: "distribution", label: "Proposal g", value: "laplace(scale = 1)" },
  },
  examples: [
    { label: "Two more terms", values: { squeeze: "(1 - x^2/2 + x^4/8 - x^6/48) / sqrt(2 pi)" } },
    { label: "No squeeze", values: { squeeze: "0" } },
    {
      label: "A parabola under a cosine",
      values: {
        pdf: "1 + cos(x)",
        squeeze: "2 - x^2/2",
        support: "-3, 3",
        proposal: "uniform(min = -3, max = 3)",
      },
    },
    {
      label: "A squeeze that is too high",
      values: { squeeze: "(1 - x^2/2 + x^4/8) / sqrt(2 pi)" },
      refused: "bound-violated",
    },
  ],
  opening: 400,
  stepped: 1000,

  run(setting) {
    const { v, input, seed } = setting;
    const { pdf, support, squeeze } = input;
    const proposal = curved("proposal", input.proposal);
    const dist = v.from({ type: "rejection", pdf, support, proposal, squeeze });
    const { acceptance = 1, logBound = 0, mode } = dist.info;
    const curves = curvesOf(dist, proposal, jointWindow(dist, proposal));
    const { xs } = curves;
    const inSupport = (/** @type {number} */ at) => at >= support[0] && at <= support[1];
    const logSqueeze = v.formula(squeeze, { variables: [v.formula(squeeze).variables[0] ?? "x"] }).log;
    const floor = logSqueeze(xs).map((log, i) => (inSupport(xs[i]) && curves.scaled(log)) || 0);
    const evaluated = (/** @type {Step} */ step) => !step.squeezed && inSupport(step.proposal);
    const beyond = proposal.cdf(support[0]) + proposal.sf(support[1]);
    const skipped = Math.exp(logArea(setting, mode) - logBound) + beyond;

    return {
      dist,
      trace: patientTrace(dist, seed, acceptance),
      narrate(step) {
        const { squeezed, squeezeRatio, ratio, accepted } = step;
        const beats = proposalBeats(step);
        const reach = `The squeeze reaches ${percent(squeezeRatio)} of the way up`;
        if (squeezed) return [...beats, [3, `${reach}, past the point. Accept: f was not needed.`]];
        if (!evaluated(step))
          return [...beats, [5, "X is outside the support. Reject, without evaluating f."]];
        const verdict = `The density reaches ${percent(ratio)} of the way up`;
        return [
          ...beats,
          [3, `${reach}, short of the point. That settles nothing: evaluate f.`],
          accepted
            ? [4, `${verdict}, past the point. Accept.`]
            : [5, `${verdict}, short of the point. Reject.`],
        ];
      },
      picture(now) {
        const place = heightOf(curves);
        const plot = backdrop(curves, {
          title: "Under the squeeze, f is never evaluated",
          alt: "Three nested curves: squeeze, target and envelope. Points under the squeeze are accepted at once.",
          aspect: 0.58,
        });
        plot.area(xs, floor, { tone: "extra", fill: 0.14 });
        scatter(plot, now, place, (step) => !step.squeezed);
        const free = now.done.filter((step) => step.squeezed);
        const size = sizeFor(now.done);
        plot.dots(...pointsOf(free, place), { tone: "extra", shape: "ring", size, label: "squeezed" });
        plot.curve(
          xs,
          floor.map((y, i) => (y || floor[i - 1] || floor[i + 1] ? y : NaN)),
          { tone: "extra", label: "squeeze s" },
        );
        return finish(plot, curves, now);
      },
      result: ({ draws, done }) => [histogram(v, draws, dist, BESIDE), evaluationsFigure(done, evaluated)],
      rows(now) {
        const { many, done, densityCalls, proposals } = now;
        const saved = proposals - (many ? densityCalls : done.filter(evaluated).length);
        return [
          { label: "Share of proposals that skip f", theory: skipped, observed: saved / proposals },
          { label: "Evaluations saved", theory: Math.round(skipped * proposals), observed: saved },
          ...costRows(now, acceptance),
          ...momentRows(v, now.draws, dist),
        ];
      },
    };
  },
});
