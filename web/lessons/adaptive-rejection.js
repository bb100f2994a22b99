import {
  extent,
  figure,
  histogram,
  lesson,
  momentRows,
  padded,
  show,
  tex,
  windowOf,
} from "../ui/kit/index.js";
import { BESIDE, evaluationsFigure } from "./proposals/costs.js";
import { backdrop, gridWith, markVerdict, scatter } from "./proposals/envelope.js";
import { densityInputs } from "./proposals/setting.js";

/** @import { Now, Step } from "../ui/kit/lesson.js" */

/** How far below its peak the log density is shown. */
const DEPTH = 5;
const STEPPED = 500;

/**
 * Heights on the broken line through the corners, and −∞ beyond its ends.
 * @param {Float64Array} xs @param {number[]} corners @param {number[]} heights
 */
function along(xs, corners, heights) {
  return xs.map((x) => {
    const k = corners.findIndex((corner, i) => i > 0 && corner >= x && corner > corners[i - 1]);
    if (k < 0 || x < corners[0]) return -Infinity;
    const share = (x - corners[k - 1]) / (corners[k] - corners[k - 1]);
    return heights[k - 1] + share * (heights[k] - heights[k - 1]);
  });
}

/** @param {Step} step @param {Step | undefined} next @returns {[number, string][]} */
function narrate({ proposal, u2, logHeight, lower, logDensity, squeezed, accepted, points }, next) {
  /** @type {[number, string][]} */
  const beats = [
    [1, `Propose X = ${show(proposal)} from the envelope that ${points.length} tangents make.`],
    [2, `U = ${show(u2)} puts the point at the log height H = ${show(logHeight)}.`],
  ];
  if (squeezed)
    return [...beats, [3, `H is under the chord, ℓ(X) = ${show(lower)}. Accept, with no evaluation.`]];
  const chord =
    lower > -Infinity ? `H is over the chord, ℓ(X) = ${show(lower)}` : "No chord reaches this far";
  const added = !next || next.points.length > points.length;
  return [
    ...beats,
    [
      4,
      `${chord}, so evaluate: h(X) = ${show(logDensity)}. ${added ? "A new tangent tightens the hull." : ""}`,
    ],
    [
      5,
      accepted
        ? `H is under h(X). Accept: ${show(proposal)} is a draw.`
        : "H is over h(X). Reject, but keep what was learnt.",
    ],
  ];
}

export default lesson({
  group: "Rejection",
  order: 6,
  title: "Adaptive rejection",
  summary: "Tangents above and chords below close in on a log-concave density.",
  prose: tex`
    A good envelope takes thought. But if $h = \log f$ is **concave**, as it is for the normal and many
    posteriors, the sampler can build its own.

    A concave curve lies under each of its tangents and over each of its chords. So a few points give an upper
    hull $u$ and a lower hull $\ell$, both made of straight pieces:
    $$e^{\ell(x)} \le f(x) \le e^{u(x)}.$$
    The envelope $e^u$ is a chain of exponential pieces, easily drawn from by [inversion](#/lesson/inversion).
    The chords are a [squeeze](#/lesson/squeeze).

    When the squeeze fails, $h$ must be evaluated, and that work is kept: the point joins the hull. This happens
    most often where the hulls are furthest apart, so they tighten where they most need to.

    Every draw is exact, even the first, since each envelope along the way is a true one. The method is due to
    Gilks and Wild (1992).
  `,
  algorithm: [
    tex`Propose $X$ from $e^{u}$.`,
    tex`Draw $U$, and set $H = u(X) + \log U$.`,
    tex`If $H \le \ell(X)$, return $X$.`,
    tex`Evaluate $h(X)$, and add $X$ to the hull.`,
    tex`If $H \le h(X)$, return $X$. Otherwise go to 1.`,
  ],
  questions: [
    {
      ask: tex`Guess how many evaluations 100,000 normal draws will need. Then draw them.`,
      answer: tex`About 135. With $k$ points the gap between the hulls is of order $1/k^2$, so $n$ draws add of the
        order of $n^{1/3}$ points.`,
    },
    {
      ask: tex`On the whole line, why must the starting points lie on both sides of the mode?`,
      answer: tex`The outermost tangents run on for ever. Unless both slope down and away, $e^u$ has infinite area
        and cannot be a proposal. Try the points \`1, 2\`: the library adds more of its own.`,
    },
    {
      ask: tex`Try the Cauchy, $1/(1+x^2)$. It has one mode, so what goes wrong?`,
      answer: tex`Its log is convex beyond $|x| = 1$, where a tangent passes *under* the curve. A log-concave density
        has tails no heavier than an exponential’s.`,
    },
  ],
  inputs: {
    ...densityInputs("exp(-x^2/2)"),
    points: {
      kind: "numbers",
      label: "Starting points",
      value: "-1.5, 2",
      optional: true,
      hint: "Leave empty to have them found.",
    },
  },
  examples: [
    { label: "A gamma of shape 3", values: { pdf: "x^2 exp(-x)", support: "0, Inf", points: "0.7, 6" } },
    {
      label: "The linkage posterior",
      values: { pdf: "(2+θ)^69 (1-θ)^20 θ^11", support: "0, 1", points: "0.45, 0.7" },
    },
    { label: "A kink: the Laplace", values: { pdf: "exp(-abs(x))", points: "-1, 2" } },
    {
      label: "Two modes: refused",
      values: { pdf: "dnorm(x + 3) + dnorm(x - 3)", points: "" },
      refused: "not-log-concave",
    },
  ],
  opening: 2,
  stepped: STEPPED,

  run({ v, input: { pdf, support, points }, seed }) {
    const dist = v.from({ type: "adaptiveRejection", pdf, support, points });
    // A step holds the hull that it was proposed from, so the hull that it leaves is in the next.
    const { steps } = dist.trace(STEPPED + 1, { seed, maxSteps: 2001 });
    const window = windowOf(dist);
    const x = padded(window, 0.03);
    const logf = v.formula(pdf).log;
    const logAt = (/** @type {Float64Array} */ xs) =>
      logf(xs).map((log, i) => (xs[i] >= support[0] && xs[i] <= support[1] ? log : -Infinity));
    const even = gridWith(x, support);
    const peak = extent(logAt(even))[1];
    const headroom = Math.min(extent(along(even, steps[0].hull, steps[0].hullHeights))[1] - peak, 2.5);
    const scaled = (/** @type {number} */ log) => Math.exp(log - peak);
    const floor = peak - DEPTH;

    /** @param {Now} now */
    function picture(now) {
      const { step, beat, complete, done, many } = now;
      const learnt = step && !complete && !step.squeezed && beat >= 3;
      const { hull, hullHeights, points, pointHeights } =
        (many ? undefined : steps[done.length + Number(Boolean(learnt))]) ?? done[done.length - 1];
      const xs = gridWith(x, [...support, ...hull]);
      const [logs, upper, lower] = [logAt(xs), along(xs, hull, hullHeights), along(xs, points, pointHeights)];
      const visible = (/** @type {Float64Array} */ ys) => ys.map((y) => Math.max(y, floor - 1));
      const onLogs = figure({
        title: `The hulls round log f, from ${points.length} points`,
        alt: "A concave curve between tangents above and chords below.",
        x,
        y: [floor, peak + headroom + 0.4],
        xLabel: "x",
        note: many ? `As they stood after ${show(done.length)} proposals.` : "",
        aspect: 0.42,
      });
      onLogs
        .area(xs, visible(upper), { base: visible(logs), tone: "reject", fill: 0.1 })
        .area(xs, visible(logs), { base: floor - 1, fill: 0.08 })
        .area(xs, visible(lower), { base: floor - 1, tone: "extra", fill: 0.12 });
      if (step && !step.squeezed && beat >= 3)
        onLogs.curve(step.hull, step.hullHeights, { tone: "muted", width: 1, dash: true });
      onLogs
        .curve(xs, visible(logs), { label: "h = log f" })
        .curve(hull, hullHeights, { tone: "helper", dash: true, label: "tangents u" })
        .curve(points, pointHeights, { tone: "extra", width: 1.5, label: "chords ℓ" })
        .dots(points, pointHeights, {
          tone: "extra",
          shape: "diamond",
          size: points.length > 15 ? 2 : 3.5,
          opacity: 1,
        });

      const [density, envelope] = [logs.map(scaled), upper.map(scaled)];
      const top = 1.08 * Math.min(Math.exp(headroom), 1.7);
      const onDensity = backdrop(
        { x, xs, density, envelope, top },
        { title: "The same, without logs", aspect: 0.2, xLabel: "" },
      );
      scatter(onDensity, now, (each) => [each.proposal, scaled(each.logHeight)])
        .curve(xs, density)
        .curve(xs, envelope, { tone: "helper", dash: true })
        .curve(
          xs,
          lower.map((log) => scaled(log) || NaN),
          { tone: "extra", width: 1.5 },
        );
      if (step) {
        const { proposal, logHeight } = step;
        onLogs.segment(proposal, floor, proposal, step.upper, { tone: "now", grow: true });
        onDensity.segment(proposal, 0, proposal, scaled(step.upper), { tone: "now", grow: true });
        if (beat >= 2) {
          markVerdict(onLogs, { ...now, complete: false }, [proposal, logHeight]);
          markVerdict(onDensity, now, [proposal, scaled(logHeight)]);
        }
      }
      return [onLogs, onDensity];
    }

    const evaluated = (/** @type {Step} */ step) => !step.squeezed;
    return {
      dist,
      trace: (n, maxSteps) => dist.trace(n, { seed, maxSteps }),
      narrate: (step, index) => narrate(step, steps[index + 1]),
      picture,
      result: ({ draws, done }) => [histogram(v, draws, dist, BESIDE), evaluationsFigure(done, evaluated)],
      rows: ({ many, done, densityCalls, proposals, count, draws }) => [
        {
          label: "Evaluations of f, after set-up",
          observed: many ? densityCalls : done.filter(evaluated).length,
        },
        { label: "Acceptance rate", theory: "tends to 1", observed: count / proposals },
        ...momentRows(v, draws, dist),
      ],
    };
  },
});
