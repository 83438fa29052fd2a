/* A def wins over the application's value even when an index finds it. A block that shaders share
 * cannot hold the defs, so there each indexed read looks among them. */
#ifndef DX9SPV_LIFT_CONSTANT_OVERRIDES_H
#define DX9SPV_LIFT_CONSTANT_OVERRIDES_H

#include "lift/lifter.h"

/* Before the first indexed read. */
void prepare_overrides(struct lifter *lifter);

/* The def of c[address + offset] if there is one, else `value`. `address` is an integer. */
ir_ref override_by_definition(struct lifter *lifter, ir_ref address, uint32_t offset, ir_ref value);

#endif
