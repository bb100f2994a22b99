/** What the custom elements share. */

import { unsafeCSS } from "lit";

/** @param {string[]} texts the bundled text of style sheets */
export const sheets = (...texts) => texts.map((text) => unsafeCSS(text));

/**
 * Defines an element, unless a second copy of the script has done so.
 * @param {string} name
 * @param {CustomElementConstructor} element
 */
export function define(name, element) {
  if (!customElements.get(name)) customElements.define(name, element);
}

export const prefersDark = matchMedia("(prefers-color-scheme: dark)");

/** "light" or "dark", from either of those or "auto". @param {string} theme */
export const resolveTheme = (theme) =>
  theme === "dark" || (theme === "auto" && prefersDark.matches) ? "dark" : "light";
