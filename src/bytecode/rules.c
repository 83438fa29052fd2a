#include "bytecode/rules.h"

#include "base/compiler_hints.h"

/* ---- Profiles ---- */

/* Slots, texture slots, static flow count, and static, dynamic, loop and call nesting. */
static const struct profile_rules profile_rules[] = {
    {VS_1, {128, 128}, 0, 0, {{0}}},
    {ONLY(VS_2_0), {256, 256}, 0, 16, {{16, 16}, {0, 0}, {1, 1}, {1, 1}}},
    {ONLY(VS_2_X), {256, 256}, 0, 16, {{16, 16}, {0, 24}, {1, 4}, {1, 4}}},
    {PS_UP_TO_1_3, {8, 8}, 4, 0, {{0}}},
    {ONLY(PS_1_4), {8, 8}, 6, 0, {{0}}},
    {ONLY(PS_2_0), {64, 64}, 32, 0, {{0}}},
    {ONLY(PS_2_X), {96, 512}, 0, 0, {{0, 24}, {0, 24}, {0, 4}, {0, 4}}},
    {ONLY(VS_3_0) | ONLY(PS_3_0), {512, 32768}, 0, 0, {{24, 24}, {24, 24}, {4, 4}, {4, 4}}},
    {SOFTWARE, {UNLIMITED, UNLIMITED}, 0, 0, {{24, 24}, {24, 24}, {4, 4}, {4, 4}}},
};

const struct profile_rules *find_profile_rules(enum profile profile)
{
    const struct profile_rules *rules = profile_rules;
    while (!set_has(rules->profiles, profile))
        rules++;
    return rules;
}

/* ---- Instructions ---- */

enum {
    BEYOND_PS_1 = ALL_VS | PS_FROM_2,
    FROM_2 = VS_FROM_2 | PS_FROM_2,
    PS_1_2_AND_1_3 = RANGE(PS_1_2, PS_1_3),
    WITH_LOOP = VS_FROM_2 | PS_3,
};

static const struct {
    uint32_t profiles;
    uint8_t slots;
} instruction_rules[OPCODE_COUNT] = {
    [OP_NOP] = {ALL_PROFILES, 1},
    [OP_MOV] = {ALL_PROFILES, 1},
    [OP_ADD] = {ALL_PROFILES, 1},
    [OP_SUB] = {ALL_PROFILES, 1},
    [OP_MAD] = {ALL_PROFILES, 1},
    [OP_MUL] = {ALL_PROFILES, 1},
    [OP_RCP] = {BEYOND_PS_1, 1},
    [OP_RSQ] = {BEYOND_PS_1, 1},
    [OP_DP3] = {ALL_PROFILES, 1},
    [OP_DP4] = {ALL_VS | RANGE(PS_1_2, PS_3_SW), 1},
    [OP_MIN] = {BEYOND_PS_1, 1},
    [OP_MAX] = {BEYOND_PS_1, 1},
    [OP_SLT] = {ALL_VS, 1},
    [OP_SGE] = {ALL_VS, 1},
    [OP_EXP] = {BEYOND_PS_1, 1},
    [OP_LOG] = {BEYOND_PS_1, 1},
    [OP_LIT] = {ALL_VS, 3},
    [OP_DST] = {ALL_VS, 1},
    [OP_LRP] = {VS_FROM_2 | ALL_PS, 2},
    [OP_FRC] = {BEYOND_PS_1, 1},
    [OP_M4X4] = {BEYOND_PS_1, 4},
    [OP_M4X3] = {BEYOND_PS_1, 3},
    [OP_M3X4] = {BEYOND_PS_1, 4},
    [OP_M3X3] = {BEYOND_PS_1, 3},
    [OP_M3X2] = {BEYOND_PS_1, 2},
    [OP_CALL] = {WITH_STATIC_FLOW, 2},
    [OP_CALLNZ] = {WITH_STATIC_FLOW, 3},
    [OP_LOOP] = {WITH_LOOP, 3},
    [OP_RET] = {WITH_STATIC_FLOW, 1},
    [OP_ENDLOOP] = {WITH_LOOP, 2},
    [OP_LABEL] = {WITH_STATIC_FLOW, 0},
    [OP_DCL] = {BEYOND_PS_1, 0},
    [OP_POW] = {FROM_2, 3},
    [OP_CRS] = {FROM_2, 2},
    [OP_SGN] = {VS_FROM_2, 3},
    [OP_ABS] = {FROM_2, 1},
    [OP_NRM] = {FROM_2, 3},
    [OP_SINCOS] = {FROM_2, 8},
    [OP_REP] = {WITH_STATIC_FLOW, 3},
    [OP_ENDREP] = {WITH_STATIC_FLOW, 2},
    [OP_IF] = {WITH_STATIC_FLOW, 3},
    [OP_IF_COMP] = {WITH_DYNAMIC_FLOW, 3},
    [OP_ELSE] = {WITH_STATIC_FLOW, 1},
    [OP_ENDIF] = {WITH_STATIC_FLOW, 1},
    [OP_BREAK] = {WITH_DYNAMIC_FLOW, 1},
    [OP_BREAK_COMP] = {WITH_DYNAMIC_FLOW, 3},
    [OP_MOVA] = {VS_FROM_2, 1},
    [OP_DEFB] = {WITH_STATIC_FLOW, 0},
    [OP_DEFI] = {WITH_STATIC_FLOW, 0},
    [OP_TEXCOORD] = {PS_1, 1},
    [OP_TEXKILL] = {ALL_PS, 1},
    [OP_TEX] = {ALL_PS, 1},
    [OP_TEXBEM] = {PS_UP_TO_1_3, 1},
    [OP_TEXBEML] = {PS_UP_TO_1_3, 1},
    [OP_TEXREG2AR] = {PS_UP_TO_1_3, 1},
    [OP_TEXREG2GB] = {PS_UP_TO_1_3, 1},
    [OP_TEXM3X2PAD] = {PS_UP_TO_1_3, 1},
    [OP_TEXM3X2TEX] = {PS_UP_TO_1_3, 1},
    [OP_TEXM3X3PAD] = {PS_UP_TO_1_3, 1},
    [OP_TEXM3X3TEX] = {PS_UP_TO_1_3, 1},
    [OP_TEXM3X3SPEC] = {PS_UP_TO_1_3, 1},
    [OP_TEXM3X3VSPEC] = {PS_UP_TO_1_3, 1},
    [OP_EXPP] = {ALL_VS, 1},
    [OP_LOGP] = {ALL_VS, 1},
    [OP_CND] = {PS_1, 1},
    [OP_DEF] = {ALL_PROFILES, 0},
    [OP_TEXREG2RGB] = {PS_1_2_AND_1_3, 1},
    [OP_TEXDP3TEX] = {PS_1_2_AND_1_3, 1},
    [OP_TEXM3X2DEPTH] = {ONLY(PS_1_3), 1},
    [OP_TEXDP3] = {PS_1_2_AND_1_3, 1},
    [OP_TEXM3X3] = {PS_1_2_AND_1_3, 1},
    [OP_TEXDEPTH] = {ONLY(PS_1_4), 1},
    [OP_CMP] = {RANGE(PS_1_2, PS_3_SW), 1},
    [OP_BEM] = {ONLY(PS_1_4), 2},
    [OP_DP2ADD] = {PS_FROM_2, 2},
    [OP_DSX] = {PS_FROM_2_X, 2},
    [OP_DSY] = {PS_FROM_2_X, 2},
    [OP_TEXLDD] = {PS_FROM_2_X, 3},
    [OP_SETP] = {WITH_DYNAMIC_FLOW, 1},
    [OP_TEXLDL] = {VS_3 | PS_3, 2},
    [OP_BREAKP] = {WITH_DYNAMIC_FLOW, 3},
    [OP_PHASE] = {ONLY(PS_1_4), 0},
};

/* The reference gives lrp two slots from ps_2_0 on, but the compiler's listings count one. */
static const struct {
    uint32_t profiles;
    uint8_t opcode;
    uint8_t slots;
} other_slots[] = {
    {VS_1, OP_EXP, 10},          {VS_1, OP_LOG, 10},          {VS_1, OP_FRC, 3},
    {VS_1, OP_LIT, 1},           {PS_1, OP_NOP, 0},           {ALL_PS, OP_LRP, 1},
    {PS_1_2_AND_1_3, OP_CMP, 2}, {PS_1_2_AND_1_3, OP_DP4, 2}, {PS_3, OP_TEXKILL, 2},
};

bool has_instruction(enum profile profile, enum opcode opcode)
{
    return set_has(instruction_rules[opcode].profiles, profile);
}

uint32_t instruction_slots(enum profile profile, enum opcode opcode)
{
    for (size_t i = 0; i < COUNT_OF(other_slots); i++)
        if (other_slots[i].opcode == opcode && set_has(other_slots[i].profiles, profile))
            return other_slots[i].slots;
    return instruction_rules[opcode].slots;
}

uint32_t matrix_rows(enum opcode opcode)
{
    const bool is_matrix = opcode >= OP_M4X4 && opcode <= OP_M3X2;
    return is_matrix ? instruction_rules[opcode].slots : 1;
}

/* ---- Registers ---- */

enum { INDEXED = INDEXED_BY_A0 | INDEXED_BY_LOOP };

/* The first row that fits counts. */
static const struct register_rules register_rules[] = {
    {VS_1 | ONLY(VS_2_0), REGISTER_TEMP, {12, 12}, 3, 0},
    {PS_UP_TO_1_3, REGISTER_TEMP, {2, 2}, 2, 0},
    {ONLY(PS_1_4), REGISTER_TEMP, {6, 6}, 3, 0},
    {ONLY(VS_2_X) | RANGE(PS_2_0, PS_2_X), REGISTER_TEMP, {12, 32}, 3, 0},
    {ALL_PROFILES, REGISTER_TEMP, {32, 32}, 3, 0},

    {VS_1, REGISTER_CONST, {96, 8192}, 1, INDEXED_BY_A0},
    {ALL_VS & SOFTWARE, REGISTER_CONST, {8192, 8192}, 1, INDEXED},
    {ALL_VS, REGISTER_CONST, {256, 8192}, 1, INDEXED},
    {PS_1, REGISTER_CONST, {8, 8}, 2, 0},
    {SOFTWARE, REGISTER_CONST, {8192, 8192}, 1, 0},
    {PS_2, REGISTER_CONST, {32, 32}, 1, 0},
    {PS_3, REGISTER_CONST, {224, 224}, 1, 0},

    {VS_1 | VS_2, REGISTER_INPUT, {16, 16}, 1, NEEDS_DCL},
    {VS_3, REGISTER_INPUT, {16, 16}, 1, NEEDS_DCL | INDEXED},
    {PS_1, REGISTER_INPUT, {2, 2}, 2, 0},
    {PS_2, REGISTER_INPUT, {2, 2}, 1, NEEDS_DCL},
    {PS_3, REGISTER_INPUT, {10, 10}, 1, NEEDS_DCL | INDEXED_BY_LOOP},

    {RANGE(PS_1_0, PS_1_1), REGISTER_TEXTURE, {4, 4}, 2, 0},
    {PS_1_2_AND_1_3, REGISTER_TEXTURE, {4, 4}, 3, 0},
    {ONLY(PS_1_4), REGISTER_TEXTURE, {6, 6}, 1, 0},
    {PS_2, REGISTER_TEXTURE, {8, 8}, 1, NEEDS_DCL},

    {ALL_VS, REGISTER_ADDRESS, {1, 1}, 1, 0},
    {VS_1 | VS_2, REGISTER_RASTER_OUT, {3, 3}, 0, 0},
    {VS_1 | VS_2, REGISTER_COLOR_VARYING, {2, 2}, 0, 0},
    {VS_1 | VS_2, REGISTER_OUTPUT, {8, 8}, 0, 0},
    {ONLY(VS_3_0), REGISTER_OUTPUT, {12, 12}, 0, NEEDS_DCL | INDEXED_BY_LOOP},
    {ONLY(VS_3_SW), REGISTER_OUTPUT, {16, 16}, 0, NEEDS_DCL | INDEXED_BY_LOOP},
    {PS_FROM_2, REGISTER_COLOR_OUT, {4, 4}, 0, 0},
    {PS_FROM_2, REGISTER_DEPTH_OUT, {1, 1}, 0, 0},
    {PS_3, REGISTER_MISC, {2, 2}, 2, NEEDS_DCL},

    {VS_3, REGISTER_SAMPLER, {4, 4}, 1, NEEDS_DCL},
    {PS_FROM_2, REGISTER_SAMPLER, {16, 16}, 1, NEEDS_DCL},

    {SOFTWARE, REGISTER_CONST_INT, {2048, 2048}, 1, 0},
    {WITH_STATIC_FLOW, REGISTER_CONST_INT, {16, 16}, 1, 0},
    {SOFTWARE, REGISTER_CONST_BOOL, {2048, 2048}, 1, 0},
    {WITH_STATIC_FLOW, REGISTER_CONST_BOOL, {16, 16}, 1, 0},
    {SOFTWARE | VS_3 | PS_3, REGISTER_LABEL, {2048, 2048}, 1, 0},
    {WITH_STATIC_FLOW, REGISTER_LABEL, {16, 16}, 1, 0},
    {WITH_LOOP, REGISTER_LOOP, {1, 1}, 1, 0},
    {WITH_DYNAMIC_FLOW, REGISTER_PREDICATE, {1, 1}, 1, 0},
};

const struct register_rules *find_register_rules(enum profile profile, enum register_type type)
{
    for (size_t i = 0; i < COUNT_OF(register_rules); i++)
        if (register_rules[i].type == type && set_has(register_rules[i].profiles, profile))
            return &register_rules[i];
    return NULL;
}

/* ---- Operands ---- */

enum {
    DEST = ONLY(DESTINATION),
    SRC0 = ONLY(FIRST_SOURCE),
    SRC1 = SRC0 << 1,
    SRC2 = SRC0 << 2,
    SOURCES = RANGE(FIRST_SOURCE, OPERAND_POSITIONS - 1),
};

/* Sets of register types, by their letters. */
enum {
    R = ONLY(REGISTER_TEMP),
    V = ONLY(REGISTER_INPUT),
    C = ONLY(REGISTER_CONST),
    T = ONLY(REGISTER_TEXTURE),
    A = ONLY(REGISTER_ADDRESS),
    S = ONLY(REGISTER_SAMPLER),
    B = ONLY(REGISTER_CONST_BOOL),
    P = ONLY(REGISTER_PREDICATE),
    INTEGER = ONLY(REGISTER_CONST_INT),
    LABEL = ONLY(REGISTER_LABEL),
    MISC = ONLY(REGISTER_MISC),
    VS_OUT = ONLY(REGISTER_RASTER_OUT) | ONLY(REGISTER_COLOR_VARYING) | ONLY(REGISTER_OUTPUT),
    PS_OUT = ONLY(REGISTER_COLOR_OUT) | ONLY(REGISTER_DEPTH_OUT),
};

/* Sets of write masks, swizzles and modifiers. */
enum {
    FULL = ONLY(MASK_ALL),
    ANY_MASK = RANGE(MASK_X, MASK_ALL),
    UNSWIZZLED = ONLY(SWIZZLE_NONE),
    ANY_SWIZZLE = RANGE(SWIZZLE_NONE, SWIZZLE_OTHER),
    PLAIN = ONLY(MODIFIER_NONE),
    SIGNED = PLAIN | ONLY(MODIFIER_NEGATE),
    BX2 = PLAIN | ONLY(MODIFIER_SIGN),
    SAT = ONLY(WITH_SATURATE),
    PP = ONLY(WITH_PARTIAL_PRECISION),
    CENTROID = ONLY(WITH_CENTROID),
    NO_MODIFIER = 0x8000, /* an empty set of result modifiers, as 0 would keep the last one */
};

/* For a row about every opcode of a kind, or about all. */
enum { ANY_TEXTURE = OPCODE_COUNT, ANY_MATRIX, ANY };

/* Every row that fits applies in turn, and its fields replace the earlier ones unless 0. */
static const struct operand_row {
    uint32_t profiles;
    uint8_t opcode;
    uint8_t operands;
    struct operand_rules rules;
} operand_rows[] = {
    {ALL_VS, ANY, DEST, {R | VS_OUT, ANY_MASK, NO_MODIFIER, 0}},
    {VS_3, ANY, DEST, {.modifiers = SAT}},
    {ALL_VS, ANY, SOURCES, {R | V | C, ANY_SWIZZLE, SIGNED, 0}},

    {PS_UP_TO_1_3, ANY, DEST, {R | T, FULL | ONLY(MASK_XYZ) | ONLY(MASK_W), 0, 0}},
    {PS_UP_TO_1_3, ANY, DEST, {.modifiers = SAT | ONLY(WITH_X2_X4_D2)}},
    {ONLY(PS_1_0), ANY, DEST, {.types = R}},
    {PS_UP_TO_1_3, ANY, SOURCES, {R | V | C | T, 0, RANGE(MODIFIER_NONE, MODIFIER_COMPLEMENT), 0}},
    {PS_UP_TO_1_3, ANY, SOURCES, {.shapes = UNSWIZZLED | RANGE(SWIZZLE_ALL_Z, SWIZZLE_ALL_W)}},
    {ONLY(PS_1_4), ANY, DEST, {R, ANY_MASK, SAT | RANGE(WITH_X2_X4_D2, WITH_X8_D4_D8), 0}},
    {ONLY(PS_1_4), ANY, SOURCES, {.types = R | V | C, .shapes = UNSWIZZLED | REPLICATING}},
    {ONLY(PS_1_4), ANY, SOURCES, {.modifiers = RANGE(MODIFIER_NONE, MODIFIER_X2_NEGATE)}},

    {PS_FROM_2, ANY, DEST, {R, ANY_MASK, SAT | PP, 0}},
    {PS_3, ANY, DEST, {.types = R | PS_OUT}},
    {PS_FROM_2, ANY, SOURCES, {R | V | C | T | MISC, ANY_SWIZZLE, SIGNED, 0}},
    {ONLY(PS_2_0), ANY, SOURCES, {.shapes = RANGE(SWIZZLE_NONE, SWIZZLE_ROTATED)}},
    {VS_3 | PS_3, ANY, SOURCES, {.modifiers = SIGNED | RANGE(MODIFIER_ABS, MODIFIER_ABS_NEGATE)}},

    /* Arithmetic */
    {VS_1, OP_MOV, DEST, {.types = R | VS_OUT | A}},
    {PS_2, OP_MOV, DEST, {.types = R | PS_OUT}},
    {ALL_VS, OP_MOVA, DEST, {.types = A, .modifiers = NO_MODIFIER}},
    {ALL_PROFILES, OP_SETP, DEST, {.types = P, .modifiers = PP}},
    {ALL_PROFILES, OP_RCP, SRC0, {.shapes = REPLICATING}},
    {ALL_PROFILES, OP_RSQ, SRC0, {.shapes = REPLICATING}},
    {ALL_PROFILES, OP_EXP, SRC0, {.shapes = REPLICATING}},
    {ALL_PROFILES, OP_LOG, SRC0, {.shapes = REPLICATING}},
    {ALL_PROFILES, OP_EXPP, SRC0, {.shapes = REPLICATING}},
    {ALL_PROFILES, OP_LOGP, SRC0, {.shapes = REPLICATING}},
    {ALL_PROFILES, OP_POW, SRC0 | SRC1, {.shapes = REPLICATING}},
    {ALL_PROFILES, OP_POW, SRC1, {.traits = NOT_THE_DESTINATION}},
    {ALL_PROFILES, OP_DP2ADD, SRC2, {.shapes = REPLICATING}},
    {VS_1, OP_FRC, DEST, {.shapes = ONLY(MASK_Y) | ONLY(MASK_XY)}},
    {ALL_PROFILES, OP_CRS, DEST, {.types = R, .shapes = RANGE(MASK_X, MASK_XYZ)}},
    {ALL_PROFILES, OP_CRS, SOURCES, {.shapes = UNSWIZZLED, .traits = NOT_THE_DESTINATION}},
    {ALL_PROFILES, OP_NRM, DEST, {.types = R}},
    {ALL_PROFILES, OP_NRM, SRC0, {.traits = NOT_THE_DESTINATION}},
    {ALL_PROFILES, OP_SGN, SRC1, {R, UNSWIZZLED, PLAIN, IS_SCRATCH}},
    {ALL_PROFILES, OP_SGN, SRC2, {R, UNSWIZZLED, PLAIN, IS_SCRATCH | NOT_THE_PREVIOUS}},
    {ALL_PROFILES, OP_SINCOS, DEST, {.types = R, .shapes = RANGE(MASK_X, MASK_XY)}},
    {ALL_PROFILES, OP_SINCOS, SRC0, {.shapes = REPLICATING}},
    {ALL_PROFILES, OP_SINCOS, SRC1, {C, UNSWIZZLED, PLAIN, IS_SCRATCH}},
    {ALL_PROFILES, OP_SINCOS, SRC2, {C, UNSWIZZLED, PLAIN, IS_SCRATCH | NOT_THE_PREVIOUS}},
    {ALL_PROFILES, ANY_MATRIX, DEST, {.shapes = FULL}},
    {ALL_PROFILES, OP_M4X3, DEST, {.shapes = ONLY(MASK_XYZ)}},
    {ALL_PROFILES, OP_M3X3, DEST, {.shapes = ONLY(MASK_XYZ)}},
    {ALL_PROFILES, OP_M3X2, DEST, {.shapes = ONLY(MASK_XY)}},
    {ALL_PROFILES, ANY_MATRIX, SOURCES, {.traits = NOT_THE_DESTINATION}},
    {ALL_PROFILES, ANY_MATRIX, SRC1, {.shapes = UNSWIZZLED, .modifiers = PLAIN}},
    {PS_UP_TO_1_3, OP_DP3, DEST, {.shapes = FULL | ONLY(MASK_XYZ)}},
    {PS_UP_TO_1_3, OP_CND, SRC0, {.types = R, .shapes = ONLY(SWIZZLE_ALL_W)}},
    {PS_UP_TO_1_3, OP_CMP, SOURCES, {.traits = NOT_THE_DESTINATION}},
    {ALL_PROFILES, OP_BEM, DEST, {.shapes = ONLY(MASK_XY)}},

    /* Textures */
    {PS_UP_TO_1_3, ANY_TEXTURE, DEST, {T, FULL, NO_MODIFIER, 0}},
    {PS_UP_TO_1_3, ANY_TEXTURE, SRC0, {T, UNSWIZZLED, BX2, 0}},
    {ALL_PROFILES, OP_TEXBEM, SRC0, {.modifiers = PLAIN}},
    {ALL_PROFILES, OP_TEXBEML, SRC0, {.modifiers = PLAIN}},
    {ALL_PROFILES, OP_TEXREG2AR, SRC0, {.modifiers = PLAIN}},
    {ALL_PROFILES, OP_TEXREG2GB, SRC0, {.modifiers = PLAIN}},
    {ALL_PROFILES, OP_TEXM3X3SPEC, SRC1, {C, UNSWIZZLED, PLAIN, 0}},
    {ONLY(PS_1_4), ANY_TEXTURE, DEST, {R, FULL, NO_MODIFIER, 0}},
    {ONLY(PS_1_4), ANY_TEXTURE, SRC0, {.shapes = UNSWIZZLED | RANGE(SWIZZLE_XYZ, SWIZZLE_XYW)}},
    {ONLY(PS_1_4),
     OP_TEX,
     SRC0,
     {R | T, 0, PLAIN | RANGE(MODIFIER_DIVIDE_Z, MODIFIER_DIVIDE_W), 0}},
    {ONLY(PS_1_4), OP_TEXCOORD, DEST, {.shapes = ONLY(MASK_XY) | ONLY(MASK_XYZ)}},
    {ONLY(PS_1_4), OP_TEXCOORD, SRC0, {.types = T, .modifiers = PLAIN | ONLY(MODIFIER_DIVIDE_W)}},
    {PS_2, ANY_TEXTURE, DEST, {.modifiers = PP | CENTROID}},
    {PS_3, ANY_TEXTURE, DEST, {.modifiers = SAT | PP | CENTROID}},
    {PS_2, OP_TEX, SRC0, {.types = R | T, .modifiers = PLAIN}},
    {FROM_2, ANY_TEXTURE, SRC1, {.types = S, .modifiers = PLAIN}},
    {ONLY(PS_2_0), OP_TEX, DEST, {.shapes = FULL}},
    {ONLY(PS_2_0), OP_TEX, SOURCES, {.shapes = UNSWIZZLED}},
    {ONLY(PS_1_4) | PS_2, OP_TEXKILL, DEST, {.types = R | T}},
    {PS_3, OP_TEXKILL, DEST, {.types = R | V}},

    /* Flow */
    {ALL_PROFILES, OP_IF, SRC0, {B | P, 0, PLAIN | ONLY(MODIFIER_NOT), 0}},
    {ALL_PROFILES, OP_CALLNZ, SRC1, {B | P, 0, PLAIN | ONLY(MODIFIER_NOT), 0}},
    {ALL_PROFILES, OP_BREAKP, SRC0, {P, 0, PLAIN | ONLY(MODIFIER_NOT), 0}},
    {ALL_PROFILES, OP_IF_COMP, SOURCES, {.shapes = REPLICATING}},
    {ALL_PROFILES, OP_BREAK_COMP, SOURCES, {.shapes = REPLICATING}},
    {ALL_PROFILES, OP_CALL, SRC0, {LABEL, UNSWIZZLED, PLAIN, 0}},
    {ALL_PROFILES, OP_CALLNZ, SRC0, {LABEL, UNSWIZZLED, PLAIN, 0}},
    {ALL_PROFILES, OP_LABEL, SRC0, {LABEL, UNSWIZZLED, PLAIN, 0}},
    {ALL_PROFILES, OP_REP, SRC0, {INTEGER, UNSWIZZLED, PLAIN, 0}},
    {ALL_PROFILES, OP_LOOP, SRC0, {ONLY(REGISTER_LOOP), UNSWIZZLED, PLAIN, 0}},
    {ALL_PROFILES, OP_LOOP, SRC1, {INTEGER, UNSWIZZLED, PLAIN, 0}},

    /* Declarations */
    {ALL_PROFILES, OP_DEF, DEST, {C, FULL, NO_MODIFIER, 0}},
    {ALL_PROFILES, OP_DEFI, DEST, {INTEGER, FULL, NO_MODIFIER, 0}},
    {ALL_PROFILES, OP_DEFB, DEST, {B, FULL, NO_MODIFIER, 0}},
    {ALL_VS, OP_DCL, DEST, {.types = V, .modifiers = NO_MODIFIER}},
    {VS_3, OP_DCL, DEST, {.types = V | S | VS_OUT}},
    {ALL_PS, OP_DCL, DEST, {.types = V | T | S | MISC, .modifiers = PP | CENTROID}},
};

static bool row_fits(const struct operand_row *row, enum opcode opcode)
{
    return row->opcode == ANY || row->opcode == opcode ||
           (row->opcode == ANY_TEXTURE && opcode_table[opcode].kind == KIND_TEXTURE) ||
           (row->opcode == ANY_MATRIX && matrix_rows(opcode) > 1);
}

static void replace_rules(struct operand_rules *rules, const struct operand_rules *with)
{
    rules->types = with->types ? with->types : rules->types;
    rules->shapes = with->shapes ? with->shapes : rules->shapes;
    rules->modifiers = with->modifiers ? with->modifiers : rules->modifiers;
    rules->traits |= with->traits;
}

void find_operand_rules(enum profile profile, enum opcode opcode,
                        struct operand_rules rules[OPERAND_POSITIONS])
{
    memset(rules, 0, OPERAND_POSITIONS * sizeof(*rules));
    for (size_t i = 0; i < COUNT_OF(operand_rows); i++) {
        const struct operand_row *row = &operand_rows[i];
        if (!set_has(row->profiles, profile) || !row_fits(row, opcode))
            continue;
        for (uint32_t left = row->operands; left; left &= left - 1)
            replace_rules(&rules[lowest_bit(left)], &row->rules);
    }
}
