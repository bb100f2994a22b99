import { figure, grid, histogram, lesson, pluck, show, tex, windowOf } from "../ui/kit/index.js";
import { acrossAndDown } from "./inverting/crossing.js";

/** @param {import("../ui/kit/lesson.js").Setting} setting */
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

export default lesson({
  group: "Inversion",
  order: 1,
  title: "Inverting the cdf",
  summary: "Send a uniform across to the cdf and down to the axis.",
  prose: tex`
    A cdf $F$ climbs from 0 to 1. Pick a height $U$ uniformly, go across until you meet the curve, and read
    off the $x$ below. That number, $X = F^{-1}(U)$, has exactly the cdf $F$, because
    $$P(X \le x) = P(U \le F(x)) = F(x).$$
    Where the curve is steep it catches many heights and sends them to a short stretch of the axis. So the
    draws crowd where the slope of $F$, the density, is large.

    For the exponential, $F(x) = 1 - e^{-\lambda x}$ can be solved by hand:
    $$X = -\log(1 - U)/\lambda.$$
    As $1 - U$ is uniform too, $-\log(U)/\lambda$ serves as well: it inverts $1 - F$. The Cauchy gives
    $X = \tan(\pi(U - \tfrac12))$. Where no formula exists, a search solves $F(x) = U$; type a cdf of
    your own to see it.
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
      answer: tex`The uniforms stay as they were, and every draw is halved. Inversion uses one uniform for each
        draw, so a small change of parameter makes a small change in every draw.`,
    },
    {
      ask: tex`Choose the Cauchy and draw 100,000. Try a few seeds. Why does the observed mean not settle?`,
      answer: tex`The Cauchy has no mean. A $U$ within $10^{-5}$ of 0 or 1 gives a draw of size over 30,000, and
        a run of this length usually holds one or two.`,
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
  examples: [
    { label: "Heavy tails: the Cauchy", values: { target: "cauchy" } },
    {
      label: "A cdf with two steep parts",
      values: { target: "cdf", cdf: "(pnorm(x + 2) + pnorm(2x - 4)) / 2", support: "-Inf, Inf" },
    },
  ],

  run(setting) {
    const { v, input } = setting;
    const dist = distribution(setting);
    const falling = input.target === "complement";
    const name = falling ? "1 − F(x)" : "F(x)";
    // The exponential's window stays put, so that moving the rate is seen to move the curve.
    const x = input.rate ? /** @type {[number, number]} */ ([0, 6]) : windowOf(dist);
    const xs = grid(...x);
    const curve = falling ? dist.sf(xs) : dist.cdf(xs);

    return {
      dist,
      variant: input.target,
      narrate: ({ u, value }) => [
        [1, `The generator gives the height U = ${show(u)}.`],
        [2, `Go across at height ${show(u)} until ${name} reaches it.`],
        [
          3,
          `Drop to the axis: X = ${show(value)}${value < x[0] || value > x[1] ? ", outside the picture" : ""}.`,
        ],
      ],
      picture(now) {
        const { done, draws } = now;
        const plot = figure({
          title: "Across to the curve, and down",
          alt: `The curve ${name}. Each uniform height goes across to the curve and down to its draw.`,
          x,
          y: [0, 1],
          xLabel: "x",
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
          { tone: "helper", label: "uniforms" },
        );
        plot.rug(draws, { label: "draws" });
        return acrossAndDown(plot, now);
      },
      result: ({ draws }) => histogram(v, draws, dist, { x, aspect: 0.28 }),
    };
  },
});
