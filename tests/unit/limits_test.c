/* Each limit of translation from both sides. tests/cli/limits_test.py bounds the process too. */
#include "support/translation.h"

#include <stdio.h>

#define VERSION_VS_3_0 0xfffe0300U
#define END 0x0000ffffU

/* The bytecode of a vs_3_0 shader, without its end token. */
struct shader {
    dx9spv_compiler *compiler;
    uint8_t *bytes;
    size_t size;
};

static void add_word(struct shader *shader, uint32_t word)
{
    for (uint32_t shift = 0; shift < 32; shift += 8)
        shader->bytes[shader->size++] = (uint8_t)(word >> shift);
}

static void add(struct shader *shader, size_t count, const char *text)
{
    char whole[200];
    snprintf(whole, sizeof(whole), "vs_3_0 %s", text);
    const dx9spv_assembly *assembly = must_assemble(shader->compiler, whole);
    const size_t size = assembly->size - 8;
    for (size_t i = 0; i < count; i++, shader->size += size)
        memcpy(shader->bytes + shader->size, (const uint8_t *)assembly->bytecode + 4, size);
}

static void add_numbered(struct shader *shader, const char *before, uint32_t number,
                         const char *after)
{
    char text[100];
    snprintf(text, sizeof(text), "%s%u%s", before, number, after);
    add(shader, 1, text);
}

typedef void builder(struct shader *shader, uint32_t amount);

/* A refusal must have a place, name `limit`, and leave the compiler working. */
static bool is_accepted(dx9spv_compiler *compiler, builder *build, uint32_t amount, uint32_t limit)
{
    struct shader shader = {compiler, malloc(DX9SPV_MAX_BYTECODE_SIZE + 4), 0};
    add_word(&shader, VERSION_VS_3_0);
    build(&shader, amount);
    add_word(&shader, END);
    const dx9spv_module *module;
    const dx9spv_result result = dx9spv_compile(compiler, shader.bytes, shader.size, NULL, &module);
    free(shader.bytes);
    if (result == DX9SPV_OK) {
        /* spirv-val takes too long over larger ones. */
        assert_true(module->word_count > 10000 ||
                    spirv_is_valid(module->words, module->word_count));
        return true;
    }
    char part[32];
    snprintf(part, sizeof(part), "the limit of %u", limit);
    if (result != DX9SPV_ERROR_LIMIT || !strstr(dx9spv_compiler_error(compiler), part))
        fail_msg("wanted '%s', got '%s'", part, dx9spv_compiler_error(compiler));
    assert_in_range(dx9spv_compiler_diagnostic(compiler, 0)->offset, 4, shader.size);
    must_compile(compiler, "vs_3_0 dcl_position o0 rep i0 add o0, o0, c0 endrep", NULL);
    return false;
}

static void check_limit(dx9spv_compiler *compiler, builder *build, uint32_t limit)
{
    assert_true(is_accepted(compiler, build, limit, limit));
    assert_false(is_accepted(compiler, build, limit + 1, limit));
}

static void build_size(struct shader *shader, uint32_t size)
{
    for (uint32_t left = (size + 3) / 4 - 2; left;) {
        const uint32_t length = left > 0x8000 ? 0x7fff : left - 1;
        add_word(shader, length << 16 | 0xfffe);
        shader->size += 4 * (size_t)length;
        left -= length + 1;
    }
}

static void bytecode_size(void **state)
{
    check_limit(*state, build_size, DX9SPV_MAX_BYTECODE_SIZE);
}

static void build_instructions(struct shader *shader, uint32_t count)
{
    add(shader, 100, "nop def c0, 1, 2, 3, 4 dcl_position v0");
    add(shader, count - 300, "mov r0, r1");
}

static void instructions(void **state)
{
    check_limit(*state, build_instructions, DX9SPV_MAX_INSTRUCTIONS);
}

/* Each call and its ret count too. */
static void build_inlined(struct shader *shader, uint32_t count)
{
    add(shader, count / 1024, "call l0");
    add(shader, count % 1024, "mov r0, r1");
    add(shader, 1, "ret label l0");
    add(shader, 1022, "mov r0, r1");
}

static void build_doubling_calls(struct shader *shader, uint32_t depth)
{
    for (uint32_t i = 0; i < depth; i++) {
        add_numbered(shader, "call l", i, "");
        add_numbered(shader, "call l", i, "");
        add_numbered(shader, "ret label l", i, "");
    }
}

static void inlined_instructions(void **state)
{
    check_limit(*state, build_inlined, DX9SPV_MAX_INLINED_INSTRUCTIONS);
    assert_false(is_accepted(*state, build_doubling_calls, DX9SPV_MAX_CALL_DEPTH,
                             DX9SPV_MAX_INLINED_INSTRUCTIONS));
}

static void build_ifs(struct shader *shader, uint32_t depth)
{
    add(shader, depth, "if b0");
    add(shader, depth, "endif");
}

static void build_ifs_across_a_call(struct shader *shader, uint32_t depth)
{
    add(shader, 1, "rep i0 callnz l0, b0 endrep ret label l0");
    build_ifs(shader, depth - 2);
}

static void nesting(void **state)
{
    check_limit(*state, build_ifs, DX9SPV_MAX_NESTING);
    check_limit(*state, build_ifs_across_a_call, DX9SPV_MAX_NESTING);
}

static void build_loops(struct shader *shader, uint32_t depth)
{
    add(shader, 1, "rep i0 call l0 endrep ret label l0");
    add(shader, depth - 1, "loop aL, i0");
    add(shader, depth - 1, "endloop");
}

static void loop_nesting(void **state)
{
    check_limit(*state, build_loops, DX9SPV_MAX_LOOP_NESTING);
}

static void build_calls(struct shader *shader, uint32_t depth)
{
    for (uint32_t i = 0; i < depth; i++) {
        add_numbered(shader, "call l", i, "");
        add_numbered(shader, "ret label l", i, "");
    }
}

static void call_depth(void **state)
{
    check_limit(*state, build_calls, DX9SPV_MAX_CALL_DEPTH);
}

static void build_breaks(struct shader *shader, uint32_t count)
{
    add(shader, 1, "dcl_position o0 rep i0");
    add(shader, count, "add o0, o0, c0 break_lt o0.x, c0.y");
    add(shader, 1, "endrep");
}

static void breaks(void **state)
{
    check_limit(*state, build_breaks, DX9SPV_MAX_BREAKS);
}

/* Each add is two values. */
static void build_values(struct shader *shader, uint32_t count)
{
    add(shader, 1, "mov r0, c0");
    add(shader, count / 2000, "call l0");
    add(shader, 1, "ret label l0");
    add(shader, 1000, "add r0, r0_abs, c1");
}

static void values(void **state)
{
    assert_true(is_accepted(*state, build_values, DX9SPV_MAX_VALUES - 2000, DX9SPV_MAX_VALUES));
    assert_false(is_accepted(*state, build_values, DX9SPV_MAX_VALUES, DX9SPV_MAX_VALUES));
}

/* Each indexed read goes through all definitions, even where that makes no new value. */
static void build_comparisons(struct shader *shader, uint32_t count)
{
    enum { DEFINITION_COUNT = 2000 };
    for (uint32_t i = 0; i < DEFINITION_COUNT; i++)
        add_numbered(shader, "def c", i, ", 1, 2, 3, 4");
    add(shader, (count + DEFINITION_COUNT - 1) / DEFINITION_COUNT, "mov r0, c[a0.x]");
}

static void comparisons_with_definitions(void **state)
{
    check_limit(*state, build_comparisons, DX9SPV_MAX_VALUES);
}

static void build_rare_semantics(struct shader *shader, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        char text[40];
        snprintf(text, sizeof(text), "dcl_%s%u o%u.%s", i % 2 ? "sample" : "tessfactor", i / 2,
                 i / 2, i % 2 ? "xy" : "zw");
        add(shader, 1, text);
    }
}

static void rare_semantics(void **state)
{
    check_limit(*state, build_rare_semantics, 18);
}

static void build_temporaries(struct shader *shader, uint32_t count)
{
    add(shader, 1, "dcl_position o0 rep i0 if b0");
    for (uint32_t i = 0; i < count; i++) {
        add_numbered(shader, "add r", i, ", r0, c0");
        add_numbered(shader, "add o0, o0, r", i, "");
    }
    add(shader, 1, "endif endrep");
}

static void temporaries(void **state)
{
    check_limit(*state, build_temporaries, DX9SPV_MAX_TEMPORARIES);
}

/* No limit refuses these, so the translator's fixed arrays must hold them. */
static void the_most_variables_fit(void **state)
{
    char text[4000] = "ps_3_0 dcl vPos.xy dcl vFace add oDepth, vPos.x, vFace ";
    for (uint32_t i = 0; i < 16; i++) {
        const size_t length = strlen(text);
        snprintf(text + length, sizeof(text) - length,
                 "dcl_texcoord%u v%u.xy dcl_color%u v%u.zw texldb r0, v%u, s%u "
                 "mad oC%u, r0, c%u, oC%u ",
                 i, i, i % 12, i, i, i, i % 4, i, i % 4);
    }
    const dx9spv_module *module =
        must_compile(*state, text,
                     OPTIONS(.flags = DX9SPV_OPTION_SEPARATE_SAMPLERS | DX9SPV_OPTION_DEBUG_NAMES,
                             .spirv_version = DX9SPV_SPIRV_VERSION(1, 6),
                             .specialized_state = DX9SPV_STATE_ALL & ~DX9SPV_STATE_ALPHA_TEST,
                             .uniform_state = DX9SPV_STATE_ALPHA_TEST));
    assert_int_equal(module->input_count, 16 + 12 + 1);
    assert_int_equal(module->descriptor_count, 2 + 16 * 4 * 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bytecode_size),
        cmocka_unit_test(instructions),
        cmocka_unit_test(inlined_instructions),
        cmocka_unit_test(nesting),
        cmocka_unit_test(loop_nesting),
        cmocka_unit_test(call_depth),
        cmocka_unit_test(breaks),
        cmocka_unit_test(values),
        cmocka_unit_test(comparisons_with_definitions),
        cmocka_unit_test(rare_semantics),
        cmocka_unit_test(temporaries),
        cmocka_unit_test(the_most_variables_fit),
    };
    return cmocka_run_group_tests(tests, create_compiler, destroy_compiler);
}
