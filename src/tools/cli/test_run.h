/* What `test` and `selftest` share: their flags, and a run's lines, summary and report. */
#ifndef DX9SPV_CLI_TEST_RUN_H
#define DX9SPV_CLI_TEST_RUN_H

#include "tools/cli/commands.h"
#include "tools/runner/report.h"

/* The first hold for a whole run, the others for one set-up. */
extern const struct flag run_flags[];
extern const struct flag_group drawing_flags;

void print_device(FILE *stream, const struct gpu_description *device);

enum { MAX_TEST_THREADS = 64 };

struct test_input {
    char *name;
    const void *text; /* NULL for the file of that name */
    size_t size;
};

/* It starts zeroed but for the total, and the report's set-ups. */
struct test_run {
    size_t total;
    struct report report;
    const struct setup *setup;
    struct harness_settings settings;
    struct harness *idle[MAX_TEST_THREADS]; /* one for each thread */
    uint32_t idle_count;
    const struct test_input *inputs;
    size_t first_number; /* of those in the whole run, from 0 on */
    enum status output;  /* whether standard output has taken all so far */
};

/* Opens the device for the tests that follow, with the flags that were parsed since the last call.
 * `request` must outlive those tests. `thread_count` holds unless a flag gave another. */
enum status test_run_open(struct test_run *run, const struct request *request,
                          uint32_t thread_count, size_t test_count);

/* A test that fails is no error. */
enum status test_run_inputs(struct test_run *run, const struct test_input *inputs, size_t count);

/* Ends a run that has come to `status`, and returns the command's. */
enum status test_run_finish(struct test_run *run, enum status status);

#endif
