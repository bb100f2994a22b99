import { figure, histogram, lesson, literal, momentRows, pluck, show, tex } from "../ui/kit/index.js";
import { latestDraws, ROWS, rod, rowTicks } from "./families/rods.js";

/** @import { Run, Setting, Step } from "../ui/kit/lesson.js" */

/** @param {Setting} setting @returns {Run} */
function sumOfExponentials({ v, input: { shape, rate }, hold }) {
  const dist = v.gamma({ shape, rate, method: "sum-of-exponentials" });
  const x = hold("x", [0, Math.max(dist.isf(0.002), 10 / Math.max(rate, 1))], 0.1);
  return {
    dist,
    variant: "gamma",
    narrate({ u, exponential, sum, value }, index) {
      /** @type {[number, string][]} */
      const beats = [
        [2, `Piece ${(index % shape) + 1} of ${shape}: U = ${show(u)} gives E = ${show(exponential)}.`],
        [3, `Lay it on the end. The sum is now S = ${show(sum)}.`],
      ];
      return value === undefined
        ? beats
        : [...beats, [4, `No piece is left to add: X = ${show(sum)} / ${show(rate)} = ${show(value)}.`]];
    },
    picture(now) {
      const draws = latestDraws(now);
      const plot = figure({
        title: "Pieces of length E/λ, end to end",
        alt: "Each row is one draw: exponential pieces laid end to end. The draw is where the last piece ends.",
        x,
        y: [0.4 - ROWS, 1.2],
        yLabel: "draw, newest first",
        yTicks: rowTicks(draws),
      });
      for (const [row, steps] of draws.entries()) {
        const lit = row === 0 && now.step !== undefined;
        rod(
          plot,
          row,
          steps.map(({ sum }) => sum / rate),
          lit,
        );
        const { value } = steps[steps.length - 1];
        if (value === undefined || (lit && !now.complete)) continue;
        plot.dot(value, -row, { tone: "draw", size: 4.5, label: "X" });
        plot.text(Math.min(value, x[1]), -row, show(value, 3), { anchor: "start", dx: 9, size: 12 });
      }
      return plot.rule({ x: dist.mean }, { tone: "theory", label: "mean, k/λ" }).handle(dist.mean, 0.85, {
        label: "The mean, which sets the number of pieces",
        axis: "x",
        tone: "theory",
        step: 1 / rate,
        move: (mean) => ({ shape: mean * rate }),
      });
    },
    result: ({ draws }) => histogram(v, draws, dist, { x, hold }),
  };
}

/**
 * The same pairs of gammas, with the second one at another rate.
 * @param {Setting} setting @param {import("#variate").Univariate} dist @returns {Pick<Run, "trace" | "code">}
 */
function unequalRates({ input: { second }, seed }, dist) {
  /** @param {number} x */
  const share = (x) => x / (x + (1 - x) / second);
  return {
    trace: (n, maxSteps) => ({
      values: dist.sample(n, { seed }).map(share),
      steps: dist
        .trace(Math.min(n, maxSteps), { seed, maxSteps })
        .steps.map((step) => ({ ...step, g2: Number(step.g2) / second, value: share(Number(step.value)) })),
    }),
    code: (n) =>
      `const shares = v.from(${literal(dist)}).sample(${n}, { seed: ${literal(seed)} });\n// Divide the second gamma by its rate.\nconst draws = shares.map((x) => x / (x + (1 - x) / ${second}));`,
  };
}

/** @param {Setting} setting @returns {Run} */
function gammaRatio(setting) {
  const { v, input, hold } = setting;
  const { alpha, beta, second } = input;
  const dist = v.beta({ alpha, beta, method: "gamma-ratio" });
  const total = v.gamma({ shape: alpha + beta });
  const farthest = Math.max(
    v.gamma({ shape: alpha }).isf(0.002),
    v.gamma({ shape: beta, rate: second }).isf(0.002),
  );
  const [, reach] = hold("gammas", [0, farthest], 0.1);
  const half = /** @type {const} */ ({ half: true, aspect: 0.9 });
  /** @param {number[]} hand */
  function tried([first, other = first]) {
    const [g1, g2] = [first, other].map((g) => Math.max(g, 0.01));
    return { g1, g2, value: g1 / (g1 + g2) };
  }
  /** @param {Step} step */
  const shareOf = ({ g1, g2, value }) =>
    `The first one’s share is X = ${show(g1)} / ${show(g1 + g2)} = ${show(value)}.`;
  return {
    dist,
    ...(second === 1 ? {} : unequalRates(setting, dist)),
    variant: "beta",
    narrate: (step) => [
      [1, `The first gamma is G₁ = ${show(step.g1)}.`],
      [2, `The second is G₂ = ${show(step.g2)}, so the total is ${show(step.g1 + step.g2)}.`],
      [3, shareOf(step)],
    ],
    byHand: (hand) => shareOf(tried(hand)),
    picture(now) {
      const { done, hand } = now;
      const { step, beat } = hand ? { step: tried(hand), beat: 3 } : now;
      const plane = figure({
        title: "Two gammas",
        alt: "Pairs of gamma draws. All points on one ray from the origin give the same share.",
        note: "Along a ray the share is fixed.",
        x: [0, reach],
        y: [0, reach],
        xLabel: "G₁",
        yLabel: "G₂",
        ...half,
      });
      const shares = figure({
        title: "Share and total",
        alt: "The same points by share and total. The spread of the share is the same at every total.",
        note: second === 1 ? "Shares are alike at every total." : "The cloud leans: the rates differ.",
        x: [0, 1],
        y: [0, 1.25 * reach],
        xLabel: "share X",
        yLabel: "total G₁ + G₂",
        ...half,
      });
      /** @param {number} share @returns {[number, number]} */
      const rim = (share) => [
        (reach * share) / Math.max(share, 1 - share),
        (reach * (1 - share)) / Math.max(share, 1 - share),
      ];
      plane.dots(pluck(done, "g1"), pluck(done, "g2"), { tone: "helper" });
      for (const share of [0.2, 0.4, 0.6, 0.8]) {
        const [g1, g2] = rim(share);
        plane
          .segment(0, 0, g1, g2, { tone: "faint", width: 1 })
          .text(0.92 * g1, 0.92 * g2, String(share), { tone: "muted", size: 12 });
        shares.rule({ x: share }, { tone: "faint", dash: false });
      }
      shares.dots(
        pluck(done, "value"),
        done.map(({ g1, g2 }) => g1 + g2),
      );
      plane.handle(step?.g1 ?? alpha, step ? (beat >= 2 ? step.g2 : 0) : beta / second, {
        label: "The pair of gammas",
        move: (g1, g2) => ({ hand: [g1, g2] }),
      });
      if (!step) return [plane, shares];
      const { g1, g2, value } = step;
      plane.curve([0, g1, g1], [0, 0, beat >= 2 ? g2 : 0], { tone: "now", width: 3 });
      if (beat >= 3) {
        plane.segment(0, 0, ...rim(value), { tone: "now", dash: true });
        shares.rule({ x: value }, { tone: "now", width: 1.5 }).dot(value, g1 + g2);
      }
      return [plane, shares];
    },
    result({ draws }) {
      const plot = histogram(v, draws, dist, { x: [0, 1], hold, title: "Shares under the beta density" });
      for (const mark of plot.marks) mark.label &&= mark.label.replace("true", "beta");
      return plot;
    },
    rows({ draws, done, count }) {
      const totals = Float64Array.from(done, ({ g1, g2 }) => g1 + g2);
      const median = total.quantile(0.5);
      const large = pluck(done, "value").filter((_, i) => totals[i] > median);
      const some = count > done.length ? `, in the first ${show(done.length)}` : "";
      return [
        ...momentRows(v, draws, dist),
        momentRows(v, totals, total, `the total${some}`)[0],
        momentRows(v, large, dist, `X where the total is over ${show(median, 3)}${some}`)[0],
      ];
    },
  };
}

const UNEQUAL = { target: "beta", second: 4 };

export default lesson({
  group: "Transformation",
  order: 2,
  title: "Gamma and beta",
  summary: "Add exponentials to get a gamma; take one gamma’s share of two to get a beta.",
  symbols: { E: "helper", G: "helper", X: "draw" },
  tour: [
    {
      text: tex`A uniform $U$ gives an [exponential wait]{helper} $E = -\log U$, of mean 1. Press **Step** to lay two of
        them end to end. Their total is a [draw]{draw} $X$.`,
      values: { shape: 2, at: 1 },
    },
    {
      text: tex`The sum of $k$ waits has the **gamma** law of **shape** $k$. Drag the handle on the mean to add pieces.
        Long and short ones offset each other, and the [heap]{draw} grows more like a bell.`,
      values: { shape: 2, draws: 200 },
    },
    {
      text: tex`Now take two gammas, $G_1$ and $G_2$, and ask what share $X$ of their total is the first. Drag the point:
        along a ray from the corner, the total changes but the share does not.`,
      values: { target: "beta", hand: "4, 6" },
    },
    {
      text: tex`The share has the **beta** law. On the right, large totals and small ones have the same spread of
        shares: the total tells you nothing about $X$.`,
      values: { target: "beta", draws: 400 },
    },
    {
      text: tex`Both gammas must have the same rate. Here the waits in $G_2$ are a quarter as long. The cloud leans,
        and the [shares]{draw} miss the beta’s curve.`,
      values: { ...UNEQUAL, draws: 400 },
    },
  ],
  prose: tex`
    Events come at **rate** $\lambda$, with independent exponential waits between them. The time of the $k$-th is
    a sum of $k$ waits, and its law is the **gamma** with **shape** $k$ and rate $\lambda$:
    $$X = (E_1 + \dots + E_k)/\lambda,$$
    where each $E_i = -\log U_i$ comes from a uniform by [inversion](#/lesson/inversion). The shape counts the pieces,
    and the rate only changes the unit. The method
    needs a whole $k$, and costs $k$ logarithms; other shapes are drawn by [rejection](#/lesson/rejection).

    Now take independent gammas $G_1$ and $G_2$, with shapes $\alpha$ and $\beta$ and the same rate. The share that
    the first has in their total,
    $$X = \frac{G_1}{G_1 + G_2},$$
    has the **beta** law, whose density on $(0, 1)$ is in proportion to $x^{\alpha-1}(1-x)^{\beta-1}$. The share is
    independent of the total.
  `,
  proof: tex`
    The gamma of shape $k$ and rate $\lambda$ has the density
    $$f(x) = \frac{\lambda^k x^{k-1} e^{-\lambda x}}{\Gamma(k)}, \quad x > 0,$$
    where $\Gamma(k)$ makes the area 1. For a whole $k$ it is $(k-1)!$.

    **The sum.** The *moment generating function* of $X$ is $M(s)$, the mean of $e^{sX}$. Two laws for which it is finite
    and the same near $s = 0$ are one law. For the gamma and $s < \lambda$, multiplying $f$ by $e^{sx}$ gives
    $\lambda^k/(\lambda - s)^k$ times the gamma density of rate $\lambda - s$. That has area 1, so
    $$M(s) = \Big(\frac{\lambda}{\lambda - s}\Big)^k.$$
    Each piece $E_i/\lambda$ is exponential, the case $k = 1$, and has $\lambda/(\lambda - s)$. For their sum, $e^{sX}$ is a product of $k$
    independent factors, so its mean is the product of their means. That is the same $M(s)$, and the sum is gamma.

    **The share.** A common rate cancels from the share, so let it be 1. The pair $(G_1, G_2)$ has the density
    $$\frac{g_1^{\alpha-1} g_2^{\beta-1} e^{-(g_1 + g_2)}}{\Gamma(\alpha)\,\Gamma(\beta)}.$$
    [Change variables](#/lesson/change-of-variables) to the share $x$ and the total $t$. Then $g_1 = xt$ and
    $g_2 = (1-x)t$, which is one to one for $0 < x < 1$ and $t > 0$. The Jacobian is
    $$\det\begin{pmatrix} t & x \\ -t & 1 - x \end{pmatrix} = t.$$
    Substitute, and multiply by $t$. The density of $(x, t)$ is the product of
    $$\frac{\Gamma(\alpha+\beta)}{\Gamma(\alpha)\,\Gamma(\beta)}\, x^{\alpha-1}(1-x)^{\beta-1}$$
    and
    $$\frac{t^{\alpha+\beta-1}e^{-t}}{\Gamma(\alpha+\beta)}.$$
    The second is the gamma density of shape $\alpha + \beta$. Integrating it out leaves the first, the beta density, as
    that of $X$. And since the joint density is a product, share and total are independent.
  `,
  algorithm: {
    gamma: [
      tex`Set $S = 0$. Repeat $k$ times:`,
      tex`  Draw $U$, and set $E = -\log U$.`,
      tex`  Add $E$ to $S$.`,
      tex`Return $X = S/\lambda$.`,
    ],
    beta: [
      tex`Draw $G_1$, a gamma of shape $\alpha$.`,
      tex`Draw $G_2$, a gamma of shape $\beta$.`,
      tex`Return $X = G_1/(G_1 + G_2)$.`,
    ],
  },
  questions: [
    {
      ask: tex`Raise the shape from 4 to 16. How does the standard deviation compare with the mean? What does the histogram come to look like?`,
      values: { shape: 16, draws: 400 },
      answer: tex`Their ratio is $1/\sqrt{k}$, so it falls from a half to a quarter. Long and short pieces offset each other, and the sum nears a normal, by the central limit theorem.`,
    },
    {
      ask: tex`Choose the beta, with $\alpha = \beta = 1$. Which law is that? Then try 0.2 for both.`,
      values: { target: "beta", alpha: 1, beta: 1, many: true },
      answer: tex`The uniform: one exponential’s share of two is equally likely to be anything. At shape 0.2 a gamma
        is often tiny, so one of the pair usually dwarfs the other, and the share heaps up at 0 and 1.`,
    },
    {
      ask: tex`Give $G_2$ the rate 4, and leave $G_1$ at rate 1. Which step of the proof breaks?`,
      values: { ...UNEQUAL, draws: 400 },
      answer: tex`The exponent becomes $-t\,(x + 4(1 - x))$, which does not split into a part in $x$ and a part in $t$. A large
        total now points to a large share, and the share is not beta.`,
    },
  ],
  inputs: {
    target: {
      kind: "select",
      label: "Distribution",
      value: "gamma",
      options: [
        ["gamma", "Gamma, as a sum"],
        ["beta", "Beta, as a share"],
      ],
    },
    shape: {
      kind: "slider",
      label: "Shape k",
      value: 4,
      min: 1,
      max: 30,
      step: 1,
      when: { target: ["gamma"] },
    },
    rate: { kind: "slider", label: "Rate λ", value: 1, min: 0.25, max: 4, when: { target: ["gamma"] } },
    alpha: {
      kind: "slider",
      label: "Shape α",
      value: 2,
      min: 0.1,
      max: 30,
      log: true,
      when: { target: ["beta"] },
    },
    beta: {
      kind: "slider",
      label: "Shape β",
      value: 5,
      min: 0.1,
      max: 30,
      log: true,
      when: { target: ["beta"] },
    },
    second: {
      kind: "slider",
      label: "Rate of G₂",
      value: 1,
      min: 0.25,
      max: 4,
      step: 0.05,
      hint: "G₁ has rate 1. The share is beta only if the rates agree.",
      when: { target: ["beta"] },
    },
  },
  examples: [
    { label: "Beta(2, 5)", values: { target: "beta" } },
    { label: "A U-shaped beta", values: { target: "beta", alpha: 0.5, beta: 0.5 } },
    { label: "Not a beta: unequal rates", values: { ...UNEQUAL, draws: 400 } },
  ],
  opening: 119,

  run: (setting) => (setting.input.target === "gamma" ? sumOfExponentials(setting) : gammaRatio(setting)),
});
