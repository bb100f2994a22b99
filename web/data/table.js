// CSV, TSV, printed data frames, and numbers that are simply listed.

import { isMissing, looksNumeric } from "./cells.js";
import { Column, checkWidth } from "./column.js";
import { judge, refuseCounts } from "./counts.js";
import { filled, findDelimiter, findLayout, firstRows, SAMPLED_ROWS } from "./layout.js";
import { badLine, counted, quote } from "./report.js";
import { isBlank, isRemark, LONG_LINE, NONE, piecesOf, rowsOf, SPACES } from "./rows.js";

/** @import { Cells } from "./cells.js" */
/** @import { Layout } from "./layout.js" */
/** @import { Row } from "./rows.js" */

const TOTAL = /^(?:(?:grand )?totals?|sum|mean|average):?$/i;
/** What stands before the values in `Draws: 0.5, 0.7, 0.9`, when that is the only line. */
const LABEL = /^ *\p{L}[\p{L}\d_. ]{0,60}[:=] +(?=[-+−.]?\d[^\n:=]*\n*$)/u;

/** @param {Row} row */
const isAllValues = (row) => row.cells.every((cell) => looksNumeric(cell) || isMissing(cell));

/**
 * Adds the last line to the first rows, if they stop short of it.
 * @param {Row[]} rows
 * @param {string} text
 * @param {string} delimiter
 */
function withLast(rows, text, delimiter) {
  const last = text.slice(text.trimEnd().lastIndexOf("\n") + 1);
  const more =
    rows.length === SAMPLED_ROWS && !last.includes('"') && last.trim() !== rows.at(-1)?.text.trim();
  return more ? [...rows, ...firstRows(last, delimiter)] : rows;
}

/**
 * Whether the rows are one list of values, on one line or wrapped like prose.
 * @param {Row[]} rows
 * @param {string} delimiter
 */
function isList(rows, delimiter) {
  const start = rows.findIndex(isAllValues);
  const [header, body] = [rows[start - 1], rows.slice(start)];
  if (delimiter === NONE || start < 0) return rows.length === 1 && delimiter !== NONE;
  const widths = body.map((row) => filled(row.cells));
  if (body.length === 1) return !header || (filled(header.cells) === 1 && widths[0] > 2);
  const last = widths.pop() ?? 0;
  if (header || widths.some((width) => width < 3)) return false;
  const even = widths.every((width) => width === widths[0]);
  if (delimiter !== SPACES) {
    return body.every((row, i) => (row.cells.at(-1) === "") === i < widths.length) && delimiter === ",";
  }
  if (even) return last < widths[0];
  // Wrapped, each line ends only because the next value would not fit on it.
  const longest = Math.max(...body.map((row) => row.text.length));
  return (
    longest >= 30 &&
    widths.slice(1).every((_, i) => body[i].text.length + 1 + body[i + 1].cells[0].length >= longest)
  );
}

/**
 * @param {string} text
 * @param {string} delimiter
 * @param {Cells} cells
 * @param {number} start the first line of the list
 */
function readList(text, delimiter, cells, start) {
  const column = new Column();
  let lines = 0;
  /** @param {string[]} found @param {number} line */
  const add = (found, line) => {
    for (const cell of found) column.add(cells.read(cell, line), line, cell);
  };
  /** @type {(row: string, line: number) => boolean} */
  const takeLong = (row, line) => {
    if (row.length <= LONG_LINE || line < start) return false;
    let end = row.length;
    while (row[end - 1] === delimiter || row[end - 1] === " ") end--;
    for (const piece of piecesOf(row.slice(0, end), delimiter)) add(piece, line);
    return ++lines > 0;
  };
  for (const row of rowsOf(text, delimiter, takeLong)) {
    if (isBlank(row)) continue;
    if (isRemark(row) || row.line < start) cells.notes.skip("line", row.line);
    else if (++lines) add(row.cells.slice(0, filled(row.cells)), row.line);
  }
  if (lines > 1) cells.notes.add("Read the lines in order, as one sample.");
  return [column];
}

/**
 * The text with its last line cut short, if that is very long: its start shows the layout as well.
 * @param {string} text
 */
function withShortLast(text) {
  const { length } = text.trimEnd();
  const start = text.lastIndexOf("\n", length - 1) + 1;
  if (length - start <= LONG_LINE || start > LONG_LINE) return text;
  const part = text.slice(start, start + LONG_LINE);
  const cut = [";", "\t", "|", ", ", " ", '","', ","]
    .map((mark) => part.lastIndexOf(mark) + Number(mark[0] === '"'))
    .find((at) => at > LONG_LINE / 2);
  return cut ? text.slice(0, start + cut) : text;
}

/**
 * The names in a comment just above the values, where NumPy's savetxt puts them.
 * @param {Row | undefined} comment
 * @param {number} width
 */
function commentedNames(comment, width) {
  const names = comment?.text.startsWith("# ")
    ? comment.text
        .slice(2)
        .trim()
        .split(/\s*[,;\t]\s*|\s+/)
    : [];
  return names.length === width ? names : [];
}

/**
 * Fills values from a line that holds just so many ordinary numbers, and says whether it did.
 * @param {string} row
 * @param {string} delimiter
 * @param {Cells} cells
 * @param {boolean} named whether the first is the row's number, which may be in quotes
 * @param {Float64Array} values
 */
function readPlain(row, delimiter, cells, named, values) {
  for (let i = 0, from = 0; i < values.length; i++) {
    while (row[from] === " ") from++;
    const next = row.indexOf(delimiter, from);
    if (next < 0 !== (i === values.length - 1)) return false;
    const to = next < 0 ? row.length : next;
    const quotes = named && i === 0 && row[from] === '"' && row[to - 1] === '"' ? 1 : 0;
    values[i] = cells.plain(row.slice(from + quotes, to - quotes));
    if (!Number.isFinite(values[i])) return false;
    from = to + 1;
  }
  return true;
}

/**
 * @param {string} text
 * @param {string} delimiter
 * @param {Layout} layout
 * @param {Cells} cells
 */
function readRows(text, delimiter, layout, cells) {
  const { width, least, start, header } = layout;
  const { notes } = cells;
  const columns = Array.from({ length: width }, (_, i) => new Column(layout.names[i]));
  const rowNames = layout.rowNames || (width === 2 && /dtype: \w+\s*$/.test(text.slice(-100)));
  /** @type {Row | undefined} a line under the table, which is a fault if more values follow */
  let footer;
  let lastLine = start;
  let blanks = 0;
  let numberedTitles = 0;
  const values = new Float64Array(width);
  /** @type {(row: string, line: number) => boolean} most rows are only numbers, and need no other check */
  const take = (row, line) => {
    if (line <= start || blanks > 0 || footer || !readPlain(row, delimiter, cells, rowNames, values))
      return false;
    for (let i = rowNames ? 1 : 0; i < width; i++) columns[i].add(values[i], line, row);
    lastLine = line;
    return true;
  };
  for (const row of rowsOf(text, delimiter, take)) {
    const { line, cells: found } = row;
    if (isBlank(row)) {
      if (line > start) blanks++;
    } else if (isRemark(row)) {
      const names = line === start - 1 && !header ? commentedNames(row, width) : [];
      for (const [i, name] of names.entries()) columns[i].name = name;
      if (names.length === 0) notes.skip("comment", line);
    } else if (line < start) {
      if (line !== header?.line) notes.skip("title line", line);
      if (
        delimiter === SPACES &&
        /^\d+$/.test(found[0]) &&
        found.slice(1).some(looksNumeric) &&
        ++numberedTitles > 2
      ) {
        throw badLine(
          line,
          "these rows do not line up with those below; save the table with write.csv or to_csv",
        );
      }
    } else if (row.text === header?.text && !isAllValues(row)) {
      notes.skip("repeated header", line);
    } else if (line > start && isFooter(row, blanks > 0 || !!footer, width)) {
      footer ??= row;
      notes.skip("closing line", line);
    } else {
      if (footer) throw badLine(footer.line, "a total or a line of text lies among the values; remove it");
      if (found.length < least || (found.length > width && filled(found) > width)) {
        const cause = `this row has ${counted(found.length, "cell")} where the others have ${width}`;
        throw badLine(line, `${cause}; mend it, writing NA for a missing value`);
      }
      for (; blanks > 0; blanks--) notes.skip("blank line", lastLine + 1);
      lastLine = line;
      for (let i = rowNames ? 1 : 0; i < width; i++) {
        const cell = found[i] ?? "";
        columns[i].add(cells.read(cell, line), line, cell);
      }
    }
  }
  if (rowNames && width === 2 && layout.labels?.length === columns[1].length) {
    const { labels } = layout;
    const verdict = judge(labels, [...columns[1].values]);
    // Rows that are simply numbered give no cause for doubt, and a few may fall or form a hump by chance.
    const numbered =
      labels.every((label, i) => Number(label) === Number(labels[0]) + i) && Number(labels[0]) < 2;
    const sure = labels.length > 7 || (!numbered && labels.every((label) => /^[-\d[(]/.test(label)));
    if (verdict === "counts") refuseCounts(sure ? verdict : "doubtful", start, "any", notes);
    else if (!numbered) refuseCounts(verdict, start, "any", notes);
  }
  if (rowNames) notes.add("Skipped the first column, which names the rows.");
  return rowNames ? columns.slice(1) : columns;
}

/**
 * @param {Row} row
 * @param {boolean} apart whether it is set off from the values above
 * @param {number} width
 */
function isFooter({ cells, text }, apart, width) {
  if (width > 1 && cells[0].charCodeAt(0) > 64 && TOTAL.test(cells[0])) return true;
  return apart && /^"?\p{L}+[ :]/u.test(text) && (filled(cells) === 1 || !cells.some(looksNumeric));
}

/**
 * @param {string} source
 * @param {Cells} cells
 * @param {{ decimal?: string, delimiter?: string, matrix?: boolean }} options
 * @returns {{ columns: Column[], delimiter: string }}
 */
export function readTable(source, cells, options) {
  const hint = /^"?sep=(.)"?$/m.exec(source.slice(0, 9)); // Excel's
  const label = LABEL.exec(source)?.[0] ?? "";
  if (label) cells.notes.add(`Skipped the label ${quote(label.trim())}.`);
  const text = source.slice(hint?.index === 0 ? hint[0].length : label.length);
  const sample = withShortLast(text);
  const delimiter = options.delimiter ?? hint?.[1] ?? findDelimiter(sample, options);
  const rows = firstRows(sample, delimiter);
  if (rows.length === 0) return { columns: [], delimiter };
  if (!options.matrix && isList(withLast(rows, sample, delimiter), delimiter)) {
    const { line } = rows.find(isAllValues) ?? rows[0];
    return { columns: readList(text, delimiter, cells, line), delimiter };
  }
  checkWidth(Math.max(...rows.map((row) => row.cells.length)));
  const layout = findLayout(rows, delimiter, options.matrix ? undefined : cells.notes);
  if (delimiter === SPACES && layout.width === 5 && !layout.header) {
    cells.notes.add("Read five columns; if this is one sample from R's write(), give that ncolumns = 1.");
  }
  return { columns: readRows(text, delimiter, layout, cells), delimiter };
}
