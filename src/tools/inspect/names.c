#include "tools/inspect/names.h"

#include "base/float_text.h"
#include "base/text.h"
#include "tools/os/memory.h"

#include <dx9spv/module.h>
#include <stdlib.h>

enum {
    SHORT_NAME_SIZE = 48,
    REGISTER_SET_COUNT = DX9SPV_REGISTER_SET_SAMPLER + 1,
    REGISTERS_IN_SET = COUNT_OF(((dx9spv_software_constant_block *)NULL)->floats),
};

static const char register_letters[REGISTER_SET_COUNT + 1] = "bics";

void append_short_name(struct buffer *text, const char *name)
{
    size_t length = 0;
    while (name[length] && length < SHORT_NAME_SIZE)
        length += character_size(name + length);
    char *start = format_text("%.*s%s", (int)length, name, name[length] ? "..." : "");
    append_printable(text, start);
    free(start);
}

static bool is_matrix(const dx9spv_type *type)
{
    return type->type_class == DX9SPV_CLASS_MATRIX_ROWS ||
           type->type_class == DX9SPV_CLASS_MATRIX_COLUMNS;
}

void append_type_name(struct buffer *text, const dx9spv_type *type)
{
    static const char *const names[DX9SPV_TYPE_UNSUPPORTED] = {
        "void",        "bool",         "int",           "float",          "string",
        "texture",     "texture1D",    "texture2D",     "texture3D",      "textureCUBE",
        "sampler",     "sampler1D",    "sampler2D",     "sampler3D",      "samplerCUBE",
        "PixelShader", "VertexShader", "pixelfragment", "vertexfragment",
    };
    const char *name = type->base_type < COUNT_OF(names) ? names[type->base_type] : "unknown";
    buffer_printf(text, "%s", type->type_class == DX9SPV_CLASS_STRUCT ? "struct" : name);
    if (type->type_class == DX9SPV_CLASS_VECTOR)
        buffer_printf(text, "%u", type->columns);
    if (is_matrix(type))
        buffer_printf(text, "%ux%u", type->rows, type->columns);
}

void append_register_range(struct buffer *text, dx9spv_register_set set, uint32_t first,
                           uint32_t count)
{
    buffer_printf(text, "%c%u", register_letters[set], first);
    if (count > 1)
        buffer_printf(text, "-%u", first + count - 1);
}

/* ---- The heading ---- */

static void append_declaration(struct buffer *text, const dx9spv_type *type, const char *name,
                               int indent)
{
    buffer_printf(text, "//%*s%s", indent, "",
                  type->type_class == DX9SPV_CLASS_MATRIX_ROWS ? "row_major " : "");
    append_type_name(text, type);
    if (type->type_class == DX9SPV_CLASS_STRUCT) {
        buffer_printf(text, " {\n");
        for (uint32_t i = 0; i < type->member_count; i++)
            append_declaration(text, type->members[i], type->members[i]->member_name, indent + 4);
        buffer_printf(text, "//%*s}", indent, "");
    }
    buffer_printf(text, " ");
    append_printable(text, name);
    if (type->element_count > 1)
        buffer_printf(text, "[%u]", type->element_count);
    buffer_printf(text, ";\n");
}

static void append_register_table(struct buffer *text, const dx9spv_constant_table *table)
{
    struct buffer name = heap_buffer();
    size_t width = strlen("Name");
    for (uint32_t i = 0; i < table->constant_count; i++) {
        buffer_clear(&name);
        append_short_name(&name, table->constants[i]->name);
        width = name.size > width ? name.size : width;
    }
    buffer_printf(text, "// Registers:\n//\n//   %-*s Reg   Size\n//   ", (int)width, "Name");
    memset(buffer_extend(text, width), '-', width);
    buffer_printf(text, " ----- ----\n");
    for (uint32_t i = 0; i < table->constant_count; i++) {
        const dx9spv_constant *constant = table->constants[i];
        buffer_clear(&name);
        append_short_name(&name, constant->name);
        buffer_printf(text, "//   %-*s %c%-4u %4u\n", (int)width, (const char *)name.data,
                      register_letters[constant->register_set], constant->register_index,
                      constant->register_count);
    }
    buffer_free(&name);
}

static void append_default_number(struct buffer *text, dx9spv_register_set set, uint32_t word)
{
    char number[FLOAT_TEXT_SIZE];
    format_float(number, word);
    if (set == DX9SPV_REGISTER_SET_BOOL)
        buffer_printf(text, "%s", word ? "true" : "false");
    else if (set == DX9SPV_REGISTER_SET_INT)
        buffer_printf(text, "%d", (int)word);
    else
        buffer_printf(text, "%s", number);
}

/* Registers that follow each other and hold the same share a line. */
static void append_default_value(struct buffer *text, const dx9spv_constant *constant)
{
    const dx9spv_register_set set = constant->register_set;
    const uint32_t width = set == DX9SPV_REGISTER_SET_BOOL ? 1 : 4;
    const uint32_t count = constant->default_word_count / width;
    buffer_printf(text, "//   ");
    append_short_name(text, constant->name);
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        const uint32_t *words = constant->default_words + first * width;
        while (end < count &&
               !memcmp(words, constant->default_words + end * width, width * sizeof(*words)))
            end++;
        buffer_printf(text, "\n//     ");
        append_register_range(text, set, constant->register_index + first, end - first);
        for (uint32_t lane = 0; lane < width; lane++) {
            buffer_printf(text, "%s", lane ? ", " : " = { ");
            append_default_number(text, set, words[lane]);
        }
        buffer_printf(text, " };");
    }
    buffer_printf(text, "\n");
}

void append_table_heading(struct buffer *text, const dx9spv_constant_table *table)
{
    buffer_printf(text, "//\n");
    if (*table->creator) {
        buffer_printf(text, "// Generated by ");
        append_printable(text, table->creator);
        buffer_printf(text, "\n//\n");
    }
    if (!table->constant_count)
        return;
    buffer_printf(text, "// Parameters:\n//\n");
    for (uint32_t i = 0; i < table->constant_count; i++)
        append_declaration(text, table->constants[i]->type, table->constants[i]->name, 3);
    buffer_printf(text, "//\n");
    append_register_table(text, table);
    const char *title = "//\n// Default values:\n//\n";
    for (uint32_t i = 0; i < table->constant_count; i++) {
        if (!table->constants[i]->default_word_count)
            continue;
        buffer_printf(text, "%s", title);
        append_default_value(text, table->constants[i]);
        title = "";
    }
    buffer_printf(text, "//\n");
}

/* ---- Registers ---- */

struct register_names index_register_names(const dx9spv_constant_table *table)
{
    struct register_names names = {table, heap_buffer()};
    if (!table)
        return names;
    const size_t size = sizeof(uint32_t[REGISTER_SET_COUNT][REGISTERS_IN_SET]);
    uint32_t(*owners)[REGISTERS_IN_SET] = memset(buffer_extend(&names.owners, size), 0, size);
    for (uint32_t i = 0; i < table->constant_count; i++) {
        const dx9spv_constant *constant = table->constants[i];
        const uint32_t end =
            *constant->name ? constant->register_index + constant->register_count : 0;
        for (uint32_t index = constant->register_index; index < end && index < REGISTERS_IN_SET;
             index++)
            owners[constant->register_set][index] = i + 1;
    }
    return names;
}

const dx9spv_constant *find_constant(const struct register_names *names, dx9spv_register_set set,
                                     unsigned long index)
{
    const uint32_t(*owners)[REGISTERS_IN_SET] =
        (const uint32_t(*)[REGISTERS_IN_SET])names->owners.data;
    const uint32_t owner = names->table && index < REGISTERS_IN_SET ? owners[set][index] : 0;
    return owner ? names->table->constants[owner - 1] : NULL;
}

void append_register_name(struct buffer *text, const dx9spv_constant *constant, uint32_t index)
{
    const dx9spv_type *type = constant->type;
    const bool is_compound =
        type->type_class == DX9SPV_CLASS_STRUCT || (is_matrix(type) && type->element_count > 1);
    append_short_name(text, constant->name);
    if (constant->register_count > 1)
        buffer_printf(text, is_compound ? "+%u" : "[%u]", index - constant->register_index);
}

void append_register_names(struct buffer *text, const struct register_names *names,
                           const char *line)
{
    const dx9spv_constant *last = NULL;
    unsigned long last_index = 0;
    for (const char *at = line; *at && *at != '\n'; at++) {
        const char *letter = strchr(register_letters, *at);
        if (!letter || !is_digit(at[1]) || at == line || is_word_character(at[-1]))
            continue;
        char *end;
        const unsigned long index = strtoul(at + 1, &end, 10);
        const dx9spv_constant *constant =
            find_constant(names, (dx9spv_register_set)(letter - register_letters), index);
        if (!constant || (constant == last && index == last_index))
            continue;
        buffer_printf(text, "%s", last ? ", " : "");
        append_register_name(text, constant, (uint32_t)index);
        if (end[strspn(end, "_abs")] == '[')
            buffer_printf(text, " + index");
        last = constant;
        last_index = index;
    }
}
