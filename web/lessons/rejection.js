import { histogram, lesson, literal, momentRows, show, testFit, tex } from "../ui/kit/index.js";
import { BESIDE, costRows, patientTrace, waitsFigure } from "./proposals/costs.js";
import { backdrop, curvesOf, finish, heightOf, scatter } from "./proposals/envelope.js";
import {
  curved,
  densityInputs,
  jointWindow,
  narrateProposal,
  PROPOSE,
  RETRY,
  WHOLE_LINE,
} from "./proposals/setting.js";

/** @import { Setting } from "../ui/kit/lesson.js" */

/**
 * The library refuses too small a bound. The textbook loop would go on and draw from min(f, M·g), so that
 * is the density it is given here, to show the harm.
 * @param {Setting} setting
 * @param {number} logBound
 */
function clipped({ v, input: { pdf, support, proposal }, seed }, logBound) {
  // A level envelope can be written into the formula, which is far quicker than a function.
  const level = proposal.toJSON().type === "uniform" && Math.exp(logBound + proposal.logpdf(proposal.mean));
  if (level && level > 1e-300 && level < 1e300) {
    return {
      dist: v.from({ type: "rejection", pdf: `min(${pdf}, ${level})`, support, proposal, logBound }),
      code: undefined,
    };
  }
  const [logf, logg] = [v.formula(pdf).log, proposal.logpdf];
  const logpdf = (/** @type {number} */ x) => Math.min(logf(x), logBound + logg(x));
  return {
    dist: v.from({ type: "rejection", logpdf, support, proposal, logBound }),
    code: (/** @type {number} */ n) =>
      [
        `const f = v.formula(${literal(pdf)});`,
        `const proposal = v.from(${literal(proposal)});`,
        "// This bound is too small for f, and would be refused. Unchecked, it draws from min(f, M·g):",
        `const logBound = ${logBound};`,
        "const logpdf = (x) => Math.min(f.log(x), logBound + proposal.logpdf(x));",
        `const dist = v.rejection({ logpdf, proposal, logBound, support: ${literal(support)} });`,
        `const draws = dist.sample(${n}, { seed: ${literal(seed)} });`,
      ].join("\n"),
  };
}

/** A number from its log, which may be too large to take the exponential of. @param {number} log */
const fromLog = (log) => (Math.abs(log) < 700 ? show(Math.exp(log)) : `exp(${show(log, 6)})`);

const NORMAL = { pdf: "dnorm(x)", support: WHOLE_LINE };

export default lesson({
  group: "Rejection",
  order: 1,
  title: "Rejection sampling",
  summary: "Scatter points under an envelope, and keep those that fall under the density.",
  prose: tex`
    Scatter points evenly under a curve $f$. More land where the curve is high, so their $x$ values are
    draws from the density of that shape.

    To get such points, take a density $g$ that you *can* draw from, and stretch it by a factor $M$ until
    it covers the target:
    $$f(x) \le M g(x) \quad\text{for all } x.$$
    A draw $X$ from $g$, at a uniform height up to $M g(X)$, is spread evenly under this **envelope**. Throw
    away the points above $f$, and the rest are spread evenly under $f$.

    The share that survives is a ratio of areas,
    $$p = \frac{1}{M}\int f(x)\,dx.$$
    Each try is independent, so the wait for a draw is geometric, with mean $1/p$. The test itself never
    uses the integral: $f$ needs **no normalising constant**.

    In the worked example $f(x) = x(1-x)^4$ peaks at $x = 1/5$, so under a uniform proposal the least $M$ is
    $0.08192$. The area is $1/30$, and $p = 0.407$.
  `,
  algorithm: [...PROPOSE, tex`Accept and return $X$ if $U \le f(X)/(M g(X))$.`, RETRY],
  questions: [
    {
      ask: tex`Set $M$ to 3 times the least, then to half of it, and draw 100,000 each time. Which mistake is worse?`,
      answer: tex`Too large an $M$ only wastes time: acceptance falls to 0.136, and the draws are still exact.
        Too small an $M$ looks *better*, accepting 0.560, but the draws follow $\min(f, Mg)$, with the peak
        sliced off. Outside this lesson the library refuses such a bound.`,
    },
    {
      ask: tex`Multiply $f$ by 30, so that it integrates to 1. What changes?`,
      answer: tex`Only the scale. $M$ grows 30 times too, to 2.4576, so every verdict and every draw is the same.
        For a normalised $f$, $M$ is the mean wait.`,
    },
    {
      ask: tex`Choose the normal under a Laplace of rate $\lambda$, typed as \`scale\` $= 1/\lambda$. Which rate is best?`,
      answer: tex`The ratio $f/g$ peaks at $|x| = \lambda$, giving $M = \sqrt{2/\pi}\,e^{\lambda^2/2}/\lambda$.
        That is least at $\lambda = 1$, where $M = 1.3155$ and 76% are accepted.`,
    },
    {
      ask: tex`A Cauchy proposal covers the normal. Can a normal proposal cover the Cauchy?`,
      answer: tex`No. The ratio $f/g$ grows without limit in the tails, so no $M$ exists. A proposal needs
        tails as heavy as the target’s, and a pole wherever the target has one.`,
    },
  ],
  inputs: {
    ...densityInputs("x (1-x)^4", "0, 1"),
    proposal: { kind: "distribution", label: "Proposal g", value: "uniform(min = 0, max = 1)" },
    factor: {
      kind: "slider",
      label: "M ÷ least M",
      value: 1,
      min: 0.25,
      max: 4,
      log: true,
      hint: "Below 1 the envelope cuts through f.",
      parameters: ["logBound"],
    },
  },
  examples: [
    { label: "M too large: slow", values: { factor: 3 } },
    { label: "M too small: wrong", values: { factor: 0.5 } },
    { label: "A pole, under a power law", values: { pdf: "x^(-1/2) (1-x)", proposal: "power(shape = 0.5)" } },
    { label: "Normal under a Cauchy", values: { ...NORMAL, pdf: "exp(-x^2/2)", proposal: "cauchy()" } },
    { label: "Normal under a Laplace", values: { ...NORMAL, proposal: "laplace(scale = 1)" } },
    { label: "The same, with rate 2", values: { ...NORMAL, proposal: "laplace(scale = 0.5)" } },
    {
      label: "Ripples under a normal",
      values: { ...NORMAL, pdf: "exp(-x^2/2) (1 + 2 sin(2x + 1)^2)", proposal: "normal()" },
    },
    {
      label: "Tails too heavy to cover",
      values: { ...NORMAL, pdf: "1/(1 + x^2)", proposal: "normal()" },
      refused: "unbounded",
    },
  ],
  opening: 595,
  stepped: 1000,

  run(setting) {
    const { v, input, seed } = setting;
    const { pdf, support, factor } = input;
    const proposal = curved("proposal", input.proposal);
    const spec = { type: "rejection", pdf, support, proposal };
    const target = v.from(spec);
    const logBound = Number(target.info.logBound) + Math.log(factor);
    const short = factor < 1;
    const { dist, code } = short
      ? clipped(setting, logBound)
      : { dist: factor === 1 ? target : v.from({ ...spec, logBound }), code: undefined };
    const acceptance = Number(dist.info.acceptance);
    const curves = curvesOf(target, proposal, jointWindow(target, proposal), { logBound });
    const { x, xs, density, envelope } = curves;
    const lower = density.map((height, i) => Math.min(height, envelope[i]));

    return {
      dist,
      code,
      trace: patientTrace(dist, seed, acceptance),
      narrate: (step) =>
        narrateProposal({
          ...step,
          ratio: short ? curves.at(step.proposal) / curves.scaled(step.logEnvelope) : step.ratio,
        }),
      picture(now) {
        const plot = backdrop(curves, {
          title: `Points under the envelope, with M = ${fromLog(logBound)}`,
          aspect: 0.58,
          note: short
            ? "M is too small. No point can land in the part of f above the envelope, so the draws are biased."
            : curves.rescaled
              ? "Both curves are divided by the integral of f."
              : "",
        });
        if (short) plot.area(xs, density, { base: lower, tone: "extra", fill: 0.4, label: "never reached" });
        return finish(scatter(plot, now, heightOf(curves)), curves, now);
      },
      result(now) {
        const plot = histogram(v, now.draws, target, { x, ...BESIDE, title: "The accepted x values" });
        if (short) plot.curve(xs, dist.pdf(xs), { tone: "extra", dash: true, label: "what this M gives" });
        return [plot, waitsFigure(v, now, acceptance)];
      },
      rows: (now) => [...costRows(now, acceptance), ...momentRows(v, now.draws, target)],
      verdict: ({ draws }) => testFit(v, draws, target),
    };
  },
});
