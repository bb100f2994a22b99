// The values of one column, as a reader gathers them.

import { VariateError } from "../lib/errors.js";
import { counted, notANumber, quote } from "./report.js";

/** @import { Notes } from "./report.js" */

const MAX_COLUMNS = 4096;

/** @param {number} count */
export function checkWidth(count) {
  if (count <= MAX_COLUMNS) return;
  const message = `the data has over ${MAX_COLUMNS} columns, which is the limit; put one draw on each row`;
  throw new VariateError("limit", message, { parameter: "data" });
}

export class Column {
  #values = new Float64Array(16);
  length = 0;
  /** Missing values, which are held as NaN, and the line of the first. */
  missing = 0;
  missingLine = 0;
  texts = 0;
  #written = false;
  firstText = { line: 0, cell: "" };

  constructor(name = "") {
    this.name = name;
  }

  /**
   * @param {number | undefined} x undefined where the cell is text
   * @param {number} line
   * @param {string} cell
   */
  add(x, line, cell) {
    this.#written ||= cell !== "";
    if (x === undefined) {
      if (this.texts++ === 0) this.firstText = { line, cell };
      return;
    }
    if (Number.isNaN(x) && this.missing++ === 0) this.missingLine = line;
    if (this.length === this.#values.length) {
      const values = new Float64Array(2 * this.length);
      values.set(this.#values);
      this.#values = values;
    }
    this.#values[this.length++] = x;
  }

  get values() {
    return this.#values.subarray(0, this.length);
  }

  /** Whether it is only the empty cells that a spreadsheet leaves beside a table. */
  get padding() {
    return !this.name && !this.#written && this.numbers === 0;
  }

  /** The count of values that are neither text nor missing. */
  get numbers() {
    return this.length - this.missing;
  }
}

/**
 * Names the columns, and leaves out those of labels. Text among numbers is an error.
 * @param {Column[]} columns
 * @param {Notes} notes
 */
export function numericColumns(columns, notes) {
  const used = columns.filter((column) => !column.padding);
  const kept = used.filter((column) => column.texts === 0 && column.numbers > 0);
  for (const column of used) {
    const { texts, numbers, firstText, name } = column;
    const alone = texts === 1 && column.length === 0 && kept.length === 0 && firstText.line === 1;
    if (alone && !/^\W*\d/.test(firstText.cell)) break; // a bare header
    // Labels may include the odd one that looks like a number.
    if (texts > 0 && (texts < 10 * numbers || kept.length === 0))
      throw notANumber(firstText.line, firstText.cell);
    const title = `column ${name ? quote(name) : used.indexOf(column) + 1}`;
    if (texts > 0) notes.add(`Skipped ${title}, which holds text such as ${quote(firstText.cell)}.`);
    else if (numbers === 0) notes.add(`Skipped ${title}, which has no values.`);
  }
  if (kept.length === 0) {
    throw new VariateError("bad-data", "the data holds no numbers; give it one draw on each line");
  }
  kept.forEach((column, i) => {
    column.name ||= kept.length === 1 ? "x" : `x${i + 1}`;
  });
  const [{ values, name }] = kept;
  if (kept.length > 1 && countsRows(values)) {
    notes.add(`Column ${quote(name)} only counts the rows, so the draws are probably in another.`);
  }
  return kept;
}

/**
 * @param {Column} column
 * @param {boolean} keepMissing
 * @param {Notes} notes
 */
export function finish(column, keepMissing, notes) {
  const { values, missing, missingLine, name } = column;
  if (missing === 0) return values.slice();
  const what = `${counted(missing, "missing value")} (NA, NaN or empty) in ${quote(name)}`;
  notes.add(`${keepMissing ? "Kept as NaN" : "Skipped"} ${what}, from line ${missingLine}.`);
  return keepMissing ? values.slice() : values.filter((x) => !Number.isNaN(x));
}

/** Whether a column only numbers its rows, or their days or years. @param {Float64Array} values */
export function countsRows(values) {
  return values.length > (values[0] < 2 ? 2 : 5) && values.every((x, i) => x === values[0] + i);
}
