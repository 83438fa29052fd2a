/* Which constants a module reads, and its block in each layout. */
#include "support/translation.h"

#include <stdio.h>

enum { REGISTER_COUNT = 9000 };

/* Lane l of c<n> is 4n + l, that of i<n> is its negation, and every third b# is true. */
static dx9spv_registers numbered_registers(uint32_t count)
{
    static float floats[4 * REGISTER_COUNT];
    static int32_t ints[4 * REGISTER_COUNT];
    static int32_t bools[4 * REGISTER_COUNT];
    for (int32_t i = 0; i < 4 * REGISTER_COUNT; i++) {
        floats[i] = (float)i;
        ints[i] = -i;
        bools[i] = i % 3 ? 0 : 256;
    }
    return (dx9spv_registers){sizeof(dx9spv_registers), count, count, count, floats, ints, bools};
}

static const dx9spv_descriptor *find_block(const dx9spv_module *module,
                                           dx9spv_descriptor_content content)
{
    uint32_t i = 0;
    while (dx9spv_module_descriptor(module, i)->content != content)
        assert_true(++i < module->descriptor_count);
    return dx9spv_module_descriptor(module, i);
}

/* The block must have `size` bytes. It is for the caller to test_free, which sees an overrun. */
static void *fill_block(const dx9spv_module *module, uint32_t register_count, size_t size)
{
    const dx9spv_descriptor *descriptor = find_block(module, DX9SPV_CONTENT_CONSTANTS);
    assert_int_equal(descriptor->type, module->flags & DX9SPV_MODULE_SOFTWARE_CONSTANTS
                                           ? DX9SPV_DESCRIPTOR_STORAGE_BUFFER
                                           : DX9SPV_DESCRIPTOR_UNIFORM_BUFFER);
    assert_int_equal(descriptor->size, size);
    const dx9spv_registers registers = numbered_registers(register_count);
    void *block = memset(test_malloc(size), 0xa5, size);
    dx9spv_write_constants(module, &registers, block);
    return block;
}

static void assert_zeros(const void *memory, size_t size)
{
    for (size_t i = 0; i < size; i++)
        assert_int_equal(((const uint8_t *)memory)[i], 0);
}

static const char all_sets[] = "vs_2_0 def c3, 1, 2, 3, 4 defi i1, 5, 6, -7, 0 defb b2, true "
                               "if b15 rep i9 mad oPos, c200, c3, c7 endrep endif "
                               "if b2 rep i1 rep i4 add oPos, oPos, c7 endrep endrep endif";

static void reads_and_definitions_are_listed(void **state)
{
    const dx9spv_module *module = must_compile(*state, all_sets, NULL);
    static const uint32_t reads[][3] = {
        {DX9SPV_REGISTER_SET_FLOAT, 0, 7},
        {DX9SPV_REGISTER_SET_FLOAT, 7, 7},
        {DX9SPV_REGISTER_SET_FLOAT, 8, 200},
        {DX9SPV_REGISTER_SET_FLOAT, 201, DX9SPV_NO_REGISTER},
        {DX9SPV_REGISTER_SET_FLOAT, UINT32_MAX, DX9SPV_NO_REGISTER},
        {DX9SPV_REGISTER_SET_INT, 0, 4},
        {DX9SPV_REGISTER_SET_INT, 5, 9},
        {DX9SPV_REGISTER_SET_INT, 10, DX9SPV_NO_REGISTER},
        {DX9SPV_REGISTER_SET_BOOL, 0, 15},
        {DX9SPV_REGISTER_SET_BOOL, 16, DX9SPV_NO_REGISTER},
        {DX9SPV_REGISTER_SET_SAMPLER, 0, DX9SPV_NO_REGISTER},
    };
    for (size_t i = 0; i < COUNT_OF(reads); i++)
        assert_int_equal(
            dx9spv_module_next_constant(module, (dx9spv_register_set)reads[i][0], reads[i][1]),
            reads[i][2]);

    static const dx9spv_definition definitions[] = {
        {DX9SPV_REGISTER_SET_FLOAT, 3, {0x3f800000, 0x40000000, 0x40400000, 0x40800000}},
        {DX9SPV_REGISTER_SET_INT, 1, {5, 6, 0xfffffff9, 0}},
        {DX9SPV_REGISTER_SET_BOOL, 2, {1}},
    };
    for (uint32_t i = 0; i < COUNT_OF(definitions); i++)
        assert_memory_equal(dx9spv_module_definition(module, i), &definitions[i],
                            sizeof(*definitions));
    assert_null(dx9spv_module_definition(module, COUNT_OF(definitions)));
}

static void the_last_definition_of_a_register_holds(void **state)
{
    const dx9spv_module *module =
        must_compile(*state, "ps_2_0 def c0, 1, 1, 1, 1 mov oC0, c0 def c0, 2, 2, 2, 2", NULL);
    assert_int_equal(module->definition_count, 1);
    assert_int_equal(dx9spv_module_definition(module, 0)->words[0], float_bits(2));
    uint32_t untouched = 7;
    dx9spv_write_constants(module, NULL, &untouched);
    assert_int_equal(untouched, 7);
}

static void the_full_layout_is_the_public_struct(void **state)
{
    const dx9spv_module *module = must_compile(*state, all_sets, NULL);
    const dx9spv_registers registers = numbered_registers(REGISTER_COUNT);
    dx9spv_constant_block wanted = {.bools = {0x9249}};
    memcpy(wanted.floats, registers.floats, sizeof(wanted.floats));
    memcpy(wanted.ints, registers.ints, sizeof(wanted.ints));
    dx9spv_constant_block *block = fill_block(module, REGISTER_COUNT, sizeof(*block));
    assert_memory_equal(block, &wanted, sizeof(wanted));
    assert_int_equal(count_in_spirv(module, "1 Offset 4112\n"), 1);

    dx9spv_write_constants(module, NULL, block);
    assert_zeros(block, sizeof(*block));
    memset(block, 0xa5, sizeof(*block));
    dx9spv_write_constants(module, &(dx9spv_registers){0, 9, 9, 9, NULL, NULL, NULL}, block);
    assert_zeros(block, sizeof(*block));
    test_free(block);
}

static void the_full_layout_ends_after_what_is_read(void **state)
{
    float(*floats)[4] = fill_block(must_compile(*state, "ps_2_0 mov oC0, c4", NULL), 3, 5 * 16);
    assert_true(floats[2][3] == 11);
    assert_zeros(floats[3], 2 * 16);
    test_free(floats);

    const dx9spv_module *module = must_compile(*state, "vs_1_1 mov oPos, c[a0.x]", NULL);
    floats = fill_block(module, REGISTER_COUNT, offsetof(dx9spv_constant_block, ints));
    assert_true(floats[255][3] == 1023);
    assert_zeros(floats[256], 16);
    test_free(floats);
}

static void the_software_layout_is_the_public_struct(void **state)
{
    const dx9spv_module *module =
        must_compile(*state, "vs_2_0 if b2047 rep i2047 add oPos, oPos, c8191 endrep endif", NULL);
    dx9spv_software_constant_block *block = fill_block(module, REGISTER_COUNT, sizeof(*block));
    assert_true(block->floats[8191][3] == 32767);
    assert_zeros(block->zeros, sizeof(block->zeros));
    assert_true(block->ints[2047][3] == -8191);
    assert_int_equal(block->bools[63], 0x49249249);
    test_free(block);
}

static void software_constants_are_for_vertex_shaders(void **state)
{
    const dx9spv_options *options = OPTIONS(.flags = DX9SPV_OPTION_SOFTWARE_CONSTANTS);
    assert_int_equal(must_compile(*state, "vs_1_1 mov oPos, c0", options)->flags,
                     DX9SPV_MODULE_SOFTWARE_CONSTANTS);
    assert_int_equal(must_compile(*state, "ps_1_1 mov r0, c0", options)->flags, 0);
}

static void a_packed_block_has_just_what_is_read(void **state)
{
    const dx9spv_module *module =
        must_compile(*state, all_sets, OPTIONS(.flags = DX9SPV_OPTION_PACKED_CONSTANTS));
    assert_int_equal(module->flags, DX9SPV_MODULE_PACKED_CONSTANTS);
    const struct {
        float floats[2][4];
        int32_t ints[2][4];
        uint32_t bools[4];
    } wanted = {{{28, 29, 30, 31}, {0}}, {{-16, -17, -18, -19}, {-36, -37, -38, -39}}, {0x9249}};
    void *block = fill_block(module, 200, sizeof(wanted));
    assert_memory_equal(block, &wanted, sizeof(wanted));
    test_free(block);
}

static void a_packed_block_that_is_indexed_holds_the_definitions(void **state)
{
    const dx9spv_module *module =
        must_compile(*state, "vs_2_0 def c3, -1, -2, -3, -4 defi i2, 9, 9, 9, 9 mov oPos, c[a0.x]",
                     OPTIONS(.flags = DX9SPV_OPTION_PACKED_CONSTANTS));
    assert_int_equal(count_in_spirv(module, "OpSelect"), 0);
    float(*floats)[4] = fill_block(module, REGISTER_COUNT, 257 * 16);
    assert_true(floats[2][3] == 11 && floats[3][3] == -4 && floats[4][0] == 16);
    assert_zeros(floats[256], 16);
    test_free(floats);
}

static void an_address_is_limited_before_it_is_converted(void **state)
{
    const dx9spv_module *module =
        must_compile(*state, "vs_2_0 dcl_position v0 mova a0.x, v0.x mov oPos, c8[a0.x]", NULL);
    assert_int_equal(count_in_spirv(module, " -16384\n"), 1);
    assert_int_equal(count_in_spirv(module, "OpConvertFToS"), 1);
}

static const char indexes_all_sets[] = "vs_2_0 def c255, -1, -2, -3, -4 "
                                       "if b15 rep i9 add oPos, oPos, c[a0.x] endrep endif";

/* Like fill_block, for the block that split constants have their integers in. */
static void *fill_integers(const dx9spv_module *module, size_t size)
{
    const dx9spv_descriptor *descriptor = find_block(module, DX9SPV_CONTENT_INTEGERS);
    assert_int_equal(descriptor->binding, 130);
    assert_int_equal(descriptor->size, size);
    const dx9spv_registers registers = numbered_registers(REGISTER_COUNT);
    void *block = memset(test_malloc(size), 0xa5, size);
    dx9spv_write_integers(module, &registers, block);
    return block;
}

static void split_constants_fit_4096_bytes(void **state)
{
    const dx9spv_module *module =
        must_compile(*state, indexes_all_sets, OPTIONS(.flags = DX9SPV_OPTION_SPLIT_CONSTANTS));
    assert_true(module->flags & DX9SPV_MODULE_SPLIT_CONSTANTS);
    float(*floats)[4] = fill_block(module, REGISTER_COUNT, 4096);
    assert_true(floats[255][3] == 1023);
    int32_t(*ints)[4] = fill_integers(module, 17 * 16);
    assert_true(ints[9][1] == -37 && ints[16][0] == 0x9249);
    test_free(floats);
    test_free(ints);

    module = must_compile(
        *state, indexes_all_sets,
        OPTIONS(.flags = DX9SPV_OPTION_SPLIT_CONSTANTS | DX9SPV_OPTION_PACKED_CONSTANTS));
    floats = fill_block(module, REGISTER_COUNT, 4096);
    assert_true(floats[254][3] == 1019 && floats[255][3] == -4);
    ints = fill_integers(module, 2 * 16);
    assert_true(ints[0][1] == -37 && ints[1][0] == 0x9249);
    test_free(floats);
    test_free(ints);
}

static void a_split_block_that_is_not_read_is_absent(void **state)
{
    const dx9spv_options *options = OPTIONS(.flags = DX9SPV_OPTION_SPLIT_CONSTANTS);
    uint32_t untouched = 7;
    const dx9spv_module *module =
        must_compile(*state, "vs_2_0 dcl_position v0 if b0 mov oPos, v0 endif", options);
    assert_int_equal(module->descriptor_count, 1);
    test_free(fill_integers(module, 17 * 16));
    dx9spv_write_constants(module, NULL, &untouched);

    module = must_compile(*state, "vs_2_0 mov oPos, c1", options);
    assert_int_equal(module->descriptor_count, 1);
    test_free(fill_block(module, REGISTER_COUNT, 2 * 16));
    dx9spv_write_integers(module, NULL, &untouched);
    dx9spv_write_integers(NULL, NULL, &untouched);
    assert_int_equal(untouched, 7);
}

static void software_constants_are_not_split(void **state)
{
    const dx9spv_module *module = must_compile(*state, "vs_2_0 if b16 mov oPos, c0 endif",
                                               OPTIONS(.flags = DX9SPV_OPTION_SPLIT_CONSTANTS));
    assert_int_equal(module->flags, DX9SPV_MODULE_SOFTWARE_CONSTANTS);
    test_free(fill_block(module, REGISTER_COUNT, sizeof(dx9spv_software_constant_block)));
}

static const char two_booleans[] =
    "ps_3_0 def c0, 3, 5, 7, 9 defb b1, true mov r0, c0.x "
    "if b2 mov r0, c0.y if b15 mov r0, c0.z endif endif if b1 mov oC0, r0 endif";

static uint32_t key_of_booleans(const dx9spv_module *module, uint32_t booleans)
{
    uint32_t key = 0;
    assert_int_equal(
        dx9spv_state_key(module, STATE(.booleans = booleans), DX9SPV_STATE_BOOLEANS, &key, 1), 1);
    return key;
}

static void booleans_can_be_state(void **state)
{
    const uint32_t b2 = 1U << (DX9SPV_FIRST_PIXEL_BOOLEAN + 2);
    const uint32_t b15 = 1U << (DX9SPV_FIRST_PIXEL_BOOLEAN + 15);
    const dx9spv_module *module =
        must_compile(*state, two_booleans, OPTIONS(.flags = DX9SPV_OPTION_BOOLEANS_IN_STATE));
    assert_int_equal(module->descriptor_count, 0);
    assert_int_equal(key_of_booleans(module, UINT32_MAX), b2 | b15);

    module = must_compile(*state, two_booleans,
                          OPTIONS(.flags = DX9SPV_OPTION_BOOLEANS_IN_STATE,
                                  .specialized_state = DX9SPV_STATE_BOOLEANS));
    dx9spv_specialization entry;
    assert_int_equal(dx9spv_module_specializations(module, &entry, 1), 1);
    assert_int_equal(entry.offset, offsetof(dx9spv_state, booleans));

    module = must_compile(*state, "vs_2_0 if b3 mov oPos, c0 endif",
                          OPTIONS(.flags = DX9SPV_OPTION_BOOLEANS_IN_STATE));
    assert_int_equal(key_of_booleans(module, UINT32_MAX), 1 << 3);
}

static void a_baked_boolean_leaves_no_branch(void **state)
{
    for (uint32_t is_set = 0; is_set < 2; is_set++) {
        const dx9spv_module *module = must_compile(
            *state, two_booleans,
            OPTIONS(.flags = DX9SPV_OPTION_BOOLEANS_IN_STATE,
                    .state = STATE(.booleans = is_set << (DX9SPV_FIRST_PIXEL_BOOLEAN + 2))));
        assert_int_equal(count_in_spirv(module, "OpLabel"), 1);
        assert_int_equal(count_in_spirv(module, " 3\n"), !is_set);
        assert_int_equal(count_in_spirv(module, " 5\n"), is_set);
    }
}

static void several_definitions_are_looked_up(void **state)
{
    static const char *const cases[][2] = {
        {"def c5, 1, 2, 3, 4", "OpIEqual"}, /* too few */
        {"def c5, 1, 2, 3, 4 def c3, 5, 6, 7, 8", "OpFOrdEqual"},
        {"def c5, 1, 2, 3, 4 def c200, 5, 6, 7, 8", "OpIEqual"}, /* too far apart */
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[200];
        snprintf(text, sizeof(text),
                 "vs_2_0 def c1, 9, 9, 9, 9 %s mova a0.x, c0.x mov oPos, c[a0.x]", cases[i][0]);
        const dx9spv_module *module =
            must_compile(*state, text, OPTIONS(.spirv_version = DX9SPV_SPIRV_VERSION(1, 4)));
        assert_int_equal(count_in_spirv(module, "OpSelect"), count_in_spirv(module, cases[i][1]));
    }
}

static void booleans_are_no_state_unasked(void **state)
{
    const dx9spv_module *module = must_compile(*state, two_booleans, NULL);
    assert_false(module->state & DX9SPV_STATE_BOOLEANS);
    assert_int_equal(dx9spv_module_descriptor(module, 0)->content, DX9SPV_CONTENT_CONSTANTS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_and_definitions_are_listed),
        cmocka_unit_test(the_last_definition_of_a_register_holds),
        cmocka_unit_test(the_full_layout_is_the_public_struct),
        cmocka_unit_test(the_full_layout_ends_after_what_is_read),
        cmocka_unit_test(the_software_layout_is_the_public_struct),
        cmocka_unit_test(software_constants_are_for_vertex_shaders),
        cmocka_unit_test(a_packed_block_has_just_what_is_read),
        cmocka_unit_test(a_packed_block_that_is_indexed_holds_the_definitions),
        cmocka_unit_test(an_address_is_limited_before_it_is_converted),
        cmocka_unit_test(split_constants_fit_4096_bytes),
        cmocka_unit_test(a_split_block_that_is_not_read_is_absent),
        cmocka_unit_test(software_constants_are_not_split),
        cmocka_unit_test(booleans_can_be_state),
        cmocka_unit_test(a_baked_boolean_leaves_no_branch),
        cmocka_unit_test(several_definitions_are_looked_up),
        cmocka_unit_test(booleans_are_no_state_unasked),
    };
    return cmocka_run_group_tests(tests, create_compiler, destroy_compiler);
}
