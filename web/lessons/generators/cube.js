/** Triples of uniforms in a cube that the reader turns. */

import { figure } from "../../ui/kit/index.js";

/** @import { FigureOptions, Tone } from "../../ui/kit/figure.js" */
/** @import { Input } from "../../ui/kit/lesson.js" */

/** The picture's units are degrees, so that the place of its handle is the view. */
const REACH = 90;
const SIDE = 102;
const CORNERS = Array.from({ length: 8 }, (_, i) => [i & 1, (i >> 1) & 1, i >> 2]);
const EDGES = CORNERS.flatMap((from) =>
  from.flatMap((at, axis) => (at === 0 ? [[from, from.with(axis, 1)]] : [])),
);

/** The line of sight lies in RANDU's planes 9x − 6y + z = k. */
export const EDGE_ON = "-35.6, 20";

/** @param {string} value @returns {Input} */
export const viewInput = (value) => ({
  kind: "points",
  label: "View of the cube: turn, tilt",
  value,
  min: 1,
  max: 1,
  hint: "In degrees. Or drag the ring on the cube.",
});

/** A parallel projection, which keeps parallel planes parallel. @param {number[]} view in degrees */
function camera(view) {
  const [turn, tilt] = view.map((degrees) => ((degrees % 360) * Math.PI) / 180);
  const right = [Math.cos(turn), Math.sin(turn), 0];
  const up = [-Math.sin(turn) * Math.sin(tilt), Math.cos(turn) * Math.sin(tilt), Math.cos(tilt)];
  return [right, up].map(
    ([a, b, c]) =>
      (/** @type {ArrayLike<number>} */ p, i = 0) =>
        SIDE * (a * (p[i] - 0.5) + b * (p[i + 1] - 0.5) + c * (p[i + 2] - 0.5)),
  );
}

/**
 * @param {Float64Array} uniforms
 * @param {{ view: number[], stride: number, current?: ArrayLike<number>, tone?: Tone } & Partial<FigureOptions>} options
 *   a triple starts at every `stride`-th uniform
 */
export function cube(uniforms, { view, stride, current, tone = "draw", ...options }) {
  const [across, up] = camera(view);
  const plot = figure({
    title: "Triples",
    alt: "Successive triples of uniforms as points in a cube. A lattice shows as stripes when seen edge on.",
    x: [-REACH, REACH],
    y: [-REACH, REACH],
    axes: false,
    equal: true,
    half: true,
    places: "view",
    ...options,
  });
  const count = Math.max(0, Math.floor((uniforms.length - 3) / stride) + 1);
  const [xs, ys] = [across, up].map((axis) =>
    new Float64Array(count).map((_, i) => axis(uniforms, stride * i)),
  );
  plot.segments(
    EDGES.map(([from, to]) => [across(from), up(from), across(to), up(to)]),
    { tone: "muted" },
  );
  plot.dots(xs, ys, { tone, size: count > 600 ? 1.2 : count > 70 ? 2.4 : 4 });
  for (const [axis, name] of ["1st", "2nd", "3rd"].entries()) {
    const end = CORNERS[2 ** axis];
    if (Math.hypot(across(end) - across(CORNERS[0]), up(end) - up(CORNERS[0])) < SIDE / 10) continue;
    // Each name goes by an edge on the outline, clear of the points.
    const outward = axis === 2 ? across : up;
    const [beside] = CORNERS.map((corner) =>
      corner.map((at, i) => (i === axis ? 0.5 : 1.24 * at - 0.12)),
    ).sort((a, b) => outward(a) - outward(b));
    plot.text(across(beside), up(beside), name, { tone: "muted", size: 12 });
  }
  return current ? plot.dot(across(current), up(current)) : plot;
}
