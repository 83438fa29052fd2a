/* Which options are refused, and what the others do to the SPIR-V. */
#include "support/translation.h"

static const char textured[] =
    "ps_2_0 dcl t0 dcl_2d s3 texld r0, t0, s3 texkill r0 mul oC0, r0, c5";
static const char transformed[] = "vs_2_0 dcl_position v0 m4x4 oPos, v0, c0";

static void must_be_refused(dx9spv_compiler *compiler, const dx9spv_options *options,
                            const char *part)
{
    const dx9spv_assembly *assembly = must_assemble(compiler, textured);
    assert_int_equal(must_fail(compiler, assembly->bytecode, assembly->size, options,
                               DX9SPV_ERROR_INVALID_ARGUMENT, part),
                     DX9SPV_NO_OFFSET);
}

static void wrong_options_are_refused(void **state)
{
    must_be_refused(*state, OPTIONS(.float_mode = (dx9spv_float_mode)2), "float mode");
    must_be_refused(*state, OPTIONS(.flags = 1U << 31), "a flag");
    must_be_refused(*state, OPTIONS(.reserved = 1), "a flag");
    must_be_refused(*state, OPTIONS(.spirv_version = DX9SPV_SPIRV_VERSION(1, 7)), "version");
    must_be_refused(*state, OPTIONS(.spirv_version = DX9SPV_SPIRV_VERSION(2, 0)), "version");
    must_be_refused(*state, OPTIONS(.spirv_version = 13), "version");
    must_be_refused(*state, OPTIONS(.uniform_state = DX9SPV_STATE_ALL + 1), "kind of state");
    must_be_refused(*state, OPTIONS(.specialized_state = 3, .uniform_state = 6), "both");
    must_be_refused(
        *state,
        OPTIONS(.flags = DX9SPV_OPTION_FULL_FOG_IF_UNWRITTEN | DX9SPV_OPTION_NO_FOG_IF_UNWRITTEN),
        "both");
    must_be_refused(*state, OPTIONS(.unsigned_inputs = 3, .signed_inputs = 6), "only one of");
    must_be_refused(*state, OPTIONS(.signed_inputs = 3, .missing_inputs = 6), "only one of");
    must_be_refused(*state, OPTIONS(.padding = 1), "a flag");
    must_be_refused(*state, OPTIONS(.first_specialization_id = UINT32_MAX - 9), "no room");
    must_be_refused(*state, OPTIONS(.layout = &(dx9spv_layout){.samplers = {0, UINT32_MAX - 9}}),
                    "no room");
    must_be_refused(*state, OPTIONS(.layout = &(dx9spv_layout){.constants = {0, 3}}),
                    "two descriptors at set 0, binding 3");
    must_be_refused(*state, OPTIONS(.linkage = &(dx9spv_linkage){0, 1, {14}, {0}}), "linkage");
    must_be_refused(*state, OPTIONS(.linkage = &(dx9spv_linkage){0, 1, {0}, {16}}), "linkage");
}

static void sizes_must_be_known(void **state)
{
    must_be_refused(*state, &(dx9spv_options){.size = 8}, "wrong size");
    must_be_refused(*state, &(dx9spv_options){.size = UINT32_MAX}, "wrong size");
    must_be_refused(*state, OPTIONS(.state = &(dx9spv_state){.size = 8}), "wrong size");
    must_be_refused(*state, OPTIONS(.layout = &(dx9spv_layout){.size = 8}), "wrong size");
    must_be_refused(*state, OPTIONS(.linkage = &(dx9spv_linkage){.size = 8}), "wrong size");
}

static void a_later_releases_struct_will_do_if_it_asks_nothing_new(void **state)
{
    struct {
        dx9spv_state known;
        uint32_t added;
    } later = {.known.size = sizeof(later)};
    must_compile(*state, textured, OPTIONS(.state = &later.known));
    later.added = 1;
    must_be_refused(*state, OPTIONS(.state = &later.known), "does not know");
}

static void zeroed_structs_mean_the_defaults(void **state)
{
    const dx9spv_assembly *assembly = must_assemble(*state, textured);
    const dx9spv_module *module;
    assert_int_equal(dx9spv_compile(*state, assembly->bytecode, assembly->size, NULL, &module),
                     DX9SPV_OK);
    dx9spv_module *by_default = dx9spv_module_copy(module);
    const dx9spv_options zeroed = {.state = &(dx9spv_state){0}, .layout = &(dx9spv_layout){0}};
    assert_same_words(must_compile(*state, textured, &zeroed), by_default);
    assert_int_equal(by_default->words[1], DX9SPV_SPIRV_VERSION(1, 0));
    assert_int_equal(count_in_spirv(by_default, "OpCapability"), 1);
    assert_int_equal(count_in_spirv(by_default, "OpExtension"), 0);
    assert_int_equal(count_in_spirv(by_default, "OpName"), 0);
    dx9spv_module_destroy(by_default);
}

static void every_spirv_version_is_valid(void **state)
{
    for (uint32_t minor = 0; minor <= 6; minor++) {
        const dx9spv_options options = {
            .flags = DX9SPV_OPTION_SOFTWARE_CONSTANTS | DX9SPV_OPTION_SEPARATE_SAMPLERS,
            .spirv_version = DX9SPV_SPIRV_VERSION(1, minor),
            .features = DX9SPV_FEATURE_DEMOTE,
            .uniform_state = DX9SPV_STATE_ALL,
        };
        const dx9spv_module *pixel = must_compile(*state, textured, &options);
        assert_int_equal(pixel->words[1], options.spirv_version);
        assert_int_equal(count_in_spirv(pixel, "OpExtension"), minor < 6);
        const dx9spv_module *vertex = must_compile(*state, transformed, &options);
        assert_int_equal(count_in_spirv(vertex, "BufferBlock"), minor < 3);
    }
}

static void a_feature_is_needed_only_where_it_is_offered_and_used(void **state)
{
    const uint32_t all = DX9SPV_FEATURE_DEMOTE | DX9SPV_FEATURE_CLIP_DISTANCE;
    const dx9spv_state *clipping = STATE(.clip_plane_mask = 5, .clip_planes = {{1}, {1}, {0, 1}});
    const dx9spv_module *module = must_compile(*state, textured, OPTIONS(.features = all));
    assert_int_equal(module->features, DX9SPV_FEATURE_DEMOTE);
    assert_int_equal(count_in_spirv(module, "OpKill"), 0);
    module = must_compile(*state, textured, NULL);
    assert_int_equal(module->features, 0);
    assert_int_equal(count_in_spirv(module, "OpKill"), 1);

    assert_int_equal(must_compile(*state, transformed, OPTIONS(.features = all))->features, 0);
    assert_int_equal(must_compile(*state, transformed, OPTIONS(.state = clipping))->features, 0);
    module = must_compile(*state, transformed, OPTIONS(.features = all, .state = clipping));
    assert_int_equal(module->features, DX9SPV_FEATURE_CLIP_DISTANCE);
    assert_int_equal(count_in_spirv(module, "OpTypeArray %float %uint_2"), 1);
}

static void the_position_is_invariant_unless_told_not_to_be(void **state)
{
    assert_int_equal(count_in_spirv(must_compile(*state, transformed, NULL), "Invariant"), 1);
    const dx9spv_options *options = OPTIONS(.flags = DX9SPV_OPTION_NO_INVARIANT_POSITION);
    assert_int_equal(count_in_spirv(must_compile(*state, transformed, options), "Invariant"), 0);
}

static void every_loop_has_a_capped_count(void **state)
{
    const char *endless = "ps_3_0 defi i0, -1, 0, 0, 0 rep i0 add oC0, oC0, c0 endrep";
    assert_int_equal(count_in_spirv(must_compile(*state, endless, NULL), "%uint 65535\n"), 1);
    const dx9spv_module *module = must_compile(*state, endless, OPTIONS(.max_loop_count = 77));
    assert_int_equal(count_in_spirv(module, "%uint 77\n"), 1);
}

static void debug_names_without_a_constant_table_are_the_registers(void **state)
{
    static const char *const names[] = {"\"in_texcoord0\"", "\"out_color0\"", "\"s3\"",
                                        "\"c5\"",           "\"constants\"",  "\"state\""};
    const dx9spv_module *module = must_compile(
        *state, textured,
        OPTIONS(.flags = DX9SPV_OPTION_DEBUG_NAMES, .uniform_state = DX9SPV_STATE_ALPHA_TEST));
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_int_equal(count_in_spirv(module, names[i]), 1);
}

static void debug_names_come_from_the_constant_table(void **state)
{
    /* clang-format off */
    static const uint32_t words[] = {
        0xffff0200, 0x001afffe, 0x42415443,
        28, 0, 0xffff0200, 2, 28, 0, 0, /* the header */
        84, 0x00040002, 2, 68, 0,       /* c4 and c5 */
        92, 0x00030003, 1, 68, 0,       /* s3 */
        0x00030001, 0x00040001, 1, 0,   /* float4 */
        0x746e6974, 0, 0xff622e61, 0,   /* "tint" and "a.b\xff" */
        0x03000042, 0x800f0000, 0xa0e40005, 0xa0e40803,             /* texld r0, c5, s3 */
        0x03000005, 0x800f0800, 0x80e40000, 0xa0e40006, 0x0000ffff, /* mul oC0, r0, c6 */
    };
    /* clang-format on */
    const dx9spv_module *module;
    assert_false(dx9spv_compile(*state, words, sizeof(words),
                                OPTIONS(.flags = DX9SPV_OPTION_DEBUG_NAMES), &module));
    assert_true(spirv_is_valid(module->words, module->word_count));
    assert_int_equal(count_in_spirv(module, "\"tint[1]\""), 1);
    assert_int_equal(count_in_spirv(module, "\"a_b_\""), 1);
    assert_int_equal(count_in_spirv(module, "\"c6\""), 1);
}

static void debug_names_come_from_a_table_after_the_code_too(void **state)
{
    /* clang-format off */
    static const uint32_t words[] = {
        0xffff0200, 0x02000001, 0x800f0800, 0xa0e40004, /* mov oC0, c4 */
        0x0013fffe, 0x42415443,
        28, 0, 0xffff0200, 1, 28, 0, 0, /* the header */
        64, 0x00040002, 1, 48, 0,       /* c4 */
        0x00030001, 0x00040001, 1, 0,   /* float4 */
        0x746e6974, 0, 0x0000ffff,      /* "tint" */
    };
    /* clang-format on */
    const dx9spv_module *module;
    assert_false(dx9spv_compile(*state, words, sizeof(words),
                                OPTIONS(.flags = DX9SPV_OPTION_DEBUG_NAMES), &module));
    assert_int_equal(count_in_spirv(module, "\"tint\""), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wrong_options_are_refused),
        cmocka_unit_test(sizes_must_be_known),
        cmocka_unit_test(a_later_releases_struct_will_do_if_it_asks_nothing_new),
        cmocka_unit_test(zeroed_structs_mean_the_defaults),
        cmocka_unit_test(every_spirv_version_is_valid),
        cmocka_unit_test(a_feature_is_needed_only_where_it_is_offered_and_used),
        cmocka_unit_test(the_position_is_invariant_unless_told_not_to_be),
        cmocka_unit_test(every_loop_has_a_capped_count),
        cmocka_unit_test(debug_names_without_a_constant_table_are_the_registers),
        cmocka_unit_test(debug_names_come_from_the_constant_table),
        cmocka_unit_test(debug_names_come_from_a_table_after_the_code_too),
    };
    return cmocka_run_group_tests(tests, create_compiler, destroy_compiler);
}
