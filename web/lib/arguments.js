// Checks on the few arguments that never reach Go.

import { VariateError } from "./errors.js";

/** The most numbers in one result. */
export const MAX_NUMBERS = 2 ** 28;

/** The most numbers in a result that costs far more than 8 bytes a number. */
export const MAX_RECORDED = 2 ** 24;

/** @param {unknown} value */
function describe(value) {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === "bigint") return "a BigInt";
  if (typeof value === "function" || typeof value === "symbol") return `a ${typeof value}`;
  if (typeof value !== "object" || value === null) return String(value);
  return isArray(value) ? "an array" : "an object";
}

/**
 * @param {string} parameter
 * @param {string} wanted
 * @param {unknown} value
 * @param {string} [label] the part of the parameter that is wrong
 */
export function wrong(parameter, wanted, value, label = parameter) {
  return new VariateError("bad-argument", `${label} must be ${wanted}, not ${describe(value)}`, {
    parameter,
  });
}

/** @param {unknown} value The built-in kind of a value, whichever frame made it. */
export const kindOf = (value) => Object.prototype.toString.call(value).slice(8, -1);

/**
 * @param {unknown} value
 * @returns {value is ArrayLike<unknown>} whether it is an array or a typed array
 */
export const isArray = (value) => Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);

/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
export const isRecord = (value) =>
  typeof value === "object" && value !== null && (value.constructor === Object || kindOf(value) === "Object");

/**
 * @param {string} parameter
 * @param {unknown} value
 * @param {number} limit
 * @param {string} [mend] what to do about a count past the limit
 */
export function count(parameter, value, limit, mend = "ask for fewer") {
  if (typeof value !== "number" || !Number.isInteger(value) || value < 0) {
    throw wrong(parameter, "a whole number ≥ 0", value);
  }
  if (value > limit) {
    const message = `${parameter} is ${value}, and the limit here is ${Math.floor(limit)}; ${mend}`;
    throw new VariateError("limit", message, { parameter });
  }
  return value + 0;
}

/**
 * Checks an object of options, which may be left out.
 * @template {object} T
 * @param {import("./bridge.js").Bridge} bridge
 * @param {string} owner
 * @param {T | undefined} options
 * @param {string[]} allowed
 * @returns {Partial<T>}
 */
export function optionsOf(bridge, owner, options, allowed) {
  if (options === undefined) return {};
  if (!isRecord(options) || RESIDENT in options) {
    throw wrong("options", `an object such as { ${allowed[0]}: … }`, options, `the options of ${owner}`);
  }
  for (const key in options) {
    if (!allowed.includes(key)) bridge.call("only", owner, key, allowed);
  }
  return options;
}

/** The key under which a distribution or generator gives its record. */
export const RESIDENT = Symbol.for("variate.resident");
