/** From the controls of spec-fields.js to a distribution. */

import { blame } from "../kit/lesson.js";
import { familyOf } from "../kit/library.js";
import { AS_TEXT, joinSpec, PARAMETER, specInputs } from "../spec-fields.js";
import { readConstants, readInputs, readTypedList } from "./inputs.js";

/** @import { CatalogParameter } from "#variate" */
/** @import { Variate } from "../kit/library.js" */
/** @import { State } from "../fields.js" */

/** A number, a list, a list of lists, or else a formula. @param {Variate} v @param {string} text */
function readData(v, text) {
  const rows = text.split(/\]\s*,\s*\[/);
  if (/^\s*\[\s*\[/.test(text) || rows.length > 1) {
    const lists = rows.map((row) => readTypedList(v, row.replace(/[[\]]/g, "")));
    return lists.every(Boolean) ? lists : text;
  }
  const list = readTypedList(v, text);
  if (!list) return text;
  return list.length > 1 || text.includes("[") ? list : list[0];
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
  if (read?.toJSON) return [read, quoted(typed.trim())];
  if (kind === "distributions") {
    const lines = typed.split("\n").filter((line) => line.trim());
    const build = (/** @type {string} */ line) => {
      try {
        return v.from(line);
      } catch (error) {
        const fault = /** @type {Error} */ (error);
        throw Object.assign(
          new Error(`${line.trim().slice(0, 60)}: ${fault.message}`),
          { text: line },
          fault,
        );
      }
    };
    return [lines.map(build), `[${lines.join(", ")}]`];
  }
  const value = kind === "constants" ? readConstants(v, typed) : kind === "data" ? readData(v, typed) : read;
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
  const inputs = specInputs(family);
  for (const { name, each, random } of family?.parameters ?? []) {
    // The box beside a slider may also take a number for each component, or a distribution.
    const [input, typed] = [inputs[PARAMETER + name], state[PARAMETER + name] ?? ""];
    if (each && /^[^(]*,/.test(typed)) input.kind = "numbers";
    if (random && /^\s*[a-z]\w*\s*\(/i.test(typed)) input.kind = "distribution";
  }
  const values = readInputs(v, inputs, state);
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
