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
} from "../ui/kit/index.js";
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
const KEY_NAMES = { precision: "precision 1/σ²", variance: "variance σ²", sd: "standard deviation" };
/** "Far out" is this many standard deviations of the matched normal. */
const FAR = 3;
const BESIDE = { half: true, aspect: 0.62 };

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
    case "slip": {
      const mixing = v.from({ type: "gamma", shape: df / 2, rate: df / 2 });
      const dist = v.from({ type: "scaleMixture", variance: mixing });
      return { dist, law: v.from({ type: "studentT", df }), mixing, key: "variance" };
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

/** The draw that a point of the funnel stands for. @param {number[]} hand */
function tried([value, height = 1]) {
  const sd = Math.max(height, 0.02);
  return { sd, value, z: value / sd };
}

/**
 * Each draw at the height of its own standard deviation.
 * @param {Now} now @param {Range} x @param {number} top
 */
function funnel(now, x, top) {
  const { done, many, hand } = now;
  const [step, beat] = hand ? [tried(hand), 3] : [now.step, now.beat];
  const outside = done.filter(({ sd, value }) => sd > top || Math.abs(value) > x[1]).length;
  const plot = figure({
    title: many ? `The first ${show(done.length)} draws` : "A normal of every width",
    alt: "Draws plotted against their standard deviations form a funnel. The current one is drawn from the bell at its height.",
    note: outside ? `${percent(outside / done.length)} of the points lie outside the picture.` : "",
    x,
    y: [0, top],
    yLabel: "standard deviation σ",
  });
  const wedge = { fill: 0.05, width: 1, dash: true, label: "within 2σ" };
  plot.polygon([0, -4 * top, 4 * top], [0, 2 * top, 2 * top], { tone: "muted", ...wedge });
  plot.dots(pluck(done, "value"), pluck(done, "sd"), { label: "draws" });
  plot.handle(step && beat >= 2 ? step.value : 0, step?.sd ?? top / 2, {
    label: "The width σ, and the draw X",
    tone: "helper",
    move: (value, sd) => ({ hand: [value, sd] }),
  });
  if (!step || !(step.sd > 0 && step.sd <= top)) return plot;
  const { sd, value } = step;
  const xs = grid(Math.max(x[0], -4 * sd), Math.min(x[1], 4 * sd), 121);
  const bell = xs.map((at) => sd + 0.2 * top * Math.exp(-0.5 * (at / sd) ** 2));
  plot
    .rule({ y: sd }, { tone: "helper" })
    .area(xs, bell, { base: sd, tone: "helper", fill: 0.2 })
    .curve(xs, bell, { tone: "helper" })
    .text(x[0], sd, `σ = ${show(sd, 3)}`, { tone: "helper", bold: true, anchor: "start", dx: 5, dy: 12 });
  return beat >= 3 ? plot.segment(value, sd, value, 0, ARROW) : plot;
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
  symbols: { σ: "helper", X: "draw" },
  tour: [
    {
      text: tex`First pick a [width]{helper} $\sigma$ at random: the standard deviation of a normal bell. Then take
        one [draw]{draw} $X$ from that bell. Press **Step** twice.`,
      values: { at: 1 },
    },
    {
      text: tex`Drag the [green handle]{helper} up and down. Low down the bell is narrow, and its draws stay near 0.
        High up it is wide, and a draw far out is no surprise.`,
      values: { hand: "2, 1.8" },
    },
    {
      text: tex`Every draw gets a new width, so the points form a funnel. Forget the widths, and the
        [draws]{draw} follow **Student’s t**: a bell with more far values than a normal has.`,
      values: { draws: 600 },
    },
    {
      text: tex`The number $\nu$ sets how much the widths vary. At $\nu = 100$ they are nearly all alike, and the t is
        nearly normal. Slide $\nu$ down, and watch the funnel open.`,
      values: { df: 100, many: true },
    },
    {
      text: tex`Another law for the width gives another family. Here many widths are close to 0, and they build the
        sharp peak of the **Laplace** law.`,
      values: { family: "laplace", many: true },
    },
  ],
  prose: tex`
    A [mixture](#/lesson/mixtures) may have a component for every positive number. Draw a
    [standard deviation]{helper} $\sigma$ at random, and multiply it by an independent standard normal $Z$:
    $$X = \sigma Z.$$
    The narrow normals sharpen the peak and the wide ones fatten the **tails**, the chances of far values. The law
    of $\sigma$ decides which family comes out:

    - **Student’s t**, with $\nu$ degrees of freedom and scale $\sqrt S$: the **precision** $1/\sigma^2$ is [gamma](#/lesson/gamma-and-beta), of shape $\nu/2$ and rate $\nu S/2$.
    - **Laplace**, of scale $b$: the variance $\sigma^2$ is exponential, with mean $2b^2$.
    - **Logistic**: $\sigma$ is twice a draw from Kolmogorov’s law, the one behind the [test of fit](#/lesson/integral-transform).
    - **Symmetric stable**, of index $\alpha$: the variance is a positive stable draw, of index $\alpha/2$. A law is *stable* if a sum of $n$ draws is like one draw times $n^{1/\alpha}$.

    Given $\sigma$, everything is normal. That is why models with heavy-tailed errors are often fitted by drawing
    these hidden widths.
  `,
  proof: tex`
    Given the precision $\tau = 1/\sigma^2$, the draw is normal. So its density is that normal’s, averaged over
    the density $g$ of $\tau$:
    $$f(x) = \int_0^\infty \sqrt{\frac{\tau}{2\pi}}\, e^{-\tau x^2/2}\, g(\tau)\, d\tau.$$
    **Student’s t.** With the shape $a = \nu/2$ and the rate $r = \nu S/2$,
    $$g(\tau) = \frac{r^a}{\Gamma(a)}\, \tau^{a - 1} e^{-r\tau}.$$
    The factors that hold $\tau$ make another gamma integral:
    $$\begin{aligned} &\int_0^\infty \tau^{a - 1/2} e^{-(r + x^2/2)\tau}\, d\tau \\
    &\qquad = \frac{\Gamma(a + \tfrac12)}{(r + x^2/2)^{a + 1/2}}. \end{aligned}$$
    Multiply by the constants $r^a/(\sqrt{2\pi}\,\Gamma(a))$, and take $r$ out of the bracket:
    $$f(x) = \frac{\Gamma(\frac{\nu + 1}2)}{\Gamma(\frac\nu2)\sqrt{\pi\nu S}}
    \left(1 + \frac{x^2}{\nu S}\right)^{-\frac{\nu + 1}2}.$$
    This is the density of the t with scale $\sqrt S$.

    **The others** are quicker by the *characteristic function* $E[e^{itX}]$, which determines a law. A normal’s is
    $e^{-t^2\sigma^2/2}$, so the mixture’s is
    $$E[e^{itX}] = E[e^{-t^2\sigma^2/2}].$$
    An exponential $W$ of mean $m$ has $E[e^{-sW}] = 1/(1 + ms)$. With $m = 2b^2$ and $s = t^2/2$ this is
    $1/(1 + b^2t^2)$, which is the Laplace’s.

    The positive stable variance is scaled to have $E[e^{-s\sigma^2}] = e^{-(2s)^{\alpha/2}}$. That gives
    $e^{-|t|^\alpha}$, which defines the symmetric stable law.

    For a Kolmogorov $K$, we take as known that $(2K)^2$ has the law of a sum of independent exponentials, with
    means $2/j^2$ for $j = 1, 2, \dots$ Their factors multiply to Euler’s product
    $$\prod_{j \ge 1} \frac1{1 + t^2/j^2} = \frac{\pi t}{\sinh \pi t},$$
    which is the logistic’s.
  `,
  algorithm: {
    studentT: algorithm(tex`Draw $1/\sigma^2$ from the gamma of shape $\nu/2$ and rate $\nu S/2$.`),
    laplace: algorithm(tex`Draw $\sigma^2$ from the exponential of mean $2b^2$.`),
    logistic: algorithm(tex`Draw a Kolmogorov $K$, and set $\sigma = 2K$.`),
    stable: algorithm(tex`Draw $\sigma^2$ from the positive stable law of index $\alpha/2$.`),
    own: algorithm(tex`Draw $\sigma^2$ from your distribution.`),
    slip: algorithm(tex`By mistake, draw $\sigma^2$ from the gamma of shape and rate $\nu/2$.`),
  },
  questions: [
    {
      ask: tex`Raise $\nu$ to 100. What happens to the funnel, and to the tails?`,
      values: { df: 100 },
      answer: tex`The precision has mean $1/S$ and variance $2/(\nu S^2)$, so the points gather at
        $\sigma = \sqrt S$. With one width left, the t becomes a normal.`,
    },
    {
      ask: tex`A common slip takes the gamma draw for the variance, not the precision. Does it matter?`,
      values: { family: "slip", many: true },
      answer: tex`Yes. The t’s wide bells come from gamma draws near 0, and these now make narrow ones. The bars
        overshoot the peak, and at $\nu = 4$ the variance is 1 where it should be 2.`,
    },
    {
      ask: tex`Compare the stable law of $\alpha = 1$ with the t of $\nu = 1$.`,
      values: { family: "stable", alpha: 1, df: 1 },
      answer: tex`Both are the Cauchy, and their funnels have one law: a positive stable draw of index $\tfrac12$ is the
        reciprocal of a gamma of shape $\tfrac12$.`,
    },
    {
      ask: tex`Type a variance of your own. Can you make the tails *lighter* than a normal’s?`,
      values: { family: "own", variance: "uniform(min = 0.5, max = 1.5)", many: true },
      answer: tex`No. One measure of tails is the **kurtosis** $E[X^4]/E[X^2]^2$, which is 3 for a normal. Here it is
        $3E[\sigma^4]/E[\sigma^2]^2$, which is more than 3 unless $\sigma$ is constant.`,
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
        ["slip", "A slip: gamma as the t’s variance"],
      ],
    },
    df: {
      kind: "slider",
      label: "Degrees ν",
      value: 4,
      min: 1,
      max: 100,
      log: true,
      when: { family: ["studentT", "slip"] },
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
  chief: ["df", "scale", "alpha", "variance"],
  examples: [
    { label: "A t of scale 2, from S = 4", values: { spread: 4 } },
    { label: "Nearly normal: ν = 100", values: { df: 100 } },
    { label: "The Laplace’s sharp peak", values: { family: "laplace" } },
    { label: "The Cauchy as a stable law", values: { family: "stable", alpha: 1 } },
  ],
  opening: 250,
  stepped: 1000,

  run(setting) {
    const { v, input, hold } = setting;
    const { dist, law = dist, mixing, key } = recipeOf(setting);
    const [median, wide] = (key === "precision" ? [0.5, 0.005] : [0.5, 0.995]).map((p) =>
      TO_SD[key](mixing.quantile(p)),
    );
    const [, top] = hold("σ", [0, Math.max(Math.min(1.1 * wide, 5 * median), 2.5 * median)]);
    const normal = v.normal({ sd: law.quantile(0.75) / v.normal().quantile(0.75) });
    const far = FAR * Math.sqrt(normal.variance);
    const x = hold("x", [-2 * far, 2 * far]);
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
        [2, `The standard normal Z = ${show(z)} picks a place under the bell of that width.`],
        [3, `X = σ × Z = ${show(value)}. Keep X, and forget σ.`],
      ],
      byHand(hand) {
        const { sd, value, z } = tried(hand);
        return `With your width σ = ${show(sd, 3)}, the draw X = ${show(value, 3)} would take Z = ${show(z, 3)}.`;
      },
      picture: (now) => funnel(now, x, top),
      result: (now) => [
        histogram(v, now.draws, law, { x, hold, aspect: 0.3 }),
        histogram(v, pluck(now.done, key), mixing, {
          ...BESIDE,
          title: `The hidden ${name}`,
          xLabel: name,
          hold,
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
