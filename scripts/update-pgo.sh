#!/usr/bin/env bash
# Records the CPU profile that go build optimises the command for. Run it after changing a hot path.
set -euo pipefail
cd "$(dirname "$0")/.."
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
go test -trimpath -c -o "$folder/workloads" .
"$folder/workloads" -test.run '^$' -test.bench Workloads -test.benchtime 10x -test.cpuprofile cmd/fp2ground/default.pgo
