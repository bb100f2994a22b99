// What the lessons on generators, tables and shuffles show, against the library and against exact counts.

import assert from "node:assert/strict";
import { test } from "node:test";
import alias from "../../web/lessons/alias.js";
import generalisedInverse from "../../web/lessons/generalised-inverse.js";
import lcg from "../../web/lessons/lcg.js";
import shuffling from "../../web/lessons/shuffling.js";
import { lessonFrame } from "../support/frames.js";
import { v } from "../support/library.js";

const markOf = ({ marks }, label) => marks.find((mark) => mark.label === label);

test("alias pours from tall columns into short ones, and ends at the library's table", () => {
  const rng = v.rng(1);
  for (let trial = 0; trial < 90; trial++) {
    const weights = rng.shuffle([1, ...rng.choice(trial % 2 ? 4 : 1000, { size: 1 + (trial % 15) })]);
    const { steps } = alias.run({ v, input: { weights }, seed: 2 }).trace(100, 200);
    const pours = steps.flatMap(({ pour }) => pour ?? []);
    for (const { short, tall, gift, before } of pours) {
      assert.ok(Math.abs(before[short] + gift - 1) < 1e-9, `${weights}: column ${short} is not filled to 1`);
      assert.ok(before[tall] > 1 - 1e-9, `${weights}: column ${tall} gives while it is short`);
    }
    for (const { cell, share, alias: other } of steps.filter(({ value }) => value)) {
      assert.ok(Math.abs((pours.at(-1)?.after[cell] ?? 1) - share) < 1e-9, `${weights}: column ${cell}`);
      if (share < 1 - 1e-9) assert.equal(pours.find(({ short }) => short === cell).tall, other);
    }
  }
});

test("shuffling steps through the draws that its code makes", () => {
  for (const [method] of shuffling.inputs.method.options) {
    for (const [n, k] of [
      [2, 2],
      [4, 1],
      [6, 3],
    ]) {
      const run = shuffling.run({
        v,
        input: { method, n, size: method === "sample" ? k : undefined },
        seed: 3,
      });
      const draws = new Function("v", `${run.code(60)} return draws;`)(v);
      assert.deepEqual([...run.trace(60, 30).values], draws, method);
      assert.deepEqual(
        run.trace(60, 2000).steps.flatMap(({ value }) => value ?? []),
        draws,
        method,
      );
    }
  }
});

test("shuffling gives the wrong methods their exact chances, and fails only them", () => {
  const ways = (method, n, all) =>
    markOf(lessonFrame(shuffling, { method, n }).results[0], "this method").ys.map((p) =>
      Math.round(p * all),
    );
  assert.deepEqual(ways("any", 3, 27).sort(), [4, 4, 4, 5, 5, 5]);
  assert.deepEqual(ways("earlier", 3, 2), [0, 0, 0, 1, 1, 0]);
  assert.deepEqual(ways("coin", 3, 8), [2, 1, 2, 1, 1, 1]);
  const six = ways("any", 6, 6 ** 6);
  assert.deepEqual([Math.min(...six), Math.max(...six)], [32, 159]);
  for (const [method, label] of shuffling.inputs.method.options) {
    const [{ level }] = lessonFrame(shuffling, { method, many: true }).verdicts;
    assert.equal(level === "fails", label.startsWith("Wrong"), method);
  }
});

test("lcg draws a toy's lattice large, however many draws there are", () => {
  const [{ xs, ys, size }] = lessonFrame(lcg, { a: "5", c: "3", m: "16", many: true }).pictures[1].marks;
  assert.equal(new Set(xs).size, 16);
  assert.deepEqual(
    ys,
    xs.map((u) => ((5 * 16 * u + 3) % 16) / 16),
  );
  assert.ok(size >= 4);
});

test("generalised-inverse shows a jump as a stem of its share", () => {
  const { results } = lessonFrame(generalisedInverse, { cdf: "x < 0 ? 0 : 1 - 0.6 exp(-x)", many: true });
  // The margin is over six standard errors.
  assert.ok(Math.abs(markOf(results[0], "at one point").ys[1] - 0.4) < 0.01);
});
