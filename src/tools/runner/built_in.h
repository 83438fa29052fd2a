/* The project's pixel tests and set-ups, which embed_tests.py writes into the command. */
#ifndef DX9SPV_RUNNER_BUILT_IN_H
#define DX9SPV_RUNNER_BUILT_IN_H

#include "tools/runner/report.h"

struct built_in_test {
    const char *path; /* below tests/ */
    const uint8_t *text;
    size_t size;
};

extern const struct built_in_test built_in_tests[];
extern const size_t built_in_test_count;
extern const struct setup built_in_setups[];
extern const size_t built_in_setup_count;

#endif
