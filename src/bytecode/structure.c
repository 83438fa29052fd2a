#include "bytecode/structure.h"

#include "base/bit_set.h"

struct structure {
    struct program *program;
    struct diagnostics *diagnostics;
    const struct instruction *open[DX9SPV_MAX_NESTING]; /* each if, else, loop or rep */
    uint32_t depth;
    uint32_t loop_depth;
    uint64_t labels[BIT_SET_WORDS(REGISTER_INDEX_COUNT)];
};

static const char *name_of(const struct instruction *instruction)
{
    return opcode_table[instruction->opcode].name;
}

static bool is_loop(enum opcode opcode)
{
    return opcode == OP_LOOP || opcode == OP_REP;
}

static bool open_flow_block(struct structure *structure, const struct instruction *opener)
{
    if (structure->depth == DX9SPV_MAX_NESTING)
        return report_deep_nesting(structure->diagnostics, at_byte(opener->offset));
    structure->open[structure->depth++] = opener;
    structure->loop_depth += is_loop(opener->opcode);
    return true;
}

static bool closes(enum opcode closer, enum opcode opener)
{
    if (is_loop(opener))
        return closer == (opener == OP_LOOP ? OP_ENDLOOP : OP_ENDREP);
    return closer == OP_ENDIF || (closer == OP_ELSE && opener != OP_ELSE);
}

static bool close_block(struct structure *structure, const struct instruction *closer)
{
    if (structure->depth == 0)
        return report_error(structure->diagnostics, at_byte(closer->offset),
                            "%s has nothing to close", name_of(closer));
    const struct instruction *opener = structure->open[--structure->depth];
    structure->loop_depth -= is_loop(opener->opcode);
    return closes(closer->opcode, opener->opcode) ||
           report_error(structure->diagnostics, at_byte(closer->offset),
                        "%s does not match the open %s", name_of(closer), name_of(opener));
}

static bool close_routine(const struct structure *structure)
{
    if (structure->depth == 0)
        return true;
    const struct instruction *opener = structure->open[structure->depth - 1];
    return report_error(structure->diagnostics, at_byte(opener->offset),
                        "%s is still open where its routine ends", name_of(opener));
}

static bool names_label(const struct structure *structure, const struct instruction *instruction)
{
    return register_type(instruction->sources[0]) == REGISTER_LABEL ||
           report_error(structure->diagnostics, at_byte(instruction->offset),
                        "%s needs a label, such as l0", name_of(instruction));
}

static bool define_label(struct structure *structure, const struct instruction *label)
{
    const struct instruction *code = structure->program->code.data;
    const uint32_t number = register_index(label->sources[0]);
    if (has_bit(structure->labels, number))
        return report_error(structure->diagnostics, at_byte(label->offset),
                            "the label l%u is defined twice", number);
    set_bit(structure->labels, number);
    struct buffer *starts = &structure->program->label_starts;
    const size_t size = (number + 1) * sizeof(uint32_t);
    if (size > starts->size && !buffer_extend(starts, size - starts->size))
        return report_out_of_memory(structure->diagnostics);
    ((uint32_t *)starts->data)[number] = (uint32_t)(label - code) + 1;
    return true;
}

static bool follow_structure(struct structure *structure, const struct instruction *instruction)
{
    switch (instruction->opcode) {
    case OP_IF:
    case OP_IF_COMP:
    case OP_LOOP:
    case OP_REP:
        return open_flow_block(structure, instruction);
    case OP_ELSE:
        return close_block(structure, instruction) && open_flow_block(structure, instruction);
    case OP_ENDIF:
    case OP_ENDLOOP:
    case OP_ENDREP:
        return close_block(structure, instruction);
    case OP_BREAK:
    case OP_BREAK_COMP:
    case OP_BREAKP:
        return structure->loop_depth ||
               report_error(structure->diagnostics, at_byte(instruction->offset),
                            "%s is in no loop or rep", name_of(instruction));
    case OP_RET:
        return close_routine(structure);
    case OP_LABEL:
        return close_routine(structure) && names_label(structure, instruction) &&
               define_label(structure, instruction);
    default:
        return true;
    }
}

static bool finds_label(const struct structure *structure, const struct instruction *call)
{
    const uint32_t number = register_index(call->sources[0]);
    return names_label(structure, call) &&
           (has_bit(structure->labels, number) ||
            report_error(structure->diagnostics, at_byte(call->offset), "the label l%u is missing",
                         number));
}

bool resolve_structure(struct program *program, struct diagnostics *diagnostics)
{
    struct structure structure = {.program = program, .diagnostics = diagnostics};
    const struct instruction *code = program->code.data;
    const size_t count = program->code.size / sizeof(*code);
    for (size_t i = 0; i < count; i++)
        if (opcode_table[code[i].opcode].kind == KIND_FLOW &&
            !follow_structure(&structure, &code[i]))
            return false;
    for (size_t i = 0; i < count; i++)
        if ((code[i].opcode == OP_CALL || code[i].opcode == OP_CALLNZ) &&
            !finds_label(&structure, &code[i]))
            return false;
    return true;
}
