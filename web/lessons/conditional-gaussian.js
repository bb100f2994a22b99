import {
  ARROW,
  column,
  extent,
  figure,
  grid,
  histogram,
  InputError,
  indexed,
  lesson,
  momentRows,
  padded,
  show,
  showAll,
  squared,
  TAG,
  testFit,
  tex,
  wordVerdict,
} from "../ui/kit/index.js";
import { covarianceRows } from "./vectors/findings.js";
import { breakdown, checkSymmetric, fromCovariance, INDEFINITE, reworded } from "./vectors/matrices.js";
import { addPaths, edgesOf } from "./vectors/paths.js";
import { addEllipses, cloud, OUTER } from "./vectors/plane.js";

/** @import { Range } from "../ui/kit/figure.js" */
/** @import { Now, Setting } from "../ui/kit/lesson.js" */
/** @import { Gaussian } from "#variate" */
/** @typedef {{ joint: Gaussian, law: Gaussian, seen: number[] }} Model `law` is that of Y, given that Z is `seen` */

/** @type {Range} */
const ACROSS = [-6, 6];
/** @type {Range} */
const UP = [-3.2, 4.2];
/** The height of the conditional density above its slice, in units of Z. */
const RELIEF = 1.1;
const PAIR = { joint: ["pair"] };
const OWN = { joint: ["own"] };

/** Arrays, even for a law of one component. @param {Gaussian} law */
const momentsOf = (law) => ({ mean: [law.mean].flat(), variance: [law.variance].flat() });

/** One number bare, or several in brackets. @param {number | ArrayLike<number>} xs */
const told = (xs) =>
  typeof xs === "number" ? show(xs, 3) : xs.length > 1 ? showAll(xs, 3, 3) : show(xs[0], 3);

/** Two numbers, in the plane. @param {Setting} setting @param {Model} model @param {Now} now */
function slice({ v, input: { method, z, sd } }, { joint, law }, { step, beat, done, hand }) {
  const updating = method === "update";
  const { mean, variance } = momentsOf(law);
  const [gain, centre, spread] = [law.info.gain[0][0], mean[0], Math.sqrt(variance[0])];
  const ys = grid(centre - 4 * spread, centre + 4 * spread, 121);
  const relief = ys.map((y) => z + RELIEF * Math.exp(-(((y - centre) / spread) ** 2) / 2));
  const plot = figure({
    title: updating ? "Slide to the slice" : "Draw along the slice",
    alt: "The ellipses of the joint law, cut by the level line Z = z. The conditional density stands on that line.",
    x: ACROSS,
    y: UP,
    xLabel: "Y",
    yLabel: "Z",
  });
  addEllipses(v, plot, joint, { tone: "muted" });
  plot.segment(gain * UP[0], UP[0], gain * UP[1], UP[1], {
    tone: "extra",
    dash: true,
    label: "means of slices",
  });
  if (updating) {
    const slides = done.slice(-30).map(({ prior, value }) => [prior[0], prior[1], value, z]);
    plot.segments(slides, { tone: "helper", opacity: 0.35 });
    const [across, up] = [0, 1].map((i) => done.map(({ prior }) => prior[i]));
    plot.dots(across, up, { tone: "helper", shape: "ring", opacity: 0.6, label: "joint draws" });
  }
  plot.area(ys, relief, { base: z }).curve(ys, relief).rule({ y: z }, { tone: "theory", dash: false });
  plot.text(-5.5, z, `z = ${show(z, 2)}`, { anchor: "start", dx: 12, dy: -12 });
  const made = done.slice(0, 300).map(({ value }) => value);
  plot.dots(
    made,
    made.map(() => z),
    { shape: "tick", size: 10, label: "draws" },
  );
  plot.handle(-5.5, z, { label: "The slice", axis: "y", tone: "theory", move: (_, at) => ({ z: at }) });
  plot.handle(-OUTER * gain, -OUTER, {
    label: "The foot of the ellipse, which sets the correlation",
    axis: "x",
    tone: "extra",
    move: (at) => ({ rho: -at / (OUTER * sd) }),
  });

  const from = hand ?? (step && (updating ? step.prior : [centre, z]));
  if (!from) return plot;
  const [fromY, fromZ] = from;
  const end = hand ? fromY + gain * (z - fromZ) : step?.value;
  if (updating)
    plot.handle(fromY, fromZ, { label: "The joint draw", tone: "helper", move: (...at) => ({ hand: at }) });
  else plot.dot(fromY, fromZ, { shape: "ring" });
  if (updating && (hand || beat >= 2)) plot.segment(fromY, fromZ, fromY, z, { tone: "now", dash: true });
  if (!hand && beat < (updating ? 3 : 2)) return plot.text(fromY, fromZ, updating ? "(Y, Z)" : "m", TAG);
  return plot.segment(fromY, fromZ, end, z, ARROW).dot(end, z).text(end, z, "Y*", TAG);
}

/** Any number of components, side by side. @param {Setting} setting @param {Model} model @param {Now} now */
function components({ v, hold }, { joint, law, seen }, { step, beat, complete, done, draws }) {
  const places = joint.mean.map((_, i) => i + 1);
  const names = places.map((i) => (i > law.dim ? indexed("Z", i - law.dim) : indexed("Y", i)));
  const plot = figure({
    title: "Each component",
    alt: "Each draw as a path through its components. Every path ends at the observed values.",
    x: padded([1, joint.dim], 0.12),
    y: hold("y", extent([...seen, ...edgesOf(joint, 3).flat(), ...edgesOf(momentsOf(law), 3).flat()]), 0.1),
    xTicks: names.map((name, i) => [i + 1, name]),
    half: law.dim > 1,
  });
  const whole = (/** @type {Record<string, any>} */ { value }) => [value, seen].flat();
  addPaths(plot, places, done.slice(-20).map(whole), { label: undefined });
  for (const [j, z] of seen.entries()) {
    const label = `The observed ${names[law.dim + j]}`;
    plot.handle(law.dim + j + 1, z, {
      label,
      axis: "y",
      tone: "theory",
      move: (_, at) => ({ seen: seen.with(j, at) }),
    });
  }
  if (step?.prior) {
    plot
      .curve(places, step.prior, { tone: "helper", dash: true })
      .dots(places, step.prior, { tone: "helper" });
    for (const [i, end] of whole(step).entries()) {
      if (beat >= (i < law.dim ? 3 : 2))
        plot.segment(i + 1, step.prior[i], i + 1, end, { ...ARROW, width: 1.5 });
    }
  }
  if (step && complete) plot.curve(places, whole(step), { tone: "now" });
  if (law.dim < 2) return plot;
  const alt = "The draws of the first two components, under their ellipses before and after conditioning.";
  const [x, y] = [0, 1].map((i) =>
    extent([joint, law].flatMap((each) => edgesOf(each, 3).map((edge) => edge[i]))),
  );
  const plane = cloud(v, law, draws, "Y", {
    title: "Dashed: before Z",
    alt,
    ...squared(hold("Y₁", x, 0.1), hold("Y₂", y, 0.1)),
  });
  addEllipses(v, plane, joint, { tone: "muted", dash: true });
  if (step && complete) plane.dot(step.value[0], step.value[1]);
  return [plot, plane];
}

export default lesson({
  group: "Gaussian vectors",
  order: 3,
  title: "Conditioning a Gaussian",
  summary: "Slice the ellipse, or slide an unconditional draw on to the slice.",
  symbols: { Z: "helper", K: "extra" },
  tour: [
    {
      text: tex`The rings show a [correlated normal pair](#/lesson/multivariate-normal) $(Y, Z)$. We have seen that
        $Z$ is $z = 1.5$, and want $Y$ from the horizontal slice at that height. A [draw of the pair]{helper} misses
        it. Press **Step** twice.`,
      values: { at: 1 },
    },
    {
      text: tex`Do not throw that draw away: slide it to the slice, parallel to [the line]{extra} through the middles
        of all slices. $Y$ moves by the **gain** $K$ for each unit of $Z$. Drag the [green point]{helper}.`,
      values: { hand: "-2, -0.8" },
    },
    {
      text: tex`Every draw is used, and [the results]{draw} have exactly the slice’s law. Drag the slice: that law
        moves, but keeps its width. Drag the [foot of the ellipse]{extra} to change the width.`,
      values: { draws: 200 },
    },
    {
      text: tex`The other way is to work out the slice’s mean $m$ and variance $C$, and draw from those. The law is the
        same. For a long vector, though, $C$ is a large matrix that must be factored afresh.`,
      values: { method: "schur", draws: 200 },
    },
    {
      text: tex`It works for vectors too. Here $Y_1$ and $Y_2$ are independent, and $Z$ is their sum plus noise. Once the
        sum is seen, a high $Y_1$ means a low $Y_2$: the round cloud becomes a tilted one.`,
      values: { joint: "own", draws: 200 },
    },
  ],
  prose: tex`
    Split a [Gaussian vector](#/lesson/multivariate-normal) into $Y$ and $Z$, and its covariance matrix into the
    blocks $\Sigma_{YY}$, $\Sigma_{YZ}$, $\Sigma_{ZY}$ and $\Sigma_{ZZ}$. Suppose that we see $Z = z$. The slice of the
    density there is Gaussian again. With the **gain** $K = \Sigma_{YZ}\Sigma_{ZZ}^{-1}$, its mean is
    $m = \mu_Y + K(z - \mu_Z)$, and its covariance is the **Schur complement**
    $$C = \Sigma_{YY} - \Sigma_{YZ}\Sigma_{ZZ}^{-1}\Sigma_{ZY}.$$
    The plain method factors $C$. If $Y$ has thousands of components, that is a large new factorisation for each
    choice of what is observed.

    The **update** method needs none. Draw [the pair]{helper} $(Y, Z)$ as though nothing were known, and correct it:
    $$\tone{draw}{Y^*} = Y + K(z - Z).$$
    The remainder $Y - KZ$ is independent of $Z$. So seeing $Z$ tells nothing about it, and one from any draw will
    serve.

    In the worked example $Y$ and $Z$ are single numbers of mean 0, and $Z$ has variance 1. The rings hold 50% and
    95% of the pairs. Each point slides to the slice, parallel to the [line of conditional means]{extra}.
  `,
  proof: tex`
    Let $\Sigma_{ZZ}$ be invertible, and put $R = Y - KZ$. The pair $(R, Z)$ is a linear map of a Gaussian vector, so
    it is Gaussian. The gain is chosen so that
    $$\operatorname{Cov}(R, Z) = \Sigma_{YZ} - K\Sigma_{ZZ} = 0.$$
    Parts of a Gaussian vector that are uncorrelated are independent: they could be drawn from separate normals, and
    a mean and covariance fix a Gaussian law.

    Now $Y = R + KZ$. Seeing $Z = z$ leaves the law of $R$ as it was, so $Y$ given $Z = z$ has the law of $R + Kz$.
    And that is just what the update returns:
    $$\tone{draw}{Y^*} = Y + K(z - Z) = R + Kz.$$
    **Its mean** is
    $$\mu_Y - K\mu_Z + Kz = m.$$
    **Its covariance** is that of $R$. As $R$ is uncorrelated with $KZ$, this is
    $$\operatorname{Cov}(R, Y) = \Sigma_{YY} - K\Sigma_{ZY} = C.$$
    So the update draws from $N(m, C)$, as the Schur method does. No step used the sizes of $Y$ and $Z$.

    **Where it fails.** Outside the Gaussian family, uncorrelated need not mean independent. If $Y = Z^2$ for a
    standard normal $Z$, then $K = 0$ and the update leaves $Y$ alone, though $Y$ given $Z = z$ is exactly $z^2$.
  `,
  algorithm: {
    update: [
      tex`Once: find the gain $K = \Sigma_{YZ}\Sigma_{ZZ}^{-1}$.`,
      tex`Draw $(Y, Z)$ from the joint law.`,
      tex`Find the miss, $z - Z$.`,
      tex`Return $\tone{draw}{Y^*} = Y + K(z - Z)$.`,
    ],
    schur: [
      tex`Once: find $m$ and $C$, and factor $C = AA^\top$.`,
      tex`Draw $W$: a standard normal for each column of $A$.`,
      tex`Return $\tone{draw}{Y^*} = m + AW$.`,
    ],
  },
  questions: [
    {
      ask: tex`Move $z$ out to 3, beyond the outer ellipse. Does the conditional law get narrower?`,
      values: { z: 3 },
      answer: tex`No. It moves to the mean $1.2 \times 3 = 3.6$, and its standard deviation stays 0.9, for $C$
        does not involve $z$. The slice holds less mass, but has the same shape. Waiting for $Z$ to land near 3
        would take very long; the update uses every draw.`,
    },
    {
      ask: tex`The line of means is not the long axis of the ellipse. Where does it cross each ellipse?`,
      values: { rho: 0.5 },
      answer: tex`At the highest and lowest points, where a level slice just touches. The line joins the
        midpoints of the level chords. This is regression to the mean: a $Z$ that is one standard deviation
        high predicts a $Y$ that is only $\rho$ standard deviations high.`,
    },
    {
      ask: tex`$Y_1$ and $Y_2$ are independent standard normals, and $Z$ is their sum plus noise of variance 0.5. Find
        $K$ and $C$. What is the correlation of $Y_1$ and $Y_2$ once $Z$ is seen?`,
      values: { joint: "own", many: true },
      answer: tex`$\Sigma_{ZZ} = 2.5$ and each covariance with $Z$ is 1, so both entries of $K$ are 0.4. Take 0.4 from
        every entry of the identity: the variances are 0.6, the covariance is $-0.4$, and the correlation is $-2/3$.`,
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
    joint: {
      kind: "select",
      label: "Joint law",
      value: "pair",
      options: [
        ["pair", "Two numbers"],
        ["own", "A longer vector"],
      ],
    },
    z: { kind: "slider", label: "Observed z", value: 1.5, min: -3, max: 3, step: 0.1, when: PAIR },
    rho: {
      kind: "slider",
      label: "Correlation ρ",
      value: 0.8,
      min: -0.99,
      max: 0.99,
      step: 0.01,
      when: PAIR,
    },
    sd: {
      kind: "slider",
      label: "Standard deviation of Y",
      value: 1.5,
      min: 0.5,
      max: 1.8,
      step: 0.1,
      when: PAIR,
    },
    seen: { kind: "numbers", label: "Observed z: the last components", value: "2", when: OWN },
    covariance: {
      kind: "matrix",
      label: "Covariance Σ of (Y, Z)",
      value: "1 0 1\n0 1 1\n1 1 2.5",
      when: OWN,
    },
  },
  chief: ["z", "seen"],
  examples: [
    { label: "The same law by Schur", values: { method: "schur" } },
    { label: "Z tells nothing", values: { rho: 0 } },
    { label: "Z tells nearly all", values: { rho: -0.98 } },
    {
      label: "Two seen, of five",
      values: {
        joint: "own",
        covariance: "3 2 1 2 0\n2 3 2 1 1\n1 2 3 0 2\n2 1 0 3 0\n0 1 2 0 3",
        seen: "3, -2",
      },
    },
  ],

  run(setting) {
    const { v, input, seed, hold } = setting;
    const { method, z, rho, sd } = input;
    const pair = input.joint === "pair";
    /** @type {number[]} */
    const seen = input.seen ?? [z];
    const covariance = input.covariance ?? [
      [sd ** 2, rho * sd],
      [rho * sd, 1],
    ];
    checkSymmetric("covariance", covariance, 8);
    const dim = covariance.length - seen.length;
    if (dim < 1)
      throw new InputError("seen", "Give fewer values than Σ has rows, so that something is left to draw.");
    const joint = fromCovariance(() => v.multivariateNormal({ covariance }));
    const updating = method === "update";
    /** @param {"schur" | "update"} by */
    const given = (by) =>
      reworded("seen", "bad-argument", "Under this Σ, these values cannot occur together.", () =>
        joint.given({ indices: seen.map((_, j) => dim + j), values: seen, method: by }),
      );
    const [law, other] = [given(method), given(updating ? "schur" : "update")];
    const { variance } = momentsOf(law);
    if (!(variance[0] > 1e-12 * covariance[0][0])) {
      throw new InputError(
        "covariance",
        "Z fixes the first component exactly. Give it some variance of its own.",
      );
    }
    const first = v.from(law.marginal([0]));
    const name = (/** @type {number} */ i) => `${dim > 1 ? indexed("Y", i + 1) : "Y"}*`;
    const firsts = (/** @type {Float64Array} */ draws) => column(draws, dim, 0);
    /** Draws by the other method, from a stream of their own. @param {number} count */
    const others = (count) => firsts(other.sample(count, { rng: v.rng(seed).spawn(1)[0] }));
    const gain = law.info.gain[0][0];

    return {
      dist: law,
      variant: method,
      narrate: ({ prior, residual, z: normals, value }) =>
        updating
          ? [
              [
                2,
                `Ignore the observation, and draw Y = ${told(prior.slice(0, dim))}, Z = ${told(prior.slice(dim))}.`,
              ],
              [3, `This Z misses what we saw by z − Z = ${told(residual)}.`],
              [
                4,
                `Add the miss times K${pair ? ` = ${told(gain)}` : ""} to Y, which gives Y* = ${told(value)}.`,
              ],
            ]
          : [
              [2, `Stand at the mean of the slice, m = ${told(law.mean)}, and draw W = ${told(normals)}.`],
              [
                3,
                `Move by ${pair ? `W times √C = ${told(Math.sqrt(variance[0]))}` : "AW"}, to Y* = ${told(value)}.`,
              ],
            ],
      byHand:
        pair && updating
          ? ([y, from]) =>
              `Your point misses by ${told(z - from)}. Add that times K = ${told(gain)} to Y = ${told(y)}: Y* = ${told(y + gain * (z - from))}.`
          : undefined,
      picture: (now) => (pair ? slice : components)(setting, { joint, law, seen }, now),
      result({ draws, count }) {
        // The slice keeps the picture's axis, so its bars must narrow as it does.
        const bins = Math.min(150, Math.round(Math.max(20, 4 * Math.cbrt(count)) / Math.sqrt(variance[0])));
        return histogram(v, firsts(draws), first, {
          xLabel: name(0),
          hold,
          ...(pair && { x: ACROSS, bins }),
        });
      },
      rows: ({ draws, count }) => [
        ...momentRows(v, firsts(draws), first, name(0)),
        ...covarianceRows(
          law,
          draws,
          dim > 1
            ? [
                [1, 1],
                [0, 1],
              ]
            : [],
          name,
        ),
        ...momentRows(v, others(count), first, `${name(0)} by ${updating ? "Schur" : "update"}`),
      ],
      verdict({ draws, count }) {
        const fit = testFit(v, firsts(draws), first, { against: `the conditional law of ${name(0)}` });
        if (fit.level === "none") return fit;
        const { statistic, pValue } = v.ksTest(firsts(draws), others(count));
        const test = `Two-sample Kolmogorov–Smirnov D = ${show(statistic, 3)}`;
        return [fit, wordVerdict(test, pValue, "the other method’s draws")];
      },
    };
  },

  failure({ input: { covariance }, error }) {
    const stop = error.code === INDEFINITE && breakdown(covariance, ["Σ", "Its Cholesky factor"], false);
    if (!stop) return undefined;
    return {
      picture: stop.picture,
      sentence: `Component ${stop.column} has too little variance for its covariances.`,
    };
  },
});
