// Saves pictures of the built site in test/output, wide and narrow:
//   node scripts/screenshot.js [--dark] [--wide | --narrow] lesson/inversion "lesson/box-muller?many=true"

import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { chromium } from "playwright-core";
import { VERSION } from "../web/ui/link.js";
import { findChromium } from "./browsers.js";
import { fromRoot } from "./build/paths.js";

const { values: flags, positionals: routes } = parseArgs({
  allowPositionals: true,
  options: { dark: { type: "boolean" }, wide: { type: "boolean" }, narrow: { type: "boolean" } },
});
const sizes = [
  ...(flags.narrow ? [] : [{ size: "wide", width: 1440, height: 900 }]),
  ...(flags.wide ? [] : [{ size: "narrow", width: 360, height: 740 }]),
];

const browser = await chromium.launch(findChromium());
try {
  for (const route of routes) {
    const page = await browser.newPage({
      colorScheme: flags.dark ? "dark" : "light",
      reducedMotion: "reduce",
    });
    page.on("pageerror", (error) => console.error(error));
    const hash = `#/${route}${route.includes("?") ? `&v=${VERSION}` : ""}`;
    await page.goto(pathToFileURL(fromRoot("web/index.html")).href + hash);
    await page.locator("[data-busy]").first().waitFor({ state: "detached", timeout: 120_000 });
    for (const { size, ...viewport } of sizes) {
      const name =
        route
          .match(/[a-z0-9]+/gi)
          ?.join("-")
          .slice(0, 80) ?? "home";
      const path = fromRoot(`test/output/${name}-${size}${flags.dark ? "-dark" : ""}.png`);
      await page.setViewportSize(viewport);
      await page.waitForTimeout(200);
      await page.screenshot({ path, fullPage: true });
      console.log(path);
    }
    await page.close();
  }
} finally {
  await browser.close();
}
