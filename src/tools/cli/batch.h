/* Does a job for each of many files on several threads, with the messages in the files' order. */
#ifndef DX9SPV_CLI_BATCH_H
#define DX9SPV_CLI_BATCH_H

#include "tools/cli/input.h"
#include "tools/cli/paths.h"

typedef enum status (*batch_job)(struct input *input, const char *path, const void *context);

struct batch_result {
    enum status status;
    size_t succeeded;
    size_t failed;
};

/* `thread_count` 0 means one thread to each core. */
struct batch_result run_batch(const struct file_list *files, uint32_t thread_count, batch_job job,
                              const void *context);

#endif
