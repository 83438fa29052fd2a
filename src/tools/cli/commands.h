/* The commands of dx9spv. Each has a file of its own. */
#ifndef DX9SPV_CLI_COMMANDS_H
#define DX9SPV_CLI_COMMANDS_H

#include "tools/cli/flags.h"
#include "tools/os/process.h"

enum operands { NO_OPERAND, ONE_OPERAND, SOME_OPERANDS };
enum { MAX_SHARED_GROUPS = 4 };

#define THREAD_COUNT_FLAG                                                                          \
    {                                                                                              \
        "jobs", "N", "threads to use, by default one to each core", read_number,                   \
            FIELD(thread_count), .minimum = 1, .maximum = OS_MAX_THREADS, .letter = 'j'            \
    }

struct command {
    const char *name;
    const char *usage; /* what follows the name */
    const char *summary;
    const char *description;
    const char *examples;
    enum operands operands;
    bool needs_output;
    const struct flag *flags; /* NULL for none of its own */
    const struct flag_group *shared_flags[MAX_SHARED_GROUPS];
    /* If not NULL, finds what else is wrong with the call, with print_call_error. */
    enum status (*check)(const struct request *request);
    enum status (*run)(struct request *request);
};

extern const struct command compile_command;
extern const struct command dump_command;
extern const struct command assemble_command;
extern const struct command check_command;
extern const struct command extract_command;
extern const struct command test_command;
extern const struct command selftest_command;
extern const struct command devices_command;

#endif
