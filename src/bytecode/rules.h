/* What each profile allows, as data for the checker. It follows Microsoft's assembly reference,
 * except where Microsoft's compiler is known to do what the reference forbids. */
#ifndef DX9SPV_BYTECODE_RULES_H
#define DX9SPV_BYTECODE_RULES_H

#include "bytecode/opcodes.h"

/* Sets are bit masks. */
#define ONLY(member) (1U << (member))
#define RANGE(first, last) ((2U << (last)) - (1U << (first)))

static inline bool set_has(uint32_t set, uint32_t member)
{
    return set >> member & 1;
}

enum profile_set {
    ALL_VS = RANGE(VS_1_0, VS_3_SW),
    VS_1 = RANGE(VS_1_0, VS_1_1),
    VS_2 = RANGE(VS_2_0, VS_2_SW),
    VS_3 = RANGE(VS_3_0, VS_3_SW),
    ALL_PS = RANGE(PS_1_0, PS_3_SW),
    PS_1 = RANGE(PS_1_0, PS_1_4),
    PS_UP_TO_1_3 = RANGE(PS_1_0, PS_1_3),
    PS_2 = RANGE(PS_2_0, PS_2_SW),
    PS_3 = RANGE(PS_3_0, PS_3_SW),
    ALL_PROFILES = ALL_VS | ALL_PS,
    VS_FROM_2 = VS_2 | VS_3,
    PS_FROM_2 = PS_2 | PS_3,
    PS_FROM_2_X = RANGE(PS_2_X, PS_3_SW),
    SOFTWARE = ONLY(VS_2_SW) | ONLY(VS_3_SW) | ONLY(PS_2_SW) | ONLY(PS_3_SW),
    WITH_STATIC_FLOW = VS_FROM_2 | PS_FROM_2_X,
    WITH_DYNAMIC_FLOW = RANGE(VS_2_X, VS_3_SW) | PS_FROM_2_X,
};

/* Every device has `guaranteed`; more, up to `most`, depends on its caps. */
struct limit {
    uint16_t guaranteed;
    uint16_t most;
};

enum { UNLIMITED = UINT16_MAX };

/* ---- Profiles ---- */

enum nesting { NESTING_STATIC, NESTING_DYNAMIC, NESTING_LOOP, NESTING_CALL, NESTING_KINDS };

struct profile_rules {
    uint32_t profiles;
    /* Where texture instructions have a limit of their own, `slots` is for the others. In ps_1_4
     * both are for each phase. */
    struct limit slots;
    uint8_t texture_slots;
    uint8_t static_flow_count; /* 0 for any */
    struct limit nesting[NESTING_KINDS];
};

const struct profile_rules *find_profile_rules(enum profile profile);

/* ---- Instructions ---- */

bool has_instruction(enum profile profile, enum opcode opcode);
uint32_t instruction_slots(enum profile profile, enum opcode opcode);

/* ---- Registers ---- */

enum register_trait { NEEDS_DCL = 1, INDEXED_BY_A0 = 2, INDEXED_BY_LOOP = 4 };

struct register_rules {
    uint32_t profiles;
    uint8_t type;
    struct limit count;
    uint8_t read_ports; /* how many different ones an instruction may read */
    uint8_t traits;
};

/* NULL when the profile has no such registers. */
const struct register_rules *find_register_rules(enum profile profile, enum register_type type);

/* ---- Operands ---- */

/* Sources follow the destination, whether or not there is one. */
enum { DESTINATION = 0, FIRST_SOURCE = 1, OPERAND_POSITIONS = FIRST_SOURCE + MAX_SOURCES };

enum swizzle_form {
    SWIZZLE_NONE,
    SWIZZLE_ALL_X,
    SWIZZLE_ALL_Y,
    SWIZZLE_ALL_Z,
    SWIZZLE_ALL_W,
    SWIZZLE_ROTATED, /* .yzxw, .zxyw or .wzyx */
    SWIZZLE_XYZ,
    SWIZZLE_XYW,
    SWIZZLE_OTHER,
};

enum { REPLICATING = RANGE(SWIZZLE_ALL_X, SWIZZLE_ALL_W) };

/* A destination's modifiers. The first three are in the order of the token's bits. */
enum result_modifier {
    WITH_SATURATE,
    WITH_PARTIAL_PRECISION,
    WITH_CENTROID,
    WITH_X2_X4_D2,
    WITH_X8_D4_D8,
    WITH_OTHER_SHIFT,
};

enum operand_trait {
    NOT_THE_DESTINATION = 1, /* may not be the register that the instruction writes */
    NOT_THE_PREVIOUS = 2,    /* nor the one that the source before it names */
    IS_SCRATCH = 4,          /* a macro's working space, which takes no read port */
};

struct operand_rules {
    uint32_t types;     /* a set of register_type */
    uint16_t shapes;    /* of write masks, or of swizzle_form */
    uint16_t modifiers; /* of result_modifier, or of source_modifier */
    uint8_t traits;
};

void find_operand_rules(enum profile profile, enum opcode opcode,
                        struct operand_rules rules[OPERAND_POSITIONS]);

/* How many registers from the second source on hold the matrix; 1 if there is none. */
uint32_t matrix_rows(enum opcode opcode);

#endif
