#include "tools/cli/batch.h"

#include "tools/cli/progress.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

struct outcome {
    enum status status;
    char *messages; /* NULL until the job is done */
};

struct batch {
    const struct file_list *files;
    batch_job job;
    const void *context;
    atomic_size_t next_to_start;

    pthread_mutex_t lock; /* for all that follows, and for standard error */
    struct outcome *outcomes;
    size_t next_to_report;
    struct batch_result result;
    struct progress progress;
};

static void report_in_order(struct batch *batch)
{
    while (batch->next_to_report < batch->files->count &&
           batch->outcomes[batch->next_to_report].messages) {
        const struct outcome *outcome = &batch->outcomes[batch->next_to_report++];
        if (*outcome->messages) {
            progress_hide(&batch->progress);
            fputs(outcome->messages, stderr);
        }
        free(outcome->messages);
        batch->result.status = worse_status(batch->result.status, outcome->status);
        batch->result.succeeded += outcome->status == STATUS_OK;
        batch->result.failed += outcome->status != STATUS_OK;
    }
    progress_show(&batch->progress, batch->next_to_report);
}

static struct outcome run_job(const struct batch *batch, struct input *input, const char *path)
{
    char *messages = NULL;
    size_t size = 0;
    input->messages = need_memory(open_memstream(&messages, &size));
    const enum status status = batch->job(input, path, batch->context);
    fclose(input->messages);
    return (struct outcome){status, need_memory(messages)};
}

static void *work(void *argument)
{
    struct batch *batch = argument;
    struct input input = input_create();
    for (size_t i = batch->next_to_start++; i < batch->files->count; i = batch->next_to_start++) {
        const struct outcome outcome = run_job(batch, &input, batch->files->paths[i]);
        pthread_mutex_lock(&batch->lock);
        batch->outcomes[i] = outcome;
        report_in_order(batch);
        pthread_mutex_unlock(&batch->lock);
    }
    input_destroy(&input);
    return NULL;
}

static size_t choose_thread_count(uint32_t asked, size_t file_count)
{
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
    const size_t count = asked ? asked : (size_t)(cores > 0 ? cores : 1);
    return count < file_count ? count : file_count;
}

struct batch_result run_batch(const struct file_list *files, uint32_t thread_count, batch_job job,
                              const void *context)
{
    if (files->count == 0)
        return (struct batch_result){0};
    struct batch batch = {
        .files = files,
        .job = job,
        .context = context,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .outcomes = need_memory(calloc(files->count, sizeof(struct outcome))),
        .progress = progress_start(files->count),
    };
    const size_t wanted = choose_thread_count(thread_count, files->count);
    pthread_t *threads = need_memory(calloc(wanted, sizeof(*threads)));
    /* This thread works too, so the batch is done even if no other can be started. */
    size_t started = 0;
    while (started + 1 < wanted && pthread_create(&threads[started], NULL, work, &batch) == 0)
        started++;
    work(&batch);
    while (started > 0)
        pthread_join(threads[--started], NULL);
    progress_hide(&batch.progress);
    free(threads);
    free(batch.outcomes);
    return batch.result;
}
