// Reads the numbers that people paste or drop. It needs neither the wasm module nor the DOM.

import { isRecord, noOptions, wrong } from "../lib/arguments.js";
import { VariateError } from "../lib/errors.js";
import { isGroup, OPENING, parseBrackets } from "./brackets.js";
import { Cells } from "./cells.js";
import { finish, numericColumns } from "./column.js";
import { refuseShortened, withoutCommands, withoutTrimmings } from "./console.js";
import { refuseCountColumns, refuseCountRows, refuseSummary } from "./counts.js";
import { decode } from "./decode.js";
import { DPUT, readDput } from "./dput.js";
import { readFrame } from "./frame.js";
import { readNamedVector, readSeries } from "./labelled.js";
import { isPrintedMatrix, readPrintedMatrix, withRowsOnLines } from "./matlab.js";
import { columnsOf } from "./nested.js";
import { R_MATRIX, R_VECTOR, readRMatrix, readRVectors } from "./printed.js";
import { readFlatList, readUniformRows } from "./records.js";
import { badLine, lineAt, Notes, quote } from "./report.js";
import { readTable } from "./table.js";

export { MAX_BYTES } from "./decode.js";
export { VariateError };

/** @import { Column } from "./column.js" */
/** @import * as Types from "./types.js" */
/** @typedef {{ decimal?: string, delimiter?: string, encoding?: string, matrix?: boolean }} Settings */

/** A format shows itself within this many characters. */
const HEAD = 1 << 14;
/** R prints at most 99,999 values. The readers of its aligned layouts keep every line, so longer texts pass them by. */
const LONGEST_PRINTOUT = 1 << 22;

/** @type {Record<string, string[]>} */
const CHOICES = { decimal: [".", ","], delimiter: [",", ";", "\t", "|", " "], missing: ["skip", "keep"] };

/** @param {unknown} label */
function isEncoding(label) {
  try {
    return typeof label === "string" && Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

/** @param {unknown} options */
function checkOptions(options) {
  if (!isRecord(options)) throw wrong("options", 'an object such as { decimal: "," }', options);
  for (const [key, value] of Object.entries(options)) {
    if (key !== "encoding" && !Object.hasOwn(CHOICES, key)) {
      const message = `there is no option ${quote(key)}; use decimal, delimiter, encoding or missing`;
      throw new VariateError("bad-argument", message, { parameter: key });
    }
    if (value === undefined) continue;
    if (key === "encoding") {
      if (!isEncoding(value)) throw wrong(key, 'the name of an encoding, such as "windows-1250"', value);
    } else if (!CHOICES[key].some((choice) => choice === value)) {
      throw wrong(key, `one of ${CHOICES[key].map(quote).join(", ")}`, value);
    }
  }
}

/**
 * @param {string} text
 * @param {Cells} cells
 * @param {Settings} settings
 * @returns {{ columns: Column[], delimiter?: string }}
 */
function readFormat(text, cells, settings) {
  const head = text.slice(0, HEAD);
  if (settings.delimiter) return readTable(text, cells, settings);
  if (isPrintedMatrix(head)) return { columns: readPrintedMatrix(text, cells, Boolean(settings.matrix)) };
  const dput = DPUT.exec(head);
  if (dput) return { columns: readDput(text, dput, cells) };
  if (R_MATRIX.test(head)) return { columns: readRMatrix(text, cells) };
  if (R_VECTOR.test(head)) return { columns: readRVectors(text, cells) };
  if (text.length <= LONGEST_PRINTOUT && /[ \u00a0]/.test(head)) {
    // A web page aligns its text with no-break spaces.
    const spaced = text.replace(/(?<!\d)\u00a0|\u00a0(?!\d{3})/g, " ");
    const labelled = settings.matrix
      ? undefined
      : (readSeries(spaced, cells) ?? readNamedVector(spaced, cells));
    const columns = labelled ?? (OPENING.test(head) ? undefined : readFrame(spaced, cells));
    if (columns) return { columns };
  }
  const opening = OPENING.exec(head);
  const above = head.slice(0, opening?.index).split("\n");
  if (!opening || above.some((line) => /^\s*"?[-+.]?\d|[,;\t]\s*[-+.]?\d/.test(line))) {
    return readTable(text, cells, settings);
  }
  for (const [i, line] of above.entries()) if (line.trim()) cells.notes.skip("title line", i + 1);
  const start = opening.index + opening[1].length;
  const [list, line] = [text.slice(start), lineAt(text, start)];
  const columns =
    settings.decimal === "," ? undefined : (readUniformRows(list, line) ?? readFlatList(list, line, cells));
  if (columns) return { columns };
  const root = parseBrackets(list, line, cells);
  if (!settings.matrix && /^\(?(?:array\(|\[[^,]*\] \[)/.test(list.slice(0, HEAD))) {
    refuseCountRows(
      root.items.slice(0, 3).map((row) => (isGroup(row) ? row.items : [])),
      line,
    );
  }
  return { columns: columnsOf(root, Boolean(settings.matrix), cells.notes) };
}

/**
 * @param {unknown} data
 * @param {Settings} settings
 * @returns {{ columns: Column[], notes: Notes }} every column, those of text too
 */
function read(data, settings) {
  const notes = new Notes();
  const output = withoutTrimmings(withoutCommands(decode(data, settings.encoding, notes), notes), notes);
  if (!settings.matrix) refuseSummary(output.slice(0, HEAD));
  refuseShortened(output);
  const text = withRowsOnLines(output, Boolean(settings.matrix));
  const cells = new Cells(settings.decimal, notes);
  const { columns, delimiter } = readFormat(text, cells, settings);
  const decimal = cells.settle(delimiter === ";" ? "," : ".");
  return decimal ? read(data, { ...settings, decimal, delimiter }) : { columns, notes };
}

/** @type {typeof Types.readNumbers} */
export function readNumbers(data, options = {}, ...extra) {
  checkOptions(options);
  noOptions("readNumbers", extra.at(0));
  const { columns, notes } = read(data, options);
  refuseCountColumns(columns, notes);
  const kept = numericColumns(columns, notes);
  return {
    names: kept.map((column) => column.name),
    columns: kept.map((column) => finish(column, options.missing === "keep", notes)),
    notes: notes.list(),
  };
}

/** @type {typeof Types.readMatrix} */
export function readMatrix(data, options = {}, ...extra) {
  checkOptions(options);
  noOptions("readMatrix", extra.at(0));
  const { columns, notes } = read(data, { ...options, matrix: true });
  // There are no notes to say that a column was left out, so only the first may hold labels.
  const labelled = columns.find(
    ({ texts, firstText }, i) => texts > 0 && (i > 0 || !/^\p{L}/u.test(firstText.cell)),
  );
  const kept = numericColumns(labelled ? [labelled] : columns, notes);
  const gap = columns.find((column) => column.missing > 0 && !column.padding);
  if (gap) throw badLine(gap.missingLine, "a value is missing; a matrix needs every entry");
  if (kept.some((column) => column.length !== kept[0].length)) {
    throw new VariateError("bad-data", "the columns differ in length; a matrix needs every entry");
  }
  const values = kept.map((column) => column.values);
  return Array.from(values[0], (_, i) => values.map((column) => column[i]));
}
