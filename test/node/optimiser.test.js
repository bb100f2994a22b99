// The optimiser must change no result: these compare the built module with the one Go's linker wrote.

import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { compileWasm } from "../../scripts/build/wasm.js";
import { load } from "../../web/dist/variate.js";
import { specsOf } from "../support/catalog.js";
import { v } from "../support/library.js";

const folder = mkdtempSync(join(tmpdir(), "variate-"));
const linked = await load({ wasm: compileWasm(join(folder, "linked.wasm")) });
rmSync(folder, { recursive: true });

function outcome(call) {
  try {
    return call();
  } catch (error) {
    return error.message;
  }
}

function everything(library, spec) {
  const d = library.from(spec);
  const x = d.sample(300, { seed: 1 });
  const some = x.subarray(0, d.dim > 1 ? d.dim : 5);
  return [
    x,
    d.trace(5, { rng: library.rng(1, { algorithm: "r" }) }),
    ...["pdf", "cdf", "sf"].map((name) => outcome(() => d[name](some))),
    ...["quantile", "isf"].map((name) => outcome(() => d[name]([1e-9, 0.3]))),
    ...["mean", "variance", "info"].map((name) => outcome(() => d[name])),
    ...["ksTest", "chiSquaredTest"].map((name) => outcome(() => library[name](x, d))),
  ];
}

test("every type and method gives the same numbers and errors", () => {
  for (const spec of v.catalog().flatMap(specsOf)) {
    assert.deepEqual(everything(v, spec), everything(linked, spec), `${spec.type} by ${spec.method}`);
  }
});

// Moving a stack and collecting garbage both read the frame tables that the optimiser rewrites.
test("stacks grow and garbage is collected at every depth of a deep call", async () => {
  const nested = (depth) => ({
    type: "mixture",
    weights: [1, 1],
    components: [
      depth ? nested(depth - 1) : "normal()",
      `transformed(base = normal(), map = "${"sin(".repeat(depth)}x${")".repeat(depth)}")`,
    ],
  });
  for (let depth = 0; depth < 150; depth += 7) {
    const fresh = await load();
    const expected = linked.from(nested(depth)).sample(50, { seed: depth });
    for (let round = 0; round < 5; round++)
      assert.deepEqual(fresh.from(nested(depth)).sample(50, { seed: depth }), expected);
  }
});

// A recovery leaves frames that were waiting for a callee, some of them since before the stack moved.
test("an error thrown at any depth, inside a user's function too, leaves the calls around it whole", async () => {
  const wrap = (depth, base) =>
    depth ? { type: "transformed", base: wrap(depth - 1, base), map: "x + 1" } : base;
  function run(library, depth) {
    const errors = [];
    const map = (x) => {
      errors.push(outcome(() => library.from(wrap(depth, "normal(sd = -1)"))));
      return x;
    };
    const d = library.from(wrap(depth, { type: "transformed", base: "normal()", map }));
    return [d.sample(3, { seed: depth }), errors];
  }
  for (const depth of [0, 3, 20, 90]) assert.deepEqual(run(await load(), depth), run(linked, depth));
});

test("a failed range check and a nil pointer are still panics, and the next call works", () => {
  const d = v.normal();
  const { bridge } = d[Symbol.for("variate.resident")];
  const { exports } = bridge.runtime;
  const expected = d.sample(5, { seed: 1 });
  assert.equal(exports.fill(1e6, 0, 1, 1), 0);
  assert.throws(() => bridge.raise(), /fault of its own .*out of range/);
  assert.throws(() => bridge.call("spec", null), /fault of its own .*interface conversion/);
  const dropped = v.exponential()[Symbol.for("variate.resident")].enter();
  bridge.call("drop", dropped);
  assert.equal(exports.fill(dropped, 0, 1, 1), 0);
  assert.throws(() => bridge.raise(), /fault of its own .*nil pointer/);
  assert.deepEqual(d.sample(5, { seed: 1 }), expected);
});
