/* Runs with LOCPATH at the folder that comma_locale.sh fills. */
#include "support/marked_text.h"

#include <locale.h>
#include <stdio.h>

static void a_decimal_comma_changes_nothing(void **state)
{
    char half[8];
    assert_non_null(setlocale(LC_NUMERIC, "comma"));
    snprintf(half, sizeof(half), "%.1f", 0.5);
    assert_string_equal(half, "0,5");

    const dx9spv_assembly *assembly = must_assemble(*state, "vs_1_1 def c0, 1.5,2,1234567.5,.1e-9");
    const char *text;
    assert_int_equal(load_word((const uint8_t *)assembly->bytecode + 12), 0x3fc00000);
    assert_int_equal(dx9spv_disassemble(*state, assembly->bytecode, assembly->size, &text),
                     DX9SPV_OK);
    assert_string_equal(text, "vs_1_1\ndef c0, 1.5, 2, 1234567.5, 1e-10\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_decimal_comma_changes_nothing)};
    return cmocka_run_group_tests(tests, create_compiler, destroy_compiler);
}
