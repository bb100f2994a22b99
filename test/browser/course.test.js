// A lecturer's own course: layouts, fixed inputs, their own text, scripts, iframes, reveal.js, Present and print.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { findProgram } from "../../scripts/browsers.js";
import { readCourse } from "../../scripts/build/course.js";
import { fromRoot } from "../../scripts/build/paths.js";
import { SCRIPT, useCoursePages } from "../support/course-page.js";
import {
  assertAccessible,
  enter,
  press,
  SITE,
  settled,
  signature,
  snippet,
  useBrowser,
} from "../support/site.js";

const visit = useBrowser();
const { coursePage } = useCoursePages();
const example = (name) => pathToFileURL(fromRoot(`examples/course/${name}`)).href;
const lesson = (attributes, children = "") =>
  coursePage(`${SCRIPT}<variate-lesson ${attributes}>${children}</variate-lesson>`);
const settings = (element) => element.evaluate((one) => one.settings);

/** Asserts that each of the parts lies within the box of `outer`. */
async function assertWithin(outer, parts, name) {
  const box = await outer.evaluate((element) => element.getBoundingClientRect().toJSON());
  const boxes = await parts.evaluateAll((all) =>
    all.map((part) => (part.closest(".scrolls") ?? part).getBoundingClientRect().toJSON()),
  );
  assert.ok(boxes.length > 2, name);
  for (const { left, right, top, bottom } of boxes)
    assert.ok(left >= box.left && right <= box.right + 1 && top >= box.top && bottom <= box.bottom + 1, name);
}

test("every lesson fits a slide of 800 × 450, and a slide fills a larger box", async (t) => {
  const page = await visit(t, lesson('name="inversion" layout="slide" style="width: 800px; height: 450px"'));
  const element = page.locator("variate-lesson");
  const parts = page.locator("svg.plot, .transport, .narration, .field, .algorithm");
  await assertAccessible(page);
  for (const { id } of await readCourse()) {
    await element.evaluate((one, name) => Object.assign(one, { name }), id);
    await settled(page);
    await assertWithin(element, parts, id);
  }
  await element.evaluate((one) => Object.assign(one.style, { width: "1400px", height: "780px" }));
  await settled(page);
  await assertWithin(element, parts, "larger");
  assert.ok((await page.locator(".transport").boundingBox()).y > 680);
});

test("a figure is the picture and the transport alone, and its preset needs no version", async (t) => {
  const page = await visit(t, lesson('name="inversion" layout="figure" preset="seed=1&rate=2"'));
  assert.equal(await page.locator("svg.plot").count(), 1);
  assert.equal(await page.locator(".prose, .algorithm, .field, .share, .fault").count(), 0);
  assert.equal(await signature(page), "20 draws: 0.513968");
});

test("inputs that are not shown cannot be changed by a handle or a question, and answers can be left out", async (t) => {
  const page = await visit(t, lesson('name="inversion" inputs="seed" answers="hidden" preset="rate=3"'));
  assert.deepEqual(await page.locator(".field label").allTextContents(), ["Seed"]);
  assert.equal(await page.locator(".handle").count(), 1);
  assert.equal(await page.getByText(/Set this up|every draw is halved/).count(), 0);
  await page.locator("variate-lesson").evaluate((one) => one.setAttribute("inputs", "target, rat"));
  assert.match(await page.getByRole("alert").textContent(), /no input named “rat”.*rate/);
});

test("a script reads, sets and follows the settings, even before the element is defined", async (t) => {
  const early = `<variate-lesson name="inversion" preset="draws=7"></variate-lesson><script>
    const heard = [];
    addEventListener("variate-change", ({ detail }) => heard.push(detail));
    document.querySelector("variate-lesson").settings = { rate: 4 };</script>`;
  const page = await visit(t, coursePage(early + SCRIPT));
  const element = page.locator("variate-lesson");
  const expected = { rate: "4", at: "21", seed: "1" };
  const some = ({ rate, at, seed }) => ({ rate, at, seed });
  assert.deepEqual(some(await settings(element)), expected);
  await press(page, "Step");
  assert.deepEqual(some(await page.evaluate("heard.at(-1)")), { ...expected, at: "22" });

  const before = await page.evaluate("heard.length");
  await element.evaluate((one) => Object.assign(one, { settings: one.settings }));
  await settled(page);
  assert.equal(await page.evaluate("heard.length"), before, "a lesson that follows itself would never stop");
  await element.evaluate((one) => Object.assign(one, { settings: "rat=2" }));
  assert.match(await page.getByRole("alert").textContent(), /no setting “rat”/);
});

test("the example's notes put their own text in place of ours, with buttons that set the picture", async (t) => {
  const page = await visit(t, example("index.html"));
  assert.equal(await page.locator(".prose, .questions, .fault").count(), 0);
  await press(page, "the lunch hour");
  assert.equal(await page.locator("#waits .count").textContent(), "200 draws");
  assert.equal(await page.locator("#mean").textContent(), "20");
  await assertAccessible(page);
});

test("in reveal.js a lesson draws when shown, keeps its keys, follows the pointer and idles when left", async (t) => {
  const page = await visit(t, example("slides.html"), { viewport: { width: 700, height: 500 } });
  const slide = page.locator("section.present");
  const index = () => page.evaluate("Reveal.getIndices().h");
  await page.evaluate('Reveal.configure({ transition: "none" }); Reveal.slide(1)');
  await settled(page);
  await slide.getByRole("button", { name: "Step", exact: true }).press("Space");
  await slide.getByLabel("Rate λ slider").press("ArrowRight");
  await slide.getByRole("slider", { name: "The height U" }).press("ArrowRight");
  await settled(page);
  const { at, rate } = await settings(slide.locator("variate-lesson"));
  assert.deepEqual([await index(), at, rate], [1, "1", "1.01"]);

  await slide.getByRole("button", { name: "Play" }).click();
  await page.keyboard.press("PageDown");
  assert.equal(await index(), 2);
  await page.locator("section.past .play[aria-label=Play]").waitFor({ state: "attached" });

  await page.evaluate("Reveal.slide(4)");
  await settled(page);
  assert.ok((await page.evaluate("Reveal.getScale()")) < 0.8);
  const { x, y, width, height } = await slide.locator("svg.placing").boundingBox();
  const aim = [x + 0.7 * width, y + 0.25 * height];
  await page.mouse.click(...aim);
  await settled(page);
  const handle = await slide.locator("svg.placing ~ .handle:not(.grip)").last().boundingBox();
  assert.ok(Math.hypot(handle.x + handle.width / 2 - aim[0], handle.y + handle.height / 2 - aim[1]) < 3);
});

const pandoc = findProgram("PANDOC", ["pandoc"]);

test("the manual's recipe for Markdown survives Pandoc", { skip: !pandoc }, async (t) => {
  const [, input] = readFileSync(fromRoot("docs/embedding.md"), "utf8").match(/```markdown\n(.*?)```/s);
  const page = await visit(t, coursePage(execFileSync(pandoc, ["--from=markdown"], { input })));
  await press(page, "a faster rate");
  assert.equal(await page.locator(".count").textContent(), "10 draws");
  assert.equal(await page.locator("#rate").inputValue(), "4");
});

test("plots share a flex row", async (t) => {
  const plot = '<variate-plot dist="normal()"></variate-plot>';
  const page = await visit(
    t,
    coursePage(`${SCRIPT}<div style="display: flex; width: 900px">${plot}${plot}</div>`),
  );
  const widths = await page.locator("variate-plot").evaluateAll((all) => all.map((one) => one.offsetWidth));
  assert.deepEqual(widths, [450, 450]);
  assert.equal(await page.locator("svg.plot").count(), 2);
});

test("the Embed panel previews its choices, and its iframe takes the height of its contents", async (t) => {
  const site = await visit(t, "#/lesson/inversion?rate=2&v=1");
  await press(site, "Embed");
  await enter(site, "Layout", "figure");
  await site.getByRole("checkbox", { name: "Rate λ" }).check();
  await settled(site);
  assert.deepEqual(await site.locator(".preview .field label").allTextContents(), ["Rate λ"]);
  assert.match(
    await site.locator(".snippet pre").textContent(),
    /preset="rate=2&amp;at=60&amp;v=1" layout="figure" inputs="rate"/,
  );

  const page = await visit(t, coursePage(`<p class="root">Notes</p>${await snippet(site, "Iframe")}`));
  const frame = page.frameLocator("iframe");
  await frame.locator(".latest").waitFor();
  assert.deepEqual(await frame.locator(".field label").allTextContents(), ["Rate λ"]);
  const height = await frame
    .locator(".site")
    .evaluate((all) => Math.ceil(all.getBoundingClientRect().height));
  await page.locator(`iframe[height="${height}"]`).waitFor();
});

test("the iframe route fills its frame as a slide, and leaves answers out", async (t) => {
  const page = await visit(t, `${SITE}#/embed/rejection?layout=slide&inputs=factor&v=1`, {
    viewport: { width: 800, height: 450 },
  });
  assert.equal(await page.evaluate(() => document.documentElement.scrollHeight), 450);
  await assertWithin(page.locator("html"), page.locator("svg.plot, .transport, .field"), "the slide");
  const whole = await visit(t, `${SITE}#/embed/inversion?answers=hidden&v=1`);
  assert.equal(await whole.locator(".question details, .fault").count(), 0);
});

test("Present fills the screen, steps with a clicker's keys, and gives the page back", async (t) => {
  const page = await visit(t, "#/lesson/inversion?at=0&v=1");
  await press(page, "Present");
  await page.waitForFunction(() => document.fullscreenElement);
  for (const key of ["PageDown", "ArrowRight", "Space", "PageDown", "PageUp"]) await page.keyboard.press(key);
  await settled(page);
  assert.equal(await page.locator(".count").textContent(), "1 draw");
  await assertAccessible(page);
  await press(page, "Stop presenting");
  await page.locator(".prose").waitFor();
  assert.equal(await page.locator(".count").textContent(), "1 draw");
});

test("on paper a lesson is its text, its proof and still pictures, in light colours", async (t) => {
  const page = await visit(t, "#/lesson/inversion?v=1", { colorScheme: "dark" });
  await page.emulateMedia({ media: "print" });
  await settled(page);
  for (const part of [".prose", ".proof p", "svg.plot", ".printed"])
    assert.ok(await page.locator(part).first().isVisible(), part);
  assert.equal(await page.locator(":is(button, input, select, nav):visible").count(), 0);
  assert.equal(
    await page.locator(".prose").evaluate((text) => getComputedStyle(text).color),
    "rgb(31, 38, 51)",
  );
  assert.ok((await page.locator("svg.plot").first().boundingBox()).height > 200);
});
