// Builds the wasm module.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { cached } from "./cache.js";
import { KNOWN_TOOLCHAIN, optimise } from "./optimise/index.js";
import { dist, fromRoot } from "./paths.js";
import { findToolchain, PINNED } from "./toolchain.js";

/** These read text and word errors, where inlining gains no speed and costs room. */
const NOT_INLINED = ["builtin", "catalog", "fault", "formula", "notation", "signature", "value"];

/**
 * On one thread, nothing is gained by collecting garbage while our code runs. With the collector told
 * to finish first, that code needs no write barriers. Neither flag may go without the other.
 */
const FLAGS = [
  "-ldflags=-s -w -buildid= -X runtime.godebugDefault=gcstoptheworld=1",
  "-gcflags=variate/...=-wb=false",
  ...NOT_INLINED.map((name) => `-gcflags=variate/core/internal/${name}=-wb=false -l`),
];

/** @param {string} path Compiles the module as Go's linker leaves it. */
export function compileWasm(path, { go } = findToolchain()) {
  go("build", "-trimpath", "-buildvcs=false", ...FLAGS, "-o", path, "./wasm");
  return readFileSync(path);
}

function optimiserSource() {
  const folder = fromRoot("scripts/build/optimise");
  return readdirSync(folder).map((name) => readFileSync(join(folder, name)));
}

/** Writes the module, and copies the script that only the same toolchain's module can run on. */
export async function buildWasm() {
  const toolchain = findToolchain();
  const { version, root } = toolchain;
  const linked = compileWasm(fromRoot("node_modules/.cache/variate/linked.wasm"), toolchain);
  const known = KNOWN_TOOLCHAIN.test(version);
  if (!known)
    console.warn(
      `The optimiser does not know ${version}, so the module will be about twice the size, and slower. Its draws are the same. Before you publish it, build again online or with ${PINNED} installed.`,
    );
  const module = known
    ? await cached("optimised", [linked, ...optimiserSource()], () => optimise(linked))
    : linked;
  writeFileSync(dist("variate.wasm"), module);
  writeFileSync(fromRoot("web/wasm_exec.js"), readFileSync(join(root, "lib/wasm/wasm_exec.js")));
}

/** The built module as the bundles that hold it want it. */
export function packWasm() {
  const module = readFileSync(dist("variate.wasm"));
  return cached("packed", [module], () => gzipSync(module, { level: 9 }));
}
