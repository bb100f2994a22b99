// Walks every lesson in the browser. Pick one with --test-name-pattern="^box-muller".

import assert from "node:assert/strict";
import { test } from "node:test";
import { readCourse } from "../../scripts/build/course.js";
import { show, showAll } from "../../web/ui/kit/format.js";
import { runSnippet } from "../support/frames.js";
import { assertAccessible, NARROW, press, settled, snippet, useBrowser } from "../support/site.js";

const course = await readCourse();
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

const LAPTOP = { width: 1366, height: 768 };
const PHONE = { width: 390, height: 844 };

/** Asserts that each of the parts lies whole within the window, with nothing over its middle. */
async function assertInView(parts, name, least = 0) {
  const faults = await parts.evaluateAll(
    (all, height) =>
      all.map((part) => {
        const box = (part.closest(".scrolls") ?? part).getBoundingClientRect();
        const over = part.getRootNode().elementFromPoint(box.x + box.width / 2, box.y + box.height / 2);
        if (box.top < 0 || box.bottom > innerHeight || box.left < 0 || box.right > innerWidth)
          return "out of view";
        if (!part.parentElement.contains(over)) return "covered";
        return box.height < height ? `only ${box.height} px high` : "";
      }),
    least,
  );
  assert.ok(faults.length > 0, `${name} is missing`);
  assert.deepEqual(faults.filter(Boolean), [], name);
}

/** Cause and effect share a laptop's screen; on a phone the picture and Step come first, and stay. */
async function assertOneScreen(page) {
  const picture = page.locator(".mechanism svg.plot");
  const step = page.getByRole("button", { name: "Step", exact: true });
  const chief = page.locator(`[id="${await page.locator("[data-chief]").getAttribute("data-chief")}"]`);
  const tallest = async () =>
    Math.max(...(await picture.evaluateAll((all) => all.map((svg) => svg.height.baseVal.value))));
  for (const size of [LAPTOP, PHONE]) {
    await page.setViewportSize(size);
    await page.evaluate(() => scrollTo(0, 0));
    await settled(page);
    await assertInView(picture, "the picture");
    await assertInView(step, "Step");
    assert.ok((await tallest()) >= 140, `the picture is ${await tallest()} px high at ${size.width}`);
    if (await page.locator(".tour").count())
      await assertInView(page.locator(".tour :is(.stop, .onward)"), "the tour");
    if (size === LAPTOP) {
      await assertInView(page.locator(".pile svg.plot"), "the draws", 110);
      await assertInView(chief, "the chief input");
    }
  }
  for (const input of [chief, page.locator("#seed")]) {
    await input.focus();
    await settled(page);
    await assertInView(input, "the input in use");
    await assertInView(picture, "the picture, while an input is changed");
    await assertInView(step, "Step, while an input is changed");
  }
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

for (const { id, title, tour } of course) {
  test(`${id} keeps cause and effect on one screen`, async (t) => {
    const page = await visit(t, `#/lesson/${id}`, { reducedMotion: "reduce" });
    for (const [i, { refused }] of tour.entries()) {
      assert.match(await page.locator("#tour-heading").textContent(), new RegExp(`${i + 1} of`));
      if (!refused) await assertOneScreen(page);
      await press(page, i + 1 < tour.length ? "Next" : "Finish");
    }
    await assertOneScreen(page);
  });

  test(`${id} opens from disk, steps, and shows the library's numbers`, async (t) => {
    const page = await visit(t, `#/lesson/${id}?v=1`);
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
