// Writes the tables of docs/reference.md from the catalog: `node scripts/reference.js`, after a build.

import { fileURLToPath } from "node:url";
import { load } from "#variate";
import { fromRoot } from "./build/paths.js";
import { markdownTable, replaceGenerated } from "./markdown.js";

/** @import { CatalogEntry, CatalogParameter } from "#variate" */

/** @param {string} text */
const code = (text) => `\`${text}\``;

/** @param {CatalogParameter} parameter */
function describe({ name, kind, required, min, max, openMin, openMax, ...rest }) {
  const facts = kind === "number" ? [] : [kind === "integer" ? "whole" : kind];
  const [low, high] = [min, max].map((end) =>
    Math.abs(end ?? Infinity) < Number.MAX_SAFE_INTEGER ? end : undefined,
  );
  if (low !== undefined && high !== undefined)
    facts.push(`in ${openMin ? "(" : "["}${low}, ${high}${openMax ? ")" : "]"}`);
  else if (low !== undefined) facts.push(`${openMin ? ">" : "≥"} ${low}`);
  const head = rest.default === undefined ? `${name}${required ? "" : "?"}` : `${name} = ${rest.default}`;
  return [code(head), ...facts].join(" ");
}

/** @param {CatalogEntry} entry */
const parameters = (entry) => entry.parameters.map(describe).join("<br>");

/** @param {string} template */
const elsewhere = (template) =>
  template
    .replace(/\{(\w+)\}/g, "$1")
    .split(" | ")
    .filter(Boolean)
    .map(code)
    .join("<br>");

/** @param {CatalogEntry[]} catalog */
export function referenceTables(catalog) {
  /** @param {string[]} groups */
  const inGroups = (...groups) => groups.flatMap((group) => catalog.filter((entry) => entry.group === group));
  return {
    families: markdownTable(
      ["family", "parameters", "R", "SciPy", "d3-random", "beware"],
      inGroups("continuous", "discrete").map((e) => [
        code(e.type),
        parameters(e),
        ...[e.r, e.scipy, e.d3].map(elsewhere),
        e.note,
      ]),
    ),
    others: markdownTable(
      ["type", "parameters", "what it is"],
      inGroups("built", "own", "multivariate").map((e) => [
        code(e.type),
        parameters(e),
        `${e.doc} ${e.note}`.trim(),
      ]),
    ),
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  replaceGenerated(fromRoot("docs/reference.md"), referenceTables((await load()).catalog()));
}
