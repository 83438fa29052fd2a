#include "base/diagnostics.h"

#include <stdarg.h>
#include <stdio.h>

void diagnostics_init(struct diagnostics *diagnostics, const dx9spv_allocator *allocator)
{
    diagnostics->entries = (struct buffer){.allocator = allocator};
    diagnostics->messages = (struct arena){.allocator = allocator};
    diagnostics_clear(diagnostics);
}

void diagnostics_free(struct diagnostics *diagnostics)
{
    buffer_free(&diagnostics->entries);
    arena_free(&diagnostics->messages);
}

const dx9spv_diagnostic *diagnostics_get(const struct diagnostics *diagnostics, uint32_t index)
{
    if (index >= diagnostics->count)
        return NULL;
    if (index == diagnostics->first_error_index)
        return &diagnostics->first_error;
    const dx9spv_diagnostic *entries = diagnostics->entries.data;
    return &entries[index - (index > diagnostics->first_error_index)];
}

static void copy_printable(char out[DIAGNOSTIC_LENGTH], const char *text)
{
    enum { ESCAPE_SIZE = sizeof("\\x00") };
    size_t length = 0;
    for (; *text && length + ESCAPE_SIZE <= DIAGNOSTIC_LENGTH; text++) {
        const unsigned char byte = (unsigned char)*text;
        if (byte >= ' ' && byte <= '~')
            out[length++] = *text;
        else
            length += (size_t)snprintf(out + length, ESCAPE_SIZE, "\\x%02x", byte);
    }
    out[length] = '\0';
}

static void set_first_error(struct diagnostics *diagnostics, dx9spv_result result,
                            dx9spv_diagnostic error)
{
    char *line = diagnostics->first_error_line;
    if (error.file) {
        copy_printable(line, error.file);
        line += strlen(line);
        *line++ = ':';
    }
    const size_t room = sizeof(diagnostics->first_error_line) - 2 * (size_t)DIAGNOSTIC_LENGTH;
    int length = 0;
    if (error.line)
        length = snprintf(line, room, "%u:%u: ", error.line, error.column);
    else if (error.offset != DX9SPV_NO_OFFSET)
        length = snprintf(line, room, "byte %lu: ", (unsigned long)error.offset);
    copy_printable(line + length, error.message);
    error.message = line + length;
    diagnostics->result = result;
    diagnostics->first_error = error;
    diagnostics->first_error_index = diagnostics->count++;
}

/* Returns false when there is no memory for it. */
static bool append_entry(struct diagnostics *diagnostics, dx9spv_diagnostic entry)
{
    char printable[DIAGNOSTIC_LENGTH];
    copy_printable(printable, entry.message);
    const size_t size = strlen(printable) + 1;
    char *message = arena_allocate(&diagnostics->messages, size, 1);
    dx9spv_diagnostic *room = message ? buffer_extend(&diagnostics->entries, sizeof(entry)) : NULL;
    if (!room)
        return false;
    entry.message = memcpy(message, printable, size);
    *room = entry;
    diagnostics->count++;
    return true;
}

/* A `result` of DX9SPV_OK makes a warning. */
PRINTF_LIKE(4, 0)
static void report(struct diagnostics *diagnostics, dx9spv_result result, struct place place,
                   const char *format, va_list values)
{
    const bool is_first_error = result != DX9SPV_OK && diagnostics->result == DX9SPV_OK;
    if (!is_first_error && diagnostics->count >= MAX_DIAGNOSTICS)
        return;
    char message[DIAGNOSTIC_LENGTH];
    (void)vsnprintf(message, sizeof(message), format, values);
    dx9spv_diagnostic entry = {
        .severity = result == DX9SPV_OK ? DX9SPV_SEVERITY_WARNING : DX9SPV_SEVERITY_ERROR,
        .message = message,
        .offset = place.line ? DX9SPV_NO_OFFSET : place.offset,
        .line = place.line,
        .column = place.column,
        .file = place.line ? place.file : NULL,
    };
    if (is_first_error) {
        set_first_error(diagnostics, result, entry);
    } else if (!append_entry(diagnostics, entry)) {
        /* The list is no longer whole, and the caller must learn that. */
        entry = (dx9spv_diagnostic){.message = "out of memory", .offset = DX9SPV_NO_OFFSET};
        if (diagnostics->result == DX9SPV_OK)
            set_first_error(diagnostics, DX9SPV_ERROR_OUT_OF_MEMORY, entry);
        diagnostics->result = DX9SPV_ERROR_OUT_OF_MEMORY;
    }
}

bool report_failure(struct diagnostics *diagnostics, dx9spv_result result, struct place place,
                    const char *format, ...)
{
    va_list values;
    va_start(values, format);
    report(diagnostics, result, place, format, values);
    va_end(values);
    return false;
}

bool report_error(struct diagnostics *diagnostics, struct place place, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    report(diagnostics, DX9SPV_ERROR_INVALID_INPUT, place, format, values);
    va_end(values);
    return false;
}

bool report_out_of_memory(struct diagnostics *diagnostics)
{
    return report_failure(diagnostics, DX9SPV_ERROR_OUT_OF_MEMORY, nowhere(), "out of memory");
}

void report_warning(struct diagnostics *diagnostics, struct place place, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    report(diagnostics, DX9SPV_OK, place, format, values);
    va_end(values);
}
