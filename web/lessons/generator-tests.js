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
const ASKEW = "-60, 25";
const FROM_ABOVE = "0, 90";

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
  // An LCG has m triples at most, and their repeats would turn a few points into a fine cloud.
  return { name, source, battery, triples, most: Number(options.m ?? Infinity) };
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
    title: "The p-values",
    alt: "The p-value of each test for both generators, on a logarithmic scale. Points far to the left are failures.",
    x: [FLOOR / 3, 2],
    y: [0.4 - names.length, 0.6],
    xLog: true,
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
  symbols: { U: "draw" },
  tour: [
    {
      text: tex`Can a [generator](#/lesson/lcg) be told from true chance? Take three of its numbers as a
        [point]{draw} in a cube. True uniforms would fill the cube evenly. Press **Step** for more.`,
      values: { generator: "mt19937", beside: "pcg64", view: ASKEW, at: 1 },
    },
    {
      text: tex`On the left is RANDU, much used in the 1960s. On the right is the Mersenne Twister, which R and Python
        use today. Both look even. Drag the ring to turn the cubes: can you tell them apart?`,
      values: { view: ASKEW, draws: 1500 },
    },
    {
      text: tex`From this side, RANDU gives itself away. Every one of its points lies on one of 15 planes, with
        nothing in between.`,
      values: { draws: 1500 },
    },
    {
      text: tex`A test needs no lucky angle. Its **p-value** is the chance that true uniforms would look at least this
        uneven. RANDU’s pairs, seen here from above, pass. Its triples fail: their p-value is deep in the
        [red]{reject}.`,
      values: { view: FROM_ABOVE, draws: 1500 },
    },
    {
      text: tex`This generator passes the test of triples. Another test, “Birthdays”, finds that the same distances
        between points come up too often. Each test is blind to most faults, so we run several.`,
      values: { generator: "lcg", draws: 1500 },
    },
  ],
  prose: tex`
    No test can show that a generator is random; none is. A test picks a pattern, works out how often true
    uniforms would make it, and counts. Its **p-value** is the chance that they would stray at least as far as the
    generator did. A **battery** tries several, since each is blind to most faults. Each of ours
    makes 65,536 trials of its own, however far you have stepped:

    - **Frequency**: do values fill 256 equal cells evenly?
    - **Pairs** and **triples**: do successive values fill a square, and a cube?
    - **Gaps**: are the waits for a value below $1/8$ as long as they should be?
    - **Runs**: are rising stretches as long as they should be?
    - **Birthday spacings**: among sorted points, do equal distances recur too often?

    RANDU, much used in the 1960s and 70s, is the [linear congruential generator](#/lesson/lcg) (LCG) with $a = 2^{16} + 3$, $c = 0$ and
    $m = 2^{31}$. Every triple that it makes is on one of **15 planes**. Drag the ring to turn the cube, and see
    how well they hide.

    The **Mersenne Twister**, with period $2^{19937} - 1$, is the default in R and in Python’s \`random\`. NumPy’s
    \`default_rng\` uses PCG64. Serious batteries are far larger than ours: Marsaglia’s **Diehard** tests of 1995,
    which include birthday spacings, and the later TestU01, which finds a fault even in the Twister.
  `,
  proof: tex`
    **RANDU’s planes.** Squaring $a = 2^{16} + 3$ gives
    $$a^2 = 2^{32} + 6a - 9,$$
    and $2^{32}$ is a multiple of $m$. Two steps multiply the state by $a^2$, so
    $X_{n+2}$ differs from $6X_{n+1} - 9X_n$ by a multiple of $m$. Dividing by $m$,
    $$9U_n - 6U_{n+1} + U_{n+2}$$
    is a whole number. It lies strictly between $-6$ and $10$, which leaves 15 values, and each is a plane.

    **Counting in cells.** Let $N$ independent trials fall in $k$ cells with chances $p_i$. Cell $i$ gets a count
    $O_i$, with mean $E_i = Np_i$. Put
    $$Z_i = (O_i - E_i)/\sqrt{E_i},$$
    so that $\chi^2$ is the squared length of $Z$. A count has variance $Np_i(1 - p_i)$, and two counts have
    covariance $-Np_ip_j$. So $Z$ has the covariance matrix $I - qq^\top$, where $q_i = \sqrt{p_i}$.

    As $q$ has length 1, this is variance 0 along $q$, and 1 in each of $k - 1$ directions at right angles to it.
    By the central limit theorem $Z$ is nearly normal, so $\chi^2$ is nearly a sum of $k - 1$ squared independent
    standard normals. That law gives the p-value. For 4,096 cells it has mean 4,095 and standard deviation 90.5.

    Frequency, pairs and triples use equal cells, and no uniform twice. A gap has length $g$ with chance
    $\tfrac18 (\tfrac78)^g$. A run has $r$ rises or more with chance $1/(r+1)!$, since all orders of $r + 1$ uniforms
    are equally likely. The value that ends a run is dropped, which makes the runs independent.

    **Birthdays.** Put $n$ points on $d$ days. The spacings between neighbours are nearly geometric with mean
    $d/n$, so two agree with chance about $n/(2d)$. There are about $n^2/2$ pairs, so we expect
    $$n^3/(4d)$$
    repeats: 64, for $n = 2^{16}$ and $d = 2^{40}$. The test takes their number to be Poisson, as is usual for a count of rare
    coincidences. This part is an approximation, which we do not prove.
  `,
  algorithm: [
    tex`Take the next three uniforms as a point.`,
    tex`Count it in one of $16^3$ equal cells.`,
    tex`At the end, compare each count $O$ with its mean $E$: $\chi^2 = \sum (O - E)^2/E$.`,
  ],
  questions: [
    {
      ask: tex`Which tests does RANDU pass? Would a histogram, or a plot of pairs, have warned you?`,
      values: { view: FROM_ABOVE },
      answer: tex`It passes frequency, pairs, gaps and runs, so neither would. From straight above, the cube shows
        only the pairs. A fault can stay out of sight until a simulation uses three values at once.`,
    },
    {
      ask: tex`Test the LCG with $m = 2^{32}$. Its cube looks sound from every side. What catches it?`,
      values: { generator: "lcg" },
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
    { label: "RANDU from another side", values: { view: ASKEW } },
    { label: "A better LCG", values: { generator: "lcg" } },
    { label: "Two modern generators", values: { generator: "mt19937", beside: "xoshiro256++", seed: 5489 } },
  ],
  chief: ["generator"],
  share: 0.58,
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
        cube(draws.subarray(0, 3 * tested.most), {
          title: tested.name,
          view,
          stride: 3,
          current: step?.value,
        }),
        cube(other.triples(count), { title: other.name, view, stride: 3, tone: "extra" }),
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
