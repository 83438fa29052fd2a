/* Which words of dx9spv_state a module takes, and which of them matter to it. */
#include "api/module.h"
#include "lift/state.h"

uint32_t dx9spv_module_specializations(const dx9spv_module *module, dx9spv_specialization *entries,
                                       uint32_t capacity)
{
    uint32_t count = 0;
    for (uint32_t word = 0; module && word < DX9SPV_STATE_WORD_COUNT; word++) {
        if (!has_bit(module_of(module)->specialized_words, word))
            continue;
        if (entries && count < capacity)
            entries[count] =
                (dx9spv_specialization){module_of(module)->first_specialization_id + word,
                                        word * (uint32_t)sizeof(uint32_t), sizeof(uint32_t)};
        count++;
    }
    return count;
}

struct key {
    const dx9spv_state *state;
    uint32_t kinds;
    uint32_t *words;
    uint32_t capacity;
    uint32_t length;
};

/* Adds those bits of `count` words that are in `mask`. A key's length never depends on the state.
 */
static void add_words(struct key *key, dx9spv_state_kind kind, uint32_t first, uint32_t count,
                      uint32_t mask)
{
    for (uint32_t word = first; (key->kinds & kind) && word < first + count; word++, key->length++)
        if (key->length < key->capacity)
            key->words[key->length] = word_of_state(key->state, word) & mask;
}

/* The mask for values that a switch turns on. If the switch is no part of the key, it may change
 * while the key stays, so they always count. */
static uint32_t unless_off(const struct key *key, dx9spv_state_kind switch_kind,
                           uint32_t switch_value)
{
    return !(key->kinds & switch_kind) || switch_value ? UINT32_MAX : 0;
}

/* Widens each bit of `bits` to a field of `width` bits. */
static uint32_t field_mask(uint32_t bits, uint32_t width)
{
    uint32_t mask = 0;
    for (uint32_t i = 0; i < 32 / width; i++)
        mask |= (bits >> i & 1) * ((1U << width) - 1) << i * width;
    return mask;
}

static void add_render_state(struct key *key)
{
    const dx9spv_state *state = key->state;
    const uint32_t if_tested = unless_off(key, DX9SPV_STATE_ALPHA_TEST, state->alpha_function);
    add_words(key, DX9SPV_STATE_ALPHA_TEST, STATE_WORD(alpha_function), 2, if_tested);
    add_words(key, DX9SPV_STATE_ALPHA_REFERENCE, STATE_WORD(alpha_reference), 1,
              if_tested & UINT8_MAX);

    const uint32_t if_fogged = unless_off(key, DX9SPV_STATE_FOG_MODE, state->fog_mode);
    const uint32_t if_table =
        if_fogged & unless_off(key, DX9SPV_STATE_FOG_MODE, state->fog_mode != DX9SPV_FOG_VERTEX);
    add_words(key, DX9SPV_STATE_FOG_MODE, STATE_WORD(fog_mode), 1, UINT32_MAX);
    add_words(key, DX9SPV_STATE_FOG_MODE, STATE_WORD(fog_uses_w), 1, if_table);
    add_words(key, DX9SPV_STATE_FOG_VALUES, STATE_WORD(fog_color), 3, if_fogged);
    add_words(key, DX9SPV_STATE_FOG_VALUES, STATE_WORD(fog_start), 3, if_table);

    add_words(key, DX9SPV_STATE_CLIP_ENABLE, STATE_WORD(clip_plane_mask), 1, ALL_CLIP_PLANES);
    for (uint32_t plane = 0; plane < DX9SPV_CLIP_PLANE_COUNT; plane++)
        add_words(key, DX9SPV_STATE_CLIP_PLANES, STATE_WORD(clip_planes) + 4 * plane, 4,
                  unless_off(key, DX9SPV_STATE_CLIP_ENABLE, state->clip_plane_mask >> plane & 1));

    add_words(key, DX9SPV_STATE_POINT_SPRITES, STATE_WORD(point_sprites), 1, UINT32_MAX);
    add_words(key, DX9SPV_STATE_FLAT_SHADING, STATE_WORD(flat_shading), 1, UINT32_MAX);
    add_words(key, DX9SPV_STATE_HALF_PIXEL, STATE_WORD(position_offset), 2, UINT32_MAX);
}

/* The samplers whose texture has another type than they declare. For the rest, naming the type
 * changes nothing, and a pipeline that was made before any texture was set should still serve. */
static uint32_t retyped_samplers(const struct module *module, uint32_t types)
{
    _Static_assert(DX9SPV_TEXTURE_2D + IR_IMAGE_3D == DX9SPV_TEXTURE_VOLUME, "in the same order");
    uint32_t samplers = 0;
    for (uint32_t left = module->usage.sampler_mask; left; left &= left - 1) {
        const uint32_t sampler = lowest_bit(left);
        if ((types >> 2 * sampler & 3) !=
            DX9SPV_TEXTURE_2D + (uint32_t)module->sampler_images[sampler])
            samplers |= 1U << sampler;
    }
    return samplers;
}

static void add_sampler_state(struct key *key, const struct module *module)
{
    const bool is_vertex = module->public.stage == DX9SPV_STAGE_VERTEX;
    const uint32_t samplers = module->usage.sampler_mask
                              << (is_vertex ? DX9SPV_FIRST_VERTEX_SAMPLER : 0);
    add_words(key, DX9SPV_STATE_TEXTURE_TYPES, STATE_WORD(texture_types) + is_vertex, 1,
              field_mask(retyped_samplers(module, key->state->texture_types[is_vertex]), 2));
    add_words(key, DX9SPV_STATE_SHADOW, STATE_WORD(shadow_mask), 1, samplers);
    add_words(key, DX9SPV_STATE_SHADOW, STATE_WORD(shadow_reference_scale), 1,
              key->state->shadow_mask & samplers ? UINT32_MAX : 0);
    add_words(key, DX9SPV_STATE_FETCH4, STATE_WORD(fetch4_mask), 1, samplers);
    add_words(key, DX9SPV_STATE_UNBOUND, STATE_WORD(unbound_mask), 1, samplers);
    add_words(key, DX9SPV_STATE_PROJECTION, STATE_WORD(projected_mask), 1,
              module->usage.projected_stages);
    for (uint32_t left = module->usage.bump_stages; left; left &= left - 1) {
        add_words(key, DX9SPV_STATE_BUMP, STATE_WORD(bump_matrices) + 4 * lowest_bit(left), 4,
                  UINT32_MAX);
        add_words(key, DX9SPV_STATE_BUMP, STATE_WORD(bump_luminance) + 2 * lowest_bit(left), 2,
                  UINT32_MAX);
    }
}

uint32_t dx9spv_state_key(const dx9spv_module *module, const dx9spv_state *state, uint32_t kinds,
                          uint32_t *key, uint32_t capacity)
{
    if (!module || !state)
        return 0;
    struct key built = {
        .state = state, .kinds = kinds & module->state, .capacity = key ? capacity : 0};
    built.words = key;
    add_render_state(&built);
    add_sampler_state(&built, module_of(module));
    const uint32_t own_size = module->flags & DX9SPV_MODULE_WRITES_POINT_SIZE ? 1 : 0;
    add_words(&built, DX9SPV_STATE_POINT_SIZE, STATE_WORD(point_size) + own_size, 3 - own_size,
              UINT32_MAX);
    for (uint32_t i = 0; i < COUNT_OF(state->vertex_conversions); i++)
        add_words(&built, DX9SPV_STATE_VERTEX_FORMATS, STATE_WORD(vertex_conversions) + i, 1,
                  field_mask(module_of(module)->usage.vertex_inputs >> 8 * i, 4));
    add_words(&built, DX9SPV_STATE_BOOLEANS, STATE_WORD(booleans), 1,
              hardware_bools(&module_of(module)->constants, module_of(module)->read_constants)
                  << (module->stage == DX9SPV_STAGE_PIXEL ? DX9SPV_FIRST_PIXEL_BOOLEAN : 0));
    return built.length;
}
