/** Step, back, play, speed and "Draw 100,000" for a lesson. */

import { html } from "lit";
import { icon } from "./icons.js";
import { show } from "./kit/format.js";

/** @import { View } from "./view.js" */

/** Milliseconds between moves. The faster speeds move by whole steps, and by more as the run grows. */
const SPEEDS = {
  slow: { label: "Slow", delay: 1600, growth: 0 },
  normal: { label: "Normal", delay: 650, growth: 0 },
  fast: { label: "Fast", delay: 130, growth: 1e-9 },
  fastest: { label: "Very fast", delay: 40, growth: 0.04 },
};

export class Transport {
  playing = false;
  /** Whether the move under way goes on to the end of its step. */
  whole = false;
  /** @type {keyof typeof SPEEDS} */
  #speed = "normal";
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  #view;

  /** @param {View} view */
  constructor(view) {
    this.#view = view;
    view.addController(this);
  }

  hostDisconnected() {
    this.pause();
  }

  get #at() {
    const { state, work } = this.#view;
    return state.at ? Number(state.at) : (work.frame.at ?? 0);
  }

  /** @param {number} at */
  #go(at, whole = false) {
    this.whole = whole;
    this.#view.set({ at: String(Math.max(0, at)), many: "false" });
  }

  pause() {
    this.playing = false;
    clearTimeout(this.#timer);
    this.#view.requestUpdate();
  }

  /** Moves by hand. @param {number} beats */
  move(beats) {
    this.pause();
    this.#go(this.#at + beats);
  }

  #advance() {
    // A deck keeps the slides before and after the current one in the page, unseen.
    if (this.#view.checkVisibility?.({ opacityProperty: true, visibilityProperty: true }) === false)
      return this.pause();
    const { growth } = SPEEDS[this.#speed];
    this.#go(this.#at + 1 + Math.floor(growth * this.#at), growth > 0);
  }

  #toggle() {
    if (this.playing) return this.pause();
    this.playing = true;
    if (this.#view.work.frame.ended) this.#go(0);
    else this.#advance();
  }

  /** Sets the next move going, once the last is on show. */
  answered() {
    const { frame, fault } = this.#view.work;
    this.whole = false;
    clearTimeout(this.#timer);
    if (fault || frame.ended) this.pause();
    if (this.playing) this.#timer = setTimeout(() => this.#advance(), SPEEDS[this.#speed].delay);
  }

  /** @param {number} many draws made by the bulk button */
  render(many) {
    const { state, work } = this.#view;
    const bulk = state.many === "true";
    const drawMany = () => {
      this.pause();
      this.#view.set({ many: String(!bulk) });
    };
    /** @param {Event & { target: { value: keyof typeof SPEEDS } }} event */
    const setSpeed = ({ target }) => {
      this.#speed = target.value;
    };
    const atStart = this.#at === 0 && !bulk;
    const action = this.playing ? "Pause" : "Play";
    return html`<div class="transport ${this.playing ? "playing" : ""}" role="group" aria-label="Run the algorithm">
      <button aria-label="Start again" title="Start again" aria-disabled=${atStart} @click=${() => this.move(-Infinity)}>
        ${icon("restart")}
      </button>
      <button aria-label="Back" aria-disabled=${atStart} @click=${() => this.move(-1)}>${icon("back")}<span class="word">Back</span></button>
      <button class="primary" aria-disabled=${Boolean(work.frame.ended) && !bulk} @click=${() => this.move(1)}>
        Step${icon("step")}
      </button>
      <button class="play" aria-label=${action} @click=${() => this.#toggle()}>
        ${icon(this.playing ? "pause" : "play")}<span class="word">${action}</span>
      </button>
      <select aria-label="Speed" @change=${setSpeed}>
        ${Object.entries(SPEEDS).map(
          ([name, { label }]) =>
            html`<option value=${name} ?selected=${name === this.#speed}>${label}</option>`,
        )}
      </select>
      <button class="many" aria-pressed=${bulk} @click=${drawMany}>Draw ${show(many)}</button>
    </div>`;
  }
}
