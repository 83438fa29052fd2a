#!/bin/sh
# run_draw_test.sh DRAW_TEST LIBRARY: also fails on a validation error, which only the layer prints,
# and if the library could disturb a game into which it is preloaded.
set -u

output=$("$1" 2>&1)
status=$?
printf '%s\n' "$output"
[ "$status" -eq 0 ] || exit "$status"

fail() {
    echo "$1" >&2
    exit 1
}

! printf '%s\n' "$output" | grep -q 'Validation Error' || fail "the validation layer objects"
exports=$(nm -D --defined-only "$2" | grep ' T ')
[ "$(printf '%s\n' "$exports" | grep -c ' MOJOSHADER_')" -eq 26 ] || fail "not 26 functions"
! printf '%s\n' "$exports" | grep -v ' MOJOSHADER_\| _init$\| _fini$' || fail "more is exported"
! readelf -d "$2" | grep 'NEEDED.*\(SDL\|dx9spv\)' || fail "the library does not stand alone"
