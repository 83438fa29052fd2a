"""Each flag reaches the library."""

import re
import unittest
from typing import Any

from command import PIXEL_SHADER, VERTEX_SHADER, CommandTest, write

BUMP_SHADER = "ps_1_1\ntex t0\ntexbeml t1, t0\nadd r0, t1, v0\n"
LOOP_SHADER = "ps_3_0\nmov r0, c0\nrep i0\nadd r0, r0, r0\nendrep\ntexkill r0\nmov oC0, r0\n"
POINT_SHADER = VERTEX_SHADER + "mov oPts, v1.x\n"
BRANCH_SHADER = "ps_3_0\nmov r0, c0\nif b1\nadd r0, r0, r0\nendif\nmov oC0, r0\n"
POSITION_SHADER = "ps_3_0\ndcl vPos.xy\nmov oC0, vPos.xyxy\n"
RARE_SHADER = "ps_3_0\ndcl_tangent9 v0\nmov oC0, v0\n"

# A shader, the flags that a change needs in order to matter, and the change.
CHANGES = (
    (PIXEL_SHADER, "", "--float strict"),
    (PIXEL_SHADER, "", "--separate-samplers"),
    (PIXEL_SHADER, "", "--packed-constants"),
    (PIXEL_SHADER, "", "--debug-names"),
    (PIXEL_SHADER, "", "--debug-source"),
    (VERTEX_SHADER, "", "--software-constants"),
    (VERTEX_SHADER, "", "--no-invariant-position"),
    (VERTEX_SHADER, "", "--flip-y"),
    (VERTEX_SHADER + "mov oD1, v1\n", "--fog vertex", "--full-fog-if-unwritten"),
    (VERTEX_SHADER, "--fog vertex", "--no-fog-if-unwritten"),
    (PIXEL_SHADER, "--separate-samplers --uniform-state texture-types", "--shared-samplers"),
    (PIXEL_SHADER.replace("s0", "s2"), "", "--fill-sampler-gaps"),
    (PIXEL_SHADER.replace("t0", "t1"), "--point-sprites", "--sprites-in-texcoord0"),
    (PIXEL_SHADER, "--float strict", "--features preserve-nan"),
    (POSITION_SHADER, "", "--vpos-at-centers"),
    (LOOP_SHADER, "", "--split-constants"),
    (LOOP_SHADER, "--split-constants", "--bind integers=1:7"),
    (BRANCH_SHADER, "", "--booleans-in-state"),
    (BRANCH_SHADER, "--booleans-in-state", "--booleans 17"),
    (VERTEX_SHADER, "", "--unsigned-inputs 1"),
    (VERTEX_SHADER, "--unsigned-inputs 0", "--signed-inputs 1"),
    (VERTEX_SHADER, "", "--missing-inputs 1"),
    (VERTEX_SHADER, "--missing-inputs 1", "--missing-value 0,0,0,1"),
    (LOOP_SHADER, "", "--max-loop-count 9"),
    (LOOP_SHADER, "", "--features demote"),
    (PIXEL_SHADER, "", "--alpha-test less"),
    (PIXEL_SHADER, "--alpha-test less", "--alpha-reference 9"),
    (PIXEL_SHADER, "--alpha-test less", "--alpha-precision 10"),
    (PIXEL_SHADER, "--fog-density 2", "--fog exp"),
    (PIXEL_SHADER, "--fog exp", "--fog-density 2"),
    (PIXEL_SHADER, "--fog linear --fog-end 9", "--fog-start 2"),
    (PIXEL_SHADER, "--fog linear --fog-end 9", "--fog-end 8"),
    (PIXEL_SHADER, "--fog linear --fog-end 9", "--fog-uses-w"),
    (PIXEL_SHADER, "--fog vertex", "--fog-color 1,.5,0"),
    (VERTEX_SHADER, "--features all", "--clip-plane 5=1,0,0,2"),
    (VERTEX_SHADER, "--features all --uniform-state clip-planes", "--clip-enable 0,2"),
    (VERTEX_SHADER, "", "--point-size 3"),
    (POINT_SHADER, "", "--point-size-min 3"),
    (POINT_SHADER, "", "--point-size-max 3"),
    (PIXEL_SHADER, "", "--point-sprites"),
    (BUMP_SHADER, "", "--flat-shading"),
    (PIXEL_SHADER, "", "--texture-type 0=cube"),
    (PIXEL_SHADER, "", "--shadow 0"),
    (PIXEL_SHADER, "--shadow 0", "--shadow-reference-scale 0.5"),
    (PIXEL_SHADER, "", "--fetch4 0"),
    (PIXEL_SHADER, "", "--unbound 0"),
    (BUMP_SHADER, "--bump-luminance 1=1,1", "--projected 0"),
    (BUMP_SHADER, "--bump-luminance 1=1,1", "--bump-matrix 1=1,2,3,4"),
    (BUMP_SHADER, "", "--bump-luminance 1=2,3"),
    (VERTEX_SHADER, "", "--half-pixel 640x480"),
    (VERTEX_SHADER, "", "--position-offset 0.5,0.25"),
    (VERTEX_SHADER, "", "--vertex-type 1=short2"),
)


def places(reflection: Any) -> dict[str, tuple[int, int]]:
    def name(entry: Any) -> str:
        return str(entry["type" if entry["content"] == "texture" else "content"])

    return {name(entry): (entry["set"], entry["binding"]) for entry in reflection["descriptors"]}


def locations(varyings: Any) -> dict[str, int]:
    return {f"{entry['usage']}{entry['usage_index']}": entry["location"] for entry in varyings}


class OptionsTest(CommandTest):
    def test_each_flag_changes_the_module(self) -> None:
        for shader, base, change in CHANGES:
            with self.subTest(change):
                before = self.translate(shader, "--verify", *base.split())
                self.assertNotEqual(self.translate(shader, *base.split(), *change.split()), before)

    def test_state_for_another_sampler_or_input_changes_nothing(self) -> None:
        flags = "--texture-type 16=cube --texture-type 1=cube --shadow 1,19 --vertex-type 9=udec3"
        for shader in (PIXEL_SHADER, VERTEX_SHADER):
            self.assertEqual(self.translate(shader, *flags.split()), self.translate(shader))

    def test_the_last_value_counts(self) -> None:
        self.assertEqual(
            self.translate(PIXEL_SHADER, "--texture-type", "0=cube", "--texture-type=0=2D"),
            self.translate(PIXEL_SHADER, "--texture-type=0=2d"),
        )

    def test_all_features_are_those_of_release_1_0(self) -> None:
        self.assertEqual(
            self.translate(PIXEL_SHADER, "--float=strict", "--features=all"),
            self.translate(PIXEL_SHADER, "--float=strict", "--features=demote,clip-distance"),
        )

    def test_spirv_version(self) -> None:
        for minor in range(7):
            module = self.translate(PIXEL_SHADER, "--spirv-version", f"1.{minor}")
            self.assertEqual(module[4:8], bytes((0, minor, 1, 0)))

    def test_state_values_become_the_defaults_of_specialization_constants(self) -> None:
        flags = "--specialized-state alpha-reference --first-specialization-id 100"
        flags += " --alpha-test less --alpha-reference 77"
        found = self.reflect(PIXEL_SHADER, *flags.split())["specialization_constants"]
        self.assertEqual(found, [{"id": 103, "offset": 12, "size": 4}])
        defaults = re.findall(r"OpSpecConstant %\w+ (\S+)", self.dump(PIXEL_SHADER, *flags.split()))
        self.assertEqual(defaults, ["77"])

    def test_all_is_what_the_other_way_leaves(self) -> None:
        found = self.reflect(PIXEL_SHADER, "--uniform-state=all", "--specialized-state=fog-mode")
        self.assertIn("state", places(found))
        self.assertEqual([entry["offset"] for entry in found["specialization_constants"]], [16, 20])

    def test_integer_inputs_and_split_constants_are_reflected(self) -> None:
        inputs = self.reflect(VERTEX_SHADER, "--unsigned-inputs=0", "--signed-inputs=1")["inputs"]
        self.assertEqual([(one["unsigned"], one["signed"]) for one in inputs], [(1, 0), (0, 1)])
        found = self.reflect(LOOP_SHADER, "--split-constants", "--bind", "constants=3:0")
        self.assertTrue(found["constants"]["split"])
        self.assertEqual(places(found), {"constants": (3, 0), "integers": (1, 130)})

    def test_bind_changes_just_what_it_names(self) -> None:
        base = ("--separate-samplers", "--uniform-state", "alpha-test,point-size")
        flags = ("--bind", "ps.textures=3:10", "--bind", "vs.constants=2:5", "--bind=state=4:0")
        for shader, moved in (
            (PIXEL_SHADER, {"sampled-image": (3, 10), "state": (4, 0)}),
            (VERTEX_SHADER, {"constants": (2, 5), "state": (4, 0)}),
        ):
            default = places(self.reflect(shader, *base))
            self.assertEqual(places(self.reflect(shader, *base, *flags)), {**default, **moved})

    def test_what_the_library_refuses_is_a_wrong_call(self) -> None:
        flags = ("--specialized-state", "all", "--first-specialization-id", "4294967295")
        self.assertIn("error", self.error_of("dump", *flags, write("in", PIXEL_SHADER), status=2))

    def test_link_drops_unused_outputs(self) -> None:
        write("pixel", PIXEL_SHADER)
        self.assertIn("texcoord1", locations(self.reflect(VERTEX_SHADER)["outputs"]))
        linked = self.reflect(VERTEX_SHADER, "--link", "pixel")["outputs"]
        self.assertEqual(locations(linked), locations(self.reflect(PIXEL_SHADER)["inputs"]))

    def test_link_needs_a_pixel_shader(self) -> None:
        write("vertex", VERTEX_SHADER)
        self.assertIn("needs a pixel shader", self.error_of("dump", "vertex", "--link", "vertex"))
        self.assertIn("absent: error", self.error_of("dump", "vertex", "--link", "absent"))

    def test_locations(self) -> None:
        found = self.reflect(RARE_SHADER, "--location", "6=tangent9", "--location", "2=color")
        self.assertEqual(locations(found["inputs"]), {"tangent9": 6})


if __name__ == "__main__":
    unittest.main()
