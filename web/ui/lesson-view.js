/** `<variate-lesson>`: a lesson's text beside its live picture. */

import course from "site:course";
import { html, nothing } from "lit";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import { faultNote } from "./controls.js";
import { define, sheets } from "./element.js";
import { asText, presetOf, SEED } from "./fields.js";
import { counted, show, showAll } from "./kit/format.js";
import { applyLink, readQuery, writeLink, writeQuery } from "./link.js";
import { addMathFont } from "./math-font.js";
import { findings } from "./panels.js";
import { addressOf, embedding, tag } from "./share.js";
import style from "./styles/lesson.css";
import math from "./styles/math.css";
import { Transport } from "./transport.js";
import { View } from "./view.js";

/** @import { LessonText } from "../../scripts/build/course.js" */

export class LessonView extends View {
  static styles = [...View.styles, ...sheets(math, style)];
  static properties = { name: {}, preset: {}, seed: {}, text: {} };

  #transport = new Transport(this);

  constructor() {
    super();
    addMathFont();
    this.name = "";
    /** The query of a link to the lesson. */
    this.preset = "";
    this.seed = "";
    /** "hidden" leaves the explanation and the questions out. */
    this.text = "";
  }

  get #lesson() {
    return course.find(({ id }) => id === this.name);
  }

  get inputs() {
    return { ...this.#lesson?.inputs, seed: SEED };
  }

  /** @param {LessonText} lesson */
  #presetOf(lesson) {
    return { ...presetOf(lesson.inputs), seed: String(lesson.seed ?? SEED.value), at: "", many: "false" };
  }

  /** @param {import("lit").PropertyValues} changed */
  willUpdate(changed) {
    const lesson = this.#lesson;
    if (!lesson || !["name", "preset", "seed", "link"].some((name) => changed.has(name))) return;
    if (changed.has("name")) this.work.frame = {};
    this.#transport.pause();
    const opened = applyLink(this.#presetOf(lesson), this.link ?? readQuery(this.preset ?? ""));
    if (this.seed) opened.state.seed = this.seed;
    if (!/^\d*$/.test(opened.state.at) || !/^(true|false)$/.test(opened.state.many)) {
      Object.assign(opened.state, { at: "", many: "false" });
      opened.damage ??= "Its place in the run is unreadable.";
    }
    this.open(opened);
  }

  /** @returns {import("./engine/protocol.js").Request} */
  request() {
    return { job: "lesson", lesson: this.name, state: this.state, whole: this.#transport.whole };
  }

  answered() {
    const { fault, frame } = this.work;
    if (!fault && this.state.at && this.state.at !== String(frame.at)) {
      this.state = { ...this.state, at: String(frame.at) };
      this.announce();
    }
    this.#transport.answered();
  }

  /** @param {LessonText} lesson */
  #algorithm({ algorithms }) {
    const { variant = "", line } = this.work.frame;
    const lines = algorithms[variant] ?? Object.values(algorithms)[0];
    return html`<section class="algorithm" aria-labelledby="algorithm-heading">
      <h2 id="algorithm-heading">Algorithm</h2>
      <ol>
        ${lines.map(
          ({ indent, text }, i) =>
            html`<li class="indent-${indent}" aria-current=${i + 1 === line ? "step" : nothing}><span>${unsafeHTML(text)}</span></li>`,
        )}
      </ol>
    </section>`;
  }

  /** @param {LessonText} lesson */
  #examples(lesson) {
    const { seed, at, many, ...preset } = this.#presetOf(lesson);
    const examples = [{ label: "The worked example", values: {} }, ...(lesson.examples ?? [])];
    const states = examples.map(({ values }) => ({ ...preset, ...asText(values) }));
    const current = states.findLastIndex((state) =>
      Object.entries(state).every(([name, text]) => this.state[name] === text),
    );
    /** @param {Event & { target: HTMLSelectElement }} event */
    const choose = ({ target }) => this.set({ ...states[Number(target.value)], at });
    return html`<div class="field">
      <label for="example-list">Example</label>
      <select id="example-list" @change=${choose}>
        ${examples.map(({ label }, i) => html`<option value=${i} .selected=${i === current}>${label}</option>`)}
        <option hidden disabled .selected=${current < 0}>Your own settings</option>
      </select>
    </div>`;
  }

  #narration() {
    const { sentence, count, latest, ended } = this.work.frame;
    if (count === undefined) return html`<div class="narration"></div>`;
    const idle =
      this.state.many === "true"
        ? "All drawn at once. Step or Back returns to the walk-through."
        : "Press Step to begin.";
    const last = latest?.length
      ? html`, the last <span class="latest">${latest.length > 1 ? showAll(latest, 4, 3) : show(latest[0], 6)}</span>`
      : "";
    return html`<div class="narration">
      <p aria-live=${this.#transport.playing ? "off" : "polite"}>
        ${sentence || idle}${sentence && ended ? " That ends the walk-through." : ""}
      </p>
      <p class="tally"><span class="count">${counted(count, "draw")}</span>${last}</p>
    </div>`;
  }

  /** @param {LessonText} lesson */
  #snippets({ id, title }) {
    const { code = [], at = "" } = this.work.frame;
    if (!this.link) return code;
    const state = { ...this.state, at: this.state.at || String(at) };
    const element = tag("variate-lesson", { name: id, preset: writeQuery(state) });
    const src = addressOf(writeLink(`embed/${id}`, state));
    const frame = tag("iframe", { src, title, width: "100%", height: "900", style: "border: 0" });
    const link = { language: "Link", text: addressOf(writeLink(`lesson/${id}`, state)) };
    return [link, ...code, embedding(element), { language: "Iframe", text: frame }];
  }

  /** @param {LessonText} lesson */
  #stage(lesson) {
    const { frame, busy } = this.work;
    return html`<div class="stage card"><div class="parts">
      <div class="mechanism">
        ${this.notices()}${this.figures(frame.pictures)}${this.#narration()}
        ${this.#transport.render(lesson.many ?? 100_000)}
      </div>
      <div class="side">
        ${this.#algorithm(lesson)}
        <section class="inputs" aria-labelledby="inputs-heading">
          <h2 id="inputs-heading">Inputs</h2>
          ${this.#examples(lesson)}${this.controls()}
        </section>
      </div>
      <div class="outcome">${this.figures(frame.results)}${findings(frame, busy)}</div>
      ${this.share.render(this.#snippets(lesson), { request: this.request(), name: lesson.id })}
    </div></div>`;
  }

  content() {
    const lesson = this.#lesson;
    if (!lesson) {
      const names = course.map(({ id }) => id).join(", ");
      return faultNote({ message: `There is no lesson named “${this.name}”. The names are ${names}.` });
    }
    // Only text typeset by the build reaches unsafeHTML. A link between lessons means nothing on another site.
    /** @param {string} text */
    const rich = (text) => unsafeHTML(this.link ? text : text.replace(/<\/?a\b[^>]*>/g, ""));
    const heading = this.link ? nothing : html`<h2 class="lesson-title">${lesson.title}</h2>`;
    if (this.text === "hidden") return html`${heading}${this.#stage(lesson)}`;
    return html`${heading}<div class="lesson">
      <div class="prose">${rich(lesson.prose)}</div>
      ${this.#stage(lesson)}
      <section class="questions" aria-labelledby="questions-heading">
        <h2 id="questions-heading">Try this</h2>
        ${lesson.questions.map(
          ({ ask, answer }) => html`<div class="question">
            ${rich(ask)}<details><summary>Answer</summary>${rich(answer)}</details>
          </div>`,
        )}
      </section>
    </div>`;
  }
}

define("variate-lesson", LessonView);
