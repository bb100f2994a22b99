/** What a lesson, a plot, the Playground and the sample checker share: state, controls, work and figures. */

import { html, LitElement, nothing } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { control, faultNote, typesetAs } from "./controls.js";
import { keepToItself, prefersDark, resolveTheme, sheets } from "./element.js";
import { asText, shownInputs } from "./fields.js";
import "./figure/view.js";
import { addMathFont } from "./math-font.js";
import { Share } from "./share.js";
import { PARAMETER } from "./spec-fields.js";
import base from "./styles/base.css";
import controls from "./styles/controls.css";
import math from "./styles/math.css";
import stage from "./styles/stage.css";
import { Work } from "./work.js";

/** @import { Request } from "./engine/protocol.js" */
/** @import { State } from "./fields.js" */
/** @import { Scene } from "./kit/figure.js" */
/** @import { Input } from "./kit/lesson.js" */

/** Milliseconds without a key before typed text is acted on. */
const TYPING = 300;
const CONSTANTS = `${PARAMETER}params`;

/** A subclass gives `fields`, `request()` and `content()`, and calls `open` with its first state. */
export class View extends LitElement {
  static styles = sheets(base, controls, math, stage);
  /** @type {import("lit").PropertyDeclarations} */
  static properties = { theme: {}, link: { attribute: false } };

  /** @type {State} */
  state = {};
  /** @type {string | undefined} what is wrong with the link or preset that was opened */
  damage;
  /** @type {Request["held"]} the ranges of the axes, which stay while an input is changed */
  held;
  work = new Work(
    this,
    () => this.answered(),
    () => this.typed(),
  );
  share = new Share(this);
  #edited = "";
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #typing;
  #redraw = () => this.requestUpdate();

  constructor() {
    super();
    /** "light", "dark" or "auto" */
    this.theme = "light";
    /** @type {import("./link.js").Link | undefined} set by the site; an embedded view has none */
    this.link = undefined;
    for (const type of ["keydown", "pointerdown", "touchstart"])
      this.addEventListener(type, keepToItself, { passive: true });
  }

  connectedCallback() {
    super.connectedCallback();
    addMathFont();
    prefersDark.addEventListener("change", this.#redraw);
  }

  disconnectedCallback() {
    super.disconnectedCallback();
    prefersDark.removeEventListener("change", this.#redraw);
    clearTimeout(this.#typing);
  }

  /** @returns {Record<string, Input>} */
  get fields() {
    return {};
  }

  /** @returns {Request} */
  request() {
    return { job: "plot", state: this.state };
  }

  /** @returns {unknown} */
  content() {
    return nothing;
  }

  /** The boxes that hold a formula, a distribution or a model. @returns {[string, import("./engine/protocol.js").Typed][]} */
  typed() {
    const { state } = this;
    return shownInputs(this.fields, state).flatMap(([name, input]) => {
      const as = typesetAs(name, input);
      return as ? [[name, { text: state[name] ?? "", as, constants: state[CONSTANTS] ?? "" }]] : [];
    });
  }

  /** Called when the latest request has been answered. */
  answered() {}

  /** @param {{ state: State, damage?: string }} opened */
  open({ state, damage }) {
    this.state = state;
    this.damage = damage;
    this.#edited = "";
    this.held = undefined;
    clearTimeout(this.#typing);
    this.#typing = undefined;
    this.work.run(this.request());
  }

  /** Changes some of the state, as the reader has asked. @param {State} changes */
  set(changes, typing = false) {
    this.state = { ...this.state, ...changes };
    this.damage = undefined;
    clearTimeout(this.#typing);
    const act = () => {
      this.#typing = undefined;
      this.work.run(this.request());
      this.announce();
    };
    if (typing) this.#typing = setTimeout(act, TYPING);
    else act();
    this.requestUpdate();
  }

  announce() {
    this.dispatchEvent(new CustomEvent("statechange", { detail: this.state }));
  }

  /** @param {string} name @param {string} text @param {boolean} [typing] */
  edit(name, text, typing) {
    this.#edited = name;
    this.held = this.fields[name]?.kind === "select" ? undefined : this.work.frame.held;
    this.set({ [name]: text }, typing);
  }

  /** Follows a handle in a picture. @param {import("./figure/handles.js").Drag} _drag */
  drag(_drag) {}

  reseed() {
    this.edit("seed", String(crypto.getRandomValues(new Uint32Array(1))[0] % 1_000_000));
  }

  /** The input that the error belongs beside: the one it names, or else the one last changed. */
  get blamed() {
    const { parameter = "" } = this.work.fault ?? {};
    const shown = shownInputs(this.fields, this.state);
    const named = shown.find(([name, input]) => (input.parameters ?? [name]).includes(parameter));
    return (named ??
      shown.find(([name]) => name === parameter) ??
      shown.find(([name]) => name === this.#edited))?.[0];
  }

  /** The controls of the inputs that are shown. @param {(name: string) => boolean} [wanted] */
  controls(wanted = () => true) {
    const blamed = this.blamed;
    return shownInputs(this.fields, this.state)
      .filter(([name]) => wanted(name))
      .map(([name, input]) => {
        const fault = name === blamed ? this.work.fault : undefined;
        /** @param {string} text @param {boolean} [typing] */
        const change = (text, typing) => this.edit(name, text, typing);
        const extra =
          name === "seed" ? html`<button @click=${() => this.reseed()}>New seed</button>` : nothing;
        const reading = typesetAs(name, input) ? this.work.readings[name] : undefined;
        const constants = CONSTANTS in this.state;
        return keyed(
          name,
          control({ name, input, text: this.state[name] ?? "", fault, reading, constants, change }, extra),
        );
      });
  }

  /** Whether the pictures are from before a setting that was refused. */
  get outdated() {
    return Boolean(this.work.fault) && !this.work.frame.failed;
  }

  /** The button that lets go of axes which have been held. */
  refit() {
    const refit = () => {
      this.held = undefined;
      this.set({});
    };
    return this.work.frame.stretched
      ? html`<button class="refit" @click=${refit}>Refit the axes</button>`
      : nothing;
  }

  /** Progress, an error that belongs to no input, or word that the pictures are out of date. */
  notices() {
    const { fault, frame } = this.work;
    const kept = frame.pictures ?? frame.results;
    const words = kept ? "An input needs mending. These are the last good draws." : "An input needs mending.";
    return html`<div class="notices">${this.work.status()}${this.outdated && this.blamed ? html`<div class="status">${words}</div>` : nothing}</div>
      ${fault && !this.blamed ? faultNote(fault) : nothing}`;
  }

  /** @param {Scene} scene @param {boolean} [fit] to the height of its box as well as the width */
  figure(scene, fit = false) {
    const { half, places = "" } = scene.options;
    const input = this.fields[places];
    return html`<variate-figure class=${half ? "half" : ""} ?fit=${fit} .scene=${scene} .theme=${resolveTheme(this.theme)}
      .points=${input && { input, text: this.state[places] }}
      @pick=${(/** @type {CustomEvent} */ { detail }) => this.set(asText(detail))}
      @handle=${(/** @type {CustomEvent} */ { detail }) => this.drag(detail)}></variate-figure>`;
  }

  /** @param {Scene[] | undefined} scenes */
  figures(scenes = []) {
    return html`<div class="figures ${this.outdated ? "outdated" : ""}">${scenes.map((scene) => this.figure(scene))}</div>`;
  }

  render() {
    const damage = html`<p class="fault damage" role="alert">
      <strong>This ${this.link ? "link" : "preset"} is damaged.</strong> ${this.damage} What could be read of it is
      shown, with the usual settings for the rest.
    </p>`;
    return html`<div class="root ${resolveTheme(this.theme)} ${this.link ? "" : "embedded"}"
      ?data-busy=${this.work.busy || this.#typing !== undefined}>
      ${this.damage ? damage : nothing}${this.content()}
    </div>`;
  }
}
