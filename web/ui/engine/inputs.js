/** Turns the text of controls into values. */

import { readMatrix } from "../../data/index.js";
import { readPoints, shownInputs } from "../fields.js";
import { blame, InputError } from "../kit/lesson.js";

/** @import { Input } from "../kit/lesson.js" */
/** @import { Variate } from "../kit/library.js" */
/** @import { State } from "../fields.js" */

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/**
 * A decimal, a fraction such as 1/3, or an infinity; otherwise NaN.
 * @param {string} text
 */
export function readNumber(text) {
  const word = text.trim().replaceAll("−", "-");
  if (/^[+-]?(inf|infinity|∞)$/i.test(word)) return word[0] === "-" ? -Infinity : Infinity;
  const parts = word.split("/");
  if (parts.length > 2 || !parts.every((part) => DECIMAL.test(part))) return NaN;
  return Number(parts[0]) / Number(parts[1] ?? 1);
}

/** Digits are a whole number, as in `{ seed: 42 }`; anything else is a string. @param {string} text */
export function readSeed(text) {
  const seed = text.trim();
  if (!seed) throw new InputError("seed", "Type a seed: a whole number, or any word.");
  if (!/^\d{1,200}$/.test(seed)) return seed;
  return Number.isSafeInteger(Number(seed)) ? Number(seed) : BigInt(seed);
}

/**
 * Rows as typed, in which fractions and infinities may stand, or else as pasted from another program.
 * @param {string} text
 */
function readRows(text) {
  const lines = text.trim().split(/\s*\n\s*/);
  const separator = /,\s/.test(text) ? /\s*,\s+/ : /\s+/;
  const typed = lines.map((line) => line.split(separator).map(readNumber));
  const plain = typed.every((row) => row.length === typed[0].length && !row.some(Number.isNaN));
  return plain && /[/∞]|inf/i.test(text) ? typed : readMatrix(text);
}

/** @param {string} text */
function readList(text) {
  const words = text.trim().replace(/^(\[|c?\()|[\])]$/g, "");
  const typed = words.split(/\s*,\s*/).map(readNumber);
  if (!typed.some(Number.isNaN)) return typed;
  const rows = readRows(words.includes("[") || words.includes("]") ? text : words);
  if (rows.length > 1 && rows[0].length > 1) throw new Error("Give one row or one column of numbers.");
  return rows.flat();
}

/** @param {Input} input @param {string} text */
function readSlider({ min = -Infinity, max = Infinity, step, free }, text) {
  const x = readNumber(text);
  if (Number.isNaN(x)) throw new Error("Type a number, such as 2.5 or 1/3.");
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
      return readSlider(input, text);
    case "toggle":
      if (text !== "true" && text !== "false") throw new Error("This must be true or false.");
      return text === "true";
    case "select":
      if (!input.options?.some(([value]) => value === text)) throw new Error("Pick one from the list.");
      return text;
    case "distribution":
      return v.from(text);
    case "numbers":
      return readList(text);
    case "matrix":
      return readRows(text);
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
