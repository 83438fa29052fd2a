/* For tests of assembly text, in which a ^ stands before each place that must get a diagnostic. */
#ifndef DX9SPV_TESTS_SUPPORT_MARKED_TEXT_H
#define DX9SPV_TESTS_SUPPORT_MARKED_TEXT_H

#include "base/compiler_hints.h"
#include "support/unit.h"

#include <dx9spv/dx9spv.h>
#include <stdlib.h>
#include <string.h>

enum { MARKED_TEXT_SIZE = 1024, MAX_MARKS = 8 };

struct marked_text {
    char text[MARKED_TEXT_SIZE]; /* without the marks */
    uint32_t mark_count;
    uint32_t lines[MAX_MARKS];
    uint32_t columns[MAX_MARKS];
};

static inline struct marked_text take_marks(const char *text)
{
    struct marked_text marked = {.text = ""};
    assert_true(strlen(text) < MARKED_TEXT_SIZE);
    for (uint32_t length = 0, line = 1, column = 1; *text; text++) {
        if (*text == '^') {
            assert_true(marked.mark_count < MAX_MARKS);
            marked.lines[marked.mark_count] = line;
            marked.columns[marked.mark_count++] = column;
            continue;
        }
        marked.text[length++] = *text;
        line += *text == '\n';
        column = *text == '\n' ? 1 : column + 1;
    }
    return marked;
}

/* A group's setup and teardown: each test's state is then a compiler. */
static inline int create_compiler(void **state)
{
    *state = dx9spv_compiler_create(NULL);
    return *state ? 0 : -1;
}

static inline int destroy_compiler(void **state)
{
    dx9spv_compiler_destroy(*state);
    return 0;
}

static inline const dx9spv_assembly *must_assemble(dx9spv_compiler *compiler, const char *text)
{
    const dx9spv_assembly *assembly;
    if (dx9spv_assemble(compiler, text, strlen(text), &assembly) != DX9SPV_OK)
        fail_msg("%.1000s\n%s", text, dx9spv_compiler_error(compiler));
    return assembly;
}

/* The text must be refused at its mark, by a message that holds `part`. */
static inline void must_refuse(dx9spv_compiler *compiler, const char *text, const char *part)
{
    const struct marked_text marked = take_marks(text);
    const dx9spv_assembly *assembly;
    const dx9spv_result result =
        dx9spv_assemble(compiler, marked.text, strlen(marked.text), &assembly);
    const dx9spv_diagnostic *error = dx9spv_compiler_diagnostic(compiler, 0);
    if (result != DX9SPV_ERROR_INVALID_INPUT || assembly || error->line != marked.lines[0] ||
        error->column != marked.columns[0] || !strstr(error->message, part))
        fail_msg("%s\nwanted '%s', got '%s'", text, part, dx9spv_compiler_error(compiler));
}

/* `head`, then `count` times `line`, then `tail`, for the caller to test_free. */
static inline char *repeat_line(const char *head, const char *line, size_t count, const char *tail)
{
    const size_t start = strlen(head);
    const size_t length = strlen(line);
    char *text = test_calloc(start + count * length + strlen(tail) + 1, 1);
    memcpy(text, head, start + 1);
    for (size_t i = 0; i < count; i++)
        memcpy(text + start + i * length, line, length + 1);
    memcpy(text + start + count * length, tail, strlen(tail) + 1);
    return text;
}

#endif
