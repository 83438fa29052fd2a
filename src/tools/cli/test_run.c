#include "tools/cli/test_run.h"

#include "tools/cli/batch.h"
#include "tools/cli/flag_values.h"
#include "tools/cli/output.h"
#include "tools/gpu/validator.h"
#include "tools/print/printable.h"

static struct harness_config config;
static struct harness_settings drawing;
static const char *report_folder;
static bool fails_skips;
static uint32_t wanted_threads;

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
    {"jobs", "N", "tests to draw at once; by default 1, and for selftest on a GPU up to 4",
     read_number, .variable = &wanted_threads, .minimum = 1, .maximum = MAX_TEST_THREADS,
     .letter = 'j'},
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
    run->report.device = *harness_device(run->idle[0]);
    run->report.has_validation_layer = config.validate;
    report_begin(&run->report);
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

static void close_devices(struct test_run *run)
{
    while (run->idle_count)
        harness_destroy(run->idle[--run->idle_count]);
}

enum status test_run_open(struct test_run *run, const struct request *request,
                          uint32_t thread_count, size_t test_count)
{
    close_devices(run);
    /* Pictures are named in the order of the tests. */
    thread_count = config.image_directory ? 1 : wanted_threads ? wanted_threads : thread_count;
    config.keeps_evidence = report_folder != NULL;
    char error[HARNESS_ERROR_SIZE] = "";
    while (run->idle_count < thread_count && run->idle_count < test_count &&
           (run->idle[run->idle_count] = harness_create(&config, error))) {
        run->idle_count++;
        /* Two devices of lavapipe 25.0 that compile at once can crash, and spoil its disk cache. */
        if (!wanted_threads && strcmp(harness_device(run->idle[0])->type, "software") == 0)
            break;
    }
    run->settings = drawing;
    run->settings.options = request->options;
    run->settings.layouts[DX9SPV_STAGE_VERTEX] = requested_layout(request, DX9SPV_STAGE_VERTEX);
    run->settings.layouts[DX9SPV_STAGE_PIXEL] = requested_layout(request, DX9SPV_STAGE_PIXEL);
    drawing = (struct harness_settings){0};
    config.plain_vulkan = false;
    if (!run->idle_count)
        return print_call_error("%s", error);
    if (run->first_number == 0)
        begin(run);
    report_write(&run->report, false);
    return check_report(run);
}

static enum status run_job(struct job *job, void *context)
{
    struct test_run *run = context;
    const struct test_input *input = &run->inputs[job->index];
    os_lock();
    struct harness *harness = run->output == STATUS_OK ? run->idle[--run->idle_count] : NULL;
    os_unlock();
    if (!harness)
        return STATUS_OK;
    const uint64_t start = os_milliseconds();
    if (input->text)
        harness_run_text(harness, input->name, input->text, input->size, &run->settings);
    else
        harness_run_file(harness, input->name, &run->settings);
    struct harness_result result = harness_result(harness);
    if (result.outcome == HARNESS_SKIPPED && fails_skips)
        result.outcome = HARNESS_FAILED;
    struct report_entry entry =
        report_make_entry(&run->report, run->first_number + job->index + 1, input->name, result);
    entry.setup = run->setup;
    entry.milliseconds = (uint32_t)(os_milliseconds() - start);
    buffer_append(&job->results, &entry, sizeof(entry));
    os_lock();
    run->idle[run->idle_count++] = harness;
    os_unlock();
    return STATUS_OK;
}

static void print_result(const struct job *job, void *context)
{
    static const char *const words[HARNESS_OUTCOME_COUNT] = {"PASS ", "FAIL ", "SKIP "};
    struct test_run *run = context;
    const struct report_entry *entry = job->results.data;
    report_add(&run->report, *entry);
    if (run->output != STATUS_OK)
        return;
    if (entry->outcome == HARNESS_FAILED) {
        progress_hide(&job->batch->progress);
        print_escaped_lines(stderr, entry->reason);
        fflush(stderr);
    }
    fputs(words[entry->outcome], stdout);
    print_escaped(stdout, entry->name);
    if (entry->outcome == HARNESS_SKIPPED)
        printf(": %s", entry->reason);
    putchar('\n');
    run->output = finish_standard_output();
}

enum status test_run_inputs(struct test_run *run, const struct test_input *inputs, size_t count)
{
    struct batch batch = {count,
                          run_job,
                          print_result,
                          run,
                          .progress = progress_start(run->total),
                          .finished = run->first_number};
    run->inputs = inputs;
    run_batch(&batch, run->idle_count);
    run->first_number += count;
    return run->output;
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
    close_devices(run);
    if (status == STATUS_OK) {
        report_write(&run->report, true);
        status = worse_status(check_report(run),
                              run->report.counts[HARNESS_FAILED] ? STATUS_FAILED : STATUS_OK);
        print_summary(&run->report);
    }
    report_free(&run->report);
    return status;
}
