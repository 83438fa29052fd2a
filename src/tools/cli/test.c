/* dx9spv test */
#include "tools/cli/file_list.h"
#include "tools/cli/test_run.h"

#include <stdlib.h>

static bool is_test_or_folder(const char *path, const struct os_file *file, const void *context)
{
    (void)context;
    return file->kind == OS_FOLDER || has_suffix(path, ".shader_test");
}

static enum status run_files(const struct file_list *files, const struct request *request)
{
    struct test_run run = {.total = files->count};
    enum status status = test_run_open(&run, request, 1, files->count);
    const uint32_t newest = status == STATUS_OK ? harness_spirv_version(run.idle[0]) : UINT32_MAX;
    if (request->options.spirv_version > newest)
        status =
            print_call_error("%s takes no SPIR-V newer than %u.%u",
                             harness_device_name(run.idle[0]), newest >> 16, newest >> 8 & 0xff);
    struct test_input *inputs = need_memory(calloc(files->count, sizeof(*inputs)));
    for (size_t i = 0; i < files->count; i++)
        inputs[i].name = files->paths[i];
    if (status == STATUS_OK)
        status = test_run_inputs(&run, inputs, files->count);
    free(inputs);
    return test_run_finish(&run, status);
}

static enum status run(struct request *request)
{
    struct file_list files = {.wants = is_test_or_folder};
    enum status status =
        list_files(&files, request->operands, request->operand_count, ".shader_test files");
    if (files.count > 0)
        status = worse_status(status, run_files(&files, request));
    file_list_free(&files);
    return status;
}

const struct command test_command = {
    .name = "test",
    .usage = " [OPTION]... FILE|DIR...",
    .summary = "run .shader_test files on Vulkan",
    .description = "Draws each .shader_test file off screen and checks its pixels. Prints PASS,\n"
                   "FAIL or SKIP for each, and then the totals.\n",
    .examples = "  dx9spv test --validate tests/conformance\n"
                "  dx9spv test --uniform-state all --image pictures fog.shader_test\n",
    .operands = SOME_OPERANDS,
    .flags = run_flags,
    .shared_flags = {&drawing_flags, &translation_flags},
    .run = run,
};
