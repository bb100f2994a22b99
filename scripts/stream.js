// Writes raw random bytes from the built library until the reader stops: node scripts/stream.js default|spawned

import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { dist } from "./build/paths.js";

/** @import { Library } from "../web/lib/types.js" */

const BLOCK_BYTES = 1 << 20;

/** @type {Library} */
const v = await (await import(pathToFileURL(dist("variate.js")).href)).load();
const root = v.rng(1);
const children = root.spawn(15);
/** 64 streams: a parent, 18 children and 45 grandchildren. */
const family = [root, ...children, ...[root, ...children].flatMap((rng) => rng.spawn(3))];

/** One 64-bit word from each stream in turn. */
function interleaved() {
  const halves = new Uint32Array(BLOCK_BYTES / 4);
  for (const [k, rng] of family.entries()) {
    const own = new Uint32Array(rng.bytes(BLOCK_BYTES / family.length).buffer);
    for (let i = 0; i < own.length; i += 2) {
      halves[i * family.length + 2 * k] = own[i];
      halves[i * family.length + 2 * k + 1] = own[i + 1];
    }
  }
  return new Uint8Array(halves.buffer);
}

const next = process.argv[2] === "spawned" ? interleaved : () => root.bytes(BLOCK_BYTES);
process.stdout.on("error", () => process.exit());
for (;;) if (!process.stdout.write(next())) await once(process.stdout, "drain");
