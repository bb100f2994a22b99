import {
  ARROW,
  blame,
  column,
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
import { covarianceRows } from "./vectors/findings.js";
import { reworded } from "./vectors/matrices.js";
import { addBand, addPaths, edgesOf } from "./vectors/paths.js";

/** @import { Now, Setting, Step } from "../ui/kit/lesson.js" */
/** @import { Verdict } from "../ui/kit/compare.js" */
/** @import { Range } from "../ui/kit/figure.js" */

const CELLS = 50;
const TIMES = Array.from(grid(0, 1, CELLS + 1));
/** An average covers this much on each side of its point. */
const SPAN = 0.1;
/** A standard deviation below this share of the prior's is rounding. */
const PINNED = 1e-5;
const CLASH = { values: { points: "0.15, 1; 0.5, -1; 0.5, 1.5" }, refused: "bad-argument" };

/** @type {Record<string, string>} */
const KERNELS = {
  smooth: "exp(-(s - t)^2 / (2 l^2))",
  rough: "exp(-abs(s - t) / l)",
  brownian: "4 min(s, t)",
};

/**
 * A row of H: weights that read the height of the path at t, or its average near t.
 * @param {number} t
 * @param {boolean} averaged
 */
function reader(t, averaged) {
  const flat = averaged ? SPAN * CELLS - 0.5 : 0;
  const weights = TIMES.map((s) => Math.max(0, Math.min(1, flat + 1 - CELLS * Math.abs(s - t))));
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => (weight < 1e-12 ? 0 : weight / total));
}

/** The prior, the rows of H, and the law given the first so many points. @param {Pick<Setting, "v" | "input">} setting */
function modelOf({ v, input }) {
  /** @type {number[][]} */
  const points = input.points;
  const [ts, values] = [0, 1].map((i) => points.map((point) => point[i]));
  if (ts.some((t) => t < 0 || t > 1)) throw new InputError("points", "Keep each t between 0 and 1.");
  const params = input.length ? { l: input.length } : undefined;
  const kernel = input.kernel ?? KERNELS[input.prior];
  const unfit = "This is no kernel: some mix of the heights would have a negative variance.";
  const prior = reworded("kernel", "not-positive-semidefinite", unfit, () =>
    blame("kernel", () => v.gaussianProcess({ points: TIMES, kernel, params })),
  );
  const H = ts.map((t) => reader(t, input.reading === "average"));
  const clash = "No path can meet all these points. Move them apart, add noise, or choose a rougher prior.";
  /** @param {number} count */
  const given = (count) =>
    reworded("points", "bad-argument", clash, () =>
      prior.observe({
        H: H.slice(0, count),
        values: values.slice(0, count),
        noise: input.noise ** 2,
        method: "update",
      }),
    );
  /** HX for a path X. @param {ArrayLike<number>} path */
  const read = (path) => H.map((row) => row.reduce((sum, weight, i) => sum + weight * path[i], 0));
  return { ts, values, prior, given, read, scale: Math.sqrt(Math.max(...prior.variance)) || 1 };
}

/** @param {string} title @param {Range} y */
const canvas = (title, y) =>
  figure({
    title,
    alt: "Paths through the observed points, in a band that narrows near them.",
    x: [0, 1],
    y,
    xLabel: "t",
    yLabel: "height",
    places: "points",
  });

export default lesson({
  group: "Gaussian vectors",
  order: 4,
  title: "Paths through observations",
  summary: "Bend a draw from the prior until it agrees with noisy linear data.",
  symbols: { K: "extra", r: "now" },
  tour: [
    {
      text: tex`The [dashed path]{helper} is one draw of a [Gaussian vector](#/lesson/multivariate-normal): 51 heights,
        with near ones alike. We have seen that the true path goes through the marked point. Press **Step** three times.`,
      values: { points: "0.4, 2", at: 1 },
    },
    {
      text: tex`The path missed by $r$. We add [a bump]{extra} $Kr$ that cancels the miss, and moves nearby heights
        too, since they are correlated with this one. One more **Step** gives an exact draw, given what we saw.`,
      values: { points: "0.4, 2", at: 3 },
    },
    {
      text: tex`With more points there is a bump for each. The [draws]{draw} agree at the points and fan out between
        them. Drag a point, or click the picture to add one.`,
      values: { draws: 30 },
    },
    {
      text: tex`If the measurements are noisy, each draw first adds noise of its own to the points, and aims at those.
        The paths now pass near them, and the grey band of likely heights no longer closes.`,
      values: { noise: 0.4, draws: 100 },
    },
    {
      text: tex`With no noise, points can contradict each other: no path has two heights at one time. Drag the
        point in the [red ring]{reject} aside, or add some noise.`,
      ...CLASH,
    },
  ],
  prose: tex`
    We seldom see the components of a [Gaussian vector](#/lesson/multivariate-normal) $X \sim N(\mu, \Sigma)$
    themselves. More often we see $Z = HX + \eta$: weighted sums, one for each row of $H$, with independent noise
    $\eta \sim N(0, \Gamma)$. The pair $(X, Z)$ is still Gaussian, so
    [the update](#/lesson/conditional-gaussian) applies. The covariance of $Z$ and the **gain** are
    $$S = H\Sigma H^\top + \Gamma, \qquad K = \Sigma H^\top S^{-1}.$$
    Draw $\eta$ and [a path]{helper} from the **prior**, the law of $X$ with no data. Given the data $z$, return
    $$\tone{draw}{X^*} = \tone{helper}{X} + K(z - H\tone{helper}{X} + \eta).$$
    This is an exact [draw]{draw} given $Z = z$. The only new matrix to factor is $S$, which has a row for each
    observation.

    Here $X$ is a **Gaussian process**: a path of mean 0, held as its heights at 51 times. A function $k(s, t)$, the
    **kernel**, gives the covariance of the heights at $s$ and $t$. Each row of $H$ reads the path at one point. The
    [correction]{extra} is a sum of bumps, one for each point, in the shape of the kernel.

    **Click the picture to add a point.** Drag one to move it, and double-click to remove it.
  `,
  proof: tex`
    The pair $(X, Z)$ is a linear map of the independent Gaussians $X$ and $\eta$, so it is Gaussian. $Z$ has mean
    $H\mu$ and covariance $S$, and the covariance of $X$ with $Z$ is $\Sigma H^\top$. If $S$ is invertible,
    [conditioning](#/lesson/conditional-gaussian) on $Z = z$ leaves $X$ Gaussian, with mean and covariance
    $$\mu + K(z - H\mu), \qquad \Sigma - KH\Sigma.$$
    We show that the draw has this law. Gather its terms:
    $$\tone{draw}{X^*} = (I - KH)X + K\eta + Kz.$$
    It is Gaussian, and its mean is $(I - KH)\mu + Kz$, as wanted. The two random terms are independent, so their
    covariances add, to
    $$(I - KH)\Sigma(I - KH)^\top + K\Gamma K^\top.$$
    Multiplied out, with $H\Sigma H^\top + \Gamma = S$, this is
    $$\Sigma - KH\Sigma - \Sigma H^\top K^\top + KSK^\top.$$
    As $KS = \Sigma H^\top$, the last two terms cancel, and $\Sigma - KH\Sigma$ remains. The sign of $\eta$ played no
    part. Leaving it out would lose $K\Gamma K^\top$, and the paths would vary too little.

    With no noise $HK = I$, so $H\tone{draw}{X^*} = z$: every path meets the data.

    **Where it fails.** Without noise, $S$ is singular when some observations fix another. If that one agrees with
    them it can be dropped. If not, the data are impossible under the prior, and there is nothing to draw.
  `,
  algorithm: [
    tex`Once: find the gain $K$, which turns misses into bumps.`,
    tex`Draw a path $\tone{helper}{X}$ that ignores the data.`,
    tex`Draw noise $\eta$, and find how far $\tone{helper}{X}$ misses the data $z$: $r = z - H\tone{helper}{X} + \eta$.`,
    tex`Spread them along the path, as $Kr$.`,
    tex`Return $\tone{draw}{X^*} = \tone{helper}{X} + Kr$.`,
  ],
  questions: [
    {
      ask: tex`Take one point, where the prior and the noise both have variance 1. What is the variance of the
        draws there? What would it be if the algorithm left $\eta$ out?`,
      values: { points: "0.5, 2", noise: 1, probe: 0.5, many: true },
      answer: tex`There $K = \tfrac12$ and $X^* = \tfrac12(X + z + \eta)$, with variance $\tfrac12$: the table
        shows a standard deviation of 0.707. Without $\eta$ the mean would be right, but the variance only
        $\tfrac14$. The paths would claim to know too much.`,
    },
    {
      ask: tex`Drag a point straight up. Does the band get any wider or narrower?`,
      values: { points: "0.15, 1; 0.4, 2.5; 0.85, 0.6" },
      answer: tex`No, it only bends. The covariance $\Sigma - KH\Sigma$ depends on where you look, and not on
        what you see. So you can plan where to measure before you have any data.`,
    },
  ],
  inputs: {
    points: {
      kind: "points",
      label: "Observations t, z",
      value: "0.15, 1; 0.4, -0.8; 0.85, 0.6",
      min: 1,
      max: 12,
    },
    noise: { kind: "slider", label: "Noise sd", value: 0, min: 0, max: 1, step: 0.05 },
    reading: {
      kind: "select",
      label: "A point observes",
      value: "height",
      options: [
        ["height", "The height at t"],
        ["average", "The average over t ± 0.1"],
      ],
    },
    prior: {
      kind: "select",
      label: "Prior",
      value: "smooth",
      options: [
        ["smooth", "Smooth: squared exponential"],
        ["rough", "Rough: exponential"],
        ["brownian", "Brownian motion"],
        ["own", "Your own kernel"],
      ],
    },
    kernel: {
      kind: "formula",
      label: "k(s, t)",
      value: "exp(-2 sin(2 pi (s - t))^2)",
      when: { prior: ["own"] },
    },
    length: {
      kind: "slider",
      label: "Length scale",
      value: 0.12,
      min: 0.04,
      max: 0.5,
      step: 0.01,
      when: { prior: ["smooth", "rough"] },
    },
    probe: { kind: "slider", label: "Check the paths at t", value: 0.6, min: 0, max: 1, step: 0.02 },
  },
  examples: [
    { label: "Noisy points", values: { noise: 0.3 } },
    { label: "One noisy point", values: { points: "0.5, 2", noise: 1, probe: 0.5 } },
    { label: "A Brownian bridge", values: { prior: "brownian", points: "1, 0", probe: 0.5 } },
    { label: "Only averages are seen", values: { reading: "average", prior: "rough", length: 0.3 } },
    { label: "A periodic kernel", values: { prior: "own", points: "0.1, 1; 0.3, -0.8", probe: 0.7 } },
    { label: "Points that clash", ...CLASH },
  ],
  opening: 44,

  run({ v, input, hold }) {
    const { noise } = input;
    const averaged = input.reading === "average";
    const { ts, values, given, read, scale } = modelOf({ v, input });
    const dist = given(ts.length);
    const { mean, variance } = dist;
    const sds = variance.map(Math.sqrt);
    const usual = hold(
      "y",
      extent([-3.5 * scale, 3.5 * scale, ...values, ...edgesOf(dist, 3.3).flat()]),
      0.1,
    );
    const probe = Math.round(input.probe * CELLS);
    const neighbour = probe + (probe > CELLS - 5 ? -5 : 5);
    const nameAt = (/** @type {number} */ index) => `X*(${show(index / CELLS, 2)})`;
    const there = sds[probe] > PINNED * scale ? v.from(dist.marginal([probe])) : undefined;
    /** @param {Step} step @returns {number[]} */
    const correction = (step) => TIMES.map((_, i) => step.value[i] - step.prior[i]);

    /** @param {Now} now */
    function picture({ step, beat, done }) {
      const recent = done.slice(step ? -8 : -30).map(({ value }) => value);
      const aims = step ? read(step.prior).map((height, j) => height + step.residual[j]) : [];
      const current = step ? [step.prior, step.value, correction(step), aims] : [];
      const shown = [usual, values, ...edgesOf(dist, 2), ...recent, ...current];
      const y = extent(shown.flatMap((path) => extent(path)));
      const plot = addBand(canvas("Bend the path", y), TIMES, dist);
      addPaths(plot, TIMES, recent, { opacity: step ? 0.35 : 0.55 });
      plot.curve(TIMES, mean, { width: 1.2 }).rule({ x: TIMES[probe] });
      plot.text(TIMES[probe], y[0], "checked here", { tone: "muted", size: 12, dy: -9 });
      if (averaged) {
        plot.segments(
          ts.map((t, j) => [t - SPAN, values[j], t + SPAN, values[j]]),
          { width: 3 },
        );
      }
      plot.dots(ts, values, { tone: "theory", size: 4.5, opacity: 1 });
      if (!step) return plot;

      plot.curve(TIMES, step.prior, { tone: "helper", dash: true, label: "X" });
      if (beat >= 2) {
        for (const [j, height] of read(step.prior).entries()) {
          plot.segment(ts[j], height, ts[j], aims[j], { ...ARROW, width: 1.5 });
        }
      }
      if (beat === 3) {
        const shifts = TIMES.map((t, i) => [t, step.prior[i], t, step.value[i]]);
        plot.segments(shifts, { tone: "extra", opacity: 0.6 });
        plot.curve(TIMES, correction(step), { tone: "extra" });
        plot.text(0.98, correction(step)[CELLS - 1], "Kr", { tone: "extra", bold: true, dy: -12 });
      }
      return beat < 4 ? plot : plot.curve(TIMES, step.value, { tone: "now", width: 3 });
    }

    /** @param {Step} step @returns {[number, string][]} */
    function narrate(step) {
      const misses = showAll(step.residual, 2, 4);
      const [least, most] = extent(correction(step)).map(
        (x) => Math.round((100 * x) / scale) * (scale / 100),
      );
      const met = averaged ? "has each observed average" : "passes through every point";
      return [
        [
          2,
          `Draw a path that ignores the data. At the points it reads HX = ${showAll(read(step.prior), 2, 4)}.`,
        ],
        [
          3,
          noise
            ? `Jog the points by η = ${showAll(step.noise, 2, 4)}. The path misses them by r = ${misses}.`
            : `There is no noise, so η = 0. The path misses the points by r = ${misses}.`,
        ],
        [
          4,
          `The gain spreads the misses into a correction, which runs from ${show(least, 2)} to ${show(most, 2)}.`,
        ],
        [
          5,
          `Add it. The new path ${noise ? "leans towards the points, as far as noisy data deserve" : met}.`,
        ],
      ];
    }

    /** @type {Verdict} */
    const pinned = {
      level: "none",
      headline: "No test",
      detail: `Every path has the same height at t = ${show(TIMES[probe], 2)}. Check them at another t.`,
    };

    return {
      dist,
      narrate,
      picture,
      result({ draws }) {
        const heights = column(draws, dist.dim, probe).map((height) => (there ? height : mean[probe]));
        return histogram(v, heights, there, {
          title: "Heights at the checked time",
          xLabel: nameAt(probe),
          hold,
        });
      },
      rows({ draws, done }) {
        const law = { mean: mean[probe], variance: sds[probe] ** 2 };
        const rows = [
          ...momentRows(v, column(draws, dist.dim, probe), law, nameAt(probe)),
          ...covarianceRows(dist, draws, [[probe, neighbour]], nameAt),
        ];
        if (noise || !done.length) return rows;
        const misses = done.flatMap(({ value }) =>
          read(value).map((height, j) => Math.abs(height - values[j])),
        );
        return [
          ...rows,
          { label: "Largest miss at a point", theory: 0, observed: show(extent(misses)[1], 2) },
        ];
      },
      verdict: ({ draws }) =>
        there
          ? testFit(v, column(draws, dist.dim, probe), there, { against: `the law of ${nameAt(probe)}` })
          : pinned,
    };
  },

  failure({ v, input, error }) {
    if (error.parameter !== "points" || !error.code) return undefined;
    const { ts, values, prior, given, read, scale } = modelOf({ v, input });
    let [law, met] = [prior, 0];
    try {
      for (; met < ts.length; met++) law = given(met + 1);
    } catch {
      // The point at `met` is the first that cannot be met.
    }
    const [t, z, implied] = [ts[met], values[met], read(law.mean)[met]];
    const y = extent([-3.5 * scale, 3.5 * scale, ...values, ...edgesOf(law, 2).flat()]);
    const picture = addBand(canvas("No path meets them all", y), TIMES, law)
      .curve(TIMES, law.mean, { width: 1.2 })
      .dots(ts, values, { tone: "theory", size: 4.5, opacity: 1 })
      .segment(t, implied, t, z, { tone: "reject", width: 3 })
      .dot(t, z, { tone: "reject", shape: "ring", size: 12, label: "out of reach" });
    const cause = met ? "The earlier points fix" : "The prior fixes";
    return {
      picture,
      sentence: `${cause} the value at t = ${show(t, 2)} as ${show(implied, 3)}, so it cannot be ${show(z, 3)}.`,
    };
  },
});
