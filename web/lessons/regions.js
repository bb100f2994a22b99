import {
  column,
  figure,
  grid,
  histogram,
  InputError,
  lesson,
  momentRows,
  padded,
  show,
  showAll,
  squared,
  testFit,
  tex,
} from "../ui/kit/index.js";
import { boxFigure, conditionOf, drawBox, isCut, ownBox, raster } from "./proposals/box.js";
import { BESIDE, costRows, patientTrace, waitsFigure } from "./proposals/costs.js";
import { markVerdict, scatter, withHand, within } from "./proposals/envelope.js";

/** @import { Range } from "../ui/kit/figure.js" */
/** @import { Beat, Now, Run, Setting, Step } from "../ui/kit/lesson.js" */
/** @import { Variate } from "../ui/kit/library.js" */

const MOST_DIMENSIONS = 12;
/** A longer walk-through, to keep the draws in many dimensions, would make the slider lag. */
const MOST_STEPS = 8000;
const CELLS = 300;
const PILOT_DRAWS = 20;
const CUT = { set: "own", box: "-1.2 0.3\n-1.1 1.3" };

/** @param {Step} step */
const place = ({ proposal }) => proposal;

/** @param {ArrayLike<number>} point */
function runningSquares(point) {
  const sums = [0];
  for (const x of Array.from(point)) sums.push(sums[sums.length - 1] + x * x);
  return sums;
}

/** The share of its cube that the ball fills: its density is one over its volume.
 * @param {Variate} v @param {number} dim */
const ballShare = (v, dim) => 1 / (v.from({ type: "ball", dim }).pdf(new Float64Array(dim)) * 2 ** dim);

/** Each proposal's squared length, coordinate by coordinate. @param {Pick<Now, "step" | "done">} now @param {number} dim */
function climbs({ step, done }, dim) {
  const plot = figure({
    title: "The squares add up",
    alt: "A rising line for each recent proposal. Only those that end under 1 are accepted.",
    x: [0, dim],
    y: [0, Math.max(2, 0.55 * dim)],
    xWhole: true,
    xLabel: "coordinates, k",
    yLabel: "x₁² + … + xₖ²",
    half: true,
    aspect: 1,
  });
  plot.rect(0, 0, dim, 1, { fill: 0.1 });
  const counted = Array.from(grid(0, dim, dim + 1));
  for (const accepted of [false, true]) {
    const some = done.slice(-80).filter((each) => each.accepted === accepted);
    plot.curve(
      some.flatMap(() => [...counted, NaN]),
      some.flatMap(({ proposal }) => [...runningSquares(proposal), NaN]),
      accepted
        ? { tone: "draw", width: 1.3, opacity: 0.7, label: "in" }
        : { tone: "reject", width: 1, opacity: 0.45, dash: true, label: "out" },
    );
  }
  plot.rule({ y: 1 }, { tone: "theory", width: 2, dash: false, label: "edge" });
  return step
    ? plot.curve(counted, runningSquares(step.proposal), { tone: "now", width: 3, grow: true })
    : plot;
}

/** @param {Step} step @param {() => string} reason @returns {Beat[]} */
const narrate = ({ proposal, accepted }, reason) => [
  [1, () => `A uniform for each side of the box gives the point ${showAll(proposal)}.`],
  [accepted ? 2 : 3, () => `${reason()} it is ${accepted ? "inside. Accept" : "outside. Reject"} it.`],
];

/** @param {Setting} setting @returns {Run} */
function ball({ v, input: { dimension: dim }, seed }) {
  /** @type {Range[]} */
  const box = Array.from({ length: dim }, () => [-1, 1]);
  const dist = v.from({
    type: "region",
    inside: `${box.map((_, i) => `x${i + 1}^2`).join(" + ")} <= 1`,
    box,
  });
  const acceptance = ballShare(v, dim);
  const dimensions = grid(2, MOST_DIMENSIONS, MOST_DIMENSIONS - 1);
  const shares = dimensions.map((d) => ballShare(v, d));
  const radius = v.power({ shape: dim });
  /** @param {Now} now */
  const radii = ({ draws, count }) => {
    const squares = new Float64Array(count);
    for (let i = 0; i < count * dim; i++) squares[Math.floor(i / dim)] += draws[i] * draws[i];
    return squares.map(Math.sqrt);
  };

  /** @param {number[]} hand the first two coordinates; the rest are 0 */
  function tried(hand) {
    const proposal = box.map((side, i) => (i < 2 ? within(hand[i], side) : 0));
    return { proposal, accepted: runningSquares(proposal)[dim] <= 1 };
  }

  return {
    dist,
    trace: (n, maxSteps) => patientTrace(dist, seed, acceptance)(n, Math.min(maxSteps, MOST_STEPS)),
    narrate: (step) =>
      narrate(step, () => `Its squares add up to ${show(runningSquares(step.proposal)[dim])}, so`),
    byHand(hand) {
      const { proposal, accepted } = tried(hand);
      return `The squares of ${showAll(proposal, 2)} add up to ${show(runningSquares(proposal)[dim], 3)}, so it would be ${accepted ? "accepted" : "rejected"}.`;
    },
    picture(progress) {
      const now = withHand(progress, tried);
      const title = dim > 2 ? `Two of ${dim} coordinates` : "Points in the box";
      const plot = boxFigure(
        box.map((side) => padded(side, 0.02)),
        { title, half: true },
      );
      plot.ellipse([0, 0], 1, { tone: "draw", fill: 0.1, width: 0 }).ellipse([0, 0], 1, { width: 2 });
      scatter(drawBox(plot, box), now, place);
      if (now.step) markVerdict(plot, now, place(now.step), (x, y) => [x, y]);
      return [plot, climbs(now, dim)];
    },
    result: (now) => [
      figure({
        title: "Share of the cube",
        alt: "The share falls ever faster as the dimension grows.",
        x: [1.5, MOST_DIMENSIONS + 0.5],
        y: [1e-4, 1.5],
        yLog: true,
        xWhole: true,
        xLabel: "dimension d",
        yLabel: "acceptance",
        ...BESIDE,
      })
        .curve(dimensions, shares, { width: 1 })
        .dots(dimensions, shares, { tone: "theory", shape: "diamond", opacity: 1, label: "exact" })
        .dot(dim, now.count / now.proposals || NaN, { shape: "ring", size: 7, label: "seen" })
        .rule({ x: dim })
        .handle(dim, dim < 8 ? 1e-3 : 0.5, {
          label: "The dimension",
          axis: "x",
          step: 1,
          tone: "theory",
          move: (to) => ({ dimension: to }),
        }),
      histogram(v, radii(now), radius, {
        ...BESIDE,
        title: "Distance from 0",
        x: [0, 1],
        xLabel: "r",
      }),
    ],
    rows: (now) => [
      ...costRows(now, acceptance),
      {
        label: "Volume of the ball",
        theory: acceptance * 2 ** dim,
        observed: (now.count / now.proposals) * 2 ** dim,
      },
      ...momentRows(v, radii(now), radius, "r"),
    ],
    verdict: (now) => testFit(v, radii(now), radius, { against: "the law of the distance" }),
  };
}

/** @param {Setting} setting @returns {Run} */
function ownSet({ v, input: { inside, box }, seed, hold }) {
  if (box.length < 2)
    throw new InputError(
      "box",
      "Give a row for each of at least two coordinates: its least and greatest value.",
    );
  const dist = v.from({ type: "region", inside, box });
  const pilot = PILOT_DRAWS / dist.trace(PILOT_DRAWS, { seed, maxSteps: 0 }).proposals;
  const holds = conditionOf(v, inside, box);
  /** @type {Range[]} */
  const near = [padded(box[0], 0.12), padded(box[1], 0.12)];
  const shape = (near[1][1] - near[1][0]) / (near[0][1] - near[0][0]);
  // The screen has room at the sides, for a part of the set that the box leaves out.
  if (shape > 0.6 && shape < 2) near[0] = squared(near[0], near[1], 0.6).x;
  const window = near.map((side, i) => hold(`x${i + 1} of ${inside}`, side, 0.15));
  const draw = ownBox(holds, box, window);
  const cut = isCut(v, holds, box);
  const plane = box.length === 2;
  const filled = plane ? raster(holds, box, CELLS).share : 0;
  const { boxVolume } = dist.info;
  return {
    dist,
    trace: patientTrace(dist, seed, pilot),
    narrate: (step) => narrate(step, () => `The condition ${step.accepted ? "holds" : "fails"} there, so`),
    picture(now) {
      const whole = plane ? "Points in the box" : `Two of ${box.length} coordinates`;
      const plot = boxFigure(window, { title: cut ? "The box cuts off part of the set" : whole });
      scatter(draw(plot), now, place);
      return now.step ? markVerdict(plot, now, place(now.step)) : plot;
    },
    result: (now) => [
      histogram(v, column(now.draws, box.length, 0), undefined, {
        ...BESIDE,
        title: "The first coordinate",
        x: box[0],
        xLabel: "x₁",
      }),
      ...(filled ? [waitsFigure(v, now, filled)] : []),
    ],
    rows(now) {
      const share = now.count / now.proposals;
      const error = boxVolume * Math.sqrt((share * (1 - share)) / now.proposals);
      const theory = plane ? `about ${show(filled * boxVolume, 3)}` : undefined;
      return [
        ...costRows(now),
        {
          label: `${plane ? "Area" : "Volume"} ${cut ? "of the part in the box, not of the whole set" : "inside the box"}`,
          theory,
          observed: share * boxVolume,
        },
        { label: "Its standard error", observed: error },
      ];
    },
  };
}

export default lesson({
  group: "Rejection",
  order: 4,
  title: "Uniform on a region",
  summary: "Draw from a box until the point is inside, and see why that fails in many dimensions.",
  symbols: { B: "helper", A: "draw", X: "now" },
  tour: [
    {
      text: tex`We want a point spread evenly over the disc. One in the [square]{helper} is easy: a uniform for each side.
        Keep it if $x_1^2 + x_2^2 \le 1$. Press **Step**, or drag the [point]{now}.`,
      values: { at: 1 },
    },
    {
      text: tex`The disc fills 79% of the square, so 79% are [accepted]{draw}. On the right, each line adds up
        $x_1^2 + x_2^2$ for one point. It must end under 1.`,
      values: { draws: 200 },
    },
    {
      text: tex`With 8 coordinates the sum of squares seldom stays under 1: the ball fills only 1.6% of its cube. The
        circle shows just two coordinates, so even points inside it are [rejected]{reject}.`,
      values: { dimension: 8, draws: 10 },
    },
    {
      text: tex`Any shape will do, if the [box]{helper} holds all of it. This box does not, so [one part]{extra} is never
        reached. Drag its corner to take in the whole heart.`,
      values: { ...CUT, draws: 300 },
    },
  ],
  prose: tex`
    A uniform point of a box is easy: one uniform for each side. For any other set $A$, put it in a box $B$
    and draw until the point falls in $A$. No part of $A$ is favoured, so the result is uniform on it. This is
    [rejection](#/lesson/rejection) with a flat target, and it accepts
    $$p = \operatorname{vol}(A) / \operatorname{vol}(B).$$
    Here vol is area, or volume. Read backwards, the share accepted *measures* the set.

    The trouble is dimension. The **unit ball** holds the points whose squares add up to at most 1. In the cube
    $[-1, 1]^d$ it has
    $$p = \frac{\pi^{d/2}}{2^d\,\Gamma(d/2 + 1)},$$
    where $\Gamma(k + 1) = k!$ extends the factorial to halves. That is 0.785 for the disc, 0.164 at $d = 5$ and 0.0025 at $d = 10$. Each coordinate adds $1/3$ to the
    squared length on average, so with many of them the total hardly ever stays under 1.

    A proposal that is a little too wide in every direction is far too wide in all of them together.
  `,
  proof: tex`
    Independent uniforms along the sides have a constant joint density on the box $B$. So a try lands in a part $S$ of
    $A$ with chance $\operatorname{vol}(S)/\operatorname{vol}(B)$, provided that $A$ lies within $B$. It misses $A$
    with chance $1 - p$. The draw is in $S$ if some number $k$ of misses is followed by a hit on $S$:
    $$\sum_{k \ge 0} (1-p)^k\, \frac{\operatorname{vol}(S)}{\operatorname{vol}(B)} = \frac{\operatorname{vol}(S)}{\operatorname{vol}(A)},$$
    since the powers add up to $1/p$. That is what it means to be uniform on $A$. If the box cuts the set, the same
    argument gives a point that is uniform on $A \cap B$ only.

    **The ball’s volume.** Call it $V_d$. The ball of radius $r$ has the volume $V_d r^d$, so a thin shell there has
    $d\,V_d r^{d-1}dr$. Integrate $e^{-|x|^2}$ over all of space in two ways. A coordinate at a time, it gives
    $(\sqrt\pi)^d$. By shells, with $t = r^2$, it gives
    $$\begin{aligned} &\int_0^\infty e^{-r^2} d\,V_d\, r^{d-1}\,dr \\ &\quad = V_d\,\frac d2 \int_0^\infty e^{-t}\, t^{d/2 - 1}\,dt. \end{aligned}$$
    The last integral defines $\Gamma(d/2)$, and $\frac d2 \Gamma(d/2) = \Gamma(d/2 + 1)$. So
    $V_d = \pi^{d/2}/\Gamma(d/2 + 1)$. Divide by the cube’s $2^d$ to get $p$.

    The same scaling shows that a draw lies within $r$ of the centre with chance $r^d$. The page tests the distances
    against that law.
  `,
  algorithm: [
    tex`Draw each $X_i$ uniformly along its side of the box.`,
    tex`If $X$ is in the set, return it.`,
    "Otherwise go back to 1.",
  ],
  questions: [
    {
      ask: tex`Set $d = 5$. Why are there rejected points inside the circle?`,
      values: { dimension: 5, draws: 100 },
      answer: tex`The circle is only the ball’s shadow on two coordinates. The other three add to the length as well, as
        the second picture shows.`,
    },
    {
      ask: tex`At $d = 10$, draw many. Where in the ball do the points lie?`,
      values: { dimension: 10, many: true },
      answer: tex`Near its skin. The ball of radius $r$ holds $r^d$ of the volume, so 65% of the points lie beyond $r = 0.9$.`,
    },
    {
      ask: tex`At $d = 12$ a draw needs about 3,000 proposals. How many would it need at $d = 20$? Is there a better way?`,
      values: { dimension: 12, draws: 1 },
      answer: tex`About 41 million. Instead, divide $d$ normals by their length to get a direction, and go out to the radius
        $U^{1/d}$. That rejects nothing, and is what \`v.ball\` does.`,
    },
  ],
  inputs: {
    set: {
      kind: "select",
      label: "Set",
      value: "ball",
      options: [
        ["ball", "The unit ball"],
        ["own", "Your own"],
      ],
    },
    dimension: {
      kind: "slider",
      label: "Dimension d",
      value: 2,
      min: 2,
      max: MOST_DIMENSIONS,
      step: 1,
      when: { set: ["ball"] },
    },
    inside: {
      kind: "formula",
      label: "Condition on x1, x2, …",
      value: "(x1^2 + x2^2 - 1)^3 <= x1^2 x2^3",
      when: { set: ["own"] },
    },
    box: {
      kind: "matrix",
      label: "Box",
      value: "-1.2 1.2\n-1.1 1.3",
      hint: "A row for each coordinate: least, greatest.",
      when: { set: ["own"] },
    },
  },
  chief: ["dimension", "inside"],
  examples: [
    { label: "Five dimensions", values: { dimension: 5 } },
    { label: "Ten dimensions", values: { dimension: 10 } },
    { label: "A heart", values: { set: "own" } },
    { label: "A box that is too small", values: CUT },
    { label: "A ring", values: { set: "own", inside: "0.5 < x1^2 + x2^2 < 1", box: "-1 1\n-1 1" } },
  ],
  opening: 300,
  stepped: 1000,
  run: (setting) => (setting.input.set === "ball" ? ball(setting) : ownSet(setting)),

  failure({ v, input: { inside, box }, error }) {
    if (error.code !== "no-acceptance" || box?.length !== 2) return undefined;
    const window = [0, 1].map((i) => padded(box[i], 2));
    const draw = ownBox(conditionOf(v, inside, box), box, window);
    return {
      picture: draw(boxFigure(window, { title: "The box misses the set" })),
      sentence: "No point of the box was inside the set. Move the box, or change the condition.",
    };
  },
});
