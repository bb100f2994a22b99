import { isArray } from "./arguments.js";

const MOST_ITEMS = 6;
const MOST_CHARACTERS = 80;

/**
 * Words a spec for the eye, in the manner of its text form, with long parts cut short.
 * @param {any} value
 * @returns {string}
 */
export function brief(value, depth = 0) {
  if (typeof value === "function") return "a function";
  if (typeof value === "string" && !/^-?Infinity$/.test(value)) {
    const line = value.trim().replace(/\s*\n\s*/g, "; ");
    return JSON.stringify(line.length > MOST_CHARACTERS ? `${line.slice(0, MOST_CHARACTERS)}…` : line);
  }
  if (typeof value !== "object" || value === null) return String(value);
  if (depth > 4) return "…";
  if (isArray(value)) {
    const items = Array.from({ length: Math.min(value.length, MOST_ITEMS) }, (_, i) =>
      brief(value[i], depth + 1),
    );
    return `[${items.join(", ")}${value.length > MOST_ITEMS ? `, … ${value.length} in all` : ""}]`;
  }
  const isSpec = typeof value.type === "string";
  const fields = Object.entries(value)
    .filter(([key]) => !isSpec || (key !== "type" && key !== "method"))
    .map(([key, item]) => `${key} = ${brief(item, depth + 1)}`)
    .join(", ");
  return isSpec ? `${value.type}(${fields})` : `{${fields}}`;
}
