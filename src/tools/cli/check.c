/* dx9spv check */
#include "tools/cli/batch.h"
#include "tools/cli/commands.h"
#include "tools/cli/flag_values.h"

static enum status check_file(struct input *input, const char *path, const struct request *request)
{
    (void)request;
    enum status status = input_open(input, path);
    if (status != STATUS_OK)
        return status;
    for (uint32_t i = 0; i < input_shader_count(input); i++) {
        const struct shader shader = input_shader(input, i);
        const dx9spv_result result = dx9spv_check(input->compiler, shader.bytecode, shader.size);
        status = worse_status(status, input_report(input, &shader, result));
    }
    return status;
}

static enum status run(struct request *request)
{
    struct file_list files = {0};
    const enum status status =
        list_files(&files, request->operands, request->operand_count, "files");
    const struct batch result = run_on_files(&files, request, check_file);
    if (files.count > 1)
        printf("%zu passed, %zu failed\n", result.count - result.failed, result.failed);
    file_list_free(&files);
    return worse_status(status, result.status);
}

static const struct flag flags[] = {
    THREAD_COUNT_FLAG,
    {0},
};

const struct command check_command = {
    .name = "check",
    .usage = " [OPTION]... IN|DIR...",
    .summary = "hold shaders against the rules of their profile",
    .description = "Reports each place where a shader breaks the rules of its profile, which\n"
                   "translation lets pass. Takes bytecode, assembly and compiled effects.\n"
                   "Warnings alone do not fail.\n",
    .examples = "  dx9spv check water.asm shaders/\n",
    .operands = SOME_OPERANDS,
    .flags = flags,
    .shared_flags = {&preprocessor_flags},
    .run = run,
};
