/* Effects and their containers. */
#include "effect/builder.h"

#include <stdlib.h>
#include <string.h>

#define NONE UINT32_MAX

/* The sections of the file, in its order. */
struct writer {
    struct bytes pool;
    struct bytes outline;
    struct bytes object_data;
    struct bytes sources;
    uint32_t object_count;
    uint32_t object_data_count;
    uint32_t source_count;
};

/* Whose states are being written: a pass's, or those of a sampler in a parameter. */
struct state_owner {
    uint32_t technique;
    uint32_t index;
    uint32_t element;
};

/* Adds `part` and frees it. Returns where it starts. */
static uint32_t move_bytes(struct bytes *bytes, struct bytes part)
{
    const uint32_t offset = (uint32_t)bytes->size;
    bytes_add(bytes, part.data, part.size);
    free(part.data);
    return offset;
}

static void move_block(struct bytes *bytes, struct bytes block)
{
    bytes_add_word(bytes, (uint32_t)block.size);
    move_bytes(bytes, block);
}

static void add_text_block(struct bytes *bytes, const char *text)
{
    bytes_add_word(bytes, (uint32_t)strlen(text) + 1);
    bytes_add(bytes, text, strlen(text) + 1);
}

/* The pool starts with an empty name. */
static uint32_t pool_name(struct writer *writer, const char *name)
{
    const uint32_t offset = name ? (uint32_t)writer->pool.size : 0;
    if (name)
        add_text_block(&writer->pool, name);
    return offset;
}

static void add_type(struct writer *writer, struct bytes *type, const struct value_spec *value)
{
    bytes_add_word(type, value->base_type);
    bytes_add_word(type, value->type_class);
    bytes_add_word(type, pool_name(writer, value->name));
    bytes_add_word(type, pool_name(writer, value->semantic));
    bytes_add_word(type, value->element_count);
    if (value->type_class == DX9SPV_CLASS_STRUCT) {
        bytes_add_word(type, value->members.count);
        for (uint32_t i = 0; i < value->members.count; i++)
            add_type(writer, type, &value->members.items[i]);
    } else if (value->type_class != DX9SPV_CLASS_OBJECT) {
        const bool is_vector = value->type_class == DX9SPV_CLASS_VECTOR;
        bytes_add_word(type, is_vector ? value->columns : value->rows);
        bytes_add_word(type, is_vector ? value->rows : value->columns);
    }
}

static void add_states(struct writer *writer, struct bytes *out, const struct state_spec *states,
                       uint32_t count, struct state_owner owner);

static void add_object(struct writer *writer, struct bytes *out, const struct value_spec *value,
                       struct state_owner owner)
{
    if (value->base_type >= DX9SPV_TYPE_SAMPLER && value->base_type <= DX9SPV_TYPE_SAMPLER_CUBE) {
        bytes_add_word(out, value->states.count);
        add_states(writer, out, value->states.items, value->states.count, owner);
        return;
    }
    const uint32_t number = writer->object_count++;
    bytes_add_word(out, number);
    if (!value->string && !value->shaders)
        return;
    writer->object_data_count++;
    bytes_add_word(&writer->object_data, number);
    if (value->string)
        add_text_block(&writer->object_data, value->string);
    else
        move_block(&writer->object_data, build_program(&value->shaders[owner.element]));
}

static void add_value(struct writer *writer, struct bytes *out, const struct value_spec *value,
                      const uint32_t **numbers, struct state_owner owner)
{
    const uint32_t count = value->element_count ? value->element_count : 1;
    if (value->type_class < DX9SPV_CLASS_OBJECT) {
        const size_t word_count = (size_t)count * value->rows * value->columns;
        bytes_add(out, *numbers, word_count * sizeof(uint32_t));
        if (*numbers)
            *numbers += word_count;
        return;
    }
    for (owner.element = 0; owner.element < count; owner.element++) {
        if (value->type_class == DX9SPV_CLASS_OBJECT)
            add_object(writer, out, value, owner);
        for (uint32_t i = 0; i < value->members.count; i++)
            add_value(writer, out, &value->members.items[i], numbers, owner);
    }
}

/* Puts the type and the value in the pool, and their offsets in `out`. */
static void add_typed_value(struct writer *writer, struct bytes *out, const struct value_spec *spec,
                            struct state_owner owner)
{
    struct bytes type = {0};
    struct bytes value = {0};
    const uint32_t *numbers = spec->numbers;
    add_type(writer, &type, spec);
    add_value(writer, &value, spec, &numbers, owner);
    bytes_add_word(out, move_bytes(&writer->pool, type));
    bytes_add_word(out, move_bytes(&writer->pool, value));
}

static void add_source(struct writer *writer, const struct state_spec *state, uint32_t index,
                       struct state_owner owner)
{
    const uint32_t kind = state->parameter ? (state->preshader ? 2 : 1) : 0;
    const uint32_t record[] = {owner.technique, owner.index, owner.element, index, kind};
    writer->source_count++;
    bytes_add(&writer->sources, record, sizeof(record));
    if (kind == 1) {
        add_text_block(&writer->sources, state->parameter);
        return;
    }
    struct bytes data = {0};
    if (state->parameter) {
        struct bytes name = {0};
        bytes_add(&name, state->parameter, strlen(state->parameter) + 1);
        move_block(&data, name);
    }
    move_bytes(&data, build_program(state->preshader ? state->preshader : state->value.shaders));
    move_block(&writer->sources, data);
}

static void add_states(struct writer *writer, struct bytes *out, const struct state_spec *states,
                       uint32_t count, struct state_owner owner)
{
    for (uint32_t i = 0; i < count; i++) {
        const struct state_spec *state = &states[i];
        struct value_spec value = state->value;
        value.shaders = NULL; /* a state's shader is one of the sources */
        bytes_add_word(out, state->number);
        bytes_add_word(out, state->index);
        add_typed_value(writer, out, &value, owner);
        if (state->parameter || state->preshader || state->value.shaders)
            add_source(writer, state, i, owner);
    }
}

static void add_annotations(struct writer *writer, const struct value_spec *values, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        add_typed_value(writer, &writer->outline, &values[i], (struct state_owner){0});
}

static void add_technique(struct writer *writer, const struct technique_spec *technique,
                          uint32_t index)
{
    const uint32_t record[] = {pool_name(writer, technique->name), technique->annotations.count,
                               technique->passes.count};
    bytes_add(&writer->outline, record, sizeof(record));
    add_annotations(writer, technique->annotations.items, technique->annotations.count);
    for (uint32_t i = 0; i < technique->passes.count; i++) {
        const struct pass_spec *pass = &technique->passes.items[i];
        const uint32_t head[] = {pool_name(writer, pass->name), pass->annotations.count,
                                 pass->states.count};
        bytes_add(&writer->outline, head, sizeof(head));
        add_annotations(writer, pass->annotations.items, pass->annotations.count);
        add_states(writer, &writer->outline, pass->states.items, pass->states.count,
                   (struct state_owner){index, i, NONE});
    }
}

struct bytes build_effect(const struct effect_spec *effect)
{
    struct writer writer = {.object_count = 1};
    bytes_add_word(&writer.pool, 0);
    for (uint32_t i = 0; i < effect->parameters.count; i++) {
        const struct value_spec *parameter = &effect->parameters.items[i];
        add_typed_value(&writer, &writer.outline, parameter, (struct state_owner){NONE, i, 0});
        bytes_add_word(&writer.outline, parameter->flags);
        bytes_add_word(&writer.outline, parameter->annotations.count);
        add_annotations(&writer, parameter->annotations.items, parameter->annotations.count);
    }
    for (uint32_t i = 0; i < effect->techniques.count; i++)
        add_technique(&writer, &effect->techniques.items[i], i);

    struct bytes file = {0};
    const uint32_t counts[] = {effect->parameters.count, effect->techniques.count, 0,
                               writer.object_count};
    bytes_add_word(&file, 0xfeff0901);
    move_block(&file, writer.pool);
    bytes_add(&file, counts, sizeof(counts));
    move_bytes(&file, writer.outline);
    bytes_add_word(&file, writer.object_data_count);
    bytes_add_word(&file, writer.source_count);
    move_bytes(&file, writer.object_data);
    move_bytes(&file, writer.sources);
    return file;
}

struct bytes wrap_in_xna_prefix(struct bytes effect)
{
    const uint32_t prefix[] = {0xbcf00bcf, 16, 0, 0};
    struct bytes file = {0};
    bytes_add(&file, prefix, sizeof(prefix));
    move_bytes(&file, effect);
    return file;
}

struct bytes wrap_in_xnb(struct bytes effect)
{
    /* The header, one reader with its version, no shared resource, and that reader's number. Its
     * length leaves the effect unaligned, as in real files. */
    static const char head[] = "XNBw\x05\x00....\x01\x2c"
                               "Microsoft.Xna.Framework.Content.EffectReader\0\0\0\0\0\x01";
    enum { HEAD_SIZE = sizeof(head) - 1, FILE_SIZE_AT = 6 };
    struct bytes file = {0};
    bytes_add(&file, head, HEAD_SIZE);
    file.size = HEAD_SIZE;
    move_block(&file, effect);
    bytes_set_word(file, FILE_SIZE_AT, (uint32_t)file.size);
    return file;
}
