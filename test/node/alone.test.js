// The shipped module under Go's stock loader, with none of our JavaScript.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { runInThisContext } from "node:vm";
import { dist } from "../../scripts/build/paths.js";
import { findToolchain } from "../../scripts/build/toolchain.js";
import { v } from "../support/library.js";

assert.equal(globalThis.variateSample, undefined, "the library defines no global");
runInThisContext(readFileSync(join(findToolchain().root, "lib/wasm/wasm_exec.js"), "utf8"));
const go = new globalThis.Go();
const { instance } = await WebAssembly.instantiate(readFileSync(dist("variate.wasm")), go.importObject);
go.run(instance);
const { variateSample } = globalThis;

test("it gives the library's draws, for every kind of seed", () => {
  for (const spec of ["normal()", "dirichlet(alpha = [1, 2, 3])", 'density(pdf = "exp(-x^4)")']) {
    for (const [n, seed] of [
      [0, 0],
      [70_001, 42],
      [3, 2n ** 70n],
      [3, "week 3"],
    ]) {
      assert.deepEqual(variateSample(spec, n, seed), v.from(spec).sample(n, { seed }));
    }
  }
  assert.notDeepEqual(variateSample("normal()", 2), variateSample("normal()", 2));
});

test("bad input gives an Error, and the next call works", () => {
  for (const [args, code, message] of [
    [[], "bad-argument", /spec/],
    [[{ type: "normal" }, 1, 1], "bad-argument", /spec/],
    [["normal(", 1, 1], "bad-formula", /./],
    [["normal(sd = -1)", 1, 1], "bad-argument", /sd/],
    ...[-1, 1.5, Number.NaN, "3", 3n, Object(3), undefined].map((n) => [
      ["normal()", n, 1],
      "bad-argument",
      /^n /,
    ]),
    ...[2 ** 28 + 1, Infinity].map((n) => [["normal()", n, 1], "limit", /^n /]),
    ...[-1, 0.5, null, [], Symbol(), () => 1].map((seed) => [["normal()", 1, seed], "bad-argument", /seed/]),
  ]) {
    const error = variateSample(...args);
    assert.ok(error instanceof Error);
    assert.equal(error.code, code, error.message);
    assert.match(error.message, message);
    assert.equal(variateSample("normal()", 1, 1)[0], v.normal().draw(v.rng(1)));
  }
});

test("a long loop of calls frees what it used", () => {
  const loop = () => {
    for (let i = 0; i < 2000; i++) variateSample("gamma(shape = 2)", 3000, i);
    return [instance.exports.mem.buffer.byteLength, go._values.length];
  };
  const [first, second] = [loop(), loop()];
  for (const i of [0, 1]) assert.ok(second[i] < 1.3 * first[i], `${first} grew to ${second}`);
});
