/** The code that repeats what the page shows, and draws as CSV. */

import { literal } from "../kit/format.js";
import { familyOf } from "../kit/library.js";

/** @import { Sampler, Variate } from "../kit/library.js" */
/** @typedef {{ language: string, text: string }} Snippet */

/** @param {string} body uses `v` @returns {Snippet} */
export const javascript = (body) => ({
  language: "JavaScript",
  text: `import { load } from "variate";\n\nconst v = await load();\n${body}\n`,
});

/**
 * Fills the first of a family's templates whose parameters are all in `values`.
 * @param {string | undefined} templates
 * @param {Record<string, any>} values
 * @param {(value: any) => string} write
 */
function fill(templates, values, write) {
  const slot = /\{(\w+)\}/g;
  const fits = (/** @type {string} */ template) =>
    [...template.matchAll(slot)].every(([, name]) => name in values);
  const template = templates?.split(" | ").find(fits);
  return template?.replace(slot, (_, name) => write(values[name]));
}

/** @param {any} value @returns {string} */
function inR(value) {
  if (typeof value !== "object") return literal(value).replace("Infinity", "Inf").replace(/^-.*/, "($&)");
  const items = Array.from(value, inR).join(", ");
  return typeof value[0] === "object" ? `rbind(${items})` : `c(${items})`;
}

/** @param {any} value */
function inPython(value) {
  const text = literal(value).replaceAll("Infinity", "np.inf");
  return typeof value === "object" ? `np.array(${text})` : text.replace(/^-.*/, "($&)");
}

/**
 * JavaScript that gives the same draws and, for a family, R and Python that draw from the same law.
 * @param {Variate} v
 * @param {Sampler} dist
 * @param {{ n: number, seed: number | bigint | string, generator?: Record<string, any> }} run
 * @returns {Snippet[]}
 */
export function snippets(v, dist, { n, seed, generator }) {
  const { type, ...parameters } = dist.toJSON();
  const source = generator ? `rng: v.rng(${literal(seed)}, ${literal(generator)})` : `seed: ${literal(seed)}`;
  const made = type in v ? `v.${type}(${literal(parameters)})` : `v.from(${literal(dist)})`;
  const all = [javascript(`const dist = ${made};\nconst draws = dist.sample(${n}, { ${source} });`)];

  const family = familyOf(v, type);
  const values = { ...parameters, N: n };
  const whole = typeof seed === "number" && seed < 2 ** 31 ? seed : 1;
  const remark = "# The same distribution; the draws themselves may differ.";
  const r = fill(family?.r, values, inR);
  if (r) all.push({ language: "R", text: `${remark}\nset.seed(${whole})\ndraws <- ${r}\n` });
  const scipy = fill(family?.scipy, values, inPython);
  if (scipy) {
    const draw = `draws = dist.rvs(size=${n}, random_state=np.random.default_rng(${whole}))`;
    const text = `${remark}\nimport numpy as np\nfrom scipy import stats\n\ndist = ${scipy}\n${draw}\n`;
    all.push({ language: "Python", text });
  }
  return all;
}

/** A heading that a spreadsheet will not run as a formula. @param {string} name */
function heading(name) {
  const inert = /^[=+\-@\t\r]/.test(name) ? `'${name}` : name;
  return /^\w+$/.test(inert) ? inert : `"${inert.replaceAll('"', '""')}"`;
}

/**
 * Row-major draws as a CSV file, at full precision. Yields its progress.
 * @param {Float64Array} draws
 * @param {readonly string[]} names
 * @returns {Generator<{ progress: number } | { file: Blob }>}
 */
export function* csv(draws, names) {
  const dim = names.length;
  const block = dim * Math.ceil(100_000 / dim);
  const parts = [new Blob([`${names.map(heading).join(",")}\n`])];
  for (let start = 0; start < draws.length; start += block) {
    let text = "";
    const end = Math.min(start + block, draws.length);
    for (let i = start; i < end; i++) text += draws[i] + ((i + 1) % dim ? "," : "\n");
    parts.push(new Blob([text]));
    yield { progress: end / draws.length };
  }
  yield { file: new Blob(parts, { type: "text/csv" }) };
}
