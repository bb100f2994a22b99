import {
  extent,
  figure,
  grid,
  lesson,
  literal,
  padded,
  pluck,
  show,
  tex,
  windowOf,
  wordVerdict,
} from "../ui/kit/index.js";
import { average, covariance } from "./vectors/findings.js";

/** @import { Range, Style } from "../ui/kit/figure.js" */
/** @import { Verdict } from "../ui/kit/compare.js" */
/** @import { Now, Step } from "../ui/kit/lesson.js" */
/** @import { Distribution } from "../ui/kit/library.js" */
/** @typedef {"pathwise" | "score"} Estimator */

const STEPPED = 500;
const MOST_CURVES = 30;
/** The library keeps this many terms. */
const MOST_TERMS = 10_000;

/** @type {Record<string, { type: string, wrt: string, label: string }>} */
const LAWS = {
  mean: { type: "normal", wrt: "mean", label: "Normal with mean θ, sd 1" },
  sd: { type: "normal", wrt: "sd", label: "Normal with mean 0, sd θ" },
  rate: { type: "exponential", wrt: "rate", label: "Exponential with rate θ" },
  shape: { type: "gamma", wrt: "shape", label: "Gamma with shape θ" },
  edge: { type: "uniform", wrt: "max", label: "Uniform on (0, θ)" },
  count: { type: "poisson", wrt: "lambda", label: "Poisson with mean θ" },
};

/** @type {Record<string, { of: string, label: string, mean: (law: Distribution) => number }>} */
const FUNCTIONS = {
  square: { of: "x^2", label: "x²", mean: (law) => law.variance + law.mean ** 2 },
  raised: { of: "x^2 + 10", label: "x² + 10", mean: (law) => law.variance + law.mean ** 2 + 10 },
  identity: { of: "x", label: "x", mean: (law) => law.mean },
  step: { of: "x > 0.75", label: "1 if x > 0.75, else 0", mean: (law) => law.sf(0.75) },
};

/** @type {Record<Estimator, { name: string, title: string, alt: string, style: Style }>} */
const ESTIMATORS = {
  pathwise: {
    name: "Pathwise",
    title: "Pathwise: move X",
    alt: "For each fixed noise, f of the draw as θ changes.",
    style: { tone: "draw" },
  },
  score: {
    name: "Score",
    title: "Score: reweight X",
    alt: "For each fixed draw, f times its change of weight as θ changes. The curves fan out.",
    style: { tone: "extra", dash: true },
  },
};
const BOTH = /** @type {const} */ (["pathwise", "score"]);

/** The mean of the first 1, 2, … terms. @param {Float64Array} terms */
function running(terms) {
  let sum = 0;
  return terms.map((term, i) => {
    sum += term;
    return sum / (i + 1);
  });
}

export default lesson({
  group: "In machine learning",
  order: 1,
  title: "Reparameterisation",
  summary: "Write a draw as a function of fixed noise, and differentiate through it.",
  symbols: { X: "draw", ε: "helper" },
  tour: [
    {
      text: tex`A normal [draw]{draw} with mean $\theta$ is $X = \theta + \varepsilon$, for some [noise]{helper}
        $\varepsilon$. How fast does the mean of $f(X) = X^2$ change with $\theta$? Press **Step** to estimate the
        black curve's slope from one draw.`,
      values: { at: 1 },
    },
    {
      text: tex`On the left, keep each noise fixed, and drag $\theta$. Every draw slides along its own curve. The
        average of their slopes estimates the slope of the mean. This is the **pathwise** way.`,
      values: { draws: 12 },
    },
    {
      text: tex`On the right, the [score]{extra} way keeps each draw fixed, and weights it by how much likelier a new
        $\theta$ makes it. Its slopes have the same mean, but scatter more, so their average settles later.`,
      values: { draws: 300 },
    },
    {
      text: tex`Now $f$ is a step. Each pathwise curve is flat but for one jump, so its slopes are 0 and their
        average is [wrong]{reject}. The score still finds the true slope.`,
      values: { f: "step", draws: 400 },
    },
    {
      text: tex`The score can fail too. This $X$ is uniform up to $\theta$. Raising $\theta$ brings new values,
        which no reweighting of old draws can see, and the score gets the [wrong sign]{reject}.`,
      values: { law: "edge", draws: 400 },
    },
  ],
  prose: tex`
    A model is trained by nudging each parameter down the slope of its mean loss. So we need the slope of a mean
    $E[f(X)]$ in a parameter $\theta$ of the *law* of $X$, as a [Monte Carlo average](#/lesson/monte-carlo). How
    do you differentiate a random draw?

    Write it as $X = g(\varepsilon, \theta)$, where the noise $\varepsilon$ does not depend on $\theta$. For a
    normal, $X = \mu + \sigma\varepsilon$. In general [inversion](#/lesson/inversion) serves, with a uniform
    as the noise. Each fixed $\varepsilon$ gives a curve in $\theta$, and the slope of the mean curve is the
    mean of the slopes. That is the **pathwise** estimator:
    $$\frac{d}{d\theta} E[f(X)] = E\left[f'(X)\,\frac{\partial g}{\partial\theta}\right].$$
    The **score** estimator holds the draw still, and lets $\theta$ change how likely it was. Weighting
    $f(X)$ by the new density $p_\theta$ over the old gives other curves with the same mean, so
    $$\frac{d}{d\theta} E[f(X)] = E\left[f(X)\,\frac{\partial \log p_\theta(X)}{\partial\theta}\right].$$
    Both are right on average, but compare how their slopes spread. For $X \sim N(\theta, 1)$ and $f(x) = x^2$, both
    aim at $2\theta$. A pathwise term is $2X$, with variance 4. A score term is $X^2(X - \theta)$, with
    variance $\theta^4 + 14\theta^2 + 15$.

    Pathwise needs curves without jumps. The score needs the range of $X$ to stay put.
  `,
  proof: tex`
    Both rest on one fact. Suppose $h(z, \theta)$ has a finite mean over $Z$, and a slope in $\theta$ for
    almost every $Z$. Suppose also that near $\theta$
    $$|h(z, a) - h(z, b)| \le K(z)\,|a - b|,$$
    where $E[K(Z)]$ is finite. Then $K$ bounds every difference quotient, so by dominated convergence the slope of
    the mean is the mean of the slope.

    **Pathwise.** The law of $\varepsilon$ is free of $\theta$, and
    $$E[f(X)] = E[f(g(\varepsilon, \theta))].$$
    Take $h = f(g(\varepsilon, \theta))$. By the chain rule its slope is $f'(X)\,\partial g/\partial\theta$. A
    jump in $f$ or $g$ breaks the bound, since a tiny change of $\theta$ can then make a whole jump.

    Where $g$ is the inverse of a cdf $F_\theta$, it needs no formula. Differentiate $F_\theta(g) = \varepsilon$
    with $\varepsilon$ fixed:
    $$\frac{\partial g}{\partial\theta} = -\frac{\partial F_\theta(X)/\partial\theta}{p_\theta(X)}.$$

    **Score.** Draw $X$ at $\theta$. If $p_t$ is zero wherever $p_\theta$ is, then the mean at another value
    $t$ is
    $$\int f\,p_t\,dx = E\left[f(X)\,\frac{p_t(X)}{p_\theta(X)}\right].$$
    Take the bracket as $h$. Its slope at $t = \theta$ is $f(X)$ times the slope of $\log p_\theta(X)$, which is
    called the *score*. For counts, read a sum for the integral. If the range of $X$ grows with $t$, the right
    side leaves out the new part, and the argument fails.

    With $f = 1$ the mean is always 1, so the score has mean 0. Hence a constant taken from $f$ changes the
    estimator's variance but not its mean.

    **The variances.** Let $X = \theta + \varepsilon$ and $f(x) = x^2$. A pathwise term is
    $2\theta + 2\varepsilon$, with variance 4. The score is $\varepsilon$, so a score term is
    $$\theta^2\varepsilon + 2\theta\varepsilon^2 + \varepsilon^3.$$
    The means of $\varepsilon^2$, $\varepsilon^4$ and $\varepsilon^6$ are 1, 3 and 15, and odd powers have mean 0.
    So the term has mean $2\theta$ and mean square $\theta^4 + 18\theta^2 + 15$. Subtract $4\theta^2$ for its
    variance.
  `,
  algorithm: [
    tex`Draw the noise $\varepsilon$, and set $X = g(\varepsilon, \theta)$.`,
    tex`Pathwise: hold $\varepsilon$, and take the slope of $f(g(\varepsilon, \theta))$.`,
    tex`Score: hold $X$, and take $f(X)$ times the slope of $\log p_\theta(X)$.`,
    tex`Average each kind of term over the draws.`,
  ],
  questions: [
    {
      ask: tex`Add 10 to $f$, which cannot change the true slope. What does it do to each estimator?`,
      values: { f: "raised", many: true },
      answer: tex`Pathwise sees only $f'$, so nothing. Each score term gains $10(X - \theta)$, which has mean 0,
        and at $\theta = 1$ the variance grows from 30 to 210. That is why people subtract a *baseline* from
        $f$.`,
    },
    {
      ask: tex`Make $f$ the step. Almost every pathwise slope is 0. Is the true slope 0?`,
      values: { f: "step", many: true },
      answer: tex`No, it is 0.387 at $\theta = 1$. All the change is in the jumps, which a slope does not see, so
        pathwise is confidently wrong. The score still works. For a choice among categories,
        [Gumbel-softmax](#/lesson/gumbel-softmax) smooths the jumps.`,
    },
    {
      ask: tex`Is pathwise always the steadier one? Try $f(x) = \sin 8x$.`,
      values: { f: "own", many: true },
      answer: tex`No. Pathwise terms are $8\cos 8X$, with a variance near 32. The score never differentiates $f$,
        and its terms have a variance near $\tfrac12$.`,
    },
  ],
  inputs: {
    law: {
      kind: "select",
      label: "Law of X",
      value: "mean",
      options: Object.entries(LAWS).map(([key, { label }]) => [key, label]),
    },
    mean: { kind: "slider", label: "θ", value: 1, min: -2, max: 2, step: 0.1, when: { law: ["mean"] } },
    theta: {
      kind: "slider",
      label: "θ",
      value: 2,
      min: 0.5,
      max: 5,
      step: 0.1,
      when: { law: Object.keys(LAWS).slice(1) },
    },
    f: {
      kind: "select",
      label: "Function f",
      value: "square",
      options: [...Object.entries(FUNCTIONS).map(([key, { label }]) => [key, label]), ["own", "Your own"]],
    },
    of: { kind: "formula", label: "f(x)", value: "sin(8x)", when: { f: ["own"] } },
  },
  chief: ["mean", "theta"],
  examples: [
    { label: "A constant upsets the score", values: { f: "raised" } },
    { label: "A wiggly f: the score wins", values: { f: "own" } },
    { label: "A jump in f: pathwise fails", values: { f: "step" } },
    { label: "A moving edge: the score fails", values: { law: "edge" } },
    { label: "A gamma’s shape", values: { law: "shape", f: "identity" } },
  ],
  opening: 30,
  stepped: STEPPED,

  run({ v, input, seed, hold }) {
    const { type, wrt } = LAWS[input.law];
    const theta = input.mean ?? input.theta;
    const lawAt = (/** @type {number} */ value) => v.from({ type, [wrt]: value, method: "inversion" });
    const dist = lawAt(theta);
    const { of, mean: meanOf } = FUNCTIONS[input.f] ?? { of: input.of };
    /** @type {Map<number, import("#variate").Gradient>} */
    const gradients = new Map();
    /** The library's estimates from at least `count` draws. @param {number} count */
    function gradientOf(count) {
      const n = Math.max(count, STEPPED);
      const found = gradients.get(n) ?? v.gradient({ of, distribution: dist, wrt, n, seed });
      gradients.set(n, found);
      return found;
    }
    const opening = gradientOf(STEPPED);
    const usable = BOTH.filter((kind) => opening[kind]);
    const f = v.formula(of, { variables: v.formula(of).variables.length ? undefined : ["x"] }).evaluate;

    /** @type {Range} */
    const x = input.law === "mean" ? [-2.2, 2.2] : [0.4, 5.2];
    const thetas = grid(...x, 81);
    const laws = Array.from(thetas, lawAt);
    const means = meanOf && laws.map(meanOf);
    const truth =
      meanOf && Number(((meanOf(lawAt(theta + 1e-5)) - meanOf(lawAt(theta - 1e-5))) / 2e-5).toFixed(7));
    const [least, most] = extent([...f(dist.quantile(grid(0.02, 0.98, 97))), ...(means ?? [])]);
    const y = hold("f", padded(most > least ? [least, most] : windowOf(undefined, [least]), 0.15));

    /** @type {Record<Estimator, (law: Distribution, us: Float64Array, xs: Float64Array) => Float64Array>} */
    const heights = {
      pathwise: (law, us) => f(law.quantile(us)),
      score(law, _, xs) {
        const [after, before] = [law.pdf(xs), dist.pdf(xs)];
        return f(xs).map((height, i) => (height * after[i]) / before[i]);
      },
    };
    /** The curves whose slopes at θ are these steps' terms. @param {Estimator} kind @param {Step[]} steps @returns {[number[], number[]]} */
    function curves(kind, steps) {
      const [us, xs] = [pluck(steps, "u"), pluck(steps, "value")];
      const columns = steps.length ? laws.map((law) => heights[kind](law, us, xs)) : [];
      return [
        steps.flatMap(() => [...thetas, NaN]),
        steps.flatMap((_, i) => [...columns.map((column) => column[i]), NaN]),
      ];
    }
    /** The slopes of an estimator that the library declines, to show how it fails. @param {Estimator} kind @param {number} n */
    function misleading(kind, n) {
      const us = v.uniform({ method: "inversion" }).sample(n, { seed });
      const xs = dist.quantile(us);
      const [left, right] = [-1e-8, 1e-8].map((by) => heights[kind](lawAt(theta + by), us, xs));
      return right.map((height, i) => (height - left[i]) / 2e-8);
    }
    /** @param {Estimator} kind @param {number} n */
    const termsOf = (kind, n) => gradientOf(n)[kind]?.terms.subarray(0, n) ?? misleading(kind, n);

    /** An estimator over the draws so far. @param {Estimator} kind @param {Now} now */
    function sofar(kind, { many, count }) {
      if (many) return gradientOf(count)[kind];
      const terms = opening[kind]?.terms.slice(0, count);
      if (!terms) return null;
      const variance = covariance(terms, terms);
      return {
        terms,
        variance,
        estimate: running(terms).at(-1) ?? NaN,
        standardError: Math.sqrt(variance / count),
      };
    }

    const stepped = { pathwise: termsOf("pathwise", STEPPED), score: termsOf("score", STEPPED) };

    /** @param {Estimator} kind @param {Now} now */
    function fan(kind, { step, beat, done }) {
      const { name, title, alt, style } = ESTIMATORS[kind];
      const plot = figure({
        title: opening[kind] ? title : `${name} fails here`,
        alt,
        x,
        y,
        xLabel: "θ",
        yLabel: kind === "score" ? "f(X) × weight" : "f(X)",
        aspect: 1,
        half: true,
      });
      const tone = opening[kind] ? style.tone : "reject";
      const recent = curves(kind, done.slice(-MOST_CURVES));
      plot.rule({ x: theta }).curve(...recent, { tone, width: 1, opacity: 0.45, label: "draws" });
      if (means) plot.curve(thetas, means, { width: 2.5, label: "mean" });
      plot.handle(theta, y[0], {
        label: `θ, in the ${kind} picture`,
        axis: "x",
        tone: "theory",
        step: 0.1,
        move: (at) => ({ [input.law === "mean" ? "mean" : "theta"]: at }),
      });
      if (!step) return plot;
      const height = f(step.value);
      if (beat >= (kind === "score" ? 3 : 2)) {
        plot.curve(...curves(kind, [step]), { tone: "now", width: 1.5 });
        const rise = 0.6 * stepped[kind][step.draw];
        plot.segment(theta - 0.6, height - rise, theta + 0.6, height + rise, {
          tone: "now",
          width: 4,
          grow: true,
        });
      }
      return plot.dot(theta, height);
    }

    const found = usable.flatMap((kind) => opening[kind] ?? []);
    const centre = truth ?? found[0]?.estimate ?? 0;
    const spread = 0.8 * Math.sqrt(Math.max(0, ...found.map(({ variance }) => variance))) || 1;
    const [low, high] = extent([
      centre - spread,
      centre + spread,
      ...BOTH.map((kind) => average(stepped[kind])),
    ]);
    const slopes = hold("slope", padded(windowOf(undefined, [low, high]), 0.1));

    /** @param {Now} now */
    function convergence({ many, count }) {
      const plot = figure({
        title: many ? "Average slopes, over the first 10,000 draws" : "Average slopes as draws come in",
        alt: "The running mean of each kind of term, beside the true slope.",
        x: [1, many ? MOST_TERMS : STEPPED],
        y: slopes,
        xLog: true,
        xLabel: "draws",
        aspect: 0.4,
      });
      if (truth !== undefined) plot.rule({ y: truth }, { tone: "theory", dash: false, label: "true slope" });
      for (const kind of BOTH) {
        const averages = running(termsOf(kind, Math.min(count, MOST_TERMS)));
        const failing = opening[kind]
          ? {}
          : /** @type {Style} */ ({ tone: "reject", label: `${kind}: wrong` });
        plot.curve(
          averages.map((_, i) => i + 1),
          averages,
          { ...ESTIMATORS[kind].style, label: kind, ...failing },
        );
      }
      return plot;
    }

    /** @param {Estimator} kind @param {Now} now @returns {Verdict | []} */
    function judge(kind, now) {
      const { name } = ESTIMATORS[kind];
      const found = sofar(kind, now);
      if (!found) {
        const reason = opening.reasons[kind] ?? gradientOf(now.count).reasons[kind];
        return { level: "none", headline: `The ${kind} estimate fails`, detail: `Here ${reason}.` };
      }
      if (truth === undefined || !now.many) return [];
      const gap = Math.abs(found.estimate - truth);
      if (found.standardError < 1e-9) {
        const detail = `Each is ${show(found.estimate)}, so there is no spread to test by.`;
        return { level: "none", headline: `The ${name.toLowerCase()} terms are all equal`, detail };
      }
      const errors = gap / found.standardError;
      const test = `The ${name.toLowerCase()} estimate is ${show(errors, 2)} standard errors away`;
      return wordVerdict(test, 2 * v.normal().sf(errors), "the true slope");
    }

    /** @type {Partial<Record<Estimator, number>>} the variances that the text derives */
    const variances =
      input.law === "mean" && input.f === "square"
        ? { pathwise: 4, score: theta ** 4 + 14 * theta ** 2 + 15 }
        : {};

    return {
      dist,
      narrate({ draw, u, value }) {
        const [pathwise, score] = BOTH.map((kind) => show(stepped[kind][draw], 3));
        const averages = BOTH.map((kind) => {
          const mean = average(stepped[kind].subarray(0, draw + 1));
          return `${kind} ${show(mean, 3)}${opening[kind] ? "" : " (wrong)"}`;
        });
        const noise = type === "normal" ? v.normal().quantile(u) : u;
        return [
          [1, `The noise ε = ${show(noise, 3)} gives X = ${show(value, 3)} and f(X) = ${show(f(value), 3)}.`],
          [
            2,
            opening.pathwise
              ? `Keep the noise and move θ. X moves, and f(X) has the slope ${pathwise}.`
              : `Keep the noise and move θ. The slope is ${pathwise}, but it misses the curve’s jumps.`,
          ],
          [
            3,
            opening.score
              ? `Keep X and move θ. Its weight changes, which gives the slope ${score}.`
              : `Keep X and move θ. The slope is ${score}, but it misses the moving edge.`,
          ],
          [4, `The average slopes so far: ${averages.join(", ")}.`],
        ];
      },
      picture: (now) => BOTH.map((kind) => fan(kind, now)),
      result: convergence,
      rows: (now) =>
        BOTH.flatMap((kind) => {
          const { name } = ESTIMATORS[kind];
          const found = sofar(kind, now);
          if (!found) {
            const observed = average(termsOf(kind, Math.min(now.count, MOST_TERMS)));
            return [{ label: `${name} estimate, which fails here`, theory: truth, observed }];
          }
          const error = now.count > 1 ? ` ± ${show(found.standardError, 2)}` : "";
          return [
            {
              label: `${name} estimate ± standard error`,
              theory: truth,
              observed: show(found.estimate) + error,
            },
            {
              label: `Variance of a ${name.toLowerCase()} term`,
              theory: variances[kind],
              observed: found.variance,
            },
          ];
        }),
      verdict(now) {
        const verdicts = BOTH.flatMap((kind) => judge(kind, now));
        const { warning } = opening;
        if (warning) return { level: "doubt", headline: "Take care", detail: `Here ${warning}.` };
        if (verdicts.length) return verdicts;
        const detail =
          truth === undefined
            ? "The true slope of your f is not known. The two estimates should agree, to a few standard errors."
            : "The terms are too skewed to judge a short run by its standard error. Draw 100,000.";
        return { level: "none", headline: "No test", detail };
      },
      code: (n) =>
        [
          `const distribution = v.from(${literal(dist)});`,
          `const draws = distribution.sample(${n}, { seed: ${literal(seed)} });`,
          `const options = ${literal({ of, wrt, n: Math.max(n, 2), seed })};`,
          "const { pathwise, score } = v.gradient({ distribution, ...options });",
        ].join("\n"),
    };
  },
});
