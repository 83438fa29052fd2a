#include "random/machine.h"

#include <math.h>

enum { UNKNOWN_TEXEL = -1 };

/* Samplers keep only a few bits below the texel, so only an exact hit on an edge is decided. */
static int32_t wrapped_texel(struct range coordinate, int32_t edge)
{
    double margin = is_exact(coordinate) && fmod(coordinate.low * edge, 1) == 0 ? 0 : 1.0 / 64;
    double texel = floor(coordinate.low * edge - margin);
    if (texel != floor(coordinate.high * edge + margin) || fabs(texel) > 256)
        return UNKNOWN_TEXEL;
    return ((int32_t)texel % edge + edge) % edge;
}

static int32_t grid_texel(struct vector at, uint32_t dimensions, int32_t edge)
{
    int32_t texel = 0;
    for (uint32_t axis = dimensions; axis-- > 0;) {
        int32_t position = wrapped_texel(at.lanes[axis], edge);
        if (position == UNKNOWN_TEXEL)
            return UNKNOWN_TEXEL;
        texel = texel * edge + position;
    }
    return texel;
}

static int32_t cube_face(struct vector direction)
{
    for (int32_t axis = 0; axis < 3; axis++) {
        struct range major = range_abs(direction.lanes[axis]);
        double minor = fmax(range_abs(direction.lanes[(axis + 1) % 3]).high,
                            range_abs(direction.lanes[(axis + 2) % 3]).high);
        if (major.low > minor * 1.01 + 1e-6 && major.high < 1e6)
            return 2 * axis + (direction.lanes[axis].low < 0);
    }
    return UNKNOWN_TEXEL;
}

static struct vector sample(const struct machine *machine, uint32_t sampler, struct vector at)
{
    static const float unbound[4] = {0, 0, 0, 1};
    const struct stage *stage = &machine->program->stages[sampler];
    if (!stage->bound)
        return exact_vector(unbound);

    uint32_t dimensions = stage->type == TEXTURE_2D ? 2 : 3;
    int32_t edge = stage->type == TEXTURE_2D ? EDGE_2D : EDGE_VOLUME;
    int32_t texel = stage->type == TEXTURE_CUBE ? cube_face(at) : grid_texel(at, dimensions, edge);
    if (texel == UNKNOWN_TEXEL)
        return replicate(anything());

    struct vector color = exact_vector(stage->texels[texel]);
    for (uint32_t lane = 0; lane < 4; lane++) {
        for (uint32_t axis = 0; axis < dimensions; axis++)
            color.lanes[lane] = because_of(color.lanes[lane], at.lanes[axis]);
    }
    return color;
}

/* A cube map's direction is left alone, as on Wine, though the reference page divides it. */
static struct vector project(const struct machine *machine, uint32_t stage, struct vector at)
{
    if (machine->program->stages[stage].type == TEXTURE_CUBE)
        return at;
    for (uint32_t lane = 0; lane < 3; lane++)
        at.lanes[lane] = range_divide(at.lanes[lane], at.lanes[3]);
    return at;
}

static struct vector texld(const struct machine *machine, const struct instruction *instruction,
                           struct vector at)
{
    const struct source *sampler = &instruction->sources[1];
    uint32_t stage = sampler->at.index;
    struct vector color =
        sample(machine, stage, instruction->operation == TEXLDP ? project(machine, stage, at) : at);
    const uint8_t *order = sampler->swizzle;
    return vector_of(color.lanes[order[0]], color.lanes[order[1]], color.lanes[order[2]],
                     color.lanes[order[3]]);
}

/* Up to ps_1_3, texture instructions read these whatever t# has come to hold. */
static struct vector coordinates(const struct machine *machine, uint32_t set)
{
    return exact_vector(machine->vertex->texcoords[set]);
}

static struct vector stage_coordinates(const struct machine *machine, uint32_t stage)
{
    struct vector at = coordinates(machine, stage);
    return machine->program->stages[stage].projected ? project(machine, stage, at) : at;
}

static struct vector texcoord(struct vector set)
{
    return vector_of(range_saturate(set.lanes[0]), range_saturate(set.lanes[1]),
                     range_saturate(set.lanes[2]), exactly(1));
}

static void texkill(struct machine *machine, const struct instruction *instruction)
{
    const struct location *tested = &instruction->destination;
    uint32_t version = machine->program->profile->version;
    struct vector value = version < 14 ? coordinates(machine, tested->index)
                                       : machine->registers[tested->file][tested->index];
    struct range any_negative = exactly(0);
    for (uint32_t lane = 0; lane < 4; lane++) {
        if (has_bit(version < 20 ? XYZ : instruction->mask, lane))
            any_negative =
                range_max(any_negative, range_compare(LESS, value.lanes[lane], exactly(0)));
    }
    machine->killed |= decide(machine, any_negative);
}

static struct vector texbem(const struct machine *machine, const struct instruction *instruction,
                            struct vector offset)
{
    uint32_t index = instruction->destination.index;
    const struct stage *stage = &machine->program->stages[index];
    struct vector color =
        sample(machine, index, bump(machine, index, stage_coordinates(machine, index), offset));
    if (instruction->operation == TEXBEM)
        return color;
    struct range scaled = multiply(machine, offset.lanes[2], exactly(stage->luminance_scale));
    struct range luminance = range_saturate(range_add(scaled, exactly(stage->luminance_offset)));
    for (uint32_t lane = 0; lane < 4; lane++)
        color.lanes[lane] = multiply(machine, color.lanes[lane], luminance);
    return color;
}

/* The last row is the coordinate set of `stage`. The pads before it left their dot products in
 * their own t#, which no other instruction may read. */
static struct vector matrix_product(const struct machine *machine, uint32_t stage, uint32_t rows,
                                    struct vector vector)
{
    struct vector product = vector_of(exactly(0), exactly(0), exactly(0), exactly(1));
    for (uint32_t row = 0; row + 1 < rows; row++)
        product.lanes[row] = machine->registers[TEXTURE][stage + 1 - rows + row].lanes[0];
    product.lanes[rows - 1] = dot(machine, coordinates(machine, stage), vector, 3);
    return product;
}

/* 2N(N.E) / (N.N) - E */
static struct vector reflect(const struct machine *machine, struct vector normal, struct vector eye)
{
    struct range ratio =
        range_divide(dot(machine, normal, eye, 3), dot(machine, normal, normal, 3));
    struct range scale = multiply(machine, ratio, exactly(2));
    for (uint32_t lane = 0; lane < 3; lane++)
        eye.lanes[lane] =
            range_subtract(range_multiply(normal.lanes[lane], scale, false), eye.lanes[lane]);
    return eye;
}

static struct vector texm3x3(const struct machine *machine, const struct instruction *instruction,
                             struct vector source)
{
    uint32_t stage = instruction->destination.index;
    struct vector normal = matrix_product(machine, stage, 3, source);
    if (instruction->operation == TEXM3X3)
        return normal;
    if (instruction->operation == TEXM3X3TEX)
        return sample(machine, stage, normal);

    struct vector eye = read_source(machine, &instruction->sources[1]);
    for (uint32_t row = 0; row < 3 && instruction->operation == TEXM3X3VSPEC; row++)
        eye.lanes[row] = coordinates(machine, stage - 2 + row).lanes[3];
    return sample(machine, stage, reflect(machine, normal, eye));
}

static void write_depth(struct machine *machine, struct vector fraction, struct range if_undefined)
{
    machine->registers[DEPTH][0] =
        replicate(range_select(range_compare(EQUAL, fraction.lanes[1], exactly(0)), if_undefined,
                               range_divide(fraction.lanes[0], fraction.lanes[1])));
}

struct vector evaluate_texture(struct machine *machine, const struct instruction *instruction)
{
    uint32_t stage = instruction->destination.index;
    struct vector source = read_source(machine, &instruction->sources[0]);
    const struct range *lanes = source.lanes;

    switch (instruction->operation) {
    case TEXKILL:
        texkill(machine, instruction);
        break;
    case TEXCRD:
        return source;
    case TEXLD_1_4:
    case TEXREG2RGB:
        return sample(machine, stage, source);
    case TEX:
        return sample(machine, stage, stage_coordinates(machine, stage));
    case TEXCOORD:
        return texcoord(coordinates(machine, stage));
    case TEXBEM:
    case TEXBEML:
        return texbem(machine, instruction, source);
    case TEXREG2AR:
        return sample(machine, stage, vector_of(lanes[3], lanes[0], anything(), anything()));
    case TEXREG2GB:
        return sample(machine, stage, vector_of(lanes[1], lanes[2], anything(), anything()));
    case TEXDP3:
    case TEXM3X2PAD:
    case TEXM3X3PAD:
        return replicate(dot(machine, coordinates(machine, stage), source, 3));
    case TEXDP3TEX:
        return sample(machine, stage, matrix_product(machine, stage, 1, source));
    case TEXM3X2TEX:
        return sample(machine, stage, matrix_product(machine, stage, 2, source));
    case TEXM3X2DEPTH:
        write_depth(machine, matrix_product(machine, stage, 2, source), exactly(1));
        break;
    case TEXDEPTH:
        source = machine->registers[TEMPORARY][stage];
        write_depth(machine, source, range_compare(GREATER, source.lanes[0], exactly(0)));
        break;
    case TEXM3X3:
    case TEXM3X3TEX:
    case TEXM3X3SPEC:
    case TEXM3X3VSPEC:
        return texm3x3(machine, instruction, source);
    default: /* with one level, a bias, a level and gradients change nothing */
        return texld(machine, instruction, source);
    }
    return replicate(anything());
}
