import {
  ARROW,
  column,
  extent,
  figure,
  grid,
  InputError,
  indexed,
  lesson,
  show,
  showAll,
  testFit,
  tex,
} from "../ui/kit/index.js";
import { average } from "./vectors/findings.js";

/** @import { Now } from "../ui/kit/lesson.js" */

const MOST_CATEGORIES = 8;
const STEPPED = 500;
/** The temperatures along the trail of one draw, from hot to cold. */
const TRAIL = Array.from(grid(2, -2, 41), (power) => 10 ** power);

/**
 * Where a share of 1 for each category lies: the corners of a regular polygon on the unit circle.
 * @param {number} count
 */
const cornersOf = (count) =>
  Array.from({ length: count }, (_, i) => {
    const angle = count === 2 ? Math.PI * (1 - i) : Math.PI / 2 + (2 * Math.PI * i) / count;
    return [Math.cos(angle), Math.sin(angle)];
  });

/**
 * The places of row-major shares, each the weighted mean of the corners.
 * @param {ArrayLike<number>} shares
 * @param {number[][]} corners
 */
function placed(shares, corners) {
  const dim = corners.length;
  const [xs, ys] = [0, 1].map(() => new Float64Array(shares.length / dim));
  for (let at = 0; at < shares.length; at++) {
    const row = Math.floor(at / dim);
    xs[row] += shares[at] * corners[at % dim][0];
    ys[row] += shares[at] * corners[at % dim][1];
  }
  return /** @type {[Float64Array, Float64Array]} */ ([xs, ys]);
}

/** The category, from 1, with the largest share in each draw. @param {Float64Array} draws @param {number} dim */
const winners = (draws, dim) =>
  new Float64Array(draws.length / dim).map((_, row) => {
    let best = 0;
    for (let i = 1; i < dim; i++) if (draws[row * dim + i] > draws[row * dim + best]) best = i;
    return best + 1;
  });

export default lesson({
  group: "In machine learning",
  order: 2,
  title: "Gumbel-softmax",
  summary: "Pick a category by a noisy race, then soften the choice so that it has a derivative.",
  prose: tex`
    A network scores each category with a **logit** $\ell_i$, and wants category $i$ with chance
    $p_i = e^{\ell_i} / \sum_j e^{\ell_j}$, the softmax. Add to each logit its own Gumbel noise
    $G_i = -\log(-\log U_i)$, and take the largest. That is exact: $e^{-\ell_i - G_i}$ is exponential with
    rate $e^{\ell_i}$, and the first of several exponential clocks to ring is clock $i$ with chance in
    proportion to its rate.

    The noise does not depend on the logits, as [reparameterisation](#/lesson/reparameterisation) needs. But
    the winner changes by jumps, so it has no useful derivative. Soften the choice, with a **temperature**
    $\tau$:
    $$Y_i = \frac{e^{(\ell_i + G_i)/\tau}}{\sum_j e^{(\ell_j + G_j)/\tau}}.$$
    Now $Y$ is a list of shares that add up to 1, a point of the *simplex*, and it moves smoothly with the
    logits. A corner gives all to one category. Cold draws sit near the corners; hot ones huddle at the
    centre.

    Dividing by $\tau$ keeps the order of the scores. So the largest share is category $i$ with chance $p_i$
    at **every** temperature.
  `,
  algorithm: [
    tex`Draw $G_i = -\log(-\log U_i)$ for each category.`,
    tex`Score each by $\ell_i + G_i$. The highest is an exact draw.`,
    tex`Divide the scores by $\tau$, and return their softmax $Y$.`,
  ],
  questions: [
    {
      ask: tex`Draw 100,000 and slide $\tau$ from end to end. Does any point cross a dashed line?`,
      answer: tex`None. Each point runs along its own trail, from the centre to the corner of its winner. With
        one seed, the counts of wins are the same at every $\tau$.`,
    },
    {
      ask: tex`Is the mean of $Y_1$ equal to $p_1 = 0.665$? If a low $\tau$ makes it so, why not always use one?`,
      answer: tex`Only in the limit. It is about 0.57 at $\tau = 1$, and 0.66 at $\tau = 0.1$. But a cold $Y$
        hardly moves with the logits, except near a tie, where its slope reaches $1/(4\tau)$. The gradient is
        then mostly 0 and now and then huge: $\tau$ trades bias for variance.`,
    },
  ],
  inputs: {
    logits: { kind: "numbers", label: "Logits", value: "1, 0, -1", hint: "-Inf rules a category out." },
    temperature: { kind: "slider", label: "Temperature τ", value: 1, min: 0.01, max: 20, log: true },
  },
  examples: [
    { label: "Cold: nearly one-hot", values: { temperature: 0.1 } },
    { label: "Hot: nearly uniform", values: { temperature: 5 } },
    { label: "A category ruled out", values: { logits: "1, 0, -Inf" } },
    { label: "Five categories", values: { logits: "0, 1, 0, -1, 0.5", temperature: 0.4 } },
  ],
  opening: 100,
  stepped: STEPPED,

  run({ v, input, seed }) {
    /** @type {number[]} */
    const logits = input.logits;
    const { temperature } = input;
    const dim = logits.length;
    if (dim < 2 || dim > MOST_CATEGORIES) {
      throw new InputError("logits", `Give from 2 to ${MOST_CATEGORIES} logits, with commas between them.`);
    }
    const dist = v.gumbelSoftmax({ logits, temperature });
    const chances = v.gumbelSoftmax({ logits, temperature, hard: true }).mean;
    const categories = logits.map((_, i) => i + 1);
    const law = v.categorical({ weights: chances, values: categories });
    const corners = cornersOf(dim);
    const [least, most] = extent(logits);
    const axis = {
      x: /** @type {[number, number]} */ ([0.4, dim + 0.6]),
      xLabel: "category",
      xTicks: categories.map((i) => /** @type {[number, string]} */ ([i, String(i)])),
    };
    /** @type {Float64Array[] | undefined} one seed gives the same noise at every temperature */
    let trails;

    /** @param {Now} now */
    function race({ step, beat, done }) {
      const margin = Math.max(0.1 * (most - least), 1e-9 * Math.abs(most));
      const plot = figure({
        title: "A noisy race",
        alt: "Each category's logit as a level bar, and an arrow for the noise added to it. The highest score wins.",
        ...axis,
        y: [least - 2 - margin, most + 4.5 + margin],
        yLabel: "score",
        aspect: 0.85,
        half: true,
      });
      const recent = done.slice(-150);
      plot.dots(
        recent.flatMap((_, k) => categories.map((x) => x - 0.25 + (0.5 * ((k * 61) % 150)) / 150)),
        recent.flatMap(({ gumbel }) => logits.map((logit, i) => logit + gumbel[i])),
        { tone: "helper", size: 1.6, opacity: 0.35, label: "scores" },
      );
      for (const [i, logit] of logits.entries()) {
        if (logit === -Infinity) plot.text(i + 1, plot.options.y[0], "−∞", { dy: -10 });
        else plot.segment(i + 0.68, logit, i + 1.32, logit, { width: 3, label: "logits" });
      }
      if (!step) return plot;
      for (const [i, logit] of logits.entries()) {
        if (logit > -Infinity) plot.segment(i + 1, logit, i + 1, logit + step.gumbel[i], ARROW);
      }
      if (beat < 2) return plot;
      const best = logits[step.argmax] + step.gumbel[step.argmax];
      plot.rule({ y: best }, { tone: "now" });
      return plot.text(step.argmax + 1, best, "wins", { tone: "now", bold: true, dy: -13 });
    }

    /** @param {Now} now */
    function simplex({ step, complete, draws }) {
      const plot = figure({
        title: dim > 3 ? "The simplex, flattened" : "The simplex",
        alt: "The draws as points between the corners, one for each category. A trail shows the current draw at other temperatures.",
        x: [-1.15, 1.15],
        y: [dim === 3 ? -0.85 : -1.2, 1.2],
        axes: false,
        equal: true,
        half: true,
        note: dim === 3 ? "The dashed lines part the regions where each share is the largest." : "",
      });
      const [xs, ys] = [0, 1].map((i) => corners.map((corner) => corner[i]));
      plot.polygon(xs, ys, { tone: "muted", fill: 0, width: 1.2 });
      if (dim === 3) {
        const borders = corners.map(([x, y]) => [0, 0, -x / 2, -y / 2]);
        plot.segments(borders, { dash: true });
      }
      for (const [i, [x, y]] of corners.entries()) {
        plot.text(x, y, String(i + 1), { dx: 13 * x, dy: -13 * y, bold: true });
      }
      plot.dots(...placed(draws, corners), { opacity: 0.5, label: "draws" });
      const trail = /** @type {const} */ ({ tone: "now", width: 1.5, label: "as τ falls" });
      if (!step) return plot;
      if (!complete) return plot.curve([], [], trail);
      trails ??= TRAIL.map((other) =>
        v.gumbelSoftmax({ logits, temperature: other }).sample(STEPPED, { seed }),
      );
      const same = trails.flatMap((all) => [...all.subarray(step.draw * dim, (step.draw + 1) * dim)]);
      const [[x], [y]] = placed(step.value, corners);
      return plot.curve(...placed(same, corners), trail).dot(x, y);
    }

    /** @param {Now} now */
    function tally({ draws, count }) {
      const wins = categories.map(() => 0);
      for (const winner of winners(draws, dim)) wins[winner - 1]++;
      const means = categories.map((_, i) => average(column(draws, dim, i)));
      return { shares: wins.map((won) => won / count), means };
    }

    return {
      dist,
      narrate: ({ gumbel, argmax, value }) => [
        [1, `The noise is G = ${showAll(gumbel)}.`],
        [
          2,
          `The scores are ${showAll(logits.map((logit, i) => logit + gumbel[i]))}. Category ${argmax + 1} wins.`,
        ],
        [3, `At τ = ${show(temperature, 3)} the shares are Y = ${showAll(value, 2)}.`],
      ],
      picture: (now) => [race(now), simplex(now)],
      result(now) {
        const { shares, means } = tally(now);
        const plot = figure({
          title: "Wins and mean shares",
          ...axis,
          y: [0, 1],
          aspect: 0.28,
        });
        const mark = { size: 4, opacity: 1 };
        return plot
          .bars(categories, shares, 0.5, { label: "share of wins" })
          .dots(categories, chances, { ...mark, tone: "theory", shape: "diamond", label: "softmax p" })
          .dots(categories, means, { ...mark, tone: "extra", shape: "ring", size: 6, label: "mean of Y" });
      },
      rows(now) {
        const { shares, means } = tally(now);
        const favourite = logits.indexOf(most);
        return [
          ...chances.map((theory, i) => ({ label: `Category ${i + 1} wins`, theory, observed: shares[i] })),
          {
            label: `Mean of ${indexed("Y", favourite + 1)}`,
            theory: `${show(chances[favourite], 3)} as τ → 0`,
            observed: means[favourite],
          },
        ];
      },
      verdict: ({ draws }) => testFit(v, winners(draws, dim), law, { against: "the softmax, in who wins" }),
    };
  },
});
