/* DX9SPV_OPTION_DEBUG_SOURCE: the lines are right, and the code is the same as without them. */
#include "support/translation.h"

#include <spirv/unified1/spirv.h>

enum { HEADER_WORDS = 5 };

/* The comments are the lines of the disassembly. */
static const char branching[] = "ps_3_0\n"
                                "dcl_texcoord0 v0\n"    /* 2 */
                                "dcl_2d s0\n"           /* 3 */
                                "frc r0, v0\n"          /* 4 */
                                "frc r1, v0\n"          /* 5 */
                                "if_gt v0.x, c0.x\n"    /* 6 */
                                "texld r0, r1, s0\n"    /* 7 */
                                "else\n"                /* 8 */
                                "call l0\n"             /* 9 */
                                "endif\n"               /* 10 */
                                "rep i0\n"              /* 11 */
                                "callnz l0, b0\n"       /* 12 */
                                "endrep\n"              /* 13 */
                                "lrp oC0, c1, r0, r1\n" /* 14 */
                                "ret\n"                 /* 15 */
                                "label l0\n"            /* 16 */
                                "mul r0, r0, r0\n"      /* 17 */
                                "ret\n";                /* 18 */
enum { INPUTS_LINE = 19, STATE_LINE, OUTPUTS_LINE };

#define WITH_SOURCE OPTIONS(.flags = DX9SPV_OPTION_DEBUG_SOURCE)

static SpvOp opcode_at(const uint32_t *words)
{
    return (SpvOp)(words[0] & SpvOpCodeMask);
}

static const uint32_t *next_instruction(const uint32_t *words)
{
    return words + (words[0] >> SpvWordCountShift);
}

/* The instructions with this opcode must come from these lines, in order. A 0 ends the list. */
static void assert_lines(const dx9spv_module *module, SpvOp opcode, const uint32_t *lines)
{
    uint32_t line = 0;
    for (const uint32_t *words = module->words + HEADER_WORDS;
         words < module->words + module->word_count; words = next_instruction(words)) {
        if (opcode_at(words) == SpvOpLine || opcode_at(words) == SpvOpLabel)
            line = opcode_at(words) == SpvOpLine ? words[2] : 0;
        if (opcode_at(words) == opcode) {
            assert_int_not_equal(*lines, 0);
            assert_int_equal(line, *lines);
            lines += *lines != 0;
        }
    }
    assert_int_equal(*lines, 0);
}

#define LINES(...) ((const uint32_t[]){__VA_ARGS__, 0})

static void lines_hold_through_branches_calls_and_reuse(void **state)
{
    const dx9spv_module *module = must_compile(*state, branching, WITH_SOURCE);
    assert_lines(module, SpvOpExtInst, LINES(4, 11, 14)); /* line 5 reuses line 4's value */
    assert_lines(module, SpvOpFOrdLessThan, LINES(6));
    assert_lines(module, SpvOpImageSampleImplicitLod, LINES(7));
    assert_lines(module, SpvOpFMul, LINES(17, 17));
    assert_lines(module, SpvOpSelectionMerge, LINES(6, 12));
    assert_lines(module, SpvOpPhi, LINES(10, 11, 11, 12));
    assert_lines(module, SpvOpIAdd, LINES(13));
    assert_lines(module, SpvOpAccessChain,
                 LINES(INPUTS_LINE, INPUTS_LINE, INPUTS_LINE, INPUTS_LINE));
    assert_lines(module, SpvOpStore, LINES(OUTPUTS_LINE));

    const char *ir;
    assert_int_equal(dx9spv_print_ir(*state, &ir), DX9SPV_OK);
    assert_int_equal(count_in(ir, "line 17\n"), 2);
    assert_int_equal(count_in(ir, "line 5\n"), 0);
}

static void the_state_has_a_line_of_its_own(void **state)
{
    const dx9spv_module *module = must_compile(
        *state, branching,
        OPTIONS(.flags = DX9SPV_OPTION_DEBUG_SOURCE, .state = STATE(.alpha_function = 3)));
    assert_lines(module, SpvOpFOrdEqual, LINES(STATE_LINE));
}

static void each_half_of_a_pair_has_its_line(void **state)
{
    const dx9spv_module *module =
        must_compile(*state, "ps_1_1 nop mul r0.xyz, v0, v1 + add r0.w, v0, v1", WITH_SOURCE);
    assert_lines(module, SpvOpFMul, LINES(3));
    assert_lines(module, SpvOpFAdd, LINES(4));
}

/* Compares the words outside the debug instructions, and gives the source for test_free. */
static char *assert_same_code(const dx9spv_module *debugged, const dx9spv_module *plain)
{
    char *source = test_calloc(debugged->word_count, sizeof(uint32_t));
    char *source_end = source;
    const uint32_t *wanted = plain->words + HEADER_WORDS;
    assert_memory_equal(debugged->words, plain->words, HEADER_WORDS * sizeof(uint32_t));
    for (const uint32_t *words = debugged->words + HEADER_WORDS;
         words < debugged->words + debugged->word_count; words = next_instruction(words)) {
        const SpvOp opcode = opcode_at(words);
        if (opcode == SpvOpSource || opcode == SpvOpSourceContinued) {
            const char *piece = (const char *)(words + (opcode == SpvOpSource ? 4 : 1));
            memcpy(source_end, piece, strlen(piece) + 1);
            source_end += strlen(piece);
        } else if (opcode != SpvOpString && opcode != SpvOpLine) {
            assert_memory_equal(words, wanted, (words[0] >> SpvWordCountShift) * sizeof(*words));
            wanted = next_instruction(wanted);
        }
    }
    assert_ptr_equal(wanted, plain->words + plain->word_count);
    return source;
}

static void check_source(dx9spv_compiler *compiler, const char *text)
{
    dx9spv_module *plain = dx9spv_module_copy(must_compile(compiler, text, NULL));
    char *source = assert_same_code(must_compile(compiler, text, WITH_SOURCE), plain);
    const dx9spv_assembly *assembly = must_assemble(compiler, text);
    const char *listing;
    assert_false(dx9spv_disassemble(compiler, assembly->bytecode, assembly->size, &listing));
    assert_memory_equal(source, listing, strlen(listing));
    assert_string_equal(source + strlen(listing),
                        "// inputs and constants\n// state\n// outputs\n");
    test_free(source);
    dx9spv_module_destroy(plain);
}

static void the_source_is_the_disassembly_and_changes_no_code(void **state)
{
    check_source(*state, branching);
    check_source(*state, "vs_1_1");
    check_source(*state, "ps_3_0 texkill r0 if b0 endif");
    char *longer_than_a_string =
        repeat_line("vs_3_0 dcl_position o0 ", "add r0, r0, c0 ", 10000, "");
    check_source(*state, longer_than_a_string);
    test_free(longer_than_a_string);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_hold_through_branches_calls_and_reuse),
        cmocka_unit_test(the_state_has_a_line_of_its_own),
        cmocka_unit_test(each_half_of_a_pair_has_its_line),
        cmocka_unit_test(the_source_is_the_disassembly_and_changes_no_code),
    };
    return cmocka_run_group_tests(tests, create_compiler, destroy_compiler);
}
