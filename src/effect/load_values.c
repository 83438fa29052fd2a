/* Reads typed values: parameters, annotations and states. Each is a type record and a value
 * record somewhere in the body. */
#include "effect/loader.h"
#include "effect/state_table.h"

enum { TYPE_KIND, TYPE_CLASS, TYPE_NAME, TYPE_SEMANTIC, TYPE_ELEMENT_COUNT, TYPE_WORDS };
enum { STATE_NUMBER, STATE_INDEX, STATE_TYPE, STATE_VALUE, STATE_WORDS };
enum { ANNOTATION_WORDS = 2 };

static bool enter_nesting(struct loader *loader, uint32_t nesting)
{
    return nesting < DX9SPV_MAX_EFFECT_NESTING ||
           report_failure(loader->diagnostics, DX9SPV_ERROR_LIMIT,
                          place_of(loader, loader->position),
                          "structs and samplers nest more than %u deep (DX9SPV_MAX_EFFECT_NESTING)",
                          DX9SPV_MAX_EFFECT_NESTING);
}

/* A state's numbers go to the device as they stand in the file. Microsoft's compiler gives them
 * either class of matrix, and makes a list in braces one column of any length. */
enum use { FOR_PARAMETER, FOR_STATE };

static bool load_type(struct loader *loader, struct span *span, uint32_t nesting, enum use use,
                      dx9spv_parameter *parameter);

/* The types of a struct's members follow its own. */
static bool load_members(struct loader *loader, struct span *span, uint32_t nesting,
                         dx9spv_parameter *parameter)
{
    parameter->type_class = DX9SPV_CLASS_STRUCT;
    const uint8_t *record = loader_take(loader, span, 1, "a struct");
    if (!record || !enter_nesting(loader, nesting) ||
        !loader_expect(loader, *span, load_word(record), TYPE_WORDS, "a struct's members") ||
        !shape_struct(loader, parameter, load_word(record)))
        return false;
    for (uint32_t i = 0; i < parameter->member_count; i++) {
        dx9spv_parameter *member = child_of(parameter, i);
        if (!load_type(loader, span, nesting + 1, FOR_PARAMETER, member))
            return false;
        parameter->word_count += member->word_count;
    }
    return true;
}

static bool load_leaf_type(struct loader *loader, struct span *span, const uint8_t *record,
                           enum use use, dx9spv_parameter *parameter)
{
    uint32_t type_class = word_at(record, TYPE_CLASS);
    const uint32_t base_type = word_at(record, TYPE_KIND);
    uint32_t rows = 0;
    uint32_t columns = 0;
    if (type_class < DX9SPV_CLASS_OBJECT) {
        const uint8_t *sizes = loader_take(loader, span, 2, "a type");
        if (!sizes)
            return false;
        /* Only a vector has its columns first. */
        const bool is_vector = type_class == DX9SPV_CLASS_VECTOR;
        rows = word_at(sizes, is_vector);
        columns = word_at(sizes, !is_vector);
    }
    const bool is_list = use == FOR_STATE && word_at(record, TYPE_ELEMENT_COUNT) == 0 &&
                         is_number_type(base_type) && rows && columns &&
                         (uint64_t)rows * columns <= span_size(loader->body) / WORD_SIZE;
    if (!is_list && !is_supported_leaf(type_class, base_type, rows, columns)) {
        report_warning(loader->diagnostics, place_of(loader, record),
                       "'%.100s' is left empty: no value can have class %u, type %u, %u rows and "
                       "%u columns",
                       parameter->name, type_class, base_type, rows, columns);
        return false;
    }
    if (is_list && type_class == DX9SPV_CLASS_MATRIX_COLUMNS)
        type_class = DX9SPV_CLASS_MATRIX_ROWS;
    parameter->type_class = (dx9spv_type_class)type_class;
    parameter->base_type = (dx9spv_base_type)base_type;
    shape_leaf(parameter, rows, columns);
    return true;
}

static bool load_type(struct loader *loader, struct span *span, uint32_t nesting, enum use use,
                      dx9spv_parameter *parameter)
{
    const uint8_t *record = loader_take(loader, span, TYPE_WORDS, "a type");
    parameter->name = record ? loader_name(loader, record, TYPE_NAME) : NULL;
    parameter->semantic = parameter->name ? loader_name(loader, record, TYPE_SEMANTIC) : NULL;
    if (!parameter->semantic)
        return false;
    const bool is_struct = word_at(record, TYPE_CLASS) == DX9SPV_CLASS_STRUCT;
    if (!(is_struct ? load_members(loader, span, nesting, parameter)
                    : load_leaf_type(loader, span, record, use, parameter)))
        return false;
    const uint32_t element_count = word_at(record, TYPE_ELEMENT_COUNT);
    if (element_count == 0)
        return true;
    if ((uint64_t)element_count * (parameter->word_count ? parameter->word_count : 1) >
        span_size(loader->body) / WORD_SIZE)
        return loader_damage(loader, record, "the effect is too short for an array of %u elements",
                             element_count);
    loader->position = record;
    return shape_array(loader, parameter, element_count);
}

static bool load_numbers(struct loader *loader, struct span *span, dx9spv_parameter *parameter)
{
    const uint8_t *numbers = loader_take(loader, span, parameter->word_count, "a value");
    if (!numbers)
        return false;
    uint32_t *words = writable(parameter->words);
    const uint32_t rows = parameter->rows;
    if (parameter->type_class == DX9SPV_CLASS_MATRIX_COLUMNS) {
        for (uint32_t i = 0; i < parameter->word_count; i++)
            words[i % rows * parameter->columns + i / rows] = word_at(numbers, i);
    } else {
        load_words(words, numbers, parameter->word_count);
    }
    return true;
}

/* A sampler holds its states. Any other object is a number, by which its data finds it later. */
static bool load_object(struct loader *loader, struct span *span, uint32_t nesting,
                        dx9spv_parameter *parameter)
{
    const uint8_t *record = loader_take(loader, span, 1, "a value");
    if (!record)
        return false;
    const uint32_t word = load_word(record);
    if (is_sampler_type(parameter->base_type)) {
        parameter->state_count = word;
        return enter_nesting(loader, nesting) &&
               load_states(loader, span, word, nesting + 1, &parameter->states);
    }
    if (word < loader->object_count)
        loader->objects[word] = parameter;
    return true;
}

static bool load_value(struct loader *loader, struct span *span, uint32_t nesting,
                       dx9spv_parameter *parameter)
{
    const dx9spv_type_class type_class = parameter->type_class;
    /* An array whose numbers are in our order is read in one piece. */
    if (type_class < DX9SPV_CLASS_MATRIX_COLUMNS ||
        (type_class == DX9SPV_CLASS_MATRIX_COLUMNS && !parameter->elements))
        return load_numbers(loader, span, parameter);
    if (type_class == DX9SPV_CLASS_OBJECT && !parameter->elements)
        return load_object(loader, span, nesting, parameter);
    for (uint32_t i = 0; i < child_count(parameter); i++) {
        if (!load_value(loader, span, nesting + !parameter->elements, child_of(parameter, i)))
            return false;
    }
    return true;
}

static bool load_root(struct loader *loader, const uint8_t *record, uint32_t nesting, enum use use,
                      dx9spv_parameter *root)
{
    struct span type;
    struct span value;
    if (loader_follow(loader, record, 0, &type) && loader_follow(loader, record, 1, &value) &&
        load_type(loader, &type, nesting, use, root) && shape_words(loader, root) &&
        load_value(loader, &value, nesting, root)) {
        keep_as_default(root);
        return true;
    }
    /* It keeps its place, as the file refers to parameters by their numbers. */
    *root = (dx9spv_parameter){
        .name = root->name ? root->name : "",
        .semantic = root->semantic ? root->semantic : "",
        .type_class = DX9SPV_CLASS_OBJECT,
        .base_type = DX9SPV_TYPE_UNSUPPORTED,
    };
    return loader_may_go_on(loader);
}

bool load_parameter(struct loader *loader, const uint8_t *record, dx9spv_parameter *parameter)
{
    return load_root(loader, record, 0, FOR_PARAMETER, parameter);
}

bool load_annotations(struct loader *loader, struct span *span, uint32_t count,
                      const dx9spv_parameter *const **annotations)
{
    if (count == 0)
        return true;
    if (!loader_expect(loader, *span, count, ANNOTATION_WORDS, "the annotations"))
        return false;
    *annotations = loader_allocate_list(loader, count, sizeof(struct root));
    loader->is_in_metadata = true;
    for (uint32_t i = 0; *annotations && i < count; i++) {
        const uint8_t *record = loader_take(loader, span, ANNOTATION_WORDS, "an annotation");
        dx9spv_parameter *annotation = writable((*annotations)[i]);
        if (!load_root(loader, record, 0, FOR_PARAMETER, annotation))
            return false;
        annotation->index = i;
    }
    loader->is_in_metadata = false;
    return *annotations != NULL;
}

void check_state_value(struct loader *loader, const uint8_t *record,
                       const dx9spv_effect_state *state, const dx9spv_parameter *value)
{
    if (state->kind == DX9SPV_EFFECT_STATE_SHADER && is_shader_type(value->base_type) &&
        value->base_type != shader_type_of((dx9spv_stage)state->type))
        report_warning(loader->diagnostics, place_of(loader, record),
                       "%s is given a shader of the other stage, which counts as null",
                       state->name);
}

static bool load_state(struct loader *loader, const uint8_t *record, uint32_t nesting,
                       struct state *state)
{
    const uint32_t number = word_at(record, STATE_NUMBER);
    if (number >= EFFECT_STATE_COUNT)
        return loader_damage(loader, record, "unknown state %u", number);
    dx9spv_parameter *value = &state->own_value.view;
    state_init(state, number, word_at(record, STATE_INDEX));
    if (!load_root(loader, record + (size_t)STATE_TYPE * WORD_SIZE, nesting, FOR_STATE, value))
        return false;
    check_state_value(loader, record, &state->view, value);
    return true;
}

bool load_states(struct loader *loader, struct span *span, uint32_t count, uint32_t nesting,
                 const dx9spv_effect_state *const **states)
{
    if (!loader_expect(loader, *span, count, STATE_WORDS, "the states"))
        return false;
    *states = loader_allocate_list(loader, count, sizeof(struct state));
    for (uint32_t i = 0; *states && i < count; i++) {
        const uint8_t *record = loader_take(loader, span, STATE_WORDS, "a state");
        if (!load_state(loader, record, nesting, writable((*states)[i])))
            return false;
    }
    return *states != NULL;
}
