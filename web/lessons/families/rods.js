/** Draws that are built from exponential pieces, shown as rods laid end to end. */

/** @import { Figure } from "../../ui/kit/figure.js" */
/** @import { Now, Step } from "../../ui/kit/lesson.js" */

export const ROWS = 6;
/** More pieces than this are too thin to tell apart. */
const MOST_PIECES = 200;

/** The steps of each of the latest draws, newest first, the current step included. @param {Now} now */
export function latestDraws({ step, complete, done }) {
  const steps = step && !complete ? [...done, step] : done;
  const first = (steps.at(-1)?.draw ?? 0) - ROWS;
  /** @type {Step[][]} */
  const draws = [];
  for (const each of steps.slice(steps.findLastIndex(({ draw }) => draw < first) + 1)) {
    draws[each.draw] ??= [];
    draws[each.draw].push(each);
  }
  if (!step && draws.at(-1)?.at(-1)?.value === undefined && draws.length > 1) draws.pop();
  return draws.slice(-ROWS).reverse();
}

/**
 * One row of pieces, at height −row.
 * @param {Figure} plot
 * @param {number} row
 * @param {number[]} all where each piece ends; the first starts at 0
 * @param {boolean} lit the last piece is the current one
 */
export function rod(plot, row, all, lit) {
  const ends = all.length > MOST_PIECES ? all.slice(-2) : all;
  const [bottom, top] = [-row - 0.3, -row + 0.3];
  for (const parity of [0, 1]) {
    const pieces = ends
      .map((end, i) => [ends[i - 1] ?? 0, end])
      .filter((_, i) => i % 2 === parity && !(lit && i === ends.length - 1));
    plot.polygon(
      pieces.flatMap(([start, end]) => [start, end, end, start, NaN]),
      pieces.flatMap(() => [bottom, bottom, top, top, NaN]),
      { tone: "helper", fill: parity ? 0.2 : 0.55, label: "exponentials" },
    );
  }
  if (lit)
    plot.rect(ends.at(-2) ?? 0, bottom, ends[ends.length - 1], top, { tone: "now", fill: 0.7, width: 1.5 });
}

/** The rows' labels. @param {Step[][]} draws @returns {[number, string][]} */
export const rowTicks = (draws) => draws.map(([{ draw }], row) => [-row, String(draw + 1)]);
