/* The outline of an fx_2_0 file. After the header comes a pool of names, types and values, and then
 * in order: parameters, techniques, the data of objects, and what states take their values from. */
#include "effect/loader.h"
#include "effect/state_table.h"

enum { HEADER_OUTLINE = 1, HEADER_WORDS = 2 };
enum { COUNT_PARAMETERS = 0, COUNT_TECHNIQUES = 1, COUNT_OBJECTS = 3, COUNT_WORDS = 4 };
enum { PARAMETER_FLAGS = 2, PARAMETER_ANNOTATION_COUNT = 3, PARAMETER_WORDS = 4 };
/* Techniques and passes begin alike. */
enum { GROUP_NAME, GROUP_ANNOTATION_COUNT, GROUP_ITEM_COUNT, GROUP_WORDS };
enum { SOURCE_TECHNIQUE, SOURCE_OWNER, SOURCE_ELEMENT, SOURCE_STATE, SOURCE_KIND, SOURCE_WORDS };
enum { SOURCE_KIND_PROGRAM, SOURCE_KIND_NAME, SOURCE_KIND_ARRAY };

#define NO_TECHNIQUE UINT32_MAX /* the state is a sampler's */

static bool load_parameters(struct loader *loader, struct span *span, uint32_t count)
{
    struct effect *effect = loader->effect;
    if (!loader_expect(loader, *span, count, PARAMETER_WORDS, "the parameters") ||
        !loader_expect_parameters(loader, count))
        return false;
    effect->view.parameter_count = count;
    for (uint32_t i = 0; i < count; i++) {
        dx9spv_parameter *parameter = writable(effect->view.parameters[i]);
        const uint8_t *record = loader_take(loader, span, PARAMETER_WORDS, "a parameter");
        if (!record || !load_parameter(loader, record, parameter))
            return false;
        parameter->index = i;
        parameter->flags =
            word_at(record, PARAMETER_FLAGS) & (DX9SPV_PARAMETER_SHARED | DX9SPV_PARAMETER_LITERAL);
        parameter->annotation_count = word_at(record, PARAMETER_ANNOTATION_COUNT);
        if (!load_annotations(loader, span, parameter->annotation_count, &parameter->annotations))
            return false;
    }
    /* Backward, so that the first of a name wins. */
    for (uint32_t i = count; i-- > 0;)
        effect_index_name(effect, writable(effect->view.parameters[i]));
    return true;
}

static bool load_pass(struct loader *loader, struct span *span, struct pass *own)
{
    const uint8_t *record = loader_take(loader, span, GROUP_WORDS, "a pass");
    if (!record)
        return false;
    own->owner = loader->effect;
    dx9spv_pass *pass = &own->view;
    pass->name = loader_name(loader, record, GROUP_NAME);
    pass->annotation_count = word_at(record, GROUP_ANNOTATION_COUNT);
    pass->state_count = word_at(record, GROUP_ITEM_COUNT);
    return pass->name &&
           load_annotations(loader, span, pass->annotation_count, &pass->annotations) &&
           load_states(loader, span, pass->state_count, 0, &pass->states);
}

static bool load_technique(struct loader *loader, struct span *span, dx9spv_technique *technique)
{
    const uint8_t *record = loader_take(loader, span, GROUP_WORDS, "a technique");
    if (!record)
        return false;
    technique->name = loader_name(loader, record, GROUP_NAME);
    technique->annotation_count = word_at(record, GROUP_ANNOTATION_COUNT);
    technique->pass_count = word_at(record, GROUP_ITEM_COUNT);
    if (!technique->name ||
        !load_annotations(loader, span, technique->annotation_count, &technique->annotations) ||
        !loader_expect(loader, *span, technique->pass_count, GROUP_WORDS, "the passes"))
        return false;
    technique->passes = loader_allocate_list(loader, technique->pass_count, sizeof(struct pass));
    for (uint32_t i = 0; technique->passes && i < technique->pass_count; i++) {
        if (!load_pass(loader, span, writable(technique->passes[i])))
            return false;
    }
    return technique->passes != NULL;
}

static bool load_techniques(struct loader *loader, struct span *span, uint32_t count)
{
    dx9spv_effect *effect = &loader->effect->view;
    if (!loader_expect(loader, *span, count, GROUP_WORDS, "the techniques"))
        return false;
    effect->technique_count = count;
    effect->techniques = loader_allocate_list(loader, count, sizeof(dx9spv_technique));
    for (uint32_t i = 0; effect->techniques && i < count; i++) {
        if (!load_technique(loader, span, writable(effect->techniques[i])))
            return false;
    }
    return effect->techniques != NULL;
}

/* No bytes at all stand for a null shader. */
static bool give_shader(struct loader *loader, struct span bytecode, dx9spv_parameter *parameter)
{
    if (span_size(bytecode) == 0)
        return true;
    const struct comments comments = find_leading_comments(bytecode);
    const struct shader *shader = load_shader(loader, bytecode, &comments);
    if (!shader)
        return false;
    if (parameter->base_type == shader_type_of(shader->view.stage))
        parameter->shader = &shader->view;
    else
        report_warning(loader->diagnostics, place_of(loader, bytecode.at),
                       "this shader is declared as one of the other stage, and counts as null");
    return true;
}

static bool load_object_data(struct loader *loader, struct span *span)
{
    const uint8_t *record = loader_take(loader, span, 1, "an object");
    struct span data;
    if (!record || !loader_take_block(loader, span, &data))
        return false;
    const uint32_t number = load_word(record);
    dx9spv_parameter *object = number < loader->object_count ? loader->objects[number] : NULL;
    if (object && object->base_type == DX9SPV_TYPE_STRING) {
        object->string = loader_text(loader, data);
        return object->string != NULL;
    }
    return !object || !is_shader_type(object->base_type) || give_shader(loader, data, object);
}

/* The state that a source record is for, or NULL. */
static struct state *find_state(const dx9spv_effect *effect, const uint8_t *record)
{
    const uint32_t technique = word_at(record, SOURCE_TECHNIQUE);
    const uint32_t owner = word_at(record, SOURCE_OWNER);
    const uint32_t element = word_at(record, SOURCE_ELEMENT);
    const uint32_t state = word_at(record, SOURCE_STATE);
    if (technique == NO_TECHNIQUE && owner < effect->parameter_count) {
        const dx9spv_parameter *sampler = effect->parameters[owner];
        if (element < sampler->element_count)
            sampler = sampler->elements[element];
        return state < sampler->state_count ? writable(sampler->states[state]) : NULL;
    }
    if (technique < effect->technique_count && owner < effect->techniques[technique]->pass_count) {
        const dx9spv_pass *pass = effect->techniques[technique]->passes[owner];
        return state < pass->state_count ? writable(pass->states[state]) : NULL;
    }
    return NULL;
}

static bool give_parameter(struct loader *loader, struct span name_block,
                           dx9spv_effect_state *state)
{
    const char *name = loader_text(loader, name_block);
    if (!name)
        return false;
    state->parameter = loader_look_up(loader, name);
    if (state->parameter)
        check_state_value(loader, name_block.at, state, state->parameter);
    else if (loader_may_go_on(loader))
        report_error(loader->diagnostics, place_of(loader, name_block.at),
                     "%s names '%.100s', which is no parameter", state->name, name);
    return state->parameter != NULL;
}

static bool give_preshader(struct loader *loader, struct span program, dx9spv_effect_state *state)
{
    state->preshader = (const dx9spv_preshader *)load_preshader(loader, program);
    return state->preshader != NULL;
}

/* The array's name, and then the preshader that gives the index. */
static bool give_array(struct loader *loader, struct span data, dx9spv_effect_state *state)
{
    state->source = DX9SPV_SOURCE_ARRAY;
    state->value = NULL;
    struct span name;
    if (!loader_take_block(loader, &data, &name) || !give_parameter(loader, name, state))
        return false;
    if (!state->parameter->elements)
        return report_error(loader->diagnostics, place_of(loader, name.at),
                            "%s indexes '%.100s', which is no array", state->name,
                            state->parameter->name);
    return give_preshader(loader, data, state);
}

static bool load_state_source(struct loader *loader, struct span *span)
{
    const uint8_t *record = loader_take(loader, span, SOURCE_WORDS, "a state's source");
    struct span data;
    if (!record || !loader_take_block(loader, span, &data))
        return false;
    struct state *own = find_state(&loader->effect->view, record);
    if (!own)
        return report_error(loader->diagnostics, place_of(loader, record),
                            "a value is given for a state that does not exist");
    dx9spv_effect_state *state = &own->view;
    dx9spv_parameter *value = &own->own_value.view;
    state_make_constant(own); /* of two sources, the later one counts */
    switch (word_at(record, SOURCE_KIND)) {
    case SOURCE_KIND_PROGRAM:
        if (is_shader_type(value->base_type))
            return give_shader(loader, data, value);
        if (is_empty_preshader(data))
            return true;
        state->source = DX9SPV_SOURCE_EXPRESSION;
        return give_preshader(loader, data, state);
    case SOURCE_KIND_NAME:
        state->source = DX9SPV_SOURCE_PARAMETER;
        if (!give_parameter(loader, data, state))
            return false;
        state->value = state->parameter;
        return true;
    case SOURCE_KIND_ARRAY:
        return give_array(loader, data, state);
    default:
        return report_error(loader->diagnostics, place_of(loader, record),
                            "%s has a value of the unknown kind %u", state->name,
                            word_at(record, SOURCE_KIND));
    }
}

static bool load_data(struct loader *loader, struct span *span)
{
    const uint8_t *counts = loader_take(loader, span, 2, "the counts of objects and sources");
    if (!counts)
        return false;
    const uint32_t object_count = word_at(counts, 0);
    const uint32_t source_count = word_at(counts, 1);
    if (!loader_expect(loader, *span, object_count, 2, "the objects") ||
        !loader_expect(loader, *span, source_count, SOURCE_WORDS, "the sources of states") ||
        !expect_programs(loader, object_count + source_count))
        return false;
    for (uint32_t i = 0; i < object_count; i++) {
        if (!load_object_data(loader, span))
            return false;
    }
    for (uint32_t i = 0; i < source_count; i++) {
        if (!load_state_source(loader, span))
            return false;
    }
    return true;
}

static bool expect_objects(struct loader *loader, const uint8_t *counts)
{
    /* The file has no room to name more, whatever it claims. */
    const uint32_t most = (uint32_t)span_size(loader->body);
    const uint32_t claimed = word_at(counts, COUNT_OBJECTS);
    loader->object_count = claimed < most ? claimed : most;
    loader->objects = loader_allocate(loader, loader->object_count, sizeof(void *));
    return loader->objects != NULL;
}

bool load_effect(struct loader *loader, struct span file)
{
    const uint8_t *header = effect_unwrap(loader, &file)
                                ? loader_take(loader, &file, HEADER_WORDS, "the header")
                                : NULL;
    loader->body = file;
    struct span outline;
    if (!header || !loader_follow(loader, header, HEADER_OUTLINE, &outline))
        return false;
    const uint8_t *counts = loader_take(loader, &outline, COUNT_WORDS, "the header");
    return counts && expect_objects(loader, counts) &&
           load_parameters(loader, &outline, word_at(counts, COUNT_PARAMETERS)) &&
           load_techniques(loader, &outline, word_at(counts, COUNT_TECHNIQUES)) &&
           load_data(loader, &outline);
}
