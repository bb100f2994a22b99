/** Turns the place of a handle into settings, as text. */

/** @import { Values } from "../kit/figure.js" */
/** @import { Input } from "../kit/lesson.js" */
/** @import { State } from "../fields.js" */

/** No finer than a pointer can tell. @param {number} x */
const rounded = (x) => Number(x.toPrecision(3));

/** @param {Input} slider @param {number} x */
function onSlider({ min = -Infinity, max = Infinity, step, log }, x) {
  const grain = step ?? (log ? 0 : 10 ** Math.floor(Math.log10((max - min) / 100)));
  const snapped = grain ? Number((Math.round(x / grain) * grain).toPrecision(12)) : rounded(x);
  return Math.max(min, Math.min(snapped, max));
}

/** @param {Input | undefined} input @param {Values[string]} value @returns {string} */
function written(input, value) {
  if (typeof value === "number" && input?.kind === "slider") return String(onSlider(input, value));
  if (typeof value === "number") return String(rounded(value));
  if (!Array.isArray(value)) return String(value);
  const [between, within] = input?.kind === "matrix" ? ["\n", " "] : ["; ", ", "];
  if (typeof value[0] === "number") return value.map((x) => rounded(Number(x))).join(", ");
  return value.map((row) => [row].flat().map(rounded).join(within)).join(between);
}

/** @param {Record<string, Input>} inputs @param {Values} values @returns {State} */
export const settingsOf = (inputs, values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, written(inputs[name], value)]));
