#include "random/program.h"

const struct profile profiles[PROFILE_COUNT] = {
    {"vs_1_0", false, 10},  {"vs_1_1", false, 11}, {"vs_2_0", false, 20},  {"vs_2_x", false, 21},
    {"vs_2_sw", false, 21}, {"vs_3_0", false, 30}, {"vs_3_sw", false, 30}, {"ps_1_0", true, 10},
    {"ps_1_1", true, 11},   {"ps_1_2", true, 12},  {"ps_1_3", true, 13},   {"ps_1_4", true, 14},
    {"ps_2_0", true, 20},   {"ps_2_x", true, 21},  {"ps_2_sw", true, 21},  {"ps_3_0", true, 30},
    {"ps_3_sw", true, 30},
};

/* clang-format off */
const char *const operation_names[OPERATION_COUNT] = {
    [MOV] = "mov", [ADD] = "add", [SUB] = "sub", [MUL] = "mul", [MAD] = "mad", [LRP] = "lrp",
    [MIN] = "min", [MAX] = "max", [SLT] = "slt", [SGE] = "sge", [CMP] = "cmp", [CND] = "cnd",
    [ABS] = "abs", [FRC] = "frc", [SGN] = "sgn", [SETP] = "setp", [MOVA] = "mova", [RCP] = "rcp",
    [RSQ] = "rsq", [EXP] = "exp", [EXPP] = "expp", [LOG] = "log", [LOGP] = "logp", [POW] = "pow",
    [SINCOS] = "sincos", [DP2ADD] = "dp2add", [DP3] = "dp3", [DP4] = "dp4", [M3X2] = "m3x2",
    [M3X3] = "m3x3", [M3X4] = "m3x4", [M4X3] = "m4x3", [M4X4] = "m4x4", [CRS] = "crs",
    [NRM] = "nrm", [LIT] = "lit", [DST] = "dst", [BEM] = "bem",
    [TEXLD] = "texld", [TEXLDP] = "texldp", [TEXLDB] = "texldb", [TEXLDL] = "texldl",
    [TEXLDD] = "texldd", [TEXKILL] = "texkill", [TEXLD_1_4] = "texld", [TEXCRD] = "texcrd",
    [TEXDEPTH] = "texdepth", [TEX] = "tex", [TEXCOORD] = "texcoord", [TEXBEM] = "texbem",
    [TEXBEML] = "texbeml", [TEXREG2AR] = "texreg2ar", [TEXREG2GB] = "texreg2gb",
    [TEXREG2RGB] = "texreg2rgb", [TEXDP3] = "texdp3", [TEXDP3TEX] = "texdp3tex",
    [TEXM3X2PAD] = "texm3x2pad", [TEXM3X2TEX] = "texm3x2tex", [TEXM3X2DEPTH] = "texm3x2depth",
    [TEXM3X3PAD] = "texm3x3pad", [TEXM3X3] = "texm3x3", [TEXM3X3TEX] = "texm3x3tex",
    [TEXM3X3SPEC] = "texm3x3spec", [TEXM3X3VSPEC] = "texm3x3vspec",
    [IF] = "if", [ELSE] = "else", [ENDIF] = "endif", [LOOP] = "loop", [ENDLOOP] = "endloop",
    [REP] = "rep", [ENDREP] = "endrep", [BREAK] = "break", [BREAKP] = "breakp", [CALL] = "call",
    [CALLNZ] = "callnz", [LABEL] = "label", [RET] = "ret", [PHASE] = "phase",
};
/* clang-format on */

uint32_t matrix_rows(enum operation operation)
{
    switch (operation) {
    case M3X2:
        return 2;
    case M3X3:
    case M4X3:
        return 3;
    case M3X4:
    case M4X4:
        return 4;
    default:
        return 0;
    }
}

uint32_t block_end(const struct program *program, uint32_t start)
{
    for (uint32_t at = start + 1, depth = 0; at < program->length; at++) {
        enum operation operation = program->instructions[at].operation;
        if (depth == 0 && (closes_block(operation) || operation == ELSE))
            return at;
        depth += opens_block(operation);
        depth -= closes_block(operation);
    }
    return program->length;
}
