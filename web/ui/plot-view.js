/** `<variate-plot>`: draws from one distribution under its density, with sliders if asked for. */

import { families } from "site:catalog";
import { html, nothing } from "lit";
import { define } from "./element.js";
import { presetOf, SEED } from "./fields.js";
import { DRAWS, joinSpec, PARAMETER, parameterInput, splitSpec } from "./spec-fields.js";
import { View } from "./view.js";

/** @import { Input } from "./kit/lesson.js" */

export class PlotView extends View {
  static properties = {
    dist: {},
    n: {},
    seed: {},
    generator: {},
    adjustable: { attribute: "controls", type: Boolean },
    code: { type: Boolean },
  };

  constructor() {
    super();
    this.dist = "";
    this.n = "";
    this.seed = "";
    this.generator = "";
    this.adjustable = false;
    /** Whether the same call is shown in JavaScript, R and Python. */
    this.code = false;
    /** @type {import("./kit/figure.js").Scene[] | undefined} shown until the worker has drawn */
    this.first = undefined;
  }

  /** `dist`, or once the library has read it, the same with its parameters by name. */
  get #named() {
    const { typed, named } = this.work.readings.dist ?? {};
    return (typed?.text === this.dist && named) || (this.dist ?? "");
  }

  /** Sliders need the parameters' names, which N(0, 1) does not give. @returns {ReturnType<View["typed"]>} */
  typed() {
    const { type, given } = splitSpec(this.dist ?? "");
    const parameters = families.find((family) => family.type === type)?.parameters;
    const named =
      parameters &&
      Object.keys(given).every((key) => key === "method" || parameters.some(({ name }) => name === key));
    return this.adjustable && !named ? [["dist", { text: this.dist ?? "", as: "named", constants: "" }]] : [];
  }

  answered() {
    this.state = { ...presetOf(this.fields), ...this.state };
  }

  /** A slider for each parameter that `dist` gives as a plain number. @returns {Record<string, Input>} */
  get fields() {
    if (!this.adjustable) return {};
    const { type, given } = splitSpec(this.#named);
    const parameters = families.find((family) => family.type === type)?.parameters ?? [];
    const sliders = parameters
      .filter(({ name, slider }) => slider && Number.isFinite(Number(given[name])))
      .map((parameter) => [
        PARAMETER + parameter.name,
        { ...parameterInput(parameter, given[parameter.name]), hint: "" },
      ]);
    return { ...Object.fromEntries(sliders), draws: DRAWS };
  }

  /** @param {import("lit").PropertyValues} changed */
  willUpdate(changed) {
    if (!Object.keys(PlotView.properties).some((name) => changed.has(name))) return;
    const sliders = Object.entries(this.fields).map(([name, { value }]) => [name, String(value)]);
    const settings = {
      draws: String(this.n || 10_000),
      seed: String(this.seed ?? "") || String(SEED.value),
      generator: this.generator ?? "",
    };
    this.open({ state: { ...Object.fromEntries(sliders), ...settings } });
  }

  /** @returns {import("./engine/protocol.js").Request} */
  request() {
    const { state } = this;
    const { type, given } = splitSpec(this.#named);
    const moved = Object.keys(given).some((name) => (state[PARAMETER + name] ?? given[name]) !== given[name]);
    const dist = moved
      ? joinSpec(
          type,
          Object.entries(given).map(([name, text]) => [name, state[PARAMETER + name] ?? text]),
        )
      : this.dist;
    return {
      job: "plot",
      state: { ...state, dist: dist ?? "", code: this.code ? "shown" : "" },
      held: this.held,
    };
  }

  content() {
    return html`<div class="plot-only">${this.notices()}${this.figures(this.work.frame.pictures ?? this.first)}${this.refit()}</div>
      ${this.adjustable ? html`<div class="inputs">${this.controls()}</div>` : nothing}
      ${this.work.frame.code?.map(({ language, text }) => html`<section class="call"><h2>${language}</h2><pre>${text}</pre></section>`)}`;
  }
}

define("variate-plot", PlotView);
