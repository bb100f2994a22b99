// What the frame does for every lesson: keeping the draws, holding axes, handles, and repeated tests.

import assert from "node:assert/strict";
import { test } from "node:test";
import { typeset } from "../../scripts/build/course.js";
import gammaAndBeta from "../../web/lessons/gamma-and-beta.js";
import inversion from "../../web/lessons/inversion.js";
import arrivals from "../../web/lessons/poisson-arrivals.js";
import rejection from "../../web/lessons/rejection.js";
import { settingsOf } from "../../web/ui/engine/dragging.js";
import { Holder } from "../../web/ui/kit/hold.js";
import { figure, squared } from "../../web/ui/kit/index.js";
import { overlaid } from "../../web/ui/lesson/settings.js";
import { lessonFrame } from "../support/frames.js";
import { v } from "../support/library.js";

test("a place counted in draws holds however many steps a draw takes, and a link repeats it", () => {
  for (const [lesson, values] of [
    [gammaAndBeta, { shape: 16 }],
    [arrivals, { lambda: 1000 }],
  ]) {
    const kept = lessonFrame(lesson, values, { keep: { draws: 23, beats: 0 } });
    assert.equal(kept.count, 23);
    const linked = lessonFrame(lesson, { ...values, at: kept.at, steps: kept.steps ?? "" });
    assert.deepEqual([linked.count, linked.latest], [23, kept.latest]);
  }
});

test("beats kept from a long draw never complete a short one", () => {
  const { count, reached } = lessonFrame(inversion, { draws: 4, at: 50 });
  assert.deepEqual([count, reached], [4, { draws: 4, beats: 2 }]);
});

test("a link with no `steps` ends where a walk-through of 2,000 steps does", () => {
  lessonFrame(arrivals, { lambda: 1000, draws: 10 });
  assert.ok(lessonFrame(arrivals, { lambda: 1000, at: 1e6 }).count <= 2);
});

test("a link's own place replaces that of the stop which it names", () => {
  const open = (state) => overlaid(inversion, { state }).state;
  assert.deepEqual([open({ stop: "4" }).many, open({ stop: "4", at: "6" }).many], ["true", "false"]);
  assert.equal(open({ stop: "40" }).stop, "");
  assert.match(overlaid(inversion, { state: { hand: "high" } }).damage, /unreadable/);
});

test("an axis stays for a modest change, grows in jumps, and lets go of a far smaller range", () => {
  const after = (wanted) => new Holder({ x: [-4, 4] }).hold("x", wanted);
  assert.deepEqual(after([-2, 2]), [-4, 4]);
  assert.deepEqual(after([-8, 8]), [-4, 4]);
  assert.deepEqual(after([-12, 12]), [-24, 24]);
  assert.deepEqual(after([-0.1, 0.1]), [-0.1, 0.1]);
  assert.deepEqual(after([999, 1001]), [999, 1001]);
  assert.deepEqual(squared([-15, 15], [-3, 3]), { x: [-15, 15], y: [-15, 15] });
});

test("a handle's settings are rounded, kept within their sliders, and written as the reader would", () => {
  const inputs = {
    rate: { kind: "slider", min: 0.5, max: 4 },
    n: { kind: "slider", min: 1, max: 9, step: 1 },
    covariance: { kind: "matrix" },
    points: { kind: "points" },
  };
  const rows = [
    [1, 1 / 3],
    [1 / 3, 2],
  ];
  assert.deepEqual(
    settingsOf(inputs, { rate: Infinity, n: 2.6, covariance: rows, points: rows, hand: [0.12345, 1] }),
    {
      rate: "4",
      n: "3",
      covariance: "1 0.333\n0.333 2",
      points: "1, 0.333; 0.333, 2",
      hand: "0.123, 1",
    },
  );
});

test("a height tried by hand gives the quantile, and leaves the draws alone", () => {
  const { sentence, latest } = lessonFrame(inversion, { rate: 2, hand: 0.5, draws: 5 });
  assert.match(sentence, /X = 0\.3466/);
  assert.equal(latest[0], v.exponential({ rate: 2, method: "inversion" }).sample(5, { seed: 1 })[4]);
});

test("repeating a test tells a real fault from chance", () => {
  const repeated = (factor) =>
    lessonFrame(rejection, { factor, draws: 900 }, { repeat: true }).verdicts[0].repeated;
  assert.match(repeated(0.25), /20 showed a departure.*too many for chance/);
  assert.match(repeated(1), /Chance explains that/);
});

test("a rug shows an atom by its share", () => {
  const { marks } = figure({ x: [0, 1], y: [0, 1] }).rug([0.5, 0.5, 0.5, 0.5, 0.1, 0.2, 0.3, 0.4, 0.6, 0.7]);
  assert.deepEqual(
    marks.map(({ xs, size }) => [xs.length, size]),
    [
      [1, 36],
      [10, 9],
    ],
  );
});

test("words and TeX take a tone, and an unknown one fails the build", () => {
  assert.match(
    typeset(String.raw`[kept]{draw} $\tone{helper}{Mg}$`),
    /class="tone-draw">kept.*class="[^"]*tone-helper/,
  );
  assert.throws(() => typeset("[kept]{blue}"), /blue is not one of/);
});
