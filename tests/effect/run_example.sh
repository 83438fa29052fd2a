#!/usr/bin/env bash
# Usage: run_example.sh EXAMPLE WRITE_SAMPLES GUIDE
# Runs the example as the guide shows, and compares what it prints with the guide. The effect
# beside the guide must be the one that WRITE_SAMPLES makes.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
"$2" "$work" "$work"
effect=$(dirname "$3")/daylight.xnb
cmp "$work/daylight.xnb" "$effect"
sed -n '/effect_example docs.daylight.xnb Hour 12/,/^`/p' "$3" | sed -e 1d -e \$d >"$work/expected"
[[ -s $work/expected ]]
"$1" "$effect" Hour 12 | diff "$work/expected" -
