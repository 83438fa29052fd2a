"""dump, in each of its formats."""

import re
import unittest

import binary
from command import PIXEL_SHADER, VERTEX_SHADER, CommandTest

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


if __name__ == "__main__":
    unittest.main()
