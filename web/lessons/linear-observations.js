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

/** @import { Now, Step } from "../ui/kit/lesson.js" */
/** @import { Verdict } from "../ui/kit/compare.js" */
/** @import { Gaussian } from "#variate" */

const CELLS = 50;
const TIMES = Array.from(grid(0, 1, CELLS + 1));
/** An average covers this much on each side of its point. */
const SPAN = 0.1;
/** A standard deviation below this share of the prior's is rounding. */
const PINNED = 1e-5;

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

/** @param {Gaussian} prior @param {number[][]} H @param {number[]} values @param {number} noise its sd */
function observe(prior, H, values, noise) {
  try {
    return prior.observe({ H, values, noise: noise ** 2, method: "update" });
  } catch (error) {
    if (/** @type {{ parameter?: string }} */ (error).parameter !== "values") throw error;
    const mend = "Move them apart, add some noise, or choose a rougher prior.";
    throw new InputError("points", `No path of this prior can meet all these points exactly. ${mend}`);
  }
}

export default lesson({
  group: "Gaussian vectors",
  order: 4,
  title: "Paths through observations",
  summary: "Bend a draw from the prior until it agrees with noisy linear data.",
  prose: tex`
    We seldom see components themselves. More often we see $Z = HX + \eta$: some weighted sums of
    $X \sim N(\mu, \Sigma)$, with noise $\eta \sim N(0, \Gamma)$. The pair $(X, Z)$ is still Gaussian, so
    [the update](#/lesson/conditional-gaussian) applies. The covariance of $Z$ and the gain are
    $$S = H\Sigma H^\top + \Gamma, \qquad K = \Sigma H^\top S^{-1}.$$
    Draw $X$ and $\eta$ as though there were no data, and return
    $$X^* = X + K(z - HX + \eta).$$
    The noise is symmetric, so its sign does not matter. $X^*$ has mean $\mu + K(z - H\mu)$ and covariance
    $\Sigma - KH\Sigma$: it is an exact draw given $Z = z$. The only new matrix to factor is $S$, which has a
    row for each observation.

    Here $X$ is a **Gaussian process**: a path of mean 0, held as its heights at 51 times, with
    $\Sigma_{ij} = k(t_i, t_j)$ for a kernel $k$. Each row of $H$ reads the path at one point. The correction
    is a sum of bumps, one for each point, in the shape of the kernel.

    **Click the picture to add a point.** Drag one to move it, and double-click to remove it.
  `,
  algorithm: [
    tex`Once: factor $S$, for the gain $K$.`,
    tex`Draw a path $X$ from the prior.`,
    tex`Draw $\eta$, and find the misses $r = z - HX + \eta$.`,
    tex`Spread them along the path, as $Kr$.`,
    tex`Return $X^* = X + Kr$.`,
  ],
  questions: [
    {
      ask: tex`Choose the example “One noisy point”, where the prior and the noise both have variance 1. What
        is the variance at that point? What would it be if the algorithm left $\eta$ out?`,
      answer: tex`There $K = \tfrac12$ and $X^* = \tfrac12(X + z + \eta)$, with variance $\tfrac12$: the table
        shows a standard deviation of 0.707. Without $\eta$ the mean would be right, but the variance only
        $\tfrac14$. The paths would claim to know too much.`,
    },
    {
      ask: tex`Drag a point straight up. Does the band get any wider or narrower?`,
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
  ],
  opening: 44,

  run({ v, input }) {
    /** @type {number[][]} */
    const points = input.points;
    const { noise } = input;
    const [ts, values] = [0, 1].map((i) => points.map((point) => point[i]));
    if (ts.some((t) => t < 0 || t > 1)) throw new InputError("points", "Keep each t between 0 and 1.");
    const averaged = input.reading === "average";
    const params = input.length ? { l: input.length } : undefined;
    const kernel = input.kernel ?? KERNELS[input.prior];
    const prior = blame("kernel", () => v.gaussianProcess({ points: TIMES, kernel, params }));
    const H = ts.map((t) => reader(t, averaged));
    const dist = observe(prior, H, values, noise);

    const { mean } = dist;
    const sds = dist.variance.map(Math.sqrt);
    const [low, high] = [-2, 2].map((k) => mean.map((m, i) => m + k * sds[i]));
    const scale = Math.sqrt(Math.max(...prior.variance)) || 1;
    // Points can be dragged to the edge but not past it, so the range holds still under the pointer.
    const reach = Math.max(3.5 * scale, ...values.map(Math.abs));
    const probe = Math.round(input.probe * CELLS);
    const neighbour = probe + (probe > CELLS - 5 ? -5 : 5);
    const nameAt = (/** @type {number} */ index) => `X*(${show(index / CELLS, 2)})`;
    const there = sds[probe] > PINNED * scale ? v.from(dist.marginal([probe])) : undefined;
    /** HX for a path X. @param {ArrayLike<number>} path */
    const read = (path) => H.map((row) => row.reduce((sum, weight, i) => sum + weight * path[i], 0));
    /** @param {Step} step @returns {number[]} */
    const correction = (step) => TIMES.map((_, i) => step.value[i] - step.prior[i]);

    /** @param {Now} now */
    function picture({ step, beat, done }) {
      const plot = figure({
        title: "Bend the path",
        alt: "Paths through the observed points, in a band that narrows near them. The current path is drawn before and after its correction.",
        x: [0, 1],
        y: [-reach, reach],
        xLabel: "t",
        yLabel: "X(t)",
        aspect: 0.58,
        places: "points",
      });
      plot.area(TIMES, high, { base: low, tone: "muted", label: "mean ± 2 sd" });
      const recent = done.slice(step ? -8 : -30);
      plot.curve(
        recent.flatMap(() => [...TIMES, NaN]),
        recent.flatMap(({ value }) => [...value, NaN]),
        { tone: "draw", width: 1, opacity: step ? 0.35 : 0.55, label: "draws" },
      );
      plot.curve(TIMES, mean, { width: 1.2 }).rule({ x: TIMES[probe] });
      plot.text(TIMES[probe], -reach, "checked here", { tone: "muted", size: 12, dy: -9 });
      if (averaged) {
        plot.segments(
          points.map(([t, z]) => [t - SPAN, z, t + SPAN, z]),
          { width: 3 },
        );
      }
      plot.dots(ts, values, { tone: "theory", size: 4.5, opacity: 1 });
      if (!step) return plot;

      plot.curve(TIMES, step.prior, { tone: "helper", dash: true, label: "prior path X" });
      if (beat >= 2) {
        for (const [j, height] of read(step.prior).entries()) {
          plot.segment(ts[j], height, ts[j], height + step.residual[j], { ...ARROW, width: 1.5 });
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
      const [least, most] = extent(correction(step));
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
      result: ({ draws }) =>
        there
          ? histogram(v, column(draws, dist.dim, probe), there, { xLabel: nameAt(probe), aspect: 0.26 })
          : [],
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
});
