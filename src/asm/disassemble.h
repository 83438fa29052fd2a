/* Prints bytecode as assembly: the profile on line 1, then one line for each instruction. This
 * needs no parser, so it is cheap to link. */
#ifndef DX9SPV_ASM_DISASSEMBLE_H
#define DX9SPV_ASM_DISASSEMBLE_H

#include "base/diagnostics.h"
#include "bytecode/opcodes.h"

/* An instruction whose text runs from `start` to the end of `text`. */
struct printed_line {
    struct buffer *text;
    size_t start;
    enum profile profile;
    const uint8_t *bytes;
    uint32_t size;
};

/* Replaces `text`, which ends with a NUL outside its size. Unless it is NULL, `offsets` gets a
 * uint32_t for each instruction: its offset in the bytecode. */
bool disassemble_lines(const void *bytecode, size_t size, struct buffer *text,
                       struct buffer *offsets, struct diagnostics *diagnostics);

/* The same text, but `revise` may rewrite each line. */
bool disassemble_revised(const void *bytecode, size_t size, struct buffer *text,
                         void (*revise)(const struct printed_line *line),
                         struct diagnostics *diagnostics);

#endif
