/* A preshader. Checking and printing decode its instructions (its FXLC comment); a run goes through
 * steps that were made from them at opening, on one array of doubles, the cells. */
#ifndef DX9SPV_EFFECT_PRESHADER_H
#define DX9SPV_EFFECT_PRESHADER_H

#include "effect/effect.h"

enum preshader_opcode {
    PRESHADER_NOP,
    PRESHADER_MOV,
    PRESHADER_NEG,
    PRESHADER_RCP,
    PRESHADER_FRC,
    PRESHADER_EXP,
    PRESHADER_LOG,
    PRESHADER_RSQ,
    PRESHADER_SIN,
    PRESHADER_COS,
    PRESHADER_ASIN,
    PRESHADER_ACOS,
    PRESHADER_ATAN,
    PRESHADER_MIN,
    PRESHADER_MAX,
    PRESHADER_LT,
    PRESHADER_GE,
    PRESHADER_ADD,
    PRESHADER_MUL,
    PRESHADER_ATAN2,
    PRESHADER_DIV,
    PRESHADER_CMP,
    PRESHADER_MOVC,
    PRESHADER_DOT,
    PRESHADER_NOISE,
    PRESHADER_DOT_SCALARS, /* the lanes of one vector, then those of the other; never a step */
    /* The rest are only steps. */
    PRESHADER_READ_INDEXED,
    /* These compute four floats at once, which is most of what preshaders do with matrices. */
    PRESHADER_MOV_VECTOR,
    PRESHADER_ADD_VECTORS,
    PRESHADER_MUL_VECTORS,
    PRESHADER_SCALE_VECTOR,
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

/* Arithmetic is in doubles, but a register holds only what its type can. */
enum cell_rounding { ROUND_TO_FLOAT, ROUND_NOT, ROUND_TO_INT, ROUND_TO_BOOL };

/* Computes the cell `to` from up to three others. */
struct preshader_step {
    uint8_t opcode;
    uint8_t rounding;
    uint8_t length; /* of the vectors that `from` points to, for a dot product or noise */
    uint8_t table;  /* of an indexed read, whose `from` has the index first and an offset last */
    uint32_t to;
    uint32_t from[3];
};

/* Where the `length` numbers of a table, from `first_offset` on, are among the cells. */
struct cell_table {
    uint32_t first_cell;
    uint32_t first_offset;
    uint32_t length;
    uint32_t wrap_length; /* for an indexed read; 0 for none */
};

struct preshader {
    dx9spv_preshader view;
    const uint8_t *code; /* checked when the effect was opened */
    const uint8_t *code_end;
    const uint8_t *literals; /* doubles */
    uint32_t literal_count;
    const dx9spv_constant_table *constant_table; /* of its inputs, or NULL */
    struct bindings inputs;
    dx9spv_register_range extents[TABLE_COUNT]; /* the registers that each table needs */
    struct cell_table tables[TABLE_COUNT];
    uint32_t zero_cell; /* right after the tables */
    uint32_t step_count;
    const struct preshader_step *steps;
    struct register_ranges outputs;
    uint32_t first_result; /* in the effect's `preshader_results` */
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

static inline bool is_output_table(enum preshader_table table)
{
    return table >= TABLE_FLOAT_OUT && table <= TABLE_INT_OUT;
}

static inline dx9spv_register_range
written_registers(const struct preshader_instruction *instruction)
{
    const struct preshader_place place = instruction->destination.place;
    const dx9spv_register_set set = set_of_table(place.table);
    const uint32_t width = register_width(set);
    const uint32_t lanes = place.offset % width + result_lane_count(instruction);
    return (dx9spv_register_range){set, place.offset / width, (lanes + width - 1) / width};
}

/* What lies outside a table is zero. */
static inline uint32_t cell_of(const struct preshader *preshader, enum preshader_table table,
                               uint32_t offset)
{
    const struct cell_table *cells = &preshader->tables[table];
    const uint32_t at = offset - cells->first_offset;
    return at < cells->length ? cells->first_cell + at : preshader->zero_cell;
}

static inline double preshader_literal(const struct preshader *preshader, uint32_t index)
{
    const uint64_t bits = load_word_pair(preshader->literals + index * sizeof(double));
    double value;
    memcpy(&value, &bits, sizeof(value));
    return value;
}

/* Computes the cells from the parameters in `lines`. `inputs` is memory to work in. */
void preshader_run(const struct preshader *preshader, const uint32_t *lines, uint32_t *inputs,
                   double *cells);

/* Writes the registers of `outputs`, one range after the other. */
void preshader_save_results(const struct preshader *preshader, const double *cells,
                            uint32_t *words);

/* Smooth, between -1 and 1, and 0 at whole coordinates. */
double gradient_noise(const double *point, uint32_t dimension_count);

#endif
