// Works out from its first rows how a table is laid out.

import { VariateError } from "../lib/errors.js";
import { isMissing, looksNumeric } from "./cells.js";
import { badLine, counted, notANumber, quote } from "./report.js";
import { isBlank, isRemark, NONE, rowsOf, SPACES } from "./rows.js";

/** @import { Notes } from "./report.js" */
/** @import { Row } from "./rows.js" */

export const SAMPLED_ROWS = 200;

/** @param {string} cell */
const isText = (cell) => !looksNumeric(cell) && !isMissing(cell);
/** @param {Row} row */
const hasNumber = (row) => row.cells.some(looksNumeric);
/** @param {string} cell */
const isWhole = (cell) => /^\d+$/.test(cell);
/** @param {string[]} cells whether they go up in ones */
const counts = (cells) => cells.every((cell, i) => isWhole(cell) && Number(cell) === Number(cells[0]) + i);
/** @param {Row} row whether it is like `(cm), -, [kg]` */
const isUnits = (row) => row.cells.every((cell) => /^(?:-?|\(\D*\)|\[\D*\])$/.test(cell));
/** @param {string[]} cells the count without the empty ones at the end */
export const filled = (cells) => cells.findLastIndex(Boolean) + 1;

/**
 * The first rows that hold anything.
 * @param {string} text
 * @param {string} delimiter
 */
export function firstRows(text, delimiter) {
  const rows = [];
  for (const row of rowsOf(text, delimiter)) {
    if (!isBlank(row) && !isRemark(row) && rows.push(row) === SAMPLED_ROWS) break;
  }
  return rows;
}

/**
 * @param {string} text
 * @param {string} delimiter
 * @returns {Row[] | undefined} the first rows, if the delimiter parts numbers from other cells in them
 */
function partedBy(text, delimiter) {
  let rows;
  try {
    rows = firstRows(text, delimiter);
  } catch (error) {
    if (error instanceof VariateError) return undefined; // the quotes make no sense with this delimiter
    throw error;
  }
  // The later rows are past any titles.
  const late = rows.slice(rows.length >> 1).filter((row) => /\d/.test(row.text) || hasNumber(row));
  const parted = late.filter((row) => row.cells.length > 1 && hasNumber(row)).length;
  // A tie goes to a table with a short row, unless the space may be a stray one.
  if (parted > 0 && 2 * parted - Number(delimiter === SPACES) >= late.length) return rows;
  const allButLast = rows.filter(hasNumber).slice(0, -1);
  return allButLast.length > 0 && allButLast.every(isPartedValues) ? rows : undefined;
}

/** @param {Row} row */
const isPartedValues = (row) => row.cells.length > 1 && !row.cells.some(isText);

/**
 * @param {string} text
 * @param {{ decimal?: string, matrix?: boolean }} options
 */
export function findDelimiter(text, { decimal, matrix }) {
  const plain = ["\t", ";", "|"].find((delimiter) => text.includes(delimiter) && partedBy(text, delimiter));
  if (plain) return plain;
  const [commas, spaces] = [partedBy(text, ","), partedBy(text, SPACES)];
  const commasAreDecimal = spaces
    ?.slice(spaces.length >> 1)
    .every((row) =>
      row.cells.every((cell) => !cell.includes(",") || (/\d,\d/.test(cell) && looksNumeric(cell))),
    );
  const [delimiter, rows] = spaces && (!commas || commasAreDecimal) ? [SPACES, spaces] : [",", commas];
  return rows && ((matrix && decimal !== ",") || !isOneColumn(rows, delimiter, decimal)) ? delimiter : NONE;
}

/**
 * Whether lines such as `1,5` or `1 234.5` are each one number.
 * @param {Row[]} rows
 * @param {string} delimiter
 * @param {string | undefined} decimal
 */
function isOneColumn(rows, delimiter, decimal) {
  const start = rows.findIndex((row) => hasNumber(row) && !row.cells.some(isText));
  const body = rows.slice(start).filter((row) => !isMissing(row.text.trim()));
  const whole = body.filter((row) => looksNumeric(row.text.trim()) && row.cells.at(-1) !== "");
  if (start < 0 || whole.length === 0) return false;
  if (body.some((row) => row.cells.length > 1 && !whole.includes(row))) return false;
  const widths = new Set(whole.map((row) => row.cells.length));
  const countsRows = counts(body.map((row) => row.cells[0]));
  const header = rows[start - 1]?.cells;
  if (header && header.length > 1 && widths.has(header.length)) return false;
  // No whole number is written -0 or 05.
  if (widths.size > 1 || whole.some((row) => row.cells[0] === "-0" || /^0\d/.test(row.cells[1] ?? "")))
    return true;
  if (whole[0].cells[0] === "" || (countsRows && body.length >= 10)) return false;
  if (delimiter === SPACES) return header?.length === 1 && !countsRows;
  if (header?.length === 1 && whole.every((row) => /^\d{3}\b/.test(row.cells[1]))) return true;
  if (!widths.has(2)) return false;
  if (decimal) return decimal === ",";
  if (header) return true;
  const mend = 'put a line of column names above, or set decimal to "," or delimiter to ","';
  throw badLine(whole[0].line, `${quote(whole[0].text)} could be one number or two; ${mend}`);
}

/**
 * @typedef {object} Layout
 * @property {number} width the cells in a row
 * @property {number} least the cells that a row must have; the rest are padding
 * @property {number} start the line of the first values
 * @property {Row} [header]
 * @property {string[]} names
 * @property {boolean} rowNames whether the first column only names the rows
 * @property {string[]} [labels] the first of those names
 */

/** @param {number[]} values the commonest, and of those the first */
function commonest(values) {
  const tally = new Map();
  for (const x of values) tally.set(x, (tally.get(x) ?? 0) + 1);
  return values.reduce((best, x) => (tally.get(x) > tally.get(best) ? x : best));
}

/**
 * Whether a row of numbers is a header: pandas calls columns 0, 1, 2, and R quotes names.
 * @param {Row} row
 * @param {Row[]} body
 * @param {boolean[]} numeric
 * @param {boolean} guess whether whole numbers above fractions are enough to tell
 */
function isNumberedHeader({ cells, quoted, text }, body, numeric, guess) {
  if (body.length === 0) return false;
  const names = cells.slice(cells[0] === "" ? 1 : 0, filled(cells));
  if (names[0] === "0" && counts(names) && names.length === numeric.lastIndexOf(true)) {
    return text[0] !== "0" && body.every((row) => isWhole(row.cells[0]) || isText(row.cells[0]));
  }
  if (cells.length !== numeric.length) return false;
  if (quoted === cells.length && cells.every(isWhole) && body.every((row) => row.quoted < row.cells.length))
    return true;
  const numbers = cells.filter((_, i) => numeric[i]);
  const values = body.flatMap((row) => row.cells.filter((_, i) => numeric[i]));
  if (!guess || !counts(numbers) || values.some((cell) => /^-?\d+$/.test(cell))) return false;
  if (numbers.length > 1) return body.length > 2 && (numbers[0] === "0" || cells.some(isText));
  // Python writes a float zero as 0.0, and is the usual source of 16 digits or more.
  return cells[0] === "0" && values.some((cell) => /[1-9](?:\.?\d){15}/.test(cell));
}

/**
 * @param {Row[]} rows the first ones
 * @param {string} delimiter
 * @param {Notes | undefined} notes without them, nothing is guessed
 * @returns {Layout}
 */
export function findLayout(rows, delimiter, notes) {
  const numbered = rows.filter(hasNumber);
  if (numbered.length === 0) {
    // Reading on under a header finds either numbers or the line to blame.
    return { width: 1, least: 1, start: (rows[1] ?? rows[0]).line, names: [], rowNames: false };
  }
  const late = numbered.slice(numbered.length >> 2);
  const pure = late.filter((row) => !row.cells.some(isText));
  const width = commonest((pure.length > late.length / 4 ? pure : late).map((row) => row.cells.length));
  const typical = numbered.filter((row) => row.cells.length === width);
  const numeric = Array.from({ length: width }, (_, i) => {
    const cells = typical.map((row) => row.cells[i]);
    return cells.filter(looksNumeric).length >= Math.max(cells.filter(isText).length, 1);
  });
  const isValues = (/** @type {Row} */ { cells }) =>
    !cells.some(isText) || (cells.length === width && !cells.some((cell, i) => numeric[i] && isText(cell)));
  let first = rows.indexOf(numbered.find(isValues) ?? typical[0]);
  while (
    first > 0 &&
    isValues(rows[first - 1]) &&
    rows[first - 1].cells.some((cell, i) => numeric[i] && isMissing(cell))
  )
    first--;
  const numberedHeader = isNumberedHeader(rows[first], rows.slice(first + 1), numeric, Boolean(notes));
  const { line, cells } = rows[first];
  if (numberedHeader) {
    notes?.add(`Read the numbers on line ${line} as column names.`);
    first++;
  } else if (first === 0 && rows.length > 2 && cells[0] === "0" && counts(cells)) {
    notes?.add(`Read line ${line} as values; if it holds the column numbers of pandas, remove it.`);
  }

  const body = rows.slice(first);
  const least = Math.max(...typical.map((row) => filled(row.cells)));
  const layout = { width, least, start: rows[first].line, names: [], rowNames: false };
  const header = rows[first - (first > 1 && isUnits(rows[first - 1]) ? 2 : 1)];
  if (!header) return layout;
  const names = header.cells.slice(0, Math.max(filled(header.cells), Math.min(header.cells.length, width)));
  const labels = body.map((row) => row.cells[0]);
  const wholeLabels = labels.every((cell) => /^\d+(?:\.0)?$/.test(cell));
  const indented = /^\s/.test(header.text) && wholeLabels;
  const named = !numeric[0] || body[0].quoted > 0 || indented || (Number(labels[0]) < 2 && counts(labels));
  if (names.length === width - 1 && names.length < least && named) names.unshift("");
  if (names.length < least || names.length > width) {
    if (hasNumber(header) && /^[-+.]?\d/.test(header.cells[0])) return { ...layout, start: header.line };
    if (names.length === 1 || delimiter === SPACES) return layout;
    const cause = `this row has ${counted(width, "cell")}, but the header on line ${header.line} has ${names.length}`;
    throw badLine(layout.start, `${cause}; give each column a name, and quote numbers that hold commas`);
  }
  if (!numberedHeader) refuseDamaged(header, rows[first - 2], names, numeric);
  const rowNames =
    least > 1 && /^(?:|Unnamed: 0|\.\.\.1)$/.test(names[0]) && (wholeLabels || labels.some(isText));
  return { ...layout, header, names, rowNames, labels };
}

/**
 * Refuses a header that is more likely the first row of values, with a fault in it.
 * @param {Row} header
 * @param {Row | undefined} above
 * @param {string[]} names
 * @param {boolean[]} numeric
 */
function refuseDamaged(header, above, names, numeric) {
  const over = names.filter((_, i) => numeric[i]);
  const suspect = over.find(isText);
  const underHeader = above?.line === header.line - 1 && above.cells.length === header.cells.length;
  const damaged = (/** @type {string} */ cell) =>
    looksNumeric(cell) ||
    /^(?:[-+−(]?\d*[.,]\d|[-+−<>]\s?\d|#[A-Z/0]+[!?]$)/.test(cell) ||
    (underHeader && /\d[.,]\d{3}|^-?\d+[_/x]\d+$/.test(cell)) ||
    // A title is seldom one word, so that word is the header.
    (underHeader && !/\s/.test(above.cells[0]) && /^\W{0,2}\d|\s\W?\d+(?:[.,]\d+)?$|^\?+$/.test(cell));
  if (suspect && (underHeader || header.quoted < header.cells.length) && over.some(damaged)) {
    throw notANumber(header.line, suspect);
  }
}
