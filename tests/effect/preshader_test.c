#include "effect/fixture.h"

#include <math.h>

#define PI 3.14159265358979323846

/* A lone shader whose preshader has the parameter In at c0 to c2, and the literals 1 to 8. */
static struct bytes with_code(const struct instruction_spec *code, size_t count)
{
    return build_program(
        ANY_VERTEX_SHADER(.preshader = PROGRAM(.constants = CONSTANTS(
                                                   {{"In", VECTOR(FLOAT, 4), .element_count = 3},
                                                    AT(FLOAT, 0, 3)}),
                                               .literals = LITERALS(1, 2, 3, 4, 5, 6, 7, 8),
                                               .code = {code, (uint32_t)count})));
}

#define WITH_CODE(...)                                                                             \
    with_code((const struct instruction_spec[]){__VA_ARGS__},                                      \
              LENGTH(((const struct instruction_spec[]){__VA_ARGS__})))

static const dx9spv_registers *run(struct fixture *fixture, const float inputs[12])
{
    assert_int_equal(dx9spv_effect_set_floats(fixture->effect, find(fixture, "In"), inputs, 12),
                     DX9SPV_OK);
    return apply(fixture, 0)->vertex->registers;
}

#define RUN(fixture, ...) run(fixture, (const float[12]){__VA_ARGS__})

static void computes_each_operation(void **state)
{
    static const struct {
        enum spec_opcode opcode;
        float sources[12];
        float wanted;
    } cases[] = {
        {FX_MOV, {-2.5F}, -2.5F},
        {FX_NEG, {0}, -0.0F},
        {FX_RCP, {-4}, -0.25F},
        {FX_RCP, {0}, INFINITY},
        {FX_FRC, {-2.25F}, 0.75F},
        {FX_EXP, {3}, 8},
        {FX_LOG, {-8}, 3},
        {FX_LOG, {0}, 0},
        {FX_RSQ, {-16}, 0.25F},
        {FX_RSQ, {-0.0F}, INFINITY},
        {FX_SIN, {1}, 0.8414709848F},
        {FX_COS, {1}, 0.5403023059F},
        {FX_ASIN, {0.5F}, (float)(PI / 6)},
        {FX_ACOS, {0.5F}, (float)(PI / 3)},
        {FX_ATAN, {1}, (float)(PI / 4)},
        {FX_MIN, {2, -3}, -3},
        {FX_MIN, {0, -0.0F}, -0.0F},
        {FX_MIN, {-0.0F, 0}, -0.0F},
        {FX_MIN, {2, NAN}, 2},
        {FX_MAX, {2, -3}, 2},
        {FX_MAX, {0, -0.0F}, 0},
        {FX_MAX, {-0.0F, 0}, 0},
        {FX_MAX, {NAN, -3}, -3},
        {FX_LT, {1, 2}, 1},
        {FX_LT, {2, 2}, 0},
        {FX_GE, {2, 2}, 1},
        {FX_GE, {1, 2}, 0},
        {FX_ADD, {2, -3}, -1},
        {FX_MUL, {2, -3}, -6},
        {FX_ATAN2, {1, -1}, (float)(PI * 3 / 4)},
        {FX_DIV, {6, 3}, 0},
        {FX_CMP, {-0.0F, 5, 6}, 5},
        {FX_CMP, {-1, 5, 6}, 6},
        {FX_CMP, {NAN, 5, 6}, 6},
        {FX_MOVC, {-1, 5, 6}, 5},
        {FX_MOVC, {0, 5, 6}, 6},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        struct instruction_spec instruction = {cases[i].opcode, 1, REG(FLOAT_OUT, 0)};
        const uint32_t source_count = cases[i].opcode >> 8;
        for (uint32_t k = 0; k < source_count; k++)
            instruction.sources[k] = (struct operand_spec)REG(INPUT, k);
        open_bytes(*state, with_code(&instruction, 1));
        const float got = run(*state, cases[i].sources)->floats[0];
        if (got != cases[i].wanted || !signbit(got) != !signbit(cases[i].wanted))
            fail_msg("case %zu gives %.9g, not %.9g", i, (double)got, (double)cases[i].wanted);
    }
}

static void computes_dot_products_and_broadcasts(void **state)
{
    open_bytes(
        *state,
        WITH_CODE({FX_DOT, 3, REG(FLOAT_OUT, 0), {REG(INPUT, 0), REG(LITERAL, 1)}},
                  {FX_DOT_SWIZZLED,
                   1,
                   REG(FLOAT_OUT, 2),
                   {REG(INPUT, 2), REG(INPUT, 0), REG(INPUT, 3), REG(LITERAL, 0), REG(LITERAL, 7),
                    REG(LITERAL, 1)}},
                  {FX_NOP, 1, REG(FLOAT_OUT, 0)},
                  {FX_ADD + FX_SCALAR, 4, REG(FLOAT_OUT, 4), {REG(INPUT, 1), REG(LITERAL, 0)}}));
    assert_floats(RUN(*state, 1, 10, 100, 1000)->floats, 432, 0, 2108, 0, 11, 12, 13, 14);
}

static void computes_whole_vectors(void **state)
{
    open_bytes(
        *state,
        WITH_CODE({FX_MOV, 4, REG(FLOAT_OUT, 0), {REG(INPUT, 1)}},
                  {FX_ADD, 4, REG(FLOAT_OUT, 4), {REG(INPUT, 0), REG(LITERAL, 4)}},
                  {FX_MUL, 4, REG(FLOAT_OUT, 8), {REG(INPUT, 0), REG(LITERAL, 4)}},
                  {FX_MUL + FX_SCALAR, 4, REG(FLOAT_OUT, 12), {REG(INPUT, 1), REG(LITERAL, 4)}},
                  {FX_MOV, 4, REG(FLOAT_OUT, 16), {REG(INPUT, 10)}}));
    assert_floats(RUN(*state, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12)->floats, 2, 3, 4, 5, 6, 8, 10,
                  12, 5, 12, 21, 32, 10, 12, 14, 16, 11, 12, 0, 0);
}

static void reads_all_lanes_before_it_writes_any(void **state)
{
    open_bytes(*state,
               WITH_CODE({FX_NEG, 3, REG(INPUT, 1), {REG(INPUT, 0)}},
                         {FX_ADD + FX_SCALAR, 4, REG(INPUT, 4), {REG(INPUT, 5), REG(INPUT, 4)}},
                         {FX_MUL + FX_SCALAR, 4, REG(INPUT, 8), {REG(INPUT, 8), REG(INPUT, 7)}},
                         {FX_MOV, 4, REG(FLOAT_OUT, 0), {REG(INPUT, 0)}},
                         {FX_MOV, 4, REG(FLOAT_OUT, 4), {REG(INPUT, 4)}},
                         {FX_MOV, 4, REG(FLOAT_OUT, 8), {REG(INPUT, 8)}}));
    assert_floats(RUN(*state, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12)->floats, 1, -1, -2, -3, 11, 12,
                  13, 14, 126, 81, 90, 99);
}

static void writes_integers_and_booleans(void **state)
{
    open_bytes(*state,
               WITH_CODE({FX_MOV, 4, REG(INT_OUT, 8), {REG(INPUT, 0)}},
                         {FX_MOV, 1, REG(BOOL_OUT, 4), {REG(INPUT, 4)}},
                         {FX_MOV, 1, REG(BOOL_OUT, 8), {REG(INPUT, 5)}},
                         {FX_ADD, 1, REG(FLOAT_OUT, 0), {REG(INT_OUT, 9), REG(BOOL_OUT, 4)}}));
    const dx9spv_registers *registers = RUN(*state, 2.5F, -1.75F, 3.5F, INFINITY, 0.25F, -0.0F);
    assert_ints(registers->ints + 8, 2, -2, 4, INT32_MIN);
    assert_ints(registers->bools, 0, 1, 0);
    assert_floats(registers->floats, -1);
}

static void each_run_starts_afresh(void **state)
{
    open_bytes(*state,
               WITH_CODE({FX_ADD, 1, REG(INPUT, 0), {REG(INPUT, 0), REG(LITERAL, 0)}},
                         {FX_ADD, 1, REG(TEMPORARY, 8), {REG(TEMPORARY, 8), REG(INPUT, 0)}},
                         {FX_ADD, 1, REG(FLOAT_OUT, 0), {REG(FLOAT_OUT, 0), REG(TEMPORARY, 8)}},
                         {FX_MOV, 1, REG(FLOAT_OUT, 1), {REG(TEMPORARY, 4000)}}));
    assert_floats(RUN(*state, 5)->floats, 6, 0);
    assert_floats(find(*state, "In")->words, 5);
    assert_floats(RUN(*state, 5, 1)->floats, 6, 0);
}

/* The three input registers wrap as four, and the literals as the two that they are. */
static void indices_round_and_wrap(void **state)
{
    open_bytes(*state, WITH_CODE({FX_MOV, 1, REG(FLOAT_OUT, 0), {{INPUT, 1, INPUT, 0}}},
                                 {FX_MOV, 1, REG(FLOAT_OUT, 1), {{LITERAL, 1, INPUT, 0}}}));
    static const float cases[][3] = {
        {0, 10, 2}, {1.75F, 30, 2}, {3, 0, 6}, {5, 20, 6}, {-2, 30, 2}};
    for (size_t i = 0; i < LENGTH(cases); i++)
        assert_floats(RUN(*state, cases[i][0], 10, 0, 0, 0, 20, 0, 0, 0, 30)->floats, cases[i][1],
                      cases[i][2]);
}

static void noise_is_smooth_bounded_and_announced(void **state)
{
    open_bytes(*state, WITH_CODE({FX_NOISE, 2, REG(FLOAT_OUT, 0), {REG(INPUT, 0)}}));
    expect_warning(*state, "noise");
    float previous = RUN(*state, -4, -2)->floats[0];
    float highest = 0;
    assert_true(previous == 0);
    for (int step = -400; step <= 400; step++) {
        const float value = RUN(*state, (float)step / 100, (float)step / 200)->floats[0];
        assert_true(fabsf(value - previous) < 0.05F);
        highest = fmaxf(highest, fabsf(value));
        previous = value;
    }
    assert_true(highest > 0.1F && highest <= 1);
}

static void refuses_faulty_instructions(void **state)
{
    static const struct {
        struct instruction_spec instruction;
        const char *message;
    } cases[] = {
        {{0x102, 1, REG(FLOAT_OUT, 0), {REG(INPUT, 0)}}, "unknown opcode"},
        {{FX_ADD, 1, REG(FLOAT_OUT, 0), {REG(INPUT, 0)}}, "wrong number of sources"},
        {{FX_MOV, 0, REG(FLOAT_OUT, 0), {REG(INPUT, 0)}}, "1 to 4 lanes"},
        {{FX_MOV, 5, REG(FLOAT_OUT, 0), {REG(INPUT, 0)}}, "1 to 4 lanes"},
        {{FX_MOV, 1, REG(FLOAT_OUT, 0), {REG(3, 0)}}, "unknown register table"},
        {{FX_MOV, 1, REG(FLOAT_OUT, 0), {{INPUT, 0, 8, 0}}}, "unknown register table"},
        {{FX_MOV, 2, REG(FLOAT_OUT, 0), {REG(LITERAL, 7)}}, "reads past its literals"},
        {{FX_MOV, 1, REG(LITERAL, 0), {REG(INPUT, 0)}}, "writes to a literal"},
        {{FX_MOV, 1, {FLOAT_OUT, 0, INPUT, 0}, {REG(INPUT, 0)}}, "through an index"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const struct bytes shader = with_code(&cases[i].instruction, 1);
        const size_t instruction_at = bytes_find(shader, "FXLC", 4) + 8;
        assert_int_equal(expect_error(*state, shader, cases[i].message), instruction_at);
    }
}

static void prints_inputs_and_instructions(void **state)
{
    struct fixture *fixture = *state;
    const struct bytes shader =
        WITH_CODE({FX_MUL + FX_SCALAR, 2, REG(TEMPORARY, 5), {REG(INPUT, 3), REG(LITERAL, 2)}},
                  {FX_DOT, 3, REG(INT_OUT, 4), {{INPUT, 4, TEMPORARY, 5}, REG(FLOAT_OUT, 0)}},
                  {FX_MOV, 2, REG(BOOL_OUT, 8), {REG(INPUT, 0)}});
    shader.data[bytes_find(shader, "In", 3) + 1] = '\033';
    const dx9spv_preshader *preshader = open_bytes(fixture, shader)->preshaders[0];
    const char *text;
    assert_int_equal(dx9spv_print_preshader(fixture->compiler, preshader, &text), DX9SPV_OK);
    assert_string_equal(text, "preshader\n"
                              "// c0-c2: I\\x1b\n"
                              "mul r1.yz, c0.w, (3, 4)\n"
                              "dot oi1.x, c1[r1.y].xyz, oc0.xyz\n"
                              "mov ob2-ob3, c0.xy\n");
    assert_int_equal(dx9spv_print_preshader(NULL, preshader, &text), DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_int_equal(dx9spv_print_preshader(fixture->compiler, NULL, &text),
                     DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_null(text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(computes_each_operation),
        FIXTURE_TEST(computes_dot_products_and_broadcasts),
        FIXTURE_TEST(computes_whole_vectors),
        FIXTURE_TEST(reads_all_lanes_before_it_writes_any),
        FIXTURE_TEST(writes_integers_and_booleans),
        FIXTURE_TEST(each_run_starts_afresh),
        FIXTURE_TEST(indices_round_and_wrap),
        FIXTURE_TEST(noise_is_smooth_bounded_and_announced),
        FIXTURE_TEST(refuses_faulty_instructions),
        FIXTURE_TEST(prints_inputs_and_instructions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
