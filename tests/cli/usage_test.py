"""Help, the version, wrong calls, and the manuals."""

import unittest

from command import PROGRAM, CommandTest
from manuals import command_names, current_manuals

COMMANDS = command_names(PROGRAM)


class UsageTest(CommandTest):
    def help_of(self, *command: str) -> str:
        result = self.dx9spv(*command, "--help")
        self.assertEqual(result.stderr, b"")
        return result.stdout.decode()

    def test_version(self) -> None:
        self.assertRegex(self.dx9spv("--version").stdout, rb"\Adx9spv \d+\.\d+\.\d+\n\Z")

    def test_each_command_is_listed_and_has_an_example(self) -> None:
        first_release = {"compile", "dump", "assemble", "check", "test", "devices"}
        self.assertLessEqual(first_release, set(COMMANDS))
        for command in COMMANDS:
            self.assertIn(f"Examples:\n  dx9spv {command}", self.help_of(command))

    def test_help_as_a_command(self) -> None:
        self.assertEqual(self.dx9spv("help", "dump").stdout.decode(), self.help_of("dump"))
        for call in (("help",), ("help", "help"), ("help", "--help")):
            self.assertEqual(self.dx9spv(*call).stdout.decode(), self.help_of())

    def test_help_fits_80_columns(self) -> None:
        for text in (self.help_of(), *map(self.help_of, COMMANDS)):
            self.assertEqual([line for line in text.splitlines() if len(line) > 80], [])

    def test_the_manuals_say_what_help_says(self) -> None:
        for path, text in current_manuals(PROGRAM).items():
            self.assertEqual(path.read_text(encoding="utf-8"), text, "run tests/cli/manuals.py")

    def test_wrong_calls(self) -> None:
        calls = {
            "": "Usage:",
            "translate": "no command 'translate'",
            "compile": "needs an input",
            "compile a": "needs an output",
            "compile a b -o c": "'b' is too much",
            "compile a -o": "'-o' needs a value",
            "compile a -o b --flo strict": "no option '--flo'",
            "compile a -o b -x": "no option '-x'",
            "compile a -o b -j 0": "N is 1 to",
            "compile . -o -": "needs a folder",
            "assemble a -o b --flip-y": "no option '--flip-y'",
            "devices a": "takes no input",
            "dump a --asm --ir": "just one of",
            "dump a --flip-y=1": "takes no value",
            "dump a --float exact": "fast, strict",
            "dump a --link b --location 0=color": "either",
            "dump a --uniform-state bump --specialized-state bump,shadow": "the same state",
            "dump a --uniform-state all --specialized-state all": "the same state",
        }
        for call, message in calls.items():
            with self.subTest(call):
                self.assertIn(message, self.error_of(*call.split(), status=2))

    def test_bad_values(self) -> None:
        values = {
            "--output": ("",),
            "--spirv-version": ("1.7", "1", "1.00"),
            "--features": ("demote,", ",", "all,demote"),
            "--max-loop-count": ("0", "-1", "1x", " 1", "18446744073709551617"),
            "--alpha-reference": ("256",),
            "--fog-color": ("1,1", "1,1,1,1", "1,,1"),
            "--fog-end": ("nan", "1e99", "1,5"),
            "--clip-plane": ("6=0,0,0,0", "0", "0=1"),
            "--shadow": ("20", "1,"),
            "--texture-type": ("0=1d", "20=2d"),
            "--bump-matrix": ("8=0,0,0,0",),
            "--half-pixel": ("0x4", "640"),
            "--bind": ("gs.state=0:0", "state=0", "state=0:4294967296"),
            "--location": ("32=color", "0=colour", "0=color16", "0="),
        }
        for flag, cases in values.items():
            for value in cases:
                with self.subTest(flag=flag, value=value):
                    message = self.error_of("compile", "a", "-o", "b", flag, value, status=2)
                    self.assertIn(f"'{value}' is no value for {flag}", message)

    def test_arguments_are_shown_without_control_characters(self) -> None:
        self.assertIn("\\x1b[2J", self.error_of("\x1b[2J", status=2))
        self.assertIn("\\x1b[2J", self.error_of("dump", "--\x1b[2J", status=2))


if __name__ == "__main__":
    unittest.main()
