/* MojoShader's "spirv" profile as a contender. */
#include "bench/contender.h"

#define MOJOSHADER_EFFECT_SUPPORT
#include <mojoshader.h>

static void *allocate(int size, void *context)
{
    const dx9spv_allocator *allocator = ((const struct runner *)context)->allocator;
    return allocator->allocate(allocator->context, (size_t)size);
}

static void release(void *memory, void *context)
{
    const dx9spv_allocator *allocator = ((const struct runner *)context)->allocator;
    if (memory)
        allocator->release(allocator->context, memory);
}

static bool translate(struct runner *runner, const struct input *shader)
{
    const MOJOSHADER_parseData *result = MOJOSHADER_parse(
        MOJOSHADER_PROFILE_SPIRV, "main", shader->bytes, (unsigned int)shader->size, NULL, 0, NULL,
        0, runner->allocator ? allocate : NULL, runner->allocator ? release : NULL, runner);
    bool accepted = result->error_count == 0;
    if (accepted && runner->keep)
        *runner->keep = module_copy(result->output, (size_t)result->output_len);
    MOJOSHADER_freeParseData(result);
    return accepted;
}

/* ---- The least back end that effects take: it translates, and hands nothing to a driver ---- */

/* The back end's functions get no context. */
static _Thread_local size_t translated_shaders;
static _Thread_local size_t refused_shaders;

static void *compile_shader(const char *entry_point, const unsigned char *bytecode,
                            unsigned int size, const MOJOSHADER_swizzle *swizzles,
                            unsigned int swizzle_count, const MOJOSHADER_samplerMap *samplers,
                            unsigned int sampler_count)
{
    union {
        const MOJOSHADER_parseData *result;
        void *handle;
    } shader = {MOJOSHADER_parse(MOJOSHADER_PROFILE_SPIRV, entry_point, bytecode, size, swizzles,
                                 swizzle_count, samplers, sampler_count, NULL, NULL, NULL)};
    if (shader.result->error_count == 0) {
        translated_shaders++;
        return shader.handle;
    }
    refused_shaders++;
    MOJOSHADER_freeParseData(shader.result);
    return NULL;
}

static void delete_shader(void *shader)
{
    MOJOSHADER_freeParseData(shader);
}

static MOJOSHADER_parseData *parse_data_of(void *shader)
{
    return shader;
}

static const char *last_error(void)
{
    return "a shader was refused";
}

static bool open_effect(struct runner *runner, const struct input *input)
{
    static const MOJOSHADER_effectShaderContext back_end = {
        .compileShader = compile_shader,
        .deleteShader = delete_shader,
        .getParseData = parse_data_of,
        .getError = last_error,
    };
    translated_shaders = 0;
    refused_shaders = 0;
    const MOJOSHADER_effect *effect = MOJOSHADER_compileEffect(
        input->bytes, (unsigned int)input->size, NULL, 0, NULL, 0, &back_end);
    /* Some refusals are static objects that must not be deleted. Only screening meets them. */
    if (effect->error_count > 0 || refused_shaders > 0)
        return false;
    runner->effect_shader_count += translated_shaders;
    MOJOSHADER_deleteEffect(effect);
    return true;
}

const char *mojoshader_version(void)
{
    return MOJOSHADER_changeset();
}

const struct contender mojoshader = {"MojoShader", translate, NULL};
const struct contender mojoshader_effects = {"MojoShader", open_effect, NULL};
