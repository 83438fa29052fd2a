/* Runs a preshader as D3DX does: arithmetic in doubles, registers in floats. */
#include "effect/preshader.h"
#include "effect/registers.h"

#include <math.h>

struct machine {
    const struct preshader *preshader;
    struct register_file tables[TABLE_COUNT];
};

/* The lanes of each source. */
typedef double source_values[MAX_PRESHADER_SOURCES][MAX_PRESHADER_LANES];

/* What lies outside a table is zero. */
static double read_number(const struct machine *machine, enum preshader_table table,
                          uint32_t offset)
{
    const struct preshader *preshader = machine->preshader;
    if (table == TABLE_LITERAL)
        return offset < preshader->literal_count ? preshader_literal(preshader, offset) : 0;
    const struct register_file *file = &machine->tables[table];
    const uint32_t at = offset - file->first * register_width(file->set);
    if (at >= file->count * register_width(file->set))
        return 0;
    if (file->set == DX9SPV_REGISTER_SET_FLOAT)
        return float_from_bits(file->words[at]);
    return (int32_t)file->words[at];
}

/* An index wraps around its table, whose size for the inputs is rounded up to a power of two. */
static uint32_t wrap_offset(const struct machine *machine, enum preshader_table table,
                            uint32_t offset)
{
    const struct register_file *file = &machine->tables[table];
    uint32_t register_count = file->first + file->count;
    if (table == TABLE_INPUT) {
        for (register_count = 1; register_count < file->count;)
            register_count *= 2;
    }
    return register_count ? offset % (register_count * register_width(file->set)) : offset;
}

static double read_source_lane(const struct machine *machine,
                               const struct preshader_operand *operand, uint32_t lane)
{
    const enum preshader_table table = operand->place.table;
    uint32_t offset = operand->place.offset + lane;
    if (operand->index.table != TABLE_NONE) {
        const double index = read_number(machine, operand->index.table, operand->index.offset);
        offset += (uint32_t)to_integer(rint(index)) * register_width(set_of_table(table));
        offset = wrap_offset(machine, table, offset);
    }
    return read_number(machine, table, offset);
}

/* Opening made the table large enough. */
static void write_number(const struct register_file *file, uint32_t offset, double value)
{
    const uint32_t at = offset - file->first * register_width(file->set);
    if (file->set == DX9SPV_REGISTER_SET_FLOAT)
        file->words[at] = float_bits((float)value);
    else if (file->set == DX9SPV_REGISTER_SET_INT)
        file->words[at] = (uint32_t)to_integer(rint(value));
    else
        file->words[at] = value != 0;
    if (file->filled)
        file->filled[at / register_width(file->set)] = 1;
}

/* As fmax, which may give either of two zeros. Here +0 is the larger on every machine. */
static double larger(double a, double b)
{
    return a > b || isunordered(b, b) || (a == b && copysign(1, b) < 0) ? a : b;
}

static double compute_lane(enum preshader_opcode opcode, double a, double b, double c)
{
    switch (opcode) {
    case PRESHADER_MOV:
        return a;
    case PRESHADER_NEG:
        return -a;
    case PRESHADER_RCP:
        return 1 / a;
    case PRESHADER_FRC:
        return a - floor(a);
    case PRESHADER_EXP:
        return exp2(a);
    case PRESHADER_LOG:
        return a == 0 ? 0 : log2(fabs(a));
    case PRESHADER_RSQ:
        return 1 / sqrt(fabs(a));
    case PRESHADER_SIN:
        return sin(a);
    case PRESHADER_COS:
        return cos(a);
    case PRESHADER_ASIN:
        return asin(a);
    case PRESHADER_ACOS:
        return acos(a);
    case PRESHADER_ATAN:
        return atan(a);
    case PRESHADER_MIN:
        return -larger(-a, -b);
    case PRESHADER_MAX:
        return larger(a, b);
    case PRESHADER_LT:
        return a < b;
    case PRESHADER_GE:
        return a >= b;
    case PRESHADER_ADD:
        return a + b;
    case PRESHADER_MUL:
        return a * b;
    case PRESHADER_ATAN2:
        return atan2(a, b);
    case PRESHADER_CMP:
        return a >= 0 ? b : c;
    case PRESHADER_MOVC:
        return a != 0 ? b : c;
    default: /* div, which gives 0 in D3DX */
        return 0;
    }
}

static double compute(const struct preshader_instruction *instruction, source_values values,
                      uint32_t lane)
{
    const uint32_t half = instruction->source_count / 2;
    double sum = 0;
    switch (instruction->opcode) {
    case PRESHADER_DOT:
        for (uint32_t i = 0; i < instruction->lane_count; i++)
            sum += values[0][i] * values[1][i];
        return sum;
    case PRESHADER_DOT_SCALARS:
        for (uint32_t i = 0; i < half; i++)
            sum += values[i][lane] * values[half + i][lane];
        return sum;
    case PRESHADER_NOISE:
        return gradient_noise(values[0], instruction->lane_count);
    default:
        return compute_lane(instruction->opcode, values[0][lane], values[1][lane], values[2][lane]);
    }
}

static void execute(const struct machine *machine, const struct preshader_instruction *instruction,
                    source_values values)
{
    for (uint32_t source = 0; source < instruction->source_count; source++) {
        const bool is_scalar = source_lane_count(instruction, source) == 1;
        for (uint32_t lane = 0; lane < instruction->lane_count; lane++)
            values[source][lane] =
                read_source_lane(machine, &instruction->sources[source], is_scalar ? 0 : lane);
    }
    const struct preshader_place *destination = &instruction->destination.place;
    for (uint32_t lane = 0; lane < result_lane_count(instruction); lane++)
        write_number(&machine->tables[destination->table], destination->offset + lane,
                     compute(instruction, values, lane));
}

void preshader_run(const struct preshader *preshader, uint32_t *inputs, uint32_t *temporaries)
{
    const dx9spv_register_set floats = DX9SPV_REGISTER_SET_FLOAT;
    struct machine machine = {.preshader = preshader};
    struct register_file *tables = machine.tables;
    tables[TABLE_LITERAL].set = floats;
    tables[TABLE_LITERAL].count = registers_for_words(floats, preshader->literal_count);
    tables[TABLE_INPUT] = preshader->input_file;
    tables[TABLE_INPUT].words = inputs;
    tables[TABLE_TEMPORARY] = preshader->temporary_file;
    tables[TABLE_TEMPORARY].words = temporaries;
    for (enum preshader_table table = TABLE_FLOAT_OUT; table <= TABLE_INT_OUT; table++)
        tables[table] = preshader->outputs[set_of_table(table)];

    for (enum preshader_table table = TABLE_INPUT; table < TABLE_COUNT; table++)
        registers_clear(&tables[table]);
    for (uint32_t i = 0; i < preshader->inputs.count; i++)
        registers_store_parameter(&tables[TABLE_INPUT], &preshader->inputs.items[i]);

    source_values values = {{0}};
    struct preshader_instruction instruction;
    for (const uint8_t *code = preshader->code;
         !preshader_decode(&code, preshader->code_end, &instruction);) {
        if (instruction.opcode != PRESHADER_NOP)
            execute(&machine, &instruction, values);
    }
}
