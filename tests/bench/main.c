/* Measures dx9spv beside MojoShader. docs/performance.md has the method. */
#include "bench/parts.h"
#include "bench/screen.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { DEFAULT_ROUNDS = 12, MAX_ROUNDS = 1000000, MAX_WORST = 50 };

enum need { NEEDS_NOTHING = 0, NEEDS_SHADERS = 1, NEEDS_EFFECTS = 2 };

static const struct part {
    const char *name;
    const char *summary;
    void (*report)(const struct workload *workload);
    enum need need;
    bool only_when_named;
} parts[] = {
    {"speed", "time per shader", report_speed, NEEDS_SHADERS, false},
    {"size", "bytes of SPIR-V", report_size, NEEDS_SHADERS, false},
    {"memory", "allocations, heap and stack", report_memory, NEEDS_SHADERS, false},
    {"scaling", "cost per instruction as shaders grow", report_scaling, NEEDS_NOTHING, false},
    {"threads", "two threads against one", report_threads, NEEDS_SHADERS, false},
    {"effects", "opening an effect and translating its shaders", report_effects, NEEDS_EFFECTS,
     false},
    {"apply", "a draw with an effect, and a clone", report_apply, NEEDS_EFFECTS, false},
    {"driver", "AMD instructions, compile time and link time on RADV", report_driver, NEEDS_SHADERS,
     false},
    {"fixed", "the fixed-function pipeline: modules, draws and instructions", report_fixed,
     NEEDS_SHADERS, false},
    {"profile", "dx9spv alone, for perf or callgrind", report_profile, NEEDS_SHADERS, true},
};

struct request {
    const char *root;
    const char *match;
    uint32_t rounds;
    uint32_t sample_step;
    uint32_t parts; /* a bit for each */
    struct driver_request driver;
};

static const char *part_name(size_t i)
{
    return i < LENGTH(parts) ? parts[i].name : NULL;
}

static const char *chip_name(size_t i)
{
    return i < CHIP_COUNT ? chip_names[i] : NULL;
}

static const char *setup_name(size_t i)
{
    return i < SETUP_COUNT ? setups[i].key : NULL;
}

static void print_names(const char *heading, const char *(*name_at)(size_t))
{
    fputs(heading, stdout);
    for (size_t i = 0; name_at(i); i++)
        printf("%s%c", name_at(i), name_at(i + 1) ? ',' : '\n');
}

static void print_help(void)
{
    printf("Usage: ./dev bench [DIR] [OPTION...]\n\n"
           "Measures dx9spv beside MojoShader, on the shaders and effects under DIR that both\n"
           "accept. Without DIR it takes the shaders of the project's pixel tests.\n\n"
           "  --only PART,...    run just these parts\n"
           "  --rounds N         take the best of N rounds (default %d)\n"
           "  --match TEXT       take just the files with TEXT in their path\n"
           "  --every N          take just every Nth shader\n\nFor the driver part:\n",
           DEFAULT_ROUNDS);
    print_names("  --chips NAME,...   of ", chip_name);
    print_names("  --setups NAME,...  of ", setup_name);
    puts("  --worst N          list the N worst shaders of each set-up\n"
         "  --dump DIR         and write the driver's code for them into DIR\n\nParts:");
    for (size_t i = 0; i < LENGTH(parts); i++)
        printf("  %-8s %s%s\n", parts[i].name, parts[i].summary,
               parts[i].only_when_named ? " (only when named)" : "");
    puts("\nExample: ./dev bench ~/shaders --only driver --every 10 --chips navi21 --worst 5");
}

static _Noreturn void refuse(const char *problem, const char *argument)
{
    fprintf(stderr, "bench: error: %s '%s'; see --help\n", problem, argument);
    exit(EXIT_USAGE);
}

/* Gives a bit for each name. */
static uint32_t parse_names(char *names, const char *(*name_at)(size_t), const char *problem)
{
    uint32_t mask = 0;
    while (names) {
        const char *name = strsep(&names, ",");
        size_t i = 0;
        while (name_at(i) && strcmp(name_at(i), name) != 0)
            i++;
        if (!name_at(i))
            refuse(problem, name);
        mask |= 1U << i;
    }
    return mask;
}

static uint32_t parse_count(const char *option, const char *text, long most)
{
    char *end = NULL;
    long count = strtol(text, &end, 10);
    if (*end || count < 1 || count > most)
        refuse(format_text("%s takes a number from 1 to %ld, not", option, most), text);
    return (uint32_t)count;
}

static void take_option(struct request *request, int option)
{
    switch (option) {
    case 'o':
        request->parts |= parse_names(optarg, part_name, "there is no part");
        break;
    case 'r':
        request->rounds = parse_count("--rounds", optarg, MAX_ROUNDS);
        break;
    case 'm':
        request->match = optarg;
        break;
    case 'e':
        request->sample_step = parse_count("--every", optarg, MAX_ROUNDS);
        break;
    case 'c':
        request->driver.chips = parse_names(optarg, chip_name, "there is no chip");
        break;
    case 's':
        request->driver.setups = parse_names(optarg, setup_name, "there is no set-up");
        break;
    case 'w':
        request->driver.worst_count = parse_count("--worst", optarg, MAX_WORST);
        break;
    case 'd':
        request->driver.dump_folder = optarg;
        break;
    case 'h':
        print_help();
        exit(EXIT_SUCCESS);
    default:
        exit(EXIT_USAGE);
    }
}

static struct request parse_arguments(int argc, char **argv)
{
    static const struct option options[] = {
        {"only", required_argument, NULL, 'o'},  {"rounds", required_argument, NULL, 'r'},
        {"match", required_argument, NULL, 'm'}, {"every", required_argument, NULL, 'e'},
        {"chips", required_argument, NULL, 'c'}, {"setups", required_argument, NULL, 's'},
        {"worst", required_argument, NULL, 'w'}, {"dump", required_argument, NULL, 'd'},
        {"help", no_argument, NULL, 'h'},        {0},
    };
    struct request request = {.root = OWN_SHADERS,
                              .rounds = DEFAULT_ROUNDS,
                              .sample_step = 1,
                              .driver = {.chips = UINT32_MAX, .setups = UINT32_MAX}};
    for (int option; (option = getopt_long(argc, argv, "h", options, NULL)) != -1;)
        take_option(&request, option);

    if (optind < argc)
        request.root = argv[optind++];
    if (optind < argc)
        refuse("one folder is enough, without", argv[optind]);
    if (request.driver.dump_folder && !request.driver.worst_count)
        refuse("--dump needs", "--worst");
    const bool parts_named = request.parts != 0;
    for (size_t i = 0; i < LENGTH(parts) && !parts_named; i++)
        request.parts |= (uint32_t)!parts[i].only_when_named << i;
    return request;
}

static bool needs(const struct request *request, enum need need)
{
    for (size_t i = 0; i < LENGTH(parts); i++) {
        if ((request->parts >> i & 1) && parts[i].need == need)
            return true;
    }
    return false;
}

static void load_inputs(const struct request *request, struct workload *workload)
{
    struct input_list found_effects = {0};
    find_inputs(request->root, request->match, &workload->found_shaders, &found_effects);
    input_list_thin(&workload->found_shaders, request->sample_step);
    if (strcmp(request->root, OWN_SHADERS) == 0 && !request->match)
        add_own_effects(&found_effects);
    if (workload->found_shaders.count + found_effects.count == 0)
        die("found no shader or effect in %s", request->root);

    struct table table = {0};
    if (needs(request, NEEDS_SHADERS))
        workload->shaders =
            screen("Shaders", &workload->found_shaders, &mojoshader, &ours_default, &table);
    if (needs(request, NEEDS_EFFECTS))
        workload->effects =
            screen("Effects", &found_effects, &mojoshader_effects, &ours_effects, &table);
    table_print(&table);
    input_list_free(&found_effects);
}

static void print_machine(void)
{
    char line[256];
    char processor[sizeof(line)] = "unknown processor";
    FILE *file = fopen("/proc/cpuinfo", "r");
    while (file && fgets(line, sizeof(line), file))
        sscanf(line, "model name : %[^\n]", processor);
    if (file)
        fclose(file);
    printf("Machine: %s, %ld cores.\n\n", processor, sysconf(_SC_NPROCESSORS_ONLN));
}

static void run_part(const struct part *part, const struct workload *workload)
{
    printf("## %s: %s\n\n", part->name, part->summary);
    fflush(stdout);
    if (part->need == NEEDS_SHADERS && workload->shaders.count == 0)
        puts("Not measured: there is no shader that both accept.\n");
    else if (part->need == NEEDS_EFFECTS && workload->effects.count == 0)
        puts("Not measured: there is no effect that both accept.\n");
    else
        part->report(workload);
}

int main(int argc, char **argv)
{
    struct request request = parse_arguments(argc, argv);
    struct workload workload = {.rounds = request.rounds, .driver = request.driver};

    printf("## inputs: what is measured\n\n"
           "dx9spv %s (%s) and MojoShader %s, best of %u rounds.\n",
           dx9spv_version(), BUILD_DESCRIPTION, mojoshader_version(), request.rounds);
    print_machine();
    if (needs(&request, NEEDS_SHADERS) || needs(&request, NEEDS_EFFECTS))
        load_inputs(&request, &workload);
    for (size_t i = 0; i < LENGTH(parts); i++) {
        if (request.parts >> i & 1)
            run_part(&parts[i], &workload);
    }

    input_list_free(&workload.found_shaders);
    input_list_free(&workload.shaders);
    input_list_free(&workload.effects);
    if (fflush(stdout) != 0 || ferror(stdout))
        die("cannot write the report");
    return EXIT_SUCCESS;
}
