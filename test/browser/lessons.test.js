// Walks every lesson in the browser. Pick one with --test-name-pattern="^box-muller".

import assert from "node:assert/strict";
import { test } from "node:test";
import { readCourse } from "../../scripts/build/course.js";
import { show, showAll } from "../../web/ui/kit/format.js";
import { runSnippet } from "../support/frames.js";
import { assertAccessible, NARROW, press, settled, snippet, useBrowser } from "../support/site.js";

const visit = useBrowser();

/** Checks the last draw on the page against the library, through the code that the page offers. */
async function assertLatest(page) {
  const count = Number((await page.locator(".count").textContent()).replace(/\D/g, ""));
  assert.ok(count > 0, "the lesson shows no draw");
  const draws = await runSnippet(await snippet(page, "JavaScript"));
  const last = draws.slice(-draws.length / count);
  assert.equal(
    await page.locator(".latest").textContent(),
    last.length > 1 ? showAll(last, 4, 3) : show(last[0], 6),
  );
}

test("formulas are set in the site's own font, whatever the system has", async (t) => {
  const page = await visit(t, "#/lesson/precision");
  const fonts = await page.evaluate(() => [...document.fonts].map(({ family, status }) => [family, status]));
  assert.deepEqual(fonts, [["Variate Math", "loaded"]]);
  const family = await page
    .locator(".prose mi")
    .first()
    .evaluate((letter) => getComputedStyle(letter).fontFamily);
  assert.match(family, /^"Variate Math"/);
});

for (const { id, title } of await readCourse()) {
  test(`${id} opens from disk, steps, and shows the library's numbers`, async (t) => {
    const page = await visit(t, `#/lesson/${id}`);
    const narration = () => page.locator(".narration").innerText();
    assert.equal(await page.locator("h1").textContent(), title);
    assert.deepEqual(await page.locator(".fault").allTextContents(), []);
    assert.ok((await page.locator(".prose math").count()) > 0);
    assert.ok((await page.locator(".mechanism svg.plot path").count()) > 2);

    const opening = await narration();
    await press(page, "Step");
    assert.notEqual(await narration(), opening);
    assert.equal(await page.locator(".algorithm [aria-current]").count(), 1);
    await press(page, "Back");
    assert.equal(await narration(), opening);
    await assertLatest(page);
    await assertAccessible(page);

    await page.locator("button.many").click();
    await settled(page);
    await assertLatest(page);
    await page.setViewportSize(NARROW);
    await page.emulateMedia({ colorScheme: "dark" });
    await settled(page);
    await assertAccessible(page);
  });
}
