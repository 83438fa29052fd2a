/* The c#, i# and b# registers: what the shader defines, and the block that holds the rest. */
#ifndef DX9SPV_LIFT_CONSTANTS_H
#define DX9SPV_LIFT_CONSTANTS_H

#include "lift/lifter.h"

/* Returns false when out of memory. */
bool reset_constants(struct lifter *lifter, bool is_software);

/* Takes in the def, defi or defb in hand. All come before any read. */
void define_constant(struct lifter *lifter);

void load_constant_slot(struct lifter *lifter, uint32_t index);

struct ir_lanes read_float_constant(struct lifter *lifter, uint32_t index);
struct ir_lanes read_int_constant(struct lifter *lifter, uint32_t index);
ir_ref read_bool_constant(struct lifter *lifter, uint32_t index);

/* c[address + offset] */
ir_ref read_indexed_constant(struct lifter *lifter, ir_ref address, uint32_t offset);

/* Sizes the block, once all reads are known. */
void lay_out_constants(struct lifter *lifter);

#endif
