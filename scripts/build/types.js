// Writes variate.d.ts: web/lib/types.d.ts, and the constructors and generators' methods of the catalog.

import { readFileSync } from "node:fs";
import { fromRoot } from "./paths.js";

/** @import { CatalogEntry, CatalogParameter } from "../../web/lib/types.js" */

/** @param {CatalogParameter} parameter */
function typeOf({ name, kind, infinite, each, random }) {
  if (random) return "number | DistributionLike";
  if (each) return "Extended | ArrayLike<Extended>";
  if (kind === "data" && name === "mean") return "number | ArrayLike<number> | FormulaLike";
  const number = infinite ? "Extended" : "number";
  return {
    number,
    integer: number,
    boolean: "boolean",
    numbers: `ArrayLike<${number}>`,
    matrix: "Matrix",
    interval: "readonly Extended[]",
    formula: "FormulaLike",
    text: "string",
    constants: "Record<string, number>",
    distribution: "DistributionLike",
    distributions: "readonly DistributionLike[]",
    data: "number | ArrayLike<number> | Matrix",
  }[kind];
}

/** The types whose result is not the usual one for their group. */
const RESULTS = {
  Gaussian: ["multivariateNormal", "gaussianProcess", "marginal", "affine", "given", "observe"],
  Field: ["stationaryField", "markovField"],
  Distribution: [
    "sum",
    "mixture",
    "model",
    "transformed",
    "rejection",
    "region",
    "independent",
    "orderStatistics",
  ],
};

/** @param {CatalogEntry} entry */
function resultOf({ type, group }) {
  const special = Object.entries(RESULTS).find(([, types]) => types.includes(type));
  return special?.[0] ?? (group === "multivariate" ? "Multivariate" : "Univariate");
}

/** @param {CatalogEntry} entry */
const fieldsOf = (entry) =>
  entry.parameters
    .map((p) => {
      const doc = p.default === undefined ? p.doc : `${p.doc}; ${p.default} by default`;
      return `    /** ${doc} */\n    ${p.name}${p.required ? "" : "?"}: ${typeOf(p)};\n`;
    })
    .join("");

/** @param {CatalogEntry} entry A generator's method for it, if it has one. */
function methodOf(entry) {
  const numeric = entry.parameters.every(({ kind }) => kind === "number" || kind === "integer");
  if (!numeric || !/continuous|discrete/.test(entry.group)) return "";
  const fields = fieldsOf(entry).replaceAll(": Extended;", ": number;");
  return `  /** ${`${entry.doc} ${entry.note}`.trim()} */\n  ${entry.type}: Draws<{\n${fields}  }>;\n`;
}

/** @param {CatalogEntry} entry */
function constructorOf(entry) {
  const optional = entry.parameters.some((p) => p.required) ? "" : "?";
  const methods = entry.methods.map((method) => `"${method}"`).join(" | ");
  /** @param {string} fields @param {string} result */
  const signature = (fields, result) => `  /** ${`${entry.doc} ${entry.note}`.trim()} */
  ${entry.type}(parameters${optional}: {\n${fields}    method?: ${methods};\n  }): ${result};\n`;
  if (!entry.parameters.some((p) => p.each)) return signature(fieldsOf(entry), resultOf(entry));
  // The result is a vector if the base is known to be one, or a bound is an array.
  const single = fieldsOf({ ...entry, parameters: entry.parameters.map((p) => ({ ...p, each: false })) });
  return (
    signature(fieldsOf(entry).replace("DistributionLike", "Gaussian"), "Multivariate") +
    signature(single, resultOf(entry)) +
    signature(fieldsOf(entry), "Multivariate")
  );
}

/**
 * Rewords the types that need TypeScript 5.7 or the DOM's declarations. A typed array's `slice` gives
 * one over an ArrayBuffer in every version.
 * @param {string} types
 */
export const portable = (types) =>
  types
    .replace(/\b(\w+Array)<ArrayBuffer>/g, 'ReturnType<$1["slice"]>')
    .replaceAll(/(?<=[:|] )WebAssembly\.Module/g, "object");

/** @param {CatalogEntry[]} catalog */
export function declarations(catalog) {
  const fixed = readFileSync(fromRoot("web/lib/types.d.ts"), "utf8").replace(/^\/\/.*\n\n/, "");
  return `${portable(fixed)}
export interface Rng {
${catalog.map(methodOf).join("")}}

export interface Variate extends Library {
${catalog.map(constructorOf).join("")}}

/** Loads the library. All that follows is synchronous, but for \`sampleParallel\`. */
export function load(options?: LoadOptions): Promise<Variate>;
`;
}
