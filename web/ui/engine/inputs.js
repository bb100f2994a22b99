/** Turns the text of controls into values. */

import { readMatrix } from "../../data/index.js";
import { readPoints, shownInputs } from "../fields.js";
import { blame, InputError } from "../kit/lesson.js";
import { pieces } from "../spec-fields.js";

/** @import { Input } from "../kit/lesson.js" */
/** @import { Variate } from "../kit/library.js" */
/** @import { State } from "../fields.js" */

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/**
 * A decimal, a fraction such as 1/3, or an infinity; otherwise NaN.
 * @param {string} text
 */
function readNumber(text) {
  const word = text.trim().replaceAll("−", "-");
  if (/^[+-]?(inf|infinity|∞)$/i.test(word)) return word[0] === "-" ? -Infinity : Infinity;
  const parts = word.split("/");
  if (parts.length > 2 || !parts.every((part) => DECIMAL.test(part))) return NaN;
  return Number(parts[0]) / Number(parts[1] ?? 1);
}

/**
 * A number, or a formula with no variable, such as 2pi or sqrt(2); otherwise NaN.
 * @param {Variate} v
 * @param {string} text
 */
export function readValue(v, text) {
  const x = readNumber(text);
  // "1 -2" is two numbers, R starts a line with [1], and a long text is pasted data.
  if (!Number.isNaN(x) || /[\d.]\s+[-−+][\d.]|\[[\d,]+\]/.test(text) || text.length > 200) return x;
  try {
    return v.typeset(text).variables.length ? NaN : v.formula(text).evaluate(0);
  } catch {
    return NaN;
  }
}

/** The values of all the texts, or undefined at the first that has none. @param {Variate} v @param {string[]} texts */
function readValues(v, texts) {
  const values = [];
  for (const text of texts) {
    const x = readValue(v, text);
    if (Number.isNaN(x)) return undefined;
    values.push(x);
  }
  return values.length ? values : undefined;
}

/** @param {Variate} v @param {string} text such as "a = 1, b = pi/2" */
export function readConstants(v, text) {
  const pairs = pieces(text.replace(/^\s*\{(.*)\}\s*$/s, "$1").replace(/[;\n]/g, ","));
  return Object.fromEntries(
    pairs.map((pair) => {
      const [name, value = "", extra] = pair.split(/<-|[=:]/);
      const x = readValue(v, value);
      if (Number.isNaN(x) || extra !== undefined)
        throw new Error("Give each constant a number, as in a = 1, b = 2.");
      return [name.trim().replace(/^\\/, ""), x];
    }),
  );
}

/** Digits are a whole number, as in `{ seed: 42 }`; anything else is a string. @param {string} text */
export function readSeed(text) {
  const seed = text.trim();
  if (!seed) throw new InputError("seed", "Type a seed: a whole number, or any word.");
  if (!/^\d{1,200}$/.test(seed)) return seed;
  return Number.isSafeInteger(Number(seed)) ? Number(seed) : BigInt(seed);
}

/**
 * Rows as typed, in which fractions, infinities and formulas may stand, or else as pasted from another program.
 * @param {Variate} v
 * @param {string} text
 */
function readRows(v, text) {
  if (!/[/∞√π^]|inf|pi|sqrt|exp|log/i.test(text)) return readMatrix(text);
  const lines = text.trim().split(/\s*[\n;]\s*/);
  const typed = lines.map((line) =>
    readValues(v, /,\s/.test(text) ? line.split(/\s*,\s+/) : line.split(/\s+/)),
  );
  const plain = typed.every((row) => row && row.length === typed[0]?.length);
  return plain ? /** @type {number[][]} */ (typed) : readMatrix(text);
}

/** The ends of an interval that is written 0 < x < 1, x > 0 or 0 to 1. @param {string} text */
function endsOf(text) {
  const parts = text
    .replace(/\\leq?|≤|<=/g, "<")
    .replace(/\\geq?|≥|>=/g, ">")
    .split(/([<>])/)
    .map((part) => part.trim());
  if (parts.length === 1) return text.split(/\sto\s|\.{2,3}|…/);
  const rising = parts[1] === "<" ? parts : parts.toReversed();
  const at = rising.findIndex((part) => /^[a-df-zθ]$/i.test(part));
  const chain = at >= 0 && parts.length <= 5 && (parts[3] ?? parts[1]) === parts[1];
  return chain ? [rising[at - 2] ?? "-Inf", rising[at + 2] ?? "Inf"] : [];
}

/** A list of numbers or formulas, in any brackets, or an interval; otherwise undefined. @param {Variate} v @param {string} text */
export function readTypedList(v, text) {
  const bare = text.trim().replace(/^(?:\\left)?(?:\[|c?\()(.*?)(?:\\right)?[\])]$/s, "$1");
  const ends = endsOf(text);
  // With no comma, spaces part the numbers if they can: 0 pi is two.
  /** @param {string} items */
  const list = (items) => {
    if (/,\s*,/.test(items)) return undefined;
    return (!items.includes(",") && readValues(v, items.trim().split(/\s+/))) || readValues(v, pieces(items));
  };
  return list(bare) ?? list(text) ?? (ends.length === 2 ? readValues(v, ends) : undefined);
}

/** @param {Variate} v @param {string} text */
function readList(v, text) {
  const typed = readTypedList(v, text);
  if (typed) return typed;
  const words = text.trim().replace(/^(\[|c?\()|[\])]$/g, "");
  let rows;
  try {
    rows = readRows(v, words.includes("[") || words.includes("]") ? text : words);
  } catch (error) {
    if (text.includes("\n")) throw error;
  }
  // In one line, a word that is no number must not pass for a column's name.
  const odd = text.includes("\n")
    ? undefined
    : pieces(words).find((piece) => /^\D+$/.test(piece) && Number.isNaN(readValue(v, piece)));
  if (!rows || odd) {
    throw new Error(
      `${odd ? `“${odd.slice(0, 30)}” is not a number. ` : ""}Type numbers with commas between them, such as 0, 1 or 0, Inf.`,
    );
  }
  if (rows.length > 1 && rows[0].length > 1) throw new Error("Give one row or one column of numbers.");
  return rows.flat();
}

/** @param {Variate} v @param {Input} input @param {string} text */
function readSlider(v, { min = -Infinity, max = Infinity, step, free }, text) {
  const x = readValue(v, text);
  if (Number.isNaN(x)) throw new Error("Type a number, such as 2.5, 1/3 or sqrt(2).");
  if (free) return x;
  if (x < min || x > max) throw new Error(`Type a number from ${min} to ${max}.`);
  if (step === 1 && !Number.isInteger(x)) throw new Error("Type a whole number.");
  return x;
}

/** @param {Input} input @param {string} text */
function readPlaced({ min = 0, max = 50 }, text) {
  const points = readPoints(text);
  if (points.some((point) => point.length !== 2 || !point.every(Number.isFinite))) {
    throw new Error("Write each point as x, y and put a semicolon between points.");
  }
  if (points.length < min || points.length > max) {
    throw new Error(`Give ${min === max ? min : `from ${min} to ${max}`} points, not ${points.length}.`);
  }
  return points;
}

/** @param {Variate} v @param {Input} input @param {string} text */
function readInput(v, input, text) {
  if (!text.trim() && input.kind !== "points" && input.kind !== "select") {
    if (input.optional) return undefined;
    throw new Error("This cannot be left empty.");
  }
  switch (input.kind) {
    case "slider":
      return readSlider(v, input, text);
    case "toggle":
      if (text !== "true" && text !== "false") throw new Error("This must be true or false.");
      return text === "true";
    case "select":
      if (!input.options?.some(([value]) => value === text)) throw new Error("Pick one from the list.");
      return text;
    case "distribution":
      return v.from(text);
    case "numbers":
      return readList(v, text);
    case "matrix":
      return readRows(v, text);
    case "points":
      return readPlaced(input, text);
    default:
      return text;
  }
}

/**
 * The values of the inputs that are shown. An error names the input at fault.
 * @param {Variate} v
 * @param {Record<string, Input>} inputs
 * @param {State} state
 * @returns {Record<string, any>}
 */
export function readInputs(v, inputs, state) {
  return Object.fromEntries(
    shownInputs(inputs, state).map(([name, input]) => [
      name,
      blame(name, () => readInput(v, input, state[name] ?? "")),
    ]),
  );
}
