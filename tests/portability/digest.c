/* Prints a hash of all that the library makes of each shader, so that builds for different machines
 * can be compared. Standard input names the files, one a line: assembly if the name ends in .asm,
 * else bytecode or an effect. */
#include "support/files.h"

#include <dx9spv/dx9spv.h>
#include <dx9spv/effect.h>
#include <dx9spv/fixed.h>
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const dx9spv_options option_sets[] = {
    {.float_mode = DX9SPV_FLOAT_FAST},
    {.float_mode = DX9SPV_FLOAT_STRICT},
    {
        .specialized_state = DX9SPV_STATE_ALL,
        .flags = DX9SPV_OPTION_PACKED_CONSTANTS | DX9SPV_OPTION_DEBUG_NAMES,
    },
    {
        .uniform_state = DX9SPV_STATE_ALL,
        .flags = DX9SPV_OPTION_SEPARATE_SAMPLERS,
        .spirv_version = DX9SPV_SPIRV_VERSION(1, 6),
    },
    {
        .float_mode = DX9SPV_FLOAT_STRICT,
        .uniform_state = DX9SPV_STATE_ALL,
        .specialized_state = DX9SPV_STATE_BOOLEANS,
        .features = DX9SPV_FEATURE_DEMOTE | DX9SPV_FEATURE_CLIP_DISTANCE,
        .flags = DX9SPV_OPTION_SPLIT_CONSTANTS | DX9SPV_OPTION_BOOLEANS_IN_STATE |
                 DX9SPV_OPTION_SHARED_SAMPLERS | DX9SPV_OPTION_DEBUG_SOURCE,
    },
};

/* FNV-1a. */
static void print_hash(const void *data, size_t size)
{
    const uint8_t *bytes = data;
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ bytes[i]) * 0x100000001b3U;
    printf(" %016" PRIx64, hash);
}

/* Prints the message instead of a hash when the call failed. */
static bool succeeded(const dx9spv_compiler *compiler, dx9spv_result result)
{
    if (result != DX9SPV_OK)
        printf(" (%s)", dx9spv_compiler_error(compiler));
    return result == DX9SPV_OK;
}

static void digest_bytecode(dx9spv_compiler *compiler, const void *bytecode, size_t size)
{
    for (size_t i = 0; i < sizeof(option_sets) / sizeof(option_sets[0]); i++) {
        const dx9spv_module *module;
        if (succeeded(compiler, dx9spv_compile(compiler, bytecode, size, &option_sets[i], &module)))
            print_hash(module->words, module->word_count * sizeof(uint32_t));
    }

    const char *text;
    if (succeeded(compiler, dx9spv_disassemble(compiler, bytecode, size, &text)))
        print_hash(text, strlen(text));
    succeeded(compiler, dx9spv_check(compiler, bytecode, size));
}

static void digest_assembly(dx9spv_compiler *compiler, const char *text, size_t size)
{
    const dx9spv_assembly *assembly;
    if (!succeeded(compiler, dx9spv_assemble(compiler, text, size, &assembly)))
        return;
    print_hash(assembly->bytecode, assembly->size);
    digest_bytecode(compiler, assembly->bytecode, assembly->size);
}

/* What preshaders compute is left out, as it rests on each system's sin, pow and the like. */
static void digest_effect(dx9spv_compiler *compiler, const void *file, size_t size)
{
    dx9spv_effect *effect;
    if (!succeeded(compiler, dx9spv_effect_open(compiler, file, size, &effect)))
        return;
    for (uint32_t i = 0; i < effect->parameter_count; i++)
        print_hash(effect->parameters[i]->words,
                   effect->parameters[i]->word_count * sizeof(uint32_t));
    for (uint32_t i = 0; i < effect->shader_count; i++)
        digest_bytecode(compiler, effect->shaders[i]->bytecode, effect->shaders[i]->size);
    dx9spv_effect_destroy(effect);
}

/* These hold every rule of the fixed-function pipeline. */
static void digest_general_modules(dx9spv_compiler *compiler)
{
    printf("fixed:");
    for (size_t i = 0; i < sizeof(option_sets) / sizeof(option_sets[0]); i++) {
        for (dx9spv_stage stage = DX9SPV_STAGE_VERTEX; stage <= DX9SPV_STAGE_PIXEL; stage++) {
            const dx9spv_module *module;
            if (succeeded(compiler,
                          dx9spv_fixed_compile_general(compiler, stage, &option_sets[i], &module)))
                print_hash(module->words, module->word_count * sizeof(uint32_t));
        }
    }
    printf("\n");
}

static bool digest_file(dx9spv_compiler *compiler, const char *path)
{
    size_t size;
    char *contents = read_whole_file(path, &size);
    if (!contents) {
        perror(path);
        return false;
    }

    printf("%s:", path);
    const char *extension = strrchr(path, '.');
    if (extension && strcmp(extension, ".asm") == 0)
        digest_assembly(compiler, contents, size);
    else if (dx9spv_is_effect(contents, size))
        digest_effect(compiler, contents, size);
    else
        digest_bytecode(compiler, contents, size);
    printf("\n");
    free(contents);
    return true;
}

int main(void)
{
    dx9spv_compiler *compiler = dx9spv_compiler_create(NULL);
    bool ok = compiler != NULL;
    digest_general_modules(compiler);
    char path[4096];
    while (ok && fgets(path, sizeof(path), stdin)) {
        path[strcspn(path, "\r\n")] = '\0';
        ok = digest_file(compiler, path);
    }
    dx9spv_compiler_destroy(compiler);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
