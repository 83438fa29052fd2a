/* What only ps_1_x has: co-issue, phases, and texture instructions that work as a sequence. */
#include "check/checker.h"

enum { MAX_DIVIDES_BY_Z = 2, DEPTH_REGISTER = 5 };

static bool can_pair(const struct checked_instruction *instruction)
{
    const enum opcode opcode = instruction->raw.opcode;
    return instruction->kind == KIND_ARITHMETIC && instruction->writes && opcode != OP_DP4 &&
           opcode != OP_BEM;
}

static void check_co_issue(struct checker *checker, const struct checked_instruction *second)
{
    const struct checked_instruction *first = &checker->previous;
    const uint32_t first_mask = write_mask(first->raw.destination);
    const uint32_t second_mask = write_mask(second->raw.destination);
    const uint32_t offset = second->raw.offset;
    if (!can_pair(second))
        violate(checker, RULE_CO_ISSUE, offset, "%s cannot be co-issued", second->name);
    else if (!can_pair(first) || (first->raw.token & INSTRUCTION_COISSUED))
        violate(checker, RULE_CO_ISSUE, offset,
                "%s must follow one arithmetic instruction that it can pair with", second->name);
    else if ((first_mask & second_mask) || (first_mask != MASK_W && second_mask != MASK_W))
        violate(checker, RULE_CO_ISSUE, offset,
                "one of a pair must write only alpha, and the other only colour");
}

static void check_ps_1_x_source(struct checker *checker,
                                const struct checked_instruction *instruction,
                                const struct checked_operand *source)
{
    const enum opcode opcode = instruction->raw.opcode;
    if (checker->profile == PS_1_4) {
        if (source->type == REGISTER_INPUT && checker->is_first_phase)
            violate(checker, RULE_PHASE, source->offset, "%s cannot be read in the first phase",
                    register_phrase(checker, source->token).text);
        if (source->type == REGISTER_CONST && source_modifier(source->token))
            violate(checker, RULE_MODIFIER, source->offset,
                    "in ps_1_4 a constant cannot have a modifier");
        return;
    }
    if (swizzle_form(source->token) == SWIZZLE_ALL_Z &&
        write_mask(instruction->raw.destination) != MASK_W)
        violate(checker, RULE_SWIZZLE, source->offset,
                "in %s only an instruction that writes just alpha can select blue",
                checker->profile_name);
    if (source->type != REGISTER_TEXTURE || source->number >= TRACKED_REGISTERS)
        return;
    if (opcode == OP_TEXBEM || opcode == OP_TEXBEML)
        checker->bump_sources |= ONLY(source->number);
    else if (set_has(checker->bump_sources, source->number))
        violate(checker, RULE_ORDER, source->offset,
                "after texbem or texbeml has read t%u, only they can read it", source->number);
}

/* ---- Up to ps_1_3 ---- */

/* How many pads an instruction ends, and which. */
static uint32_t pads_needed(enum opcode opcode, enum opcode *pad)
{
    const bool is_3x2 = opcode == OP_TEXM3X2TEX || opcode == OP_TEXM3X2DEPTH;
    const bool is_3x3 = opcode == OP_TEXM3X3 || opcode == OP_TEXM3X3TEX ||
                        opcode == OP_TEXM3X3SPEC || opcode == OP_TEXM3X3VSPEC;
    *pad = is_3x2 ? OP_TEXM3X2PAD : OP_TEXM3X3PAD;
    return is_3x3 ? 2 : is_3x2;
}

void check_pads_finished(struct checker *checker)
{
    if (checker->pad_count)
        violate(checker, RULE_ORDER, checker->previous.raw.offset,
                "%s is not followed by the rest of its matrix", checker->previous.name);
    checker->pad_count = 0;
}

static void check_pads(struct checker *checker, const struct checked_instruction *instruction)
{
    const struct checked_instruction *previous = &checker->previous;
    const enum opcode opcode = instruction->raw.opcode;
    enum opcode pad;
    const uint32_t needed = pads_needed(opcode, &pad);
    const bool is_second_pad = opcode == OP_TEXM3X3PAD && checker->pad_count == 1;
    const bool goes_on =
        previous->raw.opcode == pad && (is_second_pad || (needed && checker->pad_count == needed));
    if (goes_on) {
        const uint32_t stage = previous->operands[DESTINATION].number + 1;
        const uint32_t source = previous->operands[FIRST_SOURCE].number;
        if (instruction->operands[DESTINATION].number != stage ||
            instruction->operands[FIRST_SOURCE].number != source)
            violate(checker, RULE_ORDER, instruction->raw.offset,
                    "this row of the matrix must write t%u and read t%u", stage, source);
    } else if (needed) {
        violate(checker, RULE_ORDER, instruction->raw.offset, "%s must follow %u %s",
                instruction->name, needed, opcode_table[pad].name);
    } else {
        check_pads_finished(checker);
    }
    const bool is_pad = opcode == OP_TEXM3X2PAD || opcode == OP_TEXM3X3PAD;
    checker->pad_count = is_pad ? checker->pad_count + 1 : 0;
}

static void check_up_to_1_3(struct checker *checker, const struct checked_instruction *instruction)
{
    const struct checked_operand *destination = &instruction->operands[DESTINATION];
    const struct checked_operand *source = &instruction->operands[FIRST_SOURCE];
    check_pads(checker, instruction);
    if (instruction->kind == KIND_TEXTURE && source->token && source->number >= destination->number)
        violate(checker, RULE_ORDER, source->offset, "%s must read an earlier stage than it writes",
                instruction->name);
    if (instruction->raw.opcode == OP_CND && source->type == REGISTER_TEMP && source->number != 0)
        violate(checker, RULE_REGISTER_TYPE, source->offset, "in %s cnd can test only r0.a",
                checker->profile_name);
    if (destination->type == REGISTER_TEXTURE && destination->number < TRACKED_REGISTERS)
        checker->bump_sources &= ~ONLY(destination->number);
}

/* ---- ps_1_4 ---- */

static void check_texld(struct checker *checker, const struct checked_operand *source)
{
    const enum source_modifier modifier = source_modifier(source->token);
    const bool is_dependent = source->type == REGISTER_TEMP;
    if (is_dependent && (checker->is_first_phase || !checker->has_phase))
        violate(checker, RULE_PHASE, source->offset, "texld can read r# only after phase");
    if (modifier == (is_dependent ? MODIFIER_DIVIDE_W : MODIFIER_DIVIDE_Z))
        violate(checker, RULE_MODIFIER, source->offset, "texld takes _dz on r#, and _dw on t#");
    else if (modifier == MODIFIER_DIVIDE_Z && ++checker->divides_by_z > MAX_DIVIDES_BY_Z)
        violate(checker, RULE_MODIFIER, source->offset, "a shader can use _dz only twice");
}

static void check_1_4(struct checker *checker, const struct checked_instruction *instruction)
{
    const uint32_t offset = instruction->raw.offset;
    const struct checked_operand *destination = &instruction->operands[DESTINATION];
    switch (instruction->raw.opcode) {
    case OP_PHASE:
        if (!checker->is_first_phase)
            violate(checker, RULE_PHASE, offset, "a shader can have only one phase marker");
        checker->is_first_phase = checker->has_arithmetic = false;
        checker->slots = checker->texture_slots = 0;
        break;
    case OP_BEM:
        if (!checker->is_first_phase || checker->has_bem)
            violate(checker, RULE_PHASE, offset, "bem can stand only once, and before phase");
        checker->has_bem = true;
        break;
    case OP_TEXDEPTH:
        if (checker->is_first_phase || !checker->has_phase)
            violate(checker, RULE_PHASE, offset, "texdepth can stand only after phase");
        if (destination->number != DEPTH_REGISTER)
            violate(checker, RULE_REGISTER_TYPE, destination->offset, "texdepth takes only r5");
        break;
    case OP_TEX:
        check_texld(checker, &instruction->operands[FIRST_SOURCE]);
        break;
    default:
        break;
    }
}

void check_ps_1_x(struct checker *checker, const struct checked_instruction *instruction)
{
    if (instruction->raw.token & INSTRUCTION_COISSUED)
        check_co_issue(checker, instruction);
    if (instruction->kind == KIND_TEXTURE && checker->has_arithmetic)
        violate(checker, checker->profile == PS_1_4 ? RULE_PHASE : RULE_ORDER,
                instruction->raw.offset, "%s must come before the arithmetic instructions%s",
                instruction->name, checker->profile == PS_1_4 ? " of its phase" : "");
    checker->has_arithmetic |= instruction->kind == KIND_ARITHMETIC && instruction->writes;
    for (uint32_t i = 0; i < instruction->raw.source_count; i++)
        check_ps_1_x_source(checker, instruction, &instruction->operands[FIRST_SOURCE + i]);
    if (checker->profile == PS_1_4)
        check_1_4(checker, instruction);
    else
        check_up_to_1_3(checker, instruction);
}
