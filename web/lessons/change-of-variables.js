import { ticks } from "../ui/figure/layout.js";
import {
  ARROW,
  blame,
  ceilingOf,
  extent,
  figure,
  grid,
  histogram,
  InputError,
  lesson,
  momentRows,
  padded,
  pluck,
  show,
  TAG,
  TENTHS,
  tex,
  windowOf,
} from "../ui/kit/index.js";

/** @import { Range } from "../ui/kit/figure.js" */
/** @import { Univariate } from "#variate" */

/** The share of each axis that is given to the density beside it. */
const MARGIN = 0.3;
const DRAW = tex`Draw $Y$ from the base.`;

/**
 * `back` lists the branches of the inverse. Fixed windows let a slider be seen to move the law.
 * @param {import("../ui/kit/lesson.js").Setting} setting
 * @returns {{ base: Univariate, map: string, back: string[], params?: Record<string, number>, window?: Range }}
 */
function problem({ v, input: { kind, mu, sigma, base, map, inverse } }) {
  if (kind === "exp") return { base: v.normal({ sd: 0.6 }), map: "exp(y)", back: ["log(x)"], window: [0, 5] };
  if (kind === "square")
    return { base: v.normal(), map: "y^2", back: ["sqrt(x)", "-sqrt(x)"], window: [0, 6] };
  if (kind === "affine") {
    return {
      base: v.normal(),
      map: "mu + sigma y",
      back: ["(x - mu) / sigma"],
      params: { mu, sigma },
      window: [-8, 8],
    };
  }
  if (base.dim > 1 || base.discrete)
    throw new InputError(
      "base",
      "Give a continuous distribution of single numbers: a Jacobian needs a density.",
    );
  return { base, map, back: [inverse] };
}

/**
 * The library lets the inverse be left out; this lesson needs it, so that advice is withheld.
 * @param {import("../ui/kit/library.js").Variate} v
 * @param {Parameters<typeof v.transformed>[0]} parts
 */
function transformed(v, parts) {
  try {
    return v.transformed(parts);
  } catch (error) {
    if (error instanceof Error) error.message = error.message.replace("leave inverse out", "change the map");
    throw error;
  }
}

export default lesson({
  group: "Transformation",
  order: 1,
  title: "Change of variables",
  summary: "Bend the axis, and the density changes by the Jacobian.",
  prose: tex`
    If you can draw $Y$, you can draw $X = \varphi(Y)$: just apply $\varphi$. The work lies in knowing which law
    you have made.

    Take a short interval of length $dy$. A smooth, one-to-one map sends it to an interval of length
    $|\varphi'(y)|\,dy$, and its probability goes with it. The same probability over a longer stretch is a lower density:
    $$f_X(x) = \frac{f_Y(y)}{|\varphi'(y)|}, \quad y = \varphi^{-1}(x).$$
    The factor $1/|\varphi'(y)| = |dy/dx|$ is the **Jacobian**. In the picture each strip holds a tenth of the
    probability, before the map and after. Where the curve is steep, the strips come out wide and low.

    A straight line stretches everything equally. So one standard normal $Z$ serves for every normal, by
    $$X = \mu + \sigma Z,$$
    and the Jacobian is the $1/\sigma$ in front of the normal density. If several $y$ lead to the same $x$,
    add a term for each. For vectors, $\varphi'$ becomes a determinant, as in [Box–Muller](#/lesson/box-muller).
  `,
  algorithm: {
    affine: [
      tex`Draw a standard normal $Y$.`,
      tex`Return $X = \mu + \sigma Y$.`,
      tex`Its density is $f_Y(Y)/\sigma$.`,
    ],
    square: [DRAW, tex`Return $X = Y^2$.`, tex`Its density adds $f_Y(y)/|2y|$ over $y = \pm Y$.`],
    general: [DRAW, tex`Return $X = \varphi(Y)$.`, tex`Its density is $f_Y(Y)/|\varphi'(Y)|$.`],
  },
  questions: [
    {
      ask: tex`In the worked example $Y$ peaks at 0. Does $X = e^Y$ peak at $e^0 = 1$?`,
      answer: tex`No, at $e^{-0.36} \approx 0.70$. The map squeezes the strips on the left together, and that raises the
        density there. The *median* is 1: a rising map carries quantiles along, but not the mode or the mean.`,
    },
    {
      ask: tex`Choose $\mu + \sigma Y$ and move $\sigma$ from 1 to 2. What happens to the peak? What is the area under the curve that leaves the Jacobian out?`,
      answer: tex`The peak halves, from 0.399 to 0.199. Without the Jacobian the curve is as tall as before and twice as wide, so its area is 2: it is no density.`,
    },
    {
      ask: tex`Choose $Y^2$. Why is the density unbounded at 0?`,
      answer: tex`The parabola is level there, so $\varphi'(0) = 0$ and the strips near 0 are squeezed without limit. The law is chi-squared with one degree of freedom.`,
    },
  ],
  inputs: {
    kind: {
      kind: "select",
      label: "Map",
      value: "exp",
      hint: "Y is normal unless you give your own. Its sd is 0.6 for exp(Y), and otherwise 1.",
      options: [
        ["exp", "exp(Y), a lognormal"],
        ["affine", "μ + σY, any normal"],
        ["square", "Y², a chi-squared"],
        ["own", "Your own"],
      ],
    },
    mu: { kind: "slider", label: "Shift μ", value: 1, min: -3, max: 3, when: { kind: ["affine"] } },
    sigma: { kind: "slider", label: "Stretch σ", value: 2, min: 0.3, max: 3, when: { kind: ["affine"] } },
    base: { kind: "distribution", label: "Law of Y", value: "exponential()", when: { kind: ["own"] } },
    map: {
      kind: "formula",
      label: "φ(y)",
      value: "sqrt(y)",
      hint: "It must always rise, or always fall.",
      when: { kind: ["own"] },
    },
    inverse: { kind: "formula", label: "Its inverse, φ⁻¹(x)", value: "x^2", when: { kind: ["own"] } },
  },
  examples: [
    { label: "Any normal: μ + σZ", values: { kind: "affine" } },
    { label: "Two to one: Z²", values: { kind: "square" } },
    {
      label: "A falling map: −log U",
      values: { kind: "own", base: "uniform()", map: "-log(y)", inverse: "exp(-x)" },
    },
    {
      label: "One peak becomes two",
      values: { kind: "own", base: "normal(sd = 2)", map: "1 / (1 + exp(-y))", inverse: "log(x / (1 - x))" },
    },
  ],

  run(setting) {
    const { v, input } = setting;
    const { base, map, back, params, window } = problem(setting);
    const folded = back.length > 1;
    const dist = transformed(v, { base, map, params, inverse: folded ? undefined : back[0] });
    const target = folded ? v.chiSquared({ df: 1 }) : dist;
    const phi = v.formula(map, { params });
    const [from, to] = [blame("base", () => windowOf(base)), window ?? windowOf(target)];
    const [ys, xs] = [grid(...from), grid(...to)];
    const [before, after] = [base.pdf(ys), target.pdf(xs)];
    const corner = [padded(from, MARGIN)[0], padded(to, MARGIN)[0]];
    const [topBefore, topAfter] = [ceilingOf(before), input.kind === "affine" ? 0.7 : ceilingOf(after)];
    /** Each density hangs outward from its axis. @param {number} density */
    const under = (density) => to[0] + (corner[1] - to[0]) * Math.min(density / topBefore, 1.1);
    /** @param {number} density */
    const beside = (density) => from[0] + (corner[0] - from[0]) * Math.min(density / topAfter, 1.1);

    const cuts = [
      from[0],
      ...base.quantile(TENTHS).map((y) => Math.max(from[0], Math.min(y, from[1]))),
      from[1],
    ];
    const strips = cuts.slice(1).map((end, i) => {
      const along = grid(cuts[i], end, 25);
      const image = phi.evaluate(along).map((x) => Math.max(to[0], Math.min(x, to[1])));
      return { along, image, low: base.pdf(along).map(under), wide: target.pdf(image).map(beside) };
    });

    const preimages = back.map((branch) => v.formula(branch, { params }).evaluate(xs));
    const [least, most] = target.support;
    const unscaled = xs.map((x, i) =>
      preimages.reduce(
        (sum, y) => sum + (x < least || x > most || Number.isNaN(y[i]) ? 0 : base.pdf(y[i])),
        0,
      ),
    );

    return {
      dist,
      target,
      variant: folded || params ? input.kind : "general",
      narrate({ base: y, value }) {
        const stretch = Math.abs(phi.derivative(y));
        const ratio = `${show(base.pdf(y), 3)} / ${show(stretch, 3)}`;
        return [
          [1, `The base gives Y = ${show(y)}, where its density is ${show(base.pdf(y), 3)}.`],
          [2, `The map sends it to X = ${show(value)}.`],
          [
            3,
            `Lengths here are multiplied by ${show(stretch, 3)}${folded ? ", and −Y gives the same X" : ""}. So the density of X is ${folded ? "2 × " : ""}${ratio} = ${show(target.pdf(value), 3)}.`,
          ],
        ];
      },
      picture({ step, beat, done }) {
        const plot = figure({
          title: "Ten equal shares, through the map",
          alt: "The density of Y lies along the bottom, and that of X along the left. Strips of equal probability go up to the map and across, changing width.",
          x: [corner[0], from[1]],
          y: [corner[1], to[1]],
          xTicks: ticks(from, 5),
          yTicks: ticks(to, 5),
          xLabel: "y",
          yLabel: "x",
          aspect: 0.62,
        });
        for (const [i, { along, image, low, wide }] of strips.entries()) {
          const odd = (folded && i > 4 ? i + 1 : i) % 2;
          const [first, last] = [0, along.length - 1];
          const band = /** @type {const} */ ({ tone: "muted", fill: odd ? 0.13 : 0.03 });
          plot.area(along, image, { base: to[0], ...band });
          if (!folded || i > 4)
            plot.polygon([from[0], ...along, from[0]], [image[first], ...image, image[last]], band);
          plot.area(along, low, { base: to[0], tone: "helper", fill: odd ? 0.5 : 0.22 });
          if (!folded || i > 4)
            plot.polygon([from[0], ...wide, from[0]], [image[first], ...image, image[last]], {
              fill: odd ? 0.5 : 0.22,
            });
        }
        plot.curve(ys, before.map(under), { tone: "helper", label: "density of Y, below" });
        plot.curve(after.map(beside), xs, { tone: "draw", label: "density of X, at left" });
        plot.curve(
          ys,
          phi.evaluate(ys).map((x) => (x < to[0] ? NaN : x)),
          { width: 2.5, label: "x = φ(y)" },
        );
        const recent = done.slice(-60);
        plot.dots(
          pluck(recent, "base"),
          recent.map(() => to[0]),
          { tone: "helper" },
        );
        plot.dots(
          recent.map(() => from[0]),
          pluck(recent, "value"),
        );
        if (!step) return plot;

        const { base: y, value } = step;
        if (beat >= 2)
          plot
            .curve([y, y, from[0]], [to[0], value, value], ARROW)
            .text(from[0], value, `X = ${show(value, 3)}`, { ...TAG, dy: -13 });
        if (beat >= 3) {
          const run = (from[1] - from[0]) / 9;
          const rise = run * phi.derivative(y);
          plot.segment(y - run, value - rise, y + run, value + rise, {
            tone: "extra",
            dash: true,
            width: 2.5,
            label: "slope φ′",
          });
        }
        return plot.dot(y, to[0]).text(y, to[0], `Y = ${show(y, 3)}`, { ...TAG, dy: 15 });
      },
      result({ draws }) {
        const plot = histogram(v, draws, target, { x: to, aspect: 0.3 });
        const top = plot.options.y[1];
        plot.options.y = [0, Math.max(top, Math.min(1.05 * extent(unscaled)[1], 3.3 * top))];
        return plot.curve(xs, unscaled, {
          tone: "reject",
          dash: true,
          width: 1.5,
          label: "without the Jacobian",
        });
      },
      rows: ({ draws, count }) => [
        { label: "Median", theory: target.quantile(0.5), observed: count ? v.summary(draws).median : NaN },
        ...momentRows(v, draws, target),
      ],
    };
  },
});
