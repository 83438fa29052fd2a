#!/usr/bin/env bash
# Installs the project, builds a copy of docs/example against it, and runs that under the validation
# layer. The layer prints to standard output, so any message from it makes the comparison fail.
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
read -ra command <<<"$CC -std=c99 -o example main.c layer.c gpu.c $dx9spv_flags \
    $(pkg-config --cflags --libs vulkan)"
"${command[@]}"

export VK_LAYER_ENABLES=VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT
LD_LIBRARY_PATH=${library%/*} ./example --validate | diff expected-output.txt -
