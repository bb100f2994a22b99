/** Taking a view away: its link, its code, its embed code and its draws. */

import { html, nothing } from "lit";
import { faultNote } from "./controls.js";
import { download } from "./download.js";
import { Work } from "./work.js";

/** @import { Snippet } from "./engine/code.js" */
/** @import { Request } from "./engine/protocol.js" */

/** @typedef {Snippet & { panel?: () => unknown }} Offer `panel` holds choices that change the text */

/** @param {string} text */
const escaped = (text) =>
  text.replace(/[&<>"]/g, (mark) => `&${{ "&": "amp", "<": "lt", ">": "gt", '"': "quot" }[mark]};`);

/** An HTML element as source. @param {string} name @param {Record<string, string>} attributes */
export function tag(name, attributes) {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(value)}"`);
  return `<${name}${pairs.join("")}></${name}>`;
}

/** The address of the site with this fragment. @param {string} hash */
export const addressOf = (hash) => location.href.split("#")[0] + hash;

/** An element with the script that defines it. @param {string} element its source @returns {Snippet} */
export function embedding(element) {
  const hosted = location.protocol.startsWith("http") && /\/(index\.html)?$/.test(location.pathname);
  const src = hosted ? new URL("dist/variate.elements.js", location.href).href : "variate.elements.js";
  const remark = hosted ? "" : "<!-- Put variate.elements.js, from web/dist, beside your page. -->\n";
  return { language: "Embed", text: `${remark}${tag("script", { src })}\n${element}` };
}

export class Share {
  #open = "";
  #said = "";
  #host;
  #file;
  #name = "";

  /** @param {import("lit").LitElement} host */
  constructor(host) {
    this.#host = host;
    this.#file = new Work(host, () => {
      const { fault, frame } = this.#file;
      if (frame.file && !fault) download(frame.file, `${this.#name}.csv`);
    });
  }

  /** @param {string} language */
  #toggle(language) {
    this.#open = this.#open === language ? "" : language;
    this.#said = "";
    this.#host.requestUpdate();
  }

  /** @param {string} text */
  async #copy(text) {
    try {
      await navigator.clipboard.writeText(text);
      this.#said = "Copied.";
    } catch {
      const shown = this.#host.renderRoot.querySelector(".snippet pre");
      if (shown) getSelection()?.selectAllChildren(shown);
      this.#said = "The browser would not copy it. It is selected: copy it yourself.";
    }
    this.#host.requestUpdate();
    setTimeout(() => {
      this.#said = "";
      this.#host.requestUpdate();
    }, 4000);
  }

  /**
   * @param {Offer[]} snippets
   * @param {{ request: Request, name: string }} [draws] how to ask for the draws, and the file's name
   */
  render(snippets, draws) {
    const open = snippets.find(({ language }) => language === this.#open);
    const save = () => {
      if (!draws) return;
      this.#name = draws.name;
      this.#file.run({ ...draws.request, csv: true });
    };
    return html`<div class="share" role="group" aria-label="Share and export">
      <div class="tabs">
        ${snippets.map(
          ({ language }) =>
            html`<button aria-expanded=${language === this.#open} @click=${() => this.#toggle(language)}>${language}</button>`,
        )}
        ${draws ? html`<button @click=${save}>Download CSV</button>` : nothing}
      </div>
      ${this.#file.status()}${this.#file.fault ? faultNote(this.#file.fault) : nothing}
      ${
        open
          ? html`${open.panel?.()}<div class="snippet">
              <pre tabindex="0">${open.text}</pre>
              <button @click=${() => this.#copy(open.text)}>Copy</button>
              <span role="status">${this.#said}</span>
            </div>`
          : nothing
      }
    </div>`;
  }
}
