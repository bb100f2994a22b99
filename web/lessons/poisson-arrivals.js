import { counted, figure, histogram, lesson, literal, momentRows, show, tex } from "../ui/kit/index.js";
import { latestDraws, ROWS, rod, rowTicks } from "./families/rods.js";

/** @import { Now, Run, Setting, Step } from "../ui/kit/lesson.js" */

/** The least positive double, below which a plain product is 0. */
const LOG_LEAST = Math.log(Number.MIN_VALUE);
const MOST_DOTS = 60;

/** e to a power, written out even where a double cannot hold it. @param {number} log */
function showExp(log) {
  if (log > -700) return show(Math.exp(log), 3);
  const power = Math.floor(log / Math.LN10);
  return `${show(Math.exp(log - power * Math.LN10), 3)}e${show(power)}`;
}

/** @param {Now} now @param {Setting} setting */
function timelines(now, { input: { lambda }, hold }) {
  const draws = latestDraws(now);
  const right = hold("time", [0, 1.25 * lambda + 3], 0.1)[1];
  const plot = figure({
    title: "Arrivals before the deadline",
    alt: "Each row is one draw: exponential gaps laid along a time line. The draw counts those that end by time λ.",
    x: [0, 1.2 * right],
    y: [0.4 - ROWS, 1.2],
    xLabel: "time",
    yLabel: "draw, newest first",
    yTicks: rowTicks(draws),
  });
  for (const [row, steps] of draws.entries()) {
    const lit = row === 0 && now.step !== undefined;
    const times = steps.map(({ time }) => Math.min(time, right));
    const { count, done, value } = steps[steps.length - 1];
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
    if (settled)
      plot.text(1.2 * right, -row, `N = ${show(value)}`, { tone: "draw", anchor: "end", bold: true });
  }
  return plot
    .rule({ x: lambda }, { tone: "theory", width: 2 })
    .text(lambda, 0.85, `λ = ${show(lambda, 3)}`, { anchor: "start", dx: 15 })
    .handle(lambda, 0.85, {
      label: "The deadline λ",
      axis: "x",
      tone: "theory",
      move: (time) => ({ lambda: time }),
    });
}

/** How many of these uniforms a plain product takes to round to 0. @param {Step[]} steps */
function underflow(steps) {
  let product = 1;
  for (const [i, { u }] of steps.entries()) {
    product *= u;
    if (product === 0) return i + 1;
  }
  return Infinity;
}

/** @param {Now} now @param {Setting} setting */
function descent(now, { input: { lambda }, hold }) {
  const draws = latestDraws(now);
  const depth = hold("time", [0, 1.25 * lambda + 3], 0.1)[1];
  const [floor, right] = [-depth, depth + 2 * Math.sqrt(depth)];
  const plot = figure({
    title: "The product falls through exp(−λ)",
    alt: "The logarithm of the running product falls with each uniform, until it passes −λ.",
    x: [0, right],
    y: [floor, 0],
    xLabel: "uniforms multiplied",
    yLabel: "log of the product",
    xWhole: true,
  });
  plot.rule({ y: -lambda }, { tone: "theory", width: 2, label: "−λ" }).handle(0.9 * right, -lambda, {
    label: "The threshold −λ",
    axis: "y",
    tone: "theory",
    move: (_, log) => ({ lambda: -log }),
  });
  if (-lambda < LOG_LEAST)
    plot.rule({ y: LOG_LEAST }, { tone: "reject", label: "a plain product rounds to 0" });
  for (const [row, steps] of [...draws.entries()].reverse()) {
    const logs = [0, ...steps.map(({ logProduct }) => Math.max(logProduct, floor))];
    const ks = [...logs.keys()];
    const { count, done } = steps[steps.length - 1];
    plot.curve(
      ks,
      logs,
      row ? { tone: "helper", width: 1, opacity: 0.5, label: "earlier" } : { tone: "draw" },
    );
    if (row) continue;
    const lost = underflow(steps);
    if (lost < steps.length)
      plot
        .segment(lost, logs[lost], lost, floor, { tone: "reject", width: 2.5, arrow: true })
        .text(lost, floor, `plain code gives ${show(lost - 1)}`, {
          tone: "reject",
          anchor: "end",
          dx: -8,
          dy: -9,
        });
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

/**
 * The same steps, with the common slip of returning the number of uniforms used.
 * @param {Setting} setting @param {import("#variate").Univariate} dist @returns {Partial<Run>}
 */
function oneTooMany({ input: { method, lambda }, seed }, dist) {
  return {
    variant: `${method} slip`,
    trace: (n, maxSteps) => ({
      values: dist.sample(n, { seed }).map((count) => count + 1),
      steps: dist
        .trace(Math.min(n, Math.ceil((2 * maxSteps) / (lambda + 1)) + 20), { seed, maxSteps })
        .steps.map((step) => (step.done ? { ...step, value: Number(step.value) + 1 } : step)),
    }),
    code: (n) =>
      `const draws = v.from(${literal(dist)}).sample(${n}, { seed: ${literal(seed)} }).map((count) => count + 1);`,
    narrate(step) {
      const beats = NARRATION[method](step, lambda);
      if (step.done)
        beats[1] = [3, `That one went too far, but the slip counts it, and returns ${show(step.value)}.`];
      return beats;
    },
  };
}

const ADD = [tex`Set $T = 0$ and $N = 0$.`, tex`Draw $U$, and add $-\log U$ to $T$.`];
const MULTIPLY = [tex`Set $P = 1$ and $N = 0$.`, tex`Draw $U$, and multiply $P$ by it.`];
const AGAIN = tex`Add 1 to $N$, and go to 2.`;
const UNDERFLOW = { method: "uniform-product", lambda: 1000, draws: 20 };

export default lesson({
  group: "Transformation",
  order: 4,
  title: "Poisson counts from arrivals",
  summary: "Lay exponential gaps along a line, and count how many fit.",
  symbols: { U: "helper", N: "draw" },
  tour: [
    {
      text: tex`Buses come at random, one a minute on average. A uniform $U$ gives the [gap]{helper} $-\log U$ to the next.
        Press **Step** until one comes [too late]{reject} for the deadline $\lambda$. The draw $N$ counts [the others]{draw}.`,
      values: { at: 1 },
    },
    {
      text: tex`Each row is one draw. The [counts]{draw} pile up in the **Poisson** law of mean $\lambda$. Drag the
        deadline: a later one lets more arrivals in, and each costs a uniform.`,
      values: { draws: 200 },
    },
    {
      text: tex`The gaps $-\log U$ add up to minus the log of the product of the $U$. So multiply until the product
        falls below $e^{-\lambda}$. The counts are the same, with no logarithm to work out.`,
      values: { method: "uniform-product", draws: 200 },
    },
    {
      text: tex`The usual slip is to count the [last uniform]{reject} too. Then every [bar]{draw} stands one place to the
        right of its true probability, and 0 never comes up.`,
      values: { method: "uniform-product", slip: true, many: true },
    },
  ],
  prose: tex`
    Let events arrive with independent [gaps]{helper} that are exponential with mean 1. By
    [inversion](#/lesson/inversion), a gap is $-\log U$ for a uniform $U$. The [number]{draw} $N$ of events that have come by time
    $\lambda$ has the **Poisson** law of mean $\lambda$:
    $$\Pr(N = n) = \frac{\lambda^n e^{-\lambda}}{n!}.$$
    So add gaps until their total $T$ [overshoots]{reject}, and count the rest.

    A sum of logarithms is the logarithm of a product. So the $n$-th arrival is late exactly when
    $$U_1 U_2 \cdots U_n < e^{-\lambda}.$$
    That gives the same method with no logarithms: multiply uniforms until the product $P$ falls below
    $e^{-\lambda}$, and return **one fewer** than you used.

    Either way a draw takes $\lambda + 1$ uniforms on average, so these methods suit a small $\lambda$.
  `,
  proof: tex`
    Write $T_n$ for the time of the $n$-th arrival. The times rise, so the count is $n$ just when that arrival is in
    time and the next is not:
    $$N = n \iff T_n \le \lambda < T_{n+1}.$$
    For $n = 0$, this asks that the first gap exceed $\lambda$, which has chance $e^{-\lambda}$.

    For $n \ge 1$, $T_n$ is a sum of $n$ exponentials, so it has the [gamma](#/lesson/gamma-and-beta) density
    $t^{n-1}e^{-t}/(n-1)!$. Given that $T_n = t \le \lambda$, the next gap must exceed $\lambda - t$. It is independent of the
    earlier gaps, so that has chance $e^{-(\lambda - t)}$. Add over all such $t$:
    $$\begin{aligned} \Pr(N = n) &= \int_0^\lambda \frac{t^{n-1}e^{-t}}{(n-1)!}\, e^{-(\lambda - t)}\,dt \\
      &= e^{-\lambda} \int_0^\lambda \frac{t^{n-1}}{(n-1)!}\,dt \\
      &= \frac{\lambda^n e^{-\lambda}}{n!}. \end{aligned}$$
    These are the Poisson probabilities. They add to 1, so the loop is sure to end. It uses $N + 1$ uniforms, whose mean
    is $\lambda + 1$.

    **The product.** After $n$ uniforms,
    $$P = U_1 \cdots U_n = e^{-T_n}.$$
    So $P < e^{-\lambda}$ just when $T_n > \lambda$. The two loops stop at the same uniform, and return the same count.
  `,
  algorithm: {
    arrivals: [...ADD, tex`If $T > \lambda$, return $N$.`, AGAIN],
    "uniform-product": [...MULTIPLY, tex`If $P < e^{-\lambda}$, return $N$.`, AGAIN],
    "arrivals slip": [...ADD, tex`If $T > \lambda$, return $\tone{reject}{N + 1}$.`, AGAIN],
    "uniform-product slip": [...MULTIPLY, tex`If $P < e^{-\lambda}$, return $\tone{reject}{N + 1}$.`, AGAIN],
  },
  questions: [
    {
      ask: tex`Keep the seed and change the method. Do the counts change?`,
      values: { method: "uniform-product" },
      answer: tex`No. Both use the same uniforms, and $\log P = -T$ at every step, so they stop at the same one.`,
    },
    {
      ask: tex`Suppose you forgot to return one fewer. Which value would never come up, and how often should it at $\lambda = 4$?`,
      values: { method: "uniform-product", slip: true, many: true },
      answer: tex`Zero, which needs the very first gap to overshoot. It has probability $e^{-4} \approx 0.018$. The mean would be 5, too.`,
    },
    {
      ask: tex`The least positive number that a computer’s usual arithmetic holds is about $e^{-744}$. What would the product method do at $\lambda = 1000$, if coded just as it is written?`,
      values: UNDERFLOW,
      answer: tex`$e^{-1000}$ rounds to 0, and $P < 0$ never holds, so the loop never ends. With $\le$ it ends when $P$
        too rounds to 0, and gives counts near 745 with no warning. Variate keeps track of the product’s scale
        separately, so its counts stay near 1,000.`,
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
    slip: { kind: "toggle", label: "Slip: count the last one too", value: false },
  },
  examples: [
    { label: "The same draws, by products", values: { method: "uniform-product" } },
    { label: "Rare events", values: { lambda: 0.5 } },
    { label: "λ = 1000, where exp(−λ) rounds to 0", values: UNDERFLOW },
  ],
  opening: 120,

  run(setting) {
    const { v, input, hold } = setting;
    const { method, lambda, slip } = input;
    const dist = v.poisson({ lambda, method });
    return {
      dist,
      variant: method,
      narrate: (step) => NARRATION[method](step, lambda),
      ...(slip ? oneTooMany(setting, dist) : {}),
      picture: (now) => (method === "arrivals" ? timelines : descent)(now, setting),
      result: ({ draws }) => histogram(v, draws, dist, { hold, xLabel: "count N", title: "The counts" }),
      rows({ draws, count, done }) {
        const used = done.findLastIndex((step) => step.done) + 1;
        const traced = done.filter((step) => step.done).length;
        return [
          ...momentRows(v, draws, dist),
          {
            label: "Chance of 0",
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
