/* A whole shader, decoded, with its flow control known to be balanced. */
#ifndef DX9SPV_BYTECODE_PROGRAM_H
#define DX9SPV_BYTECODE_PROGRAM_H

#include "bytecode/plain.h"

struct program {
    enum profile profile;
    uint32_t size; /* in bytes, with the end token */
    bool has_comments;
    /* Both hold struct instruction. The code has no nop or phase, and ends with a ret. */
    struct buffer code;
    struct buffer declarations; /* dcl, def, defi and defb */
    /* Where in the code each subroutine starts, as a uint32_t for each label that is called. */
    struct buffer label_starts;
    struct plain_forms plain_forms;
};

void program_init(struct program *program, const dx9spv_allocator *allocator);
void program_free(struct program *program);

bool read_program(struct program *program, const void *bytecode, size_t size,
                  struct diagnostics *diagnostics);

static inline const struct instruction *subroutine_at(const struct program *program, uint32_t label)
{
    const struct instruction *code = program->code.data;
    return code + ((const uint32_t *)program->label_starts.data)[label];
}

static inline const struct instruction *subroutine_of(const struct program *program,
                                                      const struct instruction *call)
{
    return subroutine_at(program, register_index(call->sources[0]));
}

/* For whoever counts to DX9SPV_MAX_NESTING. Returns false. */
static inline bool report_deep_nesting(struct diagnostics *diagnostics, struct place place)
{
    return report_failure(diagnostics, DX9SPV_ERROR_LIMIT, place,
                          "flow control nests deeper than the limit of %u", DX9SPV_MAX_NESTING);
}

#endif
