/** Fits a slide to its box, and presents it on the whole screen. */

import { html } from "lit";

/** @import { LessonText } from "../../../scripts/build/course.js" */
/** @import { LessonView } from "../lesson-view.js" */

/** In a box between these sizes a slide is drawn at its own size; outside them it is scaled, words and all. */
const LEAST = { width: 780, height: 440 };
const ROOMY = { width: 1000, height: 560 };
const LEAST_NOTES = 0.5;
/** What a clicker sends. @type {Record<string, number>} */
const MOVES = { PageDown: 1, ArrowRight: 1, ArrowDown: 1, " ": 1, PageUp: -1, ArrowLeft: -1, ArrowUp: -1 };

export class Slide {
  presenting = false;
  #view;
  /** @type {HTMLElement | null} */
  #box = null;
  #resized = new ResizeObserver(() => this.#scale());
  /** What the notes held, and in how much room, when they were last fitted. */
  #fitted = "";

  /** @param {LessonView} view */
  constructor(view) {
    this.#view = view;
    view.addController(this);
  }

  /** @param {string} selector */
  #find(selector) {
    return /** @type {HTMLElement | null} */ (this.#view.renderRoot.querySelector(selector));
  }

  hostUpdated() {
    const box = this.#find(".slide-box");
    if (box === this.#box) return this.#fitNotes();
    this.#resized.disconnect();
    this.#box = box;
    this.#fitted = "";
    if (box) this.#resized.observe(box);
  }

  #scale() {
    const { offsetWidth: width = 0, offsetHeight: height = 0 } = this.#box ?? {};
    const slide = this.#find(".slide");
    if (!slide || !width || !height) return;
    const within = (/** @type {typeof LEAST} */ size) => Math.min(width / size.width, height / size.height);
    const scale = Math.min(within(LEAST), Math.max(1, within(ROOMY)));
    Object.assign(slide.style, {
      width: `${width / scale}px`,
      height: `${Math.min(height, width) / scale}px`,
      transform: `scale(${scale})`,
    });
    this.#fitNotes();
  }

  /** A slide cannot scroll, so words and inputs that are too many for their corner shrink. */
  #fitNotes() {
    const notes = this.#box && this.#find(".notes");
    const inner = notes?.firstElementChild;
    if (!notes || !(inner instanceof HTMLElement)) return;
    const holding = [notes.clientWidth, notes.clientHeight, notes.textContent, this.#view.textContent].join();
    if (holding === this.#fitted) return;
    this.#fitted = holding;
    let zoom = 1;
    do {
      inner.style.zoom = String(zoom);
      zoom -= 0.05;
    } while (notes.scrollHeight > notes.clientHeight + 1 && zoom > LEAST_NOTES);
  }

  /** Covers the window, and the screen too where the browser allows it. */
  async present() {
    const view = this.#view;
    // The page behind must keep its length, or the reader would come back to another part of it.
    view.style.minHeight = `${view.offsetHeight}px`;
    this.presenting = true;
    view.requestUpdate();
    await view.updateComplete;
    /** @type {HTMLDialogElement | null} */ (this.#find("dialog"))?.showModal();
    await this.#find(".presenting")
      ?.requestFullscreen?.()
      .catch(() => {});
  }

  #close = () => /** @type {HTMLDialogElement | null} */ (this.#find("dialog"))?.close();

  /** @param {KeyboardEvent} event */
  #press = (event) => {
    event.stopPropagation();
    const target = /** @type {Element} */ (event.composedPath()[0]);
    const taken = target.matches(
      event.key === " " ? "input, select, textarea, button" : "input, select, textarea",
    );
    const move = MOVES[event.key];
    if (!move || event.defaultPrevented || (taken && !event.key.startsWith("Page"))) return;
    event.preventDefault();
    this.#view.transport.move(move);
  };

  /** @param {LessonText} lesson @param {unknown} slide */
  dialog({ title }, slide) {
    const closed = () => {
      this.presenting = false;
      this.#view.style.minHeight = "";
      this.#view.requestUpdate();
    };
    return html`<dialog aria-label=${title} @close=${closed} @keydown=${this.#press}>
      <div class="presenting" tabindex="-1" autofocus @fullscreenchange=${() => document.fullscreenElement ?? this.#close()}>
        <div class="title-row">
          <h2 class="lesson-title">${title}</h2>
          <p class="hint">Page Down or → steps, Page Up or ← goes back</p>
          <button class="quiet" @click=${this.#close}>Stop presenting</button>
        </div>
        ${slide}
      </div>
    </dialog>`;
  }
}
