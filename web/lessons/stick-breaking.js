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
  show,
  testFit,
  tex,
  windowOf,
} from "../ui/kit/index.js";
import { average } from "./vectors/findings.js";

/** @import { Figure, Style } from "../ui/kit/figure.js" */
/** @import { Now, Step } from "../ui/kit/lesson.js" */

/** As many draws as the kept steps can reach, at one break each. */
const MOST_SHOWN = 2000;
const MOST_CDFS = 20;

/** The steps of the draw in hand, the current one included. @param {Now} now @returns {Step[]} */
function breaksOf({ step, done }) {
  if (!step) return done.filter(({ draw }) => draw === 0);
  return [...done.filter(({ draw, index }) => draw === step.draw && index < step.index), step];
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

/** @param {Now} now */
function stick(now) {
  const { step, beat } = now;
  const plot = figure({
    title: now.many ? "The first draw’s stick" : "Break the stick",
    alt: "A stick of length 1, broken into pieces from the left. Below it, the part that was left is magnified, and cut at the share V.",
    x: [-0.005, 1.005],
    y: [-0.75, 3.3],
    axes: false,
    aspect: 0.27,
  });
  const breaks = breaksOf(now);
  const last = breaks.at(-1);
  const broken = step && beat < 2 ? breaks.slice(0, -1) : breaks;
  for (const { index, weight, remaining } of broken) {
    /** @type {Style} */
    const style = { tone: index === step?.index ? "now" : "draw", fill: index % 2 ? 0.2 : 0.4 };
    addPiece(plot, 1 - remaining - weight, 1 - remaining, 2.2, indexed("w", index + 1), style);
  }
  const rest = /** @type {const} */ ({ tone: "muted", fill: 0.08 });
  addPiece(plot, 1 - (broken.at(-1)?.remaining ?? 1), 1, 2.2, "rest", rest);
  if (!last) return plot;

  const { index, fraction, weight, remaining } = last;
  const lens = [
    [1 - remaining - weight, 2.2, 0, 1],
    [1, 2.2, 1, 1],
  ];
  plot.segments(lens, { tone: "muted", dash: true });
  addPiece(plot, 0, fraction, 0, indexed("V", index + 1), { tone: "now", fill: 0.4 });
  addPiece(plot, fraction, 1, 0, `1 − ${indexed("V", index + 1)}`, rest);
  if (beat >= 2) plot.segment(fraction, 1, 1 - remaining, 2.2, { tone: "now", grow: true });
  const caption = `the ${percent(weight + remaining)} before break ${index + 1}, magnified`;
  return plot.text(0.5, 0, caption, { tone: "muted", size: 12, dy: 11 });
}

export default lesson({
  group: "In machine learning",
  order: 3,
  title: "Stick-breaking",
  summary: "Break a stick again and again, to draw a whole random distribution.",
  prose: tex`
    How do you draw infinitely many weights that add up to 1? Take a stick of length 1 and break off a random
    share $V_1$. Break the share $V_2$ off what is left, and so on:
    $$V_k \sim \text{Beta}(1, \alpha), \quad w_k = V_k \prod_{j < k} (1 - V_j).$$
    A break takes $1/(1 + \alpha)$ of the rest on average. So a small $\alpha$ gives a few large pieces, and a
    large $\alpha$ many crumbs.

    Now stand each piece at its own place $\theta_k$, drawn from a base distribution $H$. The result is a
    random *distribution* $G$, with mass $w_k$ at $\theta_k$: a draw from the **Dirichlet process**. It is
    discrete even where $H$ is smooth, so values drawn from it repeat, and form clusters. On average it equals
    $H$, and it stays closer as $\alpha$ grows.

    A computer must stop. The breaks are independent, so after $K$ of them the mean length left is
    $$\left(\frac{\alpha}{1 + \alpha}\right)^K.$$
    Each $-\log(1 - V_k)$ is exponential with rate $\alpha$. So minus the log of what is left is
    [gamma](#/lesson/gamma-and-beta) with shape $K$, which the test checks.
  `,
  algorithm: [
    tex`For $k = 1, \dots, K$: draw $V_k$ from $\text{Beta}(1, \alpha)$.`,
    tex`  Break that share off what is left. It is $w_k$.`,
    tex`  Draw $\theta_k$ from $H$, and put the mass $w_k$ there.`,
    tex`Return the weights, and what is left.`,
  ],
  questions: [
    {
      ask: tex`With $\alpha = 5$, ten breaks leave 0.1615 of the stick on average. How many bring that under 1%?`,
      answer: tex`26, since $(5/6)^{25} = 0.0105$ and $(5/6)^{26} = 0.0087$. For a large $\alpha$ it takes about
        $\alpha \log 100 \approx 4.6\alpha$ breaks, so the place to stop must grow with $\alpha$.`,
    },
    {
      ask: tex`The mean weights fall steadily. Is the first piece usually the largest?`,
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

  run({ v, input: { alpha, sticks, base }, seed }) {
    const dist = v.stickBreaking({ alpha, sticks });
    const { dim, mean, variance } = dist;
    if (base.dim !== 1 || known(() => base.quantile(0.5)) === undefined) {
      throw new InputError("base", "Give a distribution of single numbers that has a cdf, such as normal().");
    }
    // The places have a stream of their own, so that the weights are the library's for this seed.
    const atoms = blame("base", () => base.sample(MOST_SHOWN + sticks, { rng: v.rng(seed).spawn(1)[0] }));
    const atomOf = (/** @type {Step} */ { draw, index }) => atoms[draw * sticks + index];
    const x = padded(windowOf(base));
    const xs = grid(...x);
    const cdf = base.cdf(xs);
    const logLaw = v.gamma({ shape: sticks, rate: alpha });
    const logsOf = (/** @type {Float64Array} */ draws) =>
      column(draws, dim, sticks).map((left) => -Math.log(left));
    const ceiling = Math.min(1.05, 1.3 * v.beta({ alpha: 1, beta: alpha }).quantile(0.99));

    /** @param {Now} now */
    function masses(now) {
      const { step, beat } = now;
      const plot = figure({
        title: "Stand the pieces up",
        alt: "The pieces of the stick as upright spikes along the axis: one discrete distribution.",
        x,
        y: [0, ceiling],
        xLabel: "θ",
        yLabel: "mass",
        aspect: 0.24,
      });
      const earlier = breaksOf(now).slice(0, step ? -1 : undefined);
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
      return plot.text(place, step.weight, indexed("w", step.index + 1), {
        tone: "now",
        bold: true,
        dy: -14,
      });
    }

    /** The cdfs of recent draws. What is left is spread as H, its mean given the pieces. @param {Now} now */
    function cdfs({ done }) {
      const plot = figure({
        title: "Random cdfs round H",
        alt: "A staircase for each recent draw, scattered round the cdf of the base.",
        x,
        y: [0, 1],
        xLabel: "θ",
        aspect: 0.7,
        half: true,
        note: "The unbroken rest is spread as H.",
      });
      for (const { draw, value } of done.filter((step) => step.value).slice(-MOST_CDFS)) {
        const places = Array.from(atoms.subarray(draw * sticks, (draw + 1) * sticks));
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
          [3, `H gives the place ${place} = ${show(atomOf(step), 3)}. Put the mass ${piece} there.`],
        ];
        return value ? [...beats, [4, `Stop, with ${percent(remaining)} of the stick unbroken.`]] : beats;
      },
      picture: (now) => [stick(now), masses(now)],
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
