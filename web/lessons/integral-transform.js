import {
  ARROW,
  blame,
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

export default lesson({
  group: "Inversion",
  order: 4,
  title: "The probability integral transform",
  summary: "Run inversion backwards, and any continuous law becomes uniform. So does a p-value.",
  prose: tex`
    [Inversion](#/lesson/inversion) turns a uniform into a draw. Now go the other way: up from $X$ to its cdf, and
    across. If $F$ is continuous, $U = F(X)$ is uniform, because
    $$P(F(X) \le u) = P(X \le x_u) = u,$$
    where $x_u$ is a point at which $F(x_u) = u$.
    Where draws crowd, the cdf is steep, and spreads them out by just the right amount.

    This gives one check for every continuous sampler. Put its draws through the cdf that they *should* have, and
    see whether the results are uniform. The **Kolmogorov–Smirnov test** measures $D$, the widest gap between their
    empirical cdf and the diagonal. Its p-value is the chance of a gap at least that wide from true uniforms.

    A p-value is itself such a transform: one minus the cdf of $D$, taken at $D$. So for a correct sampler
    **the p-values are uniform**, and one test in twenty falls below 0.05. One small p-value says little. A heap of
    them near 0 says a great deal.
  `,
  algorithm: [
    tex`Draw $X$ from the sampler.`,
    tex`Set $U = F(X)$.`,
    tex`After each $n$ draws, test their $U$s for uniformity, and keep the p-value.`,
  ],
  questions: [
    {
      ask: tex`Draw 100,000 in the worked example. The sampler is correct. How many of the 5,000 tests reject it at the 5% level? Does a larger $n$ lower that share?`,
      answer: tex`About 250, with a standard deviation of 15. The share is 5% for every $n$: that is what the level means. A larger
        $n$ only makes a *wrong* sampler easier to catch.`,
    },
    {
      ask: tex`Choose “Tails too heavy” and draw 100,000. What shape do the $U$s make? Does a single test of 20 draws usually notice?`,
      answer: tex`They heap up at both ends, as too many draws fall where $F$ is near 0 or 1. Only about 7% of the tests
        reject, so a single one usually misses it. All the draws together leave no doubt.`,
    },
    {
      ask: tex`Choose the Poisson. The cdf is the right one, so why is $F(X)$ not uniform?`,
      answer: tex`$F$ jumps, so $F(X)$ takes only the heights of its stairs. The theorem needs a continuous cdf, and
        so does this test. Counts are tested by chi-squared.`,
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
    size: { kind: "slider", label: "Draws in each test, n", value: 20, min: 5, max: 200, step: 1, log: true },
  },
  examples: [
    { label: "The wrong mean", values: { source: "normal(mean = 0.4)", assumed: "normal()" } },
    { label: "Tails too heavy", values: { source: "studentT(df = 3)", assumed: "normal()" } },
    { label: "A cdf with jumps: the Poisson", values: { source: "poisson(lambda = 3)" } },
  ],
  opening: 400,
  stepped: 2000,

  run({ v, input, seed }) {
    /** @type {{ source: Distribution, assumed?: Distribution, size: number }} */
    const { source, assumed = source, size } = /** @type {any} */ (input);
    for (const name of ["source", "assumed"]) {
      if (input[name]?.dim > 1)
        throw new InputError(name, "Give a distribution of single numbers, not of vectors.");
    }
    const uniform = v.uniform();
    const x = windowOf(source.discrete || !input.assumed ? source : assumed);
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
      plot.segment(0, 0, 1, 1, { dash: true, label: "uniform" });
      plot.curve(
        [0, ...corners.map(([u]) => u), 1],
        [0, ...corners.map(([, share]) => share), sorted.length / size],
        { tone: "draw", label: "the Us" },
      );
      if (sorted.length < size)
        return plot.text(0, 0.94, `${sorted.length} of ${size} values`, { anchor: "start", dx: 6 });
      const [u, share] = corners.reduce((a, b) => (Math.abs(b[0] - b[1]) > Math.abs(a[0] - a[1]) ? b : a));
      const { statistic, pValue } = testOf(index);
      plot.segment(u, u, u, share, { tone: "reject", width: 3.5, label: "D" });
      return plot.text(0, 0.94, `D = ${show(statistic, 2)}, p = ${show(pValue, 2)}`, {
        anchor: "start",
        dx: 6,
      });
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
      picture({ step, beat, draws, count }) {
        const plot = figure({
          title: "Up to the cdf, and across",
          alt: "The cdf carries each draw to a height. Strips of unequal width become bands of equal height.",
          x,
          y: [0, 1],
          xLabel: "x",
          yLabel: "U",
          aspect: 0.9,
          half: true,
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
        plot.curve(xs, cdf, { width: 2.5, label: "F" }).rug(draws.slice(first), { label: "X" });
        plot.dots(
          heights.map(() => x[0]),
          heights,
          { tone: "helper", label: "U" },
        );
        if (step) {
          const at = Math.max(x[0], Math.min(step.value, x[1]));
          if (beat >= 2)
            plot
              .curve([at, at, x[0]], [0, step.u, step.u], ARROW)
              .text(x[0], step.u, `U = ${show(step.u, 3)}`, { ...TAG, dy: -13 });
          plot.dot(at, 0).text(at, 0, `X = ${show(step.value, 3)}`, { ...TAG, dy: -20 });
        }
        return [plot, batch(count)];
      },
      result({ draws, count }) {
        const ps = pValues(count);
        const unit = { aspect: 0.55, half: true, bins: 20 };
        const plots = [
          histogram(v, draws, assumed, {
            title: "The draws, X",
            aspect: 0.24,
            x,
            discrete: source.discrete && assumed.discrete,
          }),
          histogram(v, us.slice(0, count), uniform, { ...unit, title: "U = F(X)", xLabel: "u" }),
          histogram(v, ps, uniform, {
            ...unit,
            title: `The p-values, ${show(ps.length)} so far`,
            xLabel: "p",
            bins: ps.length < 200 ? 10 : 20,
          }),
        ];
        for (const [i, { marks }] of plots.entries()) {
          const law = marks.find(({ tone }) => tone === "theory");
          if (law) law.label = i ? "uniform" : "the law of F";
        }
        // A continuous law never gives the ends of its support, but a draw may be rounded to one.
        const [least, most] = known(() => source.support) ?? [];
        const rounded = source.discrete ? 0 : draws.filter((x) => x === least || x === most).length;
        if (rounded) {
          plots[1].options.note = `${percent(rounded / count)} of the draws lie exactly at an end of the support, as when they are too close to it for a double. Their Us pile up, so the tests can fail a right sampler.`;
        }
        return plots;
      },
      rows({ count }) {
        const ps = pValues(count);
        return [
          ...momentRows(v, us.slice(0, count), uniform, "U"),
          {
            label: `Share of tests with p < ${LEVEL}`,
            theory: LEVEL,
            observed: ps.filter((p) => p < LEVEL).length / ps.length,
          },
        ];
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
