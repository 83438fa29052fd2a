#include "tools/cli/flag_values.h"

#include "base/float_text.h"
#include "base/text.h"
#include "tools/os/paths.h"

#include <math.h>
#include <stdlib.h>

enum { WORD_BITS = 32, MAX_USAGE_INDEX = 15 };

/* Each take_ function moves `*text` past what it takes. */
static bool take_text(const char **text, const char *wanted)
{
    if (!has_prefix(*text, wanted))
        return false;
    *text += strlen(wanted);
    return true;
}

static bool take_whole_word(const char **text, const char *wanted)
{
    return strcspn(*text, ",=") == strlen(wanted) && take_text(text, wanted);
}

static bool take_word(const char **text, const struct word *words, uint32_t *value)
{
    while (words->text && !take_whole_word(text, words->text))
        words++;
    *value = words->value;
    return words->text != NULL;
}

static bool take_number(const char **text, uint32_t maximum, uint32_t *value)
{
    if (!is_digit(**text))
        return false;
    char *end = NULL;
    const unsigned long long number = strtoull(*text, &end, 10);
    *text = end;
    *value = (uint32_t)number;
    return number <= maximum;
}

static bool take_index(const struct flag *flag, const char **text, uint32_t *index)
{
    return take_number(text, flag->maximum, index) && take_text(text, "=");
}

bool read_switch(const struct flag *flag, const char **text, void *boolean)
{
    (void)flag;
    (void)text;
    *(bool *)boolean = true;
    return true;
}

bool read_bits(const struct flag *flag, const char **text, void *mask)
{
    (void)text;
    *(uint32_t *)mask |= flag->bits;
    return true;
}

bool read_text(const struct flag *flag, const char **text, void *string)
{
    (void)flag;
    const size_t length = strlen(*text);
    *(const char **)string = *text;
    *text += length;
    return length > 0;
}

bool read_text_list(const struct flag *flag, const char **text, void *list)
{
    return read_text(flag, text, buffer_extend(list, sizeof(char *)));
}

bool read_number(const struct flag *flag, const char **text, void *number)
{
    return take_number(text, flag->maximum, number) && *(uint32_t *)number >= flag->minimum;
}

bool read_word(const struct flag *flag, const char **text, void *value)
{
    return take_word(text, flag->words, value);
}

bool read_word_mask(const struct flag *flag, const char **text, void *mask)
{
    uint32_t *bits = mask;
    if (take_whole_word(text, "none")) {
        *bits = 0;
        return true;
    }
    if (take_whole_word(text, "all")) {
        for (const struct word *word = flag->words; word->text; word++)
            *bits |= word->value & ~flag->bits;
        return true;
    }
    do {
        uint32_t bit = 0;
        if (!take_word(text, flag->words, &bit))
            return false;
        *bits |= bit;
    } while (take_text(text, ","));
    return true;
}

bool read_index_mask(const struct flag *flag, const char **text, void *mask)
{
    do {
        uint32_t index = 0;
        if (!take_number(text, flag->maximum, &index))
            return false;
        *(uint32_t *)mask |= 1U << index;
    } while (take_text(text, ","));
    return true;
}

bool read_floats(const struct flag *flag, const char **text, void *floats)
{
    for (uint32_t i = 0; i < flag->width; i++) {
        if (i > 0 && !take_text(text, ","))
            return false;
        *text += blank_span(*text);
        const size_t length = strcspn(*text, ",");
        uint32_t bits = 0;
        if (float_from_text(*text, length, &bits) != FLOAT_READ || !isfinite(float_from_bits(bits)))
            return false;
        ((float *)floats)[i] = float_from_bits(bits);
        *text += length;
    }
    return true;
}

bool read_indexed_floats(const struct flag *flag, const char **text, void *rows)
{
    uint32_t index = 0;
    return take_index(flag, text, &index) &&
           read_floats(flag, text, (float *)rows + (size_t)index * flag->width);
}

bool read_packed_word(const struct flag *flag, const char **text, void *words)
{
    uint32_t index = 0;
    uint32_t value = 0;
    if (!take_index(flag, text, &index) || !take_word(text, flag->words, &value))
        return false;
    uint32_t *word = (uint32_t *)words + index * flag->width / WORD_BITS;
    const uint32_t shift = index * flag->width % WORD_BITS;
    *word = (*word & ~(((1U << flag->width) - 1) << shift)) | value << shift;
    return true;
}

bool read_clip_plane(const struct flag *flag, const char **text, void *state)
{
    dx9spv_state *values = state;
    uint32_t index = 0;
    if (!take_index(flag, text, &index))
        return false;
    values->clip_plane_mask |= 1U << index;
    return read_floats(flag, text, values->clip_planes[index]);
}

bool read_half_pixel(const struct flag *flag, const char **text, void *state)
{
    (void)flag;
    uint32_t width = 0;
    uint32_t height = 0;
    if (!take_number(text, UINT32_MAX, &width) || !take_text(text, "x") ||
        !take_number(text, UINT32_MAX, &height))
        return false;
    dx9spv_state_set_half_pixel(state, width, height);
    return width > 0 && height > 0;
}

bool read_binding(const struct flag *flag, const char **text, void *layouts)
{
    uint32_t stages = 1U << DX9SPV_STAGE_VERTEX | 1U << DX9SPV_STAGE_PIXEL;
    if (take_text(text, "vs."))
        stages = 1U << DX9SPV_STAGE_VERTEX;
    else if (take_text(text, "ps."))
        stages = 1U << DX9SPV_STAGE_PIXEL;
    uint32_t offset = 0;
    dx9spv_binding place;
    if (!take_word(text, flag->words, &offset) || !take_text(text, "=") ||
        !take_number(text, UINT32_MAX, &place.set) || !take_text(text, ":") ||
        !take_number(text, UINT32_MAX, &place.binding))
        return false;
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++) {
        if (!(stages >> stage & 1))
            continue;
        dx9spv_layout *layout = (dx9spv_layout *)layouts + stage;
        layout->size = sizeof(*layout);
        memcpy((char *)layout + offset, &place, sizeof(place));
    }
    return true;
}

static bool take_semantic(const char **text, uint32_t *usage, uint32_t *index)
{
    const size_t length = strcspn(*text, "0123456789");
    for (*usage = 0; dx9spv_usage_name(*usage); ++*usage) {
        const char *name = dx9spv_usage_name(*usage);
        if (strlen(name) == length && take_text(text, name))
            return !**text || take_number(text, MAX_USAGE_INDEX, index);
    }
    return false;
}

bool read_location(const struct flag *flag, const char **text, void *linkage)
{
    dx9spv_linkage *locations = linkage;
    uint32_t location = 0;
    uint32_t usage = 0;
    uint32_t index = 0;
    if (!take_index(flag, text, &location) || !take_semantic(text, &usage, &index))
        return false;
    locations->location_mask |= 1U << location;
    locations->usage[location] = (uint8_t)usage;
    locations->usage_index[location] = (uint8_t)index;
    return true;
}
