"""Usage: private_names.py OUTPUT SOURCE...

Writes a header that renames each global that the sources define to dx9spv__name, but for the
public dx9spv_* ones. It relies on the project's format: only definitions start in column 0.
tests/packaging checks the built library for any that it misses.
"""

import re
import sys
from collections.abc import Iterable
from pathlib import Path

# Specifiers and a type, then the name, then its parameters, size or value.
DEFINITION = re.compile(r"^((?:\w+[\s*]+)+)(\w+)(?:\(|\[| =)", re.MULTILINE)
NOT_GLOBAL = {"static", "typedef", "ALWAYS_INLINE"}


def private_names(sources: Iterable[Path]) -> set[str]:
    return {
        name
        for source in sources
        for specifiers, name in DEFINITION.findall(source.read_text(encoding="utf-8"))
        if NOT_GLOBAL.isdisjoint(specifiers.split()) and not name.startswith(("dx9spv_", "_"))
    }


def main(output: Path, *sources: Path) -> None:
    text = "".join(f"#define {name} dx9spv__{name}\n" for name in sorted(private_names(sources)))
    # An untouched header spares the build from compiling everything again.
    if not output.exists() or output.read_text(encoding="utf-8") != text:
        output.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
