#!/usr/bin/env bash
# Runs the random tests with new seeds until one fails or the time is up.
set -euo pipefail
cd "$(dirname "$0")/.."

if ! [[ ${1-} =~ ^[0-9]+$ ]]; then
  echo "usage: fresh-seeds.sh MINUTES [TEST-PATTERN]" >&2
  exit 2
fi
end=$((SECONDS + 60 * $1))
pattern=${2:-Random|Loops|Supports|Sound|Ends|End$|Agree}

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
go test -c -o "$folder/tests" ./integration
cd integration

rounds=0
while [ "$SECONDS" -lt "$end" ]; do
  seed=$((RANDOM * 32768 + RANDOM + 2))
  if ! "$folder/tests" -test.run "$pattern" -rapid.seed="$seed" -rapid.checks=300 -rapid.nofailfile >"$folder/log" 2>&1; then
    grep -v 'rapid\] draw' "$folder/log"
    echo "failed with the seed $seed" >&2
    exit 1
  fi
  rounds=$((rounds + 1))
done
echo "$rounds seeds found nothing"
