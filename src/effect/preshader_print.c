/* A preshader as text, with the destination first as in shader assembly. */
#include "base/compiler.h"
#include "base/float_text.h"
#include "effect/preshader.h"

static const char table_names[TABLE_COUNT][3] = {
    [TABLE_LITERAL] = "l",   [TABLE_INPUT] = "c",    [TABLE_FLOAT_OUT] = "oc",
    [TABLE_BOOL_OUT] = "ob", [TABLE_INT_OUT] = "oi", [TABLE_TEMPORARY] = "r",
};

static void print_input(struct buffer *text, const dx9spv_constant *constant)
{
    buffer_printf(text, "// c%u", constant->register_index);
    if (constant->register_count > 1)
        buffer_printf(text, "-c%u", constant->register_index + constant->register_count - 1);
    buffer_printf(text, ": ");
    for (const char *name = constant->name; *name; name++) {
        const unsigned byte = (unsigned char)*name;
        buffer_printf(text, byte >= ' ' && byte <= '~' ? "%c" : "\\x%02x", byte);
    }
    buffer_printf(text, "\n");
}

static void print_literals(struct buffer *text, const struct preshader *preshader, uint32_t first,
                           uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        char number[FLOAT_TEXT_SIZE];
        format_float(number, float_bits((float)preshader_literal(preshader, first + i)));
        buffer_printf(text, "%s%s", i ? ", " : "(", number);
    }
    buffer_printf(text, ")");
}

static void print_register(struct buffer *text, struct preshader_place place)
{
    buffer_printf(text, "%s%u", table_names[place.table],
                  place.offset / register_width(set_of_table(place.table)));
}

static void print_lanes(struct buffer *text, struct preshader_place place, uint32_t count)
{
    if (place.table != TABLE_BOOL_OUT)
        buffer_printf(text, ".%.*s", (int)count, &"xyzwxyz"[place.offset % 4]);
    else if (count > 1)
        buffer_printf(text, "-ob%u", place.offset + count - 1);
}

static void print_operand(struct buffer *text, const struct preshader *preshader,
                          const struct preshader_operand *operand, uint32_t lane_count)
{
    if (operand->place.table == TABLE_LITERAL && operand->index.table == TABLE_NONE) {
        print_literals(text, preshader, operand->place.offset, lane_count);
        return;
    }
    print_register(text, operand->place);
    if (operand->index.table != TABLE_NONE) {
        buffer_printf(text, "[");
        print_register(text, operand->index);
        print_lanes(text, operand->index, 1);
        buffer_printf(text, "]");
    }
    print_lanes(text, operand->place, lane_count);
}

static void print_preshader(struct buffer *text, const struct preshader *preshader)
{
    buffer_printf(text, "preshader\n");
    for (uint32_t i = 0; i < preshader->inputs.count; i++)
        print_input(text, preshader->inputs.items[i].constant);
    struct preshader_instruction instruction;
    for (const uint8_t *code = preshader->code;
         !preshader_decode(&code, preshader->code_end, &instruction);) {
        buffer_printf(text, "%s ", instruction.name);
        print_operand(text, preshader, &instruction.destination, result_lane_count(&instruction));
        for (uint32_t i = 0; i < instruction.source_count; i++) {
            buffer_printf(text, ", ");
            print_operand(text, preshader, &instruction.sources[i],
                          source_lane_count(&instruction, i));
        }
        buffer_printf(text, "\n");
    }
}

dx9spv_result dx9spv_print_preshader(dx9spv_compiler *compiler, const dx9spv_preshader *preshader,
                                     const char **text)
{
    const dx9spv_result result = begin_text_call(compiler, text);
    if (result != DX9SPV_OK)
        return result;
    if (preshader)
        print_preshader(&compiler->text, (const struct preshader *)preshader);
    else
        report_failure(&compiler->diagnostics, DX9SPV_ERROR_INVALID_ARGUMENT, nowhere(),
                       "the preshader is NULL");
    return end_text_call(compiler, text);
}
