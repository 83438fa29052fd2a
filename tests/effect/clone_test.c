/* A clone starts with its original's values, and then goes its own way. */
#include "effect/fixture.h"

#include <pthread.h>
#include <stdlib.h>

/* The clone becomes the fixture's effect. Returns the original. */
static dx9spv_effect *switch_to_clone(struct fixture *fixture)
{
    dx9spv_effect *original = fixture->effect;
    assert_int_equal(dx9spv_effect_clone(original, &fixture->effect), DX9SPV_OK);
    return original;
}

static void has_the_current_values_and_shares_the_shaders(void **state)
{
    struct fixture *fixture = *state;
    open_bytes(fixture, build_effect(&scene_effect));
    set_float(fixture, "Lights[1].Color", 9);
    set_float(fixture, "Time", 2);
    dx9spv_effect_set_texture(fixture->effect, find(fixture, "Pictures[1]"), 77);
    const dx9spv_effect_shader *shader = apply(fixture, 0)->pixel->shader;
    dx9spv_effect_destroy(switch_to_clone(fixture));

    assert_null(fixture->effect->techniques[0]->passes[0]->states[1]->value);
    assert_floats(find(fixture, "Lights[1].Color")->words, 9, 12, 13);
    assert_floats(find(fixture, "Lights[1].Color")->default_words, 11, 12, 13);
    const dx9spv_applied_pass *applied = apply(fixture, 0);
    assert_ptr_equal(applied->pixel->shader, shader);
    assert_floats(applied->vertex->registers->floats + 32, 9, 12, 13, 0);
    assert_floats(applied->vertex->registers->floats + 80, 2, 4, 6, 8);
    assert_ptr_equal(applied->pixel->samplers[5], find(fixture, "Layers[1]"));
    assert_ptr_equal(applied->pixel->textures[5], find(fixture, "Pictures[1]"));
    assert_int_equal(applied->pixel->textures[5]->texture, 77);
}

static void neither_changes_the_other(void **state)
{
    struct fixture *fixture = *state;
    open_bytes(fixture, build_effect(&scene_effect));
    const dx9spv_applied_pass *before = apply(fixture, 0);
    const dx9spv_parameter *time = find(fixture, "Time");
    dx9spv_effect *original = switch_to_clone(fixture);
    set_float(fixture, "Time", 3);
    set_float(fixture, "Count", 4);
    set_float(fixture, "Quality", 0);
    const dx9spv_applied_pass *applied = apply(fixture, 0);
    assert_ints(applied->pass->states[3]->value->words, 4);
    assert_floats(applied->pass->states[4]->value->words, 3);

    assert_floats(time->words, 1.75F);
    assert_ptr_equal(before->pass->states[1]->value->shader, original->shaders[1]);
    assert_ints(before->pass->states[3]->value->words, 3);
    assert_floats(before->pass->states[4]->value->words, 1.75F);
    assert_floats(before->vertex->registers->floats + 80, 1.75F);
    assert_int_equal(dx9spv_effect_set_floats(fixture->effect, time, FLOATS(1), 1),
                     DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_int_equal(dx9spv_effect_apply(fixture->effect, before->pass, &applied),
                     DX9SPV_ERROR_INVALID_ARGUMENT);
    dx9spv_effect_destroy(original);
}

static void takes_what_the_host_wrote_but_not_its_storage(void **state)
{
    struct fixture *fixture = *state;
    dx9spv_effect *effect = open_bytes(fixture, build_program(&scene_vertex_shader));
    float *storage = malloc(effect->storage_size);
    assert_non_null(storage);
    dx9spv_effect_use_storage(effect, storage);
    float *world = storage + find(fixture, "World")->storage_offset / sizeof(float);
    world[1] = 40;
    dx9spv_effect_destroy(switch_to_clone(fixture));
    world[1] = 50;
    assert_floats(find(fixture, "World")->words, 1, 2, 3, 40);
    assert_floats(apply(fixture, 0)->vertex->registers->floats, 1, 40);
    free(storage);
}

static void keeps_no_hold_on_the_clone_before_it(void **state)
{
    struct fixture *fixture = *state;
    open_bytes(fixture, build_effect(&scene_effect));
    dx9spv_effect_destroy(switch_to_clone(fixture));
    const size_t blocks = fixture->counter.live_blocks;
    for (int generation = 0; generation < 3; generation++)
        dx9spv_effect_destroy(switch_to_clone(fixture));
    assert_int_equal(fixture->counter.live_blocks, blocks);
    assert_ptr_equal(apply(fixture, 1)->pixel->textures[3], find(fixture, "Picture"));
}

/* Goes from clone to clone, and destroys them all. Returns NULL unless a result was wrong. */
static void *use_and_replace(void *first)
{
    dx9spv_effect *effect = first;
    bool is_right = true;
    for (int i = 0; i < 500 && effect; i++) {
        const float time = (float)i;
        const dx9spv_applied_pass *applied;
        dx9spv_effect_set_floats(effect, dx9spv_effect_find_parameter(effect, "Time"), &time, 1);
        dx9spv_effect_set_texture(effect, dx9spv_effect_find_parameter(effect, "Picture"), 1);
        dx9spv_effect_apply(effect, effect->techniques[0]->passes[0], &applied);
        is_right &= applied->vertex->registers->floats[81] == 2 * time;
        dx9spv_effect *original = effect;
        is_right &= dx9spv_effect_clone(original, &effect) == DX9SPV_OK;
        dx9spv_effect_destroy(original);
    }
    dx9spv_effect_destroy(effect);
    return is_right ? NULL : first;
}

static void clones_come_and_go_on_any_thread(void **state)
{
    (void)state;
    const struct bytes file = build_effect(&scene_effect);
    dx9spv_compiler *compiler = dx9spv_compiler_create(NULL);
    dx9spv_effect *effects[3];
    pthread_t threads[LENGTH(effects)];
    assert_int_equal(dx9spv_effect_open(compiler, file.data, file.size, &effects[0]), DX9SPV_OK);
    dx9spv_compiler_destroy(compiler);
    free(file.data);
    for (size_t i = 1; i < LENGTH(effects); i++)
        assert_int_equal(dx9spv_effect_clone(effects[0], &effects[i]), DX9SPV_OK);
    for (size_t i = 0; i < LENGTH(effects); i++)
        assert_int_equal(pthread_create(&threads[i], NULL, use_and_replace, effects[i]), 0);
    for (size_t i = 0; i < LENGTH(effects); i++) {
        void *fault;
        assert_int_equal(pthread_join(threads[i], &fault), 0);
        assert_null(fault);
    }
}

static void refuses_null_arguments(void **state)
{
    dx9spv_effect *effect = open_bytes(*state, build_effect(&daylight_effect));
    assert_int_equal(dx9spv_effect_clone(effect, NULL), DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_int_equal(dx9spv_effect_clone(NULL, &effect), DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_null(effect);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(has_the_current_values_and_shares_the_shaders),
        FIXTURE_TEST(neither_changes_the_other),
        FIXTURE_TEST(takes_what_the_host_wrote_but_not_its_storage),
        FIXTURE_TEST(keeps_no_hold_on_the_clone_before_it),
        cmocka_unit_test(clones_come_and_go_on_any_thread),
        FIXTURE_TEST(refuses_null_arguments),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
