/* The input is words of eight bytes. The first seeds the options, and each of the others some of a
 * device's calls. Any state must give valid SPIR-V or an error that names a state, and so must any
 * words in a key that has the right hash. */
#include "fixed/key.h"
#include "fixed/random_calls.h"
#include "fuzzer.h"
#include "random_options.h"
#include "support/counting_allocator.h"
#include "support/validate.h"

#include <stdio.h>
#include <stdlib.h>

struct trial {
    struct random random;
    struct random_options chosen;
    struct counting_allocator counter;
    dx9spv_compiler *compiler;
};

static void require_of(const struct trial *trial, bool condition, const char *text)
{
    if (condition)
        return;
    fprintf(stderr, "this does not hold: %s\n%s\n", text, dx9spv_compiler_error(trial->compiler));
    abort();
}

#define REQUIRE(condition) require_of(trial, condition, #condition)

/* With no key, the general module. */
static dx9spv_result generate(struct trial *trial, dx9spv_stage stage, const dx9spv_fixed_key *key,
                              const dx9spv_module **module)
{
    const dx9spv_options *options = &trial->chosen.options;
    return key ? dx9spv_fixed_compile(trial->compiler, key, options, module)
               : dx9spv_fixed_compile_general(trial->compiler, stage, options, module);
}

static void require_sound_module(struct trial *trial, const dx9spv_module *module,
                                 uint32_t block_size)
{
    REQUIRE(spirv_is_valid(module->words, module->word_count));
    const dx9spv_descriptor *descriptor;
    for (uint32_t i = 0; (descriptor = dx9spv_module_descriptor(module, i)); i++)
        if (descriptor->content == DX9SPV_CONTENT_FIXED)
            REQUIRE(block_size <= descriptor->size &&
                    descriptor->size <= DX9SPV_MAX_FIXED_BLOCK_SIZE);
    for (uint32_t i = 0; i < module->input_count && module->stage == DX9SPV_STAGE_VERTEX; i++)
        REQUIRE(dx9spv_module_input(module, i)->location < 16);
}

/* The first try may lose an allocation. `refusal` is part of the only error that may come. */
static void try_module(struct trial *trial, dx9spv_stage stage, const dx9spv_fixed_key *key,
                       uint32_t block_size, const char *refusal)
{
    const dx9spv_module *module;
    const size_t failures = trial->counter.failures;
    trial->counter.fail_at = trial->counter.calls + 1 + random_below(&trial->random, 30);
    dx9spv_result result = generate(trial, stage, key, &module);
    trial->counter.fail_at = 0;
    if (trial->counter.failures > failures) {
        REQUIRE(result != DX9SPV_OK && !module);
        result = generate(trial, stage, key, &module);
    }
    const char *error = dx9spv_compiler_error(trial->compiler);
    if (result == DX9SPV_OK)
        require_sound_module(trial, module, block_size);
    else if (!strstr(error, "two descriptors"))
        REQUIRE(refusal && strstr(error, refusal));
}

static void try_stage(struct trial *trial, dx9spv_fixed *fixed, dx9spv_stage stage)
{
    const dx9spv_fixed_stage *prepared = dx9spv_fixed_prepare(fixed, stage);
    try_module(trial, stage, &prepared->key, prepared->block_size, " cannot be ");
    if (random_chance(&trial->random, 1))
        try_module(trial, stage, NULL, prepared->block_size, NULL);
    if (!random_chance(&trial->random, 15) || prepared->key.words[0] == KEY_OF_FAULT)
        return;
    dx9spv_fixed_key forged = prepared->key;
    for (uint32_t i = 0; i < 4; i++) {
        uint32_t *word =
            &forged.words[1 + random_below(&trial->random, i ? FIXED_KEY_WORDS - 1 : 2)];
        *word = random_word(&trial->random);
    }
    forged.hash = hash_key_words(forged.words);
    try_module(trial, stage, &forged, 0, "the key");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct trial whole = {.random = {size >= sizeof(uint64_t) ? load_word_pair(data) : 0}};
    struct trial *trial = &whole;
    choose_options(&trial->chosen, &trial->random);
    counting_allocator_init(&trial->counter);
    trial->compiler = dx9spv_compiler_create(&trial->counter.allocator);
    dx9spv_fixed *fixed = dx9spv_fixed_create(&trial->counter.allocator);
    for (size_t at = sizeof(uint64_t); at + sizeof(uint64_t) <= size; at += sizeof(uint64_t)) {
        play_calls(fixed, load_word_pair(data + at));
        dx9spv_fixed_prepare(fixed, (dx9spv_stage)(data[at + 1] % 3));
    }
    try_stage(trial, fixed, DX9SPV_STAGE_VERTEX);
    try_stage(trial, fixed, DX9SPV_STAGE_PIXEL);
    dx9spv_fixed_destroy(fixed);
    dx9spv_compiler_destroy(trial->compiler);
    trial->compiler = NULL;
    REQUIRE(trial->counter.live_blocks == 0);
    return 0;
}
