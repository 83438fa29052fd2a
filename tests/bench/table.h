/* Markdown tables with aligned columns, so that one output serves the terminal and the docs. */
#ifndef DX9SPV_TESTS_BENCH_TABLE_H
#define DX9SPV_TESTS_BENCH_TABLE_H

#include "bench/common.h"

enum { TABLE_MAX_ROWS = 64, TABLE_MAX_COLUMNS = 10 };

/* Start it zeroed. The first row is the heading. */
struct table {
    char *cells[TABLE_MAX_ROWS][TABLE_MAX_COLUMNS];
    size_t row_count;
};

/* The cells are separated by '|'. */
PRINTF_LIKE(2) void table_add_row(struct table *table, const char *format, ...);

/* Adds one cell or more to the last row. */
PRINTF_LIKE(2) void table_add_cell(struct table *table, const char *format, ...);

/* Prints the table and empties it. */
void table_print(struct table *table);

#endif
