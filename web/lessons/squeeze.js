import {
  blame,
  extent,
  figure,
  histogram,
  lesson,
  momentRows,
  padded,
  percent,
  show,
  tex,
} from "../ui/kit/index.js";
import { BESIDE, costRows, evaluationsFigure, patientTrace } from "./proposals/costs.js";
import {
  backdrop,
  breach,
  curvesOf,
  finish,
  gridWith,
  heightOf,
  pointsOf,
  scatter,
  sizeFor,
  within,
} from "./proposals/envelope.js";
import {
  bodyOf,
  curved,
  densityInputs,
  explained,
  jointWindow,
  logOf,
  PROPOSE,
  proposalBeats,
  RETRY,
  SYMBOLS,
} from "./proposals/setting.js";

/** @import { Figure } from "../ui/kit/figure.js" */
/** @import { Setting, Step } from "../ui/kit/lesson.js" */

/** The log of the area under the squeeze, where that is positive. @param {Setting} setting @param {number} mode */
function logArea({ v, input: { squeeze, support } }, mode) {
  try {
    return v.from({ type: "density", pdf: `max(${bodyOf(squeeze)}, 0)`, support, points: [mode] }).info
      .logIntegral;
  } catch (error) {
    // A squeeze that is nowhere positive is allowed, but it is not a density.
    const { code, x } = /** @type {{ code?: string, x?: number }} */ (error);
    if (!code) throw error;
    return code === "bad-argument" && x === undefined ? -Infinity : NaN;
  }
}

/**
 * Draws the squeeze where it is positive, with a handle for its height.
 * @param {Figure} plot @param {Float64Array} xs @param {Float64Array} unscaled @param {number} height
 */
function drawSqueeze(plot, xs, unscaled, height) {
  const ys = unscaled.map((y, i) => (y || unscaled[i - 1] || unscaled[i + 1] ? height * y : NaN));
  plot.curve(xs, ys, { tone: "extra", label: "s" });
  const peaks = unscaled.map((y, i) => (y >= unscaled[i - 1] && y >= unscaled[i + 1] ? y : 0));
  const peak = extent(peaks)[1] || extent(unscaled)[1];
  if (!(peak > 0)) return plot;
  return plot.handle(xs[unscaled.indexOf(peak)], height * peak, {
    label: "The squeeze’s height",
    axis: "y",
    tone: "extra",
    move: (_, y) => ({ height: y / peak }),
  });
}

const LONGER = { squeeze: "(1 - x^2/2 + x^4/8 - x^6/48) / sqrt(2 pi)" };
const TOO_HIGH = { squeeze: "(1 - x^2/2 + x^4/8) / sqrt(2 pi)" };

export default lesson({
  group: "Rejection",
  order: 5,
  title: "The squeeze",
  summary: "A cheap lower bound accepts most points without evaluating the density.",
  symbols: { ...SYMBOLS, s: "extra" },
  tour: [
    {
      text: tex`[Rejection](#/lesson/rejection) keeps a point if it is under $f$, but $f$ may be slow to work out. The
        [squeeze]{extra} $s$ is a quick curve that lies below it. Press **Step** twice.`,
      values: { at: 1 },
    },
    {
      text: tex`A point under the [squeeze]{extra} must be under $f$ too, so we accept it without looking at $f$. Drag the
        [point]{now} into each of the three bands.`,
      values: { hand: "-0.7, 0.4" },
    },
    {
      text: tex`The [rings]{extra} are the points that never needed $f$: 57% in the long run. Drag the top of the squeeze down.
        The work goes up, but not one draw changes.`,
      values: { draws: 250 },
    },
    {
      text: tex`A squeeze must never rise above $f$. This one does, and would accept [points that should be rejected]{reject}.
        Drag it back down.`,
      values: { height: 1.25 },
      refused: "bound-violated",
    },
  ],
  prose: tex`
    [Rejection](#/lesson/rejection) evaluates $f$ at every proposal, and that may be most of its cost. Yet many
    points lie so far under the curve that a rough test would do. Find a cheap function $s$ with
    $$s(x) \le f(x) \le M g(x),$$
    where $Mg$ is the [envelope]{helper} that the points are scattered under.
    A point under this [squeeze]{extra} must be under $f$, so accept it at once. Evaluate $f$ only for the points
    above the squeeze. No verdict changes, so the draws are the very same.

    For the normal, $e^{-t} \ge 1 - t$ gives a parabola:
    $$s(x) = \frac{1 - x^2/2}{\sqrt{2\pi}}.$$
    The share of proposals that skip $f$ is the area under the squeeze over the area under the envelope. With
    a Laplace proposal, $g = e^{-|x|}/2$, that is $0.7523/1.3155 = 0.572$. Where $s$ is negative it does no harm: no point is
    under it.
  `,
  proof: tex`
    Write $H = U M g(X)$ for the point’s height. Plain [rejection](#/lesson/rejection) accepts when $H \le f(X)$. The
    squeezed method accepts when $H \le s(X)$ or $H \le f(X)$. As $s \le f$, the first implies the second, so the two
    rules agree on every point. From the same uniforms they make the same draws, which therefore follow $f$.

    **The saving.** Let $s^+ = \max(s, 0)$. Given $X = x$, the height is uniform up to $Mg(x)$, so it is under the squeeze
    with chance $s^+(x)/(Mg(x))$. Average over $X$:
    $$P(H \le s(X)) = \frac1M \int s^+(x)\,dx.$$
    This is at most $\frac1M \int f$, the share that is accepted.

    **The normal’s squeeze.** The curve $e^{-t}$ is convex, so it lies above its tangent at 0, which is $1 - t$. Put
    $t = x^2/2$ and divide by $\sqrt{2\pi}$ to get $s \le f$. The parabola is positive for $|x| < \sqrt2$, and
    $$\int_{-\sqrt2}^{\sqrt2} \frac{1 - x^2/2}{\sqrt{2\pi}}\,dx = \frac{4}{3\sqrt\pi} = 0.7523.$$
    Under the Laplace, $f/g = \sqrt{2/\pi}\,e^{|x| - x^2/2}$ peaks at $|x| = 1$. So $M = \sqrt{2e/\pi} = 1.3155$, and the
    share that skips $f$ is $0.572$.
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
      values: { squeeze: "0" },
      answer: tex`Only the count of evaluations. The acceptance rate and every draw stay as they were.`,
    },
    {
      ask: tex`Try the squeeze with two more terms of the series $e^{-t} = 1 - t + t^2/2 - \dots$. How much could *any* squeeze save here?`,
      values: LONGER,
      answer: tex`That one saves 0.678 of the evaluations. The limit is the acceptance rate, 0.760, because a lower
        bound can never reject a point. To save more, tighten the envelope too, as
        [adaptive rejection](#/lesson/adaptive-rejection) does.`,
    },
    {
      ask: tex`Why not stop the series at $1 - t + t^2/2$?`,
      values: TOO_HIGH,
      refused: "bound-violated",
      answer: tex`That lies *above* $e^{-t}$. It would accept points that should be rejected, and the library refuses it.`,
    },
  ],
  inputs: {
    height: { kind: "slider", label: "Multiply s by", value: 1, min: 0, max: 1.25 },
    squeeze: { kind: "formula", label: "Squeeze s(x)", value: "(1 - x^2/2) / sqrt(2 pi)" },
    ...densityInputs("dnorm(x)"),
    proposal: { kind: "distribution", label: "Proposal g", value: "laplace(scale = 1)" },
  },
  examples: [
    { label: "Two more terms", values: LONGER },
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
      values: TOO_HIGH,
      refused: "bound-violated",
    },
    { label: "The parabola, raised too far", values: { height: 1.25 }, refused: "bound-violated" },
  ],
  opening: 400,
  stepped: 1000,

  run(setting) {
    const { v, input, seed } = setting;
    const { pdf, support, squeeze, height } = input;
    const proposal = curved("proposal", input.proposal);
    const logSqueeze = blame("squeeze", () => logOf(v, squeeze, support));
    const dist = explained(
      "bound-violated",
      "The squeeze rises above f, so it would accept points that should be rejected. Lower it.",
      () =>
        v.from({
          type: "rejection",
          pdf,
          support,
          proposal,
          squeeze: height === 1 ? squeeze : `${height} * (${bodyOf(squeeze)})`,
        }),
    );
    const { acceptance = 1, logBound = 0, mode } = dist.info;
    const curves = curvesOf(dist, proposal, jointWindow(dist, proposal));
    const { xs } = curves;
    const inSupport = (/** @type {number} */ at) => at >= support[0] && at <= support[1];
    const unscaled = logSqueeze(xs).map(curves.scaled);
    const floor = unscaled.map((y) => height * y);
    const evaluated = (/** @type {Step} */ step) => !step.squeezed && inSupport(step.proposal);
    const beyond = proposal.cdf(support[0]) + proposal.sf(support[1]);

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
      byHand(hand) {
        const step = curves.tried(hand);
        const [at, up] = Array.from(heightOf(curves)(step));
        if (!inSupport(at)) return "Your point is outside the support: rejected, without evaluating f.";
        if (up < height * curves.scaled(logSqueeze(Float64Array.of(at))[0]))
          return "Your point is under the squeeze: accepted, without evaluating f.";
        return `Your point is over the squeeze, so f must be evaluated. It is ${step.accepted ? "under f: accepted" : "over f: rejected"}.`;
      },
      picture(now) {
        const place = heightOf(curves);
        const plot = backdrop(curves, {
          title: "Under s, f is not needed",
          alt: "Three nested curves: squeeze, target and envelope. Points under the squeeze are accepted at once.",
        });
        plot.area(xs, floor, { tone: "extra", fill: 0.14 });
        scatter(plot, now, place, (step) => !step.squeezed);
        const free = now.done.filter((step) => step.squeezed);
        const size = sizeFor(now.done);
        plot.dots(...pointsOf(free, place), { tone: "extra", shape: "ring", size, label: "squeezed" });
        return finish(drawSqueeze(plot, xs, unscaled, height), curves, now, ["f", "M·g"]);
      },
      result: ({ draws, done }) => [
        histogram(v, draws, dist, { ...BESIDE, title: "The draws" }),
        evaluationsFigure(done, evaluated),
      ],
      rows(now) {
        const { many, done, densityCalls, proposals } = now;
        const skipped = height * Math.exp(logArea(setting, mode) - logBound) + beyond;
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

  failure({ v, input: { pdf, support, proposal, squeeze, height }, error }) {
    if (error.code !== "bound-violated" || error.parameter !== "squeeze") return undefined;
    const usual = jointWindow(v.from({ type: "rejection", pdf, support, proposal }), proposal);
    const near = Math.abs(error.x - usual[0]) < 10 * (usual[1] - usual[0]);
    const x = near && within(error.x, usual) !== error.x ? padded(extent([...usual, error.x])) : usual;
    const xs = gridWith(x, support);
    const [density, unscaled] = [pdf, squeeze].map((text) => logOf(v, text, support)(xs).map(Math.exp));
    const floor = unscaled.map((y) => height * y);
    const excess = floor.map((y, i) => y - density[i]);
    const worst = extent(excess)[1];
    const picture = figure({
      title: "The squeeze breaks through f",
      x,
      y: [0, 1.8 * extent(density)[1] || 1],
      xLabel: "x",
    });
    breach(picture, xs, floor, density, "wrongly accepted").curve(xs, density, { width: 2.5, label: "f" });
    return {
      picture: drawSqueeze(picture, xs, unscaled, height),
      sentence: `At x = ${show(worst > 0 ? Math.round(1e9 * xs[excess.indexOf(worst)]) / 1e9 : error.x, 3)}, s is above f. Too many draws would land there.`,
    };
  },
});
