// Finds the browsers that the tests and the benchmark drive.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/**
 * @param {string} setting an environment variable that may name the program
 * @param {string[]} names
 * @param {string[]} [places] where it is installed off the PATH
 */
export function findProgram(setting, names, places = []) {
  const named = process.env[setting];
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = (named ? [named] : names).flatMap((name) => folders.map((folder) => join(folder, name)));
  return [...(named ? [named] : []), ...onPath, ...(named ? [] : places)].find((path) => existsSync(path));
}

/** Playwright's launch options for the system's Chromium. */
export function findChromium() {
  const executablePath = findProgram(
    "CHROMIUM",
    ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"],
    ["Chromium", "Google Chrome"].map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
  );
  if (!executablePath) {
    throw new Error(
      "Chromium was not found. Install it (apt-get install chromium), or set CHROMIUM to its path.",
    );
  }
  const args = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
  ];
  return { executablePath, args };
}
