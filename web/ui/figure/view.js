/** `<variate-figure>`: one scene, drawn at the width it is given and, with `fit`, at its height too. */

import { html, LitElement, nothing, svg } from "lit";
import { download } from "../download.js";
import { define, sheets } from "../element.js";
import { extent } from "../kit/arrays.js";
import style from "../styles/figure.css";
import { paintClouds } from "./cloud.js";
import { asPng, asSvg } from "./export.js";
import { Handles } from "./handles.js";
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
    fit: { type: Boolean },
  };

  #width = 0;
  #depth = 0;
  #handles = new Handles((detail) =>
    this.dispatchEvent(new CustomEvent("handle", { detail, bubbles: true })),
  );
  /** @type {Layout | undefined} */
  #layout;
  /** The title and size of the picture whose height is being held. */
  #held = "";
  #revealed = NaN;
  #resized = new ResizeObserver(([{ contentRect }]) => {
    if (this.fit) return this.#measure();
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
    this.fit = false;
  }

  connectedCallback() {
    super.connectedCallback();
    if (this.hasUpdated) this.firstUpdated();
  }

  firstUpdated() {
    this.#resized.observe((this.fit && this.renderRoot.querySelector(".room")) || this);
    if (this.fit) queueMicrotask(() => this.#measure());
  }

  /** Takes the size that the caption and the note leave. The picture has no say in it, so this cannot loop. */
  #measure() {
    const room = /** @type {HTMLElement} */ (this.renderRoot.querySelector(".room"));
    if (room.offsetWidth === this.#width && room.offsetHeight === this.#depth) return;
    [this.#width, this.#depth] = [room.offsetWidth, room.offsetHeight];
    this.requestUpdate();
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

  /** @param {Scene} scene @param {Layout} at @param {ReturnType<typeof placing>} [placed] */
  #area(scene, at, placed) {
    const { options, marks } = scene;
    return html`<div class="area">
      ${marks.some(isCloud) ? html`<canvas aria-hidden="true"></canvas>` : nothing}
      <svg class="plot ${placed ? "placing" : ""}" role="img" aria-label=${options.alt ?? options.title}
        width=${at.zoom * at.width} height=${at.zoom * at.height} viewBox="0 0 ${at.width} ${at.height}" @click=${placed?.click}>
        <clipPath id="plot-area">
          <rect x=${at.left - 1.5} y=${at.top - 1.5} width=${at.right - at.left + 3} height=${at.bottom - at.top + 3} />
        </clipPath>
        ${drawAxes(options, at)}${marks.map((mark) => this.#mark(mark, at))}
      </svg>
      ${placed?.handles}${this.#handles.render(scene, at)}
    </div>`;
  }

  render() {
    if (!this.fit) this.#width ||= this.clientWidth;
    if (!this.scene) return nothing;
    const { options, marks } = this.scene;
    const { title, places = "" } = options;
    const at =
      this.#width < 80 ? undefined : layOut(options, this.#width, this.fit ? Math.max(1, this.#depth) : 0);
    this.#layout = at;
    const shape = at ? `${title} ${this.#width} ${at.height}` : "";
    if (shape !== this.#held) this.style.minHeight = "";
    this.#held = shape;
    const keys = new Map(marks.filter((mark) => mark.label).map((mark) => [mark.label, mark]));
    const placed =
      at && this.points && placing(this.points, options, at, (text) => this.#set({ [places]: text }));
    const scrolls = at && at.zoom * at.width > this.#width + 0.5;
    return html`<figure>
      <figcaption>
        <span class="tools">
          ${placed?.add ? html`<button @click=${placed.add}>Add a point</button>` : nothing}
          <button class="save" aria-label="Download SVG: ${title}" @click=${() => this.#save("svg")}>SVG</button>
          <button class="save" aria-label="Download PNG: ${title}" @click=${() => this.#save("png")}>PNG</button>
        </span>
        <span class="title">${title}</span>
        <span class="legend">
          ${[...keys.values()].map(
            (mark) =>
              html`<span class="key"><svg width="22" height="14" aria-hidden="true">${drawKey(mark)}</svg>${mark.label}</span> `,
          )}
        </span>
      </figcaption>
      <div class="room ${scrolls ? "scrolls" : ""}" tabindex=${scrolls ? 0 : nothing}>
        ${at ? this.#area(this.scene, at, placed) : nothing}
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
