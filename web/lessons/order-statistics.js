import {
  ARROW,
  column,
  figure,
  grid,
  histogram,
  InputError,
  indexed,
  lesson,
  momentRows,
  padded,
  pluck,
  show,
  testFit,
  tex,
  windowOf,
} from "../ui/kit/index.js";

/** @import { Now } from "../ui/kit/lesson.js" */
/** @import { Distribution } from "../ui/kit/library.js" */

const MOST = 30;

/** A symbol with a rank as its subscript, such as U₍₃₎. @param {string} symbol @param {number} rank */
const ranked = (symbol, rank) => `${indexed(`${symbol}₍`, rank)}₎`;

/** The steps of the draw in hand, before the current one; of the first draw in a bulk run. @param {Now} now */
const above = ({ step, done }) =>
  done.filter(({ draw, rank }) => draw === (step?.draw ?? 0) && rank > (step?.rank ?? 0));

/**
 * As much of the law of F⁻¹ of a level as a histogram asks for. The value is at most x just when the level
 * is at most F(x).
 * @param {Distribution} base @param {import("#variate").Univariate} level
 */
function lawOfValue(base, level) {
  /** @param {Float64Array} xs */
  function pdf(xs) {
    const below = base.cdf(xs);
    return Float64Array.from(base.pdf(xs), (/** @type {number} */ f, i) =>
      base.discrete ? level.cdf(below[i]) - level.cdf(below[i] - f) : f * level.pdf(below[i]),
    );
  }
  const cdf = (/** @type {Float64Array} */ xs) => level.cdf(base.cdf(xs));
  const quantile = (/** @type {number[]} */ us) => base.quantile(level.quantile(us));
  const { discrete, support } = base;
  return /** @type {Distribution} */ (/** @type {unknown} */ ({ discrete, support, pdf, cdf, quantile }));
}

export default lesson({
  group: "Composition",
  order: 4,
  title: "Order statistics",
  summary: "Draw a sample already sorted, from its largest value down.",
  prose: tex`
    To get $n$ values in order you could draw them and sort. But they can be drawn in order to begin with.

    The largest of $n$ uniforms is below $u$ only if all of them are, so its cdf is $u^n$.
    [Inversion](#/lesson/inversion) draws it from a single uniform $V$, as $U_{(n)} = V^{1/n}$.

    Given the largest, the other $n - 1$ are independent and uniform below it. That is the same problem again,
    on a shorter interval. So [draw each given the last](#/lesson/conditionals), with a new $V$ each time:
    $$U_{(j)} = U_{(j+1)} V^{1/j}.$$
    A quantile function never goes down, so it keeps the order. The values $X_{(j)} = F^{-1}(U_{(j)})$ are a
    sorted sample from $F$. The time grows as $n$, where a sort by comparisons takes $n \log n$.

    On its own, the $j$-th level $U_{(j)}$ is $\text{Beta}(j, n + 1 - j)$: it has $j - 1$ uniforms below it and
    $n - j$ above. Its mean is $j/(n + 1)$, so on average the levels cut $(0, 1)$ into equal parts.
  `,
  algorithm: [
    tex`For $j = n$ down to 1: draw a uniform $V$.`,
    tex`  Set $U_{(j)} = U_{(j+1)} V^{1/j}$, where $U_{(n+1)} = 1$.`,
    tex`  Set $X_{(j)} = F^{-1}(U_{(j)})$.`,
    tex`Return $X_{(1)} \le \dots \le X_{(n)}$.`,
  ],
  questions: [
    {
      ask: tex`You need only the three largest of a million draws. How many uniforms does that take?`,
      answer: tex`Three: stop after the third step. In the picture, no step looks at the ranks below it. Drawing
        and sorting would need the whole million.`,
    },
    {
      ask: tex`With $n = 9$, which level varies the most: the lowest, the middle or the highest? And which
        $X_{(j)}$, for the exponential?`,
      answer: tex`The middle level, with a standard deviation of 0.151 against 0.090 at either end. But the
        largest $X_{(j)}$, with 1.24 against 0.34 in the middle. The cdf is nearly flat up there, so a small
        change of level goes a long way.`,
    },
  ],
  inputs: {
    base: { kind: "distribution", label: "Distribution F", value: "exponential(rate = 1)" },
    n: { kind: "slider", label: "Sample size n", value: 9, min: 2, max: MOST, step: 1 },
    rank: {
      kind: "slider",
      label: "Rank j to check",
      value: 7,
      min: 1,
      max: MOST,
      step: 1,
      hint: "1 is the least. Past n means n.",
    },
  },
  examples: [
    { label: "The largest of 30 normals", values: { base: "normal()", n: 30, rank: 30 } },
    { label: "The median of 9 Cauchys", values: { base: "cauchy()", rank: 5 } },
    { label: "The lowest of 3 dice", values: { base: "discreteUniform(min = 1, max = 6)", n: 3, rank: 1 } },
  ],
  opening: 275,

  run({ v, input: { base, n, rank: asked }, seed }) {
    if (base.dim !== 1)
      throw new InputError("base", "Give a distribution of single numbers, such as normal().");
    const dist = v.orderStatistics({ base, n });
    const uniforms = v.orderStatistics({ base: v.uniform(), n });
    const j = Math.min(asked, n);
    const beta = v.beta({ alpha: j, beta: n + 1 - j });
    const law = lawOfValue(base, beta);
    const ranks = Array.from({ length: n }, (_, i) => i + 1);
    const x = padded(windowOf(base), 0.03);
    const xs = grid(...x, 601);
    const cdf = base.cdf(xs);
    const layout = { y: /** @type {[number, number]} */ ([0, 1]), yLabel: "level", aspect: 0.95, half: true };

    /** @type {Float64Array} */
    let levels = new Float64Array();
    /** Steps are kept only for the first draws, but one seed gives the same levels under any F. @param {Now} now */
    function levelsOf({ count }) {
      if (levels.length < count) levels = column(uniforms.sample(count, { seed }), n, j - 1);
      return levels.slice(0, count);
    }

    /** @param {Now} now */
    function staircase(now) {
      const { step, beat } = now;
      const plot = figure({
        title: now.many ? "The first draw’s levels" : "Each below the last",
        alt: "A bar for each rank, from the largest down. Each is a random share of the one before.",
        x: [0.4, n + 0.6],
        xLabel: "rank j",
        xWhole: true,
        ...layout,
      });
      const found = above(now);
      plot.bars(pluck(found, "rank"), pluck(found, "level"), 0.7, {
        tone: "helper",
        fill: 0.4,
        label: "levels",
      });
      const means = /** @type {const} */ ({ tone: "theory", shape: "diamond", size: 2, label: "j/(n + 1)" });
      plot.dots(
        ranks,
        ranks.map((rank) => rank / (n + 1)),
        means,
      );
      if (!step) return plot;
      const { rank, level } = step;
      const ceiling = found.at(-1)?.level ?? 1;
      plot.bars([rank], [ceiling], 0.7, { tone: "now", fill: 0, width: 1.2, dash: true });
      if (beat < 2) return plot;
      plot.bars([rank], [level], 0.7, { tone: "now", fill: 0.5 });
      return plot.segment(rank, level, n + 0.6, level, { tone: "now", grow: true });
    }

    /** @param {Now} now */
    function inverted(now) {
      const { step, beat } = now;
      const plot = figure({
        title: "The cdf keeps the order",
        alt: "Each level goes across to the cdf and down to the axis. The routes never cross.",
        x,
        xLabel: "x",
        ...layout,
      });
      const found = above(now);
      const routes = found.flatMap(({ level, x: at }) => [
        [x[0], level, at, level],
        [at, level, at, 0],
      ]);
      plot.segments(routes, { tone: "helper", opacity: 0.6 }).curve(xs, cdf, { label: "F" });
      plot.rug(pluck(found, "x"), { width: 2, label: "sorted sample" });
      if (!step || beat < 2) return plot;
      const { level, x: at, rank } = step;
      plot.dot(x[0], level, { size: 4 });
      if (beat < 3) return plot;
      plot.curve([x[0], at, at], [level, level, 0], ARROW);
      return plot.text(at, 0, ranked("X", rank), {
        tone: "now",
        bold: true,
        anchor: "start",
        dx: 8,
        dy: -20,
      });
    }

    return {
      dist,
      narrate({ rank, u, level, x: at, value }, index, steps) {
        const ceiling = rank === n ? 1 : steps[index - 1].level;
        const waiting = rank === 1 ? "The last uniform lies" : `${rank} uniforms lie`;
        /** @type {[number, string][]} */
        const beats = [
          [1, `${waiting} somewhere below ${show(ceiling, 3)}. Draw V = ${show(u, 3)}.`],
          [
            2,
            `${ranked("U", rank)} = ${show(ceiling, 3)} × ${show(u, 3)}^(1/${rank}) = ${show(level, 3)}${rank > 1 ? " is the largest of them" : ""}.`,
          ],
          [3, `Across to the cdf and down: ${ranked("X", rank)} = ${show(at, 3)}.`],
        ];
        return value ? [...beats, [4, `All ${n} values are in order, and no two were compared.`]] : beats;
      },
      picture: (now) => [staircase(now), inverted(now)],
      result(now) {
        const half = { half: true, aspect: 0.7 };
        const title = `Level ${j}: Beta(${j}, ${n + 1 - j})`;
        return [
          histogram(v, levelsOf(now), beta, { title, x: [0, 1], xLabel: ranked("U", j), ...half }),
          histogram(v, column(now.draws, n, j - 1), law, {
            title: `Value ${j} of ${n}`,
            xLabel: ranked("X", j),
            ...half,
          }),
        ];
      },
      rows(now) {
        const seen = now.count ? v.summary(column(now.draws, n, j - 1)) : undefined;
        const [median, upper] = law.quantile([0.5, 0.75]);
        const name = ranked("X", j);
        return [
          ...momentRows(v, levelsOf(now), beta, ranked("U", j)),
          { label: `Median of ${name}`, theory: median, observed: seen?.median },
          { label: `Upper quartile of ${name}`, theory: upper, observed: seen?.quantiles[0.75] },
          { label: `Standard deviation of ${name}`, observed: seen?.sd },
        ];
      },
      verdict: (now) => testFit(v, levelsOf(now), beta, { against: `Beta(${j}, ${n + 1 - j})` }),
    };
  },
});
