/* Makes an effect around a lone shader, with parameters from its constant tables. */
#include "bytecode/reader.h"
#include "effect/loader.h"
#include "effect/preshader.h"
#include "effect/state_table.h"

_Static_assert(MAX_TYPE_NESTING <= DX9SPV_MAX_EFFECT_NESTING, "a table's types fit an effect");

/* The one technique, with its one pass and that pass's one state. */
struct lone_technique {
    dx9spv_technique technique;
    struct pass pass;
    struct state state;
    const dx9spv_technique *techniques[1];
    const dx9spv_pass *passes[1];
    const dx9spv_effect_state *states[1];
};

static bool is_supported_type(const dx9spv_type *type)
{
    if (type->type_class != DX9SPV_CLASS_STRUCT)
        return is_supported_leaf(type->type_class, type->base_type, type->rows, type->columns);
    for (uint32_t i = 0; i < type->member_count; i++) {
        if (!is_supported_type(type->members[i]))
            return false;
    }
    return true;
}

static bool shape_like(struct loader *loader, dx9spv_parameter *parameter, const char *name,
                       const dx9spv_type *type)
{
    parameter->name = name;
    parameter->semantic = "";
    parameter->type_class = type->type_class;
    parameter->base_type = type->base_type;
    if (type->type_class != DX9SPV_CLASS_STRUCT)
        shape_leaf(parameter, type->rows, type->columns);
    else if (!shape_struct(loader, parameter, type->member_count))
        return false;
    for (uint32_t i = 0; i < parameter->member_count; i++) {
        dx9spv_parameter *member = child_of(parameter, i);
        if (!shape_like(loader, member, type->members[i]->member_name, type->members[i]))
            return false;
        parameter->word_count += member->word_count;
    }
    return type->element_count == 1 || shape_array(loader, parameter, type->element_count);
}

/* A name can come twice: in both tables, or in two register sets. A constant that gets no
 * parameter here gets its warning when the tables are bound. */
static bool declare_constant(struct loader *loader, const dx9spv_constant *constant)
{
    struct effect *effect = loader->effect;
    const dx9spv_parameter *known = loader_look_up(loader, constant->name);
    if (!known && loader_may_go_on(loader) && is_supported_type(constant->type)) {
        struct root *root = writable(effect->view.parameters[effect->view.parameter_count]);
        root->view.index = effect->view.parameter_count++;
        if (!shape_like(loader, &root->view, constant->name, constant->type) ||
            !shape_words(loader, &root->view))
            return false;
        effect_index_name(effect, root);
        known = &root->view;
    }
    if (known)
        load_constant_default(constant, known);
    return loader_may_go_on(loader);
}

static bool declare_parameters(struct loader *loader, const dx9spv_effect_shader *shader)
{
    const struct preshader *preshader = (const struct preshader *)shader->preshader;
    const dx9spv_constant_table *tables[] = {shader->constant_table,
                                             preshader ? preshader->constant_table : NULL};
    uint32_t count = 0;
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        count += tables[i] ? tables[i]->constant_count : 0;
    if (!loader_expect_parameters(loader, count))
        return false;
    /* Floats go last: the default in an integer or boolean register may have lost something. */
    for (uint32_t set = 0; set <= DX9SPV_REGISTER_SET_SAMPLER; set++) {
        for (size_t i = 0; i < COUNT_OF(tables); i++) {
            for (uint32_t k = 0; tables[i] && k < tables[i]->constant_count; k++) {
                const dx9spv_constant *constant = tables[i]->constants[k];
                if (constant->register_set == set && !declare_constant(loader, constant))
                    return false;
            }
        }
    }
    const dx9spv_effect *effect = &loader->effect->view;
    for (uint32_t i = 0; i < effect->parameter_count; i++)
        keep_as_default(effect->parameters[i]);
    return true;
}

static bool make_technique(struct loader *loader, const dx9spv_effect_shader *shader)
{
    struct lone_technique *lone = loader_allocate(loader, 1, sizeof(*lone));
    if (!lone)
        return false;
    const bool is_pixel = shader->stage == DX9SPV_STAGE_PIXEL;
    state_init(&lone->state, is_pixel ? STATE_PIXEL_SHADER : STATE_VERTEX_SHADER, 0);
    lone->state.own_value.view = (dx9spv_parameter){
        .name = "",
        .semantic = "",
        .type_class = DX9SPV_CLASS_OBJECT,
        .base_type = shader_type_of(shader->stage),
        .shader = shader,
    };
    lone->states[0] = &lone->state.view;
    lone->pass.view = (dx9spv_pass){.name = "", .state_count = 1, .states = lone->states};
    lone->pass.owner = loader->effect;
    lone->passes[0] = &lone->pass.view;
    lone->technique = (dx9spv_technique){.name = "", .pass_count = 1, .passes = lone->passes};
    lone->techniques[0] = &lone->technique;
    loader->effect->view.technique_count = 1;
    loader->effect->view.techniques = lone->techniques;
    return true;
}

/* Unlike an effect's shader, this one may come from any tool and have its comments anywhere. */
static bool find_anywhere(struct loader *loader, struct span file, const char fourcc[4],
                          struct span *payload)
{
    struct reader reader;
    uint32_t size;
    if (reader_open(&reader, file.at, span_size(file), loader->diagnostics) &&
        find_comment(&reader, fourcc, &payload->at, &size))
        payload->end = payload->at + size;
    return loader_may_go_on(loader);
}

bool load_lone_shader(struct loader *loader, struct span file)
{
    loader->effect->view.container = DX9SPV_CONTAINER_SHADER;
    struct comments comments = {0};
    if (!find_anywhere(loader, file, "CTAB", &comments.constant_table) ||
        !find_anywhere(loader, file, "PRES", &comments.preshader) || !expect_programs(loader, 1))
        return false;
    const struct shader *shader = load_shader(loader, file, &comments);
    return shader && declare_parameters(loader, &shader->view) &&
           make_technique(loader, &shader->view);
}
