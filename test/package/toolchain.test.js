// The build's choice of Go, with a stand-in for a newer one on the PATH.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { PINNED } from "../../scripts/build/toolchain.js";

const NEWER_GO = `#!/bin/sh
case "$GOTOOLCHAIN $ONLINE" in
  local*) echo go1.99.0 ;;
  *true) echo "$GOTOOLCHAIN" ;;
  *) echo "go: download $GOTOOLCHAIN: toolchain not available" >&2; exit 1 ;;
esac
`;

function choose(t, online) {
  const folder = mkdtempSync(join(tmpdir(), "variate-"));
  t.after(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "go"), NEWER_GO, { mode: 0o755 });
  const module = new URL("../../scripts/build/toolchain.js", import.meta.url);
  const script = `import("${module}").then((m) => console.log(m.findToolchain().version))`;
  const env = { PATH: folder, GOTOOLCHAIN: "local", ONLINE: online };
  return spawnSync(process.execPath, ["-e", script], { env, encoding: "utf8" });
}

test("another Go is asked for the pinned one, whatever GOTOOLCHAIN says", (t) => {
  const { stdout, stderr } = choose(t, true);
  assert.deepEqual([stdout, stderr], [`${PINNED}\n`, ""]);
});

test("where that cannot be fetched, the build says why and goes on with the installed one", (t) => {
  const { stdout, stderr } = choose(t, false);
  assert.equal(stdout, "go1.99.0\n");
  assert.match(stderr, /toolchain not available\n.* could not be fetched, so the build uses go1\.99\.0/);
});
