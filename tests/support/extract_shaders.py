"""Usage: extract_shaders.py DX9SPV OUTDIR FOLDER

Copies out what the .shader_test files under FOLDER hold, as input for fuzzers and other tools:
OUTDIR/shader_test has the files, OUTDIR/assembly their shaders as text, and OUTDIR/bytecode the same
assembled by the command DX9SPV. Each is named by its hash, so that a repeated shader counts once.
"""

import hashlib
import re
import shutil
import struct
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

SHADER_SECTION = re.compile(
    rb"^\[(?:vertex|pixel) shader( hex)?\][^\n]*\n(.*?)(?=^\[|\Z)", re.MULTILINE | re.DOTALL
)
COMMENT_LINE = re.compile(rb"^[ \t]*#[^\n]*\n?", re.MULTILINE)


def save(folder: Path, suffix: str, contents: bytes) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / (hashlib.sha256(contents).hexdigest()[:16] + suffix)
    path.write_bytes(contents)
    return path


def shaders(test: bytes) -> Iterator[tuple[bool, bytes]]:
    """Yields whether each shader is in hex, and its text."""
    for is_hex, text in SHADER_SECTION.findall(COMMENT_LINE.sub(b"", test)):
        yield bool(is_hex), text


def pack_words(text: bytes) -> bytes:
    return b"".join(struct.pack("<I", int(word, 16)) for word in text.split())


def main(command: Path, output: Path, folder: Path) -> None:
    tests = [path.read_bytes() for path in folder.rglob("*.shader_test")]
    if not tests:
        sys.exit(f"{folder} has no .shader_test files")
    shutil.rmtree(output, ignore_errors=True)
    for test in tests:
        save(output / "shader_test", ".shader_test", test)

    for is_hex, text in {shader for test in tests for shader in shaders(test)}:
        if is_hex:
            save(output / "bytecode", ".bin", pack_words(text))
            continue
        source = save(output / "assembly", ".asm", text)
        # Some tests hold text that must be refused; it is still a seed for the assembler.
        run = subprocess.run([command, "assemble", source, "-o", "-"], capture_output=True)
        if run.returncode == 0:
            save(output / "bytecode", ".bin", run.stdout)
        elif run.returncode != 1:
            sys.exit(f"{source}: {run.stderr.decode(errors='replace')}")


if __name__ == "__main__":
    main(*(Path(argument).resolve() for argument in sys.argv[1:]))
