#include "support/counting_allocator.h"

#include <stdlib.h>
#include <string.h>

union block_header {
    size_t size;
    max_align_t alignment;
};

static void *allocate(void *context, size_t size)
{
    struct counting_allocator *counter = context;
    counter->calls++;
    if (counter->calls == counter->fail_at || (counter->keep_failing && counter->failures > 0)) {
        counter->failures++;
        return NULL;
    }

    union block_header *header = NULL;
    if (size <= SIZE_MAX - sizeof(*header))
        header = malloc(sizeof(*header) + size);
    if (!header)
        return NULL;
    header->size = size;
    counter->live_blocks++;
    counter->live_bytes += size;
    if (counter->live_bytes > counter->peak_bytes)
        counter->peak_bytes = counter->live_bytes;
    return memset(header + 1, 0xa5, size);
}

static void release(void *context, void *memory)
{
    struct counting_allocator *counter = context;
    union block_header *header = (union block_header *)memory - 1;
    counter->live_blocks--;
    counter->live_bytes -= header->size;
    free(header);
}

void counting_allocator_init(struct counting_allocator *counter)
{
    *counter = (struct counting_allocator){
        .allocator = {sizeof(dx9spv_allocator), allocate, release, counter},
    };
}
