// The link format. FUZZ_SECONDS=120 runs the seeded fuzz test for longer.

import assert from "node:assert/strict";
import { test } from "node:test";
import { applyLink, readLink, writeLink } from "../../web/ui/link.js";
import { v } from "../support/library.js";

test("a link is a path, its settings and the version", () => {
  const state = { pdf: "x (1-x)^4", seed: "θ&1" };
  const link = "#/lesson/rejection?pdf=x%20%281-x%29%5E4&seed=%CE%B8%261&v=1";
  assert.equal(writeLink("lesson/rejection", state), link);
  assert.deepEqual(readLink(link), { path: "lesson/rejection", state });
  assert.deepEqual(readLink(""), { path: "", state: {} });
  assert.deepEqual(readLink("#/playground?p.pdf=1+x&v=1").state, { "p.pdf": "1+x" });
});

test("each kind of damage is named, and what can be trusted is kept", () => {
  for (const [query, state, words] of [
    ["rate=2&seed=12", { rate: "2" }, /cut short/],
    ["rate=2&v=", { rate: "2" }, /cut short/],
    ["rate=2&v=2", {}, /later version/],
    ["rate=2&v=one", {}, /version is unreadable/],
    ["rate=%E0%A4&seed=3&v=1", { seed: "3" }, /unreadable/],
    ["rate=2&rate=3&v=1", { rate: "3" }, /twice/],
    [`rate=${"1".repeat(1e6)}&v=1`, {}, /too long/],
  ]) {
    const link = readLink(`#/playground?${query}`);
    assert.deepEqual(link.state, state);
    assert.match(link.damage, words);
  }
  const applied = applyLink({ rate: "1" }, readLink("#/x?__proto__=1&toString=2&rate=3&v=1"));
  assert.deepEqual(applied.state, { rate: "3" });
  assert.match(applied.damage, /__proto__/);
});

test("any state survives a link, any cut is noticed, and no text upsets the reader", () => {
  const random = v.rng("links").source();
  const below = (n) => Math.floor(random() * n);
  const PIECES = [
    ..."%&=?#/+ v1.;\n\0'\"<θ😀",
    "%2",
    "%FF",
    "%ED%A0%80",
    "v=1",
    "&v=",
    "__proto__",
    "constructor",
  ];
  const piece = () => (random() < 0.8 ? PIECES[below(PIECES.length)] : String.fromCodePoint(below(0xd800)));
  const text = (most) => Array.from({ length: below(most) }, piece).join("");
  const until = Date.now() + 1000 * Number(process.env.FUZZ_SECONDS ?? 0);

  for (let round = 0; round < 5000 || Date.now() < until; round++) {
    const state = Object.fromEntries(Array.from({ length: below(5) }, () => [`k${text(3)}`, text(8)]));
    const link = writeLink("lesson/x", state);
    assert.deepEqual(readLink(new URL(link, "file:///").hash), { path: "lesson/x", state });

    const query = link.indexOf("?") + 2;
    const cut = readLink(link.slice(0, query + below(link.length - query)));
    assert.ok(cut.damage, link);
    for (const [name, value] of Object.entries(cut.state)) assert.equal(value, state[name], link);

    const at = below(link.length);
    for (const mangled of [link.slice(0, at) + text(4) + link.slice(at + below(3)), `${text(30)}\ud800`]) {
      const opened = applyLink(state, readLink(mangled));
      assert.deepEqual(Object.keys(opened.state), Object.keys(state), mangled);
      assert.ok(
        Object.values(opened.state).every((value) => typeof value === "string"),
        mangled,
      );
    }
  }
  assert.match(writeLink("x", { seed: "\ud800" }), /seed=%EF%BF%BD/);
});
