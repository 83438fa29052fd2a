/* One vertex on its way through the fixed stage. */
#ifndef DX9SPV_FIXED_VERTEX_H
#define DX9SPV_FIXED_VERTEX_H

#include "fixed/generator.h"
#include "lift/registers.h"

enum vertex_place {
    CLIP_POSITION,
    WORLD_POSITION,
    EYE_POSITION, /* three lanes, as the normal has */
    EYE_NORMAL,
    VERTEX_PLACE_COUNT
};

struct fixed_vertex {
    struct generator *generator;
    struct lifter *lifter;
    struct ir *ir;
    struct switches fields; /* vertex_field */
    ir_ref places[VERTEX_PLACE_COUNT];
};

/* The number of a member's first word in a vertex_key. */
#define VERTEX_KEY_WORD(member) ((uint32_t)(offsetof(struct vertex_key, member) / sizeof(uint32_t)))

static inline struct switches vertex_switches(struct generator *generator, uint32_t word)
{
    return read_switches(generator, generator->key.words[word], IN_VERTEX_BLOCK(key) + word, 0);
}

static inline ir_ref vertex_has(const struct fixed_vertex *vertex, enum vertex_field field)
{
    return field_is_set(vertex->ir, vertex->fields, field);
}

/* Guards one value by a field of the vertex. */
static inline bool begin_if_vertex_has(struct ir_guard *guard, const struct fixed_vertex *vertex,
                                       enum vertex_field field, ir_ref *value)
{
    return ir_begin_guard(guard, vertex->ir, vertex_has(vertex, field), value, 1);
}

/* The first `width` lanes of the input at `location`. */
static inline ir_ref vertex_attribute(const struct fixed_vertex *vertex, uint32_t location,
                                      uint32_t width)
{
    return ir_gather(vertex->ir, read_slot(vertex->lifter, SLOT_INPUT + location), width);
}

/* Fills in the places. */
void place_vertex(struct fixed_vertex *vertex);

/* If lighting is on, replaces the colours that it makes. */
void light_vertex(const struct fixed_vertex *vertex, ir_ref colors[COLOR_COUNT]);

/* Gives each stage four lanes, or 0 if it is known to have no coordinates. */
void make_coordinates(const struct fixed_vertex *vertex, ir_ref coordinates[FIXED_STAGE_COUNT]);

#endif
