/** Runs an example of the manual. Its code comes from the build, and never from the reader or a link. */

import { VariateError } from "#variate";
import * as data from "../../data/index.js";

/** @import { Variate } from "../kit/library.js" */

const MOST_ITEMS = 8;

/** A value in a line or two, as a console would print it. @param {any} value @returns {string} */
function printed(value, depth = 0) {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (!(value instanceof Object) || value[Symbol.toStringTag] === "Distribution" || value.spawn)
    return String(value);
  if (depth > 2) return "…";
  const list = Array.isArray(value) || ArrayBuffer.isView(value);
  const items = list
    ? Array.from(/** @type {any[]} */ (value).slice(0, MOST_ITEMS), (item) => printed(item, depth + 1))
    : Object.entries(value).map(([key, item]) => `${key}: ${printed(item, depth + 1)}`);
  const { length } = /** @type {any[]} */ (value);
  return list
    ? `[${items.join(", ")}${length > MOST_ITEMS ? `, … ${length} in all` : ""}]`
    : `{ ${items.join(", ")} }`;
}

/**
 * @param {Variate} v
 * @param {string} code as scripts/build/examples.js writes it
 * @returns {AsyncGenerator<import("./protocol.js").Update>}
 */
export async function* exampleJob(v, code) {
  /** @type {[string, string][]} */
  const printout = [];
  /** @param {string} expression @param {unknown} value */
  const shown = (expression, value) => value !== undefined && printout.push([expression, printed(value)]);
  /** @param {unknown[]} values */
  const log = (...values) =>
    printout.push(["", values.map((one) => (typeof one === "string" ? one : printed(one))).join(" ")]);
  const modules = { variate: { load: async () => v, VariateError }, "variate/data": data };
  const run = new Function(
    "v",
    "modules",
    "shown",
    "console",
    `"use strict"; return (async () => ${code})();`,
  );
  await run(v, modules, shown, { log });
  yield { printout };
}
