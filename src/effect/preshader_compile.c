/* Turns a preshader's instructions into steps, each of which computes one cell. */
#include "effect/loader.h"
#include "effect/preshader.h"
#include "effect/registers.h"

/* After the tables come the cell that stays zero, and those in which an instruction gathers. */
enum {
    SPARE_SOURCES = 1,
    SPARE_VECTORS = SPARE_SOURCES + MAX_PRESHADER_SOURCES * MAX_PRESHADER_LANES,
    SPARE_COUNT = SPARE_VECTORS + 2 * MAX_PRESHADER_LANES,
};

/* An index wraps around its table, whose size for the inputs is rounded up to a power of two. */
static uint32_t wrap_length(const struct preshader *preshader, enum preshader_table table)
{
    const dx9spv_register_range *extent = &preshader->extents[table];
    uint32_t register_count = extent->first + extent->count;
    if (table == TABLE_LITERAL)
        register_count = registers_for_words(DX9SPV_REGISTER_SET_FLOAT, preshader->literal_count);
    if (table == TABLE_INPUT)
        register_count = extent->count ? 1U << bit_length(extent->count - 1) : 1;
    if (table > TABLE_INPUT && extent->count == 0)
        register_count = 0;
    return register_count * register_width(set_of_table(table));
}

static void lay_out_cells(struct preshader *preshader)
{
    uint32_t cell = 0;
    for (enum preshader_table table = TABLE_LITERAL; table < TABLE_COUNT; table++) {
        const dx9spv_register_range *extent = &preshader->extents[table];
        const uint32_t width = register_width(set_of_table(table));
        preshader->tables[table] = (struct cell_table){
            .first_cell = cell,
            .first_offset = extent->first * width,
            .length = table == TABLE_LITERAL ? preshader->literal_count : extent->count * width,
            .wrap_length = wrap_length(preshader, table),
        };
        cell += preshader->tables[table].length;
    }
    preshader->zero_cell = cell;
}

static void add_move(struct loader *loader, uint32_t to, uint32_t from)
{
    const struct preshader_step step = {PRESHADER_MOV, ROUND_NOT, .to = to, .from = {from}};
    loader_add(loader, &step, sizeof(step));
}

/* The cell from which the instruction's steps can take a lane of a source. All lanes are read
 * before any is written, so one that an earlier lane would overwrite is first put aside. */
static uint32_t source_cell(struct loader *loader, const struct preshader *preshader,
                            const struct preshader_instruction *instruction, uint32_t source,
                            uint32_t lane)
{
    const struct preshader_operand *operand = &instruction->sources[source];
    const uint32_t offset =
        operand->place.offset + (source_lane_count(instruction, source) > 1 ? lane : 0);
    const uint32_t spare =
        preshader->zero_cell + SPARE_SOURCES + source * MAX_PRESHADER_LANES + lane;
    if (operand->index.table != TABLE_NONE) {
        const struct preshader_step step = {
            PRESHADER_READ_INDEXED,
            ROUND_NOT,
            .table = (uint8_t)operand->place.table,
            .to = spare,
            .from = {cell_of(preshader, operand->index.table, operand->index.offset), 0, offset},
        };
        loader_add(loader, &step, sizeof(step));
        return spare;
    }
    const struct preshader_place *destination = &instruction->destination.place;
    const uint32_t cell = cell_of(preshader, operand->place.table, offset);
    if (result_lane_count(instruction) == 1 ||
        cell - cell_of(preshader, destination->table, destination->offset) >= lane)
        return cell;
    add_move(loader, spare, cell);
    return spare;
}

static bool are_in_a_row(const uint32_t *cells, uint32_t count)
{
    for (uint32_t i = 1; i < count; i++) {
        if (cells[i] != cells[0] + i)
            return false;
    }
    return true;
}

/* The first of `count` cells in a row that hold `cells`, which may have to move to `spare`. */
static uint32_t vector_cell(struct loader *loader, const uint32_t *cells, uint32_t count,
                            uint32_t spare)
{
    if (are_in_a_row(cells, count))
        return cells[0];
    for (uint32_t i = 0; i < count; i++)
        add_move(loader, spare + i, cells[i]);
    return spare;
}

/* The one step that does the whole instruction, or else PRESHADER_NOP. */
static enum preshader_opcode vector_opcode(const struct preshader_instruction *instruction,
                                           const uint32_t *first, const uint32_t *second)
{
    const uint32_t count = MAX_PRESHADER_LANES;
    if (instruction->lane_count != count ||
        set_of_table(instruction->destination.place.table) != DX9SPV_REGISTER_SET_FLOAT ||
        (instruction->source_count > 1 && !are_in_a_row(second, count)))
        return PRESHADER_NOP;
    if (instruction->opcode == PRESHADER_MUL && instruction->has_scalar_source)
        return PRESHADER_SCALE_VECTOR;
    if (!are_in_a_row(first, count))
        return PRESHADER_NOP;
    if (instruction->opcode == PRESHADER_MOV)
        return PRESHADER_MOV_VECTOR;
    if (instruction->opcode == PRESHADER_ADD)
        return PRESHADER_ADD_VECTORS;
    return instruction->opcode == PRESHADER_MUL ? PRESHADER_MUL_VECTORS : PRESHADER_NOP;
}

static enum cell_rounding rounding_for(dx9spv_register_set set)
{
    if (set == DX9SPV_REGISTER_SET_FLOAT)
        return ROUND_TO_FLOAT;
    return set == DX9SPV_REGISTER_SET_INT ? ROUND_TO_INT : ROUND_TO_BOOL;
}

static void add_instruction(struct loader *loader, const struct preshader *preshader,
                            const struct preshader_instruction *instruction)
{
    uint32_t cells[MAX_PRESHADER_SOURCES][MAX_PRESHADER_LANES] = {{0}};
    for (uint32_t source = 0; source < instruction->source_count; source++) {
        for (uint32_t lane = 0; lane < instruction->lane_count; lane++)
            cells[source][lane] = source_cell(loader, preshader, instruction, source, lane);
    }
    const struct preshader_place *destination = &instruction->destination.place;
    const uint32_t first_result = cell_of(preshader, destination->table, destination->offset);
    const enum preshader_opcode whole = vector_opcode(instruction, cells[0], cells[1]);
    if (whole != PRESHADER_NOP) {
        const struct preshader_step step = {(uint8_t)whole, .to = first_result,
                                            .from = {cells[0][0], cells[1][0]}};
        loader_add(loader, &step, sizeof(step));
        return;
    }
    const bool has_scalars = instruction->opcode == PRESHADER_DOT_SCALARS;
    const uint32_t length = has_scalars ? instruction->source_count / 2 : instruction->lane_count;
    for (uint32_t lane = 0; lane < result_lane_count(instruction); lane++) {
        struct preshader_step step = {
            .opcode = (uint8_t)(has_scalars ? PRESHADER_DOT : instruction->opcode),
            .rounding = (uint8_t)rounding_for(set_of_table(destination->table)),
            .length = (uint8_t)length,
            .to = first_result + lane,
            .from = {cells[0][lane], cells[1][lane], cells[2][lane]},
        };
        const uint32_t vector_count =
            step.opcode == PRESHADER_DOT ? 2 : step.opcode == PRESHADER_NOISE;
        for (uint32_t i = 0; i < vector_count; i++) {
            uint32_t vector[MAX_PRESHADER_LANES] = {0};
            for (uint32_t k = 0; k < length; k++)
                vector[k] = has_scalars ? cells[i * length + k][lane] : cells[i][k];
            step.from[i] =
                vector_cell(loader, vector, length,
                            preshader->zero_cell + SPARE_VECTORS + i * MAX_PRESHADER_LANES);
        }
        loader_add(loader, &step, sizeof(step));
    }
}

bool preshader_compile(struct loader *loader, struct preshader *preshader)
{
    lay_out_cells(preshader);
    struct preshader_instruction instruction;
    for (const uint8_t *code = preshader->code;
         !preshader_decode(&code, preshader->code_end, &instruction);) {
        if (instruction.opcode == PRESHADER_NOP)
            continue;
        add_instruction(loader, preshader, &instruction);
        if (is_output_table(instruction.destination.place.table))
            mark_registers(loader, written_registers(&instruction));
    }
    preshader->steps = loader_keep(loader, sizeof(*preshader->steps), &preshader->step_count);
    if (!preshader->steps || !keep_marked_ranges(loader, &preshader->outputs))
        return false;

    struct room *room = &loader->shared->room;
    make_room_for(&room->cell_count, preshader->zero_cell + SPARE_COUNT);
    make_room_for(&room->input_word_count, preshader->tables[TABLE_INPUT].length);
    preshader->first_result = room->result_word_count;
    for (uint32_t i = 0; i < preshader->outputs.count; i++) {
        const dx9spv_register_range *range = &preshader->outputs.items[i];
        room->result_word_count += range->count * register_width(range->register_set);
    }
    /* Each run fills all the tables. */
    return loader_charge(loader, (uint64_t)preshader->zero_cell * WORD_SIZE);
}
