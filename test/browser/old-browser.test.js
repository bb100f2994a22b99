// Safari before 16.4 is stood in for by a Chromium with no DecompressionStream.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { dist } from "../../scripts/build/paths.js";
import { launchChromium } from "../support/chromium.js";
import { SITE } from "../support/site.js";

const NEEDED = /too old: Variate needs Safari 16\.4, Chrome 110, Firefox 115 or later/;

test("the site, the elements and the library each say which browser they need", async (t) => {
  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  await page.addInitScript(() => delete window.DecompressionStream);
  await page.goto(SITE);
  assert.match(await page.getByRole("alert").textContent(), NEEDED);
  assert.equal(await page.getByText("build.sh").isVisible(), false);

  await page.goto("about:blank");
  await page.evaluate(() => document.body.append(document.createElement("variate-lesson")));
  for (const name of ["variate.elements.js", "variate.global.js"])
    await page.addScriptTag({ path: dist(name) });
  assert.match(await page.getByRole("alert").textContent(), NEEDED);
  assert.match(await page.evaluate(() => window.Variate.load().catch((error) => error.message)), NEEDED);
  assert.deepEqual(errors, []);
});

test("no script has syntax that would stop such a browser before it is told", () => {
  for (const name of ["app.js", "variate.elements.js", "variate.inline.js", "variate.data.js"]) {
    const found = readFileSync(dist(name), "utf8").match(/[=(,] ?\/[^/\s"]*\(\?<[=!].{9}|\bstatic ?\{.{9}/);
    assert.equal(found?.[0], undefined, name);
  }
});
