/* [vertices] */
#include "tools/shader_test/sections.h"

enum { USAGE_COUNT = DX9SPV_USAGE_SAMPLE + 1, MAX_USAGE_INDEX = 15 };

struct integer_layout {
    uint32_t count;
    uint32_t bits;
    int64_t lowest;
};

uint32_t find_attribute(const struct attribute *attributes, uint32_t count,
                        struct semantic semantic)
{
    uint32_t i = 0;
    while (i < count && (attributes[i].semantic.usage != semantic.usage ||
                         attributes[i].semantic.index != semantic.index))
        i++;
    return i;
}

struct semantic word_semantic(struct scanner *scanner, struct word word)
{
    struct named_value usages[USAGE_COUNT + 1] = {{0}};
    for (uint32_t usage = 0; usage < USAGE_COUNT; usage++)
        usages[usage] = (struct named_value){dx9spv_usage_name((dx9spv_usage)usage), usage};
    const struct word index = word_split_number(&word);
    struct semantic semantic = {(dx9spv_usage)word_choice(scanner, word, usages), 0};
    if (index.length)
        semantic.index = (uint32_t)word_integer(scanner, index, 0, MAX_USAGE_INDEX);
    return semantic;
}

static void read_attribute(struct scanner *scanner, struct test_vertices *vertices)
{
    static const struct named_value types[] = {{"1", D3DDECLTYPE_FLOAT1},
                                               {"2", D3DDECLTYPE_FLOAT2},
                                               {"3", D3DDECLTYPE_FLOAT3},
                                               {"4", D3DDECLTYPE_FLOAT4},
                                               {"d3dcolor", D3DDECLTYPE_D3DCOLOR},
                                               {"ubyte4", D3DDECLTYPE_UBYTE4},
                                               {"short2", D3DDECLTYPE_SHORT2},
                                               {"short4", D3DDECLTYPE_SHORT4},
                                               {"udec3", D3DDECLTYPE_UDEC3},
                                               {"dec3n", D3DDECLTYPE_DEC3N},
                                               {0}};
    struct word name = scan_word(scanner);
    struct word type = word_split(&name, ':');
    if (!type.text) {
        scanner_fail_expected(scanner, name, "SEMANTIC:TYPE");
        return;
    }
    struct attribute attribute = {.semantic = word_semantic(scanner, name)};
    attribute.type = (enum d3d_vertex_type)word_choice(scanner, type, types);
    uint32_t count = vertices->attribute_count;
    if (find_attribute(vertices->attributes, count, attribute.semantic) < count)
        scanner_fail(scanner, name.text, "the vertices already have this semantic");
    else if (count == MAX_ATTRIBUTES)
        scanner_fail(scanner, name.text, "a vertex has at most %d attributes", MAX_ATTRIBUTES);
    else
        vertices->attributes[vertices->attribute_count++] = attribute;
}

static struct attribute_value read_value(struct scanner *scanner, enum d3d_vertex_type type)
{
    static const struct integer_layout layouts[] = {
        [D3DDECLTYPE_D3DCOLOR] = {1, 32, 0},    [D3DDECLTYPE_UBYTE4] = {4, 8, 0},
        [D3DDECLTYPE_SHORT2] = {2, 16, -32768}, [D3DDECLTYPE_SHORT4] = {4, 16, -32768},
        [D3DDECLTYPE_UDEC3] = {3, 10, 0},       [D3DDECLTYPE_DEC3N] = {3, 10, -512}};
    struct attribute_value value = {0};
    if (type <= D3DDECLTYPE_FLOAT4)
        scan_floats(scanner, value.words, type - D3DDECLTYPE_FLOAT1 + 1);
    struct integer_layout layout = layouts[type];
    int64_t mask = (INT64_C(1) << layout.bits) - 1;
    for (uint32_t i = 0; i < layout.count; i++) {
        int64_t integer =
            word_integer(scanner, scan_word(scanner), layout.lowest, layout.lowest + mask);
        value.words[i * layout.bits / 32] |= (uint32_t)(integer & mask) << (i * layout.bits % 32);
    }
    return value;
}

void read_vertices_section(struct scanner *scanner, struct test_vertices *vertices)
{
    uint32_t header_line = scanner->line;
    scan_next_line(scanner);
    while (!scan_at_end(scanner))
        read_attribute(scanner, vertices);
    for (; scan_next_line(scanner); vertices->vertex_count++) {
        if (vertices->vertex_count == MAX_VERTICES)
            scanner_fail(scanner, scanner->at, "a test has at most %d vertices", MAX_VERTICES);
        for (uint32_t i = 0; i < vertices->attribute_count; i++) {
            const struct attribute_value value = read_value(scanner, vertices->attributes[i].type);
            buffer_append(&vertices->values, &value, sizeof(value));
        }
        scan_expect_end(scanner);
    }
    if (!scanner->failed && !vertices->vertex_count) {
        messages_move_to(scanner->messages, header_line, 0);
        scanner->failed = !messages_add(scanner->messages, "the section holds no vertex");
    }
}
