/* Applying a pass. Opening sized every register file for the largest use, so nothing here fails. */
#include "effect/preshader.h"
#include "effect/registers.h"

static bool is_stale(const struct preshader *preshader)
{
    for (uint32_t i = 0; i < preshader->inputs.count; i++) {
        if (root_of(preshader->inputs.items[i].parameter)->changed_at > preshader->ran_at)
            return true;
    }
    return preshader->ran_at == 0;
}

/* Returns whether it had to run. */
static bool refresh_preshader(struct effect *effect, struct preshader *preshader)
{
    if (!is_stale(preshader))
        return false;
    preshader_run(preshader, effect->preshader_inputs.words, effect->preshader_temporaries.words);
    preshader->ran_at = effect->clock;
    effect->applied.preshaders_run++;
    return true;
}

static uint32_t result_word(const struct preshader *preshader, uint32_t index,
                            dx9spv_base_type type)
{
    const struct register_file *floats = &preshader->outputs[DX9SPV_REGISTER_SET_FLOAT];
    const uint32_t at = index - floats->first * 4;
    return at < floats->count * 4 ? convert_word(floats->words[at], DX9SPV_TYPE_FLOAT, type) : 0;
}

static void refresh_state(struct effect *effect, dx9spv_effect_state *state)
{
    struct preshader *preshader = writable(state->preshader);
    if (!preshader || !refresh_preshader(effect, preshader))
        return;
    if (state->source == DX9SPV_SOURCE_ARRAY) {
        uint32_t index = result_word(preshader, 0, DX9SPV_TYPE_INT);
        /* D3DX takes -1 for the first element, and skips the state for any other bad index. */
        if (index == UINT32_MAX)
            index = 0;
        const dx9spv_parameter *array = state->parameter;
        state->value = index < array->element_count ? array->elements[index] : NULL;
    } else {
        uint32_t *words = writable(state->value->words);
        for (uint32_t i = 0; i < state->value->word_count; i++)
            words[i] = result_word(preshader, i, state->value->base_type);
    }
}

/* An array fills `count` slots from `first` on. */
static void place_samplers(struct stage *stage, uint32_t first, uint32_t count,
                           const dx9spv_parameter *sampler)
{
    if (!is_sampler_type(sampler->base_type))
        return;
    const uint32_t available = sampler->elements ? sampler->element_count : 1;
    for (uint32_t i = 0; i < count && i < available && first + i < DX9SPV_EFFECT_SAMPLER_COUNT; i++)
        stage->view.samplers[first + i] = sampler->elements ? sampler->elements[i] : sampler;
}

static void apply_shader(struct effect *effect, struct stage *stage, const struct shader *shader)
{
    struct preshader *preshader = writable(shader->view.preshader);
    if (preshader) {
        refresh_preshader(effect, preshader);
        for (uint32_t set = 0; set < NUMERIC_SET_COUNT; set++)
            registers_store_filled(&stage->files[set], &preshader->outputs[set]);
    }
    for (uint32_t i = 0; i < shader->constants.count; i++) {
        const struct binding *binding = &shader->constants.items[i];
        const dx9spv_constant *constant = binding->constant;
        if (constant->register_set == DX9SPV_REGISTER_SET_SAMPLER)
            place_samplers(stage, constant->register_index, constant->register_count,
                           binding->parameter);
        else
            registers_store_parameter(&stage->files[constant->register_set], binding);
    }
}

/* Of a stage's shader states only the `chosen` one counts. */
static void apply_state(struct effect *effect, const dx9spv_effect_state *state,
                        const dx9spv_effect_state *const chosen[STAGE_COUNT])
{
    enum { FIRST_VERTEX_SAMPLER = 257 }; /* D3DVERTEXTEXTURESAMPLER0 */
    if (state->kind == DX9SPV_EFFECT_STATE_SHADER && state == chosen[state->type]) {
        struct stage *stage = &effect->stages[state->type];
        stage->view.sets_shader = 1;
        const dx9spv_effect_shader *shader = state->value->shader;
        stage->view.shader = shader && shader->stage == state->type ? shader : NULL;
        if (stage->view.shader)
            apply_shader(effect, stage, (const struct shader *)stage->view.shader);
    } else if (state->kind == DX9SPV_EFFECT_STATE_SAMPLER) {
        const bool is_vertex = state->index >= FIRST_VERTEX_SAMPLER;
        place_samplers(&effect->stages[is_vertex ? DX9SPV_STAGE_VERTEX : DX9SPV_STAGE_PIXEL],
                       state->index - (is_vertex ? FIRST_VERTEX_SAMPLER : 0), 1, state->value);
    } else if (sets_constants(state)) {
        registers_store_words(file_of_state(effect, state), state->index, state->value);
    }
}

static void begin_stage(struct stage *stage)
{
    stage->view.sets_shader = 0;
    stage->view.shader = NULL;
    for (uint32_t slot = 0; slot < DX9SPV_EFFECT_SAMPLER_COUNT; slot++) {
        stage->view.samplers[slot] = NULL;
        stage->view.textures[slot] = NULL;
    }
    for (uint32_t set = 0; set < NUMERIC_SET_COUNT; set++)
        memset(stage->files[set].filled, 0, stage->files[set].count);
}

static void refresh_samplers(struct effect *effect, struct stage *stage)
{
    for (uint32_t slot = 0; slot < DX9SPV_EFFECT_SAMPLER_COUNT; slot++) {
        const dx9spv_parameter *sampler = stage->view.samplers[slot];
        for (uint32_t i = 0; sampler && i < sampler->state_count; i++) {
            const dx9spv_effect_state *state = sampler->states[i];
            refresh_state(effect, writable(state));
            if (state->kind == DX9SPV_EFFECT_STATE_TEXTURE && state->value)
                stage->view.textures[slot] =
                    is_texture_type(state->value->base_type) ? state->value : NULL;
        }
    }
}

static void apply_pass(struct effect *effect, const dx9spv_pass *pass)
{
    effect->applied.pass = pass;
    effect->applied.preshaders_run = 0;
    const dx9spv_effect_state *chosen[STAGE_COUNT] = {NULL, NULL};
    for (uint32_t i = 0; i < pass->state_count; i++) {
        const dx9spv_effect_state *state = pass->states[i];
        refresh_state(effect, writable(state));
        if (state->kind == DX9SPV_EFFECT_STATE_SHADER && state->value)
            chosen[state->type] = state;
    }
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++)
        begin_stage(&effect->stages[stage]);
    for (uint32_t i = 0; i < pass->state_count; i++) {
        if (pass->states[i]->value)
            apply_state(effect, pass->states[i], chosen);
    }
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++)
        refresh_samplers(effect, &effect->stages[stage]);
}

dx9spv_result dx9spv_effect_apply(dx9spv_effect *effect, const dx9spv_pass *pass,
                                  const dx9spv_applied_pass **applied)
{
    struct effect *own = (struct effect *)effect;
    if (applied)
        *applied = NULL;
    if (!effect || !pass || !applied || ((const struct pass *)pass)->owner != own)
        return DX9SPV_ERROR_INVALID_ARGUMENT;
    apply_pass(own, pass);
    *applied = &own->applied;
    return DX9SPV_OK;
}
