import { ARROW, figure, histogram, lesson, literal, momentRows, show, tex } from "../ui/kit/index.js";
import { constantInputs, DEFAULT_LCG, RANDU, readConstants } from "./generators/constants.js";
import { cube, EDGE_ON, viewInput } from "./generators/cube.js";

/** @import { Now } from "../ui/kit/lesson.js" */

const STEPPED = 2000;
const MOST_HOURS = 256;
const MOST_NUMBERED = 32;
const RECENT = 60;

/**
 * X₀ … Xₙ exactly, which Xₙ/m is not where m passes 2^53.
 * @param {import("#variate").Rng} rng
 * @param {bigint} m
 * @param {number} n
 */
function statesOf(rng, m, n) {
  const start = BigInt(`0x${String(rng.toJSON().state).slice(-16)}`);
  const size = m > 2n ** 32n ? 8 : 4;
  const raw = new DataView(rng.bytes(size * n).buffer);
  return BigUint64Array.from({ length: n + 1 }, (_, i) => {
    if (i === 0) return start;
    return size === 8 ? raw.getBigUint64(8 * (i - 1), true) : BigInt(raw.getUint32(4 * (i - 1), true));
  });
}

/** @param {Now} now @param {BigUint64Array} states @param {bigint} m */
function dial({ step, beat, count }, states, m) {
  const plot = figure({
    title: "A dial with m places",
    alt: "The states 0 to m − 1 round a dial. Chords join each state to the next.",
    note: `From X₀: ${states.slice(0, 4).join(", ")}, …`,
    x: [-1.36, 1.36],
    y: [-1.25, 1.25],
    axes: false,
    equal: true,
    half: true,
  });
  /** @param {bigint | number} state @returns {[number, number]} */
  function place(state, radius = 1) {
    const angle = (2 * Math.PI * Number(state)) / Number(m);
    return [radius * Math.sin(angle), radius * Math.cos(angle)];
  }
  /** @param {number[][]} points @returns {[number[], number[]]} */
  const split = (points) => [points.map(([x]) => x), points.map(([, y]) => y)];

  plot.ellipse([0, 0], 1, { tone: "faint", width: 1 });
  const hours = Array.from({ length: m <= MOST_HOURS ? Number(m) : 0 }, (_, i) => place(i));
  plot.dots(...split(hours), { tone: "muted", shape: "ring", size: m > 64 ? 1 : 3 });
  if (m <= MOST_NUMBERED) for (const i of hours.keys()) plot.text(...place(i, 1.14), String(i), { size: 12 });
  else
    for (const [i, name] of ["0", "m/4", "m/2", "3m/4"].entries())
      plot.text(...place((i * Number(m)) / 4, i % 2 ? 1.21 : 1.13), name, { size: 12 });

  const visited = Array.from(states.slice(Math.max(0, count - STEPPED), count + 1), (x) => place(x));
  plot.curve(...split(visited.slice(-RECENT / 2)), { tone: "draw", width: 1, opacity: 0.3 });
  plot.dots(...split(visited), { label: "visited" });
  if (!step) return plot;
  const [from, to] = [place(states[step.draw]), place(states[step.draw + 1])];
  if (beat === 1) return plot.dot(...from);
  return plot.segment(...from, ...to, ARROW).dot(...to);
}

/** @param {Now} now */
function sequence({ draws, count, step, complete }) {
  const first = Math.max(0, count - RECENT);
  const us = draws.slice(first);
  const ns = us.map((_, i) => first + i + 1);
  const plot = figure({
    title: "The sequence",
    alt: "The latest uniforms in order. A short period shows as a repeating pattern.",
    x: [first, first + RECENT + 1],
    y: [0, 1],
    xLabel: "n",
    yLabel: "Uₙ",
    xWhole: true,
    aspect: 0.9,
    half: true,
  });
  plot.curve(ns, us, { tone: "draw", width: 1, opacity: 0.4 }).dots(ns, us);
  return step && complete ? plot.dot(count, step.value) : plot;
}

/** @param {Float64Array} draws */
const pairs = (draws) =>
  figure({
    title: "Pairs",
    alt: "Each uniform against the one before it. The points lie on a lattice, which is coarse for a small modulus.",
    x: [0, 1],
    y: [0, 1],
    xLabel: "Uₙ",
    yLabel: "Uₙ₊₁",
    equal: true,
    half: true,
  }).dots(draws.slice(0, -1), draws.slice(1));

export default lesson({
  group: "Uniform generators",
  order: 1,
  title: "Linear congruential generators",
  summary: "Multiply, add and keep the remainder: arithmetic that passes for chance.",
  prose: tex`
    Every method in this course starts from uniforms, and a computer makes those by plain arithmetic. One of
    the oldest recipes keeps a whole number, the *state*, and updates it:
    $$X_n = (aX_{n-1} + c) \bmod m.$$
    Think of a dial with $m$ places. Each step spins the pointer round many times, and $U_n = X_n/m$ says
    where it stops. The seed is $X_0$, so one seed always gives one sequence.

    There are only $m$ states, and once one returns, all that followed it returns too. The length of that
    cycle is the *period*. By the **Hull–Dobell theorem** it is the full $m$ exactly when

    - $c$ and $m$ have no common factor,
    - every prime factor of $m$ divides $a - 1$, and
    - if 4 divides $m$, then 4 divides $a - 1$.

    A full period visits every state once, so the histogram is flat. It says nothing about the *order* of the
    visits. For that, look at pairs and triples: they always lie on a lattice, and good constants only make it
    fine and even.
  `,
  algorithm: [
    tex`Multiply and add: $aX_{n-1} + c$.`,
    tex`Divide by $m$; the remainder is $X_n$.`,
    tex`Return $U_n = X_n/m$.`,
  ],
  questions: [
    {
      ask: tex`Choose the toy, with $a = 5$, $c = 3$ and $m = 16$. Now set $a = 7$. Which condition fails, and what is the period?`,
      answer: tex`4 divides 16 but not $a - 1 = 6$. From $X_0 = 1$ the states run 10, 9, 2, 1, so the period falls from 16 to 4.`,
    },
    {
      ask: tex`Take $a = 1$, $c = 1$ and $m = 200$. Is the period full? Does the test of fit object?`,
      answer: tex`The period is full, and after 200 draws the test is content: the values are spread perfectly evenly. Yet
        this generator only counts. A test that ignores order cannot see that, but the pairs show it at once.`,
    },
    {
      ask: tex`In the worked example, is each $X_n$ odd or even? Why would $X_n \bmod 2$ make a poor coin?`,
      answer: tex`They alternate. When $m$ is a power of 2, the last $k$ bits form a generator of their own with
        modulus $2^k$, so they repeat within $2^k$ steps. Use the leading bits, as $X_n/m$ does.`,
    },
  ],
  inputs: { ...constantInputs(DEFAULT_LCG), view: viewInput("-60, 25") },
  examples: [
    { label: "A toy to follow by hand", values: { a: "5", c: "3", m: "16" } },
    { label: "Full period, coarse lattice", values: { a: "137", c: "187", m: "256" } },
    { label: "Full period, bad multiplier", values: { a: "5", c: "1", m: "2^32" } },
    { label: "A prime modulus, with c = 0", values: { a: "16807", c: "0", m: "2^31 - 1" } },
    { label: "RANDU (draw 100,000)", values: { ...RANDU, view: EDGE_ON } },
  ],
  opening: 200,
  stepped: STEPPED,

  run({ v, input, seed }) {
    const { a, c, m } = readConstants(input);
    const generator = /** @type {const} */ ({ algorithm: "lcg", a, c, m });
    const { fullPeriod, conditions } = v.hullDobell({ a, c, m });
    const dist = v.uniform();
    let states = statesOf(v.rng(seed, generator), m, STEPPED);
    /** @param {number} n */
    function statesTo(n) {
      if (n >= states.length) states = statesOf(v.rng(seed, generator), m, n);
      return states;
    }

    /** @param {number} count */
    function period(count) {
      const before = statesTo(count).subarray(0, count).lastIndexOf(states[count]);
      return before < 0 ? "no repeat yet" : count - before;
    }

    return {
      dist,
      generator,
      code: (n) =>
        `const rng = v.rng(${literal(seed)}, ${literal(generator)});\nconst draws = v.uniform().sample(${n}, { rng });`,
      narrate({ draw, value }) {
        const [last, next] = [states[draw], states[draw + 1]];
        const earlier = states.indexOf(next);
        const again =
          earlier <= draw ? ` It came up before, at n = ${earlier}: the sequence is repeating.` : "";
        return [
          [1, `${a} × ${last} + ${c} = ${a * last + c}.`],
          [2, `Dividing by ${m} leaves the new state, ${next}.${again}`],
          [3, `U = ${next} / ${m} = ${show(value)}.`],
        ];
      },
      picture: (now) => [dial(now, statesTo(now.count), m), sequence(now)],
      result: ({ draws }) => [
        pairs(draws),
        cube(draws, { view: input.view[0], stride: 1 }),
        histogram(v, draws, dist, { bins: 16, aspect: 0.22, xLabel: "U" }),
      ],
      rows: ({ draws, count }) => [
        ...conditions.map(({ text, holds }) => ({
          label: text,
          theory: "for full period",
          observed: holds ? "✓ holds" : "✕ fails",
        })),
        { label: "Period", theory: fullPeriod ? `m = ${input.m}` : "less than m", observed: period(count) },
        ...momentRows(v, draws, dist),
      ],
    };
  },
});
