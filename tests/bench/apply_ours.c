/* A draw with dx9spv, through the public API. The blocks are packed, as MojoShader's are. */
#include "bench/apply.h"
#include "bench/common.h"

#include <dx9spv/dx9spv.h>
#include <dx9spv/effect.h>
#include <stdlib.h>
#include <string.h>

struct opened {
    dx9spv_effect *effect;
    dx9spv_module **modules;
    uint8_t *storage; /* NULL unless it is written in place */
    uint32_t blocks[2][CONSTANT_BLOCK_WORDS];
};

static void close_effect(void *handle)
{
    struct opened *opened = handle;
    for (uint32_t i = 0; opened->effect && i < opened->effect->shader_count; i++)
        dx9spv_module_destroy(opened->modules[i]);
    dx9spv_effect_destroy(opened->effect);
    free(opened->modules);
    free(opened->storage);
    free(opened);
}

static void *open_for_setters(const struct input *input)
{
    const dx9spv_options options = {.size = sizeof(options),
                                    .flags = DX9SPV_OPTION_PACKED_CONSTANTS};
    dx9spv_compiler *compiler = allocated(dx9spv_compiler_create(NULL));
    struct opened *opened = allocated(calloc(1, sizeof(*opened)));
    dx9spv_result result = dx9spv_effect_open(compiler, input->bytes, input->size, &opened->effect);
    const uint32_t count = opened->effect ? opened->effect->shader_count : 0;
    opened->modules = allocated(calloc(count + 1, sizeof(void *)));
    for (uint32_t i = 0; i < count && result == DX9SPV_OK; i++) {
        const dx9spv_effect_shader *shader = opened->effect->shaders[i];
        const dx9spv_module *module;
        result = dx9spv_compile(compiler, shader->bytecode, shader->size, &options, &module);
        opened->modules[i] = module ? allocated(dx9spv_module_copy(module)) : NULL;
    }
    dx9spv_compiler_destroy(compiler);
    if (result == DX9SPV_OK)
        return opened;
    close_effect(opened);
    return NULL;
}

static void *open_in_place(const struct input *input)
{
    struct opened *opened = open_for_setters(input);
    if (opened) {
        opened->storage = allocated(malloc(opened->effect->storage_size + 1));
        dx9spv_effect_use_storage(opened->effect, opened->storage);
    }
    return opened;
}

static void write_block(const struct opened *opened, const dx9spv_applied_stage *stage, void *block)
{
    if (stage->shader)
        dx9spv_write_constants(opened->modules[stage->shader->index], stage->registers, block);
}

static void draw(void *handle, const struct script *script, uint32_t count)
{
    struct opened *opened = handle;
    dx9spv_effect *effect = opened->effect;
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t k = 0; k < script->change_count; k++) {
            const struct change *change = &script->changes[k];
            const dx9spv_parameter *parameter = effect->parameters[change->parameter];
            if (opened->storage)
                memcpy(opened->storage + parameter->storage_offset, change->padded[i % 2],
                       change->padded_size);
            else
                dx9spv_effect_set_floats(effect, parameter, change->floats[i % 2],
                                         change->float_count);
        }
        const struct pass_place place = script->passes[i % 2];
        const dx9spv_applied_pass *applied;
        dx9spv_effect_apply(effect, effect->techniques[place.technique]->passes[place.pass],
                            &applied);
        write_block(opened, applied->vertex, opened->blocks[0]);
        write_block(opened, applied->pixel, opened->blocks[1]);
    }
}

static void clone_effect(void *handle, uint32_t count)
{
    const struct opened *opened = handle;
    for (uint32_t i = 0; i < count; i++) {
        dx9spv_effect *clone;
        dx9spv_effect_clone(opened->effect, &clone);
        void *storage =
            opened->storage ? allocated(malloc(opened->effect->storage_size + 1)) : NULL;
        if (storage)
            dx9spv_effect_use_storage(clone, storage);
        dx9spv_effect_destroy(allocated(clone));
        free(storage);
    }
}

const struct effect_host setting_host = {open_for_setters, draw, clone_effect, close_effect};
const struct effect_host in_place_host = {open_in_place, draw, clone_effect, close_effect};
