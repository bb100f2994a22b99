/** `<variate-figure>`: one scene, drawn at the width it is given. */

import { html, LitElement, nothing, svg } from "lit";
import { download } from "../download.js";
import { define, sheets } from "../element.js";
import { extent } from "../kit/arrays.js";
import style from "../styles/figure.css";
import { paintClouds } from "./cloud.js";
import { asPng, asSvg } from "./export.js";
import { layOut } from "./layout.js";
import { drawAxes, drawKey, drawMark, isCloud } from "./marks.js";
import { placing } from "./placing.js";

/** @import { Mark, Scene } from "../kit/figure.js" */
/** @import { Input } from "../kit/lesson.js" */
/** @import { Layout } from "./layout.js" */

export class FigureView extends LitElement {
  static styles = sheets(style);
  static properties = {
    scene: { attribute: false },
    points: { attribute: false },
    theme: { attribute: false },
  };

  #width = 0;
  /** @type {Layout | undefined} */
  #layout;
  /** The title and size of the picture whose height is being held. */
  #held = "";
  #revealed = NaN;
  #resized = new ResizeObserver(([{ contentRect }]) => {
    if (Math.floor(contentRect.width) === this.#width) {
      // A legend or note that comes and goes must not move the controls under the reader's pointer.
      if (this.#held) this.style.minHeight = `${contentRect.height}px`;
      return;
    }
    this.#width = Math.floor(contentRect.width);
    this.#held = "";
    // Redrawing changes the height, which the observer would report as a loop.
    requestAnimationFrame(() => this.requestUpdate());
  });

  constructor() {
    super();
    /** @type {Scene | undefined} */
    this.scene = undefined;
    /** @type {{ input: Input, text: string } | undefined} the input that the scene places */
    this.points = undefined;
    /** Clouds are painted again when this changes. */
    this.theme = "";
  }

  connectedCallback() {
    super.connectedCallback();
    this.#resized.observe(this);
  }

  disconnectedCallback() {
    super.disconnectedCallback();
    this.#resized.disconnect();
  }

  /** @param {Record<string, string | number | boolean>} values */
  #set(values) {
    this.dispatchEvent(new CustomEvent("pick", { detail: values, bubbles: true }));
  }

  /** @param {"svg" | "png"} format */
  async #save(format) {
    const figure = /** @type {HTMLElement} */ (this.renderRoot.querySelector("figure"));
    const name = this.scene?.options.title
      .toLowerCase()
      .match(/[a-z0-9]+/g)
      ?.join("-");
    download(format === "svg" ? asSvg(figure) : await asPng(figure), `${name ?? "figure"}.${format}`);
  }

  /** @param {Mark} mark @param {Layout} at */
  #mark(mark, at) {
    const { pick } = mark;
    if (isCloud(mark)) return nothing;
    if (!pick) return drawMark(mark, at);
    return svg`<g class="pick" @click=${() => this.#set(pick)}>${drawMark(mark, at)}</g>`;
  }

  render() {
    this.#width ||= this.clientWidth;
    if (!this.scene || this.#width < 80) return nothing;
    const { options, marks } = this.scene;
    const { title, places = "" } = options;
    const at = layOut(options, this.#width);
    this.#layout = at;
    const shape = `${title} ${this.#width} ${at.height}`;
    if (shape !== this.#held) this.style.minHeight = "";
    this.#held = shape;
    const keys = new Map(marks.filter((mark) => mark.label).map((mark) => [mark.label, mark]));
    const placed = this.points && placing(this.points, options, at, (text) => this.#set({ [places]: text }));
    const scrolls = at.zoom * at.width > this.#width + 0.5;
    return html`<figure>
      <figcaption>
        <span class="title">${title}</span>
        <span class="tools">
          ${placed?.add ? html`<button @click=${placed.add}>Add a point</button>` : nothing}
          <button aria-label="Download SVG: ${title}" @click=${() => this.#save("svg")}>SVG</button>
          <button aria-label="Download PNG: ${title}" @click=${() => this.#save("png")}>PNG</button>
        </span>
        <span class="legend">
          ${[...keys.values()].map(
            (mark) =>
              html`<span class="key"><svg width="22" height="14" aria-hidden="true">${drawKey(mark)}</svg>${mark.label}</span>`,
          )}
        </span>
      </figcaption>
      <div class=${scrolls ? "scrolls" : ""} tabindex=${scrolls ? 0 : nothing}>
        <div class="area">
          ${marks.some(isCloud) ? html`<canvas aria-hidden="true"></canvas>` : nothing}
          <svg class="plot ${placed ? "placing" : ""}" role="img" aria-label=${options.alt ?? title}
            width=${at.zoom * at.width} height=${at.zoom * at.height} viewBox="0 0 ${at.width} ${at.height}" @click=${placed?.click}>
            <clipPath id="inside">
              <rect x=${at.left - 1.5} y=${at.top - 1.5} width=${at.right - at.left + 3} height=${at.bottom - at.top + 3} />
            </clipPath>
            ${drawAxes(options, at)}${marks.map((mark) => this.#mark(mark, at))}
          </svg>
          ${placed?.handles}
        </div>
      </div>
      ${options.note ? html`<p class="note">${options.note}</p>` : nothing}
    </figure>`;
  }

  /** Where the picture scrolls sideways, brings the current step into view. @param {Scene} scene @param {Layout} at */
  #reveal({ marks }, at) {
    const scroller = this.renderRoot.querySelector(".scrolls");
    const current = marks.find(({ tone }) => tone === "now");
    if (!scroller || !current) return;
    const [left, right] = extent(current.xs);
    const centre = at.zoom * at.x((left + right) / 2);
    if (centre !== this.#revealed) scroller.scrollLeft = centre - this.#width / 2;
    this.#revealed = centre;
  }

  updated() {
    if (this.scene && this.#layout) this.#reveal(this.scene, this.#layout);
    const canvas = this.renderRoot.querySelector("canvas");
    if (!canvas || !this.scene || !this.#layout) return;
    const colours = getComputedStyle(this);
    paintClouds(canvas, this.scene.marks.filter(isCloud), this.#layout, (tone) =>
      colours.getPropertyValue(`--${tone}`),
    );
  }
}

define("variate-figure", FigureView);
