/* The checker. Each ^ marks where a rule is broken; a text without one must pass. */
#include "support/marked_text.h"

#include <stdbool.h>
#include <stdio.h>

static dx9spv_result check_text(dx9spv_compiler *compiler, const char *text)
{
    const dx9spv_assembly *assembly = must_assemble(compiler, text);
    return dx9spv_check(compiler, assembly->bytecode, assembly->size);
}

/* The texts are fragments, so what they leave unset counts only where that is the rule. */
static void assert_breaks(dx9spv_compiler *compiler, const char *rule, const char *text)
{
    const struct marked_text marked = take_marks(text);
    const bool is_warning = strcmp(rule, "[caps]") == 0 || strcmp(rule, "[unset]") == 0;
    const dx9spv_assembly *assembly = must_assemble(compiler, marked.text);
    const dx9spv_result result = dx9spv_check(compiler, assembly->bytecode, assembly->size);
    uint32_t count = 0;
    const dx9spv_diagnostic *found;
    for (uint32_t i = 0; (found = dx9spv_compiler_diagnostic(compiler, i)); i++) {
        const bool is_wanted = strstr(found->message, rule);
        if (!is_wanted && !is_warning && found->severity == DX9SPV_SEVERITY_WARNING)
            continue;
        if (!is_wanted && strstr(found->message, "[unset]"))
            continue;
        uint32_t line;
        uint32_t column;
        dx9spv_assembly_locate(assembly, found->offset, &line, &column);
        if (!is_wanted || count == marked.mark_count || line != marked.lines[count] ||
            column != marked.columns[count])
            fail_msg("%s\ngot %u:%u: %s", text, line, column, found->message);
        count++;
    }
    if (count != marked.mark_count)
        fail_msg("%s\nwanted %u of %s, got %u", text, marked.mark_count, rule, count);
    assert_int_equal(result, count && !is_warning ? DX9SPV_ERROR_INVALID_INPUT : DX9SPV_OK);
}

static void assert_all_break(void **state, const char *rule, const char *const *texts)
{
    for (; *texts; texts++)
        assert_breaks(*state, rule, *texts);
}

#define RULE(rule, ...)                                                                            \
    assert_all_break(state, "[" rule "]", (const char *const[]){__VA_ARGS__, NULL})

/* ---- lrp and dp3 ---- */

static void lrp_is_in_vertex_shaders_from_2_0(void **state)
{
    RULE("instruction", "vs_1_0 ^lrp r0, c0, r1, r2", "vs_1_1 ^lrp r0, c0, r1, r2",
         "vs_2_0 lrp r0, c0, r1, r2", "vs_2_x lrp r0, c0, r1, r2", "vs_2_sw lrp r0, c0, r1, r2",
         "vs_3_0 lrp r0, c0, r1, r2", "vs_3_sw lrp r0, c0, r1, r2");
}

static void assert_in_profiles(void **state, const char *rule, const char *profiles,
                               const char *code)
{
    for (; *profiles; profiles += strspn(profiles, " ")) {
        const size_t length = strcspn(profiles, " ");
        char text[128];
        snprintf(text, sizeof(text), "%.*s %s", (int)length, profiles, code);
        assert_breaks(*state, rule, text);
        profiles += length;
    }
}

static void lrp_is_in_every_pixel_shader(void **state)
{
    assert_in_profiles(state, "[instruction]",
                       "ps_1_0 ps_1_1 ps_1_2 ps_1_3 ps_1_4 ps_2_0 ps_2_x ps_2_sw ps_3_0 ps_3_sw",
                       "lrp r0, c0, r1, r1");
}

static void dp3_is_in_every_vertex_shader(void **state)
{
    assert_in_profiles(state, "[instruction]", "vs_1_0 vs_1_1 vs_2_0 vs_2_x vs_2_sw vs_3_0 vs_3_sw",
                       "dp3 r0, c0, r1");
}

static void lrp_writes_t_only_from_1_1_to_1_3(void **state)
{
    const char *rule = "[register-type]";
    assert_in_profiles(state, rule, "ps_1_0 ps_1_4", "lrp r0, c0, c0, c0 lrp ^t0, c0, c0, c0");
    assert_in_profiles(state, rule, "ps_1_1 ps_1_2 ps_1_3",
                       "lrp r0, c0, c0, c0 lrp t0, c0, c0, c0");
    assert_in_profiles(state, rule, "ps_1_0 ps_1_1 ps_1_2 ps_1_3 ps_1_4",
                       "lrp ^v0, c0, c0, c0 lrp ^c0, c0, c0, c0");
}

static void lrp_reads_what_its_version_and_phase_have(void **state)
{
    assert_in_profiles(
        state, "[register-type]", "ps_1_0 ps_1_1 ps_1_2 ps_1_3",
        "lrp r0, v0, v0, v0 lrp r0, c0, c0, c0 lrp r0, t0, t0, t0 lrp r0, r1, r1, r1");
    RULE("phase", "ps_1_4 lrp r0, c0, c0, c0 lrp r0, r1, r1, r1 lrp r0, ^v0, ^v0, ^v0 phase",
         "ps_1_4 phase lrp r0, v0, v0, v0 lrp r0, c0, c0, c0 lrp r0, r1, r1, r1",
         "ps_1_4 lrp r0, v0, v0, v0 lrp r0, c0, c0, c0 lrp r0, r1, r1, r1");
    RULE("register-type", "ps_1_4 lrp r0, ^t0, ^t0, ^t0 phase lrp r0, ^t0, ^t0, ^t0",
         "ps_1_4 lrp r0, ^t0, ^t0, ^t0");
}

static void the_example_of_directx_8_1_passes(void **state)
{
    assert_int_equal(check_text(*state, "ps.1.0\ntex t0\nlrp r0, t0, v0, t0\n"), DX9SPV_OK);
    assert_null(dx9spv_compiler_diagnostic(*state, 0));
}

/* ---- Each kind of rule ---- */

static void instructions(void **state)
{
    RULE("instruction", "ps_1_1 ^dp4 r0, c0, c0", "ps_1_2 dp4 r0, c0, c0", "ps_1_4 ^texldp r0, t0",
         "ps_2_0 ^dsx r0, r1 ^if b0 ^endif", "vs_2_0 ^if_gt r0.x, r1.x",
         "vs_3_0 ^cmp r0, r1, r1, r1", "vs_3_0 tokens ^0x00010000",
         "vs_3_0 tokens ^0x02070029, 0x80000000, 0x80000000 endif");
}

static void register_types(void **state)
{
    RULE("register-type", "vs_1_1 mov ^c0, ^oPos", "vs_1_1 mov a0.x, c0", "vs_2_0 mov ^a0.x, c0",
         "vs_2_0 mova ^r0, c0", "vs_3_0 mov ^oPos, c0", "ps_2_0 add ^oC0, r0, r0",
         "ps_3_0 add oC0, r0, r0", "ps_3_0 mov r0, ^t0", "ps_2_0 texld r0, ^c0, ^r1",
         "vs_2_0 if ^p0.x endif", "vs_2_0 rep ^c0 endrep", "vs_2_0 call ^r0 ret label ^r0 ret",
         "vs_2_0 def ^i0, 0, 0, 0, 0", "ps_1_1 cnd r0, ^r1.a, c0, c1", "ps_1_4 phase texdepth ^r4",
         "ps_1_4 texcrd r0.xyz, ^r1");
}

static void register_counts(void **state)
{
    RULE("register-count", "vs_1_1 mov r11, v15 mov ^r12, ^v16", "ps_1_1 mov r1, c7 mov ^r2, ^c8",
         "ps_1_4 texld r5, t5 texld ^r6, ^t6", "ps_2_0 mov r0, c31 mov r0, ^c32",
         "ps_3_0 mov r31, c223 mov ^r32, ^c224", "ps_3_sw mov r0, c8191",
         "vs_3_0 dcl_2d s3 dcl_2d ^s4", "vs_2_0 if b15 endif if ^b16 endif", "vs_2_0 mova ^a1, c0",
         "ps_2_0 m4x4 r0, r1, c28 m4x4 r0, r1, ^c29");
}

static void addressing(void **state)
{
    RULE("addressing", "vs_1_1 mov r0, ^v0[a0.x]", "ps_3_0 loop aL, i0 mov r0, ^c0[aL] endloop",
         "vs_2_0 mov r0, c0[a0.w] mov r0, ^c0[a0.xy] mov r0, ^c0[r0.x]",
         "vs_2_0 loop aL, i0 mov r0, c0[aL] endloop mov r0, ^c0[aL]",
         "vs_2_0 rep i0 mov r0, ^c0[aL] endrep",
         "vs_2_0 loop aL, i0 call l0 endloop ret label l0 mov r0, c0[aL] ret",
         "vs_2_0 loop aL, i0 call l0 endloop call l0 ret label l0 mov r0, ^c0[aL] ret");
}

static void modifiers(void **state)
{
    RULE("modifier", "vs_2_0 ^mov_sat r0, c0", "vs_3_0 mov_sat r0, -c0_abs",
         "ps_2_0 mov r0, ^c0_abs", "ps_2_0 ^mov_x2 r0, c0",
         "ps_1_3 mov_x4 r0, v0 ^mov_x8 r0, ^v0_x2", "ps_1_4 mov_d8 r0, v0_x2",
         "ps_1_4 tokens ^1, 0x840f0000, 0x90e40000", "ps_1_4 mov r0, ^-c0", "ps_1_1 ^tex_sat t0",
         "vs_2_0 m4x4 r0, r1, ^-c0", "vs_3_0 if !b0 endif", "ps_1_4 texld r0, ^t0_dz",
         "ps_1_4 phase texld r0, r0_dz texld r1, r1_dz texld r2, ^r2_dz");
}

static void write_masks(void **state)
{
    RULE("write-mask", "ps_1_1 mov r0.rgb, v0 mov r0.a, v0 mov ^r0.rg, v0", "ps_1_4 mov r0.rg, v0",
         "ps_1_1 dp3 ^r0.a, v0, v0", "vs_1_1 frc r0.xy, c0 frc ^r0, c0", "vs_1_1 mov ^a0.y, c0",
         "vs_1_1 mov ^oFog.y, c0", "vs_2_0 m3x2 r0.xy, r1, c0 m3x2 ^r0.xyzw, r1, c0",
         "vs_3_0 sincos ^r0.z, r1.x", "vs_3_0 dcl_position ^o0.xyz", "ps_3_0 dcl ^vPos",
         "ps_2_0 dcl t0 dcl_2d s0 texld ^r0.xy, t0, s0");
}

static void swizzles(void **state)
{
    RULE("swizzle", "vs_1_1 rcp r0, c0.y rcp r0, ^c0", "ps_2_0 mov r0, c0.yzxw mov r0, ^c0.xzyw",
         "ps_1_1 mov r0, v0.a mov r0, ^v0.r", "ps_1_1 mov r0.a, v0.b mov r0, ^v0.b",
         "ps_1_4 mov r0, v0.r mov r0, ^v0.rgb", "ps_1_4 texld r0, t0.xyw texld r1, t1.xyz",
         "vs_2_0 crs r0.xyz, ^r1.yzx, r2", "vs_3_0 if ^p0 endif", "ps_3_0 mov oDepth, ^r0",
         "ps_2_0 dcl t0 dcl_2d s0 texld r0, ^t0.x, s0");
}

static void read_ports(void **state)
{
    RULE("read-ports", "vs_1_1 add r0, c0.x, c0.y add r0, c0, ^c1", "vs_1_1 add r0, v0, ^v1",
         "vs_2_0 add r0, c0[a0.x], c0[a0.x] add r0, c0[a0.x], ^c0[a0.y] add r0, c0, ^c0[a0.x]",
         "vs_2_0 sincos r0.x, c0.x, c1, c2", "vs_2_sw mad r0, c0, c1, c2",
         "ps_1_1 add r0, c0, c1 mad r0, c0, c1, ^c2 mad r0, t0, t1, ^t2",
         "ps_1_2 mad r0, t0, t1, t2", "ps_2_0 dcl t0 dcl t1 add r0, t0, ^t1");
}

static void overlaps(void **state)
{
    RULE("overlap", "vs_2_0 nrm r0, ^r0", "vs_2_0 pow r0, r0.x, r1.x pow r0, r1.x, ^r0.x",
         "vs_2_0 m4x3 r5.xyz, r0, r2 m4x4 r5, r0, ^r2", "vs_2_0 sgn r0, r0, r1, ^r1",
         "ps_1_2 cmp r0, c0, ^r0, r1");
}

static void predication(void **state)
{
    RULE("predication", "vs_2_0 (^p0) mov r0, c0", "vs_3_0 (!p0.z) mov r0, c0 (^p0) ret",
         "vs_3_0 (^r0) mov r0, c0 (^-p0) mov r0, c0 (^p0.yx) mov r0, c0");
}

static void declarations(void **state)
{
    RULE("declaration", "vs_2_0 mov r0, ^v0", "vs_1_1 mov r0, v0",
         "vs_1_1 dcl_position v0 mov r0, ^v1", "vs_3_0 texldl ^o1, c0, ^s1", "ps_2_0 mov r0, ^t0",
         "ps_2_0 dcl t0 dcl ^t0", "ps_2_0 ^dcl s0", "ps_3_0 ^dcl_position v0",
         "ps_3_0 dcl_color v0.xy dcl_fog v0.z ^dcl_color v1",
         "vs_2_0 tokens ^0x0200001f, 0x8000000e, 0x900f0000");
}

static void order(void **state)
{
    RULE("order", "vs_2_0 nop ^dcl_position v0", "ps_2_0 nop ^def c0, 0, 0, 0, 0",
         "ps_1_1 mov r0, v0 ^tex t0", "ps_1_1 tex t1 texbem t0, ^t1",
         "ps_1_1 tex t0 texbem t1, t0 texbem t2, t0 mov r0, ^t0",
         "ps_1_1 tex t0 texm3x3pad t1, t0 texm3x3pad t2, t0 texm3x3spec t3, t0, c0",
         "ps_1_1 tex t0 texm3x3pad t1, t0 ^texm3x3tex t2, t0", "ps_1_1 tex t0 ^texm3x2tex t1, t0",
         "ps_1_1 tex t0 texm3x2pad t1, t0 ^texm3x2tex t3, t0", "ps_1_1 tex t0 ^texm3x2pad t1, t0",
         "ps_1_1 tex t0 ^texm3x2pad t1, t0 mov r0, v0");
}

static void phases(void **state)
{
    RULE("phase", "ps_1_4 phase ^phase", "ps_1_4 mov r0, c0 ^texld r1, t0",
         "ps_1_4 mov r0, c0 phase texld r1, r0", "ps_1_4 texld r1, ^r0 phase",
         "ps_1_4 texld r1, ^r0", "ps_1_4 bem r0.rg, r0, r1 ^bem r0.rg, r0, r1 phase",
         "ps_1_4 phase ^bem r0.rg, r0, r1", "ps_1_4 ^texdepth r5 phase");
}

static void co_issue(void **state)
{
    RULE("co-issue", "ps_1_1 dp3 r0.rgb, v0, v1 +mov r0.a, v0",
         "ps_1_4 mov r0.a, v0 +mov r1.rg, v0", "ps_1_1 +^mov r0.a, v0",
         "ps_1_1 mov r0, v0 +^mov r1.a, v0", "ps_1_4 mov r0.r, v0 +^mov r0.g, v0",
         "ps_1_4 mov r0.a, v0 +^dp4 r0.rgb, v0, v0",
         "ps_1_1 mov r0.rgb, v0 +mov r0.a, v0 +^mov r1.rgb, v0",
         "ps_2_0 mov r0.rgb, c0 +^mov r0.a, c0");
}

static void flow(void **state)
{
    RULE("flow", "vs_2_0 ^endif", "vs_2_0 ^if b0 else", "vs_2_0 if b0 else ^else endif",
         "vs_2_0 rep i0 ^endloop endrep", "vs_3_0 if b0 ^break endif",
         "vs_3_0 rep i0 if b0 break endif endrep", "vs_2_0 call ^l0",
         "vs_3_0 call l0 ret label l0 call ^l0 ret", "vs_2_0 nop ^label l0 ret",
         "vs_2_0 ret label l0 ret label ^l0 ret", "vs_2_0 ret ^nop nop", "vs_2_0 if b0 ^ret endif",
         "vs_2_0 call l0 ret ^label l0 nop");
}

static void nesting(void **state)
{
    RULE("nesting", "vs_2_0 rep i0 ^loop aL, i1 endloop endrep",
         "vs_2_0 rep i0 call l0 endrep ret label l0 ^rep i0 endrep ret",
         "vs_2_0 call l0 ret label l0 ^call l1 ret label l1 ret",
         "ps_3_0 rep i0 rep i0 rep i0 rep i0 ^rep i0 endrep endrep endrep endrep endrep");
    char *text = repeat_line("vs_2_0\n", "if b0 else endif\n", 8, "^rep i0 endrep");
    assert_breaks(*state, "[nesting]", text);
    test_free(text);
    char *open = repeat_line("vs_3_0 rep i0\n", "if p0.x\n", 24, "^break_lt r0.x, r0.y\n");
    text = repeat_line(open, "endif\n", 24, "endrep");
    assert_breaks(*state, "[nesting]", text);
    test_free(text);
    test_free(open);
}

static void slots(void **state)
{
    static const struct {
        const char *head;
        const char *line;
        size_t most;
    } cases[] = {
        {"vs_1_1 ", "nop ", 128},
        {"vs_1_1 ", "exp r0, c0.x ", 12},
        {"vs_2_0 ", "lrp r0, c0, r1, r2 ", 128},
        {"vs_3_0 ", "m4x4 r0, r1, c0 ", 8192},
        {"ps_1_1 ", "mov r0.rgb, v0 +mov r0.a, v0 ", 8},
        {"ps_1_2 ", "dp4 r0, v0, v0 ", 4},
        {"ps_1_4 texld r0, t0 mov r0, c0 phase ", "mov r0, c0 ", 8},
        {"ps_1_4 ", "texkill t0 ", 6},
        {"ps_2_0 dcl t0 dcl_2d s0 texld r0, t0, s0 ", "lrp r0, c0, r1, r2 ", 64},
        {"ps_2_0 dcl t0 dcl_2d s0 ", "texld r0, t0, s0 ", 32},
        {"ps_2_x ", "nop ", 512},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        for (size_t extra = 0; extra < 2; extra++) {
            char *text = repeat_line(cases[i].head, cases[i].line, cases[i].most + extra, "");
            check_text(*state, text);
            const char *error = dx9spv_compiler_error(*state);
            if (extra ? !strstr(error, "[slots]") : *error)
                fail_msg("%s%s, %zu too many: '%s'", cases[i].head, cases[i].line, extra, error);
            test_free(text);
        }
    }
}

static void outputs(void **state)
{
    RULE("output", "ps_2_0 mov oC0, r0 mov ^oC0, r0", "ps_3_0 mov oC0, r0 mov oC0.x, -r0.y",
         "ps_2_0 mov ^oC0.xyz, r0 mov ^oC1, r0.x mov_sat ^oC2, r0 mov_pp oC3, r0",
         "ps_2_0 mov ^oDepth, -r0.x");
}

static void unset_registers_are_warnings(void **state)
{
    RULE("unset", "vs_1_1 mov oPos, ^r0", "ps_1_1 mov r0, ^t0", "vs_1_1 ^mov oPos.xyz, v0",
         "ps_2_0 ^mov r0, c0", "vs_3_0 ^dcl_color o0", "vs_3_0 dcl_position o0 mov o0, c0",
         "vs_2_0 call l0 mov oPos, r0 ret label l0 mov r0, c0 ret");
}

static void what_depends_on_caps_is_one_warning(void **state)
{
    RULE("caps", "vs_1_1 mov r0, c95 mov r0, ^c96 mov r0, c97", "ps_2_0 mov r11, c0 mov ^r12, c0",
         "ps_2_x mov r0, ^c0.xzyw", "ps_2_x ^dsx r0, r1", "ps_2_x ^setp_gt p0, r0, r1",
         "ps_2_x ^if b0 endif ^rep i0 endrep", "vs_2_x ^callnz l0, p0.x ret label l0 ret",
         "ps_2_sw setp_gt p0, r0.xzyw, r31");
    char *text = repeat_line("ps_2_x ", "nop ", 96, "^nop nop");
    assert_breaks(*state, "[caps]", text);
    test_free(text);
}

/* ---- Reports ---- */

static void every_violation_is_reported_in_words(void **state)
{
    static const char *const messages[] = {
        "in ps_1_4 the destination of lrp must be r#, not t0 [register-type]",
        "in ps_1_4 the third source of lrp must be r#, c# or v#, not t1 [register-type]",
        "r6 is out of range: ps_1_4 has 6 such registers [register-count]",
        "rcp does not exist in ps_1_4 [instruction]",
        "in ps_1_4 an instruction can read only 2 c# registers, and c2 is one more [read-ports]",
    };
    check_text(*state, "ps_1_4 lrp t0, c0, c0, t1 mov r6, c0 rcp r0, c0 mad r0, c0, c1, c2");
    for (uint32_t i = 0; i < COUNT_OF(messages); i++)
        assert_string_equal(dx9spv_compiler_diagnostic(*state, i)->message, messages[i]);
    assert_null(dx9spv_compiler_diagnostic(*state, COUNT_OF(messages)));
}

static void what_cannot_be_checked_is_refused(void **state)
{
    static const uint32_t no_end[] = {0xfffe0101, 0};
    assert_int_equal(dx9spv_check(NULL, no_end, 8), DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_int_equal(dx9spv_check(*state, no_end, 8), DX9SPV_ERROR_INVALID_INPUT);
    assert_string_equal(dx9spv_compiler_error(*state),
                        "byte 8: the bytecode ends without an end token");

    char *text = repeat_line("vs_3_0 ", "if b0 ", DX9SPV_MAX_NESTING + 1, "");
    assert_int_equal(check_text(*state, text), DX9SPV_ERROR_INVALID_INPUT);
    assert_string_equal(dx9spv_compiler_diagnostic(*state, 1)->message,
                        "blocks nest deeper than the limit of 128");
    test_free(text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lrp_is_in_vertex_shaders_from_2_0),
        cmocka_unit_test(lrp_is_in_every_pixel_shader),
        cmocka_unit_test(dp3_is_in_every_vertex_shader),
        cmocka_unit_test(lrp_writes_t_only_from_1_1_to_1_3),
        cmocka_unit_test(lrp_reads_what_its_version_and_phase_have),
        cmocka_unit_test(the_example_of_directx_8_1_passes),
        cmocka_unit_test(instructions),
        cmocka_unit_test(register_types),
        cmocka_unit_test(register_counts),
        cmocka_unit_test(addressing),
        cmocka_unit_test(modifiers),
        cmocka_unit_test(write_masks),
        cmocka_unit_test(swizzles),
        cmocka_unit_test(read_ports),
        cmocka_unit_test(overlaps),
        cmocka_unit_test(predication),
        cmocka_unit_test(declarations),
        cmocka_unit_test(order),
        cmocka_unit_test(phases),
        cmocka_unit_test(co_issue),
        cmocka_unit_test(flow),
        cmocka_unit_test(nesting),
        cmocka_unit_test(slots),
        cmocka_unit_test(outputs),
        cmocka_unit_test(unset_registers_are_warnings),
        cmocka_unit_test(what_depends_on_caps_is_one_warning),
        cmocka_unit_test(every_violation_is_reported_in_words),
        cmocka_unit_test(what_cannot_be_checked_is_refused),
    };
    return cmocka_run_group_tests(tests, create_compiler, destroy_compiler);
}
