/* A draw with MojoShader, on a back end that keeps registers and fills blocks as its Vulkan ones
 * do, but hands nothing to a driver. Parameters arrive already padded and transposed, at no cost.
 */
#include "bench/apply.h"
#include "bench/common.h"

#define MOJOSHADER_EFFECT_SUPPORT
#include <mojoshader.h>
#include <stdlib.h>
#include <string.h>

struct counted_shader {
    union {
        const MOJOSHADER_parseData *result;
        MOJOSHADER_parseData *for_effects;
    };
    uint32_t user_count;
};

/* The back end's functions get no context. */
static struct device_stage {
    struct counted_shader *shader;
    float floats[8192][4];
    int ints[2048][4];
    unsigned char bools[2048];
    uint32_t block[CONSTANT_BLOCK_WORDS];
} vertex, pixel;

static void *compile_shader(const char *entry_point, const unsigned char *bytecode,
                            unsigned int size, const MOJOSHADER_swizzle *swizzles,
                            unsigned int swizzle_count, const MOJOSHADER_samplerMap *samplers,
                            unsigned int sampler_count)
{
    struct counted_shader *shader = allocated(malloc(sizeof(*shader)));
    shader->result =
        MOJOSHADER_parse(MOJOSHADER_PROFILE_SPIRV, entry_point, bytecode, size, swizzles,
                         swizzle_count, samplers, sampler_count, NULL, NULL, NULL);
    shader->user_count = 1;
    return shader;
}

static void hold_shader(void *handle)
{
    struct counted_shader *shader = handle;
    if (shader)
        shader->user_count++;
}

static void release_shader(void *handle)
{
    struct counted_shader *shader = handle;
    if (!shader || --shader->user_count > 0)
        return;
    MOJOSHADER_freeParseData(shader->result);
    free(shader);
}

static MOJOSHADER_parseData *parse_data_of(void *handle)
{
    return ((struct counted_shader *)handle)->for_effects;
}

static void bind_shaders(void *vertex_shader, void *pixel_shader)
{
    vertex.shader = vertex_shader;
    pixel.shader = pixel_shader;
}

static void get_bound_shaders(void **vertex_shader, void **pixel_shader)
{
    *vertex_shader = vertex.shader;
    *pixel_shader = pixel.shader;
}

static void map_registers(float **vertex_floats, int **vertex_ints, unsigned char **vertex_bools,
                          float **pixel_floats, int **pixel_ints, unsigned char **pixel_bools)
{
    *vertex_floats = vertex.floats[0];
    *vertex_ints = vertex.ints[0];
    *vertex_bools = vertex.bools;
    *pixel_floats = pixel.floats[0];
    *pixel_ints = pixel.ints[0];
    *pixel_bools = pixel.bools;
}

static void unmap_registers(void)
{
}

static void *open_effect(const struct input *input)
{
    static const MOJOSHADER_effectShaderContext back_end = {
        .compileShader = compile_shader,
        .shaderAddRef = hold_shader,
        .deleteShader = release_shader,
        .getParseData = parse_data_of,
        .bindShaders = bind_shaders,
        .getBoundShaders = get_bound_shaders,
        .mapUniformBufferMemory = map_registers,
        .unmapUniformBufferMemory = unmap_registers,
    };
    MOJOSHADER_effect *effect = MOJOSHADER_compileEffect(input->bytes, (unsigned int)input->size,
                                                         NULL, 0, NULL, 0, &back_end);
    return effect->error_count == 0 ? effect : NULL;
}

static void write_block(struct device_stage *stage)
{
    const MOJOSHADER_parseData *shader = stage->shader ? stage->shader->result : NULL;
    uint32_t *to = stage->block;
    for (int i = 0; shader && i < shader->uniform_count; i++) {
        const MOJOSHADER_uniform *uniform = &shader->uniforms[i];
        const size_t count = uniform->array_count ? (size_t)uniform->array_count : 1;
        if (uniform->type == MOJOSHADER_UNIFORM_FLOAT)
            memcpy(to, stage->floats[uniform->index], count * sizeof(stage->floats[0]));
        else if (uniform->type == MOJOSHADER_UNIFORM_INT)
            memcpy(to, stage->ints[uniform->index], count * sizeof(stage->ints[0]));
        else
            *to = stage->bools[uniform->index];
        to += count * 4;
    }
}

static void draw(void *handle, const struct script *script, uint32_t count)
{
    MOJOSHADER_effect *effect = handle;
    MOJOSHADER_effectStateChanges changes;
    unsigned int pass_count;
    bind_shaders(NULL, NULL);
    MOJOSHADER_effectSetTechnique(effect, &effect->techniques[script->passes[0].technique]);
    MOJOSHADER_effectBegin(effect, &pass_count, 0, &changes);
    MOJOSHADER_effectBeginPass(effect, script->passes[0].pass);
    const bool changes_pass =
        memcmp(&script->passes[0], &script->passes[1], sizeof(script->passes[0])) != 0;
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t k = 0; k < script->change_count; k++) {
            const struct change *change = &script->changes[k];
            memcpy(effect->params[change->parameter].value.values, change->padded[i % 2],
                   change->padded_size);
        }
        if (changes_pass) {
            MOJOSHADER_effectEndPass(effect);
            MOJOSHADER_effectSetTechnique(effect,
                                          &effect->techniques[script->passes[i % 2].technique]);
            MOJOSHADER_effectBeginPass(effect, script->passes[i % 2].pass);
        } else {
            MOJOSHADER_effectCommitChanges(effect);
        }
        write_block(&vertex);
        write_block(&pixel);
    }
    MOJOSHADER_effectEndPass(effect);
    MOJOSHADER_effectEnd(effect);
}

static void clone_effect(void *effect, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        MOJOSHADER_deleteEffect(allocated(MOJOSHADER_cloneEffect(effect)));
}

static void close_effect(void *effect)
{
    MOJOSHADER_deleteEffect(effect);
}

const struct effect_host mojoshader_host = {open_effect, draw, clone_effect, close_effect};
