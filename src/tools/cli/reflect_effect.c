#include "tools/cli/reflect.h"

#include "tools/cli/translation.h"

#include <stdlib.h>

static const struct word container_words[] = {
    {"bare", DX9SPV_CONTAINER_BARE},
    {"xna", DX9SPV_CONTAINER_XNA},
    {"xnb", DX9SPV_CONTAINER_XNB},
    {0},
};

static const struct word compression_words[] = {
    {"none", DX9SPV_COMPRESSION_NONE},
    {"lzx", DX9SPV_COMPRESSION_LZX},
    {"lz4", DX9SPV_COMPRESSION_LZ4},
    {0},
};

static const struct word parameter_flag_words[] = {
    {"shared", DX9SPV_PARAMETER_SHARED},
    {"literal", DX9SPV_PARAMETER_LITERAL},
    {0},
};

static const struct word effect_state_words[] = {
    {"render", DX9SPV_EFFECT_STATE_RENDER},
    {"sampler-state", DX9SPV_EFFECT_STATE_SAMPLER_STATE},
    {"texture", DX9SPV_EFFECT_STATE_TEXTURE},
    {"sampler", DX9SPV_EFFECT_STATE_SAMPLER},
    {"shader", DX9SPV_EFFECT_STATE_SHADER},
    {"vertex-constant", DX9SPV_EFFECT_STATE_VERTEX_CONSTANT},
    {"pixel-constant", DX9SPV_EFFECT_STATE_PIXEL_CONSTANT},
    {"texture-stage", DX9SPV_EFFECT_STATE_TEXTURE_STAGE},
    {"transform", DX9SPV_EFFECT_STATE_TRANSFORM},
    {"material", DX9SPV_EFFECT_STATE_MATERIAL},
    {"light", DX9SPV_EFFECT_STATE_LIGHT},
    {"light-enable", DX9SPV_EFFECT_STATE_LIGHT_ENABLE},
    {"fvf", DX9SPV_EFFECT_STATE_FVF},
    {"patch-segments", DX9SPV_EFFECT_STATE_PATCH_SEGMENTS},
    {0},
};

static const struct word source_words[] = {
    {"constant", DX9SPV_SOURCE_CONSTANT},
    {"parameter", DX9SPV_SOURCE_PARAMETER},
    {"expression", DX9SPV_SOURCE_EXPRESSION},
    {"array", DX9SPV_SOURCE_ARRAY},
    {0},
};

/* Values, parameters and states hold each other, at most DX9SPV_MAX_EFFECT_NESTING deep. */
static void print_value(struct json *json, const char *key, const dx9spv_parameter *parameter);

/* Such as "Lights[2].Color". The caller frees it. */
static char *full_name(const dx9spv_parameter *parameter)
{
    const dx9spv_parameter *parent = parameter->parent;
    if (!parent)
        return format_text("%s", parameter->name);
    char *outer = full_name(parent);
    char *name = parent->element_count ? format_text("%s[%u]", outer, parameter->index)
                                       : format_text("%s.%s", outer, parameter->name);
    free(outer);
    return name;
}

static void print_preshader_index(struct json *json, const dx9spv_preshader *preshader)
{
    if (preshader)
        json_integer(json, "preshader", preshader->index);
    else
        json_null(json, "preshader");
}

static void print_state(struct json *json, const dx9spv_effect_state *state)
{
    json_begin_object(json, NULL, JSON_ONE_LINE);
    json_string(json, "name", state->name);
    json_integer(json, "number", state->number);
    json_word(json, "kind", effect_state_words, state->kind);
    json_integer(json, "type", state->type);
    json_integer(json, "index", state->index);
    json_word(json, "source", source_words, state->source);
    if (state->source == DX9SPV_SOURCE_CONSTANT)
        print_value(json, "value", state->value);
    if (state->parameter) {
        char *name = full_name(state->parameter);
        json_string(json, "parameter", name);
        free(name);
    }
    if (state->preshader)
        print_preshader_index(json, state->preshader);
    json_end_object(json);
}

static void print_states(struct json *json, const char *key,
                         const dx9spv_effect_state *const *states, uint32_t count)
{
    json_begin_array(json, key, JSON_LINES);
    for (uint32_t i = 0; i < count; i++)
        print_state(json, states[i]);
    json_end_array(json);
}

static void print_parameters(struct json *json, const char *key,
                             const dx9spv_parameter *const *parameters, uint32_t count)
{
    json_begin_array(json, key, JSON_LINES);
    for (uint32_t i = 0; i < count; i++) {
        const dx9spv_parameter *parameter = parameters[i];
        const dx9spv_type shape = {
            .type_class = parameter->type_class,
            .base_type = parameter->base_type,
            .rows = parameter->rows,
            .columns = parameter->columns,
            .element_count = parameter->element_count,
        };
        json_begin_object(json, NULL, JSON_LINES);
        json_string(json, "name", parameter->name);
        json_string(json, "semantic", parameter->semantic);
        print_shape_members(json, &shape);
        print_flag_members(json, parameter_flag_words, parameter->flags);
        print_parameters(json, "annotations", parameter->annotations, parameter->annotation_count);
        print_value(json, "value", parameter);
        json_end_object(json);
    }
    json_end_array(json);
}

static void print_elements(struct json *json, const char *key, const dx9spv_parameter *array)
{
    json_begin_array(json, key, JSON_LINES);
    for (uint32_t i = 0; i < array->element_count; i++)
        print_value(json, NULL, array->elements[i]);
    json_end_array(json);
}

static void print_value(struct json *json, const char *key, const dx9spv_parameter *parameter)
{
    const dx9spv_base_type type = parameter->base_type;
    if (parameter->element_count)
        print_elements(json, key, parameter);
    else if (parameter->type_class == DX9SPV_CLASS_STRUCT)
        print_parameters(json, key, parameter->members, parameter->member_count);
    else if (parameter->type_class != DX9SPV_CLASS_OBJECT)
        print_numbers(json, key, type, parameter->default_words, parameter->word_count);
    else if (type >= DX9SPV_TYPE_SAMPLER && type <= DX9SPV_TYPE_SAMPLER_CUBE)
        print_states(json, key, parameter->states, parameter->state_count);
    else if (parameter->shader)
        json_integer(json, key, parameter->shader->index);
    else
        json_string(json, key, parameter->string);
}

static void print_technique(struct json *json, const dx9spv_technique *technique)
{
    json_begin_object(json, NULL, JSON_LINES);
    json_string(json, "name", technique->name);
    print_parameters(json, "annotations", technique->annotations, technique->annotation_count);
    json_begin_array(json, "passes", JSON_LINES);
    for (uint32_t i = 0; i < technique->pass_count; i++) {
        const dx9spv_pass *pass = technique->passes[i];
        json_begin_object(json, NULL, JSON_LINES);
        json_string(json, "name", pass->name);
        print_parameters(json, "annotations", pass->annotations, pass->annotation_count);
        print_states(json, "states", pass->states, pass->state_count);
        json_end_object(json);
    }
    json_end_array(json);
    json_end_object(json);
}

static enum status print_shader(struct json *json, const struct input *input, uint32_t index,
                                const struct request *request)
{
    const struct shader shader = input_shader(input, index);
    struct reflection reflection;
    const enum status status = reflect_shader(input, &shader, request, &reflection);
    json_begin_object(json, NULL, JSON_LINES);
    json_integer(json, "offset", (int64_t)shader.offset);
    print_preshader_index(json, input->effect->shaders[index]->preshader);
    if (status == STATUS_OK) {
        char *name = effect_shader_file_name(index, reflection.module);
        json_string(json, "file", name);
        free(name);
        print_shader_members(json, &reflection);
    } else {
        json_string(json, "error", dx9spv_compiler_error(input->compiler));
    }
    json_end_object(json);
    return status;
}

static void print_preshaders(struct json *json, const dx9spv_effect *effect)
{
    json_begin_array(json, "preshaders", JSON_LINES);
    for (uint32_t i = 0; i < effect->preshader_count; i++) {
        json_begin_object(json, NULL, JSON_ONE_LINE);
        json_integer(json, "offset", (int64_t)effect->preshaders[i]->offset);
        json_integer(json, "instructions", effect->preshaders[i]->instruction_count);
        json_end_object(json);
    }
    json_end_array(json);
}

enum status print_effect_reflection(const struct input *input, const struct request *request)
{
    const dx9spv_effect *effect = input->effect;
    struct json json = {0};
    begin_reflection(&json, "effect");
    json_word(&json, "container", container_words, effect->container);
    json_word(&json, "compression", compression_words, effect->compression);
    print_parameters(&json, "parameters", effect->parameters, effect->parameter_count);
    json_begin_array(&json, "techniques", JSON_LINES);
    for (uint32_t i = 0; i < effect->technique_count; i++)
        print_technique(&json, effect->techniques[i]);
    json_end_array(&json);
    enum status status = STATUS_OK;
    json_begin_array(&json, "shaders", JSON_LINES);
    for (uint32_t i = 0; i < effect->shader_count; i++)
        status = worse_status(status, print_shader(&json, input, i, request));
    json_end_array(&json);
    print_preshaders(&json, effect);
    json_end_object(&json);
    return status;
}
