#!/usr/bin/env bash
# Times Variate beside its peers in Chromium and Node.
#   scripts/bench.sh [PATTERN]   only the rows whose names match
#   scripts/bench.sh --write     all rows, written into docs/performance.md
set -euo pipefail
cd "$(dirname "$0")/.."
scripts/build.sh >/dev/null
node bench/run.js "$@"
