/** Keeps the address and the browser's history in step with the view. */

import { readLink, writeLink } from "./link.js";

/** @import { State } from "./fields.js" */

/** Milliseconds of quiet before the address is written, so that a drag makes one entry in the history. */
const SETTLE = 300;

/** The settings that say where the reader is in a lesson's run. */
const PLACE = ["at", "steps", "hand"];

/** @returns {import("./link.js").Link} */
const currentLink = () => ({ ...readLink(location.hash), bare: !location.hash.includes("?") });

export class Router {
  link = currentLink();
  /** The address as last read or written. */
  #hash = location.hash;
  /** @type {State | undefined} */
  #unwritten;
  /** @type {State} */
  #written = this.link.state;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;

  /** @param {(previous: string) => void} moved called with the path that was left */
  constructor(moved) {
    addEventListener("hashchange", () => {
      const previous = this.link.path;
      clearTimeout(this.#timer);
      this.#unwritten = undefined;
      this.link = currentLink();
      this.#hash = location.hash;
      this.#written = this.link.state;
      moved(previous);
    });
    // The entry being left must hold the latest state before a link is followed.
    addEventListener(
      "click",
      (event) => event.composedPath().some((at) => at instanceof HTMLAnchorElement) && this.#write(),
      true,
    );
    addEventListener("blur", () => this.#write());
  }

  /** @param {State} state */
  record(state) {
    this.#unwritten = state;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#write(), SETTLE);
  }

  /** A new setting makes an entry in the history; stepping only updates the current one. */
  #write() {
    const state = this.#unwritten;
    // The address changes a moment before its event comes, and must not be written over in between.
    if (!state || location.hash !== this.#hash) return;
    const hash = writeLink(this.link.path, state);
    const stepped = Object.keys(state).every(
      (name) => PLACE.includes(name) || state[name] === this.#written[name],
    );
    if (hash !== location.hash) history[stepped ? "replaceState" : "pushState"](null, "", hash);
    this.#hash = location.hash;
    this.#written = state;
    this.#unwritten = undefined;
  }
}
