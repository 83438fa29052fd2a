/* Opening an effect. */
#include "base/compiler.h"
#include "effect/loader.h"
#include "effect/storage.h"

typedef bool load_function(struct loader *loader, struct span file);

static struct effect *create_with_file(const dx9spv_allocator *allocator, size_t file_size)
{
    struct shared_effect *shared =
        allocator->allocate(allocator->context, sizeof(*shared) + file_size);
    if (!shared)
        return NULL;
    memset(shared, 0, sizeof(*shared));
    shared->allocator = *allocator;
    shared->arena.allocator = &shared->allocator;
    struct effect *effect = effect_create(shared);
    if (!effect)
        allocator->release(allocator->context, shared);
    return effect;
}

static bool give_first_values(struct loader *loader)
{
    struct effect *effect = loader->effect;
    if (!effect_make_room(effect))
        return report_out_of_memory(loader->diagnostics);
    for (uint32_t i = 0; i < effect->view.parameter_count; i++) {
        const dx9spv_parameter *parameter = effect->view.parameters[i];
        words_to_lines(parameter, parameter->word_count, effect->own_lines);
    }
    return true;
}

static struct effect *open_with(load_function *load, dx9spv_compiler *compiler, const void *data,
                                size_t size)
{
    struct diagnostics *diagnostics = &compiler->diagnostics;
    const struct span input = {data, (const uint8_t *)data + size};
    if (!effect_measure(diagnostics, input, &size))
        return NULL;
    struct effect *effect = create_with_file(&compiler->allocator, size);
    if (!effect) {
        report_out_of_memory(diagnostics);
        return NULL;
    }
    uint8_t *file = effect->shared->file;
    struct loader loader = {
        .effect = effect,
        .shared = effect->shared,
        .diagnostics = diagnostics,
        .position = file,
        .expansion_left = DX9SPV_MAX_EFFECT_EXPANSION,
        .list = {.allocator = &compiler->allocator},
    };
    /* A warning that finds no memory is an error too. */
    const bool is_open = effect_copy(diagnostics, input, file, size) &&
                         load(&loader, (struct span){file, file + size}) &&
                         bind_programs(&loader) && loader_may_go_on(&loader) &&
                         give_first_values(&loader);
    buffer_free(&loader.list);
    if (is_open)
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
