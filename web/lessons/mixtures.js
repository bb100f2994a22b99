import {
  ARROW,
  ceilingOf,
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
  showAll,
  tex,
  windowOf,
} from "../ui/kit/index.js";
import { gridWith } from "./proposals/envelope.js";
import { curved } from "./proposals/setting.js";

/** @import { Range, Tone } from "../ui/kit/figure.js" */
/** @import { Input, Now, Run, Setting, Step } from "../ui/kit/lesson.js" */
/** @import { Distribution } from "../ui/kit/library.js" */
/** @typedef {{ name: string, law: Distribution, weight: number }} Part */
/**
 * @typedef {Pick<Run, "narrate" | "trace" | "code"> &
 *   { dist: Distribution, parts: Part[], indexOf: (step: Step) => number }} Mix
 */

const NAMES = ["A", "B", "C"];
/** @type {Tone[]} */
const TONES = ["helper", "extra", "muted"];
/** The mixture's lane, in heights of a component's. */
const FLOOR_LANE = 1.5;
const HUMPS = {
  componentA: "normal(mean = -2)",
  componentB: "normal(mean = 2)",
  componentC: "",
  weightA: 0.5,
};
const UNEVEN = { ...HUMPS, weightA: 0.3, weightB: 0.7 };
const OUTLIERS = {
  componentA: "normal()",
  componentB: "normal(sd = 5)",
  componentC: "",
  weightA: 0.95,
  weightB: 0.05,
};

/** @param {Setting} setting @returns {Mix} */
function typed({ v, input }) {
  const given = NAMES.filter((name) => input[`component${name}`]);
  const weights = given.map((name) => input[`weight${name}`]);
  const total = weights.reduce((sum, weight) => sum + weight);
  if (!total) throw new InputError("weightA", "Give at least one component a weight above 0.");
  const components = given.map((name) => curved(`component${name}`, input[`component${name}`]));
  return {
    dist: v.from({ type: "mixture", components, weights }),
    parts: given.map((name, i) => ({ name, law: components[i], weight: weights[i] / total })),
    indexOf: (step) => step.component,
    narrate: ({ component, weight, value }) => [
      [1, `The weights pick component ${given[component]}, which had the chance ${show(weight, 3)}.`],
      [2, `Draw from ${given[component]} alone: X = ${show(value)}.`],
      [3, `Forget where it came from. ${show(value)} is a draw from the mixture.`],
    ],
  };
}

/** The slip of averaging a draw from each component. @param {Setting} setting @returns {Mix} */
function averaged(setting) {
  const { v, seed } = setting;
  const mix = typed(setting);
  const weights = mix.parts.map(({ weight }) => weight);
  const joint = v.independent({ components: mix.parts.map(({ law }) => law) });
  return {
    ...mix,
    trace(n, maxSteps) {
      const all = joint.sample(n, { seed });
      const rowOf = (/** @type {number} */ i) => all.slice(i * weights.length, (i + 1) * weights.length);
      const values = new Float64Array(n).map((_, i) =>
        weights.reduce((sum, w, k) => sum + w * all[i * weights.length + k], 0),
      );
      return {
        values,
        steps: Array.from(values.slice(0, maxSteps), (value, i) => ({ each: rowOf(i), value })),
      };
    },
    code: (n) =>
      [
        `const weights = ${literal(weights)};`,
        `const all = v.from(${literal(joint)}).sample(${n}, { seed: ${literal(seed)} });`,
        `const draws = new Float64Array(${n}).map((_, i) =>`,
        "  weights.reduce((sum, w, k) => sum + w * all[i * weights.length + k], 0));",
      ].join("\n"),
    narrate: ({ each, value }) => [
      [1, "By mistake, no component is chosen."],
      [2, `Draw from every one: ${showAll(each)}.`],
      [3, `Their weighted average is X = ${show(value)}.`],
    ],
  };
}

/** @param {Setting} setting @returns {Mix} */
function signed({ v }) {
  const side = (/** @type {string} */ map) =>
    v.from({ type: "transformed", base: v.exponential(), map, inverse: map });
  return {
    dist: v.from({ type: "laplace", method: "signed-exponential" }),
    parts: [
      { name: "−E", law: side("-x"), weight: 0.5 },
      { name: "+E", law: side("x"), weight: 0.5 },
    ],
    indexOf: ({ sign }) => Number(sign > 0),
    narrate: ({ u1, u2, sign, exponential, value }) => [
      [1, `U₁ = ${show(u1)} tosses the coin: the sign is ${sign > 0 ? "plus" : "minus"}.`],
      [2, `U₂ = ${show(u2)} gives the exponential E = ${show(exponential)}.`],
      [3, `Put the sign on it: X = ${show(value)}.`],
    ],
  };
}

/** @param {Mix} mix @param {Now} now @param {boolean} movable */
function weightsBar({ parts, indexOf }, { step }, movable) {
  const plot = figure({
    title: "The weights",
    alt: "A bar divided in proportion to the weights, with the chosen part outlined.",
    x: [0, 1],
    y: [-0.1, 1.1],
    axes: false,
    aspect: 0.1,
  });
  const ends = [0];
  for (const [i, { name, weight }] of parts.entries()) {
    ends.push(ends[i] + weight);
    plot.rect(ends[i], 0, ends[i + 1], 1, { tone: TONES[i], fill: 0.28, width: 1 });
    if (weight > 0.03)
      plot.text(ends[i] + weight / 2, 0.5, weight > 0.19 ? `${name}: ${percent(weight)}` : name);
  }
  const weights = Object.fromEntries(parts.map(({ name, weight }) => [`weight${name}`, weight]));
  for (let i = 1; movable && i < parts.length; i++) {
    const [left, right] = [parts[i - 1].name, parts[i].name];
    // At two heights, so that neither hides the other when the weight between them is 0.
    plot.handle(ends[i], parts.length > 2 ? i - 1 : 0.5, {
      label: `The border between the weights of ${left} and ${right}`,
      axis: "x",
      tone: "theory",
      move(to) {
        const at = Math.max(ends[i - 1], Math.min(to, ends[i + 1]));
        return { ...weights, [`weight${left}`]: at - ends[i - 1], [`weight${right}`]: ends[i + 1] - at };
      },
    });
  }
  if (!step || step.each) return plot;
  const chosen = indexOf(step);
  return plot.rect(ends[chosen], 0, ends[chosen + 1], 1, { tone: "now", fill: 0, width: 3.5 });
}

/**
 * A lane for each component, and under them the mixture, stacked from their weighted densities.
 * @param {Mix} mix @param {Range} x
 */
function lanesOf({ parts, indexOf }, x) {
  const xs = gridWith(
    x,
    parts.flatMap(({ law }) => [...law.support, ...law.quantile([0.01, 0.2, 0.5, 0.8, 0.99])]),
  );
  /** @type {Float64Array[]} */
  const densities = parts.map(({ law }) => law.pdf(xs));
  const stacks = [xs.map(() => 0)];
  for (const [k, { weight }] of parts.entries()) {
    stacks.push(stacks[k].map((below, i) => below + (weight && weight * densities[k][i])));
  }
  /** Heights in a lane; a pole stops at its top. @param {Float64Array} ys @param {Float64Array} guide */
  const fitted = (ys, guide, base = 0, room = 1) => {
    const poles = parts.some(({ law }) => law.pdf(law.support).includes(Infinity));
    const top = poles ? ceilingOf(guide) : 1.1 * extent(guide)[1] || 1;
    return ys.map((y) => base + 0.9 * room * Math.min(y / top, 1));
  };
  const bases = parts.map((_, k) => FLOOR_LANE + parts.length - 1 - k);
  const lanes = densities.map((ys, k) => fitted(ys, ys, bases[k]));
  const layers = stacks.map((ys) => fitted(ys, stacks[parts.length], 0, FLOOR_LANE));

  /** What a step drew from a component, or NaN. @param {Step} step @param {number} k @returns {number} */
  const drawnFrom = (step, k) => step.each?.[k] ?? (indexOf(step) === k ? step.value : NaN);

  return (/** @type {Now} */ { step, beat, done, draws }) => {
    const plot = figure({
      title: "The components, and their mix",
      alt: "Each component’s density with its own draws, and below them the mixture, which collects all the draws.",
      x,
      y: [0, FLOOR_LANE + parts.length],
      yTicks: [[0, "mix"], ...parts.map(({ name }, k) => /** @type {[number, string]} */ ([bases[k], name]))],
      aspect: 0.4,
    });
    for (const [k, base] of bases.entries()) {
      const [tone, chosen] = [TONES[k], step && !Number.isNaN(drawnFrom(step, k))];
      const own = done
        .slice(-600)
        .map((each) => drawnFrom(each, k))
        .filter(Number.isFinite);
      const unused = parts[k].weight === 0;
      plot
        .area(xs, lanes[k], { base, tone, fill: unused ? 0 : 0.16 })
        .curve(xs, lanes[k], { tone: chosen ? "now" : tone, width: chosen ? 3 : 1.5, dash: unused });
      plot.dots(
        own,
        own.map(() => base),
        { tone, shape: "tick", size: 8, opacity: 0.55 },
      );
      plot.area(xs, layers[k + 1], { base: layers[k], tone, fill: 0.28 });
    }
    plot.curve(xs, layers[parts.length], { width: 2.5 }).rug(draws);
    if (!step || beat < 2) return plot;
    for (const [k, base] of bases.entries()) {
      const at = drawnFrom(step, k);
      if (Number.isNaN(at)) continue;
      if (beat >= 3) plot.segment(at, base, step.value, 0, ARROW);
      plot.dot(at, base);
    }
    return plot;
  };
}

/** @param {string} name @param {string} value @param {number} weight @returns {Record<string, Input>} */
function componentInputs(name, value, weight) {
  const when = { target: ["own", "average"] };
  return {
    [`component${name}`]: {
      kind: "distribution",
      label: `Component ${name}`,
      value,
      optional: name === "C",
      when,
    },
    [`weight${name}`]: { kind: "slider", label: `Weight of ${name}`, value: weight, min: 0, max: 1, when },
  };
}

export default lesson({
  group: "Composition",
  order: 1,
  title: "Mixtures",
  summary: "Choose a component at random, then draw from it alone.",
  symbols: { K: "now", X: "draw" },
  tour: [
    {
      text: tex`A **mixture** is made of simpler laws, its **components**: here [A]{helper} and [B]{extra}. First
        [choose one]{now} at random, with the chances in the bar, called **weights**. Press **Step** twice.`,
      values: { ...UNEVEN, at: 1 },
    },
    {
      text: tex`Each [draw]{draw} comes from just one component, and then drops to the bottom row, where they all mix.
        [B]{extra} is chosen more often, so its heap grows faster.`,
      values: { ...UNEVEN, draws: 80 },
    },
    {
      text: tex`The mixture’s density stacks those of [A]{helper} and [B]{extra}, each shrunk by its weight. Drag the
        handle in the bar of weights, and the [draws]{draw} follow.`,
      values: { ...UNEVEN, many: true },
    },
    {
      text: tex`A tempting slip: draw from *both*, and take the weighted average. Those [draws]{draw} land between the
        humps, and miss the curve. A mixture averages densities, not draws.`,
      values: { ...UNEVEN, target: "average", draws: 300 },
    },
    {
      text: tex`Some laws are mixtures in disguise. The **Laplace** is an exponential $E$ half the time, and otherwise
        $-E$, so a coin and an exponential make a [draw]{draw}.`,
      values: { target: "laplace", draws: 300 },
    },
  ],
  prose: tex`
    A **mixture** has a density that is an average of simpler ones, its **components** $f_k$:
    $$f(x) = \sum_k w_k f_k(x).$$
    The **weights** $w_k$ are chances that add up to 1. The mixture’s cdf is seldom easy to
    [invert](#/lesson/inversion), but the formula is itself a recipe. [Choose a component]{now} $K$ by the weights,
    then take the [draw]{draw} $X$ from $f_K$ alone. This is **composition**. Only one component is drawn from,
    however many there are.

    In the picture each component has a row, on a scale of its own. The lowest row stacks their densities, each
    times its weight.

    It pays to look for a mixture where none is announced. The Laplace density $\tfrac12 e^{-|x|}$ is half
    an exponential and half its mirror image, so a draw is an exponential with a random sign.
  `,
  proof: tex`
    Exactly one component is chosen. So the event $X \le x$ splits into parts that do not overlap, one for each
    value of $K$. Given $K = k$, the draw has the cdf $F_k$ of that component. So
    $$\begin{aligned} P(X \le x) &= \sum_k P(K = k,\ X \le x) \\ &= \sum_k w_k F_k(x). \end{aligned}$$
    The right side is the integral of $\sum_k w_k f_k$ up to $x$, so that is the density of $X$.

    **Mean and variance.** Let component $k$ have the mean $\mu_k$ and the variance $\sigma_k^2$. The same split gives
    the mean $\mu = \sum_k w_k \mu_k$. Given $K = k$, the mean of $(X - \mu)^2$ is $\sigma_k^2 + (\mu_k - \mu)^2$, so
    the variance is
    $$\sum_k w_k \sigma_k^2 + \sum_k w_k (\mu_k - \mu)^2:$$
    the spread within the components, plus the spread between them.

    A weighted average of independent draws has the same mean, but the variance $\sum_k w_k^2 \sigma_k^2$. That is too
    small, unless one weight is 1.

    **The Laplace.** An exponential $E$ has the density $e^{-x}$ for $x > 0$, and $-E$ has $e^{x}$ for $x < 0$. Half of
    each makes $\tfrac12 e^{-|x|}$.
  `,
  algorithm: {
    own: [tex`Choose $K$ by the weights $w_k$.`, tex`Draw $X$ from $f_K$.`, tex`Return $X$, and forget $K$.`],
    average: [
      "By mistake, choose no component.",
      "Draw from each of them.",
      tex`Return the weighted average as $X$.`,
    ],
    laplace: [
      tex`Set $S = -1$ if $U_1 < \tfrac12$, and otherwise $+1$.`,
      tex`Set $E = -\log U_2$.`,
      tex`Return $X = S E$.`,
    ],
  },
  questions: [
    {
      ask: tex`Mix the normals $N(-2, 1)$ and $N(2, 1)$ equally. Is that the law of the average of one draw from each?`,
      values: { ...HUMPS, target: "average", many: true },
      answer: tex`No. The average is $N(0, \tfrac12)$, with its peak where the mixture has a valley. The mixture has
        the variance $1 + 2^2 = 5$.`,
    },
    {
      ask: tex`Move those two means together, from $\pm 1.5$. When do the two humps become one?`,
      values: { ...HUMPS, componentA: "normal(mean = -1.5)", componentB: "normal(mean = 1.5)" },
      answer: tex`When the means are two standard deviations apart, at $\pm 1$. A single hump does not show that there
        is a single component.`,
    },
    {
      ask: tex`One draw in 20 comes from a normal five times as wide. How much of the variance is due to those?`,
      values: { ...OUTLIERS, many: true },
      answer: tex`The variance is $0.95 \times 1 + 0.05 \times 25 = 2.2$, so 57% of it.`,
    },
  ],
  inputs: {
    target: {
      kind: "select",
      label: "Mixture",
      value: "own",
      hint: "Weights are scaled to add up to 1.",
      options: [
        ["own", "Your own components"],
        ["laplace", "Laplace, by a random sign"],
        ["average", "A slip: average the draws"],
      ],
    },
    ...componentInputs("A", "normal(mean = -2, sd = 0.7)", 0.3),
    ...componentInputs("B", "normal(mean = 1, sd = 1)", 0.5),
    ...componentInputs("C", "uniform(min = 2, max = 5)", 0.2),
  },
  examples: [
    { label: "Laplace, by a random sign", values: { target: "laplace" } },
    { label: "Two equal humps", values: HUMPS },
    { label: "Rare outliers", values: OUTLIERS },
  ],
  share: 0.66,
  opening: 80,

  run(setting) {
    const { v, input, hold } = setting;
    const fixed = input.target === "laplace";
    const mix = (fixed ? signed : input.target === "average" ? averaged : typed)(setting);
    const { dist, parts, indexOf, narrate, trace, code } = mix;
    const x = hold("x", padded(extent(parts.flatMap(({ law }) => windowOf(law))), 0.03));
    const lanes = lanesOf(mix, x);
    return {
      dist,
      trace,
      code,
      variant: input.target,
      narrate,
      picture: (now) => [weightsBar(mix, now, !fixed), lanes(now)],
      result: ({ draws }) => histogram(v, draws, dist, { x, hold, aspect: 0.3 }),
      rows: ({ done, draws, many }) => [
        ...(trace ? [] : parts).map(({ name, weight }, k) => ({
          label: `Share from ${name}${many ? `, in the first ${show(done.length)}` : ""}`,
          theory: weight,
          observed: done.filter((step) => indexOf(step) === k).length / done.length,
        })),
        ...momentRows(v, draws, dist),
      ],
    };
  },
});
