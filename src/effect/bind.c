/* Ties constant tables and states to parameters, and sizes everything that a pass will write. What
 * is charged here bounds the time of applying a pass. */
#include "bytecode/opcodes.h"
#include "effect/loader.h"
#include "effect/preshader.h"
#include "effect/registers.h"
#include "effect/storage.h"

/* The work of putting samplers in their slots. */
static bool charge_samplers(struct loader *loader, const dx9spv_parameter *samplers)
{
    uint64_t state_count = 0;
    for (uint32_t i = 0; is_sampler_type(samplers->base_type) && i < item_count(samplers); i++)
        state_count += 1 + item_of(samplers, i)->state_count;
    return loader_charge(loader, state_count);
}

/* `file` is for the constant's set, or NULL for a sampler. */
static bool bind_constant(struct loader *loader, const dx9spv_constant *constant,
                          dx9spv_register_range *file, struct bindings *bindings)
{
    const dx9spv_parameter *parameter = loader_look_up(loader, constant->name);
    if (!parameter) {
        report_warning(loader->diagnostics, place_of(loader, (const uint8_t *)constant->name),
                       "the constant '%.100s' is no parameter of the effect, so it stays unset",
                       constant->name);
        return loader_may_go_on(loader);
    }
    bindings->items[bindings->count++] =
        (struct binding){constant, parameter, root_of(parameter)->view.index, false};
    if (!file)
        return charge_samplers(loader, parameter);
    return loader_reserve_registers(loader, file, constant->register_index,
                                    constant->register_count) &&
           loader_charge(loader, (uint64_t)constant->register_count * LINE_SIZE);
}

/* A shader has `files` for all numeric sets. A preshader has one, and takes only floats. */
static bool bind_table(struct loader *loader, const dx9spv_constant_table *table,
                       dx9spv_register_range *files, bool is_shader, struct bindings *bindings)
{
    const uint32_t count = table ? table->constant_count : 0;
    bindings->items = loader_allocate(loader, count, sizeof(struct binding));
    for (uint32_t i = 0; bindings->items && i < count; i++) {
        const dx9spv_constant *constant = table->constants[i];
        const dx9spv_register_set set = constant->register_set;
        if (constant->register_count == 0 || (!is_shader && set != DX9SPV_REGISTER_SET_FLOAT))
            continue;
        dx9spv_register_range *file =
            set == DX9SPV_REGISTER_SET_SAMPLER ? NULL : &files[is_shader ? set : 0];
        if (!bind_constant(loader, constant, file, bindings))
            return false;
    }
    return bindings->items != NULL;
}

static bool bind_preshader(struct loader *loader, struct preshader *preshader)
{
    loader->position = loader->shared->file + preshader->view.offset;
    struct bindings *inputs = &preshader->inputs;
    if (!bind_table(loader, preshader->constant_table, &preshader->extents[TABLE_INPUT], false,
                    inputs))
        return false;
    /* In a host's storage, each is compared as a whole. */
    for (uint32_t i = 0; i < inputs->count; i++) {
        if (!loader_charge(loader,
                           root_of(inputs->items[i].parameter)->view.storage_size / LINE_SIZE))
            return false;
    }
    return plan_copies(loader, inputs) && preshader_compile(loader, preshader);
}

/* The i# that `loop` instructions read, as bits. Every profile that has them encodes lengths. */
static uint32_t find_loop_registers(const dx9spv_effect_shader *shader)
{
    const size_t token_count = shader->size / TOKEN_SIZE;
    uint32_t registers = 0;
    for (size_t i = 1; i + 2 < token_count;) {
        const uint32_t token = word_at(shader->bytecode, (uint32_t)i);
        const uint32_t counter = register_index(word_at(shader->bytecode, (uint32_t)i + 2));
        if ((uint16_t)token == OP_LOOP && counter < 32)
            registers |= 1U << counter;
        i += 1 + (is_comment(token) ? comment_length(token) : instruction_length(token));
    }
    return registers;
}

/* Microsoft's compiler expects a lone count n as (n, 0, 1, 0). Wine leaves the step 0, which is as
 * good for `rep`. */
static void mark_loop_counts(struct shader *shader)
{
    bool has_searched = false;
    uint32_t loop_registers = 0;
    for (uint32_t i = 0; i < shader->constants.count; i++) {
        struct binding *binding = &shader->constants.items[i];
        const dx9spv_constant *constant = binding->constant;
        if (constant->register_set != DX9SPV_REGISTER_SET_INT)
            continue;
        if (!has_searched)
            loop_registers = find_loop_registers(&shader->view);
        has_searched = true;
        for (uint32_t k = 0; k < constant->register_count && constant->register_index + k < 32; k++)
            binding->needs_loop_step |= loop_registers >> (constant->register_index + k) & 1;
    }
}

static bool bind_shader(struct loader *loader, struct shader *shader)
{
    loader->position = shader->view.bytecode;
    struct stage_room *room = &loader->shared->room.stages[shader->view.stage];
    if (!bind_table(loader, shader->view.constant_table, room->files, true, &shader->constants))
        return false;
    mark_loop_counts(shader);
    const struct preshader *preshader = (const struct preshader *)shader->view.preshader;
    for (uint32_t i = 0; preshader && i < preshader->outputs.count; i++) {
        const dx9spv_register_range range = preshader->outputs.items[i];
        make_room_for(&room->files[range.register_set].count, range.first + range.count);
        mark_registers(loader, range);
    }
    for (uint32_t i = 0; i < shader->constants.count; i++) {
        const dx9spv_constant *constant = shader->constants.items[i].constant;
        const dx9spv_register_range range = {constant->register_set, constant->register_index,
                                             constant->register_count};
        if (range.register_set != DX9SPV_REGISTER_SET_SAMPLER)
            shader->has_overlap |= mark_registers(loader, range);
    }
    if (!keep_marked_ranges(loader, &shader->filled) || !plan_copies(loader, &shader->constants))
        return false;
    make_room_for(&room->shader_range_count, shader->filled.count);
    shader->only_copies = !preshader;
    for (uint32_t i = 0; i < shader->constants.copy_count; i++) {
        const struct register_copy *copy = &shader->constants.copies[i];
        shader->only_copies &= copy->is_plain && copy->set == DX9SPV_REGISTER_SET_FLOAT &&
                               copy->word_count <= FEW_WORDS;
    }
    return true;
}

/* ---- States ---- */

static void note_state_input(struct loader *loader, const dx9spv_parameter *parameter)
{
    struct root *root = root_of(parameter);
    if (parameter->word_count == 0 || root->feeds_states)
        return;
    root->feeds_states = true;
    loader_add(loader, &root->view.index, sizeof(uint32_t));
}

static void note_state_inputs(struct loader *loader, const dx9spv_effect_state *const *states,
                              uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        const struct preshader *preshader = (const struct preshader *)states[i]->preshader;
        if (states[i]->parameter)
            note_state_input(loader, states[i]->parameter);
        for (uint32_t k = 0; preshader && k < preshader->inputs.count; k++)
            note_state_input(loader, preshader->inputs.items[k].parameter);
    }
}

/* Makes room for what a state such as VertexShaderConstantF[4] writes. */
static bool reserve_state_constants(struct loader *loader, const dx9spv_effect_state *state)
{
    struct stage_room *room = &loader->shared->room.stages[stage_of_constants(state)];
    const dx9spv_register_set set = (dx9spv_register_set)state->type;
    const dx9spv_parameter *value = state->value ? state->value : state->parameter->elements[0];
    return loader_charge(loader, (uint64_t)value->word_count * WORD_SIZE) &&
           loader_reserve_registers(loader, &room->files[set], state->index,
                                    registers_for_words(set, value->word_count));
}

static bool bind_pass(struct loader *loader, const dx9spv_pass *pass)
{
    uint32_t range_counts[STAGE_COUNT] = {0, 0};
    note_state_inputs(loader, pass->states, pass->state_count);
    for (uint32_t i = 0; i < pass->state_count; i++) {
        const dx9spv_effect_state *state = pass->states[i];
        if (state->parameter && !charge_samplers(loader, state->parameter))
            return false;
        if (!sets_constants(state))
            continue;
        if (!reserve_state_constants(loader, state))
            return false;
        const dx9spv_stage stage = stage_of_constants(state);
        make_room_for(&loader->shared->room.stages[stage].state_range_count, ++range_counts[stage]);
    }
    return true;
}

static bool bind_states(struct loader *loader)
{
    const dx9spv_effect *effect = &loader->effect->view;
    struct shared_effect *shared = loader->shared;
    loader->position = shared->file;
    for (uint32_t i = 0; i < effect->parameter_count; i++) {
        for (uint32_t k = 0; k < item_count(effect->parameters[i]); k++) {
            const dx9spv_parameter *item = item_of(effect->parameters[i], k);
            note_state_inputs(loader, item->states, item->state_count);
        }
    }
    for (uint32_t i = 0; i < effect->technique_count; i++) {
        for (uint32_t k = 0; k < effect->techniques[i]->pass_count; k++) {
            if (!bind_pass(loader, effect->techniques[i]->passes[k]))
                return false;
        }
    }
    shared->state_inputs = loader_keep(loader, sizeof(uint32_t), &shared->state_input_count);
    return shared->state_inputs != NULL;
}

bool bind_programs(struct loader *loader)
{
    dx9spv_effect *effect = &loader->effect->view;
    /* No overflow: a value has at most four lines, and was charged for more bytes than that. */
    for (uint32_t i = 0; i < effect->parameter_count; i++) {
        struct root *root = writable(effect->parameters[i]);
        effect->storage_size = lay_out_lines(&root->view, effect->storage_size);
        if (root->view.base_type == DX9SPV_TYPE_FLOAT && !root->view.elements)
            root->float_shape = (uint8_t)shape_key(&root->view);
    }
    for (uint32_t i = 0; i < effect->preshader_count; i++) {
        if (!bind_preshader(loader, writable(effect->preshaders[i])))
            return false;
    }
    for (uint32_t i = 0; i < effect->shader_count; i++) {
        if (!bind_shader(loader, writable(effect->shaders[i])))
            return false;
    }
    return bind_states(loader);
}
