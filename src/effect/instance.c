/* The memory of one effect, and its hold on what it shares with its clones. */
#include "effect/effect.h"

#ifdef _MSC_VER
long _InterlockedExchangeAdd(long volatile *target, long value);
#pragma intrinsic(_InterlockedExchangeAdd)
#endif

/* Returns the new count. Clones come and go on any thread, and MSVC lacks C11's atomics. */
static long count_users(struct shared_effect *shared, long change)
{
#ifdef _MSC_VER
    return _InterlockedExchangeAdd(&shared->user_count, change) + change;
#else
    return __atomic_add_fetch(&shared->user_count, change, __ATOMIC_ACQ_REL);
#endif
}

struct effect *effect_create(struct shared_effect *shared)
{
    struct arena arena = {.allocator = &shared->allocator};
    struct effect *effect = arena_allocate(&arena, 1, sizeof(*effect));
    if (!effect)
        return NULL;
    count_users(shared, 1);
    effect->shared = shared;
    effect->arena = arena;
    effect->clock = 1;
    effect->applied.vertex = &effect->stages[DX9SPV_STAGE_VERTEX].view;
    effect->applied.pixel = &effect->stages[DX9SPV_STAGE_PIXEL].view;
    return effect;
}

void dx9spv_effect_destroy(dx9spv_effect *effect)
{
    if (!effect)
        return;
    struct shared_effect *shared = ((struct effect *)effect)->shared;
    struct arena arena = ((struct effect *)effect)->arena; /* which holds the effect itself */
    arena_free(&arena);
    if (count_users(shared, -1) == 0) {
        arena_free(&shared->arena);
        shared->allocator.release(shared->allocator.context, shared);
    }
}

static bool make_stage(struct arena *arena, struct stage *stage, const struct stage_room *room)
{
    for (uint32_t set = 0; set < NUMERIC_SET_COUNT; set++) {
        const size_t count = room->files[set].count;
        const size_t width = register_width((dx9spv_register_set)set);
        stage->words[set] = arena_allocate(arena, count, width * WORD_SIZE + 1);
        if (!stage->words[set])
            return false;
        stage->filled[set] = (uint8_t *)(stage->words[set] + count * width);
    }
    stage->ranges = arena_allocate(arena, room->shader_range_count + room->state_range_count,
                                   sizeof(*stage->ranges));
    stage->registers = (dx9spv_registers){
        .size = sizeof(dx9spv_registers),
        .float_count = room->files[DX9SPV_REGISTER_SET_FLOAT].count,
        .int_count = room->files[DX9SPV_REGISTER_SET_INT].count,
        .bool_count = room->files[DX9SPV_REGISTER_SET_BOOL].count,
        .floats = (const void *)stage->words[DX9SPV_REGISTER_SET_FLOAT],
        .ints = (const int32_t *)stage->words[DX9SPV_REGISTER_SET_INT],
        .bools = (const int32_t *)stage->words[DX9SPV_REGISTER_SET_BOOL],
    };
    stage->view.registers = &stage->registers;
    stage->view.filled_floats = stage->filled[DX9SPV_REGISTER_SET_FLOAT];
    stage->view.filled_ints = stage->filled[DX9SPV_REGISTER_SET_INT];
    stage->view.filled_bools = stage->filled[DX9SPV_REGISTER_SET_BOOL];
    stage->view.filled_ranges = stage->ranges;
    return stage->ranges != NULL;
}

bool effect_make_room(struct effect *effect)
{
    const struct room *room = &effect->shared->room;
    struct arena *arena = &effect->arena;
    effect->changed_at = arena_allocate(arena, effect->view.parameter_count, sizeof(uint64_t));
    effect->ran_at = arena_allocate(arena, effect->view.preshader_count, sizeof(uint64_t));
    effect->own_lines = arena_allocate(arena, effect->view.storage_size, 1);
    effect->lines = effect->own_lines;
    effect->preshader_inputs = arena_allocate(arena, room->input_word_count, WORD_SIZE);
    effect->preshader_results = arena_allocate(arena, room->result_word_count, WORD_SIZE);
    effect->cells = arena_allocate(arena, room->cell_count, sizeof(double));
    return effect->changed_at && effect->ran_at && effect->own_lines && effect->preshader_inputs &&
           effect->preshader_results && effect->cells &&
           make_stage(arena, &effect->stages[DX9SPV_STAGE_VERTEX],
                      &room->stages[DX9SPV_STAGE_VERTEX]) &&
           make_stage(arena, &effect->stages[DX9SPV_STAGE_PIXEL],
                      &room->stages[DX9SPV_STAGE_PIXEL]);
}
