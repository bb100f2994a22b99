/** From the controls of spec-fields.js to a distribution. */

import { blame } from "../kit/lesson.js";
import { familyOf } from "../kit/library.js";
import { AS_TEXT, joinSpec, PARAMETER, specInputs } from "../spec-fields.js";
import { readInputs, readNumber } from "./inputs.js";

/** @import { CatalogParameter } from "#variate" */
/** @import { Variate } from "../kit/library.js" */
/** @import { State } from "../fields.js" */

/** @param {string} text such as "a = 1, b = 2" */
function readConstants(text) {
  const pairs = text
    .replace(/^\s*\{|\}\s*$/g, "")
    .split(/[,;\n]/)
    .filter((pair) => pair.trim());
  return Object.fromEntries(
    pairs.map((pair) => {
      const [name, value = "", extra] = pair.split(/[=:]/);
      const x = readNumber(value);
      if (Number.isNaN(x) || extra !== undefined)
        throw new Error("Give each constant a number, as in a = 1, b = 2.");
      return [name.trim(), x];
    }),
  );
}

/** A number, a list, a list of lists, or else a formula. @param {string} text */
function readData(text) {
  const list = (/** @type {string} */ items) => items.replace(/[[\]]/g, "").split(",").map(readNumber);
  const rows = text.split(/\]\s*,\s*\[/).map(list);
  if (rows.flat().some(Number.isNaN)) return text;
  if (/^\s*\[\s*\[/.test(text) || rows.length > 1) return rows;
  return rows[0].length > 1 || text.includes("[") ? rows[0] : rows[0][0];
}

/** The text form has no escapes, but takes either kind of quote. @param {string} text */
const quoted = (text) => (text.includes('"') ? `'${text.replaceAll("'", "’")}'` : `"${text}"`);

/** @param {any} value @returns {string} */
function asText(value) {
  if (typeof value === "string") return quoted(value);
  if (Array.isArray(value)) return `[${value.map(asText).join(", ")}]`;
  if (typeof value !== "object") return String(value).replace("Infinity", "Inf");
  return `{${Object.entries(value)
    .map(([name, x]) => `${name} = ${x}`)
    .join(", ")}}`;
}

/**
 * A parameter's value for the library, and the same in the text form.
 * @param {Variate} v
 * @param {CatalogParameter} parameter
 * @param {any} read what its control gave
 * @param {string} typed
 * @returns {[any, string]}
 */
function complete(v, { kind }, read, typed) {
  if (kind === "distribution") return [read, typed.trim()];
  if (kind === "distributions") {
    const lines = typed.split("\n").filter((line) => line.trim());
    const build = (/** @type {string} */ line) => {
      try {
        return v.from(line);
      } catch (error) {
        throw new Error(`${line.trim().slice(0, 60)}: ${/** @type {Error} */ (error).message}`);
      }
    };
    return [lines.map(build), `[${lines.join(", ")}]`];
  }
  const value = kind === "constants" ? readConstants(typed) : kind === "data" ? readData(typed) : read;
  return [value, asText(value)];
}

/**
 * The distribution that `type`, `method` and the parameters in the state describe, with its text form.
 * @param {Variate} v
 * @param {State} state
 */
export function readSpec(v, state) {
  const { type, method } = state;
  if (type === AS_TEXT) return { dist: blame("spec", () => v.from(state.spec)), text: state.spec };
  const family = familyOf(v, type);
  const values = readInputs(v, specInputs(family), state);
  const given = (family?.parameters ?? []).flatMap((parameter) => {
    const key = PARAMETER + parameter.name;
    if (values[key] === undefined) return [];
    return [[parameter.name, ...blame(key, () => complete(v, parameter, values[key], state[key]))]];
  });
  if (method) given.push(["method", method, quoted(method)]);
  return {
    dist: v.from({ ...Object.fromEntries(given), type }),
    text: joinSpec(
      type,
      given.map(([name, , text]) => [name, text]),
    ),
  };
}
