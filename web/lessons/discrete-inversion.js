import {
  extent,
  figure,
  grid,
  lesson,
  momentRows,
  padded,
  pluck,
  show,
  tex,
  windowOf,
} from "../ui/kit/index.js";
import { heightOf, withHeight } from "./inverting/crossing.js";

/** @import { Univariate } from "#variate" */

const MOST_STAIRS = 120;
const MOST_HANDLES = 8;
const SUMMED = 1000;
const NEGATIVE = { weights: "2, 5, -3, 4, 2" };
const DRAW = tex`Draw $U$ uniformly on $(0, 1)$.`;

/** @param {import("../ui/kit/lesson.js").Setting} setting */
function distribution({ v, input: { target, p, weights, pmf, support } }) {
  const method = "inversion";
  if (target === "bernoulli") return v.bernoulli({ p, method });
  if (target === "geometric") return v.geometric({ p, method });
  if (target === "pmf") return v.from({ type: "discrete", pmf, support });
  return v.categorical({ weights, values: grid(1, weights.length, weights.length).map(Math.round), method });
}

/**
 * The whole numbers that are drawn, with F just below and at each.
 * @param {Univariate} dist
 * @param {number[]} [weights] of a table, whose ends stay in view when their weight is 0
 */
function stairsOf(dist, weights) {
  const [low, high] = windowOf(dist);
  const [least, most] = weights ? [1, weights.length] : dist.support;
  const short = most - least < 30;
  const [first, last] = short ? [least, most] : [Math.ceil(low), Math.floor(high)];
  const stride = Math.max(1, Math.ceil((last - first + 1) / MOST_STAIRS));
  const ks = Array.from(
    { length: Math.max(0, Math.ceil((last - first) / stride)) + 1 },
    (_, i) => first + stride * i,
  );
  const [below, at] = [dist.cdf(ks.map((k) => k - stride)), dist.cdf(ks)];
  return { stride, stairs: ks.map((k, i) => ({ k, below: below[i], at: at[i] })) };
}

/**
 * Lets the reader drag a stair: that trades weight between two neighbours, or sets p.
 * @param {import("../ui/kit/figure.js").Figure} plot
 * @param {Univariate} dist
 * @param {Record<string, any>} input
 */
function stairHandles(plot, dist, { target, weights = [] }) {
  /** @param {number} k @param {(y: number) => import("../ui/kit/figure.js").Values} move */
  const stair = (k, move) =>
    plot.handle(k + 0.5, dist.cdf(k), {
      label: `The stair at ${k}`,
      axis: "y",
      tone: "theory",
      move: (_, y) => move(y),
    });
  if (target === "bernoulli") stair(0, (y) => ({ p: 1 - y }));
  if (target === "geometric") stair(1, (p) => ({ p }));
  if (weights.length > MOST_HANDLES) return;
  for (let k = 1; k < weights.length; k++) {
    const [below, above, both] = [dist.cdf(k - 1), dist.cdf(k + 1), weights[k - 1] + weights[k]];
    stair(k, (y) => {
      const own = both * Math.max(0, Math.min((y - below) / (above - below) || 0, 1));
      return { weights: weights.toSpliced(k - 1, 2, own, both - own) };
    });
  }
}

/** The running sum of masses that have no total. @param {import("../ui/kit/library.js").Variate} v @param {Record<string, any>} input */
function endless(v, { pmf, support: [least, most] }) {
  const terms = grid(1, SUMMED, SUMMED).map(Math.round);
  const masses = v.formula(pmf).evaluate(terms.map((term) => least + term - 1));
  let sum = 0;
  const sums = masses.map((mass) => (sum += mass));
  if (most !== Infinity || !Number.isFinite(least + sum) || !(sum > 0)) return undefined;
  const picture = figure({
    title: "Masses with no total",
    x: [1, SUMMED],
    y: [0, sum],
    xLog: true,
    xLabel: "number of masses added",
    yLabel: "their sum",
  }).curve(terms, sums, { tone: "reject", width: 2.5, arrow: true });
  return {
    picture,
    sentence: `The sum is ${show(sum, 3)} after ${show(SUMMED)} masses, and never levels off. No scale makes it end at 1.`,
  };
}

export default lesson({
  group: "Inversion",
  order: 2,
  title: "Inversion for counts",
  summary: "Cut the unit interval into one piece for each value, and see where U lands.",
  symbols: { U: "helper", X: "draw", Y: "extra" },
  tour: [
    {
      text: tex`We want a coin that shows 1 with chance 0.3, and otherwise 0. Cut the heights from 0 to 1 into bands of
        0.7 and 0.3, and see which one a [uniform height]{helper} $U$ lands in. Press **Step** twice.`,
      values: { target: "bernoulli", at: 1 },
    },
    {
      text: tex`Six values need six bands. Stacked up, they make a staircase: the cdf $F(k)$, the chance of a value up
        to $k$. Drag the [green handle]{helper}. Every height in a band gives the same [draw]{draw} $X$.`,
      values: { hand: 0.5 },
    },
    {
      text: tex`A band is hit as often as it is tall, so the [bars]{draw} settle at the true probabilities. Drag a stair up or
        down, and watch one value take draws from its neighbour.`,
      values: { draws: 400 },
    },
    {
      text: tex`The **geometric** law counts tosses up to the first 1, and its stairs never end. Their corners lie on a
        [smooth curve]{extra}, so we need not search: invert the curve, and round up. Press **Step**.`,
      values: { target: "geometric", draws: 40, at: 2 },
    },
    {
      text: tex`Any list of chances will do, even an endless one. These are in proportion to $4^k/k!$, which is the Poisson
        law with mean 4. Type a formula of your own.`,
      values: { target: "pmf", many: true },
    },
  ],
  prose: tex`
    Let $p_k$ be the probability, or **mass**, of the value $k$, and let the cdf $F(k)$ be the sum of those up to $k$.
    Laid end to end, the masses fill the interval from 0 to 1, and the piece for $k$ runs from
    $F(k-1)$ to $F(k)$. A uniform lands in a piece with chance equal to its length, so return the $k$ with
    $$F(k-1) < U \le F(k).$$
    This is [inversion](#/lesson/inversion) again. The cdf is now a staircase, and $U$ goes across until it hits
    a riser; a tall riser is hit often. A **Bernoulli** draw is the case of two pieces.

    There may be infinitely many pieces, since the sums $F(k)$ pass any $U < 1$ in the end. So the method
    serves for any countable set: number its members, and draw the number.

    Sometimes the search can be skipped. The **geometric** counts trials up to the first success, and has
    $F(k) = 1 - (1-p)^k$. Solve $F(x) = U$ as if $x$ were continuous, and round up:
    $$X = \left\lceil \frac{\log(1-U)}{\log(1-p)} \right\rceil.$$
  `,
  proof: tex`
    **The search ends.** The sums $F(k)$ never fall, since no mass is negative. They tend to 1 as $k$ grows, and
    to 0 as $k$ falls. So for $0 < U < 1$ there is a first $k$ with $F(k) \ge U$, and it is the only $k$ with
    $$F(k-1) < U \le F(k).$$

    **It has the right law.** A uniform falls in a part of $(0, 1)$ with chance equal to that part’s length. So
    $$P(X = k) = F(k) - F(k-1) = p_k.$$
    A value of mass 0 has an empty piece, and is never drawn. Nothing here depends on what the values are, so
    the members of any countable set may be listed in any order.

    **The geometric.** More than $k$ trials are needed just when the first $k$ all fail, so
    $F(k) = 1 - (1-p)^k$. Then $F(k) \ge U$ says that $(1-p)^k \le 1 - U$. Take logarithms, and divide by
    $\log(1-p)$, which is negative and so turns the inequality round:
    $$k \ge \frac{\log(1-U)}{\log(1-p)} = Y.$$
    The first whole number that satisfies this is $\lceil Y \rceil$, which is $Y$ rounded up.
  `,
  algorithm: {
    search: [DRAW, tex`Find the first $k$ with $F(k) \ge U$.`, tex`Return $X = k$.`],
    bernoulli: [
      DRAW,
      tex`Compare $U$ with $F(0) = 1 - p$.`,
      tex`Return 0 if $U \le 1 - p$, and otherwise 1.`,
    ],
    geometric: [DRAW, tex`Set $Y = \log(1-U)/\log(1-p)$.`, tex`Return $X = \lceil Y \rceil$.`],
  },
  questions: [
    {
      ask: tex`In the worked example, which values of $U$ give 3? What happens to them if you set the third weight to 0?`,
      values: { weights: "2, 3, 0, 4, 1, 3" },
      answer: tex`The weights add to 20, so those in $(0.25, 0.6]$. With a weight of 0, $F(2) = F(3)$ and no $U$ can
        satisfy $F(2) < U \le F(3)$. The other pieces stretch to fill the interval, and 3 is never drawn.`,
    },
    {
      ask: tex`A search from $k = 1$ upward makes $X$ comparisons. What does it cost, on average, for the geometric with $p = 0.02$? And for masses in proportion to $1/k^2$?`,
      values: { target: "geometric", p: 0.02 },
      answer: tex`The cost is the mean of $X$: 50 for the geometric, which the formula avoids. For $1/k^2$ every
        search ends, yet the mean is infinite. It pays to store the sums, and to search them by halving. For a finite
        list, an [alias table](#/lesson/alias) needs no search at all.`,
    },
    {
      ask: tex`The weights 2, 5, −3, 4, 2 have a positive sum. Why can they not be used?`,
      values: NEGATIVE,
      refused: "bad-argument",
      answer: tex`The staircase steps down at 3, so the pieces for 2 and 4 overlap. No probability is negative.`,
    },
  ],
  inputs: {
    target: {
      kind: "select",
      label: "Distribution",
      value: "table",
      options: [
        ["table", "A table of weights"],
        ["bernoulli", "Bernoulli"],
        ["geometric", "Geometric"],
        ["pmf", "Your own masses"],
      ],
    },
    weights: {
      kind: "numbers",
      label: "Weights of 1, 2, 3, …",
      value: "2, 3, 7, 4, 1, 3",
      when: { target: ["table"] },
    },
    p: {
      kind: "slider",
      label: "Chance of success p",
      value: 0.3,
      min: 0.02,
      max: 0.98,
      step: 0.01,
      when: { target: ["bernoulli", "geometric"] },
    },
    pmf: {
      kind: "formula",
      label: "Mass at k",
      value: "4^k / k!",
      hint: "The masses need not add to 1.",
      when: { target: ["pmf"] },
    },
    support: {
      kind: "numbers",
      label: "Support: least, greatest",
      value: "0, Inf",
      when: { target: ["pmf"] },
    },
  },
  chief: ["weights", "p", "pmf"],
  examples: [
    { label: "The geometric, with no search", values: { target: "geometric" } },
    { label: "Poisson, from its masses", values: { target: "pmf" } },
    { label: "A heavy tail: 1/k²", values: { target: "pmf", pmf: "1/k^2", support: "1, Inf" } },
    {
      label: "Too heavy a tail: 1/k",
      values: { target: "pmf", pmf: "1/k", support: "1, Inf" },
      refused: "not-integrable",
    },
    { label: "All the integers", values: { target: "pmf", pmf: "0.6^abs(k)", support: "-Inf, Inf" } },
  ],

  run(setting) {
    const { v, input } = setting;
    const dist = distribution(setting);
    const { stride, stairs } = stairsOf(dist, input.weights);
    const [left, right] = [
      stairs[0].k - stride * Math.max(1, stairs.length / 8),
      stairs[stairs.length - 1].k + 0.6 * stride,
    ];
    const smooth = input.target === "geometric" ? v.exponential({ rate: -Math.log1p(-input.p) }) : undefined;
    const likeliest = stairs.toSorted((a, b) => b.at - b.below - (a.at - a.below))[0].k;
    const hidden = 1 - stairs[stairs.length - 1].at + stairs[0].below;

    /** @param {number} u @param {number} k */
    function finding(u, k) {
      if (smooth) return `The smooth curve reaches that height at Y = ${show(smooth.quantile(u))}.`;
      if (input.target === "bernoulli")
        return `It is ${k ? "above" : "not above"} 1 − p = ${show(dist.cdf(0))}.`;
      return `F(${show(k - 1)}) = ${show(dist.cdf(k - 1))} falls short of it, and F(${show(k)}) = ${show(dist.cdf(k))} does not.`;
    }

    /** @param {number[]} hand */
    const tried = (hand) => ({ u: heightOf(hand), value: dist.quantile(heightOf(hand)) });

    return {
      dist,
      variant: input.p === undefined ? "search" : input.target,
      narrate: ({ u, value }) => [
        [1, `The generator gives the height U = ${show(u)}.`],
        [2, finding(u, value)],
        [
          3,
          `${smooth ? "Round up: " : ""}X = ${show(value)}. Its band, which holds U = ${show(u)}, has height ${show(dist.pdf(value), 3)}.`,
        ],
      ],
      byHand(hand) {
        const { u, value } = tried(hand);
        return `Your height U = ${show(u, 3)} gives X = ${show(value)}, as does every height from ${show(dist.cdf(value - 1), 3)} to ${show(dist.cdf(value), 3)}.`;
      },
      picture(now) {
        const found = now.hand ? tried(now.hand).value : now.beat >= 2 && now.step?.value;
        const plot = figure({
          title: "Across to the staircase",
          alt: "The cdf as a staircase. Each riser casts a band on the vertical axis; a uniform in that band gives its value.",
          note: `${stride > 1 ? `Each stair stands for ${show(stride)} values. ` : ""}${hidden > 0.001 ? `Stairs outside the picture hold ${show(hidden, 2)} of the probability.` : ""}`,
          x: [left, right],
          y: [0, 1],
          xWhole: true,
          xTicks: stairs.length <= 12 ? stairs.map(({ k }) => [k, show(k)]) : undefined,
          yLabel: "U",
        });
        for (const [i, { k, below, at }] of stairs.entries()) {
          const hit = found === k;
          plot.rect(
            left,
            below,
            k,
            at,
            hit ? { tone: "now", fill: 0.22 } : { tone: "helper", fill: i % 2 ? 0.07 : 0.17 },
          );
          if (at - below > 0.07 && stairs.length <= MOST_HANDLES)
            plot.text(k, (below + at) / 2, show(at - below, 2), {
              anchor: "end",
              dx: -6,
              size: 12,
              tone: "muted",
            });
        }
        plot.segments(
          stairs.map(({ k, below, at }) => [k, below, k, at]),
          { dash: true },
        );
        const treads = stairs.map(({ k, at }) => [k, at, k + stride, at]);
        plot.segments([[left, stairs[0].below, stairs[0].k, stairs[0].below], ...treads], {
          width: 2.5,
          label: "F(k)",
        });
        if (stairs.length <= 40)
          plot.dots(pluck(stairs, "k"), pluck(stairs, "at"), { tone: "theory", size: 3.5, opacity: 1 });
        if (smooth)
          plot.curve(grid(0, right), smooth.cdf(grid(0, right)), {
            tone: "extra",
            width: 1.5,
            label: "1 − (1 − p)ˣ",
          });
        const heights = pluck(now.done.slice(-60), "u");
        plot.dots(
          heights.map(() => left),
          heights,
          { tone: "helper", label: "heights U" },
        );
        stairHandles(plot, dist, input);
        return withHeight(plot, now, tried, now.step && smooth?.quantile(now.step.u));
      },
      rows: ({ draws, count }) => [
        {
          label: `P(X = ${show(likeliest)})`,
          theory: dist.pdf(likeliest),
          observed: draws.filter((x) => x === likeliest).length / count,
        },
        ...momentRows(v, draws, dist),
      ],
    };
  },

  failure({ v, input, error }) {
    if (input.pmf && error.code === "not-integrable") return endless(v, input);
    /** @type {number[]} */
    const weights = input.weights ?? [];
    const bad = weights.findIndex((weight) => weight < 0);
    if (bad < 0 || !weights.every(Number.isFinite)) return undefined;
    const sums = [0];
    for (const [i, weight] of weights.entries()) sums.push(sums[i] + weight);
    const picture = figure({
      title: "A staircase that steps down is no cdf",
      x: [0, weights.length + 1],
      y: padded(extent(sums)),
      xWhole: true,
      xLabel: "k",
      yLabel: "sum of the weights up to k",
    })
      .rect(0, sums[bad], weights.length + 1, sums[bad + 1], {
        tone: "reject",
        label: "heights passed twice or more",
      })
      .segments(
        weights.map((_, i) => [i + 1, sums[i], i + 1, sums[i + 1]]),
        { dash: true },
      )
      .segments(
        sums.map((sum, k) => [k, sum, k + 1, sum]),
        { width: 2.5 },
      )
      .segment(bad + 1, sums[bad], bad + 1, sums[bad + 1], { tone: "reject", width: 4, arrow: true });
    return {
      picture,
      sentence: `The weight of ${bad + 1} is ${show(weights[bad])}, and no piece can have a negative length.`,
    };
  },
});
