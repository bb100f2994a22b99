/** Theory beside observation, and the verdicts of tests. */

import { html, nothing } from "lit";
import { show } from "./kit/format.js";

/** @import { Row, Verdict } from "./kit/compare.js" */

export const SIGNS = { fits: "✓", doubt: "?", fails: "✕", none: "–" };

/** @param {number | string | undefined} value */
const cell = (value = NaN) => html`<td>${typeof value === "number" ? show(value, 5) : value}</td>`;

/** @param {Row[]} rows */
function table(rows) {
  return html`<table>
    <thead><tr><td></td><th scope="col">Theory</th><th scope="col">Observed</th></tr></thead>
    <tbody>
      ${rows.map((row) => html`<tr><th scope="row">${row.label}</th>${cell(row.theory)}${cell(row.observed)}</tr>`)}
    </tbody>
  </table>`;
}

/** @param {Verdict} verdict @param {() => void} [repeat] */
function verdict({ level, headline, detail, repeated }, repeat) {
  const offer = repeat && (level === "doubt" || level === "fails");
  return html`<div class="verdict ${level}">
    <span class="sign" aria-hidden="true">${SIGNS[level]}</span>
    <div>
      <p><strong>${headline}.</strong> ${detail.replaceAll(" = ", "\u00a0=\u00a0")}</p>
      ${offer ? html`<button @click=${repeat}>Repeat the test</button><p aria-live="polite">${repeated}</p>` : nothing}
    </div>
  </div>`;
}

/**
 * @param {{ rows?: Row[], verdicts?: Verdict[] }} frame
 * @param {boolean} stale they belong to earlier draws
 * @param {() => void} [repeat] offered where a test finds a departure
 */
export function findings({ rows = [], verdicts = [] }, stale, repeat) {
  if (rows.length + verdicts.length === 0) return nothing;
  return html`<div class="findings" aria-busy=${stale}>
    ${rows.length ? table(rows) : nothing}
    ${verdicts.length ? html`<div class="verdicts">${verdicts.map((one) => verdict(one, repeat))}</div>` : nothing}
  </div>`;
}
