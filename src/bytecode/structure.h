/* Checks that a program's flow control is balanced, and finds its subroutines. */
#ifndef DX9SPV_BYTECODE_STRUCTURE_H
#define DX9SPV_BYTECODE_STRUCTURE_H

#include "bytecode/program.h"

bool resolve_structure(struct program *program, struct diagnostics *diagnostics);

#endif
