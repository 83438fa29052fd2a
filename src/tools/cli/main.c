#include "tools/cli/commands.h"
#include "tools/cli/flag_values.h"
#include "tools/cli/output.h"
#include "tools/os/process.h"

static const struct command *const commands[] = {
    &compile_command, &dump_command, &assemble_command, &check_command,
    &extract_command, &test_command, &selftest_command, &devices_command,
};

static const struct flag help_table[] = {
    {"help", NULL, "print this help", read_switch, FIELD(wants_help), .letter = 'h'},
    {0},
};

static void print_overview(FILE *stream)
{
    fputs("Usage: dx9spv COMMAND [OPTION]... [FILE]...\n"
          "       dx9spv --version\n\n"
          "Translates Direct3D 9 shaders to SPIR-V.\n\n"
          "Commands:\n",
          stream);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(stream, "  %-10s%s\n", commands[i]->name, commands[i]->summary);
    fputs("\nExample:\n"
          "  dx9spv compile water.pso -o water.spv\n\n"
          "'dx9spv COMMAND --help' lists a command's options. The exit status is 0 for\n"
          "success, 1 for bad input or a failed test, 2 for a wrong call or no device.\n",
          stream);
}

static void print_help(const struct command *command, const struct flag_group *const *groups)
{
    printf("Usage: dx9spv %s%s\n\n%s\nExamples:\n%s", command->name, command->usage,
           command->description, command->examples);
    print_flags(groups);
}

static enum status check_call(const struct command *command, struct request *request)
{
    const size_t fewest = command->operands == NO_OPERAND ? 0 : 1;
    if (request->operand_count < fewest)
        return print_call_error("'%s' needs an input", command->name);
    if (request->operand_count > fewest && command->operands != SOME_OPERANDS)
        return print_call_error("'%s' takes %s input, so '%s' is too much", command->name,
                                fewest ? "one" : "no", request->operands[fewest]);
    if (command->needs_output && !request->output)
        return print_call_error("'%s' needs an output: -o FILE, or -o - for standard output",
                                command->name);
    return command->check ? command->check(request) : STATUS_OK;
}

static enum status run_command(const struct command *command, int count, const char **arguments)
{
    const struct flag_group help_flags = {"Options", help_table};
    const struct flag_group own_flags = {NULL, command->flags};
    const struct flag_group *groups[MAX_SHARED_GROUPS + 3] = {&help_flags, &own_flags};
    memcpy(&groups[command->flags ? 2 : 1], command->shared_flags, sizeof(command->shared_flags));

    struct request request = default_request();
    enum status status = parse_arguments(groups, count - 1, arguments + 1, &request);
    if (status == STATUS_OK && !request.wants_help)
        status = check_call(command, &request);
    if (status != STATUS_OK)
        fprintf(stderr, "Try 'dx9spv %s --help'.\n", command->name);
    else if (request.wants_help)
        print_help(command, groups);
    else
        status = command->run(&request);
    return status;
}

static enum status run(int count, const char **arguments)
{
    if (count < 1) {
        print_overview(stderr);
        return STATUS_WRONG_CALL;
    }
    const char *name = arguments[0];
    if (count == 2 && strcmp(name, "help") == 0 && strcmp(arguments[1], "--help") != 0)
        return run(2, (const char *[]){arguments[1], "--help"});
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (strcmp(name, commands[i]->name) == 0)
            return run_command(commands[i], count, arguments);
    if (strcmp(name, "--version") == 0) {
        printf(PROGRAM_NAME " %s\n", dx9spv_version());
        return STATUS_OK;
    }
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
        print_overview(stdout);
        return STATUS_OK;
    }
    print_call_error("there is no command '%s'", name);
    fputs("Try 'dx9spv --help'.\n", stderr);
    return STATUS_WRONG_CALL;
}

int main(int argc, char **argv)
{
    os_start(&argc, &argv);
    const enum status status = run(argc - 1, (void *)(argv + 1));
    return (int)worse_status(status, finish_standard_output());
}
