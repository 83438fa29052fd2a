/* The lifter's messages. Only the first fault is reported, as the later ones may follow from it. */
#include "bytecode/names.h"
#include "lift/lifter.h"

static const char *name_in_hand(const struct lifter *lifter)
{
    return instruction_name(lifter->instruction, lifter->profile);
}

void refuse(struct lifter *lifter, const char *problem)
{
    if (!has_failed(lifter))
        report_error(lifter->diagnostics, at_byte(lifter->instruction->offset), "%s %s",
                     name_in_hand(lifter), problem);
}

void refuse_register(struct lifter *lifter, const char *verb, uint32_t token, const char *rest)
{
    if (register_type(token) == REGISTER_TEMP && register_index(token) >= DX9SPV_MAX_TEMPORARIES)
        refuse_past_limit(lifter, "the shader has more temporaries than", DX9SPV_MAX_TEMPORARIES);
    char name[REGISTER_TEXT_SIZE];
    format_register(name, token, lifter->profile);
    if (!has_failed(lifter))
        report_error(lifter->diagnostics, at_byte(lifter->instruction->offset), "%s %s %s%s",
                     name_in_hand(lifter), verb, name, rest);
}

void refuse_past_limit(struct lifter *lifter, const char *what, uint32_t limit)
{
    if (!has_failed(lifter))
        report_failure(lifter->diagnostics, DX9SPV_ERROR_LIMIT,
                       at_byte(lifter->instruction->offset), "%s the limit of %u", what, limit);
}
