/* A pass's textures and sampler states add up in order, as on a device. */
#include "effect/fixture.h"

enum { ADDRESS_U = 1, MIN_FILTER = 6 }; /* D3DSAMPLERSTATETYPE */

#define NUMBER(number) .value = {SCALAR(INT), .numbers = INTS(number)}
#define TEXTURE(name) .value = {OBJECT(TEXTURE)}, .parameter = (name)
#define SAMPLER(name) .value = {OBJECT(SAMPLER)}, .parameter = (name)
#define SHADER(program) .value = {OBJECT(PIXEL_SHADER), .shaders = &(program)}
#define SAMPLING(sampler)                                                                          \
    {                                                                                              \
        "ps_1_1\n tex t0\n mov r0, t0\n",                                                          \
            CONSTANTS({{sampler, OBJECT(SAMPLER_2D)}, AT(SAMPLER, 0, 1)})                          \
    }

static const struct program_spec reads_full = SAMPLING("Full");
static const struct program_spec reads_filtered = SAMPLING("Filtered");
static const struct program_spec reads_bare = SAMPLING("Bare");

static const struct value_spec parameters[] = {
    {"Ground", OBJECT(TEXTURE)},
    {"Sky", OBJECT(TEXTURE)},
    {"Filter", SCALAR(INT), .numbers = INTS(1)},
    {"Full", OBJECT(SAMPLER),
     .states = STATES({SET_TEXTURE, TEXTURE("Ground")}, {SET_ADDRESS_U, NUMBER(3)},
                      {SET_MIN_FILTER, NUMBER(2)})},
    {"Filtered", OBJECT(SAMPLER),
     .states = STATES({SET_MIN_FILTER, NUMBER(0), .parameter = "Filter"})},
    {"Bare", OBJECT(SAMPLER)},
};

static const dx9spv_applied_pass *open_and_apply(struct fixture *fixture, struct pass_spec pass)
{
    const struct technique_spec technique = {.passes = {&pass, 1}};
    open_bytes(fixture, EFFECT(.parameters = {parameters, LENGTH(parameters)},
                               .techniques = {&technique, 1}));
    return apply(fixture, 0);
}

#define APPLY(fixture, ...)                                                                        \
    open_and_apply(fixture, (struct pass_spec){.states = STATES(__VA_ARGS__)})

static void expect_states(const dx9spv_sampler_states *states, uint32_t address, uint32_t filter)
{
    assert_int_equal(states->mask, 1U << ADDRESS_U | 1U << MIN_FILTER);
    assert_int_equal(states->values[ADDRESS_U], address);
    assert_int_equal(states->values[MIN_FILTER], filter);
}

static void a_sampler_with_no_states_replaces_nothing(void **state)
{
    const dx9spv_applied_stage *pixel =
        APPLY(*state, {SET_SAMPLER, SAMPLER("Full")}, {SET_PIXEL_SHADER, SHADER(reads_bare)})
            ->pixel;
    assert_ptr_equal(pixel->textures[0], find(*state, "Ground"));
    assert_ptr_equal(pixel->samplers[0], find(*state, "Full"));
    expect_states(&pixel->sampler_states[0], 3, 2);

    pixel = APPLY(*state, {SET_PIXEL_SHADER, SHADER(reads_bare)})->pixel;
    assert_ptr_equal(pixel->samplers[0], find(*state, "Bare"));
    assert_int_equal(pixel->slot_mask, 1);
    assert_int_equal(pixel->texture_mask | pixel->sampler_states[0].mask, 0);
}

static void a_later_sampler_replaces_only_its_own_states(void **state)
{
    const dx9spv_applied_stage *pixel =
        APPLY(*state, {SET_SAMPLER, SAMPLER("Full")}, {SET_PIXEL_SHADER, SHADER(reads_filtered)})
            ->pixel;
    assert_ptr_equal(pixel->textures[0], find(*state, "Ground"));
    assert_ptr_equal(pixel->samplers[0], find(*state, "Filtered"));
    expect_states(&pixel->sampler_states[0], 3, 1);
    set_float(*state, "Filter", 3);
    expect_states(&apply(*state, 0)->pixel->sampler_states[0], 3, 3);
}

static void the_later_of_a_state_and_a_shader_wins(void **state)
{
    const dx9spv_applied_stage *pixel =
        APPLY(*state, {SET_MIN_FILTER, NUMBER(1)}, {SET_TEXTURE, TEXTURE("Sky")},
              {SET_PIXEL_SHADER, SHADER(reads_full)})
            ->pixel;
    assert_ptr_equal(pixel->textures[0], find(*state, "Ground"));
    expect_states(&pixel->sampler_states[0], 3, 2);

    pixel = APPLY(*state, {SET_PIXEL_SHADER, SHADER(reads_full)}, {SET_MIN_FILTER, NUMBER(1)},
                  {SET_TEXTURE, TEXTURE("Sky")})
                ->pixel;
    assert_ptr_equal(pixel->textures[0], find(*state, "Sky"));
    expect_states(&pixel->sampler_states[0], 3, 1);
}

static void a_null_texture_is_set_too(void **state)
{
    const dx9spv_applied_stage *pixel =
        APPLY(*state, {SET_SAMPLER, 1, SAMPLER("Full")},
              {SET_TEXTURE, 1, .value = {OBJECT(TEXTURE)}}, {SET_TEXTURE, 2, NUMBER(0)})
            ->pixel;
    assert_int_equal(pixel->texture_mask, 0x6);
    assert_null(pixel->textures[1]);
    assert_null(pixel->textures[2]);
}

static void slots_are_numbered_as_on_a_device(void **state)
{
    const dx9spv_applied_pass *applied =
        APPLY(*state, {SET_TEXTURE, 15, TEXTURE("Sky")}, {SET_TEXTURE, 16, TEXTURE("Sky")},
              {SET_SAMPLER, 256, SAMPLER("Full")}, {SET_TEXTURE, 257, TEXTURE("Ground")},
              {SET_MIN_FILTER, 260, NUMBER(2)}, {SET_MIN_FILTER, UINT32_MAX, NUMBER(2)},
              {SET_CULL_MODE, NUMBER(2)});
    assert_int_equal(applied->pixel->slot_mask, 1U << 15);
    assert_int_equal(applied->vertex->slot_mask, 0x9);
    assert_ptr_equal(applied->vertex->textures[0], find(*state, "Ground"));
    assert_int_equal(applied->vertex->sampler_states[3].values[MIN_FILTER], 2);
}

static void the_next_pass_starts_with_empty_slots(void **state)
{
    open_bytes(*state, build_effect(&scene_effect));
    assert_int_equal(apply(*state, 0)->pixel->slot_mask, 0x32);
    const dx9spv_applied_stage *pixel = apply(*state, 1)->pixel;
    assert_int_equal(pixel->slot_mask, 0x8);
    assert_int_equal(pixel->texture_mask, 0x8);
    assert_int_equal(pixel->sampler_states[1].mask, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(a_sampler_with_no_states_replaces_nothing),
        FIXTURE_TEST(a_later_sampler_replaces_only_its_own_states),
        FIXTURE_TEST(the_later_of_a_state_and_a_shader_wins),
        FIXTURE_TEST(a_null_texture_is_set_too),
        FIXTURE_TEST(slots_are_numbered_as_on_a_device),
        FIXTURE_TEST(the_next_pass_starts_with_empty_slots),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
