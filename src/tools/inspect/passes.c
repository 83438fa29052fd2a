#include "tools/inspect/passes.h"

#include "base/float_text.h"
#include "tools/inspect/names.h"
#include "tools/os/memory.h"

#include <stdlib.h>

static bool is_meant(const char *wanted, const char *name, uint32_t number)
{
    int64_t value;
    if (!wanted || strcmp(wanted, name) == 0)
        return true;
    return integer_from_text(wanted, strlen(wanted), &value) && value == number;
}

bool pick_passes(struct buffer *picked, const dx9spv_effect *effect, const char *technique,
                 const char *pass)
{
    bool has_technique = !technique;
    for (uint32_t i = 0; i < effect->technique_count; i++) {
        if (!is_meant(technique, effect->techniques[i]->name, i))
            continue;
        has_technique = true;
        for (uint32_t j = 0; j < effect->techniques[i]->pass_count; j++) {
            const struct pass_number number = {i, j};
            if (is_meant(pass, numbered_pass(effect, number)->name, j))
                buffer_append(picked, &number, sizeof(number));
        }
    }
    return has_technique;
}

const dx9spv_parameter *shaders_of_state(const dx9spv_effect_state *state)
{
    if (state->kind != DX9SPV_EFFECT_STATE_SHADER)
        return NULL;
    return state->source == DX9SPV_SOURCE_ARRAY ? state->parameter : state->value;
}

/* ---- Uses ---- */

static int compare_uses(const void *left_use, const void *right_use)
{
    const struct shader_use *left = left_use;
    const struct shader_use *right = right_use;
    if (left->parameter != right->parameter)
        return (uintptr_t)left->parameter < (uintptr_t)right->parameter ? -1 : 1;
    if (left->pass.technique != right->pass.technique)
        return left->pass.technique < right->pass.technique ? -1 : 1;
    return (left->pass.pass > right->pass.pass) - (left->pass.pass < right->pass.pass);
}

static void add_uses(struct shader_uses *all, const dx9spv_parameter *parameter,
                     const struct shader_use *uses, uint32_t count)
{
    for (uint32_t i = 0; i < parameter->element_count; i++)
        add_uses(all, parameter->elements[i], uses, count);
    if (!parameter->shader)
        return;
    struct shader_uses *own = &all[parameter->shader->index];
    for (uint32_t i = 0; i < count && own->count + i < MAX_NAMED_USES; i++)
        own->first[own->count + i] = (struct shader_use){uses[i].pass, parameter};
    own->count += count;
}

struct shader_uses *find_shader_uses(const dx9spv_effect *effect, const struct buffer *picked)
{
    struct buffer found = heap_buffer();
    const struct pass_number *numbers = picked->data;
    for (size_t i = 0; i < picked->size / sizeof(*numbers); i++) {
        const dx9spv_pass *pass = numbered_pass(effect, numbers[i]);
        for (uint32_t j = 0; j < pass->state_count; j++) {
            const struct shader_use use = {numbers[i], shaders_of_state(pass->states[j])};
            if (use.parameter)
                buffer_append(&found, &use, sizeof(use));
        }
    }
    /* In this order an array is walked once, however many passes choose from it. */
    struct shader_use *uses = found.data;
    const uint32_t count = (uint32_t)(found.size / sizeof(*uses));
    if (count)
        qsort(uses, count, sizeof(*uses), compare_uses);
    struct shader_uses *all = need_memory(calloc(effect->shader_count + 1, sizeof(*all)));
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        while (end < count && uses[end].parameter == uses[first].parameter)
            end++;
        add_uses(all, uses[first].parameter, uses + first, end - first);
    }
    buffer_free(&found);
    return all;
}

void append_name_or_number(struct buffer *text, const char *name, uint32_t number)
{
    if (*name)
        append_short_name(text, name);
    else
        buffer_printf(text, "%u", number);
}

void append_shader_uses(struct buffer *text, const dx9spv_effect *effect,
                        const struct shader_uses *uses, const char *comment)
{
    for (uint32_t i = 0; i < uses->count && i < MAX_NAMED_USES; i++) {
        const struct pass_number number = uses->first[i].pass;
        const dx9spv_parameter *parameter = uses->first[i].parameter;
        buffer_printf(text, "%s technique ", comment);
        append_name_or_number(text, effect->techniques[number.technique]->name, number.technique);
        buffer_printf(text, ", pass ");
        append_name_or_number(text, numbered_pass(effect, number)->name, number.pass);
        buffer_printf(text, ": %s shader%s",
                      parameter->shader->stage == DX9SPV_STAGE_VERTEX ? "vertex" : "pixel",
                      *parameter->name ? " " : "");
        append_short_name(text, parameter->name);
        if (parameter->parent && parameter->parent->element_count)
            buffer_printf(text, "[%u]", parameter->index);
        buffer_printf(text, "\n");
    }
    if (uses->count > MAX_NAMED_USES)
        buffer_printf(text, "%s and %u more passes\n", comment, uses->count - MAX_NAMED_USES);
    if (!uses->count)
        buffer_printf(text, "%s in no pass\n", comment);
}
