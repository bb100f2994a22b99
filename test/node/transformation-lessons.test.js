// What the lessons on transformations show, beyond what every lesson is held to.

import assert from "node:assert/strict";
import { test } from "node:test";
import boxMuller from "../../web/lessons/box-muller.js";
import changeOfVariables from "../../web/lessons/change-of-variables.js";
import gammaAndBeta from "../../web/lessons/gamma-and-beta.js";
import arrivals from "../../web/lessons/poisson-arrivals.js";
import { lessonFrame, runSnippet } from "../support/frames.js";

const markOf = ({ marks }, name) => marks.find(({ label }) => label === name);

test("change-of-variables has room for a narrow peak, and for the curve that ignores the slope", () => {
  const [narrow] = lessonFrame(changeOfVariables, { kind: "affine", sigma: 0.3 }).results;
  assert.ok(narrow.options.y[1] > 1 / (0.3 * Math.sqrt(2 * Math.PI)));
  const [tail] = lessonFrame(changeOfVariables, { kind: "own", base: "uniform()", map: "1/y" }).results;
  assert.equal(markOf(tail, "slope ignored").ys[100], 1);
  assert.ok(tail.options.y[1] > 1);
});

test("change-of-variables adds the branches of a typed map that turns round", () => {
  const { sentence } = lessonFrame(changeOfVariables, { kind: "own", base: "normal()", map: "y^2", hand: 1 });
  assert.match(sentence, /= 0\.121\. Other values of Y bring it to 0\.242/);
});

test("box-muller's example shows the five numbers that R prints", () => {
  const { pictures, count } = lessonFrame(boxMuller, boxMuller.examples[0].values);
  assert.equal(count, 5);
  assert.match(pictures[0].options.note, /1.3709584, −0.5646982, 0.3631284, 0.6328626, 0.4042683/);
});

test("each counter-example fails its test, and its code gives its draws", async () => {
  for (const [lesson, values] of [
    [boxMuller, { poor: true }],
    [gammaAndBeta, { target: "beta", second: 4 }],
    [arrivals, { slip: true }],
  ]) {
    const { verdicts, code, latest } = lessonFrame(lesson, { ...values, many: true });
    assert.equal(verdicts[0].level, "fails", lesson.title);
    assert.equal((await runSnippet(code[0].text)).at(-1), latest[0], lesson.title);
  }
});
