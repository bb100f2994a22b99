// Tables that commands write into the manual.

import { readFileSync, writeFileSync } from "node:fs";

/**
 * @param {string[]} head
 * @param {string[][]} rows
 */
export const markdownTable = (head, rows) =>
  [head, head.map(() => "---"), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`)
    .join("\n");

/**
 * Puts each section between its markers, `<!-- name -->` and `<!-- /name -->`.
 * @param {string} text
 * @param {Record<string, string>} sections
 */
export const withGenerated = (text, sections) =>
  text.replace(/<!-- (\w+) -->[\s\S]*?<!-- \/\1 -->/g, (whole, name) =>
    name in sections ? `<!-- ${name} -->\n${sections[name]}\n<!-- /${name} -->` : whole,
  );

/**
 * @param {string} path
 * @param {Record<string, string>} sections
 */
export function replaceGenerated(path, sections) {
  writeFileSync(path, withGenerated(readFileSync(path, "utf8"), sections));
}
