/* dx9spv test */
#include "tools/cli/commands.h"
#include "tools/cli/file_list.h"
#include "tools/cli/flag_values.h"
#include "tools/cli/output.h"
#include "tools/print/printable.h"
#include "tools/print/progress.h"

static bool general_modules;

static bool is_test_or_folder(const char *path, const struct os_file *file, const void *context)
{
    (void)context;
    return file->kind == OS_FOLDER || has_suffix(path, ".shader_test");
}

static enum status run_tests(struct harness *harness, const struct file_list *files,
                             const struct request *request)
{
    const struct harness_settings settings = {
        .options = request->options,
        .layouts = {requested_layout(request, DX9SPV_STAGE_VERTEX),
                    requested_layout(request, DX9SPV_STAGE_PIXEL)},
        .always_link = request->always_link,
        .half_pixel_in_shader = request->half_pixel_in_shader,
        .convert_vertices = request->convert_vertices,
        .general_modules = general_modules,
    };
    struct progress progress = progress_start(files->count);
    size_t failed = 0;
    for (size_t i = 0; i < files->count; i++) {
        progress_show(&progress, i);
        const bool passed = harness_run_file(harness, files->paths[i], &settings);
        failed += !passed;
        progress_hide(&progress);
        print_escaped_lines(stderr, harness_messages(harness));
        fputs(passed ? "PASS " : "FAIL ", stdout);
        print_escaped(stdout, files->paths[i]);
        putchar('\n');
        if (finish_standard_output() != STATUS_OK)
            return STATUS_FAILED;
    }
    printf("%zu passed, %zu failed\n", files->count - failed, failed);
    return failed ? STATUS_FAILED : STATUS_OK;
}

static enum status run_on_device(const struct file_list *files, const struct request *request)
{
    char error[HARNESS_ERROR_SIZE];
    struct harness *harness = harness_create(&request->harness, error);
    if (!harness)
        return print_call_error("%s", error);
    const uint32_t newest = harness_spirv_version(harness);
    const enum status status =
        request->options.spirv_version <= newest
            ? run_tests(harness, files, request)
            : print_call_error("%s takes no SPIR-V newer than %u.%u", harness_device_name(harness),
                               newest >> 16, newest >> 8 & 0xff);
    harness_destroy(harness);
    return status;
}

static enum status run(struct request *request)
{
    struct file_list files = {.wants = is_test_or_folder};
    enum status status =
        list_files(&files, request->operands, request->operand_count, ".shader_test files");
    if (files.count > 0)
        status = worse_status(status, run_on_device(&files, request));
    file_list_free(&files);
    return status;
}

static const struct flag flags[] = {
    {"validate", NULL, "fail on any message from SPIRV-Tools or the Khronos validation layer",
     read_switch, .field = FIELD(harness.validate)},
    {"image", "DIR", "save what each test draws in DIR, as PNG", read_text,
     .field = FIELD(harness.image_directory)},
    {"device", "DEVICE", "a number from 'dx9spv devices', or part of a name", read_text,
     .field = FIELD(harness.device)},
    {"plain-vulkan", NULL, "use Vulkan 1.0 with no extension or feature", read_switch,
     .field = FIELD(harness.plain_vulkan)},
    {"always-link", NULL, "link every pair of shaders, not just those that need it", read_switch,
     .field = FIELD(always_link)},
    {"half-pixel-in-shader", NULL, "shift by half a pixel in the vertex shader, not the viewport",
     read_switch, .field = FIELD(half_pixel_in_shader)},
    {"convert-vertices", NULL, "convert integer vertex formats in the shader", read_switch,
     .field = FIELD(convert_vertices)},
    {"general-modules", NULL, "draw stages that have no shader with the general modules",
     read_switch, .variable = &general_modules},
    {0},
};

const struct command test_command = {
    .name = "test",
    .usage = " [OPTION]... FILE|DIR...",
    .summary = "run .shader_test files on Vulkan",
    .description = "Draws each .shader_test file off screen and checks its pixels. Prints PASS or\n"
                   "FAIL for each, and then the totals.\n",
    .examples = "  dx9spv test --validate tests/conformance\n"
                "  dx9spv test --uniform-state all --image pictures fog.shader_test\n",
    .operands = SOME_OPERANDS,
    .flags = flags,
    .shared_flags = {&translation_flags},
    .run = run,
};
