/* What the helpers for state make of every format, by its number. */
#include "base/compiler_hints.h"
#include "support/unit.h"

#include <dx9spv/state.h>
#include <stdbool.h>

enum { TEXTURE = 3, LAST_NUMBERED = 200 };

#define CODE(text) PACK_BYTES((text)[0], (text)[1], (text)[2], (text)[3])
#define IS_IN(format, ...) is_in(format, (const uint32_t[]){__VA_ARGS__, 0})

static bool is_in(uint32_t format, const uint32_t *list)
{
    while (*list && *list != format)
        list++;
    return *list;
}

static dx9spv_alpha_precision precision_of(uint32_t format)
{
    return IS_IN(format, 31, 35, 119)     ? DX9SPV_ALPHA_10_BITS
           : IS_IN(format, 111, 112, 113) ? DX9SPV_ALPHA_15_BITS
           : IS_IN(format, 34, 36, 81)    ? DX9SPV_ALPHA_16_BITS
           : IS_IN(format, 114, 115, 116) ? DX9SPV_ALPHA_UNROUNDED
                                          : DX9SPV_ALPHA_8_BITS;
}

static void assert_format(uint32_t format)
{
    const bool is_depth = IS_IN(format, 70, 71, 73, 75, 77, 79, 80, 82, 83, 84);
    const bool has_one_channel =
        IS_IN(format, 28, 50, 81, 111, 114, CODE("INTZ"), CODE("DF16"), CODE("DF24"));
    dx9spv_state state;
    dx9spv_state_init(&state);
    dx9spv_state_set_texture(&state, 0, TEXTURE, format, 1);
    dx9spv_state_set_target_format(&state, format);
    if (state.shadow_mask != is_depth || state.fetch4_mask != has_one_channel ||
        state.alpha_precision != precision_of(format))
        fail_msg("format %u gives shadow %u, Fetch4 %u and precision %u", format, state.shadow_mask,
                 state.fetch4_mask, state.alpha_precision);
}

static void each_format_is_of_its_kinds(void **unused)
{
    (void)unused;
    static const char *const codes[] = {"INTZ", "DF16", "DF24", "DXT1", "ATI2", "NULL"};
    for (uint32_t format = 0; format <= LAST_NUMBERED; format++)
        assert_format(format);
    for (size_t i = 0; i < COUNT_OF(codes); i++)
        assert_format(CODE(codes[i]));
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_format_is_of_its_kinds)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
