import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { dist, fromRoot } from "../../scripts/build/paths.js";
import { findToolchain } from "../../scripts/build/toolchain.js";
import { specsOf } from "../support/catalog.js";
import { launchChromium } from "../support/chromium.js";
import { fingerprints } from "../support/fingerprint.js";
import { v } from "../support/library.js";
import { serve } from "../support/server.js";

const expected = v.normal().draw(v.rng(1));
const folder = mkdtempSync(join(tmpdir(), "variate-"));
const blank = (policy) => ({
  body: "<!doctype html>",
  headers: policy && { "content-security-policy": policy },
});
let browser;
let server;

before(async () => {
  writeFileSync(
    join(folder, "main.go"),
    'package main\nimport "syscall/js"\nfunc main() { js.Global().Set("twice", js.FuncOf(func(_ js.Value, a []js.Value) any { return 2 * a[0].Int() })); select {} }',
  );
  findToolchain().go("-C", folder, "build", "-o", "other.wasm", "main.go");
  browser = await launchChromium();
  server = await serve(fromRoot("web"), {
    "/blank.html": blank(),
    "/strict.html": blank("script-src 'self'"),
    "/allowed.html": blank("script-src 'self' 'wasm-unsafe-eval'"),
    "/other.wasm": { body: readFileSync(join(folder, "other.wasm")) },
    "/dist/variate.wasm": { headers: { "content-type": "text/html" } },
  });
});

after(async () => {
  await browser.close();
  server.close();
  rmSync(folder, { recursive: true });
});

async function open(t, address) {
  const page = await browser.newPage();
  t.after(() => page.close());
  await page.goto(new URL(address, server.origin).href);
  return page;
}

const drawOrFail = (page, options) =>
  page.evaluate(async (options) => {
    try {
      const library = await (window.Variate ?? (await import("/dist/variate.js"))).load(options);
      return library.normal().draw(library.rng(1));
    } catch ({ code, message }) {
      return `${code}: ${message}`;
    }
  }, options);

test("from disk, the classic script gives the draws that Node gives, by every method", async (t) => {
  const file = join(folder, "page.html");
  writeFileSync(file, `<!doctype html><script src="${pathToFileURL(dist("variate.global.js"))}"></script>`);
  const page = await open(t, pathToFileURL(file));
  const specs = v.catalog().flatMap(specsOf);
  const prints = await page.evaluate(
    `Variate.load().then((v) => (${fingerprints})(v, ${JSON.stringify(specs)}))`,
  );
  assert.deepEqual(prints, await fingerprints(v, specs));
  assert.match(await drawOrFail(page, { wasm: "variate.wasm" }), /^load-failed: .*variate\.global\.js/);
});

test("a wrong MIME type does no harm, and a missing file is named", async (t) => {
  const page = await open(t, "blank.html");
  assert.equal(await drawOrFail(page), expected);
  assert.match(await drawOrFail(page, { wasm: "gone.wasm" }), /^load-failed: gone\.wasm gave HTTP 404/);
});

test("a Content-Security-Policy that forbids wasm or workers is named", async (t) => {
  assert.match(await drawOrFail(await open(t, "strict.html")), /^load-failed: .*'wasm-unsafe-eval'/);
  const page = await open(t, "allowed.html");
  assert.equal(await drawOrFail(page), expected);
  const failure = await page.evaluate(async () => {
    const library = await (await import("/dist/variate.js")).load();
    return library
      .normal()
      .sampleParallel(10)
      .catch(({ code, message }) => `${code}: ${message}`);
  });
  assert.match(failure, /^load-failed: .*worker-src blob:/);
});

test("another Go module on the page works too, and no global is added", async (t) => {
  const page = await open(t, "blank.html");
  const globals = () => page.evaluate(() => Object.getOwnPropertyNames(window));
  const names = await globals();
  assert.equal(await drawOrFail(page), expected);
  assert.deepEqual(await globals(), names);
  await page.evaluate(async () => {
    await import("/wasm_exec.js");
    const go = new window.Go();
    go.run((await WebAssembly.instantiateStreaming(fetch("/other.wasm"), go.importObject)).instance);
  });
  assert.equal(await drawOrFail(page), expected);
  assert.equal(await page.evaluate(() => window.twice(21)), 42);
});
