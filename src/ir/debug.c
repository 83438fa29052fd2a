/* What only debuggers see: the names of values, and the lines that nodes come from. */
#include "ir/builder.h"

static bool may_stand_in_name(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '[' ||
           c == ']';
}

void ir_set_name(struct ir *ir, ir_ref value, const char *text)
{
    struct ir_name *name = buffer_extend(&ir->names, sizeof(*name));
    if (!name) {
        ir->failure = DX9SPV_ERROR_OUT_OF_MEMORY;
        return;
    }
    *name = (struct ir_name){.value = value};
    for (uint32_t i = 0; text[i] && i + 1 < IR_NAME_SIZE; i++)
        name->text[i] = (char)(may_stand_in_name(text[i]) ? text[i] : '_');
}

void ir_begin_line(struct ir *ir, uint32_t number)
{
    struct ir_line *line = buffer_extend(&ir->source.lines, sizeof(*line));
    if (line)
        *line = (struct ir_line){ir_count(ir), number};
    else
        ir->failure = DX9SPV_ERROR_OUT_OF_MEMORY;
}

uint32_t ir_line_of(const struct ir *ir, uint32_t index)
{
    const struct ir_line *lines = ir->source.lines.data;
    size_t begun = 0; /* the lines that start at the node or before it */
    for (size_t end = ir->source.lines.size / sizeof(*lines); begun < end;) {
        const size_t middle = (begun + end) / 2;
        if (lines[middle].first_index <= index)
            begun = middle + 1;
        else
            end = middle;
    }
    return begun && ir_node_place(&ir->nodes[index]) == IR_IN_BODY ? lines[begun - 1].number
                                                                   : ir->source.entry_line;
}
