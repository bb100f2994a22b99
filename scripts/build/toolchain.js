// Runs the one version of Go that the module is built with.

import { spawnSync } from "node:child_process";
import { fromRoot } from "./paths.js";

/** The optimiser reads what this version writes. Any other Go on the PATH fetches it, once. */
export const PINNED = "go1.26.8";

/**
 * @param {string} toolchain a value of GOTOOLCHAIN
 * @param {string[]} args
 */
function run(toolchain, args) {
  const settings = { GOTOOLCHAIN: toolchain, GOOS: "js", GOARCH: "wasm", GOEXPERIMENT: "", GOWASM: "" };
  const { error, status, stdout, stderr } = spawnSync("go", args, {
    cwd: fromRoot(""),
    env: { ...process.env, ...settings },
    encoding: "utf8",
  });
  if (error) throw new Error("Variate is built with Go 1.26 or later, and go is not on PATH.");
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

/** @param {string} toolchain */
function open(toolchain) {
  const [version, root] = run(toolchain, ["env", "GOVERSION", "GOROOT"]).split("\n");
  return { version, root, go: (/** @type {string[]} */ ...args) => run(toolchain, args) };
}

/** The pinned Go, set to compile for wasm; or the installed one, where that cannot be fetched. */
export function findToolchain() {
  try {
    return open(PINNED);
  } catch (/** @type {any} */ error) {
    const installed = open("local");
    console.warn(`${error.message}${PINNED} could not be fetched, so the build uses ${installed.version}.`);
    return installed;
  }
}
