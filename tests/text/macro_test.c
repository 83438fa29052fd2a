/* Macros and conditions, against what C's rules make of them. */
#include "asm/preprocessor/preprocess.h"
#include "base/compiler.h"
#include "support/marked_text.h"

#include <stdio.h>

/* Any run of blanks in the result counts as one space. */
static void assert_preprocesses(dx9spv_compiler *compiler, const char *text, const char *wanted)
{
    struct pp_memory memory = {.arena.allocator = &compiler->allocator};
    const dx9spv_assemble_options options = {0};
    const struct pp_input input = {pp_open(text, strlen(text), NULL), .options = &options};
    struct scanner scanner;
    diagnostics_clear(&compiler->diagnostics);
    if (!preprocess(&memory, &input, &scanner, &compiler->diagnostics))
        fail_msg("%s\n%s", text, dx9spv_compiler_error(compiler));
    char result[256] = "";
    for (const char *at = scanner.at; *at; at += strspn(at, " \n")) {
        const size_t length = strcspn(at, " \n");
        snprintf(result + strlen(result), sizeof(result) - strlen(result), "%s%.*s",
                 *result ? " " : "", (int)length, at);
        at += length;
    }
    if (strcmp(result, wanted) != 0)
        fail_msg("%s\nwanted '%s', got '%s'", text, wanted, result);
    pp_memory_free(&memory);
}

static void macros_expand_as_in_c(void **state)
{
    static const char *const cases[][2] = {
        {"#define A c9\nA.y -A[A] a A1 A_bx2 \"A\" 1.A", "c9.y -c9[c9] a A1 A_bx2 \"A\" 1.A"},
        {"#define A 1\nA\n#define A 2\nA\n#undef A\n#undef B\nA", "1 2 A"},
        {"  #  DEFINE A B\n#define B 3\n#\nA", "3"},
        {"#define A\nx A y", "x y"},
        {"#define A (1)\n#define F(x) <x>\nA F(A) F (2) F\n(3) F F", "(1) <(1)> <2> <3> F F"},
        {"#define F(a, b) b-a\nF((1,2),) F(F(1,2),3)", "-(1,2) 3-2-1"},
        {"#define F() x\n#define I(a) a\nF()F( ) I(1)I(2) I(r0).x", "x x 1 2 r0.x"},
        /* A macro is not expanded within itself. */
        {"#define A A B\n#define B A\n#define I(a) a\nA B I(A)", "A A A B A A"},
        {"#define f(a) a*g\n#define g(a) f(a)\nf(2)(9)", "2*9*g"},
        {"#define F(a) [a]\n#define OPEN F(\n#define CALL(f) f(1)\nOPEN 2) CALL(F)", "[2] [1]"},
        {"#define R(n) r##n\n#define S(n) R(n)\n#define N 5\n#define r5 c0\nR(N) S(N)", "rN c0"},
        {"#define J(a,b,c) a ## b ## c\nJ(1,2,3) J(,4,) J(x,,y) J(,,) J(p q,r s,t)",
         "123 4 xy p qr st"},
        {"#define L(r,l) r.##l\n#define B(r) r##_bx2\nL(r0,xy) B(t0)", "r0.xy t0_bx2"},
        {"#define Q(a) #a\n#define N 1\nQ( N  / b.h )", "\"N / b.h\""},
        {"#define F(INF) -1.#INF INF\nF(2)", "-1.#INF 2"},
        {"#define A 1 ; one\n#define B /* a\nb */ 2 // two\nA,B", "1,2"},
        {"#define TWO(r) \\\n  mov r, c0 \\ \n  nop\nTWO(r1)", "mov r1, c0 nop"},
        {"#define A 1 // \\\nlost\nA ; \\\nkept", "1 kept"},
        {"#define A 1 // \x95\\\nkept", "kept"},
        {"#define F(a) a\nF(\n#if 0\n1\n#else\n2\n#endif\n)", "2"},
        {"; #define A 1\n/*\n#error\n*/ A x #define", "A x #define"},
        {"#pragma warning(disable: 1)\n#pragma once\nx", "x"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_preprocesses(*state, cases[i][0], cases[i][1]);
}

static void one_group_of_a_condition_is_taken(void **state)
{
    static const char *const cases[][2] = {
        {"#define A\n#ifdef A\n1\n#else\n2\n#endif\n#ifndef A\n3\n#else\n4\n#endif A", "1 4"},
        {"#if 0\n1\n#elif 1\n2\n#elif 1/0\n3\n#else\n4\n#endif", "2"},
        {"#if 0\n#if (\n#error\n#else\n1\n#endif\n#include <x>\n#what's \"this\n#endif\n2", "2"},
        {"#if 0\n#define A 1 // \\\n#else\n/*\n#endif\n*/\n#endif\nA", "A"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_preprocesses(*state, cases[i][0], cases[i][1]);
}

static void conditions_have_the_values_of_c(void **state)
{
    static const char *const truths[] = {
        "1 + 2 * 3 == 7 && (1 + 2) * 3 == 9 && 8 - 2 - 1 == 5",
        "-7 / 2 == -3 && -7 % 2 == -1 && 7 / -2 == -3 && +1 == 1",
        "1 << 4 == 16 && -8 >> 1 == -4 && 1 << 64 == 0 && -1u >> 63 == 1",
        "(6 & 3) == 2 && (6 ^ 3) == 5 && (6 | 3) == 7 && ~0 == -1 && (1 | 2 ^ 3 & 5) == 3",
        "1 < 2 && 2 > 1 && 2 <= 2 && 2 >= 2 && 1 != 2 && !(2 < 2) && !(1 >= 2) && !(2 <= 1)",
        "-1 < 0 && -1 > 0u && -1 > 0LU && 0xffffffffffffffff > 0 && (1 ? -1 : 0u) > 0",
        "010 == 8 && 0x1e+1 == 31 && 10L == 10",
        "(0 ? 1 / 0 : 0 ? 2 : 3) == 3 && (1 || 1 / 0) && !(0 && 1 % 0) && (0 || 1 && 2)",
        "defined TWO && defined(TWICE) && !defined NONE && NONE == 0 && TWICE(TWO) == 4",
        "(-9223372036854775807 - 1) / -1 < 0",
    };
    for (size_t i = 0; i < COUNT_OF(truths); i++) {
        char text[512];
        snprintf(
            text, sizeof(text),
            "#define TWO 2\n#define TWICE(a) (a * 2)\n#if %s\nyes\n#endif\n#if !(%s)\nno\n#endif",
            truths[i], truths[i]);
        assert_preprocesses(*state, text, "yes");
    }
}

static void errors_name_their_cause_and_place(void **state)
{
    static const char *const cases[][2] = {
        {"vs_1_1\n ^#error no skinning; yet", "#error no skinning; yet"},
        {"#define ^1", "expected the name of a macro, not '1'"},
        {"#ifdef^\n#endif", "expected the name of a macro, but the line ends"},
        {"#define F(a, ^a)", "the name of a new parameter"},
        {"#define F(^...)", "the name of a new parameter"},
        {"#define F(a ^b)", "expected ',' or ')'"},
        {"#define A ^## b", "## needs something on each side"},
        {"#define A b ^##", "## needs something on each side"},
        {"#define F(a)\n^F(1, 2)", "F takes 1 argument, not 2"},
        {"#define F()\n^F(1)", "F takes 0 arguments, not 1"},
        {"#define F(a)\n^F((1)", "the arguments of F have no ')'"},
        {"^#if 1\n#if 0\n#endif\nvs_1_1", "this #if has no #endif"},
        {"^#endif", "this #endif has no #if"},
        {"#if 1\n#else\n^#elif 1\n#endif", "this #elif comes after the #else"},
        {"#if^", "expected a number, but the line ends"},
        {"#if ^1.5", "expected a whole number"},
        {"#if 1 ^2", "expected an operator"},
        {"#if (1^", "expected ')'"},
        {"#if 1 ? 2^", "expected ':'"},
        {"#if defined(A ^B)", "expected ')'"},
        {"#if 1 ^/ 0", "divides by zero"},
        {"#include ^common.h", "a file's name in quotes"},
        {"#include ^\"common.h\"", "cannot include 'common.h': no files can be included here"},
        {"vs_1_1\n^# a remark", "#a is no preprocessor line"},
        {"^#include \"a.fxh\"\nfloat4 tint;", "this is HLSL source"},
        {"#define F(sampler)\n^#error\nps_2_0", "#error"},
        /* What a macro brings is at its name, and its arguments are where they stand. */
        {"#define BAD mov r0, q\nvs_1_1\n nop ^BAD", "expected a register, not 'q'"},
        {"#define M(a) mov r0, a\nvs_1_1 M(\n ^q)", "expected a register, not 'q'"},
        {"#define LONG_NAME r0\nvs_1_1 mov LONG_NAME.^q, c0", "up to four of xyzw"},
        {"#define R r0[0]\nvs_1_1 /* a remark that is too long to pad */ mov R, ^q", "a register"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        must_refuse(*state, cases[i][0], cases[i][1]);
}

static void names_with_one_hash_stay_apart(void **state)
{
    assert_preprocesses(*state, "#define costarring 1\n#define liquid 2\nliquid costarring", "2 1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(macros_expand_as_in_c),
        cmocka_unit_test(one_group_of_a_condition_is_taken),
        cmocka_unit_test(conditions_have_the_values_of_c),
        cmocka_unit_test(errors_name_their_cause_and_place),
        cmocka_unit_test(names_with_one_hash_stay_apart),
    };
    return cmocka_run_group_tests(tests, create_compiler, destroy_compiler);
}
