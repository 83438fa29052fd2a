#include "random/machine.h"

struct range dot(const struct machine *machine, struct vector a, struct vector b, uint32_t lanes)
{
    struct range sum = multiply(machine, a.lanes[0], b.lanes[0]);
    for (uint32_t lane = 1; lane < lanes; lane++)
        sum = range_add(sum, multiply(machine, a.lanes[lane], b.lanes[lane]));
    return sum;
}

struct vector bump(const struct machine *machine, uint32_t stage, struct vector base,
                   struct vector offset)
{
    const float(*matrix)[2] = machine->program->stages[stage].bump_matrix;
    for (uint32_t column = 0; column < 2; column++) {
        for (uint32_t row = 0; row < 2; row++) {
            struct range term = multiply(machine, exactly(matrix[row][column]), offset.lanes[row]);
            base.lanes[column] = range_add(base.lanes[column], term);
        }
    }
    return base;
}

/* Outside strict mode the driver may also blend with two products. */
static struct range blend(const struct machine *machine, struct range amount, struct range to,
                          struct range from)
{
    struct range stepped = range_add(multiply(machine, amount, range_subtract(to, from)), from);
    if (machine->strict)
        return stepped;
    struct range rest = range_subtract(exactly(1), amount);
    return range_either(stepped,
                        range_add(multiply(machine, amount, to), multiply(machine, rest, from)));
}

static struct range evaluate_lane(const struct machine *machine,
                                  const struct instruction *instruction, struct range a,
                                  struct range b, struct range c)
{
    switch (instruction->operation) {
    case MOV:
        return instruction->destination.file == ADDRESS ? range_floor(a) : a;
    case MOVA:
        return range_round(a);
    case ADD:
        return range_add(a, b);
    case SUB:
        return range_subtract(a, b);
    case MUL:
        return multiply(machine, a, b);
    case MAD:
        return range_add(multiply(machine, a, b), c);
    case LRP:
        return blend(machine, a, b, c);
    case MIN:
        return range_min(a, b);
    case MAX:
        return range_max(a, b);
    case SLT:
        return range_compare(LESS, a, b);
    case SGE:
        return range_compare(GREATER_EQUAL, a, b);
    case SETP:
        return range_compare(instruction->comparison, a, b);
    case CMP:
        return range_select(range_compare(GREATER_EQUAL, a, exactly(0)), b, c);
    case CND:
        return range_select(range_compare(GREATER, a, exactly(0.5)), b, c);
    case ABS:
        return range_abs(a);
    case FRC:
        return range_fraction(a);
    case SGN:
        return range_select(range_compare(LESS, a, exactly(0)), exactly(-1),
                            range_compare(NOT_EQUAL, a, exactly(0)));
    /* The scalar operations have replicating swizzles, so every lane is the same. */
    case RCP:
        return range_reciprocal(a, machine->strict);
    case RSQ:
        return range_rsq(a, machine->strict);
    case EXP:
    case EXPP:
        return range_exp2(a);
    case LOG:
    case LOGP:
        return range_log2(a);
    case POW:
        return range_power(a, b);
    default:
        return anything();
    }
}

static struct vector transform(const struct machine *machine, const struct instruction *instruction,
                               struct vector vector)
{
    uint32_t columns = instruction->operation == M4X3 || instruction->operation == M4X4 ? 4 : 3;
    struct vector result = replicate(anything());
    struct source row = instruction->sources[1];
    for (uint32_t lane = 0; lane < matrix_rows(instruction->operation); lane++, row.at.index++)
        result.lanes[lane] = dot(machine, vector, read_source(machine, &row), columns);
    return result;
}

static struct vector cross(const struct machine *machine, struct vector a, struct vector b)
{
    struct vector result = replicate(anything());
    for (uint32_t lane = 0; lane < 3; lane++) {
        uint32_t next = (lane + 1) % 3;
        uint32_t last = (lane + 2) % 3;
        result.lanes[lane] = range_subtract(multiply(machine, a.lanes[next], b.lanes[last]),
                                            multiply(machine, a.lanes[last], b.lanes[next]));
    }
    return result;
}

static struct vector normalize(const struct machine *machine, struct vector a)
{
    struct range scale = range_rsq(dot(machine, a, a, 3), machine->strict);
    for (uint32_t lane = 0; lane < 4; lane++)
        a.lanes[lane] = multiply(machine, a.lanes[lane], scale);
    return a;
}

static struct vector light(struct vector a)
{
    struct range exponent = range_min(range_max(a.lanes[3], exactly(-127.9961)), exactly(127.9961));
    struct range specular = range_select(range_compare(GREATER, a.lanes[1], exactly(0)),
                                         range_power(a.lanes[1], exponent), exactly(0));
    struct range is_lit = range_compare(GREATER, a.lanes[0], exactly(0));
    return vector_of(exactly(1), range_select(is_lit, a.lanes[0], exactly(0)),
                     range_select(is_lit, specular, exactly(0)), exactly(1));
}

struct vector evaluate_arithmetic(const struct machine *machine,
                                  const struct instruction *instruction)
{
    struct vector a = read_source(machine, &instruction->sources[0]);
    struct vector b = read_source(machine, &instruction->sources[1]);
    struct vector c = read_source(machine, &instruction->sources[2]);
    struct range scalar = a.lanes[0];

    if (matrix_rows(instruction->operation))
        return transform(machine, instruction, a);
    if (instruction->operation == EXPP && machine->program->profile->version < 20)
        return vector_of(range_exp2(range_floor(scalar)), range_fraction(scalar),
                         range_exp2(scalar), exactly(1));

    switch (instruction->operation) {
    case DP2ADD:
        return replicate(range_add(dot(machine, a, b, 2), c.lanes[0]));
    case DP3:
        return replicate(dot(machine, a, b, 3));
    case DP4:
        return replicate(dot(machine, a, b, 4));
    case CRS:
        return cross(machine, a, b);
    case NRM:
        return normalize(machine, a);
    case LIT:
        return light(a);
    case DST:
        return vector_of(exactly(1), multiply(machine, a.lanes[1], b.lanes[1]), a.lanes[2],
                         b.lanes[3]);
    case SINCOS:
        return vector_of(range_cosine(scalar), range_sine(scalar), anything(), anything());
    case BEM:
        return bump(machine, instruction->destination.index, a, b);
    default:
        for (uint32_t i = 0; i < 4; i++)
            a.lanes[i] = evaluate_lane(machine, instruction, a.lanes[i], b.lanes[i], c.lanes[i]);
        return a;
    }
}
