/* Does a job for each of many files on several threads, with the messages in the files' order. */
#ifndef DX9SPV_CLI_BATCH_H
#define DX9SPV_CLI_BATCH_H

#include "tools/cli/file_list.h"
#include "tools/cli/input.h"
#include "tools/cli/request.h"

typedef enum status (*batch_job)(struct input *input, const char *path,
                                 const struct request *request);

struct batch_result {
    enum status status;
    size_t succeeded;
    size_t failed;
};

struct batch_result run_batch(const struct file_list *files, const struct request *request,
                              batch_job job);

#endif
