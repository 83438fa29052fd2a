#include "tools/cli/flags.h"

#include <getopt.h>
#include <stdlib.h>

enum {
    MAX_FLAGS = 96,
    OPERAND_CODE = 1,        /* what getopt_long returns for an operand */
    FIRST_LONG_CODE = 0x100, /* and, plus its index, for a flag given by name */
    HELP_COLUMN = 33,
    LINE_WIDTH = 80,
    CHOICES_SIZE = 512
};

struct parser {
    const struct flag *flags[MAX_FLAGS];
    struct option names[MAX_FLAGS + 1];
    char letters[2 * MAX_FLAGS + 3];
    int count;
};

static void add_flag(struct parser *parser, const struct flag *flag)
{
    const int index = parser->count++;
    parser->flags[index] = flag;
    parser->names[index] = (struct option){
        flag->name, flag->value ? required_argument : no_argument, NULL, FIRST_LONG_CODE + index};
    if (!flag->letter)
        return;
    char *end = strchr(parser->letters, '\0');
    end[0] = flag->letter;
    end[1] = flag->value ? ':' : '\0';
}

/* An abbreviation finds nothing, since a later flag could make it ambiguous. */
static const struct flag *find_flag(const struct parser *parser, int code, const char *argument)
{
    for (int i = 0; i < parser->count; i++) {
        const struct flag *flag = parser->flags[i];
        if (code == FIRST_LONG_CODE + i)
            return strcspn(argument, "=") == strlen("--") + strlen(flag->name) ? flag : NULL;
        if (flag->letter && code == flag->letter)
            return flag;
    }
    return NULL;
}

static void describe_choices(const struct flag *flag, char text[CHOICES_SIZE])
{
    int length = 0;
    text[0] = '\0';
    for (const struct word *word = flag->words; word && word->text; word++)
        length += snprintf(text + length, CHOICES_SIZE - (size_t)length, "%s%s",
                           word == flag->words ? ": " : ", ", word->text);
    if (flag->maximum)
        snprintf(text + length, CHOICES_SIZE - (size_t)length, " (N is %u to %u)", flag->minimum,
                 flag->maximum);
}

static enum status apply_flag(const struct flag *flag, const char *value, struct request *request)
{
    const char *rest = value ? value : "";
    if (flag->read(flag, &rest, (char *)request + flag->field) && !*rest)
        return STATUS_OK;
    char choices[CHOICES_SIZE];
    describe_choices(flag, choices);
    return print_call_error("'%s' is no value for --%s, which takes %s%s", value, flag->name,
                            flag->value, choices);
}

static enum status take_flag(const struct parser *parser, int code, const char *argument,
                             struct request *request)
{
    const bool is_misused = code == ':' || code == '?';
    const struct flag *flag = find_flag(parser, is_misused ? optopt : code, argument);
    if (!flag)
        return print_call_error("this command has no option '%s'", argument);
    if (!is_misused)
        return apply_flag(flag, optarg, request);
    if (flag->value)
        return print_call_error("'%s' needs a value: %s", argument, flag->value);
    return print_call_error("--%s takes no value", flag->name);
}

enum status parse_arguments(const struct flag_group *const *groups, int count, char **arguments,
                            struct request *request)
{
    /* "-" keeps the arguments in order, and ":" leaves the messages to us. */
    struct parser parser = {.letters = "-:"};
    for (; *groups; groups++)
        for (const struct flag *flag = (*groups)->flags; flag->name; flag++)
            add_flag(&parser, flag);
    request->operands = need_memory(calloc((size_t)count, sizeof(*request->operands)));
    for (;;) {
        const char *argument = arguments[optind];
        const int code = getopt_long(count, arguments, parser.letters, parser.names, NULL);
        if (code == -1)
            break;
        if (code == OPERAND_CODE)
            request->operands[request->operand_count++] = optarg;
        else if (take_flag(&parser, code, argument, request) != STATUS_OK)
            return STATUS_WRONG_CALL;
    }
    while (optind < count) /* what follows "--" */
        request->operands[request->operand_count++] = arguments[optind++];
    return STATUS_OK;
}

static void print_wrapped(int column, const char *text)
{
    bool starts_line = true;
    while (*text) {
        const int length = (int)strcspn(text, " ");
        if (starts_line ? column >= HELP_COLUMN : column + 1 + length >= LINE_WIDTH) {
            putchar('\n');
            column = 0;
        }
        const int gap = column < HELP_COLUMN ? HELP_COLUMN - column : 1;
        printf("%*s%.*s", gap, "", length, text);
        column += gap + length;
        text += length + (text[length] == ' ');
        starts_line = false;
    }
    putchar('\n');
}

static void print_flag(const struct flag *flag)
{
    int column = flag->letter ? printf("  -%c, ", flag->letter) : printf("  ");
    column += printf("--%s", flag->name);
    if (flag->value)
        column += printf(" %s", flag->value);
    char choices[CHOICES_SIZE];
    describe_choices(flag, choices);
    char *help = format_text("%s%s", flag->help, choices);
    print_wrapped(column, help);
    free(help);
}

void print_flags(const struct flag_group *const *groups)
{
    for (; *groups; groups++) {
        if ((*groups)->title)
            printf("\n%s:\n", (*groups)->title);
        for (const struct flag *flag = (*groups)->flags; flag->name; flag++)
            print_flag(flag);
    }
}
