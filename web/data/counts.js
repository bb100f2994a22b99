// Tables of counts and other summaries, which would pass for a few draws.

import { badLine, lineAt } from "./report.js";

/** @import { Column } from "./column.js" */
/** @import { Notes } from "./report.js" */

const RAW = {
  r: 'cat(x, sep = "\\n") in R',
  python: 'print(*x, sep="\\n") in Python',
  julia: "foreach(println, x) in Julia",
  matlab: "fprintf('%.17g\\n', x) in MATLAB",
  any: 'cat(x, sep = "\\n") in R or print(*x, sep="\\n") in Python',
};
/** @typedef {keyof typeof RAW} Program */

export const COUNTS = "a table of counts or shares";

/**
 * @param {number} line
 * @param {string} what
 * @param {Program} program
 */
export const notDraws = (line, what, program) =>
  badLine(line, `this is ${what}, not the draws; print the draws themselves with ${RAW[program]}`);

/** @type {[RegExp, string, Program][]} what gives each away */
const SIGNS = [
  [/^ *Min\. +(?:1st Qu\.|:)|^ *[xy] +y *\n +Min\./m, "a summary", "r"],
  [/^count\s+\d.*\nmean\s|^DescribeResult\(/m, "a summary", "python"],
  [/^Summary Stats:/m, "a summary", "julia"],
  [/^(?: *[\d.]+%){2,} *\n *-?\d/m, "a summary by quantiles", "r"],
  [/^ *The decimal point is .*\|/m, "a stem-and-leaf plot", "r"],
  [/^\$breaks\n/m, `a histogram, which is ${COUNTS}`, "r"],
  [/^Run Length Encoding/m, "a table of counts of runs", "r"],
  [/^(?:Counter\(\{|UniqueCountsResult\(|defaultdict\(<class 'int'>)/m, COUNTS, "python"],
  [/^col_0 .*\n\S+ *\n/m, COUNTS, "python"],
  [/^Dict\{\w+, ?\w+\}(?: with \d+ entr|\()|^Dict\(\S+ => \d/m, COUNTS, "julia"],
  [/^ *Value +Count +Percent *$/m, COUNTS, "matlab"],
  // R's table of two variables: the name of one, the other's beside its levels, then rows of counts.
  [
    /^(?: +[\w.$]*\n[\w.$]*|[\w.$]+\n[\w.$]+(?= +[\dF]))(?: +\S+)+\n(?: {2}\S+(?: +\d+)+\n)+ {2}\S+(?: +\d+)+\s*(?![\s\S])/m,
    COUNTS,
    "r",
  ],
];

/** @param {string} head the start of the text */
export function refuseSummary(head) {
  for (const [sign, what, program] of SIGNS) {
    const found = sign.exec(head);
    if (found) throw notDraws(lineAt(head, found.index), what, program);
  }
}

/** @param {ArrayLike<number>} xs */
const sum = (xs) => Array.from(xs).reduce((total, x) => total + x, 0);

/** @param {number[]} xs */
export const areCounts = (xs) => xs.every((x) => Number.isInteger(x) && x >= 0);

/**
 * Whether values add up to 1 or to 100, as nearly as their rounding allows.
 * @param {number[]} xs
 */
export function areShares(xs) {
  if (areCounts(xs) || xs.length < 2 || !xs.every((x) => x >= 0)) return false;
  const places = [1, 2, 3, 4].find((k) =>
    xs.every((x) => Math.abs(x * 10 ** k - Math.round(x * 10 ** k)) < 1e-6),
  );
  const slack = 10 ** -(places ?? 5) * Math.sqrt(xs.length);
  return (xs.length > 30 ? [1] : [1, 100]).some(
    (whole) => Math.abs(sum(xs) - whole) <= Math.min(slack, whole / 40),
  );
}

/** @param {number[]} xs */
export const rising = (xs) => xs.every((x, i) => i === 0 || x > xs[i - 1]);

/** @param {number[]} xs whether they come as value_counts puts them, the largest first */
export const falls = (xs) => xs.every((x, i) => i === 0 || x <= xs[i - 1]) && xs[0] > xs[xs.length - 1];

/**
 * Whether whole numbers rise to one peak and fall from it, but for noise, and by far more than noise.
 * Draws in their order almost never do.
 * @param {number[]} xs
 */
function isHump(xs, noise = xs.length > 7 ? 0.12 : 0.02) {
  const [top, least] = [Math.max(...xs), Math.min(...xs)];
  const peak = xs.indexOf(top);
  let [along, against] = [0, 0];
  for (let i = 1; i < xs.length; i++) {
    // The noise in the root of a count is the same at any size.
    const step = (Math.sqrt(xs[i]) - Math.sqrt(xs[i - 1])) * (i <= peak ? 1 : -1);
    if (step > 0) along += step;
    else against -= step;
  }
  return xs.length >= 5 && top >= 12 && top >= 4 * least && against <= noise * along;
}

/** A table has a row for each value that occurs, and so is seldom longer than this. */
const MOST_LEVELS = 200;

/**
 * Judges values beside their labels, by their pattern alone.
 * @param {string[]} labels
 * @param {number[]} values
 * @returns {"counts" | "doubtful" | "draws"}
 */
export function judge(labels, values) {
  if (values.length < 2 || values.length > MOST_LEVELS || new Set(labels).size < labels.length)
    return "draws";
  if (labels.some((label) => /^\d{4}-\d\d|^\d{4}Q/.test(label))) return "draws";
  const counted = [0, 1].some((first) => labels.every((label, i) => label === String(first + i)));
  const falling = falls(values);
  if (areShares(values))
    return counted && !falling && !isHump(values.map((x) => 1e4 * x)) ? "doubtful" : "counts";
  if (!areCounts(values)) return "draws";
  if (isHump(values) || labels.every((label) => /^[[(].*,.*[\])]$/.test(label))) return "counts";
  if (values.includes(0)) return "draws";
  if (falling && (!counted || values.length > 5)) return "counts";
  return labels.some((label) => /^-|\./.test(label)) && !labels.some((label) => Number.isNaN(+label))
    ? "counts"
    : "doubtful";
}

/**
 * Refuses counts, and remarks on values that may be counts.
 * @param {ReturnType<typeof judge>} verdict
 * @param {number} line
 * @param {Program} program
 * @param {Notes} notes
 */
export function refuseCounts(verdict, line, program, notes) {
  if (verdict === "counts") throw notDraws(line, COUNTS, program);
  if (verdict === "doubtful")
    notes.add(
      `Read the values as draws. If they are ${COUNTS}, print the draws instead, with ${RAW[program]}.`,
    );
}

const SURE_NAME = /^(?:Freq|proportion)$/;
const LIKELY_NAME = /^(?:0|n|counts?|freq(?:uency)?|prop|share|percent)$/i;
const LEVEL_NAME = /^(?:x|k|values?|var1|outcomes?|levels?|faces?)$/i;

/**
 * Refuses columns of values and of how often each occurs.
 * @param {Column[]} columns
 * @param {Notes} notes
 */
export function refuseCountColumns(columns, notes) {
  const [first, second] = columns;
  if (!first || first.length > MOST_LEVELS || columns.length > MOST_LEVELS) return;
  if (!second) {
    const values = [...first.values];
    const humped =
      values.length > 5 && areCounts(values) && isHump(values, 0.3) && !falls(values.toReversed());
    return refuseCounts(humped ? "doubtful" : "draws", 1, "any", notes);
  }
  if (columns.length > 4 && first.length <= 2) {
    // Levels above their counts, either as the names or as a row.
    const levels = columns.map(({ name, values }) =>
      first.length === 1 ? Number(name || Number.NaN) : values[0],
    );
    const counts = columns.map(({ values }) => values[first.length - 1]);
    if (rising(levels) && areCounts(counts) && !counts.includes(0))
      refuseCounts(first.length === 1 || isHump(counts) ? "counts" : "doubtful", 1, "any", notes);
  }
  if (columns.length > 4 || second.texts > 0) return;
  const values = [...second.values];
  const labels = first.texts > 0 ? values.map((_, i) => `level ${i}`) : Array.from(first.values, String);
  const tallies = areCounts(values) || areShares(values);
  if (!tallies || values.length < 2 || new Set(labels).size < values.length) return;
  const named = LIKELY_NAME.test(second.name);
  const ordered = first.texts > 0 || rising([...first.values]) || falls(values);
  const shaped = first.texts === 0 && values.length >= 5 && (isHump(values) || falls(values));
  const bare = columns.length === 2 && !second.name && areCounts([...first.values, ...values]);
  const sure =
    SURE_NAME.test(second.name) ||
    (ordered && (named ? shaped || LEVEL_NAME.test(first.name) : bare && shaped));
  if (sure) throw notDraws(1, COUNTS, "any");
  const possible =
    first.texts === 0 &&
    rising([...first.values]) &&
    areCounts([...first.values, ...values]) &&
    !values.includes(0);
  if (named || (possible && values.length > 2 && values.length <= 30))
    notes.add(
      `If the second column of numbers says how often each value occurs, this is ${COUNTS}, not the draws.`,
    );
}

/**
 * Refuses the pairs of arrays that NumPy's unique and histogram give.
 * @param {unknown[][]} rows
 * @param {number} line
 */
export function refuseCountRows(rows, line) {
  if (rows.length !== 2 || !rows.every((row) => row.length > 1 && row.every((x) => typeof x === "number")))
    return;
  const [first, second] = /** @type {number[][]} */ (rows);
  const unique = first.length === second.length && rising(first) && areCounts(second) && !second.includes(0);
  if (unique || (second.length === first.length + 1 && rising(second)))
    throw notDraws(line, COUNTS, "python");
}
