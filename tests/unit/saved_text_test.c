/* Assembly as editors and fxc save it must give the tokens of the clean text. */
#include "support/marked_text.h"

#include <stdbool.h>

#define BODY "def c0, 1, 0.5, -2, 0\ntex t0\nlrp r0.rgb, t0, v0, c0\n+mov r0.a, t0\n"
#define CLEAN "ps_1_1\n" BODY

static void assert_reads_as_clean(dx9spv_compiler *compiler, const void *text, size_t size)
{
    uint8_t clean[128];
    const dx9spv_assembly *assembly = must_assemble(compiler, CLEAN);
    const size_t clean_size = assembly->size;
    memcpy(clean, assembly->bytecode, clean_size);
    if (dx9spv_assemble(compiler, text, size, &assembly) != DX9SPV_OK)
        fail_msg("%.*s\n%s", (int)size, (const char *)text, dx9spv_compiler_error(compiler));
    assert_int_equal(assembly->size, clean_size);
    assert_memory_equal(assembly->bytecode, clean, clean_size);
}

static void assert_all_read_as_clean(dx9spv_compiler *compiler, const char *const *texts)
{
    for (; *texts; texts++)
        assert_reads_as_clean(compiler, *texts, strlen(*texts));
}

static void editors_change_nothing(void **state)
{
    static const char *const texts[] = {
        "\xef\xbb\xbf" CLEAN,
        "ps_1_1\r\ndef c0,1,0.5,-2,0 ;\r\ntex t0\r\nlrp r0.rgb,t0,v0,c0\r\n+mov r0.a,t0\r\n",
        "ps_1_1 //\rdef c0,1,0.5,-2,0 ;\rtex t0\rlrp r0.rgb,t0,v0,c0\r+mov r0.a,t0",
        "\tPS.1.1\nDEF\tC0,\t1.0F, .5, -2.E0, 0.f\nTex T0\nLRP R0.RGB, T0, V0, C0\n+ MOV R0.A, T0",
        "ps_1_1 def c0, 0x1, 0x1p-1, -0X2, 0x0\ntex t0\nlrp r0.rgb, t0, v0, c0\n+mov r0.a, t0",
        CLEAN "// no last newline",
        CLEAN "\x1a",
        /* From a web page: a no-break space, a zero-width space and a minus sign. */
        "ps_1_1\xc2\xa0\xe2\x80\x8b"
        "def c0, 1, 0.5, \xe2\x88\x92"
        "2, 0\ntex t0\nlrp r0.rgb, t0, v0, c0\n+mov r0.a, t0",
        NULL,
    };
    assert_all_read_as_clean(*state, texts);
    assert_reads_as_clean(*state, CLEAN, sizeof(CLEAN)); /* with its terminator */
}

static void comments_may_be_in_any_code_page(void **state)
{
    static const char *const texts[] = {
        "ps_1_1 // caf\xe9\n" BODY,          /* Windows-1252, ending like a start of UTF-8 */
        "ps_1_1 /* \xf2\xe5\xf1\xf2*/" BODY, /* Windows-1251 */
        "ps_1_1 // \x95\x5c\n" BODY,         /* Shift JIS, ending like a backslash */
        "ps_1_1 // \xc0\x8a nop\n" BODY,     /* GBK, like an overlong newline in UTF-8 */
        "ps_1_1 // \xf0\x9f\x98\x80\n" BODY, /* UTF-8 */
        "ps_1_1 // one\x85 nop \x0c\n" BODY, /* neither ends a line */
        CLEAN "; \xe9",
        NULL,
    };
    assert_all_read_as_clean(*state, texts);
}

/* Each byte of `text` is a character of Latin-1. Returns the size. */
static size_t widen(uint8_t *out, const char *text, size_t unit, bool is_big_endian, bool has_mark)
{
    size_t size = 0;
    for (; *text; text += !has_mark, has_mark = false) {
        const uint32_t character = has_mark ? 0xfeff : (uint8_t)*text;
        for (size_t i = 0; i < unit; i++)
            out[size++] = (uint8_t)(character >> 8 * (is_big_endian ? unit - 1 - i : i));
    }
    return size;
}

static void utf_16_and_32_are_read_with_or_without_a_mark(void **state)
{
    for (uint32_t form = 0; form < 8; form++) {
        const size_t unit = form & 4 ? 4 : 2;
        uint8_t wide[1024];
        size_t size = widen(wide, "ps_1_1 // caf\xe9\r\n" BODY, unit, form & 1, form & 2);
        assert_reads_as_clean(*state, wide, size);

        size = widen(wide, "ps_1_1\r\n\r/*\xe9*/ move", unit, form & 1, form & 2);
        const dx9spv_assembly *assembly;
        dx9spv_assemble(*state, wide, size, &assembly);
        assert_string_equal(dx9spv_compiler_error(*state), "3:7: 'move' is no instruction");
    }
}

static void columns_count_characters(void **state)
{
    static const char text[] = "\xef\xbb\xbf/*\xe2\x82\xac*/ vs_1_1 \xe2\x80\x9c";
    const dx9spv_assembly *assembly;
    dx9spv_assemble(*state, text, strlen(text), &assembly);
    assert_string_equal(dx9spv_compiler_error(*state),
                        "1:14: expected an instruction, not the character U+201C");
}

static void listings_of_fxc_are_read(void **state)
{
    static const char *const texts[] = {
        "Microsoft (R) Direct3D Shader Compiler 10.1\nCopyright (C) 2013 Microsoft.\n\n"
        "//\n// Parameters:\n//\n//   sampler2D map;\n//\n    " CLEAN
        "\n// approximately 2 instruction slots used (1 texture, 1 arithmetic)\n"
        "\ncompilation succeeded; no code produced\n",
        "    preshader\n    mul c1.x, c0.x, (0.5)\n\n// approximately 1 instruction used\n" CLEAN,
        /* /Zi */
        "#line 1\nps_1_1\n#line 7 \"C:\\it's; mine\\a.hlsl\"\n" BODY "#line 9\n",
        /* /Ni, /No and /Lx */
        "    ps_1_1\n    def c0, 0x3f800000, 0x3f000000, 0xc0000000, 0x00000000\n"
        "   0:     tex t0\n   0  0x00000024:     lrp r0.xyz, t0, v0, c0\n"
        "      0x00000038:   + mov r0.w, t0\n",
        /* /Fh */
        "#if 0\n//\n    ps_1_1\n#line 3\n" BODY "#endif\n\nconst BYTE g_main[] =\n{\n  1, 1\n};\n",
        NULL,
    };
    assert_all_read_as_clean(*state, texts);
}

static void only_a_header_from_fxc_shows_what_if_0_hides(void **state)
{
    assert_reads_as_clean(*state, "#if 0\nps_1_4\n#endif\n" CLEAN,
                          strlen("#if 0\nps_1_4\n#endif\n" CLEAN));
    must_refuse(*state, "^#if 0\n" CLEAN, "this #if has no #endif");
    must_refuse(*state, "#if 0\n^#endif\nconst", "expected a version");
}

static void later_listings_are_named(void **state)
{
    static const char *const texts[] = {
        "//\n// Buffer Definitions:\n//\n^ps_5_0\ndcl_globalFlags refactoringAllowed\n",
        "Microsoft (R) Direct3D Shader Compiler 10.1\n\n^vs_4_0\ndcl_sampler s0\nret\n",
        "#if 0\n^cs_5_0\nret\n#endif\nconst BYTE g_main[] = {68};",
        "// Level9 shader bytecode:\n    ps_2_0\n    mov oC0, c0\n\n^ps_4_0\nret\n",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        must_refuse(*state, texts[i], "this is a Direct3D 10 or 11 listing");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(editors_change_nothing),
        cmocka_unit_test(comments_may_be_in_any_code_page),
        cmocka_unit_test(utf_16_and_32_are_read_with_or_without_a_mark),
        cmocka_unit_test(columns_count_characters),
        cmocka_unit_test(listings_of_fxc_are_read),
        cmocka_unit_test(only_a_header_from_fxc_shows_what_if_0_hides),
        cmocka_unit_test(later_listings_are_named),
    };
    return cmocka_run_group_tests(tests, create_compiler, destroy_compiler);
}
