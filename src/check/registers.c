/* The life of a register across instructions: declared, written, read. */
#include "check/checker.h"

enum { USAGE_POSITION = 0 };

static bool is_tracked(const struct checker *checker, const struct checked_operand *operand)
{
    const struct register_rules *rules = checker->registers[operand->type];
    return operand->token && rules && operand->number < rules->count.most &&
           operand->number < TRACKED_REGISTERS;
}

/* ---- Declarations ---- */

static void check_semantic(struct checker *checker, const struct checked_instruction *dcl)
{
    const uint32_t usage = declared_usage(dcl->raw.literals[0]);
    const uint32_t index = declared_usage_index(dcl->raw.literals[0]);
    if (usage >= USAGE_COUNT) {
        violate(checker, RULE_DECLARATION, dcl->raw.offset, "there is no usage %u", usage);
        return;
    }
    const struct checked_operand *operand = &dcl->operands[DESTINATION];
    const bool is_output = operand->type == REGISTER_OUTPUT;
    const bool is_position = usage == USAGE_POSITION && index == 0;
    uint16_t *indices = &checker->semantics[is_output][usage];
    if (is_position && is_pixel_profile(checker->profile))
        violate(checker, RULE_DECLARATION, dcl->raw.offset,
                "an input of %s needs a usage other than position0", checker->profile_name);
    else if (set_has(*indices, index))
        violate(checker, RULE_DECLARATION, dcl->raw.offset, "%s%u is declared twice",
                usage_names[usage], index);
    else if (is_position && is_output && write_mask(operand->token) != MASK_ALL)
        violate(checker, RULE_WRITE_MASK, operand->offset, "position0 must have all four lanes");
    *indices |= (uint16_t)ONLY(index);
}

static void declare(struct checker *checker, const struct checked_instruction *dcl)
{
    const struct checked_operand *operand = &dcl->operands[DESTINATION];
    if (!is_tracked(checker, operand))
        return;
    uint8_t *declared = &checker->declared[operand->type][operand->number];
    if (*declared & write_mask(operand->token))
        violate(checker, RULE_DECLARATION, operand->offset, "%s is declared twice",
                register_phrase(checker, operand->token).text);
    *declared |= (uint8_t)write_mask(operand->token);
    const enum sampler_type type = declared_sampler_type(dcl->raw.literals[0]);
    if (operand->type == REGISTER_SAMPLER && (type < SAMPLER_2D || type > SAMPLER_VOLUME))
        violate(checker, RULE_DECLARATION, dcl->raw.offset,
                "a sampler is declared by dcl_2d, dcl_cube or dcl_volume");
    else if (operand->type == REGISTER_OUTPUT ||
             (operand->type == REGISTER_INPUT && !set_has(PS_2, checker->profile)))
        check_semantic(checker, dcl);
}

static void check_declared(struct checker *checker, const struct checked_operand *operand)
{
    /* Direct3D 8 declares a vertex shader's inputs outside it. */
    if (set_has(VS_1, checker->profile) && !checker->has_dcl)
        return;
    if ((checker->registers[operand->type]->traits & NEEDS_DCL) &&
        !checker->declared[operand->type][operand->number])
        violate(checker, RULE_DECLARATION, operand->offset, "%s has no dcl",
                register_phrase(checker, operand->token).text);
}

/* ---- Reads and writes ---- */

/* Past the first flow instruction, the order of the text no longer tells what is set. */
static void check_set(struct checker *checker, const struct checked_instruction *instruction,
                      uint32_t position)
{
    const struct checked_operand *operand = &instruction->operands[position];
    const bool is_temporary = operand->type == REGISTER_TEMP ||
                              (operand->type == REGISTER_TEXTURE && position != DESTINATION &&
                               set_has(PS_UP_TO_1_3, checker->profile));
    const bool is_scratch = instruction->raw.opcode == OP_SGN && position > FIRST_SOURCE;
    if (is_temporary && !is_scratch && !checker->flow.has_begun &&
        !checker->written[operand->type][operand->number])
        violate(checker, RULE_UNSET, operand->offset, "%s is read before anything writes it",
                register_phrase(checker, operand->token).text);
}

static void check_model_2_output(struct checker *checker, const struct checked_instruction *mov)
{
    const struct checked_operand *output = &mov->operands[DESTINATION];
    const uint32_t source = mov->operands[FIRST_SOURCE].token;
    const bool is_color = output->type == REGISTER_COLOR_OUT;
    if (checker->written[output->type][output->number])
        violate(checker, RULE_OUTPUT, output->offset, "%s can write %s only once",
                checker->profile_name, register_phrase(checker, output->token).text);
    else if ((output->token & RESULT_SATURATE) || source_modifier(source) ||
             (is_color &&
              (write_mask(output->token) != MASK_ALL || swizzle_form(source) != SWIZZLE_NONE)))
        violate(checker, RULE_OUTPUT, output->offset, "in %s a mov to %s can have no %s",
                checker->profile_name, register_phrase(checker, output->token).text,
                is_color ? "mask, swizzle or modifier" : "modifier");
}

static void record_write(struct checker *checker, const struct checked_instruction *instruction)
{
    const struct checked_operand *operand = &instruction->operands[DESTINATION];
    const struct checked_operand *source = &instruction->operands[FIRST_SOURCE];
    const bool is_output =
        operand->type == REGISTER_COLOR_OUT || operand->type == REGISTER_DEPTH_OUT;
    if (is_output && instruction->raw.opcode == OP_MOV) {
        if (set_has(PS_2, checker->profile))
            check_model_2_output(checker, instruction);
        if (operand->type == REGISTER_DEPTH_OUT &&
            !set_has(REPLICATING, swizzle_form(source->token)))
            violate(checker, RULE_SWIZZLE, source->offset,
                    "a mov to oDepth must select one lane, as .x does");
    }
    checker->written[operand->type][operand->number] |= (uint8_t)write_mask(operand->token);
}

void check_register_use(struct checker *checker, const struct checked_instruction *instruction)
{
    if (instruction->kind == KIND_DECLARATION) {
        declare(checker, instruction);
        return;
    }
    for (uint32_t position = 0; position < OPERAND_POSITIONS; position++) {
        if (!is_tracked(checker, &instruction->operands[position]))
            continue;
        if (!(instruction->operands[position].token & OPERAND_RELATIVE))
            check_declared(checker, &instruction->operands[position]);
        if (position != DESTINATION || !instruction->writes)
            check_set(checker, instruction, position);
    }
    if (instruction->writes && is_tracked(checker, &instruction->operands[DESTINATION]))
        record_write(checker, instruction);
}

void check_outputs_written(struct checker *checker, uint32_t end_offset)
{
    if (set_has(VS_3, checker->profile)) {
        if (!set_has(checker->semantics[true][USAGE_POSITION], 0))
            violate(checker, RULE_UNSET, end_offset, "no output is declared as position0");
        return;
    }
    enum register_type type = REGISTER_RASTER_OUT;
    if (is_pixel_profile(checker->profile))
        type = set_has(PS_1, checker->profile) ? REGISTER_TEMP : REGISTER_COLOR_OUT;
    if (checker->written[type][0] != MASK_ALL)
        violate(checker, RULE_UNSET, end_offset, "the shader does not write all of %s",
                register_phrase(checker, register_token(type, 0)).text);
}
