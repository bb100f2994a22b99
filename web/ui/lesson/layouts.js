/** A lesson in full, as a slide, and as a figure. */

import { html, nothing } from "lit";
import { shownInputs } from "../fields.js";
import { findings } from "../panels.js";
import { chiefOf } from "./settings.js";
import { examples, fitted, mechanism, rowsOf } from "./stage.js";
import { algorithm, explanation, tour } from "./text.js";

/** @import { LessonText } from "../../../scripts/build/course.js" */
/** @import { LessonView } from "../lesson-view.js" */
/** @typedef {(view: LessonView, lesson: LessonText) => unknown} Layout */

/** The author's own text, whose buttons may set the lesson. @param {LessonView} view */
function ownText(view) {
  /** @param {Event & { target: Element }} event */
  const press = (event) => {
    const query = event.target.closest("[data-variate-set]")?.getAttribute("data-variate-set");
    if (!query) return;
    event.preventDefault();
    view.settings = query;
    view.reveal();
  };
  return html`<div class="own" ?hidden=${!view.hasOwnText}>
    <slot name="text" @click=${press} @slotchange=${() => view.requestUpdate()}></slot>
  </div>`;
}

/** On paper, a line stands for the controls. @param {LessonView} view */
function printedSettings({ fields, state }) {
  const settings = shownInputs(fields, state).map(([name, { label, options }]) => {
    const text = options?.find(([value]) => value === state[name])?.[1] ?? state[name];
    return text ? `${label}: ${text}. ` : "";
  });
  return html`<p class="printed">${settings}</p>`;
}

/** @param {LessonView} view @param {LessonText} lesson @param {string[] | undefined} names those to show; all by default */
function inputs(view, lesson, names) {
  const controls = view.controls((name) => names?.includes(name) ?? true);
  if (controls.length === 0) return nothing;
  return html`<section class="inputs" aria-label="Inputs" data-chief=${chiefOf(lesson, view.state)}>
    ${names ? nothing : examples(view, lesson)}${controls}
  </section>`;
}

/** A browser counts a control as in view when it lies under the pinned picture, or half off the screen. @param {FocusEvent} event */
function uncover({ target, currentTarget }) {
  const control = /** @type {Element} */ (target);
  const pinned = /** @type {Element} */ (currentTarget).querySelector(".mechanism");
  if (!pinned || pinned.contains(control) || getComputedStyle(pinned).position !== "sticky") return;
  requestAnimationFrame(() => {
    const { top, bottom } = control.getBoundingClientRect();
    if (top < pinned.getBoundingClientRect().bottom) control.scrollIntoView();
    else if (bottom > innerHeight) control.scrollIntoView({ block: "nearest" });
  });
}

/** @type {Layout} */
function full(view, lesson) {
  const { frame, busy } = view.work;
  const [pile, ...further] = rowsOf(frame.results);
  const ours = view.text !== "hidden" && !view.hasOwnText;
  const kind = view.state.stop ? "touring" : view.hasOwnText ? "with-own" : ours ? "with-text" : "";
  return html`<div class="lesson ${kind} ${view.link && !view.onSite ? "framed" : ""}">
      <div class="stage card"><div class="parts" @focusin=${uncover}>
        ${tour(view, lesson)}
        <div class="screen" .style=${`--share: ${pile || !frame.results ? (lesson.share ?? 0.62) : 1}`}>
          ${mechanism(view, lesson)}
          <div class="pile" ?hidden=${frame.results && !pile}>${fitted(view, pile ? [pile] : [])}</div>
        </div>
        <div class="side">${printedSettings(view)}${algorithm(view, lesson)}${inputs(view, lesson, view.chosen)}</div>
        <div class="outcome">${view.figures(further.flat())}${findings(frame, busy, () => view.repeat())}</div>
        ${view.sharing(lesson)}
      </div></div>
      <div class="text">${ownText(view)}${ours ? explanation(view, lesson) : nothing}</div>
    </div>`;
}

/** @type {Layout} */
function slide(view, lesson) {
  const [first] = view.work.frame.results ?? [];
  const names = view.chosen ?? [chiefOf(lesson, view.state)];
  const crowded = view.hasOwnText || view.state.stop || names.length > 2;
  return html`<div class="slide-box"><div class="slide">
    ${mechanism(view, lesson)}
    <div class="beside">
      ${first ? html`<div class="pile">${fitted(view, [[first]])}</div>` : nothing}
      <div class="notes"><div>
        ${ownText(view)}${tour(view, lesson)}${crowded ? nothing : algorithm(view, lesson)}${inputs(view, lesson, names)}
      </div></div>
    </div>
  </div></div>`;
}

/** @type {Layout} */
const figure = (view, lesson) =>
  html`<div class="alone">${mechanism(view, lesson)}${inputs(view, lesson, view.chosen ?? [])}${ownText(view)}</div>`;

/** @type {Record<string, Layout>} */
export const LAYOUTS = { full, slide, figure };
