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
  tex,
  windowOf,
} from "../ui/kit/index.js";
import { chordsOf, stripsThrough, within } from "./families/strips.js";

/** @import { Range } from "../ui/kit/figure.js" */
/** @import { Formula } from "./families/strips.js" */
/** @import { Univariate } from "#variate" */

const DRAW = tex`Draw $Y$ from its own law.`;
const FLAT = { kind: "own", base: "normal()", map: "max(y, 0)" };
/** Where the straight line carries the handle for its stretch. */
const GRIP = 1.6;

/**
 * `law` is that of X, where it has a name. Fixed windows let a slider be seen to move it.
 * @param {import("../ui/kit/lesson.js").Setting} setting
 * @returns {{ base: Univariate, map: string, law?: Univariate, params?: Record<string, number>, window?: Range }}
 */
function problem({ v, input: { kind, mu, sigma, base, map } }) {
  if (kind === "exp")
    return { base: v.normal({ sd: 0.6 }), map: "exp(y)", law: v.lognormal({ sdlog: 0.6 }), window: [0, 5] };
  if (kind === "square")
    return { base: v.normal(), map: "y^2", law: v.chiSquared({ df: 1 }), window: [0, 6] };
  if (kind === "affine") {
    const law = v.normal({ mean: mu, sd: sigma });
    return { base: v.normal(), map: "mu + sigma y", law, params: { mu, sigma }, window: [-8, 8] };
  }
  if (base.dim > 1 || base.discrete)
    throw new InputError(
      "base",
      "Give a continuous distribution of single numbers: a Jacobian needs a density.",
    );
  return { base, map };
}

/** Where, if anywhere, a map leaves X with no density. @param {Univariate} base @param {Formula} phi */
function flawOf(base, phi) {
  const levels = grid(0.0005, 0.9995, 400);
  const ys = base.quantile(levels);
  const [xs, slopes] = [phi.evaluate(ys), phi.derivative(ys)];
  const missing = xs.some(Number.isNaN);
  const bad = ys.map((y, i) => {
    const flat = slopes[i] === 0 && (xs[i] === xs[i - 1] || xs[i] === xs[i + 1]);
    return (missing ? Number.isNaN(xs[i]) : flat) ? y : NaN;
  });
  const found = bad.filter(Number.isFinite);
  if (found.length === 0) return undefined;
  const y = found[found.length >> 1];
  const sentence = missing
    ? `The map has no value at y = ${show(y, 2)}, and Y can fall there. Change the map, or the law of Y.`
    : `The map is flat round y = ${show(y, 2)}, so a whole stretch lands on the one point ${show(phi.evaluate(y), 3)}. A point has no width, so X has no density.`;
  return { ys, xs, bad, missing, sentence };
}

export default lesson({
  group: "Transformation",
  order: 1,
  title: "Change of variables",
  summary: "Bend the axis, and the density changes by the Jacobian.",
  symbols: { Y: "helper", X: "draw" },
  tour: [
    {
      text: tex`Draw $Y$ from a law that you have: here the normal, whose [bell]{helper} hangs below. The straight line
        is a **map**, which turns it into a [new draw]{draw} $X$. Press **Step** to follow it.`,
      values: { kind: "affine", at: 1 },
    },
    {
      text: tex`Each strip holds a tenth of the probability. Drag the right-hand handle on the line upward. A steeper line
        makes the [blue strips]{draw} wider, so they must be lower to keep their area.`,
      values: { kind: "affine", sigma: 1, draws: 300 },
    },
    {
      text: tex`A curved map stretches each strip differently. Drag the [green handle]{helper}: the density of $X$ is
        that of $Y$, divided by the [slope]{extra}. The factor 1/slope is the **Jacobian**.`,
      values: { hand: 0.8 },
    },
    {
      text: tex`The [bars]{draw} count 100,000 draws, and match the solid curve. The [dashed curve]{reject} is what
        you get if you move the density across and forget the Jacobian.`,
      values: { many: true },
    },
    {
      text: tex`The map $Y^2$ sends both $y$ and $-y$ to the same place. Their strips stack up, and their densities add.`,
      values: { kind: "square", draws: 300 },
    },
  ],
  prose: tex`
    If you can draw $Y$, you can draw $X = \varphi(Y)$: just apply the map $\varphi$. The work lies in knowing which law
    you have made.

    Take a short interval of length $dy$. A smooth map sends it to an interval of length
    $|\varphi'(y)|\,dy$, and its probability goes with it. The same probability over a longer stretch is a lower
    density. So the densities $f_Y$ and $f_X$ are linked by
    $$f_X(x) = \frac{f_Y(y)}{\tone{extra}{|\varphi'(y)|}}, \quad x = \varphi(y).$$
    The factor $1/|\varphi'(y)|$ is the **Jacobian**. In the picture each strip holds a tenth of the
    probability, before the map and after. Where the curve is steep, the strips come out wide and low.

    A straight line stretches everything equally. So one **standard normal** $Y$, of mean 0 and standard deviation 1,
    serves for every normal, by
    $$X = \mu + \sigma Y,$$
    and the Jacobian is the $1/\sigma$ in front of the normal density. If several $y$ lead to the same $x$,
    add a term for each.
  `,
  proof: tex`
    Let $Y$ have the density $f_Y$ on an interval, and let $\varphi$ have a continuous slope there that is never 0.
    Then $\varphi$ always rises or always falls, and has an inverse $\psi$. At $x = \varphi(y)$, its slope is
    $\psi'(x) = 1/\varphi'(y)$.

    For $a < b$ in the range of the map, $X$ lies between $a$ and $b$ just when $Y$ lies between $\psi(a)$ and $\psi(b)$. If the map rises,
    $$P(a < X < b) = \int_{\psi(a)}^{\psi(b)} f_Y(y)\,dy.$$
    Substitute $y = \psi(x)$, and this becomes
    $$\int_a^b f_Y(\psi(x))\,\psi'(x)\,dx.$$
    If the map falls, the limits $\psi(a)$ and $\psi(b)$ change places, which puts $-\psi'$ for $\psi'$; and $\psi'$ is
    then negative. Either way, every interval gets its chance by integrating
    $$f_X(x) = f_Y(\psi(x))\,|\psi'(x)|,$$
    so that is the density of $X$.

    **A map that turns round.** Cut the line at the points where the slope is 0, which have no probability if they are
    isolated. The argument holds on each piece, and $Y$ falls in just one piece, so the chances add:
    $$f_X(x) = \sum_{y\,:\,\varphi(y) = x} \frac{f_Y(y)}{|\varphi'(y)|}.$$
    It fails if the map is flat over a stretch where $Y$ can fall. One value of $X$ then has a positive chance, which no
    density can give.

    **Vectors.** The same substitution in a multiple integral puts $|\det \psi'(x)|$ for $|\psi'(x)|$, where $\psi'$ is the
    matrix of partial derivatives. It is the factor by which small volumes change, as in [Box–Muller](#/lesson/box-muller).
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
      ask: tex`Here $Y$ is normal with standard deviation 0.6, and peaks at 0. Does $X = e^Y$ peak at $e^0 = 1$?`,
      values: { kind: "exp", many: true },
      answer: tex`No, at $e^{-0.36} \approx 0.70$. The map squeezes the strips on the left together, and that raises the
        density there. The *median* is 1: a rising map carries quantiles along, but not the peak or the mean.`,
    },
    {
      ask: tex`Choose $\mu + \sigma Y$ and move $\sigma$ from 1 to 2. What happens to the peak? What is the area under the curve that leaves the Jacobian out?`,
      values: { kind: "affine", sigma: 1 },
      answer: tex`The peak halves, from 0.399 to 0.199. Without the Jacobian the curve is as tall as before and twice as wide, so its area is 2: it is no density.`,
    },
    {
      ask: tex`Choose $Y^2$. Why is the density unbounded at 0?`,
      values: { kind: "square" },
      answer: tex`The parabola is level there, so $\varphi'(0) = 0$ and the strips near 0 are squeezed without limit. This law is called chi-squared with one degree of freedom.`,
    },
    {
      ask: tex`Send a standard normal through $\max(Y, 0)$. What is the density of $X$ at 0?`,
      values: FLAT,
      refused: "bad-argument",
      answer: tex`There is none. Every negative $Y$ lands on 0, so that one point has chance $\tfrac12$. You can still draw $X$, but its
        law needs [a cdf with a jump](#/lesson/generalised-inverse).`,
    },
  ],
  inputs: {
    kind: {
      kind: "select",
      label: "Map",
      value: "exp",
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
    map: { kind: "formula", label: "φ(y)", value: "sqrt(y)", when: { kind: ["own"] } },
    // Never shown: saved links name it, and the library needs no inverse.
    inverse: { kind: "formula", label: "φ⁻¹(x)", value: "x^2", when: { kind: [] } },
  },
  chief: ["sigma", "map"],
  examples: [
    { label: "Any normal: μ + σY", values: { kind: "affine" } },
    { label: "A falling map: −log Y", values: { kind: "own", base: "uniform()", map: "-log(y)" } },
    { label: "A heavy tail: 1/Y", values: { kind: "own", base: "uniform()", map: "1 / y" } },
    {
      label: "One peak becomes two",
      values: { kind: "own", base: "normal(sd = 2)", map: "1 / (1 + exp(-y))" },
    },
    { label: "A map that turns round", values: { kind: "own", base: "normal()", map: "sin(2y)" } },
    { label: "No density: a flat map", values: FLAT, refused: "bad-argument" },
  ],

  run(setting) {
    const { v, input, hold } = setting;
    const { base, map, law, params, window } = problem(setting);
    const from = blame("base", () => windowOf(base));
    const phi = blame("map", () => v.formula(map, { params }));
    const flaw = !law && blame("map", () => flawOf(base, phi));
    if (flaw)
      throw Object.assign(new InputError("map", "This map leaves X with no density."), {
        code: "bad-argument",
      });
    const dist = v.transformed({ base, map, params });
    const target = law ?? dist;
    const to = window ?? windowOf(target);
    const xs = grid(...to);
    const tallest = ceilingOf(target.pdf(xs));
    const peak = params ? hold("peak", [0, Math.max(tallest, 0.5)], 0)[1] : tallest;
    const chords = chordsOf(base, phi, from);
    const strips = stripsThrough({ base, target, phi, chords, from, to, peak });
    const unscaled = xs.map(
      (x) =>
        chords.reduce((sum, { low, high, density }) => (low <= x && x < high ? sum + density : sum), 0) ||
        NaN,
    );
    /** @param {number[]} hand */
    function tried([place]) {
      const y = within(place, padded(from, -0.002));
      return { base: y, value: phi.evaluate(y) };
    }
    /** @param {import("../ui/kit/lesson.js").Step} step */
    function densityAt({ base: y, value }) {
      const stretch = Math.abs(phi.derivative(y));
      const [own, total] = [base.pdf(y) / stretch, target.pdf(value)];
      const sum = `${show(base.pdf(y), 3)} / ${show(stretch, 3)} = ${show(own, 3)}`;
      const others = total > 1.001 * own ? ` Other values of Y bring it to ${show(total, 3)}.` : "";
      return `Lengths here are multiplied by ${show(stretch, 3)}, so X gets the density ${sum}.${others}`;
    }

    return {
      dist,
      target,
      variant: params || input.kind === "square" ? input.kind : "general",
      narrate: (step) => [
        [1, `Draw Y = ${show(step.base)}, where its density is ${show(base.pdf(step.base), 3)}.`],
        [2, `The map sends it to X = ${show(step.value)}.`],
        [3, densityAt(step)],
      ],
      byHand: (hand) => densityAt(tried(hand)),
      picture(now) {
        const { step, beat } = now.hand ? { step: tried(now.hand), beat: 3 } : now;
        const recent = now.done.slice(-60);
        const plot = strips()
          .dots(
            pluck(recent, "base"),
            recent.map(() => to[0]),
            { tone: "helper" },
          )
          .dots(
            recent.map(() => from[0]),
            pluck(recent, "value"),
          );
        plot.handle(step?.base ?? base.quantile(0.5), to[0], {
          label: "The value of Y",
          axis: "x",
          tone: "helper",
          move: (y) => ({ hand: y }),
        });
        if (params) {
          const { mu, sigma } = params;
          const grip = /** @type {const} */ ({ axis: "y", tone: "theory" });
          plot.handle(0, mu, { label: "The line’s shift μ", ...grip, move: (_, x) => ({ mu: x }) });
          plot.handle(GRIP, mu + GRIP * sigma, {
            label: "The line’s stretch σ",
            ...grip,
            move: (_, x) => ({ sigma: (x - mu) / GRIP }),
          });
        }
        if (!step) return plot;

        const { base: y, value } = step;
        if (beat >= 2)
          plot
            .curve([y, y, from[0]], [to[0], value, value], ARROW)
            .text(from[0], value, `X = ${show(value, 3)}`, { ...TAG, tone: "draw", dy: -13 });
        if (beat >= 3) {
          const run = (from[1] - from[0]) / 9;
          const rise = run * phi.derivative(y);
          plot.segment(y - run, value - rise, y + run, value + rise, {
            tone: "extra",
            width: 3.5,
            label: "slope",
          });
        }
        return plot.text(y, to[0], `Y = ${show(y, 3)}`, { ...TAG, tone: "helper", dx: 12, dy: -15 });
      },
      result({ draws }) {
        const plot = histogram(v, draws, target, { x: to });
        const { options } = plot;
        const top = Math.max(options.y[1], params ? peak : 0);
        const [least, most] = extent(unscaled);
        // The wrong curve may be far the taller, and must not flatten the right one.
        const seen = least < 5 * top;
        options.y = [0, seen ? within(1.1 * most, [top, 5.5 * top]) : top];
        if (extent(plot.marks[0].ys)[1] <= options.y[1])
          options.note = options.note?.replace(/The tallest.*/, "");
        if (seen) return plot.curve(xs, unscaled, { tone: "reject", dash: true, label: "slope ignored" });
        if (least < Infinity)
          options.note = `With the slope ignored, the curve is off the top, at ${show(least, 2)} or more. ${options.note}`;
        return plot;
      },
      rows: ({ draws, count }) => [
        { label: "Median", theory: target.quantile(0.5), observed: count ? v.summary(draws).median : NaN },
        ...momentRows(v, draws, target),
      ],
    };
  },

  failure({ v, input: { base, map }, error }) {
    const flaw = error.parameter === "map" && flawOf(base, v.formula(map));
    if (!flaw) return undefined;
    const { ys, xs, bad, missing, sentence } = flaw;
    const x = windowOf(base);
    const y = padded(windowOf(undefined, xs.filter(Number.isFinite)), 0.1);
    const floor = padded(y, 0.4)[0];
    /** @type {Float64Array} */
    const densities = base.pdf(ys);
    const top = ceilingOf(densities);
    const hung = densities.map((density) => y[0] + ((floor - y[0]) * density) / top);
    /** @param {Float64Array} heights */
    const flawed = (heights) => heights.map((height, i) => (Number.isNaN(bad[i]) ? NaN : height));
    const picture = figure({
      title: missing ? "The map has no value for some Y" : "A flat stretch lands on one point",
      alt: "The map, with the density of Y below it. The part of that density which causes the trouble is red.",
      x,
      y: [floor, y[1]],
      yTicks: ticks(y, 4),
      xLabel: "y",
      yLabel: "x",
    })
      .curve(ys, hung, { tone: "helper", label: "density of Y" })
      .curve(ys, xs, { width: 2.5, label: "map φ" })
      .area(ys, flawed(hung), { base: y[0], tone: "reject", fill: 0.3, label: missing ? "no value" : "flat" })
      .curve(ys, flawed(xs), { tone: "reject", width: 5 });
    return { picture, sentence };
  },
});
