/* Readers for the values of flags. Each is a `read` of struct flag. */
#ifndef DX9SPV_CLI_FLAG_VALUES_H
#define DX9SPV_CLI_FLAG_VALUES_H

#include "tools/cli/flags.h"

bool read_switch(const struct flag *flag, const char **text, void *boolean);
bool read_bits(const struct flag *flag, const char **text, void *mask);
bool read_text(const struct flag *flag, const char **text, void *string);
bool read_number(const struct flag *flag, const char **text, void *number);
bool read_word(const struct flag *flag, const char **text, void *value);

/* Appends the text to a struct buffer of char *. */
bool read_text_list(const struct flag *flag, const char **text, void *list);

/* "a,b", "all" or "none" */
bool read_word_mask(const struct flag *flag, const char **text, void *mask);

/* "0,2,5" */
bool read_index_mask(const struct flag *flag, const char **text, void *mask);

/* "1,0.5" */
bool read_floats(const struct flag *flag, const char **text, void *floats);

/* "N=1,0.5" */
bool read_indexed_floats(const struct flag *flag, const char **text, void *rows);

/* "N=word" */
bool read_packed_word(const struct flag *flag, const char **text, void *words);

/* "N=1,0,0,0.5", which also turns the plane on */
bool read_clip_plane(const struct flag *flag, const char **text, void *state);

/* "640x480" */
bool read_half_pixel(const struct flag *flag, const char **text, void *state);

/* "ps.textures=1:4" */
bool read_binding(const struct flag *flag, const char **text, void *layouts);

/* "N=texcoord3" */
bool read_location(const struct flag *flag, const char **text, void *linkage);

#endif
