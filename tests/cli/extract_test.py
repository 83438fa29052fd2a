"""Finding shaders and effects inside other files."""

import json
import os
import random
import struct
import time
import unittest
from typing import Any

import binary
from binary import words
from command import (
    PIXEL_SHADER,
    VERTEX_SHADER,
    CommandTest,
    files_in,
    read_screen,
    start_on_terminal,
    write,
)

WINDOW_STEP, PART_SIZE, LARGEST_SHADER = 128 << 10, 8 << 20, 2 << 20
PS_2_0, VS_1_1, EFFECT_TAG, END, NOP, DEF = 0xFFFF0200, 0xFFFE0101, 0xFEFF0901, 0xFFFF, 0, 81


def noise(size: int) -> bytes:
    return random.Random(size).randbytes(size)


def comment_over(word_count: int) -> int:
    return 0xFFFE | word_count << 16


def compressed_xnb(content: bytes) -> bytes:
    """LZ4, whose one match splits the first pixel shader's version token. It adds four bytes."""
    cut = content.index(words(PS_2_0)) + 2
    head, tail = content[:cut], content[cut + 4:]
    copied = content[cut:cut + 4]

    def literals(data: bytes) -> bytes:
        whole, rest = divmod(len(data) - 15, 255)
        return b"\xf0" + b"\xff" * whole + bytes([rest]) + data

    block = literals(copied + head) + struct.pack("<H", 4 + len(head)) + literals(tail)
    return b"XNBw\5\x40" + words(14 + len(block), 4 + len(content)) + block


class ExtractTest(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.pixel, self.vertex = self.assemble(PIXEL_SHADER), self.assemble(VERTEX_SHADER)
        self.effect = binary.effect(b"../../x", [binary.Pass(b"P", self.vertex, self.pixel)])

    def index(self, *arguments: str, **settings: Any) -> Any:
        return json.loads(self.dx9spv("extract", "--json", *arguments, **settings).stdout)["finds"]

    def places(self, content: bytes) -> list[tuple[int, int]]:
        finds = self.index(str(write("in", content)), timeout=300)
        return [(find["offset"], find["size"]) for find in finds]

    def test_each_find_is_written_once_and_listed_wherever_it_lies(self) -> None:
        write("game/a.exe", b"MZ\x90" + self.pixel + noise(101) + self.vertex + self.pixel)
        write("game/data/b.pak", noise(7) + self.effect + noise(9))
        write("game/texture.dds", noise(300000))
        finds = self.index("game", "-o", "out")
        profiles = ["ps_2_0", "vs_2_0", "ps_2_0", "fx_2_0", "vs_2_0", "ps_2_0"]
        self.assertEqual([find["profile"] for find in finds], profiles)
        written, sources = files_in("out"), files_in(".")
        self.assertCountEqual(written.values(), (self.pixel, self.vertex, self.effect))
        for find in finds:
            self.assertRegex(find["file"], r"\A[pvf][sx]_2_0-[0-9a-f]{16}\.(pso|vso|fxb)\Z")
            content = sources[find["source"]][find["offset"]:][: find["size"]]
            self.assertEqual(written[find["file"]], content)
        self.assertEqual(self.dx9spv("compile", "out", "-o", "spv").stdout[:12], b"3 translated")

    def test_the_table(self) -> None:
        write("a\x1b\n", bytes(3) + self.pixel)
        result = self.dx9spv("extract", ".")
        heading, row = (line.split() for line in result.stdout.decode().splitlines())
        self.assertEqual(heading, ["FILE", "PROFILE", "SIZE", "OFFSET", "SOURCE"])
        self.assertEqual(row[1:], ["ps_2_0", str(len(self.pixel)), "3", "./a\\x1b\\x0a"])
        self.assertRegex(result.stderr, rb"\A1 shader and 0 effects in 1 file\. Add -o")
        self.assertEqual(len(os.listdir()), 1)

    def test_every_profile(self) -> None:
        profiles = "vs_1_0 vs_1_1 vs_2_0 vs_2_x vs_2_sw vs_3_0 vs_3_sw ps_1_0 ps_1_1 ps_1_2 ps_1_3"
        profiles += " ps_1_4 ps_2_0 ps_2_x ps_2_sw ps_3_0 ps_3_sw"
        body = "\ndef c0, 1, 0, 9.1834e-41, -1\nmov r0, c0\n"  # the third is an end token
        shaders = [self.assemble(profile + body) for profile in profiles.split()]
        finds = self.index("-", input=b"\0".join(shaders))
        self.assertEqual([find["profile"] for find in finds], profiles.split())
        self.assertEqual([find["size"] for find in finds], list(map(len, shaders)))

    def test_across_the_edges_of_reads_and_of_threads(self) -> None:
        for before in (0, 1, 2, 3, 4, 50, len(self.effect) - 1):
            content = bytearray(PART_SIZE + 2000)
            wanted = []
            for offset in (WINDOW_STEP - before, PART_SIZE - before):
                content[offset:offset + len(self.effect)] = self.effect
                wanted.append((offset, len(self.effect)))
                for shader in (self.vertex, self.pixel):
                    wanted.append((offset + self.effect.index(shader), len(shader)))
            self.assertEqual(self.places(content), wanted)
        piped = self.index("-", input=bytes(content))
        self.assertEqual([(find["offset"], find["size"]) for find in piped], wanted)

    def test_threads_change_nothing(self) -> None:
        for index in range(40):
            shader = self.assemble(PIXEL_SHADER.replace("c3", f"c{index % 9}"))
            write(f"in/{index:02}", shader * (3000 if index % 13 == 0 else 1))
        alone = self.dx9spv("extract", "in", "-o", "1", "-j1")
        together = self.dx9spv("extract", "in", "-o", "8", "-j8")
        self.assertEqual((alone.stdout, alone.stderr), (together.stdout, together.stderr))
        self.assertEqual((len(files_in("1")), files_in("1")), (9, files_in("8")))

    def test_inside_a_compressed_xnb(self) -> None:
        write("in", noise(5) + compressed_xnb(noise(20) + self.effect))
        finds = [find for find in self.index("in", "-o", "out") if "unpacked_offset" in find]
        self.assertEqual([find["profile"] for find in finds], ["fx_2_0", "vs_2_0", "ps_2_0"])
        self.assertEqual((finds[0]["offset"], finds[0]["unpacked_offset"]), (5, 10 + 4 + 20))
        self.assertCountEqual(files_in("out").values(), (self.effect, self.vertex, self.pixel))

    def test_large_containers(self) -> None:
        effect = binary.effect(b"n" * (1 << 20), [binary.Pass(b"P", self.vertex, self.pixel)])
        self.assertEqual(self.places(effect)[0], (0, len(effect)))
        self.assertIn((0, len(effect)), self.places(compressed_xnb(bytes(9) + self.pixel + effect)))

    def test_the_shaders_of_a_damaged_effect(self) -> None:
        self.assertEqual(len(self.places(self.effect[:-8])), 2)

    def test_what_is_no_whole_program_is_no_find(self) -> None:
        unbalanced = self.assemble("ps_3_0\nmov r0, c0\n")[:-4] + words(43, END)
        for content in (self.pixel[:-4], words(PS_2_0, NOP, END), unbalanced, words(EFFECT_TAG)):
            self.assertEqual(self.places(content + bytes(64)), [])

    def test_a_shader_that_is_cut_short_hides_no_other(self) -> None:
        old = self.assemble("vs_1_1\ndcl_position v0\nmad oPos, v0, c0, c1\n")
        for cut in range(1, len(old)):
            self.assertIn((cut, len(old)), self.places(old[:cut] + old))

    def test_false_starts_take_linear_time_and_hide_nothing(self) -> None:
        """Each kind would take hours if each start were followed to its end."""
        real = binary.with_comment(self.pixel, binary.constant_table(b"Tint"))
        kinds = (
            words(PS_2_0),
            words(PS_2_0, comment_over(1)),
            words(PS_2_0, comment_over(0x7FFF)),
            words(VS_1_1, comment_over(0x7FFF)) + b"CTAB",
            words(VS_1_1, DEF, 0xA00F0000, 0, 0, 0),
            words(EFFECT_TAG, 0),
            words(EFFECT_TAG, 1 << 19),
            b"XNBw\5\x80" + words(1 << 20, 1 << 25),
        )
        for kind in kinds:
            for gap in (b"", b"?"):
                with self.subTest(kind=kind.hex(), gap=gap):
                    starts = kind * ((1 << 20) // len(kind)) + gap
                    wanted = [(len(starts) + i * len(real), len(real)) for i in range(3)]
                    self.assertEqual(self.places(starts + real * 3), wanted)

    def test_effects_that_overlap_are_given_up_with_a_warning(self) -> None:
        count = 1 << 16
        heads = b"".join(words(EFFECT_TAG, 8 * (count - 1 - i)) for i in range(count))
        write("in", heads + words(1 << 20, 0, 0, 0) + bytes(1 << 20) + self.pixel)
        result = self.dx9spv("extract", "in", timeout=300)
        self.assertRegex(result.stderr, rb"\Ain: warning: .*not all.*\n1 shader ")

    def test_the_largest_shader(self) -> None:
        for size, count in ((LARGEST_SHADER, 1), (LARGEST_SHADER + 4, 0)):
            padding = words(comment_over(0)) * ((size - len(self.pixel)) // 4)
            self.assertEqual(len(self.places(binary.with_comment(self.pixel, padding))), count)

    def test_an_archive_is_named_and_searched_as_it_lies(self) -> None:
        result = self.dx9spv("extract", write("in", b"PK\3\4" + self.pixel))
        self.assertRegex(result.stderr, rb"\Ain: warning: .*ZIP.*unpack.*\n1 shader ")
        self.assertIn("only .xnb", self.error_of("extract", write("in", b""), status=0))

    def test_a_second_run_changes_nothing(self) -> None:
        write("game/pack", self.pixel)
        first = self.index("game", "-o", "game/out")
        self.assertEqual(self.index("game", "-o", "game/out"), first)
        self.index("game/out", "-o", "game/out")
        self.assertEqual(list(files_in("game/out").values()), [self.pixel])

    def test_errors_do_not_stop_the_rest(self) -> None:
        write("in", self.pixel + self.vertex)
        os.makedirs("out/" + self.index("in")[0]["file"])
        message = self.error_of("extract", "absent", "in", "-o", "out")
        self.assertRegex(message, r"\Aabsent: error: cannot read.*\nout/ps.*: error: cannot write")
        self.assertEqual(list(files_in("out").values()), [self.vertex])
        self.assertIn("needs a folder", self.error_of("extract", "in", "-o", "-", status=2))

    def test_a_closed_pipe_is_silent_and_stops_no_writing(self) -> None:
        write("in", self.pixel * 2000 + self.vertex)
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        for flags in ((), ("--json",), ("-o", "out")):
            self.assertEqual(self.error_of("extract", "in", *flags, stdout=writer), "")
        self.assertEqual(len(files_in("out")), 2)

    def test_progress_on_a_terminal(self) -> None:
        write("first", bytes(3000000))
        os.mkfifo("second")
        process, screen = start_on_terminal("extract", "first", "second", "-j1")
        with open("second", "wb"):
            time.sleep(0.3)
        self.assertRegex(read_screen(screen), rb"\r3 of 3 MB\r +\r0 shaders")
        self.assertEqual(process.wait(), 0)

    def test_other_commands_point_here(self) -> None:
        for command in (("compile", "-o", "out"), ("dump", "--asm"), ("check",)):
            for head in (b"MZ\x90\0", b"\1\2\3\4", b"DXBC", b"XNBw", self.vertex[:-2]):
                message = self.error_of(*command, write("in", head + self.pixel))
                self.assertRegex(message, rf"\Ain:.*error: .*\nin: note: .*{len(head)}.*extract'")
            self.assertIn("ZIP", self.error_of(*command, write("in", b"PK\3\4" + noise(99))))

    def test_a_second_shader_gets_a_warning(self) -> None:
        result = self.dx9spv("compile", write("in", self.pixel + self.vertex), "-o", "-")
        self.assertEqual(result.stdout, self.translate(PIXEL_SHADER))
        self.assertRegex(result.stderr.decode(), rf"\Ain: warning: .*{len(self.pixel)}.*extract'")
        self.assertIn("warning", self.error_of("dump", "--asm", "in", status=0))
        padded = write("in", self.pixel + noise(999))
        self.assertEqual(self.error_of("dump", "--asm", padded, status=0), "")


if __name__ == "__main__":
    unittest.main()
