// Each exercise passes its solution, and fails its first text and two slips that students make.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { fromRoot } from "../../scripts/build/paths.js";
import exercises from "../../web/exercises.js";
import { grade } from "../../web/ui/engine/grading.js";
import { v } from "../support/library.js";

function marks({ target, allow = "", acceptance = "" }, source, seed = "1") {
  return [...grade(v, { target, allow, acceptance: String(acceptance), source, seed })].at(-1).marks;
}

/** Each slip replaces a piece of the solution. Some give the kind of finding that must lead. */
const SLIPS = {
  exponential: [
    ["/ 2", "* 2", "rate-for-scale"],
    ["-log", "log"],
  ],
  "from-a-density": [
    ["acos(1 - 2u)", "asin(u)"],
    ["1 - 2u", "1 - u"],
  ],
  geometric: [
    ["ceil", "floor", "shifted"],
    ["0.8", "0.2", "swapped"],
  ],
  gamma: [
    ["u1 * u2 * u3", "u1^3"],
    ["/ 2", "* 2", "rate-for-scale"],
  ],
  beta: [
    ["x = g1", "x = g2", "swapped"],
    ["5, rate = 1", "5, rate = 2"],
  ],
  "box-muller": [
    ["-2 log", "-log"],
    ["3 r", "9 r", "variance-for-sd"],
  ],
  mixture: [
    ["ifelse(u < 0.7, -2 + z, 3 + 0.5 z)", "0.7 (-2 + z) + 0.3 (3 + 0.5 z)"],
    ["u < 0.7", "u < 0.3"],
  ],
  student: [
    ["sqrt(w)", "w"],
    ["rate = 2", "scale = 2"],
  ],
  "correlated-normals": [
    ["sqrt(1 - 0.8^2)", "1", "shape"],
    ["0.8 x", "-0.8 x", "dependent"],
  ],
  largest: [
    ["1 - top", "top"],
    ["(1/1000)", "1000"],
  ],
  rejection: [
    ["0.08192", "0.075"],
    ["0.08192", "0.1", "acceptance"],
  ],
  "normal-tail": [
    ["t^2 / 2", "t^2"],
    ["x = 2 + t", "x = t"],
  ],
  "ratio-of-uniforms": [
    ["2 / e", "1", "acceptance"],
    ["-x / 2", "-x"],
  ],
};

for (const exercise of exercises) {
  test(`the exercise ${exercise.id}`, () => {
    assert.ok(existsSync(fromRoot(`web/lessons/${exercise.lesson}.js`)));
    assert.deepEqual(marks(exercise, exercise.solution), { passed: true, findings: [] });
    assert.equal(marks(exercise, exercise.start).passed, false);
    for (const [right, wrong, kind] of SLIPS[exercise.id]) {
      const { passed, findings } = marks(exercise, exercise.solution.replace(right, wrong));
      assert.equal(passed, false, wrong);
      if (kind) assert.equal(findings[0].kind, kind, findings[0].message);
    }
  });
}

test("a spread that is off by 3% fails, with a cdf or without", () => {
  for (const [target, source] of [
    ["normal()", "x ~ normal(sd = 1.03)"],
    ["cauchy()", "x ~ cauchy(scale = 0.97)"],
    ["exponential()", "x ~ exponential(rate = 1.03)"],
    [
      "multivariateNormal(mean = [0, 0], covariance = [[1, 0], [0, 1]])",
      "x ~ N(0, 1); y ~ normal(sd = 1.03)",
    ],
  ]) {
    assert.equal(marks({ target }, source).passed, false, target);
  }
});

test("a target with no cdf is judged by its own draws", () => {
  const target = 'transformed(base = independent(components = [normal(), normal()]), map = "x1 * x2")';
  assert.equal(marks({ target }, "a ~ N(0, 1); b ~ N(0, 1); x = (a^2 - b^2) / 2").passed, true);
  assert.equal(marks({ target }, "a ~ N(0, 1); x = a").passed, false);
});

test("a family that is not allowed, rounding and infinite draws all fail", () => {
  const kind = (task, source) => marks({ target: "exponential()", ...task }, source).findings[0].kind;
  assert.equal(kind({ allow: "Uniform" }, "x ~ exponential()"), "not-allowed");
  assert.equal(
    kind({ allow: "uniform mixture" }, "x ~ mixture(components = [exponential()])"),
    "not-allowed",
  );
  assert.equal(kind({}, "y ~ exponential(); x = round(100 y) / 100"), "rounded");
  assert.equal(kind({}, "u ~ U(0, 1); x = -log(floor(10 u))"), "outside-support");
});

test("an author's mistake is told from the reader's", () => {
  const blamed = (task, source = "x ~ normal()") => {
    try {
      return marks({ target: "normal()", ...task }, source);
    } catch (error) {
      return error.parameter;
    }
  };
  for (const task of [{ target: "" }, { target: "nrmal()" }, { allow: "unifrom" }, { acceptance: "most" }]) {
    assert.equal(blamed(task), "target");
  }
  assert.equal(blamed({}, "x ~ normal("), "source");
  assert.equal(blamed({}, "u ~ U(0, 1); x = log(-u)"), "source");
});
