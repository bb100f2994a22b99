import {
  blame,
  column,
  extent,
  figure,
  grid,
  InputError,
  lesson,
  literal,
  padded,
  show,
  showAll,
  tex,
  windowOf,
  wordVerdict,
} from "../ui/kit/index.js";

/** @import { Design } from "#variate" */
/** @import { Figure } from "../ui/kit/figure.js" */
/** @import { Setting, Step } from "../ui/kit/lesson.js" */
/** @import { Sampler } from "../ui/kit/library.js" */

/**
 * @typedef {object} Problem
 * @property {{ of: string, distribution: Sampler, proposal?: Sampler }} asked as `v.estimate` takes it
 * @property {number} truth
 * @property {number} variance of one term, under plain draws
 * @property {number} reach how far from the truth the estimates are shown
 * @property {(draws: Float64Array) => Float64Array} terms
 * @property {(step: Step) => string} explain a step's term
 * @property {(draws: Float64Array, step?: Step) => Figure} picture
 */

const STEPPED = 1024;
const MANY = 64_000;
/** The draws in each of a design's independent groups. @type {Record<string, number>} */
const GROUP = { plain: 1, antithetic: 2, latin: 64, sobol: 64 };
const SHOWN = 64;
/** @type {[number, string][]} */
const ENDS = [0, 1].map((end) => [end, String(end)]);

/** @param {Setting} setting @returns {Problem} */
function curve({ v, input: { of }, hold }) {
  const distribution = v.uniform();
  const f = blame("of", () => v.formula(of, { variables: ["x"] })).evaluate;
  const xs = grid(0.001, 0.999);
  const ys = f(xs);
  const gap = ys.findIndex(Number.isNaN);
  if (gap >= 0)
    throw new InputError(
      "of",
      `Your f has no value at x = ${show(xs[gap], 2)}. It needs one all over (0, 1).`,
    );
  const truth = blame("of", () => distribution.expect(of));
  if (!Number.isFinite(truth))
    throw new InputError("of", "The area under this curve is not finite, so there is no mean to estimate.");
  const body = of.replace(/^\s*\w+\s*(\(\s*x\s*\))?\s*=(?!=)/, "");
  const variance = blame("of", () => distribution.expect(`((${body}) - (${truth}))^2`));
  const [low, high] = extent([0, truth, ...ys.subarray(5, -5)]);
  const y = hold("f", high > low ? padded([low, high]) : [-1, 1]);
  return {
    asked: { of, distribution },
    truth,
    variance,
    reach: variance < Infinity ? 0.7 * Math.sqrt(variance) : Math.abs(truth),
    terms: (draws) => f(draws),
    explain: ({ term }) => `The curve’s height there is the term: ${show(term)}.`,
    picture(draws, step) {
      const plot = figure({
        title: `Heights at the latest ${SHOWN} draws`,
        alt: "A curve over the interval from 0 to 1, with a stalk up to it at each draw.",
        x: [0, 1],
        y,
        xLabel: "x",
      });
      const recent = draws.slice(-SHOWN);
      const heights = f(recent);
      const stalks = Array.from(recent, (x, i) => [x, 0, x, heights[i]]);
      plot.area(xs, ys, { tone: "faint", fill: 0.25 }).segments(stalks, { tone: "draw", opacity: 0.5 });
      plot.curve(xs, ys, { label: "f(x)" }).rule({ y: truth }, { tone: "theory", label: "mean height" });
      plot.dots(recent, heights, { label: "terms" });
      if (step) plot.segment(step.value, 0, step.value, step.term, { tone: "now", width: 2.5, grow: true });
      const x = step?.value ?? 0.5;
      if (step) plot.dot(x, step.term);
      return plot.handle(x, 0, { label: "A place to try", axis: "x", move: (hand) => ({ hand }) });
    },
  };
}

/** @param {Setting} setting @returns {Problem} */
function disc({ v, input: { radius, design } }) {
  const truth = (Math.PI * radius ** 2) / 4;
  const angles = grid(0, Math.PI / 2, 61);
  const [xs, ys] = [Math.cos, Math.sin].map((wave) => angles.map((angle) => radius * wave(angle)));
  /** @param {Float64Array} draws */
  const terms = (draws) => column(draws, 2, 0).map((x, i) => +(x ** 2 + draws[2 * i + 1] ** 2 < radius ** 2));
  return {
    asked: {
      of: `x1^2 + x2^2 < ${radius}^2`,
      distribution: v.independent({ components: [v.uniform(), v.uniform()] }),
    },
    truth,
    variance: truth * (1 - truth),
    reach: 0.2,
    terms,
    explain: ({ term }) => `It is ${term ? "inside" : "outside"} the circle, so its term is ${term}.`,
    picture(draws, step) {
      const plot = figure({
        title: `The latest set of ${SHOWN} points`,
        alt: "A quarter disc in a square that is ruled into 64 cells, with points inside and outside it.",
        x: [0, 1],
        y: [0, 1],
        equal: true,
        xTicks: ENDS,
        yTicks: ENDS,
      });
      const rules = Array.from(grid(0, 1, 9)).flatMap((at) => [
        [at, 0, at, 1],
        [0, at, 1, at],
      ]);
      plot.area(xs, ys).segments(rules, { tone: "faint" }).curve(xs, ys);
      const last = step?.draw ?? draws.length / 2 - 1;
      const recent = draws.slice(2 * (last - (last % SHOWN)));
      const inside = terms(recent);
      const [across, up] = [column(recent, 2, 0), column(recent, 2, 1)];
      for (const term of [1, 0]) {
        const [x, y] = [across, up].map((all) => all.filter((_, i) => inside[i] === term));
        plot.dots(x, y, term ? { label: "inside: 1" } : { label: "outside: 0", shape: "ring" });
      }
      if (step) {
        const [x, y] = step.value;
        if (design === "antithetic") plot.segment(x, y, 1 - x, 1 - y, { tone: "now", dash: true });
        plot.dot(x, y);
      }
      const corner = radius / Math.SQRT2;
      return plot.handle(corner, corner, {
        label: "The circle",
        tone: "theory",
        move: (x, y) => ({ radius: Math.hypot(x, y) }),
      });
    },
  };
}

/** @param {Setting} setting @returns {Problem} */
function rare({ v, input: { level, shift } }) {
  const [distribution, proposal] = [v.normal(), v.normal({ mean: shift })];
  const truth = distribution.sf(level);
  const xs = grid(-4, 11, 301);
  return {
    asked: { of: `x > ${level}`, distribution, proposal },
    truth,
    variance: truth * (1 - truth),
    reach: 1.2 * truth,
    terms: (draws) => draws.map((x) => (x > level ? Math.exp(shift * (shift / 2 - x)) : 0)),
    explain: ({ term }) =>
      term
        ? `It is past c, so its term is its weight p/q = ${show(term)}.`
        : "It is short of c, so its term is 0.",
    picture(draws, step) {
      const plot = figure({
        title: "Draw where the event is",
        alt: "The standard normal density, a shifted copy that is drawn from, and the rare region to the right of c.",
        x: [-4, 11],
        y: [0, 0.46],
        xLabel: "x",
      })
        .rect(level, 0, 11, 0.46, { tone: "extra", fill: 0.1, label: "x > c" })
        .curve(xs, distribution.pdf(xs), { label: "target p" })
        .curve(xs, proposal.pdf(xs), { tone: "helper", dash: true, label: "proposal q" })
        .rug(draws, { label: "draws" });
      if (step) plot.dot(step.value, 0);
      return plot
        .handle(shift, proposal.pdf(shift), {
          label: "The proposal’s mean",
          axis: "x",
          tone: "helper",
          move: (x) => ({ shift: x }),
        })
        .handle(level, 0.15, { label: "The level c", axis: "x", tone: "extra", move: (x) => ({ level: x }) });
    },
  };
}

/**
 * The mean and its standard error after some of the whole groups, and after the last.
 * @param {Float64Array} terms @param {number} size of a group
 */
function progress(terms, size) {
  const points = [];
  let [mean, squares, due] = [0, 0, 1];
  for (let k = 1; k * size <= terms.length; k++) {
    let sum = 0;
    for (let i = (k - 1) * size; i < k * size; i++) sum += terms[i];
    const gap = sum / size - mean;
    mean += gap / k;
    squares += (gap * gap * (k - 1)) / k;
    if (k < due && (k + 1) * size <= terms.length) continue;
    points.push({ n: k * size, groups: k, mean, error: Math.sqrt(squares / (k - 1) / k) });
    due = 1.03 * k;
  }
  return points;
}

const SPIKE = { of: "x^(-0.9)", many: true };

export default lesson({
  group: "In machine learning",
  order: 0,
  title: "Monte Carlo estimates",
  summary: "Average the draws, say how far off you may be, and make that error smaller.",
  symbols: { X: "draw", q: "helper", c: "extra" },
  tour: [
    {
      text: tex`What is the mean height of this curve $f$? Pick a [place]{draw} $X$ at random, and read off the
        height there. That is one **term** of an average. Press **Step**.`,
      values: { at: 1 },
    },
    {
      text: tex`The [average]{draw} closes in on the truth. The spread of the terms gives the **error band** round it,
        which holds the truth about 95 times in 100. Four times the draws make it half as wide.`,
      values: { draws: 400 },
    },
    {
      text: tex`An area is a mean too: count 1 inside the circle and 0 outside. Random points clump, and leave
        some of the 64 cells empty.`,
      values: { problem: "disc", draws: 960 },
    },
    {
      text: tex`**Sobol points** are random too, but put one in every cell. The same number of draws now gives a much
        narrower band. Drag the circle, or choose another **Design**.`,
      values: { problem: "disc", design: "sobol", draws: 960 },
    },
    {
      text: tex`What is the chance that a normal draw passes $c = 4$? It is so rare that 1,000 draws will likely
        all miss it, and report 0. Drag the [green handle]{helper} to the right.`,
      values: { problem: "rare", shift: 0, draws: 1000 },
    },
    {
      text: tex`This is **importance sampling**. Draw from a [shifted density]{helper} $q$ in place of the normal $p$.
        Hits now come too often, so weight each by $p/q$. Now 1,000 draws find the chance to within about 13%.`,
      values: { problem: "rare", draws: 1000 },
    },
  ],
  prose: tex`
    Areas, chances and a model's expected loss are all means, $\mu = E[f(X)]$. To estimate one, make $n$
    draws and average the **terms** $f(X)$. If a term has the standard deviation $\sigma$, the average has the
    **standard error**
    $$\sigma/\sqrt{n}.$$
    The band reaches about two of these each way, with $\sigma$ estimated from the terms. One more digit costs
    100 times the draws, so it pays to be cleverer.

    A **design** spreads the uniforms behind the draws more evenly than chance would.

    - **Antithetic** pairs use $U$ and $1 - U$, so a high term tends to come with a low one.
    - **Latin** sets cut each axis into 64 strips, and put one point in each.
    - **Sobol** sets do that too, and also put one point in each cell of an 8 by 8 grid.

    Draws in one pair or set depend on each other. So the error comes from the spread between whole pairs or
    sets, which are independent.

    **Importance sampling** draws from a [proposal]{helper} density $q$ in place of the true $p$, and takes the
    terms $f(X)\,p(X)/q(X)$. Put $q$ where $f p$ is large. In code, \`v.estimate\` does all of this.
  `,
  proof: tex`
    **The average.** Let the terms $T_1, \dots, T_n$ be independent, with mean $\mu$ and a finite variance
    $\sigma^2$. Means add, and so do the variances of independent terms. So their average $\bar T$ has
    $$E[\bar T] = \mu, \quad \operatorname{Var} \bar T = \sigma^2/n.$$
    By the central limit theorem $\bar T$ is nearly normal for large $n$, and so lies within
    $1.96\,\sigma/\sqrt n$ of $\mu$ with a chance near 0.95. The terms' own standard deviation tends to $\sigma$,
    and may stand in for it. The band allows for its error by using Student's $t$ in place of 1.96. The 95% is for
    one $n$ chosen beforehand: somewhere along a whole run the truth will often slip out.

    **Designs.** Each point of a design, taken alone, is uniform. Means add even for dependent terms, so a
    group's average has the mean $\mu$, and the argument above applies to the groups. A pair has
    $$\operatorname{Var}\frac{T + T'}{2} = \frac{\sigma^2 + \operatorname{Cov}(T, T')}{2},$$
    which beats two plain draws when the covariance is negative. Suppose $f$ only rises or only falls, and put
    $g(u) = f(1 - u)$. For independent uniforms $U$ and $V$,
    $$(f(U) - f(V))(g(U) - g(V)) \le 0,$$
    and the mean of the left side is twice that covariance.

    On a line, $m$ Latin points are one from each of $m$ strips. If $f$ has the mean $\mu_j$ and variance
    $\sigma_j^2$ in strip $j$, then
    $$\sigma^2 = \tfrac1m \sum \sigma_j^2 + \tfrac1m \sum (\mu_j - \mu)^2.$$
    The set's average has the variance $\sum \sigma_j^2/m^2$, which is the first part over $m$: the second part
    has gone. Sobol points gain in the same way from their cells.

    **Importance sampling.** If $q > 0$ wherever $f p \ne 0$, then a term's mean under $q$ is
    $$\int \frac{f p}{q}\,q\,dx = \int f p\,dx = \mu.$$
    Its variance is $\int f^2 p^2/q\,dx - \mu^2$. Here $p$ is the standard normal density and $q$ is $p$ moved by
    $s$, so $p/q = e^{s^2/2 - s x}$. For the event $x > c$, completing the square gives the variance
    $$e^{s^2} P(Z > c + s) - \mu^2,$$
    with $Z$ standard normal. At $c = s = 4$ that is 7,000 times less than at $s = 0$.
  `,
  algorithm: {
    plain: [
      tex`Draw $X$.`,
      tex`Take the term $f(X)$.`,
      tex`Average the terms. Their spread gives the error.`,
    ],
    design: [
      tex`Take the next $X$ of the pair or set.`,
      tex`Take the term $f(X)$.`,
      tex`Average the terms. The spread between groups gives the error.`,
    ],
    weighted: [
      tex`Draw $X$ from $q$.`,
      tex`Take the term $p(X)/q(X)$ if $X > c$, or else 0.`,
      tex`Average the terms. Their spread gives the error.`,
    ],
  },
  questions: [
    {
      ask: tex`Antithetic pairs help greatly with $e^x$. Do they help with $\sin(\pi x)$?`,
      values: { of: "sin(pi x)", design: "antithetic", many: true },
      answer: tex`They do harm. This curve is symmetric, so both draws of a pair give the same term. Half the work
        is wasted, and the variance doubles.`,
    },
    {
      ask: tex`The mean of $x^{-0.9}$ is 10. Try a few seeds. Why does the band so often miss it?`,
      values: SPIKE,
      answer: tex`A quarter of the area lies left of $x = 10^{-6}$, where a run this long seldom goes. The variance
        is infinite, so the band has no theorem behind it.`,
    },
    {
      ask: tex`If a shift of 4 is good, is 8 better? Nearly every draw then passes $c$.`,
      values: { problem: "rare", shift: 8, draws: 1000 },
      answer: tex`No. The chance lies just past $c$, where this $q$ hardly goes. Most runs fall far short, with a
        narrow band, and a rare huge weight makes up the mean.`,
    },
  ],
  inputs: {
    problem: {
      kind: "select",
      label: "Estimate",
      value: "curve",
      options: [
        ["curve", "The mean height of a curve"],
        ["disc", "The area of a quarter disc"],
        ["rare", "The chance of a rare event"],
      ],
    },
    design: {
      kind: "select",
      label: "Design",
      value: "plain",
      options: [
        ["plain", "Plain: independent draws"],
        ["antithetic", "Antithetic pairs"],
        ["latin", "Latin sets of 64"],
        ["sobol", "Sobol sets of 64"],
      ],
      when: { problem: ["curve", "disc"] },
    },
    of: { kind: "formula", label: "f(x), on (0, 1)", value: "exp(x)", when: { problem: ["curve"] } },
    radius: { kind: "slider", label: "Radius", value: 1, min: 0.3, max: 1, when: { problem: ["disc"] } },
    shift: {
      kind: "slider",
      label: "Shift s",
      value: 4,
      min: 0,
      max: 8,
      step: 0.1,
      when: { problem: ["rare"] },
    },
    level: {
      kind: "slider",
      label: "Level c",
      value: 4,
      min: 1,
      max: 6,
      step: 0.1,
      when: { problem: ["rare"] },
    },
  },
  chief: ["design", "shift"],
  examples: [
    { label: "Antithetic pairs", values: { design: "antithetic" } },
    { label: "Latin points", values: { problem: "disc", design: "latin", draws: 960 } },
    { label: "A rare event", values: { problem: "rare", many: true } },
    { label: "Infinite variance: the band misleads", values: SPIKE },
  ],
  share: 0.56,
  opening: 256,
  stepped: STEPPED,
  many: MANY,

  run(setting) {
    const { v, input, seed } = setting;
    const problem = (input.problem === "rare" ? rare : input.problem === "disc" ? disc : curve)(setting);
    const { asked, truth, variance, terms } = problem;
    const source = asked.proposal ?? asked.distribution;
    const names = input.problem === "disc" ? ["x1", "x2"] : ["x"];
    const dim = names.length;
    const size = GROUP[input.design ?? "plain"];
    /** @type {Design | undefined} */
    const design = size > 1 ? input.design : undefined;
    const y = windowOf(undefined, [truth - problem.reach, truth + problem.reach]);

    /** @param {number} n */
    function sample(n) {
      if (size <= 2) return source.sample(n, { seed, design });
      const [rng, values] = [v.rng(seed), new Float64Array(Math.ceil(n / size) * size * dim)];
      for (let i = 0; i < n; i += size) values.set(source.sample(size, { rng, design }), i * dim);
      return values.subarray(0, n * dim);
    }
    /** Half the width of the 95% band. @param {{ groups: number, error: number }} point */
    const margin = ({ groups, error }) =>
      groups < 2 ? NaN : error * (groups > 200 ? 1.96 : v.studentT({ df: groups - 1 }).quantile(0.975));
    /** @param {number[]} hand @returns {Step} */
    function tried([x]) {
      const value = Math.max(0.001, Math.min(x, 0.999));
      return { value, term: terms(Float64Array.of(value))[0] };
    }

    return {
      names,
      variant: asked.proposal ? "weighted" : design ? "design" : "plain",
      trace(n, maxSteps) {
        const values = sample(n);
        let sum = 0;
        const steps = Array.from(terms(values.subarray(0, dim * maxSteps)), (term, draw) => {
          const value = dim > 1 ? values.slice(dim * draw, dim * (draw + 1)) : values[draw];
          sum += term;
          return { draw, value, term, mean: sum / (draw + 1) };
        });
        return { values, steps };
      },
      narrate(step) {
        const { draw, value, mean } = step;
        const place = design ? `, number ${(draw % size) + 1} of its ${size > 2 ? "set" : "pair"}` : "";
        return [
          [1, `Draw X = ${dim > 1 ? showAll(value) : show(value)}${place}.`],
          [2, problem.explain(step)],
          [3, `The average of the terms so far is ${show(mean)}.`],
        ];
      },
      ...(input.of && {
        byHand: (/** @type {number[]} */ hand) =>
          `Suppose X = ${show(tried(hand).value, 3)}. ${problem.explain(tried(hand))}`,
      }),
      picture: ({ draws, step, hand }) => problem.picture(draws, hand ? tried(hand) : step),
      result({ draws, many }) {
        const points = progress(terms(draws), size);
        const last = many ? MANY : STEPPED;
        const final = points.at(-1);
        const plot = figure({
          title: "The estimate so far",
          alt: "The running average with its error band, beside the true value.",
          x: [1, last],
          y,
          xLog: true,
          xLabel: "draws",
          aspect: 0.36,
          note:
            final && Math.abs(final.mean - truth) > y[1] - truth
              ? `It is off the scale, at ${show(final.mean, 3)}.`
              : "",
        });
        const banded = points
          .filter(({ groups }) => groups > 1)
          .map((point) => ({ ...point, by: margin(point) }));
        plot.area(
          banded.map(({ n }) => n),
          banded.map(({ mean, by }) => mean + by),
          { base: banded.map(({ mean, by }) => mean - by), fill: 0.25, label: "95% band" },
        );
        if (design && variance < Infinity) {
          const ns = grid(0, 1, 60).map((power) => last ** power);
          for (const sign of [1, -1]) {
            const ys = ns.map((n) => truth + sign * 1.96 * Math.sqrt(variance / n));
            plot.curve(ns, ys, { tone: "muted", dash: true, width: 1, label: "plain error" });
          }
        }
        plot.rule({ y: truth }, { tone: "theory", dash: false, label: "truth" }).curve(
          points.map(({ n }) => n),
          points.map(({ mean }) => mean),
          { tone: "draw", label: "average" },
        );
        return final ? plot.dot(final.n, final.mean, { tone: "draw", size: 3.5 }) : plot;
      },
      rows({ draws }) {
        const { n = NaN, mean = NaN, error = NaN } = progress(terms(draws), size).at(-1) ?? {};
        return [
          { label: "Estimate", theory: show(truth, 6), observed: show(mean, 6) },
          { label: "Standard error", observed: error },
          { label: "Standard error of as many plain draws", theory: Math.sqrt(variance / n) },
        ];
      },
      verdict({ draws, count, many }) {
        const found = progress(terms(draws), size).at(-1);
        if (!found || found.groups < 2 || count < SHOWN)
          return { level: "none", headline: "No test", detail: "There are too few draws to trust a band." };
        const { warning } = blame(input.of ? "of" : "problem", () =>
          v.estimate({ ...asked, n: count, seed }),
        );
        const gap = Math.abs(found.mean - truth);
        if (warning && !(design && variance < Infinity))
          return {
            level: "doubt",
            headline: "Do not trust this band",
            detail: `Here ${warning.split(";")[0]}.`,
          };
        if (found.error <= 1e-12 * Math.abs(truth)) {
          const detail = `Each gives ${show(found.mean)}, so there is no spread to test by.`;
          return gap > 1e-9 * Math.abs(truth)
            ? { level: "doubt", headline: "Do not trust this band", detail }
            : { level: "none", headline: "The groups all agree", detail };
        }
        if (many) {
          const errors = gap / found.error;
          const test = `The estimate is ${show(errors, 2)} standard errors away`;
          return wordVerdict(test, 2 * v.studentT({ df: found.groups - 1 }).sf(errors), "the truth");
        }
        return {
          level: "none",
          headline: `The band ${gap <= margin(found) ? "holds" : "misses"} the truth`,
          detail: `It is ${show(found.mean)} ± ${show(margin(found), 2)}. A band misses in about 1 run in 20, and more often where its groups are few and skewed.`,
        };
      },
      code: (n) =>
        [
          `const source = v.from(${literal(source)});`,
          size > 2
            ? `const rng = v.rng(${literal(seed)});
const sets = Array.from({ length: ${Math.ceil(n / size)} }, () => [...source.sample(${size}, { rng, design: "${design}" })]);
const draws = sets.flat().slice(0, ${n * dim});`
            : `const draws = source.sample(${n}, ${literal({ seed, design })});`,
          ...(size > 2 ? ["// estimate chooses its own sets, so its figures differ a little."] : []),
          `const { estimate, standardError } = v.estimate(${literal({ ...asked, design, n: Math.max(n, 2 * size), seed })});`,
        ].join("\n"),
    };
  },
});
