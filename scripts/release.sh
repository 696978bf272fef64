#!/usr/bin/env bash
# Builds static archives for Linux, macOS and Windows into dist/. For its flags, pass --help.
set -euo pipefail
cd "$(dirname "$0")/.."
exec go run ./cmd/fp2ground/internal/release --version "$(git describe --tags --always --dirty 2>/dev/null || echo unknown)" "$@"
