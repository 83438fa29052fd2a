/* The input is an effect or a lone shader. The answer must be a located error, or an effect that
 * can be walked, set, printed and applied without a further allocation. After any sets and passes
 * it must agree with a new clone, which works everything out afresh. */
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
static void set_parameter(dx9spv_effect *effect, const dx9spv_parameter *parameter,
                          struct random *random)
{
    enum { MOST_NUMBERS = 32 };
    const uint32_t count =
        parameter->word_count < MOST_NUMBERS ? parameter->word_count : MOST_NUMBERS;
    uint32_t words[MOST_NUMBERS];
    float floats[MOST_NUMBERS];
    for (uint32_t k = 0; k < count; k++) {
        words[k] = random_word(random);
        floats[k] = (float)random_below(random, 6) - 2;
    }
    require((random_chance(random, 30)
                 ? dx9spv_effect_set_words(effect, parameter, words, count)
                 : dx9spv_effect_set_floats(effect, parameter, floats, count)) == DX9SPV_OK);
}

/* `storage` may be NULL. */
static void change_parameters(dx9spv_effect *effect, uint32_t *storage, struct random *random)
{
    for (uint32_t i = 0; i < effect->parameter_count; i++) {
        const dx9spv_parameter *parameter = effect->parameters[i];
        require(parameter->index == i);
        if (parameter->element_count && random_chance(random, 50))
            parameter = parameter->elements[random_below(random, parameter->element_count)];
        require(parameter->storage_offset + parameter->storage_size <= effect->storage_size);
        if (random_chance(random, 50))
            continue;
        if (storage && parameter->storage_size && random_chance(random, 70))
            storage[parameter->storage_offset / sizeof(*storage)] = random_below(random, 3);
        else
            set_parameter(effect, parameter, random);
    }
}

/* ---- Clones ---- */

static void require_same_registers(const void *a, const void *b, size_t register_size,
                                   const dx9spv_register_range *range, const uint8_t *filled)
{
    const size_t first = range->first * register_size;
    require(memcmp((const char *)a + first, (const char *)b + first,
                   range->count * register_size) == 0);
    require(memchr(filled + range->first, 0, range->count) == NULL);
}

static void require_same_stage(const dx9spv_applied_stage *a, const dx9spv_applied_stage *b)
{
    require(a->shader == b->shader && a->slot_mask == b->slot_mask &&
            a->texture_mask == b->texture_mask && a->filled_range_count == b->filled_range_count);
    require(memcmp(a->sampler_states, b->sampler_states, sizeof(a->sampler_states)) == 0);
    for (uint32_t i = 0; i < a->filled_range_count; i++) {
        const dx9spv_register_range *range = &a->filled_ranges[i];
        const dx9spv_registers *left = a->registers;
        const dx9spv_registers *right = b->registers;
        if (range->register_set == DX9SPV_REGISTER_SET_FLOAT)
            require_same_registers(left->floats, right->floats, sizeof(float[4]), range,
                                   b->filled_floats);
        else if (range->register_set == DX9SPV_REGISTER_SET_INT)
            require_same_registers(left->ints, right->ints, sizeof(int32_t[4]), range,
                                   b->filled_ints);
        else
            require_same_registers(left->bools, right->bools, sizeof(int32_t), range,
                                   b->filled_bools);
    }
}

/* Applies the effect's first pass, which it has, before and after a change. Returns the clone. */
static dx9spv_effect *compare_with_clone(dx9spv_effect *effect, uint32_t *storage,
                                         struct random *random)
{
    const dx9spv_applied_pass *updated;
    const dx9spv_applied_pass *fresh;
    dx9spv_effect *clone;
    dx9spv_effect_apply(effect, effect->techniques[0]->passes[0], &updated);
    change_parameters(effect, storage, random);
    require(dx9spv_effect_clone(effect, &clone) == DX9SPV_OK);
    dx9spv_effect_apply(effect, effect->techniques[0]->passes[0], &updated);
    require(dx9spv_effect_apply(clone, clone->techniques[0]->passes[0], &fresh) == DX9SPV_OK);
    require_same_stage(updated->vertex, fresh->vertex);
    require_same_stage(updated->pixel, fresh->pixel);
    for (uint32_t i = 0; i < fresh->pass->state_count; i++) {
        const dx9spv_parameter *a = updated->pass->states[i]->value;
        const dx9spv_parameter *b = fresh->pass->states[i]->value;
        require(a && b ? a->index == b->index &&
                             (a->word_count == 0 ||
                              memcmp(a->words, b->words, a->word_count * sizeof(uint32_t)) == 0)
                       : a == b);
    }
    return clone;
}

/* Each clone outlives the effect before it, and every other one has its numbers in storage. Returns
 * the last. */
static dx9spv_effect *use_clones(dx9spv_effect *effect, struct random *random)
{
    enum { GENERATIONS = 3 };
    if (effect->technique_count == 0 || effect->techniques[0]->pass_count == 0)
        return effect;
    for (uint32_t i = 0; i < GENERATIONS; i++) {
        uint32_t *storage = i % 2 ? malloc(effect->storage_size + !effect->storage_size) : NULL;
        require(dx9spv_effect_use_storage(effect, storage) == DX9SPV_OK);
        dx9spv_effect *clone = compare_with_clone(effect, storage, random);
        dx9spv_effect_destroy(effect);
        free(storage);
        effect = clone;
    }
    walk_values(effect->parameters, effect->parameter_count);
    apply_every_pass(effect);
    return effect;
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
    for (uint32_t i = 0; i < effect->parameter_count; i++)
        require(dx9spv_effect_find_parameter(effect, effect->parameters[i]->name) != NULL);
    apply_every_pass(effect);
    change_parameters(effect, NULL, &random);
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
        effect = use_clones(effect, &(struct random){size + 1});
    } else {
        require(!effect && (result == DX9SPV_ERROR_INVALID_INPUT || result == DX9SPV_ERROR_LIMIT));
        require(strncmp(dx9spv_compiler_error(compiler), "byte ", strlen("byte ")) == 0);
    }
    dx9spv_effect_destroy(effect);
    dx9spv_compiler_destroy(compiler);
    require(counter.live_blocks == 0 &&
            counter.peak_bytes < (size_t)8 * DX9SPV_MAX_EFFECT_EXPANSION);
    return 0;
}
