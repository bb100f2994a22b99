// What the page makes of what a student types: the typeset formula, choices, and boxes of numbers.

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, enter, NARROW, press, settled, useBrowser } from "../support/site.js";

const visit = useBrowser();
const text = (page, selector) => page.locator(selector).first().textContent();

test("a formula is typeset with its variable, and a slip is one press from mended", async (t) => {
  const page = await visit(t, "#/playground?v=1&type=density", { viewport: NARROW });
  await enter(page, "support", "0, pi");
  await enter(page, "pdf", String.raw`f(\theta) = \frac{\sin\theta}{2}`);
  assert.equal(await page.locator(".reading math mfrac").count(), 1);
  assert.match(await text(page, ".reading small"), /variable θ/);
  assert.match(await text(page, ".tally"), /support = \[0, 3\.14159/);

  await enter(page, "pdf", "sinx");
  assert.doesNotMatch(await text(page, ".field .fault"), /character|pdf,/);
  assert.equal(await page.locator(".reading").count(), 0);
  await assertAccessible(page);
  await press(page, "sin(x)");
  assert.equal(await page.getByLabel("pdf", { exact: true }).inputValue(), "sin(x)");
  assert.equal(await page.locator(".fault").count(), 0);

  await enter(page, "pdf", "3x2");
  assert.match(await text(page, ".caution"), /x\^2/);
  await assertAccessible(page);
});

test("each reading of a distribution is a button, however deep it lies", async (t) => {
  const page = await visit(t, "#/playground?v=1&type=text");
  await enter(page, "Spec", "truncated(N(0, 4), 0, Inf)");
  assert.match(await text(page, ".field .fault"), /Which do you mean\?/);
  await press(page, "normal(mean = 0, sd = sqrt(4))");
  assert.match(await text(page, ".tally"), /truncated\(normal\(mean = 0, sd = sqrt\(4\)\), 0, Inf\)/);

  await enter(page, "Spec", "density(pdf = exp(-x)*x>=0)");
  await press(page, "(x >= 0)");
  assert.match(await text(page, ".tally"), /density\(pdf = exp\(-x\)\*\(x >= 0\)\)/);

  await enter(page, "Spec", `model(source = "<img src=x onerror=alert(1)>")`);
  assert.equal(await page.locator(".field img").count(), 0);
});

test("a lesson's boxes and a plot's sliders take the same notation", async (t) => {
  const page = await visit(t, "#/lesson/squeeze?v=1");
  assert.ok((await page.locator(".reading math").count()) >= 2);

  await page.evaluate(() => {
    document.body.innerHTML = `<variate-plot dist="Beta(2, 5)" controls></variate-plot>`;
  });
  await settled(page);
  assert.equal(await page.getByLabel("beta", { exact: true }).inputValue(), "5");
});
