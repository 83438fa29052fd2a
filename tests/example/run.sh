#!/usr/bin/env bash
# Installs the project, builds a copy of docs/example against it, and checks that.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
meson install -C "$BUILD_DIR" --no-rebuild --quiet --destdir "$work/root"
cp -R "$SOURCE_DIR/docs/example" "$work"
cd "$work/example"

description=$(find "$work/root" -name dx9spv.pc)
library=$(find "$work/root" -name libdx9spv.so)
dx9spv_flags=$(PKG_CONFIG_PATH=${description%/*} PKG_CONFIG_SYSROOT_DIR=$work/root \
    pkg-config --cflags --libs dx9spv)
read -ra command <<<"$CC -std=c99 -o example $(echo ./*.c) $dx9spv_flags \
    $(pkg-config --cflags --libs vulkan)"
"${command[@]}"

LD_LIBRARY_PATH=${library%/*} "$SOURCE_DIR/tests/example/check.sh" ./example
