// Cuts a maths font down to the characters that the lessons' formulas use, and those that a reader may type.
// A browser sets MathML well only in such a font, and many phones and Linux desktops have none.

import { readFileSync } from "node:fs";
import { TYPESET_SIGNS } from "../../web/lib/typeset.js";
import { cached } from "./cache.js";
import { fromRoot } from "./paths.js";

const FONT = "node_modules/@fontsource/stix-two-math/files/stix-two-math-latin-400-normal.woff2";

/** @type {(first: number, last: number) => string[]} */
const range = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, i) => String.fromCodePoint(first + i));

/** A browser sets a lone Latin or Greek letter with one of these in its place. */
const ITALICS = [...range(0x1d434, 0x1d467), "ℎ", ...range(0x1d6e2, 0x1d71b)];
/** Drawn for markup, and so in no formula's text. */
const IMPLIED = "√";
const TYPED = [
  ...range(0x30, 0x39),
  ...range(0x41, 0x5a),
  ...range(0x61, 0x7a),
  ...range(0x3b1, 0x3c9),
  ".",
  TYPESET_SIGNS,
].join("");

/**
 * @param {string} html any text that holds the formulas
 * @returns {Promise<Buffer>} the font as WOFF2
 */
export function mathFont(html) {
  const formulas = html.match(/<math.*?<\/math>/gs)?.join("") ?? "";
  const text = `${formulas.replace(/<[^>]*>/g, "")}${TYPED}<>&`; // the last three are written as entities
  const plain = text.normalize("NFKC");
  const italics = ITALICS.filter((letter) => plain.includes(letter.normalize("NFKC")));
  const characters = [...new Set([...text, ...italics, IMPLIED])].sort().join("");
  const font = readFileSync(fromRoot(FONT));
  return cached("math-font", [font, characters], async () => {
    const { default: subsetFont } = await import("subset-font");
    return subsetFont(font, characters, { targetFormat: "woff2" });
  });
}
