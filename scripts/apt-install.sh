#!/usr/bin/env bash
# Installs Debian packages, if this machine has apt and lets it run with no password.
set -euo pipefail
command -v apt-get >/dev/null
as_root=()
[ "$(id -u)" = 0 ] || as_root=(sudo -n)
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
