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
  testFit,
  tex,
} from "../ui/kit/index.js";
import { BESIDE, costRows, patientTrace, waitsFigure } from "./proposals/costs.js";
import { markVerdict, scatter } from "./proposals/envelope.js";

/** @import { Figure, Range } from "../ui/kit/figure.js" */
/** @import { Now, Run, Setting, Step } from "../ui/kit/lesson.js" */
/** @import { Variate } from "../ui/kit/library.js" */

const MOST_DIMENSIONS = 12;
const CELLS = 300;
const PILOT_DRAWS = 20;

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

/**
 * The proposals in their box, by their first two coordinates.
 * @param {Now} now @param {Range[]} box @param {(plot: Figure) => void} shade draws the set
 */
function inBox(now, box, shade, half = false) {
  const [x, y] = box;
  const shape = (y[1] - y[0]) / (x[1] - x[0]);
  const plot = figure({
    title: box.length > 2 ? `Two of the ${box.length} coordinates` : "Points in the box",
    alt: "Points scattered evenly over a box. Those inside the set are accepted.",
    x: padded(x, 0.02),
    y: padded(y, 0.02),
    xLabel: "x₁",
    yLabel: "x₂",
    equal: shape > 0.3 && shape < 2,
    half,
  });
  shade(plot);
  plot.rect(x[0], y[0], x[1], y[1], { tone: "helper", fill: 0, width: 2, dash: true });
  scatter(plot, now, place);
  return now.step ? markVerdict(plot, now, place(now.step)) : plot;
}

/** Each proposal's squared length, coordinate by coordinate. @param {Now} now @param {number} dim */
function climbs({ step, done }, dim) {
  const plot = figure({
    title: "The squares add up",
    alt: "A rising line for each recent proposal. Only those that end under 1 are accepted.",
    x: [0, dim],
    y: [0, Math.max(2, 0.55 * dim)],
    xWhole: true,
    xLabel: "coordinates counted, k",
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
  plot.rule({ y: 1 }, { tone: "theory", width: 2, dash: false, label: "the ball’s edge" });
  return step
    ? plot.curve(counted, runningSquares(step.proposal), { tone: "now", width: 3, grow: true })
    : plot;
}

/** @param {Step} step @param {string} reason @returns {[number, string][]} */
const narrate = ({ proposal, accepted }, reason) => [
  [1, `A uniform for each side of the box gives the point ${showAll(proposal)}.`],
  accepted ? [2, `${reason} it is inside. Accept it.`] : [3, `${reason} it is outside. Reject it.`],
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

  return {
    dist,
    trace: patientTrace(dist, seed, acceptance),
    narrate: (step) => narrate(step, `Its squares add up to ${show(runningSquares(step.proposal)[dim])}, so`),
    picture: (now) => [
      inBox(
        now,
        box,
        (plot) =>
          plot.ellipse([0, 0], 1, { tone: "draw", fill: 0.1, width: 0 }).ellipse([0, 0], 1, { width: 2 }),
        true,
      ),
      climbs(now, dim),
    ],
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
        .dot(dim, now.count / now.proposals || NaN, { shape: "ring", size: 7, label: "observed" }),
      histogram(v, radii(now), radius, {
        ...BESIDE,
        title: "Distance from the centre",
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

/**
 * A plane set on a fine grid: its runs of cells as one outline, and the share of cells that it holds.
 * @param {Variate} v @param {string} inside @param {Range[]} box
 */
function raster(v, inside, box) {
  const [xs, ys] = box.map((side) => grid(...side, CELLS + 1));
  const middles = xs.slice(1).map((right, i) => (xs[i] + right) / 2);
  const holds = v.formula(inside, { variables: ["x1", "x2"] }).evaluate;
  /** @type {[number[], number[]]} */
  const outline = [[], []];
  let cells = 0;
  for (let j = 0; j < CELLS; j++) {
    const row = holds(middles, (ys[j] + ys[j + 1]) / 2);
    for (let i = 0, start = 0; i < CELLS; i++) {
      if (!row[i]) start = i + 1;
      else if (!row[i + 1]) {
        outline[0].push(xs[start], xs[i + 1], xs[i + 1], xs[start], NaN);
        outline[1].push(ys[j], ys[j], ys[j + 1], ys[j + 1], NaN);
        cells += i + 1 - start;
      }
    }
  }
  return { outline, share: cells / CELLS ** 2 };
}

/** @param {Setting} setting @returns {Run} */
function ownSet({ v, input: { inside, box }, seed }) {
  if (box.length < 2)
    throw new InputError(
      "box",
      "Give a row for each of at least two coordinates: its least and greatest value.",
    );
  const dist = v.from({ type: "region", inside, box });
  const pilot = PILOT_DRAWS / dist.trace(PILOT_DRAWS, { seed, maxSteps: 0 }).proposals;
  const plane = box.length === 2 ? raster(v, inside, box) : undefined;
  const { boxVolume } = dist.info;
  return {
    dist,
    trace: patientTrace(dist, seed, pilot),
    narrate: (step) => narrate(step, `The condition ${step.accepted ? "holds" : "fails"} there, so`),
    picture: (now) => inBox(now, box, (plot) => plane && plot.polygon(...plane.outline, { fill: 0.18 })),
    result: (now) => [
      histogram(v, column(now.draws, box.length, 0), undefined, {
        ...BESIDE,
        title: "The first coordinate",
        x: box[0],
        xLabel: "x₁",
      }),
      ...(plane?.share ? [waitsFigure(v, now, plane.share)] : []),
    ],
    rows(now) {
      const share = now.count / now.proposals;
      const error = boxVolume * Math.sqrt((share * (1 - share)) / now.proposals);
      const theory = plane && `about ${show(plane.share * boxVolume, 3)}`;
      return [
        ...costRows(now),
        { label: plane ? "Area (theory from a grid)" : "Volume", theory, observed: share * boxVolume },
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
  prose: tex`
    A uniform point of a box is easy: one uniform for each side. For any other set $A$, put it in a box $B$
    and draw until the point falls in $A$. No part of $A$ is favoured, so the result is uniform on it. This is
    [rejection](#/lesson/rejection) with a flat target, and it accepts
    $$p = \operatorname{vol}(A) / \operatorname{vol}(B).$$
    Read backwards, the share accepted *measures* the set.

    The trouble is dimension. The unit ball in the cube $[-1, 1]^d$ has
    $$p = \frac{\pi^{d/2}}{2^d\,\Gamma(d/2 + 1)},$$
    which is 0.785 for the disc, 0.164 at $d = 5$ and 0.0025 at $d = 10$. Each coordinate adds $1/3$ to the
    squared length on average, so with many of them the total hardly ever stays under 1.

    A proposal that is a little too wide in every direction is far too wide in all of them together.
  `,
  algorithm: [
    tex`Draw each $X_i$ uniformly along its side of the box.`,
    tex`If $X$ is in the set, return it.`,
    "Otherwise go back to 1.",
  ],
  questions: [
    {
      ask: tex`Set $d = 5$. Why are there rejected points inside the circle?`,
      answer: tex`The circle is only the ball’s shadow on two coordinates. The other three add to the length as well, as
        the second picture shows.`,
    },
    {
      ask: tex`At $d = 10$, draw many. Where in the ball do the points lie?`,
      answer: tex`Near its skin. The ball of radius $r$ holds $r^d$ of the volume, so 65% of the points lie beyond $r = 0.9$.`,
    },
    {
      ask: tex`How many proposals would one draw need at $d = 20$? Is there a better way?`,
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
  examples: [
    { label: "Five dimensions", values: { dimension: 5 } },
    { label: "Ten dimensions", values: { dimension: 10 } },
    { label: "A heart", values: { set: "own" } },
    { label: "A ring", values: { set: "own", inside: "0.5 < x1^2 + x2^2 < 1", box: "-1 1\n-1 1" } },
  ],
  opening: 300,
  stepped: 1000,
  run: (setting) => (setting.input.set === "ball" ? ball(setting) : ownSet(setting)),
});
