"""test and devices, and that the other commands need no Vulkan."""

import os
import unittest
from pathlib import Path

from command import PIXEL_SHADER, PROJECT, CommandTest, write

PASSING = "[pixel shader]\nps_2_0\nmov oC0, c0\n[test]\nps c0 1 0 0 1\ndraw\nprobe 0 0 1 0 0 1\n"
FAILING = PASSING.replace("probe 0 0 1", "probe 0 0 0")
NO_DRIVER = {**os.environ, "VK_DRIVER_FILES": "absent.json", "VK_ICD_FILENAMES": "absent.json"}


class DrawTest(CommandTest):
    def test_each_file_gets_a_line_and_the_run_a_total(self) -> None:
        write("tests/a.shader_test", FAILING)
        write("tests/deeper/b\x1b.shader_test", PASSING)
        write("tests/notes.txt", "")
        result = self.dx9spv("test", "tests", write("c", PASSING), "absent", status=1)
        self.assertEqual(
            result.stdout.decode().splitlines(),
            [
                "FAIL tests/a.shader_test",
                "PASS tests/deeper/b\\x1b.shader_test",
                "PASS c",
                "FAIL absent",
                "2 passed, 2 failed",
            ],
        )
        self.assertRegex(result.stderr, rb"(?m)^tests/a.shader_test:7:\d+: error: ")
        self.assertRegex(result.stderr, rb"\ADevice: .+, Vulkan 1\.\d+\.\d+, driver .+\)\n")
        self.assertTrue(result.stderr.endswith(b"failed:\n  tests/a.shader_test\n  absent\n"))

    def test_a_folder_with_no_test_fails(self) -> None:
        self.assertIn("no .shader_test files", self.error_of("test", "."))

    def test_image(self) -> None:
        self.dx9spv("test", "--image", "pictures", write("red.shader_test", PASSING))
        self.assertEqual(Path("pictures/red.png").read_bytes()[:4], b"\x89PNG")

    def test_ways_to_translate(self) -> None:
        fog = PROJECT / "tests/conformance/state/fog-switching.shader_test"
        for flags in (
            "--specialized-state all --always-link",
            "--uniform-state all --plain-vulkan --half-pixel-in-shader --convert-vertices",
            "--bind vs.constants=1:9 --bind ps.constants=0:3 --packed-constants --features all",
        ):
            with self.subTest(flags):
                output = self.dx9spv("test", "--validate", *flags.split(), fog).stdout
                self.assertTrue(output.endswith(b"\n1 passed, 0 failed\n"))

    def test_a_listed_device_can_be_chosen(self) -> None:
        write("a", PASSING)
        lines = self.dx9spv("devices").stdout.decode().splitlines()
        (default,) = (line for line in lines if line.endswith(" [default]"))
        self.dx9spv("test", "--device", default.split(":")[0], "a")
        self.assertIn("absent", self.error_of("test", "--device", "absent", "a", status=2))

    def test_with_no_driver_the_message_says_what_to_install(self) -> None:
        for call in (("devices",), ("test", write("a", PASSING))):
            self.assertIn("mesa-vulkan-drivers", self.error_of(*call, status=2, env=NO_DRIVER))

    def test_dump_needs_a_draw_but_neither_probe_nor_driver(self) -> None:
        test = write("a.shader_test", PASSING.split("probe")[0])
        self.assertIn(b"mov oC0, c0", self.dx9spv("dump", "--asm", test, env=NO_DRIVER).stdout)
        self.assertIn("no draw", self.error_of("dump", write(test, PASSING.split("draw")[0])))

    def test_translation_does_not_load_vulkan(self) -> None:
        write("in", PIXEL_SHADER)
        traced = {**NO_DRIVER, "LD_DEBUG": "files", "LD_DEBUG_OUTPUT": "trace"}
        self.dx9spv("compile", "in", "-o", "out", env=traced)
        self.dx9spv("dump", "in", env=traced)
        for trace in Path().glob("trace.*"):
            self.assertNotIn(b"libvulkan", trace.read_bytes())


if __name__ == "__main__":
    unittest.main()
