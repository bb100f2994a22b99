/** What is wrong with a typed cdf that falls. */

import { extent, figure, grid, show } from "../../ui/kit/index.js";

/** @import { Range } from "../../ui/kit/figure.js" */

/** @type {import("../../ui/kit/lesson.js").Lesson["failure"]} */
export const fallingCdf = ({ v, input: { cdf, support = [-Infinity, Infinity] }, error }) => {
  if (!cdf || error.code !== "bad-argument") return undefined;
  /** @type {Range} */
  const x = [
    Math.max(support[0], Math.min(support[1], 0) - 6),
    Math.min(support[1], Math.max(support[0], 0) + 6),
  ];
  const xs = grid(...x);
  const ys = v.formula(cdf).evaluate(xs);
  const falls = ys.map((y, i) => (y < ys[i - 1] || y > ys[i + 1] ? y : NaN));
  const first = falls.findIndex(Number.isFinite);
  if (first < 0) return undefined;
  const last = falls.findIndex((y, i) => i >= first && !(falls[i + 1] < y));
  const u = (ys[first] + ys[last]) / 2;
  const meetings = xs.filter((_, i) => i > 0 && ys[i - 1] < u !== ys[i] < u);
  const [low, high] = extent(ys);
  const picture = figure({
    title: "A curve that falls is no cdf",
    x,
    y: [Math.min(low, 0), Math.max(high, 1)],
    xLabel: "x",
    yLabel: "U",
  })
    .curve(xs, ys, { width: 2.5, label: "your curve" })
    .curve(xs, falls, { tone: "reject", width: 5, label: "where it falls" })
    .rule({ y: u }, { tone: "helper", width: 2, label: "a height U" });
  for (const at of meetings) picture.segment(at, u, at, 0, { tone: "now", arrow: true }).dot(at, u);
  return {
    picture,
    sentence: `The curve falls after x = ${show(xs[first], 2)}, so the height U = ${show(u, 2)} names no single X.`,
  };
};
