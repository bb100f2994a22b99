// A short cut through long lists of records or rows that differ only in their numbers, as programs write
// them. It builds no object for a row, which makes it over twice as fast as the parser of brackets.js. That
// parser still names the columns, and reads all other data and reports all faults.

import { parseBrackets } from "./brackets.js";
import { Cells } from "./cells.js";
import { Column } from "./column.js";
import { columnsOf } from "./nested.js";
import { Notes } from "./report.js";
import { LONG_LINE, piecesOf } from "./rows.js";

const NUMBER = String.raw`-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?`;
const ENTRY = String.raw`\s*(?:(?:"[^"\\\n,:[(]*"|'[^'\n,:[(]*'): ?)?${NUMBER}\s*`;
/** The bracket of the list, which JSON Lines lack; the first row; and what parts it from the second. */
const START = new RegExp(String.raw`^(\[\s*)?([[{(]${ENTRY}(?:,${ENTRY})*[\]})])(,?\s*)(?=[[{(])`);
const SLOT = new RegExp(String.raw`(?<=[[(,:]\s*)${NUMBER}(?=\s*[,\]})])`);
const LONGEST_ROW = 2000;

/**
 * @param {string} text from its first bracket
 * @param {number} line where it starts
 * @returns {Column[] | undefined} nothing unless every row is like the first
 */
export function readUniformRows(text, line) {
  const [, opening = "", row, between] = START.exec(text.slice(0, LONGEST_ROW)) ?? [];
  if (!row || text.length < LONGEST_ROW) return undefined;
  const [opener, ...followers] = row.split(SLOT);
  const cells = new Cells(".", new Notes());
  const names = columnsOf(parseBrackets(row + row, line, cells), false, cells.notes);
  if (names.length !== followers.length) return undefined;
  const columns = names.map(({ name }) => new Column(name));
  let at = opening.length;
  for (; text.startsWith(opener, at); at += between.length) {
    at += opener.length;
    for (let i = 0; i < followers.length; i++) {
      const follower = followers[i];
      const end = text.indexOf(follower, at);
      const cell = text.slice(at, end);
      const x = cells.plain(cell);
      if (end < 0 || !Number.isFinite(x)) return undefined;
      columns[i].add(x, line, cell);
      at = end + follower.length;
    }
    if (!text.startsWith(between, at)) break;
  }
  return text.slice(at).trim() === (opening && "]") && columns[0].length > 1 ? columns : undefined;
}

/**
 * A long list of numbers on one line, in brackets or in c(), which needs no array of items either.
 * @param {string} text from its first bracket
 * @param {number} line
 * @param {Cells} cells
 * @returns {Column[] | undefined} nothing unless it holds only numbers and missing values
 */
export function readFlatList(text, line, cells) {
  const list = text.trimEnd();
  const from = ["[", "c("].find((opener, i) => list.startsWith(opener) && list.endsWith("])"[i]))?.length;
  if (!from || list.length < LONG_LINE || list.includes("\n") || /[[{("']/.test(list.slice(from)))
    return undefined;
  const column = new Column();
  for (const piece of piecesOf(list.slice(from, -1), ",")) {
    for (const cell of piece) {
      const x = cells.read(cell, line);
      if (x === undefined || !cell) return undefined;
      column.add(x, line, cell);
    }
  }
  return [column];
}
