// Playwright cannot drive a stock Firefox, so a page of our own runs the checks and posts what it found.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { test } from "node:test";
import { findProgram } from "../../scripts/browsers.js";
import { fromRoot } from "../../scripts/build/paths.js";
import { specsOf } from "../support/catalog.js";
import { fingerprints } from "../support/fingerprint.js";
import { v } from "../support/library.js";
import { serve } from "../support/server.js";

const firefox = findProgram("FIREFOX", ["firefox-esr", "firefox"]);

/** Firefox asks for no name, so it reaches nothing but the test's server. */
const PREFERENCES = {
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
};

/** Runs in Firefox: opens a route of the site, presses a button, and reports what is drawn. */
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

test("in Firefox the page works, and a seed gives Node's draws", {
  skip: !firefox && "Firefox is not installed",
  timeout: 240_000,
}, async (t) => {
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
  const profile = mkdtempSync(join(tmpdir(), "variate-"));
  const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});`);
  writeFileSync(join(profile, "user.js"), lines.join("\n"));
  const child = spawn(
    firefox,
    ["--headless", "--no-remote", "--profile", profile, `${server.origin}/check.html`],
    {
      stdio: "ignore",
      env: { ...process.env, HOME: profile },
    },
  );
  const exited = once(child, "exit");
  t.after(async () => {
    child.kill();
    await exited;
    server.close();
    rmSync(profile, { recursive: true, maxRetries: 5 });
  });
  assert.deepEqual(await reported, { prints: await fingerprints(v, specs), lesson: true, playground: true });
});
