/** The Playground: draw from anything in the catalog, by any method and generator. */

import { algorithms, families } from "site:catalog";
import { html, nothing } from "lit";
import { Chooser, familyNamed } from "./chooser.js";
import { define } from "./element.js";
import { SEED } from "./fields.js";
import { counted } from "./kit/format.js";
import { writeLink } from "./link.js";
import { findings } from "./panels.js";
import { addressOf, embedding, tag } from "./share.js";
import { AS_TEXT, DRAWS, PARAMETER, specInputs, typeInput } from "./spec-fields.js";

/** @import { Input } from "./kit/lesson.js" */

/** Each part of the Playground, with the type that it opens on. */
const PARTS = {
  Families: "gamma",
  "Your own density": "rejection",
  Model: "model",
  Combine: "mixture",
  Vectors: "multivariateNormal",
};

/** @param {string} type @returns {keyof typeof PARTS} */
function partOf(type) {
  if (type === "model") return "Model";
  const parts = /** @type {const} */ ({
    continuous: "Families",
    discrete: "Families",
    own: "Your own density",
    built: "Combine",
    multivariate: "Vectors",
  });
  return parts[familyNamed(type)?.group ?? "built"];
}

/** @param {string} name @param {string} label @param {string} value @returns {Input} */
const constant = (name, label, value) => ({
  kind: "text",
  label,
  value,
  parameters: [name],
  when: { generator: ["lcg"] },
});

/** @type {Record<string, Input>} */
const SAMPLING = {
  draws: DRAWS,
  seed: SEED,
  generator: {
    kind: "select",
    label: "Generator",
    value: algorithms[0],
    options: algorithms.map((name) => [name, name]),
  },
  "lcg.a": constant("a", "Multiplier a", "1103515245"),
  "lcg.c": constant("c", "Increment c", "12345"),
  "lcg.m": constant("m", "Modulus m", "2^32"),
};
const PLOTTING = ["view", "across", "up"];
const AUTOMATIC = ["", "Automatic"];
/** Parameters that most readers leave alone. */
const SELDOM = ["logBound", "points", "params", "box", "squeeze"];

class Playground extends Chooser {
  /** @param {string} type @returns {Record<string, Input>} */
  inputsFor(type) {
    const family = familyNamed(type);
    const { methods = [], doc = "", note = "" } = family ?? {};
    const components = [
      AUTOMATIC,
      ...(this.work.frame.names ?? []).slice(0, 200).map((name) => [name, name]),
    ];
    const method = {
      label: "Method",
      value: "",
      options: [AUTOMATIC, ...methods.map((name) => [name, name])],
    };
    return {
      type: typeInput(families, "Distribution", "gamma", `${doc} ${note}`.trim()),
      ...specInputs(family),
      ...(methods.length > 1 && { method: { kind: "select", ...method } }),
      ...SAMPLING,
      ...(partOf(type) !== "Families" && {
        view: {
          kind: "select",
          label: "Plot",
          value: "",
          options: [AUTOMATIC, ["scatter", "Scatter"], ["simplex", "Simplex"], ["paths", "Paths"]],
        },
        across: { kind: "select", label: "Across", value: "", options: components },
        up: { kind: "select", label: "Up", value: "", options: components },
      }),
    };
  }

  /** @returns {import("./engine/protocol.js").Request} */
  request() {
    return { job: "playground", state: this.state, held: this.held };
  }

  /** A density's rate and scale, or its pdf and logpdf, are two ways to give one thing. @param {string} name @param {string} text @param {boolean} [typing] */
  edit(name, text, typing) {
    const rivals = [
      ["rate", "scale"],
      ["pdf", "logpdf"],
      ["pmf", "logpmf"],
      ["bound", "logBound"],
      ["covariance", "precision"],
      ["precision", "variance"],
      ["quantile", "cdf"],
    ];
    for (const pair of rivals.map((names) => names.map((rival) => PARAMETER + rival))) {
      const other = pair.includes(name) && text ? pair[1 - pair.indexOf(name)] : "";
      if (this.fields[other]?.optional) this.state = { ...this.state, [other]: "" };
    }
    super.edit(name, text, typing);
  }

  #snippets() {
    const { code = [], spec = "" } = this.work.frame;
    const { draws: n, seed, generator } = this.state;
    const link = { language: "Link", text: addressOf(writeLink("playground", this.state)) };
    if (generator === "lcg" || !spec) return [link, ...code];
    const attributes = { dist: spec, n, seed, ...(generator !== algorithms[0] && { generator }) };
    return [link, ...code, embedding(tag("variate-plot", attributes))];
  }

  content() {
    const { frame, busy } = this.work;
    const { fields: inputs, state } = this;
    const part = partOf(state.type);
    /** @param {string} name */
    const seldom = (name) =>
      SELDOM.includes(name.slice(PARAMETER.length)) && Boolean(inputs[name].optional) && part !== "Model";
    /** @param {string} name */
    const describes = (name) => !(name in SAMPLING) && !PLOTTING.includes(name);
    const further = Object.keys(inputs).filter(seldom);
    const vector = (frame.names?.length ?? 1) > 1;
    return html`<div class="parts-bar" role="group" aria-label="Kind of distribution">
        ${Object.entries(PARTS).map(
          ([label, type]) =>
            html`<button aria-pressed=${label === part} @click=${() => label !== part && this.choose(familyNamed(type) ? type : AS_TEXT)}>${label}</button>`,
        )}
      </div>
      <div class="workbench ${part === "Model" || part === "Combine" ? "roomy" : ""}">
        <div class="panel">
          ${this.section(
            "What to draw",
            this.controls((name) => describes(name) && !seldom(name)),
          )}
          ${
            further.length
              ? html`<details ?open=${further.some((name) => state[name] || name === this.blamed)}>
                  <summary>More settings</summary><div class="inputs">${this.controls(seldom)}</div>
                </details>`
              : nothing
          }
        </div>
        <div class="card">
          ${this.notices()}${this.figures(frame.pictures)}${this.refit()}${this.notes()}
          ${frame.count ? html`<p class="tally"><span class="count">${counted(frame.count, "draw")}</span> from <code>${frame.spec?.slice(0, 300)}</code></p>` : nothing}
          ${findings(frame, busy, () => this.reseed())}
          ${this.share.render(this.#snippets(), { request: this.request(), name: "draws" })}
        </div>
        <div class="panel">
          ${this.section(
            "How to draw",
            this.controls((name) => name in SAMPLING),
          )}
          ${
            vector && "view" in inputs
              ? this.section(
                  "What to show",
                  this.controls((name) => PLOTTING.includes(name)),
                )
              : nothing
          }
        </div>
      </div>`;
  }
}

define("variate-playground", Playground);
