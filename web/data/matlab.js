// Matrices as MATLAB, Octave and Julia print them, and as they are typed there.

import { Column, checkWidth } from "./column.js";
import { isValue } from "./labelled.js";
import { badLine, counted, notANumber } from "./report.js";
import { rowsOf, SPACES } from "./rows.js";

/** @import { Cells } from "./cells.js" */

const NAME = /^[A-Za-z]\w* =$/;
const SCALE = /^1\.0+e([-+]\d+) +\*$/;
const COLUMNS = /^Columns? (\d+)(?: (?:through|and) \d+)?:?$/;
/** Julia's `3×2 Matrix{Float64}:`, and MATLAB's `1×3 single row vector`. */
const SIZE =
  /^(?:(\d+)-element|(\d+)[×x](\d+)) +(?:\w+[{(].*:|Bit\w+:|\w+ (?:matrix|array|(?:row|column) vector))$/;

/** @param {string} head the start of the text */
export const isPrintedMatrix = (head) =>
  /^ *(?:1\.0+e[-+]\d+ +\*|Columns \d+ (?:through|and) \d+:?| Column \d+:?|\d+(?:-element|(?:×\d+)+) +(?:(?!DataFrame)\w+[{(].*|Bit\w+):) *$|^[A-Za-z]\w*(?:\(:,:,1\))? = *\n+ +[-\d]/m.test(
    head,
  );

/**
 * A wide matrix comes in blocks of columns, and a factor above it applies to them all.
 * @param {string} text
 * @param {Cells} cells
 * @param {boolean} matrix whether a single row stays a row
 */
export function readPrintedMatrix(text, cells, matrix) {
  /** @type {{ line: number, words: string[] }[][]} */
  const blocks = [[]];
  let [exponent, size, before] = [0, 0, 0];
  for (const { cells: words, line } of rowsOf(text, SPACES)) {
    const block = blocks[blocks.length - 1];
    const begun = blocks[0].length > 0;
    if (words.length === 0) continue;
    const row = words.length < 12 ? words.join(" ") : "";
    const [scale, columns, shape] = [SCALE, COLUMNS, SIZE].map((pattern) => pattern.exec(row));
    if (columns) {
      before += block[0]?.words.length ?? 0;
      if (Number(columns[1]) !== before + 1) {
        throw badLine(
          line,
          `column ${columns[1]} stands where column ${before + 1} should; copy the whole printout`,
        );
      }
      if (block.length > 0) blocks.push([]);
    } else if (/:, ?:|^\d+(?:×\d+){2}/.test(row) || (begun && (scale || shape || NAME.test(row)))) {
      throw badLine(line, "a second array or page of numbers starts here; paste one vector or matrix");
    } else if (scale) {
      exponent = Number(scale[1]);
      cells.notes.add(
        `Multiplied the values by their common scale factor, 1e${exponent}. For all their digits, use format long g.`,
      );
    } else if (shape) {
      size = Number(shape[1] ?? Number(shape[2]) * Number(shape[3]));
    } else if (isValue(words[0]) || /^[-+.]?\d/.test(words[0])) {
      block.push({ line, words });
    } else if (begun && words.length === 1) {
      throw notANumber(line, row);
    } else {
      cells.notes.skip(begun ? "line of text" : "title line", line);
    }
  }
  const single = blocks.every((block) => block.length === 1) && !matrix;
  /** @type {Column[]} */
  const columns = single ? [new Column()] : [];
  for (const block of blocks.filter((rows) => rows.length > 0)) {
    const { length: width } = block[0].words;
    const from = columns.length;
    if (!single) checkWidth(from + width);
    for (let j = 0; j < width && !single; j++) columns.push(new Column());
    for (const { line, words } of block) {
      if (words.length !== width || block.length !== blocks[0].length) {
        throw badLine(
          line,
          `this part is not ${counted(blocks[0].length, "row")} of ${counted(width, "value")}; copy the whole printout`,
        );
      }
      size -= width;
      for (const [j, word] of words.entries()) {
        // Scaling the text, and not the number, adds no rounding error.
        const cell = exponent && /\d$/.test(word) ? `${word}e${exponent}` : word;
        columns[single ? 0 : from + j].add(cells.read(cell, line), line, word);
      }
    }
  }
  if (size > 0)
    throw badLine(
      blocks[0][0]?.line ?? 1,
      `the printout lacks ${counted(size, "value")} of those that it announces; copy all of it`,
    );
  return columns;
}

/**
 * Turns `x = [1 2; 3 4];` into a row on each line, and leaves any other text as it is.
 * @param {string} text
 * @param {boolean} matrix whether the brackets may be left out
 */
export function withRowsOnLines(text, matrix) {
  const start = /^(\s*)(?:[A-Za-z]\w* *= *)?\[(?=[^[\]{}()]{0,9999};)/.exec(text);
  const end = text.lastIndexOf("]");
  const bracketed = start && text.indexOf("]") === end && /^;*\s*$/.test(text.slice(end + 1));
  if (!bracketed && !(matrix && /^[^\n;[\]]+(?:;[^\n;[\]]*)+$/.test(text.trim()))) return text;
  const rows = bracketed ? start[1] + text.slice(start[0].length, end) : text;
  return rows.replace(/;+ *\n?/g, "\n");
}
