/** Check my sample: the reader's own draws against a target. Nothing leaves the browser. */

import { families } from "site:catalog";
import { html, nothing } from "lit";
import { MAX_BYTES } from "../data/index.js";
import { Chooser, familyNamed } from "./chooser.js";
import { faultNote } from "./controls.js";
import { define } from "./element.js";
import { counted, show } from "./kit/format.js";
import { writeLink } from "./link.js";
import { findings } from "./panels.js";
import { addressOf } from "./share.js";
import { specInputs, typeInput } from "./spec-fields.js";

/** @import { Input } from "./kit/lesson.js" */

/** What R prints for `set.seed(42); round(rexp(40), 2)`. */
const EXAMPLE = ` [1] 0.20 0.66 0.28 0.04 0.47 1.46
 [7] 0.31 0.41 1.19 0.71 1.34 2.41
[13] 0.10 0.06 1.25 0.31 0.48 0.62
[19] 1.25 0.37 4.86 0.67 5.00 0.22
[25] 1.21 0.72 1.31 0.28 0.23 1.29
[31] 0.57 3.02 0.50 0.35 1.76 0.74
[37] 0.03 0.35 0.39 1.90`;

/** A longer paste is treated as a file, since a text box would freeze the page over it. */
const LONGEST_TYPED = 20_000;
const TARGETS = families.filter(({ group }) => group === "continuous" || group === "discrete");
const SAMPLE = ["data", "decimal", "column"];

class Check extends Chooser {
  /** @type {{ id: number, blob: Blob, name: string } | undefined} */
  #file;
  #refusal = "";
  #dragging = false;

  /** @param {string} type @returns {Record<string, Input>} */
  inputsFor(type) {
    const family = familyNamed(type);
    const names = this.work.frame.names ?? [];
    return {
      data: {
        kind: "code",
        label: "Paste your draws",
        value: EXAMPLE,
        hint: "From R, Python, a spreadsheet or JSON.",
      },
      column: {
        kind: "select",
        label: "Column",
        value: "",
        options: [["", "The first with draws"], ...names.slice(0, 500).map((name) => [name, name])],
      },
      decimal: {
        kind: "select",
        label: "Decimal mark",
        value: "",
        options: [
          ["", "Work it out"],
          ["point", "Point: 1.5"],
          ["comma", "Comma: 1,5"],
        ],
      },
      type: typeInput(TARGETS, "Target", "exponential", family?.note),
      ...specInputs(family),
    };
  }

  /** @returns {import("./engine/protocol.js").Request} */
  request() {
    return { job: "check", state: this.state, file: this.state.data ? undefined : this.#file };
  }

  /** @param {string} name @param {string} text @param {boolean} [typing] */
  edit(name, text, typing) {
    if (name === "data") [this.#file, this.#refusal] = [undefined, ""];
    super.edit(name, text, typing);
  }

  /** @param {Blob | undefined} blob @param {string} name */
  #take(blob, name) {
    if (!blob) return;
    const megabytes = (/** @type {number} */ bytes) => `${show(Math.ceil(bytes / 1e6))} MB`;
    if (blob.size > MAX_BYTES) {
      this.#refusal = `${name} has ${megabytes(blob.size)}, and the limit is ${megabytes(MAX_BYTES)}. Save fewer draws.`;
      return this.requestUpdate();
    }
    [this.#file, this.#refusal] = [{ id: Math.random(), blob, name }, ""];
    this.set({ data: "", column: "" });
  }

  /** @param {ClipboardEvent} event */
  #paste(event) {
    const box = /** @type {HTMLElement} */ (event.target);
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (box.id !== "data") return;
    if (text.length > LONGEST_TYPED) this.#take(new Blob([text]), "The pasted text");
    // Left to itself, a paste would join the reader's draws to the example.
    else if (text && this.state.data === EXAMPLE) this.edit("data", text);
    else return;
    event.preventDefault();
  }

  /** @param {DragEvent} event */
  #drag(event) {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    this.#dragging = event.type === "dragover";
    const [file] = event.type === "drop" ? event.dataTransfer.files : [];
    this.#take(file, file?.name);
    this.requestUpdate();
  }

  #picker() {
    /** @param {Event & { target: HTMLInputElement }} event */
    const pick = ({ target }) => {
      const [file] = target.files ?? [];
      this.#take(file, file?.name);
      target.value = "";
    };
    const file = this.request().file && this.#file;
    return html`<div class="dropzone">
      <label class="button">Choose a file<input type="file" @change=${pick} /></label>
      <span>${file ? html`<strong>${file.name}</strong> is in use. A link does not carry it.` : "or drop one here. It stays on your computer."}</span>
      ${this.#refusal ? faultNote({ message: this.#refusal }) : nothing}
    </div>`;
  }

  content() {
    const { frame, busy } = this.work;
    const several = (frame.names?.length ?? 0) > 1;
    const link = { language: "Link", text: addressOf(writeLink("check", this.state)) };
    const sample = html`${this.controls((name) => name === "data")}${this.#picker()}
      ${this.controls((name) => name === "decimal" || (name === "column" && several))}`;
    return html`<div class="workbench roomy ${this.#dragging ? "dragging" : ""}" @paste=${this.#paste}
      @dragover=${this.#drag} @dragleave=${this.#drag} @drop=${this.#drag}>
      <div class="panel">
        ${this.section("Your sample", sample)}
        ${this.section(
          "What it should follow",
          this.controls((name) => !SAMPLE.includes(name)),
        )}
      </div>
      <div class="card">
        ${this.notices()}
        ${frame.count ? html`<p class="tally">Read <span class="count">${counted(frame.count, "number")}</span>${this.state.data === EXAMPLE ? " from the example, which R printed. Paste your own over it" : ""}.</p>` : nothing}
        ${this.notes()}${findings({ verdicts: frame.diagnosis }, busy)}
        ${this.figures(frame.pictures)}${findings(frame, busy)}
        <p class="tally">
          The findings at the top blame a right sampler less than once in 100 samples. The p-values come from
          single tests, which assume independent draws. All of them allow for rounding, and need a target that was
          chosen before looking at the sample.
        </p>
        ${this.share.render([link, ...(frame.code ?? [])])}
      </div>
    </div>`;
  }
}

define("variate-check", Check);
