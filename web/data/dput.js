// What R's dput writes for anything but a bare vector: structure(…), list(…) and c(a = 1, …).

import { Column, checkWidth } from "./column.js";
import { COUNTS, notDraws } from "./counts.js";
import { badLine, lineAt, quote } from "./report.js";

/** @import { Cells } from "./cells.js" */
/** @typedef {{ word: string, line: number, key?: string, args?: Term[] }} Term a call, if it has args */

export const DPUT =
  /^( *(?:[\w.]+ *(?:<-|=)\s*)?)(?:(?:structure|list|data\.frame)\(|c\((?:[\w.]+|`.*?`|".*?") = )/m;
const TOKEN = /"(?:[^"\\]|\\.){0,9999}"|`[^`]*`|<pointer[^>]*>|[(),=]|[^\s(),="`]+|\n/g;
const MAX_DEPTH = 12;
const LONGEST_RANGE = 1e7;

/**
 * @param {string} text
 * @param {number} line where it starts
 */
function parse(text, line) {
  const tokens = text.matchAll(TOKEN);
  let token = "";
  function next() {
    const left = token;
    for (token = tokens.next().value?.[0] ?? ""; token === "\n"; token = tokens.next().value?.[0] ?? "")
      line++;
    return left;
  }
  const unexpected = () =>
    badLine(
      line,
      token
        ? `${quote(token)} is out of place; paste the values as they were printed`
        : "the data ends before its closing bracket; copy all of it",
    );
  /** @param {string} wanted */
  const accept = (wanted) => token === wanted && next() !== "";
  /** @param {number} depth @returns {Term} */
  function term(depth) {
    if (depth > MAX_DEPTH || "(),=".includes(token)) throw unexpected();
    /** @type {Term} */
    const found = { line, word: next().replace(/^(["`])(.*)\1$/s, "$2") };
    if (accept("=")) return { ...term(depth + 1), key: found.word };
    if (!accept("(")) return found;
    found.args = [];
    while (!accept(")")) {
      if (found.args.length > 0 && !accept(",")) throw unexpected();
      found.args.push(term(depth + 1));
    }
    return found;
  }
  next();
  const root = term(0);
  if (token) throw unexpected();
  return root;
}

/** The words of a vector, with ranges such as 1:3 written out. @param {Term | undefined} term @returns {Term[]} */
function itemsOf(term) {
  if (!term) return [];
  if (term.word === "c" && term.args) return term.args.flatMap(itemsOf);
  if (term.args)
    throw badLine(term.line, `${quote(`${term.word}(`)} is code; paste the values that it prints`);
  const [, from, to] = (/^(-?\d+):(-?\d+)$/.exec(term.word) ?? []).map(Number);
  if (!(Math.abs(to - from) < LONGEST_RANGE)) return [term];
  return Array.from({ length: Math.abs(to - from) + 1 }, (_, i) => ({
    ...term,
    word: String(from + Math.sign(to - from) * i),
  }));
}

/**
 * @param {Term} term
 * @param {Cells} cells
 * @returns {Column[]}
 */
function columnsOf(term, cells, name = term.key ?? "") {
  const attributes = term.word === "structure" ? (term.args ?? []) : [];
  const [value = term] = attributes;
  /** @param {RegExp} key */
  const attribute = (key) => attributes.find((entry, i) => i > 0 && key.test(entry.key ?? ""));
  const classes = itemsOf(attribute(/^class$/)).map(({ word }) => word);
  if (classes.includes("table") || classes.includes("histogram")) throw notDraws(term.line, COUNTS, "r");
  if (value.args && (value.word === "list" || value.word === "data.frame")) {
    if (
      value.args.every(({ args, word }) => !args && !word.includes(":")) &&
      !classes.includes("data.frame")
    ) {
      return columnsOf({ ...value, word: "c" }, cells, name);
    }
    checkWidth(value.args.length);
    return value.args.flatMap((part) => columnsOf(part, cells));
  }
  // A factor holds the numbers of its levels, and a date is a count of days.
  const levels = itemsOf(attribute(/^(?:levels|\.Label)$/));
  const dated = classes.some((kind) => /^(?:Date|POSIXct)$/.test(kind));
  const items = itemsOf(value);
  const [height = items.length, width = 1, ...more] = itemsOf(attribute(/^(?:dim|\.Dim)$/)).map(({ word }) =>
    Number.parseInt(word, 10),
  );
  if (more.length > 0 || height * width !== items.length) {
    throw badLine(term.line, "this array is not a whole matrix; print one matrix, or as.vector(x)");
  }
  checkWidth(width);
  const names = itemsOf(attribute(/^(?:dimnames|\.Dimnames)$/)?.args?.[1]);
  return Array.from({ length: width }, (_, j) => {
    const column = new Column(names.length === width && names[0].word !== "NULL" ? names[j].word : name);
    for (const { word, line } of items.slice(j * height, (j + 1) * height)) {
      const code = word.replace(/(?<=\d)L$|(?<=^NA)_\w+_$/, "");
      const cell = dated ? "a date" : (levels[Number(code) - 1]?.word ?? code);
      column.add(cells.read(cell, line), line, cell);
    }
    return column;
  });
}

/**
 * @param {string} text
 * @param {RegExpExecArray} opening what DPUT found
 * @param {Cells} cells
 */
export function readDput(text, opening, cells) {
  for (const [i, row] of text.slice(0, opening.index).split("\n").entries())
    if (row.trim()) cells.notes.skip("title line", i + 1);
  const start = opening.index + opening[1].length;
  return columnsOf(parse(text.slice(start), lineAt(text, start)), cells);
}
