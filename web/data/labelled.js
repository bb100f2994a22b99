// Values that are printed each with a label: R's named vectors and pandas' series. Both programs print
// tables of counts in the same way.

import { isMissing, looksNumeric } from "./cells.js";
import { Column } from "./column.js";
import { areCounts, areShares, falls, judge, refuseCounts, rising } from "./counts.js";
import { lineAt } from "./report.js";

/** @import { Cells } from "./cells.js" */
/** @typedef {{ text: string, line: number }} Line */

/** @param {string} text @returns {Line[]} those that hold anything */
export const linesOf = (text) =>
  text.split("\n").flatMap((row, i) => (/\S/.test(row) ? [{ text: row, line: i + 1 }] : []));

/** @param {string} word */
export const isValue = (word) => looksNumeric(word) || isMissing(word);

/**
 * The names above a line of values, each of which ends where its value does.
 * @param {string} above
 * @param {string} below
 */
function pairUp(above, below) {
  const values = [...below.matchAll(/\S+/g)];
  const width = below.trimEnd().length;
  // A paste often loses the spaces before its first word.
  const names = above.trimEnd().padStart(width);
  const ends = values.map(({ 0: word, index }) => index + word.length);
  const aligned =
    names.length === width && ends.every((end) => names[end - 1] !== " " && (names[end] ?? " ") === " ");
  const even = ends.every((end, i) => end === (ends[0] + 1) * (i + 1) - 1);
  if (!aligned || !even || !values.every(([word]) => isValue(word))) return undefined;
  return values.map(([word], i) => ({ name: names.slice(ends[i - 1] ?? 0, ends[i]).trim(), word }));
}

/**
 * Reads lines of names and of values in turn, or gives nothing if the text is not like that.
 * @param {string} text
 * @param {Cells} cells
 */
export function readNamedVector(text, cells) {
  const lines = linesOf(text);
  const title = lines.length % 2 ? lines.shift() : undefined;
  const entries = [];
  for (let i = 0; i < lines.length; i += 2) {
    const pairs = pairUp(lines[i].text, lines[i + 1].text);
    if (!pairs) return undefined;
    for (const pair of pairs) entries.push({ ...pair, line: lines[i + 1].line });
  }
  if (entries.length < 2 || (title && /^\s*[-+.]?\d/.test(title.text))) return undefined;
  const names = entries.map(({ name }) => name).filter((name) => name !== "<NA>" && name !== "Sum");
  const numbers = entries.filter(({ name }) => name !== "Sum").map(({ word }) => Number(word));
  const sorted = falls(numbers) && new Set(names).size === names.length;
  const levels =
    rising(names.map(Number)) ||
    names.join() === "FALSE,TRUE" ||
    (sorted && names.every((name) => /^-?\d+$/.test(name)));
  const spaced = lines.every((row, i) => row.text.endsWith(" ") || i === lines.length - 1);
  const padded = lines.some((row) => /^ | {2}/.test(row.text));
  const wraps = lines.length > 2 && lines[0].text.length > 30 && lines[0].text !== lines[2].text;
  const tallies = areCounts(numbers) || areShares(numbers);
  // Without R's closing spaces, or with numbers for names, these could be the rows of a matrix.
  if (lines.length > 2 && !wraps) return undefined;
  // Above a table R prints the variable's name, or an empty line.
  const titled = title
    ? !/\s/.test(title.text.trim())
    : /^ *\n/.test(text) && !cells.notes.skipped("command");
  if (names.every(looksNumeric)) {
    const ordinal = names.every((name) => /^[1-9]\d*$/.test(name)) && new Set(names).size === names.length;
    if (
      levels && tallies
        ? !(spaced || (padded && (names.length > 2 || titled)))
        : !(ordinal && !areCounts(numbers) && (spaced || wraps))
    )
      return undefined;
  } else if (!spaced && !wraps && !(padded && (entries.length > 5 || (titled && tallies)))) return undefined;

  const listed =
    /^(?:a,b|A,B|(\D+)1,\1[2])/.test(names.join()) ||
    (names.length > 20 && names.every((name, i) => name === String(i + 1)));
  // A table has its levels in order, or else its counts.
  const tabular =
    (levels ||
      falls(numbers) ||
      names.every((name, i) => i === 0 || name.localeCompare(names[i - 1]) > 0) ||
      /^[[(]/.test(names[0])) &&
    !listed;
  if (tallies) {
    const sure = titled || tabular || areShares(numbers);
    refuseCounts(sure ? "counts" : "doubtful", lines[0].line, "r", cells.notes);
  }
  if (title) cells.notes.skip("title line", title.line);
  cells.notes.add("Skipped the names above the values.");
  const column = new Column();
  for (const { word, line } of entries) column.add(cells.read(word, line), line, word);
  return [column];
}

export const SERIES_FOOTER =
  /^(?:Freq: \S+|(?:Freq: \S+, )?(?:Name: (.{0,200}?), )?(?:Length: \d+, )?dtype: [\w[\]]+(?:\nCategories .*)?)\s*(?![\s\S])/m;

/**
 * Reads a label and a value from each line, or gives nothing if the text is not one series.
 * @param {string} text
 * @param {Cells} cells
 */
export function readSeries(text, cells) {
  const footer = SERIES_FOOTER.exec(text);
  if (!footer) return undefined;
  const lines = linesOf(text.slice(0, footer.index));
  const parts = lines.map((row) => /^(.*?\S)? {3,}(\S+) *$/.exec(row.text));
  const first = parts.findIndex((part) => part && isValue(part[2]));
  if (first < 0 || parts.includes(null, first) || lines.some((row, i) => i < first && /^\d/.test(row.text)))
    return undefined;
  for (const { line } of lines.slice(0, first)) cells.notes.skip("title line", line);
  const column = new Column();
  const labels = lines.slice(first).map(({ line }, i) => {
    const [, label = "", word] = parts[first + i] ?? [];
    column.add(cells.read(word, line), line, word);
    return label;
  });
  // Only value_counts and its like give labels that start at 1 and have a count each.
  const values = [...column.values];
  const fromOne =
    labels.every((label, i) => label === String(i + 1)) &&
    areCounts(values) &&
    values.length <= 20 &&
    Math.min(...values) > 2;
  const verdict = /^(?:count|proportion)$/.test(footer[1]) || fromOne ? "counts" : judge(labels, values);
  refuseCounts(verdict, lines[first].line, "python", cells.notes);
  cells.notes.skip("comment", lineAt(text, footer.index));
  cells.notes.add("Skipped the first column, which names the rows.");
  return [column];
}
