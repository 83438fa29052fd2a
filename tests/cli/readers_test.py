"""As an independent reader, SPIRV-Cross turns each profile into GLSL that glslang accepts."""

import subprocess
import unittest

from command import CommandTest, write

VERTEX_1 = """dcl_position v0
dcl_normal v1
m4x4 oPos, v0, c0
mov a0.x, v1.w
dp3 r0, v1, c4[a0.x]
lit oD0, r0
rsq oFog, r0.x
"""
VERTEX_2 = """dcl_position v0
mov r0, v0
loop aL, i0
  lrp r0, v0, c4[aL], r0
endloop
if b0
  call l0
endif
mov oPos, r0
dp3 oT0, r0, c1
ret
label l0
nrm r0.xyz, v0
ret
"""
VERTEX_3 = """dcl_position v0
dcl_position o0
dcl_texcoord o1
dcl_2d s0
texldl r0, v0, s0
rep i0
  break_gt r0.x, c0.x
  lrp r0, v0, c1, r0
endrep
mov o0, r0
dp3 o1, r0, c2
"""
PIXEL_1 = """tex t0
texbem t1, t0
texkill t2
dp3 r1, t1_bx2, v0_bx2
lrp r0.rgb, t0, r1, c0
+mov r0.a, t1.a
"""
PIXEL_1_4 = """texld r0, t0
dp3 r1, r0_bx2, c0
phase
texld r2, r1
lrp_sat r0, v0, r2, c1
"""
PIXEL_2 = """dcl t0
dcl_cube s0
texld r0, t0, s0
texkill r0
dp3 r1, r0, c0
lrp r2, t0, r0, r1
cmp r0, r2, r1, c1
mov oC0, r0
mov oDepth, r0.x
"""
PIXEL_3 = """dcl_texcoord v0
dcl vFace
dcl vPos.xy
dcl_volume s0
dsx r0, v0
texldd r1, v0, s0, r0, r0
setp_gt p0, r1, c0
if_lt vFace, c1.x
  (p0) lrp r1, r0, vPos.xyxy, c2
else
  dp3 r1, r1, v0
endif
mov oC0, r1
"""
SAMPLES = {
    VERTEX_1: ("vs_1_0", "vs_1_1"),
    VERTEX_2: ("vs_2_0", "vs_2_x", "vs_2_sw"),
    VERTEX_3: ("vs_3_0", "vs_3_sw"),
    PIXEL_1: ("ps_1_0", "ps_1_1", "ps_1_2", "ps_1_3"),
    PIXEL_1_4: ("ps_1_4",),
    PIXEL_2: ("ps_2_0", "ps_2_x", "ps_2_sw"),
    PIXEL_3: ("ps_3_0", "ps_3_sw"),
}
WAYS = ((), ("--float", "strict", "--uniform-state", "all"), ("--specialized-state", "all"))


class ReadersTest(CommandTest):
    def run_tool(self, *command: str) -> None:
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)

    def read_back(self, module: bytes, glsl: str) -> None:
        write("module.spv", module)
        self.run_tool("spirv-val", "--target-env", "vulkan1.0", "module.spv")
        self.run_tool("spirv-cross", "--vulkan-semantics", "module.spv", "--output", glsl)
        self.run_tool("glslangValidator", "-V", glsl, "-o", "again.spv")

    def test_each_profile(self) -> None:
        for body, profiles in SAMPLES.items():
            for profile in profiles:
                for flags in WAYS if profile == profiles[0] else WAYS[:1]:
                    with self.subTest(profile=profile, flags=flags):
                        module = self.translate(f"{profile}\n{body}", *flags)
                        self.read_back(module, "a.vert" if profile.startswith("vs") else "a.frag")


if __name__ == "__main__":
    unittest.main()
