#!/usr/bin/env bash
# Feeds the default generator, and then 64 spawned streams interleaved, to dieharder.
# Usage: scripts/dieharder.sh [-a] [default] [spawned]
# It runs the Diehard and STS tests; with -a, all of dieharder's, which takes hours.
set -euo pipefail
cd "$(dirname "$0")/.."

command -v dieharder >/dev/null || { echo "dieharder is not on PATH; on Debian, apt install dieharder." >&2; exit 1; }
[ -f web/dist/variate.js ] || scripts/build.sh lib

# Dieharder's own list marks 5, 6 and 7 as suspect, and 14 as not to be used.
runs=(-d{0,1,2,3,4,8,9,10,11,12,13,15,16,100,101,102})
streams=()
for argument in "$@"; do
  case $argument in
    -a) runs=(-a) ;;
    default | spawned) streams+=("$argument") ;;
    *) echo "Usage: scripts/dieharder.sh [-a] [default] [spawned]" >&2; exit 2 ;;
  esac
done
[ ${#streams[@]} -gt 0 ] || streams=(default spawned)

# Shows each result as it comes, and then the totals.
report() {
  local line passed=0 weak=0 failed=0
  while IFS= read -r line; do
    case $line in
      *PASSED*) passed=$((passed + 1)) ;;
      *WEAK*) weak=$((weak + 1)) ;;
      *FAILED*) failed=$((failed + 1)) ;;
      *) continue ;;
    esac
    echo "$line"
  done
  echo "$passed passed, $weak weak, $failed failed"
  [ $failed -eq 0 ] && [ $passed -gt 0 ]
}

status=0
for stream in "${streams[@]}"; do
  echo "== $stream"
  # The runs share one pipe, so that each sees fresh bytes.
  node scripts/stream.js "$stream" | for run in "${runs[@]}"; do dieharder -g 200 "$run"; done | report || status=1
done
exit $status
