"""What the tests of the command share. DX9SPV in the environment names the program."""

import json
import os
import pty
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any, Union

PROGRAM = os.path.abspath(os.environ["DX9SPV"])
PROJECT = Path(__file__).resolve().parents[2]
SPIRV_MAGIC = b"\x03\x02\x23\x07"
RAW_CONTROL = rb"[\x00-\x09\x0b-\x1f\x7f]|\xc2[\x80-\x9f]"

PIXEL_SHADER = """ps_2_0
dcl t0
dcl_2d s0
texld r0, t0, s0
mul r0, r0, c3
mov oC0, r0
"""
VERTEX_SHADER = """vs_2_0
dcl_position v0
dcl_texcoord v1
m4x4 oPos, v0, c0
mov oT0, v1
mov oT1, v1
"""

Argument = Union[str, Path]
Result = subprocess.CompletedProcess[bytes]


class CommandTest(unittest.TestCase):
    """Each test runs in an empty folder of its own."""

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

    def dx9spv(self, *arguments: Argument, status: int = 0, **settings: Any) -> Result:
        settings.setdefault("stdout", subprocess.PIPE)
        result = subprocess.run(
            [PROGRAM, *arguments], stderr=subprocess.PIPE, check=False, **settings
        )
        self.assertEqual(result.returncode, status, result.stderr.decode(errors="replace"))
        # A sanitizer's finding has the status of bad input.
        self.assertNotRegex(result.stderr, rb"Sanitizer|runtime error")
        self.assertNotRegex(result.stderr, RAW_CONTROL)
        return result

    def error_of(self, *arguments: Argument, status: int = 1, **settings: Any) -> str:
        return self.dx9spv(*arguments, status=status, **settings).stderr.decode()

    def assemble(self, text: str) -> bytes:
        return self.dx9spv("assemble", "-", "-o", "-", input=text.encode()).stdout

    def translate(self, text: str, *flags: str) -> bytes:
        return self.dx9spv("compile", *flags, "-", "-o", "-", input=text.encode()).stdout

    def dump(self, source: Union[str, bytes], *flags: str) -> str:
        data = source.encode() if isinstance(source, str) else source
        output = self.dx9spv("dump", *flags, "-", input=data).stdout
        self.assertNotRegex(output, RAW_CONTROL)
        return output.decode()

    def reflect(self, source: Union[str, bytes], *flags: str) -> Any:
        return json.loads(self.dump(source, "--reflect", *flags), parse_constant=self.fail)


def write(name: Argument, content: Union[str, bytes]) -> Path:
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def files_in(folder: Argument) -> dict[str, bytes]:
    """Every file below the folder, hidden ones included."""
    paths = sorted(path for path in Path(folder).rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in paths}


def start_on_terminal(*arguments: Argument) -> tuple["subprocess.Popen[bytes]", int]:
    """Gives the process, and the descriptor that reads what it shows."""
    screen, terminal = pty.openpty()
    process = subprocess.Popen([PROGRAM, *arguments], stdout=terminal, stderr=terminal)
    os.close(terminal)
    return process, screen


def read_screen(screen: int) -> bytes:
    shown = b""
    with open(screen, "rb", buffering=0) as stream:
        try:
            while chunk := stream.read(4096):
                shown += chunk
        except OSError:  # how Linux says that the other side has closed
            pass
    return shown
