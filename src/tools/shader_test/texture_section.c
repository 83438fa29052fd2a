/* [texture N] */
#include "tools/shader_test/sections.h"

uint32_t scan_sampler(struct scanner *scanner)
{
    struct word word = scan_word(scanner);
    if (!word_skip_prefix(&word, "v"))
        return (uint32_t)word_integer(scanner, word, 0, DX9SPV_FIRST_VERTEX_SAMPLER - 1);
    uint32_t count = DX9SPV_SAMPLER_COUNT - DX9SPV_FIRST_VERTEX_SAMPLER;
    return DX9SPV_FIRST_VERTEX_SAMPLER + (uint32_t)word_integer(scanner, word, 0, count - 1);
}

enum d3d_format scan_format(struct scanner *scanner)
{
    static const struct named_value formats[] = {
        {NAMED(D3DFMT_, A32B32G32R32F)}, {NAMED(D3DFMT_, A16B16G16R16F)},
        {NAMED(D3DFMT_, A16B16G16R16)},  {NAMED(D3DFMT_, A2B10G10R10)},
        {NAMED(D3DFMT_, A8R8G8B8)},      {NAMED(D3DFMT_, R5G6B5)},
        {NAMED(D3DFMT_, R32F)},          {NAMED(D3DFMT_, D24S8)},
        {NAMED(D3DFMT_, INTZ)},          {0}};
    return (enum d3d_format)scan_choice(scanner, formats);
}

size_t texture_texel_count(const struct test_texture *texture, uint32_t level)
{
    size_t count = texture_face_count(texture);
    for (size_t axis = 0; axis < 3; axis++)
        count *= texture_side(texture, axis, level);
    return count;
}

static bool read_property(struct scanner *scanner, struct test_texture *texture)
{
    static const struct named_value types[] = {{"2d", D3DRTYPE_TEXTURE},
                                               {"cube", D3DRTYPE_CUBETEXTURE},
                                               {"volume", D3DRTYPE_VOLUMETEXTURE},
                                               {0}};
    if (scan_accept(scanner, "type")) {
        texture->type = (enum d3d_resource)scan_choice(scanner, types);
    } else if (scan_accept(scanner, "format")) {
        texture->format = scan_format(scanner);
    } else if (scan_accept(scanner, "levels")) {
        texture->level_count = scan_unsigned(scanner, 1, lowest_bit(MAX_TEXTURE_SIDE) + 1);
    } else if (scan_accept(scanner, "size")) {
        for (size_t axis = 0; axis < 3; axis++)
            texture->size[axis] =
                axis && scan_at_end(scanner) ? 1 : scan_unsigned(scanner, 1, MAX_TEXTURE_SIDE);
    } else {
        return false;
    }
    scan_expect_end(scanner);
    return true;
}

static const char *find_shape_problem(const struct test_texture *texture)
{
    uint32_t longest = 0;
    for (size_t axis = 0; axis < 3; axis++)
        longest = texture->size[axis] > longest ? texture->size[axis] : longest;
    if (texture->type != D3DRTYPE_VOLUMETEXTURE && texture->size[2] > 1)
        return "only a volume has a depth";
    if (texture->type == D3DRTYPE_VOLUMETEXTURE && longest > MAX_VOLUME_SIDE)
        return "a volume's sides are at most 256";
    if (!(longest >> (texture->level_count - 1)))
        return "the texture has more levels than its size allows";
    if (is_depth_format(texture->format) &&
        (texture->type != D3DRTYPE_TEXTURE || texture->level_count > 1))
        return "a depth texture is 2d and has one level";
    return NULL;
}

static bool check_texture(const struct test_texture *texture, struct messages *messages)
{
    const char *problem = find_shape_problem(texture);
    size_t wanted = 0;
    for (uint32_t level = 0; !problem && level < texture->level_count; level++)
        wanted += texture_texel_count(texture, level) * texture_values_per_texel(texture);
    if (!problem && wanted == ITEM_COUNT(texture->values, float))
        return true;
    messages_move_to(messages, texture->line, 0);
    if (problem)
        return messages_add(messages, "%s", problem);
    return messages_add(messages, "the texture needs %u values, and the section has %u",
                        (uint32_t)wanted, (uint32_t)ITEM_COUNT(texture->values, float));
}

void read_texture_section(struct scanner *scanner, struct test_texture *texture)
{
    *texture = (struct test_texture){.line = scanner->line,
                                     .type = D3DRTYPE_TEXTURE,
                                     .format = D3DFMT_A32B32G32R32F,
                                     .size = {1, 1, 1},
                                     .level_count = 1,
                                     .values = texture->values};
    while (scan_next_line(scanner)) {
        if (!texture->values.size && read_property(scanner, texture))
            continue;
        while (!scan_at_end(scanner)) {
            const float value = is_depth_format(texture->format)
                                    ? scan_float_between(scanner, 0, 1, "a depth from 0 to 1")
                                    : scan_float(scanner);
            buffer_append(&texture->values, &value, sizeof(value));
        }
    }
    if (texture->type == D3DRTYPE_CUBETEXTURE)
        texture->size[1] = texture->size[0];
    scanner->failed = scanner->failed || !check_texture(texture, scanner->messages);
}
