// Installs the package outside the checkout, as a stranger would, and runs the examples there.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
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

function install(into, source) {
  mkdirSync(into);
  writeFileSync(join(into, "package.json"), '{ "private": true, "type": "module" }');
  run(into, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", source);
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

for (const name of ["module.html", "worker.html"]) {
  test(`${name} draws`, async (t) => shows(await open(t, name), first(42)));
}

test("a Vite build draws", async (t) => {
  run(project, tool("vite"), "build", "vite", "--base", "./");
  await shows(await open(t, "vite/dist/index.html"), first(42));
});

test("a notebook on the Observable runtime draws, and reacts", async (t) => {
  const runtime = "node_modules/@observablehq/runtime";
  cpSync(fromRoot(runtime), join(project, runtime), { recursive: true });
  const page = await open(t, "notebook.html");
  await shows(page, first(42));
  await page.getByLabel("Seed").fill("7");
  await shows(page, first(7));
});

test("the course page shows two lessons from disk", async (t) => {
  const page = await open(t, pathToFileURL(join(project, "course.html")));
  await settled(page);
  for (const name of ["inversion", "box-muller"]) {
    await page.locator(`variate-lesson[name="${name}"] figure svg`).first().waitFor();
  }
});

test("installed from a git URL, it builds itself and draws", {
  skip: !existsSync(fromRoot(".git")) && "this is no git checkout",
}, () => {
  const into = join(folder, "from-git");
  install(into, `git+${pathToFileURL(fromRoot(""))}`);
  assert.match(run(into, process.execPath, "node.js"), PRINTED);
});
