import { counted, figure, lesson, momentRows, show, tex } from "../ui/kit/index.js";
import { latestDraws, ROWS, rod, rowTicks } from "./families/rods.js";

/** @import { Now, Step } from "../ui/kit/lesson.js" */

/** The least positive double, below which a plain product is 0. */
const LOG_LEAST = Math.log(Number.MIN_VALUE);
const MOST_DOTS = 60;

/** e to a power, written out even where a double cannot hold it. @param {number} log */
function showExp(log) {
  if (log > -700) return show(Math.exp(log), 3);
  const power = Math.floor(log / Math.LN10);
  return `${show(Math.exp(log - power * Math.LN10), 3)}e${show(power)}`;
}

/** @param {Now} now @param {number} lambda */
function timelines(now, lambda) {
  const draws = latestDraws(now);
  const right = 1.15 * lambda + 2;
  const plot = figure({
    title: "Arrivals before the deadline",
    alt: "Each row is one draw: exponential gaps laid along a time line. The draw counts those that end by time λ.",
    note: "The number at the right is the count. The newest draw is on top.",
    x: [0, 1.08 * right],
    y: [0.4 - ROWS, 0.6],
    xLabel: "time",
    yLabel: "draw",
    yTicks: rowTicks(draws),
    aspect: 0.45,
  });
  for (const [row, steps] of draws.entries()) {
    const lit = row === 0 && now.step !== undefined;
    const times = steps.map(({ time }) => Math.min(time, right));
    const { count, done } = steps[steps.length - 1];
    rod(plot, row, times, lit);
    const early = times.slice(0, count);
    if (lambda <= MOST_DOTS)
      plot.dots(
        early,
        early.map(() => -row),
        { label: "counted", size: 3.5, opacity: 1 },
      );
    if (done) plot.rejected([times[count]], [-row], { label: "too late", size: 3.5, opacity: 1 });
    const settled = done && (!lit || now.complete);
    if (settled) plot.text(1.08 * right, -row, show(count), { tone: "draw", anchor: "end", bold: true });
  }
  return plot.rule({ x: lambda }, { tone: "theory", width: 2, label: "time λ" });
}

/** @param {Now} now @param {number} lambda */
function descent(now, lambda) {
  const draws = latestDraws(now);
  const floor = -1.1 * lambda - 2;
  const plot = figure({
    title: "The product falls through exp(−λ)",
    alt: "The logarithm of the running product falls with each uniform, until it passes −λ.",
    x: [0, lambda + 4 * Math.sqrt(lambda) + 2],
    y: [floor, 0],
    xLabel: "uniforms multiplied",
    yLabel: "log of the product",
    xWhole: true,
  });
  plot.rule({ y: -lambda }, { tone: "theory", width: 2, label: "−λ" });
  if (floor < LOG_LEAST)
    plot.rule({ y: LOG_LEAST }, { tone: "reject" }).text(0, LOG_LEAST, "a plain product is 0 below here", {
      tone: "reject",
      anchor: "start",
      dx: 6,
      dy: 12,
    });
  for (const [row, steps] of [...draws.entries()].reverse()) {
    const logs = [0, ...steps.map(({ logProduct }) => Math.max(logProduct, floor))];
    const ks = [...logs.keys()];
    const { count, done } = steps[steps.length - 1];
    plot.curve(
      ks,
      logs,
      row ? { tone: "helper", width: 1, opacity: 0.5, label: "earlier draws" } : { tone: "draw" },
    );
    if (row) continue;
    if (lambda <= MOST_DOTS)
      plot.dots(ks.slice(1, count + 1), logs.slice(1, count + 1), { label: "counted", size: 4, opacity: 1 });
    if (now.step) plot.dot(steps.length, logs[steps.length], { shape: "ring", size: 8 });
    if (done)
      plot.rejected([steps.length], [logs[steps.length]], { label: "one too many", size: 4, opacity: 1 });
  }
  return plot;
}

/** @type {Record<string, (step: Step, lambda: number) => [number, string][]>} */
const NARRATION = {
  arrivals: ({ u, gap, time, count, done }, lambda) => [
    [2, `U = ${show(u)} gives a gap of ${show(gap)}, so the next arrival is at T = ${show(time, 5)}.`],
    done
      ? [
          3,
          `${show(time, 5)} is past λ = ${show(lambda)}, so this one is not counted. Return N = ${show(count)}.`,
        ]
      : [4, `${show(time, 5)} is in time. That makes ${counted(count, "arrival")}.`],
  ],
  "uniform-product": ({ u, logProduct, count, done }, lambda) => [
    [2, `Multiply by U = ${show(u)}. The product is P = ${showExp(logProduct)}.`],
    done
      ? [
          3,
          `P is below exp(−λ) = ${showExp(-lambda)}. It took ${counted(count + 1, "uniform")}, so return one fewer: N = ${show(count)}.`,
        ]
      : [
          4,
          `P = ${showExp(logProduct)} is not yet below exp(−λ) = ${showExp(-lambda)}. The count is ${show(count)}.`,
        ],
  ],
};

export default lesson({
  group: "Transformation",
  order: 4,
  title: "Poisson counts from arrivals",
  summary: "Lay exponential gaps along a line, and count how many fit.",
  prose: tex`
    Let events arrive with independent exponential gaps of mean 1. The number $N$ that have come by time
    $\lambda$ is Poisson with mean $\lambda$. For $N = k \ge 1$, the $k$-th arrival must come at some time
    $t \le \lambda$, which has a [gamma](#/lesson/gamma-and-beta) density, and the next gap must outlast $\lambda - t$:
    $$\int_0^\lambda \frac{t^{k-1}e^{-t}}{(k-1)!}\, e^{-(\lambda - t)}\,dt = \frac{\lambda^k e^{-\lambda}}{k!}.$$
    So add gaps until one overshoots, and count the rest.

    Each gap is $-\log U$, and a sum of logarithms is the logarithm of a product. The $k$-th arrival is late exactly when
    $$U_1 U_2 \cdots U_k < e^{-\lambda}.$$
    That gives the same method with no logarithms: multiply uniforms until the product falls below
    $e^{-\lambda}$, and return **one fewer** than you used.

    Either way a draw takes $\lambda + 1$ uniforms on average, so these methods suit a small $\lambda$.
  `,
  algorithm: {
    arrivals: [
      tex`Set $T = 0$ and $N = 0$.`,
      tex`Draw $U$, and add $-\log U$ to $T$.`,
      tex`If $T > \lambda$, return $N$.`,
      tex`Add 1 to $N$, and go to 2.`,
    ],
    "uniform-product": [
      tex`Set $P = 1$ and $N = 0$.`,
      tex`Draw $U$, and multiply $P$ by it.`,
      tex`If $P < e^{-\lambda}$, return $N$.`,
      tex`Add 1 to $N$, and go to 2.`,
    ],
  },
  questions: [
    {
      ask: tex`Keep the seed and change the method. Do the counts change?`,
      answer: tex`No. Both use the same uniforms, and $\log P = -T$ at every step, so they stop at the same one.`,
    },
    {
      ask: tex`Suppose you forgot to return one fewer. Which value would never come up, and how often should it at $\lambda = 4$?`,
      answer: tex`Zero, which needs the very first gap to overshoot. It has probability $e^{-4} \approx 0.018$. The mean would be 5, too.`,
    },
    {
      ask: tex`The least positive double is about $e^{-744}$. What would the product method do at $\lambda = 1000$, if coded just as it is written?`,
      answer: tex`$e^{-1000}$ rounds to 0, and $P < 0$ never holds, so the loop never ends. With $\le$ it ends when $P$
        too rounds to 0, and gives counts near 745 with no warning. Variate keeps track of the product’s scale
        separately: choose that example, draw 100,000 and check the mean.`,
    },
  ],
  inputs: {
    method: {
      kind: "select",
      label: "Method",
      value: "arrivals",
      options: [
        ["arrivals", "Add exponential gaps"],
        ["uniform-product", "Multiply uniforms"],
      ],
    },
    lambda: { kind: "slider", label: "Mean λ", value: 4, min: 0.1, max: 1000, log: true },
  },
  examples: [
    { label: "The same draws, by products", values: { method: "uniform-product" } },
    { label: "Rare events", values: { lambda: 0.5 } },
    { label: "λ = 1000, where exp(−λ) underflows", values: { method: "uniform-product", lambda: 1000 } },
  ],
  opening: 120,

  run({ v, input: { method, lambda } }) {
    const dist = v.poisson({ lambda, method });
    return {
      dist,
      variant: method,
      narrate: (step) => NARRATION[method](step, lambda),
      picture: (now) => (method === "arrivals" ? timelines : descent)(now, lambda),
      rows({ draws, count, done }) {
        const used = done.findLastIndex((step) => step.done) + 1;
        const traced = done.filter((step) => step.done).length;
        return [
          ...momentRows(v, draws, dist),
          {
            label: "P(N = 0)",
            theory: showExp(dist.logpdf(0)),
            observed: draws.filter((n) => n === 0).length / count,
          },
          ...(traced < count
            ? []
            : [{ label: "Uniforms a draw", theory: dist.mean + 1, observed: used / traced }]),
        ];
      },
    };
  },
});
