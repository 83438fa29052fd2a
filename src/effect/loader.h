/* The state of opening an effect. Every function here that can fail reports why, and returns false
 * or NULL. Where the report was only a warning, a caller goes on without what failed. Positions are
 * pointers into the effect's copy of the file. */
#ifndef DX9SPV_EFFECT_LOADER_H
#define DX9SPV_EFFECT_LOADER_H

#include "base/bit_set.h"
#include "effect/effect.h"

struct span {
    const uint8_t *at;
    const uint8_t *end;
};

struct register_marks {
    uint32_t end; /* past the highest */
    uint64_t bits[BIT_SET_WORDS(DX9SPV_MAX_EFFECT_REGISTERS)];
};

struct loader {
    struct effect *effect;
    struct shared_effect *shared;
    struct diagnostics *diagnostics;
    struct span body;        /* what follows the effect's header; its offsets count from here */
    const uint8_t *position; /* the last record that was read, for errors of no one field */
    uint32_t expansion_left;
    bool is_in_metadata; /* what is being read can be done without, so damage is a warning */
    uint32_t object_count;
    dx9spv_parameter **objects; /* the strings, textures and shaders, by their numbers */
    struct buffer list;         /* the one list of unknown length that is being made */
    struct register_marks marks[NUMERIC_SET_COUNT];
};

static inline size_t span_size(struct span span)
{
    return span.at ? (size_t)(span.end - span.at) : 0;
}

static inline uint32_t word_at(const uint8_t *record, uint32_t index)
{
    return load_word(record + (size_t)index * WORD_SIZE);
}

static inline size_t offset_of(const struct loader *loader, const uint8_t *position)
{
    return (size_t)(position - loader->shared->file);
}

static inline struct place place_of(const struct loader *loader, const uint8_t *position)
{
    return at_byte(offset_of(loader, position));
}

static inline bool loader_may_go_on(const struct loader *loader)
{
    return loader->diagnostics->result == DX9SPV_OK;
}

static inline void make_room_for(uint32_t *room, uint32_t need)
{
    *room = need > *room ? need : *room;
}

/* ---- loader.c: memory and bounds ---- */

/* An error, or a warning while `is_in_metadata`. Returns false. */
COLD bool loader_damage(struct loader *loader, const uint8_t *position, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Counts `size` bytes of memory or work against DX9SPV_MAX_EFFECT_EXPANSION. */
bool loader_charge(struct loader *loader, uint64_t size);

/* Charged, zeroed and the effect's own. */
void *loader_allocate(struct loader *loader, uint32_t count, size_t item_size);

/* Allocates `count` items, and returns the list of pointers to them that the API hands out. */
void *loader_allocate_list(struct loader *loader, uint32_t count, size_t item_size);

/* The first adds an item to `list`, and leaves a failure for the second to return. That one moves
 * the items to memory of the effect's own. */
void loader_add(struct loader *loader, const void *item, size_t item_size);
const void *loader_keep(struct loader *loader, size_t item_size, uint32_t *count);

/* Whether `span` has room for `count` records of `word_count` words. `what` names them. */
bool loader_expect(struct loader *loader, struct span span, uint32_t count, uint32_t word_count,
                   const char *what);

/* Takes words off the front of `span`. */
const uint8_t *loader_take(struct loader *loader, struct span *span, uint32_t word_count,
                           const char *what);

/* Takes a size, and then as many bytes with their padding. */
bool loader_take_block(struct loader *loader, struct span *span, struct span *block);

/* The rest of the body from where the offset in word `index` of `record` points. */
bool loader_follow(struct loader *loader, const uint8_t *record, uint32_t index, struct span *span);

/* A block's bytes, or those of the block that such an offset points to, as a C string. A
 * damaged name is "". */
const char *loader_text(struct loader *loader, struct span block);
const char *loader_name(struct loader *loader, const uint8_t *record, uint32_t index);

/* Makes room for up to `count` parameters, and for the index of their names. */
bool loader_expect_parameters(struct loader *loader, uint32_t count);

/* NULL, with no error, when there is no such parameter. */
const dx9spv_parameter *loader_look_up(struct loader *loader, const char *name);

/* Widens `file` to hold `count` registers from `first` on. Its memory comes later. */
bool loader_reserve_registers(struct loader *loader, dx9spv_register_range *file, uint32_t first,
                              uint32_t count);

/* ---- container.c ---- */

/* The two steps that turn `data` into the effect's copy, which is decompressed if need be. The
 * first gives the size of the copy, as the file claims it, if that is within the limit. */
bool effect_measure(struct diagnostics *diagnostics, struct span data, size_t *size);
bool effect_copy(struct diagnostics *diagnostics, struct span data, uint8_t *copy, size_t size);

/* Finds the effect proper in that copy, from its version tag on. */
bool effect_unwrap(struct loader *loader, struct span *file);

/* ---- shapes.c: the tree of a parameter ---- */

bool is_supported_leaf(uint32_t type_class, uint32_t base_type, uint32_t rows, uint32_t columns);
void shape_leaf(dx9spv_parameter *parameter, uint32_t rows, uint32_t columns);

/* Gives a struct its members, for the caller to shape and to add to its `word_count`. */
bool shape_struct(struct loader *loader, dx9spv_parameter *parameter, uint32_t member_count);

/* Turns a shaped parameter into an array of what it was. */
bool shape_array(struct loader *loader, dx9spv_parameter *parameter, uint32_t element_count);

/* Gives a whole tree its words and default words, all zero. */
bool shape_words(struct loader *loader, dx9spv_parameter *root);

/* Makes the words as they are now the default. */
void keep_as_default(const dx9spv_parameter *root);

/* ---- load_values.c ---- */

/* Reads the type and the value that the first two words of `record` point to. */
bool load_parameter(struct loader *loader, const uint8_t *record, dx9spv_parameter *parameter);

bool load_annotations(struct loader *loader, struct span *span, uint32_t count,
                      const dx9spv_parameter *const **annotations);
bool load_states(struct loader *loader, struct span *span, uint32_t count, uint32_t nesting,
                 const dx9spv_effect_state *const **states);

/* Warns, at `record`, if `value` is a shader that the state's stage cannot take. */
void check_state_value(struct loader *loader, const uint8_t *record,
                       const dx9spv_effect_state *state, const dx9spv_parameter *value);

/* ---- load_programs.c ---- */

struct preshader;

/* The payloads of the comments that matter; `at` is NULL for one that is missing. */
struct comments {
    struct span constant_table;
    struct span preshader;
    struct span literals;
    struct span code;
};

/* Makes room in the effect's lists for `count` shaders and as many preshaders. */
bool expect_programs(struct loader *loader, uint32_t count);

/* Looks only at the comments that come first, which is where compilers put them. */
struct comments find_leading_comments(struct span program);

/* Older compilers write an empty program where nothing needs computing. */
bool is_empty_preshader(struct span program);

/* These two leave the parameters of the programs to bind_programs. */
struct shader *load_shader(struct loader *loader, struct span bytecode,
                           const struct comments *comments);
struct preshader *load_preshader(struct loader *loader, struct span program);

/* ---- bind.c ---- */

/* Ties every constant table to the parameters, and works out all that applying a pass will do. */
bool bind_programs(struct loader *loader);

/* ---- plan.c ---- */

bool plan_copies(struct loader *loader, struct bindings *bindings);

/* Gives the parameter the value that the constant's default spells. */
void load_constant_default(const dx9spv_constant *constant, const dx9spv_parameter *parameter);

/* The first marks registers within the limit, and returns whether any already was. The second
 * turns all marks into as few ranges as can be, and clears them. */
bool mark_registers(struct loader *loader, dx9spv_register_range range);
bool keep_marked_ranges(struct loader *loader, struct register_ranges *ranges);

/* ---- preshader_compile.c ---- */

/* Its inputs must be bound. */
bool preshader_compile(struct loader *loader, struct preshader *preshader);

/* ---- load_effect.c and load_lone_shader.c: the two kinds of input, before binding ---- */

bool load_effect(struct loader *loader, struct span file);
bool load_lone_shader(struct loader *loader, struct span file);

#endif
