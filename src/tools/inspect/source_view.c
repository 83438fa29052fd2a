#include "tools/inspect/source_view.h"

#include "tools/inspect/listing.h"
#include "tools/os/memory.h"

#include <stdio.h>
#include <stdlib.h>

enum { CODE_INDENT = 4 };

/* What the three lines after the last instruction stand for. */
enum code_part { CODE_FOR_INPUTS, CODE_FOR_STATE, CODE_FOR_OUTPUTS, CODE_PART_COUNT };

/* Lines of code that follow each other and come from one line of the assembly. */
struct code_run {
    const char *start;
    const char *end;
    uint32_t next; /* the next run of that line, or 0 */
};

struct line_runs {
    uint32_t first; /* or 0 */
    uint32_t last;
};

struct source_view {
    enum language language;
    uint32_t line_count;     /* of the assembly */
    struct line_runs *lines; /* by line number, from 1; then those of the parts */
    struct buffer runs;      /* the first is not used */
};

static struct code_run *run_at(const struct source_view *view, uint32_t index)
{
    return (struct code_run *)view->runs.data + index;
}

static uint32_t line_of_part(const struct source_view *view, enum code_part part)
{
    return view->line_count + 1 + part;
}

/* Whether the first line of SPIR-V text is an instruction whose name starts with `name`. */
static bool is_spirv_operation(const char *line, const char *name)
{
    line += strspn(line, " ");
    if (*line == '%')
        line += strcspn(line, " \n") + strlen(" = ");
    return strncmp(line, name, strlen(name)) == 0;
}

/* The number in "OpLine %1 N 0" or "line N", or 0 for other lines. */
static uint32_t marked_line(enum language language, const char *line)
{
    if (language == LANGUAGE_IR)
        return strncmp(line, "line ", strlen("line "))
                   ? 0
                   : (uint32_t)strtoul(line + strlen("line "), NULL, 10);
    if (!is_spirv_operation(line, "OpLine "))
        return 0;
    const char *file = strchr(line, '%');
    return (uint32_t)strtoul(file + strcspn(file, " "), NULL, 10);
}

static void sort_code(struct source_view *view, const char *code)
{
    uint32_t number = line_of_part(view, CODE_FOR_INPUTS);
    uint32_t run = 0;
    for (; *code && !is_spirv_operation(code, "OpFunctionEnd"); code += line_length(code)) {
        const uint32_t marked = marked_line(view->language, code);
        if (marked) {
            number = marked < line_of_part(view, CODE_PART_COUNT) ? marked : number;
            continue;
        }
        struct line_runs *line = &view->lines[number];
        if (!run || line->last != run) {
            run = (uint32_t)(view->runs.size / sizeof(struct code_run));
            buffer_append(&view->runs, &(struct code_run){.start = code}, sizeof(struct code_run));
            *(line->last ? &run_at(view, line->last)->next : &line->first) = run;
            line->last = run;
        }
        run_at(view, run)->end = code + line_length(code);
    }
}

/* Leaves out the marks, and the padding that aligns SPIR-V text on its equals signs. */
static void print_code_line(const struct source_view *view, const char *line, size_t indent)
{
    if (marked_line(view->language, line))
        return;
    line += strspn(line, " ");
    printf("%*s", (int)indent + CODE_INDENT, "");
    paint_code(view->language, line, line_length(line));
}

static void print_code_of(const struct source_view *view, uint32_t number, size_t indent)
{
    for (uint32_t index = view->lines[number].first; index; index = run_at(view, index)->next) {
        const struct code_run *run = run_at(view, index);
        if (index != view->lines[number].first)
            print_code_line(view, "...\n", indent);
        for (const char *line = run->start; line < run->end; line += line_length(line))
            print_code_line(view, line, indent);
    }
}

static void print_part(const struct source_view *view, enum code_part part, const char *title)
{
    if (!view->lines[line_of_part(view, part)].first)
        return;
    paint_text(PAINT_COMMENT, title);
    print_code_of(view, line_of_part(view, part), 0);
}

/* Prints the constants whose names do not tell their values. Returns the function's first line. */
static const char *print_spirv_constants(const struct source_view *view, const char *code)
{
    const char *title = "\n// literals\n";
    /* A string may have many lines. All of them come before the constants. */
    const char *line = strrchr(code, '"');
    for (line += line_length(line); *line && !is_spirv_operation(line, "OpLabel");
         line += line_length(line)) {
        if (!is_spirv_operation(line, "OpConstantComposite") && !is_spirv_operation(line, "OpSpec"))
            continue;
        paint_text(PAINT_COMMENT, title);
        print_code_line(view, line, 0);
        title = "";
    }
    return line;
}

void print_source_view(const char *assembly, const dx9spv_constant_table *table,
                       enum language language, const char *code)
{
    struct source_view view = {.language = language, .runs = heap_buffer()};
    for (const char *line = assembly; *line; line += line_length(line))
        view.line_count++;
    view.lines = need_memory(calloc(line_of_part(&view, CODE_PART_COUNT), sizeof(*view.lines)));
    buffer_extend(&view.runs, sizeof(struct code_run));
    struct register_names names = index_register_names(table);

    print_listing_line(assembly, &names, "");
    /* The IR's first line names its stage. */
    sort_code(&view, language == LANGUAGE_IR ? code + line_length(code)
                                             : print_spirv_constants(&view, code));
    print_part(&view, CODE_FOR_INPUTS, "\n// inputs and constants\n");
    paint_text(PAINT_COMMENT, "\n// instructions\n");
    for (uint32_t number = 2; number <= view.line_count; number++) {
        assembly += line_length(assembly);
        print_listing_line(assembly, &names, view.lines[number].first ? "" : "no code");
        print_code_of(&view, number, strspn(assembly, " "));
    }
    print_part(&view, CODE_FOR_STATE, "\n// state\n");
    print_part(&view, CODE_FOR_OUTPUTS, "\n// outputs\n");

    buffer_free(&names.owners);
    buffer_free(&view.runs);
    free(view.lines);
}
