/** The journey of the current uniform between the vertical axis and the horizontal one. */

import { ARROW, show, TAG } from "../../ui/kit/index.js";

/** @import { Figure } from "../../ui/kit/figure.js" */

/**
 * U at the first beat, across at the second, and down to X at the third.
 * @param {Figure} plot
 * @param {Pick<import("../../ui/kit/lesson.js").Now, "step" | "beat">} now
 * @param {number} [meets] where U meets the curve, if not above X
 */
export function acrossAndDown(plot, { step, beat }, meets) {
  if (!step) return plot;
  const { u, value } = step;
  const [left, right] = plot.options.x;
  if (beat >= 2)
    plot.segment(left, u, Math.max(left, Math.min(beat === 2 ? (meets ?? value) : value, right)), u, ARROW);
  if (beat >= 3)
    plot
      .segment(value, u, value, 0, ARROW)
      .text(value, 0, `X = ${show(value, 3)}`, { ...TAG, tone: "draw", dy: -20 });
  return plot.dot(left, u).text(left, u, `U = ${show(u, 3)}`, { ...TAG, tone: "helper", dx: 15, dy: -13 });
}

/** The height that the reader holds, kept off the ends, where a quantile may be infinite. @param {number[]} hand */
export const heightOf = ([height]) => Math.max(0.002, Math.min(height, 0.998));

/**
 * The same journey, with a handle by which the reader tries a height of their own.
 * @param {Figure} plot
 * @param {import("../../ui/kit/lesson.js").Now} now
 * @param {(hand: number[]) => { u: number, value: number }} tried
 * @param {number} [meets]
 */
export function withHeight(plot, { step, beat, hand }, tried, meets) {
  const shown = hand ? { step: tried(hand), beat: 3 } : { step, beat };
  plot.handle(plot.options.x[0], shown.step?.u ?? 0.5, {
    label: "The height U",
    axis: "y",
    tone: "helper",
    move: (_, u) => ({ hand: u }),
  });
  return acrossAndDown(plot, shown, meets);
}
