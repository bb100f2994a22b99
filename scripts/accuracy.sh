#!/bin/sh
# Measures every family against its stored table, in WebAssembly under Node, and
# rewrites the table of worst errors in docs/accuracy.md.
set -eu
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
GOOS=js GOARCH=wasm go test -c -o "$work/truth.wasm" ./core/internal/truth
page=$PWD/docs/accuracy.md
runner=$(go env GOROOT)/lib/wasm/go_js_wasm_exec
cd core/internal/truth
# Go's wasm runtime has room for only a short environment.
env -i PATH="$PATH" "$runner" "$work/truth.wasm" -test.run TestReport -report "$page"
echo "wrote docs/accuracy.md"
