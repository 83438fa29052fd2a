/* Walks a shader for dx9spv_check, and holds each instruction as a whole against its profile. */
#include "asm/spelling.h"
#include "base/compiler.h"
#include "check/checker.h"

/* ---- Decoding ---- */

/* Gives the offset after the operand. */
static uint32_t decode_checked_operand(const struct checker *checker,
                                       struct checked_operand *operand, uint32_t token,
                                       uint32_t address, uint32_t offset)
{
    *operand = (struct checked_operand){
        .token = token,
        .address = address,
        .offset = offset,
        .type = is_float_constant(token) ? REGISTER_CONST : register_type(token),
        .number = register_number(token),
    };
    const bool has_address = (token & OPERAND_RELATIVE) && has_address_tokens(checker->profile);
    return offset + (has_address ? 2U : 1U) * TOKEN_SIZE;
}

static void decode(const struct checker *checker, struct checked_instruction *instruction)
{
    const struct instruction *raw = &instruction->raw;
    const struct opcode_info *info = &opcode_table[raw->opcode];
    instruction->name = instruction_name(raw, checker->profile);
    instruction->kind = (enum opcode_kind)info->kind;
    instruction->writes =
        info->has_destination && raw->opcode != OP_TEXKILL && raw->opcode != OP_DCL;
    uint32_t offset = raw->offset + (raw->opcode == OP_DCL ? 2U : 1U) * TOKEN_SIZE;
    if (info->has_destination)
        offset = decode_checked_operand(checker, &instruction->operands[DESTINATION],
                                        raw->destination, raw->destination_address, offset);
    if (raw->token & INSTRUCTION_PREDICATED) {
        instruction->predicate_offset = offset;
        offset += TOKEN_SIZE;
    }
    for (uint32_t i = 0; i < raw->source_count; i++)
        offset = decode_checked_operand(checker, &instruction->operands[FIRST_SOURCE + i],
                                        raw->sources[i], raw->source_addresses[i], offset);
}

/* ---- One instruction ---- */

static bool check_exists(struct checker *checker, const struct checked_instruction *instruction)
{
    const enum opcode opcode = instruction->raw.opcode;
    const uint32_t control = instruction_control(instruction->raw.token);
    const uint32_t offset = instruction->raw.offset;
    const bool is_texld_variant =
        opcode == OP_TEX && (control == TEXLD_PROJECT || control == TEXLD_BIAS);
    if (!has_instruction(checker->profile, opcode) ||
        (is_texld_variant && set_has(PS_1, checker->profile))) {
        violate(checker, RULE_INSTRUCTION, offset, "%s%s does not exist in %s", instruction->name,
                has_comparison(opcode) ? "_comp" : "", checker->profile_name);
        return false;
    }
    if (has_comparison(opcode) ? control < COMPARISON_GT || control > COMPARISON_LE
                               : control && !is_texld_variant)
        violate(checker, RULE_INSTRUCTION, offset, "%s cannot have the control value %u",
                instruction->name, control);
    if (checker->profile == PS_2_X && opcode >= OP_DSX && opcode <= OP_TEXLDD)
        need_cap(checker, CAP_GRADIENTS, offset);
    if (opcode == OP_SETP && (checker->profile == PS_2_X || checker->profile == VS_2_X))
        need_cap(checker, CAP_PREDICATION, offset);
    return true;
}

static void check_predicate(struct checker *checker, const struct checked_instruction *instruction)
{
    const uint32_t token = instruction->raw.predicate;
    const uint32_t offset = instruction->predicate_offset;
    const enum source_modifier modifier = source_modifier(token);
    if (!checker->registers[REGISTER_PREDICATE])
        violate(checker, RULE_PREDICATION, offset, "%s has no predication", checker->profile_name);
    else if (instruction->kind != KIND_ARITHMETIC && instruction->kind != KIND_TEXTURE)
        violate(checker, RULE_PREDICATION, offset, "%s cannot be predicated", instruction->name);
    else if (register_type(token) != REGISTER_PREDICATE || register_index(token) ||
             (token & OPERAND_RELATIVE) || (modifier && modifier != MODIFIER_NOT) ||
             swizzle_form(token) > SWIZZLE_ALL_W)
        violate(checker, RULE_PREDICATION, offset,
                "a predicate must be p0 or !p0, whole or one lane of it");
}

static void check_order(struct checker *checker, const struct checked_instruction *instruction)
{
    const bool is_definition = instruction->kind == KIND_DEFINITION;
    const bool must_lead = instruction->kind == KIND_DECLARATION ||
                           (is_definition && is_pixel_profile(checker->profile));
    if (must_lead && checker->has_code)
        violate(checker, RULE_ORDER, instruction->raw.offset,
                "%s must come before the first instruction that runs", instruction->name);
    checker->has_code |= !is_definition && instruction->kind != KIND_DECLARATION;
}

static void take_slots(struct checker *checker, uint32_t *used, uint32_t count, struct limit limit,
                       uint32_t offset)
{
    const uint32_t before = *used;
    *used += count;
    if (limit.most == UNLIMITED || before > limit.most || *used <= limit.guaranteed)
        return;
    const char *kind = used == &checker->texture_slots ? "texture" : "arithmetic";
    if (*used <= limit.most)
        need_cap(checker, CAP_SLOTS, offset);
    else
        violate(checker, RULE_SLOTS, offset, "%s has only %u %s slots%s", checker->profile_name,
                limit.most, checker->rules->texture_slots ? kind : "instruction",
                checker->profile == PS_1_4 ? " in each phase" : "");
}

static void check_slots(struct checker *checker, const struct checked_instruction *instruction)
{
    const struct instruction *raw = &instruction->raw;
    const uint8_t texture_slots = checker->rules->texture_slots;
    uint32_t count = instruction_slots(checker->profile, raw->opcode);
    if (texture_slots && instruction->kind == KIND_TEXTURE) {
        take_slots(checker, &checker->texture_slots, count,
                   (struct limit){texture_slots, texture_slots}, raw->offset);
        count = raw->opcode == OP_TEXBEML; /* its luminance takes an arithmetic slot */
    }
    if (!(raw->token & INSTRUCTION_COISSUED))
        take_slots(checker, &checker->slots, count, checker->rules->slots, raw->offset);
}

static bool check_instruction(struct checker *checker,
                              const struct checked_instruction *instruction)
{
    /* An instruction that the profile lacks has no rules to break but that one. */
    if (!check_exists(checker, instruction)) {
        check_register_use(checker, instruction);
        return true;
    }
    check_order(checker, instruction);
    if (instruction->raw.token & INSTRUCTION_PREDICATED)
        check_predicate(checker, instruction);
    check_operands(checker, instruction);
    check_register_use(checker, instruction);
    if (set_has(PS_1, checker->profile))
        check_ps_1_x(checker, instruction);
    else if (instruction->raw.token & INSTRUCTION_COISSUED)
        violate(checker, RULE_CO_ISSUE, instruction->raw.offset, "%s has no co-issue",
                checker->profile_name);
    check_slots(checker, instruction);
    return check_flow(checker, instruction);
}

/* ---- The shader ---- */

/* Finds what an instruction needs to know of those after it. False for malformed bytecode. */
static bool look_ahead(struct checker *checker, struct reader reader)
{
    for (uint32_t count = 0;; count++) {
        struct instruction instruction;
        const enum read_status status = read_instruction(&reader, &instruction);
        if (status != READ_INSTRUCTION)
            return status == READ_END;
        if (count == DX9SPV_MAX_INSTRUCTIONS)
            return report_too_many_instructions(reader.diagnostics, at_byte(instruction.offset));
        checker->has_dcl |= instruction.opcode == OP_DCL;
        checker->has_phase |= instruction.opcode == OP_PHASE;
        if (instruction.opcode == OP_LABEL)
            checker->flow.label_states[register_index(instruction.sources[0])] = LABEL_AHEAD;
    }
}

static void check_shader(struct reader *reader)
{
    struct checker checker = {
        .diagnostics = reader->diagnostics,
        .profile = reader->profile,
        .profile_name = profile_table[reader->profile].name,
        .rules = find_profile_rules(reader->profile),
        .flow.depth.lacks_counter = true,
    };
    for (uint32_t type = 0; type < REGISTER_TYPE_COUNT; type++)
        checker.registers[type] = find_register_rules(reader->profile, (enum register_type)type);
    if (!look_ahead(&checker, *reader))
        return;
    checker.is_first_phase = checker.has_phase;
    for (;;) {
        struct checked_instruction instruction = {0};
        if (read_instruction(reader, &instruction.raw) != READ_INSTRUCTION)
            break;
        decode(&checker, &instruction);
        if (!check_instruction(&checker, &instruction))
            return;
        checker.previous = instruction;
    }
    check_pads_finished(&checker);
    check_flow_ended(&checker);
    check_outputs_written(&checker, reader->offset - TOKEN_SIZE);
}

dx9spv_result dx9spv_check(dx9spv_compiler *compiler, const void *bytecode, size_t size)
{
    if (!compiler)
        return DX9SPV_ERROR_INVALID_ARGUMENT;
    diagnostics_clear(&compiler->diagnostics);
    struct reader reader;
    if (reader_open(&reader, bytecode, size, &compiler->diagnostics))
        check_shader(&reader);
    return compiler->diagnostics.result;
}
