#include "tools/cli/batch.h"

#include "tools/os/process.h"
#include "tools/print/progress.h"

#include <stdlib.h>

struct outcome {
    bool is_done;
    enum status status;
    struct buffer messages;
};

struct batch {
    const struct file_list *files;
    batch_job job;
    const struct request *request;

    /* Under os_lock, as is standard error. */
    struct outcome *outcomes;
    size_t next_to_start;
    size_t next_to_report;
    struct batch_result result;
    struct progress progress;
};

static void report_in_order(struct batch *batch)
{
    while (batch->next_to_report < batch->files->count &&
           batch->outcomes[batch->next_to_report].is_done) {
        struct outcome *outcome = &batch->outcomes[batch->next_to_report++];
        if (outcome->messages.size > 0) {
            progress_hide(&batch->progress);
            release_messages(&outcome->messages);
        }
        batch->result.status = worse_status(batch->result.status, outcome->status);
        batch->result.succeeded += outcome->status == STATUS_OK;
        batch->result.failed += outcome->status != STATUS_OK;
    }
    progress_show(&batch->progress, batch->next_to_report);
}

static void work(void *context)
{
    struct batch *batch = context;
    struct input input = input_create();
    os_lock();
    while (batch->next_to_start < batch->files->count) {
        const size_t index = batch->next_to_start++;
        os_unlock();
        struct buffer messages = heap_buffer();
        input.messages = &messages;
        const enum status status = batch->job(&input, batch->files->paths[index], batch->request);
        os_lock();
        batch->outcomes[index] = (struct outcome){true, status, messages};
        report_in_order(batch);
    }
    os_unlock();
    input_destroy(&input);
}

struct batch_result run_batch(const struct file_list *files, const struct request *request,
                              batch_job job)
{
    if (files->count == 0)
        return (struct batch_result){0};
    struct batch batch = {
        .files = files,
        .job = job,
        .request = request,
        .outcomes = need_memory(calloc(files->count, sizeof(struct outcome))),
        .progress = progress_start(files->count),
    };
    const uint32_t threads = request->thread_count;
    os_run_on_threads(threads < files->count ? threads : (uint32_t)files->count, work, &batch);
    progress_hide(&batch.progress);
    free(batch.outcomes);
    return batch.result;
}
