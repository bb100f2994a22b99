// Measures the built page in Chromium, from disk: node scripts/page-speed.js

import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { findChromium } from "./browsers.js";
import { fromRoot } from "./build/paths.js";

const SITE = pathToFileURL(fromRoot("web/index.html")).href;

/** Runs in the page before its own script: notes when a plot is first drawn, and every long task. */
function instrument() {
  const record = { firstPlot: 0, longest: 0 };
  Object.assign(window, { record });
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) record.longest = Math.max(record.longest, duration);
  }).observe({ type: "longtask" });
  const { attachShadow } = Element.prototype;
  Element.prototype.attachShadow = function (options) {
    const root = attachShadow.call(this, options);
    const drawn = () => {
      if (root.querySelector("svg.plot")) record.firstPlot ||= performance.now();
    };
    new MutationObserver(drawn).observe(root, { childList: true });
    return root;
  };
}

/** Runs in the page: milliseconds from each move of a slider until its plot is redrawn. @param {HTMLInputElement} slider */
async function drag(slider) {
  const figure = /** @type {ShadowRoot} */ (slider.getRootNode()).querySelector("variate-figure")?.shadowRoot;
  const times = [];
  for (let move = 0; figure && move < 41; move++) {
    const start = performance.now();
    await new Promise((resolve) => {
      new MutationObserver(resolve).observe(figure, { subtree: true, attributes: true });
      slider.value = String(4 + move / 5);
      slider.dispatchEvent(new Event("input"));
    });
    times.push(performance.now() - start);
    await new Promise(requestAnimationFrame);
  }
  return times;
}

/** @param {string} what @param {number[]} times */
function report(what, times) {
  const sorted = times.toSorted((a, b) => a - b).map(Math.round);
  console.log(`${what}: median ${sorted[sorted.length >> 1]} ms, from ${sorted[0]} to ${sorted.at(-1)}`);
}

const browser = await chromium.launch(findChromium());
try {
  /** @param {string} hash */
  async function open(hash) {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.addInitScript(instrument);
    await page.goto(SITE + hash);
    await page.waitForFunction("record.firstPlot");
    return page;
  }
  const firsts = [];
  for (let run = 0; run < 7; run++) {
    const page = await open("");
    firsts.push(Number(await page.evaluate("record.firstPlot")));
    await page.close();
  }
  report("First plot", firsts);

  const page = await open("#/playground");
  report("A slider redraws 100,000 gamma draws", await page.getByLabel("shape slider").evaluate(drag));
  await page.evaluate("record.longest = 0");
  for (const query of ["type=gamma&draws=10000000", "type=multivariateNormal&draws=1000000"]) {
    await page.evaluate(`location.hash = "#/playground?${query}&v=1"`);
    await page.waitForTimeout(200);
    await page.locator("[data-busy]").waitFor({ state: "detached", timeout: 300_000 });
  }
  const longest = Math.round(Number(await page.evaluate("record.longest")));
  console.log(`Longest task on the page's thread during long work: ${longest || "under 50"} ms`);
} finally {
  await browser.close();
}
