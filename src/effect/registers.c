#include "effect/registers.h"

static void convert_to_booleans(const struct register_copy *copy, const uint32_t *from,
                                uint32_t *to)
{
    for (uint32_t i = 0; i < copy->word_count; i++) {
        const uint32_t length = copy->length;
        to[i] = length && from[i / length * copy->stride + i % length * copy->number_step] != 0;
    }
}

void convert_to_registers(const struct register_copy *copy, const uint32_t *from, uint32_t *to)
{
    if (copy->set == DX9SPV_REGISTER_SET_BOOL) {
        convert_to_booleans(copy, from, to);
        return;
    }
    const struct register_copy how = *copy; /* which no store to a register can then change */
    const dx9spv_base_type register_type = type_of_set(how.set);
    const uint32_t unused_lanes[LINE_LANES] = {0, 0, how.needs_loop_step, 0};
    for (uint32_t done = 0, at = 0; done < how.word_count; done += LINE_LANES, at += how.stride) {
        memcpy(to + done, unused_lanes, sizeof(unused_lanes));
        for (uint32_t i = 0; i < how.length; i++)
            to[done + i] = convert_word(from[at + i * how.number_step], how.type, register_type);
    }
}
