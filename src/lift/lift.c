#include "lift/lift.h"

#include "lift/constants.h"
#include "lift/debug_names.h"
#include "lift/flow.h"
#include "lift/instructions.h"
#include "lift/outputs.h"
#include "lift/results.h"

void lifter_init(struct lifter *lifter, struct ir *ir, struct diagnostics *diagnostics,
                 const dx9spv_allocator *allocator)
{
    lifter->ir = ir;
    lifter->diagnostics = diagnostics;
    lifter->flow.open_ifs = (struct buffer){.allocator = allocator};
    lifter->constants.definitions = (struct buffer){.allocator = allocator};
}

void lifter_free(struct lifter *lifter)
{
    buffer_free(&lifter->flow.open_ifs);
    buffer_free(&lifter->constants.definitions);
}

static void reset(struct lifter *lifter, bool is_software)
{
    const enum profile profile = lifter->program->profile;
    const dx9spv_options *options = lifter->options;
    lifter->is_pixel = is_pixel_profile(profile);
    lifter->is_ps_1_x = lifter->is_pixel && profile <= PS_1_4;
    lifter->is_model_3 = profile_table[profile].encoding == ENCODING_3_X;
    lifter->is_strict = options->float_mode == DX9SPV_FLOAT_STRICT;
    lifter->dynamic_state = options->specialized_state | options->uniform_state;
    memset(&lifter->tables, 0, sizeof(lifter->tables));
    ir_reset(lifter->ir, lifter->is_pixel);
    reset_registers(lifter);
    reset_constants(lifter, is_software);
    reset_locations(&lifter->locations, options->linkage);
    reset_flow(&lifter->flow);
    if (!lifter->is_pixel && !lifter->is_model_3)
        prepare_legacy_outputs(lifter);
}

static bool is_arithmetic(const struct instruction *instruction)
{
    return opcode_table[instruction->opcode].kind == KIND_ARITHMETIC;
}

/* Both halves of a co-issued pair read their sources before either writes. */
static void lift_pair(struct lifter *lifter, const struct instruction *first)
{
    const struct target target = target_of(lifter, first);
    if (!target.mask) {
        lift_arithmetic(lifter);
        lifter->instruction = first + 1;
        lift_arithmetic(lifter);
        return;
    }
    struct ir_lanes *lanes = &lifter->slots[target.slot];
    const struct ir_lanes before = *lanes;
    lift_arithmetic(lifter);
    const struct ir_lanes after = *lanes;
    *lanes = before;
    lifter->instruction = first + 1;
    lift_arithmetic(lifter);
    const uint32_t overwritten = lifter->target_slot == target.slot ? lifter->order->mask : 0;
    blend_lanes(lanes, after, &lane_orders[MASK_ALL & ~overwritten]);
}

/* Returns the instruction that comes next, or NULL at the end. */
static const struct instruction *lift_instruction(struct lifter *lifter,
                                                  const struct instruction *instruction)
{
    lifter->instruction = instruction;
    if (!is_arithmetic(instruction)) {
        if (opcode_table[instruction->opcode].kind == KIND_FLOW)
            return lift_flow(lifter);
        lift_texture(lifter);
    } else if ((instruction[1].token & INSTRUCTION_COISSUED) && lifter->is_ps_1_x &&
               is_arithmetic(instruction + 1)) {
        lift_pair(lifter, instruction++);
    } else {
        lift_arithmetic(lifter);
    }
    return instruction + 1;
}

/* Declarations come first wherever they stand, as a def holds for the whole shader. */
static void lift_all(struct lifter *lifter)
{
    const struct buffer *declarations = &lifter->program->declarations;
    for (size_t at = 0; at < declarations->size; at += sizeof(struct instruction)) {
        lifter->instruction = (const void *)((const char *)declarations->data + at);
        lift_declaration(lifter);
    }
    /* The count leaves out the ret that ends the shader. */
    uint32_t budget = DX9SPV_MAX_INLINED_INSTRUCTIONS;
    for (const struct instruction *next = lifter->program->code.data;
         next && !has_failed(lifter);) {
        next = lift_instruction(lifter, next);
        if (next && budget-- == 0)
            refuse_past_limit(lifter,
                              "with its calls inlined, the shader has more instructions than",
                              DX9SPV_MAX_INLINED_INSTRUCTIONS);
    }
}

bool lift_program(struct lifter *lifter, const struct program *program,
                  const dx9spv_options *options, const dx9spv_constant_table *names)
{
    lifter->program = program;
    lifter->options = options;
    const bool is_software = !is_pixel_profile(program->profile) &&
                             (has_option(lifter, DX9SPV_OPTION_SOFTWARE_CONSTANTS) ||
                              profile_minor(program->profile) == MINOR_SOFTWARE);
    reset(lifter, is_software);
    lift_all(lifter);
    if (lifter->constants.needs_software && !has_failed(lifter)) {
        reset(lifter, true);
        lift_all(lifter);
    }
    if (!has_failed(lifter))
        (lifter->is_pixel ? write_pixel_outputs : write_vertex_outputs)(lifter);
    if (!has_failed(lifter) && has_option(lifter, DX9SPV_OPTION_DEBUG_NAMES))
        add_debug_names(lifter, names);
    if (!has_failed(lifter))
        lay_out_constants(lifter);
    return !has_failed(lifter);
}
