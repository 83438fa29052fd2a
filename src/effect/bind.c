/* Ties constant tables to parameters, and sizes the registers for all that will be written. */
#include "bytecode/opcodes.h"
#include "effect/loader.h"

/* `files` has the file for each register set that the program takes, else NULL. */
static bool bind_constant(struct loader *loader, const dx9spv_constant *constant,
                          struct register_file *const files[NUMERIC_SET_COUNT],
                          struct bindings *bindings)
{
    enum { REGISTER_SIZE = 4 * WORD_SIZE };
    const bool is_sampler = constant->register_set == DX9SPV_REGISTER_SET_SAMPLER;
    const bool is_shader = files[DX9SPV_REGISTER_SET_BOOL] != NULL;
    if (!is_shader && constant->register_set != DX9SPV_REGISTER_SET_FLOAT)
        return true;
    if (constant->register_count == 0)
        return true;
    const dx9spv_parameter *parameter = loader_look_up(loader, constant->name);
    if (!parameter) {
        report_warning(loader->diagnostics, place_of(loader, (const uint8_t *)constant->name),
                       "the constant '%.100s' is no parameter of the effect, so it stays unset",
                       constant->name);
        return loader_may_go_on(loader);
    }
    bindings->items[bindings->count++] = (struct binding){constant, parameter, false};
    /* Constants may overlap, so the charge is what bounds the time of applying a pass. */
    return is_sampler ||
           (loader_reserve_registers(loader, files[constant->register_set],
                                     constant->register_index, constant->register_count) &&
            loader_charge(loader, (uint64_t)constant->register_count * REGISTER_SIZE));
}

static bool bind_table(struct loader *loader, const dx9spv_constant_table *table,
                       struct register_file *const files[NUMERIC_SET_COUNT],
                       struct bindings *bindings)
{
    if (!table)
        return true;
    bindings->items = loader_allocate(loader, table->constant_count, sizeof(struct binding));
    for (uint32_t i = 0; bindings->items && i < table->constant_count; i++) {
        if (!bind_constant(loader, table->constants[i], files, bindings))
            return false;
    }
    return bindings->items != NULL;
}

static bool bind_preshader(struct loader *loader, struct preshader *preshader)
{
    loader->position = loader->effect->file + preshader->view.offset;
    struct register_file *const files[NUMERIC_SET_COUNT] = {
        [DX9SPV_REGISTER_SET_FLOAT] = &preshader->input_file,
    };
    if (!bind_table(loader, preshader->constant_table, files, &preshader->inputs))
        return false;
    for (uint32_t set = 0; set < NUMERIC_SET_COUNT; set++) {
        struct register_file *file = &preshader->outputs[set];
        if (file->count && !loader_allocate_registers(loader, file))
            return false;
    }
    /* Each run clears them. */
    const uint32_t working_count = preshader->input_file.count + preshader->temporary_file.count;
    return loader_charge(loader, (uint64_t)working_count * 4 * WORD_SIZE) &&
           loader_reserve_registers(loader, &loader->effect->preshader_inputs, 0,
                                    preshader->input_file.count) &&
           loader_reserve_registers(loader, &loader->effect->preshader_temporaries, 0,
                                    preshader->temporary_file.count);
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
    const struct preshader *preshader = (const struct preshader *)shader->view.preshader;
    struct register_file *files[NUMERIC_SET_COUNT];
    for (uint32_t set = 0; set < NUMERIC_SET_COUNT; set++) {
        files[set] = &loader->effect->stages[shader->view.stage].files[set];
        const struct register_file *output = preshader ? &preshader->outputs[set] : NULL;
        if (output && output->count &&
            !loader_reserve_registers(loader, files[set], output->first, output->count))
            return false;
    }
    if (!bind_table(loader, shader->view.constant_table, files, &shader->constants))
        return false;
    mark_loop_counts(shader);
    return true;
}

static bool allocate_stage(struct loader *loader, struct stage *stage)
{
    for (uint32_t set = 0; set < NUMERIC_SET_COUNT; set++) {
        if (!loader_allocate_registers(loader, &stage->files[set]))
            return false;
    }
    const struct register_file *floats = &stage->files[DX9SPV_REGISTER_SET_FLOAT];
    const struct register_file *ints = &stage->files[DX9SPV_REGISTER_SET_INT];
    const struct register_file *bools = &stage->files[DX9SPV_REGISTER_SET_BOOL];
    stage->registers = (dx9spv_registers){
        .size = sizeof(dx9spv_registers),
        .float_count = floats->count,
        .int_count = ints->count,
        .bool_count = bools->count,
        .floats = (const void *)floats->words,
        .ints = (const int32_t *)ints->words,
        .bools = (const int32_t *)bools->words,
    };
    stage->view.registers = &stage->registers;
    stage->view.filled_floats = floats->filled;
    stage->view.filled_ints = ints->filled;
    stage->view.filled_bools = bools->filled;
    return true;
}

bool bind_programs(struct loader *loader)
{
    struct effect *effect = loader->effect;
    for (uint32_t i = 0; i < effect->view.preshader_count; i++) {
        if (!bind_preshader(loader, writable(effect->view.preshaders[i])))
            return false;
    }
    for (uint32_t i = 0; i < effect->view.shader_count; i++) {
        if (!bind_shader(loader, writable(effect->view.shaders[i])))
            return false;
    }
    return loader_allocate_registers(loader, &effect->preshader_inputs) &&
           loader_allocate_registers(loader, &effect->preshader_temporaries) &&
           allocate_stage(loader, &effect->stages[DX9SPV_STAGE_VERTEX]) &&
           allocate_stage(loader, &effect->stages[DX9SPV_STAGE_PIXEL]);
}
