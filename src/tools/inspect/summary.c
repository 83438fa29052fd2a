#include "tools/inspect/summary.h"

#include "asm/spelling.h"
#include "bytecode/reader.h"
#include "tools/inspect/names.h"
#include "tools/inspect/paint.h"
#include "tools/inspect/passes.h"
#include "tools/os/memory.h"

/* The shell's prompt takes the screen's last line. */
enum { SCREEN_COLUMNS = 80, SCREEN_LINES = 23, TITLE_COLUMNS = 14 };

/* ---- Rows ---- */

/* A title, and a list that wraps. What does not fit in its lines is only counted. */
struct row {
    const char *title;
    uint32_t max_lines;
    uint32_t line_count;
    uint32_t hidden_count;
    size_t column;
    struct buffer text;
    struct buffer item; /* the one that is being written */
};

static struct row begin_row(const char *title, uint32_t max_lines)
{
    return (struct row){title, max_lines, .text = heap_buffer(), .item = heap_buffer()};
}

static void end_item(struct row *row, bool starts_line)
{
    const size_t room = row->line_count == row->max_lines
                            ? SCREEN_COLUMNS - strlen(" and 1000 more")
                            : SCREEN_COLUMNS;
    starts_line |= !row->line_count || row->column + strlen(", ") + row->item.size >= room;
    if (row->hidden_count || (starts_line && row->line_count == row->max_lines)) {
        row->hidden_count++;
    } else {
        if (row->line_count)
            buffer_printf(&row->text, ",%s%*s", starts_line ? "\n" : " ",
                          starts_line * TITLE_COLUMNS, "");
        buffer_append(&row->text, row->item.data, row->item.size);
        row->column = (starts_line ? TITLE_COLUMNS : row->column + strlen(", ")) + row->item.size;
        row->line_count += starts_line;
    }
    buffer_clear(&row->item);
}

static void add_count(struct row *row, uint32_t count, const char *what)
{
    buffer_printf(&row->item, "%u %s%s", count, what, count == 1 ? "" : "s");
    end_item(row, false);
}

static void add_word_if(struct row *row, bool is_there, const char *word)
{
    if (!is_there)
        return;
    buffer_printf(&row->item, "%s", word);
    end_item(row, false);
}

static void discard_row(struct row *row)
{
    buffer_free(&row->text);
    buffer_free(&row->item);
}

/* Returns the lines that it took. An empty row takes none. */
static uint32_t print_row(struct row *row)
{
    if (row->line_count) {
        buffer_printf(&row->text, row->hidden_count ? " and %u more\n" : "\n", row->hidden_count);
        buffer_printf(&row->item, "%-*s", TITLE_COLUMNS, row->title);
        paint_text(PAINT_HEADING, row->item.data);
        paint_text(PAINT_PLAIN, row->text.data);
    }
    discard_row(row);
    return row->line_count;
}

static void append_variable(struct buffer *text, const dx9spv_type *type, const char *name,
                            bool is_array)
{
    append_type_name(text, type);
    buffer_printf(text, " ");
    append_short_name(text, name);
    if (is_array)
        buffer_printf(text, "[%u]", type->element_count);
}

/* ---- Shaders ---- */

static uint32_t print_instruction_counts(const void *bytecode, size_t size)
{
    uint32_t counts[KIND_DEFINITION + 1] = {0};
    struct diagnostics ignored;
    diagnostics_init(&ignored, NULL); /* one error needs no memory */
    struct reader reader;
    struct instruction instruction;
    if (reader_open(&reader, bytecode, size, &ignored))
        while (read_instruction(&reader, &instruction) == READ_INSTRUCTION)
            counts[opcode_table[instruction.opcode].kind]++;
    struct row row = begin_row("Instructions", 2);
    buffer_printf(&row.item, "%u arithmetic, %u texture, %u flow", counts[KIND_ARITHMETIC],
                  counts[KIND_TEXTURE], counts[KIND_FLOW]);
    end_item(&row, false);
    add_count(&row, counts[KIND_DECLARATION], "dcl");
    add_count(&row, counts[KIND_DEFINITION], "def");
    return print_row(&row);
}

/* Leaves out the outputs that only hold a default. */
static void add_varying(struct row *row, const dx9spv_varying *varying)
{
    if (!varying->mask)
        return;
    buffer_printf(&row->item, "%s%u", dx9spv_usage_name(varying->usage), varying->usage_index);
    if (varying->mask != MASK_ALL)
        buffer_printf(&row->item, ".%s", mask_letters(varying->mask).text);
    end_item(row, false);
}

static uint32_t print_interface(const dx9spv_module *module)
{
    struct row inputs = begin_row("Inputs", 3);
    for (uint32_t i = 0; i < module->input_count; i++)
        add_varying(&inputs, dx9spv_module_input(module, i));
    add_word_if(&inputs, module->flags & DX9SPV_MODULE_READS_POSITION, "vPos");
    add_word_if(&inputs, module->flags & DX9SPV_MODULE_READS_FACE, "vFace");
    const uint32_t line_count = print_row(&inputs);

    struct row outputs = begin_row("Outputs", 3);
    add_word_if(&outputs, module->stage == DX9SPV_STAGE_VERTEX, "position");
    for (uint32_t i = 0; i < module->output_count; i++)
        add_varying(&outputs, dx9spv_module_output(module, i));
    add_word_if(&outputs, module->flags & DX9SPV_MODULE_WRITES_POINT_SIZE, "psize");
    add_word_if(&outputs, module->flags & DX9SPV_MODULE_WRITES_DEPTH, "depth");
    add_word_if(&outputs, module->flags & DX9SPV_MODULE_DISCARDS, "may discard");
    return line_count + print_row(&outputs);
}

static uint32_t print_samplers(const dx9spv_module *module, const dx9spv_constant_table *table)
{
    static const char *const types[] = {[DX9SPV_TEXTURE_2D] = "2d",
                                        [DX9SPV_TEXTURE_CUBE] = "cube",
                                        [DX9SPV_TEXTURE_VOLUME] = "volume"};
    struct register_names names = index_register_names(table);
    struct row row = begin_row("Samplers", 5);
    for (uint32_t left = module->sampler_mask; left; left &= left - 1) {
        const uint32_t sampler = lowest_bit(left);
        buffer_printf(&row.item, "s%u", sampler);
        for (uint32_t i = 0; i < module->descriptor_count; i++) {
            const dx9spv_descriptor *descriptor = dx9spv_module_descriptor(module, i);
            if (descriptor->content == DX9SPV_CONTENT_TEXTURE && descriptor->sampler == sampler &&
                descriptor->type != DX9SPV_DESCRIPTOR_SAMPLER) {
                buffer_printf(&row.item, " %s", types[descriptor->texture_type]);
                break;
            }
        }
        const dx9spv_constant *constant =
            find_constant(&names, DX9SPV_REGISTER_SET_SAMPLER, sampler);
        if (constant) {
            buffer_printf(&row.item, " ");
            append_register_name(&row.item, constant, sampler);
        }
        end_item(&row, false);
    }
    buffer_free(&names.owners);
    return print_row(&row);
}

static uint32_t print_registers(const dx9spv_module *module)
{
    static const dx9spv_register_set sets[] = {DX9SPV_REGISTER_SET_FLOAT, DX9SPV_REGISTER_SET_INT,
                                               DX9SPV_REGISTER_SET_BOOL};
    struct row row = begin_row("Reads", 2);
    add_word_if(&row, module->flags & DX9SPV_MODULE_INDEXES_CONSTANTS, "any c# by index");
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        for (uint32_t first, end = 0;
             (first = dx9spv_module_next_constant(module, sets[i], end)) != DX9SPV_NO_REGISTER;) {
            for (end = first; dx9spv_module_next_constant(module, sets[i], end) == end;)
                end++;
            append_register_range(&row.item, sets[i], first, end - first);
            end_item(&row, false);
        }
    }
    return print_row(&row);
}

static void print_constants(const dx9spv_constant_table *table, uint32_t max_lines)
{
    struct row row = begin_row("Constants", max_lines);
    for (uint32_t i = 0; i < table->constant_count; i++) {
        const dx9spv_constant *constant = table->constants[i];
        if (constant->register_set == DX9SPV_REGISTER_SET_SAMPLER)
            continue;
        append_register_range(&row.item, constant->register_set, constant->register_index,
                              constant->register_count);
        buffer_printf(&row.item, " ");
        append_variable(&row.item, constant->type, constant->name,
                        constant->type->element_count > 1);
        end_item(&row, table->constant_count <= max_lines);
    }
    print_row(&row);
}

void print_shader_summary(const dx9spv_module *module, const void *bytecode,
                          const dx9spv_constant_table *table)
{
    struct row row = begin_row("Profile", 2);
    buffer_printf(&row.item, "%s, ", module->profile);
    if (bytecode)
        buffer_printf(&row.item, "%zu bytes, ", module->bytecode_size);
    buffer_printf(&row.item, "%zu bytes of SPIR-V", module->word_count * sizeof(*module->words));
    end_item(&row, false);
    uint32_t line_count = print_row(&row);
    if (bytecode)
        line_count += print_instruction_counts(bytecode, module->bytecode_size);
    line_count += print_interface(module);
    line_count += print_samplers(module, table);
    line_count += print_registers(module);
    if (table)
        print_constants(table, SCREEN_LINES - line_count);
}

/* ---- Effects ---- */

static void append_pass_shaders(struct buffer *text, const dx9spv_pass *pass)
{
    const dx9spv_parameter *last[2] = {NULL, NULL};
    for (uint32_t i = 0; i < pass->state_count; i++)
        if (shaders_of_state(pass->states[i]))
            last[pass->states[i]->type == DX9SPV_STAGE_PIXEL] = shaders_of_state(pass->states[i]);
    const char *separator = " (";
    for (size_t stage = 0; stage < COUNT_OF(last); stage++) {
        if (!last[stage] || (!last[stage]->shader && !last[stage]->element_count))
            continue;
        buffer_printf(text, "%s%s ", separator, stage == DX9SPV_STAGE_VERTEX ? "vs" : "ps");
        if (last[stage]->shader)
            buffer_printf(text, "#%u", last[stage]->shader->index);
        else
            buffer_printf(text, "one of %u", last[stage]->element_count);
        separator = ", ";
    }
    buffer_printf(text, "%s", *separator == ',' ? ")" : "");
}

/* Each technique with its passes and their shaders, or without if `is_brief`. */
static struct row list_techniques(const dx9spv_effect *effect, const struct buffer *picked,
                                  uint32_t max_lines, bool is_brief)
{
    struct row row = begin_row("Techniques", max_lines);
    const struct pass_number *numbers = picked->data;
    for (size_t i = 0; i < picked->size / sizeof(*numbers); i++) {
        const uint32_t technique = numbers[i].technique;
        const bool is_first = i == 0 || numbers[i - 1].technique != technique;
        if (is_first)
            append_name_or_number(&row.item, effect->techniques[technique]->name, technique);
        if (!is_brief) {
            const dx9spv_pass *pass = numbered_pass(effect, numbers[i]);
            buffer_printf(&row.item, "%spass ", is_first ? ": " : "");
            append_name_or_number(&row.item, pass->name, numbers[i].pass);
            append_pass_shaders(&row.item, pass);
        }
        if (is_first || !is_brief)
            end_item(&row, is_first && !is_brief);
    }
    return row;
}

static struct row list_parameters(const dx9spv_effect *effect, uint32_t max_lines)
{
    struct row row = begin_row("Parameters", max_lines);
    for (uint32_t i = 0; i < effect->parameter_count; i++) {
        const dx9spv_parameter *parameter = effect->parameters[i];
        const dx9spv_type type = {NULL,
                                  parameter->type_class,
                                  parameter->base_type,
                                  parameter->rows,
                                  parameter->columns,
                                  .element_count = parameter->element_count};
        append_variable(&row.item, &type, parameter->name, parameter->element_count);
        end_item(&row, false);
    }
    return row;
}

void print_effect_summary(const dx9spv_effect *effect, const struct buffer *picked)
{
    struct row row = begin_row("Effect", 2);
    add_count(&row, effect->parameter_count, "parameter");
    add_count(&row, effect->technique_count, "technique");
    add_count(&row, effect->shader_count, "shader");
    add_count(&row, effect->preshader_count, "preshader");
    const uint32_t room = SCREEN_LINES - print_row(&row);

    /* The parameters are sure of half the room, and get whatever else the techniques leave. */
    row = list_parameters(effect, room / 2);
    const uint32_t technique_room = room - row.line_count;
    discard_row(&row);
    struct row techniques = list_techniques(effect, picked, technique_room, false);
    const struct pass_number *numbers = picked->data;
    if (techniques.hidden_count &&
        numbers[0].technique != numbers[picked->size / sizeof(*numbers) - 1].technique) {
        discard_row(&techniques);
        techniques = list_techniques(effect, picked, technique_room, true);
    }
    row = list_parameters(effect, room - techniques.line_count);
    print_row(&row);
    print_row(&techniques);
}
