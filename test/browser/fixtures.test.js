// Links that people have saved must open, and show the same draws, in every later release.
// Add to test/fixtures/links.json; never change an entry.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { follow, signature, useBrowser } from "../support/site.js";

const visit = useBrowser();
const links = JSON.parse(readFileSync(new URL("../fixtures/links.json", import.meta.url), "utf8"));

test("saved links open as they did", async (t) => {
  const page = await visit(t, "#/");
  for (const { link, shows } of links) {
    await follow(page, link);
    assert.deepEqual(await page.getByRole("alert").allTextContents(), [], link);
    assert.equal(await signature(page), shows, link);
  }
});
