import {
  ARROW,
  ceilingOf,
  extent,
  figure,
  histogram,
  InputError,
  lesson,
  momentRows,
  padded,
  percent,
  pluck,
  show,
  tex,
  windowOf,
} from "../ui/kit/index.js";
import { gridWith } from "./proposals/envelope.js";
import { curved } from "./proposals/setting.js";

/** @import { Range, Tone } from "../ui/kit/figure.js" */
/** @import { Input, Now, Run, Setting, Step } from "../ui/kit/lesson.js" */
/** @import { Distribution } from "../ui/kit/library.js" */
/** @typedef {{ name: string, law: Distribution, weight: number }} Part */
/** @typedef {{ dist: Distribution, parts: Part[], indexOf: (step: Step) => number, narrate: Run["narrate"] }} Mix */

const NAMES = ["A", "B", "C"];
/** @type {Tone[]} */
const TONES = ["draw", "helper", "extra"];
/** The mixture's lane, in heights of a component's. */
const FLOOR_LANE = 1.7;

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

/** @param {Mix} mix @param {Now} now */
function weightsBar({ parts, indexOf }, { step }) {
  const plot = figure({
    title: "First choose a component",
    alt: "A bar divided in proportion to the weights, with the chosen part outlined.",
    x: [0, 1],
    y: [-0.1, 1.1],
    axes: false,
    aspect: 0.07,
  });
  const ends = [0];
  for (const [i, { name, weight }] of parts.entries()) {
    ends.push(ends[i] + weight);
    plot.rect(ends[i], 0, ends[i + 1], 1, { tone: TONES[i], fill: 0.28, width: 1 });
    if (weight > 0.03)
      plot.text(ends[i] + weight / 2, 0.5, weight > 0.19 ? `${name}: ${percent(weight)}` : name);
  }
  if (!step) return plot;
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

  return (/** @type {Now} */ { step, beat, done, draws }) => {
    const plot = figure({
      title: "Then draw from it",
      alt: "Each component’s density with its own draws, and below them the mixture, which collects all the draws.",
      x,
      y: [0, FLOOR_LANE + parts.length],
      xLabel: "x",
      yTicks: [[0, "all"], ...parts.map(({ name }, k) => /** @type {[number, string]} */ ([bases[k], name]))],
      note: "Each lane has a scale of its own. The lowest stacks the densities, each times its weight.",
      aspect: 0.56,
    });
    for (const [k, base] of bases.entries()) {
      const [tone, chosen] = [TONES[k], step && indexOf(step) === k];
      const own = pluck(
        done.slice(-600).filter((each) => indexOf(each) === k),
        "value",
      );
      plot
        .area(xs, lanes[k], { base, tone, fill: 0.16 })
        .curve(xs, lanes[k], { tone: chosen ? "now" : tone, width: chosen ? 3 : 1.5 });
      plot.dots(
        own,
        own.map(() => base),
        { tone, shape: "tick", size: 8, opacity: 0.55 },
      );
      plot.area(xs, layers[k + 1], { base: layers[k], tone, fill: 0.28 });
    }
    plot.curve(xs, layers[parts.length], { width: 2.5 }).rug(draws, { tone: "theory" });
    if (!step || beat < 2) return plot;
    const base = bases[indexOf(step)];
    if (beat >= 3) plot.segment(step.value, base, step.value, 0, ARROW);
    return plot.dot(step.value, base);
  };
}

/** @param {string} name @param {string} value @param {number} weight @returns {Record<string, Input>} */
function componentInputs(name, value, weight) {
  const when = { target: ["own"] };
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
  prose: tex`
    A mixture’s density is a weighted average of simpler ones,
    $$f(x) = \sum_k w_k f_k(x), \qquad \sum_k w_k = 1.$$
    Its cdf is seldom easy to invert, but the formula is itself a recipe. Choose $K = k$ with chance $w_k$,
    then draw from $f_K$. By the law of total probability,
    $$P(X \le x) = \sum_k w_k F_k(x).$$
    This is **composition**. Nothing is rejected, and only one component is drawn from, however many there are.

    The mean is the weighted average of the components’ means. The variance is the average of their
    variances, *plus* the variance of those means.

    It also pays to look for a mixture where none is announced. The Laplace density $\tfrac12 e^{-|x|}$ is half
    an exponential and half its mirror image, so a draw is an exponential with a random sign.
  `,
  algorithm: {
    own: [tex`Choose $K$ by the weights $w_k$.`, tex`Draw $X$ from $f_K$.`, tex`Return $X$, and forget $K$.`],
    laplace: [
      tex`Set $S = -1$ if $U_1 < \tfrac12$, and otherwise $+1$.`,
      tex`Set $E = -\log U_2$.`,
      tex`Return $X = S E$.`,
    ],
  },
  questions: [
    {
      ask: tex`Choose the two equal humps, $N(-2, 1)$ and $N(2, 1)$. Is their mixture the law of the average of one draw from each?`,
      answer: tex`No. The average is $N(0, \tfrac12)$, with its peak where the mixture has a valley. The mixture has variance
        $1 + 2^2 = 5$. A mixture averages densities, not draws.`,
    },
    {
      ask: tex`Move those two means together. When do the two humps become one?`,
      answer: tex`When the means are two standard deviations apart, at $\pm 1$. A single hump does not show that there is a single component.`,
    },
    {
      ask: tex`Choose the rare outliers. How much of the variance comes from the wide 5%?`,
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
      ],
    },
    ...componentInputs("A", "normal(mean = -2, sd = 0.7)", 0.3),
    ...componentInputs("B", "normal(mean = 1, sd = 1)", 0.5),
    ...componentInputs("C", "uniform(min = 2, max = 5)", 0.2),
  },
  examples: [
    { label: "Laplace, by a random sign", values: { target: "laplace" } },
    {
      label: "Two equal humps",
      values: {
        componentA: "normal(mean = -2)",
        componentB: "normal(mean = 2)",
        componentC: "",
        weightA: 0.5,
      },
    },
    {
      label: "Rare outliers",
      values: {
        componentA: "normal()",
        componentB: "normal(sd = 5)",
        componentC: "",
        weightA: 0.95,
        weightB: 0.05,
      },
    },
  ],
  opening: 80,

  run(setting) {
    const { v, input } = setting;
    const mix = input.target === "laplace" ? signed(setting) : typed(setting);
    const { dist, parts, indexOf, narrate } = mix;
    const x = padded(extent(parts.flatMap(({ law, weight }) => (weight ? windowOf(law) : []))), 0.03);
    const lanes = lanesOf(mix, x);
    return {
      dist,
      variant: input.target,
      narrate,
      picture: (now) => [weightsBar(mix, now), lanes(now)],
      result: ({ draws }) => histogram(v, draws, dist, { x, aspect: 0.3 }),
      rows: ({ done, draws, many }) => [
        ...parts.map(({ name, weight }, k) => ({
          label: `Share from ${name}${many ? `, in the first ${show(done.length)}` : ""}`,
          theory: weight,
          observed: done.filter((step) => indexOf(step) === k).length / done.length,
        })),
        ...momentRows(v, draws, dist),
      ],
    };
  },
});
