import { figure, histogram, lesson, momentRows, pluck, show, tex } from "../ui/kit/index.js";
import { latestDraws, ROWS, rod, rowTicks } from "./families/rods.js";

/** @import { Run, Setting } from "../ui/kit/lesson.js" */

/** @param {Setting} setting @returns {Run} */
function sumOfExponentials({ v, input: { shape, rate } }) {
  const dist = v.gamma({ shape, rate, method: "sum-of-exponentials" });
  /** @type {[number, number]} */
  const x = [0, v.gamma({ shape, rate: Math.min(rate, 1) }).isf(0.002)];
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
        title: "Exponentials, end to end",
        alt: "Each row is one draw: exponential pieces laid end to end. The draw is where the last piece ends.",
        note: "Each piece is drawn at length E/λ. The newest draw is on top.",
        x,
        y: [0.4 - ROWS, 0.6],
        xLabel: "x",
        yLabel: "draw",
        yTicks: rowTicks(draws),
        aspect: 0.45,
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
      return plot.rule({ x: dist.mean }, { label: "mean, k/λ" });
    },
    result: ({ draws }) => histogram(v, draws, dist, { x, aspect: 0.28 }),
  };
}

/** @param {Setting} setting @returns {Run} */
function gammaRatio({ v, input: { alpha, beta } }) {
  const dist = v.beta({ alpha, beta, method: "gamma-ratio" });
  const total = v.gamma({ shape: alpha + beta });
  const reach = v.gamma({ shape: Math.max(alpha, beta) }).isf(0.002);
  const half = /** @type {const} */ ({ half: true, aspect: 0.9 });
  return {
    dist,
    variant: "beta",
    narrate: ({ g1, g2, value }) => [
      [1, `The first gamma is G₁ = ${show(g1)}.`],
      [2, `The second is G₂ = ${show(g2)}, so the total is ${show(g1 + g2)}.`],
      [3, `The first one’s share is X = ${show(g1)} / ${show(g1 + g2)} = ${show(value)}.`],
    ],
    picture({ step, beat, done, many }) {
      const plane = figure({
        title: "Two gammas",
        alt: "Pairs of gamma draws. All points on one ray from the origin give the same share.",
        note: `Along a ray the share X is fixed.${many ? ` The first ${show(done.length)} draws are shown.` : ""}`,
        x: [0, reach],
        y: [0, reach],
        xLabel: "G₁",
        yLabel: "G₂",
        ...half,
      });
      const shares = figure({
        title: "Share and total",
        alt: "The same points by share and total. The spread of the share is the same at every total.",
        note: "The share has one law at every height.",
        x: [0, 1],
        y: [0, total.isf(0.001)],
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
      if (!step) return [plane, shares];
      const { g1, g2, value } = step;
      plane
        .curve([0, g1, g1], [0, 0, beat >= 2 ? g2 : 0], { tone: "now", width: 3 })
        .dot(g1, beat >= 2 ? g2 : 0);
      if (beat >= 3) {
        plane.segment(0, 0, ...rim(value), { tone: "now", dash: true });
        shares.rule({ x: value }, { tone: "now", width: 1.5 }).dot(value, g1 + g2);
      }
      return [plane, shares];
    },
    result: ({ draws }) => histogram(v, draws, dist, { x: [0, 1], aspect: 0.28 }),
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

export default lesson({
  group: "Transformation",
  order: 2,
  title: "Gamma and beta",
  summary: "Add exponentials to get a gamma; take one gamma’s share of two to get a beta.",
  prose: tex`
    Events come at rate $\lambda$, with independent exponential waits between them. The time of the $k$-th is
    a sum of $k$ waits, and its law is the **gamma** with shape $k$ and rate $\lambda$:
    $$X = (E_1 + \dots + E_k)/\lambda,$$
    where each $E_i = -\log U_i$. The shape counts the pieces, and the rate only changes the unit. The method
    needs a whole $k$, and costs $k$ logarithms; other shapes are drawn by [rejection](#/lesson/rejection).

    Now take independent gammas $G_1$ and $G_2$, with shapes $\alpha$ and $\beta$ and rate 1. The share that
    the first has in their total,
    $$X = \frac{G_1}{G_1 + G_2},$$
    is **beta** with parameters $\alpha$ and $\beta$. To see why, [change variables](#/lesson/change-of-variables) to the
    share $x$ and the total $t$. The Jacobian is $t$, and the joint density is in proportion to
    $$x^{\alpha-1}(1-x)^{\beta-1} \cdot t^{\alpha+\beta-1}e^{-t}.$$
    That is a beta density times a gamma density. So the total tells you nothing about the share.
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
      answer: tex`Their ratio is $1/\sqrt{k}$, so it falls from a half to a quarter. Long and short pieces offset each other, and the sum nears a normal, by the central limit theorem.`,
    },
    {
      ask: tex`Choose the beta, with $\alpha = \beta = 1$. Which law is that? Then try 0.2 for both.`,
      answer: tex`The uniform: one exponential’s share of two is equally likely to be anything. At shape 0.2 a gamma
        is often tiny, so one of the pair usually dwarfs the other, and the share heaps up at 0 and 1.`,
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
  },
  examples: [
    { label: "Beta(2, 5)", values: { target: "beta" } },
    { label: "A U-shaped beta", values: { target: "beta", alpha: 0.5, beta: 0.5 } },
  ],
  opening: 119,

  run: (setting) => (setting.input.target === "gamma" ? sumOfExponentials(setting) : gammaRatio(setting)),
});
