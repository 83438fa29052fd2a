/* Parses the operands of an instruction. After an error each function returns false. */
#ifndef DX9SPV_ASM_OPERAND_H
#define DX9SPV_ASM_OPERAND_H

#include "asm/scanner.h"
#include "bytecode/opcodes.h"

struct operand {
    uint32_t token;
    uint32_t address; /* the token of the index register, or 0 where none is to be written */
    struct place place;
    struct place address_place;
};

bool parse_destination(struct scanner *scanner, enum profile profile, enum opcode opcode,
                       struct operand *operand);
bool parse_source(struct scanner *scanner, enum profile profile, struct operand *operand);

/* Decimal or 0x hexadecimal, from INT32_MIN to UINT32_MAX. */
bool parse_integer(struct scanner *scanner, uint32_t *value);
bool parse_boolean(struct scanner *scanner, uint32_t *value);
bool parse_real(struct scanner *scanner, uint32_t *bits);

/* Reads decimal digits and moves past them. A huge number comes out as some other huge number. */
uint32_t read_digit_run(const char **text);

#endif
