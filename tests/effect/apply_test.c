/* Setting parameters, and what applying a pass then gives. */
#include "effect/fixture.h"

#include <math.h>

enum { SHADED, PLAIN }; /* the scene's passes */

static void lays_out_matrices_and_structs_as_the_table_says(void **state)
{
    open_bytes(*state, build_effect(&scene_effect));
    const dx9spv_applied_stage *vertex = apply(*state, SHADED)->vertex;
    const float *floats = vertex->registers->floats;
    assert_floats(floats, 1, 4, 7, 10, 2, 5, 8, 11, 3, 6, 9, 12);
    assert_floats(floats + 16, 1, 2, 3, 0, 4, 6, 8, 0, 5, 7, 9, 0, 10, 0, 0, 0);
    /* The table leaves out the second light's last register. */
    assert_floats(floats + 32, 11, 12, 13, 0, 14, 16, 18, 0, 15, 17, 19, 0, 0, 0, 0, 0);
    assert_int_equal(vertex->registers->float_count, 21);
    assert_memory_equal(vertex->filled_floats, "\1\1\1\0\1\1\1\1\1\1\1\0\1\0\0\0\0\0\0\0\1", 21);
}

static void fills_the_register_set_that_the_table_names(void **state)
{
    open_bytes(*state, build_effect(&scene_effect));
    const dx9spv_applied_stage *vertex = apply(*state, SHADED)->vertex;
    assert_floats(vertex->registers->floats + 48, 3, 0, 0, 0);
    assert_ints(vertex->registers->ints, 3, 0, 0, 0, 2, 0, 0, 0);
    assert_ints(vertex->registers->bools, 1, 0, 0, 1);
    assert_memory_equal(vertex->filled_ints, "\1\1", 2);
    assert_memory_equal(vertex->filled_bools, "\1\1\0\1", 4);
}

static void a_count_for_loop_gets_a_step(void **state)
{
    const struct program_spec *shader =
        PROGRAM(.assembly = "vs_2_0\n rep i0\n endrep\n loop aL, i1\n endloop\n mov oPos, c0\n",
                .constants = CONSTANTS({{"N", SCALAR(INT)}, AT(INT, 0, 1)},
                                       {{"N", SCALAR(INT)}, AT(INT, 1, 1)}));
    open_bytes(*state, EFFECT(.parameters = VALUES({"N", SCALAR(INT), .numbers = INTS(5)}),
                              .techniques = VERTEX_SHADER_PASS(shader)));
    assert_ints(apply(*state, 0)->vertex->registers->ints, 5, 0, 0, 0, 5, 0, 1, 0);
}

static void chooses_a_shader_from_an_array(void **state)
{
    const dx9spv_effect *effect = open_bytes(*state, build_effect(&scene_effect));
    const struct {
        float index;
        uint32_t sets_shader;
        const dx9spv_effect_shader *shader;
    } cases[] = {
        {1, 1, effect->shaders[1]},
        {0, 1, effect->shaders[0]},
        {2, 1, NULL},
        {3, 0, NULL},
        {-1, 1, effect->shaders[0]},
        {-2, 0, NULL},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        set_float(*state, "Quality", cases[i].index);
        const dx9spv_applied_pass *applied = apply(*state, SHADED);
        assert_int_equal(applied->pixel->sets_shader, cases[i].sets_shader);
        assert_ptr_equal(applied->pixel->shader, cases[i].shader);
        assert_int_equal(applied->pass->states[1]->value != NULL, cases[i].sets_shader);
    }
}

static void an_index_that_reads_no_parameter_is_computed_too(void **state)
{
    const struct program_spec shaders[] = {{0}, {.assembly = "vs_1_1\n mov oPos, c0\n"}};
    const struct program_spec *one =
        PROGRAM(.literals = LITERALS(1),
                .code = CODE({FX_MOV, 1, REG(FLOAT_OUT, 0), {REG(LITERAL, 0)}}));
    const dx9spv_effect *effect = open_bytes(
        *state, EFFECT(.parameters = VALUES({"Shaders", OBJECT(VERTEX_SHADER), .element_count = 2,
                                             .shaders = shaders}),
                       .techniques = ONE_PASS({SET_VERTEX_SHADER, .value = {OBJECT(VERTEX_SHADER)},
                                               .parameter = "Shaders", .preshader = one})));
    assert_ptr_equal(apply(*state, 0)->vertex->shader, effect->shaders[0]);
}

static void states_follow_parameters_and_expressions(void **state)
{
    open_bytes(*state, build_effect(&scene_effect));
    set_float(*state, "Count", 200);
    set_float(*state, "Time", 2.75F);
    const dx9spv_applied_pass *applied = apply(*state, SHADED);
    assert_ints(applied->pass->states[3]->value->words, 200);
    assert_floats(applied->pass->states[4]->value->words, 2.75F);
    assert_ints(applied->pixel->samplers[1]->states[2]->value->words, 2);
}

static void gives_each_slot_its_sampler_and_texture(void **state)
{
    dx9spv_effect *effect = open_bytes(*state, build_effect(&scene_effect));
    assert_int_equal(dx9spv_effect_set_texture(effect, find(*state, "Picture"), UINT64_MAX),
                     DX9SPV_OK);
    const dx9spv_applied_pass *applied = apply(*state, SHADED);
    assert_null(applied->pixel->samplers[0]);
    assert_ptr_equal(applied->pixel->samplers[1], find(*state, "Diffuse"));
    assert_int_equal(applied->pixel->textures[1]->texture, UINT64_MAX);
    assert_ptr_equal(applied->pixel->samplers[5], find(*state, "Layers[1]"));
    assert_ptr_equal(applied->pixel->textures[5], find(*state, "Pictures[1]"));

    set_float(*state, "Quality", 0);
    applied = apply(*state, PLAIN);
    assert_null(applied->pixel->samplers[1]);
    assert_null(applied->pixel->textures[1]);
    assert_ptr_equal(applied->pixel->samplers[3], find(*state, "Diffuse"));
    assert_ptr_equal(applied->vertex->textures[1], find(*state, "Pictures[0]"));
}

static void states_fill_registers_and_the_rest_keep_their_values(void **state)
{
    open_bytes(*state, build_effect(&scene_effect));
    apply(*state, SHADED);
    const dx9spv_applied_pass *applied = apply(*state, PLAIN);
    assert_floats(applied->pixel->registers->floats + 8, 0.25F, 0.5F, 0.75F, 1);
    assert_floats(applied->pixel->registers->floats + 20, 14, 15, 16, 17, 18, 19, 0, 0);
    assert_ints(applied->pixel->registers->ints + 8, 4, 3, 2, 1);
    assert_ints(applied->vertex->registers->bools + 6, 1, 0, 1);
    assert_true(applied->vertex->sets_shader);
    assert_null(applied->vertex->shader);
    assert_floats(applied->vertex->registers->floats, 1, 4, 7, 10);
    assert_false(applied->vertex->filled_floats[0]);
}

static void preshaders_run_only_when_their_inputs_change(void **state)
{
    open_bytes(*state, build_effect(&scene_effect));
    assert_int_equal(apply(*state, SHADED)->preshaders_run, 6);
    assert_int_equal(apply(*state, SHADED)->preshaders_run, 0);
    set_float(*state, "Tint", 9);
    set_float(*state, "Time", 1.75F); /* as it was */
    assert_int_equal(apply(*state, SHADED)->preshaders_run, 0);

    /* The vertex shader's, FogStart's and MinFilter's. The other pass shares the last. */
    set_float(*state, "Time", 3);
    assert_int_equal(apply(*state, PLAIN)->preshaders_run, 1);
    const dx9spv_applied_pass *applied = apply(*state, SHADED);
    assert_int_equal(applied->preshaders_run, 2);
    assert_floats(applied->vertex->registers->floats + 80, 3, 6, 9, 12);
}

static void results_of_a_preshader_come_back_after_another_pass(void **state)
{
    const struct program_spec *shader =
        ANY_VERTEX_SHADER(.preshader =
                              PROGRAM(.constants =
                                          CONSTANTS({{"Pair", SCALAR(FLOAT), .element_count = 2},
                                                     AT(FLOAT, 0, 2)}),
                                      .code =
                                          CODE({FX_MOV, 1, REG(FLOAT_OUT, 0), {REG(INPUT, 4)}})));
    open_bytes(
        *state,
        EFFECT(.parameters = VALUES({"Pair", SCALAR(FLOAT), .element_count = 2}),
               .techniques = TECHNIQUES(
                   {.passes = PASSES(
                        {.states = STATES({SET_VERTEX_SHADER,
                                           .value = {OBJECT(VERTEX_SHADER), .shaders = shader}})},
                        {.states = STATES({SET_VERTEX_FLOATS, .value = {VECTOR(FLOAT, 4)}})})})));
    apply(*state, 0);
    set_float(*state, "Pair[1]", 7); /* an element counts as its array */
    assert_floats(apply(*state, 0)->vertex->registers->floats, 7);
    assert_floats(apply(*state, 1)->vertex->registers->floats, 0);
    const dx9spv_applied_pass *applied = apply(*state, 0);
    assert_int_equal(applied->preshaders_run, 0);
    assert_floats(applied->vertex->registers->floats, 7);
}

static void says_what_may_have_changed(void **state)
{
    enum { VERTEX = DX9SPV_CHANGED_VERTEX_REGISTERS, PIXEL = DX9SPV_CHANGED_PIXEL_REGISTERS };
    enum { ALL = VERTEX | PIXEL | DX9SPV_CHANGED_STATES };
    dx9spv_effect *effect = open_bytes(*state, build_effect(&scene_effect));
    assert_int_equal(apply(*state, SHADED)->changes, ALL);
    assert_int_equal(apply(*state, SHADED)->changes, 0);
    set_float(*state, "Tint", 2); /* which this pixel shader does not read */
    assert_int_equal(apply(*state, SHADED)->changes, 0);
    set_float(*state, "World", 2);
    assert_int_equal(apply(*state, SHADED)->changes, VERTEX);
    set_float(*state, "Quality", 0);
    assert_int_equal(apply(*state, SHADED)->changes, ALL);
    set_float(*state, "Tint", 3);
    assert_int_equal(apply(*state, SHADED)->changes, PIXEL);
    dx9spv_effect_set_texture(effect, find(*state, "Picture"), 5);
    assert_int_equal(apply(*state, SHADED)->changes, DX9SPV_CHANGED_STATES);
    dx9spv_effect_set_texture(effect, find(*state, "Picture"), 5);
    assert_int_equal(apply(*state, SHADED)->changes, 0);
    assert_int_equal(apply(*state, PLAIN)->changes, ALL);
}

static void gives_the_filled_registers_as_few_ranges(void **state)
{
    enum {
        B = DX9SPV_REGISTER_SET_BOOL,
        I = DX9SPV_REGISTER_SET_INT,
        F = DX9SPV_REGISTER_SET_FLOAT
    };
    open_bytes(*state, build_effect(&scene_effect));
    const dx9spv_applied_stage *vertex = apply(*state, SHADED)->vertex;
    assert_int_equal(vertex->filled_range_count, 7);
    assert_ints(vertex->filled_ranges, B, 0, 2, B, 3, 1, I, 0, 2, F, 0, 3, F, 4, 7, F, 12, 1, F, 20,
                1);
    vertex = apply(*state, PLAIN)->vertex;
    assert_int_equal(vertex->filled_range_count, 1);
    assert_ints(vertex->filled_ranges, B, 6, 3);
}

static void a_change_does_not_undo_what_overwrites_it(void **state)
{
    const struct program_spec *plain =
        ANY_VERTEX_SHADER(.constants = CONSTANTS({{"A", SCALAR(FLOAT)}, AT(FLOAT, 0, 1)}));
    const struct program_spec *overlapping =
        ANY_VERTEX_SHADER(.constants = CONSTANTS({{"A", SCALAR(FLOAT)}, AT(FLOAT, 0, 1)},
                                                 {{"B", SCALAR(FLOAT)}, AT(FLOAT, 0, 1)}));
    const struct pass_spec passes[] = {
        {.states =
             STATES({SET_VERTEX_SHADER, .value = {OBJECT(VERTEX_SHADER), .shaders = overlapping}})},
        {.states = STATES({SET_VERTEX_SHADER, .value = {OBJECT(VERTEX_SHADER), .shaders = plain}},
                          {SET_VERTEX_FLOATS, .value = {SCALAR(FLOAT), .numbers = FLOATS(7)}})},
    };
    open_bytes(*state, EFFECT(.parameters = VALUES({"A", SCALAR(FLOAT)},
                                                   {"B", SCALAR(FLOAT), .numbers = FLOATS(7)}),
                              .techniques = TECHNIQUES({.passes = {passes, LENGTH(passes)}})));
    for (uint32_t pass = 0; pass < LENGTH(passes); pass++) {
        apply(*state, pass);
        set_float(*state, "A", (float)pass + 1);
        assert_floats(apply(*state, pass)->vertex->registers->floats, 7);
    }
}

/* The common shapes have code of their own, as single values and as arrays. */
static void expect_shape_in_registers(struct fixture *fixture, struct value_spec value,
                                      bool by_columns)
{
    const uint32_t value_count = value.element_count ? value.element_count : 1;
    const uint32_t lines = by_columns ? value.columns : value.rows;
    struct constant_spec constant = {value, AT(FLOAT, 0, value_count * lines)};
    constant.value.type_class = by_columns ? DX9SPV_CLASS_MATRIX_COLUMNS : DX9SPV_CLASS_MATRIX_ROWS;
    dx9spv_effect *effect = open_bytes(
        fixture,
        EFFECT(.parameters = {&value, 1},
               .techniques = VERTEX_SHADER_PASS(ANY_VERTEX_SHADER(.constants = {&constant, 1}))));
    apply(fixture, 0);
    float numbers[32];
    float wanted[8][4] = {{0}};
    uint32_t count = 0;
    for (uint32_t first = 0; first < value_count * lines; first += lines) {
        for (uint32_t row = 0; row < value.rows; row++) {
            for (uint32_t column = 0; column < value.columns; column++, count++) {
                numbers[count] = (float)count + 1;
                wanted[first + (by_columns ? column : row)][by_columns ? row : column] =
                    numbers[count];
            }
        }
    }
    dx9spv_effect_set_floats(effect, effect->parameters[0], numbers, count);
    assert_memory_equal(effect->parameters[0]->words, numbers, count * sizeof(float));
    assert_memory_equal(apply(fixture, 0)->vertex->registers->floats, wanted,
                        constant.count * sizeof(wanted[0]));
}

static void every_shape_reaches_the_registers(void **state)
{
    for (uint32_t shape = 0; shape < 4 * 4; shape++) {
        for (uint32_t variant = 0; variant < 2 * 2 * 2; variant++) {
            struct value_spec value = {"A",
                                       NUMBERS(MATRIX_ROWS, FLOAT, shape / 4 + 1, shape % 4 + 1),
                                       .element_count = variant & 2};
            if (variant & 4)
                value.type_class = DX9SPV_CLASS_VECTOR;
            expect_shape_in_registers(*state, value, variant & 1);
        }
    }
}

static void setting_and_applying_allocate_nothing(void **state)
{
    struct fixture *fixture = *state;
    open_bytes(fixture, build_effect(&scene_effect));
    dx9spv_compiler_destroy(fixture->compiler); /* the effect outlives it */
    fixture->compiler = NULL;
    const size_t calls = fixture->counter.calls;
    set_float(fixture, "Time", 4);
    assert_int_equal(apply(fixture, SHADED)->preshaders_run, 6);
    apply(fixture, PLAIN);
    assert_int_equal(fixture->counter.calls, calls);
}

static void setters_convert_to_each_member(void **state)
{
    dx9spv_effect *effect = open_bytes(
        *state,
        EFFECT(.parameters = VALUES({"S", STRUCT({"F", SCALAR(FLOAT)}, {"T", OBJECT(TEXTURE)},
                                                 {"I", VECTOR(INT, 2)}, {"B", SCALAR(BOOL)})})));
    const dx9spv_parameter *mixed = find(*state, "S");
    dx9spv_effect_set_floats(effect, mixed, FLOATS(0.5F, -2.9F, NAN, 0.25F), 4);
    assert_floats(mixed->words, 0.5F);
    assert_ints(mixed->words + 1, -2, INT32_MIN, 1);
    dx9spv_effect_set_ints(effect, mixed, INTS(-3, 8), 2);
    assert_floats(mixed->words, -3);
    assert_ints(mixed->words + 1, 8, INT32_MIN, 1);
    dx9spv_effect_set_bools(effect, mixed, INTS(-3, 8, 0, 0), 4);
    assert_floats(mixed->words, 1);
    assert_ints(mixed->words + 1, 1, 0, 0);
    dx9spv_effect_set_words(effect, mixed, mixed->default_words, 4);
    assert_ints(mixed->words, 0, 0, 0, 0);
}

static void wrong_arguments_change_nothing(void **state)
{
    struct fixture *fixture = *state;
    dx9spv_effect *other = open_bytes(fixture, build_effect(&scene_effect));
    fixture->effect = NULL;
    dx9spv_effect *effect = open_bytes(fixture, build_effect(&scene_effect));
    const dx9spv_parameter *tint = find(fixture, "Tint");
    const dx9spv_pass *pass = effect->techniques[0]->passes[0];
    const float *nines = FLOATS(9, 9, 9, 9, 9);
    const dx9spv_applied_pass *applied = apply(fixture, SHADED);
    const dx9spv_result results[] = {
        dx9spv_effect_set_floats(effect, tint, nines, 5),
        dx9spv_effect_set_floats(effect, tint, NULL, 4),
        dx9spv_effect_set_floats(effect, NULL, nines, 4),
        dx9spv_effect_set_floats(NULL, tint, nines, 4),
        dx9spv_effect_set_floats(other, tint, nines, 4),
        dx9spv_effect_set_floats(effect, tint->annotations[1], nines, 1),
        dx9spv_effect_set_floats(effect, pass->states[2]->value, nines, 1),
        dx9spv_effect_set_floats(effect, find(fixture, "Picture"), nines, 1),
        dx9spv_effect_set_texture(effect, tint, 1),
        dx9spv_effect_set_texture(effect, find(fixture, "Pictures"), 1),
        dx9spv_effect_set_texture(other, find(fixture, "Picture"), 1),
        dx9spv_effect_apply(other, pass, &applied),
        dx9spv_effect_apply(NULL, pass, &applied),
        dx9spv_effect_apply(effect, NULL, &applied),
        dx9spv_effect_apply(effect, pass, NULL),
    };
    dx9spv_effect_destroy(other);
    for (size_t i = 0; i < LENGTH(results); i++)
        assert_int_equal(results[i], DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_null(applied);
    assert_floats(tint->words, 0.25F, 0.5F, 0.75F, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(lays_out_matrices_and_structs_as_the_table_says),
        FIXTURE_TEST(fills_the_register_set_that_the_table_names),
        FIXTURE_TEST(a_count_for_loop_gets_a_step),
        FIXTURE_TEST(chooses_a_shader_from_an_array),
        FIXTURE_TEST(an_index_that_reads_no_parameter_is_computed_too),
        FIXTURE_TEST(states_follow_parameters_and_expressions),
        FIXTURE_TEST(gives_each_slot_its_sampler_and_texture),
        FIXTURE_TEST(states_fill_registers_and_the_rest_keep_their_values),
        FIXTURE_TEST(preshaders_run_only_when_their_inputs_change),
        FIXTURE_TEST(results_of_a_preshader_come_back_after_another_pass),
        FIXTURE_TEST(says_what_may_have_changed),
        FIXTURE_TEST(gives_the_filled_registers_as_few_ranges),
        FIXTURE_TEST(a_change_does_not_undo_what_overwrites_it),
        FIXTURE_TEST(every_shape_reaches_the_registers),
        FIXTURE_TEST(setting_and_applying_allocate_nothing),
        FIXTURE_TEST(setters_convert_to_each_member),
        FIXTURE_TEST(wrong_arguments_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
