/* The assembler's syntax. The tokens are worked out from the documented fields. */
#include "support/counting_allocator.h"
#include "support/marked_text.h"

#include <stdio.h>

static void every_version_has_its_token(void **state)
{
    static const struct {
        const char *text;
        uint32_t token;
    } versions[] = {
        {"vs.1.0", 0xfffe0100}, {"vs_1_1", 0xfffe0101},  {"vs.2.0", 0xfffe0200},
        {"vs_2_x", 0xfffe0201}, {"vs_2_a", 0xfffe0201},  {"vs.2.sw", 0xfffe02ff},
        {"vs_3_0", 0xfffe0300}, {"vs_3_sw", 0xfffe03ff}, {"ps.1.0", 0xffff0100},
        {"ps_1_0", 0xffff0100}, {"ps.1.1", 0xffff0101},  {"ps_1_2", 0xffff0102},
        {"ps_1_3", 0xffff0103}, {"ps.1.4", 0xffff0104},  {"ps_2_0", 0xffff0200},
        {"ps.2.x", 0xffff0201}, {"ps_2_a", 0xffff0201},  {"ps_2_b", 0xffff0201},
        {"ps_3_0", 0xffff0300}, {"ps_2_sw", 0xffff02ff}, {"ps_3_sw", 0xffff03ff},
    };
    for (size_t i = 0; i < COUNT_OF(versions); i++) {
        const dx9spv_assembly *assembly = must_assemble(*state, versions[i].text);
        assert_int_equal(assembly->size, 8);
        assert_int_equal(load_word(assembly->bytecode), versions[i].token);
        assert_int_equal(load_word((const uint8_t *)assembly->bytecode + 4), 0x0000ffff);
    }
}

/* Each text, and its tokens between the version and the end. */
static const char *const encodings[][2] = {
    {"ps.1.0 lrp r0, t0, v0, t0", "00000012 800f0000 b0e40000 90e40000 b0e40000"},
    {"vs_2_0 dp3 r1.xz, v2.yzx, -c3.w", "03000008 80050001 90090002 a1ff0003"},
    {"ps_2_0 mov r0.gba, r1.abgr", "02000001 800e0000 801b0001"},
    {"ps_1_1 add_x2_sat r0, 1-t0, -v1_bx2", "00000002 811f0000 b6e40000 95e40001"},
    {"ps_1_1 + mov_d2 r0.a, 1.0 - t1.b", "40000001 8f080000 b6aa0001"},
    {"ps_1_4 sub_d8 r0, r1_bias.x, -r2.y_x2", "00000003 8d0f0000 82000001 88550002"},
    {"ps_1_4 texld r1, r0_dz phase", "00000042 800f0001 89e40000 0000fffd"},
    {"ps_1_4 texld r1, r0_db", "00000042 800f0001 89e40000"},
    {"ps_1_4 texcrd r0.rg, t1_da.rga", "00000040 80030000 baf40001"},
    {"ps_1_1 tex t0 texkill t1", "00000042 b00f0000 00000041 b00f0001"},
    {"ps_2_0 texldp_pp r0, t0, s1", "03010042 802f0000 b0e40000 a0e40801"},
    {"ps_2_0 texldb r0, t0, s1", "03020042 800f0000 b0e40000 a0e40801"},
    {"vs_1_1 mov oPos, c[5]", "00000001 c00f0000 a0e40005"},
    {"vs_1_1 mov oFog, c[a0.x + 3]", "00000001 c00f0001 a0e42003"},
    {"vs_1_1 mov oD1, c4[2 + a0.x - 1]", "00000001 d00f0001 a0e42005"},
    {"vs_2_0 mov oT7, c[a0.z]", "03000001 e00f0007 a0e42000 b0aa0000"},
    {"vs_3_0 mov o1[aL].x, -c2_abs[aL].y", "04000001 e0012001 f0e40800 ac552002 f0e40800"},
    {"vs_3_0 mov r0, c2[aL]_abs", "03000001 800f0000 abe42002 f0e40800"},
    {"vs_3_sw add r0, c2048, c8191", "03000002 800f0000 b0e40800 d0e40fff"},
    {"ps_3_0 mov oDepth, vFace", "02000001 900f0800 90e41001"},
    {"vs_3_0 (!p0.y) add r0, r1, r2", "14000002 800f0000 bd551000 80e40001 80e40002"},
    {"vs_3_0 setp_le p0, r0, r1", "0306005e b00f1000 80e40000 80e40001"},
    {"vs_3_0 if_gt r0.x, r1.x", "02010029 80000000 80000001"},
    {"vs_3_0 break_ne r0.x, r1.x break", "0205002d 80000000 80000001 0000002c"},
    {"vs_3_0 break p0.x break !p0.x", "01000060 b0001000 01000060 bd001000"},
    {"vs_2_0 callnz l3, b1", "0200001a a0e41003 e0e40801"},
    {"vs_2_0 loop aL, i2", "0200001b f0e40800 f0e40002"},
    {"vs_1_1 dcl_texcoord3 v7", "0000001f 80030005 900f0007"},
    {"vs_3_0 dcl_positiont o0", "0200001f 80000009 e00f0000"},
    {"ps_3_0 dcl_color1_centroid v0.xy", "0200001f 8001000a 90430000"},
    {"ps_2_0 dcl_pp t1 dcl_cube s2", "0200001f 80000000 b02f0001 0200001f 98000000 a00f0802"},
    {"ps_1_1 def c1, 1.0f, .5, -0, +2e0", "00000051 a00f0001 3f800000 3f000000 80000000 40000000"},
    {"vs_1_1 def c0, 1.#INF, -1.#IND, nan(0x1), 0x3f800001",
     "00000051 a00f0000 7f800000 ffc00000 7f800001 3f800001"},
    {"vs_2_0 defi i0, 010, -1, 0xff, -2147483648",
     "05000030 f00f0000 0000000a ffffffff 000000ff 80000000"},
    {"vs_2_0 defb b0, true defb b1, false defb b2, -1",
     "0200002f e00f0800 00000001 0200002f e00f0801 00000000 0200002f e00f0802 ffffffff"},
    {"vs_1_1 m4x3 r1, v0, c4 m3x3 r1, v0, c4",
     "00000015 80070001 90e40000 a0e40004 00000017 80070001 90e40000 a0e40004"},
    {"vs_1_1 m3x2 r1, v0, c4 m3x4 r1, v0, c4",
     "00000018 80030001 90e40000 a0e40004 00000016 800f0001 90e40000 a0e40004"},
    {"ps_3_0 mov r32, r2047", "02000001 800f0020 80e407ff"},
    {"vs_2_0 tokens 0x02000001, 0x80000000, 0x80e4c001", "02000001 80000000 80e4c001"},
    {"vs_1_1 // a\n; b\nmov /* c\n */ r0, r1 /**/ ; d\nend", "00000001 800f0000 80e40001"},
};

static void instructions_have_their_tokens(void **state)
{
    for (size_t i = 0; i < COUNT_OF(encodings); i++) {
        const dx9spv_assembly *assembly = must_assemble(*state, encodings[i][0]);
        char hex[256] = "";
        for (size_t offset = 4; offset + 4 < assembly->size; offset += 4)
            snprintf(hex + strlen(hex), sizeof(hex) - strlen(hex), " %08x",
                     load_word((const uint8_t *)assembly->bytecode + offset));
        if (strcmp(hex + 1, encodings[i][1]) != 0)
            fail_msg("%s\nwanted %s\ngot   %s", encodings[i][0], encodings[i][1], hex);
    }
}

static const char *const refusals[][2] = {
    {"^", "expected a version such as vs_1_1 or ps_3_0, but the text ends"},
    {"\n ^mov r0, r1", "expected a version such as vs_1_1 or ps_3_0, not 'mov'"},
    {"^ps_1_5", "ps_1_5 is no Direct3D 9 profile"},
    {"^xvs.1.1", "xvs.1.1 is no Direct3D 9 profile"},
    {"^ps_4_0_level_9_1", "it is for Direct3D 10 or later"},
    {"^uniform float4 tint;", "this is HLSL source"},
    {"^\x1b[32mvs_1_1", "a terminal's escape codes"},
    {"^DXBC\x01", "this is binary data"},
    {"vs_1_1\n^move r0, r1", "'move' is no instruction"},
    {"vs_1_1\n^@", "expected an instruction, not '@'"},
    {"vs_1_1\n^\x1b[2J", "not the character U+001B"},
    {"vs_1_1\n^end nop", "'end' is no instruction"},
    {"vs_1_1\n^12 nop", "'12' is no instruction"},
    {"vs_1_1\nnop ^/* open\n", "this comment is never closed"},
    {"vs_1_1\n^mov_x3 r0, r1", "'_x3' does not belong in 'mov_x3'"},
    {"ps_1_1\n^mov_x2_x4 r0, r1", "'_x4' does not belong"},
    {"vs_3_0\n^add_gt r0, r1, r2", "'_gt' does not belong"},
    {"vs_3_0\n^if_gt_lt r1, r2", "'_lt' does not belong"},
    {"vs_3_0\n^rep_sat i0", "'_sat' does not belong"},
    {"vs_3_0\n^dcl_colour v0", "'_colour' does not belong"},
    {"vs_3_0\n^dcl_color16 v0", "'_color16' does not belong"},
    {"vs_3_0\n^setp p0, r0, r1", "setp needs a comparison"},
    {"vs_3_0\n(^p0[aL]) nop", "a predicate takes no index"},
    {"vs_3_0\n(^) nop", "expected a register, not ')'"},
    {"vs_3_0\n(p0 ^nop", "expected ')', not 'nop'"},
    {"vs_1_1\n^add r0, r1\nnop", "add takes 3 operands in vs_1_1"},
    {"vs_3_0\n^sincos r0.x, r1.x, c0, c1", "sincos takes 2 operands in vs_3_0"},
    {"vs_1_1\nmov r0 ^r1", "expected ',', not 'r1'"},
    {"vs_1_1\nmov r0, ^x1", "expected a register, not 'x1'"},
    {"vs_1_1\nmov r0, ^r", "expected a register"},
    {"vs_1_1\nmov ^oPos0, r0", "expected a register"},
    {"vs_1_1\nmov r0, ^t0", "vs_1_1 has no t# registers"},
    {"vs_3_0\nmov ^oT0, r0", "vs_3_0 has no oT# registers"},
    {"vs_1_1\nmov ^r2048, r0", "must be from 0 to 2047"},
    {"vs_1_1\nmov r0, ^c4294967296", "must be from 0 to 8191"},
    {"vs_1_1\nmov r0, ^c[a0.x - 1]", "must be from 0 to 8191"},
    {"vs_1_1\nmov ^r0.yx, r1", "in the order xyzw"},
    {"vs_1_1\nmov ^r0_abs, r1", "a destination takes no modifier"},
    {"vs_1_1\nmov r0, r1.^xyzwx", "up to four of xyzw or rgba"},
    {"vs_1_1\nmov r0, r1.^q", "up to four of xyzw or rgba"},
    {"ps_1_1\nmov r0, ^r1_neg", "'_neg' is no source modifier"},
    {"ps_1_1\nmov r0, ^1-r1_bias", "'1-' with '_bias' is no source modifier"},
    {"ps_1_1\nmov r0, ^r1_bias.a_bx2", "'_bias_bx2' is no source modifier"},
    {"vs_2_0\nmov r0, ^c0[1]_far_too_long", "is no source modifier"},
    {"ps_1_1\nmov r0, ^2-r1", "expected a register, not '2'"},
    {"vs_1_1\nmov r0, c[^a0.y]", "vs_1_1 can index only by a0.x"},
    {"ps_2_0\nmov r0, c[^q]", "expected a register"},
    {"ps_1_4\nmov r0, c[^t0.x]", "ps_1_4 has no relative addressing"},
    {"vs_2_0\nmov r0, c[^a0_abs.x]", "an index register takes no modifier"},
    {"vs_2_0\nmov r0, c[^a9999.x]", "must be from 0 to 2047"},
    {"vs_2_0\nmov r0, c[a0.x + ^aL]", "expected a whole number, not 'al'"},
    {"vs_2_0\nmov r0, c[^1e3]", "expected a whole number"},
    {"vs_2_0\nmov r0, c[1^", "expected ']', but the text ends"},
    {"vs_2_0\ndef c0, 1, 2, 3, ^,", "expected a number"},
    {"vs_2_0\ndef c0, ^1.2.3, 0, 0, 0", "'1.2.3' is no decimal number"},
    {"vs_2_0\ndef c0, ^0x1g, 0, 0, 0", "'0x1g' is no decimal number"},
    {"vs_2_0\n^def c0, 0,5, 0,5, 0,5, 1", "def takes 5 operands"},
    {"vs_2_0\ndefi i0, ^1.5, 0, 0, 0", "'1.5' is no 32-bit integer"},
    {"vs_2_0\ndefi i0, ^4294967296, 0, 0, 0", "is no 32-bit integer"},
    {"vs_2_0\ndefi i0, -^2147483649, 0, 0, 0", "'-2147483649' is no 32-bit integer"},
    {"vs_2_0\ndefb b0, ^yes", "expected true or false, not 'yes'"},
    {"vs_2_0\ntokens ^r0", "expected an integer"},
    {"vs_2_0\n^tokens 0x0000ffff", "not one instruction of vs_2_0"},
    {"vs_2_0\n^tokens 0, 0", "not one instruction of vs_2_0"},
};

static void errors_name_their_cause_and_place(void **state)
{
    for (size_t i = 0; i < COUNT_OF(refusals); i++)
        must_refuse(*state, refusals[i][0], refusals[i][1]);
    must_assemble(*state, "vs_1_1");
    assert_string_equal(dx9spv_compiler_error(*state), "");
}

static void an_overlong_number_is_refused_not_cut(void **state)
{
    char *text = repeat_line("vs_1_1 def c0, 0, 0, 0, ^1", "0", 200, "e-200");
    must_refuse(*state, text, "...' is no decimal number");
    test_free(text);
}

static void tokens_know_their_places(void **state)
{
    const struct marked_text marked = take_marks("\n ^vs_2_0\n^mov ^r0,\n ^-c[^a0.x]\n");
    const dx9spv_assembly *assembly = must_assemble(*state, marked.text);
    uint32_t line;
    uint32_t column;
    for (uint32_t i = 0; i < marked.mark_count; i++) {
        dx9spv_assembly_locate(assembly, 4 * i, &line, &column);
        assert_int_equal(line, marked.lines[i]);
        assert_int_equal(column, marked.columns[i]);
    }
    dx9spv_assembly_locate(assembly, DX9SPV_NO_OFFSET, &line, NULL);
    assert_int_equal(line, 2);
    dx9spv_assembly_locate(NULL, 0, NULL, &column);
    assert_int_equal(column, 1);
}

static void wrong_arguments_are_refused(void **state)
{
    const dx9spv_assembly *assembly;
    assert_int_equal(dx9spv_assemble(NULL, "", 0, &assembly), DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_int_equal(dx9spv_assemble(*state, NULL, 1, &assembly), DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_int_equal(dx9spv_assemble(*state, "vs_1_1", 6, NULL), DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_int_equal(dx9spv_assemble(*state, NULL, 0, &assembly), DX9SPV_ERROR_INVALID_INPUT);
}

static void limits_are_exact(void **state)
{
    char *text = repeat_line("vs_3_sw\n", "nop\n", DX9SPV_MAX_INSTRUCTIONS + 1, "");
    const dx9spv_assembly *assembly;
    assert_int_equal(dx9spv_assemble(*state, text, strlen(text) - 4, &assembly), DX9SPV_OK);
    assert_int_equal(dx9spv_assemble(*state, text, strlen(text), &assembly), DX9SPV_ERROR_LIMIT);
    assert_int_equal(dx9spv_compiler_diagnostic(*state, 0)->line, DX9SPV_MAX_INSTRUCTIONS + 2);
    /* The size alone decides, before any text is read. */
    assert_int_equal(dx9spv_assemble(*state, text, DX9SPV_MAX_TEXT_SIZE + 1, &assembly),
                     DX9SPV_ERROR_LIMIT);
    test_free(text);
}

static dx9spv_result assemble_print_and_check(dx9spv_compiler *compiler, const char *text)
{
    const dx9spv_assembly *assembly;
    const char *listing;
    dx9spv_result result = dx9spv_assemble(compiler, text, strlen(text), &assembly);
    if (result == DX9SPV_OK)
        result = dx9spv_disassemble(compiler, assembly->bytecode, assembly->size, &listing);
    return result ? result : dx9spv_check(compiler, assembly->bytecode, assembly->size);
}

static void any_allocation_may_fail(void **state)
{
    (void)state;
    char *text = repeat_line("vs_1_1\n", "lrp r0, c0, c0, c0\n", 300, "");
    struct counting_allocator counter;
    size_t call = 1;
    do {
        counting_allocator_init(&counter);
        dx9spv_compiler *compiler = dx9spv_compiler_create(&counter.allocator);
        counter.fail_at = counter.calls + call++;
        const dx9spv_result result = assemble_print_and_check(compiler, text);
        assert_int_equal(result, counter.failures ? DX9SPV_ERROR_OUT_OF_MEMORY
                                                  : DX9SPV_ERROR_INVALID_INPUT);
        counter.fail_at = 0;
        assert_int_equal(assemble_print_and_check(compiler, text), DX9SPV_ERROR_INVALID_INPUT);
        dx9spv_compiler_destroy(compiler);
        assert_int_equal(counter.live_blocks, 0);
    } while (counter.failures);
    assert_true(call > 6);
    test_free(text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_version_has_its_token),
        cmocka_unit_test(instructions_have_their_tokens),
        cmocka_unit_test(errors_name_their_cause_and_place),
        cmocka_unit_test(an_overlong_number_is_refused_not_cut),
        cmocka_unit_test(tokens_know_their_places),
        cmocka_unit_test(wrong_arguments_are_refused),
        cmocka_unit_test(limits_are_exact),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, create_compiler, destroy_compiler);
}
