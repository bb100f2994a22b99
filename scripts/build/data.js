// Builds variate.data.js and its types.

import { readFileSync, writeFileSync } from "node:fs";
import { bundle } from "./library.js";
import { dist, fromRoot } from "./paths.js";

export async function buildData() {
  await bundle("web/data/index.js", { outfile: dist("variate.data.js") });
  const types = readFileSync(fromRoot("web/data/types.d.ts"), "utf8");
  writeFileSync(dist("variate.data.d.ts"), types.replace("../lib/types.js", "./variate.js"));
}
