/* Fixed modules as modules: reflection, linking, layouts, errors and memory. */
#include "fixed/fixture.h"
#include "fixed/random_calls.h"
#include "support/counting_allocator.h"
#include "support/random.h"

static const dx9spv_module *must_generate_general(dx9spv_compiler *compiler, uint32_t stage,
                                                  dx9spv_options options)
{
    options.flags |= DX9SPV_OPTION_VERIFY;
    const dx9spv_module *module;
    if (dx9spv_fixed_compile_general(compiler, (dx9spv_stage)stage, &options, &module))
        fail_msg("%s", dx9spv_compiler_error(compiler));
    assert_true(spirv_is_valid(module->words, module->word_count));
    return module;
}

/* Each input must be the element that its location is fed with. Gives the locations. */
static uint32_t checked_inputs(const dx9spv_module *module, const dx9spv_fixed *fixed)
{
    uint32_t locations = 0;
    const dx9spv_varying *input;
    for (uint32_t i = 0; (input = dx9spv_module_input(module, i)); i++) {
        const dx9spv_vertex_element *element = dx9spv_fixed_input(fixed, input->location);
        assert_true(element ? element->usage == input->usage &&
                                  element->usage_index == input->usage_index
                            : input->location == 0);
        locations |= 1U << input->location;
    }
    return locations;
}

static void a_keys_module_has_only_what_it_uses(void **state)
{
    const struct fixture *fixture = *state;
    const dx9spv_module *module = must_generate(fixture, VERTEX, NULL);
    assert_string_equal(module->profile, "vs_fixed");
    assert_int_equal(module->version_major, 0);
    assert_int_equal(checked_inputs(module, fixture->fixed), 1 << 0 | 1 << 3 | 1 << 7);
    assert_int_equal(module->descriptor_count, 1);
    assert_int_equal(block_of(module)->size, prepared(fixture->fixed, VERTEX)->block_size);
    assert_int_equal(count_in_spirv(module, "OpLabel"), 1);
    assert_int_equal(count_in_spirv(module, "OpSelect"), 0);

    module = must_generate(fixture, PIXEL, NULL);
    assert_string_equal(module->profile, "ps_fixed");
    assert_int_equal(module->sampler_mask, 1);
    assert_int_equal(module->render_target_mask, 1);
    assert_int_equal(module->input_count, 2);
    assert_null(block_of(module));
    const char *text;
    assert_int_equal(dx9spv_print_ir(fixture->compiler, &text), DX9SPV_OK);
    assert_int_equal(count_in(text, "multiply"), 1);

    dx9spv_fixed_set_render_state(fixture->fixed, D3DRS_LIGHTING, false);
    dx9spv_fixed_set_texture(fixture->fixed, 0, false);
    assert_int_equal(checked_inputs(must_generate(fixture, VERTEX, NULL), fixture->fixed), 1);
    assert_int_equal(must_generate(fixture, PIXEL, NULL)->descriptor_count, 0);
}

static void the_block_goes_where_constants_do(void **state)
{
    const dx9spv_layout layout = {.size = sizeof(layout), .constants = {3, 7}};
    const dx9spv_descriptor *block =
        block_of(must_generate(*state, VERTEX, OPTIONS(.layout = &layout)));
    assert_int_equal(block->type, DX9SPV_DESCRIPTOR_UNIFORM_BUFFER);
    assert_int_equal(block->set, 3);
    assert_int_equal(block->binding, 7);
}

static void general_modules_keep_to_what_vulkan_guarantees(void **state)
{
    const struct fixture *fixture = *state;
    for (uint32_t i = 0; i < 4; i++) {
        const dx9spv_module *module = must_generate_general(
            fixture->compiler, i % 2,
            (dx9spv_options){.flags = DX9SPV_OPTION_SHARED_SAMPLERS,
                             .features = i / 2 ? DX9SPV_FEATURE_CLIP_DISTANCE : 0,
                             .uniform_state = DX9SPV_STATE_ALL});
        assert_true(module->varying_components <= 64);
        assert_true(block_of(module)->size <= DX9SPV_MAX_FIXED_BLOCK_SIZE);
        for (uint32_t j = 0; j < module->input_count; j++)
            assert_true(dx9spv_module_input(module, j)->location < 16);
    }
}

static void a_fixed_stage_fits_a_shader(void **state)
{
    const struct fixture *fixture = *state;
    dx9spv_module *pixel = dx9spv_module_copy(must_compile(
        fixture->compiler,
        "ps_3_0 dcl_normal v0 dcl_texcoord8 v1 dcl_color1 v2 mad oC0, v0, v1, v2", NULL));
    dx9spv_fixed_set_pixel_shader(fixture->fixed, pixel->version_major);
    assert_true(dx9spv_modules_fit(must_generate(fixture, VERTEX, NULL), pixel));
    assert_true(dx9spv_modules_fit(
        must_generate_general(fixture->compiler, VERTEX, (dx9spv_options){0}), pixel));
    dx9spv_module_destroy(pixel);

    pixel =
        dx9spv_module_copy(must_generate_general(fixture->compiler, PIXEL, (dx9spv_options){0}));
    assert_true(
        dx9spv_modules_fit(must_compile(fixture->compiler, "vs_1_1 mov oPos, v0", NULL), pixel));
    dx9spv_module_destroy(pixel);
}

static void linking_drops_what_the_pixels_do_not_read(void **state)
{
    const struct fixture *fixture = *state;
    dx9spv_linkage linkage;
    dx9spv_link(must_compile(fixture->compiler, "ps_1_1 tex t0 mov r0, t0", NULL), &linkage);
    dx9spv_fixed_set_pixel_shader(fixture->fixed, 1);
    const dx9spv_module *module = must_generate(fixture, VERTEX, OPTIONS(.linkage = &linkage));
    assert_int_equal(module->output_count, 1);
    assert_int_equal(checked_inputs(module, fixture->fixed), 1 << 0 | 1 << 7);
}

static void must_refuse_key(dx9spv_compiler *compiler, const dx9spv_fixed_key *key,
                            dx9spv_result result, const char *part)
{
    const dx9spv_module *module = &(dx9spv_module){0};
    if (dx9spv_fixed_compile(compiler, key, NULL, &module) != result ||
        !strstr(dx9spv_compiler_error(compiler), part))
        fail_msg("wanted '%s', got '%s'", part, dx9spv_compiler_error(compiler));
    assert_null(module);
}

static void an_invalid_value_is_named(void **state)
{
    static const struct {
        uint32_t stage;
        bool is_render_state;
        uint32_t type;
        uint32_t value;
        const char *message;
    } faults[] = {
        {PIXEL, false, D3DTSS_COLOROP, 0, "D3DTSS_COLOROP of stage 0 cannot be 0"},
        {PIXEL, false, D3DTSS_ALPHAOP, 27, "D3DTSS_ALPHAOP of stage 0 cannot be 27"},
        {PIXEL, false, D3DTSS_COLORARG2, 7, "D3DTSS_COLORARG2 of stage 0 cannot be 7"},
        {PIXEL, false, D3DTSS_ALPHAARG1, 0x42, "D3DTSS_ALPHAARG1 of stage 0 cannot be 66 (0x42)"},
        {PIXEL, false, D3DTSS_RESULTARG, 0, "D3DTSS_RESULTARG of stage 0 cannot be 0"},
        {VERTEX, false, D3DTSS_TEXCOORDINDEX, 0x50000, "D3DTSS_TEXCOORDINDEX of stage 0"},
        {VERTEX, true, D3DRS_VERTEXBLEND, 4, "D3DRS_VERTEXBLEND cannot be 4"},
        {VERTEX, true, D3DRS_FOGVERTEXMODE, 4, "D3DRS_FOGVERTEXMODE cannot be 4"},
        {VERTEX, true, D3DRS_AMBIENTMATERIALSOURCE, 3, "D3DRS_AMBIENTMATERIALSOURCE cannot be 3"},
    };
    const struct fixture *fixture = *state;
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        dx9spv_fixed *fixed = usual_device();
        dx9spv_fixed_set_render_state(fixed, D3DRS_FOGENABLE, true);
        dx9spv_fixed_set_stage_state(fixed, 1, D3DTSS_COLOROP, D3DTOP_SELECTARG2);
        const dx9spv_fixed_stage *stage = prepared(fixed, faults[i].stage);
        const uint32_t size = stage->block_size;
        void *with_default = memcpy(test_malloc(size), stage->block, size);
        if (faults[i].is_render_state)
            dx9spv_fixed_set_render_state(fixed, faults[i].type, faults[i].value);
        else
            dx9spv_fixed_set_stage_state(fixed, 0, faults[i].type, faults[i].value);
        stage = prepared(fixed, faults[i].stage);
        assert_true(stage->changes & DX9SPV_FIXED_NEW_KEY);
        must_refuse_key(fixture->compiler, &stage->key, DX9SPV_ERROR_INVALID_INPUT,
                        faults[i].message);
        assert_memory_equal(stage->block, with_default, size);
        test_free(with_default);
        dx9spv_fixed_destroy(fixed);
    }
}

static void a_wrong_key_or_stage_is_refused(void **state)
{
    const struct fixture *fixture = *state;
    dx9spv_fixed_key key = prepared(fixture->fixed, VERTEX)->key;
    key.words[1] ^= 1;
    must_refuse_key(fixture->compiler, &key, DX9SPV_ERROR_INVALID_ARGUMENT, "the key");
    must_refuse_key(fixture->compiler, &(dx9spv_fixed_key){0}, DX9SPV_ERROR_INVALID_ARGUMENT,
                    "the key");
    must_refuse_key(fixture->compiler, NULL, DX9SPV_ERROR_INVALID_ARGUMENT, "the key");
    must_refuse_key(NULL, &key, DX9SPV_ERROR_INVALID_ARGUMENT, "no compiler");
    const dx9spv_module *module;
    assert_int_equal(
        dx9spv_fixed_compile_general(fixture->compiler, (dx9spv_stage)2, NULL, &module),
        DX9SPV_ERROR_INVALID_ARGUMENT);
}

static void random_states_give_valid_modules(void **state)
{
    const struct fixture *fixture = *state;
    struct random random = {4};
    uint32_t valid_count = 0;
    for (uint32_t trial = 0; trial < 400; trial++) {
        for (uint32_t i = 0; i < 10; i++)
            play_calls(fixture->fixed, random_word(&random));
        const dx9spv_options options = {.float_mode =
                                            trial % 3 ? DX9SPV_FLOAT_FAST : DX9SPV_FLOAT_STRICT,
                                        .flags = DX9SPV_OPTION_VERIFY,
                                        .uniform_state = trial % 5 ? 0 : DX9SPV_STATE_ALL};
        const dx9spv_module *module;
        const dx9spv_result result = dx9spv_fixed_compile(
            fixture->compiler, &prepared(fixture->fixed, trial % 2)->key, &options, &module);
        if (result == DX9SPV_ERROR_INVALID_INPUT)
            continue;
        assert_string_equal(dx9spv_compiler_error(fixture->compiler), "");
        assert_true(spirv_is_valid(module->words, module->word_count));
        if (module->stage == DX9SPV_STAGE_VERTEX)
            checked_inputs(module, fixture->fixed);
        valid_count++;
    }
    assert_true(valid_count > 300);
}

static dx9spv_result generate(dx9spv_compiler *compiler, dx9spv_fixed *fixed, uint32_t which)
{
    const dx9spv_options *options =
        OPTIONS(.flags = DX9SPV_OPTION_VERIFY | DX9SPV_OPTION_DEBUG_NAMES,
                .uniform_state = DX9SPV_STATE_ALL);
    const dx9spv_module *module;
    return which < 2
               ? dx9spv_fixed_compile(compiler, &prepared(fixed, which)->key, options, &module)
               : dx9spv_fixed_compile_general(compiler, (dx9spv_stage)(which % 2), options,
                                              &module);
}

static void any_allocation_may_fail_and_a_warm_compiler_needs_none(void **state)
{
    const struct fixture *fixture = *state;
    for (uint32_t which = 0; which < 4; which++) {
        bool has_failed = true;
        for (size_t call = 1; has_failed; call++) {
            struct counting_allocator counter;
            counting_allocator_init(&counter);
            dx9spv_compiler *compiler = dx9spv_compiler_create(&counter.allocator);
            counter.fail_at = counter.calls + call;
            const dx9spv_result result = generate(compiler, fixture->fixed, which);
            has_failed = counter.failures != 0;
            assert_int_equal(result, has_failed ? DX9SPV_ERROR_OUT_OF_MEMORY : DX9SPV_OK);
            counter.fail_at = 0;
            assert_int_equal(generate(compiler, fixture->fixed, which), DX9SPV_OK);
            const size_t calls = counter.calls;
            assert_int_equal(generate(compiler, fixture->fixed, which), DX9SPV_OK);
            assert_int_equal(counter.calls, calls);
            dx9spv_compiler_destroy(compiler);
            assert_int_equal(counter.live_blocks, 0);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FIXED_TEST(a_keys_module_has_only_what_it_uses),
        FIXED_TEST(the_block_goes_where_constants_do),
        FIXED_TEST(general_modules_keep_to_what_vulkan_guarantees),
        FIXED_TEST(a_fixed_stage_fits_a_shader),
        FIXED_TEST(linking_drops_what_the_pixels_do_not_read),
        FIXED_TEST(an_invalid_value_is_named),
        FIXED_TEST(a_wrong_key_or_stage_is_refused),
        FIXED_TEST(random_states_give_valid_modules),
        FIXED_TEST(any_allocation_may_fail_and_a_warm_compiler_needs_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
