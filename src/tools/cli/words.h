/* How the command spells the library's values, on the command line and in JSON alike. */
#ifndef DX9SPV_CLI_WORDS_H
#define DX9SPV_CLI_WORDS_H

#include <stdint.h>

/* A list of words ends with a NULL text. */
struct word {
    const char *text;
    uint32_t value;
};

extern const struct word state_kind_words[];
extern const struct word feature_words[];
extern const struct word texture_type_words[];

#endif
