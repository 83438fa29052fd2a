/* The options that fit a module to what a host can bind. tests/pixel has what they draw. */
#include "support/translation.h"

static const char three_inputs[] = "vs_2_0 dcl_position v0 dcl_blendindices v1 dcl_normal v2 "
                                   "add r0, v0, v1 add oPos, r0, v2";
static const char five_samplers[] =
    "ps_2_0 dcl t0 dcl_2d s0 dcl_2d s1 dcl_2d s2 dcl_2d s3 dcl_2d s4 texld r0, t0, s0 "
    "texld r0, r0, s1 texld r0, r0, s2 texld r0, r0, s3 texld r0, r0, s4 mov oC0, r0";

static uint32_t count_descriptors(const dx9spv_module *module, dx9spv_descriptor_type type)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < module->descriptor_count; i++)
        count += dx9spv_module_descriptor(module, i)->type == type;
    return count;
}

static void integer_inputs_have_the_type_of_their_format(void **state)
{
    const dx9spv_module *module =
        must_compile(*state, three_inputs, OPTIONS(.unsigned_inputs = 2, .signed_inputs = 4 | 8));
    assert_int_equal(dx9spv_module_input(module, 0)->flags, 0);
    assert_int_equal(dx9spv_module_input(module, 1)->flags, DX9SPV_VARYING_UNSIGNED);
    assert_int_equal(dx9spv_module_input(module, 2)->flags, DX9SPV_VARYING_SIGNED);
    assert_int_equal(count_in_spirv(module, "OpVariable %_ptr_Input_v4uint"), 1);
    assert_int_equal(count_in_spirv(module, "OpVariable %_ptr_Input_v4int"), 1);
}

static void a_missing_input_is_not_declared(void **state)
{
    const dx9spv_module *module = must_compile(
        *state, three_inputs, OPTIONS(.missing_inputs = 2, .missing_value = {0, 0, 0, 7}));
    assert_int_equal(module->input_count, 2);
    assert_int_equal(dx9spv_module_input(module, 1)->location, 2);
    assert_int_equal(count_in_spirv(module, "%float_0 %float_0 %float_0 %float_7"), 1);
}

static void members_past_the_first_size_count_only_with_a_size(void **state)
{
    dx9spv_options options = {.missing_inputs = 2};
    assert_int_equal(must_compile(*state, three_inputs, &options)->input_count, 3);
    options.size = offsetof(dx9spv_options, unsigned_inputs);
    assert_int_equal(must_compile(*state, three_inputs, &options)->input_count, 3);
    options.size = sizeof(options);
    assert_int_equal(must_compile(*state, three_inputs, &options)->input_count, 2);
}

static void gaps_between_samplers_are_filled_on_request(void **state)
{
    const char *text = "ps_2_0 dcl t0 dcl_cube s1 dcl_2d s2 dcl_2d s3 dcl_2d s9 "
                       "texld r1, t0, s2 texld r0, t0, s3 mov oC0, r0";
    assert_int_equal(must_compile(*state, text, NULL)->descriptor_count, 1);
    const dx9spv_module *module =
        must_compile(*state, text, OPTIONS(.flags = DX9SPV_OPTION_FILL_SAMPLER_GAPS));
    assert_int_equal(module->descriptor_count, 4);
    assert_int_equal(count_in_spirv(module, " Binding "), 4);
    uint32_t samplers = 0;
    for (uint32_t i = 0; i < module->descriptor_count; i++) {
        const dx9spv_descriptor *texture = dx9spv_module_descriptor(module, i);
        samplers |= 1U << texture->sampler;
        assert_int_equal(texture->binding, 2 + texture->sampler);
        assert_int_equal(texture->texture_type,
                         texture->sampler == 1 ? DX9SPV_TEXTURE_CUBE : DX9SPV_TEXTURE_2D);
    }
    assert_int_equal(samplers, 0xf);
}

static void a_registers_images_share_a_sampler_on_request(void **state)
{
    dx9spv_options options = {.flags = DX9SPV_OPTION_SEPARATE_SAMPLERS,
                              .uniform_state = DX9SPV_STATE_ALL};
    const dx9spv_module *module = must_compile(*state, five_samplers, &options);
    assert_int_equal(count_descriptors(module, DX9SPV_DESCRIPTOR_SAMPLER), 20);
    options.flags = DX9SPV_OPTION_SHARED_SAMPLERS;
    module = must_compile(*state, five_samplers, &options);
    assert_int_equal(count_descriptors(module, DX9SPV_DESCRIPTOR_SAMPLED_IMAGE), 20);
    assert_int_equal(count_descriptors(module, DX9SPV_DESCRIPTOR_SAMPLER), 5);
    assert_int_equal(count_in_spirv(module, " Binding "), module->descriptor_count);
    for (uint32_t i = 0; i < module->descriptor_count; i++) {
        const dx9spv_descriptor *descriptor = dx9spv_module_descriptor(module, i);
        if (descriptor->type == DX9SPV_DESCRIPTOR_SAMPLER) {
            assert_int_equal(descriptor->binding, 66 + descriptor->sampler);
            assert_false(descriptor->is_shadow);
        }
    }
    module = must_compile(*state, five_samplers,
                          OPTIONS(.flags = options.flags, .state = STATE(.shadow_mask = 1)));
    assert_int_equal(dx9spv_module_descriptor(module, 1)->type, DX9SPV_DESCRIPTOR_SAMPLER);
    assert_true(dx9spv_module_descriptor(module, 1)->is_shadow);
}

static void only_strict_mode_asks_to_keep_nans(void **state)
{
    dx9spv_options options = {.features = DX9SPV_FEATURE_PRESERVE_NAN};
    assert_int_equal(must_compile(*state, five_samplers, &options)->features, 0);
    options.float_mode = DX9SPV_FLOAT_STRICT;
    for (uint32_t minor = 0; minor <= 6; minor++) {
        options.spirv_version = DX9SPV_SPIRV_VERSION(1, minor);
        const dx9spv_module *module = must_compile(*state, five_samplers, &options);
        assert_int_equal(module->features, DX9SPV_FEATURE_PRESERVE_NAN);
        assert_int_equal(count_in_spirv(module, "SignedZeroInfNanPreserve 32"), 1);
        assert_int_equal(count_in_spirv(module, "SPV_KHR_float_controls"), minor < 4);
    }
}

static void the_stage_is_known_from_the_first_token(void **state)
{
    (void)state;
    dx9spv_stage stage;
    assert_int_equal(dx9spv_read_stage("\x00\x02\xff\xff", 4, &stage), DX9SPV_OK);
    assert_int_equal(stage, DX9SPV_STAGE_PIXEL);
    assert_int_equal(dx9spv_read_stage("\x01\x01\xfe\xff", DX9SPV_UNKNOWN_SIZE, &stage), DX9SPV_OK);
    assert_int_equal(stage, DX9SPV_STAGE_VERTEX);
    assert_int_equal(dx9spv_read_stage("\x01\x01\xfe", 3, &stage), DX9SPV_ERROR_INVALID_INPUT);
    assert_int_equal(dx9spv_read_stage("DXBC", 4, &stage), DX9SPV_ERROR_INVALID_INPUT);
    assert_int_equal(dx9spv_read_stage(NULL, 4, &stage), DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_int_equal(dx9spv_read_stage("\x00\x02\xff\xff", 4, NULL), DX9SPV_ERROR_INVALID_ARGUMENT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(integer_inputs_have_the_type_of_their_format),
        cmocka_unit_test(a_missing_input_is_not_declared),
        cmocka_unit_test(members_past_the_first_size_count_only_with_a_size),
        cmocka_unit_test(gaps_between_samplers_are_filled_on_request),
        cmocka_unit_test(a_registers_images_share_a_sampler_on_request),
        cmocka_unit_test(only_strict_mode_asks_to_keep_nans),
        cmocka_unit_test(the_stage_is_known_from_the_first_token),
    };
    return cmocka_run_group_tests(tests, create_compiler, destroy_compiler);
}
