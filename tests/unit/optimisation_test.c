/* Folding, the reuse of values and the removal of dead code, as the IR shows them. */
#include "support/translation.h"

#include <stdio.h>

/* A ps_3_0 body, and how often a piece of text must stand in its IR. */
struct expectation {
    const char *body;
    const char *part;
    uint32_t count;
};

static void check(dx9spv_compiler *compiler, const dx9spv_options *options,
                  const struct expectation *expectations, size_t count)
{
    for (const struct expectation *next = expectations; next < expectations + count; next++) {
        char text[500];
        snprintf(
            text, sizeof(text),
            "ps_3_0 def c10, 0, 1, 2, -2.5 def c11, inf, nan, 1e-40, 3e38 def c12, 1e-30, 0, 0, 0 "
            "dcl_texcoord0 v0 dcl_texcoord1 v1 %s",
            next->body);
        must_compile(compiler, text, options);
        const char *ir;
        assert_int_equal(dx9spv_print_ir(compiler, &ir), DX9SPV_OK);
        if (count_in(ir, next->part) != next->count)
            fail_msg("%s\nmust have '%s' %u times\n%s", next->body, next->part, next->count, ir);
    }
}

static void constants_are_folded(void **state)
{
    static const struct expectation folds[] = {
        {"mad oC0, c10, c10.z, -c10.y", "output (-1, 1, 3, -6)", 1},
        {"min r0, c10, c10.y max oC0, r0, -c10.y", "output (0, 1, 1, -1)", 1},
        {"mov_sat oC0, c10_abs", "output (0, 1, 1, 1)", 1},
        {"rcp oC0, c10.z", "output (0.5, 0.5, 0.5, 0.5)", 1},
        {"cmp oC0, c10, c10.y, c10.z", "output (1, 1, 1, 2)", 1},
        {"slt oC0, c10, c10.y", "output (1, 0, 0, 1)", 1},
        {"setp_eq p0, c10, c10.y (!p0) mov oC0, c10.z", "output (2, 0, 2, 2)", 1},
        {"setp_ne p0, c10, c10.y (p0) mov oC0, c10.z", "output (2, 0, 2, 2)", 1},
        {"dsx oC0, c10", "output (0, 0, 0, 0)", 1},
        {"mov r0, c10 texkill r0.xyz", "kill", 0},
        {"mov r0, c10 texkill r0", "branch_if true", 1},
    };
    check(*state, NULL, folds, COUNT_OF(folds));
}

static void what_could_differ_between_machines_is_not_folded(void **state)
{
    static const struct expectation kept[] = {
        {"add oC0.x, c11.x, c10.z", " add ", 1},
        {"add oC0.x, c11.y, c10.z", " add ", 1},
        {"add oC0.x, c11.z, c10.z", " add ", 1},
        {"add oC0.x, c11.w, c11.w", " add ", 1},
        {"mul oC0.x, c12.x, c12.x", " multiply ", 1},
        {"rcp oC0, c10.x", " divide ", 1},
        {"exp oC0, c10.w", " exp2 ", 1},
        {"sincos oC0.x, c10.z", " cos ", 1},
    };
    check(*state, NULL, kept, COUNT_OF(kept));
}

static void operations_that_do_nothing_are_dropped(void **state)
{
    static const struct expectation dropped[] = {
        {"mov r0, v0.wzyx mov r1.xy, r0.wz mov r1.zw, r0.yyyx mov oC0, r1", " = ", 1},
        {"mad oC0, v0, c10.y, c10.x", " = ", 1},
        {"sub oC0, v0, c10.x", " = ", 1},
        {"mov r0, -v0 mov oC0, -r0", " = ", 1},
        {"min r0, v0, v0 max oC0, r0, r0", " = ", 1},
        {"cmp oC0, v1, v0, v0", " = ", 1},
        {"mul r0, v0, c10.x dp4 oC0, v1, r0", " = ", 0},
        {"mul r0.x, v0.x, v0.x rsq oC0, r0.x", " abs ", 0},
        {"add oC0, -v0, v1", " negate ", 0},
        {"rsq r0.x, v0.x rcp oC0, r0.x", " divide ", 0},
    };
    check(*state, NULL, dropped, COUNT_OF(dropped));
}

static void log_mul_and_exp_become_a_power(void **state)
{
    static const struct expectation fused[] = {
        {"log r0.x, v0.x mul r0.x, r0.x, c10.z exp oC0, r0.x", " power ", 1},
        {"log r0.x, v0.x mul r0.x, c10.z, r0.x exp oC0, r0.x", " log2 ", 0},
        {"log r0.x, v0.x log r0.y, v0.y mul r0.xy, r0, c10.z exp oC0.x, r0.x exp oC0.y, r0.y",
         " power ", 2},
        {"log r0.x, v0.x mul r0.x, r0.x, c10.z exp oC0, -r0.x", " power ", 0},
        {"log_sat r0.x, v0.x mul r0.x, r0.x, c10.z exp oC0, r0.x", " power ", 0},
        {"log r0.x, v0.x mov r0.y, v0.y mul r0.xy, r0, c10.z exp oC0, r0.y", " power ", 0},
        /* An exponent that may be 0 or less rules out SPIR-V's Pow, but the bound still goes. */
        {"log r0.x, v0.x mul r0.x, r0.x, v1.y exp oC0, r0.x", " power ", 0},
        {"log r0.x, v0.x mul r0.x, r0.x, v1.y exp oC0, r0.x", " clamp ", 0},
        {"pow oC0, v0.x, c10.w", " power ", 0},
    };
    check(*state, NULL, fused, COUNT_OF(fused));
}

static void a_test_of_a_difference_compares_its_sides_in_fast_mode(void **state)
{
    static const struct expectation fast[] = {
        {"add r0, v0, -v1 cmp oC0, r0, c0, c1", " subtract ", 0},
        {"add r0.x, v0.x, -v1.y cmp oC0.x, -r0.x, c0.x, c1.x", " subtract ", 0},
        {"add_sat r0, v0, -v1 cmp oC0, -r0, c0, c1", " subtract ", 1},
    };
    static const struct expectation strict[] = {
        {"add r0, v0, -v1 cmp oC0, r0, c0, c1", " subtract ", 1},
    };
    check(*state, NULL, fast, COUNT_OF(fast));
    check(*state, OPTIONS(.float_mode = DX9SPV_FLOAT_STRICT), strict, COUNT_OF(strict));
}

static void an_operation_is_as_wide_as_its_mask(void **state)
{
    static const struct expectation narrow[] = {
        {"add oC0.y, v0, v1", "float add ", 1},
        {"add oC0.xw, v0, v1", "float2 add ", 1},
        {"mul oC0.xyz, v0, v1.x", "float3 scale ", 1},
    };
    check(*state, NULL, narrow, COUNT_OF(narrow));
}

static void equal_values_are_made_once_where_they_are_in_scope(void **state)
{
    static const struct expectation reused[] = {
        {"add r0, v0, c0 add r1, v0, c0 mul oC0, r0, r1", " add ", 1},
        {"texld r0, v0, s0 texld r1, v0, s0 mul oC0, r0, r1", " sample ", 1},
        {"texld r0, v0, s0 texld r1, v0, s1 mul oC0, r0, r1", " sample ", 2},
        {"frc oC0, v0 if b0 frc oC1, v0 endif", " fraction ", 1},
        {"if b0 frc oC1, v0 endif frc oC0, v0", " fraction ", 2},
        {"if b0 frc oC0, v0 else frc oC1, v0 endif", " fraction ", 2},
        {"rep i0 frc oC1, v0 endrep frc oC0, v0", " fraction ", 2},
        {"if b0 mov oC0, c3 else mov oC1, c3 endif", "float4 load ", 1},
    };
    check(*state, NULL, reused, COUNT_OF(reused));
}

static void dead_code_is_removed(void **state)
{
    static const struct expectation removed[] = {
        {"texld r0, v0, s0 add oC0, r0, c0 mov oC0, v1", " = ", 1},
        {"if b0 frc r0, v0 endif", " phi ", 0},
        {"rep i0 add r0, r0, v0 mad r1, r1, v0, v1 endrep mov oC0, r0", " multiply ", 0},
        {"rep i0 add r0, r0, r1 mad r1, r1, v0, v1 endrep mov oC0, r0", " multiply ", 1},
        {"mov oC0, v0 ret label l0 frc oC0, v0 ret", " fraction ", 0},
    };
    check(*state, NULL, removed, COUNT_OF(removed));
}

static void strict_mode_guards_only_products_that_need_it(void **state)
{
    static const struct expectation guarded[] = {
        {"mul oC0, v0, v1", " select ", 2},
        {"mul oC0, v0, v0", " select ", 0},
        {"mul oC0, v0, c10.z", " select ", 0},
        {"mov_sat r0, v0 mov_sat r1, v1 mul oC0, r0, r1", " select ", 0},
        {"mul oC0, c11.x, c10.x", "output (0, 0, 0, 0)", 1},
        {"lrp oC0, v0, v1, c0", " mix ", 0},
        {"dp3 oC0, v0, v1", " dot ", 0},
    };
    check(*state, OPTIONS(.float_mode = DX9SPV_FLOAT_STRICT), guarded, COUNT_OF(guarded));
}

static void baked_state_leaves_only_its_own_case(void **state)
{
    static const struct expectation baked[] = {
        {"mov oC0, v0", " less ", 1},         {"mov oC0, v0", " select ", 0},
        {"mov oC0, v0", " int_", 0},          {"mov oC0, c10.y", "kill", 0},
        {"texld oC1, v0, s0", " sample ", 1}, {"texld oC1, v0, s0", "[cube texture", 1},
    };
    const dx9spv_state *alpha_above_half =
        STATE(.alpha_function = 5, .alpha_reference = 128, .texture_types = {DX9SPV_TEXTURE_CUBE});
    check(*state, OPTIONS(.state = alpha_above_half), baked, COUNT_OF(baked));
}

/* An index of 2 or -2 reads c4 or c0; one that is rounded wrongly reads no definition. */
static void addresses_are_rounded_when_folded(void **state)
{
    static const char *const cases[][2] = {
        {"vs_1_1 def c9, -1.4, 0, 0, 0 mov a0.x, c9.x", "output (1, 1, 1, 1) [position]"},
        {"vs_2_0 def c9, 2.5, 0, 0, 0 mova a0.x, c9.x", "output (4, 4, 4, 4) [position]"},
        {"vs_2_0 def c9, 1.5, 0, 0, 0 mova a0.x, c9.x", "output (4, 4, 4, 4) [position]"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[200];
        snprintf(text, sizeof(text),
                 "%s def c0, 1, 1, 1, 1 def c4, 4, 4, 4, 4 mov oPos, c[a0.x + 2]", cases[i][0]);
        must_compile(*state, text, NULL);
        const char *ir;
        assert_int_equal(dx9spv_print_ir(*state, &ir), DX9SPV_OK);
        assert_int_equal(count_in(ir, cases[i][1]), 1);
    }
}

static void registers_are_never_variables(void **state)
{
    const dx9spv_module *module =
        must_compile(*state,
                     "vs_3_0 dcl_position v0 dcl_normal v1 dcl_position o0 dcl_color o1 "
                     "loop aL, i0 call l0 endloop ret label l0 add o[aL], v[aL], c[aL] ret",
                     NULL);
    assert_int_equal(count_in_spirv(module, " Function\n") + count_in_spirv(module, "Private"), 0);
    assert_int_equal(count_in_spirv(module, "OpFunctionEnd"), 1);
}

static void a_known_condition_leaves_no_branch(void **state)
{
    static const struct expectation known[] = {
        {"defb b0, true if b0 mov oC0, v0 else frc oC0, v1 endif", "branch", 0},
        {"defb b0, true if b0 mov oC0, v0 else frc oC0, v1 endif", "location 1", 0},
        {"defb b0, false if b0 rep i0 if b1 frc oC0, v0 endif endrep endif", "block", 1},
        {"defb b0, false callnz l0, b0 mov oC0, v0 ret label l0 texkill v1 ret", "kill", 0},
        {"defb b0, false rep i0 add oC0, oC0, v0 if b0 break endif endrep", " edge ", 1},
        {"if_gt c10.x, c10.y frc oC0, v0 else mov oC0, v1 endif", "phi", 0},
    };
    check(*state, NULL, known, COUNT_OF(known));
}

static void mad_is_fused_only_where_the_driver_may_not_do_it(void **state)
{
    const char *text = "vs_2_0 dcl_position v0 mad oPos, v0, c0.x, -c1";
    assert_int_equal(count_in_spirv(must_compile(*state, text, NULL), " Fma "), 1);
    const dx9spv_options *varying = OPTIONS(.flags = DX9SPV_OPTION_NO_INVARIANT_POSITION);
    assert_int_equal(count_in_spirv(must_compile(*state, text, varying), " Fma "), 0);
    const dx9spv_options *strict = OPTIONS(.float_mode = DX9SPV_FLOAT_STRICT);
    assert_int_equal(count_in_spirv(must_compile(*state, text, strict), " Fma "), 0);
}

static void a_rep_that_breaks_is_not_to_be_unrolled(void **state)
{
    const char *plain = "ps_3_0 rep i0 add oC0, oC0, c0 endrep";
    assert_int_equal(count_in_spirv(must_compile(*state, plain, NULL), "DontUnroll"), 0);
    const char *breaking = "ps_3_0 rep i0 add oC0, oC0, c0 break_gt oC0.x, c1.x endrep";
    assert_int_equal(count_in_spirv(must_compile(*state, breaking, NULL), "DontUnroll"), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(constants_are_folded),
        cmocka_unit_test(a_rep_that_breaks_is_not_to_be_unrolled),
        cmocka_unit_test(a_known_condition_leaves_no_branch),
        cmocka_unit_test(mad_is_fused_only_where_the_driver_may_not_do_it),
        cmocka_unit_test(what_could_differ_between_machines_is_not_folded),
        cmocka_unit_test(operations_that_do_nothing_are_dropped),
        cmocka_unit_test(log_mul_and_exp_become_a_power),
        cmocka_unit_test(a_test_of_a_difference_compares_its_sides_in_fast_mode),
        cmocka_unit_test(an_operation_is_as_wide_as_its_mask),
        cmocka_unit_test(equal_values_are_made_once_where_they_are_in_scope),
        cmocka_unit_test(dead_code_is_removed),
        cmocka_unit_test(strict_mode_guards_only_products_that_need_it),
        cmocka_unit_test(baked_state_leaves_only_its_own_case),
        cmocka_unit_test(addresses_are_rounded_when_folded),
        cmocka_unit_test(registers_are_never_variables),
    };
    return cmocka_run_group_tests(tests, create_compiler, destroy_compiler);
}
