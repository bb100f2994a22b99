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
