import {
  ARROW,
  blame,
  ceilingOf,
  column,
  figure,
  grid,
  histogram,
  InputError,
  known,
  lesson,
  momentRows,
  padded,
  show,
  showAll,
  testFit,
  tex,
  windowOf,
} from "../ui/kit/index.js";
import { correlation } from "./vectors/findings.js";
import { addEllipses } from "./vectors/plane.js";

/** @import { Range } from "../ui/kit/figure.js" */
/** @import { Input, Now, Setting, Step } from "../ui/kit/lesson.js" */
/** @import { Distribution } from "../ui/kit/library.js" */

const FIRST = "X ~ normal(mean = muX, sd = sdX)";
/** @type {Record<string, string>} */
const SECOND = {
  pair: "Y ~ normal(mean = muY + rho * sdY / sdX * (X - muX), sd = sdY * sqrt(1 - rho^2))",
  slip: "Y ~ normal(mean = muY, sd = sdY)",
};
const COUNTS = "rate ~ gamma(shape = 3, rate = 0.5)\ncount ~ poisson(lambda = rate)";
const TRIANGLE = "x ~ beta(alpha = 2, beta = 1)\ny ~ uniform(min = 0, max = x)";
/** The law of the last line belongs to its model, so that it goes when the reader types another. */
const KNOWN = new Map([
  [COUNTS, "negativeBinomial(r = 3, p = 1/3)"],
  [TRIANGLE, "beta(alpha = 1, beta = 2)"],
]);
/** Draws that set the ranges of the pictures. */
const PILOT = 1000;
const GHOSTS = 12;
const MOST_STEMS = 150;

/**
 * What is drawn from, and the laws that its first and last components should have, where they are known.
 * @param {Setting} setting
 * @returns {{ dist: Distribution, first?: Distribution, last?: Distribution, pair?: import("#variate").Gaussian }}
 */
function build({ v, input }) {
  for (const name of ["first", "second", "claim"]) {
    if (input[name]?.dim > 1) throw new InputError(name, "Give a distribution of single numbers.");
  }
  if (input.model === "independent") {
    const { first, second } = input;
    return { dist: v.from(v.independent({ components: [first, second] })), first, last: second };
  }
  if (input.model === "own") {
    const dist = v.from(v.model({ source: input.source }));
    if (dist.dim < 2) throw new InputError("source", "Add a second line, which may use the first.");
    const law = KNOWN.get(input.source.trim());
    return { dist, last: input.claim ?? (law && v.from(law)) };
  }
  const { muX, muY, sdX, sdY, rho } = input;
  const covariance = [
    [sdX ** 2, rho * sdX * sdY],
    [rho * sdX * sdY, sdY ** 2],
  ];
  return {
    dist: v.from(
      v.model({ source: `${FIRST}\n${SECOND[input.model]}`, params: { muX, muY, sdX, sdY, rho } }),
    ),
    first: v.from(v.normal({ mean: muX, sd: sdX })),
    last: v.from(v.normal({ mean: muY, sd: sdY })),
    pair: v.multivariateNormal({ mean: [muX, muY], covariance }),
  };
}

/** A spec as a reader would write it, with rounded numbers. @param {Record<string, any>} spec */
function written({ type, method: _, ...parameters }) {
  const parts = Object.entries(parameters).map(([key, value]) => {
    if (typeof value === "number") return `${key} = ${show(value, 3)}`;
    return typeof value?.[0] === "number" ? `${key} = ${showAll(value)}` : `${key} = …`;
  });
  return `${type}(${parts.join(", ")})`;
}

/**
 * A law's density over a range, or its masses at the whole numbers there.
 * @param {Distribution | undefined} law
 * @param {Range} range
 */
function profile(law, [min, max]) {
  if (law?.dim !== 1) return undefined;
  const [least, most] = [Math.ceil(min), Math.floor(max)];
  const stems = law.discrete;
  const stride = Math.max(1, Math.ceil((most - least + 1) / MOST_STEMS));
  const at = stems
    ? Float64Array.from({ length: (most - least) / stride + 1 }, (_, i) => least + i * stride)
    : grid(min, max, 401);
  /** @type {Float64Array | undefined} */
  const heights = known(() => law.pdf(at));
  // Masses that are not at whole numbers are missed.
  if (!heights || (stems && !heights.some(Boolean))) return undefined;
  const peak = Math.max(...heights);
  const rounded = [-1, 1].every((side) => heights[heights.indexOf(peak) + side] > peak / 2);
  return { at, heights, stems, top: stems || rounded ? 1.1 * peak : ceilingOf(heights) };
}

/** @param {number} sd @param {string} label @returns {Input} */
const sdSlider = (sd, label) => ({
  kind: "slider",
  label,
  value: sd,
  min: 0.5,
  max: 2,
  step: 0.1,
  when: { model: ["pair", "slip"] },
});
/** @param {number} mean @param {string} label */
const meanSlider = (mean, label) => ({ ...sdSlider(mean, label), min: -2, max: 2 });

export default lesson({
  group: "Composition",
  order: 3,
  title: "One variable at a time",
  summary: "Draw the first variable, then the next given it, and so on.",
  symbols: { X: "helper", Y: "draw" },
  tour: [
    {
      text: tex`To draw a point $(X, Y)$, take one number at a time. First draw $X$ from its own law, on the left. It
        picks an upright line in the plane, on the right. Press **Step** three times.`,
      values: { at: 1 },
    },
    {
      text: tex`Once $X$ is known, $Y$ has a new law: its **conditional** law, *given* $X$. Drag the
        [green handle]{helper} sideways, and watch that law slide with it.`,
      values: { hand: 2 },
    },
    {
      text: tex`Repeat, and the [points]{draw} make a tilted cloud. The **correlation** $\rho$, from −1 to 1, says how
        closely $Y$ follows $X$. Drag the handle on the dashed line: the bars of $Y$ alone keep their shape.`,
      values: { draws: 400 },
    },
    {
      text: tex`A slip: draw $Y$ from its own law, ignoring $X$. Taken alone, $X$ and $Y$ are each right, but the
        [cloud]{draw} has no tilt, and misses the rings that should hold 50% and 95% of it.`,
      values: { model: "slip", draws: 400 },
    },
    {
      text: tex`Any chain of laws can be drawn in this way. In the box **Lines**, the first draws a rate, and the
        second a count with that rate. Change the lines to make a model of your own.`,
      values: { model: "own", draws: 200 },
    },
  ],
  prose: tex`
    A pair $(X, Y)$ has a **joint** density $f(x, y)$. The law that $Y$ has once $X$ is known is its **conditional**
    law, with the density $f(y \mid x)$. Always,
    $$f(x, y) = f(x)\, f(y \mid x),$$
    and likewise for more variables. Read from the left, this is a recipe. Draw $X$ from its own law. Put the
    value into the law of $Y$, and draw from that. Each step needs only a sampler of single numbers.

    If the parts are **independent**, the second law is the same whatever $X$ was.

    For two **normals with correlation** $\rho$, means $\mu$ and standard deviations $\sigma$, the law of $Y$ given
    $X$ is normal, with
    $$\begin{aligned} \text{mean} &= \mu_Y + \rho\,\frac{\sigma_Y}{\sigma_X}(X - \mu_X), \\
    \text{variance} &= \sigma_Y^2 (1 - \rho^2). \end{aligned}$$
    Its centre follows $X$ along the dashed line, and it is narrower than the law of $Y$ alone. The movement of the
    centre makes up the rest of the variance, $\rho^2\sigma_Y^2$.

    A model that is built in stages is already in this form, so it can be simulated line by line. Keep only its last
    variable and you have drawn from a [mixture](#/lesson/mixtures), with no integral to do. Write a model of
    your own: \`name ~ family(…)\` draws, and \`name = formula\` computes.
  `,
  proof: tex`
    The density of $X$ alone is $f(x) = \int f(x, y)\, dy$. Wherever that is positive, define
    $$f(y \mid x) = f(x, y)/f(x).$$
    It integrates to 1 over $y$, so it is a density. The method draws $X$ from $f(x)$, and then, with fresh random
    numbers, $Y$ from $f(y \mid X)$. So the chance that $X$ is in a set $A$ and $Y$ in a set $B$ is
    $$\begin{aligned} &\int_A f(x) \int_B f(y \mid x)\, dy\, dx \\ &\qquad = \int_A \int_B f(x, y)\, dy\, dx, \end{aligned}$$
    which is what the joint density gives. For counts, put sums in place of the integrals. For more variables, treat
    all those drawn so far as $X$, and repeat.

    **Two normals.** In the standard units $s = (x - \mu_X)/\sigma_X$ and $t = (y - \mu_Y)/\sigma_Y$, the joint density
    is a constant times $e^{-Q/2}$. Complete the square in $t$:
    $$\begin{aligned} Q &= \frac{s^2 - 2\rho st + t^2}{1 - \rho^2} \\ &= s^2 + \frac{(t - \rho s)^2}{1 - \rho^2}. \end{aligned}$$
    So the density is a standard normal’s in $s$, times that of a normal in $t$ with the mean $\rho s$ and the variance
    $1 - \rho^2$. Now $y = \mu_Y + \sigma_Y t$ gives the mean and the variance above.
  `,
  algorithm: {
    pair: [
      tex`Take the law of $X$: $N(\mu_X, \sigma_X^2)$.`,
      tex`Draw $X$ from it.`,
      tex`Find the mean of $Y$ given this $X$; its variance is $\sigma_Y^2(1 - \rho^2)$.`,
      tex`Draw $Y$ from that normal, and return $(X, Y)$.`,
    ],
    slip: [
      tex`Take the law of $X$: $N(\mu_X, \sigma_X^2)$.`,
      tex`Draw $X$ from it.`,
      tex`By mistake, take the law of $Y$ alone: $N(\mu_Y, \sigma_Y^2)$.`,
      tex`Draw $Y$ from it, and return $(X, Y)$.`,
    ],
    independent: [
      tex`Take the law of $X$.`,
      tex`Draw $X$ from it.`,
      tex`Take the law of $Y$, which ignores $X$.`,
      tex`Draw $Y$ from it, and return $(X, Y)$.`,
    ],
    own: [
      tex`For each line in turn: put in the values so far.`,
      tex`  Draw from the law that results.`,
      tex`  Or compute; a failed \`accept\` starts again.`,
      tex`Return all the values.`,
    ],
  },
  questions: [
    {
      ask: tex`Raise $\rho$ to 0.99. Each $Y$ now comes from a very narrow law. Does the histogram of $Y$ get
        narrower too?`,
      values: { rho: 0.99, many: true },
      answer: tex`No: it stays $N(\mu_Y, \sigma_Y^2)$. The spread within each conditional law falls to
        $0.14\,\sigma_Y$, and the spread of their centres grows to make up for it.`,
    },
    {
      ask: tex`Given its rate, a Poisson count has a variance equal to its mean. If the rate is random, with mean 6,
        are the counts still Poisson?`,
      values: { model: "own", claim: "poisson(lambda = 6)", many: true },
      answer: tex`No. Their mean is 6, but their variance is 18: 6 from the Poisson step, and 12 from the rate.
        Empty the box “Compare the last line with” to see their true law, the negative binomial.`,
    },
    {
      ask: tex`Draw $x$ uniformly, then $y$ uniformly below it. Is the point uniform on the triangle?`,
      values: { model: "own", source: "x ~ uniform()\ny ~ uniform(min = 0, max = x)", draws: 500 },
      answer: tex`No: it crowds the left corner, where as many points share a shorter line. The chance of an $x$ must
        grow with the length of its line, so $x$ needs the density $2x$, which is \`beta(alpha = 2, beta = 1)\`.`,
    },
  ],
  inputs: {
    model: {
      kind: "select",
      label: "Model",
      value: "pair",
      options: [
        ["pair", "Correlated normals"],
        ["independent", "Independent parts"],
        ["own", "Your own model"],
        ["slip", "A slip: Y ignores X"],
      ],
    },
    rho: { ...sdSlider(0.8, "Correlation ρ"), min: -0.99, max: 0.99, step: 0.01 },
    muX: meanSlider(0, "Mean of X"),
    sdX: sdSlider(1.5, "Sd of X"),
    muY: meanSlider(0, "Mean of Y"),
    sdY: sdSlider(1.5, "Sd of Y"),
    first: { kind: "distribution", label: "X", value: "gamma(shape = 3)", when: { model: ["independent"] } },
    second: {
      kind: "distribution",
      label: "Y",
      value: "beta(alpha = 2, beta = 4)",
      when: { model: ["independent"] },
    },
    source: {
      kind: "code",
      label: "Lines",
      value: COUNTS,
      when: { model: ["own"] },
    },
    claim: {
      kind: "distribution",
      label: "Compare the last line with",
      value: "",
      optional: true,
      hint: "A law such as normal(sd = 2). The examples know their own.",
      when: { model: ["own"] },
    },
  },
  chief: ["rho", "second", "source"],
  examples: [
    { label: "Independent parts", values: { model: "independent" } },
    { label: "Counts with a random rate", values: { model: "own" } },
    { label: "Uniform on a triangle", values: { model: "own", source: TRIANGLE } },
    {
      label: "A funnel, in three lines",
      values: { model: "own", source: "h ~ normal()\ns = exp(h / 2)\ny ~ normal(sd = s)" },
    },
  ],
  opening: 160,

  run(setting) {
    const { v, input, seed, hold } = setting;
    const { muX, muY, sdX, sdY, rho } = input;
    const { dist, first, last, pair } = build(setting);
    const { dim } = dist;
    const own = input.model === "own";
    const names = own ? dist.names : ["X", "Y"];
    const pilot = blame("source", () => dist.sample(PILOT, { seed }));
    // The normals' window stays put, so that a slider is seen to move the cloud.
    const ranges = names.map((name, i) =>
      pair
        ? /** @type {Range} */ ([-6, 6])
        : hold(`${name} range`, padded(windowOf(undefined, column(pilot, dim, i)), 0.06)),
    );
    const whole = names.map((_, i) => column(pilot, dim, i).every(Number.isInteger));
    const [across, up] = [ranges[0], ranges[dim - 1]];

    /** @type {WeakMap<Step, Distribution>} */
    const laws = new WeakMap();
    /** The law that a step draws from, given the steps before; none for a computed line. @param {Step} step */
    function lawOf(step) {
      if (step.law) return step.law;
      if (step.component !== undefined) return step.component ? last : first;
      if (step.distribution && !laws.has(step)) laws.set(step, v.from(step.distribution));
      return laws.get(step);
    }
    /** @param {Step} step */
    const nameOf = (step) => step.name ?? names[step.component];

    /** The right law of the second normal, given the first. */
    const centre = (/** @type {number} */ x) => muY + ((rho * sdY) / sdX) * (x - muX);
    const spread = sdY * Math.sqrt(1 - rho ** 2);
    /** The second step, had the first given the reader's number. @param {number[]} hand @returns {Step} */
    const tried = ([x]) => ({
      name: "Y",
      law: input.model === "pair" ? v.normal({ mean: centre(x), sd: spread }) : last,
    });
    /** @param {Now} now */
    const handStep = ({ hand }) => hand && tried(hand);

    /** The current line's law, over its laws in earlier draws. @param {Now} now */
    function conditional(now) {
      const { beat, done } = now;
      const step = now.step?.proposal ? undefined : now.step;
      const shown = handStep(now) ?? step ?? (done.length ? undefined : dist.trace(1, { seed }).steps[0]);
      const name = shown ? nameOf(shown) : names[dim - 1];
      const index = names.indexOf(name);
      const x = ranges[Math.max(index, 0)];
      const earlier = done.filter((other) => other !== step && nameOf(other) === name).slice(-GHOSTS);
      const ghosts = earlier.flatMap((other) => profile(lawOf(other), x) ?? []);
      const current = shown && profile(lawOf(shown), x);
      const tops = ghosts.map(({ top }) => top);
      const typical = tops.toSorted((a, b) => a - b)[Math.floor(0.75 * tops.length)] ?? (current ? 0 : 1);
      const top = Math.max(typical, current?.top ?? 0);
      const given = index > 0 && input.model !== "slip";
      const plot = figure({
        title: given ? `${name} given ${index > 1 ? "those before" : names[0]}` : `The law of ${name}`,
        alt: "The law that the current variable is drawn from, over the laws that it had in earlier draws.",
        x,
        y: pair ? hold(`${name} height`, [0, top], 0) : [0, top],
        xLabel: name,
        xWhole: whole[index],
        yLabel: (current ?? ghosts[0])?.stems ? "probability" : "density",
        aspect: 1,
        half: true,
      });
      const faint = /** @type {const} */ ({ tone: "muted", width: 1, opacity: 0.5, label: "earlier" });
      const lit = /** @type {const} */ ({ tone: "now", label: "now" });
      if (shown) plot.curve([], [], lit);
      for (const { at, heights } of ghosts) plot.curve(at, heights, faint);
      if (!shown) return plot;
      if (current?.stems) plot.bars(current.at, current.heights, 0.6, { tone: "now", fill: 0.45 });
      else if (current)
        plot.area(current.at, current.heights, { tone: "now" }).curve(current.at, current.heights, lit);
      else
        plot.text(
          (x[0] + x[1]) / 2,
          plot.options.y[1] / 2,
          lawOf(shown) ? "No curve to show" : "Computed, not drawn",
        );
      return step && index >= 0 && (beat >= 2 || !lawOf(step)) ? plot.dot(step.x, 0) : plot;
    }

    /** The first variable against the last, with the last one's law standing on its slice. @param {Now} now */
    function joint(now) {
      const { step, beat, complete, done, draws, hand } = now;
      const plot = figure({
        title: "Across, then up",
        alt: "The draws in the plane. The first variable picks an upright line, and the last is drawn along it.",
        x: across,
        y: up,
        xLabel: names[0],
        yLabel: names[dim - 1],
        xWhole: whole[0],
        aspect: 1,
        half: true,
      });
      plot.dots(column(draws, dim, 0), column(draws, dim, dim - 1), { opacity: 0.5 });
      if (pair) {
        addEllipses(v, plot, pair, { label: "50% and 95%" });
        plot.curve(across, across.map(centre), { dash: true, width: 1 });
        plot.handle(muX - 2 * sdX, centre(muX - 2 * sdX), {
          label: "The line of centres, which sets the correlation",
          axis: "y",
          tone: "theory",
          move: (_, y) => ({ rho: (muY - y) / (2 * sdY) }),
        });
      }
      const opens = (/** @type {Step} */ other) => nameOf(other) === nameOf(done[0] ?? other);
      const opener = step && (opens(step) ? (beat >= 2 || complete) && step : done.findLast(opens));
      const at = hand?.[0] ?? (opener ? (opener.x[0] ?? opener.x) : undefined);
      if (!own) {
        plot.handle(at ?? (across[0] + across[1]) / 2, up[0], {
          label: "The first variable X",
          axis: "x",
          tone: "helper",
          move: (x) => ({ hand: x }),
        });
      }
      if (at === undefined) return plot;
      plot.rule({ x: at }, { tone: "helper", width: 1.5 });
      const closer = handStep(now) ?? (step?.value && step);
      const slice = closer && profile(lawOf(closer), up);
      if (slice) {
        const scale = (0.18 * (across[1] - across[0])) / slice.top;
        const side = at > 0.2 * across[0] + 0.8 * across[1] ? -1 : 1;
        const edge = Array.from(slice.heights, (height) => at + side * scale * height);
        const stems = edge.map((end, i) => [at, slice.at[i], end, slice.at[i]]);
        if (slice.stems) plot.segments(stems, { tone: "now", width: 2 });
        else
          plot.polygon([at, ...edge, at], [up[0], ...slice.at, up[1]], { tone: "now", fill: 0.25, width: 1 });
      }
      if (!step?.value || !complete) return plot;
      const height = step.value[dim - 1];
      return plot.segment(at, up[0], at, height, { ...ARROW, arrow: false, width: 1.5 }).dot(at, height);
    }

    /** @param {Step} step @param {number} index @param {Step[]} steps @returns {[number, string][]} */
    function narrate(step, index, steps) {
      const [name, law, before] = [nameOf(step), lawOf(step), steps[index - 1]];
      const later = before?.draw === step.draw && !before.proposal;
      const shown = (/** @type {Step} */ { x }) => (typeof x === "number" ? show(x, 3) : showAll(x));
      const line = later && !own ? 3 : 1;
      const given = later ? `${nameOf(before)} = ${shown(before)}` : "";
      const opening = own || input.model === "pair" ? `With ${given}, the` : `Never mind that ${given}: the`;
      const outcome = step.accepted ? "It holds, so go on." : "It fails, so start the draw again.";
      /** @type {[number, string][]} */
      const beats = law
        ? [
            [line, `${later ? opening : "The"} law of ${name} is ${written(law.toJSON())}.`],
            [line + 1, `Draw from it: ${name} = ${shown(step)}.`],
          ]
        : [
            [
              3,
              step.proposal
                ? `Test “${step.text}”. ${outcome}`
                : `Compute ${step.text}, which is ${shown(step)}.`,
            ],
          ];
      return own && step.value ? [...beats, [4, `The draw is complete: ${showAll(step.value)}.`]] : beats;
    }

    /** @param {Now} now */
    const ends = ({ draws }) => [column(draws, dim, 0), column(draws, dim, dim - 1)];

    return {
      dist,
      variant: input.model,
      narrate,
      byHand: own
        ? undefined
        : (hand) =>
            `With your X = ${show(hand[0], 3)}, Y would come from ${written(tried(hand).law.toJSON())}.`,
      picture: (now) => [conditional(now), joint(now)],
      result: (now) =>
        histogram(v, ends(now)[1], last, {
          title: `${names[dim - 1]} on its own`,
          xLabel: names[dim - 1],
          discrete: last?.discrete ?? whole[dim - 1],
          aspect: 0.28,
          x: pair && up,
          hold,
        }),
      rows(now) {
        const [xs, ys] = ends(now);
        const theory = own
          ? undefined
          : (rho ?? (first?.variance * last?.variance < Infinity ? 0 : undefined));
        return [
          ...momentRows(v, xs, first, names[0]),
          ...momentRows(v, ys, last, names[dim - 1]),
          { label: "Correlation", theory, observed: correlation(xs, ys) },
        ];
      },
      verdict(now) {
        if (!last)
          return { level: "none", headline: "No test", detail: "Give a law to compare the last line with." };
        const [xs, ys] = ends(now);
        if (input.model === "slip") {
          const scores = ys.map((y, i) => (y - centre(xs[i])) / spread);
          return testFit(v, scores, v.normal(), { against: "the law of Y given X" });
        }
        const against = input.claim ? "the law that you gave" : `the law of ${names[dim - 1]} alone`;
        return testFit(v, ys, last, { against });
      },
    };
  },
});
