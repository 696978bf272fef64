#!/usr/bin/env bash
# Runs all tests. Arguments go to go test. The tests need clingo and make, so it installs those or says how.
set -euo pipefail
cd "$(dirname "$0")/.."

install_with_apt() {
  local as_root=()
  command -v apt-get >/dev/null || return 1
  if [ "$(id -u)" -ne 0 ]; then
    sudo -n true 2>/dev/null || return 1
    as_root=(sudo)
  fi
  "${as_root[@]}" apt-get update -qq && "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq gringo make
}

if ! command -v clingo >/dev/null || ! command -v make >/dev/null; then
  echo "installing clingo and make, which the tests need" >&2
  if ! install_with_apt && ! { command -v brew >/dev/null && brew install clingo; }; then
    cat >&2 <<'TEXT'
Could not install them. Install make, and clingo in one of these ways, then run this again:
  sudo apt-get install gringo
  brew install clingo
  conda install -c potassco clingo
TEXT
    exit 1
  fi
fi

exec go test -timeout 40m "$@" ./...
