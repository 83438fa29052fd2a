"""dump, in each of its formats."""

import json
import os
import re
import unittest
from unittest import mock

import binary
from command import PIXEL_SHADER, RAW_CONTROL, VERTEX_SHADER, CommandTest
from command import read_screen, start_on_terminal, write

LRP_AND_DP3 = """ps_2_0
dcl t0
dcl t1
dcl t2
lrp r0, t0, t1, t2
dp3 r1, r0, t0
mov oC0, r1
"""

EVERYTHING = """ps_3_0
def c1, 0.1, -2, 16777216, 1e-30
defi i0, 2, 0, -1, 0
defb b1, true
dcl_texcoord3_centroid v0.xyz
dcl vPos.xy
dcl vFace
dcl_cube s5
texld r0, v0, s5
texkill r0
if b2
  rep i7
    mad r0, r0, c1, c9
  endrep
endif
mul oC0, r0, vFace
mov oC2, vPos.xyxy
mov oDepth, c200.x
"""


class DumpTest(CommandTest):
    def with_table(self, block: bytes) -> bytes:
        return binary.with_comment(self.assemble(PIXEL_SHADER), block)

    def test_lrp_is_fmix_reversed_and_dp3_is_dot(self) -> None:
        text = self.dump(LRP_AND_DP3, "--spirv")
        self.assertEqual(text, self.dump(LRP_AND_DP3))
        locations = dict(re.findall(r"OpDecorate (%\w+) Location (\d+)", text))
        loads = dict(re.findall(r"(%\w+) = OpLoad %\w+ (%\w+)", text))
        texcoords = {
            varying["location"]: varying["usage_index"]
            for varying in self.reflect(LRP_AND_DP3)["inputs"]
        }

        def texcoord_behind(value: str) -> int:
            shuffle = re.search(rf"{value} = OpVectorShuffle %\w+ (%\w+)", text)
            if shuffle:
                return texcoord_behind(shuffle[1])
            return texcoords[int(locations[loads[value]])]

        (operands,) = re.findall(r"FMix (%\w+) (%\w+) (%\w+)", text)
        self.assertEqual(list(map(texcoord_behind, operands)), [2, 1, 0])
        (vectors,) = re.findall(r"OpDot %float (%\w+) (%\w+)", text)
        for vector in vectors:
            self.assertRegex(text, rf"{vector} = Op\w+ %v3float")
        self.assertNotRegex(text, r"OpVariable .* (Function|Private)")

    def test_assembly_reads_back(self) -> None:
        bytecode = self.assemble(EVERYTHING)
        self.assertEqual(self.assemble(self.dump(bytecode, "--asm")), bytecode)

    def test_ir(self) -> None:
        self.assertRegex(self.dump(LRP_AND_DP3, "--ir"), r"(?s)\bmix\b.*\bdot\b")

    def test_reflection_of_a_pixel_shader(self) -> None:
        found = self.reflect(EVERYTHING)
        wanted = {
            "version": 1,
            "kind": "shader",
            "stage": "pixel",
            "profile": "ps_3_0",
            "bytecode_size": len(self.assemble(EVERYTHING)),
            "spirv_size": len(self.translate(EVERYTHING)),
            "features": [],
            "render_targets": [0, 2],
            "writes_depth": True,
            "writes_point_size": False,
            "discards": True,
            "reads_position": True,
            "reads_face": True,
            "samplers": [5],
            "specialization_constants": [],
            "constant_table": None,
        }
        self.assertEqual({key: found[key] for key in wanted}, wanted)
        self.assertEqual(
            [found["constants"][key] for key in ("float", "int", "bool", "indexed")],
            [[9, 200], [7], [2], False],
        )
        self.assertCountEqual(
            found["definitions"],
            [
                {"register_set": "float", "register": 1, "value": [0.1, -2, 16777216, 1e-30]},
                {"register_set": "int", "register": 0, "value": [2, 0, -1, 0]},
                {"register_set": "bool", "register": 1, "value": [True]},
            ],
        )
        (varying,) = found["inputs"]
        self.assertEqual(
            [varying[key] for key in ("usage", "usage_index", "mask", "centroid", "flat")],
            ["texcoord", 3, "xyz", True, False],
        )
        (texture,) = (entry for entry in found["descriptors"] if entry["content"] == "texture")
        self.assertEqual(
            [texture[key] for key in ("type", "set", "binding", "sampler", "texture_type")],
            ["combined-image-sampler", 1, 7, 5, "cube"],
        )

    def test_reflection_of_a_vertex_shader(self) -> None:
        found = self.reflect(VERTEX_SHADER + "mova a0.x, v1.x\nmov oPts, c4[a0.x].x\n")
        self.assertEqual(found["stage"], "vertex")
        self.assertTrue(found["constants"]["indexed"] and found["writes_point_size"])
        inputs = [(entry["usage"], entry["location"]) for entry in found["inputs"]]
        self.assertEqual(inputs, [("position", 0), ("texcoord", 1)])

    def test_constant_table(self) -> None:
        default = (0.25, float("inf"), float("-inf"), float("nan"))
        found = self.reflect(self.with_table(binary.constant_table(b"Light", default)))
        shape = {"rows": 1, "columns": 4, "elements": 1}
        member = {"name": "member", "class": "vector", "type": "float", **shape, "members": []}
        constant = {
            "name": "Light",
            "register_set": "float",
            "register": 3,
            "register_count": 1,
            "class": "struct",
            "type": "void",
            **shape,
            "members": [member],
            "default": [0.25, "inf", "-inf", "nan"],
        }
        wanted = {"creator": "maker", "target": "ps_2_0", "constants": [constant]}
        self.assertEqual(found["constant_table"], wanted)

    def test_any_name_stays_text(self) -> None:
        unicode = 'a"b\\c\n\t\x1b[2J\x7f\u009b\u2028\u00e9\u65e5\U0001f600'
        not_utf_8 = b"caf\xe9 \x9b \xc0\xaf \xed\xa0\x80 \xf4\x90\x80\x80 \xe6\x97"
        for name, text in ((unicode.encode(), unicode), (not_utf_8, not_utf_8.decode("latin-1"))):
            shader = self.with_table(binary.constant_table(name))
            self.assertEqual(self.reflect(shader)["constant_table"]["constants"][0]["name"], text)
            # dump() holds that these two are UTF-8 with no control character.
            self.assertIn("OpName", self.dump(shader, "--debug-names", "--packed-constants"))
            self.assertIn("texld", self.dump(shader, "--asm"))

    def test_a_broken_constant_table_is_a_warning(self) -> None:
        shader = self.with_table(binary.comment(b"CTAB", binary.words(28, 0, 0, 9, 9999, 0, 0)))
        self.assertIsNone(self.reflect(shader)["constant_table"])
        self.assertIn(b": warning: ", self.dx9spv("dump", "--reflect", "-", input=shader).stderr)


CALLS = """ps_3_0
dcl_texcoord v0
mov r0, v0
add r7, v0, c1
if_gt v0.x, c0.x
  call l0
endif
call l0
lrp oC0, r0, v0, c3
ret
label l0
mul r0, r0, v0
ret
"""

FIXED_TEST = f"""version 2
[vertex shader fixed]
[pixel shader]
{PIXEL_SHADER}
[test]
draw
probe all 0 0 0 0
"""

COLOR = r"\x1b\[[\d;]+m"
HOSTILE = b"a\nmov r0, c9\r\x1b[2J\x9b\xe2\x80\xae%s\\"


def effect_with_array(shader: bytes, pass_count: int) -> bytes:
    """Each pass chooses from `PixelShader Set[2]`; none uses `PixelShader Spare`."""
    words, sized = binary.words, binary.sized
    pool = binary.Pool(4)

    def shaders(name: bytes, count: int, *objects: int) -> bytes:
        text = pool.add(sized(name + b"\0"))
        definition = words(binary.PIXEL_SHADER, binary.OBJECT, text, 0, count)
        return words(pool.add(definition), pool.add(words(*objects)))

    body = words(2, 1, 0, 5) + shaders(b"Set", 2, 1, 2) + words(0, 0)
    body += shaders(b"Spare", 0, 3) + words(0, 0) + words(0, 0, pass_count)
    body += (words(0, 0, 1, binary.PIXEL_SHADER_STATE, 0) + shaders(b"", 0, 4)) * pass_count
    body += words(3, pass_count) + b"".join(words(i) + sized(shader) for i in (1, 2, 3))
    choice = sized(sized(b"Set\0") + binary.literal_preshader(1))
    body += b"".join(words(0, i, 0xFFFFFFFF, 0, 2) + choice for i in range(pass_count))
    return words(0xFEFF0901, len(pool.data)) + pool.data + body


def code_by_line(view: str) -> dict[str, list[str]]:
    """What a source view has beneath each instruction and each title."""
    code: dict[str, list[str]] = {}
    above = ""
    for line in filter(None, map(str.strip, view.splitlines())):
        if re.match(r"%|Op|\.\.\.|block|branch|selection|kill|discard|output|return", line):
            code[above].append(line)
        else:
            above = " ".join(line.split())
            code[above] = []
    return code


class ViewTest(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.named = self.with_name(PIXEL_SHADER, b"Light")
        vertex = self.assemble(VERTEX_SHADER)
        preshader = binary.comment(b"PRES", binary.literal_preshader(1, 3))
        first = binary.Pass(b"Base", vertex, binary.with_comment(self.named, preshader))
        self.effect = binary.effect(b"Main", [first, binary.Pass(b"", vertex, self.named)])

    def with_name(self, text: str, name: bytes) -> bytes:
        table = binary.constant_table(name, (0.5, 1, 2, 3))
        return binary.with_comment(self.assemble(text), table)

    def on_terminal(self, source: bytes, *flags: str, no_color: str = "") -> str:
        with mock.patch.dict(os.environ, NO_COLOR=no_color, TERM="xterm"):
            process, screen = start_on_terminal("dump", *flags, write("in", source))
        shown = read_screen(screen)
        self.assertEqual(process.wait(), 0, shown)
        return shown.decode().replace("\r\n", "\n")

    def test_each_instruction_stands_above_its_code(self) -> None:
        for flags, mix, multiply in (([], "FMix", "OpFMul"), (["--ir"], " mix ", " multiply ")):
            shader = self.with_name(CALLS, b"Light")
            code = code_by_line(self.dump(shader, "--source", "--alpha-test", "greater", *flags))
            self.assertIn(mix, code["lrp oC0, r0, v0, c3 // Light"][-1])
            self.assertEqual(code["add r7, v0, c1 // no code"], [])
            first_call, gap, second_call = code["mul r0, r0, v0"]
            self.assertTrue(multiply in first_call and gap == "..." and multiply in second_call)
            self.assertRegex(" ".join(code["// inputs and constants"]), "OpLoad|load")
            self.assertRegex(" ".join(code["// state"]), "LessThan| less ")
            self.assertRegex(" ".join(code["// outputs"]), "OpStore|output")

    def test_the_source_view_loses_no_code(self) -> None:
        whole = self.dump(CALLS, "--names").partition(" = OpFunction ")[2].splitlines()[1:-1]
        shown = sum(code_by_line(self.dump(CALLS, "--source")).values(), [])

        def operations(lines: list[str]) -> list[str]:
            return re.findall(r"\bOp\w+", " ".join(lines))

        self.assertCountEqual(operations(shown), operations(whole))

    def test_the_table_heads_a_listing_that_still_assembles(self) -> None:
        self.assertEqual(self.dump(self.named, "--asm"), PIXEL_SHADER)
        text = self.dump(self.named, "--asm", "--names")
        heading = """//
// Generated by maker
//
// Parameters:
//
//   struct {
//       float4 member;
//   } Light;
//
// Registers:
//
//   Name  Reg   Size
//   ----- ----- ----
//   Light c3       1
//
// Default values:
//
//   Light
//     c3 = { 0.5, 1, 2, 3 };
//
ps_2_0
"""
        self.assertEqual(text[: len(heading)], heading)
        self.assertRegex(text, r"\nmul r0, r0, c3 +// Light\n")
        self.assertEqual(self.assemble(text), self.assemble(PIXEL_SHADER))

    def test_a_terminal_gets_colour_and_names(self) -> None:
        for flags in (["--asm"], ["--spirv"], ["--source"], ["--source", "--ir"], ["--summary"]):
            named = self.dump(self.named, "--names", *flags)
            colored = self.on_terminal(self.named, *flags)
            self.assertIn("Light", named)
            self.assertRegex(colored, COLOR)
            self.assertEqual(re.sub(COLOR, "", colored), named)
            self.assertEqual(self.on_terminal(self.named, *flags, no_color="1"), named)
            self.assertEqual(self.on_terminal(self.named, *flags, "--color", "never"), named)
            forced = self.dx9spv(
                "dump", "--color", "always", *flags, "in", env={**os.environ, "NO_COLOR": "1"}
            )
            self.assertEqual(forced.stdout.decode(), colored)
        self.assertNotIn("OpName", self.dump(self.named))
        reflection = self.dump(self.named, "--reflect")
        self.assertEqual(self.on_terminal(self.named, "--reflect"), reflection)

    def test_names_with_control_characters_are_harmless(self) -> None:
        shader = self.with_name(PIXEL_SHADER, HOSTILE)
        effect = binary.effect(HOSTILE, [binary.Pass(HOSTILE, self.assemble(VERTEX_SHADER), shader)])
        views = ("--asm", "--spirv", "--ir", "--source", "--source --ir", "--summary")
        for source in (shader, effect):
            for view in views:
                text = re.sub(COLOR, "", self.on_terminal(source, *view.split()))
                self.assertNotRegex(text.encode(), RAW_CONTROL)
                self.assertNotRegex(text, "\u202e|\nmov r0, c9")
        text = self.dump(effect, "--asm", "--names", "--shader", "pixel")
        self.assertEqual(self.assemble(text), self.assemble(PIXEL_SHADER))

    def headings(self, *flags: str) -> list[str]:
        return re.findall(r"; technique (.*)\n; shader \d", self.dump(self.effect, *flags))

    def test_an_effect_is_shown_by_its_passes(self) -> None:
        every = [
            "Main, pass Base: vertex shader",
            "Main, pass Base: pixel shader",
            "Main, pass 1: vertex shader",
            "Main, pass 1: pixel shader",
        ]
        self.assertEqual(self.headings(), every)
        self.assertEqual(self.headings("--technique", "Main"), every)
        self.assertEqual(self.headings("--technique", "0", "--pass", "Base"), every[:2])
        self.assertEqual(self.headings("--pass", "1", "--shader", "pixel"), every[3:])
        self.assertEqual(self.headings("--shader", "2"), every[2:3])
        text = self.dump(self.effect, "--asm", "--shader", "1")
        self.assertIn("\npreshader\n", text)
        self.assertEqual(self.assemble(text), self.assemble(PIXEL_SHADER))

    def test_a_pass_has_every_shader_that_it_may_choose(self) -> None:
        effect = effect_with_array(self.named, 10)
        text = self.dump(effect, "--ir")
        self.assertIn("; technique 0, pass 7: pixel shader Set[1]\n; and 2 more passes\n", text)
        self.assertIn("; in no pass\n; shader 2,", text)
        headings = re.findall("; (?:technique|in no) .*", self.dump(effect, "--ir", "--pass", "9"))
        wanted = [f"; technique 0, pass 9: pixel shader Set[{i}]" for i in (0, 1)]
        self.assertEqual(headings, wanted)
        self.assertIn("0: pass 0 (ps one of 2), ", self.dump(effect, "--summary"))

    def test_what_cannot_be_picked_is_an_error(self) -> None:
        write("effect", self.effect)
        write("shader", self.named)
        for call, status, part in (
            ("effect --technique Lost", 1, "found no technique 'Lost'"),
            ("effect --pass 2", 1, "found no pass '2'"),
            ("effect --pass Base --shader 2", 1, "found no shader '2'"),
            ("shader --pass 0", 1, "pick from an effect"),
            ("effect --reflect --shader 0", 2, "--reflect shows everything"),
            ("shader --source --asm", 2, "--source goes with"),
            ("shader --summary --ir", 2, "just one of"),
        ):
            self.assertIn(part, self.error_of("dump", *call.split(), status=status))

    def test_summary_of_a_shader(self) -> None:
        lines = self.dump(self.with_name(EVERYTHING, b"Light"), "--summary").splitlines()
        self.assertRegex(lines[0], r"Profile +ps_3_0, \d+ bytes, \d+ bytes of SPIR-V")
        wanted = [
            "Instructions  4 arithmetic, 2 texture, 4 flow, 4 dcls, 3 defs",
            "Inputs        texcoord3.xyz, vPos, vFace",
            "Outputs       color0, color2, depth, may discard",
            "Samplers      s5 cube",
            "Reads         c9, c200, i7, b2",
            "Constants     c3 struct Light",
        ]
        self.assertEqual(lines[1:], wanted)

    def test_summary_of_an_effect_fits_a_screen(self) -> None:
        text = self.dump(self.effect, "--summary")
        self.assertIn("float2 Tint, struct Lights[2], texture Map, sampler Reader\n", text)
        self.assertIn("Main: pass Base (vs #0, ps #1), pass 1 (vs #2, ps #3)\n", text)
        one = binary.Pass(b"P", self.assemble(VERTEX_SHADER), self.named)
        lines = self.dump(binary.effect(b"Main", [one] * 200), "--summary").splitlines()
        self.assertLess(len(lines), 24)
        self.assertLessEqual(max(map(len, lines)), 80)
        hidden = re.fullmatch(r".* and (\d+) more", lines[-1])
        self.assertEqual(hidden and int(hidden[1]) + "".join(lines).count("pass P"), 200)

    def test_a_shader_test_shows_the_modules_of_its_draws(self) -> None:
        path = write("fixed.shader_test", FIXED_TEST)

        def dump(*flags: str) -> str:
            return self.dx9spv("dump", *flags, path).stdout.decode()

        self.assertEqual(re.findall(r"OpEntryPoint (\w+)", dump()), ["Vertex", "Fragment"])
        self.assertIn("; shader 0, of draw 1 in line 12: vertex stage, fixed-function\n", dump())
        self.assertNotIn("Vertex", dump("--shader", "pixel"))
        self.assertIn(PIXEL_SHADER, dump("--asm"))
        self.assertRegex(dump("--source"), r"(?s)OpEntryPoint Vertex.*\nmul r0, r0, c3\n.*OpFMul")
        self.assertEqual(dump("--summary").count("Profile"), 2)
        shaders = json.loads(dump("--reflect"))["shaders"]
        self.assertEqual([shader["stage"] for shader in shaders], ["vertex", "pixel"])
        write(path, "[test]\ndarw\n")
        self.assertIn("fixed.shader_test:2:1: error: ", self.error_of("dump", path))


if __name__ == "__main__":
    unittest.main()
