/* Ties the IR to the lines of the disassembly, under DX9SPV_OPTION_DEBUG_SOURCE. */
#ifndef DX9SPV_LIFT_LISTING_H
#define DX9SPV_LIFT_LISTING_H

#include "lift/lifter.h"

/* The profile is on line 1, and each instruction on a line of its own. */
struct listing {
    struct buffer text;
    struct buffer offsets; /* a uint32_t for each instruction */
};

/* Code that comes from no instruction. Each has a line after the instructions' own. */
enum shader_part { PART_INPUTS, PART_STATE, PART_OUTPUTS };

/* Returns false when out of memory. */
bool add_part_lines(struct listing *listing);

/* Makes the lifter's listing the source of its IR. */
void attach_listing(struct lifter *lifter);

/* For a lifter that has a listing. */
void begin_instruction_line(struct lifter *lifter, const struct instruction *instruction);

static inline void begin_part(struct lifter *lifter, enum shader_part part)
{
    if (lifter->listing)
        ir_begin_line(lifter->ir, lifter->ir->source.entry_line + part);
}

#endif
