/* A second statement of the profiles' tables. The library lists profiles for each instruction and
 * register; this lists those for each profile, as the pages of Microsoft's reference do. */
#include "base/compiler_hints.h"
#include "bytecode/names.h"
#include "bytecode/rules.h"
#include "support/unit.h"

#include <stdio.h>

/* Each list is of words "name:value". A later word replaces an earlier one of the same name. */

/* Instructions, with their slots. */
#define COMMON "nop:1 def:0 add:1 sub:1 mad:1 mov:1 mul:1 dp3:1 "
#define MATHEMATICS                                                                                \
    COMMON "dcl:0 dp4:1 exp:1 frc:1 log:1 m3x2:2 m3x3:3 m3x4:4 m4x3:3 m4x4:4 max:1 min:1 rcp:1 "   \
           "rsq:1 "
#define MACROS "abs:1 crs:2 lrp:2 nrm:3 pow:3 sincos:8 "
#define STATIC_FLOW                                                                                \
    "call:2 callnz:3 defb:0 defi:0 else:1 endif:1 endrep:2 if:3 label:0 rep:3 ret:1 "
#define DYNAMIC_FLOW "break:1 break_comp:3 breakp:3 if_comp:3 setp:1 "
#define LOOP "loop:3 endloop:2 "
#define VERTEX MATHEMATICS "dst:1 expp:1 lit:1 logp:1 sge:1 slt:1 "
#define CODE_VS_1 VERTEX "exp:10 log:10 frc:3 "
#define CODE_VS_2_0 VERTEX MACROS STATIC_FLOW LOOP "lit:3 mova:1 sgn:3 "
#define CODE_VS_2_X CODE_VS_2_0 DYNAMIC_FLOW
#define CODE_VS_3 CODE_VS_2_X "texldl:2 "
#define PIXEL_1 COMMON "nop:0 cnd:1 lrp:1 tex:1 texcoord:1 texkill:1 "
#define CODE_PS_1_1                                                                                \
    PIXEL_1 "texbem:1 texbeml:1 texm3x2pad:1 texm3x2tex:1 texm3x3pad:1 texm3x3spec:1 "             \
            "texm3x3tex:1 texm3x3vspec:1 texreg2ar:1 texreg2gb:1 "
#define CODE_PS_1_2 CODE_PS_1_1 "cmp:2 dp4:2 texdp3:1 texdp3tex:1 texm3x3:1 texreg2rgb:1 "
#define CODE_PS_1_3 CODE_PS_1_2 "texm3x2depth:1 "
#define CODE_PS_1_4 PIXEL_1 "phase:0 bem:2 cmp:1 dp4:1 texdepth:1 "
/* The reference says that lrp takes two slots here, but Microsoft's compiler counts one. */
#define CODE_PS_2_0 MATHEMATICS MACROS "lrp:1 cmp:1 dp2add:2 tex:1 texkill:1 "
#define CODE_PS_2_X CODE_PS_2_0 STATIC_FLOW DYNAMIC_FLOW "dsx:2 dsy:2 texldd:3 "
#define CODE_PS_3 CODE_PS_2_X LOOP "texkill:2 texldl:2 "

/* Registers, with their count or range of counts, read ports, and whether they need a dcl (d) and
 * take a0 (a) or aL (l) as an index. */
#define FLOW_REGISTERS "i:16,1 b:16,1 l:16,1 "
#define SOFTWARE_FLOW "i:2048,1 b:2048,1 l:2048,1 "
#define NAMED_OUTPUTS "oPos:3,0 oD:2,0 oT:8,0 "
#define REGS_VS_1 NAMED_OUTPUTS "a:1,1 c:96-8192,1a v:16,1d r:12,3 "
#define REGS_VS_2_0 REGS_VS_1 FLOW_REGISTERS "c:256-8192,1al aL:1,1 "
#define REGS_VS_2_X REGS_VS_2_0 "r:12-32,3 p:1,1 "
#define REGS_VS_2_SW REGS_VS_2_X SOFTWARE_FLOW "r:32,3 c:8192,1al "
#define REGS_VS_3_0                                                                                \
    FLOW_REGISTERS "v:16,1dal r:32,3 c:256-8192,1al a:1,1 aL:1,1 p:1,1 s:4,1d o:12,0dl l:2048,1 "
#define REGS_VS_3_SW REGS_VS_3_0 SOFTWARE_FLOW "c:8192,1al o:16,0dl "
#define REGS_PS_1_1 "c:8,2 r:2,2 t:4,2 v:2,2 "
#define REGS_PS_1_2 REGS_PS_1_1 "t:4,3 "
#define REGS_PS_1_4 "c:8,2 r:6,3 t:6,1 v:2,2 "
#define PIXEL_2 "s:16,1d oC:4,0 oDepth:1,0 "
#define REGS_PS_2_0 PIXEL_2 "v:2,1d r:12-32,3 c:32,1 t:8,1d "
#define REGS_PS_2_X REGS_PS_2_0 FLOW_REGISTERS "p:1,1 "
#define REGS_PS_2_SW REGS_PS_2_X SOFTWARE_FLOW "r:32,3 c:8192,1 "
/* vPos and vFace share a type, and each has a read port. */
#define REGS_PS_3_0                                                                                \
    PIXEL_2 FLOW_REGISTERS "v:10,1dl r:32,3 c:224,1 p:1,1 vPos:2,2d aL:1,1 l:2048,1 "
#define REGS_PS_3_SW REGS_PS_3_0 SOFTWARE_FLOW "c:8192,1 "

/* Limits; those left out are 0. */
#define SIZE_VS_2_0 "slots:256 flow:16 static:16 loops:1 calls:1 "
#define SIZE_PS_1 "slots:8 texture:4 "
#define SIZE_3 "slots:512-32768 static:24 dynamic:24 loops:4 calls:4 "
#define SIZE_SW SIZE_3 "slots:65535 "

static const struct {
    const char *name;
    uint32_t version;
    const char *instructions;
    const char *registers;
    const char *limits;
} pages[PROFILE_COUNT] = {
    {"vs_1_0", 0xfffe0100, CODE_VS_1, REGS_VS_1, "slots:128 "},
    {"vs_1_1", 0xfffe0101, CODE_VS_1, REGS_VS_1, "slots:128 "},
    {"vs_2_0", 0xfffe0200, CODE_VS_2_0, REGS_VS_2_0, SIZE_VS_2_0},
    {"vs_2_x", 0xfffe0201, CODE_VS_2_X, REGS_VS_2_X,
     SIZE_VS_2_0 "dynamic:0-24 loops:1-4 calls:1-4 "},
    {"vs_2_sw", 0xfffe02ff, CODE_VS_2_X, REGS_VS_2_SW, SIZE_SW},
    {"vs_3_0", 0xfffe0300, CODE_VS_3, REGS_VS_3_0, SIZE_3},
    {"vs_3_sw", 0xfffe03ff, CODE_VS_3, REGS_VS_3_SW, SIZE_SW},
    {"ps_1_0", 0xffff0100, CODE_PS_1_1, REGS_PS_1_1, SIZE_PS_1},
    {"ps_1_1", 0xffff0101, CODE_PS_1_1, REGS_PS_1_1, SIZE_PS_1},
    {"ps_1_2", 0xffff0102, CODE_PS_1_2, REGS_PS_1_2, SIZE_PS_1},
    {"ps_1_3", 0xffff0103, CODE_PS_1_3, REGS_PS_1_2, SIZE_PS_1},
    {"ps_1_4", 0xffff0104, CODE_PS_1_4, REGS_PS_1_4, "slots:8 texture:6 "},
    {"ps_2_0", 0xffff0200, CODE_PS_2_0, REGS_PS_2_0, "slots:64 texture:32 "},
    {"ps_2_x", 0xffff0201, CODE_PS_2_X, REGS_PS_2_X,
     "slots:96-512 static:0-24 dynamic:0-24 loops:0-4 calls:0-4 "},
    {"ps_2_sw", 0xffff02ff, CODE_PS_2_X, REGS_PS_2_SW, SIZE_SW},
    {"ps_3_0", 0xffff0300, CODE_PS_3, REGS_PS_3_0, SIZE_3},
    {"ps_3_sw", 0xffff03ff, CODE_PS_3, REGS_PS_3_SW, SIZE_SW},
};

enum { WORD_ROOM = 48 };

/* `absent` is the value of a name that `list` leaves out. */
static void assert_listed(enum profile profile, const char *list, const char *absent,
                          const char *name, const char *value)
{
    char wanted[WORD_ROOM];
    (void)snprintf(wanted, sizeof(wanted), "%s", absent);
    const size_t length = strlen(name);
    for (const char *word = list; *word; word = strchr(word, ' ') + 1)
        if (strncmp(word, name, length) == 0 && word[length] == ':')
            assert_int_equal(sscanf(word + length + 1, "%47s", wanted), 1);
    if (strcmp(value, wanted) != 0)
        fail_msg("%s in %s is '%s', not '%s'", name, pages[profile].name, value, wanted);
}

static int format_limit(char text[WORD_ROOM], struct limit limit)
{
    return limit.guaranteed == limit.most
               ? snprintf(text, WORD_ROOM, "%d", limit.most)
               : snprintf(text, WORD_ROOM, "%d-%d", limit.guaranteed, limit.most);
}

static void each_profile_has_its_name_and_token(void **unused)
{
    (void)unused;
    for (enum profile profile = 0; profile < PROFILE_COUNT; profile++) {
        assert_string_equal(profile_table[profile].name, pages[profile].name);
        assert_int_equal(profile_table[profile].version_token, pages[profile].version);
    }
}

static void each_profile_has_its_instructions(void **unused)
{
    (void)unused;
    for (enum profile profile = 0; profile < PROFILE_COUNT; profile++) {
        for (enum opcode opcode = 0; opcode < OPCODE_COUNT; opcode++) {
            char name[WORD_ROOM];
            char slots[WORD_ROOM] = "";
            (void)snprintf(name, sizeof(name), "%s%s", opcode_table[opcode].name,
                           opcode == OP_IF_COMP || opcode == OP_BREAK_COMP ? "_comp" : "");
            if (has_instruction(profile, opcode))
                (void)snprintf(slots, sizeof(slots), "%u", instruction_slots(profile, opcode));
            assert_listed(profile, pages[profile].instructions, "", name, slots);
        }
    }
}

/* The first name of the type's registers; "" when the profile cannot spell any. */
static const char *name_of_type(enum profile profile, enum register_type type)
{
    for (size_t i = 0; i < REGISTER_NAME_COUNT; i++)
        if (register_names[i].type == type && name_applies(&register_names[i], profile))
            return register_names[i].text;
    return "";
}

static void each_profile_has_its_registers(void **unused)
{
    (void)unused;
    for (enum profile profile = 0; profile < PROFILE_COUNT; profile++) {
        for (enum register_type type = 0; type < REGISTER_TYPE_COUNT; type++) {
            const struct register_rules *rules = find_register_rules(profile, type);
            char value[2 * WORD_ROOM] = "";
            if (rules)
                (void)snprintf(value + format_limit(value, rules->count), WORD_ROOM, ",%d%s%s%s",
                               rules->read_ports, rules->traits & NEEDS_DCL ? "d" : "",
                               rules->traits & INDEXED_BY_A0 ? "a" : "",
                               rules->traits & INDEXED_BY_LOOP ? "l" : "");
            assert_listed(profile, pages[profile].registers, "", name_of_type(profile, type),
                          value);
        }
    }
}

static void each_profile_has_its_limits(void **unused)
{
    (void)unused;
    for (enum profile profile = 0; profile < PROFILE_COUNT; profile++) {
        const struct profile_rules *rules = find_profile_rules(profile);
        const struct {
            const char *name;
            struct limit limit;
        } limits[] = {
            {"slots", rules->slots},
            {"texture", {rules->texture_slots, rules->texture_slots}},
            {"flow", {rules->static_flow_count, rules->static_flow_count}},
            {"static", rules->nesting[NESTING_STATIC]},
            {"dynamic", rules->nesting[NESTING_DYNAMIC]},
            {"loops", rules->nesting[NESTING_LOOP]},
            {"calls", rules->nesting[NESTING_CALL]},
        };
        for (size_t i = 0; i < COUNT_OF(limits); i++) {
            char value[WORD_ROOM];
            format_limit(value, limits[i].limit);
            assert_listed(profile, pages[profile].limits, "0", limits[i].name, value);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_profile_has_its_name_and_token),
        cmocka_unit_test(each_profile_has_its_instructions),
        cmocka_unit_test(each_profile_has_its_registers),
        cmocka_unit_test(each_profile_has_its_limits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
