// Pictures that the reader works by pointer: the map of families, and the cube of triples.

import assert from "node:assert/strict";
import { test } from "node:test";
import { settled, useBrowser } from "../support/site.js";

const visit = useBrowser();

test("a click on an arrow of the map draws by that route", async (t) => {
  const page = await visit(t, "#/lesson/relationships?v=1");
  await page.locator(".mechanism .pick").first().click();
  await settled(page);
  assert.equal(await page.locator("#route").inputValue(), "rayleigh-normal");
  assert.match(await page.locator(".verdict").innerText(), /normal law/);
});

test("dragging the ring turns the cube", async (t) => {
  const page = await visit(t, "#/lesson/generator-tests");
  const edges = () => page.locator(".mechanism svg.plot path").first().getAttribute("d");
  const before = await edges();
  const { x, y, width, height } = await page.locator(".mechanism .handle").first().boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + 90, y + 40, { steps: 3 });
  await page.mouse.up();
  await settled(page);
  assert.notEqual(await edges(), before);
});
