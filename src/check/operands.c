/* What can be told of an operand from its instruction alone. */
#include "asm/spelling.h"
#include "check/checker.h"

enum swizzle_form swizzle_form(uint32_t token)
{
    enum { YZXW = 0xc9, ZXYW = 0xd2, WZYX = 0x1b, XYZZ = 0xa4, XYWW = 0xf4, EACH_LANE = 0x55 };
    const uint32_t swizzle = source_swizzle(token);
    if (swizzle == SWIZZLE_XYZW)
        return SWIZZLE_NONE;
    if (swizzle % EACH_LANE == 0)
        return (enum swizzle_form)(SWIZZLE_ALL_X + swizzle / EACH_LANE);
    if (swizzle == YZXW || swizzle == ZXYW || swizzle == WZYX)
        return SWIZZLE_ROTATED;
    if (swizzle == XYZZ)
        return SWIZZLE_XYZ;
    return swizzle == XYWW ? SWIZZLE_XYW : SWIZZLE_OTHER;
}

/* ---- Registers ---- */

static void check_count(struct checker *checker, const struct checked_operand *operand,
                        uint32_t rows)
{
    const struct limit count = checker->registers[operand->type]->count;
    if (operand->number + rows > count.most)
        violate(checker, RULE_REGISTER_COUNT, operand->offset,
                "%s%s is out of range: %s has %u such register%s", rows > 1 ? "the matrix at " : "",
                register_phrase(checker, operand->token).text, checker->profile_name, count.most,
                count.most == 1 ? "" : "s");
    else if (operand->number + rows > count.guaranteed)
        need_cap(checker, operand->type == REGISTER_TEMP ? CAP_TEMPORARIES : CAP_CONSTANTS,
                 operand->offset);
}

static void check_index(struct checker *checker, const struct checked_operand *operand)
{
    const uint32_t address = operand->address;
    const bool is_a0 =
        register_type(address) == REGISTER_ADDRESS && !is_pixel_profile(checker->profile);
    const bool is_counter = register_type(address) == REGISTER_LOOP;
    const uint32_t trait = (is_a0 ? INDEXED_BY_A0 : 0U) | (is_counter ? INDEXED_BY_LOOP : 0U);
    if (!(checker->registers[operand->type]->traits & trait) || register_index(address))
        violate(checker, RULE_ADDRESSING, operand->offset, "%s cannot be indexed by %s in %s",
                register_phrase(checker, operand->token).text,
                register_phrase(checker, address).text, checker->profile_name);
    else if (source_modifier(address) || (address & OPERAND_RELATIVE) ||
             (is_a0 && !set_has(REPLICATING, swizzle_form(address))))
        violate(checker, RULE_ADDRESSING, operand->offset,
                "an index must be aL or one lane of a0, with no modifier");
    else if (is_counter && checker->flow.depth.lacks_counter)
        violate(checker, RULE_ADDRESSING, operand->offset, "aL is read outside any loop");
}

/* Returns whether the operand may be of this type. */
static bool check_register(struct checker *checker, const struct checked_instruction *instruction,
                           uint32_t position, const struct operand_rules *rules)
{
    const struct checked_operand *operand = &instruction->operands[position];
    if (!checker->registers[operand->type] || !set_has(rules->types, operand->type)) {
        violate(checker, RULE_REGISTER_TYPE, operand->offset, "in %s %s must be %s, not %s",
                checker->profile_name, operand_phrase(instruction, position).text,
                types_phrase(checker, rules->types).text,
                register_phrase(checker, operand->token).text);
        return false;
    }
    const bool is_matrix = position == FIRST_SOURCE + 1;
    check_count(checker, operand, is_matrix ? matrix_rows(instruction->raw.opcode) : 1);
    if (operand->token & OPERAND_RELATIVE)
        check_index(checker, operand);
    return true;
}

/* ---- Destinations ---- */

static uint32_t result_modifiers(uint32_t token)
{
    const int32_t shift = result_shift(token);
    const uint32_t flags = token / RESULT_SATURATE & RANGE(WITH_SATURATE, WITH_CENTROID);
    if (shift == 0)
        return flags;
    if (shift >= -1 && shift <= 2)
        return flags | ONLY(WITH_X2_X4_D2);
    return flags | ONLY(shift >= -3 && shift <= 3 ? WITH_X8_D4_D8 : WITH_OTHER_SHIFT);
}

/* Some registers narrow what the instruction allows. */
static uint32_t register_masks(const struct checker *checker, const struct checked_operand *operand)
{
    const bool is_scalar = operand->type == REGISTER_DEPTH_OUT ||
                           (operand->type == REGISTER_RASTER_OUT && operand->number != 0) ||
                           (operand->type == REGISTER_MISC && operand->number == MISC_FACE);
    if (is_scalar)
        return ONLY(MASK_X) | ONLY(MASK_ALL);
    if (operand->type == REGISTER_ADDRESS && set_has(VS_1, checker->profile))
        return ONLY(MASK_X);
    if (operand->type == REGISTER_MISC)
        return RANGE(MASK_X, MASK_XY);
    return operand->type == REGISTER_SAMPLER ? ONLY(MASK_ALL) : UINT32_MAX;
}

static void check_destination(struct checker *checker,
                              const struct checked_instruction *instruction,
                              const struct operand_rules *rules)
{
    const struct checked_operand *operand = &instruction->operands[DESTINATION];
    const uint32_t mask = write_mask(operand->token);
    if (!set_has(rules->shapes & register_masks(checker, operand), mask))
        violate(checker, RULE_WRITE_MASK, operand->offset, "in %s %s %s cannot have the mask .%s",
                checker->profile_name, instruction->name,
                register_phrase(checker, operand->token).text, mask_letters(mask).text);
    uint32_t refused = result_modifiers(operand->token) & ~(uint32_t)rules->modifiers;
    for (; refused; refused &= refused - 1) {
        const uint32_t modifier = lowest_bit(refused);
        const char *name = modifier < RESULT_FLAG_COUNT
                               ? result_flag_names[modifier]
                               : shift_names[operand->token >> RESULT_SHIFT_SHIFT & 0xf];
        violate(checker, RULE_MODIFIER, instruction->raw.offset, "in %s %s cannot have %s%s",
                checker->profile_name, instruction->name, *name ? "_" : "this scale", name);
    }
}

/* ---- Sources ---- */

static bool overlaps(const struct checked_operand *first, uint32_t rows,
                     const struct checked_operand *other)
{
    return first->type == other->type && other->number - first->number < rows;
}

static void check_overlap(struct checker *checker, const struct checked_instruction *instruction,
                          uint32_t position, const struct operand_rules *rules)
{
    const struct checked_operand *operand = &instruction->operands[position];
    const uint32_t rows = position == FIRST_SOURCE + 1 ? matrix_rows(instruction->raw.opcode) : 1;
    const uint32_t other = rules->traits & NOT_THE_PREVIOUS ? position - 1 : DESTINATION;
    if ((rules->traits & (NOT_THE_DESTINATION | NOT_THE_PREVIOUS)) &&
        overlaps(operand, rows, &instruction->operands[other]))
        violate(checker, RULE_OVERLAP, operand->offset, "%s and %s cannot share a register",
                operand_phrase(instruction, position).text,
                operand_phrase(instruction, other).text);
}

static void check_source(struct checker *checker, const struct checked_instruction *instruction,
                         uint32_t position, const struct operand_rules *rules)
{
    const struct checked_operand *operand = &instruction->operands[position];
    const enum swizzle_form form = swizzle_form(operand->token);
    const uint32_t forms = operand->type == REGISTER_PREDICATE ? REPLICATING : rules->shapes;
    if (forms == REPLICATING && !set_has(forms, form))
        violate(checker, RULE_SWIZZLE, operand->offset, "%s must select one lane, as .x does",
                operand_phrase(instruction, position).text);
    else if (!set_has(forms, form))
        violate(checker, RULE_SWIZZLE, operand->offset, "in %s %s cannot have the swizzle .%s",
                checker->profile_name, operand_phrase(instruction, position).text,
                swizzle_letters(operand->token).text);
    else if (checker->profile == PS_2_X && form > SWIZZLE_ROTATED)
        need_cap(checker, CAP_SWIZZLE, operand->offset);
    const enum source_modifier modifier = source_modifier(operand->token);
    if (!set_has(rules->modifiers, modifier))
        violate(checker, RULE_MODIFIER, operand->offset,
                "in %s %s cannot have the modifier of %s%s%s", checker->profile_name,
                operand_phrase(instruction, position).text, modifier_spellings[modifier].prefix,
                register_phrase(checker, operand->token).text, modifier_spellings[modifier].suffix);
    check_overlap(checker, instruction, position, rules);
}

static bool is_same_register(const struct checked_operand *a, const struct checked_operand *b)
{
    const bool is_relative = a->token & OPERAND_RELATIVE;
    return overlaps(a, 1, b) && is_relative == !!(b->token & OPERAND_RELATIVE) &&
           (!is_relative || a->address == b->address);
}

static void check_read_ports(struct checker *checker, const struct checked_instruction *instruction,
                             uint32_t readers)
{
    uint8_t used[REGISTER_TYPE_COUNT] = {0};
    for (; readers; readers &= readers - 1) {
        const uint32_t position = lowest_bit(readers);
        const struct checked_operand *operand = &instruction->operands[position];
        bool is_new = true;
        for (uint32_t earlier = FIRST_SOURCE; earlier < position; earlier++)
            is_new &= !is_same_register(&instruction->operands[earlier], operand);
        const uint32_t ports = checker->registers[operand->type]->read_ports;
        if (is_new && used[operand->type]++ == ports)
            violate(checker, RULE_READ_PORTS, operand->offset,
                    "in %s an instruction can read only %u %s register%s, and %s is one more",
                    checker->profile_name, ports, types_phrase(checker, ONLY(operand->type)).text,
                    ports == 1 ? "" : "s", register_phrase(checker, operand->token).text);
    }
}

void check_operands(struct checker *checker, const struct checked_instruction *instruction)
{
    struct operand_rules rules[OPERAND_POSITIONS];
    find_operand_rules(checker->profile, instruction->raw.opcode, rules);
    uint32_t readers = 0;
    for (uint32_t position = 0; position < OPERAND_POSITIONS; position++) {
        if (!instruction->operands[position].token)
            continue;
        const bool has_valid_type =
            check_register(checker, instruction, position, &rules[position]);
        if (position == DESTINATION) {
            check_destination(checker, instruction, &rules[position]);
            continue;
        }
        check_source(checker, instruction, position, &rules[position]);
        if (has_valid_type && !(rules[position].traits & IS_SCRATCH))
            readers |= ONLY(position);
    }
    if (!set_has(SOFTWARE, checker->profile))
        check_read_ports(checker, instruction, readers);
}
