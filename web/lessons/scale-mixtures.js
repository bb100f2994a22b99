import {
  ARROW,
  figure,
  grid,
  histogram,
  lesson,
  momentRows,
  percent,
  pluck,
  show,
  tex,
  windowOf,
} from "../ui/kit/index.js";
import { BESIDE } from "./proposals/costs.js";
import { curved } from "./proposals/setting.js";

/** @import { Range } from "../ui/kit/figure.js" */
/** @import { Now, Setting, Step } from "../ui/kit/lesson.js" */
/** @import { Distribution, Variate } from "../ui/kit/library.js" */

/**
 * @typedef {object} Recipe
 * @property {Distribution} dist
 * @property {Distribution} [law] what it should give, if not its own law
 * @property {Distribution} mixing the law of what is drawn first
 * @property {keyof typeof TO_SD} key what that is, as a step names it
 */

const TO_SD = {
  precision: (/** @type {number} */ y) => 1 / Math.sqrt(y),
  variance: Math.sqrt,
  sd: (/** @type {number} */ y) => y,
};
const KEY_NAMES = { precision: "precision", variance: "variance", sd: "standard deviation" };
/** "Far out" is this many standard deviations of the matched normal. */
const FAR = 3;

/** @param {Setting} setting @returns {Recipe} */
function recipeOf({ v, input: { family, df, spread, scale, alpha, variance } }) {
  const mixed = (/** @type {Record<string, number>} */ parameters) =>
    v.from({ type: family, method: "scale-mixture", ...parameters });
  switch (family) {
    case "studentT": {
      const mixing = v.from({ type: "gamma", shape: df / 2, rate: (df * spread) / 2 });
      if (spread === 1) return { dist: mixed({ df }), mixing, key: "precision" };
      // The family's own method scales last; here S must enter through the precision, as the text claims.
      const law = mixed({ df, scale: Math.sqrt(spread) });
      return { dist: v.from({ type: "scaleMixture", precision: mixing }), law, mixing, key: "precision" };
    }
    case "laplace":
      return {
        dist: mixed({ scale }),
        mixing: v.from({ type: "exponential", rate: 1 / (2 * scale ** 2) }),
        key: "variance",
      };
    case "logistic":
      return {
        dist: mixed({}),
        mixing: v.from({ type: "transformed", base: "kolmogorov()", map: "2x", inverse: "x/2" }),
        key: "sd",
      };
    case "stable": {
      const positive = {
        alpha: alpha / 2,
        beta: 1,
        scale: 2 * Math.cos((Math.PI * alpha) / 4) ** (2 / alpha),
      };
      return { dist: mixed({ alpha }), mixing: v.from({ type: "stable", ...positive }), key: "variance" };
    }
    default:
      return {
        dist: v.from({ type: "scaleMixture", variance: curved("variance", variance) }),
        mixing: variance,
        key: "variance",
      };
  }
}

/** Each draw at the height of its own standard deviation. @param {Variate} v @param {Now} now @param {Range} x @param {number} top */
function funnel(v, { step, beat, done, many }, x, top) {
  const above = done.filter(({ sd, value }) => sd > top || Math.abs(value) > x[1]).length;
  const plot = figure({
    title: "A normal of every width",
    alt: "Draws plotted against their standard deviations form a funnel. The current one is drawn from the bell at its height.",
    note: `${many ? `The first ${show(done.length)} draws are shown.` : ""} ${above ? `${percent(above / done.length)} of the points fall outside the picture.` : ""}`.trim(),
    x,
    y: [0, top],
    xLabel: "x",
    yLabel: "standard deviation σ",
    aspect: 0.55,
  });
  plot.polygon([0, -4 * top, 4 * top], [0, 2 * top, 2 * top], {
    tone: "helper",
    fill: 0.07,
    width: 1.5,
    dash: true,
    label: "within 2σ",
  });
  plot.dots(pluck(done, "value"), pluck(done, "sd"), { label: "(X, σ)" });
  if (!step || !(step.sd > 0 && step.sd <= top)) return plot;
  const { sd, value } = step;
  const xs = grid(Math.max(x[0], -4 * sd), Math.min(x[1], 4 * sd), 121);
  const normal = v.normal({ sd });
  const bell = normal.pdf(xs).map((height) => sd + (0.2 * top * height) / normal.pdf(0));
  plot
    .rule({ y: sd }, { tone: "now" })
    .area(xs, bell, { base: sd, tone: "now", fill: 0.2 })
    .curve(xs, bell, { tone: "now" });
  plot.text(x[0], sd, `σ = ${show(sd, 3)}`, { tone: "now", bold: true, anchor: "start", dx: 5, dy: 12 });
  if (beat >= 3) plot.segment(value, sd, value, 0, ARROW);
  return beat >= 2 ? plot.dot(value, sd) : plot;
}

/** @param {Variate} v @param {Distribution} dist @param {import("#variate").Univariate} normal @param {Range} x */
function tailsOf(v, dist, normal, x) {
  const xs = grid(...x, 121);
  const peak = normal.pdf(0);
  const [mixture, matched] = [dist.pdf(xs), normal.pdf(xs)];
  return (/** @type {Now} */ { draws }) => {
    const plot = figure({
      title: "The tails, on a log scale",
      alt: "The mixture’s density falls more slowly than that of a normal with the same quartiles.",
      x,
      y: [2e-4 * peak, 4 * peak],
      yLog: true,
      xLabel: "x",
      ...BESIDE,
    });
    plot
      .curve(xs, matched, { tone: "muted", dash: true, label: "normal" })
      .curve(xs, mixture, { label: "mixture" });
    if (draws.length === 0) return plot;
    const { edges, density } = v.histogram(draws, { bins: 31, range: x });
    return plot.dots(
      density.map((_, i) => (edges[i] + edges[i + 1]) / 2),
      density,
      { label: "draws" },
    );
  };
}

/** @param {string} first @returns {string[]} */
const algorithm = (first) => [first, tex`Draw a standard normal $Z$.`, tex`Return $X = \sigma Z$.`];

export default lesson({
  group: "Composition",
  order: 2,
  title: "Scale mixtures of normals",
  summary: "Give a normal a random variance, and get the t, the Laplace, the logistic or a stable law.",
  prose: tex`
    A [mixture](#/lesson/mixtures) may have a continuum of components. Draw a standard deviation $\sigma$ at
    random, then a normal of that width:
    $$X = \sigma Z, \qquad f(x) = E\left[\frac1\sigma\,\varphi\left(\frac x\sigma\right)\right].$$
    The narrow normals sharpen the peak and the wide ones fatten the tails. The law of $\sigma$ decides which
    family comes out:

    - **Student’s t**: the precision $1/\sigma^2$ is gamma, of shape $\nu/2$ and rate $\nu S/2$. The t has $\nu$ degrees of freedom and scale $\sqrt S$.
    - **Laplace** of scale $b$: the variance is exponential, with mean $2b^2$.
    - **Logistic**: $\sigma$ is twice a draw from the Kolmogorov distribution.
    - **Symmetric stable** of index $\alpha$: the variance is a positive stable draw, of index $\alpha/2$.

    Given $\sigma$, everything is Gaussian. That is why robust regression and the Bayesian lasso are fitted by
    drawing these hidden scales.
  `,
  algorithm: {
    studentT: algorithm(tex`Draw $1/\sigma^2$ from the gamma of shape $\nu/2$ and rate $\nu S/2$.`),
    laplace: algorithm(tex`Draw $\sigma^2$ from the exponential of mean $2b^2$.`),
    logistic: algorithm(tex`Draw a Kolmogorov $K$, and set $\sigma = 2K$.`),
    stable: algorithm(tex`Draw $\sigma^2$ from the positive stable law of index $\alpha/2$.`),
    own: algorithm(tex`Draw $\sigma^2$ from your distribution.`),
  },
  questions: [
    {
      ask: tex`Raise $\nu$ to 100. What happens to the funnel, and to the tails?`,
      answer: tex`The precision has mean $1/S$ and variance $2/(\nu S^2)$, so the points gather at $\sigma = \sqrt S$. With
        one width left, the t becomes a normal.`,
    },
    {
      ask: tex`Compare the t with $\nu = 1$ and the stable with $\alpha = 1$.`,
      answer: tex`Both are the Cauchy, and their funnels have one law: a positive stable draw of index $\tfrac12$ is the
        reciprocal of a gamma of shape $\tfrac12$.`,
    },
    {
      ask: tex`Type a variance of your own. Can you make the tails *lighter* than a normal’s?`,
      answer: tex`No. The kurtosis is $3E[\sigma^4]/E[\sigma^2]^2$, which is at least 3, with equality only if $\sigma$ is constant.`,
    },
  ],
  inputs: {
    family: {
      kind: "select",
      label: "Family",
      value: "studentT",
      options: [
        ["studentT", "Student’s t"],
        ["laplace", "Laplace"],
        ["logistic", "Logistic"],
        ["stable", "Symmetric stable"],
        ["own", "Your own variance"],
      ],
    },
    df: {
      kind: "slider",
      label: "Degrees ν",
      value: 4,
      min: 1,
      max: 100,
      log: true,
      when: { family: ["studentT"] },
    },
    spread: {
      kind: "slider",
      label: "Squared scale S",
      value: 1,
      min: 0.25,
      max: 4,
      log: true,
      when: { family: ["studentT"] },
    },
    scale: {
      kind: "slider",
      label: "Scale b",
      value: 1,
      min: 0.25,
      max: 4,
      log: true,
      when: { family: ["laplace"] },
    },
    alpha: {
      kind: "slider",
      label: "Index α",
      value: 1.5,
      min: 0.8,
      max: 1.95,
      step: 0.05,
      when: { family: ["stable"] },
    },
    variance: {
      kind: "distribution",
      label: "Law of the variance",
      value: "lognormal(sdlog = 1)",
      when: { family: ["own"] },
    },
  },
  examples: [
    { label: "A t of scale 2, from S = 4", values: { spread: 4 } },
    { label: "Nearly normal: ν = 100", values: { df: 100 } },
    { label: "The Laplace’s sharp peak", values: { family: "laplace" } },
    { label: "The Cauchy as a stable law", values: { family: "stable", alpha: 1 } },
  ],
  opening: 250,
  stepped: 1000,

  run(setting) {
    const { v, input } = setting;
    const { dist, law = dist, mixing, key } = recipeOf(setting);
    const [median, wide] = (key === "precision" ? [0.5, 0.005] : [0.5, 0.995]).map((p) =>
      TO_SD[key](mixing.quantile(p)),
    );
    const top = Math.max(Math.min(1.1 * wide, 5 * median), 1.8 * median);
    const normal = v.normal({ sd: law.quantile(0.75) / v.normal().quantile(0.75) });
    const far = FAR * Math.sqrt(normal.variance);
    /** @type {Range} */
    const x = [-2 * far, 2 * far];
    const tails = tailsOf(v, law, normal, x);
    const name = KEY_NAMES[key];

    return {
      dist,
      target: law,
      variant: input.family,
      narrate: (/** @type {Step} */ { sd, z, value, [key]: drawn }) => [
        [
          1,
          `${key === "sd" ? `K = ${show(sd / 2)}` : `The ${name} is ${show(drawn)}`}, so σ = ${show(sd)}${sd > top ? ", above the picture" : ""}.`,
        ],
        [2, `Z = ${show(z)} picks a place under the bell of that width.`],
        [3, `X = σZ = ${show(value)}. Keep X, and forget σ.`],
      ],
      picture: (now) => funnel(v, now, x, top),
      result: (now) => [
        histogram(v, now.draws, law, { x, aspect: 0.3 }),
        histogram(v, pluck(now.done, key), mixing, {
          ...BESIDE,
          title: `The hidden ${name}`,
          x: windowOf(mixing),
          xLabel: name,
        }),
        tails(now),
      ],
      rows: ({ draws }) => [
        ...momentRows(v, draws, law),
        {
          label: `Share beyond ±${show(far, 3)} (${show(2 * normal.sf(far), 2)} for a normal with these quartiles)`,
          theory: 2 * law.sf(far),
          observed: draws.filter((draw) => Math.abs(draw) > far).length / draws.length,
        },
      ],
    };
  },
});
