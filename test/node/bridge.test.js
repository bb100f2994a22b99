import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { leb, readSections, writeModule } from "../../scripts/build/optimise/binary.js";
import { load } from "../../web/dist/variate.js";
import { refuses, v } from "../support/library.js";

const MB = 2 ** 20;

test("a result outlives the growth of wasm memory", async () => {
  const fresh = await load();
  const kept = fresh.normal().sample(100, { seed: 1 });
  const [copy, before] = [[...kept], fresh.memoryBytes()];
  fresh.summary(fresh.normal().sample(1e7, { seed: 2 }));
  assert.ok(fresh.memoryBytes() > before);
  assert.deepEqual([...kept], copy);
  assert.deepEqual(fresh.normal().sample(100, { seed: 1 }), kept);
});

test("1e8 draws by chunks keep wasm memory under 64 MB", async () => {
  const fresh = await load();
  let count = 0;
  for (const chunk of fresh.normal().chunks(1e8, { seed: 1 })) count += chunk.length;
  assert.equal(count, 1e8);
  assert.ok(fresh.memoryBytes() < 64 * MB);
});

test("a million short-lived objects level off, and the long-lived ones lose nothing", async () => {
  const fresh = await load();
  const weights = [1, 2, 3];
  const old = fresh.mixture({
    components: [fresh.normal({ method: "polar" }), "poisson(lambda = 3)", fresh.categorical({ weights })],
    weights,
  });
  const expected = old.sample(100, { seed: 9 });
  const rng = fresh.rng(9);
  const start = old.sample(51, { rng });
  weights.fill(0);
  for (let i = 0; i < 1e6; i++) fresh.gamma({ shape: 1 + i }).draw(fresh.rng(i));
  assert.ok(fresh.memoryBytes() < 256 * MB, `${fresh.memoryBytes() / MB} MB`);
  assert.deepEqual([...start, ...old.sample(49, { rng })], [...expected]);
});

test("short-lived large tables level off too", async () => {
  const fresh = await load();
  const weights = new Float64Array(1e5).fill(1);
  for (let i = 0; i < 300; i++) fresh.categorical({ weights }).draw();
  assert.ok(fresh.memoryBytes() < 256 * MB, `${fresh.memoryBytes() / MB} MB`);
});

test("one call may use more objects than there are slots", () => {
  const components = Array.from({ length: 3000 }, (_, mean) => v.normal({ mean }));
  const { mean } = v.mixture({ components, weights: components.map(() => 1) });
  assert.ok(Math.abs(mean - 1499.5) < 1e-9);
});

test("an exception from the user's function comes back unchanged", () => {
  for (const thrown of [new RangeError("mine"), "text", undefined]) {
    const rng = v.rng(1);
    const map = () => {
      throw thrown;
    };
    assert.throws(
      () => v.transformed({ base: v.normal(), map }).sample(3, { rng }),
      (error) => error === thrown,
    );
    assert.equal(typeof rng.random(), "number");
  }
});

test("garbage is still collected after a spell in which collecting seemed to take all the time", async (t) => {
  let clock = performance.now();
  const slow = t.mock.method(performance, "now", () => (clock += 1000));
  const fresh = await load();
  const litter = (times) => {
    for (let seed = 0; seed < times; seed++) fresh.normal({ method: "box-muller" }).trace(2000, { seed });
  };
  litter(30);
  slow.mock.restore();
  litter(100);
  assert.ok(fresh.memoryBytes() < 64 * MB, `${fresh.memoryBytes() / MB} MB`);
});

test("it loads under fake timers that start at 0", async (t) => {
  t.mock.method(Date, "now", () => 0);
  t.mock.method(performance, "now", () => 0);
  const fresh = await load();
  assert.deepEqual(fresh.normal().sample(5, { seed: 1 }), v.normal().sample(5, { seed: 1 }));
});

test("a function may call back into the library, and fill its slots and memory", () => {
  let calls = 0;
  const map = (x) => {
    if (calls++ % 1000 === 0) for (let i = 0; i < 1500; i++) v.poisson({ lambda: i }).draw(v.rng(i));
    return v.normal().cdf(x) + 0 * v.normal().sample(3, { seed: 1 })[2];
  };
  const rng = v.rng(5);
  const got = v.transformed({ base: v.normal(), map }).sample(5000, { rng });
  const plain = v.rng(5);
  assert.deepEqual(got, v.normal().cdf(v.normal().sample(5000, { rng: plain })));
  assert.equal(rng.random(), plain.random());
});

test("a function that calls back without end is stopped", () => {
  const endless = () => v.transformed({ base: v.normal(), map: endless }).draw();
  refuses("limit", endless, /call back/);
  assert.equal(v.normal().cdf(0), 0.5);
});

test("a function that returns no number is refused", () => {
  refuses("bad-argument", () => v.transformed({ base: v.normal(), map: () => {} }).draw(), /not undefined/);
});

test("input past the limits is refused", () => {
  const loop = { type: "truncated" };
  loop.base = loop;
  let nested = v.normal();
  let doubled = v.normal();
  for (const call of [
    () => v.normal().sample(2 ** 28 + 1),
    () => v.sphere({ dim: 4 }).sample(2 ** 26 + 1),
    () => v.sphere({ dim: 4097 }),
    () => v.categorical({ weights: new Float64Array(2 ** 24 + 1).fill(1) }),
    () => v.density({ pdf: `x${"+x".repeat(2 ** 15)}` }),
    () => v.density({ pdf: `${"(".repeat(201)}x${")".repeat(201)}` }),
    () => v.from(loop),
    () => v.gamma({ shape: 1e12, method: "sum-of-exponentials" }).sample(1),
    () => v.irwinHall({ n: 1e9, method: "sum-of-uniforms" }).draw(),
    () => v.gamma({ shape: 1e6, method: "sum-of-exponentials" }).sample(1e6),
    () => {
      for (let i = 0; i < 201; i++) nested = v.transformed({ base: nested, map: "x + 1" });
    },
    () => {
      for (let i = 0; i < 30; i++) doubled = v.mixture({ components: [doubled, doubled], weights: [1, 1] });
    },
  ]) {
    refuses("limit", call);
  }
  assert.ok(Math.abs(nested.draw(v.rng(1)) - 200 - v.normal().draw(v.rng(1))) < 1e-12);
});

test("what is far too large is refused by its length, with no entry read", () => {
  const unread = (length, first) =>
    new Proxy([], {
      get: (_, key) => (key === "length" ? length : key === "0" ? first : assert.fail(`read ${String(key)}`)),
    });
  const covariance = unread(4097, unread(4097, 1));
  for (const [call, message] of [
    [() => v.multivariateNormal({ mean: [0], covariance }), /^covariance is 4097 × 4097/],
    [() => v.categorical({ weights: unread(2 ** 24 + 1, 1) }), /^weights has 16777217 entries/],
    [() => v.ksTest([1], { type: "categorical", weights: [1], values: unread(2 ** 25, 1) }), /^values has/],
    [() => v.summary(unread(2 ** 26 + 1, 1)), /2\^26/],
    [() => v.ksTest(unread(2 ** 25, 1), unread(2 ** 25 + 1, 1)), /2\^26/],
    [() => v.density({ pdf: "x".repeat(2 ** 25) }), /^pdf is .* 64 KB/],
  ]) {
    refuses("limit", call, message);
  }
});

test("a family that refuses a mean past 2^53 says so in its note, which the reference shows", () => {
  const limited = v.catalog().filter(({ example, parameters }) => {
    if (!parameters.some(({ name, kind }) => name === "p" && kind === "number")) return false;
    try {
      v.from({ ...v.from(example).toJSON(), p: 1e-17 });
      return false;
    } catch (error) {
      return error.message.includes("2^53");
    }
  });
  assert.ok(limited.length >= 2);
  for (const { note } of limited) assert.match(note, /2\^53/);
});

test("a long trace and a large table take little more memory than they must", async () => {
  const n = 2.5e6; // as far past a power of two as 1e7 is
  const growth = async (work) => {
    const fresh = await load();
    const before = fresh.memoryBytes();
    work(fresh);
    return (fresh.memoryBytes() - before) / n;
  };
  assert.ok((await growth((fresh) => fresh.normal().trace(n))) < 18);
  assert.ok((await growth((fresh) => fresh.categorical({ weights: new Float64Array(n).fill(1) }))) < 27);
});

function loadStarved() {
  const sections = readSections(readFileSync(new URL("../../web/dist/variate.wasm", import.meta.url)));
  const memory = sections.find(({ id }) => id === 5);
  const firstPages = memory.body.subarray(2);
  memory.body = Uint8Array.from([1, 1, ...firstPages, ...leb((64 * MB) / 65536)]); // gives it a maximum
  return load({ wasm: writeModule(sections) });
}

test("running out of memory is an error, and loses only the generator that the call used", async () => {
  const starved = await loadStarved();
  const [doomed, kept] = [starved.rng(1), starved.normal()];
  const expected = kept.sample(3, { rng: doomed });
  kept.draw();
  refuses("limit", () => kept.trace(1e7, { rng: doomed }), /restart/);
  assert.deepEqual(kept.sample(3, { seed: 1 }), expected);
  assert.equal(typeof kept.draw(), "number");
  refuses("limit", () => doomed.random(), /make it again/);
});

test("every other generator goes on as if nothing had happened", async () => {
  const starved = await loadStarved();
  const steps = [
    () => {},
    (_, rng) => rng.random(),
    (_, rng) => rng.bytes(3),
    (library, rng) => library.normal({ method: "polar" }).draw(rng),
    (library, rng) => library.adaptiveRejection({ logpdf: "-x^2" }).sample(9, { rng }),
    (library, rng) => library.uniform().sample(1024, { rng }),
    (_, rng) => rng.algorithm === "pcg64" && rng.spawn(2)[1].random(),
  ];
  const pairs = v
    .algorithms()
    .map((algorithm) => [starved, v].map((library) => library.rng(7, { algorithm })));
  const exhaust = () => starved.summary(new Float64Array(1e7));
  const fromInside = () => starved.transformed({ base: "normal()", map: exhaust }).draw();
  for (const [i, step] of steps.entries()) {
    for (const [mine, twin] of pairs) assert.deepEqual(step(starved, mine), step(v, twin));
    refuses("limit", i % 2 ? exhaust : fromInside, /restart/);
    for (const [mine, twin] of pairs) assert.deepEqual(mine.toJSON(), twin.toJSON());
  }
});
