// The manual in the offline file, which is the site in one page.

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, enter, follow, NARROW, settled, useBrowser } from "../support/site.js";

const visit = useBrowser();
const MANUAL = "dist/variate-offline.html#/manual";

test("every example runs and shows a result", async (t) => {
  const page = await visit(t, MANUAL);
  const links = await page
    .getByRole("navigation", { name: "Contents" })
    .getByRole("link")
    .evaluateAll((all) => all.map((a) => a.hash));
  let ran = 0;
  for (const link of links) {
    await follow(page, link);
    const examples = page.locator("variate-example");
    await examples.getByRole("button").evaluateAll((all) => all.map((button) => button.click()));
    await settled(page);
    for (const shown of await examples.allInnerTexts()) assert.match(shown, /→|#/, link);
    ran += await examples.count();
  }
  assert.ok(ran > 50, `${ran} examples`);
  await follow(page, "#/manual/programming");
  await page.getByRole("button", { name: "Run" }).first().click();
  await page.getByText("→ 1.25\n").last().waitFor();
  await assertAccessible(page);
});

test("a search leads to a family, whose calls follow its sliders", async (t) => {
  const page = await visit(t, MANUAL, { viewport: NARROW });
  await page.getByRole("searchbox").fill("<b>weibull");
  assert.match(await page.getByRole("status").innerText(), /No section has all of “<b>weibull”/);
  await page.getByRole("searchbox").fill("weibull");
  await page.locator(".hits a").first().click();
  await page.locator("article math").waitFor();
  await settled(page);
  await enter(page, "shape", "4");
  const calls = (await page.locator(".call").allInnerTexts()).join();
  for (const call of [/v\.weibull\(\{ shape: 4/, /rweibull\(\d+, 4/, /stats\.weibull_min\(4/])
    assert.match(calls, call);
  await assertAccessible(page);
  await follow(page, "#/manual/reference?section=limits&v=1");
  assert.ok((await page.locator("#limits").boundingBox()).y < NARROW.height);
  await assertAccessible(page);
});
