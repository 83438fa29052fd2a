/* Turns a program into IR. */
#ifndef DX9SPV_LIFT_LIFT_H
#define DX9SPV_LIFT_LIFT_H

#include "lift/listing.h"

/* Returns false when out of memory; lifter_free is due either way. */
bool lifter_init(struct lifter *lifter, struct diagnostics *diagnostics,
                 const dx9spv_allocator *allocator);
void lifter_free(struct lifter *lifter);

/* Each is NULL unless an option asks for it and the shader has it. */
struct debug_info {
    const dx9spv_constant_table *names;
    const struct listing *listing;
};

/* `options` has every default filled in. On failure, either the diagnostics or the IR says why. */
bool lift_program(struct lifter *lifter, const struct program *program,
                  const dx9spv_options *options, struct debug_info debug);

/* Says a whole shader in IR, its outputs included. It may report errors. */
typedef void build_function(struct lifter *lifter, const void *source);

/* The same for a shader that has no bytecode. `build` finds the lifter as an empty vs_2_0 or ps_2_0
 * would, but with every output register 0. */
bool lift_built(struct lifter *lifter, dx9spv_stage stage, const dx9spv_options *options,
                build_function *build, const void *source);

#endif
