/* What stands around the instructions: the version, what fxc adds to a listing, and what a text may
 * be instead of assembly. */
#ifndef DX9SPV_ASM_SURROUNDINGS_H
#define DX9SPV_ASM_SURROUNDINGS_H

#include "asm/preprocessor/lexer.h"
#include "asm/scanner.h"
#include "bytecode/opcodes.h"

/* These three look at the text before it is preprocessed. */

/* Narrows a header from fxc /Fh to the listing in it. */
void enter_c_header(struct pp_lexer *text);

/* In such a listing #line points into the HLSL source, whose lines are not the listing's. */
bool is_compiler_listing(struct pp_lexer text);

/* If the text is no assembly at all, puts that in place of the errors so far. */
void explain_mistaken_text(struct pp_lexer text, struct diagnostics *diagnostics);

bool parse_version(struct scanner *scanner, enum profile *profile, struct place *place);

/* Moves to the next instruction. Returns false at the end, or after an error. */
bool find_instruction(struct scanner *scanner);

#endif
