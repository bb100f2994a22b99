// Prints the milliseconds that each lesson's sliders take to redraw its main picture: node bench/sliders.js [ID...]

import { chromium } from "playwright-core";
import { findChromium } from "../scripts/browsers.js";
import { timeSliders } from "./page.js";

const ids = process.argv.slice(2);
const browser = await chromium.launch(findChromium());
try {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  for (const many of [false, true]) {
    console.log(many ? "After “Draw 100,000”" : "While stepping");
    for (const { slider, time } of await timeSliders(page, many, ids.length ? ids : undefined))
      console.log(`${time.toFixed(0).padStart(6)}  ${slider}`);
  }
} finally {
  await browser.close();
}
