// A formula on its own, to evaluate or to plot.

import { count, isArray, kindOf, MAX_NUMBERS, noOptions, optionsOf, wrong } from "./arguments.js";
import { VariateError } from "./errors.js";
import { mathml } from "./typeset.js";
import { Message } from "./wire.js";

/** @import { Bridge } from "./bridge.js" */
/** @import * as Types from "./types.js" */
/** @typedef {{ text: string, params: unknown, variables: readonly string[], given: string[] }} Source */

/** Numbers that cross in one call. */
const BLOCK = 16384;
const MAX_VARIABLES = 4096;
/** Each derivative may be several times as large as the one before. */
const MAX_ORDER = 4;
/** The step that takes a logarithm; any other is the index of a variable to differentiate by. */
const LOG = -1;

let lastId = 0;

/**
 * @param {string} name
 * @param {unknown} x
 * @returns {number | Float64Array}
 */
function coordinate(name, x) {
  if (typeof x === "number") return x;
  if (!isArray(x)) throw wrong(name, "a number or an array of numbers", x);
  count(`${name}.length`, x.length, MAX_NUMBERS);
  if (kindOf(x) === "Float64Array") return /** @type {Float64Array} */ (x);
  const numbers = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) {
    const item = x[i];
    if (typeof item !== "number") throw wrong(name, "a number", item, `${name}[${i}]`);
    numbers[i] = item;
  }
  return numbers;
}

/**
 * Makes the function that the steps derive from a formula.
 * @param {Bridge} bridge
 * @param {Source} source
 * @param {number[]} steps
 * @returns {(...point: unknown[]) => any}
 */
function evaluator(bridge, { text, params, variables }, steps) {
  const message = new Message(bridge, ["formula", ++lastId, text, params, variables, steps, 0]);
  const most = Math.floor(BLOCK / variables.length);
  return (...point) => {
    noOptions("the formula", point[variables.length]);
    const columns = variables.map((name, j) => coordinate(name, point[j]));
    const array = columns.find((column) => typeof column !== "number");
    const out = new Float64Array(array?.length ?? 1);
    for (const [j, column] of columns.entries()) {
      if (typeof column !== "number" && column.length !== out.length) {
        throw wrong(variables[j], `as long as the other arrays, ${out.length}`, column.length);
      }
    }
    bridge.within([], null, () => {
      for (let done = 0; done < out.length; done += most) {
        const n = Math.min(most, out.length - done);
        const at = bridge.runtime.exports.block(n * columns.length) >>> 3;
        for (const [j, column] of columns.entries()) {
          if (typeof column === "number") bridge.heap.fill(column, at + j * n, at + (j + 1) * n);
          else bridge.heap.set(column.subarray(done, done + n), at + j * n);
        }
        bridge.send(message.endWith(n));
        out.set(bridge.heap.subarray(at, at + n), done);
      }
    });
    return array ? out : out[0];
  };
}

/**
 * @param {Bridge} bridge
 * @param {Source} source
 * @param {number[]} steps
 * @returns {Types.Formula}
 */
function derived(bridge, source, steps) {
  const { variables } = source;
  const understood = () => bridge.call("understand", "formula", source.text, source.params, source.given);
  return {
    variables,
    get mathml() {
      const slopes = steps.flatMap((i) => ["slope", variables[i], 1]);
      return mathml([...understood()[0], ...slopes]);
    },
    get warning() {
      return understood()[2] || undefined;
    },
    evaluate: evaluator(bridge, source, steps),
    log: evaluator(bridge, source, [...steps, LOG]),
    derivative: evaluator(bridge, source, [...steps, 0]),
    partial(name = variables[0], /** @type {unknown} */ extra = undefined) {
      noOptions("partial", extra);
      if (!variables.includes(name)) throw wrong("variable", `one of ${variables.join(", ")}`, name);
      if (steps.length + 1 >= MAX_ORDER) {
        const message = `derivatives go up to order ${MAX_ORDER}; call derivative on the last partial`;
        throw new VariateError("limit", message);
      }
      return derived(bridge, source, [...steps, variables.indexOf(name)]);
    },
  };
}

/** @param {unknown} variables @returns {string[]} */
function namesOf(variables = []) {
  if (
    !Array.isArray(variables) ||
    count("variables", variables.length, MAX_VARIABLES) !== new Set(variables).size ||
    Array.from(variables).some((name) => typeof name !== "string")
  ) {
    throw wrong("variables", "an array of different names", variables);
  }
  return [...variables];
}

/**
 * @param {Bridge} bridge
 * @param {string} text
 * @param {Types.FormulaOptions} [options]
 */
export function formula(bridge, text, options) {
  if (typeof text !== "string") throw wrong("formula", "a string", text);
  const { params, variables } = optionsOf(bridge, "formula", options, ["params", "variables"]);
  const given = namesOf(variables);
  const found = bridge.call("formula", ++lastId, text, params, given, [], 0);
  return derived(bridge, { text, params: { ...params }, variables: Object.freeze(found), given }, []);
}

/**
 * @param {Bridge} bridge
 * @param {string} text
 * @param {Types.TypesetOptions} [options]
 * @returns {Types.Typeset}
 */
export function typeset(bridge, text, options) {
  if (typeof text !== "string") throw wrong("text", "a string", text);
  const {
    as = "formula",
    params,
    variables,
  } = optionsOf(bridge, "typeset", options, ["as", "params", "variables"]);
  if (typeof as !== "string")
    throw wrong("as", '"spec", "model" or the name of a parameter, such as "pdf"', as);
  const [terms, found, warning] = bridge.call("understand", as, text, params, namesOf(variables));
  return { mathml: mathml(terms), variables: found, ...(warning && { warning }) };
}
