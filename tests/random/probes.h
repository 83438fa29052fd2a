/* Which of the interpreter's results become probes, and how much they cover. */
#ifndef DX9SPV_TESTS_RANDOM_PROBES_H
#define DX9SPV_TESTS_RANDOM_PROBES_H

#include "random/interpret.h"

/* How much of some programs their probes hold to account, the draws with infinities aside. */
struct coverage {
    uint64_t lanes; /* of the render targets */
    uint64_t probed_lanes;
    uint64_t exact_lanes;
    uint64_t instructions;          /* all but flow control */
    uint64_t observed_instructions; /* whose result reaches a probed lane or a branch */
};

/* The `within` that accepts all of the range, when the probe wants its middle. */
double probe_tolerance(struct range range);

/* Whether the range is narrow enough to be worth a probe. */
bool is_probed(struct range range);

void add_coverage(struct coverage *coverage, const struct program *program,
                  const struct expectation *expectation);

#endif
