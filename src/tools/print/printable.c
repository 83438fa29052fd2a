#include "tools/print/printable.h"

#include "base/text.h"
#include "tools/os/memory.h"

#include <stdlib.h>

void print_escaped(FILE *stream, const char *text)
{
    struct buffer escaped = heap_buffer();
    append_printable(&escaped, text);
    fputs(escaped.data, stream);
    buffer_free(&escaped);
}

void print_escaped_lines(FILE *stream, const char *text)
{
    char *copy = format_text("%s", text);
    char *line = copy;
    for (char *end; (end = strchr(line, '\n')); line = end + 1) {
        *end = '\0';
        print_escaped(stream, line);
        fputc('\n', stream);
    }
    print_escaped(stream, line);
    free(copy);
}
