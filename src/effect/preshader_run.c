/* Runs a preshader as D3DX does: arithmetic in doubles, registers in floats. */
#include "effect/preshader.h"
#include "effect/registers.h"

#include <math.h>

static double read_indexed(const struct preshader *preshader, const struct preshader_step *step,
                           const double *cells)
{
    const enum preshader_table table = step->table;
    const uint32_t index = (uint32_t)to_integer(rint(cells[step->from[0]]));
    const uint32_t offset = step->from[2] + index * register_width(set_of_table(table));
    const uint32_t wrap_length = preshader->tables[table].wrap_length;
    return cells[cell_of(preshader, table, wrap_length ? offset % wrap_length : offset)];
}

static double dot_product(const double *a, const double *b, uint32_t length)
{
    double sum = 0;
    for (uint32_t i = 0; i < length; i++)
        sum += a[i] * b[i];
    return sum;
}

/* As fmax, which may give either of two zeros. Here +0 is the larger on every machine. */
static double larger(double a, double b)
{
    return a > b || isunordered(b, b) || (a == b && copysign(1, b) < 0) ? a : b;
}

static double compute_step(const struct preshader *preshader, const struct preshader_step *step,
                           const double *cells)
{
    const double a = cells[step->from[0]];
    const double b = cells[step->from[1]];
    switch (step->opcode) {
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
        return a >= 0 ? b : cells[step->from[2]];
    case PRESHADER_MOVC:
        return a != 0 ? b : cells[step->from[2]];
    case PRESHADER_DOT:
        return dot_product(cells + step->from[0], cells + step->from[1], step->length);
    case PRESHADER_NOISE:
        return gradient_noise(cells + step->from[0], step->length);
    case PRESHADER_READ_INDEXED:
        return read_indexed(preshader, step, cells);
    default: /* div, which gives 0 in D3DX */
        return 0;
    }
}

static double round_cell(double value, enum cell_rounding rounding)
{
    if (rounding == ROUND_TO_FLOAT)
        return (float)value;
    if (rounding == ROUND_NOT)
        return value;
    return rounding == ROUND_TO_INT ? to_integer(rint(value)) : value != 0;
}

ALWAYS_INLINE void compute_vector(const struct preshader_step *step, double *cells,
                                  enum preshader_opcode opcode)
{
    const double *a = cells + step->from[0];
    const double *b = cells + step->from[1];
    float results[MAX_PRESHADER_LANES];
    for (uint32_t i = 0; i < MAX_PRESHADER_LANES; i++) {
        if (opcode == PRESHADER_MOV_VECTOR)
            results[i] = (float)a[i];
        else if (opcode == PRESHADER_ADD_VECTORS)
            results[i] = (float)(a[i] + b[i]);
        else
            results[i] = (float)(a[opcode == PRESHADER_SCALE_VECTOR ? 0 : i] * b[i]);
    }
    double *to = cells + step->to;
    for (uint32_t i = 0; i < MAX_PRESHADER_LANES; i++)
        to[i] = results[i];
}

/* The literals come first, then the inputs. All other tables start as zero. */
static void load_cells(const struct preshader *preshader, const uint32_t *lines, uint32_t *inputs,
                       double *cells)
{
    const uint32_t literal_count = preshader->literal_count;
    const uint32_t input_count = preshader->tables[TABLE_INPUT].length;
    for (uint32_t i = 0; i < literal_count; i++)
        cells[i] = preshader_literal(preshader, i);
    memset(inputs, 0, (size_t)input_count * WORD_SIZE);
    for (uint32_t i = 0; i < preshader->inputs.copy_count; i++)
        copy_to_registers(&preshader->inputs.copies[i], lines, inputs);
    double *input_cells = cells + literal_count;
    for (size_t first = 0; first < input_count; first += LINE_LANES) {
        float lanes[LINE_LANES];
        memcpy(lanes, inputs + first, sizeof(lanes));
        for (size_t i = 0; i < LINE_LANES; i++)
            input_cells[first + i] = lanes[i];
    }
    const uint32_t loaded = literal_count + input_count;
    memset(cells + loaded, 0, (preshader->zero_cell + 1 - loaded) * sizeof(*cells));
}

void preshader_run(const struct preshader *preshader, const uint32_t *lines, uint32_t *inputs,
                   double *cells)
{
    load_cells(preshader, lines, inputs, cells);
    const struct preshader_step *end = preshader->steps + preshader->step_count;
    for (const struct preshader_step *step = preshader->steps; step < end; step++) {
        if (step->opcode < PRESHADER_MOV_VECTOR)
            cells[step->to] = round_cell(compute_step(preshader, step, cells), step->rounding);
        else if (step->opcode == PRESHADER_SCALE_VECTOR)
            compute_vector(step, cells, PRESHADER_SCALE_VECTOR);
        else if (step->opcode == PRESHADER_ADD_VECTORS)
            compute_vector(step, cells, PRESHADER_ADD_VECTORS);
        else if (step->opcode == PRESHADER_MUL_VECTORS)
            compute_vector(step, cells, PRESHADER_MUL_VECTORS);
        else
            compute_vector(step, cells, PRESHADER_MOV_VECTOR);
    }
}

void preshader_save_results(const struct preshader *preshader, const double *cells, uint32_t *words)
{
    static const uint8_t tables[NUMERIC_SET_COUNT] = {
        [DX9SPV_REGISTER_SET_BOOL] = TABLE_BOOL_OUT,
        [DX9SPV_REGISTER_SET_INT] = TABLE_INT_OUT,
        [DX9SPV_REGISTER_SET_FLOAT] = TABLE_FLOAT_OUT,
    };
    for (uint32_t i = 0; i < preshader->outputs.count; i++) {
        const dx9spv_register_range range = preshader->outputs.items[i];
        const uint32_t width = register_width(range.register_set);
        const double *values =
            cells + cell_of(preshader, tables[range.register_set], range.first * width);
        const size_t count = (size_t)range.count * width;
        if (range.register_set == DX9SPV_REGISTER_SET_FLOAT) {
            for (size_t first = 0; first < count; first += LINE_LANES) {
                float lanes[LINE_LANES];
                for (size_t k = 0; k < LINE_LANES; k++)
                    lanes[k] = (float)values[first + k];
                memcpy(words + first, lanes, sizeof(lanes));
            }
        } else {
            for (size_t k = 0; k < count; k++)
                words[k] = (uint32_t)(int32_t)values[k];
        }
        words += count;
    }
}
