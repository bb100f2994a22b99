/** Points that the reader places on a picture: by pointer, or by keyboard on each point's handle. */

import { html } from "lit";
import { readPoints, writePoints } from "../fields.js";
import { show } from "../kit/format.js";
import { ARROWS, placeOf, pointerAt } from "./handles.js";

/** @import { FigureOptions, Range } from "../kit/figure.js" */
/** @import { Input } from "../kit/lesson.js" */
/** @import { Layout } from "./layout.js" */

/** @type {WeakMap<Element, Layout>} the axes as they were when a point was grasped, since moving it may widen them */
const grasps = new WeakMap();

/** Inside the range, and no finer than a pixel can tell. @param {number} value @param {Range} range */
function settled(value, [min, max]) {
  const places = Math.max(0, Math.min(20, Math.ceil(2.3 - Math.log10(max - min))));
  return Number(Math.max(min, Math.min(value, max)).toFixed(places));
}

/**
 * @param {{ input: Input, text: string }} source
 * @param {FigureOptions} options
 * @param {Layout} at
 * @param {(text: string) => void} change
 */
export function placing({ input: { min = 0, max = 50, label }, text }, options, at, change) {
  const points = readPoints(text).filter((point) => point.length === 2 && point.every(Number.isFinite));
  /** @param {number} index @param {number} x @param {number} y */
  const put = (index, x, y) =>
    change(writePoints(points.toSpliced(index, 1, [settled(x, options.x), settled(y, options.y)])));
  /** @param {number} index */
  const remove = (index) => points.length > min && change(writePoints(points.toSpliced(index, 1)));

  /** @param {MouseEvent} event @param {number} index */
  const putAtPointer = (event, index, axes = at) => put(index, ...pointerAt(event, axes));

  /** @param {KeyboardEvent} event @param {number} index */
  function press(event, index) {
    const [across, up] = ARROWS[event.key] ?? [];
    const share = event.shiftKey ? 0.1 : 0.02;
    const [x, y] = points[index];
    const { x: xs, y: ys } = options;
    if (across !== undefined)
      put(index, x + across * share * (xs[1] - xs[0]), y + up * share * (ys[1] - ys[0]));
    else if (event.key === "Delete" || event.key === "Backspace") {
      // The last handle is about to go, and would take the focus with it.
      const before = /** @type {HTMLElement} */ (event.target).previousElementSibling;
      if (remove(index) !== false && index === points.length - 1 && before instanceof HTMLElement)
        before.focus();
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }

  /** @param {number[]} point @param {number} index */
  function handle([x, y], index) {
    /** @param {PointerEvent & { target: HTMLElement }} event */
    function grab({ target, pointerId }) {
      target.setPointerCapture(pointerId);
      grasps.set(target, at);
    }
    /** @param {PointerEvent & { target: HTMLElement }} event */
    const drag = (event) =>
      event.target.hasPointerCapture(event.pointerId) && putAtPointer(event, index, grasps.get(event.target));
    return html`<button class="handle" style=${placeOf(x, y, at)}
      aria-label="${label}: point ${index + 1} at ${show(x)}, ${show(y)}. Arrow keys move it${min < max ? "; Delete removes it" : ""}."
      @pointerdown=${grab} @pointermove=${drag} @dblclick=${() => remove(index)}
      @keydown=${(/** @type {KeyboardEvent} */ event) => press(event, index)}></button>`;
  }

  return {
    handles: points.slice(0, max).map(handle),
    /** A click adds a point, or moves the last where no more may be added. @param {MouseEvent} event */
    click: (event) => putAtPointer(event, Math.min(points.length, max - 1)),
    add:
      points.length < max
        ? () =>
            put(
              points.length,
              at.x.invert((at.left + at.right) / 2 + 12 * points.length),
              at.y.invert((at.top + at.bottom) / 2),
            )
        : undefined,
  };
}
