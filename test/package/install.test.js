// Installs the package outside the checkout, as a stranger would, and runs the examples there.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { fromRoot } from "../../scripts/build/paths.js";
import { launchChromium } from "../support/chromium.js";
import { v } from "../support/library.js";
import { serve } from "../support/server.js";
import { settled } from "../support/site.js";

const folder = mkdtempSync(join(tmpdir(), "variate-"));
const project = join(folder, "from-tarball");
const first = (seed) => String(v.normal().draw(v.rng(seed)));
const tool = (name) => fromRoot(`node_modules/.bin/${name}`);
let tarball;
let browser;
let server;

function run(cwd, command, ...args) {
  try {
    return execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });
  } catch (error) {
    throw new Error(`${command} ${args.join(" ")}\n${error.stdout}${error.stderr}`);
  }
}

function install(into, ...source) {
  mkdirSync(into);
  writeFileSync(join(into, "package.json"), '{ "private": true, "type": "module" }');
  run(into, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...source);
  cpSync(fromRoot("examples"), into, { recursive: true });
}

const PRINTED = /^mean 1\.25, in theory 1\.25\n4 pasted draws, p = \d\.\d\d\n$/;

before(async () => {
  const packed = run(fromRoot(""), "npm", "pack", "--ignore-scripts", "--pack-destination", folder);
  tarball = join(folder, packed.trim().split("\n").at(-1));
  install(project, tarball);
  browser = await launchChromium();
  server = await serve(project);
});

after(async () => {
  await browser?.close();
  server?.close();
  rmSync(folder, { recursive: true });
});

async function open(t, address) {
  const page = await browser.newPage();
  t.after(() => page.close());
  await page.goto(new URL(address, server.origin).href);
  return page;
}

const shows = (page, text) => page.locator("output", { hasText: text }).waitFor();

test("the tarball brings no other package, and draws in Node with no Go", () => {
  assert.deepEqual(
    readdirSync(join(project, "node_modules")).filter((name) => !name.startsWith(".")),
    ["variate"],
  );
  assert.match(
    execFileSync(process.execPath, ["node.js"], { cwd: project, env: {}, encoding: "utf8" }),
    PRINTED,
  );
});

test("publint and arethetypeswrong pass", () => {
  run(folder, tool("publint"), "run", tarball, "--strict");
  run(fromRoot(""), tool("attw"), tarball);
});

test("the types are exact", () => {
  cpSync(fromRoot("test/package/usage.ts"), join(project, "usage.ts"));
  run(project, tool("tsc"), "--noEmit", "--strict", "--target", "es2022", "--module", "nodenext", "usage.ts");
});

test("the types need no DOM, and no typed array with a parameter, which came in TypeScript 5.7", () => {
  const usage = readFileSync(fromRoot("test/package/usage.ts"), "utf8").replace(
    'import "variate/elements";',
    "",
  );
  writeFileSync(join(project, "server.ts"), usage);
  const options = "--noEmit --strict --target es2022 --module nodenext --lib es2023 --types node".split(" ");
  run(project, tool("tsc"), ...options, "--typeRoots", fromRoot("node_modules/@types"), "server.ts");
  for (const name of ["variate.d.ts", "variate.data.d.ts", "variate.elements.d.ts"]) {
    const types = readFileSync(join(project, "node_modules/variate/web/dist", name), "utf8");
    assert.equal(types.match(/\dArray<.*/)?.[0], undefined, name);
  }
});

for (const name of ["module.html", "alone.html", "worker.html"]) {
  test(`${name} draws`, async (t) => shows(await open(t, name), first(42)));
}

test("a Vite build draws", async (t) => {
  run(project, tool("vite"), "build", "vite", "--base", "./");
  await shows(await open(t, "vite/dist/index.html"), first(42));
});

/** Bundles a script with esbuild, as Vite 6 does, and opens a page that runs it. */
async function openBundle(t, contents, options, html = "<output></output>") {
  const stdin = { contents, resolveDir: project };
  const outfile = join(project, "bundled/main.js");
  await build({ stdin, outfile, bundle: true, minify: true, format: "esm", logLevel: "error", ...options });
  writeFileSync(join(project, "bundled/index.html"), `${html}<script type="module" src="main.js"></script>`);
  return open(t, "bundled/index.html");
}

for (const [name, options] of Object.entries({
  "Vite 6's default target": {
    target: ["es2020", "edge88", "firefox78", "chrome87", "safari14"],
    supported: { destructuring: true }, // as Vite 6's own esbuild takes it to be
  },
  "ES2016, with names kept": { target: "es2016", keepNames: true, supported: { bigint: true } },
})) {
  test(`the elements draw, in their worker, when bundled for ${name}`, async (t) => {
    const html =
      '<variate-lesson name="inversion"></variate-lesson><variate-plot dist="normal()"></variate-plot>';
    const page = await openBundle(t, 'import "variate/elements";', options, html);
    await settled(page);
    assert.deepEqual(await page.getByRole("alert").allTextContents(), []);
    for (const tag of ["variate-lesson", "variate-plot"])
      await page.locator(`${tag} figure svg`).first().waitFor();
    assert.equal(page.workers().length, 1);
  });
}

const drawing = (options) => `import { load } from "variate";
  load(${options}).then((v) => v.normal().draw(v.rng(42)), (error) => error.message)
    .then((text) => (document.querySelector("output").value = text));`;

for (const format of ["esm", "iife"]) {
  test(`where esbuild's ${format} leaves the module behind, the error names variate/inline`, async (t) =>
    shows(await openBundle(t, drawing(""), { format }), '"variate/inline"'));
}

test("a bundler can take the module as a file", async (t) => {
  const script = `import wasm from "variate/variate.wasm";${drawing("{ wasm }")}`;
  await shows(await openBundle(t, script, { loader: { ".wasm": "file" } }), first(42));
});

test("a notebook on the Observable runtime draws, and reacts", async (t) => {
  const runtime = "node_modules/@observablehq/runtime";
  cpSync(fromRoot(runtime), join(project, runtime), { recursive: true });
  const page = await open(t, "notebook.html");
  await shows(page, first(42));
  await page.getByLabel("Seed").fill("7");
  await shows(page, first(7));
});

test("the manual's cells for a hosted site load it from another origin that allows it", async (t) => {
  const host = await serve(fromRoot("web"), {
    "/dist/variate.inline.js": { headers: { "access-control-allow-origin": "*" } },
  });
  t.after(() => host.close());
  const manual = readFileSync(fromRoot("docs/notebooks.md"), "utf8");
  const cells = [...manual.matchAll(/site hosted \| `(.*)` \|/g)].map(([, cell]) => cell);
  assert.equal(cells.length, 2);
  const page = await open(t, "module.html");
  for (const cell of cells) {
    const code = cell.replace("https://example.org/variate", host.origin);
    const drawn = `(async () => { ${code}; return (await v).normal().sample(1, { seed: 42 })[0]; })()`;
    assert.equal(String(await page.evaluate(drawn)), first(42));
  }
});

test("the course page shows two lessons from disk", async (t) => {
  const page = await open(t, pathToFileURL(join(project, "course.html")));
  await settled(page);
  for (const name of ["inversion", "box-muller"]) {
    await page.locator(`variate-lesson[name="${name}"] figure svg`).first().waitFor();
  }
});

const skip = !existsSync(fromRoot(".git")) && "this is no git checkout";

test("npm pack works in a fresh clone", { skip }, () => {
  const clone = join(folder, "clone");
  run(folder, "git", "clone", fromRoot(""), clone);
  const report = run(clone, "npm", "pack", "--json", "--dry-run", "--prefer-offline");
  const [{ files }] = Object.values(JSON.parse(report));
  assert.ok(files.some(({ path }) => path === "web/dist/variate.wasm"));
});

test("installed from a git URL, it builds itself and draws", { skip }, () => {
  const into = join(folder, "from-git");
  install(into, "--allow-git=root", `git+${pathToFileURL(fromRoot(""))}`);
  assert.match(run(into, process.execPath, "node.js"), PRINTED);
});
