// A generator's own calls against stored output of R and NumPy; see scripts/truth/programs.py.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { v } from "../support/library.js";

const table = process.env.PROGRAMS ?? new URL("../fixtures/programs.json", import.meta.url);
const { cases } = JSON.parse(readFileSync(table, "utf8"));

const near = (got, want) => Math.abs(got - want) <= 1e-12 * Math.abs(want);

for (const algorithm of ["r", "numpy"]) {
  test(`the calls of ${algorithm} give that program's numbers, across a saved state too`, () => {
    const wrong = cases.filter(({ seed, calls, [algorithm]: want }) => {
      let rng = v.rng(seed, { algorithm });
      const xs = calls.flatMap(([method, ...args]) => {
        rng = v.restoreRng(JSON.stringify(rng));
        return args[1] === 1 ? rng[method](args[0]) : [...rng[method](...args)];
      });
      xs.push(rng.random());
      const sum = xs.reduce((total, x, i) => total + (i + 1) * Math.abs(x), 0);
      const same = Object.entries(want.at).every(([i, x]) => near(xs[i], x));
      return !(same && xs.length === want.length && near(sum, want.sum));
    });
    assert.deepEqual(
      wrong.map(({ calls }) => JSON.stringify(calls)),
      [],
    );
  });
}
