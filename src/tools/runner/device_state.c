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

void device_state_init(struct device_state *device, const struct shader_test *test,
                       const dx9spv_options *options)
{
    *device = (struct device_state){
        .target = DEFAULT_TARGET,
        .clear.depth = 1,
        .options = *options,
        .vertices = &test->vertices,
        .vertex_count = DEFAULT_VERTEX_COUNT,
        .attribute_count = DEFAULT_ATTRIBUTE_COUNT,
        .attributes = {[DEFAULT_POSITION] = {{DX9SPV_USAGE_POSITION, 0}, D3DDECLTYPE_FLOAT4},
                       [DEFAULT_TEXCOORD] = {{DX9SPV_USAGE_TEXCOORD, 0}, D3DDECLTYPE_FLOAT4}}};
    set_default_states(device);
    dx9spv_state_init(&device->shader_state);
    if (test->vertices.vertex_count) {
        device->vertex_count = test->vertices.vertex_count;
        device->attribute_count = test->vertices.attribute_count;
        memcpy(device->attributes, test->vertices.attributes, sizeof(device->attributes));
    }
}

void device_state_free(struct device_state *device)
{
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        for (size_t set = 0; set < COUNT_OF(device->constants[stage]); set++)
            list_free(&device->constants[stage][set]);
}

/* ---- Commands ---- */

static bool set_constant(struct device_state *device, const struct constant_setting *constant,
                         struct messages *messages)
{
    struct list *words = &device->constants[constant->stage][constant->set];
    size_t width = constant->set == DX9SPV_REGISTER_SET_BOOL ? 1 : 4;
    size_t first = constant->index * width;
    if (first >= words->count && !list_add(words, first + width - words->count, sizeof(uint32_t)))
        return messages_out_of_memory(messages);
    memcpy((uint32_t *)words->items + first, constant->words, width * sizeof(uint32_t));
    return true;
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
    memcpy(&device->inputs[index], input->value, sizeof(input->value));
    return true;
}

static void set_flag(dx9spv_options *options, uint32_t flag, bool is_set)
{
    options->flags = is_set ? options->flags | flag : options->flags & ~flag;
}

static void set_option(struct device_state *device, struct state_setting option)
{
    switch ((enum test_option)option.name) {
    case OPTION_FLOAT_MODE:
        device->options.float_mode = (dx9spv_float_mode)option.value;
        break;
    case OPTION_LOOP_LIMIT:
        device->options.max_loop_count = option.value;
        break;
    case OPTION_SOFTWARE_CONSTANTS:
        set_flag(&device->options, DX9SPV_OPTION_SOFTWARE_CONSTANTS, option.value);
        break;
    case OPTION_FULL_FOG_IF_UNWRITTEN:
        set_flag(&device->options, DX9SPV_OPTION_FULL_FOG_IF_UNWRITTEN, option.value);
        break;
    case OPTION_FOG_USES_W:
        device->shader_state.fog_uses_w = option.value;
        break;
    case OPTION_SHADOW_SCALE:
        device->shader_state.shadow_reference_scale = float_from_bits(option.value);
        break;
    }
}

bool device_state_apply(struct device_state *device, const struct command *command,
                        struct messages *messages)
{
    const struct state_setting *state = &command->state;
    switch (command->kind) {
    case COMMAND_CONSTANT:
        return set_constant(device, &command->constant, messages);
    case COMMAND_INPUT:
        return set_input(device, &command->input, messages);
    case COMMAND_TARGET:
        device->target = command->target;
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
        memcpy(device->shader_state.clip_planes[command->clip_plane.index],
               command->clip_plane.plane, sizeof(command->clip_plane.plane));
        break;
    case COMMAND_OPTION:
        set_option(device, *state);
        break;
    case COMMAND_DRAW:
    case COMMAND_PROBE:
        break;
    }
    return true;
}

/* ---- What a draw needs ---- */

dx9spv_state device_shader_state(const struct device_state *device, const struct shader_test *test,
                                 enum d3d_primitive primitive)
{
    dx9spv_state state = device->shader_state;
    dx9spv_state_set_render_states(&state, device->render_states, RENDER_STATE_COUNT, primitive);
    dx9spv_state_set_target_format(&state, device->target.format);
    for (uint32_t i = 0; i < DX9SPV_SAMPLER_COUNT; i++) {
        const uint32_t *sampler = device->sampler_states[i];
        bool fetch4 = sampler[D3DSAMP_MIPMAPLODBIAS] == FETCH4_ON &&
                      sampler[D3DSAMP_MAGFILTER] == D3DTEXF_POINT;
        dx9spv_state_set_texture(&state, i, test->textures[i].type, test->textures[i].format,
                                 fetch4);
    }
    return state;
}

dx9spv_registers device_registers(const struct device_state *device, dx9spv_stage stage)
{
    const struct list *sets = device->constants[stage];
    return (dx9spv_registers){.size = sizeof(dx9spv_registers),
                              .float_count = (uint32_t)sets[DX9SPV_REGISTER_SET_FLOAT].count / 4,
                              .int_count = (uint32_t)sets[DX9SPV_REGISTER_SET_INT].count / 4,
                              .bool_count = (uint32_t)sets[DX9SPV_REGISTER_SET_BOOL].count,
                              .floats = sets[DX9SPV_REGISTER_SET_FLOAT].items,
                              .ints = sets[DX9SPV_REGISTER_SET_INT].items,
                              .bools = sets[DX9SPV_REGISTER_SET_BOOL].items};
}

struct attribute_value device_vertex_value(const struct device_state *device, uint32_t vertex,
                                           uint32_t attribute)
{
    if (device->input_mask >> attribute & 1)
        return device->inputs[attribute];
    const struct attribute_value *values = device->vertices->values.items;
    if (values)
        return values[vertex * device->vertices->attribute_count + attribute];

    /* The strip's top left corner is the centre of pixel (0, 0). */
    float right = vertex & 1 ? 1.0F : 0;
    float down = vertex & 2 ? 1.0F : 0;
    bool is_position = attribute == DEFAULT_POSITION;
    float x = is_position ? 2 * right - 1 : right + 0.5F / (float)device->target.width;
    float y = is_position ? 1 - 2 * down : down + 0.5F / (float)device->target.height;
    return (struct attribute_value){{float_bits(x), float_bits(y), float_bits(0), float_bits(1)}};
}
