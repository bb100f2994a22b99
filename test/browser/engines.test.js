// Playwright cannot drive a stock Firefox or WebKit, so a page of our own runs the checks and posts
// what it found.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { after, test } from "node:test";
import { findProgram } from "../../scripts/browsers.js";
import { fromRoot } from "../../scripts/build/paths.js";
import { specsOf } from "../support/catalog.js";
import { fingerprints } from "../support/fingerprint.js";
import { v } from "../support/library.js";
import { serve } from "../support/server.js";

const firefox = findProgram("FIREFOX", ["firefox-esr", "firefox"]);
/** Safari's engine, as Debian's webkit2gtk-driver installs it. */
const webkit = findProgram(
  "WEBKIT",
  [],
  (existsSync("/usr/lib") ? readdirSync("/usr/lib") : []).map(
    (folder) => `/usr/lib/${folder}/webkit2gtk-4.1/MiniBrowser`,
  ),
);
const xvfb = findProgram("XVFB", ["Xvfb"]);

const homes = mkdtempSync(join(tmpdir(), "variate-"));
after(() => rmSync(homes, { recursive: true, maxRetries: 5 }));

/** Firefox asks for no name, so it reaches nothing but the test's server. */
const PREFERENCES = {
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
};

/** Runs in the browser: opens a route of the site, presses a button, and reports what is drawn. */
async function look(route, button) {
  const frame = Object.assign(document.createElement("iframe"), {
    src: `index.html#/${route}`,
    width: 1200,
    height: 900,
  });
  document.body.append(frame);
  const within = (root) =>
    [...root.querySelectorAll("*")].flatMap((e) => [e, ...(e.shadowRoot ? within(e.shadowRoot) : [])]);
  const all = (selector) => within(frame.contentDocument).filter((e) => e.matches(selector));
  async function settle() {
    for (let tries = 0; tries < 300; tries++) {
      await new Promise((resolve) => setTimeout(resolve, 200));
      if (all("figure svg").length > 0 && all("[data-busy]").length === 0) return;
    }
    throw new Error(`${route} drew nothing`);
  }
  await settle();
  const drawing = () =>
    all("figure svg")
      .map((svg) => svg.innerHTML)
      .join();
  const first = drawing();
  all("button")
    .find((e) => (e.getAttribute("aria-label") ?? e.textContent).trim() === button)
    .click();
  await settle();
  const changed = drawing() !== first;
  frame.remove();
  return changed;
}

/** Starts a program that the end of the test ends. */
function start(t, program, args, options) {
  const child = spawn(program, args, { stdio: "ignore", ...options });
  const exited = once(child, "exit");
  t.after(async () => {
    child.kill();
    await exited;
  });
  return { child, exited };
}

function openFirefox(t, home, address) {
  const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});`);
  writeFileSync(join(home, "user.js"), lines.join("\n"));
  const args = ["--headless", "--no-remote", "--profile", home, address];
  return start(t, firefox, args, { env: { ...process.env, HOME: home } });
}

/** WebKitGTK has no headless mode, so it gets a display of its own. */
async function openWebKit(t, home, address) {
  const args = ["-displayfd", "1", "-nolisten", "tcp"];
  const { child } = start(t, xvfb, args, { stdio: ["ignore", "pipe", "ignore"] });
  const display = String(await once(child.stdout, "data")).trim();
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    DISPLAY: `:${display}`,
    WEBKIT_DISABLE_COMPOSITING_MODE: "1",
  };
  return start(t, webkit, [address], { env });
}

for (const [name, installed, open] of [
  ["Firefox", firefox, openFirefox],
  ["WebKit", webkit && xvfb, openWebKit],
]) {
  const options = { skip: !installed && `${name} is not installed`, timeout: 240_000 };
  test(`in ${name} the page works, and a seed gives Node's draws`, options, async (t) => {
    const specs = v.catalog().flatMap(specsOf);
    const script = `
    const check = async () => ({
      prints: await (${fingerprints})(await Variate.load(), ${JSON.stringify(specs)}),
      lesson: await (${look})("lesson/inversion", "Step"),
      playground: await (${look})("playground", "New seed"),
    });
    check().catch((error) => ({ error: String(error) })).then((found) => fetch("/report", { method: "POST", body: JSON.stringify(found) }));`;
    let report;
    const reported = new Promise((resolve) => {
      report = resolve;
    });
    const server = await serve(fromRoot("web"), {
      "/check.html": {
        body: '<!doctype html><meta charset="utf-8"><body><script src="dist/variate.global.js"></script><script src="check.js"></script>',
      },
      "/check.js": { body: script },
      "/report": (request, response) => report(json(request).finally(() => response.end())),
    });

    t.after(() => server.close());
    const home = mkdtempSync(join(homes, name));
    const { exited } = await open(t, home, `${server.origin}/check.html`);
    const found = await Promise.race([reported, exited.then(() => `${name} ended`)]);
    assert.deepEqual(found, { prints: await fingerprints(v, specs), lesson: true, playground: true });
  });
}
