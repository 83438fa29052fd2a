/* dx9spv selftest */
#include "tools/cli/flag_values.h"
#include "tools/cli/test_run.h"
#include "tools/runner/built_in.h"

#include <stdlib.h>

/* Most of the time goes into the driver's compiler, but each thread takes a device's memory. */
enum { MOST_THREADS = 4 };

static const char *wanted_part = "";

/* Appends a test_input for each test that is wanted, and returns how many that is. */
static size_t add_inputs(struct buffer *inputs, const struct setup *setup)
{
    const size_t before = inputs->size;
    for (size_t i = 0; i < built_in_test_count; i++) {
        const struct built_in_test *test = &built_in_tests[i];
        const struct test_input input = {format_text("%s/%s", setup->name, test->path), test->text,
                                         test->size};
        if (strstr(input.name, wanted_part))
            buffer_append(inputs, &input, sizeof(input));
        else
            free(input.name);
    }
    return (inputs->size - before) / sizeof(struct test_input);
}

static enum status parse_setup(const struct setup *setup, struct request *request)
{
    static const struct flag_group *const groups[] = {&drawing_flags, &translation_flags, NULL};
    char *flags = format_text("%s", setup->flags);
    struct buffer words = heap_buffer();
    for (const char *word = strtok(flags, " "); word; word = strtok(NULL, " "))
        buffer_append(&words, (const void *)&word, sizeof(word));
    const enum status status = parse_arguments(groups, (int)(words.size / sizeof(char *)),
                                               (const char **)words.data, request);
    buffer_free(&words);
    free(flags);
    return status;
}

static enum status run_setup(struct test_run *run, const struct test_input *inputs, size_t count)
{
    const uint32_t cores = os_core_count();
    struct request request = default_request();
    enum status status = parse_setup(run->setup, &request);
    if (status == STATUS_OK)
        status = test_run_open(run, &request, cores < MOST_THREADS ? cores : MOST_THREADS, count);
    if (status != STATUS_OK)
        return status;
    const uint32_t newest = harness_spirv_version(run->idle[0]);
    if (run->settings.options.spirv_version > newest)
        run->settings.options.spirv_version = newest;
    return test_run_inputs(run, inputs, count);
}

static enum status run_all(struct request *request)
{
    (void)request;
    struct test_run run = {
        .report = {.setups = built_in_setups, .setup_count = built_in_setup_count}};
    struct buffer list = heap_buffer();
    size_t *counts = need_memory(calloc(built_in_setup_count, sizeof(*counts)));
    for (size_t i = 0; i < built_in_setup_count; i++) {
        counts[i] = add_inputs(&list, &built_in_setups[i]);
        run.total += counts[i];
    }
    struct test_input *inputs = list.data;
    enum status status =
        run.total ? STATUS_OK : print_call_error("no test has '%s' in its name", wanted_part);
    for (size_t i = 0; status == STATUS_OK && i < built_in_setup_count; i++) {
        run.setup = &built_in_setups[i];
        if (counts[i])
            status = run_setup(&run, inputs + run.first_number, counts[i]);
    }
    for (size_t i = 0; i < run.total; i++)
        free(inputs[i].name);
    buffer_free(&list);
    free(counts);
    return test_run_finish(&run, status);
}

static const struct flag flags[] = {
    {"only", "TEXT", "run just the tests that have TEXT in their name, such as baked/ or fog",
     read_text, .variable = (void *)&wanted_part},
    {0},
};

static const struct flag_group more_flags = {NULL, run_flags};

const struct command selftest_command = {
    .name = "selftest",
    .usage = " [OPTION]...",
    .summary = "run the project's own pixel tests on this machine's GPU",
    .description =
        "Draws the pixel tests that are built into the command, each in four set-ups, and\n"
        "checks their pixels. It needs only a Vulkan driver.\n",
    .examples = "  dx9spv selftest --report dx9spv-report\n"
                "  dx9spv selftest --device nvidia --only baked/\n",
    .operands = NO_OPERAND,
    .flags = flags,
    .shared_flags = {&more_flags},
    .run = run_all,
};
