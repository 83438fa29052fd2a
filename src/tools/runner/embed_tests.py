"""Usage: embed_tests.py OUTPUT DEPFILE TESTS NAME=FLAGS...

Writes the C that built_in.h declares, from the project's tests/ folder and the set-ups.
"""

import json
import re
import sys
from pathlib import Path

FOLDERS = ("conformance", "pixel")


def array(declaration: str, count_name: str, rows: list[str]) -> str:
    items = "".join(f"    {{{row}}},\n" for row in rows)
    return f"const {declaration}[] = {{\n{items}}};\nconst size_t {count_name} = {len(rows)};\n"


def source(root: Path, tests: list[Path], setups: list[str]) -> str:
    # Arrays of numbers, as MSVC limits the length of a string.
    text = '#include "tools/runner/built_in.h"\n'
    rows = []
    for number, test in enumerate(tests):
        numbers = ",".join(map(str, test.read_bytes() + b"\n"))
        text += f"static const uint8_t test_{number}[] = {{{numbers}}};\n"
        path = json.dumps(test.relative_to(root).as_posix())
        rows.append(f"{path}, test_{number}, sizeof(test_{number}) - 1")
    text += array("struct built_in_test built_in_tests", "built_in_test_count", rows)
    rows = [", ".join(map(json.dumps, setup.split("=", 1))) for setup in setups]
    return text + array("struct setup built_in_setups", "built_in_setup_count", rows)


def for_make(path: Path) -> str:
    return re.sub(r"([ #])", r"\\\1", path.as_posix()).replace("$", "$$")


def main(output: str, depfile: str, folder: str, *setups: str) -> None:
    root = Path(folder)
    tests = sorted(test for name in FOLDERS for test in (root / name).rglob("[!.]*.shader_test"))
    Path(output).write_text(source(root, tests, list(setups)))
    # A folder changes when a test is added to it or removed.
    folders = sorted(path for name in FOLDERS for path in (root / name).glob("**/"))
    inputs = " ".join(map(for_make, tests + folders))
    Path(depfile).write_text(f"{for_make(Path(output))}: {inputs}\n", encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
