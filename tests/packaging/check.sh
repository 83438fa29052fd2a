#!/usr/bin/env bash
# Usage: check.sh NAME. Runs check_NAME, with the environment that meson.build gives.
set -euo pipefail
export LC_ALL=C
unset LD_LIBRARY_PATH # Meson points it at the build, which would hide the installed library

read -ra cc <<<"$CC"
host=$SOURCE_DIR/tests/packaging/host
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
    printf '%s\n' "$@" >&2
    exit 1
}

# expect_none MESSAGE: fails with the lines of standard input, if there are any.
expect_none() {
    local lines
    lines=$(cat)
    [[ -z $lines ]] || fail "$1:" "$lines"
}

needed_libraries() {
    readelf --dynamic "$1" | sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p'
}

defined_symbols() {
    nm --defined-only "$@" | awk 'NF == 3 { print $3 }' | sort -u
}

declared_functions() {
    cat "$SOURCE_DIR"/include/dx9spv/*.h | grep -v '^#' | tr '\n' ' ' |
        grep -o 'DX9SPV_API [^(;]*(' | sed 's/.*[ *]\(\w*\)($/\1/' | sort -u
}

run_host() {
    local seen
    seen=$("$@")
    [[ $seen == "$VERSION" ]] || fail "the host saw version '$seen', not $VERSION"
}

check_needs_only_libc() {
    needed_libraries "$SHARED_LIBRARY" | awk '!/^lib[cm]\.so/' |
        expect_none "the shared library also needs"
}

check_exports() {
    diff <(declared_functions) <(defined_symbols --dynamic "$SHARED_LIBRARY") ||
        fail "the headers (<) and the exports (>) differ"
}

# Names that start with two underscores are the compiler's own.
check_private_names() {
    defined_symbols --extern-only "$STATIC_LIBRARY" | awk '!/^(dx9spv_|__)/' |
        expect_none "these globals could collide with a host's"
}

check_no_mutable_state() {
    objdump --syms "$STATIC_LIBRARY" | awk '/ O \.(data|bss)/ && !/\.data\.rel\.ro/' |
        expect_none "these variables are writable"
}

# A game's crash report must get from inside the library back to the game.
check_backtrace() {
    "${cc[@]}" -rdynamic -I"$SOURCE_DIR/include" -o "$scratch/backtrace" "$host/../backtrace.c" \
        "$SHARED_LIBRARY"
    LD_LIBRARY_PATH=${SHARED_LIBRARY%/*} "$scratch/backtrace" | tee "$scratch/frames"
    sed -n '/libdx9spv\.so/,$p' "$scratch/frames" | grep -F '(main+' ||
        fail "the backtrace does not reach main through the library"
}

# installed PATTERN: prints the one installed file whose path ends so.
installed() {
    find "$scratch/root" -path "*/$1" | grep . || fail "$1 is not installed"
}

check_installed_command() {
    installed man1/dx9spv.1
    local command
    command=$(installed bin/dx9spv)
    "$command" --version | grep -F "$VERSION"
    "$command" dump - <<<$'ps.1.0\ntex t0\nlrp r0, t0, v0, t0' | grep FMix
    "$command" test "$SOURCE_DIR/tests/demo"
    mkdir "$scratch/empty"
    (cd "$scratch/empty" && "$command" selftest --no-skips --only lrp-dp3/ --report report)
    python3 -m json.tool "$scratch/empty/report/report.json" >/dev/null
}

check_shared_host() {
    local soname=libdx9spv.so.${VERSION%%.*} library flags
    library=$(installed "$soname")
    read -ra flags <<<"$(pkg-config --cflags --libs dx9spv)"

    "${cc[@]}" -std=c99 -o "$scratch/shared" "$host/host.c" "${flags[@]}"
    needed_libraries "$scratch/shared" | grep -Fx "$soname"
    LD_LIBRARY_PATH=${library%/*} run_host "$scratch/shared"

    "${CXX:-c++}" -std=c++11 -o "$scratch/c++" -x c++ "$host/host.c" "${flags[@]}"
    LD_LIBRARY_PATH=${library%/*} run_host "$scratch/c++"
}

check_static_host() {
    local flags
    read -ra flags <<<"$(pkg-config --static --cflags --libs dx9spv)"
    "${cc[@]}" -o "$scratch/static" "$host/host.c" "${flags[@]/#-ldx9spv/-l:libdx9spv.a}" \
        -Wl,-Map="$scratch/map" -s
    run_host "$scratch/static"
    echo "stripped, a static host that only translates has $(wc -c <"$scratch/static") bytes"

    # Meson names each object after its folder, and the map lists those that the linker took.
    ar t "$STATIC_LIBRARY" | grep '^effect_'
    # Of asm/, DX9SPV_OPTION_DEBUG_SOURCE needs the printer.
    grep -o 'libdx9spv\.a([^)]*)' "$scratch/map" | sort -u |
        awk '/\((effect|asm|check|compress|fixed)_/ && !/\(asm_(disassemble|spelling)\./' |
        expect_none "a host that only translates also links"
}

# run_cmake_host COMPILER [OPTION OF cmake...]
run_cmake_host() {
    local build=$scratch/cmake-$1
    CC=$1 cmake -G Ninja -S "$host" -B "$build" "${@:2}"
    cmake --build "$build"
    run_host "$build/host"
}

check_cmake_package() {
    local compiler
    mv "$scratch/root$PREFIX" "$scratch/moved prefix"
    for compiler in gcc clang; do
        run_cmake_host $compiler -DCMAKE_PREFIX_PATH="$scratch/moved prefix"
        ldd "$scratch/cmake-$compiler/host" | grep -F 'moved prefix'
    done
}

check_install() {
    meson install -C "$BUILD_DIR" --no-rebuild --quiet --destdir "$scratch/root"
    local header description
    for header in "$SOURCE_DIR"/include/dx9spv/*.h; do
        installed "dx9spv/${header##*/}"
    done
    if [[ $WITH_COMMAND == true ]]; then
        check_installed_command
    fi

    description=$(installed dx9spv.pc)
    export PKG_CONFIG_PATH='' PKG_CONFIG_LIBDIR=${description%/*}
    export PKG_CONFIG_SYSROOT_DIR=$scratch/root
    pkg-config --exact-version="$VERSION" dx9spv
    check_shared_host
    check_static_host
    check_cmake_package
}

# It must give the library's bytes, with no warning and no name but the API's.
check_single_file() {
    local folder="$scratch/single file" compiler build
    DX9SPV_NO_INSTALL=1 "$SOURCE_DIR/dev" single-file "$folder"
    grep '#include' "$folder/dx9spv.c" | awk '/"|spirv/' | expect_none "the single file needs"
    find "$SHADERS" -type f | sort >"$scratch/inputs"
    for compiler in gcc clang; do
        build=$scratch/cmake-$compiler
        run_cmake_host $compiler -DSINGLE_FILE="$folder" \
            -DCMAKE_C_FLAGS='-Wall -Wextra -Wpedantic -Werror'
        diff <(declared_functions) <(defined_symbols --extern-only "$build/dx9spv/libdx9spv.a") ||
            fail "the headers (<) and the single file's globals (>) differ"
        diff <("$DIGEST" <"$scratch/inputs") <("$build/digest" <"$scratch/inputs") ||
            fail "the library (<) and the single file (>) translate differently"
    done
}

# The source may be an unpacked archive, or have changes, so the test makes a repository of it.
commit_copy_of_source() {
    mkdir -p "$1/subprojects"
    cp -R "$SOURCE_DIR"/{meson.build,meson_options.txt,LICENSE,include,src,tests} "$1"
    cp -R "$SOURCE_DIR"/subprojects/{*.wrap,packagefiles} "$1/subprojects"
    # The wrap of SPIRV-Headers is the fallback here too, and must not be downloaded again.
    if [[ -d $SOURCE_DIR/subprojects/spirv-headers ]]; then
        cp -R "$SOURCE_DIR/subprojects/spirv-headers" "$1/subprojects"
        rm -rf "$1/subprojects/spirv-headers/.git"
    fi
    git -C "$1" init --quiet --initial-branch=main
    git -C "$1" add .
    git -C "$1" -c user.name=test -c user.email=test@example.org -c commit.gpgsign=false \
        commit --quiet --no-verify --message=Copy
}

check_subproject() {
    commit_copy_of_source "$scratch/upstream"
    cp -R "$host" "$scratch/host"
    mkdir "$scratch/host/subprojects"
    printf '%s\n' '[wrap-git]' "url = file://$scratch/upstream" 'revision = main' \
        '[provide]' 'dependency_names = dx9spv' >"$scratch/host/subprojects/dx9spv.wrap"

    meson setup --force-fallback-for=dx9spv "$scratch/build" "$scratch/host" | tee "$scratch/log"
    awk 'tolower($0) ~ /vulkan|volk|spirv-tools|cmocka|png/' "$scratch/log" |
        expect_none "the subproject looks for"
    meson compile -C "$scratch/build"
    run_host "$scratch/build/host"

    find "$scratch/build/subprojects" -name '*.o' -not -path '*/libdx9spv.a.p/*' |
        expect_none "the subproject also builds"
    [[ $(meson introspect --tests "$scratch/build") == '[]' ]] || fail "the subproject adds tests"
}

check_dist() {
    commit_copy_of_source "$scratch/upstream"
    meson setup -Dcommand=false -Dtests=false "$scratch/build" "$scratch/upstream"
    meson dist -C "$scratch/build" --no-tests --formats gztar
    local name
    for name in dx9spv.c dx9spv/dx9spv.h CMakeLists.txt; do
        tar -tf "$scratch"/build/meson-dist/*.tar.gz "dx9spv-$VERSION/single-file/$name"
    done
}

"check_$1"
