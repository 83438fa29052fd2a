/* The quick way through bytecode. Nearly all instructions are plain: a dcl, a def, or a destination
 * and up to three sources, with no predicate or index. It reports nothing: whatever else it meets,
 * sound or not, is left to the reader. */
#ifndef DX9SPV_BYTECODE_PLAIN_H
#define DX9SPV_BYTECODE_PLAIN_H

#include "bytecode/reader.h"

enum { PLAIN_FORM_COUNT = 128 };

/* How many operands each opcode has when it is plain. They are worked out from the opcode table on
 * first use. */
struct plain_forms {
    uint32_t known_encodings; /* a bit for each; it starts as 0 */
    uint8_t lengths[ENCODING_COUNT][PLAIN_FORM_COUNT];
};

/* Reads on for as long as the instructions are plain and the lists have room for them. */
void read_plain_instructions(struct reader *reader, struct plain_forms *forms,
                             struct buffer *declarations, struct buffer *code);

#endif
