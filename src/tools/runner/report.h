/* The results of a run, and the folder that a person sends in: report.json, junit.xml, and what
 * each failure left behind. The folder names neither the user nor their home. */
#ifndef DX9SPV_RUNNER_REPORT_H
#define DX9SPV_RUNNER_REPORT_H

#include "base/buffer.h"
#include "tools/runner/harness.h"

/* One way to run tests. */
struct setup {
    const char *name;
    const char *flags; /* of `dx9spv test`, with blanks between them */
};

struct report_entry {
    char *name;
    const struct setup *setup; /* or NULL */
    enum harness_outcome outcome;
    char *reason;                /* the messages, or what the device lacks; "" for a pass */
    char *files[EVIDENCE_COUNT]; /* within the folder; NULL for what there is not */
    char *error;                 /* why one of them could not be written, or NULL */
    uint32_t milliseconds;
};

/* The caller sets the members down to `setup_count`, and zeroes the rest. */
struct report {
    const char *folder; /* NULL to write nothing */
    struct gpu_description device;
    bool has_validation_layer;
    const struct setup *setups; /* for the built-in tests, whose names tell nothing of the user */
    size_t setup_count;

    struct buffer entries;
    size_t counts[HARNESS_OUTCOME_COUNT];
    char *home;
    char *user;
    char *error; /* of the first file that could not be written, or NULL */
};

void report_begin(struct report *report);
void report_free(struct report *report);

/* Writes what a failure left behind, in files whose names start with `number`. Any thread may call
 * it. The entry must then be added, which hands over its memory. */
struct report_entry report_make_entry(const struct report *report, size_t number, const char *name,
                                      struct harness_result result);
void report_add(struct report *report, struct report_entry entry);

/* Writes the results so far. Doing so early on leaves something to send if a driver crashes. */
void report_write(struct report *report, bool is_complete);

#endif
