/* Floats as text, against known values and against the C library's exact conversions. */
#include "base/float_text.h"

#include "base/compiler_hints.h"
#include "support/random.h"
#include "support/unit.h"

#include <stdio.h>
#include <stdlib.h>

enum { RANDOM_CASES = 10000, INFINITY_BITS = 0x7f800000 };

struct float_case {
    const char *text;
    uint32_t bits;
};

static void assert_reads_as(const char *text, uint32_t wanted)
{
    uint32_t bits = 0;
    if (float_from_text(text, strlen(text), &bits) == FLOAT_MISSPELLED || bits != wanted)
        fail_msg("%s: wanted %08x, got %08x", text, wanted, bits);
}

static void known_values_go_both_ways(void **state)
{
    (void)state;
    static const struct float_case cases[] = {
        {"0", 0x00000000},        {"-0", 0x80000000},
        {"1", 0x3f800000},        {"0.1", 0x3dcccccd},
        {"-255", 0xc37f0000},     {"1.0000001", 0x3f800001},
        {"16777216", 0x4b800000}, {"100000000", 0x4cbebc20},
        {"1e+9", 0x4e6e6b28},     {"0.00001", 0x3727c5ac},
        {"1e-6", 0x358637bd},     {"3.4028235e+38", 0x7f7fffff},
        {"1e-45", 0x00000001},    {"1.1754944e-38", 0x00800000},
        {"inf", 0x7f800000},      {"-inf", 0xff800000},
        {"nan", 0x7fc00000},      {"-nan(0x7fffff)", 0xffffffff},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[FLOAT_TEXT_SIZE];
        format_float(text, cases[i].bits);
        assert_string_equal(text, cases[i].text);
        assert_reads_as(text, cases[i].bits);
    }
}

static void other_spellings_are_read(void **state)
{
    (void)state;
    static const struct float_case cases[] = {
        {"1.0f", 0x3f800000},
        {"+.5", 0x3f000000},
        {"002.", 0x40000000},
        {"1.00000001e-007", 0x33d6bf95},
        {"16777217", 0x4b800000}, /* ties go to the even one */
        {"16777219", 0x4b800002},
        {"3.4028236e38", 0x7f800000},
        {"1e99999999999", 0x7f800000},
        {"7e-46", 0x00000000},
        {"-1e-99999999999", 0x80000000},
        {"0e99", 0x00000000},
        {"infinity", 0x7f800000},
        {"1.#inf00", 0x7f800000},
        {"-1.#ind", 0xffc00000},
        {"1.#qnan0", 0x7fc00000},
        {"1.#snan", 0x7f800001},
        {"1.#INF", 0x7f800000},
        {"\u22122E\u22120F", 0xc0000000},
        {"0X1F", 0x41f80000},
        {"-0x.8p-1f", 0xbe800000},
        {"0x1p-150", 0x00000000},
        {"0x1.00000000000000000001p-150", 0x00000001},
        {"0x1p-99999999999", 0x00000000},
        {"0x1p99999999999", 0x7f800000},
        {"0x0p999", 0x00000000},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_reads_as(cases[i].text, cases[i].bits);
}

static void a_far_digit_breaks_a_tie(void **state)
{
    (void)state;
    char text[256];
    snprintf(text, sizeof(text), "16777217.%0200d", 1);
    assert_reads_as(text, 0x4b800001);
}

static void what_is_no_number_is_refused(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "",   "-",     ".",    "e5", "1e",  "1e+",      "1,5",     "1.2.3",         "1ff",
        "0x", "0x.p1", "0x1p", " 1", "--1", "nan(0x0)", "nan(0x1", "nan(0x800000)",
    };
    uint32_t bits;
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        if (float_from_text(texts[i], strlen(texts[i]), &bits) != FLOAT_MISSPELLED)
            fail_msg("'%s' was read", texts[i]);
}

static void assert_prints_exactly(uint32_t bits)
{
    char text[FLOAT_TEXT_SIZE];
    format_float(text, bits);
    assert_reads_as(text, bits);
    if ((bits & INFINITY_BITS) != INFINITY_BITS)
        assert_int_equal(float_bits(strtof(text, NULL)), bits);
}

static void printed_floats_read_back(void **state)
{
    (void)state;
    /* The steps change size at each power of two. */
    for (uint32_t power = 1U << 23; power <= INFINITY_BITS; power += 1U << 23)
        for (uint32_t bits = power - 1; bits <= power + 1; bits++)
            assert_prints_exactly(bits);
    struct random random = {1};
    for (uint32_t i = 0; i < RANDOM_CASES; i++)
        assert_prints_exactly(random_word(&random));
}

static void numbers_near_a_tie_round_as_strtof_does(void **state)
{
    (void)state;
    struct random random = {2};
    for (uint32_t i = 0; i < RANDOM_CASES; i++) {
        const uint32_t bits = random_below(&random, INFINITY_BITS - 1);
        const double tie = ((double)float_from_bits(bits) + (double)float_from_bits(bits + 1)) / 2;
        char text[160];
        snprintf(text, sizeof(text), "%.*e", (int)random_below(&random, 130), tie);
        assert_reads_as(text, float_bits(strtof(text, NULL)));
        snprintf(text, sizeof(text), "%.*a", (int)random_below(&random, 20), tie);
        assert_reads_as(text, float_bits((float)strtod(text, NULL)));
    }
}

static void overflow_is_told_from_infinity(void **state)
{
    (void)state;
    uint32_t bits;
    assert_int_equal(float_from_text("-1e39", 5, &bits), FLOAT_OVERFLOWED);
    assert_int_equal(float_from_text("-1e39", 4, &bits), FLOAT_READ);
    assert_int_equal(float_from_text("0x1p128", 7, &bits), FLOAT_OVERFLOWED);
    assert_int_equal(float_from_text("inf", 3, &bits), FLOAT_READ);
    assert_int_equal(float_from_text("1", 2, &bits), FLOAT_MISSPELLED);
}

static void integers_are_decimal_or_hexadecimal(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        int64_t value;
    } cases[] = {
        {"010", 10}, {"+0XfF", 255}, {"\u22127", -7}, {"-99999999999999999999", -INT64_MAX}};
    int64_t value = 0;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_true(integer_from_text(cases[i].text, strlen(cases[i].text), &value));
        assert_int_equal(value, cases[i].value);
    }
    static const char *const others[] = {"", "-", "0x", "1f", "1.0", "+-1", "0x-1", " 1"};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        assert_false(integer_from_text(others[i], strlen(others[i]), &value));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(known_values_go_both_ways),
        cmocka_unit_test(other_spellings_are_read),
        cmocka_unit_test(a_far_digit_breaks_a_tie),
        cmocka_unit_test(what_is_no_number_is_refused),
        cmocka_unit_test(printed_floats_read_back),
        cmocka_unit_test(numbers_near_a_tie_round_as_strtof_does),
        cmocka_unit_test(overflow_is_told_from_infinity),
        cmocka_unit_test(integers_are_decimal_or_hexadecimal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
