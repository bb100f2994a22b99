import {
  ARROW,
  column,
  extent,
  figure,
  grid,
  InputError,
  indexed,
  lesson,
  percent,
  show,
  showAll,
  testFit,
  tex,
} from "../ui/kit/index.js";
import { average } from "./vectors/findings.js";

/** @import { Now } from "../ui/kit/lesson.js" */

const MOST_CATEGORIES = 8;
/** A draw with this share for one category is too near its corner to be seen. */
const CORNERED = 0.98;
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
  symbols: { G: "helper", Y: "draw" },
  tour: [
    {
      text: tex`We want one of three categories at random, favouring those with a high **logit**, shown by a black
        line. Add random [noise]{helper} $G$ to each logit, and let the highest score win. Press **Step**.`,
      values: { at: 1 },
    },
    {
      text: tex`With the right noise, called Gumbel, each category wins in proportion to $e^{\text{logit}}$. Those
        chances are the **softmax**. Drag a logit up, and watch its [wins]{draw} follow.`,
      values: { draws: 300 },
    },
    {
      text: tex`A winner changes by jumps, so it has no slope to learn from. Give each category a [share]{draw}
        instead: a point $Y$ in the triangle. Slide the **temperature** $\tau$ to move it along its trail.`,
      values: { draws: 1 },
    },
    {
      text: tex`At a low temperature, draws pile up in the corners, each giving nearly all to its winner. Their means
        match the true chances, but they hardly respond to a small change of logit.`,
      values: { temperature: 0.05, draws: 300 },
    },
    {
      text: tex`At a high temperature, draws move smoothly, but huddle at the centre. The wins are just as before, yet
        the [mean shares]{extra} now miss the true chances.`,
      values: { temperature: 5, draws: 300 },
    },
  ],
  prose: tex`
    A model rates each category with a number, its **logit** $\ell_i$, and wants category $i$ with the chance
    $$p_i = e^{\ell_i} \Big/ \sum_j e^{\ell_j},$$
    called the **softmax**. From uniforms $U_i$, give each logit its own [Gumbel noise]{helper}
    $G_i = -\log(-\log U_i)$, and take the largest sum. That draws the category exactly.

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
  proof: tex`
    **The race is exact.** Put $\lambda_i = e^{\ell_i}$, and turn each score into a time:
    $$T_i = e^{-(\ell_i + G_i)} = -\log(U_i)/\lambda_i.$$
    By [inversion](#/lesson/inversion), the $T_i$ are independent exponentials with the rates $\lambda_i$. The
    highest score is the earliest time, and a tie has chance 0.

    Given $T_i = t$, each other $T_j$ is later with chance $e^{-\lambda_j t}$. Multiply these by the density
    $\lambda_i e^{-\lambda_i t}$ of $T_i$, and write $\Lambda$ for the sum of all the rates:
    $$P(i \text{ wins}) = \int_0^\infty \lambda_i e^{-\Lambda t}\,dt.$$
    This is $\lambda_i/\Lambda = p_i$. A logit of $-\infty$ has the rate 0, and never wins.

    **Softening keeps the winner.** Write $s_i = \ell_i + G_i$. Then
    $$Y_j / Y_i = e^{(s_j - s_i)/\tau},$$
    which is below 1 exactly when $s_j < s_i$, whatever $\tau > 0$ is.

    **The two limits.** If $i$ wins, each of those ratios tends to 0 as $\tau \to 0$, so $Y$ tends to corner $i$.
    Shares are bounded, so their means converge too: $E[Y_i] \to p_i$. As $\tau \to \infty$ the ratios tend to 1,
    and all categories with finite logits get equal shares.

    **The slope.** With the noise fixed, the quotient rule gives
    $$\frac{\partial Y_i}{\partial \ell_i} = \frac{Y_i(1 - Y_i)}{\tau} \le \frac{1}{4\tau}.$$
    It is bounded, so the [pathwise estimator](#/lesson/reparameterisation) is right for the mean of a smooth
    function of $Y$. That mean only approximates the one for a true choice of category.
  `,
  algorithm: [
    tex`Draw $G_i = -\log(-\log U_i)$ for each category.`,
    tex`Score each by $\ell_i + G_i$. The highest is an exact draw.`,
    tex`Divide the scores by $\tau$, and return their softmax $Y$.`,
  ],
  questions: [
    {
      ask: tex`Draw 100,000 and slide $\tau$ from end to end. Does any point cross a dashed line, where two shares tie?`,
      values: { many: true },
      answer: tex`None. Each point runs along its own trail, from the centre to the corner of its winner. With
        one seed, the counts of wins are the same at every $\tau$.`,
    },
    {
      ask: tex`Is the mean of $Y_1$ equal to $p_1 = 0.665$? If a low $\tau$ makes it so, why not always use one?`,
      values: { temperature: 0.1, many: true },
      answer: tex`Only in the limit. It is about 0.57 at $\tau = 1$, and 0.66 at $\tau = 0.1$. But a cold $Y$
        hardly moves with the logits, except near a tie, where its slope reaches $1/(4\tau)$. The slope is
        then mostly 0 and now and then huge: $\tau$ trades a steady error for a noisy one.`,
    },
    {
      ask: tex`Add 5 to every logit. Which draws change?`,
      values: { logits: "6, 5, 4" },
      answer: tex`None. Every score rises by 5, and both the winner and the shares depend only on the gaps
        between scores.`,
    },
  ],
  inputs: {
    logits: { kind: "numbers", label: "Logits", value: "1, 0, -1", hint: "-Inf rules a category out." },
    temperature: { kind: "slider", label: "Temperature τ", value: 1, min: 0.01, max: 20, log: true },
  },
  examples: [
    { label: "Cold: nearly a corner", values: { temperature: 0.1 } },
    { label: "Hot: nearly equal shares", values: { temperature: 5 } },
    { label: "A category ruled out", values: { logits: "1, 0, -Inf" } },
    { label: "Five categories", values: { logits: "0, 1, 0, -1, 0.5", temperature: 0.4 } },
  ],
  opening: 100,

  run({ v, input, hold }) {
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
    const margin = Math.max(0.1 * (most - least), 1e-9 * Math.abs(most));
    const y = hold("score", [least - 2 - margin, most + 4.5 + margin]);

    /** @param {Now} now */
    function race({ step, beat, done }) {
      const plot = figure({
        title: "A noisy race",
        alt: "Each category's logit as a level bar, and an arrow for the noise added to it. The highest score wins.",
        ...axis,
        y,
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
        plot.handle(i + 0.68, Math.max(logit, y[0]), {
          label: `The logit of category ${i + 1}`,
          axis: "y",
          tone: "theory",
          move: (_, to) => ({
            logits: logits
              .with(i, Number(to.toFixed(1)))
              .join(", ")
              .replaceAll("Infinity", "Inf"),
          }),
        });
      }
      if (!step) return plot;
      for (const [i, logit] of logits.entries()) {
        if (logit > -Infinity)
          plot.segment(i + 1, logit, i + 1, logit + step.gumbel[i], { ...ARROW, tone: "helper" });
      }
      if (beat < 2) return plot;
      const best = logits[step.argmax] + step.gumbel[step.argmax];
      plot.rule({ y: best }, { tone: "now" });
      return plot.text(step.argmax + 1, best, "wins", { tone: "now", bold: true, dy: -13 });
    }

    /** @param {Now} now */
    function simplex({ step, complete, draws }) {
      const plot = figure({
        title: dim > 3 ? "Shares, flattened" : "The shares Y",
        alt: "The draws as points between the corners, one for each category. A trail shows the current draw at other temperatures.",
        x: [-1.3, 1.3],
        y: [dim === 3 ? -1 : -1.3, 1.35],
        axes: false,
        equal: true,
        half: true,
      });
      const [xs, ys] = [0, 1].map((i) => corners.map((corner) => corner[i]));
      plot.polygon(xs, ys, { tone: "muted", fill: 0, width: 1.2 });
      if (dim === 3) {
        const borders = corners.map(([x, y]) => [0, 0, -x / 2, -y / 2]);
        plot.segments(borders, { dash: true });
      }
      const piles = categories.map(() => 0);
      for (let at = 0; at < draws.length; at++)
        if (draws[at] > CORNERED) piles[at % dim] += dim / draws.length;
      const piled = piles.reduce((sum, pile) => sum + pile) >= 0.25;
      if (piled) plot.options.note = "Discs count the draws in each corner.";
      for (const [i, [x, y]] of corners.entries()) {
        const size = piled ? 3 + 13 * Math.sqrt(piles[i]) : 2;
        if (piled && piles[i]) plot.dot(x, y, { tone: "draw", size, opacity: 0.5 });
        const name = piled ? `${i + 1}: ${percent(piles[i])}` : String(i + 1);
        plot.text(x, y, name, { dy: (y < -0.01 ? 1 : -1) * (size + 9), bold: true });
      }
      plot.dots(...placed(draws, corners), { opacity: 0.5, label: "draws" });
      const trail = /** @type {const} */ ({ tone: "now", width: 1.5, label: "as τ falls" });
      if (!step) return plot;
      if (!complete) return plot.curve([], [], trail);
      const scores = logits.map((logit, i) => logit + step.gumbel[i]);
      const same = TRAIL.flatMap((other) => {
        const weights = scores.map((score) => Math.exp((score - scores[step.argmax]) / other));
        const total = weights.reduce((sum, weight) => sum + weight);
        return weights.map((weight) => weight / total);
      });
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
          .bars(categories, shares, 0.5, { label: "wins" })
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
