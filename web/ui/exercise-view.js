/** `<variate-exercise>`: the reader writes a sampler as a model, and it is tested against a target. */

import { html, nothing } from "lit";
import { control } from "./controls.js";
import { define, sheets } from "./element.js";
import { applyLink, readLink, writeLink } from "./link.js";
import { findings } from "./panels.js";
import { addressOf } from "./share.js";
import { stored } from "./storage.js";
import style from "./styles/exercise.css";
import { View } from "./view.js";
import { inPlainWords } from "./wording.js";

/** @import { Marks } from "./engine/protocol.js" */
/** @import { Input } from "./kit/lesson.js" */

const TASK = /** @type {const} */ (["target", "allow", "acceptance", "start"]);

/** A short name for a text. @param {string} text */
const digest = (text) =>
  [...text]
    .reduce((sum, letter) => Math.imul(sum ^ (letter.codePointAt(0) ?? 0), 16777619) >>> 0, 2166136261)
    .toString(36);

export class ExerciseView extends View {
  static styles = [...View.styles, ...sheets(style)];
  static properties = { target: {}, allow: {}, acceptance: {}, start: {} };

  /** @type {string | undefined} the exercise that `state` belongs to */
  #begun;
  /** @type {((marks: Marks) => void)[]} */
  #waiting = [];
  #follow = () => this.#linked() && this.#begin();

  constructor() {
    super();
    this.target = "";
    this.allow = "";
    this.acceptance = "";
    this.start = "";
  }

  /** What tells this exercise from the others on its page, in a link and in storage. */
  get #path() {
    if (this.id) return `exercise/${this.id}`;
    /** @param {ExerciseView} one */
    const task = (one) => TASK.map((name) => one[name] ?? "").join("\n");
    const all = /** @type {ExerciseView[]} */ ([...document.querySelectorAll("variate-exercise")]);
    const twins = all.slice(0, Math.max(all.indexOf(this), 0)).filter((one) => task(one) === task(this));
    return `exercise/${digest(task(this) + twins.length)}`;
  }

  get #key() {
    return `${location.pathname}#${this.#path}`;
  }

  /** The address, if it holds work for this exercise. */
  #linked() {
    const link = readLink(location.hash);
    return link.path === this.#path && location.hash.includes("?") ? link : undefined;
  }

  #begin() {
    const saved = { source: stored(this.#key) ?? this.start ?? "", seed: "" };
    this.#begun = this.#path;
    this.open(applyLink(saved, this.#linked() ?? { state: {} }));
  }

  connectedCallback() {
    super.connectedCallback();
    addEventListener("hashchange", this.#follow);
  }

  disconnectedCallback() {
    super.disconnectedCallback();
    removeEventListener("hashchange", this.#follow);
  }

  /** @param {import("lit").PropertyValues} changed */
  willUpdate(changed) {
    if (this.#begun !== this.#path && (!this.hasUpdated || TASK.some((name) => changed.has(name))))
      this.#begin();
    else if (TASK.some((name) => changed.has(name)) && this.hasUpdated) this.set({ seed: "" });
  }

  /** The reader's text. */
  get source() {
    return this.#begun ? this.state.source : (stored(this.#key) ?? this.start ?? "");
  }

  set source(text) {
    if (!this.#begun) this.#begin();
    this.edit("source", String(text));
  }

  /** Tests the reader's text on a fresh seed. @returns {Promise<Marks>} */
  check() {
    if (!this.#begun) this.#begin();
    this.set({ seed: String(crypto.getRandomValues(new Uint32Array(1))[0]) });
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  updated() {
    const { busy, fault, frame } = this.work;
    if (busy) return;
    const message = fault
      ? inPlainWords(fault)
      : "The check was stopped, or the text changed, before it was done.";
    const marks = this.state.seed && !fault ? frame.marks : undefined;
    for (const resolve of this.#waiting.splice(0))
      resolve(marks ?? { passed: false, findings: [{ kind: "error", message }] });
  }

  /** A verdict belongs to the text that was checked. @param {string} name @param {string} text @param {boolean} [typing] */
  edit(name, text, typing) {
    stored(this.#key, text);
    this.state = { ...this.state, seed: "" };
    super.edit(name, text, typing);
  }

  /** A reload must bring back the latest text, not that of the link that was opened. */
  announce() {
    if (this.#linked())
      history.replaceState(
        history.state,
        "",
        this.state.seed ? writeLink(this.#path, this.state) : `#/${this.#path}`,
      );
  }

  /** @returns {Record<string, Input>} */
  get fields() {
    const from = this.allow?.trim() ? ` You may draw from: ${this.allow.match(/[^\s,]+/g)?.join(", ")}.` : "";
    const hint = `One step a line: name ~ law draws, name = formula computes, and accept condition starts again where it is false. The last named line is the draw.${from}`;
    return { source: { kind: "code", label: "Your sampler", value: this.start ?? "", hint } };
  }

  /** @returns {import("./engine/protocol.js").Request} */
  request() {
    const task = Object.fromEntries(TASK.map((name) => [name, String(this[name] ?? "")]));
    return { job: "exercise", state: { ...task, ...this.state } };
  }

  /** The text box, over a copy of its text in which the place of an error is marked. */
  #editor() {
    const { source: text = "" } = this.state;
    const fault = this.work.fault?.parameter === "target" ? undefined : this.work.fault;
    const at = fault?.position ?? -1;
    const [word = ""] = /^([\p{L}\d_.]+|.)/u.exec(text.slice(at)) ?? [];
    const marked =
      at < 0 || this.work.busy
        ? text
        : html`${text.slice(0, at)}<mark>${word || " "}</mark>${text.slice(at + word.length)}`;
    /** @param {string} next @param {boolean} [typing] */
    const change = (next, typing) => this.edit("source", next, typing);
    const field = {
      name: "source",
      input: this.fields.source,
      text,
      fault,
      reading: this.work.readings.source,
      change,
    };
    return control(field, html`<pre class="mirror" aria-hidden="true">${marked}${"\n"}</pre>`);
  }

  get blamed() {
    return this.work.fault && this.work.fault.parameter !== "target" ? "source" : undefined;
  }

  /** @param {string} name @param {string} title */
  #folded(name, title) {
    const given = this.querySelector(`:scope > [slot="${name}"]`);
    return html`<details class="help" ?hidden=${!given}><summary>${title}</summary>
      <slot name=${name} @slotchange=${() => this.requestUpdate()}></slot></details>`;
  }

  content() {
    const { frame, busy, fault } = this.work;
    const checked = this.state.seed && frame.marks && !fault && !busy;
    const link = { language: "Link to this result", text: addressOf(writeLink(this.#path, this.state)) };
    /** @param {KeyboardEvent} event */
    const press = (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && this.check();
    return html`<div class="exercise">
      <div class="writing" @keydown=${press}>
        <div class="task"><slot></slot></div>
        <div class="inputs">${this.#editor()}</div>
        <div class="actions">
          <button class="primary" title="Ctrl + Enter" @click=${() => this.check()}>Check</button>
          <button @click=${() => this.#restart()}>Start again</button>
        </div>
        <div class="marks" aria-live="polite">${checked ? findings({ verdicts: frame.diagnosis }, false) : nothing}
          ${checked ? frame.notes?.map((note) => html`<p class="hint">${note}</p>`) : nothing}</div>
        ${this.#folded("hint", "Hint")}${this.#folded("solution", "Solution")}
      </div>
      <div class="card">
        ${this.blamed ? this.work.status() : this.notices()}${this.figures(frame.pictures)}
        ${
          checked
            ? html`${this.share.render([link])}<p class="hint">Checked with the seed ${this.state.seed}. The link holds your
                text and this seed, and shows the same verdict. It is no secure marking: anyone can edit a link.</p>`
            : html`<p class="hint">Press Check to draw from your sampler and compare it with the target.</p>`
        }
      </div>
    </div>`;
  }

  /** Puts the first text back in such a way that Undo returns the reader's own. */
  #restart() {
    const box = this.renderRoot.querySelector("textarea");
    box?.focus();
    box?.select();
    if (!document.execCommand("insertText", false, this.start ?? "")) this.source = this.start ?? "";
  }
}

define("variate-exercise", ExerciseView);
