/* The drop-in's effect functions over a backend that is not ours, as with FNA3D's OpenGL driver. */
#include "effect/samples.h"
#include "fna/host.h"
#include "fna/samples.h"
#include "fuzz/fuzzer.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>

enum { VERTEX = DX9SPV_STAGE_VERTEX, PIXEL = DX9SPV_STAGE_PIXEL };

static int set_up(void **state)
{
    *state = create_host();
    return 0;
}

static int tear_down(void **state)
{
    struct host *host = *state;
    const bool leaked = host->live_shaders || host->counter.live_blocks;
    free(host);
    return leaked;
}

static struct fna_effect *compile(struct host *host, struct bytes file)
{
    return MOJOSHADER_compileEffect(file.data, (uint32_t)file.size, NULL, 0, NULL, 0,
                                    &host->backend);
}

static struct fna_effect *load(struct host *host, const struct effect_spec *spec)
{
    const struct bytes file = build_effect(spec);
    struct fna_effect *effect = compile(host, file);
    free(file.data);
    if (effect->error_count)
        fail_msg("%s", effect->errors->message);
    return effect;
}

static uint32_t word_of(const struct fna_value *value)
{
    return *(const uint32_t *)value->data;
}

static void values_lie_as_fna_reads_them(void **state)
{
#define MATRIX NUMBERS(MATRIX_ROWS, FLOAT, 2, 3), .numbers = FLOATS(1, 2, 3, 4, 5, 6)
    const struct effect_spec spec = {
        .parameters =
            VALUES({"Matrix", "WORLD", MATRIX,
                    .annotations = VALUES({"Usual", MATRIX},
                                          {"Label", OBJECT(STRING), .string = "Some text"})},
                   {"Lights", STRUCT({"Color", VECTOR(FLOAT, 3)}, {"Power", SCALAR(FLOAT)}),
                    .element_count = 2, .numbers = FLOATS(1, 2, 3, 4, 5, 6, 7, 8)}),
    };
    struct fna_effect *effect = load(*state, &spec);
    const struct fna_parameter *matrix = &effect->parameters[0];
    const struct fna_value *const matrices[] = {&matrix->value, &matrix->annotations.values[0]};
    for (size_t i = 0; i < 2; i++) {
        assert_int_equal(matrices[i]->type.rows, 3);
        assert_int_equal(matrices[i]->type.columns, 2);
        assert_int_equal(matrices[i]->count, 12);
        assert_memory_equal(matrices[i]->data, FLOATS(1, 4, 0, 0, 2, 5, 0, 0, 3, 6, 0, 0), 48);
    }
    assert_string_equal(matrix->value.semantic, "WORLD");
    assert_string_equal(effect->objects[word_of(&matrix->annotations.values[1])].named.text,
                        "Some text");

    const struct fna_value *lights = find_value(effect, "Lights");
    assert_int_equal(lights->type.rows * lights->type.columns, 8);
    assert_int_equal(lights->type.member_count, 2);
    assert_string_equal(lights->type.members[1].name, "Power");
    assert_memory_equal(lights->data, FLOATS(1, 2, 3, 0, 4, 0, 0, 0, 5, 6, 7, 0, 8, 0, 0, 0), 64);
    MOJOSHADER_deleteEffect(effect);
}

static void writes_in_place_reach_the_registers(void **state)
{
    struct host *host = *state;
    struct fna_effect *effect = load(host, &skinned_effect);
    apply_afresh(effect, 0, &host->changes);
    const size_t allocations = host->counter.calls;
    ((float *)find_value(effect, "Bones")->data)[254 * 4 + 3] = 7;
    *(int32_t *)find_value(effect, "UseNext")->data = 256;
    MOJOSHADER_effectCommitChanges(effect);
    assert_true(host->floats[VERTEX][254][3] == 7);
    assert_memory_equal(host->bools[VERTEX], "\1\0\0", 4);
    assert_int_equal(host->counter.calls, allocations);
    MOJOSHADER_deleteEffect(effect);
}

static void a_pass_tells_its_states_and_samplers(void **state)
{
    struct host *host = *state;
    struct fna_effect *effect = load(host, &tint_effect);
    apply_afresh(effect, 0, &host->changes);
    for (uint32_t filter = 1; filter <= 2; filter++) {
        *(uint32_t *)find_value(effect, "Filter")->data = filter;
        host->changes.state_count = host->changes.pixel.count = 0;
        MOJOSHADER_effectCommitChanges(effect);
        assert_int_equal(host->changes.state_count, 1);
        assert_int_equal(host->changes.states[0].type, 147);
        assert_int_equal(host->changes.vertex.count, 0);
        assert_int_equal(host->changes.pixel.count, 1);
        const struct fna_slot *slot = host->changes.pixel.slots;
        assert_int_equal(slot->number, 2);
        assert_string_equal(texture_of(effect, slot), "Picture");
        assert_int_equal(slot->states[0].type, 4);
        assert_int_equal(slot->states[1].type, 10);
        assert_int_equal(word_of(&slot->states[1].value), filter);
    }
    MOJOSHADER_deleteEffect(effect);
}

static void samplers_that_are_no_parameters_have_their_textures(void **state)
{
#define SAMPLER_OF(texture)                                                                        \
    OBJECT(SAMPLER),                                                                               \
        .states = STATES({SET_TEXTURE, .value = {OBJECT(TEXTURE)}, .parameter = (texture)})
    struct host *host = *state;
    const struct program_spec shader = {
        .assembly = "ps_2_0\n",
        .constants =
            CONSTANTS({{"Layers", OBJECT(SAMPLER), .element_count = 2}, AT(SAMPLER, 3, 2)}),
    };
    const struct effect_spec spec = {
        .parameters = VALUES({"Ground", OBJECT(TEXTURE)},
                             {"Layers", SAMPLER_OF("Ground"), .element_count = 2}),
        .techniques = ONE_PASS(PIXEL_SHADER(&shader)),
    };
    struct fna_effect *effect = load(host, &spec);
    apply_afresh(effect, 0, &host->changes);
    const struct fna_slot *slots = host->changes.pixel.slots;
    assert_int_equal(host->changes.pixel.count, 2);
    assert_ptr_not_equal(slots[0].name, slots[1].name);
    assert_string_equal(texture_of(effect, &slots[0]), "Ground");
    assert_string_equal(texture_of(effect, &slots[1]), "Ground");
    MOJOSHADER_deleteEffect(effect);
}

/* As FNA's video player does. */
static void another_effect_may_interrupt_a_pass(void **state)
{
    struct host *host = *state;
    struct fna_effect *sprite = load(host, &sprite_effect);
    struct fna_effect *video = load(host, &skinned_effect);
    apply_afresh(sprite, 0, &host->changes);
    const void *const bound[] = {host->bound[VERTEX], host->bound[PIXEL]};

    struct fna_changes changes;
    uint32_t pass_count;
    MOJOSHADER_effectBegin(video, &pass_count, 1, &changes);
    MOJOSHADER_effectBeginPass(video, 0);
    assert_int_equal(pass_count, 1);
    assert_ptr_not_equal(host->bound[VERTEX], bound[VERTEX]);
    assert_true(host->floats[VERTEX][0][0] == 0);
    MOJOSHADER_effectEndPass(video);
    MOJOSHADER_effectEnd(video);

    MOJOSHADER_effectCommitChanges(sprite);
    assert_memory_equal(host->bound, bound, sizeof(bound));
    assert_true(host->floats[VERTEX][0][0] == 1);
    MOJOSHADER_deleteEffect(sprite);
    MOJOSHADER_deleteEffect(video);
}

static void expect_error(struct host *host, struct fna_effect *effect, const char *words)
{
    assert_int_equal(effect->error_count, 1);
    if (!strstr(effect->errors->message, words))
        fail_msg("%s", effect->errors->message);
    assert_int_equal(effect->parameter_count + effect->technique_count, 0);
    host->changes.state_count = 1;
    MOJOSHADER_effectSetTechnique(effect, NULL);
    apply_afresh(effect, 0, &host->changes);
    MOJOSHADER_effectCommitChanges(effect);
    assert_int_equal(host->changes.state_count, 0);
    assert_null(MOJOSHADER_cloneEffect(effect));
    MOJOSHADER_deleteEffect(effect);
}

static void a_bad_effect_has_an_error_and_does_nothing(void **state)
{
    struct host *host = *state;
    const struct bytes file = build_effect(&sprite_effect);
    const struct bytes last_shader =
        build_program(sprite_effect.techniques.items->passes.items->states.items[1].value.shaders);
    expect_error(host, compile(host, (struct bytes){file.data, file.size / 2}), "byte ");
    host->refused_size = last_shader.size;
    expect_error(host, compile(host, file), ": the backend refuses it");
    free(file.data);
    free(last_shader.data);
}

static void any_allocation_may_fail(void **state)
{
    struct host *host = *state;
    struct counting_allocator *counter = &host->counter;
    const struct bytes file = build_effect(&scene_effect);
    do {
        counter->fail_at++;
        counter->calls = counter->failures = 0;
        struct fna_effect *effect = compile(host, file);
        if (effect->error_count) {
            expect_error(host, effect, "out of memory");
        } else {
            struct fna_effect *clone = MOJOSHADER_cloneEffect(effect);
            assert_true(clone || counter->failures);
            MOJOSHADER_deleteEffect(effect);
            MOJOSHADER_deleteEffect(clone);
        }
        assert_int_equal(counter->live_blocks + host->live_shaders, 0);
    } while (counter->failures);
    free(file.data);
}

static void damaged_effects_pass_the_fuzzers_checks(void **state)
{
    const struct bytes file = build_effect(&scene_effect);
    (void)state;
    for (size_t at = 0; at < file.size; at += 4) {
        file.data[at] ^= 1;
        assert_int_equal(LLVMFuzzerTestOneInput(file.data, file.size), 0);
        file.data[at] ^= 1;
    }
    free(file.data);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(values_lie_as_fna_reads_them),
        TEST(writes_in_place_reach_the_registers),
        TEST(a_pass_tells_its_states_and_samplers),
        TEST(samplers_that_are_no_parameters_have_their_textures),
        TEST(another_effect_may_interrupt_a_pass),
        TEST(a_bad_effect_has_an_error_and_does_nothing),
        TEST(any_allocation_may_fail),
        cmocka_unit_test(damaged_effects_pass_the_fuzzers_checks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
