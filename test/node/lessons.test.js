// Runs every lesson without a browser: each stop, question and example, each choice of a list and each end of a slider.
// Pick one with --test-name-pattern="^box-muller".

import assert from "node:assert/strict";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { readCourse } from "../../scripts/build/course.js";
import { lessonJob } from "../../web/ui/engine/lesson-job.js";
import { presetOf } from "../../web/ui/fields.js";
import { atStop, hasPlace } from "../../web/ui/lesson/settings.js";
import { assertDrawable, lessonFrame, wishFor } from "../support/frames.js";
import { v } from "../support/library.js";

/** Each setting to try, with the places to try it at. */
function* variations(lesson) {
  const { inputs, tour, questions, examples = [] } = lesson;
  const early = [..."01234", ""].map((at) => ({ at }));
  const everywhere = [...early, { at: "1000000" }, { many: "true" }];
  for (const [i, { refused }] of tour.entries())
    yield { values: atStop(lesson, i + 1), refused, places: [{}] };
  for (const { values, refused } of [{ values: {} }, ...examples])
    yield { values, refused, places: hasPlace(values) ? [{}] : everywhere };
  for (const { values, refused } of questions) if (values) yield { values, refused, places: [{}] };
  for (const [name, { kind, options, min, max, value, when = {} }] of Object.entries(inputs)) {
    const showing = Object.fromEntries(Object.entries(when).map(([other, values]) => [other, values[0]]));
    const choices = { select: options?.map(([choice]) => choice), slider: [min, max], toggle: [!value] };
    for (const choice of choices[kind] ?? []) {
      const values = { ...showing, [name]: choice };
      // The library may refuse a control's own value only where an example says so, with the code.
      const { refused } = examples.find((example) => isDeepStrictEqual(example.values, values)) ?? {};
      yield { values, refused, places: early, slid: kind === "slider" && name };
    }
  }
}

/** What a request shows, and the error that it ends in, if any. */
function attempt(lesson, wish) {
  const frame = {};
  try {
    for (const update of lessonJob(v, lesson, wish)) Object.assign(frame, update);
    return { frame };
  } catch (error) {
    return { frame, error };
  }
}

const handlesOf = ({ pictures, results }) =>
  [...pictures, ...results].flatMap(({ handles, options }) =>
    handles.map((handle) => ({ ...handle, options })),
  );

test("integral-transform says when draws are rounded to an end of the support", async () => {
  const { default: lesson } = await import("../../web/lessons/integral-transform.js");
  const noteFor = (source) => lessonFrame(lesson, { source, many: true }).results[0].options.note;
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
  const { default: lesson } = await import(`../../web/lessons/${id}.js`);

  test(`${id} runs under each of its settings`, () => {
    for (const { values, places, slid, refused } of variations(lesson)) {
      for (const place of places) {
        const wish = wishFor(lesson, { ...values, ...place });
        const { frame, error } = attempt(lesson, wish);
        const where = JSON.stringify({ ...values, ...place });
        // A lesson may itself turn down a slider's end that its other inputs rule out.
        if (slid && error?.parameter === slid && !error.code) break;
        if (error && !refused) throw new Error(`${where}: ${error.message}`, { cause: error });
        assert.equal(error?.code, refused, where);
        if (refused) assert.ok(frame.failed, `${where} does not show its failure`);
        if (refused && !frame.failed) break;
        assert.doesNotThrow(() => assertDrawable(frame), where);
        if (refused) break;
        assert.ok(frame.line <= algorithms[frame.variant ?? ""]?.length, `${where}: no line ${frame.line}`);
        if (wish.keep && !values.many) assert.equal(frame.reached.draws, wish.keep.draws, where);
      }
    }
  });

  test(`${id} leads the reader`, () => {
    const { tour, proof, symbols, questions, examples = [], inputs, chief = [] } = lesson;
    assert.ok(tour.length >= 3 && tour.length <= 6, "a tour has three to six stops");
    assert.ok(proof && symbols, "it needs a proof and coloured symbols");
    const known = [...Object.keys(inputs), "seed", "at", "draws", "many", "hand"];
    for (const { ask, values } of questions) assert.ok(values, `nothing sets up “${ask}”`);
    for (const name of [...tour, ...questions, ...examples].flatMap(({ values }) =>
      Object.keys(values ?? {}),
    ))
      assert.ok(known.includes(name), `there is no setting ${name}`);
    for (const name of chief) assert.ok(name in inputs, `there is no input ${name}`);
    const first = lessonFrame(lesson, atStop(lesson, 1));
    assert.ok(first.count <= 1, `the tour opens after ${first.count} draws`);
    const grabbable = ({ handles, options, marks }) =>
      handles.length || options.places || marks.some(({ pick }) => pick);
    const frames = tour.map((_, i) => attempt(lesson, wishFor(lesson, atStop(lesson, i + 1))).frame);
    assert.ok(
      frames.some(({ pictures }) => pictures.some(grabbable)),
      "nothing in the picture is a control",
    );
  });

  test(`${id} can be drawn wherever its handles are dragged`, () => {
    const starts = [{}, ...lesson.tour.map((_, i) => ({ ...atStop(lesson, i + 1), many: false }))];
    const tried = new Set();
    for (const wish of starts.map((values) => wishFor(lesson, values))) {
      const { frame: before, error } = attempt(lesson, wish);
      for (const { label, axis, options, ...from } of error ? [] : handlesOf(before)) {
        if (tried.has(label)) continue;
        tried.add(label);
        const made = [0, 0.3, 0.6, 1].map((share) => {
          const [x, y] = ["x", "y"].map((name) =>
            axis && axis !== name
              ? from[name]
              : options[name][0] + share * (options[name][1] - options[name][0]),
          );
          const { frame, error } = attempt(lesson, { ...wish, drag: { grab: Symbol(), label, x, y } });
          assert.ok(!error || frame.failed, `${label} at ${x}, ${y}: ${error?.message}`);
          assertDrawable(frame);
          return JSON.stringify(frame.set);
        });
        assert.ok(new Set(made).size > 1, `${label} sets nothing`);
      }
    }
  });

  test(`${id} ends the same after a part of its bulk run has been shown`, (t) => {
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
