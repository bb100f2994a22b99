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

/**
 * Keeps from the page the keys and touches that a control uses, since a slide deck would turn its page for them.
 * A clicker's Page Up and Page Down go through.
 * @param {Event} event
 */
export function keepToItself(event) {
  const target = event.composedPath()[0];
  if (!(target instanceof HTMLElement)) return;
  const { key } = /** @type {Partial<KeyboardEvent>} */ (event);
  const typed = target.matches("input, select, textarea") || target.isContentEditable;
  const used = key
    ? (typed && !/^(Page|Escape|Tab)/.test(key)) ||
      (target.matches("button, summary") && /^( |Enter)$/.test(key))
    : typed || target.matches(".handle");
  if (used || event.defaultPrevented) event.stopPropagation();
}
