#include "tools/runner/bytecode.h"

#include "tools/os/files.h"
#include "tools/os/paths.h"

#include <stdlib.h>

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
                        dx9spv_compiler_error(run->compiler));
}

static bool keep_bytecode(struct run *run, enum shader_slot slot, const void *bytes, size_t size)
{
    buffer_clear(&run->bytecode[slot]);
    buffer_append(&run->bytecode[slot], bytes, size);
    return true;
}

static bool load_assembly(struct run *run, enum shader_slot slot)
{
    const struct test_shader *shader = &run->test->shaders[slot];
    dx9spv_compiler *compiler = run->compiler;
    const dx9spv_assembly *assembly;
    if (dx9spv_assemble(compiler, shader->content.data, shader->content.size, &assembly) ==
        DX9SPV_OK)
        return keep_bytecode(run, slot, assembly->bytecode, assembly->size);
    const dx9spv_diagnostic *error = first_error(compiler);
    if (error)
        messages_move_to(run->messages, shader->line + error->line, error->column);
    return messages_add(run->messages, "%s",
                        error ? error->message : dx9spv_compiler_error(compiler));
}

static bool load_file(struct run *run, enum shader_slot slot)
{
    char *path = path_beside(run->messages->path, run->test->shaders[slot].content.data);
    const int error = os_read_file(path, OS_REGULAR_ONLY, (size_t)DX9SPV_MAX_BYTECODE_SIZE + 1,
                                   &run->bytecode[slot]);
    if (error)
        messages_add(run->messages, "cannot read %s: %s", path,
                     os_error_text(os_is_folder(path) ? OS_ERROR_NOT_REGULAR : error));
    free(path);
    return !error;
}

static bool load_shader(struct run *run, enum shader_slot slot)
{
    const struct test_shader *shader = &run->test->shaders[slot];
    messages_move_to(run->messages, shader->line, 0);
    switch (shader->form) {
    case SHADER_ASSEMBLY:
        return load_assembly(run, slot);
    case SHADER_BYTECODE:
        return keep_bytecode(run, slot, shader->content.data, shader->content.size);
    case SHADER_FILE:
        return load_file(run, slot);
    case SHADER_ABSENT:
    case SHADER_FIXED:
        break;
    }
    return true;
}

bool load_shaders(struct run *run)
{
    return load_shader(run, SLOT_VERTEX) && load_shader(run, SLOT_SECOND_VERTEX) &&
           load_shader(run, SLOT_PIXEL);
}

bool report_translation_error(struct run *run, enum shader_slot slot)
{
    const struct test_shader *shader = &run->test->shaders[slot];
    if (shader->form == SHADER_ABSENT)
        return report_supplied_shader_error(run);
    dx9spv_compiler *compiler = run->compiler;
    const dx9spv_diagnostic *error = first_error(compiler);
    messages_move_to(run->messages, shader->line, 0);
    if (shader->form != SHADER_ASSEMBLY || !error || error->offset == DX9SPV_NO_OFFSET)
        return messages_add(run->messages, "%s", dx9spv_compiler_error(compiler));

    /* The compiler keeps the places of only its last assembly, and only its last call's error. */
    char *message = format_text("%s", error->message);
    size_t offset = error->offset;
    const dx9spv_assembly *assembly;
    uint32_t line = 0;
    uint32_t column = 0;
    if (dx9spv_assemble(compiler, shader->content.data, shader->content.size, &assembly) ==
        DX9SPV_OK)
        dx9spv_assembly_locate(assembly, offset, &line, &column);
    messages_move_to(run->messages, shader->line + line, column);
    messages_add(run->messages, "%s", message);
    free(message);
    return false;
}

/* ---- The supplied vertex shader ---- */

static void print_model_2_copy(struct buffer *source, struct semantic semantic, uint32_t input)
{
    if (semantic.usage == DX9SPV_USAGE_TEXCOORD && semantic.index < 8)
        buffer_printf(source, "mov oT%u, v%u\n", semantic.index, input);
    else if (semantic.usage == DX9SPV_USAGE_COLOR && semantic.index < 2)
        buffer_printf(source, "mov oD%u, v%u\n", semantic.index, input);
    else if (semantic.usage == DX9SPV_USAGE_POSITION && semantic.index == 0)
        buffer_printf(source, "mov oPos, v%u\n", input);
    else if (semantic.usage == DX9SPV_USAGE_FOG && semantic.index == 0)
        buffer_printf(source, "mov oFog, v%u.x\n", input);
    else if (semantic.usage == DX9SPV_USAGE_PSIZE && semantic.index == 0)
        buffer_printf(source, "mov oPts, v%u.x\n", input);
}

bool supply_vertex_shader(struct run *run, const dx9spv_module *pixel)
{
    const struct device_state *device = &run->device;
    if (run->test->shaders[device->slots[DX9SPV_STAGE_VERTEX]].form != SHADER_ABSENT ||
        run->supplied_attribute_count == device->attribute_count)
        return true;
    run->supplied_attribute_count = device->attribute_count;

    bool is_model_3 = pixel->version_major == 3;
    struct buffer source = heap_buffer();
    buffer_printf(&source, "vs_%d_0\n", is_model_3 ? 3 : 2);
    for (uint32_t i = 0; i < device->attribute_count; i++) {
        struct semantic semantic = device->attributes[i].semantic;
        buffer_printf(&source, "dcl_%s%u v%u\n", dx9spv_usage_name(semantic.usage), semantic.index,
                      i);
        if (is_model_3)
            buffer_printf(&source, "dcl_%s%u o%u\n", dx9spv_usage_name(semantic.usage),
                          semantic.index, i);
    }
    for (uint32_t i = 0; i < device->attribute_count; i++) {
        struct semantic semantic = device->attributes[i].semantic;
        if (is_model_3)
            buffer_printf(&source, "mov o%u, v%u%s\n", i, i,
                          semantic.usage == DX9SPV_USAGE_PSIZE ? ".x" : "");
        else
            print_model_2_copy(&source, semantic, i);
    }
    const dx9spv_assembly *assembly;
    const dx9spv_result result =
        dx9spv_assemble(run->compiler, source.data, source.size, &assembly);
    buffer_free(&source);
    return result == DX9SPV_OK ? keep_bytecode(run, SLOT_VERTEX, assembly->bytecode, assembly->size)
                               : report_supplied_shader_error(run);
}
