/* Making, cloning and deleting effects. */
#include "effect.h"
#include "log.h"

#include <inttypes.h>
#include <stdio.h>

/* For when even an error cannot be allocated. Nothing writes to an effect with no source. */
static const struct fna_error no_memory_error = {.message = OUT_OF_MEMORY};
static struct effect no_memory_effect = {.view = {.error_count = 1, .errors = &no_memory_error}};

static struct effect *join_family(struct family *family)
{
    struct effect *effect = fna_allocate(&family->backend.allocator, sizeof(*effect));
    if (!effect)
        return NULL;
    atomic_fetch_add(&family->members, 1);
    effect->family = family;
    effect->pool.allocator = &family->backend.allocator;
    return effect;
}

static void empty_effect(struct effect *effect)
{
    dx9spv_effect_destroy(effect->source);
    pool_release(&effect->pool);
    *effect = (struct effect){.family = effect->family};
}

static void release_shaders(struct family *family)
{
    while (family->shader_count)
        family->backend.release(family->backend.context, family->shaders[--family->shader_count]);
    fna_release(&family->backend.allocator, family->shaders);
    family->shaders = NULL;
}

static void delete_effect(struct effect *effect)
{
    struct family *family = effect->family;
    const struct fna_allocator allocator = family->backend.allocator;
    empty_effect(effect);
    fna_release(&allocator, effect);
    if (atomic_fetch_sub(&family->members, 1) == 1) {
        release_shaders(family);
        fna_release(&allocator, family);
    }
}

static bool fail(struct family *family, const char *message)
{
    snprintf(family->message, sizeof(family->message), "%s", message);
    return false;
}

static bool open_source(struct effect *effect, const void *data, size_t size)
{
    dx9spv_compiler *compiler = fna_create_compiler(&effect->family->backend.allocator);
    if (!compiler)
        return fail(effect->family, OUT_OF_MEMORY);
    if (dx9spv_effect_open(compiler, data, size, &effect->source) != DX9SPV_OK)
        fail(effect->family, dx9spv_compiler_error(compiler));
    dx9spv_compiler_destroy(compiler);
    return effect->source != NULL;
}

static bool compile_shaders(struct family *family, const dx9spv_effect *source)
{
    const struct fna_backend *backend = &family->backend;
    family->shaders =
        fna_allocate(&backend->allocator, (source->shader_count + 1) * sizeof(*family->shaders));
    if (!family->shaders)
        return fail(family, OUT_OF_MEMORY);
    for (uint32_t i = 0; i < source->shader_count; i++) {
        const dx9spv_effect_shader *shader = source->shaders[i];
        family->shaders[i] = backend->compile(backend->context, "ShaderFunction", shader->bytecode,
                                              (uint32_t)shader->size, NULL, 0, NULL, 0);
        if (!family->shaders[i]) {
            snprintf(family->message, sizeof(family->message), "the shader at byte %" PRIu32 ": %s",
                     (uint32_t)shader->offset, backend->get_error(backend->context));
            return false;
        }
        family->shader_count++;
    }
    return true;
}

struct fna_effect *MOJOSHADER_compileEffect(const void *data, uint32_t size, const void *swizzles,
                                            uint32_t swizzle_count, const void *sampler_types,
                                            uint32_t sampler_type_count,
                                            const struct fna_backend *backend)
{
    (void)swizzles, (void)swizzle_count, (void)sampler_types, (void)sampler_type_count;
    struct family *family = fna_allocate(&backend->allocator, sizeof(*family));
    if (family)
        family->backend = *backend;
    struct effect *effect = family ? join_family(family) : NULL;
    if (!effect) {
        fna_release(&backend->allocator, family);
        return &no_memory_effect.view;
    }
    if (open_source(effect, data, size) && compile_shaders(family, effect->source) &&
        (build_view(effect) || fail(family, OUT_OF_MEMORY))) {
        fna_log(LOG_DETAIL, "opened an effect of %" PRIu32 " bytes with %" PRIu32 " shaders", size,
                family->shader_count);
        return &effect->view;
    }
    fna_log(LOG_DETAIL, "refused an effect of %" PRIu32 " bytes: %s", size, family->message);
    empty_effect(effect);
    release_shaders(family);
    family->error.message = family->message;
    effect->view = (struct fna_effect){.error_count = 1, .errors = &family->error};
    return &effect->view;
}

struct fna_effect *MOJOSHADER_cloneEffect(const struct fna_effect *original)
{
    const struct effect *parent = (const struct effect *)original;
    struct effect *clone = parent && parent->source ? join_family(parent->family) : NULL;
    if (!clone)
        return NULL;
    if (dx9spv_effect_clone(parent->source, &clone->source) != DX9SPV_OK || !build_view(clone)) {
        delete_effect(clone);
        return NULL;
    }
    if (original->technique)
        clone->view.technique += original->technique - original->techniques;
    return &clone->view;
}

void MOJOSHADER_deleteEffect(struct fna_effect *view)
{
    if (view && view != &no_memory_effect.view)
        delete_effect((struct effect *)view);
}
