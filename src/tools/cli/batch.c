#include "tools/cli/batch.h"

#include "tools/os/process.h"

#include <stdlib.h>

static void print_job(struct batch *batch, struct job *job)
{
    if (job->results.size > 0) {
        if (os_is_terminal(stdout))
            progress_hide(&batch->progress);
        batch->print_results(job, batch->context);
        buffer_free(&job->results);
    }
    if (job->messages.size > 0) {
        progress_hide(&batch->progress);
        release_messages(&job->messages);
    }
}

void flush_job(struct job *job)
{
    os_lock();
    if (job->index == job->batch->next_to_print)
        print_job(job->batch, job);
    os_unlock();
}

static void finish_job(struct batch *batch, struct job *job, enum status status)
{
    job->is_done = true;
    batch->status = worse_status(batch->status, status);
    batch->failed += status != STATUS_OK;
    batch->finished += job->progress;
    while (batch->next_to_print < batch->count && batch->jobs[batch->next_to_print].is_done)
        print_job(batch, &batch->jobs[batch->next_to_print++]);
    progress_show(&batch->progress, batch->finished);
}

static void work(void *context)
{
    struct batch *batch = context;
    struct input input = input_create();
    os_lock();
    while (batch->next_to_start < batch->count) {
        const size_t index = batch->next_to_start++;
        struct job *job = &batch->jobs[index];
        *job = (struct job){index, &input, heap_buffer(), 1, batch, .messages = heap_buffer()};
        os_unlock();
        input.messages = &job->messages;
        const enum status status = batch->run(job, batch->context);
        os_lock();
        finish_job(batch, job, status);
    }
    os_unlock();
    input_destroy(&input);
}

void run_batch(struct batch *batch, uint32_t thread_count)
{
    batch->jobs = need_memory(calloc(batch->count + 1, sizeof(*batch->jobs)));
    os_run_on_threads(thread_count < batch->count ? thread_count : (uint32_t)batch->count, work,
                      batch);
    progress_hide(&batch->progress);
    free(batch->jobs);
}

struct file_jobs {
    const struct file_list *files;
    const struct request *request;
    enum status (*run)(struct input *input, const char *path, const struct request *request);
};

static enum status run_file_job(struct job *job, void *context)
{
    const struct file_jobs *jobs = context;
    return jobs->run(job->input, jobs->files->paths[job->index], jobs->request);
}

struct batch run_on_files(const struct file_list *files, const struct request *request,
                          enum status (*run)(struct input *input, const char *path,
                                             const struct request *request))
{
    struct file_jobs jobs = {files, request, run};
    struct batch batch = {files->count, run_file_job, NULL, &jobs,
                          .progress = progress_start(files->count)};
    run_batch(&batch, request->thread_count);
    batch.context = NULL;
    return batch;
}
