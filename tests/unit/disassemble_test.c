/* The printer, and the round trip through it. The tokens in memory are little-endian. */
#include "bytecode/reader.h"
#include "support/marked_text.h"
#include "support/random.h"

static const char *must_disassemble(dx9spv_compiler *compiler, const void *bytecode, size_t size)
{
    const char *text;
    if (dx9spv_disassemble(compiler, bytecode, size, &text) != DX9SPV_OK)
        fail_msg("%s", dx9spv_compiler_error(compiler));
    return text;
}

static void listings_print_as_they_are_written(void **state)
{
    static const char *const listings[] = {
        "ps_1_1\n"
        "def c0, 1, -0.25, 1e-10, nan(0x1)\n"
        "tex t0\n"
        "texcoord t1\n"
        "lrp_x2_sat r0.xyz, 1-t0, -v0_bx2, t1_bias.w\n"
        "+mov r0.w, t0.z\n",

        "ps_1_4\n"
        "texcrd r0.xy, t0_dw.xyww\n"
        "phase\n"
        "texld r1, r0_dz\n",

        "ps_2_0\n"
        "dcl_pp_centroid t0.xy\n"
        "dcl_volume s1\n"
        "texldb r0, t0, s1\n"
        "mov oC0, r0\n",

        "ps_3_0\n"
        "dcl_texcoord3 v0\n"
        "dcl vPos.xy\n"
        "mov oDepth, vPos.x\n",

        "vs_1_1\n"
        "dcl_position v0\n"
        "m4x4 oPos, v0, c4[a0.x]\n"
        "m4x3 r0.xyz, v0, c4\n"
        "m3x2 r0.xyzw, v0, c4\n",

        "vs_3_sw\n"
        "defi i0, 3, 0, -1, 0\n"
        "defb b0, true\n"
        "defb b1, 2\n"
        "loop aL, i0\n"
        "  if_lt r0.x, c5000.y\n"
        "    (!p0.x) mov o1[aL].xz, -c2_abs[a0.y].wzyx\n"
        "  else\n"
        "    breakp p0.x\n"
        "  endif\n"
        "endloop\n",

        /* What the syntax cannot say: no write mask, and a register that has no name. */
        "vs_2_0\n"
        "tokens 0x02000001, 0x80000000, 0x80e40001 // mov r0., r1\n"
        "tokens 0x02000001, 0xc00f0003, 0x80e40001 // mov <type 4>3, r1\n",
    };
    for (size_t i = 0; i < COUNT_OF(listings); i++) {
        const dx9spv_assembly *assembly = must_assemble(*state, listings[i]);
        assert_string_equal(must_disassemble(*state, assembly->bytecode, assembly->size),
                            listings[i]);
    }
}

static void comments_are_left_out(void **state)
{
    static const uint32_t tokens[] = {0xfffe0101, 0x0001fffe, TOKEN_END, OP_NOP, TOKEN_END};
    assert_string_equal(must_disassemble(*state, tokens, sizeof(tokens)), "vs_1_1\nnop\n");
}

/* Mostly what the syntax can say, and now and then any bits at all. */
static uint32_t random_operand(struct random *random, bool is_destination)
{
    const uint32_t bits = random_word(random);
    if (random_chance(random, 3))
        return OPERAND_MARK | bits;
    const enum register_type type = (enum register_type)random_below(random, REGISTER_OUTPUT + 1);
    return register_token(type, random_below(random, 3)) |
           (bits & (is_destination ? 0x037f0000U : 0x07ff0000U));
}

static size_t add_operand(uint32_t *tokens, struct random *random, enum profile profile,
                          bool is_destination)
{
    tokens[0] = random_operand(random, is_destination);
    tokens[0] |= random_chance(random, 10) ? OPERAND_RELATIVE : 0;
    tokens[1] = random_operand(random, true) & 0xf0ffffffU;
    return (tokens[0] & OPERAND_RELATIVE) && has_address_tokens(profile) ? 2 : 1;
}

/* Returns how many tokens it has. */
static size_t random_instruction(uint32_t *tokens, struct random *random, enum profile profile,
                                 enum opcode opcode)
{
    const struct opcode_info *info = &opcode_table[opcode];
    size_t count = 1;
    tokens[0] = opcode == OP_PHASE ? PHASE_TOKEN : (uint32_t)opcode;
    tokens[0] |= random_chance(random, 20) ? random_word(random) & 0x50070000U : 0;
    if (info->kind == KIND_DECLARATION)
        tokens[count++] = OPERAND_MARK | (random_word(random) & 0x1803001fU);
    if (info->has_destination)
        count += add_operand(tokens + count, random, profile, true);
    if (tokens[0] & INSTRUCTION_PREDICATED)
        tokens[count++] = random_operand(random, false);
    for (uint32_t i = 0; i < info->source_count[profile_table[profile].encoding]; i++)
        count += add_operand(tokens + count, random, profile, false);
    for (uint32_t i = 0; info->kind == KIND_DEFINITION && i < info->literal_count; i++)
        tokens[count++] = random_word(random);
    if (profile_major(profile) >= 2)
        tokens[0] |= (uint32_t)(count - 1) << LENGTH_SHIFT;
    return count;
}

static void any_tokens_survive_the_round_trip(void **state)
{
    enum { ROUNDS = 10, MOST_TOKENS = 14 };
    struct random random = {3};
    for (uint32_t i = 0; i < ROUNDS * PROFILE_COUNT; i++) {
        const enum profile profile = (enum profile)(i % PROFILE_COUNT);
        uint32_t tokens[OPCODE_COUNT * MOST_TOKENS] = {profile_table[profile].version_token};
        size_t count = 1;
        for (enum opcode opcode = OP_NOP; opcode < OPCODE_COUNT; opcode++)
            if (opcode_table[opcode].kind != KIND_UNKNOWN)
                count += random_instruction(tokens + count, &random, profile, opcode);
        tokens[count++] = TOKEN_END;
        const size_t size = count * TOKEN_SIZE;
        const dx9spv_assembly *again =
            must_assemble(*state, must_disassemble(*state, tokens, size));
        assert_int_equal(again->size, size);
        assert_memory_equal(again->bytecode, tokens, size);
        /* Such shaders also take the checker through every opcode in every profile. */
        assert_int_equal(dx9spv_check(*state, tokens, size), DX9SPV_ERROR_INVALID_INPUT);
    }
}

static void bad_input_gives_no_text(void **state)
{
    static const uint32_t cut[] = {0xfffe0101, OP_NOP, OP_MOV, 0x800f0000};
    const char *text = "";
    assert_int_equal(dx9spv_disassemble(*state, cut, sizeof(cut), &text),
                     DX9SPV_ERROR_INVALID_INPUT);
    assert_null(text);
    assert_int_equal(dx9spv_compiler_diagnostic(*state, 0)->offset, 8);
    assert_int_equal(dx9spv_disassemble(NULL, cut, 4, &text), DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_int_equal(dx9spv_disassemble(*state, cut, 4, NULL), DX9SPV_ERROR_INVALID_ARGUMENT);
}

static void printer_and_checker_stop_at_the_instruction_limit(void **state)
{
    enum { COUNT = DX9SPV_MAX_INSTRUCTIONS + 3, SIZE = COUNT * TOKEN_SIZE };
    uint32_t *nops = test_calloc(COUNT, TOKEN_SIZE);
    const char *text;
    nops[0] = profile_table[VS_3_SW].version_token;
    nops[COUNT - 1] = TOKEN_END;
    assert_int_equal(dx9spv_disassemble(*state, nops, SIZE, &text), DX9SPV_ERROR_LIMIT);
    assert_int_equal(dx9spv_check(*state, nops, SIZE), DX9SPV_ERROR_LIMIT);
    nops[COUNT - 2] = TOKEN_END;
    assert_int_equal(dx9spv_disassemble(*state, nops, SIZE, &text), DX9SPV_OK);
    assert_int_equal(dx9spv_check(*state, nops, SIZE), DX9SPV_OK);
    test_free(nops);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(listings_print_as_they_are_written),
        cmocka_unit_test(comments_are_left_out),
        cmocka_unit_test(any_tokens_survive_the_round_trip),
        cmocka_unit_test(bad_input_gives_no_text),
        cmocka_unit_test(printer_and_checker_stop_at_the_instruction_limit),
    };
    return cmocka_run_group_tests(tests, create_compiler, destroy_compiler);
}
