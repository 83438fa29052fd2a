/* Flow control. It is structured, so the phis follow from it: at an endif for what either arm
 * wrote, and at a loop's header and exit for what its body writes. Calls are inlined. */
#ifndef DX9SPV_LIFT_FLOW_H
#define DX9SPV_LIFT_FLOW_H

#include "lift/lifter.h"

void reset_flow(struct flow *flow);

/* Counts one more open if or loop. Returns false past the limit. */
bool nest_deeper(struct lifter *lifter);

/* `is_per_pixel` says that the condition can differ within a draw. */
void begin_if(struct lifter *lifter, ir_ref condition, bool is_per_pixel);
void begin_else(struct lifter *lifter);
void end_if(struct lifter *lifter);

/* Gives the slots of r32 and up their first values, in the open ifs too. */
COLD void begin_using_high_temps(struct lifter *lifter);

/* For the loop or rep in hand. */
void begin_loop(struct lifter *lifter);
void break_if(struct lifter *lifter, ir_ref condition);
void end_loop(struct lifter *lifter);

#endif
