/* Turns a program into IR. */
#ifndef DX9SPV_LIFT_LIFT_H
#define DX9SPV_LIFT_LIFT_H

#include "lift/lifter.h"

/* Returns false when out of memory; lifter_free is due either way. */
bool lifter_init(struct lifter *lifter, struct diagnostics *diagnostics,
                 const dx9spv_allocator *allocator);
void lifter_free(struct lifter *lifter);

/* `options` has every default filled in, and `names` is for debug names and may be NULL. On
 * failure, either the diagnostics or the IR says why. */
bool lift_program(struct lifter *lifter, const struct program *program,
                  const dx9spv_options *options, const dx9spv_constant_table *names);

#endif
