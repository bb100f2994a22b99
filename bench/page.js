// Times the built page in Chromium, opened from disk.

import { pathToFileURL } from "node:url";
import { fromRoot } from "../scripts/build/paths.js";
import { figure } from "./timing.js";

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
  const plot = /** @type {ShadowRoot} */ (slider.getRootNode()).querySelector("variate-figure")?.shadowRoot;
  const times = [];
  for (let move = 0; plot && move < 41; move++) {
    const start = performance.now();
    await new Promise((resolve) => {
      new MutationObserver(resolve).observe(plot, { subtree: true, attributes: true });
      slider.value = String(4 + move / 5);
      slider.dispatchEvent(new Event("input"));
    });
    times.push(performance.now() - start);
    await new Promise(requestAnimationFrame);
  }
  return times;
}

/** @param {number[]} times */
const median = (times) => `${figure(times.toSorted((a, b) => a - b)[times.length >> 1])} ms`;

/**
 * @param {import("playwright-core").Browser} browser
 * @returns {Promise<[task: string, time: string][]>}
 */
export async function timePage(browser) {
  /**
   * @param {string} hash
   * @param {number} rest milliseconds for the browser to finish making the window
   */
  async function open(hash, rest = 0) {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.addInitScript(instrument);
    await page.waitForTimeout(rest);
    await page.goto(SITE + hash);
    await page.waitForFunction("record.firstPlot");
    return page;
  }
  /** @param {number} rest */
  async function firstPlot(rest) {
    const times = [];
    for (let run = 0; run < 7; run++) {
      const page = await open("", rest);
      times.push(Number(await page.evaluate("record.firstPlot")));
      await page.close();
    }
    return median(times);
  }
  const [settled, starting] = [await firstPlot(1500), await firstPlot(0)];

  const page = await open("#/playground");
  const redraws = await page.getByLabel("shape slider").evaluate(drag);
  await page.evaluate("record.longest = 0");
  for (const query of ["type=gamma&draws=10000000", "type=multivariateNormal&draws=1000000"]) {
    await page.evaluate(`location.hash = "#/playground?${query}&v=1"`);
    await page.waitForTimeout(200);
    await page.locator("[data-busy]").waitFor({ state: "detached", timeout: 300_000 });
  }
  const longest = Number(await page.evaluate("record.longest"));
  await page.close();
  return [
    ["Open the page from disk in an idle browser, to the first plot (median of 7)", settled],
    ["The same while the browser is still making the window", starting],
    [`Move a slider, to the plot of 1e5 new gamma draws (median of ${redraws.length})`, median(redraws)],
    [
      "Longest pause of the page while it plots and tests 1e7 draws",
      longest ? median([longest]) : "under 50 ms",
    ],
  ];
}
