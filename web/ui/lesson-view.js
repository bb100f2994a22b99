/** `<variate-lesson>`: a lesson's settings, and what changes them. The folder lesson/ draws it. */

import course from "site:course";
import { faultNote } from "./controls.js";
import { define, sheets } from "./element.js";
import { asText, SEED } from "./fields.js";
import { LAYOUTS } from "./lesson/layouts.js";
import { atStop, hasPlace, overlaid, resolved, usual } from "./lesson/settings.js";
import { readPreset, writeLink, writeQuery } from "./link.js";
import { addMathFont } from "./math-font.js";
import { addressOf, embedding, tag } from "./share.js";
import style from "./styles/lesson.css";
import words from "./styles/lesson-text.css";
import math from "./styles/math.css";
import { Transport } from "./transport.js";
import { View } from "./view.js";

/** @import { LessonText } from "../../scripts/build/course.js" */
/** @import { State } from "./fields.js" */

export class LessonView extends View {
  static styles = [...View.styles, ...sheets(math, words, style)];
  static properties = { name: {}, preset: {}, seed: {}, text: {} };

  transport = new Transport(this);
  /** @type {import("./lesson/settings.js").Keep | undefined} the draws to show, however the inputs change */
  #keep;
  /** @type {State | undefined} the settings that a handle last made */
  #dragged;

  constructor() {
    super();
    addMathFont();
    this.name = "";
    /** The query of a link to the lesson. */
    this.preset = "";
    this.seed = "";
    /** "hidden" leaves the explanation and the questions out. */
    this.text = "";
    this.answers = "";
    this.hasOwnText = false;
    /** @type {string[] | undefined} */
    this.chosen = undefined;
  }

  get #lesson() {
    return course.find(({ id }) => id === this.name);
  }

  get inputs() {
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
    if (!lesson || !["name", "preset", "seed", "link"].some((name) => changed.has(name))) return;
    if (changed.has("name")) this.work.frame = {};
    const link = this.link ?? readPreset(this.preset ?? "");
    const { state, damage } = overlaid(lesson, this.onSite && link.bare ? { state: { stop: "1" } } : link);
    this.#show(this.seed ? { ...state, seed: String(this.seed) } : state, damage);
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
    this.#reveal();
  }

  /** Shows an example or a question. Unless it names a place, the number of draws stays. @param {import("./kit/lesson.js").Preset} values */
  setUp(values) {
    const lesson = this.#lesson;
    if (!lesson) return;
    const { seed, many } = this.state;
    const draws = (this.#keep ?? this.work.frame.reached)?.draws || "";
    const place = hasPlace(values) ? undefined : { draws, many };
    this.#show({ ...usual(lesson), ...asText({ seed, ...place, ...values }) });
    this.announce();
    this.#reveal();
  }

  /** Scrolls to the main picture, if its middle is out of sight. */
  #reveal() {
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
    return { job: "lesson", lesson, state, held, keep: this.#keep, whole: transport.whole };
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
    this.transport.answered();
  }

  /** @param {LessonText} lesson */
  sharing({ id, title }) {
    const { code = [], at = "" } = this.work.frame;
    const draws = { request: this.request(), name: id };
    if (!this.link) return this.share.render(code, draws);
    const state = { ...this.state, at: this.state.at || String(at) };
    const element = tag("variate-lesson", { name: id, preset: writeQuery(state) });
    const src = addressOf(writeLink(`embed/${id}`, state));
    const frame = tag("iframe", { src, title, width: "100%", height: "900", style: "border: 0" });
    const link = { language: "Link", text: addressOf(writeLink(`lesson/${id}`, state)) };
    return this.share.render([link, ...code, embedding(element), { language: "Iframe", text: frame }], draws);
  }

  content() {
    const lesson = this.#lesson;
    if (lesson) return LAYOUTS.full(this, lesson);
    const names = course.map(({ id }) => id).join(", ");
    return faultNote({ message: `There is no lesson named “${this.name}”. The names are ${names}.` });
  }
}

define("variate-lesson", LessonView);
