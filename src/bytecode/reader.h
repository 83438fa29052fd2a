/* Walks bytecode one instruction at a time. It checks the encoding and every bound, and knows
 * nothing of what a profile allows. It never reads past the end token. */
#ifndef DX9SPV_BYTECODE_READER_H
#define DX9SPV_BYTECODE_READER_H

#include "base/diagnostics.h"
#include "bytecode/opcodes.h"

struct reader {
    const uint8_t *bytes;
    uint32_t size;   /* in whole tokens, and at most DX9SPV_MAX_BYTECODE_SIZE */
    uint32_t offset; /* of the next token; once the end token is read, the shader's size */
    bool is_capped;  /* the input goes on past `size` */
    bool has_met_comment;
    enum profile profile;
    enum encoding encoding;
    struct diagnostics *diagnostics;
};

struct instruction {
    enum opcode opcode;
    union {
        struct {
            uint32_t token;
            uint32_t destination;
            uint32_t sources[MAX_SOURCES];
        };
        uint32_t words[2 + MAX_SOURCES]; /* the same, as a plain instruction encodes them */
    };
    uint32_t offset;
    uint32_t source_count;
    /* The rest holds only where a flag or the opcode table calls for it. */
    uint32_t predicate;
    /* The index of an OPERAND_RELATIVE operand, as a source token. Where a profile encodes none,
     * it is a0.x. */
    uint32_t destination_address;
    uint32_t source_addresses[MAX_SOURCES];
    uint32_t literals[4];
};

/* Reads the version token. If the input is something else, the error says what. */
bool reader_open(struct reader *reader, const void *bytecode, size_t size,
                 struct diagnostics *diagnostics);

enum read_status { READ_INSTRUCTION, READ_END, READ_ERROR };

/* Reads the next instruction, passing over comments. */
enum read_status read_instruction(struct reader *reader, struct instruction *instruction);

/* The same, without decoding: it gives the payload of the next comment that starts with `fourcc`,
 * less that word. Returns false at the end token, and after an error. */
bool find_comment(struct reader *reader, const char fourcc[4], const uint8_t **payload,
                  uint32_t *size);

/* For whoever counts to DX9SPV_MAX_INSTRUCTIONS. Returns false. */
static inline bool report_too_many_instructions(struct diagnostics *diagnostics, struct place place)
{
    return report_failure(diagnostics, DX9SPV_ERROR_LIMIT, place,
                          "the shader has more than the limit of %u instructions",
                          DX9SPV_MAX_INSTRUCTIONS);
}

/* Whether relative operands are followed by a token that names the index. */
static inline bool has_address_tokens(enum profile profile)
{
    return profile_table[profile].encoding >= ENCODING_2_X;
}

#endif
