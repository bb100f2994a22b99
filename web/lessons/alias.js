import {
  ARROW,
  figure,
  histogram,
  InputError,
  lesson,
  literal,
  show,
  showAll,
  TAG,
  tex,
} from "../ui/kit/index.js";

/** @import { Step } from "../ui/kit/lesson.js" */
/** @typedef {{ share: number, alias: number }} Column */
/** @typedef {{ short: number, tall: number, gift: number, before: number[], after: number[] }} Pour */

const MOST_VALUES = 16;
const MOST_HANDLES = 8;
/** Enough draws from seed 1 to meet each of 16 columns. */
const SURVEY = 300;
const HALF = 0.42;
const SIX = { weights: "2, 3, 7, 4, 1, 3" };

/** Without the rounding error of a few sums. @param {number} height */
const tidy = (height) => Number(height.toFixed(12));

/** The library's own table, as its trace reports it. @param {import("#variate").Univariate} dist */
function tableOf(dist) {
  /** @type {Column[]} */
  const table = [];
  for (const { cell, share, alias } of /** @type {Step[]} */ (dist.trace(SURVEY, { seed: 1 }).steps))
    table[cell] = { share: tidy(share), alias };
  return table;
}

/**
 * The pours that made the table, in the library's order: from the right, with a giver that has run short served at once.
 * @param {Column[]} table
 * @param {number[]} heights at the start
 */
function poursOf(table, heights) {
  const waiting = new Set([...table.keys()].filter((j) => table[j].alias !== j));
  /** @param {number} j */
  const ready = (j) => waiting.has(j) && ![...waiting].some((other) => table[other].alias === j);
  /** @type {Pour[]} */
  const pours = [];
  for (const first of [...waiting].filter(ready).reverse()) {
    for (let short = first; ready(short); short = table[short].alias) {
      waiting.delete(short);
      const [tall, gift] = [table[short].alias, tidy(1 - table[short].share)];
      const before = pours.at(-1)?.after ?? heights;
      if (gift) pours.push({ short, tall, gift, before, after: before.with(tall, before[tall] - gift) });
    }
  }
  return pours;
}

/**
 * The columns after these pours, each part marked with the value that it stands for.
 * @param {number[]} heights at the start
 * @param {Pour[]} pours
 * @param {string} title
 * @param {number} top
 */
function columns(heights, pours, title, top) {
  const own = pours.at(-1)?.after ?? heights;
  const places = own.map((_, j) => j + 1);
  const plot = figure({
    title,
    alt: "A column for each value. Short columns are filled to height 1 from tall ones, so each holds two values at most.",
    x: [0.4, own.length + 0.6],
    y: [0, top],
    xTicks: places.map((j) => [j, String(j)]),
    xLabel: "column J",
    yLabel: "height",
  }).bars(places, own, 2 * HALF, { fill: 0.3, label: "own value" });
  /** @param {number} j @param {number} low @param {number} high @param {number} value @param {"draw" | "extra"} tone */
  function name(j, low, high, value, tone) {
    if (high - low > top / 14)
      plot.text(j + 1, (low + high) / 2, String(value + 1), { tone, size: 15, bold: true });
  }
  for (const [j, height] of own.entries()) name(j, 0, height, j, "draw");
  for (const [i, { short, tall }] of pours.entries()) {
    const style = { fill: 0.16, width: 1.5, label: i ? undefined : "alias" };
    plot.rect(short + 1 - HALF, own[short], short + 1 + HALF, 1, { tone: "extra", ...style });
    name(short, own[short], 1, tall, "extra");
  }
  return plot.rule({ y: 1 }, { tone: "theory" });
}

export default lesson({
  group: "Inversion",
  order: 5,
  title: "The alias method",
  summary: "Level the probabilities into equal columns once, and every draw takes one step.",
  symbols: { J: "helper", U: "helper", X: "draw", q: "draw", A: "extra" },
  tour: [
    {
      text: tex`We want 1, 2, 3 or 4, with chances in the ratio $1 : 2 : 5 : 8$. Here they are as columns, scaled to an
        average height of 1. If they were level, we could just pick one. Press **Step** twice.`,
      values: { at: 1 },
    },
    {
      text: tex`Fill a short column to the line from a tall one. The moved piece keeps its number, which is called the
        column’s [alias]{extra}. Keep pressing **Step** until all are level.`,
      values: { at: 3 },
    },
    {
      text: tex`Each number still has all its area. To draw, throw a dart: a [column]{helper} $J$ and a [height]{helper} $U$.
        The number under it is the [draw]{draw} $X$. Drag the [dart]{helper} about.`,
      values: { hand: "2.25, 0.7" },
    },
    {
      text: tex`Darts land evenly, so each number comes up in proportion to its area. Drag a handle on the [bars]{draw} to
        change a chance, and the table is built anew.`,
      values: { draws: 200 },
    },
    {
      text: tex`More values make a wider table, but a draw is still one look and one comparison. The library rounds six
        columns up to eight; the two spare ones hold only [aliases]{extra}.`,
      values: { ...SIX, many: true },
    },
  ],
  prose: tex`
    [Inversion for counts](#/lesson/discrete-inversion) must search for its answer, and a longer list means a longer
    search. Walker’s **alias method** does some work once, and then never searches.

    Give each of $n$ values a column of height $np_k$, where $p_k$ is its probability. The average height is 1.
    Fill a short column up to 1 from a tall one, and repeat. At the end column $j$ holds its own value up to
    a height $q_j$, and above that just one other, its [alias]{extra} $A_j$.

    The table is now a rectangle, in which each value has its right share of the area. So pick a point in it
    uniformly, by a [column]{helper} $J$ and a [height]{helper} $U$, and return the value that lies there.

    This is how \`v.categorical\` draws unless you name another method, and the table shown is the library’s own.
    It adds empty columns until $n$ is a power of 2, so that some bits of one random word give $J$, and the rest $U$.
  `,
  proof: tex`
    **The table can always be built.** Call a column *open* until it has been filled. We claim that the open
    columns each hold only their own value, and have average height 1. That is so at the start, as the heights
    $np_k$ add to $n$.

    If every open column has height 1, we are done; put $q_j = 1$ for each. Otherwise, since they average 1, one has a
    height $s < 1$ and another a height $t \ge 1$. Move $1 - s$ from the second to the first. There is enough,
    since the second is left with
    $$t - (1 - s) \ge s \ge 0.$$
    The first now has height 1 and two values at most, and we close it. The open columns have lost one from their
    number and 1 from their total height, so the claim still holds.

    Each move closes a column, and a last open one must have height 1. So there are at most $n - 1$ moves.

    **The draw has the right law.** A move changes where a value’s pieces lie, but not their total height. The
    value $k$ has $q_k$ in its own column, and $1 - q_j$ in each column whose alias it is. So
    $$q_k + \sum_{j : A_j = k} (1 - q_j) = np_k.$$
    Each column is picked with chance $1/n$. As $U$ is uniform and independent of $J$, it then falls in a piece with
    chance equal to that piece’s height. Adding over the pieces of $k$,
    $$P(X = k) = \tfrac1n \cdot np_k = p_k.$$
    An empty column is a value with $p_k = 0$, so the argument covers it too.
  `,
  algorithm: [
    tex`Make column $k$ of $n$ as high as $n$ times its chance $p_k$.`,
    tex`While some column $j$ is short of 1:`,
    tex`  Fill it from a tall one, its alias $A_j$.`,
    tex`For each draw, pick a column $J$ evenly.`,
    tex`  Draw $U$ uniformly on $(0, 1)$.`,
    tex`  Return $J$ if $U$ is below its cut $q_J$, or else $A_J$.`,
  ],
  questions: [
    {
      ask: tex`In the worked example, add up the pieces marked 4. Do they give it the chance $8/16$?`,
      values: { hand: "4.25, 0.4" },
      answer: tex`It has 0.75 of column 1, 0.5 of column 2 and 0.75 of its own. That is 2 columns out of 4.`,
    },
    {
      ask: tex`Column 4 starts as the tallest. Why does it end with an alias?`,
      values: { at: 5 },
      answer: tex`A giver fills the short column completely, even if that leaves it short itself. It is then filled in
        its turn. If it gave only its excess, a column might need three values or more.`,
    },
    {
      ask: tex`Change the first weight from 1 to 4, and keep the seed. Can a larger $U$ give a smaller $X$?`,
      values: { weights: "4, 2, 5, 8" },
      answer: tex`Yes: in column 4 the alias, 3, lies above the 4. Unlike inversion, the method keeps no order. And one
        new weight means a new table, so it pays only when many draws share the same weights.`,
    },
  ],
  inputs: { weights: { kind: "numbers", label: "Weights of 1, 2, 3, …", value: "1, 2, 5, 8" } },
  chief: ["weights"],
  examples: [
    { label: "Six values in eight columns", values: SIX },
    { label: "One value fills all the rest", values: { weights: "1, 1, 1, 1, 1, 1, 1, 25", at: 1 } },
    { label: "Equal weights need no alias", values: { weights: "1, 1, 1, 1" } },
    { label: "The sum of two dice, less 1", values: { weights: "1, 2, 3, 4, 5, 6, 5, 4, 3, 2, 1" } },
  ],
  opening: 44,

  run({ v, input, seed, hold }) {
    /** @type {number[]} */
    const weights = input.weights;
    if (weights.length < 2 || weights.length > MOST_VALUES)
      throw new InputError(
        "weights",
        `Give from 2 to ${MOST_VALUES} weights, so that the table can be drawn.`,
      );
    const parameters = { weights, values: weights.map((_, i) => i + 1) };
    const dist = v.categorical(parameters);
    const chances = Array.from(dist.pdf(parameters.values));
    const table = tableOf(dist);
    const heights = table.map((_, j) => table.length * (chances[j] ?? 0));
    const pours = poursOf(table, heights);

    /** @param {number[]} hand */
    function tried([across, up = 0.5]) {
      const cell = Math.max(0, Math.min(Math.round(across) - 1 || 0, table.length - 1));
      const u = Math.max(0, Math.min(up, 0.999));
      return { cell, u, value: 1 + (u < table[cell].share ? cell : table[cell].alias) };
    }

    /** @param {Step} dart */
    function reading({ cell, u, value }) {
      const [side, whose] = value === cell + 1 ? ["below", "own value"] : ["not below", "alias"];
      return `U = ${show(u, 3)} is ${side} the cut q = ${show(table[cell].share, 3)}, so take column ${cell + 1}’s ${whose}: X = ${value}.`;
    }

    /** @param {Step | undefined} step @param {number} beat */
    function building(step, beat) {
      const made = step?.pour ? pours.indexOf(step.pour) + beat - 1 : 0;
      const plot = columns(
        heights,
        pours.slice(0, made),
        "Levelling the columns",
        1.08 * Math.max(...heights),
      );
      if (!step?.pour) return plot;
      const { short, tall, gift, before } = /** @type {Pour} */ (step.pour);
      const [from, to] = [before[tall] - gift / 2, 1 - gift / 2];
      for (const [j, middle] of [
        [tall, from],
        [short, to],
      ])
        plot.rect(j + 1 - HALF, middle - gift / 2, j + 1 + HALF, middle + gift / 2, {
          tone: "now",
          fill: 0,
          width: 2,
          dash: (j === tall) === (beat === 2),
        });
      const edge = 0.25 * Math.sign(short - tall);
      return plot.segment(tall + 1 + edge, from, short + 1 - edge, to, ARROW);
    }

    return {
      target: dist,
      names: ["x"],
      trace(n, maxSteps) {
        const darts = dist.trace(Math.min(n, maxSteps), { seed, maxSteps }).steps;
        const steps = [{}, ...pours.map((pour) => ({ pour })), ...darts].slice(0, maxSteps);
        return { values: dist.sample(n, { seed }), steps };
      },
      code: (n) =>
        `const draws = v.categorical(${literal(parameters)}).sample(${n}, { seed: ${literal(seed)} });`,
      narrate(step) {
        if (step.value)
          return [
            [4, `Pick one of the ${table.length} columns evenly: J = ${step.cell + 1}.`],
            [5, `The generator gives the height U = ${show(step.u, 3)}.`],
            [6, reading(step)],
          ];
        if (!step.pour)
          return [
            [
              1,
              `Multiply each chance by ${table.length}. The heights are ${showAll(heights.map(tidy), 3, 8)}.`,
            ],
          ];
        const { short, tall, gift, before, after } = step.pour;
        const left = tidy(after[tall]);
        const then =
          step.pour === pours.at(-1) ? " All are level." : left < 1 ? " Now it is short itself." : "";
        return [
          [
            2,
            `Column ${short + 1} is ${show(gift, 3)} short of 1. Column ${tall + 1} has ${show(tidy(before[tall]), 3)}.`,
          ],
          [
            3,
            `Column ${short + 1} gets the alias ${tall + 1}, and column ${tall + 1} is left with ${show(left, 3)}.${then}`,
          ],
        ];
      },
      byHand: (hand) => reading(tried(hand)),
      picture({ step, beat, hand, done, count }) {
        if (!hand && !count && !step?.value) return building(step, beat);
        const plot = columns(heights, pours, "A dart at the table", 1.04);
        // Only the column counts, so the darts are spread across it to be seen.
        const darts = done.filter(({ value }) => value).slice(-100);
        plot.dots(
          darts.map(({ cell, draw }) => cell + 1 + 1.8 * HALF * (((0.618034 * draw) % 1) - 0.5)),
          darts.map(({ u }) => u),
          { tone: "helper", size: 1.8, label: "darts" },
        );
        const dart = hand ? tried(hand) : step;
        const [x, y] = [hand?.[0] ?? (dart?.cell ?? 0) + 1.25, dart && (hand || beat > 1) ? dart.u : 0];
        if (dart)
          plot.rect(dart.cell + 1 - HALF, 0, dart.cell + 1 + HALF, 1, { tone: "now", fill: 0, width: 2.5 });
        if (dart && (hand || beat > 2))
          plot.text(x, y, `X = ${dart.value}`, { ...TAG, tone: "draw", dx: 14 });
        return plot.handle(x, y, {
          label: "The dart",
          tone: "helper",
          move: (...place) => ({ hand: place }),
        });
      },
      result({ draws }) {
        const plot = histogram(v, draws, dist, { x: [1, weights.length] });
        plot.options.y = [
          0,
          Math.max(plot.options.y[1], hold("chance", [0, Math.min(1.05, 1.4 * Math.max(...chances))], 0)[1]),
        ];
        for (const [i, chance] of weights.length > MOST_HANDLES ? [] : chances.entries()) {
          const others = weights.reduce((sum, weight, j) => (j === i ? sum : sum + weight), 0);
          plot.handle(i + 1, chance, {
            label: `The chance of ${i + 1}`,
            axis: "y",
            tone: "theory",
            move: (_, p) => ({
              weights: others ? weights.with(i, (others * p) / Math.max(1 - p, 0.02)) : weights,
            }),
          });
        }
        return plot;
      },
    };
  },
});
