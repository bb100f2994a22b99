import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { ALPHA, v } from "../support/library.js";

test("the result does not depend on the workers, and follows the law", async () => {
  const g = v.gamma({ shape: 2.5 });
  const [one, three] = await Promise.all(
    [1, 3].map((workers) => g.sampleParallel(200_003, { seed: 1, workers })),
  );
  assert.deepEqual(one, three);
  assert.equal(new Set(one).size, one.length);
  assert.ok(v.ksTest(one, g).pValue > ALPHA);
  assert.notDeepEqual(await g.sampleParallel(200_003, { seed: 2, workers: 2 }), one);
});

test("adaptive methods, vectors and tiny runs do not depend on the workers either", async () => {
  for (const d of [v.adaptiveRejection({ logpdf: "-x^2/2" }), v.dirichlet({ alpha: [1, 2, 3] })]) {
    for (const n of [0, 1, 1000]) {
      const x = await d.sampleParallel(n, { seed: 1, workers: 1 });
      assert.equal(x.length, n * d.dim);
      assert.deepEqual(await d.sampleParallel(n, { seed: 1, workers: 2 }), x);
    }
  }
});

test("progress rises to 1", async () => {
  const shares = [];
  await v.normal().sampleParallel(1e5, { seed: 1, workers: 2, onProgress: (share) => shares.push(share) });
  assert.deepEqual(
    shares,
    shares.toSorted((a, b) => a - b),
  );
  assert.ok(shares.length > 10);
  assert.equal(shares.at(-1), 1);
});

test("an abort rejects with its reason, and the next run works", async () => {
  const controller = new AbortController();
  const options = { seed: 1, workers: 2, signal: controller.signal, onProgress: () => controller.abort() };
  await assert.rejects(v.normal().sampleParallel(1e7, options), { name: "AbortError" });
  await assert.rejects(v.normal().sampleParallel(10, options), { name: "AbortError" });
  assert.equal((await v.normal().sampleParallel(10, { seed: 1 })).length, 10);
});

test("failures arrive as VariateErrors", async () => {
  await assert.rejects(v.transformed({ base: v.normal(), map: Math.exp }).sampleParallel(5), {
    code: "unsupported",
  });
  await assert.rejects(v.normal().sampleParallel(5, { workers: 0 }), {
    code: "bad-argument",
    parameter: "workers",
  });
  const model = v.model({ source: "s ~ normal()\nx ~ normal(sd = s)" });
  await assert.rejects(model.sampleParallel(1000, { seed: 1 }), { name: "VariateError", message: /line 2/ });
});

test("idle workers leave nothing that keeps Node alive", () => {
  const script = `
    import { load } from ${JSON.stringify(new URL("../../web/dist/variate.js", import.meta.url))};
    await (await load()).normal().sampleParallel(1000, { seed: 1, workers: 2 });
    setTimeout(() => process.exit(1), 5000).unref();
    console.log("drawn");`;
  assert.equal(
    execFileSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" }),
    "drawn\n",
  );
});
