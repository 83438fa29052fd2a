#include "tools/runner/device_state.h"

enum { DEFAULT_POSITION, DEFAULT_TEXCOORD, DEFAULT_ATTRIBUTE_COUNT, DEFAULT_VERTEX_COUNT = 4 };

#define DEFAULT_MAX_POINT_SIZE 64.0F

static void set_default_states(struct device_state *device)
{
    uint32_t *states = device->render_states;
    states[D3DRS_ZWRITEENABLE] = states[D3DRS_CLIPPING] = 1;
    states[D3DRS_ZFUNC] = D3DCMP_LESSEQUAL;
    states[D3DRS_CULLMODE] = D3DCULL_NONE;
    states[D3DRS_SHADEMODE] = D3DSHADE_GOURAUD;
    states[D3DRS_ALPHAFUNC] = D3DCMP_ALWAYS;
    states[D3DRS_FOGEND] = states[D3DRS_FOGDENSITY] = float_bits(1);
    states[D3DRS_POINTSIZE] = states[D3DRS_POINTSIZE_MIN] = float_bits(1);
    states[D3DRS_POINTSIZE_MAX] = float_bits(DEFAULT_MAX_POINT_SIZE);
    for (size_t i = 0; i < DX9SPV_SAMPLER_COUNT; i++) {
        states = device->sampler_states[i];
        states[D3DSAMP_ADDRESSU] = D3DTADDRESS_WRAP;
        states[D3DSAMP_ADDRESSV] = D3DTADDRESS_WRAP;
        states[D3DSAMP_ADDRESSW] = D3DTADDRESS_WRAP;
        states[D3DSAMP_MAGFILTER] = states[D3DSAMP_MINFILTER] = D3DTEXF_POINT;
    }
}

static void set_viewport(struct device_state *device, dx9spv_viewport viewport)
{
    device->viewport = viewport;
    fixed_stages_set_viewport(&device->fixed, &viewport);
}

static void set_target(struct device_state *device, struct target_setting target)
{
    device->target = target;
    set_viewport(device, (dx9spv_viewport){0, 0, target.width, target.height, 0, 1});
}

void device_state_init(struct device_state *device, const struct shader_test *test,
                       const struct harness_settings *settings)
{
    *device = (struct device_state){
        .test = test,
        .slots = {SLOT_VERTEX, SLOT_PIXEL},
        .clear.depth = 1,
        .settings = *settings,
        .integer_inputs = settings->integer_vertices   ? INPUTS_INTEGERS
                          : settings->convert_vertices ? INPUTS_CONVERTED
                                                       : INPUTS_SCALED,
        .vertex_count = DEFAULT_VERTEX_COUNT,
        .attribute_count = DEFAULT_ATTRIBUTE_COUNT,
        .attributes = {[DEFAULT_POSITION] = {{DX9SPV_USAGE_POSITION, 0}, D3DDECLTYPE_FLOAT4},
                       [DEFAULT_TEXCOORD] = {{DX9SPV_USAGE_TEXCOORD, 0}, D3DDECLTYPE_FLOAT4}}};
    device->settings.options.size = sizeof(dx9spv_options);
    device->settings.options.flags |= DX9SPV_OPTION_VERIFY;
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        for (size_t set = 0; set < COUNT_OF(device->constants[stage]); set++)
            device->constants[stage][set] = heap_buffer();
    set_default_states(device);
    dx9spv_state_init(&device->shader_state);
    if (test->vertices.vertex_count) {
        device->vertex_count = test->vertices.vertex_count;
        device->attribute_count = test->vertices.attribute_count;
        memcpy(device->attributes, test->vertices.attributes, sizeof(device->attributes));
    }
    fixed_stages_init(&device->fixed, test);
    fixed_stages_declare(&device->fixed, device->attributes, device->attribute_count);
    set_target(device, DEFAULT_TARGET);
}

void device_state_free(struct device_state *device)
{
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        for (size_t set = 0; set < COUNT_OF(device->constants[stage]); set++)
            buffer_free(&device->constants[stage][set]);
    fixed_stages_free(&device->fixed);
}

/* ---- Commands ---- */

static void set_constant(struct device_state *device, const struct constant_setting *constant)
{
    struct buffer *words = &device->constants[constant->stage][constant->set];
    const bool is_boolean = constant->set == DX9SPV_REGISTER_SET_BOOL;
    const size_t size = is_boolean ? sizeof(uint32_t) : sizeof(constant->words);
    const size_t end = (constant->index + 1) * size;
    const size_t added = end > words->size ? end - words->size : 0;
    if (added)
        memset(buffer_extend(words, added), 0, added);
    memcpy((char *)words->data + end - size, constant->words, size);
    if (is_boolean && constant->index < DX9SPV_FIRST_PIXEL_BOOLEAN) {
        const uint32_t bit = 1U << (constant->index + constant->stage * DX9SPV_FIRST_PIXEL_BOOLEAN);
        uint32_t *booleans = &device->shader_state.booleans;
        *booleans = constant->words[0] ? *booleans | bit : *booleans & ~bit;
    }
}

static bool set_input(struct device_state *device, const struct input_setting *input,
                      struct messages *messages)
{
    uint32_t index = find_attribute(device->attributes, device->attribute_count, input->semantic);
    if (index == MAX_ATTRIBUTES)
        return messages_add(messages, "a vertex has at most %d attributes", MAX_ATTRIBUTES);
    if (index == device->attribute_count)
        device->attribute_count++;
    device->attributes[index] = (struct attribute){input->semantic, D3DDECLTYPE_FLOAT4};
    device->input_mask |= 1U << index;
    device->inputs[index] = input->value;
    fixed_stages_declare(&device->fixed, device->attributes, device->attribute_count);
    return true;
}

static void set_option(struct device_state *device, const struct option_setting *option)
{
    dx9spv_options *options = &device->settings.options;
    const uint32_t value = option->words[0];
    switch (option->name) {
    case OPTION_FLAGS:
        options->flags = (options->flags & ~option->words[1]) | value;
        break;
    case OPTION_FLOAT_MODE:
        options->float_mode = (dx9spv_float_mode)value;
        break;
    case OPTION_LOOP_LIMIT:
        options->max_loop_count = value;
        break;
    case OPTION_SHADOW_SCALE:
        device->shader_state.shadow_reference_scale = float_from_bits(value);
        break;
    case OPTION_FOG_USES_W:
        device->shader_state.fog_uses_w = value;
        device->has_chosen_fog_distance = true;
        break;
    case OPTION_GENERAL_MODULES:
        device->settings.general_modules = value;
        break;
    case OPTION_INTEGER_INPUTS:
        device->integer_inputs = (enum integer_inputs)value;
        break;
    case OPTION_MISSING_INPUTS:
        device->omits_missing_inputs = true;
        memcpy(options->missing_value, option->words, sizeof(options->missing_value));
        break;
    }
}

/* Table fog measures w unless the projection leaves it at 1. */
static void set_projection(struct device_state *device, const struct field_setting *field)
{
    float matrix[4][4];
    set_field(matrix, field);
    if (!device->has_chosen_fog_distance)
        device->shader_state.fog_uses_w =
            matrix[0][3] != 0 || matrix[1][3] != 0 || matrix[2][3] != 0 || matrix[3][3] != 1;
}

bool device_state_apply(struct device_state *device, const struct command *command,
                        struct messages *messages)
{
    const struct state_setting *state = &command->state;
    fixed_stages_apply(&device->fixed, command);
    switch (command->kind) {
    case COMMAND_CONSTANT:
        set_constant(device, &command->constant);
        break;
    case COMMAND_INPUT:
        return set_input(device, &command->input, messages);
    case COMMAND_TARGET:
        set_target(device, command->target);
        break;
    case COMMAND_VIEWPORT:
        set_viewport(device, command->viewport);
        break;
    case COMMAND_CLEAR:
        device->clear = command->clear;
        break;
    case COMMAND_RENDER_STATE:
        device->render_states[state->name] = state->value;
        break;
    case COMMAND_STAGE_STATE:
        dx9spv_state_set_stage_state(&device->shader_state, state->unit, state->name, state->value);
        break;
    case COMMAND_SAMPLER_STATE:
        device->sampler_states[state->unit][state->name] = state->value;
        break;
    case COMMAND_CLIP_PLANE:
        set_field(device->shader_state.clip_planes[command->field.unit], &command->field);
        break;
    case COMMAND_TRANSFORM:
        if (command->field.unit == D3DTS_PROJECTION)
            set_projection(device, &command->field);
        break;
    case COMMAND_OPTION:
        set_option(device, &command->option);
        break;
    case COMMAND_REQUIRE:
        device->settings.options.features |= command->feature;
        break;
    case COMMAND_VERTEX_SHADER:
        device->slots[DX9SPV_STAGE_VERTEX] = command->slot;
        break;
    default:
        break;
    }
    return true;
}

/* ---- What a draw needs ---- */

bool is_fixed_stage(const struct device_state *device, dx9spv_stage stage)
{
    /* In version 1 of the format, POSITIONT is a semantic like any other. */
    if (stage == DX9SPV_STAGE_VERTEX && device->fixed.is_pretransformed &&
        device->test->version > 1)
        return true;
    return device->test->shaders[device->slots[stage]].form == SHADER_FIXED;
}

dx9spv_state device_shader_state(const struct device_state *device, enum d3d_primitive primitive)
{
    const struct test_texture *textures = device->test->textures;
    dx9spv_state state = device->shader_state;
    if (device->settings.half_pixel_in_shader)
        dx9spv_state_set_half_pixel(&state, device->viewport.width, device->viewport.height);
    dx9spv_state_set_render_states(&state, device->render_states, RENDER_STATE_COUNT, primitive);
    dx9spv_state_set_target_format(&state, device->target.format);
    for (uint32_t i = 0; i < DX9SPV_SAMPLER_COUNT; i++) {
        const uint32_t *sampler = device->sampler_states[i];
        bool fetch4 = sampler[D3DSAMP_MIPMAPLODBIAS] == FETCH4_ON &&
                      sampler[D3DSAMP_MAGFILTER] == D3DTEXF_POINT;
        dx9spv_state_set_texture(&state, i, textures[i].type, textures[i].format, fetch4);
    }
    return state;
}

dx9spv_registers device_registers(const struct device_state *device, dx9spv_stage stage)
{
    const struct buffer *sets = device->constants[stage];
    return (dx9spv_registers){
        .size = sizeof(dx9spv_registers),
        .float_count = (uint32_t)ITEM_COUNT(sets[DX9SPV_REGISTER_SET_FLOAT], uint32_t[4]),
        .int_count = (uint32_t)ITEM_COUNT(sets[DX9SPV_REGISTER_SET_INT], uint32_t[4]),
        .bool_count = (uint32_t)ITEM_COUNT(sets[DX9SPV_REGISTER_SET_BOOL], uint32_t),
        .floats = sets[DX9SPV_REGISTER_SET_FLOAT].data,
        .ints = sets[DX9SPV_REGISTER_SET_INT].data,
        .bools = sets[DX9SPV_REGISTER_SET_BOOL].data};
}

struct attribute_value device_vertex_value(const struct device_state *device, uint32_t vertex,
                                           uint32_t attribute)
{
    if (device->input_mask >> attribute & 1)
        return device->inputs[attribute];
    const struct attribute_value *values = device->test->vertices.values.data;
    if (values)
        return values[vertex * device->test->vertices.attribute_count + attribute];

    /* The strip's top left corner is the centre of pixel (0, 0). */
    float right = vertex & 1 ? 1.0F : 0;
    float down = vertex & 2 ? 1.0F : 0;
    bool is_position = attribute == DEFAULT_POSITION;
    float x = is_position ? 2 * right - 1 : right + 0.5F / (float)device->target.width;
    float y = is_position ? 1 - 2 * down : down + 0.5F / (float)device->target.height;
    return (struct attribute_value){{float_bits(x), float_bits(y), float_bits(0), float_bits(1)}};
}
