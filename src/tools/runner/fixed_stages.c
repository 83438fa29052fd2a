#include "tools/runner/fixed_stages.h"

enum { END_OF_DECLARATION = 0xff };

static void need_success(struct fixed_stages *stages, dx9spv_result result)
{
    need_memory(result == DX9SPV_OK ? stages : NULL);
}

void fixed_stages_init(struct fixed_stages *stages, const struct shader_test *test)
{
    *stages = (struct fixed_stages){.fixed = need_memory(dx9spv_fixed_create(NULL)),
                                    .blocks = {heap_buffer(), heap_buffer()}};
    for (uint32_t i = 0; i < MAX_LIGHTS; i++)
        stages->lights[i] = (dx9spv_light){
            .type = D3DLIGHT_DIRECTIONAL, .diffuse = {1, 1, 1, 0}, .direction = {0, 0, 1}};
    for (uint32_t i = 0; i < DX9SPV_BUMP_STAGE_COUNT; i++)
        dx9spv_fixed_set_texture(stages->fixed, i, test->textures[i].line != 0);
}

void fixed_stages_free(struct fixed_stages *stages)
{
    dx9spv_fixed_destroy(stages->fixed);
    for (size_t i = 0; i < STAGE_COUNT; i++)
        buffer_free(&stages->blocks[i]);
}

void fixed_stages_apply(struct fixed_stages *stages, const struct command *command)
{
    const struct state_setting *state = &command->state;
    const struct field_setting *field = &command->field;
    float matrix[16];
    switch (command->kind) {
    case COMMAND_RENDER_STATE:
        dx9spv_fixed_set_render_state(stages->fixed, state->name, state->value);
        break;
    case COMMAND_STAGE_STATE:
        dx9spv_fixed_set_stage_state(stages->fixed, state->unit, state->name, state->value);
        break;
    case COMMAND_TRANSFORM:
        dx9spv_fixed_set_transform(stages->fixed, field->unit, set_field(matrix, field));
        break;
    case COMMAND_MATERIAL:
        dx9spv_fixed_set_material(stages->fixed, set_field(&stages->material, field));
        break;
    case COMMAND_LIGHT:
        need_success(stages,
                     dx9spv_fixed_set_light(stages->fixed, field->unit,
                                            set_field(&stages->lights[field->unit], field)));
        break;
    case COMMAND_LIGHT_ENABLE:
        need_success(stages,
                     dx9spv_fixed_enable_light(stages->fixed, state->unit, state->value != 0));
        break;
    default:
        break;
    }
}

void fixed_stages_set_viewport(struct fixed_stages *stages, const dx9spv_viewport *viewport)
{
    dx9spv_fixed_set_viewport(stages->fixed, viewport);
}

void fixed_stages_declare(struct fixed_stages *stages, const struct attribute *attributes,
                          uint32_t count)
{
    dx9spv_vertex_element elements[MAX_ATTRIBUTES + 1];
    for (uint32_t i = 0; i < count; i++)
        elements[i] =
            (dx9spv_vertex_element){.offset = (uint16_t)(i * sizeof(struct attribute_value)),
                                    .type = (uint8_t)attributes[i].type,
                                    .usage = (uint8_t)attributes[i].semantic.usage,
                                    .usage_index = (uint8_t)attributes[i].semantic.index};
    elements[count] =
        (dx9spv_vertex_element){.stream = END_OF_DECLARATION, .type = D3DDECLTYPE_UNUSED};
    dx9spv_fixed_set_declaration(stages->fixed, elements);
    stages->is_pretransformed = dx9spv_fixed_is_pretransformed(stages->fixed);
}

static void prepare(struct fixed_stages *stages, dx9spv_stage stage)
{
    const dx9spv_fixed_stage *prepared = dx9spv_fixed_prepare(stages->fixed, stage);
    if (prepared->changes & DX9SPV_FIXED_NEW_KEY)
        stages->keys[stage] = prepared->key;
    if (prepared->changes & DX9SPV_FIXED_NEW_BLOCK) {
        buffer_clear(&stages->blocks[stage]);
        buffer_append(&stages->blocks[stage], prepared->block, prepared->block_size);
    }
}

void fixed_stages_prepare_pixel(struct fixed_stages *stages)
{
    prepare(stages, DX9SPV_STAGE_PIXEL);
}

void fixed_stages_prepare_vertex(struct fixed_stages *stages, const dx9spv_module *pixel)
{
    dx9spv_fixed_set_pixel_shader(stages->fixed, pixel->version_major);
    prepare(stages, DX9SPV_STAGE_VERTEX);
}

uint32_t fixed_stages_attribute(const struct fixed_stages *stages, uint32_t location, uint32_t none)
{
    const dx9spv_vertex_element *element = dx9spv_fixed_input(stages->fixed, location);
    return element ? element->offset / (uint32_t)sizeof(struct attribute_value) : none;
}

const dx9spv_module *fixed_stages_compile(const struct fixed_stages *stages,
                                          dx9spv_compiler *compiler, dx9spv_stage stage,
                                          bool is_general, const dx9spv_options *options)
{
    const dx9spv_module *module = NULL;
    if (is_general)
        dx9spv_fixed_compile_general(compiler, stage, options, &module);
    else
        dx9spv_fixed_compile(compiler, &stages->keys[stage], options, &module);
    return module;
}
