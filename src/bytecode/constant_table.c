#include "bytecode/constant_table.h"

/* Where the fields of each record are. Offsets in them count from the start of the header. */
enum {
    HEADER_CREATOR = 4,
    HEADER_CONSTANT_COUNT = 12,
    HEADER_CONSTANTS = 16,
    SHORT_HEADER_SIZE = 20, /* early compilers stop here */
    HEADER_TARGET = 24,
    HEADER_SIZE = 28,
};
enum {
    CONSTANT_SET = 4,
    CONSTANT_INDEX = 6,
    CONSTANT_COUNT = 8,
    CONSTANT_TYPE = 12,
    CONSTANT_DEFAULT = 16,
    CONSTANT_SIZE = 20,
};
enum {
    TYPE_BASE = 2,
    TYPE_ROWS = 4,
    TYPE_COLUMNS = 6,
    TYPE_ELEMENTS = 8,
    TYPE_MEMBER_COUNT = 10,
    TYPE_MEMBERS = 12,
    TYPE_SIZE = 16,
};
enum { MEMBER_TYPE = 4, MEMBER_SIZE = 8 };

struct table_reader {
    const uint8_t *bytes;
    uint32_t size;
    uint32_t expansion_left;
    size_t offset_for_messages;
    struct arena *arena;
    struct diagnostics *diagnostics;
};

/* A constant and its type are allocated together. */
struct typed_constant {
    dx9spv_constant constant;
    dx9spv_type type;
};

static uint32_t load_half(const uint8_t *bytes)
{
    return bytes[0] | (uint32_t)bytes[1] << 8;
}

COLD static void ignore_part(const struct table_reader *reader, const uint8_t *field,
                             const char *part, const char *why)
{
    report_warning(reader->diagnostics,
                   at_byte(reader->offset_for_messages + (size_t)(field - reader->bytes)),
                   "%s is ignored: %s", part, why);
}

static bool broken(const struct table_reader *reader, const uint8_t *field, const char *why)
{
    ignore_part(reader, field, "the constant table", why);
    return false;
}

static void *allocate(const struct table_reader *reader, size_t count, size_t item_size)
{
    void *memory = arena_allocate(reader->arena, count, item_size);
    if (!memory)
        report_out_of_memory(reader->diagnostics);
    return memory;
}

static bool leads_inside(const struct table_reader *reader, const uint8_t *field, uint64_t size)
{
    return load_word(field) + size <= reader->size;
}

/* The `size` bytes that the offset in `field` points to, or NULL. */
static const uint8_t *follow(struct table_reader *reader, const uint8_t *field, uint64_t size)
{
    if (!leads_inside(reader, field, size)) {
        broken(reader, field, "an offset leads outside it");
        return NULL;
    }
    if (size > reader->expansion_left) {
        broken(reader, field, "its shared records expand to more than 1 MiB");
        return NULL;
    }
    reader->expansion_left -= (uint32_t)size;
    return reader->bytes + load_word(field);
}

/* The size with the NUL of the name that `field` points to, or 0 if it does not end inside. */
static size_t name_size(const struct table_reader *reader, const uint8_t *field)
{
    const uint32_t offset = load_word(field);
    const uint8_t *end =
        offset < reader->size ? memchr(reader->bytes + offset, 0, reader->size - offset) : NULL;
    return end ? (size_t)(end - reader->bytes) - offset + 1 : 0;
}

static bool read_name(struct table_reader *reader, const uint8_t *field, const char **name)
{
    const size_t size = name_size(reader, field);
    if (!size)
        return broken(reader, field, "a name does not end inside it");
    *name = (const char *)follow(reader, field, size);
    return *name != NULL;
}

/* The table is of use without its creator and target. */
static const char *read_remark(const struct table_reader *reader, const uint8_t *field)
{
    if (load_word(field) == 0)
        return "";
    if (name_size(reader, field))
        return (const char *)reader->bytes + load_word(field);
    ignore_part(reader, field, "the constant table's creator or target",
                "a name does not end inside it");
    return "";
}

static bool read_type(struct table_reader *reader, const uint8_t *field, uint32_t nesting,
                      dx9spv_type *type)
{
    const uint8_t *record = follow(reader, field, TYPE_SIZE);
    if (!record)
        return false;
    if (load_half(record) > DX9SPV_CLASS_STRUCT ||
        load_half(record + TYPE_BASE) > DX9SPV_TYPE_UNSUPPORTED)
        return broken(reader, record, "a type is unknown");
    const uint32_t element_count = load_half(record + TYPE_ELEMENTS);
    type->type_class = (dx9spv_type_class)load_half(record);
    type->base_type = (dx9spv_base_type)load_half(record + TYPE_BASE);
    type->rows = load_half(record + TYPE_ROWS);
    type->columns = load_half(record + TYPE_COLUMNS);
    type->element_count = element_count ? element_count : 1;

    const uint32_t count = load_half(record + TYPE_MEMBER_COUNT);
    if (type->type_class != DX9SPV_CLASS_STRUCT || count == 0)
        return true;
    if (nesting == MAX_TYPE_NESTING)
        return broken(reader, record, "structs nest more than 16 deep");
    const uint8_t *member = follow(reader, record + TYPE_MEMBERS, (uint64_t)count * MEMBER_SIZE);
    dx9spv_type *members = member ? allocate(reader, count, sizeof(*members)) : NULL;
    const dx9spv_type **list = members ? allocate(reader, count, sizeof(void *)) : NULL;
    if (!list)
        return false;
    type->member_count = count;
    type->members = list;
    for (uint32_t i = 0; i < count; i++, member += MEMBER_SIZE) {
        list[i] = &members[i];
        if (!read_name(reader, member, &members[i].member_name) ||
            !read_type(reader, member + MEMBER_TYPE, nesting + 1, &members[i]))
            return false;
    }
    return true;
}

static bool read_default(struct table_reader *reader, const uint8_t *field,
                         dx9spv_constant *constant)
{
    const uint32_t count = constant->register_count * register_width(constant->register_set);
    if (load_word(field) == 0 || count == 0 ||
        constant->register_set == DX9SPV_REGISTER_SET_SAMPLER)
        return true;
    const uint64_t size = (uint64_t)count * sizeof(uint32_t);
    if (!leads_inside(reader, field, size)) {
        ignore_part(reader, field, "a constant's default", "an offset leads outside the table");
        return true;
    }
    const uint8_t *bytes = follow(reader, field, size);
    uint32_t *words = bytes ? allocate(reader, count, sizeof(*words)) : NULL;
    if (!words)
        return false;
    load_words(words, bytes, count);
    constant->default_words = words;
    constant->default_word_count = count;
    return true;
}

static bool read_constant(struct table_reader *reader, const uint8_t *record,
                          struct typed_constant *typed)
{
    if (load_half(record + CONSTANT_SET) > DX9SPV_REGISTER_SET_SAMPLER)
        return broken(reader, record + CONSTANT_SET, "a register set is unknown");
    dx9spv_constant *constant = &typed->constant;
    constant->register_set = (dx9spv_register_set)load_half(record + CONSTANT_SET);
    constant->register_index = load_half(record + CONSTANT_INDEX);
    constant->register_count = load_half(record + CONSTANT_COUNT);
    constant->type = &typed->type;
    return read_name(reader, record, &constant->name) &&
           read_type(reader, record + CONSTANT_TYPE, 0, &typed->type) &&
           read_default(reader, record + CONSTANT_DEFAULT, constant);
}

static bool read_constants(struct table_reader *reader, dx9spv_constant_table *table)
{
    const uint32_t count = load_word(reader->bytes + HEADER_CONSTANT_COUNT);
    if (count == 0)
        return true;
    const uint8_t *record =
        follow(reader, reader->bytes + HEADER_CONSTANTS, (uint64_t)count * CONSTANT_SIZE);
    struct typed_constant *constants = record ? allocate(reader, count, sizeof(*constants)) : NULL;
    const dx9spv_constant **list = constants ? allocate(reader, count, sizeof(void *)) : NULL;
    if (!list)
        return false;
    table->constant_count = count;
    table->constants = list;
    for (uint32_t i = 0; i < count; i++, record += CONSTANT_SIZE) {
        list[i] = &constants[i].constant;
        if (!read_constant(reader, record, &constants[i]))
            return false;
    }
    return true;
}

static bool read_table(struct table_reader *reader, dx9spv_constant_table *table)
{
    const uint8_t *header = reader->bytes;
    const uint32_t header_size = reader->size >= SHORT_HEADER_SIZE ? load_word(header) : 0;
    if ((header_size != SHORT_HEADER_SIZE && header_size != HEADER_SIZE) ||
        header_size > reader->size)
        return broken(reader, header, "its header is neither 20 nor 28 bytes long");
    table->creator = read_remark(reader, header + HEADER_CREATOR);
    table->target = header_size == HEADER_SIZE ? read_remark(reader, header + HEADER_TARGET) : "";
    return read_constants(reader, table);
}

const dx9spv_constant_table *constant_table_parse_in_place(struct arena *arena,
                                                           const uint8_t *payload, uint32_t size,
                                                           size_t offset_for_messages,
                                                           struct diagnostics *diagnostics,
                                                           uint32_t *expansion)
{
    struct table_reader reader = {
        .bytes = payload,
        .size = size,
        .expansion_left = MAX_TABLE_EXPANSION,
        .offset_for_messages = offset_for_messages,
        .arena = arena,
        .diagnostics = diagnostics,
    };
    dx9spv_constant_table *table = allocate(&reader, 1, sizeof(*table));
    const bool is_whole = table && read_table(&reader, table);
    *expansion = MAX_TABLE_EXPANSION - reader.expansion_left;
    return is_whole ? table : NULL;
}

const dx9spv_constant_table *constant_table_parse(struct arena *arena, const uint8_t *payload,
                                                  uint32_t size, size_t offset_for_messages,
                                                  struct diagnostics *diagnostics)
{
    uint8_t *copy = arena_allocate(arena, size, 1);
    if (!copy) {
        report_out_of_memory(diagnostics);
        return NULL;
    }
    memcpy(copy, payload, size);
    uint32_t expansion;
    return constant_table_parse_in_place(arena, copy, size, offset_for_messages, diagnostics,
                                         &expansion);
}
