import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { v } from "../support/library.js";

const table = new URL("../../core/internal/rng/testdata/streams.json", import.meta.url);
const { places, streams } = JSON.parse(readFileSync(table, "utf8"));

test("the built module repeats the streams stored from R, Python and NumPy", () => {
  for (const { algorithm, seed, text, spawn = [], uniforms } of streams) {
    const open = () =>
      spawn.reduce((rng, i) => rng.spawn(i + 1)[i], v.rng(text ?? BigInt(seed), { algorithm }));
    const n = places.at(-1) + 1;
    for (const all of [v.uniform().sample(n, { rng: open() }), Array.from({ length: n }, open().source())]) {
      assert.deepEqual(
        places.map((i) => all[i]),
        uniforms,
        `${algorithm} from ${seed ?? text.slice(0, 20)}`,
      );
    }
  }
});

test("word 10,000 of MT19937", () => {
  assert.equal(new Uint32Array(v.rng(5489, { algorithm: "mt19937" }).bytes(40000).buffer)[9999], 4123659995);
});

test("a state carried by JSON resumes with its spare normal, bytes and hull", () => {
  const pairs = v.normal({ method: "box-muller" });
  const adaptive = v.adaptiveRejection({ logpdf: "-x^2/2" });
  const use = (rng) => [pairs.draw(rng), ...rng.bytes(3), ...adaptive.sample(9, { rng }), rng.random()];
  for (const algorithm of v.algorithms()) {
    const rng = v.rng(undefined, { algorithm });
    use(rng);
    const copy = v.restoreRng(JSON.parse(JSON.stringify(rng)));
    assert.deepEqual(use(copy), use(rng), algorithm);
  }
});
