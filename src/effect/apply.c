/* Applying a pass. Opening sized everything for the largest use, so nothing here fails.
 *
 * A pass is arranged when it is new or a parameter that feeds a state has changed: its states are
 * computed and then added up in order. Otherwise its shaders and slots still stand, and only the
 * registers of changed parameters are filled again. */
#include "d3d9/numbers.h"
#include "effect/preshader.h"
#include "effect/registers.h"
#include "effect/storage.h"

/* Returns whether it had to run, which leaves its results in the effect's cells. */
static bool refresh_preshader(struct effect *effect, const struct preshader *preshader)
{
    uint64_t *ran_at = &effect->ran_at[preshader->view.index];
    bool is_stale = *ran_at == 0;
    for (uint32_t i = 0; i < preshader->inputs.count; i++) {
        const uint32_t root = preshader->inputs.items[i].root_index;
        if (uses_host_storage(effect))
            take_host_writes(effect, effect->view.parameters[root]);
        is_stale |= effect->changed_at[root] > *ran_at;
    }
    if (!is_stale)
        return false;
    preshader_run(preshader, effect->own_lines, effect->preshader_inputs, effect->cells);
    *ran_at = effect->clock;
    effect->applied.preshaders_run++;
    return true;
}

static uint32_t result_word(const struct effect *effect, const struct preshader *preshader,
                            uint32_t index, dx9spv_base_type type)
{
    const double value = effect->cells[cell_of(preshader, TABLE_FLOAT_OUT, index)];
    return convert_word(float_bits((float)value), DX9SPV_TYPE_FLOAT, type);
}

static void refresh_state(struct effect *effect, const dx9spv_effect_state *state)
{
    const struct preshader *preshader = (const struct preshader *)state->preshader;
    if (!refresh_preshader(effect, preshader))
        return;
    if (state->source == DX9SPV_SOURCE_ARRAY) {
        uint32_t index = result_word(effect, preshader, 0, DX9SPV_TYPE_INT);
        /* D3DX takes -1 for the first element, and skips the state for any other bad index. */
        if (index == UINT32_MAX)
            index = 0;
        const dx9spv_parameter *array = state->parameter;
        dx9spv_effect_state *own = writable(state);
        own->value = index < array->element_count ? array->elements[index] : NULL;
    } else {
        uint32_t *words = writable(state->value->words);
        for (uint32_t i = 0; i < state->value->word_count; i++)
            words[i] = result_word(effect, preshader, i, state->value->base_type);
    }
}

/* ---- Registers ---- */

/* Returns whether it filled any. */
static bool fill_from_preshader(struct effect *effect, struct stage *stage,
                                const struct preshader *preshader, bool only_if_changed)
{
    uint32_t *results = effect->preshader_results + preshader->first_result;
    if (refresh_preshader(effect, preshader))
        preshader_save_results(preshader, effect->cells, results);
    else if (only_if_changed)
        return false;
    for (uint32_t i = 0; i < preshader->outputs.count; i++) {
        const dx9spv_register_range *range = &preshader->outputs.items[i];
        const size_t width = register_width(range->register_set);
        memcpy(stage->words[range->register_set] + range->first * width, results,
               range->count * width * WORD_SIZE);
        results += range->count * width;
    }
    return true;
}

ALWAYS_INLINE void fill_from_parameters(const struct effect *effect, const struct stage *stage,
                                        const struct bindings *constants)
{
    const uint32_t *lines = effect->lines;
    const struct register_copy *end = constants->copies + constants->copy_count;
    for (const struct register_copy *copy = constants->copies; copy < end; copy++)
        copy_to_registers(copy, lines, stage->words[copy->set]);
}

/* Returns whether it filled any. */
ALWAYS_INLINE bool fill_from_changed_parameters(const struct effect *effect,
                                                const struct stage *stage,
                                                const struct bindings *constants)
{
    const uint64_t *changed_at = effect->changed_at;
    const uint64_t applied_at = effect->applied_at;
    bool has_filled = false;
    const struct register_copy *end = constants->copies + constants->copy_count;
    for (const struct register_copy *copy = constants->copies; copy < end; copy++) {
        if (changed_at[copy->parameter] > applied_at) {
            copy_to_registers(copy, effect->lines, stage->words[copy->set]);
            has_filled = true;
        }
    }
    return has_filled;
}

/* Returns whether any may have changed. To copy a host's lines costs no more than to compare them.
 */
ALWAYS_INLINE bool update_registers(struct effect *effect, struct stage *stage)
{
    const struct shader *shader = (const struct shader *)stage->view.shader;
    if (!shader)
        return false;
    const struct preshader *preshader = (const struct preshader *)shader->view.preshader;
    const bool has_run = preshader && fill_from_preshader(effect, stage, preshader, true);
    if (!uses_host_storage(effect))
        return fill_from_changed_parameters(effect, stage, &shader->constants) || has_run;
    fill_from_parameters(effect, stage, &shader->constants);
    return shader->constants.copy_count || has_run;
}

static void note_filled(struct stage *stage, dx9spv_register_range range)
{
    memset(stage->filled[range.register_set] + range.first, 1, range.count);
    stage->ranges[stage->view.filled_range_count++] = range;
}

static void fill_from_state(struct stage *stage, const dx9spv_effect_state *state)
{
    const dx9spv_register_set set = (dx9spv_register_set)state->type;
    const dx9spv_parameter *value = state->value;
    const uint32_t count = registers_for_words(set, value->word_count);
    uint32_t *words = stage->words[set] + (size_t)state->index * register_width(set);
    for (uint32_t i = 0; i < count * register_width(set); i++) {
        const uint32_t word = i < value->word_count ? value->words[i] : 0;
        words[i] = convert_word(word, value->base_type, type_of_set(set));
    }
    if (count)
        note_filled(stage, (dx9spv_register_range){set, state->index, count});
}

/* ---- Slots ---- */

ALWAYS_INLINE void set_slot_state(dx9spv_applied_stage *stage, uint32_t slot,
                                  const dx9spv_effect_state *state)
{
    const dx9spv_parameter *value = state->value;
    if (state->kind == DX9SPV_EFFECT_STATE_TEXTURE) {
        const bool is_texture = state->parameter && is_texture_type(value->base_type);
        stage->textures[slot] = is_texture ? value : NULL;
        stage->texture_mask |= 1U << slot;
        stage->slot_mask |= 1U << slot;
    } else if (state->kind == DX9SPV_EFFECT_STATE_SAMPLER_STATE && value->word_count) {
        stage->sampler_states[slot].values[state->type] = value->words[0];
        stage->sampler_states[slot].mask |= 1U << state->type;
        stage->slot_mask |= 1U << slot;
    }
}

/* An array fills `count` slots from `first` on. */
static void place_samplers(struct effect *effect, dx9spv_applied_stage *stage, uint32_t first,
                           uint32_t count, const dx9spv_parameter *samplers)
{
    if (!is_sampler_type(samplers->base_type))
        return;
    for (uint32_t i = 0, slot = first;
         i < count && i < item_count(samplers) && slot < DX9SPV_EFFECT_SAMPLER_COUNT; i++, slot++) {
        const dx9spv_parameter *sampler = item_of(samplers, i);
        if (sampler->state_count || !stage->samplers[slot])
            stage->samplers[slot] = sampler;
        stage->slot_mask |= 1U << slot;
        for (uint32_t k = 0; k < sampler->state_count; k++) {
            if (sampler->states[k]->preshader)
                refresh_state(effect, sampler->states[k]);
            if (sampler->states[k]->value)
                set_slot_state(stage, slot, sampler->states[k]);
        }
    }
}

/* For a state that may stand for a slot, numbered as SetTexture takes it. */
static void apply_slot_state(struct effect *effect, const dx9spv_effect_state *state)
{
    const bool is_vertex = state->index >= D3DVERTEXTEXTURESAMPLER0;
    const uint32_t slot = state->index - (is_vertex ? D3DVERTEXTEXTURESAMPLER0 : 0);
    struct stage *stage = &effect->stages[is_vertex ? DX9SPV_STAGE_VERTEX : DX9SPV_STAGE_PIXEL];
    if (state->kind == DX9SPV_EFFECT_STATE_SAMPLER)
        place_samplers(effect, &stage->view, slot, 1, state->value);
    else if (slot < DX9SPV_EFFECT_SAMPLER_COUNT)
        set_slot_state(&stage->view, slot, state);
}

/* ---- Arranging a pass ---- */

static void clear_stage(struct stage *stage)
{
    dx9spv_applied_stage *view = &stage->view;
    for (uint32_t slots = view->slot_mask; slots; slots &= slots - 1) {
        const uint32_t slot = lowest_bit(slots);
        view->samplers[slot] = NULL;
        view->textures[slot] = NULL;
        view->sampler_states[slot] = (dx9spv_sampler_states){0};
    }
    for (uint32_t i = 0; i < view->filled_range_count; i++) {
        const dx9spv_register_range *range = &stage->ranges[i];
        memset(stage->filled[range->register_set] + range->first, 0, range->count);
    }
    view->sets_shader = 0;
    view->shader = NULL;
    view->slot_mask = 0;
    view->texture_mask = 0;
    view->filled_range_count = 0;
}

static void apply_shader(struct effect *effect, struct stage *stage, const struct shader *shader)
{
    stage->view.shader = &shader->view;
    if (shader->view.preshader)
        fill_from_preshader(effect, stage, (const struct preshader *)shader->view.preshader, false);
    fill_from_parameters(effect, stage, &shader->constants);
    for (uint32_t i = 0; i < shader->filled.count; i++)
        note_filled(stage, shader->filled.items[i]);
    effect->may_overlap |= shader->has_overlap;
    for (uint32_t i = 0; i < shader->constants.count; i++) {
        const struct binding *binding = &shader->constants.items[i];
        const dx9spv_constant *constant = binding->constant;
        if (constant->register_set == DX9SPV_REGISTER_SET_SAMPLER)
            place_samplers(effect, &stage->view, constant->register_index, constant->register_count,
                           counterpart(effect, binding->parameter));
    }
}

/* Of a stage's shader states only the `chosen` one counts. */
static void apply_state(struct effect *effect, const dx9spv_effect_state *state,
                        const dx9spv_effect_state *const chosen[STAGE_COUNT])
{
    if (state->kind == DX9SPV_EFFECT_STATE_SHADER && state == chosen[state->type]) {
        const dx9spv_effect_shader *shader = state->value->shader;
        effect->stages[state->type].view.sets_shader = 1;
        if (shader && shader->stage == state->type)
            apply_shader(effect, &effect->stages[state->type], (const struct shader *)shader);
    } else if (sets_constants(state)) {
        fill_from_state(&effect->stages[stage_of_constants(state)], state);
        effect->may_overlap = true;
    } else {
        apply_slot_state(effect, state);
    }
}

static uint32_t change_of_stage(uint32_t stage)
{
    return stage == DX9SPV_STAGE_PIXEL ? DX9SPV_CHANGED_PIXEL_REGISTERS
                                       : DX9SPV_CHANGED_VERTEX_REGISTERS;
}

static void look_for_only_copies(struct effect *effect)
{
    effect->only_copies =
        uses_host_storage(effect) && !effect->may_overlap && effect->shared->state_input_count == 0;
    effect->changes_by_copies = 0;
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++) {
        const struct shader *shader = (const struct shader *)effect->stages[stage].view.shader;
        if (shader && !shader->only_copies)
            effect->only_copies = false;
        if (shader && shader->constants.copy_count)
            effect->changes_by_copies |= change_of_stage(stage);
    }
}

NEVER_INLINE static void arrange_pass(struct effect *effect, const dx9spv_pass *pass)
{
    const dx9spv_effect_state *chosen[STAGE_COUNT] = {NULL, NULL};
    for (uint32_t i = 0; i < pass->state_count; i++) {
        const dx9spv_effect_state *state = pass->states[i];
        if (state->preshader)
            refresh_state(effect, state);
        if (state->kind == DX9SPV_EFFECT_STATE_SHADER && state->value)
            chosen[state->type] = state;
    }
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++)
        clear_stage(&effect->stages[stage]);
    effect->may_overlap = false;
    for (uint32_t i = 0; i < pass->state_count; i++) {
        if (pass->states[i]->value)
            apply_state(effect, pass->states[i], chosen);
    }
    look_for_only_copies(effect);
    effect->is_arranged = true;
    effect->applied.pass = pass;
    effect->applied.changes =
        DX9SPV_CHANGED_STATES | DX9SPV_CHANGED_VERTEX_REGISTERS | DX9SPV_CHANGED_PIXEL_REGISTERS;
}

NEVER_INLINE static dx9spv_result apply_pass(struct effect *effect, const dx9spv_pass *pass)
{
    const struct shared_effect *shared = effect->shared;
    for (uint32_t i = 0; uses_host_storage(effect) && i < shared->state_input_count; i++)
        take_host_writes(effect, effect->view.parameters[shared->state_inputs[i]]);

    const bool may_have_changed = uses_host_storage(effect) || effect->clock != effect->applied_at;
    if (pass != effect->applied.pass || !effect->is_arranged ||
        (may_have_changed && effect->may_overlap)) {
        arrange_pass(effect, pass);
    } else if (may_have_changed) {
        if (update_registers(effect, &effect->stages[DX9SPV_STAGE_VERTEX]))
            effect->applied.changes |= DX9SPV_CHANGED_VERTEX_REGISTERS;
        if (update_registers(effect, &effect->stages[DX9SPV_STAGE_PIXEL]))
            effect->applied.changes |= DX9SPV_CHANGED_PIXEL_REGISTERS;
    }
    effect->applied_at = effect->clock;
    return DX9SPV_OK;
}

/* All of a sprite's apply. It calls nothing, and so has no registers to save. */
static void repeat_copies(struct effect *effect)
{
    const uint32_t *lines = effect->lines;
    effect->applied.changes |= effect->changes_by_copies;
    UNROLLED
    for (uint32_t i = 0; i < STAGE_COUNT; i++) {
        if (!(effect->changes_by_copies & change_of_stage(i)))
            continue;
        const struct bindings *constants =
            &((const struct shader *)effect->stages[i].view.shader)->constants;
        uint32_t *floats = effect->stages[i].words[DX9SPV_REGISTER_SET_FLOAT];
        const struct register_copy *end = constants->copies + constants->copy_count;
        for (const struct register_copy *copy = constants->copies; copy < end; copy++)
            copy_few_lines(floats + copy->to, lines + copy->from, copy->word_count);
    }
}

dx9spv_result dx9spv_effect_apply(dx9spv_effect *effect, const dx9spv_pass *pass,
                                  const dx9spv_applied_pass **applied)
{
    struct effect *own = (struct effect *)effect;
    if (applied)
        *applied = NULL;
    if (!effect || !pass || !applied || ((const struct pass *)pass)->owner != own)
        return DX9SPV_ERROR_INVALID_ARGUMENT;
    *applied = &own->applied;
    own->applied.preshaders_run = 0;
    own->applied.changes = own->changes_by_setters;
    own->changes_by_setters = 0;
    if (!own->only_copies || pass != own->applied.pass)
        return apply_pass(own, pass);
    repeat_copies(own);
    return DX9SPV_OK;
}
