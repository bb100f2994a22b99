/** The state of a view is a record of text, the same in a link, an attribute and a control. */

/** @import { Input } from "./kit/lesson.js" */
/** @typedef {Record<string, string>} State */

/** @type {Input} */
export const SEED = { kind: "text", label: "Seed", value: 1 };

/** @param {Record<string, string | number | boolean>} values @returns {State} */
export const asText = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, String(value)]));

/** @param {Record<string, Input>} inputs @returns {State} */
export const presetOf = (inputs) =>
  Object.fromEntries(Object.entries(inputs).map(([name, input]) => [name, String(input.value)]));

/**
 * The inputs whose conditions hold.
 * @param {Record<string, Input>} inputs
 * @param {State} state
 */
export function shownInputs(inputs, state) {
  return Object.entries(inputs).filter(([, { when = {} }]) =>
    Object.entries(when).every(([other, values]) => values.map(String).includes(state[other])),
  );
}

/**
 * The points in "x, y; x, y". An entry that is not a number is NaN.
 * @param {string} text
 */
export function readPoints(text) {
  const pairs = text.split(/[;\n]/).filter((pair) => pair.trim());
  return pairs.map((pair) =>
    pair
      .trim()
      .replaceAll("−", "-")
      .split(/[\s,]+/)
      .map(Number),
  );
}

/** @param {number[][]} points */
export const writePoints = (points) => points.map((point) => point.join(", ")).join("; ");
