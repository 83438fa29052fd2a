/* What assembly text and messages call registers and instructions. */
#ifndef DX9SPV_BYTECODE_NAMES_H
#define DX9SPV_BYTECODE_NAMES_H

#include "bytecode/reader.h"

enum { NUMBERED = -1, REGISTER_NAME_COUNT = 21, REGISTER_TEXT_SIZE = 24 };

struct register_name {
    char text[7];
    uint8_t type; /* a register_type */
    int8_t index; /* of the one register that has this name, or NUMBERED */
    /* Where two names share a type, the profiles tell them apart. */
    uint8_t first_profile;
    uint8_t last_profile;
};

extern const struct register_name register_names[REGISTER_NAME_COUNT];

static inline bool name_applies(const struct register_name *name, enum profile profile)
{
    return profile >= name->first_profile && profile <= name->last_profile;
}

/* The number after a register's letter. */
static inline uint32_t register_number(uint32_t token)
{
    return is_float_constant(token) ? float_constant_index(token) : register_index(token);
}

/* The name of an operand's register, such as r3 or oPos. */
void format_register(char text[REGISTER_TEXT_SIZE], uint32_t token, enum profile profile);

/* The mnemonic without suffixes. Two of them changed with ps_1_4. */
const char *instruction_name(const struct instruction *instruction, enum profile profile);

#endif
