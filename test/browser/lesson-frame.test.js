// The tour, "Set this up", handles, failures and held axes, as a reader meets them.

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, enter, press, settled, signature, useBrowser } from "../support/site.js";

const visit = useBrowser();
const count = (page) => page.locator(".count").textContent();

test("a bare link opens the tour, a reload keeps the stop, and one press leaves it", async (t) => {
  const page = await visit(t, "#/lesson/inversion");
  assert.equal(await count(page), "0 draws");
  await press(page, "Next");
  await press(page, "Next");
  await page.waitForURL(/stop=3/);
  await page.reload();
  await settled(page);
  assert.equal(await count(page), "50 draws");
  await page.getByText("Why it works").click();
  await assertAccessible(page);
  await press(page, "Skip the tour");
  assert.equal(await page.locator(".tour").count(), 0);
  assert.equal(await signature(page), "20 draws: 1.02794");
  assert.equal(await page.locator(":focus").last().textContent(), "Take the tour");
});

test("Set this up sets the picture, and a counter-example shows its failure", async (t) => {
  const page = await visit(t, "#/lesson/inversion?v=1");
  const [doubled, , falling] = await page.locator(".question").all();
  await press(page, "Set this up", doubled);
  assert.equal(await signature(page), "20 draws: 0.513968");
  await press(page, "Set this up", falling);
  assert.match(await page.locator(".mechanism .legend").textContent(), /where it falls/);
  assert.match(await page.locator(".field .fault").textContent(), /not increasing/);
  assert.equal(await page.locator(".status, .outdated").count(), 0);
  await enter(page, "F(x)", "x +");
  assert.ok((await page.locator(".outdated").count()) > 0);
  await enter(page, "F(x)", "x^2");
  assert.equal(await count(page), "20 draws");
});

test("handles follow the pointer under a transform, and the keyboard", async (t) => {
  const page = await visit(t, "#/lesson/inversion?v=1");
  await page.evaluate(() =>
    Object.assign(document.body.style, { transform: "scale(0.6)", transformOrigin: "0 0" }),
  );
  const height = page.getByRole("slider", { name: "The height U" });
  const tick = await page.locator(".mechanism text", { hasText: /^0\.2$/ }).boundingBox();
  const aim = tick.y + tick.height / 2;
  await height.hover();
  await page.mouse.down();
  await page.mouse.move(400, aim, { steps: 4 });
  await page.mouse.up();
  await settled(page);
  const u = Number(await height.getAttribute("aria-valuenow"));
  assert.ok(Math.abs(u - 0.2) < 0.015, `U is ${u}`);
  assert.match(await page.locator(".sentence").textContent(), /Your height/);
  await press(page, "Step");
  assert.match(await page.locator(".sentence").textContent(), /The generator gives/);

  await page.getByRole("slider", { name: /^The curve/ }).press("Shift+ArrowLeft");
  await settled(page);
  assert.equal(await page.locator("#rate").inputValue(), "1.25");
  assert.equal(await count(page), "20 draws");
});

test("changing an input keeps the number of draws, and Step goes on from there", async (t) => {
  const page = await visit(t, "#/lesson/poisson-arrivals?lambda=4&draws=12&v=1");
  await page.locator("#lambda").fill("1000");
  await settled(page);
  const shown = await signature(page);
  assert.match(shown, /^12 draws/);
  await press(page, "Step");
  await page.waitForURL(/steps=/);
  await page.reload();
  await settled(page);
  assert.equal(await signature(page), shown);
});

test("the Playground holds its axes when a scale changes, until asked to refit", async (t) => {
  const page = await visit(t, "#/playground?type=normal&draws=1000&v=1");
  const ticks = () => page.locator("svg.plot").last().locator("g.muted").textContent();
  const before = await ticks();
  await enter(page, "sd", "0.4");
  assert.equal(await ticks(), before);
  await press(page, "Refit the axes");
  assert.notEqual(await ticks(), before);
});

test("a departure offers to repeat the test, and leaves the seed as it is", async (t) => {
  const page = await visit(t, "#/lesson/rejection?factor=0.25&draws=900&v=1");
  await press(page, "Repeat the test");
  assert.match(await page.locator(".verdict").innerText(), /20 other seeds.*too many for chance/s);
  assert.equal(await page.locator("#seed").inputValue(), "1");
});
