import {
  blame,
  extent,
  figure,
  histogram,
  InputError,
  lesson,
  literal,
  momentRows,
  padded,
  percent,
  show,
  testFit,
  tex,
  windowOf,
} from "../ui/kit/index.js";
import { BESIDE, costRows, patientTrace, waitsFigure } from "./proposals/costs.js";
import {
  backdrop,
  breach,
  curvesOf,
  finish,
  gridWith,
  heightOf,
  scatter,
  within,
} from "./proposals/envelope.js";
import {
  bodyOf,
  curved,
  densityInputs,
  explained,
  jointWindow,
  logOf,
  narrateProposal,
  PROPOSE,
  RETRY,
  SYMBOLS,
  trialSentence,
  WHOLE_LINE,
} from "./proposals/setting.js";

/** @import { Range } from "../ui/kit/figure.js" */
/** @import { Setting } from "../ui/kit/lesson.js" */

/**
 * The library refuses too small a bound. The textbook loop would go on and draw from min(f, M·g), so that
 * is the density it is given here, to show the harm.
 * @param {Setting} setting
 * @param {number} logBound
 */
function clipped({ v, input: { pdf, support, proposal }, seed }, logBound) {
  // A level envelope can be written into the formula, which is far quicker than a function.
  const level = proposal.toJSON().type === "uniform" && Math.exp(logBound + proposal.logpdf(proposal.mean));
  if (level && level > 1e-300 && level < 1e300) {
    return {
      dist: v.from({ type: "rejection", pdf: `min(${bodyOf(pdf)}, ${level})`, support, proposal, logBound }),
      code: undefined,
    };
  }
  const [logf, logg] = [v.formula(pdf).log, proposal.logpdf];
  const logpdf = (/** @type {number} */ x) => Math.min(logf(x), logBound + logg(x));
  return {
    dist: v.from({ type: "rejection", logpdf, support, proposal, logBound }),
    code: (/** @type {number} */ n) =>
      [
        `const f = v.formula(${literal(pdf)});`,
        `const proposal = v.from(${literal(proposal)});`,
        "// This bound is too small for f, and would be refused. Unchecked, it draws from min(f, M·g):",
        `const logBound = ${logBound};`,
        "const logpdf = (x) => Math.min(f.log(x), logBound + proposal.logpdf(x));",
        `const dist = v.rejection({ logpdf, proposal, logBound, support: ${literal(support)} });`,
        `const draws = dist.sample(${n}, { seed: ${literal(seed)} });`,
      ].join("\n"),
  };
}

/** A number from its log, which may be too large to take the exponential of. @param {number} log */
const fromLog = (log) => (Math.abs(log) < 700 ? show(Math.exp(log)) : `exp(${show(log, 6)})`);

/** A typed M may be this many times the least, or as many times smaller. */
const FARTHEST = 1000;

/** The reader's M over the least. @param {Setting} setting @param {number} logLeast */
function ownFactor({ v, input: { bound } }, logLeast) {
  const log = blame("bound", () => (v.typeset(bound).variables.length ? NaN : v.formula(bound).log(0)));
  if (!Number.isFinite(log))
    throw new InputError("bound", "Type a positive number, such as 0.1 or 2 pi / sqrt(e).");
  const factor = Math.exp(log - logLeast);
  if (factor > FARTHEST || factor < 1 / FARTHEST)
    throw new InputError(
      "bound",
      `The least M is ${fromLog(logLeast)}. Stay within a factor of ${show(FARTHEST)} of it.`,
    );
  // The library's bound has a margin in its last digits, which an exact answer lacks.
  return Math.abs(factor - 1) < 1e-8 ? 1 : factor;
}

const NORMAL = { pdf: "dnorm(x)", support: WHOLE_LINE };
const HEAVY = { ...NORMAL, pdf: "1/(1 + x^2)", proposal: "normal()" };
const UNDER_CAUCHY = { ...NORMAL, pdf: "exp(-x^2/2)", proposal: "cauchy()" };

export default lesson({
  group: "Rejection",
  order: 1,
  title: "Rejection sampling",
  summary: "Scatter points under an envelope, and keep those that fall under the density.",
  symbols: SYMBOLS,
  tour: [
    {
      text: tex`We want draws that crowd where the curve $f$ is high. All we can do is throw a point evenly into a box,
        under a lid called the [envelope]{helper}: first a place $X$, then a height. Press **Step** twice.`,
      values: { at: 1 },
    },
    {
      text: tex`A point under the curve is [accepted]{draw}, and its $X$ is a draw. One above is [rejected]{reject}.
        Drag the [point]{now} about: where $f$ is high, more of its upright post is under the curve.`,
      values: { hand: "0.35, 0.4" },
    },
    {
      text: tex`The [accepted points]{draw} fill the area under $f$ evenly, so the bars that count them take its
        shape. The curve fills 41% of the box, and so 41% of the points are kept.`,
      values: { draws: 250 },
    },
    {
      text: tex`The [envelope]{helper} has the height $M$. Here it is too low: it cuts off the peak, and the
        draws are wrong. Drag it up. Too high a lid only wastes points.`,
      values: { factor: 0.5, many: true },
    },
    {
      text: tex`No box holds a curve on the whole line. So draw $X$ from an easy density $g$, the **proposal**, and
        stretch $g$ by $M$ until it covers $f$. The rest is the same.`,
      values: { ...NORMAL, proposal: "laplace(scale = 1)", draws: 400 },
    },
  ],
  prose: tex`
    Scatter points evenly under a curve $f$. More land where the curve is high, so their $x$ values are
    draws from the density of that shape.

    To get such points, take a **proposal**: a density $g$ that you *can* draw from. Stretch it by a factor $M$
    until it covers the **target** $f$:
    $$f(x) \le M g(x) \quad\text{for all } x.$$
    A draw $X$ from $g$, at a uniform height up to $M g(X)$, is spread evenly under this [envelope]{helper}. Throw
    away the [points above]{reject} $f$, and [the rest]{draw} are spread evenly under $f$.

    The share that survives is a ratio of areas,
    $$p = \frac{1}{M}\int f(x)\,dx.$$
    Each try is independent, so the **wait**, the number of tries for one draw, is geometric with mean $1/p$. The
    test itself never uses the integral: $f$ needs **no normalising constant** to make its area 1.

    In the worked example $f(x) = x(1-x)^4$ peaks at $x = 1/5$, so under a uniform proposal the least $M$ is
    $0.08192$. The area is $1/30$, and $p = 0.407$.
  `,
  proof: tex`
    First let $f$ integrate to 1, and write $\pi(A) = \int_A f$ for the chance that the target gives to a set $A$.
    Given $X = x$, a try is accepted with chance $f(x)/(M g(x))$. This is where we need $f \le Mg$: a chance
    cannot pass 1. Average over $X$, and $g$ cancels:
    $$\begin{aligned} &P(X \in A, \text{ accepted}) \\ &\quad = \int_A \frac{f(x)}{M g(x)}\, g(x)\,dx = \frac{\pi(A)}{M}. \end{aligned}$$
    With $A$ the whole line, a try succeeds with chance $p = 1/M$.

    Let $N$ be the number of the first try to succeed, and $Y$ its proposal. The tries are independent, so
    $$P(N = n,\ Y \in A) = (1-p)^{n-1} p\; \pi(A).$$
    Summing over $n$ gives $P(Y \in A) = \pi(A)$: the draw has the target’s law. Taking the whole line for $A$
    shows that the wait $N$ is geometric, with mean $1/p = M$. As the formula is a product, the wait says nothing
    about the draw.

    **Without the constants.** Suppose that we know only $\tilde f = c f$ and $\tilde g = d g$, and a bound
    $\tilde f \le \tilde M \tilde g$. Then $M = \tilde M d / c$ is a bound for $f/g$, and
    $$\frac{\tilde f(x)}{\tilde M \tilde g(x)} = \frac{f(x)}{M g(x)}.$$
    So the test is the same, and needs neither $c$ nor $d$. But the mean wait is $M$, not $\tilde M$.

    For $\tilde f = e^{-x^2/2}$ under the Cauchy’s $\tilde g = 1/(1 + x^2)$, the ratio has the derivative
    $x(1 - x^2)e^{-x^2/2}$. So the ratio peaks at $x = \pm 1$, and $\tilde M = 2/\sqrt e$. With $c = \sqrt{2\pi}$ and $d = \pi$ (the number),
    the mean wait is $M = \sqrt{2\pi/e} = 1.520$. This page takes $f$ as you type it and $g$ with its constant, so
    the bound to enter here is $2\pi/\sqrt e$.

    **Any beta.** Take $\tilde f = x^{a-1}(1-x)^{b-1}$ under the uniform, with $a, b \ge 1$ and not both 1. The slope
    of its log is $(a-1)/x - (b-1)/(1-x)$, which is positive before $x = (a-1)/(a+b-2)$ and negative after. So,
    with $0^0 = 1$,
    $$\tilde M = \frac{(a-1)^{a-1}(b-1)^{b-1}}{(a+b-2)^{a+b-2}}.$$
    For $a = 2$ and $b = 5$ that is $4^4/5^5 = 0.08192$. A shape under 1 sends $\tilde f$ to infinity at an end,
    and no box covers it.
  `,
  algorithm: [...PROPOSE, tex`Accept and return $X$ if $U \le f(X)/(M g(X))$.`, RETRY],
  questions: [
    {
      ask: tex`Draw 100,000 with $M$ at 3 times the least, and then at half of it. Which mistake is worse?`,
      values: { factor: 3, many: true },
      answer: tex`Too large an $M$ only wastes time: acceptance falls to 0.136, and the draws are still exact.
        Too small an $M$ looks *better*, accepting 0.560, but the draws follow $\min(f, Mg)$, with the peak
        sliced off. Outside this lesson the library refuses such a bound.`,
    },
    {
      ask: tex`Multiply $f$ by 30, so that it integrates to 1. What changes?`,
      values: { pdf: "30 x (1-x)^4" },
      answer: tex`Only the scale. $M$ grows 30 times too, to 2.4576, so every verdict and every draw is the same.
        For a normalised $f$, $M$ is the mean wait.`,
    },
    {
      ask: tex`Choose the normal under a Laplace of rate $\lambda$, typed as \`scale\` $= 1/\lambda$. Which rate is best?`,
      values: { ...NORMAL, proposal: "laplace(scale = 0.5)" },
      answer: tex`The ratio $f/g$ peaks at $|x| = \lambda$, giving $M = \sqrt{2/\pi}\,e^{\lambda^2/2}/\lambda$.
        That is least at $\lambda = 1$, where $M = 1.3155$ and 76% are accepted.`,
    },
    {
      ask: tex`Work out the least $M$ for $e^{-x^2/2}$ under the Cauchy, $g = 1/(\pi(1 + x^2))$, and type it in. Is 3 enough?`,
      values: { ...UNDER_CAUCHY, choice: "own", bound: "3" },
      answer: tex`No: $f$ breaks through on both sides. The ratio $f/g$ peaks at $x = \pm 1$, not at 0, and there it is
        $2\pi/\sqrt e = 3.811$.`,
    },
    {
      ask: tex`A Cauchy proposal covers the normal. Can a normal proposal cover the Cauchy?`,
      values: HEAVY,
      refused: "unbounded",
      answer: tex`No. The ratio $f/g$ grows without limit in the tails, so no $M$ exists. A proposal needs
        tails as heavy as the target’s, and must rise to infinity wherever the target does.`,
    },
  ],
  inputs: {
    factor: {
      kind: "slider",
      label: "M ÷ least M",
      value: 1,
      min: 0.25,
      max: 4,
      log: true,
      parameters: ["logBound"],
      when: { choice: ["least"] },
    },
    bound: { kind: "formula", label: "Your M", value: "0.1", when: { choice: ["own"] } },
    choice: {
      kind: "select",
      label: "Bound M",
      value: "least",
      options: [
        ["least", "A multiple of the least"],
        ["own", "Type your own"],
      ],
    },
    ...densityInputs("x (1-x)^4", "0, 1"),
    proposal: { kind: "distribution", label: "Proposal g", value: "uniform(min = 0, max = 1)" },
  },
  chief: ["factor", "bound"],
  examples: [
    { label: "M too large: slow", values: { factor: 3 } },
    { label: "M too small: wrong", values: { factor: 0.5 } },
    {
      label: "An infinite peak, under a power law",
      values: { pdf: "x^(-1/2) (1-x)", proposal: "power(shape = 0.5)" },
    },
    { label: "Normal under a Cauchy", values: UNDER_CAUCHY },
    { label: "Normal under a Laplace", values: { ...NORMAL, proposal: "laplace(scale = 1)" } },
    { label: "The same, with rate 2", values: { ...NORMAL, proposal: "laplace(scale = 0.5)" } },
    {
      label: "Ripples under a normal",
      values: { ...NORMAL, pdf: "exp(-x^2/2) (1 + 2 sin(2x + 1)^2)", proposal: "normal()" },
    },
    {
      label: "Tails too heavy to cover",
      values: HEAVY,
      refused: "unbounded",
    },
  ],
  opening: 595,
  stepped: 1000,

  run(setting) {
    const { v, input, seed, hold } = setting;
    const { pdf, support } = input;
    const proposal = curved("proposal", input.proposal);
    const spec = { type: "rejection", pdf, support, proposal };
    const target = explained(
      "unbounded",
      "No M is large enough. The proposal must reach wherever f does, have tails as heavy, and rise to infinity where f does.",
      () => v.from(spec),
    );
    const logLeast = Number(target.info.logBound);
    const factor = input.factor ?? ownFactor(setting, logLeast);
    const logBound = logLeast + Math.log(factor);
    const short = factor < 1;
    const { dist, code } = short
      ? clipped(setting, logBound)
      : { dist: factor === 1 ? target : v.from({ ...spec, logBound }), code: undefined };
    const acceptance = Number(dist.info.acceptance);
    const curves = curvesOf(target, proposal, jointWindow(target, proposal), { logBound });
    const { x, xs, density, envelope } = curves;
    const lower = density.map((height, i) => Math.min(height, envelope[i]));
    // There is room to raise the envelope before the axis must grow.
    const y = hold(`height of ${pdf}`, [0, curves.top * Math.max(1, 1.3 / Math.max(factor, 1))], 0);
    const grip = within(proposal.quantile(0.75), padded(x, -0.1));
    const lid = curves.roofAt(grip);
    /** @param {number} height @returns {import("../ui/kit/figure.js").Values} */
    const raised = (height) =>
      input.bound
        ? { bound: Math.exp(logLeast) * within((factor * height) / lid, [0.05, 100]) }
        : { factor: (factor * height) / lid };
    const judged = short
      ? `too small: the least is ${fromLog(logLeast)}`
      : factor === 1
        ? "the least that covers f"
        : `safe, but ${fromLog(logLeast)} would do`;

    return {
      dist,
      code,
      trace: patientTrace(dist, seed, acceptance),
      narrate: (step) =>
        narrateProposal({
          ...step,
          ratio: short ? curves.at(step.proposal) / curves.scaled(step.logEnvelope) : step.ratio,
        }),
      byHand: (hand) => trialSentence(curves.tried(hand)),
      picture(now) {
        const plot = backdrop(curves, {
          title: `M = ${fromLog(logBound)} is ${judged}`,
          y,
          note: `It accepts ${percent(acceptance)}.${curves.rescaled ? " Heights are divided by the area under f." : ""}`,
        });
        if (short) plot.area(xs, density, { base: lower, tone: "extra", fill: 0.4, label: "never reached" });
        plot.handle(grip, lid, {
          label: "The envelope, which sets M",
          axis: "y",
          tone: "helper",
          move: (_, to) => raised(to),
        });
        return finish(scatter(plot, now, heightOf(curves)), curves, now);
      },
      result(now) {
        const plot = histogram(v, now.draws, target, { x, ...BESIDE, title: "The accepted x values" });
        if (short) plot.curve(xs, dist.pdf(xs), { tone: "extra", dash: true, label: "this M" });
        return [plot, waitsFigure(v, now, acceptance)];
      },
      rows: (now) => [...costRows(now, acceptance), ...momentRows(v, now.draws, target)],
      verdict: ({ draws }) => testFit(v, draws, target),
    };
  },

  failure({ v, input: { pdf, support, proposal }, error }) {
    if (error.code !== "unbounded") return undefined;
    const spots = Number.isFinite(error.x) ? [error.x] : [];
    const seen = padded(extent([...windowOf(proposal), ...spots]), 0.35);
    const x = /** @type {Range} */ (seen.map((end) => within(end, support)));
    const xs = gridWith(x, [...spots, ...proposal.support]);
    const [logf, logg] = [logOf(v, pdf, support)(xs), /** @type {Float64Array} */ (proposal.logpdf(xs))];
    const ratios = logf
      .map((log, i) => log - logg[i])
      .filter(Number.isFinite)
      .sort();
    if (!(x[0] < x[1]) || ratios.length === 0) return undefined;
    const logBounds = [0.3, 0.55, 0.8].map((share) => ratios[Math.floor(share * ratios.length)]);
    const roofs = logBounds.map((logBound) => logg.map((log) => log + logBound));
    const [low, high] = extent(logf);
    /** @type {Range} */
    const y = [Math.max(low, high - 12) - 3, Math.max(high, Math.min(extent(roofs[2])[1], high + 12)) + 1];
    const picture = figure({
      title: "Raise M as you like: f still breaks through",
      x,
      y,
      xLabel: "x",
      yLabel: "log of the height",
    });
    breach(picture, xs, logf, roofs[2], "not covered");
    const shown = (/** @type {Float64Array} */ logs) => logs.map((log) => within(log, padded(y)));
    for (const [i, roof] of roofs.entries())
      picture.curve(xs, shown(roof), { tone: "helper", dash: true, label: i ? "" : "M·g, for three M" });
    return {
      picture: picture.curve(xs, shown(logf), { width: 2.5, label: "target f" }),
      sentence: `Even M = ${fromLog(logBounds[2])} leaves part of f uncovered. The ratio f / g has no upper limit.`,
    };
  },
});
