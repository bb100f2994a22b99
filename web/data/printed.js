// Vectors and matrices as R prints them, with [1] or [1,] and [,1].

import { looksNumeric } from "./cells.js";
import { Column, checkWidth } from "./column.js";
import { badLine, counted } from "./report.js";
import { rowsOf, SPACES } from "./rows.js";

/** @import { Cells } from "./cells.js" */
/** @import { Row } from "./rows.js" */

export const R_VECTOR = /^[^\S\n]*\[\d+\][^\S\n]+[^\s,]/m;
export const R_MATRIX = /^[^\S\n]*\[(?:\d+,\][^\S\n]+[^\s,]|,\d+\])/m;

/**
 * @param {number} line
 * @param {string} label
 * @param {string} expected
 */
const outOfStep = (line, label, expected) =>
  badLine(
    line,
    `R's label ${label} stands where ${expected} should, so a part is missing or repeated; copy the whole printout`,
  );

/**
 * Each vector becomes a column; values that a loop printed one at a time become one.
 * @param {string} text
 * @param {Cells} cells
 */
export function readRVectors(text, cells) {
  const singly = !/\][^\S\n]+\S+[^\S\n]+\S|^\$/m.test(text);
  /** @type {Column[]} */
  const columns = [];
  let name = "";
  let count = 0;
  for (const { cells: words, line } of rowsOf(text, SPACES)) {
    const [label] = words;
    if (/^\[\d+\]$/.test(label)) {
      if (label === "[1]") {
        if (!singly || columns.length === 0) checkWidth(columns.push(new Column(name)));
        [name, count] = ["", 0];
      }
      if (label !== `[${count + 1}]`) throw outOfStep(line, label, `[${count + 1}]`);
      for (const word of words.slice(1)) columns.at(-1)?.add(cells.read(word, line), line, word);
      count += words.length - 1;
    } else if (label?.[0] === "$") {
      name = label.slice(1);
    } else if (label !== undefined) {
      if (/^\[?[-+.]?\d/.test(label) && !label.endsWith(":")) {
        throw badLine(
          line,
          "this line of numbers lacks R's label, such as [1]; copy the printout as it stands",
        );
      }
      cells.notes.skip("line of text", line);
    }
  }
  if (columns.length > 1) cells.notes.add(`Read ${columns.length} printed vectors, each as a column.`);
  return columns;
}

/**
 * A wide matrix comes in blocks of columns, each under its own header.
 * @param {string} text
 * @param {Cells} cells
 */
export function readRMatrix(text, cells) {
  /** @type {Column[]} */
  const columns = [];
  /** @type {Column[]} */
  let block = [];
  /** @type {Row | undefined} */
  let header;
  let [count, height, lastLine] = [0, 0, 0];
  const closeBlock = () => {
    height ||= count;
    if (count !== height) {
      throw badLine(
        lastLine,
        `these columns have ${counted(count, "row")} and the first have ${height}; copy the whole printout`,
      );
    }
    [block, count] = [[], 0];
  };
  for (const row of rowsOf(text, SPACES)) {
    const { cells: words, line } = row;
    if (words.length === 0) continue;
    if (words[0] === ",") throw badLine(line, "this array has three dimensions or more; print one matrix");
    const numbered = /^\[\d+,\]$/.test(words[0]);
    const above = block.length > 0 || header?.cells[0].startsWith("[,");
    if (!numbered && !(above && /^\S/.test(row.text) && words.slice(1).some(looksNumeric))) {
      if (block.length > 0) closeBlock();
      if (header) cells.notes.skip("line of text", header.line);
      header = row;
      continue;
    }
    if (block.length === 0) {
      block = openBlock(header, row, columns.length, cells);
      checkWidth(columns.length + block.length);
      columns.push(...block);
      header = undefined;
    }
    if (words[0] !== `[${++count},]` && numbered) throw outOfStep(line, words[0], `[${count},]`);
    if (words.length !== block.length + 1) {
      throw badLine(
        line,
        `this row has ${counted(words.length - 1, "value")} under ${counted(block.length, "column")}; copy the whole printout`,
      );
    }
    for (const [i, column] of block.entries()) column.add(cells.read(words[i + 1], line), line, words[i + 1]);
    lastLine = line;
  }
  if (block.length > 0) closeBlock();
  if (header?.cells.some((word) => word.startsWith("[") || looksNumeric(word))) {
    throw badLine(header.line, "this line is not a whole row of the matrix; copy the whole printout");
  }
  if (header) cells.notes.skip("line of text", header.line);
  return columns;
}

/**
 * @param {Row | undefined} header
 * @param {Row} row the first under it
 * @param {number} before the columns of earlier blocks
 * @param {Cells} cells
 */
function openBlock(header, row, before, cells) {
  const width = row.cells.length - 1;
  checkWidth(Math.max(width, header?.cells.length ?? 0));
  if (header?.cells[0].startsWith("[,")) {
    return header.cells.map((label, i) => {
      if (label !== `[,${before + i + 1}]`) throw outOfStep(header.line, label, `[,${before + i + 1}]`);
      return new Column();
    });
  }
  if (header && header.cells.length > width && header.text.length === row.text.length) {
    // Names hold spaces, and each ends where its values do.
    const ends = Array.from(row.text.matchAll(/\S+/g), ({ 0: word, index }) => index + word.length);
    return ends.slice(1).map((end, i) => new Column(header.text.slice(ends[i], end).trim()));
  }
  if (header && header.cells.length !== width) cells.notes.skip("line of text", header.line);
  return Array.from(
    { length: width },
    (_, i) => new Column(header?.cells.length === width ? header.cells[i] : ""),
  );
}
