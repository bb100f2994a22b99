// Data frames as R and pandas print them, where splitting at spaces would go wrong: names or cells hold
// spaces, or the columns wrap into blocks. Their cells are found by their places in the line.

import { Column, checkWidth } from "./column.js";
import { isValue, linesOf } from "./labelled.js";
import { badLine } from "./report.js";
import { isRemark } from "./rows.js";

/** @import { Cells } from "./cells.js" */
/** @import { Line } from "./labelled.js" */
/** @typedef {{ header: Line, body: Line[] }} Block */
/** @typedef {{ from: number, to: number }} Field */

const FILLER = "\u200b";
/** The columns of a monthly or quarterly time series in R, whose rows are years. */
const SEASON = /^(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec|Qtr[1-4])$/;

/** @param {Line} row */
const wordsOf = (row) => row.text.match(/\S+/g) ?? [];

/** @param {Line} row @param {Field} field */
const cellOf = (row, { from, to }) => row.text.slice(from, to).replaceAll(FILLER, "").trim();

/**
 * Parts the lines into blocks, each under a header as wide as its rows.
 * @param {Line[]} lines
 */
function findBlocks(lines) {
  const start = lines.findIndex(
    (row, i) =>
      i > 0 &&
      i < 12 &&
      wordsOf(row).some(isValue) &&
      fitsAbove(lines[i - (isIndexName(lines, i - 1) ? 2 : 1)], row),
  );
  if (start < 0) return undefined;
  const top = start - (isIndexName(lines, start - 1) ? 2 : 1);
  const [{ text: firstRow }, titles] = [lines[start], lines.slice(0, top)];
  if ([...titles, lines[top]].some(({ text }) => /(?:^|\s)-?\d+[.,]\d+(?:\s|$).*\d|^\s*-?\d+\.\d/.test(text)))
    return undefined;
  const [label] = /^ *\S+/.exec(firstRow) ?? [""];
  const first = { ...lines[top], text: lines[top].text.padStart(firstRow.length) };
  const indent = first.text.length - lines[top].text.length;
  /** @param {Line} row */
  const unlabelled = (row) => !row.text.slice(0, label.length).trim();
  const labelled = unlabelled(first) && /^(?:\S| *\d+:?$)/.test(label);
  const seasonal = wordsOf(first).every((word) => SEASON.test(word));
  /** @type {Block[]} */
  const blocks = [{ header: first, body: [] }];
  for (let i = start; i < lines.length; i++) {
    const [row, next] = [lines[i], lines[i + (isIndexName(lines, i + 1) ? 2 : 1)]];
    const opens = labelled
      ? unlabelled(row) && next?.text.startsWith(`${label} `)
      : !wordsOf(row).some(isValue);
    if (opens && row.text.length === next?.text.length) {
      blocks.push({ header: row, body: [] });
    } else if (!isIndexName(lines, i)) {
      const { header, body } = blocks[blocks.length - 1];
      if (row.text.length !== header.text.length && !(seasonal && row.text.length < header.text.length))
        return undefined;
      body.push(row);
    }
  }
  // A header that has lost its indent in the paste must show by more than its length that it had one.
  const spread = /\S {2}/.test(first.text) || (indent <= label.length + 2 && / {3}/.test(firstRow));
  if (indent > 0 && blocks.length === 1 && !spread && wordsOf(first).length <= wordsOf(lines[start]).length)
    return undefined;
  return { titles, blocks, labelled, indent };
}

/** @param {Line} header @param {Line} row */
const fitsAbove = (header, row) =>
  header.text.length === row.text.length ||
  (header.line === 1 && header.text.length < row.text.length && /^\S/.test(header.text));

/** Whether a line only names pandas' index, under the header. @param {Line[]} lines @param {number} i */
const isIndexName = (lines, i) =>
  i > 0 &&
  i + 1 < lines.length &&
  /^\p{L}(?:\S| \S)*(?: {3,})?$/u.test(lines[i].text) &&
  !wordsOf(lines[i]).some(isValue) &&
  (lines[i].text.endsWith(" ") || /^ {3}/.test(lines[i - 1].text)) &&
  lines[i].text.trimEnd().length < lines[i + 1].text.length - 3;

/**
 * The columns of a block, the rows' labels first if it has them.
 * @param {Block} block
 * @param {boolean} labelled
 */
function findFields({ header, body }, labelled) {
  const inked = Array.from(header.text, () => " ");
  for (const { text } of [header, ...body])
    for (let i = 0; i < text.length; i++) if (text[i] !== " ") inked[i] = "x";
  /** @type {Field[]} */
  const fields = [];
  let open = false;
  for (const { 0: run, index } of inked.join("").matchAll(/x+/g)) {
    const field = { from: index, to: index + run.length };
    const last = fields[fields.length - 1];
    const named = cellOf(header, field) !== "";
    // A run with no name is the first word of the next column's cells, unless it ends a label or a tibble's text.
    /** @type {boolean} */
    const ends =
      last &&
      !named &&
      !open &&
      (labelled && fields.length === 1
        ? !body.every((row) => /^\d+:?$/.test(cellOf(row, last)))
        : header.text[last.to - 1] === " " && index === last.to + 1);
    if (open || ends) last.to = field.to;
    else fields.push(field);
    open = named
      ? body.every((row) => !cellOf(row, field)) && !SEASON.test(cellOf(header, field))
      : !ends && (fields.length > 1 || !labelled);
  }
  return open ? undefined : fields;
}

/**
 * R aligns by columns on the screen, of which a Chinese, Japanese or Korean sign takes two; pandas does not.
 * @param {string} text
 * @param {Cells} cells
 */
export function readFrame(text, cells) {
  const widened = text.replace(/[\u2e80-\ud7a3\uff01-\uff60]/g, `$&${FILLER}`);
  return readAligned(text, cells) ?? (widened === text ? undefined : readAligned(widened, cells));
}

/**
 * Gives nothing unless the text is such a frame.
 * @param {string} text
 * @param {Cells} cells
 */
function readAligned(text, cells) {
  if (text.includes("\t")) return undefined;
  const all = linesOf(text.includes(" \\\n") ? text.replace(/ +\\$|(?<=\S) {1,3}$/gm, "") : text);
  // Among column numbers of two digits, pandas sets those of one a place to the left.
  for (const [i, row] of all.entries()) {
    if (/^ {2}[ \d]+ \d$/.test(row.text) && all[i + 1]?.text.length === row.text.length + 1) row.text += " ";
  }
  const found = findBlocks(all.filter((row) => !isRemark(row)));
  if (!found) return undefined;
  const { titles, blocks, labelled, indent } = found;
  /** @type {{ name: string, block: Block, field: Field }[]} */
  const parts = [];
  /** @type {string[] | undefined} */
  let labels;
  // A header with numbers among its names, or a numbered one with no indent, would pass for a row.
  const numbers = wordsOf(blocks[0].header).map(isValue);
  let plain =
    blocks.length === 1 && !(labelled && numbers.includes(true) && (indent > 0 || numbers.includes(false)));
  for (const block of blocks) {
    const fields = findFields(block, labelled);
    if (!fields || block.body.length === 0) return undefined;
    plain &&= [block.header, ...block.body].every(
      (row, i) => wordsOf(row).length === fields.length - Number(i === 0 && labelled),
    );
    const label = labelled ? fields.shift() : undefined;
    const own = block.body.map((row) => (label ? cellOf(row, label) : ""));
    if (block !== blocks[0] && block.header.text === blocks[0].header.text) return undefined;
    labels ??= own;
    if (own.join("\n") !== labels.join("\n")) {
      throw badLine(
        block.header.line,
        "the rows under these columns are not those under the first; copy the whole printout",
      );
    }
    for (const field of fields) checkWidth(parts.push({ name: cellOf(block.header, field), block, field }));
  }
  const seasonal = labelled && parts.length > 1 && parts.every(({ name }) => SEASON.test(name));
  const numeric = parts.some(({ block, field }) =>
    block.body.every((row) => seasonal || isValue(cellOf(row, field))),
  );
  if (
    !labels ||
    !numeric ||
    (plain && !seasonal) ||
    parts.some(({ name }) => / {2}/.test(name) || (!labelled && (/[,;|"]/.test(name) || isValue(name))))
  )
    return undefined;

  for (const { line } of titles) cells.notes.skip("title line", line);
  if (labelled) cells.notes.add("Skipped the first column, which names the rows.");
  if (seasonal) cells.notes.add("Read the years in order, as one series.");
  const columns = seasonal ? [new Column()] : parts.map(({ name }) => new Column(name));
  for (const i of labels.keys()) {
    for (const [j, { block, field }] of parts.entries()) {
      const row = block.body[i];
      const cell = cellOf(row, field);
      if (cell || !seasonal) columns[seasonal ? 0 : j].add(cells.read(cell, row.line), row.line, cell);
    }
  }
  return columns;
}
