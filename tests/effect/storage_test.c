/* Parameters that the host writes in place. */
#include "effect/fixture.h"

#include <string.h>

union word {
    float number;
    int32_t integer;
};

/* It outlasts each test's effect. */
static union word storage[256];

static dx9spv_effect *open_in_place(struct fixture *fixture)
{
    dx9spv_effect *effect = open_bytes(fixture, build_effect(&scene_effect));
    memset(storage, 0xff, sizeof(storage));
    assert_in_range(effect->storage_size, 1, sizeof(storage) - 1);
    assert_int_equal(dx9spv_effect_use_storage(effect, storage), DX9SPV_OK);
    return effect;
}

static union word *at(const struct fixture *fixture, const char *name)
{
    return storage + find(fixture, name)->storage_offset / sizeof(*storage);
}

static void holds_each_vector_and_column_in_a_line(void **state)
{
    const dx9spv_effect *effect = open_in_place(*state);
    assert_floats(at(*state, "World"), 1, 4, 7, 10, 2, 5, 8, 11, 3, 6, 9, 12);
    assert_floats(at(*state, "Time"), 1.75F, 0, 0, 0);
    assert_ints(at(*state, "Switches"), 1, 0, 1, 0);
    assert_floats(at(*state, "Lights"), 1, 2, 3, 0, 4, 6, 8, 0, 5, 7, 9, 0, 10, 0, 0, 0, 11, 12, 13,
                  0);
    assert_floats(at(*state, "Lights[1].Cone.Range"), 20);
    assert_int_equal(find(*state, "Lights[1].Cone")->storage_size, 48);
    assert_int_equal(find(*state, "Pictures")->storage_size, 0);
    assert_int_equal(find(*state, "Tint")->annotations[1]->storage_size, 0);
    assert_int_equal(effect->storage_size, 16 * 16);
    assert_int_equal(storage[effect->storage_size / sizeof(*storage)].integer, -1);
}

static void a_write_reaches_the_registers_with_no_call(void **state)
{
    struct fixture *fixture = *state;
    open_in_place(fixture);
    const size_t calls = fixture->counter.calls;
    apply(fixture, 0);
    at(fixture, "World")[5].number = 50;
    const dx9spv_applied_pass *applied = apply(fixture, 0);
    assert_floats(applied->vertex->registers->floats, 1, 4, 7, 10, 2, 50, 8, 11);
    assert_int_equal(applied->changes, DX9SPV_CHANGED_VERTEX_REGISTERS);
    assert_int_equal(applied->preshaders_run, 0);
    assert_int_equal(fixture->counter.calls, calls);
}

static void states_and_preshaders_follow_a_write(void **state)
{
    const dx9spv_effect *effect = open_in_place(*state);
    apply(*state, 0);
    at(*state, "Time")->number = 3;
    at(*state, "Count")->integer = 9;
    const dx9spv_applied_pass *applied = apply(*state, 0);
    assert_int_equal(applied->preshaders_run, 3);
    assert_true(applied->changes & DX9SPV_CHANGED_STATES);
    assert_floats(applied->vertex->registers->floats + 80, 3, 6, 9, 12);
    assert_ints(applied->pass->states[3]->value->words, 9);
    at(*state, "Quality")->integer = 0;
    assert_ptr_equal(apply(*state, 0)->pixel->shader, effect->shaders[0]);
    assert_int_equal(apply(*state, 0)->preshaders_run, 0);
}

static void a_preshader_that_feeds_no_state_follows_too(void **state)
{
    dx9spv_effect_use_storage(open_bytes(*state, build_effect(&daylight_effect)), storage);
    assert_ints(apply(*state, 0)->pixel->registers->bools, 0);
    at(*state, "Hour")->number = 12;
    assert_ints(apply(*state, 0)->pixel->registers->bools, 1);
}

static void a_pass_that_only_copies_follows_writes_and_textures(void **state)
{
    const struct program_spec *shader =
        ANY_VERTEX_SHADER(.constants = CONSTANTS(
                              {{"World", NUMBERS(MATRIX_COLUMNS, FLOAT, 4, 3)}, AT(FLOAT, 0, 2)},
                              {{"Size", SCALAR(FLOAT)}, AT(FLOAT, 2, 1)}));
    dx9spv_effect *effect =
        open_bytes(*state, EFFECT(.parameters = VALUES({"Size", SCALAR(FLOAT)},
                                                       {"World", NUMBERS(MATRIX_ROWS, FLOAT, 4, 3)},
                                                       {"Map", OBJECT(TEXTURE)}),
                                  .techniques = VERTEX_SHADER_PASS(shader)));
    dx9spv_effect_use_storage(effect, storage);
    apply(*state, 0);
    at(*state, "World")[7].number = 7;
    at(*state, "World")[9].number = 9; /* in the column that the shader leaves out */
    at(*state, "Size")->number = 2;
    const dx9spv_applied_pass *applied = apply(*state, 0);
    assert_floats(applied->vertex->registers->floats, 0, 0, 0, 0, 0, 0, 0, 7, 2, 0, 0, 0);
    assert_int_equal(applied->changes, DX9SPV_CHANGED_VERTEX_REGISTERS);
    dx9spv_effect_set_texture(effect, find(*state, "Map"), 1);
    assert_true(apply(*state, 0)->changes & DX9SPV_CHANGED_STATES);
    dx9spv_effect_use_storage(effect, NULL);
    apply(*state, 0);
    assert_int_equal(apply(*state, 0)->changes, 0);
}

static void setters_and_writes_mix(void **state)
{
    open_in_place(*state);
    at(*state, "World")[1].number = 40;
    set_float(*state, "World", 100);
    assert_floats(at(*state, "World"), 100, 40, 7, 10);

    set_float(*state, "Count", 5);
    at(*state, "Count")->integer = 3; /* as it was at first */
    assert_ints(apply(*state, 0)->pass->states[3]->value->words, 3);
}

static void the_numbers_can_move_back(void **state)
{
    dx9spv_effect *effect = open_in_place(*state);
    at(*state, "World")[0].number = 30;
    apply(*state, 0);
    at(*state, "World")[0].number = 1; /* as it was at first */
    at(*state, "Tint")[1].number = 40;
    assert_int_equal(dx9spv_effect_use_storage(effect, NULL), DX9SPV_OK);
    memset(storage, 0, sizeof(storage));
    assert_floats(find(*state, "Tint")->words, 0.25F, 40);
    assert_floats(apply(*state, 0)->vertex->registers->floats, 1, 4);
}

static void refuses_wrong_arguments(void **state)
{
    dx9spv_effect *effect = open_in_place(*state);
    assert_int_equal(dx9spv_effect_use_storage(NULL, storage), DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_int_equal(dx9spv_effect_use_storage(effect, (char *)storage + 2),
                     DX9SPV_ERROR_INVALID_ARGUMENT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(holds_each_vector_and_column_in_a_line),
        FIXTURE_TEST(a_write_reaches_the_registers_with_no_call),
        FIXTURE_TEST(states_and_preshaders_follow_a_write),
        FIXTURE_TEST(a_preshader_that_feeds_no_state_follows_too),
        FIXTURE_TEST(a_pass_that_only_copies_follows_writes_and_textures),
        FIXTURE_TEST(setters_and_writes_mix),
        FIXTURE_TEST(the_numbers_can_move_back),
        FIXTURE_TEST(refuses_wrong_arguments),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
