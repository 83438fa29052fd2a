/* Usage: effect_example EFFECT [PARAMETER NUMBER]...
 * Does a host's work for each pass of an effect's first technique, and prints what it would bind.
 */
#include <dx9spv/dx9spv.h>
#include <dx9spv/effect.h>
#include <stdio.h>
#include <stdlib.h>

struct material {
    dx9spv_effect *effect;
    dx9spv_module **modules; /* by the index of the effect's shader */
};

/* ---- At load time ---- */

static dx9spv_result load_material(dx9spv_compiler *compiler, const void *file, size_t size,
                                   struct material *material)
{
    dx9spv_result result = dx9spv_effect_open(compiler, file, size, &material->effect);
    if (result != DX9SPV_OK)
        return result;
    const dx9spv_effect *effect = material->effect;
    material->modules = calloc(effect->shader_count + 1, sizeof(void *));
    if (!material->modules)
        return DX9SPV_ERROR_OUT_OF_MEMORY;
    for (uint32_t i = 0; i < effect->shader_count; i++) {
        const dx9spv_effect_shader *shader = effect->shaders[i];
        const dx9spv_module *module;
        result = dx9spv_compile(compiler, shader->bytecode, shader->size, NULL, &module);
        if (result != DX9SPV_OK)
            return result;
        material->modules[i] = dx9spv_module_copy(module);
        if (!material->modules[i])
            return DX9SPV_ERROR_OUT_OF_MEMORY;
    }
    return DX9SPV_OK;
}

static void free_material(struct material *material)
{
    for (uint32_t i = 0; material->modules && i < material->effect->shader_count; i++)
        dx9spv_module_destroy(material->modules[i]);
    free(material->modules);
    dx9spv_effect_destroy(material->effect);
}

/* ---- For each draw ---- */

static void bind_constants(const dx9spv_module *module, const dx9spv_registers *registers)
{
    /* The software profiles have a larger block. */
    if (module->flags & DX9SPV_MODULE_SOFTWARE_CONSTANTS)
        return;
    dx9spv_constant_block block = {0}; /* stands for a mapped uniform buffer */
    dx9spv_write_constants(module, registers, &block);
    for (uint32_t n = dx9spv_module_next_constant(module, DX9SPV_REGISTER_SET_FLOAT, 0); n < 256;
         n = dx9spv_module_next_constant(module, DX9SPV_REGISTER_SET_FLOAT, n + 1)) {
        const float *lanes = block.floats[n];
        printf("    c%u = %g %g %g %g\n", n, lanes[0], lanes[1], lanes[2], lanes[3]);
    }
    for (uint32_t n = dx9spv_module_next_constant(module, DX9SPV_REGISTER_SET_BOOL, 0); n < 16;
         n = dx9spv_module_next_constant(module, DX9SPV_REGISTER_SET_BOOL, n + 1))
        printf("    b%u = %s\n", n, block.bools[0] >> n & 1 ? "true" : "false");
}

static void bind_slots(const dx9spv_applied_stage *stage)
{
    for (uint32_t n = 0; n < DX9SPV_EFFECT_SAMPLER_COUNT; n++) {
        /* SetTexture(n, stage->textures[n]->texture) */
        if (stage->texture_mask >> n & 1)
            printf("    s%u = %s\n", n,
                   stage->textures[n] ? stage->textures[n]->name : "no texture");
        const dx9spv_sampler_states *states = &stage->sampler_states[n];
        for (uint32_t type = 0; type < DX9SPV_SAMPLER_STATE_COUNT; type++) {
            /* SetSamplerState(n, type, states->values[type]) */
            if (states->mask >> type & 1)
                printf("    s%u state %u = %u\n", n, type, states->values[type]);
        }
    }
}

static void bind_stage(const struct material *material, const dx9spv_applied_stage *stage)
{
    /* With no shader it is fixed function if `sets_shader`, else the one that was bound stays. */
    if (stage->shader) {
        const dx9spv_module *module = material->modules[stage->shader->index];
        printf("  shader %u, %s\n", stage->shader->index, module->profile);
        bind_constants(module, stage->registers);
    }
    bind_slots(stage);
}

static void draw_pass(const struct material *material, const dx9spv_pass *pass)
{
    const dx9spv_applied_pass *applied;
    dx9spv_effect_apply(material->effect, pass, &applied);
    for (uint32_t i = 0; i < pass->state_count; i++) {
        const dx9spv_effect_state *state = pass->states[i];
        /* SetRenderState(state->type, state->value->words[0]) */
        if (state->kind == DX9SPV_EFFECT_STATE_RENDER && state->value && state->value->word_count)
            printf("  %s = %u\n", state->name, state->value->words[0]);
    }
    bind_stage(material, applied->vertex);
    bind_stage(material, applied->pixel);
}

/* `settings` is a name, a number, a name and so on, up to a NULL. */
static int draw(const struct material *material, char **settings)
{
    dx9spv_effect *effect = material->effect;
    for (; *settings; settings += 2) {
        const dx9spv_parameter *parameter = dx9spv_effect_find_parameter(effect, settings[0]);
        const float number = strtof(settings[1], NULL);
        if (dx9spv_effect_set_floats(effect, parameter, &number, 1) != DX9SPV_OK) {
            fprintf(stderr, "the effect has no number called %s\n", settings[0]);
            return EXIT_FAILURE;
        }
    }
    for (uint32_t i = 0; effect->technique_count && i < effect->techniques[0]->pass_count; i++) {
        printf("pass %u\n", i);
        draw_pass(material, effect->techniques[0]->passes[i]);
    }
    return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
    static char file[DX9SPV_MAX_EFFECT_SIZE + 1];
    if (argc % 2 != 0) {
        fputs("usage: effect_example EFFECT [PARAMETER NUMBER]...\n", stderr);
        return 2;
    }
    FILE *stream = fopen(argv[1], "rb");
    if (!stream) {
        perror(argv[1]);
        return EXIT_FAILURE;
    }
    const size_t size = fread(file, 1, sizeof(file), stream);
    fclose(stream);

    dx9spv_compiler *compiler = dx9spv_compiler_create(NULL);
    struct material material = {0};
    const dx9spv_result result =
        compiler ? load_material(compiler, file, size, &material) : DX9SPV_ERROR_OUT_OF_MEMORY;
    if (result != DX9SPV_OK)
        fprintf(stderr, "%s: %s\n", argv[1],
                result == DX9SPV_ERROR_OUT_OF_MEMORY ? "out of memory"
                                                     : dx9spv_compiler_error(compiler));
    const int status = result == DX9SPV_OK ? draw(&material, argv + 2) : EXIT_FAILURE;
    free_material(&material);
    dx9spv_compiler_destroy(compiler);
    return status;
}
