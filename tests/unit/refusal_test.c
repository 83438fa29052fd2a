/* What translation refuses, where it says the fault is, and what it lets pass. */
#include "support/translation.h"

enum { MAX_TOKENS = 16 };

/* Tokens in hex, with a ^ before the one that is at fault, and the message. */
static const char *const bad_tokens[][2] = {
    {"^", "the input is empty"},
    {"^43425844", "this is a DXBC container"},
    {"^07230203", "this is SPIR-V already"},
    {"^03022307", "this is SPIR-V already"},
    {"^0003ffff", "byte-swapped code for the Xbox 360"},
    {"^00112a10", "byte-swapped code for the Xbox 360"},
    {"^feff0901", "a compiled effect"},
    {"^616f6c66", "this is text"},
    {"^2fbfbbef", "this is text"},
    {"^ffff0400", "ps_4_0 is no Direct3D 9 profile"},
    {"^fffe0104", "vs_1_4 is no Direct3D 9 profile"},
    {"^12345678", "0x12345678 is no version token"},
    {"ffff0200 ^", "ends without an end token"},
    {"ffff0200 ^0002fffe 0000ffff", "ends inside a comment"},
    {"ffff0200 ^02000001 800f0000", "ends inside an instruction"},
    {"ffff0200 ^0200001f", "ends inside an instruction"},
    {"ffff0200 ^05000051 a00f0000 0 0", "ends inside an instruction"},
    {"ffff0200 02000001 800f0000 ^0000ffff", "mov lacks an operand"},
    {"fffe0200 03000001 800f0000 a0e42000 ^0000ffff", "mov lacks an operand"},
    {"fffe0300 13000001 800f0000 ^0000ffff", "mov lacks an operand"},
    {"ffff0200 0 ^00000031 0 0 0 0 0 0 0000ffff", "0x00000031 is no instruction token"},
    {"ffff0200 0 ^82000001 800f0000 80e40000 0 0 0 0000ffff", "0x82000001 is no instruction token"},
    {"ffff0200 0 ^03000001 800f0000 80e40000 0 0 0 0000ffff", "but its length says 3"},
    {"ffff0300 ^01000019 80e40000 0000ffff", "call needs a label"},
    {"ffff0300 ^0100001e 80e40000 0000ffff", "label needs a label"},
    {"ffff0300 ^02070029 80000000 80000000 0000002b 0000ffff", "if names no comparison"},
    {"ffff0300 ^12000028 b0e41000 e0e40800 0000002b 0000ffff", "if cannot be predicated"},
    {"ffff0300 ^02000001 800f0000 8de40000 0000ffff", "a source modifier that numbers cannot take"},
    {"fffe0300 ^0200001f 8000000e 900f0000 0000ffff", "dcl names no usage"},
    {"fffe0300 ^03000001 800f0000 a0e42000 80000000 0000ffff", "cannot take an index from r0"},
    {"ffff0200 ^02000001 800f0000 f0e41800 0000ffff", "cannot read <type 31>0"},
    {"ffff0101 ^00000026 f0e40000 00000027 0000ffff", "rep does not exist in ps_1_x"},
};

static void bad_tokens_are_located(void **state)
{
    for (size_t i = 0; i < COUNT_OF(bad_tokens); i++) {
        uint8_t bytes[4 * MAX_TOKENS];
        size_t size = 0;
        size_t offset = 0;
        for (const char *next = bad_tokens[i][0]; *next;) {
            char *end;
            const unsigned long token = strtoul(next, &end, 16);
            offset = *next == '^' ? size : offset;
            for (uint32_t shift = 0; end > next && shift < 32; shift += 8)
                bytes[size++] = (uint8_t)(token >> shift);
            next = end > next ? end : next + 1;
        }
        assert_int_equal(
            must_fail(*state, bytes, size, NULL, DX9SPV_ERROR_INVALID_INPUT, bad_tokens[i][1]),
            offset);
    }
    must_fail(*state, "ps", 2, NULL, DX9SPV_ERROR_INVALID_INPUT, "byte 0: the input is too short");
}

/* Text with a ^ before the instruction that is at fault, and the message. */
static const char *const bad_shaders[][2] = {
    {"vs_3_0 ^endif", "endif has nothing to close"},
    {"vs_3_0 ^else", "else has nothing to close"},
    {"vs_3_0 if b0 else ^else endif", "else does not match the open else"},
    {"vs_3_0 rep i0 ^endloop", "endloop does not match the open rep"},
    {"vs_3_0 loop aL, i0 if b0 ^endloop endif", "endloop does not match the open if"},
    {"vs_3_0 rep i0 ^endif", "endif does not match the open rep"},
    {"vs_3_0 ^if b0", "if is still open"},
    {"vs_3_0 ^rep i0 ret endrep", "rep is still open"},
    {"vs_3_0 ^if b0 label l0 endif", "if is still open"},
    {"vs_3_0 ^break", "break is in no loop"},
    {"vs_3_0 rep i0 call l0 endrep ret label l0 ^breakp p0.x ret", "breakp is in no loop"},
    {"vs_3_0 ret label l3 ret ^label l3 ret", "the label l3 is defined twice"},
    {"vs_3_0 ^callnz l7, b0", "the label l7 is missing"},
    {"vs_3_0 call l0 ret label l0 ^call l0 ret", "call of l0 is recursive"},
    {"vs_3_0 rep i0 call l0 endrep ret label l0 call l1 ret label l1 ^callnz l0, b0 ret",
     "callnz of l0 is recursive"},
    {"vs_3_0 ^rep c0 endrep", "rep cannot take its count from c0"},
    {"vs_3_0 ^if r0 endif", "if cannot take a condition from r0"},
    {"vs_3_0 (p1) ^mov r0, r1", "mov cannot take a condition from p1"},

    {"vs_2_0 ^def r0, 0, 0, 0, 0", "def cannot define r0"},
    {"vs_2_0 ^defi c0, 0, 0, 0, 0", "defi cannot define c0"},
    {"vs_2_0 ^defb i0, true", "defb cannot define i0"},
    {"ps_2_0 ^dcl_2d s16", "dcl cannot declare s16"},
    {"ps_2_0 ^dcl r0", "dcl cannot declare r0"},
    {"vs_3_0 ^dcl_color o16", "dcl cannot declare o16"},

    {"vs_2_0 nop ^mov c0, r0", "mov cannot write c0"},
    {"vs_2_0 ^mov oT8, r0", "mov cannot write oT8"},
    {"ps_2_0 ^mov t0, r0", "mov cannot write t0"},
    {"ps_2_0 ^mov oC4, r0", "mov cannot write oC4"},
    {"vs_3_0 ^setp_lt r0, r0, r0", "setp cannot write r0"},
    {"vs_3_0 ^mov r0[aL], r1", "mov cannot index r0"},
    {"vs_3_0 ^mov r0, r1[aL]", "mov cannot index r1"},
    {"vs_2_0 ^mov r0, v17", "mov cannot read v17"},
    {"vs_2_0 ^add r0, r0, i0", "add cannot read i0"},
    {"vs_2_0 ^m4x4 r0, r0, r254", "m4x4 cannot read all rows from r254"},
    {"vs_3_sw ^m4x4 r0, r0, c8190", "m4x4 reads past the last constant register"},

    {"vs_3_0 ^dsx r0, r0", "dsx exists only in pixel shaders"},
    {"vs_3_0 ^texkill r0", "texkill exists only in pixel shaders"},
    {"ps_2_0 ^texld r0, t0, c0", "texld cannot sample c0"},
    {"ps_2_0 ^texldp r0, t0, s16", "texldp cannot sample s16"},
    {"vs_3_0 ^texldl r0, r0, s4", "texldl cannot sample s4"},
    {"ps_2_0 ^texbem r0, r1", "texbem exists in this form only in ps_1_x"},
    {"ps_1_4 ^texld r8, t0", "texld has no texture stage for r8"},
    {"ps_1_1 ^texm3x3vspec t1, t0", "texm3x3vspec has too few stages before it"},
};

static void bad_shaders_are_located(void **state)
{
    for (size_t i = 0; i < COUNT_OF(bad_shaders); i++) {
        const struct marked_text marked = take_marks(bad_shaders[i][0]);
        const dx9spv_assembly *assembly = must_assemble(*state, marked.text);
        const size_t offset = must_fail(*state, assembly->bytecode, assembly->size, NULL,
                                        DX9SPV_ERROR_INVALID_INPUT, bad_shaders[i][1]);
        uint32_t line;
        uint32_t column;
        dx9spv_assembly_locate(assembly, offset, &line, &column);
        if (column != marked.columns[0])
            fail_msg("%s\nis refused at column %u", bad_shaders[i][0], column);
    }
}

static void what_breaks_only_a_profiles_rules_is_translated(void **state)
{
    static const char *const shaders[] = {
        "vs_1_1 lrp oPos, c0, c1, c2",
        "vs_2_0 mov r0, oT0 add oPos, r0, r31",
        "vs_2_0 loop aL, i0 mov oPos, aL endloop",
        "vs_3_0 dcl_position o0 texld o0, v0, s0",
        "ps_1_1 mov r0, c9.wzyx",
        "ps_2_0 texld oC0, t0, s0",
        "ps_2_0 mov oC0, c300",
        "ps_3_0 dcl_texcoord v10 if !b0 mov oC0, v10 endif",
    };
    for (size_t i = 0; i < COUNT_OF(shaders); i++) {
        const dx9spv_assembly *assembly = must_assemble(*state, shaders[i]);
        if (dx9spv_check(*state, assembly->bytecode, assembly->size) == DX9SPV_OK)
            fail_msg("%s\nbreaks no rule", shaders[i]);
        must_compile(*state, shaders[i], NULL);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_tokens_are_located),
        cmocka_unit_test(bad_shaders_are_located),
        cmocka_unit_test(what_breaks_only_a_profiles_rules_is_translated),
    };
    return cmocka_run_group_tests(tests, create_compiler, destroy_compiler);
}
