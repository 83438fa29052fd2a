#include "random/shrink.h"

#include <string.h>

/* Makes the program simpler at `place`. Returns false if there is nothing to do there. */
typedef bool simplification(struct program *program, uint32_t place);

static bool skip(uint32_t *skipped, uint32_t place, uint32_t count)
{
    if (place >= count || has_bit(*skipped, place))
        return false;
    *skipped |= 1U << place;
    return true;
}

static bool skip_mode(struct program *program, uint32_t place)
{
    return skip(&program->skipped_modes, place, FLOAT_MODES);
}

static bool skip_draw(struct program *program, uint32_t place)
{
    return skip(&program->skipped_draws, place, DRAWS);
}

static bool skip_point(struct program *program, uint32_t place)
{
    return skip(&program->skipped_points, place, POINTS);
}

static void erase(struct program *program, uint32_t first, uint32_t last)
{
    struct instruction *instructions = program->instructions;
    if (last + 1 < program->length)
        instructions[last + 1].coissued = false;
    memmove(&instructions[first], &instructions[last + 1],
            (program->length - last - 1) * sizeof(*instructions));
    program->length -= last + 1 - first;
}

static bool is_called(const struct program *program, uint32_t label)
{
    for (uint32_t at = 0; at < program->length; at++) {
        const struct instruction *call = &program->instructions[at];
        if ((call->operation == CALL || call->operation == CALLNZ) &&
            call->sources[0].at.index == label)
            return true;
    }
    return false;
}

/* An instruction, a whole block, or a subroutine that nothing calls. */
static bool remove_statement(struct program *program, uint32_t place)
{
    if (place >= program->length)
        return false;
    const struct instruction *instructions = program->instructions;
    enum operation operation = instructions[place].operation;
    uint32_t last = place;
    if (closes_block(operation) || operation == RET || operation == TEXM3X2PAD ||
        operation == TEXM3X3PAD)
        return false;
    if (operation == LABEL) {
        if (is_called(program, instructions[place].sources[0].at.index))
            return false;
        while (instructions[last].operation != RET)
            last++;
    } else if (opens_block(operation)) {
        while (!closes_block(instructions[last].operation))
            last = block_end(program, last);
    }
    /* Pads go with the instruction that they lead up to. */
    while (place > 0 && (instructions[place - 1].operation == TEXM3X2PAD ||
                         instructions[place - 1].operation == TEXM3X3PAD))
        place--;
    erase(program, place, last);
    return true;
}

/* Keeps the body of an if that has no else. */
static bool remove_condition(struct program *program, uint32_t place)
{
    if (place >= program->length || program->instructions[place].operation != IF)
        return false;
    uint32_t end = block_end(program, place);
    if (program->instructions[end].operation != ENDIF)
        return false;
    erase(program, end, end);
    erase(program, place, place);
    return true;
}

static bool remove_result_modifiers(struct program *program, uint32_t place)
{
    struct instruction *instruction = &program->instructions[place];
    bool had_any = instruction->saturate || instruction->partial_precision || instruction->shift ||
                   instruction->predicate.at.file != NO_FILE;
    instruction->saturate = instruction->partial_precision = false;
    instruction->shift = 0;
    instruction->predicate.at.file = NO_FILE;
    return place < program->length && had_any;
}

static bool remove_source_modifiers(struct program *program, uint32_t place)
{
    bool had_any = false;
    for (uint32_t i = 0; i < MAX_SOURCES; i++) {
        struct source *source = &program->instructions[place].sources[i];
        had_any |= source->negate || source->modifier != PLAIN || source->at.indexed_by != NO_FILE;
        source->negate = false;
        source->modifier = PLAIN;
        source->at.indexed_by = NO_FILE;
    }
    return place < program->length && had_any;
}

static bool remove_definition(struct program *program, uint32_t place)
{
    static const enum file files[] = {CONSTANT, INTEGER, BOOLEAN};
    uint32_t index = place / 3;
    uint32_t *defined = &program->defined[files[place % 3]];
    bool was_defined = has_bit(*defined, index);
    *defined &= ~(1U << index);
    return was_defined;
}

static bool zero_constant(struct program *program, uint32_t place)
{
    bool was_set = false;
    for (uint32_t i = 0; i < DRAWS * 4 && place < MAX_REGISTERS; i++) {
        float *lane = &program->application[i / 4].floats[place][i % 4];
        was_set |= *lane != 0;
        *lane = 0;
    }
    return was_set;
}

static bool zero_flow_constants(struct program *program, uint32_t place)
{
    bool was_set = false;
    for (uint32_t draw = 0; draw < DRAWS && place < FLOW_CONSTANTS; draw++) {
        struct constants *constants = &program->application[draw];
        const struct loop_control *loop = &constants->integers[place];
        was_set |= loop->count || loop->start || loop->step || constants->booleans[place];
        constants->integers[place] = (struct loop_control){0};
        constants->booleans[place] = false;
    }
    return was_set;
}

static bool unbind_texture(struct program *program, uint32_t place)
{
    if (place >= STAGES || !program->stages[place].bound)
        return false;
    program->stages[place].bound = false;
    return true;
}

void shrink(struct program *program, still_fails *fails, void *context)
{
    static simplification *const simplifications[] = {skip_mode,
                                                      skip_draw,
                                                      skip_point,
                                                      remove_statement,
                                                      remove_condition,
                                                      remove_result_modifiers,
                                                      remove_source_modifiers,
                                                      unbind_texture,
                                                      remove_definition,
                                                      zero_constant,
                                                      zero_flow_constants};

    for (bool progressed = true; progressed;) {
        progressed = false;
        for (size_t i = 0; i < sizeof(simplifications) / sizeof(simplifications[0]); i++) {
            /* From the end, so that a result's readers go before it does. */
            for (uint32_t place = MAX_INSTRUCTIONS; place-- > 0;) {
                struct program simpler = *program;
                if (simplifications[i](&simpler, place) && fails(context, &simpler)) {
                    *program = simpler;
                    progressed = true;
                }
            }
        }
    }
}
