import {
  extent,
  figure,
  grid,
  lesson,
  literal,
  padded,
  show,
  tex,
  windowOf,
  wordVerdict,
} from "../ui/kit/index.js";
import { covariance } from "./vectors/findings.js";

/** @import { Range, Style } from "../ui/kit/figure.js" */
/** @import { Verdict } from "../ui/kit/compare.js" */
/** @import { Now, Step } from "../ui/kit/lesson.js" */
/** @import { Distribution } from "../ui/kit/library.js" */
/** @typedef {"pathwise" | "score"} Estimator */

const STEPPED = 500;
const MOST_CURVES = 30;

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
    title: "Pathwise: move the draw",
    alt: "For each fixed noise, f of the draw as θ changes. ",
    style: { tone: "draw" },
  },
  score: {
    name: "Score",
    title: "Score: reweight the draw",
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
  prose: tex`
    To train a model by gradient descent we need the slope of $E[f(X)]$ in a parameter $\theta$ of the *law*
    of $X$. How do you differentiate a random draw?

    Write it as $X = g(\varepsilon, \theta)$, where the noise $\varepsilon$ does not depend on $\theta$. For a
    normal, $X = \mu + \sigma\varepsilon$. In general [inversion](#/lesson/inversion) serves, with a uniform
    as the noise. Each fixed $\varepsilon$ gives a curve in $\theta$, and the slope of the mean curve is the
    mean of the slopes. That is the **pathwise** estimator:
    $$\frac{d}{d\theta} E[f(X)] = E\left[f'(X)\,\frac{\partial g}{\partial\theta}\right].$$
    The **score** estimator holds the draw still, and lets $\theta$ change how likely it was. Weighting
    $f(X)$ by the new density over the old gives other curves with the same mean, so
    $$\frac{d}{d\theta} E[f(X)] = E\left[f(X)\,\frac{\partial \log p_\theta(X)}{\partial\theta}\right].$$
    Both are unbiased, but compare how their slopes spread. For $X \sim N(\theta, 1)$ and $f(x) = x^2$, both
    aim at $2\theta$. A pathwise term is $2X$, with variance 4. A score term is $X^2(X - \theta)$, with
    variance $\theta^4 + 14\theta^2 + 15$.

    Pathwise needs curves without jumps. The score needs a support that stays put.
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
      answer: tex`Pathwise sees only $f'$, so nothing. Each score term gains $10(X - \theta)$, which has mean 0,
        and at $\theta = 1$ the variance grows from 30 to 210. That is why people subtract a *baseline* from
        $f$.`,
    },
    {
      ask: tex`Make $f$ the step. Almost every pathwise slope is 0. Is the true slope 0?`,
      answer: tex`No, it is 0.387 at $\theta = 1$. All the change is in the jumps, which a slope does not see, so
        pathwise would be confidently wrong. The score still works. For a choice among categories,
        [Gumbel-softmax](#/lesson/gumbel-softmax) smooths the jumps.`,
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
  examples: [
    { label: "A constant upsets the score", values: { f: "raised" } },
    { label: "A wiggly f: the score wins", values: { f: "own" } },
    { label: "A jump in f: no pathwise", values: { f: "step" } },
    { label: "A moving edge: no score", values: { law: "edge" } },
    { label: "A gamma’s shape", values: { law: "shape", f: "identity" } },
  ],
  opening: 30,
  stepped: STEPPED,

  run({ v, input, seed }) {
    const { type, wrt } = LAWS[input.law];
    const theta = input.mean ?? input.theta;
    const lawAt = (/** @type {number} */ value) => v.from({ type, [wrt]: value, method: "inversion" });
    const dist = lawAt(theta);
    const { of, mean: meanOf } = FUNCTIONS[input.f] ?? { of: input.of };
    const estimate = (/** @type {number} */ n) => v.gradient({ of, distribution: dist, wrt, n, seed });
    const opening = estimate(STEPPED);
    const usable = BOTH.filter((kind) => opening[kind]);
    const f = v.formula(of, { variables: v.formula(of).variables.length ? undefined : ["x"] }).evaluate;

    const reach = input.law === "mean" ? 1 : 0.4 * theta;
    const thetas = grid(theta - reach, theta + reach, 61);
    const laws = Array.from(thetas, lawAt);
    const means = meanOf && laws.map(meanOf);
    const truth =
      meanOf && Number(((meanOf(lawAt(theta + 1e-5)) - meanOf(lawAt(theta - 1e-5))) / 2e-5).toFixed(7));
    const [least, most] = extent([...f(dist.quantile(grid(0.02, 0.98, 97))), ...(means ?? [])]);
    const y = padded(most > least ? [least, most] : windowOf(undefined, [least]), 0.25);

    /** @type {Record<Estimator, (step: Step) => ArrayLike<number>>} one draw's curve, whose slope at θ is its term */
    const curves = {
      pathwise: ({ u }) => f(laws.map((law) => law.quantile(u))),
      score: ({ value }) => laws.map((law) => (f(value) * law.pdf(value)) / dist.pdf(value)),
    };

    let bulk = { count: STEPPED, gradient: opening };
    /** An estimator over the draws so far. @param {Estimator} kind @param {Now} now */
    function sofar(kind, { many, count }) {
      if (many) {
        if (bulk.count !== count) bulk = { count, gradient: estimate(count) };
        return bulk.gradient[kind];
      }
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

    /** @param {Estimator} kind @param {Now} now */
    function fan(kind, { step, beat, done }) {
      const { title, alt, style } = ESTIMATORS[kind];
      const plot = figure({
        title,
        alt,
        x: [theta - reach, theta + reach],
        y,
        xLabel: "θ",
        yLabel: kind === "score" ? "f(X) × density ratio" : "f(g(ε, θ))",
        aspect: 1,
        half: true,
      });
      const recent = done.slice(-MOST_CURVES);
      plot.rule({ x: theta }).curve(
        recent.flatMap(() => [...thetas, NaN]),
        recent.flatMap((other) => [...Array.from(curves[kind](other)), NaN]),
        { tone: style.tone, width: 1, opacity: 0.45, label: "draws" },
      );
      if (means) plot.curve(thetas, means, { width: 2.5, label: "true mean" });
      if (!step) return plot;
      const height = f(step.value);
      if (beat >= (kind === "score" ? 3 : 2)) {
        plot.curve(thetas, curves[kind](step), { tone: "now", width: 1.5 });
        const rise = 0.4 * reach * (opening[kind]?.terms[step.draw] ?? NaN);
        const tangent = /** @type {const} */ ({ tone: "now", width: 4, grow: true });
        plot.segment(theta - 0.4 * reach, height - rise, theta + 0.4 * reach, height + rise, tangent);
      }
      return plot.dot(theta, height);
    }

    /** @param {Now} now */
    function convergence(now) {
      const found = usable.flatMap((kind) => opening[kind] ?? []);
      const centre = truth ?? found[0]?.estimate ?? 0;
      const spread = 0.8 * Math.sqrt(Math.max(0, ...found.map(({ variance }) => variance))) || 1;
      const plot = figure({
        title: "The estimates as draws come in",
        alt: "The running mean of each kind of term, closing in on the true slope.",
        x: [1, now.many ? 10_000 : STEPPED],
        y: /** @type {Range} */ (windowOf(undefined, [centre - spread, centre + spread])),
        xLog: true,
        xLabel: "draws",
        yLabel: "slope",
        aspect: 0.4,
        note: now.many ? "The first 10,000 draws are shown." : "",
      });
      if (truth !== undefined) plot.rule({ y: truth }, { tone: "theory", dash: false, label: "true slope" });
      for (const kind of usable) {
        const { name, style } = ESTIMATORS[kind];
        const heights = running(sofar(kind, now)?.terms ?? new Float64Array());
        plot.curve(
          heights.map((_, i) => i + 1),
          heights,
          { ...style, label: name.toLowerCase() },
        );
      }
      return plot;
    }

    /** @param {Estimator} kind @param {Now} now @returns {Verdict | []} */
    function judge(kind, now) {
      const { name } = ESTIMATORS[kind];
      const found = sofar(kind, now);
      if (!found) {
        const reason = opening.reasons[kind] ?? bulk.gradient.reasons[kind];
        return { level: "none", headline: `No ${name.toLowerCase()} estimate`, detail: `Here ${reason}.` };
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
        const [pathwise, score] = BOTH.map((kind) => opening[kind]?.terms[draw]);
        const averages = usable.map((kind) => {
          const terms = opening[kind]?.terms.slice(0, draw + 1) ?? new Float64Array();
          return `${kind} ${show(running(terms)[draw], 3)}`;
        });
        return [
          [
            1,
            `The noise, a uniform ${show(u, 3)}, gives X = ${show(value, 3)} and f(X) = ${show(f(value), 3)}.`,
          ],
          [
            2,
            pathwise === undefined
              ? "Keep the noise and move θ. The curve moves by jumps, so its slope would mislead."
              : `Keep the noise and move θ. X moves, and f(X) has the slope ${show(pathwise, 3)}.`,
          ],
          [
            3,
            score === undefined
              ? "Keep X and move θ. Mass comes and goes at the edge, so this slope would mislead."
              : `Keep X and move θ. Its weight changes, which gives the slope ${show(score, 3)}.`,
          ],
          [
            4,
            usable.length
              ? `The averages so far: ${averages.join(", ")}.`
              : "Neither estimator applies here.",
          ],
        ];
      },
      picture: (now) => BOTH.map((kind) => fan(kind, now)),
      result: convergence,
      rows: (now) =>
        usable.flatMap((kind) => {
          const { name } = ESTIMATORS[kind];
          const found = sofar(kind, now);
          const error = found && now.count > 1 ? ` ± ${show(found.standardError, 2)}` : "";
          return [
            {
              label: `${name} estimate ± standard error`,
              theory: truth,
              observed: show(found?.estimate ?? NaN) + error,
            },
            {
              label: `Variance of a ${name.toLowerCase()} term`,
              theory: variances[kind],
              observed: found?.variance,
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
