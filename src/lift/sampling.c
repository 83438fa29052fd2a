#include "lift/sampling.h"

#include "lift/float_rules.h"
#include "lift/state.h"

enum { VERTEX_SAMPLER_COUNT = DX9SPV_SAMPLER_COUNT - DX9SPV_FIRST_VERTEX_SAMPLER };

/* The kinds of state that sampling depends on. */
enum {
    VERTEX_SAMPLING = DX9SPV_STATE_TEXTURE_TYPES | DX9SPV_STATE_SHADOW | DX9SPV_STATE_UNBOUND,
    PIXEL_SAMPLING = VERTEX_SAMPLING | DX9SPV_STATE_FETCH4,
};

/* The ways to sample, in the order in which the state is asked. The last takes what is left. */
enum variant { CUBE, VOLUME, SHADOW, FETCH4, PLAIN_2D, VARIANT_COUNT };

NEVER_INLINE static void declare_texture(struct lifter *lifter, uint32_t sampler,
                                         enum ir_image image)
{
    const uint32_t kind =
        image == IR_IMAGE_2D_DEPTH ? DX9SPV_STATE_SHADOW : DX9SPV_STATE_TEXTURE_TYPES;
    const uint32_t offset =
        sampler + (lifter->dynamic_state & kind ? image * PIXEL_SAMPLER_COUNT : 0);
    const dx9spv_layout *layout = lifter->options->layout;
    struct ir_variable *texture = ir_declare(lifter->ir, IR_STORAGE_TEXTURE, IR_NO_TYPE);
    texture->flags = has_option(lifter, DX9SPV_OPTION_SEPARATE_SAMPLERS) ? IR_SEPARATE_SAMPLER : 0;
    texture->tag = (uint16_t)sampler;
    texture->texture.binding = to_ir_binding(layout->textures, offset);
    texture->texture.sampler_binding = to_ir_binding(
        layout->samplers, has_option(lifter, DX9SPV_OPTION_SHARED_SAMPLERS) ? sampler : offset);
    texture->texture.image = image;
    lifter->tables.declared_textures[sampler] |= (uint8_t)(1U << image);
    lifter->textures[sampler][image] = texture->node;
}

static ir_ref texture_of(struct lifter *lifter, uint32_t sampler, enum ir_image image)
{
    if (!(lifter->tables.declared_textures[sampler] >> image & 1))
        declare_texture(lifter, sampler, image);
    return lifter->textures[sampler][image];
}

void fill_sampler_gaps(struct lifter *lifter)
{
    const struct lifter_tables *tables = &lifter->tables;
    for (uint32_t sampler = 0; sampler < bit_length(tables->usage.sampler_mask); sampler++) {
        const uint32_t images = tables->declared_textures[sampler];
        const enum ir_image image = images ? lowest_bit(images) : tables->sampler_images[sampler];
        ir_keep_variable(lifter->ir, texture_of(lifter, sampler, image));
    }
}

bool is_known_at_entry(const struct ir *ir, const ir_ref *lanes, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (ir_node_place(ir_node(ir, lanes[i])) == IR_IN_BODY)
            return false;
    return true;
}

static ir_ref divisor_for(const struct sample *sample, enum ir_image image)
{
    return image == IR_IMAGE_CUBE ? 0 : sample->divisor;
}

/* As a product, so that 0 over 0 is 0 like the hardware's 0 times infinity. */
ir_ref divide_coordinates(struct lifter *lifter, ir_ref coordinates, ir_ref divisor)
{
    const ir_ref factor = keep_finite(lifter, reciprocal(lifter, ir_scalar(lifter->ir, divisor)));
    return multiply(lifter, coordinates, factor);
}

static ir_ref project(struct lifter *lifter, const struct sample *sample, enum ir_image image,
                      uint32_t width)
{
    const ir_ref coordinates = ir_gather(lifter->ir, &sample->coordinates, width);
    const ir_ref divisor = divisor_for(sample, image);
    return divisor ? divide_coordinates(lifter, coordinates, divisor) : coordinates;
}

/* Direct3D 9 can take the gradients of inputs inside a per-pixel branch, and Vulkan cannot. */
static bool needs_entry_gradients(const struct lifter *lifter, const struct sample *sample,
                                  uint32_t width)
{
    return lifter->flow.is_divergent && sample->mode <= IR_SAMPLE_BIAS &&
           is_known_at_entry(lifter->ir, sample->coordinates.lane, width) &&
           is_known_at_entry(lifter->ir, &sample->divisor, sample->divisor != 0);
}

/* By the quotient rule. */
static ir_ref projected_gradient(struct lifter *lifter, const struct sample *sample,
                                 enum ir_image image, uint32_t width, const struct ir_lanes *given)
{
    struct ir *ir = lifter->ir;
    const ir_ref gradient = ir_gather(ir, given, width);
    if (!divisor_for(sample, image))
        return gradient;
    const ir_ref projected = project(lifter, sample, image, width);
    const ir_ref drift = multiply(lifter, projected, ir_scalar(ir, given->lane[3]));
    return divide_coordinates(lifter, ir_subtract(ir, gradient, drift), sample->divisor);
}

static ir_ref entry_gradient(struct lifter *lifter, const struct sample *sample,
                             enum ir_image image, uint32_t width, enum ir_op op)
{
    struct ir *ir = lifter->ir;
    ir_ref gradient;
    if (sample->has_gradients) {
        gradient =
            projected_gradient(lifter, sample, image, width, &sample->gradients[op == IR_DDY]);
    } else {
        const uint32_t place = ir_begin_hoisting(ir);
        gradient = ir_apply(ir, op, project(lifter, sample, image, width));
        ir_end_hoisting(ir, place);
    }
    return sample->mode == IR_SAMPLE_BIAS
               ? ir_multiply(ir, gradient, ir_apply(ir, IR_EXP2, sample->level))
               : gradient;
}

static uint32_t dimensions_of(enum ir_image image)
{
    return image == IR_IMAGE_CUBE || image == IR_IMAGE_3D ? 3 : 2;
}

static ir_ref sample_at(struct lifter *lifter, const struct sample *sample, enum ir_image image,
                        ir_ref coordinates)
{
    struct ir *ir = lifter->ir;
    const ir_ref texture = texture_of(lifter, sample->sampler, image);
    const uint32_t width = dimensions_of(image);
    if (sample->mode == IR_SAMPLE_GRADIENTS) {
        const ir_ref across = ir_gather(ir, &sample->gradients[0], width);
        return ir_sample(ir, texture, sample->mode, coordinates, across,
                         ir_gather(ir, &sample->gradients[1], width));
    }
    if (sample->has_gradients || needs_entry_gradients(lifter, sample, width)) {
        const ir_ref across = entry_gradient(lifter, sample, image, width, IR_DDX);
        const ir_ref down = entry_gradient(lifter, sample, image, width, IR_DDY);
        return ir_sample(ir, texture, IR_SAMPLE_GRADIENTS, coordinates, across, down);
    }
    return ir_sample(ir, texture, sample->mode, coordinates, sample->level, 0);
}

static ir_ref sample_color(struct lifter *lifter, const struct sample *sample, enum ir_image image)
{
    const uint32_t width = dimensions_of(image);
    const ir_ref coordinates = divisor_for(sample, image)
                                   ? project(lifter, sample, image, width)
                                   : ir_gather_at_least(lifter->ir, &sample->coordinates, width);
    return sample_at(lifter, sample, image, coordinates);
}

/* The reference is clamped as for a UNORM format, which a float image may stand in for. */
static ir_ref sample_shadow(struct lifter *lifter, const struct sample *sample)
{
    struct ir *ir = lifter->ir;
    struct ir_lanes lanes = ir_lanes_of(ir, project(lifter, sample, IR_IMAGE_2D_DEPTH, 3));
    const uint32_t place = ir_begin_hoisting(ir);
    const ir_ref scale =
        state_float_or_one(lifter, DX9SPV_STATE_SHADOW, STATE_WORD(shadow_reference_scale));
    ir_end_hoisting(ir, place);
    lanes.lane[2] = ir_saturate(ir, ir_multiply(ir, ir_scalar(ir, lanes.lane[2]), scale));
    return ir_widen(ir, sample_at(lifter, sample, IR_IMAGE_2D_DEPTH, ir_gather(ir, &lanes, 3)), 4);
}

/* Fetch4 takes the texel under the point and its neighbours right and below. A gather is centred
 * on the point, so it moves by just under half a texel. */
static ir_ref sample_fetch4(struct lifter *lifter, const struct sample *sample)
{
    struct ir *ir = lifter->ir;
    const ir_ref texture = texture_of(lifter, sample->sampler, IR_IMAGE_2D);
    const uint32_t place = ir_begin_hoisting(ir);
    const ir_ref size = ir_convert(ir, IR_INT_TO_FLOAT, IR_FLOAT, ir_texture_size(ir, texture));
    const ir_ref shift = ir_combine(ir, IR_DIVIDE, ir_floats(ir, 255.0F / 512, 2), size);
    ir_end_hoisting(ir, place);
    const ir_ref coordinates = ir_add(ir, project(lifter, sample, IR_IMAGE_2D, 2), shift);
    return ir_swizzle(ir, ir_sample(ir, texture, IR_SAMPLE_GATHER, coordinates, 0, 0),
                      PACK_BYTES(2, 0, 1, 3), 4);
}

static ir_ref sample_variant(struct lifter *lifter, const struct sample *sample,
                             enum variant variant)
{
    switch (variant) {
    case CUBE:
        return sample_color(lifter, sample, IR_IMAGE_CUBE);
    case VOLUME:
        return sample_color(lifter, sample, IR_IMAGE_3D);
    case SHADOW:
        return sample_shadow(lifter, sample);
    case FETCH4:
        return sample_fetch4(lifter, sample);
    default:
        return sample_color(lifter, sample, IR_IMAGE_2D);
    }
}

/* The state counts the vertex samplers after the pixel ones. */
static uint32_t number_in_state(const struct lifter *lifter, uint32_t sampler)
{
    return sampler + (lifter->is_pixel ? 0 : DX9SPV_FIRST_VERTEX_SAMPLER);
}

static ir_ref has_type(struct lifter *lifter, uint32_t sampler, dx9spv_texture_type type,
                       enum ir_image image)
{
    struct ir *ir = lifter->ir;
    const uint32_t unit = 1U << 2 * sampler;
    const ir_ref types = state_int(lifter, DX9SPV_STATE_TEXTURE_TYPES,
                                   STATE_WORD(texture_types) + !lifter->is_pixel);
    const ir_ref field = ir_combine(ir, IR_INT_AND, types, ir_int(ir, 3 * unit));
    const ir_ref is_named = ir_is(ir, field, type * unit);
    if (lifter->tables.sampler_images[sampler] != image)
        return is_named;
    return ir_combine(ir, IR_OR, is_named, ir_is(ir, field, DX9SPV_TEXTURE_AS_DECLARED));
}

static ir_ref variant_applies(struct lifter *lifter, uint32_t sampler, enum variant variant)
{
    const uint32_t bit = 1U << number_in_state(lifter, sampler);
    switch (variant) {
    case CUBE:
        return has_type(lifter, sampler, DX9SPV_TEXTURE_CUBE, IR_IMAGE_CUBE);
    case VOLUME:
        return has_type(lifter, sampler, DX9SPV_TEXTURE_VOLUME, IR_IMAGE_3D);
    case SHADOW:
        return state_has(lifter, DX9SPV_STATE_SHADOW, STATE_WORD(shadow_mask), bit);
    case FETCH4:
        return lifter->is_pixel
                   ? state_has(lifter, DX9SPV_STATE_FETCH4, STATE_WORD(fetch4_mask), bit)
                   : IR_FALSE;
    default:
        return IR_TRUE;
    }
}

/* A chain of ifs, on conditions that are the same for a whole draw. */
static ir_ref sample_bound_texture(struct lifter *lifter, const struct sample *sample)
{
    struct ir *ir = lifter->ir;
    struct ir_if branches[VARIANT_COUNT];
    ir_ref values[VARIANT_COUNT];
    uint32_t depth = 0;
    enum variant variant = CUBE;
    for (ir_ref applies; (applies = variant_applies(lifter, sample->sampler, variant)) != IR_TRUE;
         variant++) {
        if (applies == IR_FALSE)
            continue;
        ir_begin_if(ir, &branches[depth], applies);
        values[depth] = sample_variant(lifter, sample, variant);
        ir_begin_else(ir, &branches[depth++]);
    }
    ir_ref value = sample_variant(lifter, sample, variant);
    while (depth--) {
        ir_end_if(ir, &branches[depth]);
        value = ir_merge_values(ir, &branches[depth], values[depth], value);
    }
    return value;
}

/* Few draws have no texture, so sampling its stand-in costs less than one more branch in all. */
NEVER_INLINE static ir_ref sample_by_state(struct lifter *lifter, const struct sample *sample)
{
    static const struct ir_lanes opaque_black = {{IR_ZERO, IR_ZERO, IR_ZERO, IR_ONE}};
    const ir_ref is_unbound = state_has(lifter, DX9SPV_STATE_UNBOUND, STATE_WORD(unbound_mask),
                                        1U << number_in_state(lifter, sample->sampler));
    const ir_ref texel = sample_bound_texture(lifter, sample);
    return ir_select(lifter->ir, is_unbound, ir_gather(lifter->ir, &opaque_black, 4), texel);
}

static uint32_t special_samplers(const dx9spv_state *state)
{
    return state->unbound_mask | state->shadow_mask | state->fetch4_mask;
}

ir_ref sample_texture(struct lifter *lifter, const struct sample *sample)
{
    const uint32_t sampler = sample->sampler;
    if (sampler >= (lifter->is_pixel ? PIXEL_SAMPLER_COUNT : VERTEX_SAMPLER_COUNT)) {
        refuse_register(lifter, "cannot sample", register_token(REGISTER_SAMPLER, sampler), "");
        return ir_zero(4);
    }
    lifter->tables.usage.sampler_mask |= 1U << sampler;
    const dx9spv_state *baked = baked_state(lifter);
    const uint32_t switches = (special_samplers(baked) >> number_in_state(lifter, sampler) & 1) |
                              (baked->texture_types[!lifter->is_pixel] >> 2 * sampler & 3);
    if (depends_on(lifter, lifter->is_pixel ? PIXEL_SAMPLING : VERTEX_SAMPLING, switches))
        return sample_by_state(lifter, sample);
    return sample_color(lifter, sample, lifter->tables.sampler_images[sampler]);
}

bool has_plain_textures(const struct lifter *lifter)
{
    const dx9spv_state *baked = baked_state(lifter);
    return lifter->is_pixel && !has_option(lifter, DX9SPV_OPTION_SEPARATE_SAMPLERS) &&
           !((lifter->dynamic_state & PIXEL_SAMPLING) | special_samplers(baked) |
             baked->texture_types[0]);
}

ir_ref sample_plainly(struct lifter *lifter, uint32_t sampler, const struct ir_lanes *coordinates)
{
    if (!lifter->has_plain_textures || lifter->flow.is_divergent || sampler >= PIXEL_SAMPLER_COUNT)
        return sample_texture(lifter,
                              &(struct sample){.sampler = sampler, .coordinates = *coordinates});
    lifter->tables.usage.sampler_mask |= 1U << sampler;
    lifter->tables.usage.state |= PIXEL_SAMPLING;
    const enum ir_image image = lifter->tables.sampler_images[sampler];
    const ir_ref place = ir_gather_at_least(lifter->ir, coordinates, dimensions_of(image));
    return ir_sample_color(lifter->ir, texture_of(lifter, sampler, image), place);
}
