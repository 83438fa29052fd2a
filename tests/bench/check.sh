#!/usr/bin/env bash
# Usage: check.sh BENCH. Runs every part once on a few files, and checks the figures that are exact.
set -euo pipefail

inputs=$(mktemp -d)
trap 'rm -rf "$inputs"' EXIT
mkdir "$inputs/deeper"
printf '%s\n' ps_2_0 'dcl t0' 'dcl_2d s0' 'texld r0, t0, s0' 'mul oC0, r0, c0' >"$inputs/a|b"
printf '%s\n' vs_2_0 'dcl_position v0' 'm4x4 oPos, v0, c0' >"$inputs/deeper/vertex"
printf '%s\n' ps_2_0 'dcl_centroid t0' 'mov oC0, t0' >"$inputs/not-for-mojoshader"
printf '\x00\x02\xff\xff\x77\x77\x00\x00\xff\xff\x00\x00' >"$inputs/unknown-opcode"
echo 'No shader.' >"$inputs/notes.pso"

report=$("$1" "$inputs" --rounds 1 | tr -s ' ')
echo "$report"

expect() {
    grep -qF -- "$1" <<<"$report" || {
        echo "the report lacks: $1" >&2
        exit 1
    }
}

expect '| Shaders, MojoShader | 4 | 2 |'
expect '| Shaders, dx9spv | 4 | 3 | 1 | 0 | 2 |'
expect '| Time per shader |'
expect '| Loops and calls: SPIR-V, bytes |'
expect '| Shaders a second |'
expect 'there is no effect that both accept'
expect 'Vertex shaders that both make valid: 1,'
expect '| Pixel shaders | navi21 | polaris10 | gfx1100 |'
expect 'only translates weighs'
expect 'Allocations when warm: 0.'

report=$("$1" "$inputs" --only driver --chips navi21 --setups ready --worst 1 --dump "$inputs")
expect 'a?b'
grep -q image_sample "$inputs/a?b.ready.txt"

report=$("$1" "$inputs" --only memory --match vertex | tr -s ' ')
expect '| Shaders, dx9spv | 1 | 1 | 0 | 0 | 1 |'
expect '| dx9spv | 0 |'

status=0
report=$("$1" --only sped 2>&1) || status=$?
((status == 2))
expect "there is no part 'sped'"
