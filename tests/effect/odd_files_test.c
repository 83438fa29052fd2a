/* What is odd, empty or unknown in a file costs only the part that it is in. */
#include "effect/fixture.h"

#define COMMENT(word_count) (0xfffeU | (word_count) << 16)

enum { FXLC = 0x434c5846, CLIT = 0x54494c43, FX_2_1 = 0x46580201, END = 0xffff };

static const struct program_spec tint_shader = {
    .assembly = "ps_2_0\n mov oC0, c0\n",
    .constants = CONSTANTS({{"Tint", VECTOR(FLOAT, 4)}, AT(FLOAT, 0, 1)}),
};

#define TINT                                                                                       \
    {                                                                                              \
        "Tint", VECTOR(FLOAT, 4), .numbers = FLOATS(0.25F, 0.5F, 0.75F, 1)                         \
    }
#define PIXEL_SHADER_STATE(program)                                                                \
    {                                                                                              \
        SET_PIXEL_SHADER, .value = { OBJECT(PIXEL_SHADER), .shaders = (program) }                  \
    }

static void expect_tint(const struct fixture *fixture)
{
    assert_floats(apply(fixture, 0)->pixel->registers->floats, 0.25F, 0.5F, 0.75F, 1);
}

/* Shortens the PRES comment to `payload`, and makes its rest a comment of no meaning. */
static struct bytes with_preshader(struct bytes file, const int32_t *payload, uint32_t word_count)
{
    size_t at = bytes_find(file, "PRES", 4);
    const uint32_t length = bytes_get_word(file, at - 4) >> 16;
    bytes_set_word(file, at - 4, COMMENT(1 + word_count));
    for (uint32_t i = 0; i < word_count; i++)
        bytes_set_word(file, at += 4, (uint32_t)payload[i]);
    bytes_set_word(file, at + 4, COMMENT(length - word_count - 2));
    bytes_set_word(file, at + 8, 0);
    return file;
}

static void a_preshader_may_be_empty_or_odd(void **state)
{
    static const struct {
        int32_t payload[8];
        uint32_t word_count;
        uint32_t preshader_count;
    } cases[] = {
        {{0}, 0, 0},
        {{FX_2_1}, 1, 0},
        {{FX_2_1, END}, 2, 0},
        {{1, 2, 3}, 3, 0},
        {{FX_2_1, COMMENT(1), FXLC, END}, 4, 0},
        {{FX_2_1, COMMENT(100), FXLC, 0}, 4, 0},
        {{FX_2_1 - 0x101, COMMENT(2), FXLC, 0, END}, 5, 1},
        {{FX_2_1, COMMENT(1), CLIT, COMMENT(2), FXLC, 0, COMMENT(100)}, 7, 1},
    };
    struct program_spec shader = tint_shader;
    shader.preshader = scene_vertex_shader.preshader;
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const struct bytes files[] = {
            build_program(&shader),
            EFFECT(.parameters = VALUES(TINT), .techniques = ONE_PASS(PIXEL_SHADER_STATE(&shader))),
        };
        for (size_t k = 0; k < LENGTH(files); k++) {
            const struct bytes file =
                with_preshader(files[k], cases[i].payload, cases[i].word_count);
            assert_int_equal(open_bytes(*state, file)->preshader_count, cases[i].preshader_count);
        }
        expect_tint(*state);
    }
}

static void an_empty_expression_leaves_the_constant(void **state)
{
    const struct program_spec *empty = &(const struct program_spec){0};
    open_bytes(*state,
               EFFECT(.techniques = ONE_PASS({SET_ALPHA_REF, .preshader = empty,
                                              .value = {SCALAR(INT), .numbers = INTS(7)}})));
    const dx9spv_effect_state *alpha = apply(*state, 0)->pass->states[0];
    assert_int_equal(alpha->source, DX9SPV_SOURCE_CONSTANT);
    assert_ints(alpha->value->words, 7);
}

static void a_value_of_an_unknown_type_keeps_its_place(void **state)
{
    const struct value_spec odd[] = {
        {"Odd", OBJECT(PIXEL_FRAGMENT)},
        {"Odd", OBJECT(VOID)},
        {"Odd", VECTOR(FLOAT, 5)},
        {"Odd", VECTOR(FLOAT, 0)},
        {"Odd", NUMBERS(SCALAR, STRING, 1, 1)},
        {"Odd", STRUCT({"Odd", VECTOR(INT, 5)})},
    };
    for (size_t i = 0; i < LENGTH(odd); i++) {
        const dx9spv_effect *effect =
            open_bytes(*state, EFFECT(.parameters = VALUES(odd[i], TINT),
                                      .techniques = ONE_PASS(PIXEL_SHADER_STATE(&tint_shader))));
        expect_warning(*state, "'Odd' is left empty");
        assert_ptr_equal(find(*state, "Odd"), effect->parameters[0]);
        assert_int_equal(effect->parameters[0]->base_type, DX9SPV_TYPE_UNSUPPORTED);
        assert_int_equal(effect->parameters[0]->word_count + effect->parameters[0]->member_count,
                         0);
        expect_tint(*state);
    }
}

static struct bytes annotated(void)
{
    struct value_spec tint = TINT;
    const struct value_spec notes[] = {{"Note", SCALAR(INT), .element_count = 0x77},
                                       {"Label", OBJECT(STRING), .string = "kept"}};
    tint.semantic = "COLOUR";
    tint.annotations.items = notes;
    tint.annotations.count = LENGTH(notes);
    return EFFECT(.parameters = {&tint, 1},
                  .techniques = ONE_PASS(PIXEL_SHADER_STATE(&tint_shader)));
}

static void a_damaged_name_or_annotation_is_left_empty(void **state)
{
    struct bytes file = annotated();
    const size_t size_at = bytes_find(file, "COLOUR", 6) - 4;
    bytes_set_word(file, size_at, 1000000);
    open_bytes(*state, file);
    assert_int_equal(expect_warning(*state, "a block of 1000000 bytes"), size_at);
    assert_string_equal(find(*state, "Tint")->semantic, "");
    expect_tint(*state);

    file = annotated();
    bytes_set_word(file, bytes_find(file, INTS(0x77), 4), 1000000);
    open_bytes(*state, file);
    expect_warning(*state, "an array of 1000000 elements");
    assert_int_equal(find(*state, "Tint")->annotations[0]->base_type, DX9SPV_TYPE_UNSUPPORTED);
    assert_string_equal(find(*state, "Tint")->annotations[1]->string, "kept");
    expect_tint(*state);
}

static void the_count_of_objects_may_be_wrong(void **state)
{
    enum { HEADER_SIZE = 8, OBJECT_COUNT_AT = 12 };
    static const struct {
        uint32_t count;
        const char *label;
    } cases[] = {{0, ""}, {UINT32_MAX, "kept"}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const struct bytes file = annotated();
        bytes_set_word(file, HEADER_SIZE + bytes_get_word(file, 4) + OBJECT_COUNT_AT,
                       cases[i].count);
        open_bytes(*state, file);
        assert_string_equal(find(*state, "Tint")->annotations[1]->string, cases[i].label);
        expect_tint(*state);
    }
}

static void a_constant_with_no_registers_may_be_anywhere(void **state)
{
    struct program_spec shader = tint_shader;
    const struct constant_spec constants[] = {shader.constants.items[0],
                                              {{"Tint", VECTOR(FLOAT, 4)}, AT(FLOAT, 65535, 0)}};
    shader.constants.items = constants;
    shader.constants.count = LENGTH(constants);
    open_bytes(*state, EFFECT(.parameters = VALUES(TINT),
                              .techniques = ONE_PASS(PIXEL_SHADER_STATE(&shader))));
    expect_tint(*state);
}

static void a_shader_of_the_other_stage_counts_as_null(void **state)
{
    const struct state_spec states[] = {
        {SET_VERTEX_SHADER, .value = {OBJECT(VERTEX_SHADER)}, .parameter = "Pixel"},
        {SET_VERTEX_SHADER, .value = {OBJECT(VERTEX_SHADER), .shaders = &tint_shader}},
    };
    for (size_t i = 0; i < LENGTH(states); i++) {
        open_bytes(*state, EFFECT(.parameters = VALUES(TINT, {"Pixel", OBJECT(PIXEL_SHADER),
                                                              .shaders = &tint_shader}),
                                  .techniques = ONE_PASS(states[i])));
        expect_warning(*state, "the other stage");
        assert_true(apply(*state, 0)->vertex->sets_shader);
        assert_null(apply(*state, 0)->vertex->shader);
    }
}

static void the_later_of_two_sources_counts(void **state)
{
    const struct bytes file =
        EFFECT(.parameters = VALUES({"First", SCALAR(INT)}, {"Second", SCALAR(INT)}),
               .techniques =
                   ONE_PASS({SET_ALPHA_REF, .value = {SCALAR(INT)}, .parameter = "First"},
                            {SET_ALPHA_REF, .value = {SCALAR(INT)}, .parameter = "Second"}));
    /* The second source's element, state and kind. */
    bytes_set_word(file, bytes_find(file, INTS(-1, 1, 1), 12) + 4, 0);
    open_bytes(*state, file);
    assert_ptr_equal(apply(*state, 0)->pass->states[0]->value, find(*state, "Second"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(a_preshader_may_be_empty_or_odd),
        FIXTURE_TEST(an_empty_expression_leaves_the_constant),
        FIXTURE_TEST(a_value_of_an_unknown_type_keeps_its_place),
        FIXTURE_TEST(a_damaged_name_or_annotation_is_left_empty),
        FIXTURE_TEST(the_count_of_objects_may_be_wrong),
        FIXTURE_TEST(a_constant_with_no_registers_may_be_anywhere),
        FIXTURE_TEST(a_shader_of_the_other_stage_counts_as_null),
        FIXTURE_TEST(the_later_of_two_sources_counts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
