// Saves pictures of the built site in test/output, all from one launch of the browser:
//   node scripts/screenshot.js lesson/inversion "lesson/box-muller?many=true" playground
//
//   --wide, --narrow   only 1366 × 768, or only 390 × 844
//   --dark             dark colours
//   --full             the whole page with its folds open, not just the first screen
//   --all              for a lesson: every stop of its tour, the worked example, each example and each question
//   --sheet            also join the pictures into sheets, and print only those

import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { chromium } from "playwright-core";
import { asText } from "../web/ui/fields.js";
import { VERSION, writeQuery } from "../web/ui/link.js";
import { findChromium } from "./browsers.js";
import { readCourse } from "./build/course.js";
import { fromRoot } from "./build/paths.js";

const FLAG = /** @type {const} */ ({ type: "boolean" });
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { dark: FLAG, wide: FLAG, narrow: FLAG, full: FLAG, all: FLAG, sheet: FLAG },
});
const sizes = [
  ...(flags.narrow ? [] : [{ size: "wide", width: 1366, height: 768, across: 2, down: 2 }]),
  ...(flags.wide ? [] : [{ size: "narrow", width: 390, height: 844, across: 5, down: 1 }]),
];
const course = flags.all ? await readCourse() : [];

/** The views that a route stands for, each with a name for its file. @param {string} route */
function viewsOf(route) {
  const name =
    route
      .match(/[a-z0-9]+/gi)
      ?.join("-")
      .slice(0, 80) ?? "home";
  const lesson = course.find(({ id }) => route === `lesson/${id}`);
  if (!lesson) return [{ name, hash: `#/${route}${route.includes("?") ? `&v=${VERSION}` : ""}` }];
  const { tour = [], examples = [], questions } = lesson;
  const presets = [{}, ...[...examples, ...questions].flatMap(({ values }) => (values ? [values] : []))];
  const queries = [...tour.map((_, i) => ({ stop: i + 1 })), ...presets].map((values) =>
    writeQuery(asText(values)),
  );
  return [...new Set(queries)].map((query, i) => ({ name: `${name}-${i + 1}`, hash: `#/${route}?${query}` }));
}

/** @param {string} name @param {string} size */
const pathOf = (name, size) => fromRoot(`test/output/${name}-${size}${flags.dark ? "-dark" : ""}.png`);

const browser = await chromium.launch(findChromium());
try {
  const views = positionals.flatMap(viewsOf);
  const page = await browser.newPage({ colorScheme: flags.dark ? "dark" : "light", reducedMotion: "reduce" });
  page.on("pageerror", (error) => console.error(error));
  for (const { name, hash } of views) {
    await page.goto(pathToFileURL(fromRoot("web/index.html")).href + hash);
    await page.locator(".root").first().waitFor();
    for (const { size, width, height } of sizes) {
      await page.setViewportSize({ width, height });
      await page.locator("[data-busy]").first().waitFor({ state: "detached", timeout: 120_000 });
      if (flags.full)
        await page
          .locator("main details")
          .evaluateAll((all) => all.map((fold) => fold.setAttribute("open", "")));
      await page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))");
      await page.screenshot({ path: pathOf(name, size), fullPage: flags.full });
      if (!flags.sheet) console.log(pathOf(name, size));
    }
  }
  for (const { size, width, across, down } of flags.sheet ? sizes : []) {
    for (let first = 0; first < views.length; first += across * down) {
      const some = views.slice(first, first + across * down);
      const images = some.map(
        ({ name }) => `<img src="data:image/png;base64,${readFileSync(pathOf(name, size), "base64")}">`,
      );
      await page.goto("about:blank");
      await page.setViewportSize({ width: Math.min(across, some.length) * (width + 8), height: 100 });
      await page.setContent(
        `<body style="margin: 0; display: flex; flex-wrap: wrap; align-items: start; gap: 8px; background: #888">${images.join("")}`,
      );
      const path = pathOf(`sheet-${some[0].name}`, size);
      await page.screenshot({ path, fullPage: true });
      console.log(path);
    }
  }
} finally {
  await browser.close();
}
