/* What built programs and their own shaders depend on. None of these numbers may ever change. */
#include "support/translation.h"

#include <stdio.h>

#define AT(type, member, offset) assert_int_equal(offsetof(dx9spv_##type, member), offset)
#define ENDS_AT(type, size) assert_int_equal(sizeof(dx9spv_##type), size)

enum { POINTER = sizeof(void *) };

static void the_state_keeps_its_layout(void **state)
{
    (void)state;
    AT(state, size, 0);
    AT(state, alpha_function, 4);
    AT(state, alpha_precision, 8);
    AT(state, alpha_reference, 12);
    AT(state, fog_mode, 16);
    AT(state, fog_uses_w, 20);
    AT(state, clip_plane_mask, 24);
    AT(state, point_sprites, 28);
    AT(state, flat_shading, 32);
    AT(state, projected_mask, 36);
    AT(state, texture_types, 40);
    AT(state, shadow_mask, 48);
    AT(state, fetch4_mask, 52);
    AT(state, unbound_mask, 56);
    AT(state, shadow_reference_scale, 60);
    AT(state, vertex_conversions, 64);
    AT(state, position_offset, 72);
    AT(state, fog_color, 80);
    AT(state, fog_start, 96);
    AT(state, fog_end, 100);
    AT(state, fog_density, 104);
    AT(state, point_size, 108);
    AT(state, point_size_min, 112);
    AT(state, point_size_max, 116);
    AT(state, clip_planes, 128);
    AT(state, bump_matrices, 224);
    AT(state, bump_luminance, 352);
    AT(state, booleans, 124);
    ENDS_AT(state, 416);
}

static void the_constant_blocks_keep_their_layouts(void **state)
{
    (void)state;
    AT(constant_block, zeros, 4096);
    AT(constant_block, ints, 4112);
    AT(constant_block, bools, 4368);
    ENDS_AT(constant_block, 4384);
    AT(software_constant_block, zeros, 131072);
    AT(software_constant_block, ints, 131088);
    AT(software_constant_block, bools, 163856);
    ENDS_AT(software_constant_block, 164112);
}

static void what_hosts_fill_keeps_its_layout(void **state)
{
    (void)state;
    AT(allocator, allocate, POINTER);
    AT(allocator, release, 2 * POINTER);
    AT(allocator, context, 3 * POINTER);
    ENDS_AT(allocator, 4 * POINTER);

    AT(options, float_mode, 4);
    AT(options, flags, 8);
    AT(options, spirv_version, 12);
    AT(options, features, 16);
    AT(options, max_loop_count, 20);
    AT(options, specialized_state, 24);
    AT(options, uniform_state, 28);
    AT(options, first_specialization_id, 32);
    AT(options, reserved, 36);
    AT(options, state, 40);
    AT(options, layout, 40 + POINTER);
    AT(options, linkage, 40 + 2 * POINTER);
    AT(options, unsigned_inputs, 40 + 3 * POINTER);
    AT(options, signed_inputs, 44 + 3 * POINTER);
    AT(options, missing_inputs, 48 + 3 * POINTER);
    AT(options, missing_value, 52 + 3 * POINTER);
    ENDS_AT(options, 72 + 3 * POINTER);

    AT(layout, constants.set, 4);
    AT(layout, constants.binding, 8);
    AT(layout, state, 12);
    AT(layout, textures, 20);
    AT(layout, samplers, 28);
    AT(layout, integers, 36);
    ENDS_AT(layout, 44);

    AT(linkage, location_mask, 4);
    AT(linkage, usage, 8);
    AT(linkage, usage_index, 40);
    ENDS_AT(linkage, 72);

    AT(registers, float_count, 4);
    AT(registers, int_count, 8);
    AT(registers, bool_count, 12);
    AT(registers, floats, 16);
    AT(registers, ints, 16 + POINTER);
    AT(registers, bools, 16 + 2 * POINTER);
    ENDS_AT(registers, 16 + 3 * POINTER);
}

static void what_hosts_read_keeps_its_layout(void **state)
{
    (void)state;
    AT(module, word_count, POINTER);
    AT(module, stage, 2 * POINTER);
    AT(module, version_major, 2 * POINTER + 4);
    AT(module, version_minor, 2 * POINTER + 8);
    AT(module, profile, 3 * POINTER + 8);
    AT(module, bytecode_size, 4 * POINTER + 8);
    AT(module, flags, 5 * POINTER + 8);
    AT(module, features, 5 * POINTER + 12);
    AT(module, state, 5 * POINTER + 16);
    AT(module, sampler_mask, 5 * POINTER + 20);
    AT(module, render_target_mask, 5 * POINTER + 24);
    AT(module, varying_components, 5 * POINTER + 28);
    AT(module, input_count, 5 * POINTER + 32);
    AT(module, output_count, 5 * POINTER + 36);
    AT(module, descriptor_count, 5 * POINTER + 40);
    AT(module, definition_count, 5 * POINTER + 44);

    AT(varying, usage_index, 4);
    AT(varying, location, 8);
    AT(varying, mask, 12);
    AT(varying, flags, 16);

    AT(descriptor, type, 4);
    AT(descriptor, set, 8);
    AT(descriptor, binding, 12);
    AT(descriptor, size, 16);
    AT(descriptor, sampler, 20);
    AT(descriptor, texture_type, 24);
    AT(descriptor, is_shadow, 28);

    AT(definition, register_index, 4);
    AT(definition, words, 8);

    AT(specialization, offset, 4);
    AT(specialization, size, 8);
    ENDS_AT(specialization, 8 + POINTER);

    AT(diagnostic, message, POINTER);
    AT(diagnostic, offset, 2 * POINTER);
    AT(diagnostic, line, 3 * POINTER);
    AT(diagnostic, column, 3 * POINTER + 4);
}

static void flags_keep_their_bits(void **state)
{
    (void)state;
    /* Each row counts from bit 0. */
    static const uint32_t rows[][19] = {
        {DX9SPV_OPTION_SEPARATE_SAMPLERS, DX9SPV_OPTION_PACKED_CONSTANTS,
         DX9SPV_OPTION_SOFTWARE_CONSTANTS, DX9SPV_OPTION_NO_INVARIANT_POSITION,
         DX9SPV_OPTION_DEBUG_NAMES, DX9SPV_OPTION_FLIP_Y, DX9SPV_OPTION_FULL_FOG_IF_UNWRITTEN,
         DX9SPV_OPTION_VERIFY, DX9SPV_OPTION_NO_FOG_IF_UNWRITTEN, DX9SPV_OPTION_VPOS_AT_CENTERS,
         DX9SPV_OPTION_FILL_SAMPLER_GAPS, DX9SPV_OPTION_SHARED_SAMPLERS, DX9SPV_OPTION_DEBUG_SOURCE,
         DX9SPV_OPTION_SPLIT_CONSTANTS, DX9SPV_OPTION_BOOLEANS_IN_STATE,
         DX9SPV_OPTION_SPRITES_IN_TEXCOORD0},
        {DX9SPV_MODULE_WRITES_DEPTH, DX9SPV_MODULE_DISCARDS, DX9SPV_MODULE_WRITES_POINT_SIZE,
         DX9SPV_MODULE_READS_POSITION, DX9SPV_MODULE_READS_FACE, DX9SPV_MODULE_INDEXES_CONSTANTS,
         DX9SPV_MODULE_PACKED_CONSTANTS, DX9SPV_MODULE_SOFTWARE_CONSTANTS,
         DX9SPV_MODULE_SPLIT_CONSTANTS},
        {DX9SPV_VARYING_CENTROID, DX9SPV_VARYING_FLAT, DX9SPV_VARYING_UNSIGNED,
         DX9SPV_VARYING_SIGNED},
        {DX9SPV_FEATURE_DEMOTE, DX9SPV_FEATURE_CLIP_DISTANCE, DX9SPV_FEATURE_PRESERVE_NAN},
        {DX9SPV_STATE_ALPHA_TEST, DX9SPV_STATE_ALPHA_REFERENCE, DX9SPV_STATE_FOG_MODE,
         DX9SPV_STATE_FOG_VALUES, DX9SPV_STATE_CLIP_ENABLE, DX9SPV_STATE_CLIP_PLANES,
         DX9SPV_STATE_POINT_SIZE, DX9SPV_STATE_POINT_SPRITES, DX9SPV_STATE_FLAT_SHADING,
         DX9SPV_STATE_TEXTURE_TYPES, DX9SPV_STATE_SHADOW, DX9SPV_STATE_FETCH4, DX9SPV_STATE_UNBOUND,
         DX9SPV_STATE_PROJECTION, DX9SPV_STATE_BUMP, DX9SPV_STATE_HALF_PIXEL,
         DX9SPV_STATE_VERTEX_FORMATS, DX9SPV_STATE_BOOLEANS},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        for (uint32_t bit = 0; rows[i][bit]; bit++)
            assert_int_equal(rows[i][bit], 1U << bit);
}

static void enumerations_keep_their_values(void **state)
{
    (void)state;
    /* Each row counts from 0. */
    static const uint32_t rows[][7] = {
        {DX9SPV_OK, DX9SPV_ERROR_INVALID_INPUT, DX9SPV_ERROR_INVALID_ARGUMENT,
         DX9SPV_ERROR_OUT_OF_MEMORY, DX9SPV_ERROR_LIMIT, DX9SPV_ERROR_INTERNAL},
        {DX9SPV_SEVERITY_ERROR, DX9SPV_SEVERITY_WARNING},
        {DX9SPV_FLOAT_FAST, DX9SPV_FLOAT_STRICT},
        {DX9SPV_STAGE_VERTEX, DX9SPV_STAGE_PIXEL},
        {DX9SPV_CONTENT_CONSTANTS, DX9SPV_CONTENT_STATE, DX9SPV_CONTENT_TEXTURE,
         DX9SPV_CONTENT_INTEGERS, DX9SPV_CONTENT_FIXED},
        {DX9SPV_ALPHA_8_BITS, DX9SPV_ALPHA_10_BITS, DX9SPV_ALPHA_15_BITS, DX9SPV_ALPHA_16_BITS,
         DX9SPV_ALPHA_UNROUNDED},
        {DX9SPV_FOG_OFF, DX9SPV_FOG_EXP, DX9SPV_FOG_EXP2, DX9SPV_FOG_LINEAR, DX9SPV_FOG_VERTEX},
        {DX9SPV_TEXTURE_AS_DECLARED, DX9SPV_TEXTURE_2D, DX9SPV_TEXTURE_CUBE, DX9SPV_TEXTURE_VOLUME},
        {DX9SPV_CONVERT_NOTHING, DX9SPV_CONVERT_UBYTE4, DX9SPV_CONVERT_SHORT2,
         DX9SPV_CONVERT_SHORT4, DX9SPV_CONVERT_UDEC3, DX9SPV_CONVERT_DEC3N},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        for (uint32_t value = 0; value == 0 || rows[i][value]; value++)
            assert_int_equal(rows[i][value], value);
}

/* `wanted` lists each descriptor as set:binding. */
static void assert_bindings(const dx9spv_module *module, const char *wanted)
{
    char text[200] = "";
    const dx9spv_descriptor *descriptor;
    for (uint32_t i = 0; (descriptor = dx9spv_module_descriptor(module, i)); i++) {
        const size_t length = strlen(text);
        snprintf(text + length, sizeof(text) - length, "%s%u:%u", i ? " " : "", descriptor->set,
                 descriptor->binding);
    }
    assert_string_equal(text, wanted);
}

static void the_default_bindings_stay(void **state)
{
    const char *vertex = "vs_3_0 dcl_position o0 texldl o0, c0, s3";
    const char *pixel = "ps_2_0 dcl_volume s5 texld oC0, c0, s5";
    assert_bindings(must_compile(*state, vertex, OPTIONS(.uniform_state = DX9SPV_STATE_POINT_SIZE)),
                    "0:0 0:5 0:1");
    assert_bindings(must_compile(*state, pixel, OPTIONS(.uniform_state = DX9SPV_STATE_ALPHA_TEST)),
                    "1:0 1:7 1:1");

    /* The cube, the volume, the shadow map and the 2D image. */
    dx9spv_options options = {.specialized_state =
                                  DX9SPV_STATE_TEXTURE_TYPES | DX9SPV_STATE_SHADOW};
    const dx9spv_module *module = must_compile(*state, pixel, &options);
    assert_bindings(module, "1:0 1:23 1:39 1:55 1:7");
    assert_int_equal(dx9spv_module_descriptor(module, 1)->texture_type, DX9SPV_TEXTURE_CUBE);
    assert_int_equal(dx9spv_module_descriptor(module, 2)->texture_type, DX9SPV_TEXTURE_VOLUME);
    assert_true(dx9spv_module_descriptor(module, 3)->is_shadow);
    options.flags = DX9SPV_OPTION_SEPARATE_SAMPLERS;
    assert_bindings(must_compile(*state, vertex, &options),
                    "0:0 0:21 0:85 0:37 0:101 0:53 0:117 0:5 0:69");
}

static void the_fixed_locations_stay(void **state)
{
    static const char *const semantics[DX9SPV_MAX_LOCATIONS] = {
        "texcoord0",     "texcoord1",  "texcoord2",  "texcoord3",  "texcoord4",  "texcoord5",
        "texcoord6",     "texcoord7",  "color0",     "color1",     "fog0",       "texcoord8",
        "normal0",       "position0",  "texcoord9",  "position1",  "position2",  "position3",
        "tangent0",      "binormal0",  "texcoord10", "texcoord11", "texcoord12", "texcoord13",
        "texcoord14",    "texcoord15", "color2",     "color3",     "depth0",     "blendweight0",
        "blendindices0", "normal1",
    };
    for (uint32_t location = 0; location < DX9SPV_MAX_LOCATIONS; location++) {
        char text[100];
        snprintf(text, sizeof(text), "ps_3_0 dcl_%s v3 mov oC0, v3", semantics[location]);
        const dx9spv_module *module = must_compile(*state, text, NULL);
        assert_int_equal(dx9spv_module_input(module, 0)->location, location);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_state_keeps_its_layout),
        cmocka_unit_test(the_constant_blocks_keep_their_layouts),
        cmocka_unit_test(what_hosts_fill_keeps_its_layout),
        cmocka_unit_test(what_hosts_read_keeps_its_layout),
        cmocka_unit_test(flags_keep_their_bits),
        cmocka_unit_test(enumerations_keep_their_values),
        cmocka_unit_test(the_default_bindings_stay),
        cmocka_unit_test(the_fixed_locations_stay),
    };
    return cmocka_run_group_tests(tests, create_compiler, destroy_compiler);
}
