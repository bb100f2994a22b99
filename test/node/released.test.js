// What a release has promised: its names, its draws, and the specs and states that users stored.
// With RECORD=1, whatever is new is added to the fixtures. A recorded entry is never changed.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { fromRoot } from "../../scripts/build/paths.js";
import { specsOf } from "../support/catalog.js";
import { fingerprints } from "../support/fingerprint.js";
import { v } from "../support/library.js";

/** Gives a fixture's entries, which must include all of today's. */
function recorded(name, today) {
  const path = fromRoot(`test/fixtures/${name}.json`);
  const stored = existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {};
  if (process.env.RECORD) {
    const lines = Object.entries({ ...stored, ...today, ...stored }).map(
      ([key, value]) => `${JSON.stringify(key)}: ${JSON.stringify(value)}`,
    );
    writeFileSync(path, `{\n${lines.join(",\n")}\n}\n`);
    return { ...today, ...stored };
  }
  assert.deepEqual(
    Object.keys(today).filter((key) => !(key in stored)),
    [],
    "run this test with RECORD=1",
  );
  return stored;
}

const catalog = v.catalog();

const digest = (draws) =>
  `${draws[0]} #${createHash("sha256").update(Float64Array.from(draws)).digest("hex").slice(0, 12)}`;

/** Defaults switch algorithm with their parameters, so the examples alone would not hold them all. */
function regimes({ type, example, group, parameters }) {
  if (group !== "continuous" && group !== "discrete") return [];
  const { method: _, ...spec } = v.from(example).toJSON();
  const varied = parameters
    .filter(
      ({ name }) => typeof spec[name] === "number" && !/^(location|scale|rate|sd|min|meanlog)$/.test(name),
    )
    .flatMap(({ name }) => [0.01, 0.6, 1, 200, 1e9].map((value) => ({ ...spec, type, [name]: value })));
  return varied.filter((candidate) => {
    try {
      return v.from(candidate);
    } catch {
      return false;
    }
  });
}

test("every spec, generator and kind of seed gives the draws that it gave", async () => {
  const defaults = catalog.map(({ example }) => example);
  const today = await fingerprints(v, [
    ...defaults,
    ...catalog.flatMap(specsOf),
    ...catalog.flatMap(regimes),
  ]);
  const stored = recorded("draws", today);
  const older = Object.keys(stored).filter((key) => !(key in today) && /^[{"]/.test(key));
  const all = {
    ...today,
    ...(await fingerprints(
      v,
      older.map((key) => JSON.parse(key)),
    )),
  };
  assert.deepEqual(all, stored);
});

test("a generator's own calls, and the designs, give the draws that they gave", () => {
  const today = {};
  for (const algorithm of ["xoshiro256++", "r", "numpy"]) {
    const rng = () => v.rng(1, { algorithm });
    for (const family of catalog.filter(({ type }) => type in v.rng(1))) {
      const specs = [v.from(family.example), ...(algorithm === "xoshiro256++" ? regimes(family) : [])];
      const draws = specs.flatMap((spec) => {
        const { type, method: _, ...parameters } = v.from(spec).toJSON();
        return [...rng()[type](parameters, 300)];
      });
      today[`${algorithm} ${family.type}`] = digest(draws);
    }
    today[`${algorithm} choice`] = digest([
      ...rng().permutation(50),
      ...rng().choice(50, { size: 20 }),
      ...rng().choice(1e12, { size: 5, replace: false }),
      ...[true, false].flatMap((replace) => [
        ...rng().choice(5, { size: 4, replace, weights: [1, 2, 3, 4, 5] }),
      ]),
    ]);
  }
  for (const design of ["antithetic", "latin", "sobol"]) {
    today[design] = digest(
      v.independent({ components: ["uniform()", "normal()"] }).sample(64, { seed: 1, design }),
    );
  }
  const stored = recorded("calls", today);
  assert.deepEqual({ ...stored, ...today }, stored);
});

test("every saved generator state resumes", () => {
  const polar = v.normal({ method: "polar" });
  const adaptive = v.adaptiveRejection({ logpdf: "-x^2/2" });
  const use = (rng) => [polar.draw(rng), ...rng.bytes(3), ...adaptive.sample(3, { rng }), rng.random()];
  const today = v.algorithms().map((algorithm) => {
    const rng = v.rng(2026, { algorithm });
    use(rng);
    const state = rng.toJSON();
    return [`${algorithm}, version ${state.version}`, { state, next: use(rng) }];
  });
  for (const [name, { state, next }] of Object.entries(recorded("states", Object.fromEntries(today)))) {
    assert.deepEqual(use(v.restoreRng(state)), next, name);
  }
});

test("every name is still there", () => {
  const members = (object) => Object.getOwnPropertyNames(Object.getPrototypeOf(object));
  const today = {
    library: Object.keys(v),
    distribution: members(v.normal()),
    generator: members(v.rng(1)),
    ...Object.fromEntries(
      catalog.map(({ type, parameters, methods }) => [
        `type ${type}`,
        [...parameters.map(({ name }) => name), ...methods],
      ]),
    ),
  };
  for (const [owner, names] of Object.entries(recorded("names", today))) {
    assert.deepEqual(
      names.filter((name) => !today[owner]?.includes(name)),
      [],
      owner,
    );
  }
});
