// Serves the page, and rebuilds and reloads it whenever a source file changes: npm run dev [PORT]

import { spawnSync } from "node:child_process";
import { readFileSync, watch } from "node:fs";
import { fromRoot } from "./build/paths.js";
import { serve } from "./server.js";

/** The part of the build that a change in each folder calls for; "" is all of it. */
const PARTS = { web: "site", docs: "site", core: "", wasm: "", "scripts/build": "" };
const LIBRARY = /^(lib|data)[\\/]/;
/** What the build writes itself, and editors' scratch files. */
const IGNORED = /^dist($|[\\/])|^wasm_exec\.js$|(^|[\\/])[.#]|~$/;
/** Milliseconds in which saves count as one. */
const SETTLE = 100;
const RELOAD = '<script>new EventSource("/changes").onmessage = () => location.reload()</script>';

/** @type {Set<import("node:http").ServerResponse>} */
const pages = new Set();
let whole = true;
/** @type {NodeJS.Timeout | undefined} */
let timer;

function rebuild() {
  const args = [fromRoot("scripts/build/index.js"), ...(whole ? [] : ["site"])];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  if (status !== 0) return console.error(`${stderr}\nThe build failed; save a file to try again.`);
  whole = false;
  for (const page of pages) page.write("data:\n\n");
  console.log(`Built. The page is at ${origin}/`);
}

const { origin } = await serve(
  fromRoot("web"),
  {
    "/": (_, response) =>
      response
        .writeHead(200, { "content-type": "text/html" })
        .end(readFileSync(fromRoot("web/index.html")) + RELOAD),
    "/changes": (_, response) => {
      response.writeHead(200, { "content-type": "text/event-stream" }).flushHeaders();
      pages.add(response.on("close", () => pages.delete(response)));
    },
  },
  Number(process.argv[2] ?? 8000),
);

for (const [folder, part] of Object.entries(PARTS)) {
  watch(fromRoot(folder), { recursive: true }, (_, file) => {
    if (IGNORED.test(file ?? "")) return;
    whole ||= part === "" || LIBRARY.test(file ?? "");
    clearTimeout(timer);
    timer = setTimeout(rebuild, SETTLE);
  });
}
rebuild();
