import {
  ARROW,
  column,
  counted,
  histogram,
  InputError,
  indexed,
  lesson,
  show,
  showAll,
  TAG,
  testFit,
  tex,
} from "../ui/kit/index.js";
import { average, covarianceRows, quadraticForm } from "./vectors/findings.js";
import { breakdown, checkSymmetric, fromCovariance, INDEFINITE, refusal } from "./vectors/matrices.js";
import { addAxisHandles, cloud } from "./vectors/plane.js";

/** @import { Figure } from "../ui/kit/figure.js" */
/** @import { Now, Setting } from "../ui/kit/lesson.js" */
/** @import { Gaussian } from "#variate" */

const MOST_COMPONENTS = 8;
const REPEATED = { covariance: "1 1 0.8\n1 1 0.8\n0.8 0.8 1", mean: "" };
const PLAIN = { values: { ...REPEATED, plain: true }, refused: INDEFINITE };
const STEPS = [
  tex`Draw a standard normal $Z_k$ for each column $\tone{extra}{a_k}$ of $A$.`,
  tex`From $\mu$, move by $Z_k \tone{extra}{a_k}$ for each $k$.`,
  tex`Return $X = \mu + AZ$.`,
];

/**
 * Adds the walk from `start` along each column, as far as the reader has stepped.
 * @param {Figure} plot
 * @param {number[]} start
 * @param {number[][]} columns
 * @param {string} symbol of a column
 * @param {Now} now
 */
function addWalk(plot, start, columns, symbol, { step, beat }) {
  let [x, y] = start;
  columns.forEach(([dx, dy], k) => {
    if (dx === 0 && dy === 0) return;
    plot.segment(x, y, x + dx, y + dy, { tone: "extra", width: 2, arrow: true });
    // The walk may run along the arrow, so the label stands to its left.
    const away = 13 / Math.hypot(dx, dy);
    const place = { dx: -away * dy, dy: -away * dx };
    plot.text(x + dx, y + dy, indexed(symbol, k + 1), { tone: "extra", bold: true, ...place });
  });
  if (!step) return plot;
  columns.slice(0, beat - 1).forEach(([dx, dy], k) => {
    plot.segment(x, y, x + step.z[k] * dx, y + step.z[k] * dy, ARROW);
    [x, y] = [x + step.z[k] * dx, y + step.z[k] * dy];
  });
  return plot;
}

/**
 * The marginal or affine image that the reader asked for: its law, and the draws of X put through it.
 * @param {Setting} setting
 * @param {Gaussian} dist
 */
function imageOf({ input: { view, component, map, shift } }, dist) {
  if (view === "form") return undefined;
  const { dim } = dist;
  if (view === "marginal") {
    if (component > dim) throw new InputError("component", `Pick a component from 1 to ${dim}.`);
    return {
      name: indexed("X", component),
      law: dist.marginal([component - 1]),
      apply: (/** @type {Float64Array} */ draws) => column(draws, dim, component - 1),
    };
  }
  if (map.length > 2 || map[0].length !== dim) {
    throw new InputError("map", `Give B one or two rows, each of ${dim} numbers.`);
  }
  if (shift && shift.length !== map.length) {
    throw new InputError("shift", `Give b ${counted(map.length, "number")}: one for each row of B.`);
  }
  /** @param {Float64Array} draws */
  const apply = (draws) =>
    new Float64Array((draws.length / dim) * map.length).map((_, at) => {
      const [draw, row] = [Math.floor(at / map.length), at % map.length];
      let sum = shift?.[row] ?? 0;
      for (let j = 0; j < dim; j++) sum += map[row][j] * draws[draw * dim + j];
      return sum;
    });
  return { name: map.length > 1 ? "Y₁" : "Y", law: dist.affine(map, shift), apply };
}

export default lesson({
  group: "Gaussian vectors",
  order: 1,
  title: "The multivariate normal",
  summary: "Stretch and shear a round cloud with any square root of the covariance.",
  symbols: { Z: "helper", X: "draw", A: "extra" },
  tour: [
    {
      text: tex`Two independent standard normals make the point $Z$ on the left. To get a [draw]{draw} $X$ that
        spreads twice as wide, go $Z_1$ lengths of [one arrow]{extra}, then $Z_2$ lengths of the other. Press
        **Step**.`,
      values: { covariance: "4 0\n0 1", mean: "0, 0", at: 1 },
    },
    {
      text: tex`Now one arrow is tilted: $Z_1$ moves both components at once, so they are correlated. With the
        [arrows]{extra} as the columns of a matrix $A$, and a start at the mean $\mu$, the walk is $X = \mu + AZ$.`,
      values: { draws: 1 },
    },
    {
      text: tex`The round cloud becomes an ellipse, with the **covariance matrix** $\Sigma = AA^\top$. The rings hold
        50% and 95% of the draws. Drag a handle: **Cholesky’s method** finds the $A$ for your ellipse.`,
      values: { draws: 300 },
    },
    {
      text: tex`Here $X_2$ only repeats $X_1$, so $\Sigma$ is **singular**: it has no inverse. Plain Cholesky finds no
        variance left for the second arrow, and then [divides by zero]{reject}.`,
      ...PLAIN,
    },
    {
      text: tex`The cure is to leave that arrow out. A singular $\Sigma$ needs fewer normals than it has components,
        and its draws lie on a line or a plane.`,
      values: { covariance: "1 1\n1 1", draws: 100 },
    },
    {
      text: tex`Many sets of arrows give one ellipse: these lie along its axes. Counted in arrows, the squared
        distance of $X$ from $\mu$ is always $Z_1^2 + Z_2^2$. The bars check it against its law, $\chi^2$.`,
      values: { method: "spectral", many: true },
    },
  ],
  prose: tex`
    The **covariance matrix** $\Sigma$ of a vector holds the variances of its $d$ components on the diagonal, and
    the covariance of each pair off it. [Independent standard normals]{helper} $Z$ make a round cloud. A matrix $A$
    turns its circles into ellipses, and $AZ$ has covariance $AA^\top$. So to [draw]{draw} from the normal law
    $N(\mu, \Sigma)$ of mean $\mu$, factor $\Sigma$ once and take
    $$X = \mu + AZ, \qquad AA^\top = \Sigma.$$
    Read this as a walk: start at $\mu$, and go $Z_k$ times along each [column]{extra} $\tone{extra}{a_k}$. Many
    matrices will do. They give different draws of one law, whose rings hold 50% and 95% of them.

    - **Cholesky** is triangular, and the cheapest.
    - **Spectral** walks along the axes of the ellipse: the eigenvectors $U$ of $\Sigma$, scaled by the roots of its
      eigenvalues $\Lambda$.
    - **Pivoted Cholesky** takes next the component least explained by those before, and stops when none
      has any variance left.

    If some components fix the others, $\Sigma$ is **singular**. Its **rank** $r$ counts those that are free. It
    needs only $r$ columns, and its draws lie in a flat of $r$ dimensions.

    Undoing the map gives a check. The squared distance $(X - \mu)^\top \Sigma^{-1} (X - \mu)$ equals
    $Z_1^2 + \dots + Z_d^2$, whose law is called $\chi^2$ with $d$ degrees of freedom. A singular $\Sigma$ gives $r$
    degrees, with $\Sigma^+$, its inverse within the flat.

    A second map only changes $A$: $Y = BX + b$ is $N(B\mu + b,\, B\Sigma B^\top)$. A **marginal** is the case
    where $B$ picks out components.
  `,
  proof: tex`
    The components of $Z$ are independent, so their densities multiply, to
    $$(2\pi)^{-d/2} \exp(-\tfrac12 z^\top z).$$
    Let $\Sigma$ be invertible. Then so is the square matrix $A$, since $(\det A)^2 = \det \Sigma$. The one $z$ that
    is sent to $x$ is $z = A^{-1}(x - \mu)$. As $(A^{-1})^\top A^{-1} = (AA^\top)^{-1}$, its $z^\top z$ equals
    $$q = (x - \mu)^\top \Sigma^{-1} (x - \mu).$$
    The map multiplies every volume by its Jacobian $|\det A| = \sqrt{\det \Sigma}$, so the
    [change of variables](#/lesson/change-of-variables) divides the density by that:
    $$f(x) = \frac{\exp(-q/2)}{(2\pi)^{d/2} \sqrt{\det \Sigma}}.$$
    This is the density of $N(\mu, \Sigma)$, whichever $A$ was used.

    **A singular** $\Sigma$ has no density. But for any vector $t$,
    $$t^\top X = t^\top \mu + (A^\top t)^\top Z$$
    is a sum of independent normals. So it is normal, with mean $t^\top \mu$ and variance
    $t^\top AA^\top t = t^\top \Sigma t$. These laws fix the characteristic function of $X$, and so its law, which
    again depends on $\mu$ and $\Sigma$ alone.

    **Cholesky’s method** solves $AA^\top = \Sigma$ for a lower triangular $A$, a column at a time. For column $k$
    and each $i > k$,
    $$A_{kk} = \sqrt{\Sigma_{kk} - \textstyle\sum_{j < k} A_{kj}^2},$$
    $$A_{ik} = \frac{\Sigma_{ik} - \sum_{j < k} A_{ij} A_{kj}}{A_{kk}}.$$
    The number under the root is the **pivot**: the variance that $X_k$ has left once the earlier components are
    known. A negative pivot shows that $\Sigma$ is no covariance.

    **Where it breaks down.** A singular $\Sigma$ has a pivot of 0, which rounding may push to either side, and the
    second formula divides by its root. But what has no variance has no covariance, so each numerator is 0 too, and
    the column can be left out. This library does so; R’s \`chol\` by default stops with an error.
  `,
  algorithm: {
    cholesky: [tex`Once: find a lower triangular $A$ with $AA^\top = \Sigma$.`, ...STEPS],
    spectral: [tex`Once: write $\Sigma = U\Lambda U^\top$, and set $A = U\Lambda^{1/2}$.`, ...STEPS],
    "pivoted-cholesky": [tex`Once: factor $\Sigma = AA^\top$, least explained component first.`, ...STEPS],
  },
  questions: [
    {
      ask: tex`Switch from Cholesky to spectral, and keep the seed. Which of these change: the points, the
        ellipses, the histogram of distances?`,
      values: { method: "spectral" },
      answer: tex`Only the points. The ellipses depend on $\Sigma$ alone, and each distance is $Z_1^2 + Z_2^2$
        under either factor. The two factors differ by a rotation or a reflection of $Z$, which a round cloud
        does not feel.`,
    },
    {
      ask: tex`Both variances are 1. Why is a covariance of 1.2 refused, and how large can it be?`,
      values: { covariance: "1 1.2\n1.2 1" },
      refused: INDEFINITE,
      answer: tex`Up to 1, the product of the two standard deviations. There the second column vanishes, the
        draws fall on a line, and the distance is $\chi^2$ with one degree of freedom. Beyond 1, $X_1 - X_2$
        would have a negative variance, so the matrix is refused.`,
    },
  ],
  inputs: {
    covariance: { kind: "matrix", label: "Covariance Σ", value: "1 0.8\n0.8 1" },
    mean: { kind: "numbers", label: "Mean μ", value: "2, 1", optional: true, hint: "Empty for zeros." },
    method: {
      kind: "select",
      label: "Factor",
      value: "cholesky",
      options: [
        ["cholesky", "Cholesky"],
        ["spectral", "Spectral"],
        ["pivoted-cholesky", "Pivoted Cholesky"],
      ],
    },
    plain: {
      kind: "toggle",
      label: "Plain: never leave out a column",
      value: false,
      when: { method: ["cholesky"] },
    },
    view: {
      kind: "select",
      label: "Also check",
      value: "form",
      options: [
        ["form", "Only the distances"],
        ["marginal", "A marginal"],
        ["affine", "A map Y = BX + b"],
      ],
    },
    component: {
      kind: "slider",
      label: "Component",
      value: 1,
      min: 1,
      max: MOST_COMPONENTS,
      step: 1,
      when: { view: ["marginal"] },
    },
    map: { kind: "matrix", label: "B", value: "1 0\n-0.8 1", parameters: ["A"], when: { view: ["affine"] } },
    shift: { kind: "numbers", label: "b", value: "", optional: true, when: { view: ["affine"] } },
  },
  chief: ["covariance"],
  examples: [
    { label: "Wide and flat", values: { covariance: "25 0\n0 1" } },
    { label: "Singular: draws on a line", values: { covariance: "1 1\n1 1" } },
    { label: "Plain Cholesky breaks down", ...PLAIN },
    {
      label: "Pivoting: X₂ repeats X₁",
      values: { ...REPEATED, method: "pivoted-cholesky" },
    },
    {
      label: "Pivoting: X₃ goes before X₂",
      values: { covariance: "1 0.8 0.2\n0.8 1 0.5\n0.2 0.5 1", mean: "", method: "pivoted-cholesky" },
    },
    { label: "A map that undoes the correlation", values: { view: "affine" } },
    { label: "The sum X₁ + X₂", values: { view: "affine", map: "1 1" } },
  ],
  opening: 52,

  run(setting) {
    const { v, input, hold } = setting;
    const { covariance, mean, method } = input;
    checkSymmetric("covariance", covariance, MOST_COMPONENTS);
    if (mean && mean.length !== covariance.length) {
      throw new InputError("mean", `Give μ ${covariance.length} numbers, one for each row of Σ, or none.`);
    }
    const dist = fromCovariance(() => v.multivariateNormal({ covariance, mean, method }));
    const { dim } = dist;
    const { rank = 0, factor, eigenvalues } = dist.info;
    if (input.plain && rank < dim) {
      throw refusal("plain", INDEFINITE, "Plain Cholesky cannot factor a singular Σ. Turn this off to draw.");
    }
    if (rank === 0) throw new InputError("covariance", "Every draw would be μ. Make a variance positive.");

    /** @type {number[][]} */
    const columns = Array.from({ length: rank }, (_, k) => dist.mean.map((_, i) => factor[i][k]));
    const units = [
      [1, 0],
      [0, 1],
    ].slice(0, rank);
    const round = v.multivariateNormal({
      covariance: [
        [1, 0],
        [0, rank > 1 ? 1 : 0],
      ],
    });
    const form = quadraticForm(v, dist, rank < dim ? "(X − μ)ᵀΣ⁺(X − μ)" : "(X − μ)ᵀΣ⁻¹(X − μ)");
    const image = imageOf(setting, dist);
    const first = image && v.from(image.law.marginal([0]));

    /** @param {Now} now */
    function picture(now) {
      const { step, done, draws, complete } = now;
      const normals = Float64Array.from(done.flatMap(({ z }) => [z[0], z[1] ?? 0]));
      const before = cloud(
        v,
        round,
        normals,
        "Z",
        {
          title: now.many ? `The first ${show(done.length)} Z` : "Normals Z",
          alt: "A round cloud of standard normals, and a walk along the axes to the current one.",
        },
        { tone: "helper" },
      );
      const after = cloud(v, dist, draws, "X", {
        title: dim > 2 ? `X, in 2 of ${dim} axes` : "X = μ + AZ",
        alt: "The same cloud stretched into an ellipse, and the same walk along the columns of A.",
        hold,
      });
      addWalk(before, [0, 0], units, "e", now);
      addWalk(after, dist.mean, columns, "a", now);
      if (dim === 2) addAxisHandles(after, dist);
      if (step) before.dot(step.z[0], step.z[1] ?? 0).text(step.z[0], step.z[1] ?? 0, "Z", TAG);
      if (step && complete)
        after.dot(step.value[0], step.value[1]).text(step.value[0], step.value[1], "X", TAG);
      return [before, after];
    }

    /** @param {Now} now */
    function result(now) {
      if (!image) return form.figure(now);
      const ys = image.apply(now.draws);
      const layout = { half: true, aspect: image.law.dim > 1 ? 1 : 0.7 };
      const title = input.view === "marginal" ? "The marginal" : "Y = BX + b";
      return [
        form.figure(now, layout),
        image.law.dim > 1
          ? cloud(v, image.law, ys, "Y", { title })
          : histogram(v, ys, first, { title, xLabel: image.name, ...layout }),
      ];
    }

    /** @param {Gaussian} law @param {Float64Array} draws @param {(index: number) => string} name */
    function moments(law, draws, name) {
      const means = law.mean.slice(0, 2).map((theory, i) => ({
        label: `Mean of ${name(i)}`,
        theory,
        observed: average(column(draws, law.dim, i)),
      }));
      const entries = means.flatMap((_, j) => means.slice(0, j + 1).map((_, i) => [i, j]));
      return [...means, ...covarianceRows(law, draws, entries, name)];
    }

    return {
      dist,
      variant: method,
      narrate: ({ z, value }) => [
        [2, `Draw ${counted(rank, "standard normal")}: Z = ${showAll(z)}.`],
        ...columns.map((a, k) => {
          const move = `move by ${show(z[k], 3)} times ${indexed("a", k + 1)} = ${showAll(a)}`;
          return /** @type {[number, string]} */ ([3, `${k ? "Then" : "From μ,"} ${move}.`]);
        }),
        [4, `The walk ends at X = ${showAll(value)}.`],
      ],
      picture,
      result,
      rows: (now) => [
        ...(image
          ? moments(image.law, image.apply(now.draws), (i) => (i ? "Y₂" : image.name))
          : moments(dist, now.draws, (i) => indexed("X", i + 1))),
        form.row(now),
        ...columns.map((a, k) => ({ label: `Column ${indexed("a", k + 1)}`, theory: showAll(a, 3, dim) })),
        ...(eigenvalues ? [{ label: "Eigenvalues of Σ", theory: showAll(eigenvalues, 3, dim) }] : []),
      ],
      verdict(now) {
        if (!image || !first?.variance) return form.verdict(now);
        const ys = column(image.apply(now.draws), image.law.dim, 0);
        return [form.verdict(now), testFit(v, ys, first, { against: `the normal law of ${image.name}` })];
      },
    };
  },

  failure({ input: { covariance }, error }) {
    const plain = error.parameter === "plain";
    const stop = error.code === INDEFINITE && breakdown(covariance, ["Σ", "Its factor A"], plain);
    if (!stop) return undefined;
    const { picture, column, pivot } = stop;
    const left = `The earlier columns leave ${indexed("X", column)} the variance ${show(pivot, 3)}`;
    const zero = plain
      ? "which the method cannot divide by"
      : "yet it must still vary with another component";
    return { picture, sentence: `${left}, ${pivot < 0 ? "which has no square root" : zero}.` };
  },
});
