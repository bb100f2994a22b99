/** The site: its header, and the page that the address names. Bundled into dist/app.js. */

import course from "site:course";
import licences from "site:licences";
import { html, LitElement, nothing } from "lit";
import { guard } from "lit/directives/guard.js";
import { keyed } from "lit/directives/keyed.js";
import { define, prefersDark, resolveTheme, sheets } from "./ui/element.js";
import { warm } from "./ui/engine/client.js";
import { exercisePage } from "./ui/exercise-pages.js";
import { home } from "./ui/home.js";
import { icon } from "./ui/icons.js";
import "./ui/check-view.js";
import "./ui/lesson-view.js";
import "./ui/manual-view.js";
import "./ui/playground-view.js";
import "./ui/plot-view.js";
import { Router } from "./ui/router.js";
import { stored } from "./ui/storage.js";
import base from "./ui/styles/base.css";
import front from "./ui/styles/home.css";
import manual from "./ui/styles/manual.css";
import math from "./ui/styles/math.css";
import style from "./ui/styles/site.css";

/** @import { LessonText } from "../scripts/build/course.js" */

const PARTS = [
  ["", "Lessons"],
  ["exercises", "Exercises"],
  ["playground", "Playground"],
  ["check", html`Check<span class="spelt-out"> my sample</span>`],
  ["manual", "Manual"],
];

/** @param {string} title @param {string} part @param {unknown} view */
function tool(title, part, view) {
  return {
    title,
    part,
    body: html`<div class="tool"><div class="heading"><h1 tabindex="-1">${title}</h1></div>${view}</div>`,
  };
}

class App extends LitElement {
  static styles = sheets(base, math, style, front, manual);

  #theme = stored("theme") ?? "auto";
  #textHidden = false;
  #router = new Router(async (previous) => {
    this.requestUpdate();
    if (previous === this.#router.link.path) return;
    await this.updateComplete;
    scrollTo(0, 0);
    this.renderRoot.querySelector("h1")?.focus({ preventScroll: true });
  });
  /** @param {CustomEvent} event */
  #record = ({ detail }) => this.#router.record(detail);

  constructor() {
    super();
    prefersDark.addEventListener("change", () => this.requestUpdate());
  }

  #switchTheme() {
    const next = resolveTheme(this.#theme) === "dark" ? "light" : "dark";
    this.#theme = stored("theme", next === resolveTheme("auto") ? "auto" : next) ?? next;
    this.requestUpdate();
  }

  #presentButton() {
    const lesson = () =>
      /** @type {import("./ui/lesson-view.js").LessonView} */ (
        this.renderRoot.querySelector("variate-lesson")
      );
    return html`<button class="wide-only" @click=${() => lesson().present()}>Present</button>`;
  }

  /** A lesson for an iframe, with the element's attributes among its settings. @param {LessonText} lesson */
  #embedded({ id, title }) {
    const { link } = this.#router;
    const { layout = "full", inputs, answers, text, ...state } = link.state;
    const heading = html`<div class="heading of-lesson"><h1>${title}</h1>${this.#presentButton()}</div>`;
    const body = html`${layout === "full" ? heading : nothing}
      <variate-lesson name=${id} theme=${this.#theme} layout=${layout} inputs=${inputs ?? nothing}
        answers=${answers ?? nothing} text=${text ?? nothing} .link=${guard([link], () => ({ ...link, state }))}></variate-lesson>`;
    return { title, body, bare: layout === "slide" || layout === "figure" ? `bare as-${layout}` : "bare" };
  }

  /** Tells the page around an iframe how high its contents are. */
  firstUpdated() {
    const site = /** @type {HTMLElement} */ (this.renderRoot.querySelector(".site"));
    const tell = () =>
      site.matches(".bare") &&
      parent.postMessage(
        { type: "variate-height", height: Math.ceil(site.getBoundingClientRect().height) },
        "*",
      );
    if (parent !== window) new ResizeObserver(tell).observe(site);
  }

  /** @param {LessonText} lesson */
  #lesson(lesson) {
    const index = course.indexOf(lesson);
    const [before, after] = [course[index - 1], course[index + 1]];
    const toggleText = () => {
      this.#textHidden = !this.#textHidden;
      this.requestUpdate();
    };
    return html`<div class="heading of-lesson">
        <h1 tabindex="-1">${lesson.title}</h1>
        <p class="eyebrow">${lesson.group} · lesson ${index + 1} of ${course.length}</p>
        <button class="wide-only" @click=${toggleText}>${this.#textHidden ? "Show the text" : "Hide the text"}</button>
        ${this.#presentButton()}
      </div>
      <variate-lesson name=${lesson.id} theme=${this.#theme} text=${this.#textHidden ? "hidden" : ""}
        .link=${this.#router.link} @statechange=${this.#record}></variate-lesson>
      <nav class="onward" aria-label="Other lessons">
        ${before ? html`<a rel="prev" href="#/lesson/${before.id}"><span>Previous</span>${before.title}</a>` : nothing}
        ${after ? html`<a rel="next" href="#/lesson/${after.id}"><span>Next</span>${after.title}</a>` : nothing}
      </nav>`;
  }

  /** @returns {{ title: string, part?: string, body: unknown, bare?: string }} */
  #page() {
    const { link } = this.#router;
    if (link.path === "") return { title: "Lessons in sampling", part: "", body: home(this.#theme) };
    if (link.path === "playground") {
      const view = html`<variate-playground theme=${this.#theme} .link=${link} @statechange=${this.#record}></variate-playground>`;
      return tool("Playground", link.path, view);
    }
    if (link.path === "check") {
      const view = html`<variate-check theme=${this.#theme} .link=${link} @statechange=${this.#record}></variate-check>`;
      return tool("Check my sample", link.path, view);
    }
    const lesson = course.find(({ id }) => link.path === `lesson/${id}` || link.path === `embed/${id}`);
    if (lesson && link.path.startsWith("lesson"))
      return { title: lesson.title, part: "", body: this.#lesson(lesson) };
    if (lesson) return this.#embedded(lesson);
    if (/^manual(\/|$)/.test(link.path)) {
      const body = html`<variate-manual theme=${this.#theme} .link=${link}></variate-manual>`;
      return { title: "Manual", part: "manual", body };
    }
    const exercise = exercisePage(link, this.#theme);
    if (exercise) return exercise;
    const body = html`<div class="heading"><h1 tabindex="-1">This link leads nowhere</h1></div>
      <p role="alert">There is no page “${link.path.slice(0, 80)}”. The link may be damaged or cut short.</p>
      <p><a href="#/">See the list of lessons</a></p>`;
    return { title: "No such page", body };
  }

  /** @param {string | undefined} current */
  #header(current) {
    const dark = resolveTheme(this.#theme) === "dark";
    return html`<header>
      <a class="brand" href="#/">Variate</a>
      <nav aria-label="Site">
        ${PARTS.map(([path, label]) => html`<a href="#/${path}" aria-current=${path === current ? "true" : nothing}>${label}</a>`)}
      </nav>
      <button aria-label="Dark colours" title="Dark colours" aria-pressed=${dark} @click=${() => this.#switchTheme()}>
        ${icon("theme")}
      </button>
    </header>`;
  }

  render() {
    const { title, part, body, bare } = this.#page();
    const theme = resolveTheme(this.#theme);
    document.title = `${title} · Variate`;
    document.documentElement.style.colorScheme = theme;
    return html`<div class="root site ${theme} ${bare ?? ""}">
      ${bare ? nothing : this.#header(part)}
      <main>${keyed(this.#router.link.path, body)}</main>
      <footer><details><summary>Licences</summary><pre>${licences}</pre></details></footer>
    </div>`;
  }
}

warm().then(() => define("variate-app", App));
