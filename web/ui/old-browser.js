/** Runs before the page's scripts, which a browser that is too old would fail in with no word to the reader. */

import { BROWSER_NEEDED, isOldBrowser } from "../lib/browser.js";

const ELEMENTS = ["variate-app", "variate-lesson", "variate-plot", "variate-exercise"];

/** In an old browser, makes every element say which is needed, and returns true. */
export function refuse() {
  if (!isOldBrowser()) return false;
  for (const name of ELEMENTS.filter((name) => !customElements.get(name))) {
    class Notice extends HTMLElement {
      constructor() {
        super();
        this.attachShadow({ mode: "open" }).innerHTML = `<p role="alert">Sorry, ${BROWSER_NEEDED}.</p>`;
      }
    }
    customElements.define(name, Notice);
  }
  return true;
}
