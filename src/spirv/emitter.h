/* What the emitter's files share.
 *
 * A node's id is its index, so there is no table of ids. The value types come right after the
 * nodes, and ids that are handed out on the way after those. Each section of the module is written
 * to a part of one buffer that is sized for the worst case, so nothing checks for room; at the end
 * each is checked once, and the others are moved up against the function's body.
 */
#ifndef DX9SPV_SPIRV_EMITTER_H
#define DX9SPV_SPIRV_EMITTER_H

#include "ir/ir.h"

#include <spirv/unified1/spirv.h>

/* They stand in the module from last to first. */
enum section {
    SECTION_BODY,
    SECTION_ENTRY,
    SECTION_GLOBALS,
    SECTION_DECORATIONS, /* and after them the value types, once all are known */
    SECTION_HEADER,
    SECTION_COUNT,
};

enum { VALUE_TYPE_COUNT = 16, SPIRV_1_3 = 0x10300, SPIRV_1_4 = 0x10400, SPIRV_1_6 = 0x10600 };

struct array_ids {
    uint32_t pointer; /* the type that points to an element */
    uint32_t member;  /* the constant that names the array */
};

/* What the code needs to know of a declared variable. */
struct variable_ids {
    uint32_t variable;
    union {
        uint32_t sampler;           /* the variable of a separate one */
        struct array_ids arrays[2]; /* of floats, and of integers */
    };
};

struct image_ids {
    uint32_t image;
    uint32_t sampled_image;
    uint32_t pointer;
};

struct emitter {
    const struct ir *ir;
    uint32_t version;
    uint32_t *cursors[SECTION_COUNT];
    uint32_t first_type_id;
    uint32_t next_id;
    bool uses_type[VALUE_TYPE_COUNT];
    bool uses_extended_set;
    bool uses_demote;
    bool uses_builtin[IR_BUILTIN_COUNT];
    bool uses_image_query;

    /* Declared on first use; 0 until then. */
    uint32_t io_pointers[2][VALUE_TYPE_COUNT];
    struct image_ids images[IR_IMAGE_COUNT];
    uint32_t sampler_type;
    uint32_t sampler_pointer;
    uint32_t signed_vector;
    uint32_t signed_pointer;
    uint32_t row_pointer;
    uint32_t small_ints[2];

    struct variable_ids *variables;
    uint32_t *listed; /* the variables that the entry point lists */
    uint32_t listed_count;
};

static inline uint32_t opcode_word(SpvOp opcode, uint32_t word_count)
{
    return word_count << SpvWordCountShift | (uint32_t)opcode;
}

/* Returns the word after the instruction. */
ALWAYS_INLINE uint32_t *write_instruction(uint32_t *words, SpvOp opcode, const uint32_t *operands,
                                          uint32_t count)
{
    words[0] = opcode_word(opcode, count + 1);
    UNROLLED
    for (uint32_t i = 0; i < count; i++)
        words[i + 1] = operands[i];
    return words + count + 1;
}

ALWAYS_INLINE void put_instruction(struct emitter *emitter, enum section section, SpvOp opcode,
                                   const uint32_t *operands, uint32_t count)
{
    emitter->cursors[section] =
        write_instruction(emitter->cursors[section], opcode, operands, count);
}

#define OPERANDS(...)                                                                              \
    (const uint32_t[]){__VA_ARGS__}, sizeof((const uint32_t[]){__VA_ARGS__}) / sizeof(uint32_t)
#define WRITE(words, opcode, ...) write_instruction(words, opcode, OPERANDS(__VA_ARGS__))

/* Adds an instruction to a section. Its operands may themselves write to the section, but at most
 * one of them may hand out an id, as C leaves their order open. */
#define PUT(emitter, section, opcode, ...)                                                         \
    put_instruction(emitter, section, opcode, OPERANDS(__VA_ARGS__))

static inline uint32_t new_id(struct emitter *emitter)
{
    return emitter->next_id++;
}

static inline uint32_t type_number(uint32_t traits)
{
    return ir_type(traits) >> IR_WIDTH_SHIFT;
}

static inline uint32_t type_id(struct emitter *emitter, uint32_t traits)
{
    emitter->uses_type[type_number(traits)] = true;
    return emitter->first_type_id + type_number(traits);
}

/* The id of an integer constant. */
static inline uint32_t int_id(struct emitter *emitter, uint32_t value)
{
    const bool is_small = value < COUNT_OF(emitter->small_ints);
    if (is_small && emitter->small_ints[value])
        return emitter->small_ints[value];
    const uint32_t id = new_id(emitter);
    PUT(emitter, SECTION_GLOBALS, SpvOpConstant, type_id(emitter, IR_INT), id, value);
    if (is_small)
        emitter->small_ints[value] = id;
    return id;
}

/* The ids that every module has, counted from `first_type_id`. They take the numbers of
 * IR_NO_TYPE, which needs none. */
enum { ID_VOID = 12, ID_FUNCTION_TYPE, ID_MAIN, ID_SOURCE_NAME };

enum { ID_EXTENDED_SET = IR_SPARE_INDEX };

static inline const struct variable_ids *ids_of(const struct emitter *emitter, ir_ref variable)
{
    return &emitter->variables[ir_node(emitter->ir, variable)->literal];
}

static inline void put_line(struct emitter *emitter, enum section section, uint32_t line)
{
    PUT(emitter, section, SpvOpLine, emitter->first_type_id + ID_SOURCE_NAME, line, 0);
}

/* Declares each live variable, and loads at the entry what the IR has there. */
void spirv_declare_variables(struct emitter *emitter);

void spirv_declare_table(struct emitter *emitter, const struct ir_node *table, uint32_t id);

/* The pointer type of an input or output. */
uint32_t spirv_io_pointer(struct emitter *emitter, enum ir_storage storage, uint32_t type);

void spirv_emit_sample(struct emitter *emitter, const struct ir_node *node, uint32_t id);
void spirv_emit_texture_size(struct emitter *emitter, const struct ir_node *node, uint32_t id);

/* Writes every live node. */
void spirv_emit_code(struct emitter *emitter);

#endif
