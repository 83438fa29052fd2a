/* A growable array. Zeroed, it is empty. */
#ifndef DX9SPV_SHADER_TEST_LIST_H
#define DX9SPV_SHADER_TEST_LIST_H

#include <stdbool.h>
#include <stddef.h>

struct list {
    void *items;
    size_t count;
    size_t capacity;
};

/* Adds `count` zeroed items and returns the first, or NULL when out of memory. Items may move. One
 * more zeroed item follows the last, so a list of chars is a string. */
void *list_add(struct list *list, size_t count, size_t item_size);

bool list_append(struct list *list, const void *items, size_t count, size_t item_size);

void list_free(struct list *list);

#endif
