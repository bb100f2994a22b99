import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

const globalsBefore = Object.getOwnPropertyNames(globalThis);
const { load } = await import("../../web/dist/variate.js");
const inline = await import("../../web/dist/variate.inline.js");

const url = new URL("../../web/dist/variate.wasm", import.meta.url);
const bytes = readFileSync(url);
const draws = (v) => v.normal().sample(3, { seed: 1 });

test("every way to name the module gives the same library, and no global", async () => {
  const expected = draws(await load());
  for (const wasm of [
    url,
    url.href,
    fileURLToPath(url),
    bytes,
    new Uint8Array(bytes).buffer,
    new WebAssembly.Module(bytes),
  ]) {
    assert.deepEqual(draws(await load({ wasm })), expected);
  }
  assert.deepEqual(draws(await inline.load()), expected);
  // Node's own fetch leaves no named global.
  assert.deepEqual(Object.getOwnPropertyNames(globalThis), globalsBefore);
});

test("each way that loading fails has its own message", async () => {
  for (const [wasm, code, message] of [
    [new URL("missing.wasm", url), "load-failed", /could not be read/],
    [new TextEncoder().encode("<!doctype html>"), "load-failed", /not a whole WebAssembly module/],
    [bytes.subarray(0, 1e5), "load-failed", /not a whole WebAssembly module/],
    [Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0), "load-failed", /did not start/],
    [42, "bad-argument", /URL, bytes/],
  ]) {
    await assert.rejects(load({ wasm }), { name: "VariateError", code, message });
  }
  await assert.rejects(load({ url }), { code: "bad-argument", parameter: "url" });
});

test("an error from one bundle is a VariateError to another", async () => {
  assert.ok((await load({ wasm: 42 }).catch((error) => error)) instanceof inline.VariateError);
  assert.ok(!(new Error("other") instanceof inline.VariateError));
});

test("the module is under 1,000 KB gzipped", () => {
  assert.ok(gzipSync(bytes).length < 1_000_000, `${gzipSync(bytes).length} bytes`);
});
