/** The font of the lessons' formulas, which styles/math.css names. */

import packed from "site:math-font";

let added = false;

/** Adds it to the document, since a shadow root cannot declare a font. It is made from bytes, so nothing is fetched. */
export function addMathFont() {
  if (added) return;
  added = true;
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  document.fonts.add(new FontFace("Variate Math", bytes));
}
