#include "tools/inspect/listing.h"

#include "tools/inspect/paint.h"
#include "tools/os/memory.h"

enum { COMMENT_COLUMN = 40 };

void print_listing_line(const char *text, const struct register_names *names, const char *remark)
{
    struct buffer comment = heap_buffer();
    append_register_names(&comment, names, text);
    buffer_printf(&comment, "%s%s", comment.size && *remark ? "; " : "", remark);
    const int length = (int)strcspn(text, "\n");
    struct buffer line = heap_buffer();
    if (comment.size)
        buffer_printf(&line, "%-*.*s // %s\n", COMMENT_COLUMN - 1, length, text,
                      (const char *)comment.data);
    else
        buffer_printf(&line, "%.*s\n", length, text);
    paint_code(LANGUAGE_ASSEMBLY, line.data, line.size);
    buffer_free(&line);
    buffer_free(&comment);
}

void print_listing(const char *text, const dx9spv_constant_table *table)
{
    if (table) {
        struct buffer heading = heap_buffer();
        append_table_heading(&heading, table);
        paint_text(PAINT_COMMENT, heading.data);
        buffer_free(&heading);
    }
    struct register_names names = index_register_names(table);
    for (; *text; text += line_length(text))
        print_listing_line(text, &names, "");
    buffer_free(&names.owners);
}
