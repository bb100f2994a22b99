/** Matrices that the reader types: their faults in a student's words, and a picture of Cholesky's method failing. */

import { figure, InputError, show } from "../../ui/kit/index.js";

/** @import { Refusal } from "../../ui/kit/lesson.js" */

export const INDEFINITE = "not-positive-semidefinite";
/** What is left of an entry below this share of its scale is rounding. */
const ROUNDING = 1e-12;

/** With no zeros at the end. @param {number} x */
const brief = (x) => show(x, 3).replace(/(\.\d+?)0+$/, "$1");

/** @param {number} size @param {(i: number, j: number) => number} entry */
export const matrix = (size, entry) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));

/** @param {string} name of the input @param {string} code @param {string} message */
export const refusal = (name, code, message) => Object.assign(new InputError(name, message), { code });

/**
 * Runs `work`, and shows one kind of the library's errors beside an input, in other words.
 * @template T
 * @param {string} name @param {string} code @param {string} message @param {() => T} work
 */
export function reworded(name, code, message, work) {
  try {
    return work();
  } catch (error) {
    throw /** @type {Refusal} */ (error).code === code ? refusal(name, code, message) : error;
  }
}

/** Runs `work`, which makes a law from the input `covariance`. @template T @param {() => T} work */
export const fromCovariance = (work) =>
  reworded(
    "covariance",
    INDEFINITE,
    "No vector has these covariances: some mix of its components would have a negative variance.",
    work,
  );

/** Refuses a matrix that is not square, symmetric and small. @param {string} name @param {number[][]} rows @param {number} most */
export function checkSymmetric(name, rows, most) {
  if (rows.length < 2 || rows.length > most || rows.some((row) => row.length !== rows.length)) {
    throw new InputError(name, `Give a square table of 2 to ${most} rows. The playground takes larger ones.`);
  }
  for (const [i, row] of rows.entries()) {
    const j = row.findIndex(
      (x, j) => Math.abs(x - rows[j][i]) > 1e-8 * Math.sqrt(Math.abs(row[i] * rows[j][j])),
    );
    if (j < 0) continue;
    const both = `Row ${i + 1}, column ${j + 1} is ${row[j]}, but row ${j + 1}, column ${i + 1} is ${rows[j][i]}.`;
    throw new InputError(name, `${both} The matrix must be symmetric.`);
  }
}

/**
 * Cholesky's method as far as the column at which it stops, if there is one.
 * @param {number[][]} rows
 * @param {boolean} plain it stops at a pivot of 0, even if the column could be skipped
 */
function eliminate(rows, plain) {
  const lower = matrix(rows.length, () => 0);
  for (const k of rows.keys()) {
    const left = rows.map((row, i) => {
      const rest = lower[i].reduce((sum, x, j) => sum - x * lower[k][j], row[k]);
      return i < k || Math.abs(rest) <= ROUNDING * Math.sqrt(Math.abs(row[i] * rows[k][k])) ? 0 : rest;
    });
    if (left[k] > 0) for (const i of rows.keys()) lower[i][k] = left[i] / Math.sqrt(left[k]);
    else if (plain || left.some(Boolean)) return { lower, k, left };
  }
  return undefined;
}

/**
 * A matrix beside its unfinished factor, and the column (from 1) and pivot at which the method stopped.
 * @param {number[][]} rows
 * @param {[string, string]} titles
 * @param {boolean} plain
 */
export function breakdown(rows, titles, plain) {
  const stop = eliminate(rows, plain);
  if (!stop) return undefined;
  const { lower, k, left } = stop;
  const size = rows.length;
  const [given, factor] = titles.map((title) =>
    figure({
      title,
      alt: `${title}, as a table. Cholesky's method stops in column ${k + 1}, which is marked.`,
      x: [0, size],
      y: [-size, 0],
      axes: false,
      equal: true,
      half: true,
    }),
  );
  /** @param {typeof given} plot @param {number} i @param {number} j @param {string} text @param {boolean} faulty */
  function cell(plot, i, j, text, faulty) {
    plot.rect(j, -i, j + 1, -i - 1, { tone: faulty ? "reject" : "faint", fill: faulty ? 0.15 : 0, width: 1 });
    if (size > 5 && !faulty) return;
    const tone = faulty ? "reject" : "theory";
    plot.text(j + 0.5, -i - 0.5, text, { tone, bold: faulty, size: size > 3 ? 11 : 15 });
  }
  for (const [i, row] of rows.entries()) {
    for (const [j, entry] of row.entries()) {
      cell(given, i, j, brief(entry), i === k && j === k);
      if (j < k || j > i) cell(factor, i, j, brief(lower[i][j]), false);
      else if (i === k) cell(factor, i, j, `√${brief(left[k])}`, true);
      else if (j === k && left[k] === 0) cell(factor, i, j, `${brief(left[i])} / 0`, true);
      else cell(factor, i, j, "?", false);
    }
  }
  return { picture: [given, factor], column: k + 1, pivot: left[k] };
}
