/* The words of Microsoft's syntax that the parser, printer and checker share. In each list a word's
 * position is the value of its field, and "" marks a value without a word. */
#ifndef DX9SPV_ASM_SPELLING_H
#define DX9SPV_ASM_SPELLING_H

#include "bytecode/opcodes.h"

/* Spells out an instruction that holds bits for which the syntax has no word. */
#define RAW_MNEMONIC "tokens"

enum { SUFFIX_SIZE = 9, RESULT_FLAG_COUNT = 3, FIELD_VALUES = 16 };

extern const char comparison_names[COMPARISON_LE + 1][SUFFIX_SIZE];
extern const char sampler_type_names[SAMPLER_VOLUME + 1][SUFFIX_SIZE];
extern const char shift_names[FIELD_VALUES][SUFFIX_SIZE];
/* For RESULT_SATURATE and the bits above it. */
extern const char result_flag_names[RESULT_FLAG_COUNT][SUFFIX_SIZE];

struct modifier_spelling {
    char prefix[3];
    char suffix[6];
};

extern const struct modifier_spelling modifier_spellings[FIELD_VALUES];

struct lane_letters {
    char text[5];
};

struct lane_letters mask_letters(uint32_t mask);

/* All four of a source's lanes, or one where they are the same. */
struct lane_letters swizzle_letters(uint32_t token);

/* What a destination without a mask means. A matrix macro writes one lane for each row. */
static inline uint32_t unwritten_mask(enum opcode opcode)
{
    if (opcode == OP_M3X2)
        return MASK_XY;
    return opcode == OP_M4X3 || opcode == OP_M3X3 ? MASK_XYZ : MASK_ALL;
}

static inline bool has_comparison(enum opcode opcode)
{
    return opcode == OP_IF_COMP || opcode == OP_BREAK_COMP || opcode == OP_SETP;
}

#endif
