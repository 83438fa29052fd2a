/* The input is an effect or a lone shader. The answer must be a located error, or an effect that
 * can be walked, set, printed and applied without a further allocation. */
#include "fuzzer.h"
#include "support/counting_allocator.h"
#include "support/random.h"

#include <dx9spv/effect.h>
#include <stdlib.h>
#include <string.h>

static void require(bool condition)
{
    if (!condition)
        abort();
}

/* Makes the sanitizer look at both ends. */
static void touch(const void *memory, size_t size)
{
    const volatile uint8_t *bytes = memory;
    if (size > 0)
        (void)(bytes[0] + bytes[size - 1]);
}

static void touch_text(const char *text)
{
    touch(text, strlen(text) + 1);
}

static void walk_values(const dx9spv_parameter *const *values, uint32_t count);

static void walk_states(const dx9spv_effect_state *const *states, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        touch_text(states[i]->name);
        require(states[i]->value || states[i]->source == DX9SPV_SOURCE_ARRAY);
        if (!states[i]->parameter)
            walk_values(&states[i]->value, 1);
    }
}

static void walk_values(const dx9spv_parameter *const *values, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        const dx9spv_parameter *value = values[i];
        touch_text(value->name);
        touch_text(value->semantic);
        touch_text(value->string ? value->string : "");
        touch(value->words, value->word_count * sizeof(uint32_t));
        touch(value->default_words, value->word_count * sizeof(uint32_t));
        walk_values(value->elements, value->element_count);
        walk_values(value->members, value->member_count);
        walk_values(value->annotations, value->annotation_count);
        walk_states(value->states, value->state_count);
    }
}

static void walk_stage(const dx9spv_applied_stage *stage, dx9spv_stage which)
{
    const dx9spv_registers *registers = stage->registers;
    require(!stage->shader || (stage->sets_shader && stage->shader->stage == which));
    touch(registers->floats, registers->float_count * sizeof(float[4]));
    touch(registers->ints, registers->int_count * sizeof(int32_t[4]));
    touch(registers->bools, registers->bool_count * sizeof(int32_t));
    touch(stage->filled_floats, registers->float_count);
    touch(stage->filled_ints, registers->int_count);
    touch(stage->filled_bools, registers->bool_count);
}

static void apply_every_pass(dx9spv_effect *effect)
{
    for (uint32_t i = 0; i < effect->technique_count; i++) {
        const dx9spv_technique *technique = effect->techniques[i];
        walk_values(technique->annotations, technique->annotation_count);
        for (uint32_t k = 0; k < technique->pass_count; k++) {
            const dx9spv_pass *pass = technique->passes[k];
            const dx9spv_applied_pass *applied;
            require(dx9spv_effect_apply(effect, pass, &applied) == DX9SPV_OK);
            walk_values(pass->annotations, pass->annotation_count);
            walk_states(pass->states, pass->state_count);
            walk_stage(applied->vertex, DX9SPV_STAGE_VERTEX);
            walk_stage(applied->pixel, DX9SPV_STAGE_PIXEL);
            require(dx9spv_effect_apply(effect, pass, &applied) == DX9SPV_OK);
            require(applied->preshaders_run == 0);
        }
    }
}

/* Small whole numbers reach the elements of arrays; any bits reach infinities and NaN. */
static void set_every_parameter(dx9spv_effect *effect, struct random *random)
{
    enum { MOST_NUMBERS = 32 };
    for (uint32_t i = 0; i < effect->parameter_count; i++) {
        const dx9spv_parameter *parameter = effect->parameters[i];
        require(dx9spv_effect_find_parameter(effect, parameter->name) != NULL);
        const uint32_t count =
            parameter->word_count < MOST_NUMBERS ? parameter->word_count : MOST_NUMBERS;
        uint32_t words[MOST_NUMBERS];
        int32_t ints[MOST_NUMBERS];
        for (uint32_t k = 0; k < count; k++) {
            words[k] = random_word(random);
            ints[k] = (int32_t)random_below(random, 6) - 2;
        }
        require((random_chance(random, 30)
                     ? dx9spv_effect_set_words(effect, parameter, words, count)
                     : dx9spv_effect_set_ints(effect, parameter, ints, count)) == DX9SPV_OK);
    }
}

static void use_effect(dx9spv_compiler *compiler, dx9spv_effect *effect, const uint8_t *data,
                       size_t size, const struct counting_allocator *counter)
{
    walk_values(effect->parameters, effect->parameter_count);
    for (uint32_t i = 0; i < effect->shader_count; i++) {
        const dx9spv_effect_shader *shader = effect->shaders[i];
        require(shader->index == i);
        touch(shader->bytecode, shader->size);
        require(effect->compression != DX9SPV_COMPRESSION_NONE ||
                (shader->offset + shader->size <= size &&
                 memcmp(shader->bytecode, data + shader->offset, shader->size) == 0));
    }
    for (uint32_t i = 0; i < effect->preshader_count; i++) {
        const char *text;
        require(dx9spv_print_preshader(compiler, effect->preshaders[i], &text) == DX9SPV_OK);
        for (; *text; text++)
            require(*text == '\n' || (*text >= ' ' && *text <= '~'));
    }
    const size_t calls = counter->calls;
    struct random random = {size};
    apply_every_pass(effect);
    set_every_parameter(effect, &random);
    apply_every_pass(effect);
    require(counter->calls == calls);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct counting_allocator counter;
    counting_allocator_init(&counter);
    dx9spv_compiler *compiler = dx9spv_compiler_create(&counter.allocator);
    dx9spv_effect *effect;
    const dx9spv_result result = dx9spv_is_effect(data, size)
                                     ? dx9spv_effect_open(compiler, data, size, &effect)
                                     : dx9spv_effect_open_shader(compiler, data, size, &effect);
    if (result == DX9SPV_OK) {
        use_effect(compiler, effect, data, size, &counter);
    } else {
        require(!effect && (result == DX9SPV_ERROR_INVALID_INPUT || result == DX9SPV_ERROR_LIMIT));
        require(strncmp(dx9spv_compiler_error(compiler), "byte ", strlen("byte ")) == 0);
    }
    dx9spv_effect_destroy(effect);
    dx9spv_compiler_destroy(compiler);
    require(counter.live_blocks == 0 &&
            counter.peak_bytes < (size_t)4 * DX9SPV_MAX_EFFECT_EXPANSION);
    return 0;
}
