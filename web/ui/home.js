/** The front page: the list of lessons. */

import course from "site:course";
import { html } from "lit";
import { GROUPS } from "./kit/lesson.js";

/** @param {string} group */
function part(group) {
  const lessons = course.filter((lesson) => lesson.group === group);
  return html`<section class="part">
    <h2>${group}</h2>
    <ol>
      ${lessons.map(
        (lesson) => html`<li><a href="#/lesson/${lesson.id}">
          <span class="number" aria-hidden="true">${course.indexOf(lesson) + 1}</span>
          <strong>${lesson.title}</strong><span>${lesson.summary}</span>
        </a></li>`,
      )}
    </ol>
  </section>`;
}

/** @param {string} theme */
export function home(theme) {
  return html`<div class="hero">
      <div>
        <h1 tabindex="-1">How a computer draws from a distribution</h1>
        <p>
          ${course.length} live lessons on random-variate generation. Step through each method as it runs, change
          its inputs, and repeat any draw from its seed.
        </p>
        <p class="actions">
          <a class="button primary" href="#/lesson/${course[0].id}">Start the first lesson</a>
          <a class="button" href="#/playground">Open the Playground</a>
        </p>
      </div>
      <variate-plot dist="gamma(shape = 2.5)" n="100000" seed="1" controls theme=${theme}></variate-plot>
    </div>
    ${GROUPS.map(part)}`;
}
