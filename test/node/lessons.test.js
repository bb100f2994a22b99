// Runs every lesson without a browser: each example, each choice of a list and each end of a slider.
// Pick one with --test-name-pattern="^box-muller".

import assert from "node:assert/strict";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { readCourse } from "../../scripts/build/course.js";
import { lessonJob } from "../../web/ui/engine/lesson-job.js";
import { asText, presetOf } from "../../web/ui/fields.js";
import { assertDrawable, lessonFrame } from "../support/frames.js";
import { v } from "../support/library.js";

function* variations({ inputs, examples = [] }) {
  yield { values: {}, bulk: true };
  for (const { values, refused } of examples) yield { values, refused, bulk: true };
  for (const [name, { kind, options, min, max, value, when = {} }] of Object.entries(inputs)) {
    const showing = Object.fromEntries(Object.entries(when).map(([other, values]) => [other, values[0]]));
    const choices = { select: options?.map(([choice]) => choice), slider: [min, max], toggle: [!value] }[
      kind
    ];
    for (const choice of choices ?? [])
      yield { values: { ...showing, [name]: choice }, slid: kind === "slider" };
  }
}

test("integral-transform says when draws are rounded to an end of the support", async () => {
  const { default: lesson } = await import("../../web/lessons/integral-transform.js");
  const noteFor = (source) => lessonFrame(lesson, { source, many: true }).results[1].options.note;
  assert.match(noteFor("gamma(shape = 0.001)"), /^47(\.\d)?% of the draws lie exactly at an end/);
  assert.doesNotMatch(noteFor("gamma(shape = 2)"), /exactly/);
});

test("integral-transform tests a sampler that does not know its support", async () => {
  const { default: lesson } = await import("../../web/lessons/integral-transform.js");
  const values = { source: 'transformed(base = normal(), map = "x^2")', assumed: "chiSquared(df = 1)" };
  const { rows } = lessonFrame(lesson, { ...values, many: true });
  // The margin is over six standard errors.
  assert.ok(Math.abs(rows[0].observed - 0.5) < 0.006, `the mean of U is ${rows[0].observed}`);
});

test("a lesson stops showing a part first once its bulk run is quick again", async (t) => {
  const lesson = { ...(await import("../../web/lessons/inversion.js")).default };
  let [clock, tick] = [0, 1000];
  t.mock.method(performance, "now", () => (clock += tick));
  const firstCount = (seed) =>
    [...lessonJob(v, lesson, { state: { ...presetOf(lesson.inputs), seed, many: "true" } })][0].count;
  firstCount("11");
  tick = 10;
  assert.deepEqual([firstCount("12"), firstCount("13")], [2000, 100_000]);
});

for (const { id, algorithms } of await readCourse()) {
  test(`${id} runs under each of its settings`, async () => {
    const { default: lesson } = await import(`../../web/lessons/${id}.js`);
    const preset = { ...presetOf(lesson.inputs), seed: String(lesson.seed ?? 1) };
    for (const { values, bulk, slid, refused } of variations(lesson)) {
      const places = [..."01234", ""].map((at) => ({ at }));
      if (bulk) places.push({ at: "1000000" }, { many: "true" });
      for (const place of places) {
        const state = { ...preset, ...asText(values), ...place };
        try {
          const frame = Object.assign({}, ...lessonJob(v, lesson, { state }));
          assert.ok(
            frame.line <= algorithms[frame.variant ?? ""]?.length,
            `the algorithm has no line ${frame.line}`,
          );
          assertDrawable(frame);
        } catch (error) {
          // A slider may reach a setting that the library refuses, such as too small a bound.
          if (
            (slid && (error.name === "VariateError" || error.parameter)) ||
            (refused && error.code === refused)
          )
            break;
          throw new Error(`${JSON.stringify({ ...values, ...place })}: ${error.message}`, { cause: error });
        }
      }
    }
  });

  test(`${id} ends the same after a part of its bulk run has been shown`, async (t) => {
    const { default: lesson } = await import(`../../web/lessons/${id}.js`);
    const run = (which, seed) => [
      ...lessonJob(v, which, { state: { ...presetOf(lesson.inputs), seed, many: "true" } }),
    ];
    // A clock on which every run is slow. A copy of the lesson has no time on record.
    let clock = 0;
    t.mock.method(performance, "now", () => (clock += 1000));
    const copy = { ...lesson };
    const direct = run(copy, "2");
    run(copy, "3");
    const [part, ...rest] = run(copy, "2");
    assertDrawable(part);
    assert.ok(part.rest && part.count <= 2000, `${part.count} draws came first`);
    // A failing deepEqual would take minutes to print these arrays.
    assert.ok(isDeepStrictEqual(rest, direct), "the part changed what followed");
  });
}
