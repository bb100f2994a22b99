// Builds the site's script, the embeddable elements and the one-file copy of the site.

import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import exercises from "../../web/exercises.js";
import { cardOf, openingOf } from "./cards.js";
import { readCourse, typeset } from "./course.js";
import { PARSED_BY_OLD_SAFARI, privateGo } from "./library.js";
import { readManual } from "./manual.js";
import { mathFont } from "./math-font.js";
import { packCourse, withoutTex } from "./packing.js";
import { dist, fromRoot } from "./paths.js";

/** @type {import("esbuild").BuildOptions} */
const COMMON = {
  bundle: true,
  minify: true,
  write: false,
  legalComments: "none",
  // The package declares itself free of side effects, but the modules of the page define elements.
  ignoreAnnotations: true,
};

/**
 * Supplies the modules that web/ui/site.d.ts declares.
 * @param {Record<string, string>} modules the source of each
 * @returns {import("esbuild").Plugin}
 */
const supply = (modules) => ({
  name: "site",
  setup(bundler) {
    // From its source, so that the module stays out of the worker's text, which then starts sooner.
    bundler.onResolve({ filter: /^#variate$/ }, () => ({ path: fromRoot("web/lib/inline.js") }));
    bundler.onResolve({ filter: /^site:/ }, ({ path }) => ({ path, namespace: "site" }));
    bundler.onLoad({ filter: /./, namespace: "site" }, ({ path }) => ({
      contents: modules[path],
      resolveDir: fromRoot("web"),
    }));
    bundler.onLoad({ filter: /\.css$/ }, async ({ path }) => {
      const { outputFiles } = await build({ ...COMMON, entryPoints: [path], external: ["*.woff2"] });
      return { contents: outputFiles?.[0].text.replace(/@font-face\{.*?\}/g, ""), loader: "text" };
    });
  },
});

/**
 * Escapes what esbuild leaves in regular expressions. A script in ASCII is read right on a page of any
 * encoding, and takes half the memory.
 * @param {string} script
 */
const asAscii = (script) =>
  script.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** The built files travel alone, so each carries these. */
const licences = () =>
  ["LICENSE", "NOTICES.md"]
    .map((name) => readFileSync(fromRoot(name), "utf8").replace(/^```.*\n/gm, ""))
    .join("\n");

/** @param {Buffer} packedWasm */
async function suppliedModules(packedWasm) {
  const course = await readCourse();
  const v = await (await import(pathToFileURL(dist("variate.js")).href)).load();
  const imports = course.map(({ id }, i) => `import lesson${i} from "./lessons/${id}.js";`);
  const entries = course.map(({ id }, i) => `"${id}": lesson${i}`);
  const packed = packCourse(course);
  const cards = await Promise.all(course.map(async ({ id }) => [id, await cardOf(v, id)]));
  const tasks = exercises.map((one) => ({
    ...one,
    task: typeset(one.task),
    hint: typeset(one.hint),
    reason: typeset(one.reason),
  }));
  const manual = readManual(v);
  return {
    "site:manual": `export default "${gzipSync(JSON.stringify(manual)).toString("base64")}";`,
    "site:exercises": `export default ${JSON.stringify(tasks)};`,
    "site:cards": `export default ${JSON.stringify(Object.fromEntries(cards))};
      export const opening = ${openingOf(v)};`,
    "site:lessons": `${imports.join("\n")}\nexport default { ${entries.join(", ")} };`,
    "site:licences": `export default ${JSON.stringify(licences())};`,
    "site:course": `export default ${JSON.stringify(packed.course)};
      export const markup = ${JSON.stringify(packed.markup)};`,
    "site:wasm": `export default "${packedWasm.toString("base64")}";`,
    "site:math-font": `export default "${(await mathFont(JSON.stringify([course, tasks]))).toString("base64")}";`,
    "site:catalog": `export const families = ${JSON.stringify(v.catalog())};
      export const algorithms = ${JSON.stringify(v.algorithms())};`,
  };
}

/** @param {Buffer} packedWasm */
export async function buildSite(packedWasm) {
  const plugins = [privateGo, withoutTex, supply(await suppliedModules(packedWasm))];
  /** @param {string} entry @param {string} [globalName] */
  async function bundle(entry, globalName) {
    const entryPoints = [fromRoot(entry)];
    const { outputFiles } = await build({
      ...COMMON,
      entryPoints,
      plugins,
      globalName,
      format: "iife",
      target: "es2022",
      // An escape would change a tagged template's raw text.
      supported: { ...PARSED_BY_OLD_SAFARI, "template-literal": false },
      define: { WORKER_SOURCE: '""' }, // the site does not use sampleParallel
    });
    return asAscii(outputFiles?.[0].text ?? "");
  }
  const [guard, engine, app, elements] = await Promise.all([
    bundle("web/ui/old-browser.js", "guard"),
    bundle("web/ui/engine/worker.js", "engine"),
    bundle("web/app.js"),
    bundle("web/elements.js"),
  ]);
  const serve = `function VARIATE_ENGINE(port, PACKED_WASM) {"use strict";${engine}engine.serve(port);}`;
  /** @type {(page: string, engineText: string) => string} */
  const script = (page, engineText) =>
    `(() => {\n${guard}if (guard.refuse()) return;\n${serve}\nconst VARIATE_ENGINE_TEXT = ${engineText};\n${page}})();\n`;
  const site = script(app, "String(VARIATE_ENGINE)");
  writeFileSync(dist("app.js"), site);
  // Another bundler may rewrite the function to use helpers from outside it, but leaves a string alone.
  const embedded = script(elements, JSON.stringify(serve));
  writeFileSync(dist("variate.elements.js"), `/*! Variate\n\n${licences()}*/\n${embedded}`);
  copyFileSync(fromRoot("web/elements.types.d.ts"), dist("variate.elements.d.ts"));

  // Either of these sequences would change where the HTML parser ends the script.
  const inlined = site.replace(/<(?=\/script|!--)/gi, "\\x3C");
  const page = readFileSync(fromRoot("web/index.html"), "utf8");
  writeFileSync(
    dist("variate-offline.html"),
    page.replace(' src="dist/app.js">', () => `>${inlined}`),
  );
}
