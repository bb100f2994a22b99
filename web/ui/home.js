/** The front page: a live plot, the ways in, and a card for each lesson. */

import cards, { opening } from "site:cards";
import course from "site:course";
import { html } from "lit";
import { ref } from "lit/directives/ref.js";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import { until } from "lit/directives/until.js";
import { GROUPS } from "./kit/lesson.js";

/** @type {(plot: Element | undefined) => void} */
let watch;
/** The cards' pictures wait for the opening plot to be painted, since styling them would hold it up. */
const plotted = new Promise((resolve) => {
  watch = (element) => {
    const plot = /** @type {import("./view.js").View | undefined} */ (element);
    plot?.addController({
      hostUpdated: () => plot.work.busy || requestAnimationFrame(() => setTimeout(resolve)),
    });
  };
});

/** @param {string} group */
function part(group) {
  const lessons = course.filter((lesson) => lesson.group === group);
  return html`<section class="part">
    <h2>${group}</h2>
    <ol>
      ${lessons.map(
        (lesson) => html`<li><a href="#/lesson/${lesson.id}">
          <span class="sketch">${until(plotted.then(() => unsafeHTML(cards[lesson.id])))}</span>
          <span class="number" aria-hidden="true">${course.indexOf(lesson) + 1}</span>
          <strong>${lesson.title}</strong><span>${lesson.summary}</span>
        </a></li>`,
      )}
    </ol>
  </section>`;
}

const EMBEDDING = `<script src="variate.elements.js"></script>
<variate-lesson name="inversion"
  layout="slide"></variate-lesson>`;
const DRAWING = `const v = await load();
v.gamma({ shape: 2.5 })
  .sample(100000, { seed: 1 });`;

const ways = () => html`<div class="ways">
  <section>
    <h2>For a student</h2>
    <p>Each lesson opens with a short tour. Drag the picture, and read why the method works. Then write a sampler of your own, and have it tested.</p>
    <p class="links"><a href="#/lesson/inversion">Take a first tour</a><a href="#/exercises">Write a sampler</a><a href="#/check">Test your own draws</a></p>
  </section>
  <section>
    <h2>For a lecturer</h2>
    <p>Present any lesson, print it, or put it in your own page or slides with your own words.</p>
    <pre>${EMBEDDING}</pre>
    <p class="links"><a href="#/embed/inversion?layout=slide&v=1">See a slide</a><a href="#/manual/teaching">Use it in your course</a></p>
  </section>
  <section>
    <h2>For a programmer</h2>
    <p>The samplers are a JavaScript library. A seed gives the same draws everywhere.</p>
    <pre>${DRAWING}</pre>
    <p class="links"><a href="#/playground">Try a law and copy its code</a><a href="#/manual/programming">Get started</a></p>
  </section>
</div>`;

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
      <variate-plot dist=${opening.dist} n=${opening.draws} seed=${opening.seed} .first=${opening.pictures} controls
        theme=${theme} ${ref(watch)}></variate-plot>
    </div>
    ${ways()}${GROUPS.map(part)}`;
}
