"""Usage: single_file.py [OUTPUT_DIR]

Writes the library as dx9spv.c, beside its public headers and a CMakeLists.txt. The folder is
single-file/ in the source tree unless told.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from private_names import DEFINITION, private_names

HERE = Path(__file__).resolve().parent
SOURCES = HERE.parent
ROOT = SOURCES.parent
OUTSIDE_THE_LIBRARY = {"dependencies", "fna", "tools"}

OWN_OR_SPIRV_INCLUDE = re.compile(r'^#include (?:"(.+)"|<(spirv/.+)>).*\n', re.MULTILINE)

PREAMBLE = """\
/* dx9spv, the whole library in one file. It is generated, so change the sources instead.
 * Compile it as C11, with the folder that holds dx9spv/ on the include path.
 *
{licence} */

/* Folded constants must have the same bits on every machine, so no product may be fused. */
#if defined(__clang__)
#pragma STDC FP_CONTRACT OFF
#elif defined(_MSC_VER)
#pragma fp_contract(off)
#elif defined(__FP_FAST_FMAF)
#pragma GCC optimize("fp-contract=off")
#endif

/* Some constants of SPIR-V's headers go unused, and some functions serve only the command. */
#ifdef __GNUC__
#pragma GCC diagnostic ignored "-Wunused-function"
#pragma GCC diagnostic ignored "-Wunused-const-variable"
#endif
"""


def spirv_folders() -> list[Path]:
    """Where SPIRV-Headers may be. The system's copy comes first, as in the build."""
    folders = [Path("/usr/local/include"), Path("/usr/include")]
    if shutil.which("pkg-config"):
        query = ["pkg-config", "--variable=includedir", "SPIRV-Headers"]
        answer = subprocess.run(query, capture_output=True, text=True, check=False).stdout
        folders[:0] = map(Path, answer.splitlines())
    checkout = Path(os.environ.get("MESON_PROJECT_SOURCE_ROOT", ROOT))
    return [*folders, checkout / "subprojects/spirv-headers/include"]


def find_file(name: str, folders: list[Path]) -> Path:
    for folder in folders:
        if (folder / name).is_file():
            return folder / name
    sys.exit(f"{name} is in none of: {', '.join(map(str, folders))}")


def expand(name: str, folders: list[Path], seen: set[str]) -> str:
    """A file with the headers that it is the first to include."""
    if name in seen:
        return ""
    seen.add(name)
    text = find_file(name, folders).read_text(encoding="utf-8")
    return f"\n/* ==== {name} ==== */\n" + OWN_OR_SPIRV_INCLUDE.sub(
        lambda include: expand(include[1] or include[2], folders, seen), text
    )


def make_static(code: str, names: set[str]) -> str:
    def declare(found: re.Match[str]) -> str:
        return "static " + found[0].removeprefix("extern ") if found[2] in names else found[0]

    return DEFINITION.sub(declare, code)


def joined_library() -> str:
    sources = [path.relative_to(SOURCES) for path in sorted(SOURCES.rglob("*.c"))]
    names = [path.as_posix() for path in sources if path.parts[0] not in OUTSIDE_THE_LIBRARY]
    seen: set[str] = set()
    folders = [SOURCES, *spirv_folders()]
    code = "".join(expand(name, folders, seen) for name in names)
    private = private_names(SOURCES / name for name in names)
    licence = (ROOT / "LICENSE").read_text(encoding="utf-8").splitlines()
    comment = "".join(f" * {line}".rstrip() + "\n" for line in licence)
    return PREAMBLE.format(licence=comment) + make_static(code, private)


def main(output: Path) -> None:
    code = joined_library()
    shutil.copytree(ROOT / "include", output, dirs_exist_ok=True)
    shutil.copyfile(HERE / "single_file.cmake", output / "CMakeLists.txt")
    unfinished = output / "dx9spv.c.part"
    unfinished.write_text(code, encoding="utf-8")
    unfinished.replace(output / "dx9spv.c")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "single-file")
