"""-D, -I, and the files that assembly includes."""

import os
import unittest
from pathlib import Path

from command import CommandTest, files_in, write

BODY = "ps_2_0\nmov oC0, SOURCE\n"
COMMANDS = (("assemble", "-o", "out"), ("compile", "-o", "out"), ("check",), ("dump", "--asm"))


def defining(register: str) -> str:
    return f"#define SOURCE {register}\n"


class IncludeTest(CommandTest):
    def assert_reads(self, register: str, *arguments: str) -> None:
        found = self.dx9spv("assemble", *arguments, "-o", "-").stdout
        self.assertEqual(found, self.assemble(BODY.replace("SOURCE", register)))

    def test_each_command_takes_both_flags(self) -> None:
        write("in", '#include "body.h"\n')
        write("headers/body.h", BODY)
        for command in COMMANDS:
            with self.subTest(command):
                self.dx9spv(*command, "in", "-I", "headers", "-D", "SOURCE=c1")
                self.assertIn("-I DIR", self.error_of(*command, "in", "-D", "SOURCE=c1"))

    def test_forms_of_a_definition(self) -> None:
        write("in", "#if ON == 1\n" + BODY + "#endif\n")
        self.assert_reads("c1", "in", "-DON", "-DSOURCE=c1")
        self.assert_reads("c2", "in", "--define=ON", "-D", "C(n)=c##n", "-D", "SOURCE=C(2)")
        self.assertIn("error", self.error_of("check", "in", "-D", "1=2", status=2))

    def test_the_order_of_folders(self) -> None:
        write("source/in", '#include "deep/outer.h"\n' + BODY)
        write("source/deep/outer.h", '#include "a.h"\n')
        folders = ("source/deep", "first", "second", "source")
        for index, folder in enumerate(folders):
            write(f"{folder}/a.h", defining(f"c{index}"))
        for index, folder in enumerate(folders):
            self.assert_reads(f"c{index}", "source/in", "-Ifirst", "--include-dir", "second")
            os.remove(f"{folder}/a.h")

    def test_angle_brackets_look_in_the_given_folders_first(self) -> None:
        write("in", "#include <a.h>\n" + BODY)
        write("a.h", defining("c0"))
        write("given/a.h", defining("c1"))
        self.assert_reads("c1", "in", "-I", "given")
        self.assert_reads("c0", "in")

    def test_names_as_on_windows(self) -> None:
        write("source/in", '#include "..\\INC\\Common.h"\n' + BODY)
        write("inc/common.H", defining("c4").encode("utf-16"))
        self.assert_reads("c4", "source/in")

    def test_standard_input_includes_from_the_working_folder(self) -> None:
        write("a.h", defining("c1"))
        self.assertEqual(
            self.assemble('#include "a.h"\n' + BODY), self.assemble(defining("c1") + BODY)
        )

    def test_messages_name_the_included_file(self) -> None:
        write("source/in", 'vs_1_1\ndcl_position v0\n#include "a\u00e9.h"\n')
        for line in ("muv r0, c0", "endif", "lrp oPos, v0, c0, v0"):
            write("source/a\u00e9.h", f"\n  {line}\n")
            self.assertRegex(self.error_of("check", "source/in"), "\\Asource/a\u00e9.h:2:3: error")
        write("in", '# 7 "\x1b[2J.vsh"\nmuv\n')
        self.assertRegex(self.error_of("check", "in"), r"\A\\x1b\[2J.vsh:7:1: error")

    def test_an_include_cannot_stall_the_command(self) -> None:
        os.mkfifo("pipe")
        with open("huge", "wb") as huge:
            huge.truncate(1 << 36)
        reasons = {"pipe": "regular", "/dev/zero": "regular", "huge": "limit", ".": "no such file"}
        for name, reason in reasons.items():
            write("in", f'\n#include "{name}"\n')
            self.assertRegex(self.error_of("check", "in", timeout=60), rf"\Ain:2:.*{reason}")

    def test_an_included_file_is_never_replaced(self) -> None:
        write("in/a", '#include "a.h"\n' + BODY)
        write("in/a.h", defining("c0"))
        before = files_in("in")
        message = self.error_of("assemble", "in/a", "-o", Path("in/a.h"))
        self.assertIn("replace an input", message)
        self.assertEqual(files_in("in"), before)


if __name__ == "__main__":
    unittest.main()
