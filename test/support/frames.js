import assert from "node:assert/strict";
import { lessonJob } from "../../web/ui/engine/lesson-job.js";
import { asText } from "../../web/ui/fields.js";
import { resolved, usual } from "../../web/ui/lesson/settings.js";
import { v } from "./library.js";

/** The request for a lesson's worked example, with these values laid over it. */
export const wishFor = (lesson, values = {}) => resolved({ ...usual(lesson), ...asText(values) });

/** All that a lesson shows from seed 1, with these values in place of its preset. */
export function lessonFrame(lesson, values = {}, more = {}) {
  return Object.assign({}, ...lessonJob(v, lesson, { ...wishFor(lesson, { seed: 1, ...values }), ...more }));
}

/** Asserts that what a job of the page gave can cross from a worker, be drawn, and be read. */
export function assertDrawable(frame) {
  const scenes = structuredClone([...frame.pictures, ...(frame.results ?? [])]);
  assert.ok(frame.pictures.length > 0, "there is no picture");
  for (const { options, marks } of scenes) {
    for (const [min, max] of [options.x, options.y]) {
      assert.ok(min < max && Number.isFinite(max - min), `${options.title} has the range ${min} to ${max}`);
    }
    for (const { xs, ys } of marks) assert.equal(xs.length, ys.length, options.title);
  }
  const labels = scenes.map(({ options, marks }) => [options, marks.map(({ label, text }) => [label, text])]);
  assert.doesNotMatch(
    JSON.stringify([frame.sentence, frame.rows, frame.verdicts, labels]),
    /undefined|NaN|\[object/,
  );
}

/** Runs the JavaScript that the page offers against the built library, and returns its `draws`. */
export async function runSnippet(code) {
  const library = new URL("../../web/dist/variate.js", import.meta.url).href;
  const source = `${code.replace('"variate"', JSON.stringify(library))}\nexport default draws;`;
  return (await import(`data:text/javascript,${encodeURIComponent(source)}`)).default;
}
