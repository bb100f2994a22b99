// Splits delimited text into rows.
//
// d3-dsv and Papa Parse are not used: they give neither a row's line nor whether a cell was quoted, which
// errors and the search for a header need, and they do not split at runs of spaces.

import { badLine } from "./report.js";

/** As a delimiter: any run of white space. */
export const SPACES = " ";
/** As a delimiter: each line is one cell. */
export const NONE = "\n";

/**
 * @typedef {object} Row
 * @property {string[]} cells trimmed, and out of their quotes
 * @property {number} line
 * @property {number} quoted how many cells were in quotes
 * @property {string} text its first line
 */

const WORD = /"[^"]*"(?!\S)|\S+/g;

/**
 * @param {string} text
 * @param {number} from
 */
function lineEnd(text, from) {
  const end = text.indexOf("\n", from);
  return end < 0 ? text.length : end;
}

/**
 * Reads a row whose quoted cells may hold delimiters and line ends.
 * @param {string} text
 * @param {number} at
 * @param {string} delimiter
 * @param {Row} row receives the cells
 * @returns {number} where the row ends
 */
function splitQuoted(text, at, delimiter, row) {
  const stop = delimiter.charCodeAt(0);
  for (; ; at++) {
    while (text[at] === " ") at++;
    const start = at;
    let close = -1;
    if (text[at] === '"') {
      close = text.indexOf('"', at + 1);
      while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
      if (close < 0) throw badLine(row.line, "a quotation mark is never closed; close it or remove it");
      at = close + 1;
    }
    while (at < text.length && text.charCodeAt(at) !== stop && text.charCodeAt(at) !== 10) at++;
    if (close >= 0 && (at === close + 1 || text.slice(close + 1, at).trim() === "")) {
      const inside = text.slice(start + 1, close);
      row.cells.push((inside.includes('"') ? inside.replaceAll('""', '"') : inside).trim());
      row.quoted++;
    } else if (close >= 0 && text.slice(start, close).includes("\n")) {
      throw badLine(row.line, "a quotation mark is not closed where its cell ends; close it or remove it");
    } else {
      row.cells.push(text.slice(start, at).trim());
    }
    if (at >= text.length || text[at] === "\n") return at;
  }
}

/**
 * @param {string} text
 * @param {string} delimiter
 * @param {(text: string, line: number) => boolean} [take] may deal with a line itself, and say so
 * @returns {Generator<Row>} every other row, blank ones too
 */
export function* rowsOf(text, delimiter, take) {
  for (let at = 0, line = 1; at < text.length; line++) {
    let end = lineEnd(text, at);
    const first = text.slice(at, end);
    if (take?.(first, line)) {
      at = end + 1;
      continue;
    }
    /** @type {Row} */
    const row = { cells: [], line, quoted: 0, text: first };
    const hasQuote = row.text.includes('"') && !row.text.startsWith("# ");
    if (delimiter === SPACES) {
      row.cells = row.text.match(WORD) ?? [];
      if (hasQuote)
        row.cells = row.cells.map((cell) => (/^".*"$/.test(cell) && ++row.quoted ? cell.slice(1, -1) : cell));
    } else if (hasQuote) {
      const firstEnd = end;
      end = splitQuoted(text, at, delimiter, row);
      for (let i = firstEnd; i < end; i = lineEnd(text, i + 1)) line++;
    } else if (delimiter === NONE) {
      row.cells = [row.text.trim()];
    } else {
      for (let from = 0; from <= row.text.length; ) {
        const next = row.text.indexOf(delimiter, from);
        const to = next < 0 ? row.text.length : next;
        row.cells.push(row.text.slice(from, to).trim());
        from = to + 1;
      }
    }
    yield row;
    at = end + 1;
  }
}

/** A line longer than this is split a piece at a time. */
export const LONG_LINE = 1 << 18;

/**
 * The cells of a line, some thousands at a time, so that they are never all in memory.
 * @param {string} line
 * @param {string} delimiter
 */
export function* piecesOf(line, delimiter) {
  for (let from = 0; from < line.length; ) {
    let to = line.indexOf(delimiter, from + (LONG_LINE >> 4));
    // An odd count of quotes leaves the delimiter inside a cell.
    if (to >= 0 && line.slice(from, to).split('"').length % 2 === 0)
      to = line.indexOf(delimiter, line.indexOf('"', to));
    if (to < from) to = line.length;
    for (const row of rowsOf(line.slice(from, to), delimiter)) yield row.cells;
    from = to + 1;
  }
}

/** @param {Row} row A lone `""` is not blank: it is how pandas writes a missing value. */
export const isBlank = ({ cells, quoted }) =>
  !cells[0] && cells.every((cell) => !cell) && !(quoted && cells.length === 1);

/** @param {{ text: string }} row Comments, rules, and what tibbles and pandas print around their values. */
export const isRemark = ({ text }) =>
  /^(?:# |#$|\s*<[a-z]{3,4}>|[-=|:+ ]{3,}$|\[\d+ rows x \d+ columns\]|(?:(?:Name|Freq): .{0,200})?dtype: \w+\s*$)/.test(
    text,
  );
