/* A module's reflection, its copies, and linking. */
#include "support/counting_allocator.h"
#include "support/translation.h"

#include <stdio.h>

static void assert_varying(const dx9spv_varying *varying, dx9spv_varying wanted)
{
    assert_non_null(varying);
    assert_memory_equal(varying, &wanted, sizeof(wanted));
}

static void assert_descriptor(const dx9spv_descriptor *descriptor, dx9spv_descriptor wanted)
{
    assert_non_null(descriptor);
    assert_memory_equal(descriptor, &wanted, sizeof(wanted));
}

static void the_profile_is_reflected(void **state)
{
    const dx9spv_module *module = must_compile(*state, "ps_2_x mov oC0, c0", NULL);
    assert_int_equal(module->stage, DX9SPV_STAGE_PIXEL);
    assert_string_equal(module->profile, "ps_2_x");
    assert_int_equal(module->version_major, 2);
    assert_int_equal(module->version_minor, 1);
    assert_int_equal(module->bytecode_size, 20);
    module = must_compile(*state, "vs_3_sw", NULL);
    assert_int_equal(module->stage, DX9SPV_STAGE_VERTEX);
    assert_int_equal(module->version_minor, 255);
}

static void flags_and_masks_say_what_a_shader_does(void **state)
{
    static const struct {
        const char *text;
        uint32_t flags;
        uint32_t sampler_mask;
        uint32_t render_target_mask;
    } cases[] = {
        {"ps_1_1 tex t2 mov r0, t2", 0, 0x4, 0x1},
        {"ps_1_4 texdepth r5", DX9SPV_MODULE_WRITES_DEPTH, 0, 0x1},
        {"ps_2_0 mov oDepth, c0.x", DX9SPV_MODULE_WRITES_DEPTH, 0, 0},
        {"ps_2_0 texkill t0 texld oC3, t0, s15", DX9SPV_MODULE_DISCARDS, 0x8000, 0x8},
        {"ps_2_0 def c0, 0, 1, 2, 3 mov r0, c0 texkill r0", 0, 0, 0},
        {"ps_3_0 dcl vPos.xy if b0 mov oC1, vPos endif", DX9SPV_MODULE_READS_POSITION, 0, 0x2},
        {"ps_3_0 dcl vFace mov oC0, vFace", DX9SPV_MODULE_READS_FACE, 0, 0x1},
        {"vs_1_1 mov oPts, c0.x", DX9SPV_MODULE_WRITES_POINT_SIZE, 0, 0},
        {"vs_3_0 dcl_psize o1 texldl o1, c0, s3", DX9SPV_MODULE_WRITES_POINT_SIZE, 0x8, 0},
        {"vs_3_0 dcl_psize o1", 0, 0, 0},
        {"vs_1_1 mov oPos, c[a0.x]", DX9SPV_MODULE_INDEXES_CONSTANTS, 0, 0},
        {"vs_2_0 mov oPos, c255", 0, 0, 0},
        {"vs_2_0 mov oPos, c256", DX9SPV_MODULE_SOFTWARE_CONSTANTS, 0, 0},
        {"vs_2_sw mov oPos, c0", DX9SPV_MODULE_SOFTWARE_CONSTANTS, 0, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const dx9spv_module *module = must_compile(*state, cases[i].text, NULL);
        if (module->flags != cases[i].flags || module->sampler_mask != cases[i].sampler_mask ||
            module->render_target_mask != cases[i].render_target_mask)
            fail_msg("%s\nhas %#x, %#x, %#x", cases[i].text, module->flags, module->sampler_mask,
                     module->render_target_mask);
    }
}

static void vertex_inputs_are_at_their_register_numbers(void **state)
{
    const dx9spv_module *module = must_compile(
        *state, "vs_2_0 dcl_normal1 v4 dcl_color v5 mov r0, v5 add oPos, v4, v16", NULL);
    assert_varying(dx9spv_module_input(module, 0),
                   (dx9spv_varying){DX9SPV_USAGE_NORMAL, 1, 4, 15, 0});
    assert_varying(dx9spv_module_input(module, 1),
                   (dx9spv_varying){DX9SPV_USAGE_NORMAL, 1, 16, 15, 0});
    assert_null(dx9spv_module_input(module, 2));

    module = must_compile(*state, "vs_1_1 mov oPos, v9", NULL);
    assert_varying(dx9spv_module_input(module, 0),
                   (dx9spv_varying){DX9SPV_USAGE_TEXCOORD, 2, 9, 15, 0});
}

static void pixel_inputs_have_masks_and_interpolation(void **state)
{
    const char *text = "ps_3_0 dcl_texcoord1 v0.xy dcl_normal_centroid v0.zw dcl_color1 v1.xyz "
                       "add oC2, v0, v1";
    const dx9spv_module *module = must_compile(*state, text, NULL);
    assert_varying(dx9spv_module_input(module, 0),
                   (dx9spv_varying){DX9SPV_USAGE_TEXCOORD, 1, 1, 3, 0});
    assert_varying(dx9spv_module_input(module, 1),
                   (dx9spv_varying){DX9SPV_USAGE_NORMAL, 0, 12, 12, DX9SPV_VARYING_CENTROID});
    assert_varying(dx9spv_module_input(module, 2),
                   (dx9spv_varying){DX9SPV_USAGE_COLOR, 1, 9, 7, DX9SPV_VARYING_CENTROID});
    assert_varying(dx9spv_module_output(module, 0),
                   (dx9spv_varying){DX9SPV_USAGE_COLOR, 2, 2, 15, 0});
    assert_null(dx9spv_module_output(module, 1));

    module = must_compile(
        *state, text,
        OPTIONS(.uniform_state = DX9SPV_STATE_FLAT_SHADING, .state = STATE(.flat_shading = 1)));
    assert_int_equal(dx9spv_module_input(module, 0)->flags, 0);
    assert_int_equal(dx9spv_module_input(module, 2)->flags, DX9SPV_VARYING_FLAT);
}

static void the_usual_semantics_fit_in_what_vulkan_guarantees(void **state)
{
    const dx9spv_options *options =
        OPTIONS(.features = DX9SPV_FEATURE_CLIP_DISTANCE, .uniform_state = DX9SPV_STATE_ALL);
    const char *vertex = "vs_3_0 dcl_position o0 mov o0, c0";
    assert_int_equal(must_compile(*state, "vs_1_1", NULL)->varying_components, 11 * 4 + 5);
    assert_int_equal(must_compile(*state, vertex, options)->varying_components, 13 * 4 + 11);
    options = OPTIONS(.uniform_state = DX9SPV_STATE_ALL);
    assert_int_equal(must_compile(*state, vertex, options)->varying_components, 14 * 4 + 5);
    const char *pixel = "ps_3_0 dcl_texcoord v0 dcl vPos.xy dcl vFace mad oC0, v0, vPos, vFace";
    assert_int_equal(must_compile(*state, pixel, options)->varying_components, 14 * 4 + 7);
}

static void descriptors_follow_the_layout(void **state)
{
    const dx9spv_layout layout = {sizeof(layout), {3, 9}, {2, 8}, {4, 100}, {5, 200}, {0}};
    const dx9spv_module *module =
        must_compile(*state, "ps_2_0 dcl_cube s2 texld r0, t0, s2 texld r1, t0, s3 mul oC0, r0, c6",
                     OPTIONS(.flags = DX9SPV_OPTION_SEPARATE_SAMPLERS,
                             .uniform_state = DX9SPV_STATE_ALPHA_TEST, .layout = &layout));
    const dx9spv_descriptor wanted[] = {
        {DX9SPV_CONTENT_TEXTURE, DX9SPV_DESCRIPTOR_SAMPLED_IMAGE, 4, 102, 0, 2, DX9SPV_TEXTURE_CUBE,
         0},
        {DX9SPV_CONTENT_TEXTURE, DX9SPV_DESCRIPTOR_SAMPLER, 5, 202, 0, 2, DX9SPV_TEXTURE_CUBE, 0},
        {DX9SPV_CONTENT_CONSTANTS, DX9SPV_DESCRIPTOR_UNIFORM_BUFFER, 3, 9, .size = 7 * 16},
        {DX9SPV_CONTENT_STATE, DX9SPV_DESCRIPTOR_UNIFORM_BUFFER, 2, 8,
         .size = sizeof(dx9spv_state)},
    };
    for (uint32_t i = 0; i < COUNT_OF(wanted); i++)
        assert_descriptor(dx9spv_module_descriptor(module, i), wanted[i]);
    assert_null(dx9spv_module_descriptor(module, COUNT_OF(wanted)));
}

static void an_unbound_sampler_has_no_descriptor(void **state)
{
    const dx9spv_module *module = must_compile(*state, "ps_2_0 texld oC0, t0, s1",
                                               OPTIONS(.state = STATE(.unbound_mask = 2)));
    assert_int_equal(module->descriptor_count, 0);
    assert_int_equal(module->sampler_mask, 2);
}

static void a_copy_outlives_its_compiler(void **state)
{
    const char *text =
        "ps_3_0 def c1, 1, 2, 3, 4 dcl_texcoord v0 texld r0, v0, s1 mad oC0, r0, c1, c9";
    const dx9spv_options *options = OPTIONS(.specialized_state = DX9SPV_STATE_ALPHA_TEST);
    struct counting_allocator counter;
    counting_allocator_init(&counter);
    dx9spv_compiler *compiler = dx9spv_compiler_create(&counter.allocator);
    const dx9spv_module *module = must_compile(compiler, text, options);
    counter.fail_at = counter.calls + 1;
    assert_null(dx9spv_module_copy(module));
    dx9spv_module *first = dx9spv_module_copy(module);
    dx9spv_compiler_destroy(compiler);
    dx9spv_module *copy = dx9spv_module_copy(first);
    dx9spv_module_destroy(first);
    assert_int_equal(counter.live_blocks, 1);

    module = must_compile(*state, text, options);
    assert_same_words(copy, module);
    assert_string_equal(copy->profile, "ps_3_0");
    assert_varying(dx9spv_module_input(copy, 0), *dx9spv_module_input(module, 0));
    assert_varying(dx9spv_module_output(copy, 0), *dx9spv_module_output(module, 0));
    assert_descriptor(dx9spv_module_descriptor(copy, 1), *dx9spv_module_descriptor(module, 1));
    assert_int_equal(dx9spv_module_definition(copy, 0)->words[3], float_bits(4));
    assert_int_equal(dx9spv_module_next_constant(copy, DX9SPV_REGISTER_SET_FLOAT, 0), 9);
    assert_int_equal(dx9spv_module_specializations(copy, NULL, 0), 2);
    dx9spv_module_destroy(copy);
    assert_int_equal(counter.live_blocks, 0);
}

static void no_module_has_nothing(void **state)
{
    (void)state;
    dx9spv_linkage linkage = {.location_mask = 1};
    dx9spv_link(NULL, &linkage);
    dx9spv_link(NULL, NULL);
    dx9spv_module_destroy(NULL);
    dx9spv_write_constants(NULL, NULL, NULL);
    assert_int_equal(linkage.location_mask, 0);
    assert_null(dx9spv_module_copy(NULL));
    assert_null(dx9spv_module_input(NULL, 0));
    assert_null(dx9spv_module_output(NULL, 0));
    assert_null(dx9spv_module_descriptor(NULL, 0));
    assert_null(dx9spv_module_definition(NULL, 0));
    assert_false(dx9spv_modules_fit(NULL, NULL));
    assert_int_equal(dx9spv_module_next_constant(NULL, DX9SPV_REGISTER_SET_INT, 0),
                     DX9SPV_NO_REGISTER);
    assert_int_equal(dx9spv_module_specializations(NULL, NULL, 0), 0);
    assert_int_equal(dx9spv_state_key(NULL, NULL, DX9SPV_STATE_ALL, NULL, 0), 0);
    assert_null(dx9spv_usage_name((dx9spv_usage)(DX9SPV_USAGE_SAMPLE + 1)));
}

static bool fit(dx9spv_compiler *compiler, const char *vertex, const char *pixel,
                const dx9spv_options *options)
{
    dx9spv_module *first = dx9spv_module_copy(must_compile(compiler, vertex, options));
    const bool fits = dx9spv_modules_fit(first, must_compile(compiler, pixel, options));
    dx9spv_module_destroy(first);
    return fits;
}

static void the_usual_semantics_fit_without_linking(void **state)
{
    const dx9spv_options *options = OPTIONS(.uniform_state = DX9SPV_STATE_ALL);
    assert_true(fit(*state, "vs_1_1", "ps_2_0 mad oC0, t7, v0, v1", options));
    assert_true(
        fit(*state, "vs_3_0", "ps_3_0 dcl_normal v0 dcl_texcoord8 v1 add oC0, v0, v1", options));
    assert_true(fit(*state, "vs_3_0 dcl_sample3 o5", "ps_3_0 dcl_sample3 v0 mov oC0, v0", NULL));
    assert_false(fit(*state, "vs_1_1", "ps_3_0 dcl_normal v0 mov oC0, v0", NULL));
    assert_false(fit(*state, "ps_2_0", "ps_2_0", NULL));
    assert_false(fit(*state, "vs_2_0", "vs_2_0", NULL));
}

/* Each pair of a rare semantic and any other, as some of them want one location. */
static void linking_makes_any_pair_fit(void **state)
{
    uint32_t misfits = 0;
    for (uint32_t usage = DX9SPV_USAGE_BLENDWEIGHT; usage <= DX9SPV_USAGE_SAMPLE; usage++) {
        const char *name = dx9spv_usage_name((dx9spv_usage)usage);
        char vertex[100];
        char pixel[100];
        snprintf(vertex, sizeof(vertex), "vs_3_0 dcl_%s5 o0 dcl_position15 o1", name);
        snprintf(pixel, sizeof(pixel), "ps_3_0 dcl_position15 v0 dcl_%s5 v1 add oC0, v0, v1", name);
        misfits += !fit(*state, vertex, pixel, NULL);
        dx9spv_linkage linkage;
        dx9spv_link(must_compile(*state, pixel, NULL), &linkage);
        assert_true(fit(*state, vertex, pixel, OPTIONS(.linkage = &linkage)));
    }
    assert_true(misfits > 0);
}

static void linking_drops_unread_outputs_and_moves_rare_ones_down(void **state)
{
    const char *pixel = "ps_3_0 dcl_texcoord v0 dcl_tangent v1 dcl_color v2 mad oC0, v0, v1, v2";
    const char *vertex = "vs_3_0 dcl_tangent o0.xyz dcl_texcoord1 o1 dcl_texcoord o2 "
                         "mov o0, c0 mov o1, v1 mov o2, c2";
    const dx9spv_module *module = must_compile(*state, pixel, NULL);
    assert_true(module->varying_components > 64);
    dx9spv_linkage linkage;
    dx9spv_link(module, &linkage);
    assert_int_equal(linkage.size, sizeof(linkage));
    assert_int_equal(linkage.location_mask, 0x103);
    assert_int_equal(must_compile(*state, pixel, OPTIONS(.linkage = &linkage))->varying_components,
                     36);

    module = must_compile(*state, vertex, OPTIONS(.linkage = &linkage));
    assert_int_equal(module->input_count, 0);
    assert_int_equal(module->output_count, 3);
    assert_varying(dx9spv_module_output(module, 0),
                   (dx9spv_varying){DX9SPV_USAGE_TEXCOORD, 0, 0, 15, 0});
    assert_varying(dx9spv_module_output(module, 1),
                   (dx9spv_varying){DX9SPV_USAGE_TANGENT, 0, 1, 7, 0});
    assert_varying(dx9spv_module_output(module, 2),
                   (dx9spv_varying){DX9SPV_USAGE_COLOR, 0, 8, 0, 0});
}

static void linking_leaves_a_pixel_shader_of_usual_semantics_as_it_is(void **state)
{
    const char *pixel = "ps_2_0 mad oC0, t3, v1, t0";
    dx9spv_module *alone = dx9spv_module_copy(must_compile(*state, pixel, NULL));
    dx9spv_linkage linkage;
    dx9spv_link(alone, &linkage);
    assert_same_words(must_compile(*state, pixel, OPTIONS(.linkage = &linkage)), alone);
    dx9spv_module_destroy(alone);
    const dx9spv_options *nothing_linked = OPTIONS(.linkage = &(dx9spv_linkage){0});
    assert_int_equal(must_compile(*state, pixel, nothing_linked)->input_count, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_profile_is_reflected),
        cmocka_unit_test(flags_and_masks_say_what_a_shader_does),
        cmocka_unit_test(vertex_inputs_are_at_their_register_numbers),
        cmocka_unit_test(pixel_inputs_have_masks_and_interpolation),
        cmocka_unit_test(the_usual_semantics_fit_in_what_vulkan_guarantees),
        cmocka_unit_test(descriptors_follow_the_layout),
        cmocka_unit_test(an_unbound_sampler_has_no_descriptor),
        cmocka_unit_test(a_copy_outlives_its_compiler),
        cmocka_unit_test(no_module_has_nothing),
        cmocka_unit_test(the_usual_semantics_fit_without_linking),
        cmocka_unit_test(linking_makes_any_pair_fit),
        cmocka_unit_test(linking_drops_unread_outputs_and_moves_rare_ones_down),
        cmocka_unit_test(linking_leaves_a_pixel_shader_of_usual_semantics_as_it_is),
    };
    return cmocka_run_group_tests(tests, create_compiler, destroy_compiler);
}
