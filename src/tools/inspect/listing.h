/* A disassembly, with the names from its constant table beside it. */
#ifndef DX9SPV_INSPECT_LISTING_H
#define DX9SPV_INSPECT_LISTING_H

#include "tools/inspect/names.h"

/* With a table, which may be NULL, it gets a heading too. It assembles as `text` does. */
void print_listing(const char *text, const dx9spv_constant_table *table);

/* Prints the first line of `text`. A comment holds its registers' names and `remark`, unless that
 * is "". */
void print_listing_line(const char *text, const struct register_names *names, const char *remark);

#endif
