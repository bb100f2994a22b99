// Builds web/dist: everything, or only the part named "lib" or "site".

import { mkdirSync } from "node:fs";
import { buildData } from "./data.js";
import { buildLibrary } from "./library.js";
import { dist, fromRoot } from "./paths.js";
import { packWasm } from "./wasm.js";

const part = process.argv[2];
mkdirSync(dist(""), { recursive: true });
const [packed] = part === "site" ? [await packWasm()] : await Promise.all([buildLibrary(), buildData()]);
if (part !== "lib") {
  await (await import("./site.js")).buildSite(packed);
  console.log(`Open ${fromRoot("web/index.html")} in a browser.`);
}
