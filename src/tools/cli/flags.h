/* Flags as tables, which serve both the parser and --help. */
#ifndef DX9SPV_CLI_FLAGS_H
#define DX9SPV_CLI_FLAGS_H

#include "tools/cli/messages.h"
#include "tools/cli/request.h"
#include "tools/cli/words.h"

#define FIELD(member) offsetof(struct request, member)

struct flag {
    const char *name;
    const char *value; /* what stands for the value in help; NULL for a switch */
    const char *help;
    /* Takes what it understands from the start of `*text` and stores it in `field`. */
    bool (*read)(const struct flag *flag, const char **text, void *field);
    size_t field;   /* the offset in struct request */
    void *variable; /* or else a variable in the file of the command */
    const struct word *words;
    uint32_t bits;    /* what a switch sets, or what "all" leaves out of a list */
    uint32_t kind;    /* of the state that it sets */
    uint32_t minimum; /* of a number */
    uint32_t maximum; /* of a number or an index; 0 where there is none */
    uint32_t width;   /* the floats in a value, or the bits in a packed element */
    char letter;
};

struct flag_group {
    const char *title;
    const struct flag *flags; /* ends with a NULL name */
};

extern const struct flag_group preprocessor_flags;
extern const struct flag_group translation_flags;
extern const struct flag_group linkage_flags;
extern const struct flag_group state_flags;

/* `groups` ends with NULL. Gathers the operands at the start of `arguments`, and ends with
 * settle_request. */
enum status parse_arguments(const struct flag_group *const *groups, int count,
                            const char **arguments, struct request *request);

void print_flags(const struct flag_group *const *groups);

#endif
