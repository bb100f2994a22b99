/** The controls for choosing a distribution, all derived from the catalog. */

/** @import { CatalogEntry, CatalogParameter } from "#variate" */
/** @import { Input } from "./kit/lesson.js" */

/** The type that stands for a spec written out in full. */
export const AS_TEXT = "text";
/** Starts the name of a parameter in the state, since a family may have its own `n`. */
export const PARAMETER = "p.";

/** The pieces of a list, cut at the commas outside brackets and quotes. @param {string} text */
export function pieces(text) {
  const all = [""];
  let depth = 0;
  for (const [token] of text.matchAll(/"[^"]*"|'[^']*'|./gs)) {
    if ("([{".includes(token)) depth++;
    if (")]}".includes(token)) depth--;
    if (token === "," && depth === 0) all.push("");
    else all[all.length - 1] += token;
  }
  return all.map((piece) => piece.trim()).filter(Boolean);
}

/**
 * The type of a spec in the text form, and the text of each parameter. The library judges what they mean.
 * @param {string} text
 */
export function splitSpec(text) {
  const [, type = "", inside = ""] = text.match(/^\s*(\w+)\s*(?:\((.*)\))?\s*$/s) ?? [];
  const pairs = pieces(inside).map((piece) => piece.match(/^(\w+)\s*[=:]\s*(.*)$/s)?.slice(1) ?? [piece, ""]);
  return { type, given: /** @type {Record<string, string>} */ (Object.fromEntries(pairs)) };
}

/** @param {string} type @param {[string, string][]} given */
export const joinSpec = (type, given) =>
  `${type}(${given.map(([name, text]) => `${name} = ${text}`).join(", ")})`;

/** A parameter in the text form, as it is typed into its own control. @param {CatalogParameter} parameter @param {string} text */
function asTyped({ kind }, text) {
  const inner = text.slice(1, -1);
  if (/^["'{]/.test(text)) return kind === "text" ? inner.replace(/;\s*/g, "\n") : inner;
  if (text[0] !== "[") return text;
  if (kind === "distributions") return pieces(inner).join("\n");
  if (kind === "matrix")
    return pieces(inner)
      .map((row) => pieces(row.slice(1, -1)).join(" "))
      .join("\n");
  return inner[0] === "[" ? text : inner;
}

/** @type {Partial<Record<CatalogParameter["kind"], Input["kind"]>>} any other kind is typed as a formula is */
const CONTROLS = {
  number: "slider",
  integer: "slider",
  boolean: "toggle",
  constants: "text",
  numbers: "numbers",
  interval: "numbers",
  matrix: "matrix",
  text: "code",
  distribution: "distribution",
  distributions: "code",
};

/** @type {Partial<Record<CatalogParameter["kind"], string>>} */
const ADVICE = { constants: "as in a = 1, b = 2", distributions: "one to a line" };

/** @param {CatalogParameter} parameter @param {string} [example] its text in a spec @returns {Input} */
export function parameterInput(parameter, example) {
  const { name, doc, kind, required, slider: [min, max] = [-5, 5] } = parameter;
  const usual = parameter.default ?? (kind === "boolean" ? false : "");
  return {
    kind: CONTROLS[kind] ?? "formula",
    label: name,
    hint: [doc === name ? "" : doc, ADVICE[kind]].filter(Boolean).join("; "),
    value: example === undefined ? usual : asTyped(parameter, example),
    min,
    max,
    step: kind === "integer" ? 1 : undefined,
    free: true,
    optional: !required,
    parameters: [name],
  };
}

/**
 * The inputs of one type, preset to its example; with no family, the box for a spec as text.
 * @param {CatalogEntry | undefined} family
 * @returns {Record<string, Input>}
 */
export function specInputs(family) {
  if (!family) {
    const value =
      "mixture(\n  components = [\n    normal(mean = -2),\n    gamma(shape = 3)],\n  weights = [1, 2])";
    return {
      spec: {
        kind: "code",
        label: "Spec",
        value,
        hint: "A distribution written out, such as N(0, 1) or beta(2, 5). One may be built from others.",
      },
    };
  }
  const { given } = splitSpec(family.example);
  return Object.fromEntries(
    family.parameters.map((p) => [PARAMETER + p.name, parameterInput(p, given[p.name])]),
  );
}

/** @type {Record<CatalogEntry["group"], string>} */
const HEADINGS = {
  continuous: "Continuous",
  discrete: "Discrete",
  built: "Built from others",
  own: "Your own density",
  multivariate: "Vectors",
};

/**
 * The list of types to choose from.
 * @param {CatalogEntry[]} families
 * @param {string} label
 * @param {string} value
 * @param {string} [hint]
 * @returns {Input}
 */
export function typeInput(families, label, value, hint) {
  const groups = Object.keys(HEADINGS);
  const options = families
    .toSorted((a, b) => groups.indexOf(a.group) - groups.indexOf(b.group) || (a.title < b.title ? -1 : 1))
    .map(({ type, title, group }) => [type, title, HEADINGS[group]]);
  return {
    kind: "select",
    label,
    value,
    hint,
    options: [...options, [AS_TEXT, "Any other, written out", "Other"]],
  };
}

/** @type {Input} */
export const DRAWS = { kind: "slider", label: "Draws", value: 100_000, min: 1, max: 1e7, step: 1, log: true };
