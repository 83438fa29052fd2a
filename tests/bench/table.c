#include "bench/table.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

__attribute__((format(printf, 2, 0))) static void add_cells(struct table *table, const char *format,
                                                            va_list arguments)
{
    char *text = NULL;
    char *rest = allocated(vasprintf(&text, format, arguments) < 0 ? NULL : text);
    char **cells = table->cells[table->row_count - 1];
    for (size_t column = 0; column < TABLE_MAX_COLUMNS && rest; column++) {
        if (!cells[column])
            cells[column] = allocated(strdup(strsep(&rest, "|")));
    }
    free(text);
}

void table_add_row(struct table *table, const char *format, ...)
{
    if (table->row_count++ == TABLE_MAX_ROWS)
        die("no room for a row of a table");
    va_list arguments;
    va_start(arguments, format);
    add_cells(table, format, arguments);
    va_end(arguments);
}

void table_add_cell(struct table *table, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_cells(table, format, arguments);
    va_end(arguments);
}

/* In characters: bytes that continue a UTF-8 sequence do not count. */
static int text_width(const char *text)
{
    int width = 0;
    for (; *text; text++)
        width += (*text & 0xc0) != 0x80;
    return width;
}

static void print_row(char *const *cells, const int *widths)
{
    for (size_t column = 0; column < TABLE_MAX_COLUMNS && cells[column]; column++) {
        int padding = widths[column] - text_width(cells[column]);
        int indent = column == 0 ? 0 : padding;
        printf("| %*s%s%*s ", indent, "", cells[column], padding - indent, "");
    }
    puts("|");
}

static void print_rule(char *const *heading, const int *widths)
{
    for (size_t column = 0; column < TABLE_MAX_COLUMNS && heading[column]; column++) {
        fputs("| ", stdout);
        for (int i = 1; i < widths[column]; i++)
            putchar('-');
        fputs(column == 0 ? "- " : ": ", stdout);
    }
    puts("|");
}

void table_print(struct table *table)
{
    int widths[TABLE_MAX_COLUMNS] = {0};
    for (size_t row = 0; row < table->row_count; row++) {
        for (size_t column = 0; column < TABLE_MAX_COLUMNS && table->cells[row][column]; column++) {
            int width = text_width(table->cells[row][column]);
            widths[column] = width > widths[column] ? width : widths[column];
        }
    }

    for (size_t row = 0; row < table->row_count; row++) {
        print_row(table->cells[row], widths);
        if (row == 0)
            print_rule(table->cells[0], widths);
        for (size_t column = 0; column < TABLE_MAX_COLUMNS; column++)
            free(table->cells[row][column]);
    }
    putchar('\n');
    *table = (struct table){0};
}
