/** Numbers as a reader sees them. */

/** Not by Intl, whose first use would delay the first plot. @param {number} size */
const grouped = (size) => size.toFixed(0).replace(/\B(?=(\d{3})+$)/g, ",");

/**
 * A number to `digits` significant figures, with a true minus sign. Whole numbers are shown in full.
 * @param {number} x
 */
export function show(x, digits = 4) {
  if (Number.isNaN(x)) return "–";
  const size = Math.abs(x);
  let text;
  if (size === Infinity) text = "∞";
  else if (size < 1e15 && (Number.isInteger(size) || size >= 10 ** digits)) text = grouped(size);
  else if (size < 1e-4 || size >= 1e15) text = size.toExponential(digits - 1).replace(/\.?0*e\+?/, "e");
  else text = size.toPrecision(digits);
  return `${x < 0 ? "-" : ""}${text}`.replaceAll("-", "−");
}

/**
 * A vector in brackets, shortened after `most` entries.
 * @param {ArrayLike<number>} xs
 */
export function showAll(xs, digits = 3, most = 5) {
  const shown = Array.from({ length: Math.min(xs.length, most) }, (_, i) => show(xs[i], digits));
  return `(${shown.join(", ")}${xs.length > most ? ", …" : ""})`;
}

/** A symbol with a whole number as its subscript. @param {string} symbol @param {number} index */
export const indexed = (symbol, index) => symbol + String(index).replace(/\d/g, (d) => "₀₁₂₃₄₅₆₇₈₉"[+d]);

/** @param {number} share from 0 to 1 */
export function percent(share) {
  const value = 100 * share;
  return `${show(value, value >= 10 ? 3 : 2)}%`;
}

/**
 * "1 draw", "2,000 draws".
 * @param {number} n
 * @param {string} noun
 */
export const counted = (n, noun) => `${show(n)} ${noun}${n === 1 ? "" : "s"}`;

/**
 * A value as JavaScript source.
 * @param {any} value
 * @returns {string}
 */
export function literal(value) {
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "string") return JSON.stringify(value).replaceAll("</", "<\\/");
  if (typeof value !== "object" || value === null) return String(value);
  if (typeof value.toJSON === "function") return literal(value.toJSON());
  if (Symbol.iterator in value) return `[${Array.from(value, literal).join(", ")}]`;
  const fields = Object.entries(value)
    .filter(([, entry]) => entry !== undefined)
    .map(([key, entry]) => `${/^[a-z]\w*$/i.test(key) ? key : literal(key)}: ${literal(entry)}`);
  return fields.length ? `{ ${fields.join(", ")} }` : "{}";
}
