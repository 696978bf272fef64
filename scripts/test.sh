#!/usr/bin/env bash
# Runs all tests. Arguments go to go test. The tests need clingo, make, Python and SWI-Prolog, so it installs those or says how.
set -euo pipefail
cd "$(dirname "$0")/.."

install_with_apt() {
  local as_root=()
  command -v apt-get >/dev/null || return 1
  if [ "$(id -u)" -ne 0 ]; then
    sudo -n true 2>/dev/null || return 1
    as_root=(sudo)
  fi
  "${as_root[@]}" apt-get update -qq && "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends gringo make python3 swi-prolog-nox
}

if ! hash clingo make python3 swipl 2>/dev/null; then
  echo "installing clingo, make, Python and SWI-Prolog, which the tests need" >&2
  if ! install_with_apt && ! { command -v brew >/dev/null && brew install clingo swi-prolog python; }; then
    cat >&2 <<'TEXT'
Could not install them. Install make, python3 and swipl, and clingo in one of these ways, then run this again:
  sudo apt-get install gringo
  brew install clingo
  conda install -c potassco clingo
TEXT
    exit 1
  fi
fi

exec go test -timeout 40m "$@" ./...
