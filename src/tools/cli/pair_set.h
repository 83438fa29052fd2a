/* A set of pairs of numbers. */
#ifndef DX9SPV_CLI_PAIR_SET_H
#define DX9SPV_CLI_PAIR_SET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct pair {
    uint64_t first; /* tells most pairs apart, and is not 0 */
    uint64_t second;
};

/* Zeroed, it is empty. Its owner frees `slots`. */
struct pair_set {
    struct pair *slots;
    size_t capacity; /* 0 or a power of two */
    size_t count;
};

bool pair_set_has(const struct pair_set *set, struct pair pair);

/* Returns whether it is new. */
bool pair_set_add(struct pair_set *set, struct pair pair);

#endif
