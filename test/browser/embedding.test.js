// The elements on other people's pages, the site under a sub-path, and the one-file copy.

import assert from "node:assert/strict";
import { copyFileSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { dist, fromRoot } from "../../scripts/build/paths.js";
import { SCRIPT, useCoursePages } from "../support/course-page.js";
import { serve } from "../support/server.js";
import { assertAccessible, enter, press, settled, snippet, useBrowser } from "../support/site.js";

const visit = useBrowser();
const { folder, coursePage } = useCoursePages();

const PAIR = `${SCRIPT}<variate-lesson name="inversion"></variate-lesson>
  <variate-plot dist="gamma(shape = 2)" n="10000" seed="1"></variate-plot>`;

test("many elements share one worker, add no global, and follow their attributes", async (t) => {
  const page = await visit(
    t,
    coursePage(
      `${PAIR}${SCRIPT}<variate-lesson name="box-muller" text="hidden" theme="dark"></variate-lesson>`,
    ),
  );
  assert.equal(page.workers().length, 1);
  assert.equal(await page.locator("variate-plot svg.plot").count(), 1);
  assert.equal(await page.locator(".narration .latest").count(), 2);
  assert.deepEqual(
    await page.evaluate(() => Object.keys(window).filter((key) => /variate|engine|^go$/i.test(key))),
    [],
  );
  await assertAccessible(page);

  const plot = page.locator("variate-plot");
  await plot.evaluate((element) => element.setAttribute("dist", "poisson(lambda = 3)"));
  await settled(page);
  assert.match(await plot.locator(".title").textContent(), /probabilities/);
  await plot.evaluate((element) => element.setAttribute("dist", "poisson(lambda = -3)"));
  assert.match(await plot.getByRole("alert").textContent(), /lambda/);
  await page
    .locator("variate-lesson")
    .first()
    .evaluate((element) => element.setAttribute("name", "nothing"));
  await page.getByText("There is no lesson named “nothing”").waitFor();
});

test("styles leak neither in nor out", async (t) => {
  const loud = `<style>html { font-size: 30px } * { color: red !important; font: italic 40px/3 cursive;
    letter-spacing: 5px; text-align: right; text-transform: uppercase; --draw: lime }
    button, p, svg { display: none }</style>`;
  const looks = (element) => {
    const { color, font, letterSpacing, textAlign, textTransform, backgroundColor } =
      getComputedStyle(element);
    return [color, font, letterSpacing, textAlign, textTransform, backgroundColor, element.offsetHeight];
  };
  const seen = [];
  for (const head of ["", loud]) {
    const page = await visit(t, coursePage(PAIR, head));
    seen.push(
      await Promise.all(
        [".prose p", "button.primary", ".root"].map((part) => page.locator(part).first().evaluate(looks)),
      ),
    );
  }
  assert.deepEqual(seen[1], seen[0]);

  const own = '<button class="primary" id="own">Ours</button>';
  const beside = await (await visit(t, coursePage(own + PAIR))).locator("#own").evaluate(looks);
  const page = await visit(t, coursePage(`${own}<p class="root">Alone</p>`));
  assert.deepEqual(beside, await page.locator("#own").evaluate(looks));
});

test("a lesson's embed code carries its preset, as an element and as an iframe", async (t) => {
  const site = await visit(t, "#/lesson/inversion?v=1");
  await enter(site, "Distribution", "quantile");
  await enter(site, "F⁻¹(u)", "u^2 (u < 2 && u > 0)");
  await press(site, "Step");
  const narration = await site.locator(".narration").innerText();

  const element = await visit(t, coursePage(await snippet(site, "Embed")));
  assert.equal(await element.locator(".narration").innerText(), narration);
  const framed = await visit(t, coursePage(`<p class="root">Notes</p>${await snippet(site, "Iframe")}`));
  const frame = framed.frameLocator("iframe");
  await frame.locator(".latest").waitFor();
  assert.equal(await frame.locator(".narration").innerText(), narration);
  assert.equal(await frame.locator("header").count(), 0);
});

test("the elements still work where a security policy forbids workers", async (t) => {
  const head = `<meta http-equiv="Content-Security-Policy" content="worker-src 'none'">`;
  const page = await visit(t, coursePage(PAIR, head), { expected: /worker/i });
  assert.equal(await page.locator("variate-plot svg.plot").count(), 1);
});

test("a security policy that forbids WebAssembly is named", async (t) => {
  const head = `<meta http-equiv="Content-Security-Policy" content="script-src file: blob:">`;
  const page = await visit(t, coursePage(PAIR, head), { expected: /Content.Security/i });
  assert.match(await page.getByRole("alert").first().textContent(), /wasm-unsafe-eval/);
});

test("the documentation's examples of embedding work", async (t) => {
  const blocks = [...readFileSync(fromRoot("docs/embedding.md"), "utf8").matchAll(/```html\n(.*?)```/gs)].map(
    ([, block]) => block,
  );
  const page = await visit(t, coursePage(blocks.filter((block) => !block.includes("<iframe")).join("")));
  assert.deepEqual(await page.getByRole("alert").allTextContents(), []);
  assert.ok((await page.locator("svg.plot").count()) >= 4);
});

test("the offline file is the whole site, alone and under 3 MB", async (t) => {
  const alone = join(folder, "copy.html");
  copyFileSync(dist("variate-offline.html"), alone);
  assert.ok(statSync(alone).size < 3e6);
  const asked = [];
  const prepare = (page) => page.on("request", (request) => asked.push(request.url()));
  const page = await visit(t, pathToFileURL(alone).href, { offline: true, prepare });
  assert.match(await page.locator("footer pre").textContent(), /MIT.*The Go Authors.*Lit/s);
  for (const name of [/Inverting the cdf/, "Playground", "Check my sample"]) {
    await page.getByRole("link", { name }).first().click();
    await page.getByRole("heading", { name, level: 1 }).waitFor();
    await settled(page);
    assert.ok((await page.locator("svg.plot").count()) >= 2);
  }
  assert.deepEqual(
    asked.filter((url) => !/^(blob|data):/.test(url)),
    [pathToFileURL(alone).href],
  );
});

test("each script that holds the module holds it once", () => {
  for (const name of ["app.js", "variate.elements.js", "variate.inline.js", "variate.global.js"]) {
    const runs = readFileSync(dist(name), "latin1").split('"');
    assert.equal(runs.filter((run) => run.length > 500_000).length, 1, name);
  }
});

test("the site works from a static host under a sub-path", async (t) => {
  const server = await serve(fromRoot(""));
  t.after(() => server.close());
  const base = `${server.origin}/web/`;
  const page = await visit(t, `${base}index.html#/playground`);
  assert.equal(await page.locator("svg.plot").count(), 2);
  assert.ok((await snippet(page, "Embed")).startsWith(`<script src="${base}dist/variate.elements.js">`));
});

test("on a page in a legacy encoding, a pasted minus sign is still read", async (t) => {
  const body = `${SCRIPT}<variate-lesson name="precision" preset="shape=own&v=1"></variate-lesson>`;
  const page = await visit(t, coursePage(body, "", "windows-1252"));
  await enter(page, "Q", "2 −1\n−1 2");
  assert.deepEqual(await page.locator(".fault").allTextContents(), []);
  const row = page.getByRole("row", { name: /^Covariance/ });
  assert.match(await row.locator("td").first().textContent(), /^0\.3333/);
});
