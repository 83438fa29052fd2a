#include "tools/cli/test_run.h"

#include "tools/cli/flag_values.h"
#include "tools/cli/output.h"
#include "tools/gpu/validator.h"
#include "tools/print/printable.h"

static struct harness_config config;
static struct harness_settings drawing;
static const char *report_folder;
static bool fails_skips;

const struct flag run_flags[] = {
    {"device", "DEVICE", "a number from 'dx9spv devices', or part of a name", read_text,
     .variable = (void *)&config.device},
    {"report", "DIR",
     "write report.json and junit.xml in DIR, and for each failure its test, its SPIR-V and a "
     "picture",
     read_text, .variable = (void *)&report_folder},
    {"validate", NULL, "fail on any message from the Khronos validation layer", read_switch,
     .variable = &config.validate},
    {"no-skips", NULL, "fail a test that needs what the device lacks", read_switch,
     .variable = &fails_skips},
    {"image", "DIR", "save what each test draws in DIR, as PNG", read_text,
     .variable = (void *)&config.image_directory},
    {0},
};

static const struct flag drawing_table[] = {
    {"plain-vulkan", NULL, "use Vulkan 1.0, with no feature that a test does not require",
     read_switch, .variable = &config.plain_vulkan},
    {"always-link", NULL, "link every pair of shaders, not just those that need it", read_switch,
     .variable = &drawing.always_link},
    {"half-pixel-in-shader", NULL, "shift by half a pixel in the vertex shader, not the viewport",
     read_switch, .variable = &drawing.half_pixel_in_shader},
    {"convert-vertices", NULL, "bind integer vertex formats as UNORM, for the shader to convert",
     read_switch, .variable = &drawing.convert_vertices},
    {"integer-vertices", NULL, "or bind them as UINT and SINT", read_switch,
     .variable = &drawing.integer_vertices},
    {"general-modules", NULL, "draw stages that have no shader with the general modules",
     read_switch, .variable = &drawing.general_modules},
    {0},
};

const struct flag_group drawing_flags = {"Drawing", drawing_table};

static void begin(struct test_run *run)
{
    run->report.folder = report_folder;
    run->report.device = *harness_device(run->harness);
    run->report.has_validation_layer = config.validate;
    report_begin(&run->report);
    run->progress = progress_start(run->total);
    run->has_begun = true;
    fputs("Device: ", stderr);
    print_device(stderr, &run->report.device);
    fputs(
        has_spirv_validator
            ? "\n"
            : "\nThis build lacks SPIRV-Tools, so it draws with modules without validating them.\n",
        stderr);
}

static enum status check_report(const struct test_run *run)
{
    return run->report.error ? print_error(NULL, PROGRAM_NAME, "%s", run->report.error) : STATUS_OK;
}

enum status test_run_open(struct test_run *run, const struct request *request)
{
    harness_destroy(run->harness);
    char error[HARNESS_ERROR_SIZE];
    config.keeps_evidence = report_folder != NULL;
    run->harness = harness_create(&config, error);
    run->settings = drawing;
    run->settings.options = request->options;
    run->settings.layouts[DX9SPV_STAGE_VERTEX] = requested_layout(request, DX9SPV_STAGE_VERTEX);
    run->settings.layouts[DX9SPV_STAGE_PIXEL] = requested_layout(request, DX9SPV_STAGE_PIXEL);
    drawing = (struct harness_settings){0};
    config.plain_vulkan = false;
    if (!run->harness)
        return print_call_error("%s", error);
    if (!run->has_begun)
        begin(run);
    report_write(&run->report, false);
    return check_report(run);
}

static void print_result(FILE *stream, enum harness_outcome outcome, const char *name,
                         const char *lack)
{
    static const char *const words[HARNESS_OUTCOME_COUNT] = {"PASS ", "FAIL ", "SKIP "};
    fputs(words[outcome], stream);
    print_escaped(stream, name);
    if (outcome == HARNESS_SKIPPED)
        fprintf(stream, ": %s", lack);
    fputc('\n', stream);
}

enum status test_run_one(struct test_run *run, const char *name, const void *text, size_t size)
{
    progress_show(&run->progress, run->report.entries.size / sizeof(struct report_entry));
    const uint64_t start = os_milliseconds();
    if (text)
        harness_run_text(run->harness, name, text, size, &run->settings);
    else
        harness_run_file(run->harness, name, &run->settings);
    struct harness_result result = harness_result(run->harness);
    if (result.outcome == HARNESS_SKIPPED && fails_skips)
        result.outcome = HARNESS_FAILED;
    report_add(&run->report, name, run->setup, result, (uint32_t)(os_milliseconds() - start));
    progress_hide(&run->progress);
    if (result.outcome == HARNESS_FAILED) {
        print_escaped_lines(stderr, result.messages);
        fflush(stderr);
    }
    print_result(stdout, result.outcome, name, result.lack);
    return finish_standard_output();
}

/* All but the count goes to standard error, as scripts read the lines of standard output. */
static void print_summary(const struct report *report)
{
    const struct report_entry *entries = report->entries.data;
    if (report->counts[HARNESS_FAILED])
        fputs("\nThese failed:\n", stderr);
    for (size_t i = 0; i < report->entries.size / sizeof(*entries); i++) {
        if (entries[i].outcome == HARNESS_FAILED) {
            fputs("  ", stderr);
            print_escaped(stderr, entries[i].name);
            fputc('\n', stderr);
        }
    }
    if (report->folder && !report->error) {
        fputs("The report is in ", stderr);
        print_escaped(stderr, report->folder);
        fputc('\n', stderr);
    }
    fflush(stderr);
    printf("%zu passed, %zu failed", report->counts[HARNESS_PASSED],
           report->counts[HARNESS_FAILED]);
    if (report->counts[HARNESS_SKIPPED])
        printf(", %zu skipped", report->counts[HARNESS_SKIPPED]);
    putchar('\n');
}

enum status test_run_finish(struct test_run *run, enum status status)
{
    harness_destroy(run->harness);
    if (status == STATUS_OK) {
        report_write(&run->report, true);
        status = worse_status(check_report(run),
                              run->report.counts[HARNESS_FAILED] ? STATUS_FAILED : STATUS_OK);
        print_summary(&run->report);
    }
    report_free(&run->report);
    return status;
}
