/* The errors and warnings of one call. The first error sets the result, and needs no memory. */
#ifndef DX9SPV_BASE_DIAGNOSTICS_H
#define DX9SPV_BASE_DIAGNOSTICS_H

#include "base/arena.h"
#include "base/buffer.h"

enum { DIAGNOSTIC_LENGTH = 256, MAX_DIAGNOSTICS = 10000 };

struct place {
    union {
        size_t offset;    /* when `line` is 0 */
        const char *file; /* otherwise; NULL for the text that the caller gave */
    };
    uint32_t line;
    uint32_t column;
};

static inline struct place at_byte(size_t offset)
{
    return (struct place){.offset = offset};
}

static inline struct place in_file(const char *file, uint32_t line, uint32_t column)
{
    return (struct place){.file = file, .line = line, .column = column};
}

static inline struct place at_line(uint32_t line, uint32_t column)
{
    return in_file(NULL, line, column);
}

/* Moves a place in text past a character, given its first byte. */
static inline void step_place(struct place *place, char character)
{
    place->line += character == '\n';
    place->column = character == '\n' ? 1 : place->column + 1;
}

static inline struct place nowhere(void)
{
    return at_byte(DX9SPV_NO_OFFSET);
}

struct diagnostics {
    dx9spv_result result;
    uint32_t count;
    uint32_t first_error_index; /* which entry `first_error` is; the others are in `entries` */
    dx9spv_diagnostic first_error;
    char first_error_line[2 * DIAGNOSTIC_LENGTH + 32]; /* the file, the place and the message */
    struct buffer entries;
    struct arena messages;
};

void diagnostics_init(struct diagnostics *diagnostics, const dx9spv_allocator *allocator);
void diagnostics_free(struct diagnostics *diagnostics);

static inline void diagnostics_clear(struct diagnostics *diagnostics)
{
    diagnostics->result = DX9SPV_OK;
    diagnostics->count = 0;
    diagnostics->first_error_index = UINT32_MAX;
    diagnostics->first_error_line[0] = '\0';
    if (diagnostics->messages.current) {
        buffer_clear(&diagnostics->entries);
        arena_reset(&diagnostics->messages);
    }
}

const dx9spv_diagnostic *diagnostics_get(const struct diagnostics *diagnostics, uint32_t index);

/* Each of these returns false, for `return report_error(...)`. Bytes of the message that are not
 * printable ASCII are escaped, so it may quote the input. */
COLD bool report_failure(struct diagnostics *diagnostics, dx9spv_result result, struct place place,
                         const char *format, ...) PRINTF_LIKE(4, 5);
COLD bool report_error(struct diagnostics *diagnostics, struct place place, const char *format, ...)
    PRINTF_LIKE(3, 4);
COLD bool report_out_of_memory(struct diagnostics *diagnostics);

COLD void report_warning(struct diagnostics *diagnostics, struct place place, const char *format,
                         ...) PRINTF_LIKE(3, 4);

#endif
