/** The parts of a lesson's stage, which each layout arranges in its own way. */

import { html, nothing } from "lit";
import { asText, presetOf } from "../fields.js";
import { counted, show, showAll } from "../kit/format.js";
import { SIGNS } from "../panels.js";
import { withSymbols } from "./text.js";

/** @import { LessonText } from "../../../scripts/build/course.js" */
/** @import { Scene } from "../kit/figure.js" */
/** @import { LessonView } from "../lesson-view.js" */

const IN_BRIEF = { fails: "test failed", doubt: "test in doubt", fits: "test passed" };

/** Figures in rows: two halves share one. @param {Scene[]} scenes */
export function rowsOf(scenes = []) {
  /** @type {Scene[][]} */
  const rows = [];
  for (const scene of scenes) {
    const last = rows.at(-1);
    if (scene.options.half && last?.length === 1 && last[0].options.half) last.push(scene);
    else rows.push([scene]);
  }
  return rows;
}

/** Rows of figures that divide a height between them, each by its own shape. @param {LessonView} view @param {Scene[][]} rows */
export function fitted(view, rows) {
  return html`<div class="fitted ${view.outdated ? "outdated" : ""}">
    ${rows.map((row) => {
      const { x, y, equal, aspect = 0.52, axes = true } = row[0].options;
      const shape = Math.min(1, equal ? (y[1] - y[0]) / (x[1] - x[0]) : aspect) / row.length;
      return html`<div class="row" .style=${`flex: ${100 * shape} 1 ${axes ? 84 : 44}px`}>${row.map((scene) => view.figure(scene, true))}</div>`;
    })}
  </div>`;
}

/** @param {LessonView} view @param {LessonText} lesson */
function narration(view, lesson) {
  const { sentence, count, latest, ended, failed, verdicts = [] } = view.work.frame;
  if (count === undefined) return html`<div class="narration"></div>`;
  const { many, hand } = view.state;
  const idle =
    many === "true" ? "All drawn at once. Step or Back returns to the walk-through." : "Press Step to begin.";
  const last = latest?.length
    ? html`, the last <span class="latest">${latest.length > 1 ? showAll(latest, 4, 3) : show(latest[0], 6)}</span>`
    : "";
  const [level, words] =
    Object.entries(IN_BRIEF).find(([one]) => verdicts.length === 1 && verdicts[0].level === one) ?? [];
  return html`<div class="narration ${failed ? "failed" : ""}">
    <p class="sentence" aria-live=${view.transport.playing ? "off" : "polite"}>
      ${withSymbols(sentence || idle, lesson)}${sentence && ended && !failed && !hand ? " That ends the walk-through." : ""}
    </p>
    <p class="tally"><span class="count">${counted(count, "draw")}</span>${last}</p>
    ${level ? html`<p class="brief ${level}" aria-busy=${view.work.busy}>${SIGNS[verdicts[0].level]} ${words}</p>` : nothing}
  </div>`;
}

/** The main picture and the means to run it. @param {LessonView} view @param {LessonText} lesson */
export function mechanism(view, lesson) {
  return html`<div class="mechanism">
    ${view.notices()}${fitted(view, rowsOf(view.work.frame.pictures))}${view.refit()}${narration(view, lesson)}
    ${view.transport.render(lesson.many ?? 100_000)}
  </div>`;
}

/** @param {LessonView} view @param {LessonText} lesson */
export function examples(view, lesson) {
  const all = [{ label: "The worked example", values: {} }, ...(lesson.examples ?? [])];
  const current = all.findLastIndex(({ values = {} }) =>
    Object.entries({ ...presetOf(lesson.inputs), ...asText(values) }).every(
      ([name, text]) => !(name in view.fields) || view.state[name] === text,
    ),
  );
  /** @param {Event & { target: HTMLSelectElement }} event */
  const choose = ({ target }) => view.setUp(all[Number(target.value)].values ?? {});
  return html`<div class="field">
    <label for="example-list">Example</label>
    <select id="example-list" @change=${choose}>
      ${all.map(({ label }, i) => html`<option value=${i} .selected=${i === current}>${label}</option>`)}
      <option hidden disabled .selected=${current < 0}>Your own settings</option>
    </select>
  </div>`;
}
