"""Output files appear whole or not at all, whatever goes wrong."""

import os
import resource
import signal
import stat
import subprocess
import unittest
from pathlib import Path

from command import (
    PIXEL_SHADER,
    PROGRAM,
    CommandTest,
    files_in,
    read_screen,
    start_on_terminal,
    write,
)

PRINTERS = (("compile", "in", "-o", "-"), ("dump", "in"), ("dump", "--reflect", "in"), ("--help",))


def limit_file_size() -> None:
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))


class OutputTest(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        write("in", PIXEL_SHADER)
        self.module = self.translate(PIXEL_SHADER)

    def test_bad_input_leaves_the_old_output(self) -> None:
        write("old/out", "good")
        for command in ("compile", "assemble"):
            self.error_of(command, "-", "-o", "old/out", input=b"ps_2_0\nmuv\n")
        self.assertEqual(files_in("old"), {"out": b"good"})

    def test_a_write_that_fails_half_way_leaves_the_old_output(self) -> None:
        write("old/out", "good")
        # The limit would also cut short, and so spoil, the counts that a coverage build shares.
        settings = {"preexec_fn": limit_file_size, "env": {**os.environ, "GCOV_PREFIX": "counts"}}
        for output in ("old/out", "old/new"):
            message = self.error_of("compile", "in", "-o", output, **settings)
            self.assertIn(f"{output}: error: cannot write", message)
        self.assertEqual(files_in("old"), {"out": b"good"})

    def test_full_disk(self) -> None:
        self.assertIn("No space left", self.error_of("compile", "in", "-o", "/dev/full"))
        with open("/dev/full", "wb") as full:
            for call in PRINTERS:
                self.assertIn("No space left", self.error_of(*call, stdout=full))

    def test_closed_pipe(self) -> None:
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        for call in PRINTERS:
            self.assertEqual(self.error_of(*call, stdout=writer), "")

    def test_places_that_take_no_file(self) -> None:
        for output in ("absent/out", ".", "in/out"):
            message = self.error_of("compile", "in", "-o", output)
            self.assertIn(f"{output}: error: cannot write", message)
        self.assertEqual(os.listdir(), ["in"])

    def test_an_input_is_never_replaced(self) -> None:
        os.symlink("in", "soft")
        os.link("in", "hard")
        for command in ("compile", "assemble"):
            for output in ("in", "./in", "soft", "hard"):
                self.assertIn("replace an input", self.error_of(command, "in", "-o", output))
        with open("in", "rb") as source, open("in", "ab") as appended:
            self.error_of("compile", "-", "-o", "in", stdin=source)
            self.error_of("compile", "in", "-o", "-", stdout=appended)
        self.error_of("compile", "-", "--link", "in", "-o", "in", input=PIXEL_SHADER.encode())
        self.assertEqual(Path("in").read_text(encoding="ascii"), PIXEL_SHADER)

    def test_a_link_is_followed(self) -> None:
        os.mkdir("folder")
        os.symlink("folder/second", "first")
        os.symlink("target", "folder/second")
        for _ in ("the target is missing", "it exists"):
            self.dx9spv("compile", "in", "-o", "first")
            self.assertTrue(Path("first").is_symlink() and Path("folder/second").is_symlink())
            self.assertEqual(Path("folder/target").read_bytes(), self.module)

    def test_pipes_and_devices_are_written_to(self) -> None:
        os.mkfifo("pipe")
        with open(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
            self.dx9spv("compile", "in", "-o", "pipe")
            self.assertEqual(reader.read(), self.module)
        self.assertTrue(Path("pipe").is_fifo())
        self.dx9spv("compile", "in", "-o", os.devnull)
        self.assertTrue(Path(os.devnull).is_char_device())

    def test_standard_output_by_name_appends(self) -> None:
        with open(write("log", "old"), "ab") as log:
            self.dx9spv("compile", "in", "-o", "/dev/stdout", stdout=log)
        self.assertEqual(Path("log").read_bytes(), b"old" + self.module)

    def test_permissions(self) -> None:
        write("old", "").chmod(0o600)
        for name, mode in (("old", 0o600), ("new", 0o640)):
            self.dx9spv("compile", "in", "-o", name, umask=0o027)
            self.assertEqual(stat.S_IMODE(os.stat(name).st_mode), mode)

    def test_the_longest_name(self) -> None:
        name = "n" * os.pathconf(".", "PC_NAME_MAX")
        self.dx9spv("compile", "in", "-o", name)
        self.assertEqual(Path(name).read_bytes(), self.module)

    def test_a_terminal_gets_no_binary(self) -> None:
        process, screen = start_on_terminal("compile", "in", "-o", "-")
        self.assertRegex(read_screen(screen), rb"\A<stdout>: error: [ -~]*terminal[ -~]*\r\n\Z")
        self.assertEqual(process.wait(), 2)

    def test_an_interrupt_leaves_only_whole_files(self) -> None:
        for index in range(300):
            write(f"many/{index:03}", PIXEL_SHADER)
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            # Reading the first pipe shows that the run is under way; the second holds back its end.
            output = Path(number.name)
            output.mkdir()
            os.mkfifo(output / "020.spv")
            os.mkfifo(output / "299.spv")
            with subprocess.Popen(
                [PROGRAM, "compile", "many", "-j", "4", "-o", output],
                preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
            ) as process:
                (output / "020.spv").read_bytes()
                process.send_signal(number)
            self.assertEqual(process.returncode, -number)
            self.assertEqual(set(files_in(output).values()), {self.module})
            self.assertEqual([name for name in os.listdir(output) if name[0] == "."], [])


if __name__ == "__main__":
    unittest.main()
