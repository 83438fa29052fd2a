/* How the command spells the library's values, on the command line and in JSON alike. */
#ifndef DX9SPV_CLI_WORDS_H
#define DX9SPV_CLI_WORDS_H

#include "tools/print/json.h"

/* A list of words ends with a NULL text. */
struct word {
    const char *text;
    uint32_t value;
};

extern const struct word state_kind_words[];
extern const struct word feature_words[];
extern const struct word texture_type_words[];

/* The word that has this value, or NULL. */
const char *word_for(const struct word *words, uint32_t value);
void json_word(struct json *json, const char *key, const struct word *words, uint32_t value);

/* An array of the words whose bits are set. */
void json_words(struct json *json, const char *key, const struct word *words, uint32_t mask);

#endif
