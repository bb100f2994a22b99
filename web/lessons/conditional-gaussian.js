import {
  ARROW,
  figure,
  grid,
  histogram,
  lesson,
  momentRows,
  show,
  TAG,
  testFit,
  tex,
  wordVerdict,
} from "../ui/kit/index.js";
import { addEllipses } from "./vectors/plane.js";

/** @import { Now, Step } from "../ui/kit/lesson.js" */

/** @type {[number, number]} */
const ACROSS = [-6, 6];
/** @type {[number, number]} */
const UP = [-3.2, 4.2];
/** The height of the conditional density above its slice, in units of Z. */
const RELIEF = 1.1;

export default lesson({
  group: "Gaussian vectors",
  order: 3,
  title: "Conditioning a Gaussian",
  summary: "Slice the ellipse, or slide an unconditional draw on to the slice.",
  prose: tex`
    Split a Gaussian vector into $Y$ and $Z$, and suppose that we see $Z = z$. The slice of the density there
    is Gaussian again. With the **gain** $K = \Sigma_{YZ}\Sigma_{ZZ}^{-1}$, its mean is
    $m = \mu_Y + K(z - \mu_Z)$, and its covariance is the **Schur complement**
    $$C = \Sigma_{YY} - \Sigma_{YZ}\Sigma_{ZZ}^{-1}\Sigma_{ZY}.$$
    The plain method [factors](#/lesson/multivariate-normal) $C$. If $Y$ has thousands of components, that is
    a large new factorisation for each choice of what is observed.

    The **update** method needs none. Draw the pair $(Y, Z)$ as though nothing were known, and correct it:
    $$Y^* = Y + K(z - Z).$$
    Why is this exact? The remainder $Y - KZ$ is uncorrelated with $Z$, and for Gaussians that means
    independent. So seeing $Z$ tells nothing about the remainder, and one from any draw will serve. Its
    covariance is $C$; adding $Kz$ gives it the mean $m$.

    In the picture $Y$ and $Z$ are single numbers of mean 0, and $Z$ has variance 1. Each point slides to the
    slice, parallel to the line of conditional means.
  `,
  algorithm: {
    update: [
      tex`Once: factor the small $\Sigma_{ZZ}$, for the gain $K$.`,
      tex`Draw $(Y, Z)$ from the joint law.`,
      tex`Find the miss, $z - Z$.`,
      tex`Return $Y^* = Y + K(z - Z)$.`,
    ],
    schur: [
      tex`Once: find $m$ and $C$, and factor $C = AA^\top$.`,
      tex`Draw a standard normal $W$.`,
      tex`Return $Y^* = m + AW$.`,
    ],
  },
  questions: [
    {
      ask: tex`Move $z$ out to 3, beyond the outer ellipse. Does the conditional law get narrower?`,
      answer: tex`No. It moves to the mean $1.2 \times 3 = 3.6$, and its standard deviation stays 0.9, for $C$
        does not involve $z$. The slice holds less mass, but has the same shape. Waiting for $Z$ to land near 3
        would take very long; the update uses every draw.`,
    },
    {
      ask: tex`The line of means is not the long axis of the ellipse. Where does it cross each ellipse?`,
      answer: tex`At the highest and lowest points, where a level slice just touches. The line joins the
        midpoints of the level chords. This is regression to the mean: a $Z$ that is one standard deviation
        high predicts a $Y$ that is only $\rho$ standard deviations high.`,
    },
  ],
  inputs: {
    method: {
      kind: "select",
      label: "Method",
      value: "update",
      options: [
        ["update", "Update a joint draw"],
        ["schur", "Schur complement"],
      ],
    },
    z: { kind: "slider", label: "Observed z", value: 1.5, min: -3, max: 3, step: 0.1 },
    rho: { kind: "slider", label: "Correlation ρ", value: 0.8, min: -0.99, max: 0.99, step: 0.01 },
    sd: { kind: "slider", label: "Standard deviation of Y", value: 1.5, min: 0.5, max: 1.8, step: 0.1 },
  },
  examples: [
    { label: "The same law by Schur", values: { method: "schur" } },
    { label: "Z tells nothing", values: { rho: 0 } },
    { label: "Z tells nearly all", values: { rho: -0.98 } },
  ],

  run({ v, input: { method, z, rho, sd }, seed }) {
    const joint = v.multivariateNormal({
      covariance: [
        [sd ** 2, rho * sd],
        [rho * sd, 1],
      ],
    });
    const updating = method === "update";
    /** @param {"schur" | "update"} by */
    const given = (by) => v.from(joint.given({ indices: [1], values: [z], method: by }));
    const [dist, other] = [given(method), given(updating ? "schur" : "update")];
    const gain = dist.info.gain[0][0];
    const [centre, spread] = [Number(dist.mean), Math.sqrt(dist.variance)];
    const ys = grid(centre - 4 * spread, centre + 4 * spread, 121);
    const peak = dist.pdf(centre);
    const relief = Float64Array.from(dist.pdf(ys), (/** @type {number} */ f) => z + (RELIEF * f) / peak);
    /** Draws by the other method, from a stream of their own. @param {number} count */
    const others = (count) => other.sample(count, { rng: v.rng(seed).spawn(1)[0] });

    /** @param {Now} now */
    function picture({ step, beat, done }) {
      const plot = figure({
        title: updating ? "Slide to the slice" : "Draw along the slice",
        alt: "The ellipses of the joint law, cut by the level line Z = z. The conditional density stands on that line.",
        x: ACROSS,
        y: UP,
        xLabel: "Y",
        yLabel: "Z",
        aspect: 0.62,
      });
      addEllipses(v, plot, joint, { tone: "muted", label: "50% and 95%" });
      const means = /** @type {const} */ ({ tone: "extra", dash: true, label: "means of slices" });
      plot.segment(gain * UP[0], UP[0], gain * UP[1], UP[1], means);
      if (updating) {
        const slides = done.slice(-30).map(({ prior, value }) => [prior[0], prior[1], value, z]);
        plot.segments(slides, { tone: "helper", opacity: 0.35 });
        const [across, up] = [0, 1].map((i) => done.map(({ prior }) => prior[i]));
        plot.dots(across, up, { tone: "helper", shape: "ring", opacity: 0.6, label: "joint draws" });
      }
      plot.area(ys, relief, { base: z }).curve(ys, relief, { label: "slice" });
      plot.rule({ y: z }, { tone: "theory", dash: false });
      plot.text(ACROSS[0], z, `z = ${show(z, 2)}`, { anchor: "start", dx: 6, dy: -10 });
      const made = done.slice(0, 300).map(({ value }) => value);
      plot.dots(
        made,
        made.map(() => z),
        { shape: "tick", size: 10, label: "draws" },
      );
      if (!step) return plot;

      const [fromY, fromZ] = updating ? step.prior : [centre, z];
      plot.dot(fromY, fromZ, { shape: "ring" });
      if (updating && beat >= 2) plot.segment(fromY, fromZ, fromY, z, { tone: "now", dash: true });
      if (beat < (updating ? 3 : 2)) return plot.text(fromY, fromZ, updating ? "(Y, Z)" : "m", TAG);
      return plot
        .segment(fromY, fromZ, step.value, z, ARROW)
        .dot(step.value, z)
        .text(step.value, z, "Y*", TAG);
    }

    /** @param {Step} step @returns {[number, string][]} */
    function narrate({ prior, residual, z: normals, value }) {
      if (!updating) {
        return [
          [2, `Stand at the mean of the slice, m = ${show(centre, 3)}, and draw W = ${show(normals[0], 3)}.`],
          [3, `Move by W times A = √C = ${show(spread, 3)}, to Y* = ${show(value, 3)}.`],
        ];
      }
      return [
        [2, `Ignore the observation, and draw Y = ${show(prior[0], 3)}, Z = ${show(prior[1], 3)}.`],
        [3, `This Z misses the slice by z − Z = ${show(residual[0], 3)}.`],
        [4, `Add the miss times K = ${show(gain, 3)} to Y, which gives Y* = ${show(value, 3)}.`],
      ];
    }

    return {
      dist,
      variant: method,
      narrate,
      picture,
      result: ({ draws }) => histogram(v, draws, dist, { xLabel: "Y*", aspect: 0.26 }),
      rows({ draws, count }) {
        const law = { mean: centre, variance: spread ** 2 };
        const name = `Y* by ${other.info.method === "schur" ? "Schur" : "update"}`;
        return [...momentRows(v, draws, law, "Y*"), ...momentRows(v, others(count), law, name)];
      },
      verdict({ draws, count }) {
        const fit = testFit(v, draws, dist, { against: "the conditional law" });
        if (fit.level === "none") return fit;
        const { statistic, pValue } = v.ksTest(draws, others(count));
        const test = `Two-sample Kolmogorov–Smirnov D = ${show(statistic, 3)}`;
        return [fit, wordVerdict(test, pValue, "the other method’s draws")];
      },
    };
  },
});
