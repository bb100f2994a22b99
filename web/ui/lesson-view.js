/** `<variate-lesson>`: a lesson's settings, and what changes them. The folder lesson/ draws it. */

import course from "site:course";
import { html, nothing } from "lit";
import { faultNote } from "./controls.js";
import { define, sheets } from "./element.js";
import { asText, SEED } from "./fields.js";
import { Embedder } from "./lesson/embedder.js";
import { LAYOUTS } from "./lesson/layouts.js";
import { atStop, hasPlace, overlaid, resolved, usual } from "./lesson/settings.js";
import { Slide } from "./lesson/slide.js";
import { printsProof } from "./lesson/text.js";
import { readPreset, writeLink } from "./link.js";
import { addressOf } from "./share.js";
import style from "./styles/lesson.css";
import layouts from "./styles/lesson-layouts.css";
import words from "./styles/lesson-text.css";
import running from "./styles/transport.css";
import { Transport } from "./transport.js";
import { View } from "./view.js";

/** @import { LessonText } from "../../scripts/build/course.js" */
/** @import { State } from "./fields.js" */

export class LessonView extends View {
  static styles = [...View.styles, ...sheets(words, running, style, layouts)];
  static properties = {
    name: {},
    preset: {},
    seed: {},
    text: {},
    layout: { reflect: true, useDefault: true },
    inputs: {},
    answers: {},
    settings: { attribute: false, noAccessor: true },
  };

  transport = new Transport(this);
  #slide = new Slide(this);
  #embedder = new Embedder(this);
  /** @type {Omit<import("./link.js").Link, "path"> | undefined} settings from a script, for the next update */
  #wanted;
  /** The settings that the page was last told of. */
  #told = "";
  /** @type {import("./lesson/settings.js").Keep | undefined} the draws to show, however the inputs change */
  #keep;
  /** @type {State | undefined} the settings that a handle last made */
  #dragged;

  constructor() {
    super();
    printsProof(this);
    this.name = "";
    /** The query of a link to the lesson. */
    this.preset = "";
    this.seed = "";
    /** "hidden" leaves the explanation and the questions out. */
    this.text = "";
    this.layout = "full";
    /** @type {string | null} the names of the inputs to show, parted by commas; the rest are fixed */
    this.inputs = null;
    /** "hidden" leaves the answers out. */
    this.answers = "";
  }

  /** Each setting as text, as in a link. @returns {State} */
  get settings() {
    return { ...this.state, ...this.#wanted?.state };
  }

  /** Changes those that it names. @param {Record<string, string | number | boolean> | string} changes */
  set settings(changes) {
    const { state, damage } =
      typeof changes === "string" ? readPreset(changes) : { state: asText(changes ?? {}) };
    this.#wanted = { state: { ...this.#wanted?.state, ...state }, damage };
    this.requestUpdate();
  }

  get hasOwnText() {
    return this.querySelector(':scope > [slot="text"]') !== null;
  }

  /** The inputs that the author has chosen to show, if they have. */
  get chosen() {
    return this.inputs === null || this.inputs === undefined
      ? undefined
      : String(this.inputs)
          .split(/[\s,]+/)
          .filter(Boolean);
  }

  get #fixed() {
    const { chosen } = this;
    return chosen && Object.keys(this.fields).filter((name) => !chosen.includes(name));
  }

  /** Whether these values leave the fixed inputs alone. @param {import("./kit/lesson.js").Preset} values */
  allows(values) {
    return !this.#fixed?.some((name) => name in values && String(values[name]) !== this.state[name]);
  }

  present() {
    return this.#slide.present();
  }

  get #lesson() {
    return course.find(({ id }) => id === this.name);
  }

  get fields() {
    return { ...this.#lesson?.inputs, seed: SEED };
  }

  /** Whether the rest of the site is around it. */
  get onSite() {
    return Boolean(this.link?.path.startsWith("lesson/"));
  }

  /** @param {import("lit").PropertyValues} changed */
  willUpdate(changed) {
    this.#takeDragged();
    const lesson = this.#lesson;
    if (!lesson) return;
    if (["name", "preset", "seed", "link"].some((name) => changed.has(name))) {
      if (changed.has("name")) this.work.frame = {};
      const link = this.link ?? readPreset(this.preset ?? "");
      const { state, damage } = overlaid(lesson, this.onSite && link.bare ? { state: { stop: "1" } } : link);
      this.#show(this.seed ? { ...state, seed: String(this.seed) } : state, damage);
      this.#told = JSON.stringify(this.state);
    } else if (changed.has("inputs")) this.work.run(this.request());
    if (this.#wanted) this.#grant(lesson, this.#wanted);
    this.#wanted = undefined;
  }

  /** Settings that name no new place keep the number of draws. @param {LessonText} lesson @param {Omit<import("./link.js").Link, "path">} wanted */
  #grant(lesson, wanted) {
    const keep = this.#keep ?? this.work.frame.reached;
    const under = keep ? { ...this.state, draws: String(keep.draws), at: String(keep.beats) } : this.state;
    const news = Object.entries(wanted.state).filter(
      ([name, text]) => name === "draws" || this.state[name] !== text,
    );
    if (news.length === 0 && !wanted.damage) return;
    const { state, damage } = overlaid(lesson, wanted, under);
    this.#show(state, damage);
    this.announce();
  }

  announce() {
    super.announce();
    this.#tell();
  }

  #tell() {
    const told = JSON.stringify(this.state);
    // A place that is counted in draws has no `at` until it has been found.
    if (told === this.#told || (this.#keep && !this.state.at && this.work.busy)) return;
    this.#told = told;
    const detail = { ...this.state };
    queueMicrotask(() =>
      this.dispatchEvent(new CustomEvent("variate-change", { detail, bubbles: true, composed: true })),
    );
  }

  /** @param {State} settings all of them @param {string} [damage] */
  #show(settings, damage) {
    const { state, keep } = resolved(settings);
    this.transport.pause();
    this.#keep = keep;
    this.open({ state, damage });
  }

  /** Goes to a stop of the tour, or with 0 leaves it for the worked example. @param {number} stop */
  async visit(stop) {
    const lesson = this.#lesson;
    if (!lesson) return;
    const crossing = !stop || !this.state.stop;
    this.#show(stop ? atStop(lesson, stop) : usual(lesson));
    this.announce();
    if (!crossing) return;
    // The button that was pressed is about to go, and would take the focus with it.
    await this.updateComplete;
    const next = /** @type {HTMLElement | null} */ (
      this.renderRoot.querySelector(".tour .onward, .invitation")
    );
    next?.focus({ preventScroll: true });
    this.reveal();
  }

  /** Shows an example or a question. Unless it names a place, the number of draws stays. @param {import("./kit/lesson.js").Preset} values */
  setUp(values) {
    const lesson = this.#lesson;
    if (!lesson) return;
    const { seed, many } = this.state;
    const draws = (this.#keep ?? this.work.frame.reached)?.draws || "";
    const place = hasPlace(values) ? undefined : { draws, many };
    const fixed = Object.fromEntries((this.#fixed ?? []).map((name) => [name, this.state[name]]));
    this.#show({ ...usual(lesson), ...asText({ seed, ...place, ...values }), ...fixed });
    this.announce();
    this.reveal();
  }

  /** Scrolls to the main picture, if its middle is out of sight. */
  reveal() {
    const picture = this.renderRoot.querySelector(".mechanism .fitted");
    const { top = 0, bottom = 0 } = picture?.getBoundingClientRect() ?? {};
    if (top + bottom < 0 || top + bottom > 2 * innerHeight)
      this.renderRoot.querySelector(".stage")?.scrollIntoView();
  }

  /** @param {State} changes @param {boolean} [typing] */
  set(changes, typing) {
    const { hand, ...rest } = this.state;
    if ("at" in changes || "many" in changes) this.state = rest;
    if ("at" in changes) this.#keep = undefined;
    else this.#keep ??= this.work.frame.reached;
    super.set(changes, typing);
  }

  /** Only the lesson knows what a handle's place means, so the settings come back with the picture. @param {import("./figure/handles.js").Drag} drag */
  drag(drag) {
    this.transport.pause();
    this.#keep ??= this.work.frame.reached;
    this.held = this.work.frame.held;
    this.work.run({ ...this.request(), drag });
  }

  #takeDragged() {
    const { set } = this.work.frame;
    if (!set || set === this.#dragged) return;
    this.#dragged = set;
    this.state = { ...this.state, ...set };
    this.announce();
  }

  /** Runs the tests again under other seeds. */
  repeat() {
    this.work.run({ ...this.request(), repeat: true });
  }

  /** @returns {import("./engine/protocol.js").Request} */
  request() {
    const { name: lesson, state, held, transport } = this;
    return {
      job: "lesson",
      lesson,
      state,
      held,
      keep: this.#keep,
      fixed: this.#fixed,
      whole: transport.whole,
    };
  }

  answered() {
    this.#takeDragged();
    const { fault, frame } = this.work;
    const place = { at: String(frame.at), steps: String(frame.steps ?? "") };
    const moved = place.at !== this.state.at || place.steps !== (this.state.steps ?? "");
    if (!fault && (this.state.at || this.#keep) && moved) {
      this.state = resolved({ ...this.state, ...place }).state;
      this.announce();
    }
    this.#tell();
    this.transport.answered();
  }

  /** @param {LessonText} lesson */
  sharing(lesson) {
    const { code = [], at = "" } = this.work.frame;
    const draws = { request: this.request(), name: lesson.id };
    if (!this.link) return this.share.render(code, draws);
    const state = { ...this.state, at: this.state.at || String(at) };
    const link = { language: "Link", text: addressOf(writeLink(`lesson/${lesson.id}`, state)) };
    return this.share.render([link, ...code, ...this.#embedder.offers(lesson, state)], draws);
  }

  /** What is wrong with the author's attributes, if anything. */
  #mistake() {
    /** @param {string} noun @param {string} name @param {string[]} names */
    const among = (noun, name, names) =>
      names.includes(name)
        ? undefined
        : `There is no ${noun} named “${name}”. The names are ${names.join(", ")}.`;
    const inputs = (this.chosen ?? []).map((name) => among("input", name, Object.keys(this.fields)));
    return (
      among(
        "lesson",
        this.name,
        course.map(({ id }) => id),
      ) ??
      among("layout", this.layout || "full", Object.keys(LAYOUTS)) ??
      inputs.find(Boolean)
    );
  }

  content() {
    const [lesson, message] = [this.#lesson, this.#mistake()];
    const fault = message ? faultNote({ message }) : nothing;
    if (!lesson) return fault;
    const layout = Object.hasOwn(LAYOUTS, this.layout) ? LAYOUTS[this.layout] : LAYOUTS.full;
    const heading = html`<div class="title-row">
      <h2 class="lesson-title">${lesson.title}</h2>
      <button class="quiet" @click=${() => this.present()}>Present</button>
    </div>`;
    const body = this.#slide.presenting
      ? this.#slide.dialog(lesson, LAYOUTS.slide(this, lesson))
      : layout(this, lesson);
    return html`${fault}${layout === LAYOUTS.full && !this.link ? heading : nothing}${body}`;
  }
}

define("variate-lesson", LessonView);
