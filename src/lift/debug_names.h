/* Names for people who read the SPIR-V. */
#ifndef DX9SPV_LIFT_DEBUG_NAMES_H
#define DX9SPV_LIFT_DEBUG_NAMES_H

#include "lift/lifter.h"

/* Names the variables and the constants that are loaded, before those are packed. `table` may be
 * NULL. */
void add_debug_names(struct lifter *lifter, const dx9spv_constant_table *table);

#endif
