/** The site's list of exercises, and the page of each. */

import course from "site:course";
import exercises from "site:exercises";
import { html, nothing } from "lit";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import "./exercise-view.js";

/** @param {string} id */
const lessonTitle = (id) => course.find((lesson) => lesson.id === id)?.title;

const list = () => html`<div class="heading"><h1 tabindex="-1">Exercises</h1></div>
  <section class="part">
    <p>Write each sampler yourself, in a few lines. The page draws from it, and says what is wrong if anything is. Your work stays in this browser.</p>
    <ol>
      ${exercises.map(
        ({ id, title, lesson }, i) => html`<li><a href="#/exercise/${id}">
          <span class="number" aria-hidden="true">${i + 1}</span>
          <strong>${title}</strong><span>After “${lessonTitle(lesson)}”</span>
        </a></li>`,
      )}
    </ol>
  </section>`;

/** @param {number} index @param {string} theme @param {import("./link.js").Link} link */
function page(index, theme, link) {
  const { id, title, lesson, target, allow, acceptance, start, task, hint, solution, reason } =
    exercises[index];
  const [before, after] = [exercises[index - 1], exercises[index + 1]];
  return html`<div class="heading of-lesson">
      <h1 tabindex="-1">${title}</h1>
      <p class="eyebrow">Exercise ${index + 1} of ${exercises.length} · after <a href="#/lesson/${lesson}">${lessonTitle(lesson)}</a></p>
    </div>
    <variate-exercise id=${id} theme=${theme} .link=${link} target=${target} allow=${allow} acceptance=${acceptance ?? nothing} start=${start}>
      <div class="words">${unsafeHTML(task)}</div>
      <div class="words" slot="hint">${unsafeHTML(hint)}</div>
      <pre slot="solution">${solution}</pre>
      <div class="words" slot="solution">${unsafeHTML(reason)}</div>
    </variate-exercise>
    <nav class="onward" aria-label="Other exercises">
      ${before ? html`<a rel="prev" href="#/exercise/${before.id}"><span>Previous</span>${before.title}</a>` : nothing}
      ${after ? html`<a rel="next" href="#/exercise/${after.id}"><span>Next</span>${after.title}</a>` : nothing}
    </nav>`;
}

/** The page that a link names, if it is one of these. @param {import("./link.js").Link} link @param {string} theme */
export function exercisePage(link, theme) {
  const part = "exercises";
  if (link.path === part) return { title: "Exercises", part, body: list() };
  const index = exercises.findIndex(({ id }) => link.path === `exercise/${id}`);
  return index < 0 ? undefined : { title: exercises[index].title, part, body: page(index, theme, link) };
}
