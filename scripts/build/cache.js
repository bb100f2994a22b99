// Keeps the last result of each slow step, so that a build repeats only what has changed.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fromRoot } from "./paths.js";

/**
 * @param {string} step
 * @param {(string | Uint8Array)[]} inputs all that the result depends on, besides the npm packages:
 *   installing those clears the cache
 * @param {() => Buffer | Promise<Buffer>} compute
 * @returns {Promise<Buffer>}
 */
export async function cached(step, inputs, compute) {
  const path = fromRoot(`node_modules/.cache/variate/${step}`);
  const key = inputs.reduce((hash, input) => hash.update(input), createHash("sha256")).digest();
  const kept = existsSync(path) && readFileSync(path);
  if (kept && key.equals(kept.subarray(0, key.length))) return kept.subarray(key.length);
  const result = await compute();
  mkdirSync(dirname(path), { recursive: true });
  // Renamed into place, so that an interrupted build leaves no half of a result.
  writeFileSync(`${path}.${process.pid}`, Buffer.concat([key, result]));
  renameSync(`${path}.${process.pid}`, path);
  return result;
}
