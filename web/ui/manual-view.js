/** The manual on the site: its contents, its search, and a Run button under each example. */

import packed from "site:manual";
import { html, LitElement, nothing } from "lit";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import { decodeBase64 } from "../lib/base64.js";
import { faultNote } from "./controls.js";
import { define } from "./element.js";
import { search } from "./manual-search.js";
import { addMathFont } from "./math-font.js";
import { Work } from "./work.js";

/** @import { Page } from "../../scripts/build/manual.js" */

/** It stays packed until it is first asked for, so that it delays no other page. @type {Promise<Page[]> | undefined} */
let unpacked;
const unpack = () =>
  new Response(new Blob([decodeBase64(packed)]).stream().pipeThrough(new DecompressionStream("gzip"))).json();

/** Both elements draw into the site's own root, and take its styles. */
class Plain extends LitElement {
  createRenderRoot() {
    return this;
  }
}

class Example extends Plain {
  #work = new Work(this);

  render() {
    const { page } = /** @type {Manual} */ (this.closest("variate-manual"));
    const code = page?.examples[Number(this.getAttribute("index"))] ?? "";
    const { frame, fault, busy } = this.#work;
    /** @param {[string, string]} line */
    const result = ([expression, value]) =>
      html`<span class="said">${expression}</span>${expression ? "\n→ " : ""}${value}${"\n"}`;
    return html`<button ?data-busy=${busy} @click=${() => this.#work.run({ job: "example", state: { code } })}>Run</button>
      ${this.#work.status()}${fault ? faultNote(fault) : nothing}
      <div aria-live="polite">${frame.printout ? html`<pre class="printout">${frame.printout.map(result)}</pre>` : nothing}</div>`;
  }
}

class Manual extends Plain {
  static properties = {
    link: { attribute: false },
    theme: {},
    pages: { state: true },
    query: { state: true },
  };

  constructor() {
    super();
    /** @type {import("./link.js").Link} */
    this.link = { path: "manual", state: {} };
    this.theme = "light";
    /** @type {Page[]} */
    this.pages = [];
    this.query = "";
    addMathFont();
    unpacked ??= unpack();
    unpacked.then((pages) => {
      this.pages = pages;
    });
  }

  get page() {
    return this.pages.find(({ id }) => id === this.link.path.slice("manual/".length));
  }

  /** @param {import("lit").PropertyValues} changed */
  willUpdate(changed) {
    if (changed.has("link")) this.query = "";
  }

  /** @param {import("lit").PropertyValues} changed */
  updated(changed) {
    for (const plot of this.querySelectorAll("variate-plot")) plot.setAttribute("theme", this.theme);
    if (!changed.has("link") && !changed.has("pages")) return;
    if (this.page) document.title = `${this.page.title} · Variate`;
    const { section } = this.link.state;
    const headings = /** @type {HTMLElement[]} */ ([...this.querySelectorAll("article :is(h1, h2, h3, h4)")]);
    const wanted = headings.find(({ id }) => id === section);
    // The site first goes to the top of any new page.
    requestAnimationFrame(() => {
      (wanted ?? headings[0])?.focus({ preventScroll: true });
      wanted?.scrollIntoView();
    });
  }

  /** The pages, with the sections of the one that is open. */
  #contents() {
    const current = this.page;
    const sections = [...(current?.html ?? "").matchAll(/<h2 id="([^"]*)"[^>]*>(.*?)<\/h2>/g)];
    /** @param {Page} page */
    const entry = (page) => html`<li>
      <a href="#/manual/${page.id}" aria-current=${page === current ? "page" : nothing}>${page.title}</a>
      ${page === current && sections.length ? html`<ul>${sections.map(([, id, words]) => html`<li><a href="#/manual/${page.id}?section=${id}&v=1">${unsafeHTML(words)}</a></li>`)}</ul>` : nothing}
    </li>`;
    return html`<nav aria-label="Contents"><ul>${this.pages.filter(({ id, family }) => id && !family).map(entry)}</ul></nav>`;
  }

  #found() {
    const hits = search(this.pages, this.query);
    const leave = () => {
      this.query = "";
    };
    return html`<h1>Search</h1>
      <p role="status">${hits.length ? "The closest sections come first." : `No section has all of “${this.query}”.`}</p>
      <ol class="hits">${hits.map(({ href, title, excerpt }) => html`<li><a href=${href} @click=${leave}>${title}</a><p>${excerpt}</p></li>`)}</ol>`;
  }

  render() {
    if (this.pages.length === 0) return html`<p data-busy>Opening the manual…</p>`;
    const missing = html`<h1 tabindex="-1">The manual has no such page</h1><p><a href="#/manual">See its contents</a></p>`;
    /** @param {Event & { target: HTMLInputElement }} event */
    const type = ({ target }) => {
      this.query = target.value;
    };
    return html`<input type="search" aria-label="Search the manual" placeholder="Search the manual" .value=${this.query} @input=${type} />
      <article>${this.query.trim() ? this.#found() : this.page ? unsafeHTML(this.page.html) : missing}</article>
      ${this.#contents()}`;
  }
}

define("variate-example", Example);
define("variate-manual", Manual);
