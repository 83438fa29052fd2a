#include "tools/cli/words.h"

#include <dx9spv/dx9spv.h>

const struct word state_kind_words[] = {
    {"alpha-test", DX9SPV_STATE_ALPHA_TEST},
    {"alpha-reference", DX9SPV_STATE_ALPHA_REFERENCE},
    {"fog-mode", DX9SPV_STATE_FOG_MODE},
    {"fog-values", DX9SPV_STATE_FOG_VALUES},
    {"clip-enable", DX9SPV_STATE_CLIP_ENABLE},
    {"clip-planes", DX9SPV_STATE_CLIP_PLANES},
    {"point-size", DX9SPV_STATE_POINT_SIZE},
    {"point-sprites", DX9SPV_STATE_POINT_SPRITES},
    {"flat-shading", DX9SPV_STATE_FLAT_SHADING},
    {"texture-types", DX9SPV_STATE_TEXTURE_TYPES},
    {"shadow", DX9SPV_STATE_SHADOW},
    {"fetch4", DX9SPV_STATE_FETCH4},
    {"unbound", DX9SPV_STATE_UNBOUND},
    {"projection", DX9SPV_STATE_PROJECTION},
    {"bump", DX9SPV_STATE_BUMP},
    {"half-pixel", DX9SPV_STATE_HALF_PIXEL},
    {"vertex-formats", DX9SPV_STATE_VERTEX_FORMATS},
    {"booleans", DX9SPV_STATE_BOOLEANS},
    {0},
};

const struct word feature_words[] = {
    {"demote", DX9SPV_FEATURE_DEMOTE},
    {"clip-distance", DX9SPV_FEATURE_CLIP_DISTANCE},
    {"preserve-nan", DX9SPV_FEATURE_PRESERVE_NAN},
    {0},
};

const struct word texture_type_words[] = {
    {"2d", DX9SPV_TEXTURE_2D},
    {"cube", DX9SPV_TEXTURE_CUBE},
    {"volume", DX9SPV_TEXTURE_VOLUME},
    {0},
};

const char *word_for(const struct word *words, uint32_t value)
{
    while (words->text && words->value != value)
        words++;
    return words->text;
}

void json_word(struct json *json, const char *key, const struct word *words, uint32_t value)
{
    json_string(json, key, word_for(words, value));
}

void json_words(struct json *json, const char *key, const struct word *words, uint32_t mask)
{
    json_begin_array(json, key, JSON_ONE_LINE);
    for (; words->text; words++)
        if (mask & words->value)
            json_string(json, NULL, words->text);
    json_end_array(json);
}
