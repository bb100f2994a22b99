import {
  ARROW,
  blame,
  column,
  figure,
  grid,
  InputError,
  indexed,
  known,
  lesson,
  literal,
  momentRows,
  padded,
  percent,
  pluck,
  show,
  TAG,
  testFit,
  tex,
  windowOf,
} from "../ui/kit/index.js";
import { average } from "./vectors/findings.js";

/** @import { Figure, Style } from "../ui/kit/figure.js" */
/** @import { Now, Step } from "../ui/kit/lesson.js" */

const SHORT = { alpha: 2, sticks: 6 };
const MOST_CDFS = 20;

/**
 * The breaks of the stick on show, the current one last. A hand holds a share, and how many breaks come before it.
 * @param {Now} now @returns {Step[]}
 */
function breaksOf({ step, done, hand, many }) {
  const draw = step?.draw ?? (hand && !many ? (done.at(-1)?.draw ?? 0) : 0);
  const before = hand ? (hand[1] ?? 0) : (step?.index ?? Infinity);
  const earlier = done.filter((other) => other.draw === draw && other.index < before);
  if (!hand) return step ? [...earlier, step] : earlier;
  const [fraction, left] = [shareOf(hand), earlier.at(-1)?.remaining ?? 1];
  const weight = fraction * left;
  return [...earlier, { draw, index: earlier.length, fraction, weight, remaining: left - weight }];
}

/** @param {number[]} hand */
const shareOf = ([share]) => Math.max(0, Math.min(share, 1));

/** What the pictures show, with a break by hand as a finished step. @param {Now} now */
function viewOf(now) {
  const breaks = breaksOf(now);
  return now.hand ? { ...now, breaks, step: breaks.at(-1), beat: 3 } : { ...now, breaks };
}

/**
 * Adds a piece of stick, with its name where there is room.
 * @param {Figure} plot @param {number} from @param {number} to @param {number} floor @param {string} name
 * @param {Style} style
 */
function addPiece(plot, from, to, floor, name, style) {
  plot.rect(from, floor, to, floor + 1, { width: 1, ...style });
  if (to - from > 0.028 * name.length) plot.text((from + to) / 2, floor + 0.5, name);
}

/** @param {ReturnType<typeof viewOf>} view */
function stick({ step, beat, breaks, many }) {
  const plot = figure({
    title: many ? "The first draw’s stick" : "Break the stick",
    alt: "A stick of length 1, broken into pieces from the left. Below it, the part that was left is magnified, and cut at the share V.",
    x: [-0.005, 1.005],
    y: [-0.75, 3.3],
    axes: false,
    aspect: 0.32,
  });
  const last = breaks.at(-1);
  const broken = step && beat < 2 ? breaks.slice(0, -1) : breaks;
  for (const { index, weight, remaining } of broken) {
    /** @type {Style} */
    const style = { tone: index === step?.index ? "now" : "draw", fill: index % 2 ? 0.2 : 0.4 };
    addPiece(plot, 1 - remaining - weight, 1 - remaining, 2.2, indexed("w", index + 1), style);
  }
  const rest = /** @type {const} */ ({ tone: "muted", fill: 0.08 });
  addPiece(plot, 1 - (broken.at(-1)?.remaining ?? 1), 1, 2.2, broken.length ? "rest" : "the stick", rest);
  if (!last) return plot;

  const { index, fraction, weight, remaining } = last;
  const lens = [
    [1 - remaining - weight, 2.2, 0, 1],
    [1, 2.2, 1, 1],
  ];
  plot.segments(lens, { tone: "muted", dash: true });
  addPiece(plot, 0, fraction, 0, indexed("V", index + 1), { tone: "helper", fill: 0.3 });
  addPiece(plot, fraction, 1, 0, `1 − ${indexed("V", index + 1)}`, rest);
  if (beat >= 2) plot.segment(fraction, 1, 1 - remaining, 2.2, { tone: "now", grow: true });
  plot.handle(fraction, 1, {
    label: "The share V that is broken off",
    axis: "x",
    tone: "helper",
    move: (share) => ({ hand: [share, index] }),
  });
  const caption = index
    ? `the ${percent(weight + remaining)} that was left, magnified`
    : "the share to break off, and the share to keep";
  return plot.text(0.5, 0, caption, { tone: "muted", size: 12, dy: 11 });
}

export default lesson({
  group: "In machine learning",
  order: 3,
  title: "Stick-breaking",
  summary: "Break a stick again and again, to draw a whole random distribution.",
  symbols: { V: "helper", w: "draw" },
  tour: [
    {
      text: tex`We want random chances that add up to 1. Take a stick of length 1, and break off a random
        [share]{helper} $V_1$. That piece is the first [weight]{draw} $w_1$. Press **Step**.`,
      values: { ...SHORT, at: 1 },
    },
    {
      text: tex`Each new break takes a share of *what is left*, shown magnified in the lower bar. Drag the
        [green handle]{helper}: even a large share of a short rest is a small piece.`,
      values: { ...SHORT, at: 12, hand: "0.5, 3" },
    },
    {
      text: tex`Each piece stands at a random place $\theta$, drawn from a **base** law $H$. These places, with the
        weights as their chances, make a distribution, so one draw here is a *whole distribution*. Press **Play** for
        more.`,
      values: { ...SHORT, draws: 1 },
    },
    {
      text: tex`The **concentration** $\alpha$ sets the size of the shares. A large $\alpha$ gives many crumbs, and
        each draw’s staircase [cdf](#/lesson/inversion) stays close to that of $H$. Slide $\alpha$ down.`,
      values: { alpha: 15, sticks: 50, draws: 20 },
    },
    {
      text: tex`A computer must stop somewhere. At $\alpha = 30$, ten breaks are far too few: on average 72% of the
        stick is still unbroken. Raise the number of breaks $K$.`,
      values: { alpha: 30, draws: 20 },
    },
  ],
  prose: tex`
    How do you draw infinitely many [weights]{draw} that add up to 1? Take a stick of length 1 and break off a random
    [share]{helper} $V_1$. Break the share $V_2$ off what is left, and so on:
    $$w_k = V_k \prod_{j < k} (1 - V_j).$$
    The shares are independent, with the [beta law](#/lesson/gamma-and-beta) $\text{Beta}(1, \alpha)$, whose mean is
    $1/(1 + \alpha)$. So a small **concentration** $\alpha$ gives a few large pieces, and a large one many crumbs.

    Now stand each piece at its own place $\theta_k$, drawn from a **base** distribution $H$. The result is a
    random *distribution* $G$, with the chance $w_k$ at $\theta_k$: a draw from the **Dirichlet process**. It is
    discrete even where $H$ is smooth, so values drawn from it repeat, and form clusters. On average it equals
    $H$, and it stays closer as $\alpha$ grows.

    A computer must stop. After $K$ breaks the mean length left is
    $$\left(\frac{\alpha}{1 + \alpha}\right)^K.$$
    Minus the log of that length is gamma, with shape $K$ and rate $\alpha$, which the test checks.
  `,
  proof: tex`
    **The weights add up to 1.** After $K$ breaks, what is left is
    $$R_K = \prod_{k \le K} (1 - V_k) = 1 - \sum_{k \le K} w_k.$$
    The factors are independent, each with mean $\alpha/(1 + \alpha)$, so the mean of $R_K$ tends to 0. As $R_K$
    only falls, it has a limit, which is not negative and has mean 0. So the limit is 0, with chance 1.

    **What is left.** A share has $P(1 - V \le t) = t^\alpha$. Put $t = e^{-s}$ to see that $-\log(1 - V)$ is
    exponential with rate $\alpha$. So $-\log R_K$ is a sum of $K$ such, which is gamma.

    **Why “Dirichlet”.** Independent gammas of shapes $a_1, \dots, a_m$, divided by their sum, have the law
    $\text{Dir}(a)$, and are independent of that sum. Cut the line into parts $A_i$ with
    $a_i = \alpha H(A_i) > 0$. We claim that the chances $G(A_i)$ have the law $\text{Dir}(a)$.

    Let $Q$ be $\text{Dir}(a)$, made from gammas with the sum $T$, whose shape is $\alpha$. Put one break in front:
    $$Q' = V e_i + (1 - V)\,Q.$$
    Here $e_i$ puts all its weight on the part that holds the new place, which is $A_i$ with chance $a_i/\alpha$.

    With a fresh standard exponential $E$, we may take $V = E/(E + T)$: it is $\text{Beta}(1, \alpha)$, and
    independent of $Q$. Then $Q'$ is the same gammas, with $E$ added to the $i$-th, over their new sum. So given $i$ it is
    $\text{Dir}(a + e_i)$, whose density at $q$ is that of $\text{Dir}(a)$ times $\alpha q_i/a_i$. Averaged over
    $i$, this factor is
    $$\sum_i \frac{a_i}{\alpha} \cdot \frac{\alpha q_i}{a_i} = \sum_i q_i = 1.$$
    So $Q'$ is $\text{Dir}(a)$ again, and stays so with $K$ breaks in front. But then it differs from the
    chances $G(A_i)$ by at most $R_K$, which tends to 0. That proves the claim.

    In particular, $G(A)$ is a beta with mean $p = H(A)$ and variance $p(1 - p)/(1 + \alpha)$.
  `,
  algorithm: [
    tex`For $k = 1, \dots, K$: draw $V_k$ from $\text{Beta}(1, \alpha)$.`,
    tex`  Break that share off what is left. It is $w_k$.`,
    tex`  Draw $\theta_k$ from $H$, and put the weight $w_k$ there.`,
    tex`Return the weights, and what is left.`,
  ],
  questions: [
    {
      ask: tex`With $\alpha = 5$, ten breaks leave 0.1615 of the stick on average. How many bring that under 1%?`,
      values: { many: true },
      answer: tex`26, since $(5/6)^{25} = 0.0105$ and $(5/6)^{26} = 0.0087$. For a large $\alpha$ it takes about
        $\alpha \log 100 \approx 4.6\alpha$ breaks, so the place to stop must grow with $\alpha$.`,
    },
    {
      ask: tex`The mean weights fall steadily. Is the first piece usually the largest?`,
      values: { draws: 100 },
      answer: tex`Not at $\alpha = 5$, where it is the largest of the ten in about 30% of draws. The pieces come
        as a blind pick would find them: each next one with chance in proportion to its size.`,
    },
  ],
  inputs: {
    alpha: { kind: "slider", label: "Concentration α", value: 5, min: 0.2, max: 30, log: true },
    sticks: { kind: "slider", label: "Breaks K", value: 10, min: 1, max: 50, step: 1 },
    base: { kind: "distribution", label: "Base H", value: "normal(mean = 0, sd = 1)" },
  },
  examples: [
    { label: "A few large pieces", values: { alpha: 1 } },
    { label: "Many crumbs, close to H", values: { alpha: 15, sticks: 50 } },
    { label: "Stopped too soon", values: { alpha: 30 } },
  ],
  opening: 205,

  run({ v, input: { alpha, sticks, base }, seed, hold }) {
    const dist = v.stickBreaking({ alpha, sticks });
    const { dim, mean, variance } = dist;
    if (base.dim !== 1 || known(() => base.quantile(0.5)) === undefined) {
      throw new InputError("base", "Give a distribution of single numbers that has a cdf, such as normal().");
    }
    // The places have a stream of their own, so that the weights are the library's for this seed.
    const firstPlaces = (/** @type {number} */ n) => base.sample(n, { rng: v.rng(seed).spawn(1)[0] });
    let atoms = blame("base", () => firstPlaces(sticks));
    /** @param {Step} step */
    function atomOf({ draw, index }) {
      const at = draw * sticks + index;
      if (at >= atoms.length) atoms = firstPlaces(4 * at);
      return atoms[at];
    }
    const x = hold("θ", padded(windowOf(base)));
    const xs = grid(...x);
    const cdf = base.cdf(xs);
    const logLaw = v.gamma({ shape: sticks, rate: alpha });
    const logsOf = (/** @type {Float64Array} */ draws) =>
      column(draws, dim, sticks).map((left) => -Math.log(left));
    const [, ceiling] = hold("weight", [0, v.beta({ alpha: 1, beta: alpha }).quantile(0.95)]);

    /** @param {ReturnType<typeof viewOf>} view */
    function masses({ step, beat, breaks }) {
      const plot = figure({
        title: "Stand the pieces up",
        alt: "The pieces of the stick as upright spikes along the axis: one discrete distribution.",
        x,
        y: [0, 1.15 * Math.max(Math.min(ceiling, 1), ...pluck(breaks, "weight"))],
        xLabel: "place θ",
        aspect: 0.32,
      });
      const earlier = breaks.slice(0, step ? -1 : undefined);
      const spikes = earlier.map((piece) => [atomOf(piece), 0, atomOf(piece), piece.weight]);
      plot.segments(spikes, { tone: "draw", width: 2.5 });
      plot.dots(
        earlier.map(atomOf),
        earlier.map(({ weight }) => weight),
        { opacity: 1, size: 3.5 },
      );
      if (!step || beat < 3) return plot;
      const place = atomOf(step);
      plot
        .segment(place, 0, place, step.weight, { ...ARROW, arrow: false })
        .dot(place, step.weight, { size: 4.5 });
      return plot.text(place, step.weight, indexed("w", step.index + 1), TAG);
    }

    /** The cdfs of recent draws. What is left is spread as H, its mean given the pieces. @param {Now} now */
    function cdfs({ done }) {
      const plot = figure({
        title: "Cdfs of the draws",
        alt: "A staircase for each recent draw, scattered round the cdf of the base.",
        x,
        y: [0, 1],
        xLabel: "θ",
        aspect: 0.7,
        half: true,
        note: "The unbroken rest is spread as H.",
      });
      for (const { draw, value } of done.filter((step) => step.value).slice(-MOST_CDFS)) {
        const places = Array.from({ length: sticks }, (_, index) => atomOf({ draw, index }));
        const heights = xs.map((at, i) =>
          places.reduce((sum, place, k) => (place <= at ? sum + value[k] : sum), value[sticks] * cdf[i]),
        );
        plot.curve(xs, heights, { tone: "draw", width: 1, opacity: 0.5, label: "draws" });
      }
      return plot.curve(xs, cdf, { label: "H" });
    }

    /** @param {Now} now */
    function meanWeights({ draws }) {
      const ranks = Array.from({ length: sticks }, (_, k) => k + 1);
      const seen = ranks.map((_, k) => average(column(draws, dim, k)) || 0);
      const plot = figure({
        title: "Mean weights",
        x: [0.4, sticks + 0.6],
        y: [0, 1.1 * Math.max(mean[0], ...seen)],
        xLabel: "piece k",
        xWhole: true,
        aspect: 0.7,
        half: true,
      });
      const theory = /** @type {const} */ ({ tone: "theory", shape: "diamond", opacity: 1, label: "theory" });
      plot.bars(ranks, seen, 0.75, { label: "draws" });
      return plot.dots(ranks, mean.slice(0, sticks), { ...theory, size: sticks > 20 ? 1.5 : 3 });
    }

    return {
      dist,
      narrate(step) {
        const { index, fraction, weight, remaining, value } = step;
        const [share, piece, place] = ["V", "w", "θ"].map((symbol) => indexed(symbol, index + 1));
        const start = index ? "Draw" : "Take a new stick, and draw";
        /** @type {[number, string][]} */
        const beats = [
          [1, `${start} the share ${share} = ${show(fraction, 3)}.`],
          [
            2,
            `That share of ${show(weight + remaining, 3)} is ${piece} = ${show(weight, 3)}. It leaves ${show(remaining, 3)}.`,
          ],
          [3, `H gives the place ${place} = ${show(atomOf(step), 3)}. Stand ${piece} there.`],
        ];
        return value ? [...beats, [4, `Stop, with ${percent(remaining)} of the stick unbroken.`]] : beats;
      },
      byHand: (hand) =>
        `Your share V = ${show(shareOf(hand), 3)} would leave ${percent(1 - shareOf(hand))} of the rest for all later pieces.`,
      picture: (now) => [stick, masses].map((draw) => draw(viewOf(now))),
      result: (now) => [cdfs(now), meanWeights(now)],
      rows({ draws, count }) {
        const rowsOf = (/** @type {number} */ k, /** @type {string} */ name) =>
          momentRows(v, column(draws, dim, k), { mean: mean[k], variance: variance[k] }, name);
        const leads = column(draws, dim, 0).filter((first, row) => {
          for (let k = 1; k < sticks; k++) if (draws[row * dim + k] > first) return false;
          return true;
        });
        const lead = { label: "w₁ is the largest piece", observed: leads.length / count };
        const logs = momentRows(v, logsOf(draws), logLaw, "−log(what is left)")[0];
        return [...rowsOf(sticks, "what is left"), logs, rowsOf(0, "w₁")[0], lead];
      },
      verdict: ({ draws }) => testFit(v, logsOf(draws), logLaw, { against: "the law of what is left" }),
      code: (n) =>
        [
          `// Each draw is ${sticks} weights, and then what is left.`,
          `const draws = v.stickBreaking(${literal({ alpha, sticks })}).sample(${n}, { seed: ${literal(seed)} });`,
          `const [rng] = v.rng(${literal(seed)}).spawn(1);`,
          `const places = v.from(${literal(base)}).sample(${n * sticks}, { rng });`,
        ].join("\n"),
    };
  },
});
