"""What the sources under src/ may include."""

import re
import unittest
from pathlib import Path

SOURCES = Path(__file__).resolve().parents[2] / "src"

# Those of C11, but for the threads that mingw-w64 and macOS lack.
C_HEADERS = """assert ctype errno fenv float inttypes limits locale math setjmp stdalign stdarg
    stdatomic stdbool stddef stdint stdio stdlib stdnoreturn string time wchar""".split()
PORTABLE = rf"({'|'.join(C_HEADERS)}|emmintrin|intrin|stb_\w+)\.h|volk\.[ch]"
PORTABLE += r"|(dx9spv|spirv|spirv-tools|vulkan|SDL3)/.*"


def includes(pattern: str) -> list[tuple[str, str]]:
    """Each file's path below src/, with each header that it names in that way."""
    return [
        (path.relative_to(SOURCES).as_posix(), header)
        for path in sorted(SOURCES.rglob("*.[ch]"))
        for header in re.findall(r"(?m)^\s*#\s*include\s*" + pattern, path.read_text("utf-8"))
    ]


class LayersTest(unittest.TestCase):
    def test_one_folder_knows_the_operating_system(self) -> None:
        foreign = [pair for pair in includes("<(.*)>") if not re.fullmatch(PORTABLE, pair[1])]
        self.assertIn(("tools/os/windows_files.c", "windows.h"), foreign)
        self.assertEqual([pair for pair in foreign if not pair[0].startswith("tools/os/")], [])

    def test_folders_keep_to_their_layers(self) -> None:
        found = includes(r'"(?:\.\./)*(.*)"')
        self.assertIn(("tools/cli/main.c", "tools/cli/commands.h"), found)
        for folders, forbidden in (
            ("(asm|check|effect)/", "api/"),
            ("(?!tools/|fna/)", "tools/"),
            ("fna/", "tools/(?!os/loaded_library)"),
            ("(?!tools/cli/)", "tools/cli/"),
            ("(?!tools/os/)", "tools/os/system.h"),
        ):
            wrong = [(a, b) for a, b in found if re.match(folders, a) and re.match(forbidden, b)]
            self.assertEqual(wrong, [])


if __name__ == "__main__":
    unittest.main()
