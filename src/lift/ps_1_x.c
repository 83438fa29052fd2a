/* The texture instructions of ps_1_x, and bem. An instruction's stage is its destination's number:
 * that picks the sampler, the coordinate set and the bump matrix. */
#include "lift/float_rules.h"
#include "lift/instructions.h"
#include "lift/results.h"
#include "lift/sampling.h"
#include "lift/sources.h"
#include "lift/state.h"

static const struct ir_lanes *coordinates_of(struct lifter *lifter, uint32_t stage)
{
    return read_slot(lifter, SLOT_TEXCOORD + stage);
}

static ir_ref sample_stage(struct lifter *lifter, uint32_t stage, struct ir_lanes coordinates)
{
    return sample_plainly(lifter, stage, &coordinates);
}

static ir_ref lift_tex(struct lifter *lifter, uint32_t stage)
{
    if (lifter->instruction->source_count)
        return sample_stage(lifter, stage, read_lanes(lifter, 0));
    const struct ir_lanes *coordinates = coordinates_of(lifter, stage);
    const ir_ref divisor = projection_divisor(lifter, stage, coordinates->lane[3]);
    if (!divisor)
        return sample_plainly(lifter, stage, coordinates);
    return sample_texture(
        lifter,
        &(struct sample){.sampler = stage, .coordinates = *coordinates, .divisor = divisor});
}

/* texcoord saturates xyz and sets w to 1. ps_1_4's texcrd is a move. */
static struct ir_lanes lift_texcoord(struct lifter *lifter, uint32_t stage)
{
    struct ir *ir = lifter->ir;
    if (lifter->instruction->source_count)
        return read_lanes(lifter, 0);
    struct ir_lanes lanes =
        ir_lanes_of(ir, ir_saturate(ir, ir_gather(ir, coordinates_of(lifter, stage), 3)));
    lanes.lane[3] = IR_ONE;
    return lanes;
}

static ir_ref bump_by_source(struct lifter *lifter, uint32_t stage, ir_ref uv, uint32_t source)
{
    const ir_ref du = read_lane(lifter, source, 0);
    return bump(lifter, stage, uv, du, read_lane(lifter, source, 1));
}

/* Projection comes before the offset. */
static ir_ref lift_texbem(struct lifter *lifter, uint32_t stage)
{
    struct ir *ir = lifter->ir;
    ir_ref projected = ir_gather(ir, coordinates_of(lifter, stage), 4);
    const ir_ref divisor =
        projection_divisor(lifter, stage, coordinates_of(lifter, stage)->lane[3]);
    if (divisor)
        projected = divide_coordinates(lifter, projected, divisor);
    struct ir_lanes lanes = ir_lanes_of(ir, projected);
    const ir_ref uv = bump_by_source(lifter, stage, ir_gather(ir, &lanes, 2), 0);
    lanes.lane[0] = ir_lane(ir, uv, 0);
    lanes.lane[1] = ir_lane(ir, uv, 1);
    return sample_stage(lifter, stage, lanes);
}

/* The luminance comes from the source's blue. */
static ir_ref lift_texbeml(struct lifter *lifter, uint32_t stage)
{
    const ir_ref texel = lift_texbem(lifter, stage);
    return multiply(lifter, texel, bump_luminance(lifter, stage, read_lane(lifter, 0, 2)));
}

static ir_ref lift_texreg2(struct lifter *lifter, uint32_t stage, uint32_t u, uint32_t v)
{
    const struct ir_lanes color = read_lanes(lifter, 0);
    return sample_stage(lifter, stage,
                        (struct ir_lanes){{color.lane[u], color.lane[v], IR_ZERO, IR_ZERO}});
}

/* The source times a matrix whose rows are the coordinate sets that end with `stage`. The pad
 * instructions before it only name those rows. */
static struct ir_lanes transform(struct lifter *lifter, uint32_t stage, uint32_t row_count)
{
    struct ir_lanes result = ir_repeat(IR_ZERO);
    if (stage + 1 < row_count) {
        refuse(lifter, "has too few stages before it for its matrix");
        return result;
    }
    const ir_ref vector = read_vector(lifter, 0, 3);
    for (uint32_t row = 0; row < row_count; row++) {
        const struct ir_lanes *set = coordinates_of(lifter, stage + 1 - row_count + row);
        result.lane[row] = dot(lifter, ir_gather(lifter->ir, set, 3), vector);
    }
    return result;
}

/* Samples at 2N(N.E)/(N.N) - E. */
static ir_ref sample_reflection(struct lifter *lifter, uint32_t stage, ir_ref eye)
{
    struct ir *ir = lifter->ir;
    const struct ir_lanes rows = transform(lifter, stage, 3);
    const ir_ref normal = ir_gather(ir, &rows, 3);
    const ir_ref facing = dot(lifter, normal, eye);
    const ir_ref inverse_square =
        keep_finite(lifter, reciprocal(lifter, dot(lifter, normal, normal)));
    const ir_ref scale = multiply(lifter, ir_add(ir, facing, facing), inverse_square);
    return sample_stage(lifter, stage,
                        ir_lanes_of(ir, ir_subtract(ir, multiply(lifter, normal, scale), eye)));
}

/* texm3x3vspec finds the eye in the w of its three coordinate sets. */
static ir_ref interpolated_eye(struct lifter *lifter, uint32_t stage)
{
    struct ir_lanes eye = ir_repeat(IR_ZERO);
    for (uint32_t row = 0; stage >= 2 && row < 3; row++)
        eye.lane[row] = coordinates_of(lifter, stage - 2 + row)->lane[3];
    return ir_gather(lifter->ir, &eye, 3);
}

static void write_depth(struct lifter *lifter, ir_ref z, ir_ref w, ir_ref if_w_is_zero)
{
    struct ir *ir = lifter->ir;
    const ir_ref quotient = ir_combine(ir, IR_DIVIDE, z, w);
    const ir_ref depth =
        ir_select(ir, ir_compare(ir, IR_EQUAL, w, IR_ZERO), if_w_is_zero, quotient);
    store_value(lifter, SLOT_DEPTH, &lane_orders[MASK_X], depth);
}

/* texdepth reads the register that is encoded as its destination. */
static void lift_texdepth(struct lifter *lifter)
{
    struct ir *ir = lifter->ir;
    const ir_ref z = ir_scalar(ir, lifter->slots[lifter->target_slot].lane[0]);
    const ir_ref w = ir_scalar(ir, lifter->slots[lifter->target_slot].lane[1]);
    write_depth(lifter, z, w, ir_select(ir, ir_compare(ir, IR_LESS, IR_ZERO, z), IR_ONE, IR_ZERO));
}

/* Gives the result, or 0 if there is none or it is written already. */
static ir_ref lift_stage(struct lifter *lifter, uint32_t stage)
{
    struct ir_lanes rows;
    switch (lifter->instruction->opcode) {
    case OP_TEX:
        return lift_tex(lifter, stage);
    case OP_TEXBEM:
        return lift_texbem(lifter, stage);
    case OP_TEXBEML:
        return lift_texbeml(lifter, stage);
    case OP_TEXREG2AR:
        return lift_texreg2(lifter, stage, 3, 0);
    case OP_TEXREG2GB:
        return lift_texreg2(lifter, stage, 1, 2);
    case OP_TEXREG2RGB:
        return sample_stage(lifter, stage, read_lanes(lifter, 0));
    case OP_TEXDP3:
        return transform(lifter, stage, 1).lane[0];
    case OP_TEXDP3TEX:
        return sample_stage(lifter, stage, transform(lifter, stage, 1));
    case OP_TEXM3X2TEX:
        return sample_stage(lifter, stage, transform(lifter, stage, 2));
    case OP_TEXM3X3TEX:
        return sample_stage(lifter, stage, transform(lifter, stage, 3));
    case OP_TEXM3X3SPEC:
        return sample_reflection(lifter, stage, read_vector(lifter, 1, 3));
    case OP_TEXM3X3VSPEC:
        return sample_reflection(lifter, stage, interpolated_eye(lifter, stage));
    case OP_TEXCOORD:
        write_lanes(lifter, lift_texcoord(lifter, stage), MASK_ALL);
        break;
    case OP_TEXDEPTH:
        lift_texdepth(lifter);
        break;
    case OP_TEXM3X3:
        rows = transform(lifter, stage, 3);
        rows.lane[3] = IR_ONE;
        write_lanes(lifter, rows, MASK_ALL);
        break;
    case OP_TEXM3X2DEPTH:
        rows = transform(lifter, stage, 2);
        write_depth(lifter, rows.lane[0], rows.lane[1], IR_ONE);
        break;
    case OP_BEM:
        rows = ir_lanes_of(lifter->ir, bump_by_source(lifter, stage, read_vector(lifter, 0, 2), 1));
        write_lanes(lifter, rows, MASK_XY);
        break;
    default:
        break;
    }
    return 0;
}

void lift_ps_1_x(struct lifter *lifter)
{
    const uint32_t token = lifter->instruction->destination;
    if (!lifter->is_ps_1_x) {
        refuse(lifter, "exists in this form only in ps_1_x");
    } else if (register_index(token) >= TEXCOORD_COUNT) {
        refuse_register(lifter, "has no texture stage for", token, "");
    } else {
        const ir_ref result = lift_stage(lifter, register_index(token));
        if (result && lifter->order->mask == MASK_ALL)
            write_result(lifter, result);
        else if (result)
            write_lanes(lifter, ir_lanes_of(lifter->ir, result), MASK_ALL);
    }
}
