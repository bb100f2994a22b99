// Every arrow of the map of families, and the figures that the lessons on generators quote.

import assert from "node:assert/strict";
import { test } from "node:test";
import { FAMILIES } from "../../web/lessons/families/map.js";
import { ROUTES, spellOut } from "../../web/lessons/families/routes.js";
import generatorTests from "../../web/lessons/generator-tests.js";
import lcg from "../../web/lessons/lcg.js";
import { lessonFrame } from "../support/frames.js";
import { v } from "../support/library.js";

const ALPHA = 1e-9;
const USUAL = { a: 3, b: 2, p: 0.3, n: 3 };
const OTHER = { a: 0.7, b: 5.5, p: 0.85, n: 8 };

function pValue(route, drawnWith, claimedWith = drawnWith) {
  const model = v.model({ source: spellOut(route, drawnWith).source });
  const target = v.from(spellOut(route, claimedWith).target);
  const draws = model.sample(100_000, { seed: route.id }).filter((_, i) => i % model.dim === model.dim - 1);
  return (target.discrete ? v.chiSquaredTest : v.ksTest)(draws, target).pValue;
}

test("the map has 40 exact arrows or more, each between two of its families", () => {
  assert.ok(ROUTES.filter(({ limit }) => !limit).length >= 40);
  assert.equal(new Set(ROUTES.map(({ id }) => id)).size, ROUTES.length);
  assert.deepEqual(new Set(ROUTES.flatMap(({ from, to }) => [from, to])), new Set(Object.keys(FAMILIES)));
});

for (const route of ROUTES) {
  if (route.limit) {
    test(`the limit ${route.id} fails at m = 3 and passes at m = 1e7`, () => {
      assert.ok(pValue(route, { ...USUAL, m: 3 }) < ALPHA);
      assert.ok(pValue(route, { ...USUAL, m: 1e7 }) > ALPHA);
    });
  } else {
    test(`the exact arrow ${route.id} gives its target`, () => {
      for (const values of [USUAL, OTHER]) assert.ok(pValue(route, values) > ALPHA);
    });
  }
}

test("an arrow whose target is 5% off fails", () => {
  for (const id of ["gamma-beta", "gamma-negativeBinomial"]) {
    const route = ROUTES.find((other) => other.id === id);
    assert.ok(pValue(route, USUAL, { ...USUAL, a: 3.15 }) < ALPHA, id);
  }
});

const observed = ({ rows }, label) => rows.find((row) => row.label.startsWith(label)).observed;

test("the lesson on LCGs shows exact states and the period", () => {
  const states = ["₁", "₂", "₃"].map((n) => observed(lessonFrame(lcg), `State X${n}`));
  assert.deepEqual(states, ["1103527590", "2524885223", "662824084"]);
  assert.equal(observed(lessonFrame(lcg, { a: "5", c: "3", m: "16" }), "Period"), 16);
  assert.equal(observed(lessonFrame(lcg, { a: "7", c: "3", m: "16" }), "Period"), 4);
  assert.match(
    lessonFrame(lcg, { a: "2^63 + 1", c: "2", m: "2^64", at: "2" }).sentence,
    /9223372036854775811/,
  );
});

test("the lesson on testing finds RANDU's 15 planes, and the Twister's word 10,000", () => {
  const randu = lessonFrame(generatorTests, { many: "true" });
  assert.equal(observed(randu, "Planes"), 15);
  assert.match(randu.verdicts[0].headline, /fails: triples, birthdays/);
  assert.notEqual(randu.verdicts[1].level, "fails");
  assert.equal(observed(lessonFrame(generatorTests, { generator: "mt19937" }), "Word"), 4123659995);
});
