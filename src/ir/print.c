/* Prints the live IR for people. Constants are shown where they are used. */
#include "base/float_text.h"
#include "ir/builder.h"

static const char builtin_names[IR_BUILTIN_COUNT][18] = {
    [IR_BUILTIN_POSITION] = "position",
    [IR_BUILTIN_POINT_SIZE] = "point_size",
    [IR_BUILTIN_CLIP_DISTANCE] = "clip_distance",
    [IR_BUILTIN_FRAGMENT_POSITION] = "fragment_position",
    [IR_BUILTIN_FRONT_FACING] = "front_facing",
    [IR_BUILTIN_POINT_COORDINATE] = "point_coordinate",
    [IR_BUILTIN_DEPTH] = "depth",
};

static const char image_names[IR_IMAGE_COUNT][9] = {"2d", "cube", "3d", "2d_depth"};
static const char sample_mode_names[][11] = {"", " bias", " level", " gradients", " gather"};

static void print_constant(const struct ir *ir, ir_ref constant, struct buffer *text)
{
    const uint32_t width = ir_width(constant);
    for (uint32_t lane = 0; lane < width; lane++) {
        const uint32_t bits = ir_constant_bits(ir, constant, lane);
        char number[FLOAT_TEXT_SIZE];
        format_float(number, bits);
        if (width > 1)
            buffer_printf(text, lane ? ", " : "(");
        if (ir_kind(constant) == IR_INT)
            buffer_printf(text, "%d", (int32_t)bits);
        else if (ir_kind(constant) == IR_BOOL)
            buffer_printf(text, bits ? "true" : "false");
        else
            buffer_printf(text, "%s", number);
    }
    if (width > 1)
        buffer_printf(text, ")");
}

static void print_reference(const struct ir *ir, ir_ref operand, struct buffer *text)
{
    if (operand & IR_IS_CONSTANT)
        print_constant(ir, operand, text);
    else if (ir_node_op(ir_node(ir, operand)) == IR_BLOCK)
        buffer_printf(text, "block%u", ir_index(operand));
    else
        buffer_printf(text, "%%%u", ir_index(operand));
}

static void print_variable(const struct ir_variable *variable, struct buffer *text)
{
    switch ((enum ir_storage)variable->storage) {
    case IR_STORAGE_INPUT:
    case IR_STORAGE_OUTPUT:
        if (variable->io.builtin)
            buffer_printf(text, " [%s]", builtin_names[variable->io.builtin]);
        else
            buffer_printf(text, " [location %u]", variable->io.location);
        break;
    case IR_STORAGE_BLOCK:
        buffer_printf(text, " [block, set %u, binding %u]", variable->block.binding.set,
                      variable->block.binding.binding);
        break;
    case IR_STORAGE_TEXTURE:
        buffer_printf(text, " [%s texture, set %u, binding %u]",
                      image_names[variable->texture.image], variable->texture.binding.set,
                      variable->texture.binding.binding);
        break;
    case IR_STORAGE_SPECIALIZATION:
        buffer_printf(text, " [specialization %u]", variable->specialization.id);
        break;
    }
}

static void print_node_literal(const struct ir *ir, const struct ir_node *node, struct buffer *text)
{
    switch (ir_node_op(node)) {
    case IR_VARIABLE:
    case IR_OUTPUT:
        print_variable(&ir->variables[node->literal], text);
        break;
    case IR_SHUFFLE_2:
    case IR_SHUFFLE_3:
    case IR_SHUFFLE_4:
        for (uint32_t lane = 0; lane < ir_width(node->head); lane++)
            buffer_printf(text, lane ? " %u" : " [%u", node->literal >> 8 * lane & 0xff);
        buffer_printf(text, "]");
        break;
    case IR_EXTRACT:
        buffer_printf(text, " [%u]", node->literal & 0xff);
        break;
    case IR_INSERT:
    case IR_LOAD:
    case IR_OUTPUT_ELEMENT:
        buffer_printf(text, " [%u]", node->literal);
        break;
    case IR_SAMPLE:
        buffer_printf(text, "%s", sample_mode_names[node->literal]);
        break;
    default:
        break;
    }
}

static void print_node(const struct ir *ir, uint32_t index, struct buffer *text)
{
    static const char kind_names[][6] = {"float", "int", "bool"};
    const struct ir_node *node = &ir->nodes[index];
    const enum ir_op op = ir_node_op(node);
    if (op == IR_LABEL) {
        buffer_printf(text, "block%u:\n", ir_index(node->operands[0]));
        return;
    }
    buffer_printf(text, "    ");
    if (!(node->head & IR_HAS_EFFECT) || op == IR_VARIABLE)
        buffer_printf(text, "%%%u = ", index);
    if (ir_kind(node->head) != IR_NO_TYPE)
        buffer_printf(text, "%s%.0u ", kind_names[ir_kind(node->head) / IR_INT],
                      ir_width(node->head) > 1 ? ir_width(node->head) : 0);
    buffer_printf(text, "%s", ir_op_table[op].name);
    for (uint32_t i = 0; i < ir_operand_count(node); i++) {
        buffer_printf(text, i ? ", " : " ");
        print_reference(ir, node->operands[i], text);
    }
    print_node_literal(ir, node, text);
    buffer_printf(text, "\n");
}

/* `*line` is the line of the source that was named last. */
static void print_place(const struct ir *ir, enum ir_place place, uint32_t *line,
                        struct buffer *text)
{
    for (uint32_t index = 0; index < ir_count(ir); index++) {
        const struct ir_node *node = &ir->nodes[index];
        if (!ir->live[index] || ir_node_place(node) != place || ir_node_op(node) == IR_BLOCK)
            continue;
        if (ir->source.text && ir_line_of(ir, index) != *line) {
            *line = ir_line_of(ir, index);
            buffer_printf(text, "line %u\n", *line);
        }
        print_node(ir, index, text);
    }
}

void ir_print(const struct ir *ir, struct buffer *text)
{
    buffer_printf(text, "%s shader\nblock%u:\n", ir->is_fragment ? "fragment" : "vertex",
                  (uint32_t)IR_FIRST_BLOCK);
    uint32_t line = 0;
    print_place(ir, IR_AMONG_VARIABLES, &line, text);
    print_place(ir, IR_AT_ENTRY, &line, text);
    print_place(ir, IR_IN_BODY, &line, text);
}
