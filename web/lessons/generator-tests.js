import { figure, lesson, literal, show, showAll, tex } from "../ui/kit/index.js";
import { constantInputs, DEFAULT_LCG, RANDU, readConstants } from "./generators/constants.js";
import { cube, EDGE_ON, viewInput } from "./generators/cube.js";

/** @import { Variate } from "../ui/kit/library.js" */
/** @import { Verdict } from "../ui/kit/compare.js" */
/** @typedef {ReturnType<Variate["testGenerator"]>} Battery */

const SIDE = 16;
const CELLS = SIDE ** 3;
const FAILS = 1e-4;
const FLOOR = 1e-8;

/** @type {Record<string, { name: string, constants?: Record<string, string> }>} */
const GENERATORS = {
  randu: { name: "RANDU", constants: RANDU },
  lcg: { name: "LCG, m = 2³²", constants: DEFAULT_LCG },
  minstd: { name: "LCG, m = 2³¹ − 1", constants: { a: "16807", c: "0", m: "2^31 - 1" } },
  mt19937: { name: "Mersenne Twister" },
  pcg64: { name: "PCG64" },
  "xoshiro256++": { name: "xoshiro256++" },
  own: { name: "Your own LCG" },
};
const CHOICES = Object.entries(GENERATORS).map(([id, { name }]) => [id, name]);

/** Each test's title, and the mean of its statistic under a perfect generator. @type {Record<string, [string, number]>} */
const TESTS = {
  frequency: ["Frequency", 255],
  "serial-pairs": ["Pairs", 4095],
  "serial-triples": ["Triples", 4095],
  gaps: ["Gaps", 40],
  runs: ["Runs", 5],
  "birthday-spacings": ["Birthdays", 64],
};

/** Turning the cube sets the lesson up again, and must not wait for the battery. @type {Map<string, Battery>} */
const batteries = new Map();

/** @param {import("../ui/kit/lesson.js").Setting} setting @param {string} id */
function contestant({ v, input, seed }, id) {
  const { name, constants = id === "own" ? input : undefined } = GENERATORS[id];
  /** @type {Record<string, any>} */
  const options = constants ? { algorithm: "lcg", ...readConstants(constants) } : { algorithm: id };
  const source = `v.rng(${literal(seed)}, ${literal(options)})`;
  const battery = batteries.get(source) ?? v.testGenerator(v.rng(seed, options));
  if (batteries.size > 50) batteries.clear();
  batteries.set(source, battery);
  const triples = (/** @type {number} */ n) => v.uniform().sample(3 * n, { rng: v.rng(seed, options) });
  return { name, source, battery, triples };
}

/** @param {ArrayLike<number>} triple */
const cellOf = (triple) => Array.from(triple, (u) => Math.floor(SIDE * u));

/** @param {Float64Array} draws */
function emptyCells(draws) {
  const filled = new Set();
  for (let i = 0; i < draws.length; i += 3) {
    filled.add(cellOf(draws.subarray(i, i + 3)).reduce((cell, part) => SIDE * cell + part));
  }
  return CELLS - filled.size;
}

/** @param {{ name: string, battery: Battery }[]} pair */
function scoreboard(pair) {
  const names = pair[0].battery.map(({ name }) => TESTS[name][0]);
  const plot = figure({
    title: "The battery’s p-values",
    alt: "The p-value of each test for both generators, on a logarithmic scale. Points far to the left are failures.",
    note: "Each test takes 65,536 trials of its own, however far you have stepped.",
    x: [FLOOR / 3, 2],
    y: [0.4 - names.length, 0.6],
    xLog: true,
    xLabel: "p-value",
    xTicks: [
      [FLOOR, "≤ 1e−8"],
      [FAILS, "0.0001"],
      [0.01, "0.01"],
      [1, "1"],
    ],
    yTicks: names.map((name, i) => [-i, name]),
    aspect: 0.36,
  });
  plot.rect(FLOOR / 3, -names.length, FAILS, 1, { tone: "reject", fill: 0.09, label: "fails" });
  for (const [side, { name, battery }] of pair.entries()) {
    plot.dots(
      battery.map(({ pValue }) => Math.max(pValue, FLOOR)),
      battery.map((_, i) => 0.14 - 0.28 * side - i),
      { label: name, size: 4.5, opacity: 1, ...(side ? { tone: "extra", shape: "diamond" } : {}) },
    );
  }
  return plot;
}

/** @param {{ name: string, battery: Battery }} contestant @returns {Verdict} */
function judge({ name, battery }) {
  const failed = battery.filter(({ pValue }) => pValue < FAILS).map((test) => TESTS[test.name][0]);
  if (failed.length) {
    const detail = "A perfect generator does this badly on a test less than once in 10,000 runs.";
    return { level: "fails", headline: `${name} fails: ${failed.join(", ").toLowerCase()}`, detail };
  }
  const least = Math.min(...battery.map(({ pValue }) => pValue));
  const lead = `The least of the six p-values is ${show(least, 2)}.`;
  if (least < 0.01) {
    const detail = `${lead} One falls below 0.01 by chance in about 6% of runs. Try other seeds: a real fault comes back.`;
    return { level: "doubt", headline: `${name} leaves room for doubt`, detail };
  }
  const detail = `${lead} That does not prove it sound: another test, or a longer one, may find a fault.`;
  return { level: "fits", headline: `These tests find nothing against ${name}`, detail };
}

export default lesson({
  group: "Uniform generators",
  order: 2,
  title: "Testing a generator",
  summary: "Six tests, and a cube that gives a famous generator away.",
  prose: tex`
    No test can show that a generator is random; none is. A test picks a pattern, works out how often true
    uniforms would make it, and counts. A *battery* tries several, since each is blind to most faults:

    - **Frequency**: do values fill 256 equal cells evenly?
    - **Pairs** and **triples**: do successive values fill a square, and a cube?
    - **Gaps**: is the wait for a value below $1/8$ geometric?
    - **Runs**: are rising stretches as long as they should be?
    - **Birthday spacings**: among sorted points, do equal distances recur too often?

    RANDU, much used in the 1960s and 70s, is the [LCG](#/lesson/lcg) with $a = 2^{16} + 3$, $c = 0$ and
    $m = 2^{31}$. Squaring gives $a^2 = 6a - 9$ modulo $m$, so
    $$9U_n - 6U_{n+1} + U_{n+2}$$
    is always a whole number. It lies strictly between $-6$ and $10$, which leaves 15 values: every triple is on one of
    **15 planes**. Drag the ring to turn the cube, and see how well they hide.
  `,
  algorithm: [
    tex`Take the next three uniforms as a point.`,
    tex`Count it in one of $16^3$ equal cells.`,
    tex`At the end, compare each count $O$ with its mean $E$: $\chi^2 = \sum (O - E)^2/E$.`,
  ],
  questions: [
    {
      ask: tex`Which tests does RANDU pass? Would a histogram, or a plot of pairs, have warned you?`,
      answer: tex`It passes frequency, pairs, gaps and runs, so neither would. Set the view to 0, 90 to look
        straight down on the pairs. A fault can stay out of sight until a simulation uses three values at once.`,
    },
    {
      ask: tex`Test the LCG with $m = 2^{32}$. Its cube looks sound from every side. What catches it?`,
      answer: tex`Birthday spacings. Its points lie on a lattice too, too fine to see, and in a lattice the same
        distances come up again and again. About 64 repeats are expected, and it gives thousands.`,
    },
  ],
  inputs: {
    generator: { kind: "select", label: "Generator", value: "randu", options: CHOICES },
    ...constantInputs({ a: "1229", c: "1", m: "2048" }, { generator: ["own"] }),
    beside: { kind: "select", label: "Beside it", value: "mt19937", options: CHOICES.slice(0, -1) },
    view: viewInput(EDGE_ON),
  },
  examples: [
    { label: "RANDU from another side", values: { view: "-60, 25" } },
    { label: "A better LCG", values: { generator: "lcg" } },
    { label: "Two modern generators", values: { generator: "mt19937", beside: "xoshiro256++", seed: 5489 } },
  ],
  opening: 1500,
  stepped: 2000,

  run(setting) {
    const { v, input } = setting;
    const pair = [input.generator, input.beside].map((id) => contestant(setting, id));
    const [tested, other] = pair;
    const view = input.view[0];
    const randu = input.generator === "randu";
    const planeOf = (/** @type {ArrayLike<number>} */ u, i = 0) => 9 * u[i] - 6 * u[i + 1] + u[i + 2];

    /** @param {Float64Array} draws */
    function landmarks(draws) {
      if (randu) {
        const planes = new Set(Array.from({ length: draws.length / 3 }, (_, i) => planeOf(draws, 3 * i)));
        return [{ label: "Planes met so far", theory: 15, observed: planes.size }];
      }
      if (input.generator !== "mt19937") return [];
      const words = new DataView(v.rng(5489, { algorithm: "mt19937" }).bytes(40_000).buffer);
      return [
        { label: "Word 10,000 from seed 5489", theory: 4123659995, observed: words.getUint32(39_996, true) },
      ];
    }

    return {
      names: ["u1", "u2", "u3"],
      trace(n, maxSteps) {
        const values = tested.triples(n);
        const length = Math.min(n, maxSteps);
        return {
          values,
          steps: Array.from({ length }, (_, i) => ({ value: values.slice(3 * i, 3 * i + 3) })),
        };
      },
      code: (n) =>
        `const draws = v.uniform().sample(3 * ${n}, { rng: ${tested.source} });\nconst battery = v.testGenerator(${tested.source});`,
      narrate: ({ value }, index) => [
        [
          1,
          `The next point is ${showAll(value)}.${randu ? ` It lies on the plane 9x − 6y + z = ${show(planeOf(value))}.` : ""}`,
        ],
        [
          2,
          `Count it in cell ${showAll(cellOf(value).map((part) => part + 1))}. Each cell now expects E = ${show((index + 1) / CELLS, 3)}.`,
        ],
        [
          3,
          `That is point ${show(index + 1)}. With all 65,536 counted, χ² is ${show(Math.round(tested.battery[2].statistic))}; chance alone gives about ${show(CELLS - 1)}.`,
        ],
      ],
      picture: ({ draws, count, step }) => [
        cube(draws, { title: tested.name, view, stride: 3, current: step?.value }),
        cube(other.triples(count), { title: other.name, note: "", view, stride: 3 }),
      ],
      result: () => scoreboard(pair),
      rows: ({ draws, count }) => [
        ...landmarks(draws),
        {
          label: "Cells still empty, of 4,096",
          theory: Math.round(CELLS * v.binomial({ n: count, p: 1 / CELLS }).pdf(0)),
          observed: emptyCells(draws),
        },
        ...tested.battery.map(({ name, statistic }) => ({
          label: `${TESTS[name][0]}: ${name === "birthday-spacings" ? "repeats" : "χ²"}`,
          theory: `about ${show(TESTS[name][1])}`,
          observed: statistic < 100 ? statistic : Math.round(statistic),
        })),
      ],
      verdict: () => pair.map(judge),
    };
  },
});
