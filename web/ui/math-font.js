/** The font of the lessons' formulas, which styles/math.css names. */

import packed from "site:math-font";
import { decodeBase64 } from "../lib/base64.js";

let added = false;

/** Adds it to the document, since a shadow root cannot declare a font. It is made from bytes, so nothing is fetched. */
export function addMathFont() {
  if (added) return;
  added = true;
  document.fonts.add(new FontFace("Variate Math", decodeBase64(packed)));
}
