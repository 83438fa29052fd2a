#include "tools/runner/bytecode.h"

#include "tools/shader_test/text.h"

#include <stdio.h>
#include <sys/stat.h>

enum { SUPPLIED_SHADER_SIZE = 128 * MAX_ATTRIBUTES };

static const dx9spv_diagnostic *first_error(const dx9spv_compiler *compiler)
{
    const dx9spv_diagnostic *diagnostic = dx9spv_compiler_diagnostic(compiler, 0);
    for (uint32_t i = 1; diagnostic && diagnostic->severity != DX9SPV_SEVERITY_ERROR; i++)
        diagnostic = dx9spv_compiler_diagnostic(compiler, i);
    return diagnostic;
}

static bool report_supplied_shader_error(struct run *run)
{
    return messages_add(run->messages,
                        "no vertex shader can be supplied for these attributes (%s); write one",
                        dx9spv_compiler_error(run->harness->compiler));
}

static bool keep_bytecode(struct run *run, dx9spv_stage stage, const void *bytes, size_t size)
{
    run->bytecode[stage].count = 0;
    return list_append(&run->bytecode[stage], bytes, size, 1) ||
           messages_out_of_memory(run->messages);
}

static bool load_assembly(struct run *run, dx9spv_stage stage)
{
    const struct test_shader *shader = &run->test->shaders[stage];
    dx9spv_compiler *compiler = run->harness->compiler;
    const dx9spv_assembly *assembly;
    if (dx9spv_assemble(compiler, shader->content.items, shader->content.count, &assembly) ==
        DX9SPV_OK)
        return keep_bytecode(run, stage, assembly->bytecode, assembly->size);
    const dx9spv_diagnostic *error = first_error(compiler);
    if (error)
        messages_move_to(run->messages, shader->line + error->line, error->column);
    return messages_add(run->messages, "%s",
                        error ? error->message : dx9spv_compiler_error(compiler));
}

/* A test must not be able to stall the run by naming a pipe or a terminal. */
static bool read_regular_file(struct run *run, const char *path, struct list *bytes)
{
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return messages_add(run->messages, "cannot read %s: it is not a regular file", path);
    int error = append_file(path, DX9SPV_MAX_BYTECODE_SIZE, bytes);
    return !error || messages_add(run->messages, "cannot read %s: %s", path, strerror(error));
}

static bool load_file(struct run *run, dx9spv_stage stage)
{
    const char *name = run->test->shaders[stage].content.items;
    const char *slash = strrchr(run->path, '/');
    size_t folder_length = slash && *name != '/' ? (size_t)(slash + 1 - run->path) : 0;
    struct list path = {0};
    bool is_loaded =
        list_append(&path, run->path, folder_length, 1) && list_append(&path, name, strlen(name), 1)
            ? read_regular_file(run, path.items, &run->bytecode[stage])
            : messages_out_of_memory(run->messages);
    list_free(&path);
    return is_loaded;
}

static bool load_shader(struct run *run, dx9spv_stage stage)
{
    const struct test_shader *shader = &run->test->shaders[stage];
    messages_move_to(run->messages, shader->line, 0);
    switch (shader->form) {
    case SHADER_ASSEMBLY:
        return load_assembly(run, stage);
    case SHADER_BYTECODE:
        return keep_bytecode(run, stage, shader->content.items, shader->content.count);
    case SHADER_FILE:
        return load_file(run, stage);
    case SHADER_ABSENT:
        break;
    }
    return true;
}

bool load_shaders(struct run *run)
{
    return load_shader(run, DX9SPV_STAGE_VERTEX) && load_shader(run, DX9SPV_STAGE_PIXEL);
}

bool report_translation_error(struct run *run, dx9spv_stage stage)
{
    const struct test_shader *shader = &run->test->shaders[stage];
    if (shader->form == SHADER_ABSENT)
        return report_supplied_shader_error(run);
    dx9spv_compiler *compiler = run->harness->compiler;
    const dx9spv_diagnostic *error = first_error(compiler);
    messages_move_to(run->messages, shader->line, 0);
    if (shader->form != SHADER_ASSEMBLY || !error || error->offset == DX9SPV_NO_OFFSET)
        return messages_add(run->messages, "%s", dx9spv_compiler_error(compiler));

    /* The compiler keeps the places of only its last assembly, and only its last call's error. */
    char message[HARNESS_ERROR_SIZE];
    (void)snprintf(message, sizeof(message), "%s", error->message);
    size_t offset = error->offset;
    const dx9spv_assembly *assembly;
    uint32_t line = 0;
    uint32_t column = 0;
    if (dx9spv_assemble(compiler, shader->content.items, shader->content.count, &assembly) ==
        DX9SPV_OK)
        dx9spv_assembly_locate(assembly, offset, &line, &column);
    messages_move_to(run->messages, shader->line + line, column);
    return messages_add(run->messages, "%s", message);
}

/* ---- The supplied vertex shader ---- */

struct source {
    char text[SUPPLIED_SHADER_SIZE];
    size_t length;
};

PRINTF_LIKE(2, 3) static void print(struct source *source, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    source->length += (size_t)vsnprintf(source->text + source->length,
                                        sizeof(source->text) - source->length, format, arguments);
    va_end(arguments);
}

static void print_model_2_copy(struct source *source, struct semantic semantic, uint32_t input)
{
    if (semantic.usage == DX9SPV_USAGE_TEXCOORD && semantic.index < 8)
        print(source, "mov oT%u, v%u\n", semantic.index, input);
    else if (semantic.usage == DX9SPV_USAGE_COLOR && semantic.index < 2)
        print(source, "mov oD%u, v%u\n", semantic.index, input);
    else if (semantic.usage == DX9SPV_USAGE_POSITION && semantic.index == 0)
        print(source, "mov oPos, v%u\n", input);
    else if (semantic.usage == DX9SPV_USAGE_FOG && semantic.index == 0)
        print(source, "mov oFog, v%u.x\n", input);
    else if (semantic.usage == DX9SPV_USAGE_PSIZE && semantic.index == 0)
        print(source, "mov oPts, v%u.x\n", input);
}

bool supply_vertex_shader(struct run *run, const dx9spv_module *pixel)
{
    const struct device_state *device = &run->device;
    if (run->test->shaders[DX9SPV_STAGE_VERTEX].form != SHADER_ABSENT ||
        run->supplied_attribute_count == device->attribute_count)
        return true;
    run->supplied_attribute_count = device->attribute_count;

    bool is_model_3 = pixel->version_major == 3;
    struct source source = {0};
    print(&source, "vs_%d_0\n", is_model_3 ? 3 : 2);
    for (uint32_t i = 0; i < device->attribute_count; i++) {
        struct semantic semantic = device->attributes[i].semantic;
        print(&source, "dcl_%s%u v%u\n", dx9spv_usage_name(semantic.usage), semantic.index, i);
        if (is_model_3)
            print(&source, "dcl_%s%u o%u\n", dx9spv_usage_name(semantic.usage), semantic.index, i);
    }
    for (uint32_t i = 0; i < device->attribute_count; i++) {
        struct semantic semantic = device->attributes[i].semantic;
        if (is_model_3)
            print(&source, "mov o%u, v%u%s\n", i, i,
                  semantic.usage == DX9SPV_USAGE_PSIZE ? ".x" : "");
        else
            print_model_2_copy(&source, semantic, i);
    }
    const dx9spv_assembly *assembly;
    if (dx9spv_assemble(run->harness->compiler, source.text, source.length, &assembly) != DX9SPV_OK)
        return report_supplied_shader_error(run);
    return keep_bytecode(run, DX9SPV_STAGE_VERTEX, assembly->bytecode, assembly->size);
}
