#!/usr/bin/env bash
# Installs the npm packages and builds web/dist. With "lib" or "site", builds only that part.
set -euo pipefail
cd "$(dirname "$0")/.."

need() { command -v "$1" >/dev/null || { echo "Variate is built with $2, and $1 is not on PATH." >&2; exit 1; }; }
need go "Go 1.26 or later"
need node "Node 20 or later"

node scripts/build/index.js "$@"
