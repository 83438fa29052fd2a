#include "lift/lift.h"

#include "lift/constants.h"
#include "lift/debug_names.h"
#include "lift/flow.h"
#include "lift/instructions.h"
#include "lift/outputs.h"
#include "lift/results.h"
#include "lift/sampling.h"

bool lifter_init(struct lifter *lifter, struct diagnostics *diagnostics,
                 const dx9spv_allocator *allocator)
{
    lifter->banks = NULL;
    lifter->diagnostics = diagnostics;
    const struct buffer empty = {.allocator = allocator};
    struct constant_file *constants = &lifter->constants;
    lifter->flow.open_ifs = lifter->flow.open_loops = empty;
    constants->definitions = constants->indexed_definitions = empty;
    constants->loads = constants->key_memory = empty;
    return ir_init(lifter->ir, allocator);
}

void lifter_free(struct lifter *lifter)
{
    ir_free(lifter->ir);
    buffer_free(&lifter->flow.open_ifs);
    buffer_free(&lifter->flow.open_loops);
    buffer_free(&lifter->constants.loads);
    buffer_free(&lifter->constants.definitions);
    buffer_free(&lifter->constants.indexed_definitions);
    buffer_free(&lifter->constants.key_memory);
}

static bool reset(struct lifter *lifter, bool is_software)
{
    const enum profile profile = lifter->profile;
    const dx9spv_options *options = lifter->options;
    lifter->is_pixel = is_pixel_profile(profile);
    lifter->is_ps_1_x = lifter->is_pixel && profile <= PS_1_4;
    lifter->is_model_3 = profile_table[profile].encoding == ENCODING_3_X;
    lifter->is_strict = options->float_mode == DX9SPV_FLOAT_STRICT;
    lifter->fuses_mad = !lifter->is_pixel && !lifter->is_strict &&
                        !has_option(lifter, DX9SPV_OPTION_NO_INVARIANT_POSITION);
    lifter->dynamic_state = options->specialized_state | options->uniform_state;
    lifter->has_plain_textures = has_plain_textures(lifter);
    memset(&lifter->tables, 0, sizeof(lifter->tables));
    ir_reset(lifter->ir, lifter->is_pixel);
    lifter->ir->preserves_nan =
        lifter->is_strict && has_feature(lifter, DX9SPV_FEATURE_PRESERVE_NAN);
    if (lifter->listing)
        attach_listing(lifter);
    reset_registers(lifter);
    reset_locations(&lifter->locations, options->linkage);
    reset_flow(&lifter->flow);
    return reset_constants(lifter, is_software) || report_out_of_memory(lifter->diagnostics);
}

/* Both halves of a co-issued pair read their sources before either writes. */
static const struct instruction *lift_pair(struct lifter *lifter, const struct instruction *first)
{
    const uint32_t slot = target_of(lifter, first).slot;
    struct ir_lanes *lanes = &lifter->slots[slot];
    const struct ir_lanes before = *read_slot(lifter, slot);
    lift_arithmetic(lifter, first, first + 1);
    const struct ir_lanes after = *lanes;
    *lanes = before;
    if (lifter->listing)
        begin_instruction_line(lifter, first + 1);
    lift_arithmetic(lifter, first + 1, first + 2);
    const uint32_t overwritten = lifter->target_slot == slot ? lifter->order->mask : 0;
    blend_lanes(lanes, after, &lane_orders[MASK_ALL & ~overwritten]);
    return first + 2;
}

/* Lifts one instruction or more. Returns the one that comes next, or NULL at the end. */
static const struct instruction *lift_some(struct lifter *lifter, const struct instruction *first)
{
    if (lifter->listing)
        begin_instruction_line(lifter, first);
    if (is_arithmetic(first)) {
        if (!lifter->is_ps_1_x)
            return lift_arithmetic(lifter, first, lifter->listing ? first + 1 : NULL);
        const bool is_pair = (first[1].token & INSTRUCTION_COISSUED) && is_arithmetic(first + 1);
        return is_pair ? lift_pair(lifter, first) : lift_arithmetic(lifter, first, first + 1);
    }
    lifter->instruction = first;
    if (opcode_table[first->opcode].kind == KIND_FLOW)
        return lift_flow(lifter);
    lift_texture(lifter);
    return first + 1;
}

/* Declarations come first wherever they stand, as a def holds for the whole shader. */
static void lift_all(struct lifter *lifter)
{
    if (!lifter->is_pixel && !lifter->is_model_3)
        prepare_legacy_outputs(lifter);
    const struct buffer *declarations = &lifter->program->declarations;
    for (size_t at = 0; at < declarations->size; at += sizeof(struct instruction)) {
        lifter->instruction = (const void *)((const char *)declarations->data + at);
        lift_declaration(lifter);
    }
    /* The count leaves out the ret that ends the shader. */
    size_t count = 0;
    for (const struct instruction *next = lifter->program->code.data;
         next && !has_failed(lifter);) {
        const struct instruction *first = next;
        next = lift_some(lifter, first);
        count += next ? (size_t)(lifter->instruction - first) + 1 : 0;
        if (count > DX9SPV_MAX_INLINED_INSTRUCTIONS)
            refuse_past_limit(lifter,
                              "with its calls inlined, the shader has more instructions than",
                              DX9SPV_MAX_INLINED_INSTRUCTIONS);
    }
}

static bool finish_lifting(struct lifter *lifter, const dx9spv_constant_table *names)
{
    if (!has_failed(lifter) && has_option(lifter, DX9SPV_OPTION_FILL_SAMPLER_GAPS))
        fill_sampler_gaps(lifter);
    if (!has_failed(lifter) && has_option(lifter, DX9SPV_OPTION_DEBUG_NAMES))
        add_debug_names(lifter, names);
    if (!has_failed(lifter))
        lay_out_constants(lifter);
    return !has_failed(lifter);
}

bool lift_program(struct lifter *lifter, const struct program *program,
                  const dx9spv_options *options, struct debug_info debug)
{
    lifter->listing = debug.listing;
    lifter->profile = program->profile;
    lifter->program = program;
    lifter->options = options;
    const bool is_software = !is_pixel_profile(program->profile) &&
                             (has_option(lifter, DX9SPV_OPTION_SOFTWARE_CONSTANTS) ||
                              profile_minor(program->profile) == MINOR_SOFTWARE);
    if (reset(lifter, is_software))
        lift_all(lifter);
    if (!has_failed(lifter) && lifter->constants.needs_software && reset(lifter, true))
        lift_all(lifter);
    if (!has_failed(lifter))
        (lifter->is_pixel ? write_pixel_outputs : write_vertex_outputs)(lifter);
    return finish_lifting(lifter, debug.names);
}

bool lift_built(struct lifter *lifter, dx9spv_stage stage, const dx9spv_options *options,
                build_function *build, const void *source)
{
    static const struct instruction no_instruction = {.opcode = OP_NOP};
    lifter->profile = stage == DX9SPV_STAGE_PIXEL ? PS_2_0 : VS_2_0;
    lifter->program = NULL;
    lifter->listing = NULL;
    lifter->instruction = &no_instruction;
    lifter->options = options;
    if (reset(lifter, false))
        build(lifter, source);
    return finish_lifting(lifter, NULL);
}
