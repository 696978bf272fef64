#!/usr/bin/env bash
# Grounds with fp2ground and solves with any clingo 5, printing clingo's own output.
set -u

usage="usage: run-clingo.sh [models|brave|cautious] [FP2GROUND ARGUMENTS]... [-- CLINGO ARGUMENTS...]
Exits with 0 when the solver finished, and else with the status of the side that failed.
FP2GROUND and CLINGO name the programs. Without fp2ground on PATH, it builds this checkout's."

solver_args=()
mode=${1-}
mode=${mode#--mode=}
case ${mode#--} in
  brave | cautious) mode=${mode#--}; shift ;;
  models | model) mode=models; shift ;;
  help | -h) echo "$usage"; exit 0 ;;
  *) mode=models ;;
esac

grounder_args=(--output=aspif)
while [ $# -gt 0 ] && [ "$1" != -- ]; do
  grounder_args+=("$1")
  shift
done
[ $# -eq 0 ] || shift

# As with --solve, only optimal answer sets count: for consequences, and towards a number of models.
[ "$mode" = models ] || solver_args+=("--enum-mode=$mode")
counts=no wanted=1 previous=
for arg in "$@"; do
  case $previous/$arg in
    -n/* | --models/*) counts=yes wanted=$arg ;;
    */-n?* | */--models=*) counts=yes wanted=${arg#-n} wanted=${wanted#*=} ;;
    /[0-9]* | *=*/[0-9]*) counts=yes wanted=$arg ;;
    */--proj*) [ "$mode" = models ] || { echo "run-clingo.sh: $arg would hide $mode consequences" >&2; exit 2; } ;;
  esac
  previous=$arg
done
if [ "$mode" != models ] && [ $counts = yes ] && [ "$wanted" != 0 ]; then
  echo "run-clingo.sh: $mode consequences are those of all answer sets, not of $wanted" >&2
  exit 2
fi
if [ "$mode" != models ] || [ $counts = yes ]; then
  [[ " $* " == *" --opt-m"* ]] || solver_args+=(--opt-mode=optN)
fi
# Consequences are found step by step, and only the last step is true.
[ "$mode" = models ] || [[ " $* " =~ \ (-q|--qu) ]] || solver_args+=(--quiet=1)

# Under #project (statement 3 of aspif), the solver would find only the consequences that it names.
without_projection() {
  if [ "$mode" = models ]; then cat; else grep -av '^3 '; fi
}

# This passes the output on, and fails if the answer shown may not be optimal.
require_optimum() {
  awk '{ print; fflush() } /^ *Optimum *: (unknown|no)/ { open = 1 } END { exit open }'
}

solver=${CLINGO:-clingo}
if ! command -v "$solver" >/dev/null; then
  echo "run-clingo.sh: cannot find $solver; on Debian and Ubuntu it is in the package gringo" >&2
  exit 2
fi

# Only clingo needs this flag to read aspif. It would switch off the theory of clingo-dl and its kin.
if [[ $("$solver" --version 2>/dev/null </dev/null) =~ ^(py)?clingo\ version ]]; then
  solver_args+=(--mode=clasp)
fi

grounder=${FP2GROUND:-$(command -v fp2ground)}
if [ -z "$grounder" ]; then
  folder=$(mktemp -d) || exit 2
  trap 'rm -rf "$folder"' EXIT
  grounder=$folder/fp2ground
  go -C "$(dirname "$0")/.." build -o "$grounder" ./cmd/fp2ground || exit 2
fi

"$grounder" "${grounder_args[@]}" | without_projection | "$solver" ${solver_args[@]+"${solver_args[@]}"} "$@" | require_optimum
statuses=("${PIPESTATUS[@]}")

# 141 says only that the solver stopped reading.
case ${statuses[0]} in
  0 | 141) ;;
  *) exit "${statuses[0]}" ;;
esac
case ${statuses[2]} in
  20 | 30) exit "${statuses[0]}" ;;
  10) [ "$mode" = models ] && [ "$wanted" != 0 ] && [ "${statuses[3]}" = 0 ] || exit 3 ;; # it stopped short
  0 | 1 | 11) exit 3 ;; # it reached a limit
  *) exit "${statuses[2]}" ;;
esac
