// The exercises on the site, and <variate-exercise> on an author's page.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible,
  enter,
  follow,
  NARROW,
  press,
  settled,
  snippet,
  useBrowser,
} from "../support/site.js";

const visit = useBrowser();
const SHEET = new URL("../../examples/course/problems.html", import.meta.url).href;
const editor = (page) => page.getByLabel("Your sampler", { exact: true });
const verdict = (page) => page.locator(".marks").innerText();

test("a lesson leads to its exercise, where a slip is named and the mend passes", async (t) => {
  const page = await visit(t, "#/lesson/inversion?v=1");
  await page.getByRole("link", { name: "An exponential wait" }).click();
  await editor(page).waitFor();
  await enter(page, "Your sampler", "u ~ U(0, 1)\nx = -2 log(u)");
  await press(page, "Check");
  assert.match(await verdict(page), /A rate and a scale are mixed up/);
  await assertAccessible(page);
  await enter(page, "Your sampler", "u ~ U(0, 1)\nx = -log(u) / 2");
  assert.equal(await verdict(page), "", "a verdict outlived its text");
  await press(page, "Check");
  assert.match(await verdict(page), /Passed/);
});

test("an error is marked in place as the reader types, and their text stays text", async (t) => {
  const page = await visit(t, "#/exercise/gamma", { viewport: NARROW });
  await enter(page, "Your sampler", "u ~ U(0, 1)\nx = -lgo(u) # <img src=x>");
  assert.equal(await page.locator(".mirror mark").textContent(), "lgo");
  assert.equal(await page.locator("img").count(), 0);
  await assertAccessible(page);
});

test("work survives a reload, and a link shows the same verdict elsewhere", async (t) => {
  const page = await visit(t, "#/exercise/rejection");
  const source = "u ~ U(0, 1)\nx ~ U(0, 1)\naccept u <= x (1 - x)^4 / 0.06";
  await enter(page, "Your sampler", source);
  await page.reload();
  await settled(page);
  assert.equal(await editor(page).inputValue(), source);
  await press(page, "Check");
  const marker = await visit(t, await snippet(page, "Link to this result"));
  assert.equal(await editor(marker).inputValue(), source);
  assert.match(await verdict(marker), /The shape is wrong/);
  assert.equal(await verdict(marker), await verdict(page));
  await follow(marker, "#/exercises");
  assert.ok((await marker.locator("main li").count()) >= 12);
  await assertAccessible(marker);
});

test("an author's sheet works from disk, by script too, and each exercise keeps its own work", async (t) => {
  const page = await visit(t, SHEET);
  const results = await page.evaluate(async () => {
    const [first, second] = document.querySelectorAll("variate-exercise");
    const begun = [first.source, await first.check()];
    first.source = "x ~ exponential(rate = 3)";
    const banned = await first.check();
    first.source = "x ~ (";
    const broken = await first.check();
    second.source = second.querySelector("[slot=solution]").textContent;
    return { begun, banned, broken, solved: await second.check() };
  });
  assert.equal(results.begun[0], "u ~ U(0, 1)\nx = u");
  assert.equal(results.begun[1].passed, false);
  assert.equal(results.banned.findings[0].kind, "not-allowed");
  assert.equal(results.broken.findings[0].kind, "error");
  assert.deepEqual(results.solved, { passed: true, findings: [] });

  const marker = await visit(t, await snippet(page, "Link to this result"));
  assert.equal(await editor(marker).first().inputValue(), "u ~ U(0, 1)\nx = u");
  assert.match(await marker.locator(".marks").last().innerText(), /Passed/);
});
