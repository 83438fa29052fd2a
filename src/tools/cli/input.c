#include "tools/cli/input.h"

#include "tools/cli/file_list.h"
#include "tools/cli/includes.h"
#include "tools/extract/search.h"

#include <ctype.h>

/* One byte past the library's largest limit, so that the library can name the limit. */
#define MAX_READ_SIZE ((size_t)DX9SPV_MAX_TEXT_SIZE + 1)

_Static_assert(DX9SPV_MAX_EFFECT_SIZE < MAX_READ_SIZE, "an effect must be read whole");

enum { MAGIC_SIZE = 4 };

struct input input_create(void)
{
    return (struct input){
        .compiler = need_memory(dx9spv_compiler_create(NULL)),
        .file = heap_buffer(),
    };
}

void input_destroy(struct input *input)
{
    dx9spv_effect_destroy(input->effect);
    dx9spv_compiler_destroy(input->compiler);
    buffer_free(&input->file);
}

const char *input_name(const char *path)
{
    return is_standard_stream(path) ? "<stdin>" : path;
}

static enum status read_file(struct input *input, const char *path)
{
    input->name = input_name(path);
    buffer_clear(&input->file);
    const int error = is_standard_stream(path)
                          ? os_read_stream(stdin, MAX_READ_SIZE, &input->file)
                          : os_read_file(path, OS_ANY_FILE, MAX_READ_SIZE, &input->file);
    return print_system_error(input->messages, input->name, "read", error);
}

/* Every version token holds a control character, in either byte order, and so does each magic
 * number that the library knows but DXBC's. Single NULs are UTF-16. */
static bool is_text(const uint8_t *bytes, size_t size)
{
    if (size >= MAGIC_SIZE && (memcmp(bytes, "DXBC", MAGIC_SIZE) == 0 || load_word(bytes) == 0))
        return false;
    for (size_t i = 0; i < size && i < MAGIC_SIZE; i++)
        if (bytes[i] && iscntrl(bytes[i]) && !isspace(bytes[i]))
            return false;
    return size > 0;
}

static enum status assemble_text(struct input *input)
{
    const dx9spv_assembly *assembly = NULL;
    const dx9spv_result result = assemble_with_includes(
        input->compiler, input->name, input->file.data, input->file.size, &assembly);
    if (result == DX9SPV_ERROR_INVALID_INPUT && has_suffix(input->name, ".shader_test"))
        return print_error(input->messages, input->name,
                           "this is no shader; 'dx9spv test' runs a .shader_test file");
    if (result == DX9SPV_OK)
        input->shader = (struct shader){assembly->bytecode, assembly->size, assembly, 0};
    return input_report(input, NULL, result);
}

static enum status open_content(struct input *input)
{
    const struct buffer *file = &input->file;
    if (dx9spv_is_effect(file->data, file->size))
        return input_report(
            input, NULL,
            dx9spv_effect_open(input->compiler, file->data, file->size, &input->effect));
    if (is_text(file->data, file->size))
        return assemble_text(input);
    input->shader = (struct shader){.bytecode = file->data, .size = file->size};
    return STATUS_OK;
}

/* Keeps the first find that is not at the start, and stops there. */
static bool keep_inner_find(void *kept, const struct find *find)
{
    if (find->offset == 0 && find->unpacked_offset == 0)
        return true;
    *(struct find *)kept = *find;
    return false;
}

/* Points to 'extract' where a file is more than the one shader that it is taken for. */
static enum status look_inside(struct input *input, enum status status)
{
    const struct buffer *file = &input->file;
    struct find inner = {0};
    struct search search = {input->compiler, keep_inner_find, .context = &inner};
    struct window window = window_on_bytes(file->data, file->size);
    search_window(&search, &window, file->size);
    const char *archive = archive_kind(file->data, file->size);
    if (!inner.size && !archive && file->size < MAX_READ_SIZE)
        return status;

    const char *text = NULL;
    if (status == STATUS_OK) {
        const dx9spv_result result =
            dx9spv_disassemble(input->compiler, file->data, file->size, &text);
        status = result == DX9SPV_OK ? STATUS_OK : input_report(input, NULL, result);
    }
    const char *what = inner.kind == FIND_EFFECT ? "an effect" : "a shader";
    if (inner.size)
        print_remark(input->messages, input->name, text ? "warning" : "note",
                     "%s %s at byte %zu%s; 'dx9spv extract' finds all in the file", what,
                     text ? "follows the first" : "lies", (size_t)inner.offset,
                     text ? ", and is left out" : "");
    else if (archive)
        print_remark(input->messages, input->name, "note",
                     "unpack this %s archive, and search its files with 'dx9spv extract'", archive);
    else if (!text)
        print_remark(input->messages, input->name, "note",
                     "'dx9spv extract' searches a large file for shaders");
    return status;
}

enum status input_open(struct input *input, const char *path)
{
    dx9spv_effect_destroy(input->effect);
    input->effect = NULL;
    input->shader = (struct shader){0};
    if (read_file(input, path) != STATUS_OK)
        return STATUS_FAILED;
    const enum status status = open_content(input);
    return input->effect || input->shader.assembly ? status : look_inside(input, status);
}

uint32_t input_shader_count(const struct input *input)
{
    return input->effect ? input->effect->shader_count : 1;
}

struct shader input_shader(const struct input *input, uint32_t index)
{
    if (!input->effect)
        return input->shader;
    const dx9spv_effect_shader *shader = input->effect->shaders[index];
    return (struct shader){shader->bytecode, shader->size, NULL, shader->offset};
}

static void print_diagnostic(const struct input *input, const struct shader *shader,
                             const dx9spv_diagnostic *diagnostic)
{
    uint32_t line = diagnostic->line;
    uint32_t column = diagnostic->column;
    const bool has_offset = diagnostic->offset != DX9SPV_NO_OFFSET;
    const char *file = diagnostic->file;
    if (has_offset && shader && shader->assembly) {
        dx9spv_assembly_locate(shader->assembly, diagnostic->offset, &line, &column);
        file = dx9spv_assembly_file(shader->assembly, diagnostic->offset);
    }
    struct buffer place = heap_buffer();
    buffer_printf(&place, "%s", file ? file : input->name);
    if (line)
        buffer_printf(&place, ":%u:%u", line, column);
    else if (has_offset)
        buffer_printf(&place, ": byte %zu", (shader ? shader->offset : 0) + diagnostic->offset);
    print_remark(input->messages, place.data,
                 diagnostic->severity == DX9SPV_SEVERITY_WARNING ? "warning" : "error", "%s",
                 diagnostic->message);
    buffer_free(&place);
}

enum status input_report(const struct input *input, const struct shader *shader,
                         dx9spv_result result)
{
    for (uint32_t i = 0; dx9spv_compiler_diagnostic(input->compiler, i); i++)
        print_diagnostic(input, shader, dx9spv_compiler_diagnostic(input->compiler, i));
    if (result == DX9SPV_ERROR_INVALID_ARGUMENT)
        return STATUS_WRONG_CALL;
    return result == DX9SPV_OK ? STATUS_OK : STATUS_FAILED;
}
