/* Files, and text as people save it. Nothing here depends on the locale. */
#ifndef DX9SPV_SHADER_TEST_TEXT_H
#define DX9SPV_SHADER_TEST_TEXT_H

#include "tools/shader_test/list.h"

/* Appends a file of at most `limit` bytes to `bytes`. Returns 0, or an errno value. */
int append_file(const char *path, size_t limit, struct list *bytes);

/* Appends `bytes` to the chars of `text`, with UTF-16 and UTF-32 turned into UTF-8, no byte-order
 * mark and "\n" for every kind of line end. Other bytes stay as they are. Returns false when out
 * of memory. */
bool decode_text(const void *bytes, size_t size, struct list *text);

/* Whether `text` begins with `prefix`, in any letter case. */
bool starts_with_any_case(const char *text, const char *prefix);

#endif
