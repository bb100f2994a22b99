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

/** @import { Now, Step } from "../ui/kit/lesson.js" */
/** @import { Distribution } from "../ui/kit/library.js" */

const MOST = 30;
const DICE = { base: "discreteUniform(min = 1, max = 6)", n: 3, rank: 1 };
const FIVE = { n: 5, rank: 5 };

/** A symbol with a rank as its subscript, such as U₍₃₎. @param {string} symbol @param {number} rank */
const ranked = (symbol, rank) => `${indexed(`${symbol}₍`, rank)}₎`;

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
  symbols: { U: "helper", X: "draw", V: "now" },
  tour: [
    {
      text: tex`We want five draws in order, without sorting. Draw the *largest* of five uniform [levels]{helper}
        first. Its cdf is $u^5$, so by inversion it is the fifth root of one uniform $V$. Press **Step** twice.`,
      values: { ...FIVE, at: 1 },
    },
    {
      text: tex`The other four lie evenly below it. That is the same problem with a lower ceiling, so the next
        [level]{helper} is a random share of the last. Keep pressing **Step**.`,
      values: { ...FIVE, at: 5 },
    },
    {
      text: tex`Drag the top [level]{helper}: the rest shrink with it. Each goes across to the
        [cdf](#/lesson/inversion) and down to a [value]{draw}. The routes never cross, so the values are in order too.`,
      values: { ...FIVE, hand: 0.9 },
    },
    {
      text: tex`Repeat this many times, and each place in the order, or **rank**, has a law of its own. Drag the
        handle along the ranks: the bars below follow the rank that you pick.`,
      values: { n: 5, rank: 3, many: true },
    },
  ],
  prose: tex`
    Sort a sample of $n$ values, and call the $j$-th smallest $X_{(j)}$. These are its **order statistics**, and
    $j$ is the **rank**. You could draw and then sort, but they can be drawn in order to begin with.

    Start with uniforms, which we call [levels]{helper}. The largest of $n$ is below $u$ only if all of them are, so
    its cdf is $u^n$. [Inversion](#/lesson/inversion) draws it from a single uniform $V$, as $U_{(n)} = V^{1/n}$.

    Given the largest, the other $n - 1$ are independent and uniform below it. That is the same problem again,
    on a shorter interval. So [draw each given the last](#/lesson/conditionals), with a new $V$ each time:
    $$U_{(j)} = U_{(j+1)} V^{1/j}.$$
    The inverse of a cdf $F$ never goes down, so it keeps the order. The [values]{draw}
    $X_{(j)} = F^{-1}(U_{(j)})$ are a sorted sample from $F$. The time grows as $n$, where a sort by comparisons
    takes $n \log n$.

    On its own, $U_{(j)}$ has the [beta law](#/lesson/gamma-and-beta) $\text{Beta}(j, n + 1 - j)$. Its mean is
    $j/(n + 1)$, so on average the levels cut $(0, 1)$ into equal parts.
  `,
  proof: tex`
    **What sorting gives.** Independent uniforms have the density 1 on the unit cube, and tie with chance 0. Each
    sorted list comes from $n!$ orderings, so the sorted uniforms have the density $n!$ on the set
    $$0 < u_1 < \dots < u_n < 1.$$
    **What the method gives.** Suppose that the level above is $c$. For $0 < u < c$,
    $$P(c\,V^{1/j} \le u) = (u/c)^j,$$
    so the next level has the density $j u^{j - 1}/c^j$. The joint density is the product of these, with
    $u_{n+1} = 1$:
    $$\prod_{j = 1}^n \frac{j\, u_j^{\,j - 1}}{u_{j+1}^{\,j}} = n!,$$
    since each denominator cancels the power in the next numerator. The two densities agree, on the same set.

    **Any law.** By [inversion](#/lesson/inversion), $F^{-1}$ turns independent uniforms into a sample from $F$. As
    it never falls, sorting before it and sorting after it give the same list. This holds with ties too, as for dice.

    **One rank.** Fix $u_j = u$, and integrate out the rest. The $j - 1$ ordered levels below fill a volume of
    $u^{j - 1}/(j - 1)!$, and those above $(1 - u)^{n - j}/(n - j)!$. That leaves
    $$\frac{n!}{(j - 1)!\,(n - j)!}\, u^{j - 1} (1 - u)^{n - j},$$
    the density of $\text{Beta}(j, n + 1 - j)$.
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
      values: { n: 30, rank: 28, at: 9 },
      answer: tex`Three: stop after the third step. In the picture, no step looks at the ranks below it. Drawing
        and sorting would need the whole million.`,
    },
    {
      ask: tex`With $n = 9$, which level varies the most: the lowest, the middle or the highest? And which
        $X_{(j)}$, for the exponential?`,
      values: { rank: 5, many: true },
      answer: tex`The middle level, with a standard deviation of 0.151 against 0.090 at either end. But the
        largest $X_{(j)}$, with 1.24 against 0.34 in the middle. The cdf is nearly flat up there, so a small
        change of level goes a long way.`,
    },
    {
      ask: tex`Levels never tie, but dice do. Does the method still give the lowest of three dice?`,
      values: { ...DICE, many: true },
      answer: tex`Yes. Levels that meet the same jump of the cdf land on the same value. The lowest die is 1 with the
        chance $1 - (5/6)^3 = 0.421$.`,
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
      hint: "1 is the least. A rank above n counts as n.",
    },
  },
  examples: [
    { label: "The largest of 30 normals", values: { base: "normal()", n: 30, rank: 30 } },
    { label: "The median of 9 Cauchys", values: { base: "cauchy()", rank: 5 } },
    { label: "The lowest of 3 dice", values: DICE },
  ],
  opening: 275,

  run({ v, input: { base, n, rank: asked }, seed, hold }) {
    if (base.dim !== 1)
      throw new InputError("base", "Give a distribution of single numbers, such as normal().");
    const dist = v.orderStatistics({ base, n });
    const uniforms = v.orderStatistics({ base: v.uniform(), n });
    const j = Math.min(asked, n);
    const beta = v.beta({ alpha: j, beta: n + 1 - j });
    const law = lawOfValue(base, beta);
    const ranks = Array.from({ length: n }, (_, i) => i + 1);
    const x = hold("x", padded(windowOf(base), 0.03));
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

    /** The first draw again, scaled so that its top level is the reader's. @param {number[]} hand @returns {Step[]} */
    function tried([height]) {
      const { steps } = uniforms.trace(1, { seed });
      const top = Math.max(0.002, Math.min(height, 0.998));
      return steps.map(({ rank, level: own }) => {
        const level = (top * own) / steps[0].level;
        return { rank, level, x: base.quantile(level) };
      });
    }

    /** The steps of this draw before the current one; of the first draw in a bulk run. @param {Now} now */
    const above = ({ step, done, hand }) =>
      hand
        ? tried(hand)
        : done.filter(({ draw, rank }) => draw === (step?.draw ?? 0) && rank > (step?.rank ?? 0));

    /** @param {Now} now */
    function staircase(now) {
      const { step, beat } = now;
      const plot = figure({
        title: now.many ? "The first sample" : "Each below the last",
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
      const means = /** @type {const} */ ({ tone: "theory", shape: "diamond", size: 2.5, label: "means" });
      plot.dots(
        ranks,
        ranks.map((rank) => rank / (n + 1)),
        means,
      );
      plot.handle(n, found[0]?.level ?? (step && beat >= 2 ? step.level : 1), {
        label: "The top level",
        axis: "y",
        tone: "helper",
        move: (_, level) => ({ hand: level }),
      });
      plot.handle(j, 0, {
        label: "The rank to check",
        axis: "x",
        tone: "theory",
        step: 1,
        move: (rank) => ({ rank: Math.min(rank, n) }),
      });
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
        title: "The cdf keeps order",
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
      plot.segments(routes, { tone: "helper", opacity: 0.6 }).curve(xs, cdf, { label: "cdf" });
      plot.rug(pluck(found, "x"), { width: 2, label: "values" });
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
          [1, `${waiting} somewhere below ${show(ceiling, 3)}. Draw a uniform V = ${show(u, 3)}.`],
          [
            2,
            `${ranked("U", rank)} = ${show(ceiling, 3)} × ${show(u, 3)}^(1/${rank}) = ${show(level, 3)}${rank > 1 ? " is the largest of them" : ""}.`,
          ],
          [3, `Across to the cdf and down: ${ranked("X", rank)} = ${show(at, 3)}.`],
        ];
        return value ? [...beats, [4, `All ${n} values are in order, and no two were compared.`]] : beats;
      },
      byHand(hand) {
        const [{ level, x: at }] = tried(hand);
        return `V = ${show(level ** n, 3)} would give your top level ${ranked("U", n)} = ${show(level, 3)}, and ${ranked("X", n)} = ${show(at, 3)}.`;
      },
      picture: (now) => [staircase(now), inverted(now)],
      result(now) {
        const half = { half: true, aspect: 0.7 };
        const title = `Level ${j}: Beta(${j}, ${n + 1 - j})`;
        return [
          histogram(v, levelsOf(now), beta, { title, x: [0, 1], xLabel: ranked("U", j), ...half }),
          histogram(v, column(now.draws, n, j - 1), law, {
            title: `Value ${j} of ${n}`,
            x: hold("value", windowOf(law)),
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
