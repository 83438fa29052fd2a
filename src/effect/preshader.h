/* The instructions of a preshader (its FXLC comment). They stay encoded: checking, running and
 * printing all go through one decoder. */
#ifndef DX9SPV_EFFECT_PRESHADER_H
#define DX9SPV_EFFECT_PRESHADER_H

#include "effect/effect.h"

enum preshader_opcode {
    PRESHADER_NOP = 0x000,
    PRESHADER_MOV = 0x100,
    PRESHADER_NEG = 0x101,
    PRESHADER_RCP = 0x103,
    PRESHADER_FRC = 0x104,
    PRESHADER_EXP = 0x105,
    PRESHADER_LOG = 0x106,
    PRESHADER_RSQ = 0x107,
    PRESHADER_SIN = 0x108,
    PRESHADER_COS = 0x109,
    PRESHADER_ASIN = 0x10a,
    PRESHADER_ACOS = 0x10b,
    PRESHADER_ATAN = 0x10c,
    PRESHADER_MIN = 0x200,
    PRESHADER_MAX = 0x201,
    PRESHADER_LT = 0x202,
    PRESHADER_GE = 0x203,
    PRESHADER_ADD = 0x204,
    PRESHADER_MUL = 0x205,
    PRESHADER_ATAN2 = 0x206,
    PRESHADER_DIV = 0x208,
    PRESHADER_CMP = 0x300,
    PRESHADER_MOVC = 0x301,
    PRESHADER_DOT = 0x500,
    PRESHADER_NOISE = 0x502,
    PRESHADER_DOT_SCALARS = 0x70e, /* the lanes of one vector, then those of the other */
};

enum preshader_table {
    TABLE_NONE = 0,
    TABLE_LITERAL = 1,
    TABLE_INPUT = 2,
    TABLE_FLOAT_OUT = 4,
    TABLE_BOOL_OUT = 5,
    TABLE_INT_OUT = 6,
    TABLE_TEMPORARY = 7,
    TABLE_COUNT = 8,
};

enum { MAX_PRESHADER_SOURCES = 8, MAX_PRESHADER_LANES = 4 };

/* One number in a table; an operand's further lanes follow it. */
struct preshader_place {
    enum preshader_table table;
    uint32_t offset;
};

struct preshader_operand {
    struct preshader_place place;
    struct preshader_place index; /* holds the registers to add, unless its table is TABLE_NONE */
};

struct preshader_instruction {
    enum preshader_opcode opcode;
    const char *name;
    uint32_t lane_count;
    bool has_scalar_source; /* the first source has one lane, which serves for all */
    uint32_t source_count;
    struct preshader_operand sources[MAX_PRESHADER_SOURCES];
    struct preshader_operand destination;
};

/* Decodes the instruction at `*code` and moves past it. Returns what is wrong with it, or NULL. */
const char *preshader_decode(const uint8_t **code, const uint8_t *end,
                             struct preshader_instruction *instruction);

static inline uint32_t source_lane_count(const struct preshader_instruction *instruction,
                                         uint32_t source)
{
    return source == 0 && instruction->has_scalar_source ? 1 : instruction->lane_count;
}

static inline uint32_t result_lane_count(const struct preshader_instruction *instruction)
{
    const bool gives_one =
        instruction->opcode == PRESHADER_DOT || instruction->opcode == PRESHADER_NOISE;
    return gives_one ? 1 : instruction->lane_count;
}

static inline dx9spv_register_set set_of_table(enum preshader_table table)
{
    if (table == TABLE_BOOL_OUT)
        return DX9SPV_REGISTER_SET_BOOL;
    return table == TABLE_INT_OUT ? DX9SPV_REGISTER_SET_INT : DX9SPV_REGISTER_SET_FLOAT;
}

static inline double preshader_literal(const struct preshader *preshader, uint32_t index)
{
    const uint8_t *bytes = preshader->literals + index * sizeof(double);
    const uint64_t bits = load_word(bytes) | (uint64_t)load_word(bytes + sizeof(uint32_t)) << 32;
    double value;
    memcpy(&value, &bits, sizeof(value));
    return value;
}

/* Fills the preshader's outputs from its parameters. The other two are memory to work in. */
void preshader_run(const struct preshader *preshader, uint32_t *inputs, uint32_t *temporaries);

/* Smooth, between -1 and 1, and 0 at whole coordinates. */
double gradient_noise(const double *point, uint32_t dimension_count);

#endif
