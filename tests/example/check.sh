#!/usr/bin/env bash
# Usage: check.sh COMMAND... Runs the example, under the validation layer. The layer prints to
# standard output, so any message from it makes the comparison fail.
set -euo pipefail

# The driver leaks, and is unloaded before LeakSanitizer could tell its memory from ours.
export ASAN_OPTIONS=detect_leaks=0

expected=$(<"$(dirname "$0")/../../docs/example/expected-output.txt")
output=$("$@" --validate) || {
    echo "$output"
    exit 1
}
# Without libraries, the first draw with each pair of shaders waits for its pipeline.
if [[ $* == *--no-libraries* || $output == *'without pipeline libraries'* ]]; then
    expected=${expected/with pipeline libraries, 0/without pipeline libraries, 2}
fi
diff <(echo "$expected") <(echo "$output")
