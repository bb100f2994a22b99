import {
  blame,
  column,
  counted,
  extent,
  figure,
  grid,
  histogram,
  InputError,
  lesson,
  momentRows,
  show,
  showAll,
  testFit,
  tex,
} from "../ui/kit/index.js";
import { INDEFINITE, reworded } from "./vectors/matrices.js";
import { around, centred, shaded, square, sumOfWaves } from "./vectors/torus.js";

/** @import { Now, Setting, Step } from "../ui/kit/lesson.js" */

const SIDE = 32;
/** A trace holds the normals of a torus up to this side. */
const WIDEST = 256;
const [STEPPED, MANY] = [30, 1000];
const LAGS = Array.from(grid(0, 16, 17));
const BARE = { points: "" };
const DISC = { prior: "own", kernel: "r < 5" };

/** @param {Setting["input"]} input */
const kernelOf = ({ kernel, prior, length }) =>
  kernel ?? (prior === "smooth" ? `exp(-(r / ${length})^2)` : `exp(-r / ${length})`);

/** @param {Setting["v"]} v @param {string} kernel @param {ArrayLike<number>} distances */
const covariances = (v, kernel, distances) => v.formula(kernel, { variables: ["r"] }).evaluate(distances);

/** The index of the grid point nearest to a place. @param {string} name of its input @param {number[]} place */
function cellOf(name, place) {
  if (place.length !== 2 || !place.every((at) => Math.abs(at - (SIDE - 1) / 2) <= SIDE / 2)) {
    throw new InputError(name, `A place is two numbers, across and up, each from 0 to ${SIDE - 1}.`);
  }
  const [x, y] = place.map((at) => Math.min(Math.round(at), SIDE - 1));
  return y * SIDE + x;
}

/** The average product of heights `lag` apart along a row. @param {ArrayLike<number>[]} fields @param {number} lag */
function productAt(fields, lag) {
  let sum = 0;
  for (const field of fields) {
    for (let at = 0; at < field.length; at++)
      if ((at % SIDE) + lag < SIDE) sum += field[at] * field[at + lag];
  }
  return sum / (fields.length * SIDE * (SIDE - lag));
}

const UNCONDITIONAL = [
  tex`Once: wrap the kernel on a torus, and transform it to get each wave’s variance $\lambda$.`,
  tex`Draw a standard normal $Z$ for each wave.`,
  tex`Scale each, to $\sqrt\lambda\, Z$.`,
  tex`Add up the waves, and keep the corner as $X$.`,
];

export default lesson({
  group: "Gaussian vectors",
  order: 5,
  title: "Random fields",
  summary: "Add random waves on a torus to make a landscape, then bend it through your points.",
  symbols: { X: "helper" },
  tour: [
    {
      text: tex`A **random field** gives each point of a map a height: blue above 0, red below. We build one from
        waves. Each dot on the left is a standard normal $Z$ for one wave. Press **Step** twice.`,
      values: { ...BARE, at: 1 },
    },
    {
      text: tex`The sum of the waves wraps round: its right edge joins its left, and its top its bottom. Such a
        square is a **torus**. We keep only [a corner]{helper} $X$, whose far edges are not neighbours.`,
      values: { ...BARE, at: 3 },
    },
    {
      text: tex`The **kernel** $k(r)$ is the covariance of two heights a distance $r$ apart. It sets the strength of
        each wave. This kernel leaves only long waves, so the hills are smooth. Change its length.`,
      values: { ...BARE, prior: "smooth", draws: 10 },
    },
    {
      text: tex`Now three heights are known. Each draw is [bent to meet them](#/lesson/linear-observations), and
        barely changes far away. Drag a point, or click the map to add one. The bars count the heights at the
        [checked place]{extra}.`,
      values: { draws: 20 },
    },
    {
      text: tex`Not every curve is a kernel. Suppose that places less than 5 apart have covariance 1, and others 0.
        Then the [red waves]{reject} would need a negative variance.`,
      values: DISC,
      refused: INDEFINITE,
    },
  ],
  prose: tex`
    A **random field** has a height at each point of a map. Here the heights form a
    [Gaussian vector](#/lesson/multivariate-normal) of mean 0, and the covariance of two of them is a function
    $k(r)$ of their distance, called the **kernel**. This map has 1,024 points, so its covariance matrix has a
    million entries. A map of 1,000 by 1,000 would have $10^{12}$: too many to factor.

    **Circulant embedding** needs no matrix. Lay the map in [a corner]{helper} of a **torus**, a square at least
    twice as wide whose opposite edges are joined. There every point is like every other, and the field is a sum of
    waves with independent amplitudes:
    $$X = \sum_{\text{waves } h} \sqrt{\lambda_h}\, Z_h\, h.$$
    Each $Z_h$ is a standard normal. A fast Fourier transform finds the variances $\lambda_h$ from the kernel, and
    another adds up the waves, in a time of order $n \log n$ for $n$ points.

    To meet known heights, use [the update](#/lesson/linear-observations): see by how much $X$ misses each, and
    add a bump in the shape of the kernel at each point. **Click the map to add a point.** Drag one to move it, and
    double-click to remove it. The bars and the test follow the height at the [checked place]{extra}.
  `,
  proof: tex`
    Start with $n$ points in a row, on a ring of $m \ge 2(n - 1)$. Give two points $s$ steps apart round the ring
    the covariance
    $$c_s = k(\min(s, m - s)).$$
    Within the row the direct way is the shorter, so the ring’s matrix $C$ has the one we want in its corner.

    **The waves are eigenvectors.** For $f = 0, \dots, m - 1$, put $\omega = 2\pi f/m$ and
    $$h_f(j) = (\cos \omega j + \sin \omega j)/\sqrt m.$$
    The addition formulas give
    $$\begin{aligned} h_f(j - s) = {} & h_f(j) \cos \omega s \\ & - h_f(-j) \sin \omega s. \end{aligned}$$
    Multiply by $c_s$ and sum over $s$. The left side becomes entry $j$ of $C h_f$. The sines cancel in pairs, as
    $c_s = c_{m - s}$. So $C h_f = \lambda_f h_f$, where
    $$\lambda_f = \sum_s c_s \cos \omega s.$$
    **They are orthonormal.** For a second wave $g$ with angle $\nu$, the product $m\, h_f(j)\, h_g(j)$ is
    $$\cos (\omega - \nu) j + \sin (\omega + \nu) j.$$
    Over the ring this sums to $m$ if $f = g$, and otherwise to 0. Hence $C = \sum_f \lambda_f h_f h_f^\top$.

    If no $\lambda_f$ is negative, that is the covariance of $\sum_f \sqrt{\lambda_f}\, Z_f h_f$, since the $Z_f$ are
    independent with variance 1. The sum is Gaussian, so its first $n$ entries are an exact draw.

    On a torus, take each product of a wave across and a wave up. The covariance is symmetric in each direction, so
    the same steps apply to one direction and then the other. Bending the draw is
    [proved here](#/lesson/linear-observations).

    **Where it fails.** A true kernel can still give a negative $\lambda$ if it has not died away half way round the
    torus. The library then changes the covariances at distances that the map does not use, or doubles the torus. If
    nothing helps it refuses, rather than draw from another law.
  `,
  algorithm: {
    free: UNCONDITIONAL,
    given: [
      ...UNCONDITIONAL,
      tex`Find how far $X$ misses each known height.`,
      tex`Add the bumps that cancel the misses.`,
    ],
  },
  questions: [
    {
      ask: tex`Shorten the length to 1. What happens to the strengths of the waves?`,
      values: { ...BARE, length: 1, at: 2 },
      answer: tex`They even out. Heights that are nearly independent need short waves as much as long ones. With
        equal strengths, the transform would only turn independent normals into other independent normals.`,
    },
    {
      ask: tex`Why not keep the whole torus, and get a larger map for nothing?`,
      values: { ...BARE, prior: "smooth", length: 5, draws: 2 },
      answer: tex`Follow a hill off one edge: it comes back at the other. Opposite edges would be as alike as
        neighbours, where the kernel says that they are all but independent.`,
    },
    {
      ask: tex`One height is known to be 2. What is the law of the height one length away?`,
      values: { points: "12, 16", heights: "2", probe: "16, 16", many: true },
      answer: tex`The correlation is $e^{-1}$, so it is normal with mean $2e^{-1} = 0.74$ and standard deviation
        $\sqrt{1 - e^{-2}} = 0.93$. Drag the checked place further off, and the law returns to a standard normal.`,
    },
  ],
  inputs: {
    prior: {
      kind: "select",
      label: "Kernel",
      value: "rough",
      options: [
        ["rough", "Rough: exp(−r/ℓ)"],
        ["smooth", "Smooth: exp(−(r/ℓ)²)"],
        ["own", "Your own"],
      ],
    },
    length: {
      kind: "slider",
      label: "Length ℓ",
      value: 4,
      min: 1,
      max: 6,
      step: 0.1,
      when: { prior: ["rough", "smooth"] },
    },
    kernel: { kind: "formula", label: "k(r)", value: "(1 + r/2) exp(-r/2)", when: { prior: ["own"] } },
    points: {
      kind: "points",
      label: "Known places: across, up",
      value: "7, 24; 24, 22; 8, 7",
      optional: true,
      min: 0,
      max: 12,
    },
    heights: { kind: "numbers", label: "Their heights", value: "2, -2", hint: "Used in turn, and repeated." },
    probe: { kind: "numbers", label: "Check the draws at", value: "20, 10" },
  },
  chief: ["length", "kernel"],
  examples: [
    { label: "Smooth hills", values: { prior: "smooth" } },
    {
      label: "A ridge",
      values: { points: "6, 6; 11, 11; 16, 16; 21, 21; 26, 26", heights: "2.5", length: 6 },
    },
    { label: "Not a kernel: a disc", values: DISC, refused: INDEFINITE },
  ],
  opening: 10,
  stepped: STEPPED,
  many: MANY,

  run({ v, input, seed, hold }) {
    const kernel = kernelOf(input);
    const unfit =
      "This is no covariance, or it dies away too slowly for this map. Try one such as exp(-r/4).";
    const prior = reworded("kernel", INDEFINITE, unfit, () =>
      v.stationaryField({ shape: [SIDE, SIDE], kernel }),
    );
    const { embedding, eigenvalues } = prior.info;
    const [side] = embedding;
    const scale = Math.sqrt(prior.variance[0]);
    if (side > WIDEST)
      throw new InputError("kernel", "This needs a torus too large to show. Shorten its reach.");
    if (!scale) throw new InputError("kernel", "k(0) is the variance of a height. Make it positive.");

    /** @type {number[][]} */
    const points = input.points ?? [];
    // Where two points share a cell, the later one counts.
    const known = new Map(
      points.map((at, i) => [cellOf("points", at), input.heights[i % input.heights.length]]),
    );
    const [indices, values] = [[...known.keys()], [...known.values()]];
    const crowded = "No field of this kernel can meet all these heights. Move the points apart.";
    const given = () =>
      reworded("points", "bad-argument", crowded, () => prior.given({ indices, values, keep: true }));
    const dist = known.size ? given() : prior;
    const probe = cellOf("probe", input.probe);
    const there = v.from(dist.marginal([probe]));
    const pinned = there.variance < 1e-10 * scale ** 2;
    const placeOf = (/** @type {number} */ cell) => [cell % SIDE, Math.floor(cell / SIDE)];
    const probed = (/** @type {Now} */ { draws }) => column(draws, dist.dim, probe);
    const unbent = (/** @type {Step} */ step) => step.prior ?? step.value;
    const strengths = square(side, (i, j) =>
      Math.sqrt(Math.max(0, eigenvalues[around(i, side)][around(j, side)])),
    );
    const curve = blame("kernel", () => covariances(v, kernel, grid(0, 16, 81)));

    /** A conditioned step leaves out its normals, so the prior draws them again. @param {Step} step @returns {number[]} */
    function normalsOf({ z, draw }) {
      if (z) return z;
      const rng = v.rng(seed);
      if (draw) dist.sample(draw, { rng });
      return prior.trace(1, { rng }).steps[0].z;
    }

    /** @param {Step | undefined} step @param {number} beat */
    function torus(step, beat) {
      const alt = "A dot for each wave, with the longest waves in the middle.";
      if (!step) return shaded(centred(strengths, side), 4 * scale, { title: "Strengths √λ", alt });
      const z = normalsOf(step);
      if (beat === 1) return shaded(centred(z, side), 2.5, { title: "Normals Z", alt });
      const amplitudes = strengths.map((strength, at) => strength * z[at]);
      if (beat === 2) return shaded(centred(amplitudes, side), 4 * scale, { title: "Scaled: √λ Z", alt });
      const whole = {
        title: "The torus",
        alt: "A field that wraps round, with its lower left corner marked.",
      };
      return shaded(sumOfWaves(amplitudes, side), 2.5 * scale, whole)
        .rect(-0.5, -0.5, SIDE - 0.5, SIDE - 0.5, { tone: "helper", fill: 0, width: 3 })
        .text(SIDE, SIDE, "X", { tone: "helper", bold: true, size: 16, dx: 7, dy: -7 });
    }

    /** @param {Now} now */
    function picture(now) {
      const [step, beat] = now.step ? [now.step, now.beat] : [now.done.at(-1), 5];
      const field = step && beat >= 3 ? (beat < 5 ? unbent(step) : step.value) : undefined;
      const bent = known.size > 0 && beat === 5;
      const map = shaded(field ?? new Float64Array(dist.dim), 2.5 * scale, {
        title: field ? (bent ? "Bent to fit" : "Corner X") : "The map",
        alt: "The field on the map, blue above 0 and red below, with the known heights written at their points.",
        places: "points",
      });
      if (field && !bent) map.rect(-0.5, -0.5, SIDE - 0.5, SIDE - 0.5, { tone: "helper", fill: 0, width: 3 });
      for (const [i, cell] of indices.entries()) {
        const [x, y] = placeOf(cell);
        const miss = step && beat === 4;
        map.dot(x, y, { tone: "theory", size: 3.5 });
        const words = miss ? `miss ${show(step.residual[i], 2)}` : show(values[i], 2);
        map.text(x, y, words, { tone: miss ? "now" : "theory", bold: true, dy: -19 });
      }
      const [x, y] = placeOf(probe);
      map.text(x, y, "checked", { size: 12, dy: 18 });
      map.handle(x, y, {
        label: "The place that is checked",
        tone: "extra",
        step: 1,
        move: (...at) => ({ probe: placeOf(cellOf("probe", at)) }),
      });
      const left = torus(step, beat);
      for (const mark of [...left.marks, ...map.marks]) mark.label = undefined;
      return [left, map];
    }

    /** @param {Now} now */
    function result(now) {
      const plot = figure({
        title: "The kernel",
        alt: "The kernel against distance, and the covariances seen in the draws before they are bent.",
        x: [0, 16],
        y: [Math.min(extent(curve)[0], 0) - 0.15 * scale ** 2, 1.25 * scale ** 2],
        xLabel: "distance r",
        yLabel: "covariance k(r)",
        half: true,
      }).curve(grid(0, 16, 81), curve);
      const fields = now.done.map(unbent);
      const seen = LAGS.map((lag) => productAt(fields, lag));
      plot.dots(LAGS, seen, { tone: "helper", label: "seen in X" });
      if (input.length) {
        const move = (/** @type {number} */ length) => ({ length });
        plot.handle(input.length, Math.exp(-1), {
          label: "The kernel’s length",
          axis: "x",
          tone: "theory",
          move,
        });
      }
      const options = { title: "At the checked place", xLabel: "height", half: true, hold };
      return [plot, histogram(v, probed(now), pinned ? undefined : there, options)];
    }

    return {
      dist,
      variant: known.size ? "given" : "free",
      trace(n) {
        const { values, steps } = dist.trace(STEPPED, { seed });
        // The page may ask for a foretaste of the bulk run that is longer than the run itself.
        return { values: n > STEPPED && n <= MANY ? dist.sample(n, { seed }) : values, steps };
      },
      narrate({ residual, weights }) {
        /** @type {[number, string][]} */
        const beats = [
          [2, `Draw ${counted(side * side, "normal")}, one for each wave. Long waves are in the middle.`],
          [
            3,
            `Scale each by its strength √λ: ${show(strengths[0], 3)} in the middle, and ${show(strengths[(side * (side + 1)) / 2], 2)} at the corners.`,
          ],
          [4, `Add up the waves on the ${side} × ${side} torus, and keep the ${SIDE} × ${SIDE} corner as X.`],
        ];
        if (!residual) return beats;
        return [
          ...beats,
          [5, `X misses the known heights by ${showAll(residual, 2, 4)}.`],
          [6, `Meet the heights: add the kernel’s bumps, times ${showAll(weights, 2, 3)}.`],
        ];
      },
      picture,
      result,
      rows: (now) => momentRows(v, probed(now), there, "the checked height"),
      verdict: (now) =>
        pinned
          ? { level: "none", headline: "No test", detail: "The height there is known. Check another place." }
          : testFit(v, probed(now), there, { against: "the law of the checked height" }),
    };
  },

  failure({ v, input, error }) {
    if (error.code !== INDEFINITE) return undefined;
    const side = 2 * SIDE;
    const distances = square(side, (i, j) => Math.hypot(around(i, side), around(j, side)));
    const wrapped = covariances(v, kernelOf(input), distances);
    const variances = sumOfWaves(wrapped, side).map((x) => side * x);
    const [least] = extent(variances);
    if (!(least < 0)) return undefined;
    return {
      picture: [
        shaded(centred(wrapped, side), Math.abs(wrapped[0]) || 1, { title: "The kernel" }),
        shaded(centred(variances, side), -least, { title: "Variances λ" }),
      ],
      sentence: `The red waves would need a negative variance, as low as ${show(least, 3)}, so √λ does not exist.`,
    };
  },
});
