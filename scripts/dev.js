// Serves the page, and rebuilds and reloads it whenever a source file changes: npm run dev [PORT]

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { fromRoot } from "./build/paths.js";
import { serve } from "./server.js";

const LIBRARY = ["core", "wasm", "scripts/build", "web/lib", "web/data"];
const SITE = ["web", "docs"];
/** What the build writes itself, and editors' scratch files. */
const IGNORED = /^dist($|[\\/])|^wasm_exec\.js$|(^|[\\/])[.#]|~$/;
/** Milliseconds. Node's recursive `watch` loses a file once an editor saves it by renaming. */
const POLL = 300;
const RELOAD = '<script>new EventSource("/changes").onmessage = () => location.reload()</script>';

/** @param {string[]} folders Gives text that changes when a file in them does. */
const stamp = (folders) =>
  folders
    .flatMap((folder) =>
      readdirSync(fromRoot(folder), { recursive: true, encoding: "utf8" })
        .filter((file) => !IGNORED.test(file))
        .map(
          (file) => `${file} ${statSync(fromRoot(`${folder}/${file}`), { throwIfNoEntry: false })?.mtimeMs}`,
        ),
    )
    .join();

/** @type {Set<import("node:http").ServerResponse>} */
const pages = new Set();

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

for (let tried = "", builtLibrary = ""; ; await sleep(POLL)) {
  const library = stamp(LIBRARY);
  const everything = library + stamp(SITE);
  if (everything === tried) continue;
  tried = everything;
  const args = [fromRoot("scripts/build/index.js"), ...(library === builtLibrary ? ["site"] : [])];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  if (status !== 0) {
    console.error(`${stderr}\nThe build failed; save a file to try again.`);
    continue;
  }
  builtLibrary = library;
  for (const page of pages) page.write("data:\n\n");
  console.log(`Built. The page is at ${origin}/`);
}
