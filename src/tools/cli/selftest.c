/* dx9spv selftest */
#include "tools/cli/flag_values.h"
#include "tools/cli/test_run.h"
#include "tools/runner/built_in.h"

#include <stdlib.h>

static const char *wanted_part = "";

/* NULL for a test that is not wanted. The caller frees it. */
static char *wanted_name(const struct setup *setup, const struct built_in_test *test)
{
    char *name = format_text("%s/%s", setup->name, test->path);
    if (strstr(name, wanted_part))
        return name;
    free(name);
    return NULL;
}

static size_t count_wanted(const struct setup *setup)
{
    size_t count = 0;
    for (size_t i = 0; i < built_in_test_count; i++) {
        char *name = wanted_name(setup, &built_in_tests[i]);
        count += name != NULL;
        free(name);
    }
    return count;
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

static enum status run_setup(struct test_run *run)
{
    struct request request = default_request();
    enum status status = parse_setup(run->setup, &request);
    if (status == STATUS_OK)
        status = test_run_open(run, &request);
    if (status == STATUS_OK && request.options.spirv_version > harness_spirv_version(run->harness))
        run->settings.options.spirv_version = harness_spirv_version(run->harness);
    for (size_t i = 0; status == STATUS_OK && i < built_in_test_count; i++) {
        char *name = wanted_name(run->setup, &built_in_tests[i]);
        if (name)
            status = test_run_one(run, name, built_in_tests[i].text, built_in_tests[i].size);
        free(name);
    }
    return status;
}

static enum status run_all(struct request *request)
{
    (void)request;
    struct test_run run = {
        .report = {.setups = built_in_setups, .setup_count = built_in_setup_count}};
    for (size_t i = 0; i < built_in_setup_count; i++)
        run.total += count_wanted(&built_in_setups[i]);
    enum status status =
        run.total ? STATUS_OK : print_call_error("no test has '%s' in its name", wanted_part);
    for (size_t i = 0; status == STATUS_OK && i < built_in_setup_count; i++) {
        run.setup = &built_in_setups[i];
        if (count_wanted(run.setup))
            status = run_setup(&run);
    }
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
