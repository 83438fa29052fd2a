"""Compiled effects through compile, dump and check."""

import json
import os
import unittest

from binary import Pass, effect, sized, words
from command import PIXEL_SHADER, VERTEX_SHADER, CommandTest, files_in, write


class EffectTest(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.vertex = self.assemble(VERTEX_SHADER)
        self.pixel = self.assemble(PIXEL_SHADER)
        self.effect = effect(b"Main", [Pass(b"First", self.vertex, self.pixel)])
        self.modules = {
            "000-vs_2_0.spv": self.translate(VERTEX_SHADER),
            "001-ps_2_0.spv": self.translate(PIXEL_SHADER),
        }

    def test_each_shader_becomes_a_file(self) -> None:
        self.dx9spv("compile", write("in", self.effect), "-o", "out")
        self.assertEqual(files_in("out"), self.modules)

    def test_names_neither_leave_the_folder_nor_meet(self) -> None:
        names = (b"../../escape", b"../../escape", os.fsencode(os.path.abspath("escape")), b"")
        passes = [Pass(name, self.vertex, self.pixel) for name in names]
        self.dx9spv("compile", "-", "-o", "a/b/out", input=effect(b"..", passes))
        self.assertEqual(len(files_in("a/b/out")), 8)
        self.assertEqual(len(files_in(".")), 8)

    def test_an_effect_with_no_shader_succeeds(self) -> None:
        write("in", effect(b"Main", []))
        self.dx9spv("compile", "in", "-o", "out")
        self.assertEqual(os.listdir("out"), [])
        self.dx9spv("check", "in")

    def test_an_effect_in_a_folder_gets_a_folder(self) -> None:
        write("in/water.fxb", self.effect)
        self.dx9spv("compile", "in", "-o", "out")
        self.assertEqual(files_in("out/water.fxb.shaders"), self.modules)

    def test_a_bad_shader_is_placed_in_the_file_and_stops_no_other(self) -> None:
        bad = self.vertex[:4] + b"\xf0\x0f\x00\x00" + self.vertex[4:]
        content = effect(b"Main", [Pass(b"First", bad, self.pixel)])
        write("in", content)
        place = f"in: byte {content.index(bad) + 4}: error: "
        self.assertIn(place, self.error_of("compile", "in", "-o", "out"))
        self.assertEqual(list(files_in("out")), ["001-ps_2_0.spv"])
        self.assertIn(place, self.error_of("check", "in"))
        shaders = json.loads(self.dx9spv("dump", "--reflect", "in", status=1).stdout)["shaders"]
        self.assertEqual(["error" in shader for shader in shaders], [True, False])

    def test_a_compressed_xnb_gives_the_same_modules(self) -> None:
        reader = b"Microsoft.Xna.Framework.Content.EffectReader"
        body = bytes([1, len(reader)]) + reader + words(0) + b"\0\1" + sized(self.effect)
        full, rest = divmod(len(body) - 15, 255)
        stream = b"\xf0" + b"\xff" * full + bytes([rest]) + body  # LZ4, with no match
        content = b"XNBw\x05\x40" + words(14 + len(stream), len(body)) + stream
        self.dx9spv("compile", write("in", content), "-o", "out")
        self.assertEqual(files_in("out"), self.modules)
        found = self.reflect(content)
        self.assertEqual((found["container"], found["compression"]), ("xnb", "lz4"))

    def test_a_broken_effect_writes_nothing(self) -> None:
        message = self.error_of("compile", "-", "-o", "out", input=self.effect[:-40])
        self.assertRegex(message, r"\A<stdin>: byte \d+: error: ")
        self.assertEqual(os.listdir(), [])

    def test_where_an_effect_does_not_belong(self) -> None:
        write("in", self.effect)
        self.assertIn("needs a folder", self.error_of("compile", "in", "-o", "-", status=2))
        self.assertIn("compiled effect", self.error_of("assemble", "in", "-o", "out"))
        self.assertIn("not an effect", self.error_of("dump", "in", "--link", "in"))

    def test_dump_shows_shaders_and_preshaders(self) -> None:
        text = self.dump(self.effect, "--asm")
        self.assertIn(self.dump(self.vertex, "--asm"), text)
        self.assertIn(self.dump(self.pixel, "--asm"), text)
        self.assertRegex(text, r"(?s)// preshader 0, .*mov .*2\.5")
        self.assertEqual(self.dump(self.effect).count("OpEntryPoint"), 2)

    def test_reflection_of_parameters(self) -> None:
        tint, lights, texture, sampler = self.reflect(self.effect)["parameters"]
        self.assertEqual(
            [tint[key] for key in ("name", "semantic", "class", "columns", "shared", "value")],
            ["Tint", "TINT", "vector", 2, True, [0.5, 2]],
        )
        self.assertEqual([entry["value"] for entry in tint["annotations"]], ["a tint"])
        members = [(member["name"], member["value"]) for (member,) in lights["value"]]
        self.assertEqual(members, [("Kind", [7]), ("Kind", [8])])
        self.assertEqual((texture["type"], texture["value"]), ("texture", None))
        (state,) = sampler["value"]
        self.assertEqual((state["kind"], state["parameter"]), ("texture", "Map"))

    def test_reflection_of_passes_and_shaders(self) -> None:
        found = self.reflect(self.effect)
        self.assertEqual((found["kind"], found["container"]), ("effect", "bare"))
        (technique,) = found["techniques"]
        (first,) = technique["passes"]
        self.assertEqual((technique["name"], first["name"]), ("Main", "First"))
        self.assertEqual(
            [(state["name"], state["source"], state.get("value")) for state in first["states"]],
            [
                ("VertexShader", "constant", 0),
                ("PixelShader", "constant", 1),
                ("ZEnable", "constant", [1]),
                ("FogStart", "expression", None),
            ],
        )
        self.assertEqual([state["number"] for state in first["states"]], [146, 147, 0, 18])
        self.assertEqual(found["preshaders"][first["states"][3]["preshader"]]["instructions"], 1)
        self.assertEqual([shader["file"] for shader in found["shaders"]], list(self.modules))
        self.assertEqual(found["shaders"][1]["samplers"], [0])


if __name__ == "__main__":
    unittest.main()
