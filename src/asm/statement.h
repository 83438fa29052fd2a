/* Parses one instruction. It refuses only what cannot be encoded; the rest is the checker's. */
#ifndef DX9SPV_ASM_STATEMENT_H
#define DX9SPV_ASM_STATEMENT_H

#include "asm/scanner.h"
#include "bytecode/opcodes.h"

/* The instruction token, a predicate, and operands that may each have an index. */
enum { MAX_STATEMENT_TOKENS = 2 + 2 * (1 + MAX_SOURCES) };

struct statement {
    uint32_t token_count;
    uint8_t bytes[MAX_STATEMENT_TOKENS * TOKEN_SIZE];
    struct place places[MAX_STATEMENT_TOKENS];
};

void add_token(struct statement *statement, uint32_t token, struct place place);

bool parse_statement(struct scanner *scanner, enum profile profile, struct statement *statement);

#endif
