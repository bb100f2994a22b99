import { ARROW, figure, indexed, lesson, padded, show, showAll, tex } from "../ui/kit/index.js";
import { covarianceRows, quadraticForm } from "./vectors/findings.js";
import { breakdown, checkSymmetric, INDEFINITE, matrix, reworded } from "./vectors/matrices.js";
import { addBand, addPaths, edgesOf } from "./vectors/paths.js";

/** @import { Figure } from "../ui/kit/figure.js" */
/** @import { Now } from "../ui/kit/lesson.js" */

const MOST_COMPONENTS = 16;
const FACTOR = tex`Once: factor $Q = LL^\top$.`;
const NORMALS = tex`Draw standard normals $Z_1, \dots, Z_d$.`;
const ADRIFT = { values: { shape: "own", precision: "1 -1 0\n-1 2 -1\n0 -1 1" }, refused: INDEFINITE };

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
      const style = entry > 0 ? { fill: 0.75, label: "+" } : { fill: 0.02, width: 1.3, label: "−" };
      plot.rect(x - half, y - half, x + half, y + half, { tone: "theory", ...style });
    }
  }
  plot.text(left, 0.5, name, { anchor: "end", dx: -5, size: 15 });
}

export default lesson({
  group: "Gaussian vectors",
  order: 2,
  title: "From a precision matrix",
  summary: "Factor the precision and solve a triangular system; never invert.",
  symbols: { Y: "draw", Z: "now" },
  tour: [
    {
      text: tex`Many models give the **precision** $Q$, the inverse of the covariance $\Sigma$.
        [Factor it](#/lesson/multivariate-normal) as $LL^\top$, draw standard normals $Z$, and solve $L^\top Y = Z$
        for a [draw]{draw} $Y$. Press **Step** to solve each row.`,
      values: { size: 3, at: 1 },
    },
    {
      text: tex`The last row of $L^\top Y = Z$ has one unknown, so we start there. Each value then sets
        [the centre]{helper} for the one before it. Drag the last value, or the handle beside it, which sets the link
        $\rho$ between neighbours.`,
      values: { hand: 2.5 },
    },
    {
      text: tex`Each small square is a matrix entry that is not 0. In a chain only neighbours are linked, so $Q$ and
        $L$ are nearly empty, and each row is quick. $\Sigma$ is full, and we never need it.`,
      values: { size: 16, draws: 20 },
    },
    {
      text: tex`A common slip is to solve $LY = Z$. The paths still look plausible, but [their spread]{reject} is too
        small at one end and too large at the other.`,
      values: { slip: true, many: true },
    },
  ],
  prose: tex`
    Many models give the **precision** $Q = \Sigma^{-1}$ rather than the
    [covariance](#/lesson/multivariate-normal) $\Sigma$: a time series, or a field on a map. Its zeros have a meaning. $Q_{ij} = 0$ says that components $i$ and $j$ are
    independent given all the rest. So $Q$ is often mostly zeros while $\Sigma$ is full.

    Inverting $Q$ would cost time, digits and the zeros, and there is no need. Factor $Q = LL^\top$ with $L$
    lower triangular, draw standard normals $Z$, and solve
    $$L^\top Y = Z.$$
    Then $Y$ has covariance $Q^{-1}$, as wanted. Add $\mu$ for a mean other than 0. As a check, the squared
    distance $Y^\top Q Y$ is a sum of $d$ squared normals, which has the $\chi^2$ law.

    As $L^\top$ is upper triangular, its last row holds only $Y_d$. Solve that, and work upwards:
    $$Y_i = \frac{Z_i - \sum_{j > i} L_{ji} Y_j}{L_{ii}}.$$
    Each row draws $Y_i$ from its law given the later components. The sum sets [the centre]{helper}, and $1/L_{ii}$ is
    the standard deviation.

    The worked example is a chain whose neighbours have correlation $\rho$. Each row of $L^\top$ but the
    last has two entries, and says $Y_i = \rho Y_{i+1} + \sqrt{1 - \rho^2}\, Z_i$. Code that skips the zeros
    takes a time in proportion to the length of the chain.
  `,
  proof: tex`
    A precision has $y^\top Q y > 0$ for each $y \ne 0$, so Cholesky’s method gives $Q = LL^\top$ with every
    $L_{ii} > 0$. Then $L$ is invertible, and the solution is $Y = AZ$ with $A = (L^\top)^{-1}$. Such a vector
    [is normal](#/lesson/multivariate-normal), with mean 0 and covariance
    $$AA^\top = (L^\top)^{-1} L^{-1} = (LL^\top)^{-1}.$$
    That is $Q^{-1}$. Also $Y^\top Q Y = (L^\top Y)^\top (L^\top Y) = Z^\top Z$, which gives the check.

    **Each row is a conditional law.** Row $i$ says
    $$L_{ii} Y_i + \sum_{j > i} L_{ji} Y_j = Z_i.$$
    The later components were made from the later normals alone, so $Z_i$ is independent of them. Given them, the
    sum is a constant, and $Y_i$ is normal with standard deviation $1/L_{ii}$.

    **What a zero means.** The density is in proportion to
    $$\exp\Big({-\tfrac12} \sum_{i, j} Q_{ij} y_i y_j\Big).$$
    Hold all components but $i$ and $j$ fixed. The only term with both is $-Q_{ij} y_i y_j$. So the density splits into
    a function of $y_i$ times one of $y_j$, which is independence, exactly when $Q_{ij} = 0$.

    **Where it fails.** Solving $LY = Z$ gives the covariance $(L^\top L)^{-1}$, and $L^\top L$ equals $LL^\top$ only
    for a diagonal $L$. And if $Qy = 0$ for some $y \ne 0$, the density is level along that direction. Its integral
    is infinite, so there is no law to draw from.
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
      values: { slip: true },
      answer: tex`One path looks as plausible as another, but the covariance is now $(L^\top L)^{-1}$, not
        $(LL^\top)^{-1}$. The paths start too close together and end too far apart: the variances of $Y_1$ and
        $Y_8$ are 0.36 and 2.7, where both should be 1. The test fails.`,
    },
    {
      ask: tex`Join the chain into a ring, which puts one entry in each far corner of $Q$. What happens to
        $L^\top$?`,
      values: { shape: "ring" },
      answer: tex`Its whole last column fills in. Given $Y_{i+1}$ alone, $Y_i$ still hears from $Y_d$ the other
        way round the ring. Sparse solvers reorder the components to keep such *fill-in* small.`,
    },
    {
      ask: tex`This $Q$ has $y^\top Q y = (y_1 - y_2)^2 + (y_2 - y_3)^2$, which keeps neighbours close. Why is it
        refused?`,
      ...ADRIFT,
      answer: tex`Adding one number to every component changes nothing, so the whole path is free to drift: its level
        has infinite variance. Add 1 to the first entry, which ties $Y_1$ to 0, and you get a random walk.`,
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
  chief: ["rho", "precision"],
  share: 0.7,
  examples: [
    { label: "A ring", values: { shape: "ring" } },
    { label: "A star, hub first: L fills in", values: { shape: "own" } },
    {
      label: "A star, hub last: L stays sparse",
      values: { shape: "own", precision: "1 0 0 -1\n0 1 0 -1\n0 0 1 -1\n-1 -1 -1 4" },
    },
    { label: "The wrong triangle", values: { slip: true } },
    { label: "Singular: nothing holds the path", ...ADRIFT },
  ],

  run({ v, input }) {
    const { slip } = input;
    const precision = input.precision ?? linked(input);
    checkSymmetric("precision", precision, MOST_COMPONENTS);
    const flat = "No normal law has this precision: in some direction its density would never fall.";
    const target = reworded("precision", INDEFINITE, flat, () =>
      v.multivariateNormal({ precision, method: "cholesky" }),
    );
    const { dim } = target;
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
    const dist = slip ? mistaken() : target;
    const reach = Math.max(...edgesOf(target, 3.4)[1], ...edgesOf(dist, 2.6)[1]);
    /** Where row i would put its component with no noise. @param {Record<string, any>} step @param {number} i */
    const centreOf = ({ value }, i) =>
      -solved[i].reduce((sum, entry, j) => (j === i ? sum : sum + entry * value[j]), 0) / solved[i][i];

    /** The path from this first value, if every later normal is 0. @param {number} start */
    function centresFrom(start) {
      const value = places.map(() => 0);
      for (const i of order) value[i] = i === order[0] ? start : centreOf({ value }, i);
      return value;
    }

    /** @param {number | undefined} row being solved */
    function matrices(row) {
      const plot = figure({
        title: "Entries that are not 0",
        alt: "The precision, its triangular factor and the covariance, with a square for each entry that is not zero.",
        x: [-0.3, 4.25],
        y: [-0.02, 1.02],
        axes: false,
        equal: true,
        aspect: 0.27,
      });
      const lit = /** @type {const} */ ({ tone: "now", fill: 0.25, width: 1.5 });
      if (row !== undefined) plot.rect(1.6, 1 - row / dim, 2.6, 1 - (row + 1) / dim, lit);
      addMatrix(plot, precision, 0, "Q");
      addMatrix(plot, solved, 1.6, slip ? "L" : "Lᵀ");
      addMatrix(plot, target.covariance, 3.2, "Σ");
      return plot;
    }

    /** @param {Now} now @param {number | undefined} row being solved */
    function path({ step, beat, done, hand }, row) {
      const plot = figure({
        title: slip ? "Yᵢ, first to last" : "Yᵢ, last to first",
        alt: "Each draw as a path through its components. The current one grows by a component at each row.",
        x: padded([1, dim]),
        y: [-reach, reach],
        xLabel: "component i",
        xWhole: true,
        aspect: 0.5,
      });
      addBand(plot, places, target);
      const recent = done.slice(-20).map(({ value }) => value);
      if (recent.length) addPaths(plot, places, recent, { opacity: step || hand ? 0.25 : 0.6, label: "" });
      if (slip)
        addPaths(plot, places, edgesOf(dist, 2), {
          tone: "reject",
          width: 2,
          opacity: 1,
          dash: true,
          label: "as drawn",
        });
      const [first, second] = order;
      const start = hand?.[0] ?? (beat > 1 ? step?.value[first] : 0);
      const grip = /** @type {const} */ ({ axis: "y", tone: "helper" });
      plot.handle(first + 1, start, {
        ...grip,
        label: "The first value found",
        move: (_, y) => ({ hand: y }),
      });
      if (hand) {
        const centres = centresFrom(start);
        plot.curve(places, centres, { tone: "helper", label: "centres" });
        plot.dots(places, centres, { tone: "helper", shape: "diamond", opacity: 1 });
        if (input.shape === "chain" && !slip && start) {
          const move = (/** @type {number} */ _, /** @type {number} */ y) => ({ rho: y / start, hand });
          plot.handle(second + 1, centres[second], { ...grip, tone: "theory", label: "The link ρ", move });
        }
      }
      if (!step) return plot;
      const found = order.slice(0, beat - 1);
      const [xs, ys] = [found.map((i) => i + 1), found.map((i) => step.value[i])];
      const band = /** @type {const} */ ({ tone: "helper", fill: 0.3 });
      if (row !== undefined) {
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
      dist,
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
      byHand([start]) {
        const [from, to] = order.map((i) => indexed("Y", i + 1));
        return `If ${from} = ${show(start, 3)}, the next row centres ${to} at ${show(centresFrom(start)[order[1]], 3)}, and so on along the path.`;
      },
      picture(now) {
        const row = now.step && order[now.beat - 2];
        return [matrices(row), path(now, row)];
      },
      result: (now) => form.figure(now, { yLabel: "" }),
      rows: (now) => [
        ...covarianceRows(target, now.draws, entries, (i) => indexed("Y", i + 1)),
        form.row(now),
      ],
      verdict: form.verdict,
    };
  },

  failure({ input: { precision }, error }) {
    const stop = error.code === INDEFINITE && breakdown(precision, ["Q", "Its factor L"], true);
    if (!stop) return undefined;
    const { picture, column, pivot } = stop;
    const fault =
      pivot < 0 ? "has no square root" : `would give ${indexed("Y", column)} an infinite standard deviation`;
    return {
      picture,
      sentence: `Column ${column} is left with ${show(pivot, 3)} on the diagonal, which ${fault}.`,
    };
  },
});
