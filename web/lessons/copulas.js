import {
  ARROW,
  column,
  figure,
  grid,
  histogram,
  InputError,
  known,
  lesson,
  padded,
  show,
  showAll,
  testFit,
  tex,
  windowOf,
} from "../ui/kit/index.js";
import { correlation } from "./vectors/findings.js";

/** @import { FigureOptions } from "../ui/kit/figure.js" */
/** @import { Now, Setting, Step } from "../ui/kit/lesson.js" */

/**
 * @typedef {object} Kind
 * @property {{ kind: any, correlation?: number, theta?: number, df?: number }} spec
 * @property {(q: number) => number} both the chance that both uniforms are below q
 * @property {(step: Step) => number[]} start the independent uniforms behind a draw
 * @property {(step: Step) => [string, string]} words for its first two beats
 */

/** A uniform this near an end counts as extreme. */
const CORNER = 0.05;
const MOST_DOTS = 4000;
const ANGLES = 200;
/** Kendall's τ is estimated from the pairs of draws that are at most this far apart in the run. */
const LAGS = 50;
const NORMALS = { second: "normal()" };
const OPPOSED = { kind: "gumbel", tau: -0.5 };

/** The copula that has the reader's Kendall's τ. @param {Setting} setting @returns {Kind} */
function kindOf({ v, input: { kind, tau, df } }) {
  if (kind === "clayton") {
    const theta = (2 * tau) / (1 - tau);
    return {
      spec: { kind, theta },
      both: (q) => (theta ? Math.max(2 * q ** -theta - 1, 0) ** (-1 / theta) : q * q),
      start: ({ w }) => w,
      words: ({ w }) => [
        `Draw two independent uniforms, ${showAll(w)}.`,
        `Keep the first, and with θ = ${show(theta, 3)} move the second`,
      ],
    };
  }
  if (kind === "gumbel") {
    if (tau < 0) {
      const error = new InputError(
        "tau",
        "A Gumbel copula needs a τ of 0 or more. The other kinds allow less.",
      );
      throw Object.assign(error, { code: "bad-argument" });
    }
    return {
      spec: { kind, theta: 1 / (1 - tau) },
      both: (q) => q ** (2 ** (1 - tau)),
      start: ({ e }) => [Math.exp(-e[0]), Math.exp(-e[1])],
      words: ({ e, logFrailty }) => [
        `Draw two independent exponentials, ${showAll(e)}. The ring shows them as uniforms.`,
        `Divide both by one shared V = ${show(Math.exp(logFrailty), 3)}, and turn them into uniforms`,
      ],
    };
  }
  const [rho, normal] = [Math.sin((Math.PI * tau) / 2), v.normal()];
  const single = df ? v.studentT({ df }) : normal;
  const wedge = (Math.PI * (1 - tau)) / 4;
  return {
    spec: df ? { kind, correlation: rho, df } : { kind, correlation: rho },
    // Owen's T function, which sums over directions the chance of lying beyond a line.
    both(q) {
      const y = single.quantile(q);
      let sum = 0;
      for (let i = 0.5; i < ANGLES; i++) {
        const square = (y / Math.cos((i * wedge) / ANGLES)) ** 2;
        sum += df ? (1 + square / df) ** (-df / 2) : Math.exp(-square / 2);
      }
      return Math.max(0, q - (sum * wedge) / ANGLES / Math.PI);
    },
    start: ({ z }) => [normal.cdf(z[0]), normal.cdf(z[1])],
    words: ({ z, stretch }) => [
      `Draw two independent normals, ${showAll(z)}. The ring shows them as uniforms.`,
      `Correlate them by ρ = ${show(rho, 3)}, ${df ? `stretch both by ${show(stretch, 3)}, ` : ""}and take their cdfs`,
    ],
  };
}

/** The share of pairs with the first uniform in the tail beyond q whose second is too. @param {Float64Array} us @param {number} q */
function together(us, q) {
  const side = q > 0.5 ? -1 : 1;
  let [first, both] = [0, 0];
  for (let i = 0; i < us.length; i += 2) {
    if (side * us[i] >= side * q) continue;
    first++;
    if (side * us[i + 1] < side * q) both++;
  }
  return both / first;
}

/** @param {Float64Array} us */
function kendall(us) {
  let [sum, pairs] = [0, 0];
  for (let i = 0; i < us.length; i += 2) {
    for (let j = Math.max(0, i - 2 * LAGS); j < i; j += 2, pairs++) {
      sum += Math.sign((us[i] - us[j]) * (us[i + 1] - us[j + 1]));
    }
  }
  return sum / pairs;
}

/**
 * The first of the points, with those marked whose uniforms are extreme together.
 * @param {Float64Array} points @param {Float64Array} us @param {Omit<FigureOptions, "aspect">} options
 */
function scatter(points, us, options) {
  const [xs, ys] = [0, 1].map((i) => column(points.subarray(0, 2 * MOST_DOTS), 2, i));
  /** @param {number} _ @param {number} i */
  const extreme = (_, i) =>
    Math.max(us[2 * i], us[2 * i + 1]) < CORNER || Math.min(us[2 * i], us[2 * i + 1]) > 1 - CORNER;
  const style = { size: xs.length > 600 ? 1.2 : 2.8, opacity: 0.55 };
  return figure({ ...options, aspect: 1, half: true })
    .dots(xs, ys, style)
    .dots(xs.filter(extreme), ys.filter(extreme), {
      ...style,
      tone: "extra",
      shape: "square",
      opacity: 1,
      label: "both extreme",
    });
}

/** @param {Float64Array} us @param {Partial<FigureOptions>} [options] */
const square = (us, options) =>
  scatter(us, us, {
    title: "The uniforms",
    alt: "Pairs of dependent uniforms in the unit square. Those that are extreme together are marked, in two corners.",
    x: [0, 1],
    y: [0, 1],
    xLabel: "U₁",
    yLabel: "U₂",
    ...options,
  });

/** @param {string} first @param {string} second */
const algorithm = (first, second) => [first, second, tex`Return each $X_i = F_i^{-1}(U_i)$.`];
const NORMAL_PAIR = tex`Draw standard normals $Z_1$ and $Z_2$.`;

export default lesson({
  group: "Composition",
  order: 5,
  title: "Copulas",
  summary: "Choose each variable’s law, and separately how they depend on each other.",
  symbols: { U: "helper", X: "draw" },
  tour: [
    {
      text: tex`We want two variables that tend to rise together. Start with two independent uniforms, marked by the
        small ring. Press **Step** to make them [dependent]{helper}, and again to turn them into a [draw]{draw}.`,
      values: { seed: 5, at: 1 },
    },
    {
      text: tex`Drag the [green handle]{helper}. By [inversion](#/lesson/inversion), $U_1$ alone sets a normal $X_1$, and
        $U_2$ alone an exponential $X_2$. These two separate laws are the **margins**.`,
      values: { hand: "0.8, 0.9" },
    },
    {
      text: tex`The law of the points in the square is the **copula**. Slide its strength $\tau$: the cloud tightens,
        or slopes the other way, but the [bars]{draw} of $X_2$ keep to their curve.`,
      values: { many: true },
    },
    {
      text: tex`Now both margins are normal, yet the cloud is no ellipse. Clayton’s copula ties *low* values together.
        [Violet points]{extra} have both values in their lowest 5%, or both in their highest.`,
      values: { ...NORMALS, kind: "clayton", many: true },
    },
    {
      text: tex`Gumbel’s has the same margins and the same $\tau$, but ties *high* values. “Extreme together” plots the
        chance that the second is as extreme as a given level, when the first is. It now stays high on the right.`,
      values: { ...NORMALS, kind: "gumbel", many: true },
    },
  ],
  prose: tex`
    The law of one variable of a pair, taken alone, is its **margin**. Margins do not say how the two move together.
    A **copula** says just that: it is the joint law of two [uniforms]{helper} $U_1$ and $U_2$ that may depend on each
    other. [Inversion](#/lesson/inversion) then gives each [draw]{draw} the cdf that you want:
    $$X_1 = F_1^{-1}(U_1), \quad X_2 = F_2^{-1}(U_2).$$
    The strength is measured by **Kendall’s** $\tau$. Take two draws: $\tau$ is the chance that the one with the larger
    $U_1$ also has the larger $U_2$, minus the chance that it has not. Copulas with one $\tau$ still differ in their
    **tails**, the extreme values:

    - **Gaussian**: two normals with the correlation $\rho = \sin(\pi\tau/2)$, each put through its cdf $\Phi$. Far enough out, extremes come alone.
    - **t**: the same normals, both times one [random width](#/lesson/scale-mixtures), which varies more for a small $\nu$. Extremes come together at both ends.
    - **Clayton**, with $\theta = 2\tau/(1 - \tau)$: for $\tau > 0$, low values come together.
    - **Gumbel**, with $\theta = 1/(1 - \tau)$: high values do.

    The plot “Extreme together” shows this. At the level 0.05, say, it takes the draws whose $U_1$ is in the lowest 5%,
    and gives the share whose $U_2$ is too. Past 0.5 it does the same for the highest.
  `,
  proof: tex`
    Write $C(a, b)$ for the chance that $U_1 \le a$ and $U_2 \le b$. By [inversion](#/lesson/inversion),
    $X_i \le x$ just when $U_i \le F_i(x)$. Each $U_i$ is uniform, so $X_i$ has the cdf $F_i$, and the pair has the cdf
    $$C(F_1(x_1), F_2(x_2)).$$
    Every pair with continuous cdfs arises in this way: take $U_i = F_i(X_i)$, which is
    [uniform](#/lesson/integral-transform). This is **Sklar’s theorem**. It remains to draw from each $C$.

    **Gaussian and t.** $Y_1$ and $Y_2$ are standard normals, as $\rho^2 + (1 - \rho^2) = 1$, and their correlation is
    $\rho$. Times the [random width](#/lesson/scale-mixtures), each is a t. Either way its own cdf makes it uniform.

    **Clayton**, for $\theta > 0$, is defined by
    $$C(a, b) = (a^{-\theta} + b^{-\theta} - 1)^{-1/\theta}.$$
    [Given](#/lesson/conditionals) $U_1 = a$, the cdf of $U_2$ is $\partial C/\partial a$, which is
    $(C/a)^{1 + \theta}$. Set that equal to a uniform $W$, and solve:
    $$b^{-\theta} = 1 + a^{-\theta}\,(W^{-\theta/(1 + \theta)} - 1).$$
    The same steps serve for $-1 < \theta < 0$, with $C = 0$ where its bracket is negative.

    **Gumbel** is defined through $\psi(s) = \exp(-s^{1/\theta})$, by
    $$C(a, b) = \psi(\psi^{-1}(a) + \psi^{-1}(b)).$$
    A [positive stable](#/lesson/scale-mixtures) $V$ of index $1/\theta$ is one for which $e^{-sV}$ has the mean
    $\psi(s)$. As $\psi$ falls, $U_1 \le a$ means $E_1 \ge V\psi^{-1}(a)$. Given $V$, that has the chance
    $e^{-V\psi^{-1}(a)}$, independently of $U_2$. Multiply the two chances and average over $V$, to get $C(a, b)$.

    **The tails.** Given $U_1 \le q$, the chance that $U_2 \le q$ too is $C(q, q)/q$. For Clayton with $\theta > 0$ that is
    $(2 - q^\theta)^{-1/\theta}$, which tends to $2^{-1/\theta}$ as $q \to 0$.

    Gumbel has $C(q, q) = q^c$ with $c = 2^{1/\theta}$. Given $U_1 > q$, the chance that $U_2 > q$ is
    $(1 - 2q + q^c)/(1 - q)$, which tends to $2 - c$ as $q \to 1$.

    If two normals are both below $y$, so is their average. That has the standard deviation
    $d = \sqrt{(1 + \rho)/2}$, which is under 1. So the Gaussian’s chance is at most $\Phi(y/d)/\Phi(y)$, which tends to 0 as
    $y \to -\infty$.
  `,
  algorithm: {
    gaussian: algorithm(
      NORMAL_PAIR,
      tex`Set $Y_1 = Z_1$, $Y_2 = \rho Z_1 + \sqrt{1 - \rho^2}\,Z_2$ and $U_i = \Phi(Y_i)$, the normal cdf.`,
    ),
    t: algorithm(
      NORMAL_PAIR,
      tex`Correlate them, multiply both by one random width, and take the t’s cdf of each as $U_i$.`,
    ),
    clayton: algorithm(tex`Draw uniforms $U_1$ and $W$.`, tex`Invert the cdf of $U_2$ given $U_1$, at $W$.`),
    gumbel: algorithm(
      tex`Draw exponentials $E_1$ and $E_2$.`,
      tex`Draw a positive stable $V$, and set $U_i = \exp(-(E_i/V)^{1/\theta})$.`,
    ),
  },
  questions: [
    {
      ask: tex`Give the t copula $\tau = 0$. Are the two variables independent?`,
      values: { kind: "t", tau: 0, df: 1, many: true },
      answer: tex`No: the points gather in all four corners. A large shared width makes both extreme at once, in
        either direction. Given one in its lowest 5%, the other is too in 29% of draws, not 5%.`,
    },
    {
      ask: tex`Make both margins lognormal, and $\tau = -0.9$. Why is their correlation nowhere near −1?`,
      values: { tau: -0.9, first: "lognormal()", second: "lognormal()", many: true },
      answer: tex`Correlation measures closeness to a straight line, and these points hug a curve. It is −0.365 here, and
        no copula takes it below $-1/e = -0.368$. Unlike $\tau$, it depends on the margins.`,
    },
    {
      ask: tex`Can the Gumbel copula make one variable fall as the other rises?`,
      values: OPPOSED,
      refused: "bad-argument",
      answer: tex`No. Its only link is the shared $V$, which pushes both uniforms the same way. At $\tau = 0$ that is a
        constant, and they are independent.`,
    },
  ],
  inputs: {
    kind: {
      kind: "select",
      label: "Copula",
      value: "gaussian",
      options: [
        ["gaussian", "Gaussian"],
        ["t", "Student’s t"],
        ["clayton", "Clayton"],
        ["gumbel", "Gumbel"],
      ],
    },
    tau: { kind: "slider", label: "Strength τ", value: 0.5, min: -0.9, max: 0.9, step: 0.01 },
    df: { kind: "slider", label: "Degrees ν", value: 3, min: 1, max: 30, log: true, when: { kind: ["t"] } },
    first: { kind: "distribution", label: "Margin of X₁", value: "normal()" },
    second: { kind: "distribution", label: "Margin of X₂", value: "exponential()" },
  },
  examples: [
    { label: "Crashes come together", values: { ...NORMALS, kind: "clayton" } },
    { label: "Both tails: the t", values: { ...NORMALS, kind: "t" } },
    {
      label: "Two dependent counts",
      values: { first: "poisson(lambda = 4)", second: "poisson(lambda = 9)" },
    },
  ],
  opening: 400,
  stepped: 2000,

  run(setting) {
    const { v, input, seed, hold } = setting;
    const margins = ["first", "second"].map((name) => {
      if (input[name].dim === 1 && known(() => input[name].quantile(0.5)) !== undefined) return input[name];
      throw new InputError(name, "Give a distribution of single numbers that has a cdf, such as normal().");
    });
    const { spec, both, start, words } = kindOf(setting);
    const [x, y] = margins.map((margin, i) => hold(`margin ${i}`, padded(windowOf(margin), 0.03)));
    /** @param {number} q */
    const chance = (q) => (q > 0.5 ? (1 - 2 * q + both(q)) / (1 - q) : both(q) / q);
    const levels = grid(0.002, 0.998, 101);
    const chances = levels.map(chance);
    const checked = grid(CORNER, 1 - CORNER, 7);

    /** @type {Float64Array} */
    let uniforms = new Float64Array();
    /** One seed gives the same uniforms under any margins. @param {Now} now */
    function uniformsOf({ count }) {
      if (uniforms.length < 2 * count) uniforms = v.copula(spec).sample(count, { seed });
      return uniforms.subarray(0, 2 * count);
    }
    /** @param {number[]} hand */
    function tried([across, up = 0.5]) {
      const u = [across, up].map((each) => Math.max(0.002, Math.min(each, 0.998)));
      return { u, value: u.map((each, i) => margins[i].quantile(each)) };
    }

    return {
      dist: v.copula({ ...spec, margins }),
      variant: input.kind,
      narrate(step) {
        const [drawn, joined] = words(step);
        return [
          [1, drawn],
          [2, `${joined}: U = ${showAll(step.u)}.`],
          [3, `Each margin turns its own uniform into a value: X = ${showAll(step.value)}.`],
        ];
      },
      byHand: (hand) =>
        `Your uniforms U = ${showAll(tried(hand).u)} would give X = ${showAll(tried(hand).value)}.`,
      picture(now) {
        const us = uniformsOf(now);
        const left = square(us);
        const right = scatter(now.draws, us, {
          title: now.count > MOST_DOTS ? `The first ${show(MOST_DOTS)} draws` : "The draws",
          alt: "The same points, after each uniform has gone through the inverse of its margin’s cdf.",
          x,
          y,
          xLabel: "X₁",
          yLabel: "X₂",
        });
        const [step, beat] = now.hand ? [tried(now.hand), 3] : [now.step, now.beat];
        const [u1, u2] = step && beat >= 2 ? step.u : [];
        if (now.step) {
          const [w1, w2] = start(now.step);
          left.dot(w1, w2, { shape: "ring", size: 7 });
          if (beat >= 2) left.segment(w1, w2, u1, u2, ARROW);
        }
        if (!now.step || beat >= 2) {
          const move = (/** @type {number[]} */ ...hand) => ({ hand });
          left.handle(u1 ?? 0.5, u2 ?? 0.5, { label: "The two uniforms", tone: "helper", move });
        }
        if (!step || beat < 3) return [left, right];
        const [x1, x2] = step.value;
        const guide = /** @type {const} */ ({ tone: "helper", dash: true, width: 1.2 });
        left.curve([0, u1, u1], [u2, u2, 0], guide);
        return [left, right.curve([x[0], x1, x1], [x2, x2, y[0]], guide).dot(x1, x2)];
      },
      result(now) {
        const half = { half: true, aspect: 0.7 };
        const tails = figure({
          title: "Extreme together",
          alt: "The chance that the second uniform is beyond a level, given that the first is.",
          x: [0, 1],
          y: [0, 1],
          xLabel: "lowest ← level → highest",
          yLabel: "chance",
          ...half,
        })
          .curve(levels, chances, { label: "theory" })
          .dots(
            checked,
            checked.map((q) => together(uniformsOf(now), q)),
            { label: "draws", size: 4 },
          );
        const alone = { title: "X₂ alone", xLabel: "X₂", hold, ...half };
        return [histogram(v, column(now.draws, 2, 1), margins[1], alone), tails];
      },
      rows(now) {
        const us = uniformsOf(now);
        const rowAt = (/** @type {number} */ q, /** @type {string} */ end) => ({
          label: `U₂ in its ${end} 5%, given that U₁ is`,
          theory: Math.max(0, Number(chance(q).toFixed(5))),
          observed: together(us, q),
        });
        return [
          { label: "Kendall’s τ of the uniforms", theory: input.tau, observed: kendall(us) },
          rowAt(CORNER, "lowest"),
          rowAt(1 - CORNER, "highest"),
          {
            label: "Correlation of X₁ and X₂",
            observed: correlation(column(now.draws, 2, 0), column(now.draws, 2, 1)),
          },
        ];
      },
      verdict(now) {
        // The larger uniform has the cdf C(q, q), so its tenths test the dependence.
        const us = uniformsOf(now);
        const tenths = column(us, 2, 0).map((u, i) => Math.floor(10 * Math.max(u, us[2 * i + 1])));
        const values = Array.from({ length: 10 }, (_, k) => k);
        const below = [0, ...values.slice(1).map((k) => both(k / 10)), 1];
        const law = v.categorical({
          values,
          weights: values.map((k) => Math.max(0, below[k + 1] - below[k])),
        });
        return [
          testFit(v, tenths, law, { against: "the copula’s law for the larger uniform" }),
          testFit(v, column(now.draws, 2, 1), margins[1], { against: "the margin of X₂" }),
        ];
      },
    };
  },

  failure({ v, seed, error }) {
    if (error.parameter !== "tau") return undefined;
    const picture = ["Gumbel’s least: τ = 0", "Gumbel at τ = 0.5"].map((title, i) =>
      square(v.copula({ kind: "gumbel", theta: 1 + i }).sample(1000, { seed }), { title, equal: true }),
    );
    return {
      picture,
      sentence: "A Gumbel copula runs from independence to agreement. Its cloud never slopes down.",
    };
  },
});
