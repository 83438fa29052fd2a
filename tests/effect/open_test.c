/* What an effect shows once it is open, and what is refused. */
#include "effect/fixture.h"

#include <stdlib.h>
#include <string.h>

static void shows_numbers_with_their_annotations(void **state)
{
    assert_int_equal(open_bytes(*state, build_effect(&scene_effect))->parameter_count, 13);
    const dx9spv_parameter *world = find(*state, "World");
    assert_string_equal(world->semantic, "WORLD");
    assert_int_equal(world->flags, DX9SPV_PARAMETER_SHARED);
    assert_int_equal(world->rows, 4);
    assert_int_equal(world->columns, 3);
    assert_floats(world->words, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12);

    const dx9spv_parameter *tint = find(*state, "Tint");
    assert_string_equal(tint->semantic, "");
    assert_int_equal(tint->rows, 1);
    assert_int_equal(tint->columns, 4);
    assert_floats(tint->default_words, 0.25F, 0.5F, 0.75F, 1);
    assert_int_equal(tint->annotation_count, 2);
    assert_string_equal(tint->annotations[0]->string, "Tint colour");
    assert_string_equal(tint->annotations[1]->name, "Step");
    assert_floats(tint->annotations[1]->words, 0.125F);
}

static void shows_arrays_of_nested_structs(void **state)
{
    open_bytes(*state, build_effect(&scene_effect));
    const dx9spv_parameter *lights = find(*state, "Lights");
    assert_int_equal(lights->element_count, 2);
    assert_int_equal(lights->member_count, 0);
    assert_int_equal(lights->word_count, 20);
    const dx9spv_parameter *cone = lights->elements[1]->members[1];
    assert_ptr_equal(cone->parent->parent, lights);
    assert_ptr_equal(cone->members[0], find(*state, "Lights[1].Cone.Axes"));
    assert_floats(cone->members[0]->default_words, 14, 15, 16, 17, 18, 19);
}

static void shows_column_major_values_row_by_row(void **state)
{
    open_bytes(*state, EFFECT(.parameters = VALUES(
                                  {"M", NUMBERS(MATRIX_COLUMNS, INT, 2, 3), .element_count = 2,
                                   .numbers = INTS(1, 4, 2, 5, 3, 6, 7, 0, 8, 0, 9, 0)})));
    assert_ints(find(*state, "M")->words, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 0, 0);
}

static void shows_strings_samplers_and_shaders(void **state)
{
    const dx9spv_effect *effect = open_bytes(*state, build_effect(&scene_effect));
    assert_string_equal(find(*state, "Title")->string, "A scene");
    const dx9spv_parameter *diffuse = find(*state, "Diffuse");
    assert_int_equal(diffuse->state_count, 3);
    assert_ptr_equal(diffuse->states[0]->value, find(*state, "Picture"));
    assert_string_equal(diffuse->states[1]->name, "AddressU");
    assert_int_equal(diffuse->states[1]->kind, DX9SPV_EFFECT_STATE_SAMPLER_STATE);
    assert_int_equal(diffuse->states[1]->type, 1);
    assert_ints(diffuse->states[1]->value->words, 3);

    assert_int_equal(effect->shader_count, 3);
    assert_ptr_equal(find(*state, "PixelShaders[1]")->shader, effect->shaders[1]);
    assert_null(find(*state, "PixelShaders[2]")->shader);
    const dx9spv_effect_shader *vertex = effect->shaders[2];
    assert_int_equal(vertex->stage, DX9SPV_STAGE_VERTEX);
    assert_int_equal(vertex->constant_table->constant_count, 5);
    assert_int_equal(vertex->preshader->instruction_count, 3);
    assert_ptr_equal(effect->preshaders[vertex->preshader->index], vertex->preshader);
}

static void shows_techniques_passes_and_states(void **state)
{
    const dx9spv_effect *effect = open_bytes(*state, build_effect(&scene_effect));
    assert_int_equal(effect->technique_count, 2);
    assert_ptr_equal(dx9spv_effect_find_technique(effect, "Empty"), effect->techniques[1]);
    assert_null(dx9spv_effect_find_technique(effect, "empty"));
    assert_null(dx9spv_effect_find_technique(effect, NULL));
    assert_string_equal(effect->techniques[0]->annotations[0]->string, "two passes");
    const dx9spv_pass *pass = effect->techniques[0]->passes[0];
    assert_string_equal(pass->name, "Shaded");
    assert_ints(pass->annotations[0]->words, 7);
    assert_int_equal(pass->state_count, 5);
    assert_int_equal(pass->states[1]->source, DX9SPV_SOURCE_ARRAY);
    assert_int_equal(pass->states[2]->source, DX9SPV_SOURCE_CONSTANT);
    assert_int_equal(pass->states[3]->source, DX9SPV_SOURCE_PARAMETER);
    assert_int_equal(pass->states[4]->source, DX9SPV_SOURCE_EXPRESSION);
    assert_int_equal(pass->states[2]->kind, DX9SPV_EFFECT_STATE_RENDER);
    assert_int_equal(pass->states[2]->type, 22); /* D3DRS_CULLMODE */
}

static void every_value_knows_its_index(void **state)
{
    const dx9spv_effect *effect = open_bytes(*state, build_effect(&scene_effect));
    for (uint32_t i = 0; i < effect->parameter_count; i++)
        assert_int_equal(effect->parameters[i]->index, i);
    assert_int_equal(find(*state, "Tint")->annotations[1]->index, 1);
    assert_int_equal(find(*state, "Lights[1]")->index, 1);
    assert_int_equal(find(*state, "Lights[1].Color")->index, 0);
    assert_int_equal(find(*state, "Lights[0].Cone.Range")->index, 1);
    effect = open_bytes(*state, build_program(&scene_vertex_shader));
    for (uint32_t i = 0; i < effect->parameter_count; i++)
        assert_int_equal(effect->parameters[i]->index, i);
}

/* As Microsoft's compiler writes `WorldTransform[1] = {...}`. */
static void a_state_takes_a_list_of_any_length(void **state)
{
    const float *numbers = FLOATS(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16);
    const struct value_spec list = {"List", NUMBERS(MATRIX_ROWS, FLOAT, 16, 1), .numbers = numbers};
    open_bytes(*state,
               EFFECT(.techniques = ONE_PASS(
                          {SET_WORLD_TRANSFORM, 1, list},
                          {SET_VERTEX_FLOATS, 0,
                           .value = {NUMBERS(MATRIX_COLUMNS, FLOAT, 4, 4), .numbers = numbers}})));
    const dx9spv_applied_pass *applied = apply(*state, 0);
    const dx9spv_effect_state *transform = applied->pass->states[0];
    assert_int_equal(transform->type + transform->index, 257); /* D3DTS_WORLD1 */
    assert_int_equal(transform->value->word_count, 16);
    assert_memory_equal(transform->value->words, numbers, sizeof(float[16]));
    assert_memory_equal(applied->vertex->registers->floats, numbers, sizeof(float[16]));
    open_bytes(*state, EFFECT(.parameters = {&list, 1}));
    expect_warning(*state, "16 rows");
}

static void finds_only_whole_names_and_paths(void **state)
{
    static const char *const wrong[] = {
        "",           "tint",       "Tin",           "Tint.x",       "Tint[0]",
        "Lights[2]",  "Lights[]",   "Lights[1",      "Lights[-1]",   "Lights.Color",
        "Lights[0]x", "Lights[0].", "Lights[0].Col", "Lights[0][0]", "Lights[4294967296]",
    };
    const dx9spv_effect *effect = open_bytes(*state, build_effect(&scene_effect));
    for (size_t i = 0; i < LENGTH(wrong); i++)
        assert_null(dx9spv_effect_find_parameter(effect, wrong[i]));
    assert_null(dx9spv_effect_find_parameter(effect, NULL));
    assert_null(dx9spv_effect_find_parameter(NULL, "Tint"));

    effect = open_bytes(*state,
                        EFFECT(.parameters = VALUES({"a.b", SCALAR(FLOAT)}, {"a.b", SCALAR(INT)})));
    assert_ptr_equal(find(*state, "a.b"), effect->parameters[0]);
}

static void a_string_needs_no_nul_in_the_file(void **state)
{
    const struct bytes file = build_effect(&scene_effect);
    file.data[bytes_find(file, "A scene", 8) + 7] = '!';
    open_bytes(*state, file);
    assert_string_equal(find(*state, "Title")->string, "A scene!");
}

static void opens_every_container(void **state)
{
    const struct {
        struct bytes file;
        dx9spv_container container;
    } cases[] = {
        {build_effect(&daylight_effect), DX9SPV_CONTAINER_BARE},
        {wrap_in_xna_prefix(build_effect(&daylight_effect)), DX9SPV_CONTAINER_XNA},
        {wrap_in_xnb(build_effect(&daylight_effect)), DX9SPV_CONTAINER_XNB},
        {wrap_in_xnb(wrap_in_xna_prefix(build_effect(&daylight_effect))), DX9SPV_CONTAINER_XNB},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        assert_true(dx9spv_is_effect(cases[i].file.data, cases[i].file.size));
        const size_t shader_offset = bytes_find(cases[i].file, "\x01\x02\xff\xff", 4);
        const dx9spv_effect *effect = open_bytes(*state, cases[i].file);
        assert_int_equal(effect->container, cases[i].container);
        assert_int_equal(effect->shaders[0]->offset, shader_offset);
        assert_floats(find(*state, "Night")->words, 0, 0, 0.5F, 1);
    }
}

static void opens_a_compressed_xnb_as_the_plain_one(void **state)
{
    static const dx9spv_compression kinds[] = {DX9SPV_COMPRESSION_LZX, DX9SPV_COMPRESSION_LZ4};
    for (size_t i = 0; i < LENGTH(kinds); i++) {
        const struct bytes plain = wrap_in_xnb(wrap_in_xna_prefix(build_effect(&daylight_effect)));
        const size_t shader_offset = bytes_find(plain, "\x01\x02\xff\xff", 4);
        const dx9spv_effect *effect = open_bytes(*state, compress_xnb(plain, kinds[i]));
        assert_int_equal(effect->container, DX9SPV_CONTAINER_XNB);
        assert_int_equal(effect->compression, kinds[i]);
        assert_int_equal(effect->shaders[0]->offset, shader_offset);
        assert_floats(apply(*state, 0)->pixel->registers->floats, 1, 0.75F, 0.25F, 1);
    }
}

#define DXBC_WITH(chunk) "DXBC........................\x01\0\0\0\x24\0\0\0" chunk
#define TEXT(text) text, sizeof(text) - 1

static void names_what_it_cannot_open(void **state)
{
    static const struct {
        const char *data;
        size_t size;
        bool is_effect;
        const char *message;
    } cases[] = {
        {TEXT("XNBw\x05\x80...."), true, "cut short"},
        {TEXT("XNBw\x05\x80....\x09\0\0\0"), true, "LZX data is damaged"},
        {TEXT("XNBw\x05\x40....\x09\0\0\0"), true, "LZ4 data is damaged"},
        {TEXT("XNBw\x05\0....\x01\x04Tex\x1b....."), true, "its reader is Tex\\x1b"},
        {TEXT("XNBw\x05"), true, "cut short"},
        {TEXT("XNBw\x05\0....\x01\x7f"), true, "cut short"},
        {TEXT("XNBw\x05\0....\xff\xff"), true, "cut short"},
        {TEXT(DXBC_WITH("FX10")), true, "an effect for Direct3D 10 or later"},
        {TEXT("\x01\x20\xff\xfe"), true, "an effect for Direct3D 10 or later"},
        {TEXT("\xfe\xff\x09\x01"), true, "Xbox 360"},
        {TEXT("MGFX"), true, "MonoGame"},
        {TEXT(DXBC_WITH("SHDR")), false, "a shader for Direct3D 10 or later"},
        {TEXT("technique T {}"), false, "this is not a compiled Direct3D 9 effect"},
        {TEXT("\x01"), false, "this is not a compiled Direct3D 9 effect"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        assert_int_equal(dx9spv_is_effect(cases[i].data, cases[i].size), cases[i].is_effect);
        struct bytes file = {0};
        bytes_add(&file, cases[i].data, cases[i].size);
        file.size = cases[i].size;
        expect_error(*state, file, cases[i].message);
    }
    expect_error(*state, wrap_in_xnb(build_program(&scene_vertex_shader)), "a lone shader");
    assert_false(dx9spv_is_effect(NULL, 4));
}

static void refuses_states_that_make_no_sense(void **state)
{
    const struct program_spec *zero = PROGRAM(.code = CODE({FX_NOP, 1, REG(FLOAT_OUT, 0)}));
    const struct {
        struct state_spec state;
        const char *message;
    } cases[] = {
        {{0xb3, .value = {SCALAR(INT)}}, "unknown state 179"},
        {{SET_ALPHA_REF, .value = {SCALAR(INT)}, .parameter = "Nobody"}, "AlphaRef names 'Nobody'"},
        {{SET_ALPHA_REF, .value = {SCALAR(INT)}, .parameter = "Pixel", .preshader = zero},
         "'Pixel', which is no array"},
        {{SET_PIXEL_SHADER, .value = {OBJECT(PIXEL_SHADER), .shaders = zero}}, "expected a shader"},
        {{SET_ALPHA_REF, .value = {SCALAR(INT)}, .parameter = "List",
          .preshader = &scene_vertex_shader},
         "expected a preshader"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        expect_error(*state,
                     EFFECT(.parameters = VALUES({"Pixel", OBJECT(PIXEL_SHADER)},
                                                 {"List", SCALAR(INT), .element_count = 1}),
                            .techniques = ONE_PASS(cases[i].state)),
                     cases[i].message);
    }
}

static void an_error_points_at_its_field(void **state)
{
    struct bytes file = wrap_in_xna_prefix(build_effect(&daylight_effect));
    bytes_set_word(file, 20, 1000000);
    assert_int_equal(expect_error(*state, file, "the offset 1000000 leads outside"), 20);

    file = build_effect(&daylight_effect);
    const size_t size_at = bytes_find(file, "\x01\x02\xff\xff", 4) - 4;
    bytes_set_word(file, size_at, 1000000);
    assert_int_equal(expect_error(*state, file, "a block of 1000000 bytes"), size_at);
}

static void a_shader_with_a_faulty_table_still_opens(void **state)
{
    const struct program_spec *shader =
        ANY_VERTEX_SHADER(.constants = CONSTANTS({{"Gone", SCALAR(FLOAT)}, AT(FLOAT, 0, 1)}));
    open_bytes(*state, EFFECT(.techniques = VERTEX_SHADER_PASS(shader)));
    expect_warning(*state, "'Gone' is no parameter");
    assert_int_equal(apply(*state, 0)->vertex->registers->float_count, 0);

    const struct bytes file = EFFECT(.techniques = VERTEX_SHADER_PASS(shader));
    const size_t table_at = bytes_find(file, "CTAB", 4) + 4;
    bytes_set_word(file, table_at, 0);
    assert_null(open_bytes(*state, file)->shaders[0]->constant_table);
    assert_int_equal(expect_warning(*state, "the constant table is ignored"), table_at);
}

static void a_lone_shader_gets_parameters_from_its_tables(void **state)
{
    const dx9spv_effect *effect = open_bytes(*state, build_program(&scene_vertex_shader));
    assert_int_equal(effect->container, DX9SPV_CONTAINER_SHADER);
    assert_int_equal(effect->parameter_count, 5);
    assert_floats(find(*state, "World")->default_words, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12);
    assert_ints(find(*state, "Count")->words, 3);
    assert_ints(find(*state, "Switches")->words, 1, 0, 0);
    assert_floats(apply(*state, 0)->vertex->registers->floats + 80, 1.75F, 3.5F, 5.25F, 7);

    set_float(*state, "Time", 2);
    set_float(*state, "Lights[1].Color", 9);
    const dx9spv_applied_pass *applied = apply(*state, 0);
    assert_ptr_equal(applied->vertex->shader, effect->shaders[0]);
    assert_false(applied->pixel->sets_shader);
    assert_floats(applied->vertex->registers->floats + 80, 2, 4, 6, 8);
    assert_floats(applied->vertex->registers->floats + 32, 9, 0, 0, 0);
}

static void a_lone_shader_may_have_samplers_and_odd_types(void **state)
{
    open_bytes(*state, build_program(PROGRAM(.assembly = "ps_1_1\n tex t0\n mov r0, t0\n",
                                             .constants = CONSTANTS(
                                                 {{"Map", OBJECT(SAMPLER_2D)}, AT(SAMPLER, 0, 1)},
                                                 {{"Odd", STRUCT({"Wide", VECTOR(FLOAT, 5)})},
                                                  AT(FLOAT, 0, 2)}))));
    expect_warning(*state, "'Odd' is no parameter");
    assert_ptr_equal(apply(*state, 0)->pixel->samplers[0], find(*state, "Map"));
}

static void refuses_null_arguments(void **state)
{
    struct fixture *fixture = *state;
    assert_int_equal(dx9spv_effect_open(NULL, "", 0, &fixture->effect),
                     DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_int_equal(dx9spv_effect_open(fixture->compiler, NULL, 0, &fixture->effect),
                     DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_int_equal(dx9spv_effect_open_shader(fixture->compiler, "", 0, NULL),
                     DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_contains(dx9spv_compiler_error(fixture->compiler), "NULL");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(shows_numbers_with_their_annotations),
        FIXTURE_TEST(shows_arrays_of_nested_structs),
        FIXTURE_TEST(shows_column_major_values_row_by_row),
        FIXTURE_TEST(shows_strings_samplers_and_shaders),
        FIXTURE_TEST(shows_techniques_passes_and_states),
        FIXTURE_TEST(every_value_knows_its_index),
        FIXTURE_TEST(a_state_takes_a_list_of_any_length),
        FIXTURE_TEST(finds_only_whole_names_and_paths),
        FIXTURE_TEST(a_string_needs_no_nul_in_the_file),
        FIXTURE_TEST(opens_every_container),
        FIXTURE_TEST(opens_a_compressed_xnb_as_the_plain_one),
        FIXTURE_TEST(names_what_it_cannot_open),
        FIXTURE_TEST(refuses_states_that_make_no_sense),
        FIXTURE_TEST(an_error_points_at_its_field),
        FIXTURE_TEST(a_shader_with_a_faulty_table_still_opens),
        FIXTURE_TEST(a_lone_shader_gets_parameters_from_its_tables),
        FIXTURE_TEST(a_lone_shader_may_have_samplers_and_odd_types),
        FIXTURE_TEST(refuses_null_arguments),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
