/* The opcode table that the reader, assembler, printer and checker share, and the profiles. */
#ifndef DX9SPV_BYTECODE_OPCODES_H
#define DX9SPV_BYTECODE_OPCODES_H

#include "bytecode/tokens.h"

enum opcode {
    OP_NOP = 0,
    OP_MOV = 1,
    OP_ADD = 2,
    OP_SUB = 3,
    OP_MAD = 4,
    OP_MUL = 5,
    OP_RCP = 6,
    OP_RSQ = 7,
    OP_DP3 = 8,
    OP_DP4 = 9,
    OP_MIN = 10,
    OP_MAX = 11,
    OP_SLT = 12,
    OP_SGE = 13,
    OP_EXP = 14,
    OP_LOG = 15,
    OP_LIT = 16,
    OP_DST = 17,
    OP_LRP = 18,
    OP_FRC = 19,
    OP_M4X4 = 20,
    OP_M4X3 = 21,
    OP_M3X4 = 22,
    OP_M3X3 = 23,
    OP_M3X2 = 24,
    OP_CALL = 25,
    OP_CALLNZ = 26,
    OP_LOOP = 27,
    OP_RET = 28,
    OP_ENDLOOP = 29,
    OP_LABEL = 30,
    OP_DCL = 31,
    OP_POW = 32,
    OP_CRS = 33,
    OP_SGN = 34,
    OP_ABS = 35,
    OP_NRM = 36,
    OP_SINCOS = 37,
    OP_REP = 38,
    OP_ENDREP = 39,
    OP_IF = 40,
    OP_IF_COMP = 41,
    OP_ELSE = 42,
    OP_ENDIF = 43,
    OP_BREAK = 44,
    OP_BREAK_COMP = 45,
    OP_MOVA = 46,
    OP_DEFB = 47,
    OP_DEFI = 48,
    OP_TEXCOORD = 64,
    OP_TEXKILL = 65,
    OP_TEX = 66,
    OP_TEXBEM = 67,
    OP_TEXBEML = 68,
    OP_TEXREG2AR = 69,
    OP_TEXREG2GB = 70,
    OP_TEXM3X2PAD = 71,
    OP_TEXM3X2TEX = 72,
    OP_TEXM3X3PAD = 73,
    OP_TEXM3X3TEX = 74,
    OP_TEXM3X3SPEC = 76,
    OP_TEXM3X3VSPEC = 77,
    OP_EXPP = 78,
    OP_LOGP = 79,
    OP_CND = 80,
    OP_DEF = 81,
    OP_TEXREG2RGB = 82,
    OP_TEXDP3TEX = 83,
    OP_TEXM3X2DEPTH = 84,
    OP_TEXDP3 = 85,
    OP_TEXM3X3 = 86,
    OP_TEXDEPTH = 87,
    OP_CMP = 88,
    OP_BEM = 89,
    OP_DP2ADD = 90,
    OP_DSX = 91,
    OP_DSY = 92,
    OP_TEXLDD = 93,
    OP_SETP = 94,
    OP_TEXLDL = 95,
    OP_BREAKP = 96,
    OP_PHASE = 97, /* its token is PHASE_TOKEN */
    OPCODE_COUNT = 98,
};

#define PHASE_TOKEN 0x0000fffdU

enum opcode_kind {
    KIND_UNKNOWN,
    KIND_ARITHMETIC,
    KIND_TEXTURE,
    KIND_FLOW,
    KIND_DECLARATION,
    KIND_DEFINITION,
};

/* The groups of profiles between which an instruction's operands differ. */
enum encoding { ENCODING_1_X, ENCODING_PS_1_4, ENCODING_2_X, ENCODING_3_X, ENCODING_COUNT };

enum { MAX_SOURCES = 4 };

struct opcode_info {
    char name[13];
    uint8_t kind; /* an opcode_kind */
    /* texkill and texdepth encode their input as one. */
    bool has_destination;
    /* Raw words: after a definition's destination, but before a declaration's. */
    uint8_t literal_count;
    uint8_t source_count[ENCODING_COUNT];
};

extern const struct opcode_info opcode_table[OPCODE_COUNT];

enum profile {
    VS_1_0,
    VS_1_1,
    VS_2_0,
    VS_2_X,
    VS_2_SW,
    VS_3_0,
    VS_3_SW,
    PS_1_0,
    PS_1_1,
    PS_1_2,
    PS_1_3,
    PS_1_4,
    PS_2_0,
    PS_2_X,
    PS_2_SW,
    PS_3_0,
    PS_3_SW,
    PROFILE_COUNT,
};

enum { MINOR_SOFTWARE = 255 };

struct profile_info {
    char name[8];
    uint32_t version_token;
    enum encoding encoding;
};

extern const struct profile_info profile_table[PROFILE_COUNT];

/* The names of D3DDECLUSAGE's values, as dcl spells them. */
extern const char usage_names[USAGE_COUNT][13];

static inline bool is_pixel_profile(enum profile profile)
{
    return profile >= PS_1_0;
}

static inline uint32_t profile_major(enum profile profile)
{
    return profile_table[profile].version_token >> 8 & 0xff;
}

static inline uint32_t profile_minor(enum profile profile)
{
    return profile_table[profile].version_token & 0xff;
}

#endif
