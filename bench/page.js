// Times the built page in Chromium, opened from disk.

import { pathToFileURL } from "node:url";
import { readCourse } from "../scripts/build/course.js";
import { fromRoot } from "../scripts/build/paths.js";
import { asText } from "../web/ui/fields.js";
import { writeLink } from "../web/ui/link.js";
import { figure } from "./timing.js";

const SITE = pathToFileURL(fromRoot("web/index.html")).href;

/** Runs in the page before its own script: notes when a plot is first drawn, when the worker has drawn it, and every long task. */
function instrument() {
  const record = { firstPlot: 0, live: 0, longest: 0 };
  Object.assign(window, { record });
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) record.longest = Math.max(record.longest, duration);
  }).observe({ type: "longtask" });
  const { attachShadow } = Element.prototype;
  Element.prototype.attachShadow = function (options) {
    const root = attachShadow.call(this, options);
    const drawn = () => {
      if (root.querySelector("svg.plot")) record.firstPlot ||= performance.now();
      if (root.querySelector(".root:not([data-busy]) variate-figure")) record.live ||= performance.now();
    };
    new MutationObserver(drawn).observe(root, {
      childList: true,
      subtree: true,
      attributeFilter: ["data-busy"],
    });
    return root;
  };
}

/**
 * Runs in the page: milliseconds from each move of a slider until the main picture has been drawn again.
 * @param {HTMLInputElement} slider
 * @param {number} moves across the middle of its track, and back if it has too few notches
 */
async function drag(slider, moves) {
  const root = /** @type {ShadowRoot} */ (slider.getRootNode());
  const [min, max] = [Number(slider.min), Number(slider.max)];
  const picture = () => /** @type {any} */ (root.querySelector("variate-figure"));
  const times = [];
  for (let move = 0; move < moves; move++) {
    const [start, before, was] = [performance.now(), picture().scene, slider.value];
    slider.value = String(min + (max - min) * (0.2 + (0.5 * move) / moves));
    if (slider.value === was) slider.stepUp();
    slider.dispatchEvent(new Event("input"));
    await new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      const view = /** @type {any} */ (root.host);
      const watcher = {
        hostUpdated() {
          if (picture().scene === before && view.work.busy) return;
          view.removeController(watcher);
          port2.postMessage(0);
        },
      };
      port1.onmessage = resolve;
      view.addController(watcher);
    });
    if (picture().scene !== before) times.push(performance.now() - start);
    await new Promise(requestAnimationFrame);
  }
  return times;
}

/** @param {number[]} times */
const middle = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];
/** @param {number[]} times */
const median = (times) => `${figure(middle(times))} ms`;

/**
 * The median redraw for every slider of every lesson, slowest first.
 * @param {import("playwright-core").Page} page
 * @param {boolean} many with "Draw 100,000" on
 * @param {string[]} [ids] only these lessons
 */
export async function timeSliders(page, many, ids) {
  const timed = [];
  for (const { id, inputs } of await readCourse()) {
    for (const [name, { kind, label, when = {} }] of Object.entries(inputs)) {
      if (kind !== "slider" || (ids && !ids.includes(id))) continue;
      const showing = Object.fromEntries(Object.entries(when).map(([other, values]) => [other, values[0]]));
      await page.goto(SITE + writeLink(`lesson/${id}`, asText({ ...showing, many })));
      await page.locator(".mechanism svg.plot").first().waitFor();
      await page.locator("[data-busy]").waitFor({ state: "detached" });
      const times = await page.getByLabel(`${label} slider`, { exact: true }).evaluate(drag, 11);
      if (times.length) timed.push({ slider: `${id}, ${name}`, time: middle(times) });
    }
  }
  return timed.sort((a, b) => b.time - a.time);
}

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
    await page.waitForFunction("record.firstPlot && record.live");
    return page;
  }
  /** @param {number} rest */
  async function firstPlot(rest) {
    /** @type {{ firstPlot: number, live: number }[]} */
    const runs = [];
    for (let run = 0; run < 7; run++) {
      const page = await open("", rest);
      runs.push(await page.evaluate("record"));
      await page.close();
    }
    return `${median(runs.map((run) => run.firstPlot))}, and live after ${median(runs.map((run) => run.live))}`;
  }
  const [settled, starting] = [await firstPlot(1500), await firstPlot(0)];

  const page = await open("#/playground");
  const redraws = await page.getByLabel("shape slider").evaluate(drag, 41);
  await page.evaluate("record.longest = 0");
  for (const query of ["type=gamma&draws=10000000", "type=multivariateNormal&draws=1000000"]) {
    await page.evaluate(`location.hash = "#/playground?${query}&v=1"`);
    await page.waitForTimeout(200);
    await page.locator("[data-busy]").waitFor({ state: "detached", timeout: 300_000 });
  }
  const longest = Number(await page.evaluate("record.longest"));
  /** @type {[string, string][]} */
  const lessons = [];
  for (const many of [false, true]) {
    const timed = await timeSliders(page, many);
    const [{ slider, time }] = timed;
    lessons.push([
      `Move each of the lessons' ${timed.length} sliders${many ? " after “Draw 100,000”" : ""}, to the main picture`,
      `${median(timed.map((one) => one.time))} in the middle, ${figure(time)} ms at worst (${slider})`,
    ]);
  }
  await page.close();
  return [
    ["Open the page from disk in an idle browser, to the first plot (median of 7)", settled],
    ["The same while the browser is still making the window", starting],
    [`Move a slider, to the plot of 1e5 new gamma draws (median of ${redraws.length})`, median(redraws)],
    ...lessons,
    [
      "Longest pause of the page while it plots and tests 1e7 draws",
      longest ? median([longest]) : "under 50 ms",
    ],
  ];
}
