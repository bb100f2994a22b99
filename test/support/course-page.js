// Pages of a lecturer's own, on disk beside a copy of the elements' script.

import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { dist } from "../../scripts/build/paths.js";

export const SCRIPT = '<script src="variate.elements.js"></script>';

/** Makes the folder for the tests of a file. `coursePage` writes a page there, and gives its address. */
export function useCoursePages() {
  const folder = mkdtempSync(join(tmpdir(), "variate-"));
  copyFileSync(dist("variate.elements.js"), join(folder, "variate.elements.js"));
  after(() => rmSync(folder, { recursive: true }));
  function coursePage(body, head = "", charset = "utf-8") {
    const path = join(folder, "course.html");
    writeFileSync(
      path,
      `<!doctype html><html lang="en"><meta charset="${charset}"><title>Course</title>${head}<body>${body}`,
    );
    return pathToFileURL(path).href;
  }
  return { folder, coursePage };
}
