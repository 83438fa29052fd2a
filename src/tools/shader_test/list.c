#include "tools/shader_test/list.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

void *list_add(struct list *list, size_t count, size_t item_size)
{
    if (count >= SIZE_MAX / 2 / item_size - list->count)
        return NULL;
    size_t needed = list->count + count + 1;
    if (needed > list->capacity) {
        size_t capacity = needed > 2 * list->capacity ? needed : 2 * list->capacity;
        void *items = realloc(list->items, capacity * item_size);
        if (!items)
            return NULL;
        list->items = items;
        list->capacity = capacity;
    }
    char *first = (char *)list->items + list->count * item_size;
    list->count += count;
    return memset(first, 0, (count + 1) * item_size);
}

bool list_append(struct list *list, const void *items, size_t count, size_t item_size)
{
    void *room = list_add(list, count, item_size);
    if (room && count)
        memcpy(room, items, count * item_size);
    return room != NULL;
}

void list_free(struct list *list)
{
    free(list->items);
    *list = (struct list){0};
}
