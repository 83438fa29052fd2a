#include "tools/cli/flags.h"

#include <stdlib.h>

enum { HELP_COLUMN = 33, LINE_WIDTH = 80, CHOICES_SIZE = 512 };

/* An abbreviation finds nothing, since a later flag could make it ambiguous. `*value` becomes what
 * follows in the same argument, as in --name=VALUE or -nVALUE, or NULL. */
static const struct flag *find_flag(const struct flag_group *const *groups, const char *argument,
                                    const char **value)
{
    const bool is_long = argument[1] == '-';
    const char *name = argument + 2;
    const size_t length = is_long ? strcspn(name, "=") : 0;
    *value = name[length] ? name + length + is_long : NULL;
    for (; *groups; groups++)
        for (const struct flag *flag = (*groups)->flags; flag->name; flag++)
            if (is_long ? strlen(flag->name) == length && !strncmp(flag->name, name, length)
                        : flag->letter == argument[1])
                return flag;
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
    void *field = flag->variable ? flag->variable : (char *)request + flag->field;
    if (flag->read(flag, &rest, field) && !*rest)
        return STATUS_OK;
    char choices[CHOICES_SIZE];
    describe_choices(flag, choices);
    return print_call_error("'%s' is no value for --%s, which takes %s%s", value, flag->name,
                            flag->value, choices);
}

enum status parse_arguments(const struct flag_group *const *groups, int count,
                            const char **arguments, struct request *request)
{
    request->operands = arguments;
    bool takes_flags = true;
    for (int i = 0; i < count; i++) {
        const char *argument = arguments[i];
        if (!takes_flags || argument[0] != '-' || !argument[1]) {
            arguments[request->operand_count++] = argument;
            continue;
        }
        takes_flags = strcmp(argument, "--") != 0;
        if (!takes_flags)
            continue;
        const char *value = NULL;
        const struct flag *flag = find_flag(groups, argument, &value);
        if (!flag)
            return print_call_error("this command has no option '%s'", argument);
        if (value && !flag->value)
            return print_call_error("--%s takes no value", flag->name);
        if (!value && flag->value) {
            if (++i == count)
                return print_call_error("'%s' needs a value: %s", argument, flag->value);
            value = arguments[i];
        }
        if (apply_flag(flag, value, request) != STATUS_OK)
            return STATUS_WRONG_CALL;
    }
    return request->wants_help ? STATUS_OK : settle_request(request);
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
    const char *kind = word_for(state_kind_words, flag->kind);
    char *help = kind ? format_text("%s%s [%s]", flag->help, choices, kind)
                      : format_text("%s%s", flag->help, choices);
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
