"""Kinds of input, and the place and form of messages. Also assemble and check."""

import codecs
import os
import unittest

from binary import words
from command import PIXEL_SHADER, CommandTest, files_in, write

READERS = (
    ("compile", "-o", "out"),
    ("assemble", "-o", "out"),
    ("dump",),
    ("dump", "--asm"),
    ("dump", "--reflect"),
    ("check",),
)
LRP_IN_VS_1_1 = "vs_1_1\ndcl_position v0\n\n  lrp oPos, v0, c0, v0\n"


class InputTest(CommandTest):
    def test_content_counts_and_not_the_name(self) -> None:
        write("text.pso", PIXEL_SHADER)
        write("bytecode.asm", self.assemble(PIXEL_SHADER))
        for name in ("text.pso", "bytecode.asm"):
            output = self.dx9spv("compile", name, "-o", "-").stdout
            self.assertEqual(output, self.translate(PIXEL_SHADER))

    def test_text_as_people_save_it(self) -> None:
        forms = (
            codecs.BOM_UTF8 + PIXEL_SHADER.encode(),
            codecs.BOM_UTF16_LE + ("\r\n" + PIXEL_SHADER).encode("utf-16-le"),
            codecs.BOM_UTF16_BE + ("\t" + PIXEL_SHADER).encode("utf-16-be"),
            codecs.BOM_UTF16_LE + (";\u0101\n" + PIXEL_SHADER).encode("utf-16-le"),
            PIXEL_SHADER.encode("utf-16-le"),
            (";\u00e9\u00e9\u00e9\n" + PIXEL_SHADER).encode("latin-1"),
            PIXEL_SHADER.replace("\n", "\r").upper().encode(),
        )
        for form in forms:
            with self.subTest(form[:8]):
                output = self.dx9spv("assemble", "-", "-o", "-", input=form).stdout
                self.assertEqual(output, self.assemble(PIXEL_SHADER))

    def test_wrong_kinds_are_named(self) -> None:
        bytecode = self.assemble(PIXEL_SHADER)
        kinds = {
            "HLSL": b"// tint\nfloat4 main(float2 uv : TEXCOORD0) : COLOR { return 1; }\n",
            "DXBC": b"DXBC" + b"x" * 16 + words(1, 32, 0),
            "SPIR-V": self.translate(PIXEL_SHADER),
            "Xbox 360": b"".join(bytecode[i : i + 4][::-1] for i in range(0, len(bytecode), 4)),
            "empty": b"",
        }
        for kind, content in kinds.items():
            write("input", content)
            for reader in READERS:
                with self.subTest(kind=kind, reader=reader):
                    self.assertRegex(self.error_of(*reader, "input"), rf"\Ainput:.*error: .*{kind}")
        self.assertEqual(list(files_in(".")), ["input"])

    def test_a_swapped_vertex_shader_is_not_taken_for_utf_16(self) -> None:
        self.assertIn("Xbox 360", self.error_of("dump", "-", input=b"\xff\xfe\x03\x00" * 2))

    def test_a_shader_test_is_named(self) -> None:
        path = write("a.shader_test", "[pixel shader]\n" + PIXEL_SHADER)
        self.assertIn("'dx9spv test'", self.error_of("check", path))

    def test_bytecode_cannot_be_assembled(self) -> None:
        message = self.error_of("assemble", "-", "-o", "out", input=self.assemble(PIXEL_SHADER))
        self.assertIn("bytecode already", message)

    def test_unreadable_files(self) -> None:
        os.symlink("loop", "loop")
        for reader in READERS:
            self.assertRegex(self.error_of(*reader, "absent"), r"\Aabsent: error: .*No such file")
            self.assertRegex(self.error_of(*reader, "loop"), r"\Aloop: error: cannot read")
        self.assertIn("Is a directory", self.error_of("dump", "."))

    def test_endless_input_ends(self) -> None:
        self.assertIn("byte 0: error", self.error_of("dump", "/dev/zero"))

    def test_errors_in_text_have_line_and_column(self) -> None:
        write("syntax.asm", "ps_2_0\n\n  muv r0, c0\n")
        write("flow.asm", "ps_3_0\nmov oC0, c0\n\n    endif\n")
        write("rule.asm", LRP_IN_VS_1_1)
        self.assertRegex(self.error_of("dump", "syntax.asm"), r"\Asyntax.asm:3:3: error: .*muv")
        self.assertRegex(self.error_of("dump", "flow.asm"), r"\Aflow.asm:4:5: error: ")
        self.assertRegex(self.error_of("check", "rule.asm"), r"\Arule.asm:4:3: error: .*lrp")

    def test_errors_in_bytecode_have_an_offset(self) -> None:
        cut = self.assemble(PIXEL_SHADER)[:-4]
        message = self.error_of("dump", "-", input=cut)
        self.assertRegex(message, rf"\A<stdin>: byte {len(cut)}: error: ")

    def test_check_is_stricter_than_translation_and_goes_on(self) -> None:
        write("a", LRP_IN_VS_1_1)
        write("folder/b", PIXEL_SHADER)
        write("folder/c", LRP_IN_VS_1_1)
        self.dx9spv("compile", "a", "-o", "out")
        self.assertEqual(self.dx9spv("check", "folder/b").stderr, b"")
        result = self.dx9spv("check", "a", "folder", status=1)
        self.assertRegex(result.stderr, rb"(?s)\Aa:4:.*\nfolder/c:4:")
        self.assertEqual(result.stdout, b"1 passed, 2 failed\n")

    def test_control_characters_are_escaped_and_other_names_kept(self) -> None:
        not_utf_8 = b"\xff\xc0\x9b\xed\xa0\x80"
        name = os.fsdecode("\x1b[2J\n\u009b\u202e\u00e9\u65e5".encode() + not_utf_8)
        shown = "\\x1b[2J\\x0a\\xc2\\x9b\\xe2\\x80\\xae\u00e9\u65e5\\xff\\xc0\\x9b\\xed\\xa0\\x80"
        self.assertIn(shown + ": error:", self.error_of("dump", name))
        write(name, "ps_2_0\n\x1b]0;title\x07\n")
        self.assertIn(shown + ":2:1: error:", self.error_of("dump", name))

    def test_a_name_after_two_dashes_is_a_file(self) -> None:
        write("--asm", PIXEL_SHADER)
        self.assertIn(b"OpEntryPoint", self.dx9spv("dump", "--", "--asm").stdout)


if __name__ == "__main__":
    unittest.main()
