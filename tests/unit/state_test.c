/* The helpers that fill dx9spv_state. The numbers are those of d3d9types.h. */
#include "support/translation.h"

enum {
    RS_SHADEMODE = 9,
    RS_ALPHATESTENABLE = 15,
    RS_ALPHAREF = 24,
    RS_ALPHAFUNC = 25,
    RS_FOGENABLE = 28,
    RS_FOGCOLOR = 34,
    RS_FOGTABLEMODE = 35,
    RS_FOGSTART = 36,
    RS_FOGEND = 37,
    RS_FOGDENSITY = 38,
    RS_CLIPPING = 136,
    RS_CLIPPLANEENABLE = 152,
    RS_POINTSIZE = 154,
    RS_POINTSIZE_MIN = 155,
    RS_POINTSPRITEENABLE = 156,
    RS_POINTSIZE_MAX = 166,
    RS_COUNT = 210,
};

enum { POINT_LIST = 1, TRIANGLE_LIST = 4, TEXTURE = 3, VOLUME_TEXTURE = 4, CUBE_TEXTURE = 5 };
enum { A8R8G8B8 = 21, D24S8 = 75, R32F = 114, INTZ = 0x5a544e49, VERTEX_SAMPLER_0 = 257 };

static void assert_state(const dx9spv_state *state, const dx9spv_state *wanted)
{
    assert_memory_equal(state, wanted, sizeof(*state));
}

static void render_states_that_are_not_given_have_their_defaults(void **unused)
{
    (void)unused;
    const dx9spv_state *defaults = STATE(.fog_end = 1, .fog_density = 1, .point_size = 1,
                                         .point_size_min = 1, .point_size_max = 64);
    dx9spv_state state = *STATE(.alpha_function = 2, .fog_mode = 1, .flat_shading = 1);
    dx9spv_state_set_render_states(&state, NULL, RS_COUNT, POINT_LIST);
    assert_state(&state, defaults);
    const uint32_t values[RS_ALPHAREF] = {[RS_ALPHATESTENABLE] = 1};
    dx9spv_state_set_render_states(&state, values, COUNT_OF(values), POINT_LIST);
    assert_state(&state, defaults);
}

static void render_states_are_taken_with_their_switches(void **unused)
{
    (void)unused;
    uint32_t values[RS_COUNT] = {
        [RS_SHADEMODE] = 1,
        [RS_ALPHATESTENABLE] = 1,
        [RS_ALPHAREF] = 0x180,
        [RS_ALPHAFUNC] = 5,
        [RS_FOGENABLE] = 1,
        [RS_FOGCOLOR] = 0x00ff3366,
        [RS_FOGTABLEMODE] = 2,
        [RS_FOGSTART] = float_bits(2),
        [RS_FOGEND] = float_bits(3),
        [RS_FOGDENSITY] = float_bits(4),
        [RS_CLIPPING] = 1,
        [RS_CLIPPLANEENABLE] = 0xf5,
        [RS_POINTSIZE] = float_bits(6),
        [RS_POINTSIZE_MIN] = float_bits(5),
        [RS_POINTSPRITEENABLE] = 1,
        [RS_POINTSIZE_MAX] = float_bits(7),
    };
    dx9spv_state wanted =
        *STATE(.alpha_function = 5, .alpha_reference = 0x80, .fog_mode = DX9SPV_FOG_EXP2,
               .fog_uses_w = 1, .clip_plane_mask = 0x35, .point_sprites = 1, .flat_shading = 1,
               .fog_color = {1, 0.2F, 0.4F, 0}, .fog_start = 2, .fog_end = 3, .fog_density = 4,
               .point_size = 6, .point_size_min = 5, .point_size_max = 7);
    dx9spv_state state = *STATE(.fog_uses_w = 1);
    dx9spv_state_set_render_states(&state, values, RS_COUNT, POINT_LIST);
    assert_state(&state, &wanted);

    values[RS_FOGTABLEMODE] = values[RS_CLIPPING] = values[RS_ALPHATESTENABLE] = 0;
    wanted.fog_mode = DX9SPV_FOG_VERTEX;
    wanted.clip_plane_mask = wanted.alpha_function = wanted.point_sprites = 0;
    dx9spv_state_set_render_states(&state, values, RS_COUNT, TRIANGLE_LIST);
    assert_state(&state, &wanted);

    values[RS_FOGENABLE] = values[RS_POINTSIZE] = values[RS_POINTSIZE_MAX] = 0;
    dx9spv_state_set_render_states(&state, values, RS_COUNT, TRIANGLE_LIST);
    assert_int_equal(state.fog_mode, DX9SPV_FOG_OFF);
    assert_true(state.point_size > 0 && state.point_size < 1e-6F);
    assert_true(state.point_size_max > 0 && state.point_size_max < 1e-6F);
}

static void stage_states_give_bump_values_and_projection(void **unused)
{
    (void)unused;
    dx9spv_state state = *STATE(.projected_mask = 0x3);
    for (uint32_t type = 0; type < 40; type++) {
        dx9spv_state_set_stage_state(&state, 7, type, float_bits((float)type));
        dx9spv_state_set_stage_state(&state, 8, type, UINT32_MAX);
    }
    dx9spv_state_set_stage_state(&state, 5, 24, 256 | 3);
    dx9spv_state_set_stage_state(&state, 1, 24, 3);
    assert_state(&state, STATE(.projected_mask = 0x21, .bump_matrices[7] = {7, 8, 9, 10},
                               .bump_luminance[7] = {22, 23}));
}

static void textures_give_type_shadow_fetch4_and_unbound(void **unused)
{
    (void)unused;
    dx9spv_state state =
        *STATE(.texture_types = {3}, .shadow_mask = 1, .fetch4_mask = 1, .unbound_mask = 2);
    dx9spv_state_set_texture(&state, 0, 0, D24S8, 1);
    dx9spv_state_set_texture(&state, 1, TEXTURE, D24S8, 1);
    dx9spv_state_set_texture(&state, 2, TEXTURE, INTZ, 1);
    dx9spv_state_set_texture(&state, 3, TEXTURE, A8R8G8B8, 1);
    dx9spv_state_set_texture(&state, 4, TEXTURE, R32F, 0);
    dx9spv_state_set_texture(&state, 5, CUBE_TEXTURE, D24S8, 0);
    dx9spv_state_set_texture(&state, 15, VOLUME_TEXTURE, R32F, 1);
    dx9spv_state_set_texture(&state, DX9SPV_FIRST_VERTEX_SAMPLER, TEXTURE, R32F, 1);
    dx9spv_state_set_texture(&state, VERTEX_SAMPLER_0 + 3, TEXTURE, D24S8, 0);
    dx9spv_state_set_texture(&state, VERTEX_SAMPLER_0 + 4, TEXTURE, D24S8, 0);
    dx9spv_state_set_texture(&state, VERTEX_SAMPLER_0 - 1, 0, 0, 0);
    dx9spv_state_set_texture(&state, DX9SPV_SAMPLER_COUNT, 0, 0, 0);
    assert_state(&state, STATE(.texture_types = {0xc0000954, 0x41}, .shadow_mask = 0x80002,
                               .fetch4_mask = 0x4, .unbound_mask = 0x1));
}

static void the_target_format_gives_the_alpha_precision(void **unused)
{
    (void)unused;
    static const uint32_t formats[][2] = {
        {31, DX9SPV_ALPHA_10_BITS},    {35, DX9SPV_ALPHA_10_BITS},
        {36, DX9SPV_ALPHA_16_BITS},    {111, DX9SPV_ALPHA_15_BITS},
        {113, DX9SPV_ALPHA_15_BITS},   {114, DX9SPV_ALPHA_UNROUNDED},
        {116, DX9SPV_ALPHA_UNROUNDED}, {A8R8G8B8, DX9SPV_ALPHA_8_BITS},
    };
    dx9spv_state state;
    dx9spv_state_init(&state);
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        dx9spv_state_set_target_format(&state, formats[i][0]);
        assert_state(&state, STATE(.alpha_precision = formats[i][1]));
    }
}

static void vertex_types_give_conversions(void **unused)
{
    (void)unused;
    dx9spv_state state = *STATE(.vertex_conversions = {0x55, 0x5});
    assert_int_equal(dx9spv_state_set_vertex_type(&state, 0, 5), DX9SPV_CONVERT_UBYTE4);
    assert_int_equal(dx9spv_state_set_vertex_type(&state, 1, 4), DX9SPV_CONVERT_NOTHING);
    assert_int_equal(dx9spv_state_set_vertex_type(&state, 2, 6), DX9SPV_CONVERT_SHORT2);
    assert_int_equal(dx9spv_state_set_vertex_type(&state, 7, 7), DX9SPV_CONVERT_SHORT4);
    assert_int_equal(dx9spv_state_set_vertex_type(&state, 8, 13), DX9SPV_CONVERT_UDEC3);
    assert_int_equal(dx9spv_state_set_vertex_type(&state, 15, 14), DX9SPV_CONVERT_DEC3N);
    assert_int_equal(dx9spv_state_set_vertex_type(&state, 16, 14), DX9SPV_CONVERT_NOTHING);
    assert_state(&state, STATE(.vertex_conversions = {0x30000201, 0x50000004}));
}

static void half_a_pixel_is_right_and_down(void **unused)
{
    (void)unused;
    dx9spv_state state;
    dx9spv_state_init(&state);
    dx9spv_state_set_half_pixel(&state, 8, 4);
    assert_state(&state, STATE(.position_offset = {0.125F, -0.25F}));
    dx9spv_state_set_half_pixel(&state, 8, 0);
    assert_state(&state, STATE(.reserved = {0}));
}

static void the_helpers_take_no_state(void **unused)
{
    (void)unused;
    dx9spv_state_set_render_states(NULL, NULL, 0, POINT_LIST);
    dx9spv_state_set_stage_state(NULL, 0, 7, 0);
    dx9spv_state_set_texture(NULL, 0, TEXTURE, R32F, 0);
    dx9spv_state_set_target_format(NULL, R32F);
    dx9spv_state_set_half_pixel(NULL, 1, 1);
    assert_int_equal(dx9spv_state_set_vertex_type(NULL, 0, 5), DX9SPV_CONVERT_NOTHING);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(render_states_that_are_not_given_have_their_defaults),
        cmocka_unit_test(render_states_are_taken_with_their_switches),
        cmocka_unit_test(stage_states_give_bump_values_and_projection),
        cmocka_unit_test(textures_give_type_shadow_fetch4_and_unbound),
        cmocka_unit_test(the_target_format_gives_the_alpha_precision),
        cmocka_unit_test(vertex_types_give_conversions),
        cmocka_unit_test(half_a_pixel_is_right_and_down),
        cmocka_unit_test(the_helpers_take_no_state),
    };
    return cmocka_run_group_tests(tests, create_compiler, destroy_compiler);
}
