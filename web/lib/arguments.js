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
  typeof value === "object" &&
  value !== null &&
  (value.constructor === Object || RESIDENT in value || kindOf(value) === "Object");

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

/**
 * Refuses options that follow a function's last argument, where they would be dropped without a word.
 * The index and the array that `map` passes are no options.
 * @param {string} owner
 * @param {unknown} extra the first argument past the last
 */
export function noOptions(owner, extra) {
  if (!isRecord(extra)) return;
  const parameter = RESIDENT in extra ? "options" : Object.keys(extra)[0];
  if (parameter === undefined) return;
  const what = RESIDENT in extra ? "a distribution or a generator" : `{ ${parameter}: … }`;
  const message = `${owner} was given ${what} after its last argument, and has no use for it there`;
  throw new VariateError("bad-argument", message, { parameter });
}

/**
 * Makes each method of an object refuse options past the arguments that it declares, so none of these
 * may have a default value. That costs some 20 ns a call: a hot method calls `noOptions` itself.
 * @template {object} T
 * @param {T} object
 * @param {string[]} hot the methods to leave as they are
 */
export function guardMethods(object, ...hot) {
  for (const [name, { value: method }] of Object.entries(Object.getOwnPropertyDescriptors(object))) {
    if (typeof method !== "function" || name === "constructor" || hot.includes(name)) continue;
    const { length } = method;
    /** @this {unknown} @param {unknown[]} args */
    function guarded(...args) {
      if (args.length > length) noOptions(name, args[length]);
      return method.apply(this, args);
    }
    Object.defineProperties(guarded, { name: { value: name }, length: { value: length } });
    Object.defineProperty(object, name, { value: guarded });
  }
  return object;
}

/** The key under which a distribution or generator gives its record. */
export const RESIDENT = Symbol.for("variate.resident");
