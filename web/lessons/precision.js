import { ARROW, figure, InputError, indexed, lesson, padded, show, showAll, tex } from "../ui/kit/index.js";
import { covarianceRows, quadraticForm } from "./vectors/findings.js";

/** @import { Figure } from "../ui/kit/figure.js" */
/** @import { Now } from "../ui/kit/lesson.js" */

const MOST_COMPONENTS = 16;
const FACTOR = tex`Once: factor $Q = LL^\top$.`;
const NORMALS = tex`Draw standard normals $Z_1, \dots, Z_d$.`;

/** @param {number} size @param {(i: number, j: number) => number} entry */
const matrix = (size, entry) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));

/** The precision of an autoregression, or of one whose ends are joined. @param {Record<string, any>} input */
function linked({ shape, size, rho }) {
  const ring = shape === "ring";
  return matrix(size, (i, j) => {
    const gap = Math.abs(i - j);
    const end = !ring && (i === 0 || i === size - 1);
    if (gap === 0) return (end ? 1 : 1 + rho ** 2) / (1 - rho ** 2);
    return gap === 1 || (ring && gap === size - 1) ? -rho / (1 - rho ** 2) : 0;
  });
}

/**
 * Adds a matrix as squares whose areas follow its entries. Entries that are only rounding stay blank.
 * @param {Figure} plot
 * @param {number[][]} rows
 * @param {number} left the matrix fills a unit square from here
 * @param {string} name
 */
function addMatrix(plot, rows, left, name) {
  const cell = 1 / rows.length;
  const largest = Math.max(...rows.flat().map(Math.abs));
  plot.rect(left, 0, left + 1, 1, { tone: "faint", fill: 0, width: 1 });
  for (const [i, row] of rows.entries()) {
    for (const [j, entry] of row.entries()) {
      if (Math.abs(entry) <= 1e-14 * largest) continue;
      const half = cell * Math.max(0.06, 0.43 * Math.sqrt(Math.abs(entry) / largest));
      const [x, y] = [left + (j + 0.5) * cell, 1 - (i + 0.5) * cell];
      const style =
        entry > 0 ? { fill: 0.75, label: "positive" } : { fill: 0.02, width: 1.3, label: "negative" };
      plot.rect(x - half, y - half, x + half, y + half, { tone: "theory", ...style });
    }
  }
  plot.text(left + 0.5, 0, name, { dy: 13 });
}

export default lesson({
  group: "Gaussian vectors",
  order: 2,
  title: "From a precision matrix",
  summary: "Factor the precision and solve a triangular system; never invert.",
  prose: tex`
    Many models give the **precision** $Q = \Sigma^{-1}$ rather than the covariance: a Bayesian posterior, a
    time series, a field on a map. Its zeros have a meaning. $Q_{ij} = 0$ says that components $i$ and $j$ are
    independent given all the rest. So $Q$ is often mostly zeros while $\Sigma$ is full.

    Inverting $Q$ would cost time, digits and the zeros, and there is no need. Factor $Q = LL^\top$, and solve
    $$L^\top Y = Z.$$
    Then $Y = L^{-\top} Z$ has covariance $L^{-\top} L^{-1} = Q^{-1}$, as wanted. Add $\mu$ for a mean other
    than 0.

    As $L^\top$ is upper triangular, its last row holds only $Y_d$. Solve that, and work upwards:
    $$Y_i = \frac{Z_i - \sum_{j > i} L_{ji} Y_j}{L_{ii}}.$$
    Each row draws $Y_i$ from its law given the later components. The sum sets the centre, and $1/L_{ii}$ is
    the standard deviation.

    The worked example is a chain whose neighbours have correlation $\rho$. Each row of $L^\top$ but the
    last has two entries, and says $Y_i = \rho Y_{i+1} + \sqrt{1 - \rho^2}\, Z_i$. Code that skips the zeros
    takes a time in proportion to the length of the chain.
  `,
  algorithm: {
    right: [
      FACTOR,
      NORMALS,
      tex`For $i = d$ down to 1, solve row $i$ of $L^\top Y = Z$ for $Y_i$.`,
      tex`Return $Y$.`,
    ],
    slip: [
      FACTOR,
      NORMALS,
      tex`**Wrong:** for $i = 1$ up to $d$, solve row $i$ of $LY = Z$.`,
      tex`Return $Y$.`,
    ],
  },
  questions: [
    {
      ask: tex`It is easy to solve $LY = Z$ by mistake. Turn that on. Does one path give it away? Do 100,000
        draws?`,
      answer: tex`One path looks as plausible as another, but the covariance is now $(L^\top L)^{-1}$, not
        $(LL^\top)^{-1}$. The paths start too close together and end too far apart: the variances of $Y_1$ and
        $Y_8$ are 0.36 and 2.7, where both should be 1. The test fails.`,
    },
    {
      ask: tex`Join the chain into a ring, which puts one entry in each far corner of $Q$. What happens to
        $L^\top$?`,
      answer: tex`Its whole last column fills in. Given $Y_{i+1}$ alone, $Y_i$ still hears from $Y_d$ the other
        way round the ring. Sparse solvers reorder the components to keep such *fill-in* small.`,
    },
  ],
  inputs: {
    shape: {
      kind: "select",
      label: "Precision",
      value: "chain",
      options: [
        ["chain", "A chain"],
        ["ring", "A ring"],
        ["own", "Your own matrix"],
      ],
    },
    size: {
      kind: "slider",
      label: "Components d",
      value: 8,
      min: 3,
      max: MOST_COMPONENTS,
      step: 1,
      when: { shape: ["chain", "ring"] },
    },
    rho: {
      kind: "slider",
      label: "Link ρ",
      value: 0.8,
      min: -0.95,
      max: 0.95,
      step: 0.05,
      when: { shape: ["chain", "ring"] },
    },
    precision: {
      kind: "matrix",
      label: "Q",
      value: "4 -1 -1 -1\n-1 1 0 0\n-1 0 1 0\n-1 0 0 1",
      when: { shape: ["own"] },
    },
    slip: { kind: "toggle", label: "Solve LY = Z by mistake", value: false },
  },
  examples: [
    { label: "A ring", values: { shape: "ring" } },
    { label: "A star, hub first: L fills in", values: { shape: "own" } },
    {
      label: "A star, hub last: L stays sparse",
      values: { shape: "own", precision: "1 0 0 -1\n0 1 0 -1\n0 0 1 -1\n-1 -1 -1 4" },
    },
    { label: "The wrong triangle", values: { slip: true } },
  ],

  run({ v, input }) {
    const { slip } = input;
    const precision = input.precision ?? linked(input);
    const target = v.multivariateNormal({ precision, method: "cholesky" });
    const { dim } = target;
    if (dim < 2 || dim > MOST_COMPONENTS) {
      throw new InputError("precision", `Give from 2 to ${MOST_COMPONENTS} rows. The playground takes any.`);
    }
    /** @type {number[][]} */
    const lower = target.info.factor;
    const solved = slip ? lower : matrix(dim, (i, j) => lower[j][i]);
    const places = lower.map((_, i) => i + 1);
    const order = slip ? [...lower.keys()] : [...lower.keys()].reverse();

    /** The Cholesky factor of (LᵀL)⁻¹ is L⁻¹, so this sampler solves LY = Z. */
    function mistaken() {
      const product = matrix(dim, (i, j) => lower.reduce((sum, row) => sum + row[i] * row[j], 0));
      const { covariance } = v.multivariateNormal({ precision: product });
      return v.multivariateNormal({ covariance, method: "cholesky" });
    }

    const form = quadraticForm(v, target, "YᵀQY");
    const sds = target.variance.map(Math.sqrt);
    const reach = 3.4 * Math.max(...sds);
    /** Where row i would put its component with no noise. @param {Record<string, any>} step @param {number} i */
    const centreOf = ({ value }, i) =>
      -solved[i].reduce((sum, entry, j) => (j === i ? sum : sum + entry * value[j]), 0) / solved[i][i];

    /** @param {number | undefined} row being solved */
    function matrices(row) {
      const plot = figure({
        title: "Where the zeros are",
        alt: "The precision, its triangular factor and the covariance, with a square for each entry that is not zero.",
        x: [-0.02, 3.42],
        y: [-0.17, 1.02],
        axes: false,
        aspect: 0.3,
      });
      const lit = /** @type {const} */ ({ tone: "now", fill: 0.25, width: 1.5 });
      if (row !== undefined) plot.rect(1.2, 1 - row / dim, 2.2, 1 - (row + 1) / dim, lit);
      addMatrix(plot, precision, 0, "Q, given");
      addMatrix(plot, solved, 1.2, slip ? "L, solved" : "Lᵀ, solved");
      addMatrix(plot, target.covariance, 2.4, "Σ, not needed");
      return plot;
    }

    /** @param {Now} now @param {number | undefined} row being solved */
    function path({ step, beat, done }, row) {
      const plot = figure({
        title: slip ? "From the first row down" : "From the last row up",
        alt: "Each draw as a path through its components. The current one grows by a component at each row.",
        x: padded([1, dim]),
        y: [-reach, reach],
        xLabel: "component i",
        yLabel: "Yᵢ",
        xWhole: true,
        aspect: 0.32,
      });
      const recent = done.slice(-20);
      plot.curve(
        recent.flatMap(() => [...places, NaN]),
        recent.flatMap(({ value }) => [...value, NaN]),
        { tone: "draw", width: 1, opacity: step ? 0.25 : 0.6, label: "draws" },
      );
      if (!step) return plot;
      const found = order.slice(0, beat - 1);
      const [xs, ys] = [found.map((i) => i + 1), found.map((i) => step.value[i])];
      const band = /** @type {const} */ ({ tone: "helper", fill: 0.3, label: "centre ± 2 sd" });
      if (row === undefined) plot.polygon([], [], band);
      else {
        const [centre, spread] = [centreOf(step, row), 2 / solved[row][row]];
        const half = dim / 70;
        plot.rect(row + 1 - half, centre - spread, row + 1 + half, centre + spread, band);
        plot.dot(row + 1, centre, { tone: "helper", shape: "diamond", size: 3.5 });
        plot.segment(row + 1, centre, row + 1, step.value[row], { ...ARROW, arrow: false });
      }
      return plot.curve(xs, ys, { tone: "now" }).dots(xs, ys, { tone: "now", size: 4, opacity: 1 });
    }

    const entries = [
      [0, 0],
      [dim - 1, dim - 1],
      [0, 1],
      [0, dim - 1],
    ].slice(0, dim > 2 ? 4 : 3);

    return {
      dist: slip ? mistaken() : target,
      variant: slip ? "slip" : "right",
      narrate: (step) => [
        [2, `Draw ${dim} standard normals: Z = ${showAll(step.z, 3, 4)}.`],
        ...order.map((i, k) => {
          const noise = `${indexed("Z", i + 1)} = ${show(step.z[i], 3)} times the sd ${show(1 / solved[i][i], 3)}`;
          const found = `${indexed("Y", i + 1)} = ${show(step.value[i], 3)}`;
          const sentence = k
            ? `Row ${i + 1} has its centre at ${show(centreOf(step, i), 3)}. Add ${noise}: ${found}.`
            : `Row ${i + 1} has one unknown. ${noise} gives ${found}.`;
          return /** @type {[number, string]} */ ([3, sentence]);
        }),
        [4, `Every row is solved: Y = ${showAll(step.value, 3, 4)}.`],
      ],
      picture(now) {
        const row = now.step && order[now.beat - 2];
        return [matrices(row), path(now, row)];
      },
      result: (now) => form.figure(now),
      rows: (now) => [
        ...covarianceRows(target, now.draws, entries, (i) => indexed("Y", i + 1)),
        form.row(now),
      ],
      verdict: form.verdict,
    };
  },
});
