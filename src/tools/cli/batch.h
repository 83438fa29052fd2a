/* Does many jobs on several threads. What they print comes out in the order of the jobs. */
#ifndef DX9SPV_CLI_BATCH_H
#define DX9SPV_CLI_BATCH_H

#include "tools/cli/file_list.h"
#include "tools/cli/input.h"
#include "tools/cli/request.h"
#include "tools/print/progress.h"

struct job {
    size_t index;
    struct input *input; /* the thread's own, which holds messages back for this job */
    struct buffer results;
    uint64_t progress; /* what it adds to the batch's; 1 unless changed */

    struct batch *batch;
    struct buffer messages;
    bool is_done;
};

struct batch {
    size_t count;
    enum status (*run)(struct job *job, void *context);
    /* May be NULL if jobs leave no results. Only one thread at a time is in it. */
    void (*print_results)(const struct job *job, void *context);
    void *context;
    struct progress progress;

    /* What came of it. */
    enum status status;
    size_t failed;

    /* Under os_lock, as are the standard streams. */
    struct job *jobs;
    size_t next_to_start;
    size_t next_to_print;
    uint64_t finished;
};

void run_batch(struct batch *batch, uint32_t thread_count);

/* Prints what a running job has so far, if all before it are done. */
void flush_job(struct job *job);

/* A batch with a job for each file. */
struct batch run_on_files(const struct file_list *files, const struct request *request,
                          enum status (*run)(struct input *input, const char *path,
                                             const struct request *request));

#endif
