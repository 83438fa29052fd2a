/* What only debuggers see: the names of values, and the lines that nodes come from. */
#include "ir/builder.h"

struct ir_name *ir_add_name(struct ir *ir, ir_ref value)
{
    struct ir_name *name = buffer_extend(&ir->names, sizeof(*name));
    if (name)
        *name = (struct ir_name){.value = value};
    else
        ir->failure = DX9SPV_ERROR_OUT_OF_MEMORY;
    return name;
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
