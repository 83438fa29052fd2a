/* Runs of bytes, constant tables, shaders and preshaders. */
#include "effect/builder.h"

#include <dx9spv/assembly.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Keeps the length a multiple of four. */
void bytes_add(struct bytes *bytes, const void *data, size_t size)
{
    const size_t padded = (size + 3) / 4 * 4;
    if (size == 0)
        return;
    uint8_t *grown = realloc(bytes->data, bytes->size + padded);
    if (!grown)
        abort();
    memset(grown + bytes->size, 0, padded);
    if (data)
        memcpy(grown + bytes->size, data, size);
    *bytes = (struct bytes){grown, bytes->size + padded};
}

void bytes_add_word(struct bytes *bytes, uint32_t word)
{
    bytes_add(bytes, &word, sizeof(word));
}

uint32_t bytes_get_word(struct bytes bytes, size_t offset)
{
    uint32_t word;
    memcpy(&word, bytes.data + offset, sizeof(word));
    return word;
}

void bytes_set_word(struct bytes bytes, size_t offset, uint32_t word)
{
    memcpy(bytes.data + offset, &word, sizeof(word));
}

size_t bytes_find(struct bytes bytes, const void *data, size_t size)
{
    for (size_t offset = 0; offset + size <= bytes.size; offset++) {
        if (memcmp(bytes.data + offset, data, size) == 0)
            return offset;
    }
    abort();
}

/* Returns the offset of what it adds. */
static uint32_t place(struct bytes *table, const void *data, size_t size)
{
    const uint32_t offset = (uint32_t)table->size;
    bytes_add(table, data, size);
    return offset;
}

static uint32_t place_name(struct bytes *table, const char *name)
{
    return place(table, name, strlen(name) + 1);
}

static uint32_t place_type(struct bytes *table, const struct value_spec *type)
{
    const uint32_t members = place(table, NULL, type->members.count * 8);
    for (uint32_t i = 0; i < type->members.count; i++) {
        const struct value_spec *member = &type->members.items[i];
        const uint32_t name = place_name(table, member->name);
        const uint32_t member_type = place_type(table, member);
        bytes_set_word(*table, members + i * 8, name);
        bytes_set_word(*table, members + i * 8 + 4, member_type);
    }
    const uint32_t record[] = {
        type->type_class | (uint32_t)type->base_type << 16,
        type->rows | type->columns << 16,
        (type->element_count ? type->element_count : 1) | type->members.count << 16,
        members,
    };
    return place(table, record, sizeof(record));
}

struct bytes build_constant_table(const struct program_spec *program)
{
    enum { HEADER_SIZE = 28, CONSTANT_SIZE = 20 };
    struct bytes table = {0};
    bytes_add(&table, NULL, HEADER_SIZE + program->constants.count * CONSTANT_SIZE);
    const uint32_t creator = place_name(&table, "effect builder");
    const uint32_t target = place_name(&table, "any");
    const uint32_t header[] = {HEADER_SIZE, creator, 0,     program->constants.count,
                               HEADER_SIZE, 0,       target};
    memcpy(table.data, header, sizeof(header));
    for (uint32_t i = 0; i < program->constants.count; i++) {
        const struct constant_spec *constant = &program->constants.items[i];
        const size_t size =
            constant->count * (constant->set == DX9SPV_REGISTER_SET_BOOL ? 4U : 16U);
        uint32_t record[] = {0, constant->set | constant->index << 16, constant->count, 0, 0};
        record[0] = place_name(&table, constant->value.name);
        record[3] = place_type(&table, &constant->value);
        if (constant->value.numbers)
            record[4] = place(&table, constant->value.numbers, size);
        memcpy(table.data + HEADER_SIZE + i * CONSTANT_SIZE, record, sizeof(record));
    }
    return table;
}

/* Frees `payload`. */
static void add_comment(struct bytes *program, const char *fourcc, struct bytes payload)
{
    bytes_add_word(program, 0xfffe | (uint32_t)(payload.size / 4 + 1) << 16);
    bytes_add(program, fourcc, 4);
    bytes_add(program, payload.data, payload.size);
    free(payload.data);
}

/* The table repeats the version that `program` begins with. */
static void add_constant_table(struct bytes *program, const struct program_spec *spec)
{
    enum { VERSION_AT = 8 };
    const struct bytes table = build_constant_table(spec);
    bytes_set_word(table, VERSION_AT, bytes_get_word(*program, 0));
    add_comment(program, "CTAB", table);
}

static void add_operand(struct bytes *code, const struct operand_spec *operand)
{
    bytes_add_word(code, operand->index_table != 0);
    if (operand->index_table) {
        bytes_add_word(code, operand->index_table);
        bytes_add_word(code, operand->index_offset);
    }
    bytes_add_word(code, operand->table);
    bytes_add_word(code, operand->offset);
}

static struct bytes build_code(const struct program_spec *preshader)
{
    struct bytes code = {0};
    bytes_add_word(&code, preshader->code.count);
    for (uint32_t i = 0; i < preshader->code.count; i++) {
        const struct instruction_spec *instruction = &preshader->code.items[i];
        uint32_t source_count = 0;
        while (source_count < 8 && instruction->sources[source_count].table)
            source_count++;
        bytes_add_word(&code, instruction->opcode << 20 | instruction->lane_count);
        bytes_add_word(&code, source_count);
        for (uint32_t k = 0; k < source_count; k++)
            add_operand(&code, &instruction->sources[k]);
        add_operand(&code, &instruction->destination);
    }
    bytes_add_word(&code, 0xf0f0f0f0);
    bytes_add_word(&code, 0x0f0f0f0f);
    return code;
}

static struct bytes build_preshader(const struct program_spec *spec)
{
    struct bytes literals = {0};
    const uint32_t padding = -spec->literals.count % 4; /* to whole registers */
    bytes_add_word(&literals, spec->literals.count + padding);
    bytes_add(&literals, spec->literals.items, spec->literals.count * sizeof(double));
    bytes_add(&literals, NULL, padding * sizeof(double));

    struct bytes preshader = {0};
    bytes_add_word(&preshader, 0x46580200);
    add_constant_table(&preshader, spec);
    add_comment(&preshader, "CLIT", literals);
    add_comment(&preshader, "FXLC", build_code(spec));
    bytes_add_word(&preshader, 0xffff);
    return preshader;
}

static struct bytes build_shader(const struct program_spec *spec)
{
    dx9spv_compiler *compiler = dx9spv_compiler_create(NULL);
    const dx9spv_assembly *assembly;
    if (dx9spv_assemble(compiler, spec->assembly, strlen(spec->assembly), &assembly)) {
        (void)fprintf(stderr, "%s\n%s\n", spec->assembly, dx9spv_compiler_error(compiler));
        abort();
    }
    struct bytes shader = {0};
    bytes_add(&shader, assembly->bytecode, 4);
    if (spec->constants.count || spec->preshader)
        add_constant_table(&shader, spec);
    if (spec->preshader)
        add_comment(&shader, "PRES", build_preshader(spec->preshader));
    bytes_add(&shader, (const uint8_t *)assembly->bytecode + 4, assembly->size - 4);
    dx9spv_compiler_destroy(compiler);
    return shader;
}

struct bytes build_program(const struct program_spec *program)
{
    if (program->assembly)
        return build_shader(program);
    return program->code.count ? build_preshader(program) : (struct bytes){0};
}
