// Installs the build's own npm packages where they are missing or out of date.

import { execSync } from "node:child_process";
import { statSync } from "node:fs";
import { fromRoot } from "./paths.js";

/** @param {string} path */
const changed = (path) => statSync(fromRoot(path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

export function install() {
  // Under "prepare", npm may be in the middle of installing them itself.
  const stale =
    process.env.npm_lifecycle_event !== "prepare" &&
    changed("node_modules/.package-lock.json") < changed("package-lock.json");
  if (changed("node_modules/esbuild") && !stale) return;
  // The settings of an outer npm, such as that of "npm pack --dry-run", are passed down unless undone.
  execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund --no-dry-run --no-global --no-json", {
    cwd: fromRoot(""),
    stdio: ["ignore", process.stderr, process.stderr],
  });
}
