#!/usr/bin/env bash
# Builds, then runs every test: Go, the built wasm under Node, and the page in Chromium.
# With "quick", runs a part that takes under a minute and needs no browser.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/build.sh

if [ "${1:-}" = quick ]; then
  go test ./core ./core/host ./core/internal/{kernel,numeric,rng,special,truth}
  exec node --test --test-reporter=dot \
    test/node/{builders,checks,data,density,docs,functions,interface,link,loading,released,streams,vectors}.test.js
fi

has_chromium() { node -e 'import("./scripts/browsers.js").then((b) => b.findChromium())' 2>/dev/null; }
if ! has_chromium && [ -z "${CHROMIUM:-}" ]; then
  scripts/apt-install.sh chromium || true
fi
if ! has_chromium; then
  echo "The browser tests need Chromium or Chrome. Install it (apt-get install chromium," >&2
  echo "or brew install --cask chromium), or set CHROMIUM to the path of the program." >&2
  exit 1
fi

go test ./core/...
node --test --test-reporter=spec test/node/*.test.js
node --test --test-reporter=spec --test-concurrency=1 test/browser/*.test.js test/package/*.test.js
