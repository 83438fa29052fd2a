#include "compress/streams.h"
#include "support/random.h"

#include <lz4.h>
#include <stdlib.h>

struct lz4_stream random_lz4(uint64_t seed, uint32_t size)
{
    struct random random = {seed};
    const int room = LZ4_compressBound((int)size);
    uint8_t *plain = malloc(size + 1);
    uint8_t *block = malloc((size_t)room);
    if (!plain || !block)
        abort();
    for (uint32_t at = 0; at < size;) {
        const uint32_t end = at + 1 + random_below(&random, 1U << random_below(&random, 11));
        const uint32_t distance = random_below(&random, 1U << random_below(&random, 17));
        for (; at < end && at < size; at++)
            plain[at] =
                distance && distance <= at ? plain[at - distance] : (uint8_t)random_word(&random);
    }
    const int block_size = LZ4_compress_default((char *)plain, (char *)block, (int)size, room);
    return (struct lz4_stream){{plain, size}, {block, (size_t)block_size}};
}
