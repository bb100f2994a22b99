import {
  ARROW,
  blame,
  counted,
  figure,
  grid,
  histogram,
  InputError,
  known,
  lesson,
  literal,
  momentRows,
  percent,
  show,
  TAG,
  TENTHS,
  testFit,
  tex,
  windowOf,
} from "../ui/kit/index.js";

/** @import { Distribution } from "../ui/kit/library.js" */

const LEVEL = 0.05;
const WRONG_MEAN = { source: "normal(mean = 0.4)", assumed: "normal()" };
const HEAVY_TAILS = { source: "studentT(df = 3)", assumed: "normal()" };
const POISSON = { source: "poisson(lambda = 3)" };

export default lesson({
  group: "Inversion",
  order: 4,
  title: "The probability integral transform",
  summary: "Run inversion backwards, and any continuous law becomes uniform. So does a p-value.",
  symbols: { X: "draw", U: "helper", D: "reject" },
  tour: [
    {
      text: tex`[Inversion](#/lesson/inversion) went from a height to a draw. Now go back: start from a [draw]{draw} $X$,
        go up to its cdf $F$, and across to the [height]{helper} $U = F(X)$. Press **Step**.`,
      values: { testing: false, at: 1 },
    },
    {
      text: tex`Drag the [blue handle]{draw}. Each strip between grey lines holds a tenth of the draws. Narrow or
        wide, it is sent to a tenth of the heights.`,
      values: { testing: false, hand: 0.25, draws: 60 },
    },
    {
      text: tex`So however the [draws]{draw} heap up, their [heights]{helper} spread evenly from 0 to 1: $U$ is
        uniform.`,
      values: { testing: false, many: true },
    },
    {
      text: tex`That gives a test. For 20 heights, plot the share that are at most $u$, and find the
        [widest gap]{reject} $D$ from the diagonal. The **p-value** is the chance that true uniforms leave a gap at
        least as wide.`,
      values: { draws: 20 },
    },
    {
      text: tex`Here are 5,000 such tests of a correct sampler. The p-values are uniform too, so one test in twenty
        falls below 0.05 with nothing wrong.`,
      values: { many: true },
    },
    {
      text: tex`These draws are 0.4 too large for the cdf that they are put through. The [heights]{helper} tilt, and the
        p-values heap up near 0. That is what a real fault looks like.`,
      values: { ...WRONG_MEAN, many: true },
    },
  ],
  prose: tex`
    [Inversion](#/lesson/inversion) turns a uniform into a draw. Now go the other way: up from $X$ to its cdf, and
    across. If $F$ is continuous, $U = F(X)$ is uniform.
    Where draws crowd, the cdf is steep, and spreads them out by just the right amount.

    This gives one check for every continuous sampler. Put its draws through the cdf that they *should* have, and
    see whether the results are uniform. The **Kolmogorov–Smirnov test** measures $D$, the widest gap between the
    diagonal and their **empirical cdf**, the share of them up to each $u$. Its **p-value** is the chance of a gap at least that wide from true uniforms.

    A p-value is itself such a transform: one minus the cdf of $D$, taken at $D$. So for a correct sampler
    **the p-values are uniform**, and one test in twenty falls below 0.05. One small p-value says little. A heap of
    them near 0 says a great deal.
  `,
  proof: tex`
    **The heights are uniform.** Let $X$ have the continuous cdf $F$, and fix $0 < u < 1$. As $F$ runs from 0 to 1 without a
    jump, it equals $u$ somewhere. It may do so along a flat part; by continuity there is a last such point, $x_u$.

    Up to $x_u$ we have $F \le u$, since $F$ never falls, and beyond it $F > u$. So $F(X) \le u$ and $X \le x_u$ are
    the same event, and
    $$P(F(X) \le u) = F(x_u) = u.$$
    That is the cdf of a uniform. If instead $F$ jumps, $F(X)$ never takes a value strictly inside the jump, and
    cannot be uniform.

    **A wrong law shows.** Let $F$ be continuous and strictly rising, but let $X$ have another cdf $H$. Then
    $$P(F(X) \le F(x)) = H(x).$$
    A uniform would give $F(x)$ here. So the cdf of the heights misses the diagonal by just as much as $H$ misses $F$.

    **One test serves for all laws.** Sort the $n$ heights as $U_1 \le \dots \le U_n$. Their empirical cdf steps from
    $(i-1)/n$ to $i/n$ at $U_i$, and is farthest from the diagonal at a step:
    $$D = \max_i \max\left(\tfrac in - U_i,\ U_i - \tfrac{i-1}n\right).$$
    For independent draws from $F$ this is a function of $n$ independent uniforms. So its cdf $G$ depends on $n$,
    and not on $F$.

    **The p-value is uniform.** For $D$ to equal a given number, some height must take one of finitely many values,
    which has chance 0. So $G$ is continuous, and by the first part $G(D)$ is uniform. So then is the p-value,
    $1 - G(D)$.
  `,
  algorithm: [
    tex`Draw $X$ from the sampler.`,
    tex`Set $U = F(X)$.`,
    tex`After each $n$ draws, test their $U$s for uniformity, and keep the p-value.`,
  ],
  questions: [
    {
      ask: tex`Draw 100,000 in the worked example. The sampler is correct. How many of the 5,000 tests reject it at the 5% level? Does a larger $n$ lower that share?`,
      values: { many: true },
      answer: tex`About 250, with a standard deviation of 15. The share is 5% for every $n$: that is what the level means. A larger
        $n$ only makes a *wrong* sampler easier to catch.`,
    },
    {
      ask: tex`Put 100,000 draws of Student’s $t$, whose tails are heavy, through the normal’s cdf. What shape do the $U$s make? Does a single test of 20 draws usually notice?`,
      values: { ...HEAVY_TAILS, many: true },
      answer: tex`They heap up at both ends, as too many draws fall where $F$ is near 0 or 1. Only about 7% of the tests
        reject, so a single one usually misses it. All the draws together leave no doubt.`,
    },
    {
      ask: tex`Choose the Poisson. The cdf is the right one, so why is $F(X)$ not uniform?`,
      values: { ...POISSON, testing: false, many: true },
      answer: tex`$F$ jumps, so $F(X)$ takes only the heights of its stairs. The theorem needs a continuous cdf, and
        so does this test. Counts are tested by [counting in cells](#/lesson/generator-tests).`,
    },
  ],
  inputs: {
    source: { kind: "distribution", label: "Draw from", value: "gamma(shape = 3)" },
    assumed: {
      kind: "distribution",
      label: "Use the cdf of",
      value: "",
      optional: true,
      hint: "Leave it empty for the true cdf.",
    },
    testing: { kind: "toggle", label: "Test the heights in batches", value: true },
    size: {
      kind: "slider",
      label: "Batch size n",
      value: 20,
      min: 5,
      max: 200,
      step: 1,
      log: true,
      when: { testing: [true] },
    },
  },
  chief: ["source"],
  examples: [
    { label: "The wrong mean", values: WRONG_MEAN },
    { label: "Tails too heavy", values: HEAVY_TAILS },
    { label: "A cdf with jumps: the Poisson", values: POISSON },
  ],
  opening: 400,
  stepped: 2000,

  run({ v, input, seed, hold }) {
    /** @type {{ source: Distribution, assumed?: Distribution, size?: number }} */
    const { source, assumed = source, size = Infinity } = /** @type {any} */ (input);
    for (const name of ["source", "assumed"]) {
      if (input[name]?.dim > 1)
        throw new InputError(name, "Give a distribution of single numbers, not of vectors.");
    }
    const uniform = v.uniform();
    const x = hold("x", windowOf(source.discrete || !input.assumed ? source : assumed));
    const xs = grid(...x, 481);
    const [cdf, cuts] = blame(input.assumed ? "assumed" : "source", () => [
      assumed.cdf(xs),
      assumed.quantile(TENTHS),
    ]);

    // Every run from the seed begins alike, so the longest so far serves for all.
    let us = new Float64Array(0);
    /** @type {{ statistic: number, pValue: number }[]} */
    const tests = [];
    /** @param {number} index */
    function testOf(index) {
      tests[index] ??= v.ksTest(us.subarray(index * size, (index + 1) * size), uniform);
      return tests[index];
    }
    const pValues = (/** @type {number} */ count) =>
      Float64Array.from({ length: Math.floor(count / size) }, (_, i) => testOf(i).pValue);

    /** The draws of the test in hand. @param {number} count */
    function batch(count) {
      const index = Math.max(0, Math.ceil(count / size) - 1);
      const sorted = us.slice(index * size, count).sort();
      const plot = figure({
        title: `Test ${show(index + 1)}`,
        alt: "The empirical cdf of this test’s transformed draws, against the diagonal.",
        x: [0, 1],
        y: [0, 1],
        xLabel: "u",
        yLabel: "share ≤ u",
        aspect: 0.9,
        half: true,
      });
      const corners = Array.from(sorted).flatMap((u, i) => [
        [u, i / size],
        [u, (i + 1) / size],
      ]);
      plot.segment(0, 0, 1, 1, { dash: true });
      plot.curve(
        [0, ...corners.map(([u]) => u), 1],
        [0, ...corners.map(([, share]) => share), sorted.length / size],
        { tone: "helper" },
      );
      if (sorted.length < size)
        return plot.text(0, 0.94, `${sorted.length} of ${size} values`, { anchor: "start", dx: 6 });
      const [u, share] = corners.reduce((a, b) => (Math.abs(b[0] - b[1]) > Math.abs(a[0] - a[1]) ? b : a));
      const { statistic, pValue } = testOf(index);
      plot.segment(u, u, u, share, { tone: "reject", width: 3.5 });
      return plot.text(1, 0.06, `D = ${show(statistic, 2)}, p = ${show(pValue, 2)}`, { anchor: "end" });
    }

    /** The hand is a share of the window, since its three figures might not tell the draws apart. @param {number[]} hand */
    function tried([share]) {
      const value = x[0] + share * (x[1] - x[0]);
      return { value, u: assumed.cdf(value) };
    }

    return {
      names: ["x"],
      trace(n, maxSteps) {
        const values = source.sample(n, { seed });
        if (n > us.length) us = assumed.cdf(values);
        return {
          values,
          steps: Array.from(values.subarray(0, maxSteps), (value, i) => ({ value, u: us[i] })),
        };
      },
      code: (n) =>
        `const draws = v.from(${literal(source)}).sample(${n}, { seed: ${literal(seed)} });\nconst us = v.from(${literal(assumed)}).cdf(draws);`,
      narrate({ value, u }, index) {
        /** @type {[number, string][]} */
        const beats = [
          [1, `The sampler gives X = ${show(value)}.`],
          [2, `Up to the cdf and across: U = F(${show(value)}) = ${show(u)}.`],
        ];
        if ((index + 1) % size) return beats;
        const { statistic, pValue } = testOf((index + 1) / size - 1);
        return [
          ...beats,
          [
            3,
            `That makes ${size}. The widest gap is D = ${show(statistic, 3)}, which has p = ${show(pValue, 2)}.`,
          ],
        ];
      },
      byHand(hand) {
        const { value, u } = tried(hand);
        return `Your draw X = ${show(value)} would give the height U = ${show(u, 3)}.`;
      },
      picture({ hand, draws, count, ...now }) {
        const { step, beat } = hand ? { step: tried(hand), beat: 2 } : now;
        const plot = figure({
          title: "Up to F, and across",
          alt: "The cdf carries each draw to a height. Strips of unequal width become bands of equal height.",
          x,
          y: [0, 1],
          xLabel: "x",
          yLabel: "U",
          aspect: input.testing ? 0.9 : 0.52,
          half: input.testing,
        });
        plot.segments(
          Array.from(TENTHS).flatMap((u, i) => [
            [cuts[i], 0, cuts[i], u],
            [cuts[i], u, x[0], u],
          ]),
          { tone: "faint" },
        );
        const first = Math.max(0, count - 60);
        const heights = us.slice(first, count);
        plot.curve(xs, cdf, { width: 2.5 }).rug(draws.slice(first));
        plot.dots(
          heights.map(() => x[0]),
          heights,
          { tone: "helper" },
        );
        if (step) {
          const at = Math.max(x[0], Math.min(step.value, x[1]));
          if (beat >= 2)
            plot
              .curve([at, at, x[0]], [0, step.u, step.u], ARROW)
              .text(x[0], step.u, `U = ${show(step.u, 3)}`, { ...TAG, tone: "helper", dy: -13 });
          plot.text(at, 0, `X = ${show(step.value, 3)}`, { ...TAG, tone: "draw", dy: -20 });
        }
        plot.handle(step?.value ?? cuts[4], 0, {
          label: "The draw X",
          axis: "x",
          tone: "draw",
          move: (at) => ({ hand: (at - x[0]) / (x[1] - x[0]) }),
        });
        return input.testing ? [plot, batch(count)] : plot;
      },
      result({ draws, count }) {
        const ps = pValues(count);
        const unit = { aspect: 0.55, half: true, bins: 20 };
        const drawn = histogram(v, draws, assumed, {
          title: "The draws X",
          x,
          discrete: source.discrete && assumed.discrete,
          ...(input.testing ? { aspect: 0.24 } : { aspect: 0.55, half: true }),
        });
        const heights = histogram(v, us.slice(0, count), uniform, {
          ...unit,
          title: "The heights U",
          xLabel: "u",
        });
        const tested = histogram(v, ps, uniform, {
          ...unit,
          title: counted(ps.length, "p-value"),
          xLabel: "p",
          bins: ps.length < 200 ? 10 : 20,
        });
        for (const [plot, tone] of /** @type {const} */ ([
          [drawn, "draw"],
          [heights, "helper"],
          [tested, "extra"],
        ])) {
          for (const mark of plot.marks)
            Object.assign(
              mark,
              mark.tone === "draw"
                ? { tone, label: undefined }
                : { label: plot === drawn ? "law of F" : "uniform" },
            );
        }
        // A continuous law never gives the ends of its support, but a draw may be rounded to one.
        const [least, most] = known(() => source.support) ?? [];
        const rounded = source.discrete ? 0 : draws.filter((x) => x === least || x === most).length;
        if (rounded) {
          heights.options.note = `${percent(rounded / count)} of the draws lie exactly at an end of the support, as when they are too close to it for a double. Their Us pile up, so the tests can fail a right sampler.`;
        }
        return input.testing ? [heights, tested, drawn] : [drawn, heights];
      },
      rows({ count }) {
        const ps = pValues(count);
        const small = {
          label: `Share of tests with p < ${LEVEL}`,
          theory: LEVEL,
          observed: ps.filter((p) => p < LEVEL).length / ps.length,
        };
        return [...momentRows(v, us.slice(0, count), uniform, "U"), ...(input.testing ? [small] : [])];
      },
      verdict: ({ count }) => [
        testFit(v, us.slice(0, count), uniform, { against: "uniformity in all the Us together" }),
        ...(count < 5 * size
          ? []
          : [testFit(v, pValues(count), uniform, { against: "uniformity in the p-values" })]),
      ],
    };
  },
});
