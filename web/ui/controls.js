/** The control for each kind of input, with its error, or what it was understood to hold, beside it. */

import { html, nothing } from "lit";
import { live } from "lit/directives/live.js";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import { inPlainWords } from "./wording.js";

/** @import { Fault, Reading } from "./engine/protocol.js" */
/** @import { Input } from "./kit/lesson.js" */

/**
 * @typedef {object} Field
 * @property {string} name
 * @property {Input} input
 * @property {string} text
 * @property {Fault} [fault]
 * @property {Reading} [reading]
 * @property {boolean} [constants] the view has a box for a formula's constants
 * @property {(text: string, typing?: boolean) => void} change
 */

const LOG_NOTCHES = 200;

/** @param {Event} event */
const textOf = (event) => /** @type {HTMLInputElement} */ (event.target).value;

/** @param {Field} field */
const describedBy = ({ name, fault, input }) =>
  fault ? `${name}-fault` : input.hint ? `${name}-hint` : nothing;

/** @param {Field} field */
function box(field, classes = "") {
  const { name, input, text, fault, change } = field;
  return html`<input id=${name} class=${classes} type="text" autocomplete="off" autocapitalize="off" spellcheck="false"
    placeholder=${input.optional ? "optional" : nothing} .value=${live(text)}
    aria-invalid=${fault ? "true" : nothing} aria-describedby=${describedBy(field)}
    @input=${(/** @type {Event} */ event) => change(textOf(event), true)} />`;
}

/** A box of several lines; all but code and matrices wrap, so that a long formula stays in view. @param {Field} field */
function area(field) {
  const { name, input, text, fault, change } = field;
  const lined = input.kind === "code" || input.kind === "matrix";
  const rows = lined ? text.split("\n").length : Math.ceil((text.length + 1) / 23);
  /** @param {KeyboardEvent} event */
  const press = (event) => !lined && event.key === "Enter" && !event.shiftKey && event.preventDefault();
  return html`<textarea id=${name} class="mono" rows=${Math.max(input.kind === "code" ? 4 : 1, Math.min(rows, 9))}
    wrap=${input.kind === "matrix" ? "off" : "soft"} autocapitalize="off" spellcheck="false"
    placeholder=${input.optional ? "optional" : nothing} .value=${live(text)}
    aria-invalid=${fault ? "true" : nothing} aria-describedby=${describedBy(field)}
    @keydown=${press} @input=${(/** @type {Event} */ event) => change(textOf(event), true)}></textarea>`;
}

/** @param {Field} field */
function slider(field) {
  const { label, min = 0, max = 1, log, step } = field.input;
  const value = Number(field.text);
  const fine = step ?? 10 ** Math.floor(Math.log10((max - min) / 100));
  const track = log
    ? { min: 0, max: LOG_NOTCHES, step: 1, at: (LOG_NOTCHES * Math.log(value / min)) / Math.log(max / min) }
    : { min, max, step: fine, at: value };
  /** @param {Event} event */
  const slide = (event) => {
    const at = Number(textOf(event));
    const x = log ? Number((min * (max / min) ** (at / LOG_NOTCHES)).toPrecision(3)) : at;
    field.change(String(step === 1 ? Math.round(x) : x));
  };
  // Where many notches round to one whole number, the keys move by a whole number.
  /** @param {KeyboardEvent} event */
  const press = (event) => {
    const way = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 }[event.key];
    if (!log || step !== 1 || !way || !(value * ((max / min) ** (1 / LOG_NOTCHES) - 1) < 1)) return;
    event.preventDefault();
    field.change(String(Math.max(min, Math.min(value + way, max))));
  };
  return html`${box(field, "amount")}
    <input type="range" aria-label="${label} slider" aria-valuetext=${field.text} min=${track.min} max=${track.max}
      step=${track.step} .value=${live(String(Number.isNaN(track.at) ? track.min : track.at))} @input=${slide} @keydown=${press} />`;
}

/** @param {Field} field */
function select(field) {
  const { name, input, text, fault, change } = field;
  const options = input.options ?? [];
  /** @param {string | undefined} heading */
  const under = (heading) =>
    options
      .filter((option) => option[2] === heading)
      .map(
        ([value, label]) => html`<option value=${value} .selected=${live(value === text)}>${label}</option>`,
      );
  const headings = [...new Set(options.map((option) => option[2]))];
  return html`<select id=${name} aria-invalid=${fault ? "true" : nothing} aria-describedby=${describedBy(field)}
    @change=${(/** @type {Event} */ event) => change(textOf(event))}>
    ${options.some(([value]) => value === text) ? nothing : html`<option selected disabled>Choose…</option>`}
    ${headings.map((heading) => (heading ? html`<optgroup label=${heading}>${under(heading)}</optgroup>` : under(heading)))}
  </select>`;
}

/** @param {Field} field */
function toggle({ name, text, change }) {
  return html`<input id=${name} type="checkbox" .checked=${live(text === "true")}
    @change=${() => change(String(text !== "true"))} />`;
}

/** The stretch of text around a fault, with the place marked. @param {string} text @param {number} position */
function excerpt(text, position) {
  const before = text.slice(0, position).split("\n").pop()?.slice(-16);
  const after = text.slice(position).split("\n")[0];
  return html`<code class="excerpt">${before}<mark>${after[0] ?? " "}</mark>${after.slice(1, 12)}</code>`;
}

/** An error, as a sentence, with a button for each reading or mend. @param {Fault} fault @param {Field} [field] */
export function faultNote(fault, field) {
  const { text = "", constants, change } = field ?? {};
  const { position = -1, choices = [], mends = choices, text: part = text } = fault;
  // The fault may lie in one formula of what the box holds.
  const start = text.indexOf(part);
  const at = position + (fault.line ? 0 : start);
  const place = text && start >= 0 && position >= 0 && at <= text.length ? excerpt(text, at) : nothing;
  const offered = change && start >= 0 ? choices : [];
  /** @param {string} choice @param {Event & { target: Element }} event */
  const choose = (choice, { target }) => {
    // The button is about to go, and the focus must not go with it.
    /** @type {HTMLElement | null | undefined} */ (
      target.closest(".field")?.querySelector("textarea, input")
    )?.focus();
    change?.(text.slice(0, start) + choice + text.slice(start + part.length));
  };
  const buttons = offered.map(
    (choice, i) =>
      html`<button @click=${(/** @type {any} */ event) => choose(choice, event)}>${mends[i]}</button>`,
  );
  const words = inPlainWords(fault, { constants, buttons: buttons.length > 0 });
  return html`<p class="fault" role="alert" id=${field ? `${field.name}-fault` : nothing}>${place}${words}${
    buttons.length ? html`<span class="choices">${buttons}</span>` : nothing
  }</p>`;
}

/** What a box of several lines holds, by the library's name for it. @type {Record<string, string>} */
const WRITTEN_OUT = { source: "model", spec: "spec", cdf: "cdf" };

/** What `v.typeset` is to take an input's text as, if it is typeset. @param {string} name @param {Input} input */
export function typesetAs(name, { kind, parameters: [parameter] = [name] }) {
  if (kind === "distribution") return "spec";
  if (kind === "formula") return parameter;
  return kind === "code" && Object.hasOwn(WRITTEN_OUT, parameter) ? WRITTEN_OUT[parameter] : undefined;
}

/** @param {string} text */
const squeezed = (text) => text.replace(/<[^>]*>|\s/g, "").replaceAll("−", "-");

/** The text as it was understood. The library has escaped all that the reader typed. @param {Field} field */
function readingNote({ name, text, fault, reading }) {
  const { mathml, variables = [], warning, typed } = reading ?? {};
  if (
    !mathml ||
    fault?.code === "bad-formula" ||
    squeezed(mathml) === (typed?.as === "spec" && squeezed(text))
  )
    return nothing;
  const names = variables.map((variable, i) => html`${i ? ", " : " "}<var>${variable}</var>`);
  const which = variables.length > 1 ? "variables" : variables.length ? "variable" : "a constant";
  const formula = typed?.as !== "spec" && typed?.as !== "model";
  return html`<div class="reading ${typed?.text === text ? "" : "stale"}" id="${name}-reading">
    <span class="understood" aria-label="Read as" role="group" tabindex="0">${unsafeHTML(mathml)}</span>
    ${formula ? html`<small>${which}${names}</small>` : nothing}
  </div>
  ${warning ? html`<p class="caution" role="status">${inPlainWords({ message: warning })}</p>` : nothing}`;
}

/** @param {Field} field @param {unknown} [extra] shown at the end of the control's row */
export function control(field, extra = nothing) {
  const { name, input, fault } = field;
  /** @type {Partial<Record<Input["kind"], (field: Field) => unknown>>} */
  const widgets = { slider, select, toggle, text: box };
  return html`<div class="field ${input.kind}-field">
    <label for=${name}>${input.label}</label>
    ${(widgets[input.kind] ?? area)(field)}${extra}
    ${readingNote(field)}${fault ? faultNote(fault, field) : nothing}
    ${input.hint && !fault ? html`<p class="hint" id="${name}-hint">${input.hint}</p>` : nothing}
  </div>`;
}
