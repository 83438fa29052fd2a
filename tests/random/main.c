/* Runs random programs on Vulkan and holds the pixels against the interpreter's. */
#define _POSIX_C_SOURCE 200809L

#include "random/generate.h"
#include "random/print.h"
#include "random/probes.h"
#include "random/shrink.h"
#include "tools/runner/harness.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "usage: random-programs [--seed FIRST] [--count N] [--device NAME] [--keep-going] [--print]\n"
    "Runs the programs of N seeds (default 255) from FIRST (default 0). A failure prints its seed\n"
    "and a shrunk .shader_test, and ends the run unless --keep-going is given. --print writes\n"
    "each program's .shader_test in place of running it.\n";

enum { EXIT_USAGE = 2, PROGRESS_INTERVAL = 1000 };

struct options {
    uint32_t first_seed;
    uint32_t count;
    const char *device;
    bool keep_going;
    bool print;
};

/* Ways to translate that must not change a pixel. Each profile meets them in turn. */
struct variant {
    const char *flags; /* for "dx9spv test" */
    struct harness_settings settings;
};

static const struct variant variants[] = {
    {.flags = ""},
    {"--packed-constants --always-link --features all ",
     {.options = {.flags = DX9SPV_OPTION_PACKED_CONSTANTS,
                  .features = DX9SPV_FEATURE_DEMOTE | DX9SPV_FEATURE_CLIP_DISTANCE},
      .always_link = true}},
    {"--debug-source --booleans-in-state ",
     {.options = {.flags = DX9SPV_OPTION_DEBUG_SOURCE | DX9SPV_OPTION_BOOLEANS_IN_STATE}}},
    {"--specialized-state all --separate-samplers ",
     {.options = {.flags = DX9SPV_OPTION_SEPARATE_SAMPLERS,
                  .specialized_state = DX9SPV_STATE_ALL}}},
    {"--uniform-state all --debug-names ",
     {.options = {.flags = DX9SPV_OPTION_DEBUG_NAMES, .uniform_state = DX9SPV_STATE_ALL}}},
};

enum { VARIANT_COUNT = sizeof(variants) / sizeof(variants[0]) };

enum verdict { AGREES, BREAKS_RULES, FAILS_ON_VULKAN };

struct runner {
    dx9spv_compiler *compiler;
    struct harness *harness;
    const struct variant *variant;
    struct expectation expectation;
    enum verdict failure; /* the one that is being shrunk */
};

struct text {
    char *bytes;
    size_t size;
};

static FILE *open_text(struct text *text)
{
    FILE *stream = open_memstream(&text->bytes, &text->size);
    if (!stream) {
        perror("random-programs");
        exit(EXIT_USAGE);
    }
    return stream;
}

static bool passes_check(dx9spv_compiler *compiler, const struct program *program)
{
    struct text text;
    FILE *stream = open_text(&text);
    print_assembly(stream, program);
    fclose(stream);
    const dx9spv_assembly *assembly;
    bool passes = dx9spv_assemble(compiler, text.bytes, text.size, &assembly) == DX9SPV_OK &&
                  dx9spv_check(compiler, assembly->bytecode, assembly->size) == DX9SPV_OK;
    free(text.bytes);
    return passes;
}

/* `runner->expectation` must be the program's. */
static enum verdict judge(struct runner *runner, const struct program *program)
{
    if (!passes_check(runner->compiler, program))
        return BREAKS_RULES;
    struct text text;
    FILE *stream = open_text(&text);
    uint32_t probes = print_test(stream, program, &runner->expectation);
    fclose(stream);
    /* Only the shrinker can leave a program with nothing to probe. */
    bool agrees = probes == 0 || harness_run_text(runner->harness, "shrunk.shader_test", text.bytes,
                                                  text.size, &runner->variant->settings);
    free(text.bytes);
    return agrees ? AGREES : FAILS_ON_VULKAN;
}

static bool fails_alike(void *context, const struct program *program)
{
    struct runner *runner = context;
    expect(program, &runner->expectation);
    return judge(runner, program) == runner->failure;
}

static void report_failure(struct runner *runner, uint32_t seed, struct program *program)
{
    printf("FAIL seed %u (%s)\n", seed, program->profile->name);
    if (runner->failure == BREAKS_RULES) {
        printf("%s\n", dx9spv_compiler_error(runner->compiler));
        print_assembly(stdout, program);
        return;
    }
    fflush(stdout);
    shrink(program, fails_alike, runner);
    fails_alike(runner, program); /* for the messages and probes of the shrunk program */
    printf("%s----\n# dx9spv test %sshrunk.shader_test\n", harness_messages(runner->harness),
           runner->variant->flags);
    print_test(stdout, program, &runner->expectation);
    puts("----");
}

static double percent(uint64_t part, uint64_t whole)
{
    return whole ? 100.0 * (double)part / (double)whole : 0;
}

static void report_coverage(const struct coverage *coverage)
{
    printf("%.1f%% of output lanes probed, %.1f%% with no tolerance\n",
           percent(coverage->probed_lanes, coverage->lanes),
           percent(coverage->exact_lanes, coverage->lanes));
    printf("%.1f%% of %llu instructions reach a probed lane or decide a branch\n",
           percent(coverage->observed_instructions, coverage->instructions),
           (unsigned long long)coverage->instructions);
}

static int run_seeds(struct runner *runner, const struct options *options)
{
    struct coverage coverage = {0};
    uint32_t done = 0;
    uint32_t failed = 0;
    while (done < options->count && (!failed || options->keep_going)) {
        uint32_t seed = options->first_seed + done++;
        struct program program;
        generate(seed, &program, &runner->expectation);
        add_coverage(&coverage, &program, &runner->expectation);
        runner->variant = &variants[seed / PROFILE_COUNT % VARIANT_COUNT];
        runner->failure = judge(runner, &program);
        if (runner->failure != AGREES) {
            report_failure(runner, seed, &program);
            failed++;
        }
        if (done % PROGRESS_INTERVAL == 0)
            printf("%u of %u\n", done, options->count);
        fflush(stdout);
    }
    report_coverage(&coverage);
    printf("on %s: %u passed, %u failed\n", harness_device_name(runner->harness), done - failed,
           failed);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}

static int print_seeds(struct runner *runner, const struct options *options)
{
    for (uint32_t i = 0; i < options->count; i++) {
        struct program program;
        generate(options->first_seed + i, &program, &runner->expectation);
        printf("# Random program %u.\n", options->first_seed + i);
        print_test(stdout, &program, &runner->expectation);
    }
    return EXIT_SUCCESS;
}

static bool parse_number(const char *text, uint32_t *number)
{
    char *end;
    unsigned long long value = strtoull(text, &end, 10);
    *number = (uint32_t)value;
    return end != text && !*end && value <= UINT32_MAX;
}

static bool parse_options(int argc, char **argv, struct options *options)
{
    static const struct option known[] = {
        {"seed", required_argument, NULL, 's'},   {"count", required_argument, NULL, 'c'},
        {"device", required_argument, NULL, 'd'}, {"keep-going", no_argument, NULL, 'k'},
        {"print", no_argument, NULL, 'p'},        {NULL, 0, NULL, 0}};
    for (int option; (option = getopt_long(argc, argv, "", known, NULL)) != -1;) {
        if (option == '?' || (option == 's' && !parse_number(optarg, &options->first_seed)) ||
            (option == 'c' && !parse_number(optarg, &options->count)))
            return false;
        if (option == 'd')
            options->device = optarg;
        options->keep_going |= option == 'k';
        options->print |= option == 'p';
    }
    return optind == argc && options->count > 0;
}

int main(int argc, char **argv)
{
    static struct runner runner;
    struct options options = {.count = 3 * VARIANT_COUNT * PROFILE_COUNT};
    if (!parse_options(argc, argv, &options)) {
        fputs(usage, stderr);
        return EXIT_USAGE;
    }
    if (options.print)
        return print_seeds(&runner, &options);

    char error[HARNESS_ERROR_SIZE] = "out of memory";
    struct harness_config config = {.device = options.device};
    runner.compiler = dx9spv_compiler_create(NULL);
    runner.harness = harness_create(&config, error);
    int status = EXIT_USAGE;
    if (runner.compiler && runner.harness)
        status = run_seeds(&runner, &options);
    else
        fprintf(stderr, "random-programs: %s\n", error);
    harness_destroy(runner.harness);
    dx9spv_compiler_destroy(runner.compiler);
    return status;
}
