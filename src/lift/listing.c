#include "lift/listing.h"

enum { FIRST_INSTRUCTION_LINE = 2 };

static uint32_t instruction_count(const struct listing *listing)
{
    return (uint32_t)(listing->offsets.size / sizeof(uint32_t));
}

bool add_part_lines(struct listing *listing)
{
    buffer_printf(&listing->text, "// inputs and constants\n// state\n// outputs\n");
    return !listing->text.failed;
}

void attach_listing(struct lifter *lifter)
{
    struct ir_source *source = &lifter->ir->source;
    source->text = lifter->listing->text.data;
    source->size = lifter->listing->text.size;
    source->entry_line = FIRST_INSTRUCTION_LINE + instruction_count(lifter->listing) + PART_INPUTS;
}

void begin_instruction_line(struct lifter *lifter, const struct instruction *instruction)
{
    const uint32_t *offsets = lifter->listing->offsets.data;
    uint32_t first = 0;
    for (uint32_t end = instruction_count(lifter->listing); end - first > 1;) {
        const uint32_t middle = (first + end) / 2;
        if (offsets[middle] <= instruction->offset)
            first = middle;
        else
            end = middle;
    }
    ir_begin_line(lifter->ir, FIRST_INSTRUCTION_LINE + first);
}
