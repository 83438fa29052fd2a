#include "tools/cli/pair_set.h"

#include "tools/os/memory.h"

#include <stdlib.h>

enum { SMALLEST_CAPACITY = 16 };

/* A multiplier that spreads numbers evenly over the high bits. */
#define GOLDEN_RATIO 0x9e3779b97f4a7c15U

/* The pair's slot, or else the empty one where it belongs. */
static struct pair *find_slot(const struct pair_set *set, struct pair pair)
{
    for (size_t i = (size_t)(pair.first * GOLDEN_RATIO >> 32);; i++) {
        struct pair *slot = &set->slots[i & (set->capacity - 1)];
        if (!slot->first || (slot->first == pair.first && slot->second == pair.second))
            return slot;
    }
}

bool pair_set_has(const struct pair_set *set, struct pair pair)
{
    return set->count > 0 && find_slot(set, pair)->first != 0;
}

bool pair_set_add(struct pair_set *set, struct pair pair)
{
    if (pair_set_has(set, pair))
        return false;
    if (++set->count > set->capacity / 2) {
        const struct pair_set old = *set;
        set->capacity = old.capacity ? 2 * old.capacity : SMALLEST_CAPACITY;
        set->slots = need_memory(calloc(set->capacity, sizeof(*set->slots)));
        for (size_t i = 0; i < old.capacity; i++)
            *find_slot(set, old.slots[i]) = old.slots[i];
        free(old.slots);
    }
    *find_slot(set, pair) = pair;
    return true;
}
