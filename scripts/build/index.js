// Builds web/dist: everything, or only the part named "lib" or "site".

import { mkdirSync } from "node:fs";
import { install } from "./install.js";
import { dist, fromRoot } from "./paths.js";
import { packWasm } from "./wasm.js";

install();
// These need the packages just installed.
const [{ buildLibrary }, { buildData }] = await Promise.all([import("./library.js"), import("./data.js")]);

const part = process.argv[2];
mkdirSync(dist(""), { recursive: true });
const [packed] = await Promise.all(part === "site" ? [packWasm()] : [buildLibrary(), buildData()]);
if (part !== "lib") {
  await (await import("./site.js")).buildSite(packed);
  // Not on stdout, which "npm pack --json" needs to itself.
  console.warn(`Open ${fromRoot("web/index.html")} in a browser.`);
}
