/* Registers, modifiers and flow control. */
#include "random/machine.h"

#include <math.h>

/* The register's number, or a range if a0 is too close to call. */
static struct range register_number(const struct machine *machine, const struct location *at)
{
    struct range offset = exactly(0);
    if (at->indexed_by == ADDRESS)
        offset = machine->registers[ADDRESS][0].lanes[at->address_lane];
    else if (at->indexed_by == LOOP_COUNTER)
        offset = exactly(machine->loop_counter);
    return range_add(offset, exactly(at->index));
}

static struct vector read_register(const struct machine *machine, const struct location *at)
{
    struct range number = register_number(machine, at);
    if (!is_exact(number))
        return replicate(anything());
    /* Only constants are indexed this far. They are unset or out of range: 0 either way. */
    if (number.low < 0 || number.low >= MAX_REGISTERS)
        return replicate(because_of(exactly(0), number));
    struct vector value = machine->registers[at->file][(uint32_t)number.low];
    for (uint32_t lane = 0; lane < 4; lane++)
        value.lanes[lane] = because_of(value.lanes[lane], number);
    return value;
}

static struct range modify(enum modifier modifier, struct vector whole, uint32_t lane)
{
    struct range value = whole.lanes[lane];
    struct range divisor = whole.lanes[modifier == DIVIDE_BY_Z ? 2 : 3];
    switch (modifier) {
    case ABSOLUTE:
        return range_abs(value);
    case BIAS:
        return range_subtract(value, exactly(0.5));
    case SIGNED_SCALE:
        return range_subtract(range_add(value, value), exactly(1));
    case TIMES_2:
        return range_add(value, value);
    case INVERT:
        return range_subtract(exactly(1), value);
    case DIVIDE_BY_Z:
    case DIVIDE_BY_W:
        if (lane >= 2)
            return anything();
        return range_select(range_compare(EQUAL, divisor, exactly(0)), exactly(1),
                            range_divide(value, divisor));
    default:
        return value;
    }
}

struct vector read_source(const struct machine *machine, const struct source *source)
{
    bool is_truth = source->at.file == PREDICATE || source->at.file == BOOLEAN;
    struct vector whole = read_register(machine, &source->at);
    struct vector result;
    for (uint32_t lane = 0; lane < 4; lane++) {
        struct range value = modify(source->modifier, whole, source->swizzle[lane]);
        if (source->negate)
            value = is_truth ? range_compare(EQUAL, value, exactly(0)) : range_negate(value);
        result.lanes[lane] = value;
    }
    return result;
}

static uint32_t changed_lanes(const struct machine *machine, const struct instruction *instruction)
{
    if (instruction->operation == TEXKILL)
        return 0;
    if (instruction->operation == SINCOS && machine->program->profile->version < 30)
        return XYZ; /* those outside the mask become undefined */
    return instruction->mask;
}

static void write_result(struct machine *machine, uint32_t at, struct vector result)
{
    const struct instruction *instruction = &machine->program->instructions[at];
    uint32_t number = (uint32_t)register_number(machine, &instruction->destination).low;
    struct range *lanes = machine->registers[instruction->destination.file][number].lanes;
    struct vector enabled = instruction->predicate.at.file == NO_FILE
                                ? replicate(exactly(1))
                                : read_source(machine, &instruction->predicate);

    for (uint32_t lane = 0; lane < 4; lane++) {
        if (!has_bit(changed_lanes(machine, instruction), lane))
            continue;
        struct range value = has_bit(instruction->mask, lane) ? result.lanes[lane] : anything();
        if (instruction->shift)
            value = multiply(machine, value, exactly(ldexp(1, instruction->shift)));
        if (instruction->saturate)
            value = range_saturate(value);
        value.origins |= UINT64_C(1) << at;
        lanes[lane] = range_select(enabled.lanes[lane], value, lanes[lane]);
    }
}

/* Runs one instruction or a co-issued pair, which reads all before it writes. Returns the last. */
static uint32_t execute(struct machine *machine, uint32_t at)
{
    const struct instruction *instruction = &machine->program->instructions[at];
    struct vector result = instruction->operation >= FIRST_TEXTURE_OPERATION
                               ? evaluate_texture(machine, instruction)
                               : evaluate_arithmetic(machine, instruction);
    bool is_pair = at + 1 < machine->program->length && instruction[1].coissued;
    if (is_pair)
        write_result(machine, at + 1, evaluate_arithmetic(machine, instruction + 1));
    write_result(machine, at, result);

    if (instruction->operation == TEXKILL)
        machine->steering |= UINT64_C(1) << at;
    if (instruction->operation == TEXDEPTH || instruction->operation == TEXM3X2DEPTH)
        machine->registers[DEPTH][0].lanes[0].origins |= UINT64_C(1) << at;
    return at + is_pair;
}

bool decide(struct machine *machine, struct range truth)
{
    machine->undecided |= !is_exact(truth);
    machine->steering |= truth.origins;
    return truth.low != 0;
}

/* The condition of an if, break or call, from source `first` on. None at all holds. */
static bool condition_holds(struct machine *machine, const struct instruction *instruction,
                            uint32_t first)
{
    const struct source *sources = &instruction->sources[first];
    if (sources[0].at.file == NO_FILE)
        return true;
    struct range truth = read_source(machine, &sources[0]).lanes[0];
    if (instruction->comparison != NO_COMPARISON)
        truth = range_compare(instruction->comparison, truth,
                              read_source(machine, &sources[1]).lanes[0]);
    return decide(machine, truth);
}

static const struct constants *constants_of(const struct machine *machine, enum file file,
                                            uint32_t index)
{
    const struct program *program = machine->program;
    return has_bit(program->defined[file], index) ? &program->definitions : machine->application;
}

static bool run(struct machine *machine, uint32_t start);

static void run_loop(struct machine *machine, uint32_t at)
{
    const struct instruction *loop = &machine->program->instructions[at];
    uint32_t index = loop->sources[loop->operation == LOOP].at.index;
    struct loop_control control = constants_of(machine, INTEGER, index)->integers[index];
    int32_t outer_counter = machine->loop_counter;
    for (int32_t trip = 0; trip < control.count; trip++) {
        if (loop->operation == LOOP)
            machine->loop_counter = control.start + trip * control.step;
        if (!run(machine, at + 1))
            break;
    }
    machine->loop_counter = outer_counter;
}

static void run_subroutine(struct machine *machine, uint32_t label)
{
    for (uint32_t at = 0; at < machine->program->length; at++) {
        const struct instruction *instruction = &machine->program->instructions[at];
        if (instruction->operation == LABEL && instruction->sources[0].at.index == label)
            run(machine, at + 1);
    }
}

/* Runs to the end of the loop body or routine. Returns false at a break. */
static bool run(struct machine *machine, uint32_t start)
{
    const struct program *program = machine->program;
    for (uint32_t at = start; at < program->length; at++) {
        const struct instruction *instruction = &program->instructions[at];
        switch (instruction->operation) {
        case IF:
            if (!condition_holds(machine, instruction, 0))
                at = block_end(program, at);
            break;
        case ELSE:
            at = block_end(program, at);
            break;
        case LOOP:
        case REP:
            run_loop(machine, at);
            at = block_end(program, at);
            break;
        case BREAK:
        case BREAKP:
            if (condition_holds(machine, instruction, 0))
                return false;
            break;
        case CALL:
        case CALLNZ:
            if (condition_holds(machine, instruction, 1))
                run_subroutine(machine, instruction->sources[0].at.index);
            break;
        case ENDLOOP:
        case ENDREP:
        case RET:
            return true;
        case ENDIF:
        case PHASE:
            break;
        default:
            at = execute(machine, at);
        }
    }
    return true;
}

static void load_constants(struct machine *machine)
{
    float limit = is_ps_1_x(machine->program->profile) ? 1 : INFINITY;
    for (uint32_t i = 0; i < MAX_REGISTERS; i++) {
        const float *given = constants_of(machine, CONSTANT, i)->floats[i];
        float lanes[4];
        for (uint32_t lane = 0; lane < 4; lane++)
            lanes[lane] = fminf(fmaxf(given[lane], -limit), limit);
        machine->registers[CONSTANT][i] = exact_vector(lanes);
    }
    for (uint32_t i = 0; i < FLOW_CONSTANTS; i++)
        machine->registers[BOOLEAN][i] =
            replicate(exactly(constants_of(machine, BOOLEAN, i)->booleans[i]));
}

static void load_registers(struct machine *machine, uint32_t point)
{
    for (uint32_t file = 0; file < FILE_COUNT; file++) {
        for (uint32_t i = 0; i < MAX_REGISTERS; i++)
            machine->registers[file][i] = replicate(anything());
    }
    load_constants(machine);

    const struct profile *profile = machine->program->profile;
    bool has_colors = profile->is_pixel && profile->version < 30;
    for (uint32_t i = 0; i < TEXCOORDS && !(is_ps_1_x(profile) && profile->version < 14); i++)
        machine->registers[has_colors ? TEXTURE : INPUT][i] =
            exact_vector(machine->vertex->texcoords[i]);
    for (uint32_t i = 0; i < COLORS && has_colors; i++)
        machine->registers[INPUT][i] = exact_vector(machine->vertex->colors[i]);

    uint32_t row = point / TARGET_WIDTH;
    machine->registers[PIXEL_POSITION][0] =
        vector_of(exactly(point % TARGET_WIDTH), exactly(row), anything(), anything());
    machine->registers[DEPTH][0] = replicate(exactly(0));
}

static struct pixel shade(struct machine *machine, uint32_t point)
{
    const struct profile *profile = machine->program->profile;
    load_registers(machine, point);
    run(machine, 0);

    /* The depth buffer holds the limit to 24 bits at worst. */
    struct range limit = range_either(exactly(DEPTH_LIMIT - 1e-6), exactly(DEPTH_LIMIT + 1e-6));
    struct range depth = machine->registers[DEPTH][0].lanes[0];
    machine->killed |= !decide(machine, range_compare(LESS, depth, limit));

    struct pixel pixel = {.steering = machine->undecided ? 0 : machine->steering};
    for (uint32_t i = 0; i < OUTPUTS; i++) {
        struct vector value = machine->registers[is_ps_1_x(profile) ? TEMPORARY : OUTPUT][i];
        for (uint32_t lane = 0; lane < 4 && is_color_output(profile, i); lane++)
            value.lanes[lane] = range_saturate(value.lanes[lane]);
        if (machine->killed)
            value = replicate(exactly(0));
        pixel.targets[i] = machine->undecided ? replicate(anything()) : value;
    }
    return pixel;
}

void expect(const struct program *program, struct expectation *expectation)
{
    for (uint32_t mode = 0; mode < FLOAT_MODES; mode++) {
        for (uint32_t draw = 0; draw < draw_count(mode); draw++) {
            for (uint32_t point = 0; point < POINTS; point++) {
                struct machine machine = {.program = program,
                                          .application = &program->application[draw],
                                          .vertex = &program->vertices[point],
                                          .strict = mode != 0};
                expectation->pixels[mode][draw][point] = shade(&machine, point);
            }
        }
    }
}
