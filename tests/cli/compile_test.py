"""Translating a file and a folder."""

import os
import re
import time
import unittest
from pathlib import Path

from command import (
    PIXEL_SHADER,
    SPIRV_MAGIC,
    VERTEX_SHADER,
    CommandTest,
    files_in,
    read_screen,
    start_on_terminal,
    write,
)


class CompileTest(CommandTest):
    def test_a_file_is_translated_in_silence(self) -> None:
        result = self.dx9spv("compile", write("in", PIXEL_SHADER), "-o", "out")
        self.assertEqual(result.stdout + result.stderr, b"")
        self.assertEqual(Path("out").read_bytes()[:8], SPIRV_MAGIC + b"\x00\x00\x01\x00")

    def test_a_folder_goes_on_past_bad_files(self) -> None:
        write("in/a.bad", "")
        os.symlink("absent", "in/b.link")
        write("in/c.pso", self.assemble(PIXEL_SHADER))
        write("in/deeper/d.asm", VERTEX_SHADER)
        write("in/.hidden", "")
        os.mkfifo("in/pipe")
        os.symlink(".", "in/circle")
        result = self.dx9spv("compile", "in/", "-o", "new/out", status=1)
        self.assertRegex(result.stderr, rb"\Ain/a.bad: .*error.*\nin/b.link: error.*\n\Z")
        self.assertEqual(result.stdout, b"2 translated, 2 failed\n")
        wanted = {
            "c.pso.spv": self.translate(PIXEL_SHADER),
            "deeper/d.asm.spv": self.translate(VERTEX_SHADER),
        }
        self.assertEqual(files_in("new/out"), wanted)

    def test_an_empty_folder_is_an_error(self) -> None:
        os.mkdir("in")
        self.assertIn("holds no files", self.error_of("compile", "in", "-o", "out"))

    def test_a_file_is_no_output_folder(self) -> None:
        write("in/a", PIXEL_SHADER)
        self.assertIn("cannot make the folder", self.error_of("compile", "in", "-o", "in/a"))

    def test_earlier_output_is_not_taken_for_input(self) -> None:
        for folder, output in (("same", "same"), ("outer", "outer/out")):
            write(f"{folder}/a", PIXEL_SHADER)
            for _ in range(2):
                result = self.dx9spv("compile", folder, "-o", output)
                self.assertEqual(result.stdout, b"1 translated, 0 failed\n")

    def test_an_input_with_the_name_of_an_output_is_kept(self) -> None:
        write("in/a", PIXEL_SHADER)
        write("in/a.spv", VERTEX_SHADER)
        self.assertIn("replace an input", self.error_of("compile", "in", "-o", "in"))
        self.assertEqual(files_in("in")["a.spv"], VERTEX_SHADER.encode())

    def test_threads_change_neither_files_nor_messages(self) -> None:
        for index in range(200):
            # Lengths differ widely, so that files finish out of order.
            body = f"add r0, r0, c{index % 32}\n" * (1500 if index % 20 == 0 else index % 7)
            ending = "muv\n" if index % 3 == 0 else "mov oC0, r0\n"
            write(f"in/{index:03}", "ps_3_0\nmov r0, c0\n" + body + ending)
        alone = self.dx9spv("compile", "in", "-o", "1", "-j", "1", status=1)
        self.assertEqual(alone.stdout, b"133 translated, 67 failed\n")
        failed = re.findall(rb"(?m)^in/(\d+)", alone.stderr)
        self.assertEqual(list(map(int, failed)), list(range(0, 200, 3)))
        for count in ("2", "16"):
            result = self.dx9spv("compile", "in", "-o", count, "-j", count, status=1)
            self.assertEqual((result.stdout, result.stderr), (alone.stdout, alone.stderr))
            self.assertEqual(files_in(count), files_in("1"))

    def test_a_long_run_shows_progress_on_a_terminal(self) -> None:
        os.mkdir("out")
        for name in "ab":
            write(f"in/{name}", PIXEL_SHADER)
            os.mkfifo(f"out/{name}.spv")
        process, screen = start_on_terminal("compile", "in", "-o", "out", "-j", "1")
        Path("out/a.spv").read_bytes()
        time.sleep(0.3)
        Path("out/b.spv").read_bytes()
        self.assertRegex(read_screen(screen), rb"\r2 of 2 files\r +\r2 translated, 0 failed\r\n\Z")
        self.assertEqual(process.wait(), 0)


if __name__ == "__main__":
    unittest.main()
