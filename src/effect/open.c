/* Opening and destroying an effect. */
#include "base/compiler.h"
#include "effect/loader.h"

typedef bool load_function(struct loader *loader, struct span file);

static struct effect *create_effect(const dx9spv_allocator *allocator, size_t size)
{
    struct effect *effect = allocator->allocate(allocator->context, sizeof(*effect) + size);
    if (!effect)
        return NULL;
    memset(effect, 0, sizeof(*effect));
    effect->allocator = *allocator;
    effect->arena.allocator = &effect->allocator;
    effect->clock = 1;
    effect->applied.vertex = &effect->stages[DX9SPV_STAGE_VERTEX].view;
    effect->applied.pixel = &effect->stages[DX9SPV_STAGE_PIXEL].view;
    effect->preshader_inputs.set = DX9SPV_REGISTER_SET_FLOAT;
    effect->preshader_temporaries.set = DX9SPV_REGISTER_SET_FLOAT;
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++) {
        for (uint32_t set = 0; set < NUMERIC_SET_COUNT; set++)
            effect->stages[stage].files[set].set = (dx9spv_register_set)set;
    }
    return effect;
}

static struct effect *open_with(load_function *load, dx9spv_compiler *compiler, const void *data,
                                size_t size)
{
    struct diagnostics *diagnostics = &compiler->diagnostics;
    const struct span input = {data, (const uint8_t *)data + size};
    if (!effect_measure(diagnostics, input, &size))
        return NULL;
    struct effect *effect = create_effect(&compiler->allocator, size);
    if (!effect) {
        report_out_of_memory(diagnostics);
        return NULL;
    }
    struct loader loader = {
        .effect = effect,
        .diagnostics = diagnostics,
        .position = effect->file,
        .expansion_left = DX9SPV_MAX_EFFECT_EXPANSION,
    };
    /* A warning that finds no memory is an error too. */
    if (effect_copy(diagnostics, input, effect->file, size) &&
        load(&loader, (struct span){effect->file, effect->file + size}) &&
        loader_may_go_on(&loader))
        return effect;
    dx9spv_effect_destroy(&effect->view);
    return NULL;
}

static dx9spv_result open_checked(load_function *load, dx9spv_compiler *compiler, const void *data,
                                  size_t size, dx9spv_effect **effect)
{
    if (effect)
        *effect = NULL;
    if (!compiler)
        return DX9SPV_ERROR_INVALID_ARGUMENT;
    struct diagnostics *diagnostics = &compiler->diagnostics;
    diagnostics_clear(diagnostics);
    if (data && effect)
        *effect = (dx9spv_effect *)open_with(load, compiler, data, size);
    else
        report_failure(diagnostics, DX9SPV_ERROR_INVALID_ARGUMENT, nowhere(),
                       "an argument is NULL");
    return diagnostics->result;
}

dx9spv_result dx9spv_effect_open(dx9spv_compiler *compiler, const void *data, size_t size,
                                 dx9spv_effect **effect)
{
    return open_checked(load_effect, compiler, data, size, effect);
}

dx9spv_result dx9spv_effect_open_shader(dx9spv_compiler *compiler, const void *bytecode,
                                        size_t size, dx9spv_effect **effect)
{
    return open_checked(load_lone_shader, compiler, bytecode, size, effect);
}

void dx9spv_effect_destroy(dx9spv_effect *effect)
{
    struct effect *own = (struct effect *)effect;
    if (!own)
        return;
    arena_free(&own->arena);
    own->allocator.release(own->allocator.context, own);
}
