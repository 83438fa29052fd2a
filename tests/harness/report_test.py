"""selftest, skipped tests and the report. It runs on the portability driver."""

import getpass
import json
import os
import unittest
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from command import PROJECT, SPIRV_MAGIC, CommandTest, files_in, write

PASSING = "[pixel shader]\nps_2_0\nmov oC0, c0\n[test]\nps c0 1 0 0 1\ndraw\nprobe 0 0 1 0 0 1\n"
FAILING = PASSING.replace("probe 0 0 1", "probe 0 0 0")
SHADOW = PROJECT / "tests/conformance/texture/shadow-projected.shader_test"
SWIZZLED = PASSING + "[texture 0]\nformat R32F\n1\n"
LACKING = {**os.environ, "NO_SUBSET_FEATURES": "1"}


def read_report() -> tuple[Any, list[ElementTree.Element]]:
    cases = ElementTree.parse("report/junit.xml").findall("testsuite/testcase")
    return json.loads(Path("report/report.json").read_bytes()), cases


class ReportTest(CommandTest):
    def test_selftest_runs_a_test_in_four_setups_from_an_empty_folder(self) -> None:
        name = "conformance/texture/linear-filter.shader_test"
        output = self.dx9spv("selftest", "--only", name, "--report", "report").stdout.decode()
        report, cases = read_report()
        names = [f"{setup}/{name}" for setup in report["setups"]]
        self.assertEqual(output, "".join(f"PASS {n}\n" for n in names) + "4 passed, 0 failed\n")
        self.assertEqual([test["name"] for test in report["tests"]], names)
        self.assertEqual([case.get("name") for case in cases], names)
        self.assertTrue(report["complete"])
        self.assertIn("Mesa", report["device"]["driver"])
        for flags in report["setups"].values():
            self.dx9spv("test", *flags.split(), PROJECT / "tests" / name)

    def test_selftest_carries_each_file_of_a_folder(self) -> None:
        lines = self.dx9spv("selftest", "--only", "baked/pixel/discard/").stdout.decode()
        files = sorted((PROJECT / "tests/pixel/discard").iterdir())
        self.assertEqual(
            lines.splitlines()[:-1], [f"PASS baked/pixel/discard/{file.name}" for file in files]
        )
        self.assertIn("absent", self.error_of("selftest", "--only", "absent", status=2))

    def test_a_failure_leaves_its_test_modules_and_picture(self) -> None:
        tests = write("a/x.shader_test", FAILING), write("b/x.shader_test", FAILING + "# b\n")
        self.dx9spv("test", "-j3", "--report", "report", write("good", PASSING), *tests, status=1)
        report, cases = read_report()
        files = files_in("report")
        self.assertEqual((report["passed"], report["failed"], len(files)), (1, 2, 10))
        for test, entry, case in zip(tests, report["tests"][1:], cases[1:]):
            self.assertEqual(files[entry["test"]], test.read_bytes())
            self.assertEqual(files[entry["vertex_module"]][:4], SPIRV_MAGIC)
            self.assertEqual(files[entry["pixel_module"]][:4], SPIRV_MAGIC)
            self.assertEqual(files[entry["picture"]][:4], b"\x89PNG")
            self.assertIn("is 1 0 0 1, wanted 0 0 0 1", entry["reason"])
            self.assertEqual([part.get("message") for part in case], [entry["reason"]])

    def test_names_stay_text(self) -> None:
        plain = "\"a\" <b> & 'c' ]]> \\ 水"
        for name in (plain, "\x1b\n\uffff", os.fsdecode(b"caf\xe9")):
            write(f"in/{name}.shader_test", "[test]\n<&\"\x01\n")
        self.dx9spv("test", "--report", "report", "in", status=1)
        report, cases = read_report()
        self.assertEqual(len(cases), 3)
        self.assertEqual(report["tests"][1]["name"], f"in/{plain}.shader_test")
        self.assertEqual(cases[1].get("name"), f"in/{plain}.shader_test")
        for name in files_in("report/failures"):
            self.assertRegex(name, r"^[-\w]+\.shader_test$")

    def test_the_report_names_neither_user_nor_home(self) -> None:
        user = getpass.getuser()
        home = Path("my-private-home").absolute()
        write(home / "a.shader_test", f"[pixel shader file {home}/absent]\n" + PASSING[33:])
        write(f"media/{user}/{user}-b.shader_test", FAILING)
        settings = {**os.environ, "HOME": str(home)}
        self.dx9spv("test", "--report", "report", home, "media", status=1, env=settings)
        report, _ = read_report()
        self.assertEqual(
            [test["name"] for test in report["tests"]],
            ["~/a.shader_test", "media/USER/USER-b.shader_test"],
        )
        for name, content in files_in("report").items():
            for secret in (home.name, f"/{user}/", f"{user}-b"):
                self.assertNotIn(secret.encode(), name.encode() + content)

    def test_a_report_that_cannot_be_written_stops_the_run(self) -> None:
        result = self.dx9spv("selftest", "--report", write("file", "kept"), status=1)
        self.assertIn(b"cannot write file", result.stderr)
        self.assertEqual((result.stdout, Path("file").read_text()), (b"", "kept"))

    def test_what_the_device_lacks_is_skipped_with_the_reason(self) -> None:
        tests = write("a", PASSING), write("b", SHADOW.read_text()), write("c", SWIZZLED)
        result = self.dx9spv("test", "--validate", "--report", "report", *tests, env=LACKING)
        self.assertEqual(
            result.stdout.decode().splitlines(),
            [
                "PASS a",
                "SKIP b: the device lacks mutableComparisonSamplers",
                "SKIP c: the device lacks imageViewFormatSwizzle",
                "1 passed, 0 failed, 2 skipped",
            ],
        )
        report, cases = read_report()
        self.assertEqual(report["tests"][2]["reason"], "the device lacks imageViewFormatSwizzle")
        self.assertEqual([part.tag for part in cases[2]], ["skipped"])
        self.assertIn("lacks", self.error_of("test", "--no-skips", "c", env=LACKING))


if __name__ == "__main__":
    unittest.main()
