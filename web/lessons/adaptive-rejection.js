import {
  extent,
  figure,
  grid,
  histogram,
  lesson,
  momentRows,
  padded,
  show,
  tex,
  windowOf,
} from "../ui/kit/index.js";
import { BESIDE, evaluationsFigure, firstSteps } from "./proposals/costs.js";
import { backdrop, breach, finely, gridWith, markVerdict, scatter, within } from "./proposals/envelope.js";
import { densityInputs, explained, logOf } from "./proposals/setting.js";

/** @import { Range } from "../ui/kit/figure.js" */
/** @import { Now, Step } from "../ui/kit/lesson.js" */

/** How far below and above its peak the log density is shown. */
const DEPTH = 5;
const HEADROOM = 2;
const MOST_HANDLES = 6;
const TWO_MODES = { pdf: "dnorm(x + 3) + dnorm(x - 3)", points: "" };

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

/** @param {Step} step @param {Step} next @returns {[number, string][]} */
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
  const added = next.points.length > points.length;
  return [
    ...beats,
    [
      4,
      `${chord}, so evaluate: h(X) = ${show(logDensity)}. ${added ? "A new tangent tightens the envelope." : ""}`,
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
  symbols: { u: "helper", ℓ: "extra", X: "now", U: "now", H: "now" },
  tour: [
    {
      text: tex`On the left is $h$, the log of the density $f$. It bends down, so its [tangents]{helper} $u$ lie above
        it. On the right the log is undone, and they are an envelope for [rejection](#/lesson/rejection). Drag a
        [tangent]{helper}.`,
      values: { at: 0 },
    },
    {
      text: tex`A point under the straight [chord]{extra} $\ell$ is surely under $h$, and is accepted at once. This
        one is above it, so we must work out $h$. Press **Step**: that work gives a new tangent, and the envelope
        drops.`,
      values: { at: 2 },
    },
    {
      text: tex`New tangents come most often where the gap above the chords is widest. After 40 draws, the
        [tangents]{helper} and [chords]{extra} hug the curve, and $h$ is seldom needed.`,
      values: { draws: 40 },
    },
    {
      text: tex`It all rests on $h$ bending down. Between two peaks it bends up, and a [tangent]{helper} passes *under* the
        curve. That is no envelope, so this density is refused.`,
      values: TWO_MODES,
      refused: "not-log-concave",
    },
  ],
  prose: tex`
    A good envelope for [rejection](#/lesson/rejection) takes thought. But if $h = \log f$ is **concave**, never
    bending upward, the sampler can build its own. Such an $f$ is called **log-concave**; the normal is one.

    A concave curve lies under each of its [tangents]{helper}, and over each [chord]{extra} that joins two of its points.
    So a few points give an upper **hull** $u$ and a lower hull $\ell$, both made of straight pieces:
    $$e^{\ell(x)} \le f(x) \le e^{u(x)}.$$
    The envelope $e^u$ is a chain of exponential pieces, easily drawn from by [inversion](#/lesson/inversion).
    The chords are a [squeeze](#/lesson/squeeze).

    When the squeeze fails, $h$ must be evaluated, and that work is kept: the point joins the hull. This happens
    most often where the hulls are furthest apart, so they tighten where they most need to.

    Every draw is exact, even the first, since each envelope along the way is a true one. The method is due to
    Gilks and Wild (1992).
  `,
  proof: tex`
    **The hulls.** Take points $x_1 < \dots < x_k$. The slope of a concave $h$ never rises. So the gap between the
    tangent at $x_j$ and $h$ shrinks to 0 as $x$ comes up to $x_j$, and grows after it:
    $$h(x) \le h(x_j) + h'(x_j)(x - x_j).$$
    The least of these $k$ lines is $u$, so $h \le u$. At a kink, any slope between those on its two sides will do.

    Between neighbouring points let $\ell$ be the chord, which is under $h$ by the definition of concavity. Outside
    $[x_1, x_k]$ let $\ell = -\infty$. Then $\ell \le h \le u$ everywhere.

    **The proposal.** On each piece $e^u$ is an exponential, whose integral is known. The total $C$ is finite if the outer
    tangent slopes down and away on each side where the support has no end. Choose a piece by its area and invert its
    cdf, and $X$ has the density $e^u/C$.

    **Each draw is exact.** As $\ell \le h$, a try is accepted just when $H \le h(X)$, that is, when
    $U \le e^{h(X) - u(X)}$. The hull depends on earlier tries, but is fixed before this try’s uniforms are drawn. So,
    given all that came before,
    $$\begin{aligned} &P(X \in A, \text{ accepted}) \\ &\quad = \int_A \frac{e^{u}}{C}\, e^{h - u}\,dx = \frac1C \int_A f. \end{aligned}$$
    The past enters only through $C$, which cancels when we divide by the chance of accepting. So whichever try is accepted,
    its $X$ follows $f$, independently of the earlier draws.

    A new tangent can only lower $u$. So the chance of accepting never falls, and each wait ends.
  `,
  algorithm: [
    tex`Propose $X$ from the envelope $e^{u}$.`,
    tex`Draw $U$, and set $H = u(X) + \log U$.`,
    tex`If $H \le \ell(X)$, return $X$.`,
    tex`Evaluate $h(X)$, and add a tangent at $X$.`,
    tex`If $H \le h(X)$, return $X$. Otherwise go to 1.`,
  ],
  questions: [
    {
      ask: tex`Guess how many evaluations 100,000 normal draws will need. Then draw them.`,
      values: { many: true },
      answer: tex`About 135. With $k$ points the gap between the hulls is of order $1/k^2$, so $n$ draws add of the
        order of $n^{1/3}$ points.`,
    },
    {
      ask: tex`On the whole line, why must the starting points lie on both sides of the peak?`,
      values: { points: "1, 2", at: 0 },
      answer: tex`The outermost tangents run on for ever. Unless both slope down and away, $e^u$ has infinite area
        and cannot be a proposal. Given only \`1, 2\`, the library adds more of its own.`,
    },
    {
      ask: tex`Try the Cauchy, $1/(1+x^2)$. It has one peak, so what goes wrong?`,
      values: { pdf: "1/(1 + x^2)" },
      refused: "not-log-concave",
      answer: tex`Its log bends upward beyond $|x| = 1$, where a tangent passes *under* the curve. A log-concave density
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
  chief: ["pdf"],
  examples: [
    { label: "A gamma of shape 3", values: { pdf: "x^2 exp(-x)", support: "0, Inf", points: "0.7, 6" } },
    {
      label: "The linkage posterior",
      values: { pdf: "(2+θ)^69 (1-θ)^20 θ^11", support: "0, 1", points: "0.45, 0.7" },
    },
    { label: "A kink: the Laplace", values: { pdf: "exp(-abs(x))", points: "-1, 2" } },
    {
      label: "Two peaks: refused",
      values: TWO_MODES,
      refused: "not-log-concave",
    },
  ],
  opening: 2,
  stepped: 500,

  run({ v, input: { pdf, support, points }, seed }) {
    const dist = explained(
      "not-log-concave",
      "The log of f bends upward somewhere, so its tangents do not cover it. This method needs a log that is concave.",
      () => v.from({ type: "adaptiveRejection", pdf, support, points }),
    );
    const steps = firstSteps(dist, seed);
    // A step holds the hull that it was proposed from, so the hull that it leaves is in the next.
    const stepAt = (/** @type {number} */ index) => steps(index + 1)[index];
    const window = windowOf(dist);
    const x = padded(window, 0.03);
    const logAt = logOf(v, pdf, support);
    const peak = extent(logAt(gridWith(x, support)))[1];
    /** @type {number[]} */
    const starts = Array.from(points ?? stepAt(0).points);
    const scaled = (/** @type {number} */ log) => Math.exp(log - peak);
    const floor = peak - DEPTH;

    /** @param {Now} now */
    function picture(now) {
      const { step, beat, complete, done, many } = now;
      const learnt = step && !complete && !step.squeezed && beat >= 3;
      const { hull, hullHeights, points, pointHeights } = many
        ? done[done.length - 1]
        : stepAt(done.length + Number(Boolean(learnt)));
      const xs = gridWith(x, [...support, ...hull]);
      const [logs, upper, lower] = [logAt(xs), along(xs, hull, hullHeights), along(xs, points, pointHeights)];
      const visible = (/** @type {Float64Array} */ ys) => ys.map((y) => Math.max(y, floor - 1));
      const onLogs = figure({
        title: `log f, with ${points.length} tangents`,
        alt: "A concave curve between tangents above and chords below.",
        x,
        y: [floor, peak + HEADROOM],
        xLabel: "x",
        note: many ? `After ${show(done.length)} tries.` : "",
        half: true,
        aspect: 1,
      });
      onLogs
        .area(xs, visible(upper), { base: visible(logs), tone: "reject", fill: 0.1 })
        .area(xs, visible(logs), { base: floor - 1, fill: 0.08 })
        .area(xs, visible(lower), { base: floor - 1, tone: "extra", fill: 0.12 });
      if (step && !step.squeezed && beat >= 3)
        onLogs.curve(step.hull, step.hullHeights, { tone: "muted", width: 1, dash: true });
      onLogs
        .curve(xs, visible(logs), { label: "h" })
        .curve(hull, hullHeights, { tone: "helper", dash: true, label: "u" })
        .curve(points, pointHeights, { tone: "extra", width: 1.5, label: "ℓ" })
        .dots(points, pointHeights, {
          tone: "extra",
          shape: "diamond",
          size: points.length > 15 ? 2 : 3.5,
          opacity: 1,
        });
      for (const [i, start] of starts.length > MOST_HANDLES ? [] : starts.entries()) {
        onLogs.handle(start, logAt(Float64Array.of(start))[0], {
          label: `Starting tangent ${i + 1}`,
          axis: "x",
          tone: "helper",
          move: (to) => ({ points: finely(starts.with(i, within(to, padded(window, -0.01)))) }),
        });
      }

      const [density, envelope] = [logs.map(scaled), upper.map(scaled)];
      const onDensity = backdrop(
        { x, xs, density, envelope, top: 1.8 },
        { title: "f, scaled to peak 1", half: true, aspect: 1 },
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
      narrate: (step, index) => narrate(step, stepAt(index + 1)),
      picture,
      result: ({ draws, done }) => [
        histogram(v, draws, dist, { ...BESIDE, title: "The draws" }),
        evaluationsFigure(done, evaluated),
      ],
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

  failure({ v, input: { pdf, support }, error }) {
    if (error.code !== "not-log-concave") return undefined;
    const logAt = logOf(v, pdf, support);
    /** The place in a range where the log bends up most. @param {Range} x */
    function sharpest(x) {
      const xs = grid(...x, 401);
      const logs = logAt(xs);
      const bends = logs.map((log, i) => logs[i - 1] - 2 * log + logs[i + 1]);
      const bend = extent(bends)[1];
      return { x, xs, logs, bend, k: bends.indexOf(bend) };
    }
    const usual = windowOf(v.from({ type: "density", pdf, support }));
    let found = sharpest(usual);
    if (!(found.bend > 1e-9) && Number.isFinite(error.x))
      found = sharpest(padded(extent([...usual, error.x]), 0.1));
    const { x, xs, logs, bend, k } = found;
    const y = padded(extent(logs), 0.2);
    if (!(y[0] < y[1])) return undefined;
    const picture = figure({ title: "This log is not concave", x, y, xLabel: "x" });
    picture.curve(
      xs,
      logs.map((log) => within(log, padded(y))),
      { width: 2.5, label: "h = log f" },
    );
    if (!(bend > 1e-9))
      return { picture, sentence: "The log of f has a gap, or bends up too slightly to see." };
    const tangent = xs.map((_, i) => logs[k] + ((i - k) * (logs[k + 1] - logs[k - 1])) / 2);
    breach(picture, xs, logs, tangent, "not covered")
      .curve(xs, tangent, { tone: "helper", dash: true, label: "a tangent" })
      .dot(xs[k], logs[k], { tone: "helper" });
    return {
      picture,
      sentence: `Near x = ${show(Math.abs(xs[k]) < 1e-9 * (x[1] - x[0]) ? 0 : xs[k], 2)} the log bends upward, so the tangent there passes under it.`,
    };
  },
});
