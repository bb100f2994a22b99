// Opens the built site from disk, and the checks that browser tests share.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, before } from "node:test";
import axe from "axe-core";
import { launchChromium } from "./chromium.js";

export const SITE = new URL("../../web/index.html", import.meta.url).href;
export const WIDE = { width: 1440, height: 900 };
export const NARROW = { width: 360, height: 740 };

/** Waits until every view has drawn the answer to its latest request. */
export async function settled(page) {
  await page.locator(".root").first().waitFor({ state: "attached" });
  await page.locator("[data-busy]").first().waitFor({ state: "detached", timeout: 120_000 });
  await page.evaluate(
    () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
  );
}

/**
 * Starts one browser for the tests of a file, and returns `visit(t, address, options)`, which opens a page
 * for one test. The test fails if the page throws, logs an error, or asks for anything beyond its own origin.
 */
export function useBrowser() {
  let browser;
  before(async () => {
    browser = await launchChromium();
  });
  after(() => browser.close());
  return async (t, address, { expected = /^$/, prepare, ...options } = {}) => {
    const url = new URL(address, SITE);
    const page = await browser.newPage({ viewport: WIDE, ...options });
    const troubles = [];
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
    page.on("request", (request) => {
      const own = ["blob:", "data:", `${url.protocol}//${url.host}/`].some((start) =>
        request.url().startsWith(start),
      );
      if (!own) troubles.push(`asked for ${request.url()}`);
    });
    t.after(async () => {
      await page.close();
      assert.deepEqual(
        troubles.filter((trouble) => !expected.test(trouble)),
        [],
      );
    });
    await prepare?.(page);
    await page.goto(url.href);
    await settled(page);
    return page;
  };
}

/** Clicks the button with exactly this name, and waits for what it starts. */
export async function press(page, name, within = page) {
  await within.getByRole("button", { name, exact: true }).first().click();
  await settled(page);
}

/** Types into the control with exactly this label, or picks from it. */
export async function enter(page, label, value) {
  const control = page.getByLabel(label, { exact: true });
  if (await control.evaluate((element) => element.tagName === "SELECT")) await control.selectOption(value);
  else await control.fill(value);
  await settled(page);
}

/** The text under one of the share buttons. */
export async function snippet(page, name) {
  await press(page, name);
  const text = await page.locator(".snippet pre").textContent();
  await press(page, name);
  return text;
}

/** The bytes of the file that a button downloads. */
export async function downloaded(page, name) {
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name }).first().click(),
  ]);
  return readFile(await file.path());
}

/** Asserts that axe finds nothing at WCAG 2.1 AA, and that the page does not scroll sideways. */
export async function assertAccessible(page) {
  await page.evaluate(axe.source);
  const violations = await page.evaluate(async () => {
    const { violations } = await window.axe.run({
      runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"],
      preload: false,
      resultTypes: ["violations"],
    });
    return violations.map(
      ({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)} ${nodes[0].failureSummary}`,
    );
  });
  assert.deepEqual(violations, []);
  assert.equal(
    await page.evaluate(() => document.documentElement.scrollWidth - innerWidth),
    0,
    "the page scrolls sideways",
  );
}

/** Goes to another link of the open site. */
export async function follow(page, hash) {
  await page.evaluate(
    (next) =>
      new Promise((resolve) => {
        addEventListener("hashchange", () => setTimeout(resolve), { once: true });
        location.hash = next;
      }),
    hash,
  );
  await settled(page);
}

/** Text that depends on the draws: their count, and a lesson's last draw or else the observed mean. */
export async function signature(page) {
  const mean = page.getByRole("row", { name: /^Mean/ }).first().locator("td").last();
  const number = (await page.locator(".latest").count()) ? page.locator(".latest") : mean;
  return `${await page.locator(".count").textContent()}: ${await number.textContent()}`;
}
