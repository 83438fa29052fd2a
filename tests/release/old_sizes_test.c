/* A program built against release 1.0 passes structs of that release's sizes. Each ends at a guard
 * page here, so the library can neither read nor write what was added since. */
#define _DEFAULT_SOURCE
#include "support/translation.h"

#include <sys/mman.h>
#include <unistd.h>

enum {
    ALLOCATOR_1_0 = 32,
    OPTIONS_1_0 = 64,
    STATE_1_0 = 416,
    LAYOUT_1_0 = 36,
    LINKAGE_1_0 = 72,
    REGISTERS_1_0 = 40,
    ALL_STATE_1_0 = 0x1ffff,
    STATE_WORDS_1_0 = STATE_1_0 / 4,
};

static const char vertex_text[] = "vs_3_0 dcl_position v0 dcl_position o0 dcl_tangent o1 "
                                  "mova a0.x, v0.x mov o0, c[a0.x] if b1 rep i2 add r0, r0, c1 "
                                  "endrep endif mov o1, r0";
static const char pixel_text[] = "ps_3_0 dcl_tangent v0 dcl_2d s3 texld r0, v0, s3 mul oC0, r0, c2";

/* A struct of `size` bytes whose first member is `stated_size`. Its pages are never unmapped. */
static void *old_struct(const void *current, size_t size, uint32_t stated_size)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_true(pages != MAP_FAILED && mprotect(pages + page, page, PROT_NONE) == 0);
    char *old = memcpy(pages + page - size, current, size);
    return memcpy(old, &stated_size, sizeof(stated_size));
}

/* A size of 0 stands for that of the first release. */
#define OLD(current, size) old_struct(current, size, states_sizes ? (size) : 0)

static void *allocate(void *count, size_t size)
{
    ++*(uint32_t *)count;
    return malloc(size);
}

static void release(void *count, void *memory)
{
    (void)count;
    free(memory);
}

static const dx9spv_module *compile(dx9spv_compiler *compiler, const char *text,
                                    const dx9spv_options *options)
{
    const dx9spv_assembly *assembly = must_assemble(compiler, text);
    const dx9spv_module *module;
    if (dx9spv_compile(compiler, assembly->bytecode, assembly->size, options, &module))
        fail_msg("%s", dx9spv_compiler_error(compiler));
    return module;
}

static void fill_state(dx9spv_state *state)
{
    const uint32_t point_list = 1;
    const uint32_t cube_texture = 5;
    const uint32_t luminance_offset = 23;
    const uint32_t short2 = 6;
    dx9spv_state_set_render_states(state, NULL, 0, point_list);
    dx9spv_state_set_stage_state(state, 7, luminance_offset, 1);
    dx9spv_state_set_texture(state, 3, cube_texture, 0, 0);
    dx9spv_state_set_target_format(state, 0);
    dx9spv_state_set_vertex_type(state, 0, short2);
    dx9spv_state_set_half_pixel(state, 640, 480);
}

static void assert_same_constants(const dx9spv_module *module, int states_sizes)
{
    static const float floats[3][4] = {{1}, {2}, {3}};
    static const int32_t integers[3][4] = {{4, 5}, {6}, {7}};
    const dx9spv_registers registers = {sizeof(registers), 3,           3,          2,
                                        floats[0],         integers[0], integers[0]};
    dx9spv_constant_block blocks[2] = {0};
    dx9spv_write_constants(module, &registers, &blocks[0]);
    dx9spv_write_constants(module, OLD(&registers, REGISTERS_1_0), &blocks[1]);
    assert_true(blocks[1].floats[2][0] == 3);
    assert_memory_equal(&blocks[0], &blocks[1], sizeof(blocks[0]));
}

static void assert_same_state(const dx9spv_module *module, const dx9spv_state *state,
                              const dx9spv_state *old_state)
{
    uint32_t keys[2][STATE_WORDS_1_0] = {0};
    assert_in_range(dx9spv_state_key(module, state, ALL_STATE_1_0, keys[0], STATE_WORDS_1_0), 1,
                    STATE_WORDS_1_0);
    dx9spv_state_key(module, old_state, ALL_STATE_1_0, keys[1], STATE_WORDS_1_0);
    assert_memory_equal(keys[0], keys[1], sizeof(keys[0]));

    dx9spv_specialization entries[STATE_WORDS_1_0];
    const uint32_t count = dx9spv_module_specializations(module, entries, STATE_WORDS_1_0);
    assert_in_range(count, 0, STATE_WORDS_1_0);
    for (uint32_t i = 0; i < count; i++)
        assert_in_range(entries[i].offset + entries[i].size, 1, STATE_1_0);
    for (uint32_t i = 0; i < module->descriptor_count; i++)
        if (dx9spv_module_descriptor(module, i)->content == DX9SPV_CONTENT_STATE)
            assert_in_range(dx9spv_module_descriptor(module, i)->size, 1, STATE_1_0);
}

static void translate_as_of_old(dx9spv_compiler *current, int states_sizes, dx9spv_options options)
{
    uint32_t allocations = 0;
    const dx9spv_allocator allocator = {sizeof(allocator), allocate, release, &allocations};
    dx9spv_compiler *old = dx9spv_compiler_create(OLD(&allocator, ALLOCATOR_1_0));
    assert_int_not_equal(allocations, 0);

    dx9spv_state state = {.size = sizeof(state)};
    dx9spv_state *old_state = OLD(&state, STATE_1_0);
    fill_state(&state);
    fill_state(old_state);
    dx9spv_linkage linkage = {.size = sizeof(linkage)};
    dx9spv_linkage *old_linkage = OLD(&linkage, LINKAGE_1_0);
    dx9spv_link(compile(current, pixel_text, NULL), &linkage);
    dx9spv_link(compile(old, pixel_text, NULL), old_linkage);
    const dx9spv_layout layout = {.size = sizeof(layout),
                                  .constants = {2, 0},
                                  .state = {2, 1},
                                  .textures = {3, 0},
                                  .samplers = {1, 0}};

    options.size = sizeof(options);
    options.state = &state;
    options.layout = &layout;
    options.linkage = &linkage;
    dx9spv_options *old_options = OLD(&options, OPTIONS_1_0);
    old_options->state = old_state;
    old_options->layout = OLD(&layout, LAYOUT_1_0);
    old_options->linkage = old_linkage;

    const char *const texts[] = {vertex_text, pixel_text};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        const dx9spv_module *module = compile(old, texts[i], old_options);
        assert_same_words(module, compile(current, texts[i], &options));
        assert_same_constants(module, states_sizes);
        assert_same_state(module, &state, old_state);
    }
    dx9spv_compiler_destroy(old);
}

static void old_structs_mean_what_current_ones_do(void **compiler)
{
    static const dx9spv_options ways[] = {
        {.float_mode = DX9SPV_FLOAT_STRICT},
        {.specialized_state = ALL_STATE_1_0},
        {.uniform_state = ALL_STATE_1_0, .flags = DX9SPV_OPTION_SEPARATE_SAMPLERS},
    };
    for (int states_sizes = 0; states_sizes < 2; states_sizes++)
        for (size_t i = 0; i < COUNT_OF(ways); i++)
            translate_as_of_old(*compiler, states_sizes, ways[i]);
}

static void the_default_bindings_stay(void **compiler)
{
    static const uint32_t wanted[][4] = {
        {DX9SPV_CONTENT_CONSTANTS, DX9SPV_DESCRIPTOR_UNIFORM_BUFFER, 1, 0},
        {DX9SPV_CONTENT_STATE, DX9SPV_DESCRIPTOR_UNIFORM_BUFFER, 1, 1},
        {DX9SPV_CONTENT_TEXTURE, DX9SPV_DESCRIPTOR_SAMPLED_IMAGE, 1, 5},
        {DX9SPV_CONTENT_TEXTURE, DX9SPV_DESCRIPTOR_SAMPLED_IMAGE, 1, 21},
        {DX9SPV_CONTENT_TEXTURE, DX9SPV_DESCRIPTOR_SAMPLED_IMAGE, 1, 37},
        {DX9SPV_CONTENT_TEXTURE, DX9SPV_DESCRIPTOR_SAMPLED_IMAGE, 1, 53},
        {DX9SPV_CONTENT_TEXTURE, DX9SPV_DESCRIPTOR_SAMPLER, 1, 69},
        {DX9SPV_CONTENT_TEXTURE, DX9SPV_DESCRIPTOR_SAMPLER, 1, 85},
        {DX9SPV_CONTENT_TEXTURE, DX9SPV_DESCRIPTOR_SAMPLER, 1, 101},
        {DX9SPV_CONTENT_TEXTURE, DX9SPV_DESCRIPTOR_SAMPLER, 1, 117},
    };
    const dx9spv_module *module =
        compile(*compiler, pixel_text,
                OPTIONS(.uniform_state = ALL_STATE_1_0, .flags = DX9SPV_OPTION_SEPARATE_SAMPLERS));
    assert_int_equal(module->descriptor_count, COUNT_OF(wanted));
    uint32_t found = 0;
    for (uint32_t i = 0; i < module->descriptor_count; i++) {
        const dx9spv_descriptor *given = dx9spv_module_descriptor(module, i);
        const uint32_t row[4] = {given->content, given->type, given->set, given->binding};
        for (size_t j = 0; j < COUNT_OF(wanted); j++)
            found |= (uint32_t)(memcmp(row, wanted[j], sizeof(row)) == 0) << j;
    }
    assert_int_equal(found, (1U << COUNT_OF(wanted)) - 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(old_structs_mean_what_current_ones_do),
        cmocka_unit_test(the_default_bindings_stay),
    };
    return cmocka_run_group_tests(tests, create_compiler, destroy_compiler);
}
