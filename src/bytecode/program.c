#include "bytecode/program.h"

#include "bytecode/structure.h"

void program_init(struct program *program, const dx9spv_allocator *allocator)
{
    program->code = program->declarations = program->label_starts =
        (struct buffer){.allocator = allocator};
    program->plain_forms.known_encodings = 0;
}

void program_free(struct program *program)
{
    buffer_free(&program->code);
    buffer_free(&program->declarations);
    buffer_free(&program->label_starts);
}

/* Takes the code's last instruction out if it does nothing, or belongs among the declarations. */
static bool sort_last(struct program *program, const struct instruction *last, size_t *idle_count)
{
    const enum opcode_kind kind = opcode_table[last->opcode].kind;
    const bool is_idle = last->opcode == OP_NOP || last->opcode == OP_PHASE;
    if (kind == KIND_DECLARATION || kind == KIND_DEFINITION) {
        struct instruction *copy = buffer_extend(&program->declarations, sizeof(*copy));
        if (!copy)
            return false;
        *copy = *last;
    } else if (!is_idle) {
        return true;
    }
    *idle_count += is_idle;
    program->code.size -= sizeof(*last);
    return true;
}

bool read_program(struct program *program, const void *bytecode, size_t size,
                  struct diagnostics *diagnostics)
{
    struct reader reader;
    if (!reader_open(&reader, bytecode, size, diagnostics))
        return false;
    program->profile = reader.profile;
    buffer_clear(&program->code);
    buffer_clear(&program->declarations);
    if (!buffer_reserve(&program->declarations, sizeof(struct instruction)) ||
        !buffer_reserve(&program->code, sizeof(struct instruction)))
        return report_out_of_memory(diagnostics);
    size_t idle_count = 0;
    bool has_flow = false;
    for (;;) {
        read_plain_instructions(&reader, &program->plain_forms, &program->declarations,
                                &program->code);
        if ((program->code.size + program->declarations.size) / sizeof(struct instruction) +
                idle_count >
            DX9SPV_MAX_INSTRUCTIONS)
            return report_too_many_instructions(diagnostics, at_byte(reader.offset));
        struct instruction *next = buffer_extend(&program->code, sizeof(*next));
        if (!next)
            return report_out_of_memory(diagnostics);
        const enum read_status status = read_instruction(&reader, next);
        if (status == READ_ERROR)
            return false;
        if (status == READ_END) {
            *next = (struct instruction){.opcode = OP_RET, .offset = reader.offset - TOKEN_SIZE};
            program->size = reader.offset;
            program->has_comments = reader.has_met_comment;
            return !has_flow || resolve_structure(program, diagnostics);
        }
        has_flow |= opcode_table[next->opcode].kind == KIND_FLOW;
        if (!sort_last(program, next, &idle_count))
            return report_out_of_memory(diagnostics);
    }
}
