#include "tools/extract/extent.h"

#include "bytecode/opcodes.h"
#include "tools/extract/search.h"

#include <dx9spv/effect.h>
#include <stdlib.h>

enum { MOST_WALKS = 4, MOST_OPERANDS = 15, MOST_INNER_STARTS = 4 };

/* In place of a count, at a version token from which a walk has reached an end token. */
enum { WHOLE_SHADER = UINT8_MAX };

struct walk {
    struct window *window;
    uint64_t at;
    uint64_t limit;
    uint64_t words_read;
    bool has_ended; /* the input or the limit was passed, and every word is now 0 */
};

static uint32_t peek(struct walk *walk)
{
    const bool is_within = !walk->has_ended && walk->at + TOKEN_SIZE <= walk->limit;
    const uint8_t *word = is_within ? window_glimpse(walk->window, walk->at, TOKEN_SIZE) : NULL;
    walk->has_ended = !word;
    walk->words_read++;
    return word ? load_word(word) : 0;
}

static void skip(struct walk *walk, uint64_t word_count)
{
    walk->at += word_count * TOKEN_SIZE;
}

static uint32_t take(struct walk *walk)
{
    const uint32_t word = peek(walk);
    skip(walk, 1);
    return word;
}

/* ---- Shaders ---- */

bool is_version_token(uint32_t word)
{
    for (size_t i = 0; word >= VERSION_VERTEX && i < COUNT_OF(profile_table); i++)
        if (profile_table[i].version_token == word)
            return true;
    return false;
}

static bool count_walk(struct walk_counts *walks, uint64_t offset)
{
    for (; walks->end <= offset; walks->end++)
        walks->counts[walks->end % MAX_FOUND_SHADER_SIZE] = 0;
    uint8_t *count = &walks->counts[offset % MAX_FOUND_SHADER_SIZE];
    return *count < MOST_WALKS && ++*count;
}

/* No operand has all the high bits of a version token. Without this test, a shader that was cut
 * short could swallow the one after it. */
static bool is_operand(uint32_t token)
{
    return token >= OPERAND_MARK && token < VERSION_VERTEX;
}

/* Returns how many there were. */
static uint32_t skip_operands(struct walk *walk, const struct opcode_info *info)
{
    uint32_t count = 0;
    if (info->kind == KIND_DECLARATION)
        skip(walk, 1);
    const uint32_t most = info->kind == KIND_DEFINITION ? 1 : MOST_OPERANDS;
    for (; count < most && is_operand(peek(walk)); count++)
        skip(walk, 1);
    if (info->kind == KIND_DEFINITION)
        skip(walk, info->literal_count);
    return count;
}

/* Returns where the end token ends, or 0. `walks` may be NULL. */
static uint64_t walk_shader(struct window *window, uint64_t start, uint64_t limit,
                            struct walk_counts *walks)
{
    struct walk walk = {window, start + TOKEN_SIZE, .limit = limit};
    bool has_operands = false; /* zeros are nops, so padding alone would make a program */
    for (;;) {
        if (walk.at < limit) /* near enough to load, which is quicker than glimpses */
            window_reach(window, walk.at + TOKEN_SIZE);
        const uint32_t token = take(&walk);
        const uint32_t code = token & 0xffff;
        if (walk.has_ended || (token & OPERAND_MARK) ||
            (walks && !count_walk(walks, walk.at - TOKEN_SIZE)))
            return 0;
        if (token == TOKEN_END)
            return has_operands ? walk.at : 0;
        if (is_comment(token))
            skip(&walk, comment_length(token));
        else if (code < OP_PHASE)
            has_operands |= skip_operands(&walk, &opcode_table[code]) > 0;
        else if (code != PHASE_TOKEN)
            return 0;
    }
}

/* A false start's comment can jump into the middle of a real shader, and so borrow its end. That
 * shader then starts at one of the last version tokens, as its constant table holds just one more.
 */
static bool holds_whole_shader(struct window *window, uint64_t start, uint64_t end,
                               struct walk_counts *walks)
{
    uint32_t tried = 0;
    for (uint64_t at = end - TOKEN_SIZE; at > start && tried < MOST_INNER_STARTS;
         at -= TOKEN_SIZE) {
        if (!is_version_token(load_word(window_at(window, at))))
            continue;
        tried++;
        uint8_t *mark = &walks->counts[at % MAX_FOUND_SHADER_SIZE];
        if (*mark == WHOLE_SHADER || walk_shader(window, at, end, walks)) {
            *mark = WHOLE_SHADER;
            return true;
        }
    }
    return false;
}

size_t shader_extent(struct window *window, uint64_t start, struct walk_counts *walks)
{
    if (!walks->counts)
        walks->counts = need_memory(malloc(MAX_FOUND_SHADER_SIZE));
    if (walks->end < start)
        walks->end = start;
    const bool is_whole =
        start < walks->end && walks->counts[start % MAX_FOUND_SHADER_SIZE] == WHOLE_SHADER;
    const uint64_t end =
        walk_shader(window, start, start + MAX_FOUND_SHADER_SIZE, is_whole ? NULL : walks);
    return end && !holds_whole_shader(window, start, end, walks) ? (size_t)(end - start) : 0;
}

/* ---- Effects: the outline that effect/load_effect.c reads ---- */

enum { ANNOTATION_WORDS = 2, STATE_WORDS = 4 };
enum { PARAMETER_HEAD = 3, OBJECT_HEAD = 1, SOURCE_HEAD = 5 }; /* words before a count or a size */

/* Skips what techniques and passes begin with, and gives the count of their passes or states. */
static uint32_t enter_group(struct walk *walk)
{
    skip(walk, 1);
    const uint64_t annotation_count = take(walk);
    const uint32_t item_count = take(walk);
    skip(walk, annotation_count * ANNOTATION_WORDS);
    return item_count;
}

/* Returns the padding of the last. */
static uint32_t skip_blocks(struct walk *walk, uint32_t count, uint32_t head, uint32_t padding)
{
    for (; count > 0 && !walk->has_ended; count--) {
        skip(walk, head);
        const uint32_t size = take(walk);
        padding = (TOKEN_SIZE - size % TOKEN_SIZE) % TOKEN_SIZE;
        walk->at += (uint64_t)size + padding;
    }
    return padding;
}

size_t effect_extent(struct window *window, uint64_t start, uint64_t *work)
{
    struct walk walk = {window, start + TOKEN_SIZE, .limit = start + DX9SPV_MAX_EFFECT_SIZE};
    const uint32_t pool_size = take(&walk);
    walk.at += pool_size;
    uint32_t parameters = take(&walk);
    uint32_t techniques = take(&walk);
    skip(&walk, 2);
    const uint64_t count = (uint64_t)parameters + techniques;
    if (count == 0 || count > DX9SPV_MAX_EFFECT_SIZE / TOKEN_SIZE) /* padding, or no count at all */
        return 0;
    for (; parameters > 0 && !walk.has_ended; parameters--) {
        skip(&walk, PARAMETER_HEAD);
        skip(&walk, (uint64_t)take(&walk) * ANNOTATION_WORDS);
    }
    for (; techniques > 0 && !walk.has_ended; techniques--)
        for (uint32_t passes = enter_group(&walk); passes > 0 && !walk.has_ended; passes--)
            skip(&walk, (uint64_t)enter_group(&walk) * STATE_WORDS);
    const uint32_t objects = take(&walk);
    const uint32_t sources = take(&walk);
    uint32_t padding = skip_blocks(&walk, objects, OBJECT_HEAD, 0);
    padding = skip_blocks(&walk, sources, SOURCE_HEAD, padding);
    *work += walk.words_read * TOKEN_SIZE;
    if (walk.has_ended || walk.at > walk.limit)
        return 0;
    if (!window_reach(window, walk.at)) /* a file may end without its padding */
        walk.at -= padding;
    return window_reach(window, walk.at) ? (size_t)(walk.at - start) : 0;
}
