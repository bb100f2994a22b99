// Builds variate.data.js and its types.

import { readFileSync, writeFileSync } from "node:fs";
import { BROWSER_NEEDED } from "../../web/lib/browser.js";
import { BANNER, bundle } from "./library.js";
import { dist, fromRoot } from "./paths.js";
import { portable } from "./types.js";

/** The reader's patterns look behind, which Safari learnt in 16.4. */
const GUARD = `try { RegExp("(?<=a)"); } catch { throw new Error("${BROWSER_NEEDED}"); }`;

export async function buildData() {
  await bundle("web/data/index.js", {
    outfile: dist("variate.data.js"),
    banner: { js: `${BANNER}\n${GUARD}` },
  });
  const types = readFileSync(fromRoot("web/data/types.d.ts"), "utf8");
  writeFileSync(dist("variate.data.d.ts"), portable(types).replace("../lib/types.js", "./variate.js"));
}
