/** The Embed and Iframe panels of a lesson: the choices, a live preview, and the code to paste. */

import { html, nothing } from "lit";
import { live } from "lit/directives/live.js";
import { resolveTheme } from "../element.js";
import { shownInputs } from "../fields.js";
import { writeLink, writeQuery } from "../link.js";
import { addressOf, embedding, tag } from "../share.js";
import { chiefOf, usual } from "./settings.js";

/** @import { LessonText } from "../../../scripts/build/course.js" */
/** @import { State } from "../fields.js" */
/** @import { LessonView } from "../lesson-view.js" */

/** Each layout, with the height of its iframe on a page that cannot run the script below. */
const SHAPES = {
  full: { label: "The whole lesson", height: "900" },
  slide: { label: "A slide", height: "540" },
  figure: { label: "The picture alone", height: "520" },
};

const FOLLOW_HEIGHT = `<script>
addEventListener("message", ({ source, data }) => {
  for (const frame of document.querySelectorAll("iframe"))
    if (frame.contentWindow === source && data?.type === "variate-height") frame.height = data.height;
});
</script>`;

export class Embedder {
  /** @type {{ layout?: string, inputs?: string, text?: string, answers?: string }} those that are not the usual */
  #choices = {};
  #view;

  /** @param {LessonView} view */
  constructor(view) {
    this.#view = view;
  }

  /** @param {Record<string, string | undefined>} changes */
  #choose(changes) {
    const all = Object.entries({ ...this.#choices, ...changes });
    this.#choices = Object.fromEntries(all.filter(([, value]) => value !== undefined));
    this.#view.requestUpdate();
  }

  /** @param {LessonText} lesson @param {State} state */
  #panel(lesson, state) {
    const { layout = "full", inputs, text, answers } = this.#choices;
    const offered = shownInputs(this.#view.fields, state);
    const shown = { full: offered.map(([name]) => name), slide: [chiefOf(lesson, state)] }[layout] ?? [];
    const ticked = inputs?.split(",").filter(Boolean) ?? shown;
    /** @param {string} label @param {boolean} on @param {() => Record<string, string | undefined>} changes */
    const box = (label, on, changes) =>
      html`<label><input type="checkbox" .checked=${live(on)} @change=${() => this.#choose(changes())} />${label}</label>`;
    /** @param {string} name */
    const toggled = (name) => ({
      inputs: (ticked.includes(name) ? ticked.filter((other) => other !== name) : [...ticked, name]).join(),
    });
    /** @param {Event & { target: HTMLSelectElement }} event */
    const arrange = ({ target: { value } }) =>
      this.#choose({
        layout: value === "full" ? undefined : value,
        inputs: undefined,
        text: undefined,
        answers: undefined,
      });
    return html`<div class="embedder">
      <div>
        <label for="embed-layout">Layout</label>
        <select id="embed-layout" @change=${arrange}>
          ${Object.entries(SHAPES).map(([name, { label }]) => html`<option value=${name} .selected=${name === layout}>${label}</option>`)}
        </select>
        ${layout === "full" ? box("Show the text", !text, () => ({ text: text ? undefined : "hidden" })) : nothing}
        ${layout === "full" && !text ? box("Show the answers", !answers, () => ({ answers: answers ? undefined : "hidden" })) : nothing}
      </div>
      <div role="group" aria-labelledby="embed-inputs">
        <span id="embed-inputs">Readers may change</span>
        ${offered.map(([name, { label }]) => box(label, ticked.includes(name), () => toggled(name)))}
      </div>
      <section class="preview" aria-label="Preview">
        <variate-lesson name=${lesson.id} preset=${writeQuery(state)} theme=${resolveTheme(this.#view.theme)} layout=${layout}
          inputs=${inputs ?? nothing} text=${text ?? nothing} answers=${answers ?? nothing}></variate-lesson>
      </section>
    </div>`;
  }

  /** @param {LessonText} lesson @param {State} settings @returns {import("../share.js").Offer[]} */
  offers(lesson, { stop, ...settings }) {
    const unchanged = usual(lesson);
    const state = Object.fromEntries(
      Object.entries(settings).filter(([name, text]) => text !== unchanged[name]),
    );
    const { id, title } = lesson;
    const { height } = SHAPES[/** @type {keyof typeof SHAPES} */ (this.#choices.layout ?? "full")];
    const element = tag("variate-lesson", { name: id, preset: writeQuery(state), ...this.#choices });
    const src = addressOf(writeLink(`embed/${id}`, { ...state, ...this.#choices }));
    const frame = tag("iframe", {
      src,
      title,
      width: "100%",
      height,
      allow: "fullscreen",
      style: "border: 0",
    });
    const panel = () => this.#panel(lesson, settings);
    return [
      { ...embedding(element), panel },
      {
        language: "Iframe",
        text: this.#choices.layout === "slide" ? frame : `${frame}\n${FOLLOW_HEIGHT}`,
        panel,
      },
    ];
  }
}
