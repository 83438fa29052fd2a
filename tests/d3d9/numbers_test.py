"""Usage: numbers_test.py MINGW_INCLUDE_DIR COMPILER...

Holds each number that the project takes from Direct3D against mingw-w64's headers.
"""

import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MINGW, COMPILER = Path(sys.argv[1]), sys.argv[2:]

OUR_HEADERS = """
#include "bytecode/opcodes.h"
#include "d3d9/numbers.h"
#include <dx9spv/effect.h>
"""

# Just enough of windows.h for d3d9types.h, which holds the numbers of d3d9.h.
WINDOWS = """
typedef unsigned char BYTE;
typedef unsigned short WORD;
typedef unsigned DWORD, UINT;
typedef int INT, LONG, BOOL, WINBOOL;
typedef float FLOAT;
typedef unsigned long long UINT64, LARGE_INTEGER, ULONGLONG;
typedef void *HANDLE, *HWND;
typedef struct { char bytes[16]; } GUID;
#define DEFINE_GUID(...)
#define DIRECT3D_VERSION 0x0900
"""

# Drivers' own formats, which no header of Direct3D has.
FOUR_CHARACTER_CODES = {
    "D3DFMT_INTZ": "INTZ", "D3DFMT_DF16": "DF16", "D3DFMT_DF24": "DF24",
    "FETCH4_ON": "GET4", "FETCH4_OFF": "GET1",
}

# A file, the start of our names in it, and the start of Direct3D's.
FAMILIES = [
    ("src/d3d9/numbers.h", "D3D", "D3D"),
    ("src/bytecode/opcodes.h", "OP_", "D3DSIO_"),
    ("src/bytecode/tokens.h", "COMPARISON_", "D3DSPC_"),
    ("src/bytecode/tokens.h", "REGISTER_", "D3DSPR_"),
    ("src/bytecode/tokens.h", "RASTER_", "D3DSRO_"),
    ("src/bytecode/tokens.h", "MISC_", "D3DSMO_"),
    ("src/bytecode/tokens.h", "MODIFIER_", "D3DSPSM_"),
    ("src/bytecode/tokens.h", "SAMPLER_", "D3DSTT_"),
    ("include/dx9spv/module.h", "DX9SPV_USAGE_", "D3DDECLUSAGE_"),
    ("include/dx9spv/constant_table.h", "DX9SPV_REGISTER_SET_", "D3DXRS_"),
    ("include/dx9spv/constant_table.h", "DX9SPV_CLASS_", "D3DXPC_"),
    ("include/dx9spv/constant_table.h", "DX9SPV_TYPE_", "D3DXPT_"),
]
SHIFTS = {"MODIFIER_": "D3DSP_SRCMOD_SHIFT", "SAMPLER_": "D3DSP_TEXTURETYPE_SHIFT"}
OUR_OWN = {"OP_PHASE", "REGISTER_TYPE_COUNT", "REGISTER_INDEX_COUNT", "MODIFIER_COUNT",
           "MODIFIER_SHIFT", "MODIFIER_BITS", "SAMPLER_TYPE_SHIFT"}

# Where the names differ by more than their start and their underscores.
OTHER_NAMES = {
    "OP_IF_COMP": "IFC", "OP_BREAK_COMP": "BREAKC", "REGISTER_ADDRESS": "ADDR",
    "REGISTER_RASTER_OUT": "RASTOUT", "REGISTER_COLOR_VARYING": "ATTROUT",
    "REGISTER_TEMP_HALF": "TEMPFLOAT16", "REGISTER_MISC": "MISCTYPE", "MODIFIER_NEGATE": "NEG",
    "MODIFIER_BIAS_NEGATE": "BIASNEG", "MODIFIER_SIGN_NEGATE": "SIGNNEG",
    "MODIFIER_COMPLEMENT": "COMP", "MODIFIER_X2_NEGATE": "X2NEG", "MODIFIER_DIVIDE_Z": "DZ",
    "MODIFIER_DIVIDE_W": "DW", "MODIFIER_ABS_NEGATE": "ABSNEG",
    "DX9SPV_REGISTER_SET_INT": "INT4", "DX9SPV_REGISTER_SET_FLOAT": "FLOAT4",
}

FIELDS = {
    "PHASE_TOKEN": "D3DSIO_PHASE", "TOKEN_END": "D3DSIO_END", "TOKEN_COMMENT": "D3DSIO_COMMENT",
    "VERSION_VERTEX": "D3DVS_VERSION(0, 0)", "VERSION_PIXEL": "D3DPS_VERSION(0, 0)",
    "INSTRUCTION_PREDICATED": "D3DSHADER_INSTRUCTION_PREDICATED",
    "INSTRUCTION_COISSUED": "D3DSI_COISSUE", "LENGTH_SHIFT": "D3DSI_INSTLENGTH_SHIFT",
    "TEXLD_PROJECT << CONTROL_SHIFT": "D3DSI_TEXLD_PROJECT",
    "TEXLD_BIAS << CONTROL_SHIFT": "D3DSI_TEXLD_BIAS",
    "OPERAND_RELATIVE": "D3DSHADER_ADDRMODE_RELATIVE", "RESULT_SATURATE": "D3DSPDM_SATURATE",
    "RESULT_PARTIAL_PRECISION": "D3DSPDM_PARTIALPRECISION",
    "RESULT_CENTROID": "D3DSPDM_MSAMPCENTROID", "RESULT_SHIFT_SHIFT": "D3DSP_DSTSHIFT_SHIFT",
    "MASK_ALL << MASK_SHIFT": "D3DSP_WRITEMASK_ALL", "MODIFIER_BITS": "D3DSP_SRCMOD_MASK",
    "SWIZZLE_XYZW << SWIZZLE_SHIFT": "D3DSP_NOSWIZZLE",
    "USAGE_INDEX_SHIFT": "D3DSP_DCL_USAGEINDEX_SHIFT",
    "SAMPLER_TYPE_SHIFT": "D3DSP_TEXTURETYPE_SHIFT",
    "REGISTER_INDEX_COUNT - 1": "D3DSP_REGNUM_MASK", "USAGE_COUNT - 1": "D3DDECLUSAGE_SAMPLE",
    "DX9SPV_FOG_EXP": "D3DFOG_EXP", "DX9SPV_FOG_EXP2": "D3DFOG_EXP2",
    "DX9SPV_FOG_LINEAR": "D3DFOG_LINEAR",
}


def their_headers():
    shader = (MINGW / "d3dx9shader.h").read_text()
    enums = re.findall(r"typedef enum _?D3DX\w+\s*\{.*?\}[^;]*;", shader, re.DOTALL)
    types = re.sub(r"#\s*include.*", "", (MINGW / "d3d9types.h").read_text())
    return WINDOWS + types + "\n".join(enums)


def evaluate(headers, expressions):
    lines = "".join(f'printf("%u\\n", (unsigned)({each}));\n' for each in expressions)
    source = f"#include <stdio.h>\n{headers}\nint main(void) {{\n{lines}}}\n"
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "print")
        subprocess.run([*COMPILER, "-w", f"-I{ROOT}/include", f"-I{ROOT}/src", "-o", program,
                        "-xc", "-"], input=source, text=True, check=True)
        return subprocess.check_output([program], text=True).split()


def plain(name):
    return name.replace("_", "").upper()


class Numbers(unittest.TestCase):
    headers = their_headers()
    their_names = {plain(name): name for name in re.findall(r"\bD3D[A-Z0-9_x]+\b", headers)}

    def assert_same_values(self, pairs):
        self.maxDiff = None
        self.assertEqual(dict(zip(pairs, evaluate(OUR_HEADERS, pairs))),
                         dict(zip(pairs, evaluate(self.headers, pairs.values()))))

    def test_enums(self):
        pairs = {name: "MAKEFOURCC('%s')" % "', '".join(code)
                 for name, code in FOUR_CHARACTER_CODES.items()}
        for file, ours, theirs in FAMILIES:
            names = set(re.findall(rf"\b({ours}\w+) =", (ROOT / file).read_text()))
            self.assertTrue(names, f"{file} has no {ours}*")
            for name in names - OUR_OWN - FOUR_CHARACTER_CODES.keys():
                wanted = theirs + OTHER_NAMES.get(name, name[len(ours):])
                pairs[name] = f"{self.their_names[plain(wanted)]} >> {SHIFTS.get(ours, 0)}"
        self.assert_same_values(pairs)

    def test_fields_of_tokens(self):
        self.assert_same_values(FIELDS)

    def test_each_state_of_an_effect_has_the_number_of_its_name(self):
        table = (ROOT / "src/effect/state_table.c").read_text()
        starts = {"RENDER": "D3DRS", "TEXTURE_STAGE": "D3DTSS", "SAMPLER_STATE": "D3DSAMP"}
        for kind, start in starts.items():
            rows = re.findall(rf'STATE\("(\w+)", {kind}, (\w+)\)', table)
            self.assertEqual([plain(start + name) for name, _ in rows],
                             [plain(number) for _, number in rows])
            theirs = re.findall(rf"\b({start}_\w+)\s*=", self.headers)
            self.assertCountEqual([number for _, number in rows],
                                  [name for name in theirs if "FORCE_DWORD" not in name])

    def test_no_other_file_states_a_number_under_direct3ds_name(self):
        files = [path.relative_to(ROOT).as_posix() for path in (ROOT / "src").rglob("*.[ch]")
                 if re.search(r"\bD3D[A-Z0-9_]+ = [0-9]", path.read_text(encoding="utf-8"))]
        self.assertEqual(files, ["src/d3d9/numbers.h"])


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
