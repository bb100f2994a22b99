// Runs the manual's examples. A line `expression; // → value` is checked to the digits shown.

import assert from "node:assert/strict";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { fromRoot } from "../../scripts/build/paths.js";
import { withGenerated } from "../../scripts/markdown.js";
import { referenceTables } from "../../scripts/reference.js";
import { v } from "../support/library.js";

const PAGES = [
  "README.md",
  "examples/README.md",
  ...readdirSync(fromRoot("docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

function shows(value, text) {
  const number = /^-?\d+(?:\.(\d+))?(?:e([-+]?\d+))?$/.exec(text);
  if (!number)
    return assert.deepEqual(ArrayBuffer.isView(value) ? [...value] : value, new Function(`return ${text}`)());
  const [, decimals, exponent] = number;
  const unit = decimals || exponent ? 10 ** (Number(exponent ?? 0) - (decimals ?? "").length) : 0;
  assert.ok(Math.abs(value - Number(text)) <= unit / 2, `${value} is shown as ${text}`);
}

Object.assign(globalThis, { v, shows });
// Inside the package, so that an example can import it by name.
mkdirSync(fromRoot("test/output"), { recursive: true });

for (const page of PAGES) {
  const text = readFileSync(fromRoot(page), "utf8");

  for (const [i, [, code]] of [...text.matchAll(/^```js\n([\s\S]*?)^```/gm)].entries()) {
    test(`${page}, example ${i + 1}`, async () => {
      const checked = code.replace(
        /^(.+); +\/\/ → (.+)$/gm,
        (_, expression, shown) => `shows(${expression}, ${JSON.stringify(shown)});`,
      );
      assert.doesNotMatch(checked, /\/\/ →/);
      const file = fromRoot(`test/output/${page.replace(/\W/g, "-")}-${i + 1}.js`);
      writeFileSync(file, checked);
      await import(pathToFileURL(file));
    });
  }

  test(`${page} links to files that exist`, () => {
    for (const [, target] of text.replace(/`[^`]*`/g, "").matchAll(/\]\(([^)#:]+)(?:#[^)]*)?\)/g)) {
      assert.ok(existsSync(join(dirname(fromRoot(page)), target)), target);
    }
  });
}

test("the reference's tables are the catalog's; scripts/reference.js rewrites them", () => {
  const text = readFileSync(fromRoot("docs/reference.md"), "utf8");
  assert.equal(text, withGenerated(text, referenceTables(v.catalog())));
});
