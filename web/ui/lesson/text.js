/** A lesson's words: the tour, the explanation, the proof, the questions and the algorithm. */

import { markup } from "site:course";
import exercises from "site:exercises";
import { html, nothing } from "lit";
import { guard } from "lit/directives/guard.js";
import { unsafeHTML } from "lit/directives/unsafe-html.js";

/** @import { LessonText } from "../../../scripts/build/course.js" */
/** @import { LessonView } from "../lesson-view.js" */

/**
 * Only text typeset by the build comes here. A link between lessons means nothing on another site.
 * @param {LessonView} view @param {string} text
 */
function rich({ onSite }, text) {
  /** @param {string} _ @param {string} place */
  const unpack = (_, place) => {
    const tag = markup[Number.parseInt(place, 36)];
    return onSite || !/^<\/?a\b/.test(tag) ? tag : "";
  };
  return guard([text, onSite], () => unsafeHTML(text.replace(/<(\w+)>/g, unpack)));
}

/** A plain sentence with the lesson's symbols in their colours. @param {string} sentence @param {LessonText} lesson */
export function withSymbols(sentence, { symbols }) {
  // A, a and I are words too.
  return sentence.split(/(?<![\p{L}’'])(?![AaI] \p{Ll})(\p{L}[₀-₉]*)(?![\p{L}’])/u).map((part, i) => {
    const tone = i % 2 ? symbols[part[0]] : undefined;
    return tone ? html`<b class="tone-${tone}">${part}</b>` : part;
  });
}

/** @param {LessonView} view @param {LessonText} lesson */
export function tour(view, { tour: stops }) {
  const stop = Number(view.state.stop);
  if (!stop) return nothing;
  const last = stop === stops.length;
  return html`<section class="tour" aria-labelledby="tour-heading">
    <h2 id="tour-heading">Tour · ${stop} of ${stops.length}</h2>
    <div class="moves">
      <button aria-disabled=${stop === 1} @click=${() => stop > 1 && view.visit(stop - 1)}>Previous</button>
      <button class="onward" @click=${() => view.visit(last ? 0 : stop + 1)}>${last ? "Finish" : "Next"}</button>
      <button class="quiet" @click=${() => view.visit(0)}>Skip the tour</button>
    </div>
    <div class="stop" aria-live="polite">${rich(view, stops[stop - 1].text)}</div>
  </section>`;
}

/** @param {LessonView} view @param {LessonText} lesson */
export function explanation(view, { id, prose, proof, questions }) {
  /** @param {LessonText["questions"][number]} question @param {number} i */
  const question = ({ ask, answer, values }, i) => html`<div class="question">
    <div id="ask-${i}">${rich(view, ask)}</div>
    ${values && view.allows(values) ? html`<button aria-describedby="ask-${i}" @click=${() => view.setUp(values)}>Set this up</button>` : nothing}
    ${view.answers === "hidden" ? nothing : html`<details><summary>Answer</summary>${rich(view, answer)}</details>`}
  </div>`;
  const invitation = html`<button class="quiet invitation" @click=${() => view.visit(1)}>Take the tour</button>`;
  const practice = exercises.filter(({ lesson }) => lesson === id && view.onSite);
  return html`${!view.state.stop && !view.chosen ? invitation : nothing}
    <div class="prose">${rich(view, prose)}</div>
    <details class="proof"><summary>Why it works</summary>${rich(view, proof)}</details>
    <section class="questions" aria-labelledby="questions-heading">
      <h2 id="questions-heading">Try this</h2>
      ${questions.map(question)}
      ${practice.map((one) => html`<p class="question"><span>Now write it yourself: <a href="#/exercise/${one.id}">${one.title}</a>.</span></p>`)}
    </section>`;
}

/** Opens the proof for printing, in browsers whose styles cannot. @param {LessonView} view */
export function printsProof(view) {
  const types = ["beforeprint", "afterprint"];
  /** @param {Event} event */
  const toggle = ({ type }) => {
    const proof = view.renderRoot.querySelector(
      type === types[0] ? ".proof:not([open])" : ".proof[data-printed]",
    );
    for (const name of ["open", "data-printed"]) proof?.toggleAttribute(name);
  };
  view.addController({
    hostConnected: () => types.map((type) => addEventListener(type, toggle)),
    hostDisconnected: () => types.map((type) => removeEventListener(type, toggle)),
  });
}

/** @param {LessonView} view @param {LessonText} lesson */
export function algorithm(view, { algorithms }) {
  const { variant = "", line } = view.work.frame;
  const lines = algorithms[variant] ?? Object.values(algorithms)[0];
  return html`<section class="algorithm" aria-labelledby="algorithm-heading">
    <h2 id="algorithm-heading">Algorithm</h2>
    <ol>
      ${lines.map(
        ({ indent, text }, i) =>
          html`<li class="indent-${indent}" aria-current=${i + 1 === line ? "step" : nothing}><span>${rich(view, text)}</span></li>`,
      )}
    </ol>
  </section>`;
}
