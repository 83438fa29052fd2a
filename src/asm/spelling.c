#include "asm/spelling.h"

#include <string.h>

const char comparison_names[COMPARISON_LE + 1][SUFFIX_SIZE] = {
    [COMPARISON_GT] = "gt", [COMPARISON_EQ] = "eq", [COMPARISON_GE] = "ge",
    [COMPARISON_LT] = "lt", [COMPARISON_NE] = "ne", [COMPARISON_LE] = "le",
};

const char sampler_type_names[SAMPLER_VOLUME + 1][SUFFIX_SIZE] = {
    [SAMPLER_2D] = "2d",
    [SAMPLER_CUBE] = "cube",
    [SAMPLER_VOLUME] = "volume",
};

const char shift_names[FIELD_VALUES][SUFFIX_SIZE] = {
    [1] = "x2", [2] = "x4", [3] = "x8", [13] = "d8", [14] = "d4", [15] = "d2",
};

const char result_flag_names[RESULT_FLAG_COUNT][SUFFIX_SIZE] = {"sat", "pp", "centroid"};

const struct modifier_spelling modifier_spellings[FIELD_VALUES] = {
    [MODIFIER_NEGATE] = {"-", ""},
    [MODIFIER_BIAS] = {"", "_bias"},
    [MODIFIER_BIAS_NEGATE] = {"-", "_bias"},
    [MODIFIER_SIGN] = {"", "_bx2"},
    [MODIFIER_SIGN_NEGATE] = {"-", "_bx2"},
    [MODIFIER_COMPLEMENT] = {"1-", ""},
    [MODIFIER_X2] = {"", "_x2"},
    [MODIFIER_X2_NEGATE] = {"-", "_x2"},
    [MODIFIER_DIVIDE_Z] = {"", "_dz"},
    [MODIFIER_DIVIDE_W] = {"", "_dw"},
    [MODIFIER_ABS] = {"", "_abs"},
    [MODIFIER_ABS_NEGATE] = {"-", "_abs"},
    [MODIFIER_NOT] = {"!", ""},
};

static const char lane_names[] = "xyzw";

struct lane_letters mask_letters(uint32_t mask)
{
    struct lane_letters letters = {""};
    for (uint32_t lane = 0, count = 0; lane < 4; lane++)
        if (mask >> lane & 1)
            letters.text[count++] = lane_names[lane];
    return letters;
}

struct lane_letters swizzle_letters(uint32_t token)
{
    struct lane_letters letters = {""};
    for (uint32_t lane = 0; lane < 4; lane++)
        letters.text[lane] = lane_names[swizzled_lane(token, lane)];
    if (memcmp(letters.text, letters.text + 1, 3) == 0)
        letters.text[1] = '\0';
    return letters;
}
