#include "tools/cli/input.h"

#include "tools/cli/file_list.h"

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

static enum status read_file(struct input *input, const char *path)
{
    const bool is_dash = is_standard_stream(path);
    input->name = is_dash ? "<stdin>" : path;
    buffer_clear(&input->file);
    const int error = is_dash ? os_read_stream(stdin, MAX_READ_SIZE, &input->file)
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
    const dx9spv_result result =
        dx9spv_assemble(input->compiler, input->file.data, input->file.size, &assembly);
    if (result == DX9SPV_ERROR_INVALID_INPUT && has_suffix(input->name, ".shader_test"))
        return print_error(input->messages, input->name,
                           "this is no shader; 'dx9spv test' runs a .shader_test file");
    if (result == DX9SPV_OK)
        input->shader = (struct shader){assembly->bytecode, assembly->size, assembly, 0};
    return input_report(input, NULL, result);
}

enum status input_open(struct input *input, const char *path)
{
    dx9spv_effect_destroy(input->effect);
    input->effect = NULL;
    const enum status status = read_file(input, path);
    if (status != STATUS_OK)
        return status;
    if (dx9spv_is_effect(input->file.data, input->file.size))
        return input_report(input, NULL,
                            dx9spv_effect_open(input->compiler, input->file.data, input->file.size,
                                               &input->effect));
    if (is_text(input->file.data, input->file.size))
        return assemble_text(input);
    input->shader = (struct shader){.bytecode = input->file.data, .size = input->file.size};
    return STATUS_OK;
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
    if (has_offset && shader && shader->assembly)
        dx9spv_assembly_locate(shader->assembly, diagnostic->offset, &line, &column);
    struct buffer place = heap_buffer();
    buffer_printf(&place, "%s", input->name);
    if (line)
        buffer_printf(&place, ":%u:%u", line, column);
    else if (has_offset)
        buffer_printf(&place, ": byte %zu", (shader ? shader->offset : 0) + diagnostic->offset);
    print_message(input->messages, place.data,
                  diagnostic->severity == DX9SPV_SEVERITY_WARNING ? "warning" : "error",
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
