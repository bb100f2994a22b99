import assert from "node:assert/strict";
import { test } from "node:test";
import { ALPHA, refuses, v } from "../support/library.js";

/** The p-value of 12,000 outcomes, as text, against their chances. */
function fit(chances, draw) {
  const keys = Object.keys(chances);
  const xs = Array.from({ length: 12000 }, () => keys.indexOf(String(draw())));
  return v.chiSquaredTest(xs, v.categorical({ weights: Object.values(chances) })).pValue;
}

/** The chances of the ordered pairs of distinct items, drawn one after another. */
function pairs(weights) {
  const total = weights.reduce((a, b) => a + b);
  return Object.fromEntries(
    weights.flatMap((a, i) => weights.map((b, j) => [`${i},${j}`, i === j ? 0 : (a * b) / (total - a)])),
  );
}

const ORDERS = Object.fromEntries(
  ["0,1,2", "0,2,1", "1,0,2", "1,2,0", "2,0,1", "2,1,0"].map((key) => [key, 1]),
);

for (const algorithm of ["xoshiro256++", "r", "numpy"]) {
  test(`every outcome has its chance under ${algorithm}`, () => {
    const rng = v.rng(1, { algorithm });
    const weights = [1, 0, 3, 2, 0.5];
    for (const [chances, draw] of [
      [ORDERS, () => rng.shuffle([0, 1, 2])],
      [{ a: 1, b: 1, c: 1 }, () => rng.choice(["a", "b", "c"])],
      [{ ...weights }, () => rng.choice(5, { weights })],
      [{ 0: 1, 1: 3 }, () => rng.choice(2, { weights: [5e-324, 1.5e-323] })],
      [pairs(weights), () => rng.choice(5, { size: 2, replace: false, weights })],
      [pairs([1, 1, 1, 1]), () => rng.choice(4, { size: 2, replace: false })],
      [pairs(new Array(33).fill(1)), () => rng.choice(33, { size: 2, replace: false })],
      [
        { "0,1": 1, "0,2": 2 },
        () => rng.choice(3, { size: 2, replace: false, weights: [1e300, 1e-300, 2e-300] }),
      ],
    ]) {
      assert.ok(fit(chances, draw) > ALPHA, String(draw));
    }
  });
}

test("the shuffle that swaps with any place fails that test", () => {
  const rng = v.rng(1);
  const naive = () => {
    const xs = [0, 1, 2];
    for (const [i, j] of rng.choice(3, { size: 3 }).entries()) [xs[i], xs[j]] = [xs[j], xs[i]];
    return xs;
  };
  assert.ok(fit(ORDERS, naive) < ALPHA);
});

test("long runs keep every item, and agree with short ones", () => {
  const n = 10000;
  const order = v.rng(1).permutation(n);
  assert.deepEqual(
    order.toSorted(),
    order.map((_, i) => i),
  );
  // The sparse way and the dense way are one shuffle.
  for (const size of [5, 600, 9000]) {
    assert.deepEqual(v.rng(1).choice(n, { size, replace: false }), order.toReversed().subarray(0, size));
  }
  for (const limit of [1, 6, 3e9, 2 ** 32, 1e12]) {
    const rng = v.rng(2);
    const singles = Float64Array.from({ length: 3000 }, () => rng.choice(limit));
    assert.deepEqual(v.rng(2).choice(limit, { size: 3000 }), singles);
    assert.deepEqual(v.rng(2).discreteUniform({ min: 0, max: limit - 1 }, 3000), singles);
  }
  assert.equal(new Set(v.rng(1).choice(1e12, { size: 5, replace: false })).size, 5);
});

test("results have the type that the items call for", () => {
  const rng = v.rng(1);
  const item = { any: "value" };
  assert.equal(rng.choice([item]), item);
  assert.deepEqual(rng.choice([item], { size: 2 }), [item, item]);
  assert.deepEqual(rng.choice(Int8Array.of(-3), { size: 2 }), Float64Array.of(-3, -3));
  assert.deepEqual(rng.choice(BigInt64Array.of(2n ** 60n), { size: 1 }), [2n ** 60n]);
  assert.deepEqual(rng.choice([], { size: 0 }), []);
  const bytes = Buffer.from([1, 2, 3, 4, 5, 6, 7, 8]);
  assert.deepEqual([...rng.permutation(bytes)].sort(), [...bytes]);
  assert.equal(rng.shuffle(bytes), bytes);
  assert.deepEqual(rng.permutation(Object.freeze(["a"])), ["a"]);
});

test("bad arguments are refused before anything is drawn", () => {
  const rng = v.rng(1);
  for (const [call, pattern] of [
    [() => rng.choice([]), /no items/],
    [() => rng.choice("abc"), /items must be/],
    [() => rng.choice(new Set([1])), /items must be/],
    [() => rng.choice(2.5), /whole number/],
    [() => rng.choice(3, 2), /options/],
    [() => rng.choice(3, { p: [1, 1, 1] }), /"p"/],
    [() => rng.choice(3, { size: 4, replace: false }), /only 3 items/],
    [() => rng.choice(3, { replace: 0 }), /true or false/],
    [() => rng.choice(3, { weights: [1, 2] }), /2 entries for 3/],
    [() => rng.choice(2, { weights: [1, -2] }), /weights\[1\]/],
    [() => rng.choice(2, { weights: [0, 0] }), /above 0/],
    [() => rng.choice(2, { weights: [1e308, 1e308] }), /overflows/],
    [() => rng.choice(2, { size: 2, replace: false, weights: [0, 1] }), /too few/],
    [() => rng.shuffle(5), /array must be/],
    [() => rng.shuffle(Object.freeze([1, 2])), /frozen/],
    [() => rng.permutation(-1), /whole number/],
  ]) {
    refuses("bad-argument", call, pattern);
  }
  refuses("limit", () => rng.permutation(1e12));
  refuses("limit", () => rng.choice(1e12, { size: 1e9, replace: false }));
  assert.equal(rng.random(), v.rng(1).random());
});
