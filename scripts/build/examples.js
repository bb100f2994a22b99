// Rewrites an example of the manual as the body of a function that reports its results.

import { parse } from "acorn";

/** What web/ui/engine/example-job.js can import for an example. */
const MODULES = ["variate", "variate/data"];

/**
 * Each expression that stands alone is passed to `shown`, and so is the last constant if the example ends in one.
 * Returns undefined for an example that needs another package, or workers of its own.
 * @param {string} code
 */
export function runnable(code) {
  if (/sampleParallel/.test(code)) return undefined;
  const { body } = parse(code, { ecmaVersion: "latest", sourceType: "module" });
  /** @param {{ start: number, end: number }} node */
  const text = ({ start, end }) => code.slice(start, end);
  /** @param {string} expression */
  const shown = (expression) => `shown(${JSON.stringify(expression)}, ${expression});`;
  const lines = [];
  for (const node of body) {
    if (node.type === "ImportDeclaration") {
      if (!MODULES.includes(String(node.source.value))) return undefined;
      lines.push(`const { ${node.specifiers.map(text).join(", ")} } = modules[${text(node.source)}];`);
    } else if (node.type === "ExpressionStatement") lines.push(shown(text(node.expression)));
    else lines.push(text(node).replace(/await import\(("[^"]+")\)/, "modules[$1]"));
  }
  const last = body.findLast((node) => node.type === "VariableDeclaration")?.declarations[0].id;
  if (last?.type === "Identifier" && body.at(-1)?.type !== "ExpressionStatement")
    lines.push(shown(last.name));
  // In a block of its own, an example may declare its own v.
  return `{\n${lines.join("\n")}\n}`;
}
