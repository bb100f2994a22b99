// Builds the library's bundles and types.

import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { dist, fromRoot } from "./paths.js";
import { declarations } from "./types.js";
import { buildWasm, packWasm } from "./wasm.js";

/** @type {import("esbuild").Plugin} wraps Go's script as web/wasm_exec.d.ts declares */
export const privateGo = {
  name: "private-go",
  setup(bundler) {
    bundler.onLoad({ filter: /wasm_exec\.js$/ }, ({ path }) => ({
      contents: `export function defineGo(globalThis, fs, setTimeout, performance) {${readFileSync(path)}\nreturn globalThis.Go}`,
    }));
  },
};

export const BANNER = "/*! Variate: MIT licence. NOTICES.md has the licences of what it bundles. */";

/** Safari before 16.4 refuses a whole script that has these, and so could not be told that it is too old. */
export const PARSED_BY_OLD_SAFARI = { "class-static-blocks": false, "regexp-lookbehind-assertions": false };

/**
 * @param {string} entry
 * @param {import("esbuild").BuildOptions} options
 */
export const bundle = (entry, options) =>
  build({
    entryPoints: [fromRoot(entry)],
    bundle: true,
    format: "esm",
    target: "es2022",
    supported: PARSED_BY_OLD_SAFARI,
    minifySyntax: true,
    plugins: [privateGo],
    banner: { js: BANNER },
    ...options,
  });

/** @returns {Promise<Buffer>} the packed module, which the site holds too */
export async function buildLibrary() {
  await buildWasm();
  const packed = await packWasm();
  const worker = await bundle("web/lib/worker.js", {
    format: "iife",
    minify: true,
    write: false,
    define: { WORKER_SOURCE: '""' },
  });
  const define = {
    WORKER_SOURCE: JSON.stringify(worker.outputFiles?.[0].text),
    PACKED_WASM: JSON.stringify(packed.toString("base64")),
  };
  await Promise.all([
    bundle("web/lib/index.js", { define, outfile: dist("variate.js") }),
    bundle("web/lib/inline.js", { define, outfile: dist("variate.inline.js") }),
    bundle("web/lib/inline.js", {
      define,
      outfile: dist("variate.global.js"),
      format: "iife",
      globalName: "Variate",
    }),
  ]);
  const { load } = await import(pathToFileURL(dist("variate.js")).href);
  writeFileSync(dist("variate.d.ts"), declarations((await load()).catalog()));
  // At gzip's usual level, as a server sends it and as the tests hold it.
  const { length } = gzipSync(readFileSync(dist("variate.wasm")));
  console.warn(`variate.wasm is ${Math.round(length / 1000)} KB gzipped.`);
  return packed;
}
