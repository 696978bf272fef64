#!/usr/bin/env bash
# Grounds with fp2ground and solves with any clingo 5, printing clingo's own output.
set -u

usage="usage: run-clingo.sh [models|brave|cautious] [FP2GROUND ARGUMENTS]... [-- CLINGO ARGUMENTS...]
Exits with 0 when the solver finished, and else with the status of the side that failed.
FP2GROUND and CLINGO name the programs. Without fp2ground on PATH, it builds this checkout's."

solver_args=(--mode=clasp)
mode=${1-}
mode=${mode#--mode=}
case ${mode#--} in
  brave | cautious) solver_args+=("--enum-mode=${mode#--}"); shift ;;
  models | model) shift ;;
  help | -h) echo "$usage"; exit 0 ;;
esac

grounder_args=(--output=aspif)
while [ $# -gt 0 ] && [ "$1" != -- ]; do
  grounder_args+=("$1")
  shift
done
[ $# -eq 0 ] || shift

solver=${CLINGO:-clingo}
if ! command -v "$solver" >/dev/null; then
  echo "run-clingo.sh: cannot find $solver; on Debian and Ubuntu it is in the package gringo" >&2
  exit 2
fi

grounder=${FP2GROUND:-$(command -v fp2ground)}
if [ -z "$grounder" ]; then
  folder=$(mktemp -d) || exit 2
  trap 'rm -rf "$folder"' EXIT
  grounder=$folder/fp2ground
  go -C "$(dirname "$0")/.." build -o "$grounder" ./cmd/fp2ground || exit 2
fi

"$grounder" "${grounder_args[@]}" | "$solver" "${solver_args[@]}" "$@"
statuses=("${PIPESTATUS[@]}")

# 141 says only that the solver stopped reading.
case ${statuses[0]} in
  0 | 141) ;;
  *) exit "${statuses[0]}" ;;
esac
case ${statuses[1]} in
  10 | 20 | 30) exit "${statuses[0]}" ;;
  0) exit 3 ;; # it gave no verdict
  *) exit "${statuses[1]}" ;;
esac
