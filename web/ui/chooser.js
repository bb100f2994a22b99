/** A view in which the reader chooses a distribution from the catalog. */

import { families } from "site:catalog";
import { html } from "lit";
import { sheets } from "./element.js";
import { presetOf } from "./fields.js";
import { applyLink } from "./link.js";
import { PARAMETER } from "./spec-fields.js";
import style from "./styles/workbench.css";
import { View } from "./view.js";

/** @import { State } from "./fields.js" */
/** @import { Input } from "./kit/lesson.js" */

/** @param {string} type */
export const familyNamed = (type) => families.find((family) => family.type === type);

/** A subclass gives `inputsFor(type)`, whose `type` input holds the type that the view opens with. */
export class Chooser extends View {
  static styles = [...View.styles, ...sheets(style)];

  /** @param {string} _type @returns {Record<string, Input>} */
  inputsFor(_type) {
    return {};
  }

  get fields() {
    return this.inputsFor(this.state.type);
  }

  /** @param {import("lit").PropertyValues} changed */
  willUpdate(changed) {
    if (!changed.has("link") || !this.link) return;
    const { value, options = [] } = this.inputsFor("").type;
    const { type = String(value) } = this.link.state;
    const listed = options.some(([choice]) => choice === type);
    const link = listed
      ? this.link
      : { state: {}, damage: `There is no distribution “${type.slice(0, 40)}” here.` };
    this.open(applyLink(presetOf(this.inputsFor(listed ? type : String(value))), link));
  }

  /** A new type brings its own example, but the reader's own density goes with them from method to method. @param {string} type */
  choose(type) {
    const preset = presetOf(this.inputsFor(type));
    const typed = (/** @type {string} */ name) =>
      familyNamed(name)?.parameters.some((p) => p.name === "logpdf");
    const carried =
      typed(type) && typed(this.state.type) ? ["pdf", "logpdf", "support", "params", "points"] : [];
    /** @param {string} name */
    const stays = (name) =>
      name.startsWith(PARAMETER)
        ? carried.includes(name.slice(PARAMETER.length))
        : !["method", "view", "across", "up"].includes(name);
    const kept = Object.entries(this.state).filter(([name]) => name in preset && stays(name));
    this.state = { ...preset, ...Object.fromEntries(kept) };
    super.edit("type", type);
  }

  /** @param {string} name @param {string} text @param {boolean} [typing] */
  edit(name, text, typing) {
    if (name === "type") this.choose(text);
    else super.edit(name, text, typing);
  }

  /** @param {string} heading @param {unknown} controls */
  section(heading, controls) {
    return html`<section class="inputs" aria-label=${heading}><h2>${heading}</h2>${controls}</section>`;
  }

  /** What the library or the reader of tables remarked on. */
  notes() {
    const { notes = [] } = this.work.frame;
    return html`<ul class="notes" ?hidden=${notes.length === 0}>${notes.map((note) => html`<li>${note}</li>`)}</ul>`;
  }
}
