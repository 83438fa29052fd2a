/* What `test` and `selftest` share: their flags, and a run's lines, summary and report. */
#ifndef DX9SPV_CLI_TEST_RUN_H
#define DX9SPV_CLI_TEST_RUN_H

#include "tools/cli/commands.h"
#include "tools/print/progress.h"
#include "tools/runner/report.h"

/* The first hold for a whole run, the others for one set-up. */
extern const struct flag run_flags[];
extern const struct flag_group drawing_flags;

void print_device(FILE *stream, const struct gpu_description *device);

/* It starts zeroed but for the total, and the report's set-ups. */
struct test_run {
    size_t total;
    struct report report;
    const struct setup *setup;
    struct harness *harness;
    struct harness_settings settings;
    struct progress progress;
    bool has_begun;
};

/* Opens the device for the tests that follow, with the flags that were parsed since the last call.
 * `request` must outlive those tests. */
enum status test_run_open(struct test_run *run, const struct request *request);

/* Runs the file at `name` if `text` is NULL. A test that fails is no error. */
enum status test_run_one(struct test_run *run, const char *name, const void *text, size_t size);

/* Ends a run that has come to `status`, and returns the command's. */
enum status test_run_finish(struct test_run *run, enum status status);

#endif
