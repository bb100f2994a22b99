import { figure, grid, histogram, lesson, pluck, show, tex, windowOf } from "../ui/kit/index.js";
import { heightOf, withHeight } from "./inverting/crossing.js";
import { fallingCdf } from "./inverting/falling.js";

/** @import { Range } from "../ui/kit/figure.js" */
/** @import { Setting } from "../ui/kit/lesson.js" */

/** @param {Setting} setting */
function distribution({ v, input }) {
  const { target, rate } = input;
  if (target === "exponential") return v.exponential({ rate, method: "inversion" });
  if (target === "complement") return v.exponential({ rate, method: "inversion-complement" });
  if (target === "cauchy") return v.cauchy({ method: "inversion" });
  if (target === "quantile") return v.from({ type: "inversion", quantile: input.quantile });
  return v.from({ type: "inversion", cdf: input.cdf, support: input.support });
}

const DRAW = tex`Draw $U$ uniformly on $(0, 1)$.`;
const SOLVE = tex`Go across to where $F(x) = U$.`;
const TWO_STEEP_PARTS = { target: "cdf", cdf: "(pnorm(x + 2) + pnorm(2x - 4)) / 2", support: "-Inf, Inf" };
const FALLING = { target: "cdf", cdf: "x + sin(2 pi x) / 3", support: "0, 1" };
/** Where the exponential's curve carries the handle for its rate. */
const GRIP = 0.95;

export default lesson({
  group: "Inversion",
  order: 1,
  title: "Inverting the cdf",
  summary: "Send a uniform across to the cdf and down to the axis.",
  symbols: { U: "helper", X: "draw" },
  tour: [
    {
      text: tex`A computer can pick a [height]{helper} $U$ evenly between 0 and 1. We want a [draw]{draw} $X$ from
        another law, whose **cdf** is the curve: $F(x)$ is the chance of a value up to $x$. Press **Step** twice.`,
      values: { at: 1 },
    },
    {
      text: tex`That is the whole method: across to the curve, then down. Drag the [green handle]{helper} up and
        down. Where the curve is steep, a long stretch of heights lands on a short stretch of the axis.`,
      values: { hand: 0.5 },
    },
    {
      text: tex`So evenly spread heights give draws that crowd where $F$ is steep. The slope of $F$ is the
        **density**, and the [bars]{draw} that count the draws pile up under it.`,
      values: { draws: 50 },
    },
    {
      text: tex`With 100,000 draws the bars meet the density. Now drag the handle on the curve sideways: the same
        heights land in new places, and the bars follow.`,
      values: { many: true },
    },
    {
      text: tex`Any cdf will do. This one has two steep parts, so its draws fall in two heaps.`,
      values: { ...TWO_STEEP_PARTS, draws: 300 },
    },
  ],
  prose: tex`
    A **cdf** $F$ gives the chance of a value up to $x$, so it climbs from 0 to 1. Pick a [height]{helper} $U$
    uniformly, go across until you meet the curve, and read off the [draw]{draw} below it:
    $$X = F^{-1}(U).$$
    Where the curve is steep it catches many heights and sends them to a short stretch of the axis. So the
    draws crowd where the slope of $F$, the **density**, is large.

    The exponential law of rate $\lambda$ has $F(x) = 1 - e^{-\lambda x}$, which can be solved by hand:
    $$X = -\log(1 - U)/\lambda.$$
    As $1 - U$ is uniform too, $-\log(U)/\lambda$ serves as well: it inverts $1 - F$. The Cauchy gives
    $X = \tan(\pi(U - \tfrac12))$. The inverse $F^{-1}$ is called the **quantile function**. Where it has no
    formula, a search solves $F(x) = U$; type a cdf of your own to see it.
  `,
  proof: tex`
    A cdf may jump or lie flat, and then has no ordinary inverse. For $0 < u < 1$, take instead the first place
    where it reaches $u$:
    $$F^-(u) = \inf\{x : F(x) \ge u\}.$$
    This is finite, since $F$ runs from 0 to 1. Where $F^{-1}$ exists, the two agree. We claim that
    $$F^-(u) \le x \iff u \le F(x).$$
    If $u \le F(x)$, then $x$ is in the set, so it is at least the set's infimum $F^-(u)$.

    Conversely, some points of the set decrease to $F^-(u)$, and $F \ge u$ at each. A cdf is continuous from the
    right, so $F(F^-(u)) \ge u$ too. As $F$ never falls, $F^-(u) \le x$ then gives $u \le F(x)$.

    Now put $X = F^-(U)$. The events $X \le x$ and $U \le F(x)$ are the same, and a uniform lies below a
    number in $[0, 1]$ with just that chance:
    $$P(X \le x) = P(U \le F(x)) = F(x).$$
    So $X$ has the cdf $F$, whatever the law.

    **Where it fails.** The method needs $F^-$. Often we have only a density, perhaps without its constant, and
    each draw would cost an integral and a search; [rejection](#/lesson/rejection) needs neither.

    It also needs the order of the line. For a vector, $F(x_1, x_2) = u$ holds along a whole curve, so a height
    names no point. One draws [a component at a time](#/lesson/conditionals) instead.
  `,
  algorithm: {
    exponential: [DRAW, SOLVE, tex`Return $X = -\log(1 - U)/\lambda$.`],
    complement: [DRAW, tex`Go across to where $1 - F(x) = U$.`, tex`Return $X = -\log(U)/\lambda$.`],
    cauchy: [DRAW, SOLVE, tex`Return $X = \tan(\pi(U - \tfrac12))$.`],
    quantile: [DRAW, SOLVE, tex`Return $X = F^{-1}(U)$, by your formula.`],
    cdf: [DRAW, tex`Search for where $F(x) = U$.`, tex`Return that $x$ as $X$.`],
  },
  questions: [
    {
      ask: tex`Double the rate and keep the seed. What happens to each $U$, and to each $X$?`,
      values: { rate: 2 },
      answer: tex`The uniforms stay as they were, and every draw is halved. Inversion uses one uniform for each
        draw, so a small change of parameter makes a small change in every draw.`,
    },
    {
      ask: tex`Choose the Cauchy and draw 100,000. Try a few seeds. Why does the observed mean not settle?`,
      values: { target: "cauchy", many: true },
      answer: tex`The Cauchy has no mean. A $U$ within $10^{-5}$ of 0 or 1 gives a draw of size over 30,000, and
        a run of this length holds two on average.`,
    },
    {
      ask: tex`The curve $x + \sin(2\pi x)/3$ runs from 0 to 1 as well. Why can it not be inverted?`,
      values: FALLING,
      refused: "bad-argument",
      answer: tex`It falls in the middle, so some heights meet it three times. No cdf falls: the chance of landing
        in that stretch would be negative.`,
    },
  ],
  inputs: {
    target: {
      kind: "select",
      label: "Distribution",
      value: "exponential",
      options: [
        ["exponential", "Exponential, from 1 − U"],
        ["complement", "Exponential, from U"],
        ["cauchy", "Cauchy"],
        ["cdf", "Your own cdf"],
        ["quantile", "Your own quantile function"],
      ],
    },
    rate: {
      kind: "slider",
      label: "Rate λ",
      value: 1,
      min: 0.5,
      max: 4,
      when: { target: ["exponential", "complement"] },
    },
    cdf: { kind: "formula", label: "F(x)", value: "3x^2 - 2x^3", when: { target: ["cdf"] } },
    support: { kind: "numbers", label: "Support: least, greatest", value: "0, 1", when: { target: ["cdf"] } },
    quantile: {
      kind: "formula",
      label: "F⁻¹(u)",
      value: "sqrt(-2 log(1 - u))",
      when: { target: ["quantile"] },
    },
  },
  chief: ["rate", "cdf", "quantile"],
  examples: [
    { label: "Heavy tails: the Cauchy", values: { target: "cauchy" } },
    { label: "A cdf with two steep parts", values: TWO_STEEP_PARTS },
    { label: "Not a cdf: it falls", values: FALLING, refused: "bad-argument" },
  ],

  run(setting) {
    const { v, input, hold } = setting;
    const dist = distribution(setting);
    const falling = input.target === "complement";
    const name = falling ? "1 − F(x)" : "F(x)";
    /** @type {Range} */
    const x = input.rate ? [0, 6] : hold("x", windowOf(dist));
    const xs = grid(...x);
    const curve = falling ? dist.sf(xs) : dist.cdf(xs);
    /** @param {number[]} hand */
    const tried = (hand) => {
      const u = heightOf(hand);
      return { u, value: dist.quantile(falling ? 1 - u : u) };
    };
    /** @param {number} value */
    const landing = (value) =>
      `X = ${show(value)}${value < x[0] || value > x[1] ? ", outside the picture" : ""}`;

    return {
      dist,
      variant: input.target,
      narrate: ({ u, value }) => [
        [1, `The generator gives the height U = ${show(u)}.`],
        [2, `Go across at height ${show(u)} until ${name} reaches it.`],
        [3, `Drop to the axis: ${landing(value)}.`],
      ],
      byHand(hand) {
        const { u, value } = tried(hand);
        return `Your height U = ${show(u, 3)} would give ${landing(value)}.`;
      },
      picture(now) {
        const { done, draws } = now;
        const plot = figure({
          title: "Across to the curve, and down",
          alt: `The curve ${name}. Each uniform height goes across to the curve and down to its draw.`,
          x,
          y: [0, 1],
          yLabel: "U",
        });
        const recent = done.slice(-60);
        const routes = recent.flatMap(({ u, value }) => [
          [x[0], u, value, u],
          [value, u, value, 0],
        ]);
        plot.segments(routes, { tone: "draw", opacity: 0.2 });
        plot.curve(xs, curve, { width: 2.5, label: name });
        const heights = pluck(recent, "u");
        plot.dots(
          heights.map(() => x[0]),
          heights,
          { tone: "helper", label: "heights U" },
        );
        plot.rug(draws, { label: "draws X" });
        if (input.rate) {
          plot.handle(dist.quantile(GRIP), falling ? 1 - GRIP : GRIP, {
            label: "The curve, which sets the rate",
            axis: "x",
            tone: "theory",
            move: (at) => ({ rate: -Math.log(1 - GRIP) / at }),
          });
        }
        return withHeight(plot, now, tried);
      },
      result: ({ draws }) => histogram(v, draws, dist, { x, hold }),
    };
  },

  failure: fallingCdf,
});
