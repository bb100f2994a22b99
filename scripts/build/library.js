// Builds the wasm module and the library's bundles and types.

import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { KNOWN_TOOLCHAIN, optimise } from "./optimise/index.js";
import { dist, fromRoot } from "./paths.js";
import { declarations } from "./types.js";

/** @param {string[]} args */
function go(...args) {
  const env = { ...process.env, GOOS: "js", GOARCH: "wasm" };
  return execFileSync("go", args, {
    cwd: fromRoot(""),
    env,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
}

/** @param {string} path Compiles the module as Go's linker leaves it. */
export function compileWasm(path) {
  go("build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w -buildid=", "-o", path, "./wasm");
  return readFileSync(path);
}

/** Writes the module, and copies the script that only the same toolchain's module can run on. */
function buildWasm() {
  const [version, root] = go("env", "GOVERSION", "GOROOT").split("\n");
  const path = dist("variate.wasm");
  rmSync(path, { force: true });
  let module = compileWasm(path);
  if (KNOWN_TOOLCHAIN.test(version)) module = optimise(module);
  else console.warn(`The optimiser does not know ${version}, so the module will be larger and slower.`);
  writeFileSync(path, module);
  writeFileSync(fromRoot("web/wasm_exec.js"), readFileSync(join(root, "lib/wasm/wasm_exec.js")));
}

/** The built module as the bundles that hold it want it. */
export const packWasm = () => gzipSync(readFileSync(dist("variate.wasm")), { level: 9 });

/** @type {import("esbuild").Plugin} wraps Go's script as web/wasm_exec.d.ts declares */
export const privateGo = {
  name: "private-go",
  setup(bundler) {
    bundler.onLoad({ filter: /wasm_exec\.js$/ }, ({ path }) => ({
      contents: `export function defineGo(globalThis, fs, setTimeout, performance) {${readFileSync(path)}\nreturn globalThis.Go}`,
    }));
  },
};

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
    minifySyntax: true,
    plugins: [privateGo],
    banner: { js: "/*! Variate: MIT licence. NOTICES.md has the licences of what it bundles. */" },
    ...options,
  });

/** @returns {Promise<Buffer>} the packed module, which the site holds too */
export async function buildLibrary() {
  buildWasm();
  const packed = packWasm();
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
  console.log(`variate.wasm is ${Math.round(packed.length / 1000)} KB gzipped.`);
  return packed;
}
