/** A figure's handles, which the reader moves by pointer or by keyboard. */

import { html, nothing } from "lit";
import { styleMap } from "lit/directives/style-map.js";
import { show } from "../kit/format.js";

/** @import { Handle, Scene } from "../kit/figure.js" */
/** @import { Layout } from "./layout.js" */
/** @typedef {{ grab: number, label: string, x: number, y: number }} Drag the moves of one grasp share a `grab` */

/** @type {Record<string, number[]>} */
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

let grabs = 0;

/** @type {(x: number, low: number, high: number) => number} */
const clamp = (x, low, high) => Math.max(low, Math.min(x, high));

/** In the layout's pixels, by the picture's size on screen, which a slide's transform changes. @param {MouseEvent} event @param {Layout} at */
function pixelAt(event, at) {
  const area = /** @type {Element} */ (/** @type {Element} */ (event.target).closest(".area"));
  const { left, top, width } = /** @type {Element} */ (area.querySelector("svg")).getBoundingClientRect();
  return [event.clientX - left, event.clientY - top].map((offset) => (offset * at.width) / width);
}

/** @param {number[]} pixel @param {Layout} at @returns {[number, number]} */
const dataAt = ([x, y], at) => [
  at.x.invert(clamp(x, at.left, at.right)),
  at.y.invert(clamp(y, at.top, at.bottom)),
];

/** @param {number} x @param {number} y @param {Layout} at */
const pixelOf = (x, y, at) => [clamp(at.x(x), at.left, at.right), clamp(at.y(y), at.top, at.bottom)];

/** The pointer's place in data units. @param {MouseEvent} event @param {Layout} at */
export const pointerAt = (event, at) => dataAt(pixelAt(event, at), at);

/** The style that puts a handle on a point, or at the nearest edge. @param {number} x @param {number} y @param {Layout} at */
export function placeOf(x, y, at) {
  const [left, top] = pixelOf(x, y, at).map((pixel) => `${at.zoom * pixel}px`);
  return styleMap({ left, top });
}

export class Handles {
  /** @type {{ grab: number, at: Layout, offset: number[] } | undefined} the axes stay as they were at the grasp */
  #grasp;
  /** @type {{ handle: Handle, grab: number, place: number[] } | undefined} where keys have sent a handle that is not yet redrawn */
  #aim;
  #send;

  /** @param {(drag: Drag) => void} send */
  constructor(send) {
    this.#send = send;
  }

  /** @param {Handle} handle @param {number} grab @param {number[]} place */
  #move({ label, axis, x, y }, grab, place) {
    this.#send({ grab, label, x: axis === "y" ? x : place[0], y: axis === "x" ? y : place[1] });
  }

  /** @param {PointerEvent} event @param {Handle} handle @param {Layout} at */
  #take(event, { x, y }, at) {
    /** @type {Element} */ (event.target).setPointerCapture(event.pointerId);
    const pointer = pixelAt(event, at);
    this.#grasp = { grab: ++grabs, at, offset: pixelOf(x, y, at).map((pixel, i) => pixel - pointer[i]) };
  }

  /** @param {PointerEvent} event @param {Handle} handle */
  #drag(event, handle) {
    if (!this.#grasp || !(/** @type {Element} */ (event.target).hasPointerCapture(event.pointerId))) return;
    const { grab, at, offset } = this.#grasp;
    const pixel = pixelAt(event, at).map((pointer, i) => pointer + offset[i]);
    this.#move(handle, grab, dataAt(pixel, at));
  }

  /** @param {KeyboardEvent} event @param {Handle} handle @param {Layout} at */
  #press(event, handle, at) {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const { axis, step } = handle;
    const [across, up] = (axis ? [arrow[0] + arrow[1], arrow[0] + arrow[1]] : arrow).map(
      (way) => way * (event.shiftKey ? 5 : 1),
    );
    const aim =
      this.#aim?.handle === handle ? this.#aim : { handle, grab: ++grabs, place: [handle.x, handle.y] };
    const [x, y] = aim.place;
    const [left, top] = pixelOf(x, y, at);
    const pixel = step
      ? pixelOf(x + across * step, y + up * step, at)
      : [left + (across * (at.right - at.left)) / 50, top - (up * (at.bottom - at.top)) / 50];
    this.#aim = { ...aim, place: dataAt(pixel, at) };
    this.#move(handle, aim.grab, this.#aim.place);
  }

  /** @param {Scene} scene @param {Layout} at */
  render({ handles = [], options }, at) {
    return handles.map((handle) => {
      const { label, x, y, axis, tone = "now" } = handle;
      if (Number.isNaN(x + y)) return nothing;
      const value = axis && clamp(handle[axis], ...options[axis]);
      return html`<button class="handle grip ${tone} ${axis ? `along-${axis}` : ""}" style=${placeOf(x, y, at)}
        title="Drag: ${label}" role=${axis ? "slider" : nothing}
        aria-label=${axis ? label : `${label}, at ${show(x, 3)}, ${show(y, 3)}. Arrow keys move it.`}
        aria-orientation=${axis === "y" ? "vertical" : nothing} aria-valuenow=${value?.toPrecision(3) ?? nothing}
        aria-valuemin=${axis ? options[axis][0] : nothing} aria-valuemax=${axis ? options[axis][1] : nothing}
        @pointerdown=${(/** @type {PointerEvent} */ event) => this.#take(event, handle, at)}
        @pointermove=${(/** @type {PointerEvent} */ event) => this.#drag(event, handle)}
        @keydown=${(/** @type {KeyboardEvent} */ event) => this.#press(event, handle, at)}></button>`;
    });
  }
}
