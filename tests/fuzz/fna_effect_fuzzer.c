/* The input is an effect for the drop-in. It must give an error, or structures that can be walked
 * as FNA walks them. Its numbers are then overwritten in place, and a clone that outlives it
 * applies every pass. */
#include "fna/host.h"
#include "fuzzer.h"

#include <dx9spv/effect.h>
#include <stdlib.h>
#include <string.h>

static void require(bool condition)
{
    if (!condition)
        abort();
}

/* Each of these returns a sum of what it read, so that all of it is read. */

static size_t walk_type(const struct fna_type *type)
{
    size_t sum = type->rows;
    for (uint32_t i = 0; i < type->member_count; i++)
        sum += strlen(type->members[i].name) + walk_type(&type->members[i].type);
    return sum;
}

static size_t walk_object(const struct fna_effect *effect, const struct fna_value *value)
{
    const uint32_t index = *(const uint32_t *)value->data;
    require(index < effect->object_count);
    return strlen(effect->objects[index].named.text);
}

static size_t walk_states(const struct fna_effect *effect, const struct fna_state *states,
                          uint32_t count)
{
    size_t sum = 0;
    for (const struct fna_state *state = states; count--; state++)
        sum += state->value.type.base_type == DX9SPV_TYPE_TEXTURE
                   ? walk_object(effect, &state->value)
                   : *(const uint32_t *)state->value.data;
    return sum;
}

static bool is_sampler(const struct fna_value *value)
{
    return value->type.base_type >= DX9SPV_TYPE_SAMPLER &&
           value->type.base_type <= DX9SPV_TYPE_SAMPLER_CUBE;
}

/* FNA goes by the base type alone. */
static size_t walk_value(const struct fna_effect *effect, const struct fna_value *value)
{
    size_t sum = strlen(value->name) + walk_type(&value->type);
    require(value->data);
    if (is_sampler(value))
        return sum + walk_states(effect, value->data, value->count);
    if (value->type.base_type == DX9SPV_TYPE_STRING)
        return sum + walk_object(effect, value);
    for (uint32_t i = 0; i < value->count; i++)
        sum += ((const uint32_t *)value->data)[i];
    return sum;
}

static size_t walk_annotations(const struct fna_effect *effect, struct fna_annotations annotations)
{
    size_t sum = 0;
    for (uint32_t i = 0; i < annotations.count; i++)
        sum += walk_value(effect, &annotations.values[i]);
    return sum;
}

static size_t walk_effect(const struct fna_effect *effect)
{
    size_t sum = 0;
    for (uint32_t i = 0; i < effect->parameter_count; i++)
        sum += walk_value(effect, &effect->parameters[i].value) +
               walk_annotations(effect, effect->parameters[i].annotations);
    for (uint32_t i = 0; i < effect->technique_count; i++) {
        const struct fna_technique *technique = &effect->techniques[i];
        sum += strlen(technique->name) + walk_annotations(effect, technique->annotations);
        for (uint32_t k = 0; k < technique->pass_count; k++)
            sum += strlen(technique->passes[k].name) +
                   walk_annotations(effect, technique->passes[k].annotations);
    }
    return sum;
}

static void overwrite_numbers(const struct fna_effect *effect, const uint8_t *data, size_t size)
{
    size_t at = 0;
    for (uint32_t i = 0; i < effect->parameter_count; i++) {
        const struct fna_value *value = &effect->parameters[i].value;
        for (uint32_t k = 0; value->type.base_type < DX9SPV_TYPE_STRING && k < value->count; k++)
            memcpy((uint32_t *)value->data + k, data + at++ * 4 % (size - 3), 4);
    }
}

static void check_slots(const struct fna_effect *effect, struct fna_slots slots)
{
    for (uint32_t i = 0; i < slots.count; i++) {
        require(slots.slots[i].number < DX9SPV_EFFECT_SAMPLER_COUNT);
        walk_states(effect, slots.slots[i].states, slots.slots[i].state_count);
        texture_of(effect, &slots.slots[i]);
    }
}

static void check_applied(const struct host *host, const struct fna_effect *effect)
{
    walk_states(effect, host->changes.states, host->changes.state_count);
    check_slots(effect, host->changes.vertex);
    check_slots(effect, host->changes.pixel);
    for (uint32_t stage = 0; stage < 2; stage++) {
        const uint8_t *version = host->bound[stage];
        require(!version || version[2] == 0xfe + stage);
    }
}

static void apply_passes(struct host *host, struct fna_effect *effect)
{
    enum { MOST_PASSES = 64 };
    const size_t allocations = host->counter.calls;
    uint32_t applied = 0;
    for (uint32_t i = 0; i < effect->technique_count; i++) {
        MOJOSHADER_effectSetTechnique(effect, &effect->techniques[i]);
        /* One more than there are. */
        for (uint32_t k = 0; k <= effect->technique->pass_count && applied++ < MOST_PASSES; k++) {
            apply_afresh(effect, k, &host->changes);
            MOJOSHADER_effectCommitChanges(effect);
            check_applied(host, effect);
        }
    }
    require(host->counter.calls == allocations);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct host *host;
    if (!host)
        host = create_host();
    struct fna_effect *effect =
        MOJOSHADER_compileEffect(data, (uint32_t)size, NULL, 0, NULL, 0, &host->backend);
    if (effect->error_count) {
        require(*effect->errors->message);
    } else {
        apply_passes(host, effect);
        struct fna_effect *clone = MOJOSHADER_cloneEffect(effect);
        require(clone && clone->parameter_count == effect->parameter_count);
        const volatile size_t read = walk_effect(effect) + walk_effect(clone);
        (void)read;
        MOJOSHADER_deleteEffect(effect);
        effect = clone;
        overwrite_numbers(effect, data, size);
        apply_passes(host, effect);
    }
    MOJOSHADER_deleteEffect(effect);
    require(host->live_shaders == 0 && host->counter.live_blocks == 0);
    host->bound[0] = host->bound[1] = NULL;
    return 0;
}
