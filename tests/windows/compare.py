"""Usage: compare.py NATIVE_DX9SPV DX9SPV.EXE INPUT_DIR [UNITTEST ARGUMENT]...

Runs the Windows command under Wine, from a folder whose name has spaces and letters outside ASCII,
and holds it against the native one on the shaders, effects and assembly in INPUT_DIR. It needs a
display for Vulkan, so start it with xvfb-run. SELFTEST_ONLY picks pixel tests; empty means all.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from subprocess import PIPE
from typing import Any

NATIVE, WINDOWS, INPUTS = (Path(argument).resolve() for argument in sys.argv[1:4])
ODD = "sp ace \u00e9\u65e5\U0001f600"
# Its bytecode holds 10 and 26, which a text stream takes for a line feed and the end.
SHADER = b"ps_2_0\r\ndef c10, 1, 2, 3, 4\r\nmov r0, c10\r\nadd r0, r0, c26\r\nmov oC0, r0\r\n"
ENVIRONMENT = {
    **os.environ,
    "LC_ALL": "C.UTF-8",
    "WINEDEBUG": "-all",
    "WINEDLLOVERRIDES": "mscoree,mshtml=",
}

Result = subprocess.CompletedProcess[bytes]


def files_in(folder: str) -> dict[Path, bytes]:
    paths = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder): path.read_bytes() for path in paths}


def native(*arguments: str, **settings: Any) -> Result:
    return subprocess.run([NATIVE, *arguments], capture_output=True, check=False, **settings)


def windows(*arguments: str, **settings: Any) -> Result:
    call = ["wine", "./dx9spv.exe", *arguments]
    return subprocess.run(call, capture_output=True, check=False, env=ENVIRONMENT, **settings)


def setUpModule() -> None:
    folder = tempfile.TemporaryDirectory(prefix=ODD)
    unittest.addModuleCleanup(folder.cleanup)
    os.chdir(folder.name)
    shutil.copy(WINDOWS, "dx9spv.exe")
    shutil.copytree(INPUTS, f"in {ODD}")
    Path(f"{ODD}.asm").write_bytes(SHADER)
    subprocess.run(["wineboot", "--init"], env=ENVIRONMENT, check=True)
    # An idle shell keeps Wine's server up. It would otherwise stop and start between our calls.
    shell = subprocess.Popen(["wine", "cmd"], env=ENVIRONMENT, stdin=PIPE, stdout=PIPE)
    unittest.addModuleCleanup(shell.communicate, b"exit\n")
    assert shell.stdout and shell.stdout.read(1)


class WindowsTest(unittest.TestCase):
    def assert_same(self, *arguments: str, **settings: Any) -> Result:
        """OUT stands for a folder of each side's own."""
        folders = [tempfile.mkdtemp(prefix=ODD, dir=".") for _ in range(2)]
        wanted, found = (
            run(*(argument.replace("OUT", folder) for argument in arguments), **settings)
            for run, folder in zip((native, windows), folders)
        )
        self.assertEqual(found.returncode, wanted.returncode, found.stderr)
        if arguments[0] == "extract":  # which prints paths
            found.stdout = found.stdout.replace(b"\\", b"/")
        self.assertTrue(found.stdout == wanted.stdout, found.stdout[:1000])
        self.assertEqual(found.stderr.replace(b"\\", b"/"), wanted.stderr.replace(b"\\", b"/"))
        self.assertTrue(files_in(folders[0]) == files_in(folders[1]), "the files differ")
        return found

    def assert_refused(self, message: bytes, *arguments: str, status: int = 1) -> None:
        result = windows(*arguments)
        self.assertEqual(result.returncode, status, result.stderr)
        self.assertIn(message, result.stderr)

    def test_folders(self) -> None:
        result = self.assert_same("compile", f"in {ODD}", "-o", "OUT/a/b")
        self.assertRegex(result.stdout, rb"\A[1-9]\d* translated")
        self.assert_same("compile", f"in {ODD}", "-o", "OUT", "--float=strict", "--debug-source")
        self.assert_same("check", f"in {ODD}")
        self.assertIn(b"s_", self.assert_same("extract", f"in {ODD}", "-o", "OUT").stdout)

    def test_standard_streams_are_binary(self) -> None:
        bytecode = self.assert_same("assemble", "-", "-o", "-", input=SHADER).stdout
        self.assertTrue(b"\n" in bytecode and b"\x1a" in bytecode)
        self.assert_same("compile", "-", "-o", "-", input=bytecode)
        for view in ("--asm", "--ir", "--reflect"):
            self.assert_same("dump", view, "-", input=bytecode)

    def test_long_paths_and_includes(self) -> None:
        folder = Path(*["f" * 100] * 4)
        folder.mkdir(parents=True)
        (folder / "in").write_text(f'#include "..\\..\\..\\..\\{ODD}.asm"\n', encoding="utf-8")
        result = windows("compile", str(folder / "in"), "-o", str(folder / "out"))
        self.assertEqual(result.stderr, b"")
        wanted = native("compile", f"{ODD}.asm", "-o", "-").stdout
        self.assertEqual((folder / "out").read_bytes(), wanted)

    def test_wildcards(self) -> None:
        self.assertEqual(windows("check", "sp*.asm", "s?*.asm").stdout, b"2 passed, 0 failed\n")

    def test_output_is_whole_or_absent(self) -> None:
        os.makedirs("old/folder")
        Path("old/out").write_bytes(b"old")
        self.assert_refused(b"error", "compile", "dx9spv.exe", "-o", "old/out")
        self.assert_refused(b"cannot write", "compile", f"{ODD}.asm", "-o", "old/folder")
        self.assert_refused(b"an input", "compile", f"{ODD}.asm", "-o", f".\\{ODD}.ASM")
        self.assertEqual(windows("compile", f"{ODD}.asm", "-o", "NUL").returncode, 0)
        self.assertEqual(files_in("old"), {Path("out"): b"old"})
        windows("assemble", f"{ODD}.asm", "-o", "old\\out")
        wanted = native("assemble", f"{ODD}.asm", "-o", "-").stdout
        self.assertEqual(files_in("old"), {Path("out"): wanted})

    def test_a_device_is_no_include(self) -> None:
        Path("device").write_text('#include "NUL"\n', encoding="ascii")
        self.assert_refused(b"not a regular file", "check", "device")

    def test_what_the_build_lacks_is_named(self) -> None:
        self.assert_refused(b"SPIRV-Tools", "dump", f"{ODD}.asm", status=2)

    def test_selftest(self) -> None:
        only = os.environ.get("SELFTEST_ONLY", "conformance/texture/")
        choice = ["--only", only] if only else []
        result = windows("selftest", "--no-skips", "--report", ODD, *choice)
        self.assertEqual(result.returncode, 0, result.stderr.decode(errors="replace"))
        self.assertRegex(result.stdout, rb"\n[1-9]\d* passed, 0 failed\n\Z")
        self.assertTrue(Path(ODD, "report.json").is_file())
        print(result.stdout.splitlines()[-1].decode(), file=sys.stderr)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1] + sys.argv[4:])
