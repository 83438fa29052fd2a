/* The input is bytecode, and its last eight bytes also seed the options. It must get a located
 * error, or give valid SPIR-V that agrees with its reflection. */
#include "fuzzer.h"
#include "random_options.h"
#include "support/counting_allocator.h"
#include "support/validate.h"

#include <spirv/unified1/spirv.h>
#include <stdio.h>
#include <stdlib.h>

#define REQUIRE(condition) require(condition, #condition)

struct input {
    const uint8_t *bytes;
    size_t size;
    struct random random;
    struct random_options chosen;
};

static void require(bool condition, const char *text)
{
    if (condition)
        return;
    fprintf(stderr, "this does not hold: %s\n", text);
    abort();
}

static bool is_printable(const char *message)
{
    for (const char *next = message; *next; next++)
        if (*next < ' ' || *next > '~')
            return false;
    return *message;
}

static void require_located_error(const dx9spv_compiler *compiler, dx9spv_result result,
                                  size_t size)
{
    require(result == DX9SPV_ERROR_INVALID_INPUT || result == DX9SPV_ERROR_LIMIT,
            dx9spv_compiler_error(compiler));
    REQUIRE(is_printable(dx9spv_compiler_error(compiler)));
    const dx9spv_diagnostic *diagnostic;
    for (uint32_t i = 0; (diagnostic = dx9spv_compiler_diagnostic(compiler, i)); i++)
        REQUIRE(diagnostic->offset <= size && is_printable(diagnostic->message));
}

/* Counts the decorations of one kind, and with `value` just those that have it. */
static uint32_t count_decorations(const dx9spv_module *module, SpvDecoration kind,
                                  const uint32_t *value)
{
    enum { HEADER_WORDS = 5 };
    uint32_t count = 0;
    for (const uint32_t *words = module->words + HEADER_WORDS;
         (words[0] & SpvOpCodeMask) != SpvOpFunction; words += words[0] >> SpvWordCountShift)
        count += (words[0] & SpvOpCodeMask) == SpvOpDecorate && words[2] == (uint32_t)kind &&
                 (!value || words[3] == *value);
    return count;
}

static void require_varyings(const dx9spv_module *module,
                             const dx9spv_varying *(*varying_at)(const dx9spv_module *, uint32_t))
{
    uint32_t locations = 0;
    const dx9spv_varying *varying;
    for (uint32_t i = 0; (varying = varying_at(module, i)); i++) {
        REQUIRE(dx9spv_usage_name(varying->usage) && varying->usage_index < 16);
        REQUIRE(varying->location < DX9SPV_MAX_LOCATIONS && !(locations >> varying->location & 1));
        REQUIRE(count_decorations(module, SpvDecorationLocation, &varying->location));
        locations |= 1U << varying->location;
    }
}

/* Each array has its exact size, so that ASan sees any step past it. */
static void write_constants(const dx9spv_module *module, const dx9spv_descriptor *buffer,
                            struct random *random)
{
    const uint32_t count = 1 + random_below(random, random_chance(random, 90) ? 300 : 9000);
    float *floats = calloc(count, 4 * sizeof(*floats));
    int32_t *ints = calloc(count, 4 * sizeof(*ints));
    int32_t *bools = calloc(count, sizeof(*bools));
    void *block = malloc(buffer->size);
    const dx9spv_registers registers = {
        sizeof(registers), count, count, count, floats, ints, bools};
    (buffer->content == DX9SPV_CONTENT_INTEGERS ? dx9spv_write_integers : dx9spv_write_constants)(
        module, &registers, block);
    free(block);
    free(bools);
    free(ints);
    free(floats);
}

static void require_descriptors(const dx9spv_module *module, struct input *input)
{
    const bool fills_gaps = input->chosen.options.flags & DX9SPV_OPTION_FILL_SAMPLER_GAPS;
    REQUIRE(count_decorations(module, SpvDecorationBinding, NULL) == module->descriptor_count);
    const dx9spv_descriptor *descriptor;
    for (uint32_t i = 0; (descriptor = dx9spv_module_descriptor(module, i)); i++) {
        REQUIRE(count_decorations(module, SpvDecorationBinding, &descriptor->binding));
        if (descriptor->content == DX9SPV_CONTENT_CONSTANTS ||
            descriptor->content == DX9SPV_CONTENT_INTEGERS)
            write_constants(module, descriptor, &input->random);
        if (descriptor->content == DX9SPV_CONTENT_TEXTURE)
            REQUIRE(module->sampler_mask >> descriptor->sampler & (fills_gaps ? UINT32_MAX : 1));
    }
    const dx9spv_definition *defined;
    for (uint32_t i = 0; (defined = dx9spv_module_definition(module, i)); i++)
        REQUIRE(dx9spv_module_next_constant(module, defined->register_set,
                                            defined->register_index) != defined->register_index);
}

static void require_state(const dx9spv_module *module, struct input *input)
{
    dx9spv_specialization entries[DX9SPV_STATE_WORD_COUNT];
    const uint32_t count = dx9spv_module_specializations(module, entries, DX9SPV_STATE_WORD_COUNT);
    REQUIRE(count == count_decorations(module, SpvDecorationSpecId, NULL));
    for (uint32_t i = 0; i < count; i++)
        REQUIRE(count_decorations(module, SpvDecorationSpecId, &entries[i].id) == 1);

    uint32_t key[DX9SPV_STATE_WORD_COUNT];
    const uint32_t kinds = random_word(&input->random);
    const uint32_t length =
        dx9spv_state_key(module, &input->chosen.state, kinds, key, DX9SPV_STATE_WORD_COUNT);
    REQUIRE(length <= DX9SPV_STATE_WORD_COUNT);
    REQUIRE(length == dx9spv_state_key(module, &(dx9spv_state){0}, kinds, NULL, 0));
}

/* Once linked, even a vertex shader that writes nothing fits. */
static void require_link(dx9spv_compiler *compiler, const dx9spv_module *pixel,
                         const struct input *input)
{
    static const uint8_t empty_vs_3_0[] = {0x00, 0x03, 0xfe, 0xff, 0xff, 0xff, 0x00, 0x00};
    dx9spv_linkage linkage;
    dx9spv_link(pixel, &linkage);
    dx9spv_options options = input->chosen.options;
    options.linkage = &linkage;
    options.layout = NULL;
    const dx9spv_module *module;
    REQUIRE(!dx9spv_compile(compiler, empty_vs_3_0, sizeof(empty_vs_3_0), &options, &module));
    dx9spv_module *vertex = dx9spv_module_copy(module);
    REQUIRE(!dx9spv_compile(compiler, input->bytes, input->size, &options, &module));
    REQUIRE(dx9spv_modules_fit(vertex, module) && module->input_count == pixel->input_count);
    dx9spv_module_destroy(vertex);
}

/* A compiler that has failed an allocation, and is not told the size, gives the same words. */
static void require_same_again(const dx9spv_module *first, struct input *input)
{
    struct counting_allocator counter;
    counting_allocator_init(&counter);
    dx9spv_compiler *compiler = dx9spv_compiler_create(&counter.allocator);
    counter.fail_at = counter.calls + 1 + random_below(&input->random, 20);
    const dx9spv_options *options = &input->chosen.options;
    const dx9spv_module *module;
    const dx9spv_result result =
        dx9spv_compile(compiler, input->bytes, input->size, options, &module);
    REQUIRE(result == (counter.failures ? DX9SPV_ERROR_OUT_OF_MEMORY : DX9SPV_OK));
    counter.fail_at = 0;
    REQUIRE(!dx9spv_compile(compiler, input->bytes, DX9SPV_UNKNOWN_SIZE, options, &module));
    REQUIRE(module->word_count == first->word_count &&
            memcmp(module->words, first->words, first->word_count * sizeof(uint32_t)) == 0);
    dx9spv_compiler_destroy(compiler);
    REQUIRE(counter.live_blocks == 0);
}

static void require_sound_module(dx9spv_compiler *compiler, const dx9spv_module *module,
                                 struct input *input)
{
    const char *text;
    if (random_chance(&input->random, 10))
        REQUIRE(dx9spv_print_ir(compiler, &text) == DX9SPV_OK && *text);
    dx9spv_module *copy = dx9spv_module_copy(module);
    if (copy->stage == DX9SPV_STAGE_PIXEL && random_chance(&input->random, 25))
        require_link(compiler, copy, input);

    REQUIRE(spirv_is_valid(copy->words, copy->word_count));
    REQUIRE(copy->bytecode_size <= input->size);
    REQUIRE(count_decorations(copy, SpvDecorationLocation, NULL) ==
            copy->input_count + copy->output_count);
    require_varyings(copy, dx9spv_module_input);
    require_varyings(copy, dx9spv_module_output);
    require_descriptors(copy, input);
    require_state(copy, input);
    require_same_again(copy, input);
    dx9spv_module_destroy(copy);
}

static void translate(dx9spv_compiler *compiler, struct input *input)
{
    const dx9spv_options *options = &input->chosen.options;
    const dx9spv_module *module;
    const dx9spv_result result =
        dx9spv_compile(compiler, input->bytes, input->size, options, &module);
    REQUIRE((result == DX9SPV_OK) == (module != NULL));
    if (module)
        require_sound_module(compiler, module, input);
    else if (result == DX9SPV_ERROR_INVALID_ARGUMENT)
        REQUIRE(options->layout && strstr(dx9spv_compiler_error(compiler), "two descriptors"));
    else
        require_located_error(compiler, result, input->size);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct input input = {.bytes = data, .size = size};
    if (size >= sizeof(input.random))
        memcpy(&input.random, data + size - sizeof(input.random), sizeof(input.random));
    choose_options(&input.chosen, &input.random);

    dx9spv_compiler *compiler = dx9spv_compiler_create(NULL);
    translate(compiler, &input);
    const char *text;
    dx9spv_result result = dx9spv_disassemble(compiler, data, size, &text);
    if (result != DX9SPV_OK)
        require_located_error(compiler, result, size);
    result = dx9spv_check(compiler, data, size);
    if (result != DX9SPV_OK)
        require_located_error(compiler, result, size);
    dx9spv_compiler_destroy(compiler);
    return 0;
}
