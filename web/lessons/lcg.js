import {
  ARROW,
  figure,
  histogram,
  indexed,
  lesson,
  literal,
  momentRows,
  show,
  tex,
} from "../ui/kit/index.js";
import { constantInputs, DEFAULT_LCG, RANDU, readConstants } from "./generators/constants.js";
import { cube, EDGE_ON, viewInput } from "./generators/cube.js";

/** @import { Now } from "../ui/kit/lesson.js" */

const STEPPED = 2000;
const MOST_HOURS = 256;
const MOST_NUMBERED = 32;
const RECENT = 40;
const TOY = { a: "5", c: "3", m: "16" };
const FIVE_LINES = { a: "5", c: "1", m: "2^32" };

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

/**
 * @param {number} count of the states after X₀ that have been visited
 * @param {bigint[]} move the state in hand and, once it is known, the next
 * @param {BigUint64Array} states
 * @param {bigint} m
 */
function dial(count, move, states, m) {
  const plot = figure({
    title: "The states X",
    alt: "The states 0 to m − 1 round a dial. Chords join each state to the next.",
    x: [-1.36, 1.36],
    y: [-1.32, 1.32],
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
  if (m <= MOST_NUMBERED) for (const i of hours.keys()) plot.text(...place(i, 1.22), String(i), { size: 11 });
  else
    for (const [i, name] of ["0", "m/4", "m/2", "3m/4"].entries())
      plot.text(...place((i * Number(m)) / 4, i % 2 ? 1.24 : 1.2), name, { size: 12 });

  const visited = Array.from(states.slice(Math.max(0, count - STEPPED), count + 1), (x) => place(x));
  plot.curve(...split(visited.slice(-RECENT)), { tone: "extra", width: 1, opacity: 0.3 });
  plot.dots(...split(visited), { tone: "extra", ...(m <= MOST_NUMBERED && { size: 4 }) });
  const [from, to] = move.map((state) => place(state));
  if (to) plot.segment(...from, ...to, ARROW).dot(...to);
  return plot.handle(...from, {
    label: "The state to start from",
    tone: "extra",
    step: Math.max(0.1, 7 / Number(m)),
    move: (x, y) => ({ hand: (Math.atan2(x, y) / (2 * Math.PI) + 1) % 1 }),
  });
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
    aspect: 0.55,
    half: true,
  });
  plot.curve(ns, us, { tone: "draw", width: 1, opacity: 0.4 }).dots(ns, us);
  return step && complete ? plot.dot(count, step.value) : plot;
}

/** @param {Float64Array} draws @param {number[]} current the pair in hand, if it is whole */
function pairs(draws, current) {
  const plot = figure({
    title: "Each U and the next",
    alt: "Each uniform against the one before it. The points lie on a lattice, which is coarse for a small modulus.",
    x: [-0.04, 1.04],
    y: [-0.04, 1.04],
    xLabel: "Uₙ",
    yLabel: "Uₙ₊₁",
    equal: true,
    half: true,
  }).dots(draws.slice(0, -1), draws.slice(1), draws.length < 70 ? { size: 4.5 } : {});
  return current.length > 1 ? plot.dot(current[0], current[1]) : plot;
}

export default lesson({
  group: "Uniform generators",
  order: 1,
  title: "Linear congruential generators",
  summary: "Multiply, add and keep the remainder: arithmetic that passes for chance.",
  symbols: { X: "extra", U: "draw" },
  tour: [
    {
      text: tex`A computer has no dice. It keeps a whole number, the [state]{extra} $X$: here one of 16 places on a
        dial. The next state is $5X + 3$, wrapped round the dial, and $U = X/16$ is handed out. Press **Step** twice.`,
      values: { ...TOY, at: 1 },
    },
    {
      text: tex`Nothing is left to chance: each state has one successor. Drag the [handle]{extra} round the dial
        to see where each one leads.`,
      values: { ...TOY, hand: 0.25 },
    },
    {
      text: tex`So once a state comes back, everything repeats. The length of the cycle is the **period**. Here it is
        16, the most that 16 places allow, and only 16 [pairs]{draw} of one $U$ and the next ever occur.`,
      values: { ...TOY, draws: 32 },
    },
    {
      text: tex`Multiply by 7 in place of 5, and the period falls to 4. Most of the dial is never visited.`,
      values: { ...TOY, a: "7", draws: 32 },
    },
    {
      text: tex`This dial has $2^{32}$ places, and the cycle visits them all. The [bars]{draw} are about level, yet
        each $U$ gives the next away: with so small a multiplier, the pairs lie on five lines.`,
      values: { ...FIVE_LINES, draws: 1000 },
    },
    {
      text: tex`A large, well-chosen multiplier makes the lines too many and too close to see. Now the numbers
        pass for **uniforms**: independent, and spread evenly from 0 to 1.`,
      values: { draws: 1000 },
    },
  ],
  prose: tex`
    Every method in this course starts from **uniforms**, numbers spread evenly from 0 to 1. A computer makes
    them by plain arithmetic. One of
    the oldest recipes keeps a whole number, the [state]{extra}, and updates it:
    $$X_n = (aX_{n-1} + c) \bmod m.$$
    Here “mod $m$” takes the remainder on division by $m$.
    Think of a dial with $m$ places. Each step spins the pointer round many times, and $U_n = X_n/m$ says
    where it stops. The seed is $X_0$, so one seed always gives one sequence.

    There are only $m$ states, and once one returns, all that followed it returns too. The length of that
    cycle is the *period*. By the **Hull–Dobell theorem** it is the full $m$ exactly when

    - $c$ and $m$ have no common factor,
    - every prime factor of $m$ divides $a - 1$, and
    - if 4 divides $m$, then 4 divides $a - 1$.

    A full period visits every state once, so the histogram is flat. It says nothing about the *order* of the
    visits. For that, look at pairs and triples: they always lie on a **lattice**, a slanted grid, and good
    constants only make it fine and even.
  `,
  proof: tex`
    **The Hull–Dobell theorem.** A full cycle passes through 0, so start there. Then
    $$X_n \equiv cS_n \pmod m,$$
    where $S_n = 1 + a + \dots + a^{n-1}$, and $\equiv$ means that the remainders agree. The period is full
    exactly when the first return to 0 is at $n = m$.

    *The conditions are needed.* The remainders modulo any divisor of $m$ follow the same rule, and a full
    cycle must run through all of them. Let $p$ be a prime factor of $m$.

    - If $p$ divides $c$, it divides every $X_n$, and the remainder 1 never comes.
    - If $p$ does not divide $a - 1$, then $(a - 1)x \equiv -c \pmod p$ has a solution. That remainder is its own
      successor, so the cycle could never leave it.
    - So if 4 divides $m$, then $a$ is odd. If 4 does not divide $a - 1$, it divides $a + 1$, and so
      $X_2$. The remainders modulo 4 then repeat after two steps.

    *They are enough.* As $c$ shares no factor with $m$, we have $X_n = 0$ exactly when $m$ divides $S_n$. We show that
    this is when $m$ divides $n$, taking each prime power $p^e$ of $m$ in turn.

    Since $a \equiv 1$, we have $S_n \equiv n \pmod p$. So $p$ divides $S_n$ exactly when it divides $n$, which
    settles $e = 1$. For $e > 1$, write $b = a^n = 1 + kp$, and factor:
    $$S_{pn} = S_n\,(1 + b + \dots + b^{p-1}).$$
    Modulo $p^2$, the binomial theorem gives $b^j \equiv 1 + jkp$, so the bracket leaves the same remainder as
    $$p + kp \cdot \frac{p(p-1)}{2}.$$
    For odd $p$ the second term is a multiple of $p^2$. For $p = 2$ it is too, since the third condition makes $k$
    even. So the bracket holds the factor $p$ exactly once. Each factor $p$ put into $n$ thus puts just one
    into $S_n$, and $p^e$ divides $S_n$ exactly when it divides $n$.

    **The lattice.** Taking the remainder subtracts $m$ some whole number $k$ of times. So the pair $(U_n, U_{n+1})$ is
    $$\left(0, \tfrac cm\right) + X_n \left(\tfrac 1m, \tfrac am\right) - k\,(0, 1).$$
    That is a fixed point plus whole multiples of two fixed vectors, which is what a lattice is. Each $k$ gives one
    line of slope $a$.
  `,
  algorithm: [
    tex`Multiply and add: $aX_{n-1} + c$.`,
    tex`Divide by $m$; the remainder is $X_n$.`,
    tex`Return $U_n = X_n/m$.`,
  ],
  questions: [
    {
      ask: tex`The toy has $a = 5$, $c = 3$ and $m = 16$. Set $a = 7$. Which condition fails, and what is the period?`,
      values: { ...TOY, a: "7", draws: 20 },
      answer: tex`4 divides 16 but not $a - 1 = 6$. From $X_0 = 1$ the states run 10, 9, 2, 1, so the period falls from 16 to 4.`,
    },
    {
      ask: tex`Take $a = 1$, $c = 1$ and $m = 200$. Is the period full? Does the test of fit, which compares the values with an even spread, object?`,
      values: { a: "1", c: "1", m: "200", draws: 200 },
      answer: tex`The period is full, and after 200 draws the test is content: the values are spread perfectly evenly. Yet
        this generator only counts. A test that ignores order cannot see that, but the pairs show it at once.`,
    },
    {
      ask: tex`In the worked example, is each $X_n$ odd or even? Why would $X_n \bmod 2$ make a poor coin? Step to see them.`,
      values: { at: 2 },
      answer: tex`They alternate. When $m$ is a power of 2, the last $k$ bits form a generator of their own with
        modulus $2^k$, so they repeat within $2^k$ steps. Use the leading bits, as $X_n/m$ does.`,
    },
  ],
  inputs: {
    ...constantInputs(DEFAULT_LCG),
    beside: {
      kind: "select",
      label: "Beside the dial",
      value: "pairs",
      options: [
        ["pairs", "Pairs"],
        ["triples", "Triples"],
      ],
    },
    view: viewInput("-60, 25"),
  },
  chief: ["a"],
  examples: [
    { label: "A toy to follow by hand", values: TOY },
    { label: "Full period, coarse lattice", values: { a: "137", c: "187", m: "256" } },
    { label: "Full period, bad multiplier", values: FIVE_LINES },
    { label: "A prime modulus, with c = 0", values: { a: "16807", c: "0", m: "2^31 - 1" } },
    {
      label: "RANDU: triples on 15 planes",
      values: { ...RANDU, beside: "triples", view: EDGE_ON, draws: STEPPED },
    },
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

    // Going round the cycle again adds no pair or triple, and would turn a few points into a fine cloud.
    const distinct = new Set(states).size;
    const lap = (distinct < states.length ? distinct : Number(m)) + 3;

    /** The state at a share of a turn, and its successor. @param {number[]} hand */
    function tried([turn]) {
      const from = BigInt(Math.round(Math.max(0, Math.min(turn || 0, 1)) * Number(m))) % m;
      return [from, (a * from + c) % m];
    }

    /** @param {Now} now */
    function moveOf({ hand, step, beat, count }) {
      if (hand) return tried(hand);
      return step
        ? Array.from(states.slice(step.draw, step.draw + Math.min(beat, 2)))
        : [statesTo(count)[count]];
    }

    /** @param {Now} now @param {boolean} flat pairs, and not triples */
    function lattice(now, flat) {
      const draws = now.draws.subarray(0, lap);
      if (!flat) return cube(draws, { view: input.view[0], stride: 1 });
      return pairs(
        draws,
        moveOf(now).map((state) => Number(state) / Number(m)),
      );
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
      byHand(hand) {
        const [from, to] = tried(hand);
        return `From X = ${from}: ${a} × ${from} + ${c} leaves ${to} on division by ${m}.`;
      },
      picture: (now) => [
        dial(now.count, moveOf(now), statesTo(now.count), m),
        lattice(now, input.beside === "pairs"),
      ],
      result: (now) => [
        sequence(now),
        histogram(v, now.draws, dist, {
          title: "Their spread",
          bins: 16,
          aspect: 0.55,
          half: true,
          xLabel: "U",
        }),
        lattice(now, input.beside !== "pairs"),
      ],
      rows: ({ draws, count }) => [
        ...conditions.map(({ text, holds }) => ({
          label: text,
          theory: "for full period",
          observed: holds ? "✓ holds" : "✕ fails",
        })),
        { label: "Period", theory: fullPeriod ? `m = ${input.m}` : "less than m", observed: period(count) },
        ...[1, 2, 3].map((n) => ({
          label: `State ${indexed("X", n)}`,
          theory: "",
          observed: String(states[n]),
        })),
        ...momentRows(v, draws, dist),
      ],
    };
  },
});
