#include "tools/runner/renderer.h"

#include "tools/runner/texels.h"
#include "tools/runner/translation.h"
#include "tools/runner/vertex_input.h"

#include <stdlib.h>

struct pipeline_key {
    struct pipeline_state state;
    struct state_key specialized[STAGE_COUNT];
};

struct keyed_pipeline {
    const dx9spv_module *modules[STAGE_COUNT];
    struct pipeline_key key;
    struct pipeline pipeline;
};

/* ---- The device ---- */

void renderer_close(struct renderer *renderer)
{
    targets_destroy(&renderer->gpu, &renderer->targets);
    for (size_t i = 0; i < IMAGE_KIND_COUNT; i++)
        image_destroy(&renderer->gpu, &renderer->stand_ins[i]);
    gpu_close_device(&renderer->gpu);
}

bool renderer_open(struct renderer *renderer)
{
    if (renderer->gpu.device && !renderer->gpu.is_lost)
        return true;
    renderer_close(renderer);
    if (gpu_open_device(&renderer->gpu) && create_stand_ins(renderer))
        return true;
    renderer_close(renderer);
    return false;
}

struct run_limits renderer_limits(const struct renderer *renderer)
{
    const struct gpu *gpu = &renderer->gpu;
    const VkPhysicalDeviceLimits *limits = &gpu->properties.limits;
    return (struct run_limits){
        .features = (gpu->features.clip_distance ? DX9SPV_FEATURE_CLIP_DISTANCE : 0U) |
                    (gpu->features.demote ? DX9SPV_FEATURE_DEMOTE : 0U) |
                    (gpu->features.preserved_nan ? DX9SPV_FEATURE_PRESERVE_NAN : 0U),
        .vertex_inputs = limits->maxVertexInputAttributes,
        .varying_components = {limits->maxVertexOutputComponents,
                               limits->maxFragmentInputComponents},
        .has_scaled_formats = has_scaled_formats(gpu)};
}

struct harness_settings renderer_settings(const struct renderer *renderer,
                                          struct harness_settings settings)
{
    const struct gpu *gpu = &renderer->gpu;
    /* Without maintenance4, the validation layer warns of outputs that nothing reads. */
    settings.always_link |= !gpu->features.unread_outputs;
    settings.half_pixel_in_shader |= !gpu->properties.limits.viewportSubPixelBits;
    /* A viewport's height can be negative from Vulkan 1.1 on. */
    if (gpu->version < VK_API_VERSION_1_1)
        settings.options.flags |= DX9SPV_OPTION_FLIP_Y;
    if (gpu->config.is_plain)
        settings.options.features = 0;
    return settings;
}

/* ---- A test ---- */

bool renderer_begin_test(struct renderer *renderer, struct run *run)
{
    renderer->pipelines = heap_buffer();
    for (size_t i = 0; i < DX9SPV_SAMPLER_COUNT; i++) {
        const struct test_texture *texture = &run->test->textures[i];
        messages_move_to(run->messages, texture->line, 0);
        if (texture->line && !create_texture(&renderer->gpu, &renderer->textures[i], texture))
            return false;
    }
    return true;
}

void renderer_end_test(struct renderer *renderer)
{
    struct keyed_pipeline *pipelines = renderer->pipelines.data;
    for (size_t i = 0; i < ITEM_COUNT(renderer->pipelines, *pipelines); i++)
        pipeline_destroy(&renderer->gpu, &pipelines[i].pipeline);
    buffer_free(&renderer->pipelines);
    for (size_t i = 0; i < DX9SPV_SAMPLER_COUNT; i++)
        image_destroy(&renderer->gpu, &renderer->textures[i]);
}

void renderer_forget_pixels(struct renderer *renderer)
{
    for (size_t i = 0; i < MAX_TARGETS; i++) {
        free(renderer->pixels[i]);
        renderer->pixels[i] = NULL;
    }
    renderer->drawn = (struct target_setting){0};
}

/* ---- A draw ---- */

static struct pipeline_state describe_state(const struct run *run)
{
    static const VkPrimitiveTopology topologies[] = {
        [D3DPT_POINTLIST] = VK_PRIMITIVE_TOPOLOGY_POINT_LIST,
        [D3DPT_TRIANGLELIST] = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
        [D3DPT_TRIANGLESTRIP] = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP};
    static const VkCullModeFlags cull_modes[] = {[D3DCULL_NONE] = VK_CULL_MODE_NONE,
                                                 [D3DCULL_CW] = VK_CULL_MODE_FRONT_BIT,
                                                 [D3DCULL_CCW] = VK_CULL_MODE_BACK_BIT};
    const uint32_t *states = run->device.render_states;
    const struct target_setting *target = &run->device.target;
    const struct texel_format *format = texel_format(target->format);
    return (struct pipeline_state){
        .vertex_input = run->draw.vertex_input,
        .topology = topologies[run->draw.primitive],
        .cull_mode = cull_modes[states[D3DRS_CULLMODE]],
        .tests_depth = states[D3DRS_ZENABLE] != 0,
        .writes_depth = states[D3DRS_ZWRITEENABLE] != 0,
        /* The two APIs list the comparisons in the same order. */
        .depth_comparison = (VkCompareOp)(VK_COMPARE_OP_NEVER + states[D3DRS_ZFUNC] - D3DCMP_NEVER),
        .written = run->draw.modules[DX9SPV_STAGE_PIXEL]->render_target_mask,
        .targets = {{target->width, target->height}, format->vulkan, format->size, target->count}};
}

static struct gpu_shader describe_shader(const struct draw *draw, dx9spv_stage stage,
                                         VkSpecializationMapEntry entries[DX9SPV_STATE_WORD_COUNT])
{
    const dx9spv_module *module = draw->modules[stage];
    dx9spv_specialization own[DX9SPV_STATE_WORD_COUNT];
    const uint32_t count = dx9spv_module_specializations(module, own, COUNT_OF(own));
    _Static_assert(sizeof(*own) == sizeof(*entries), "the layouts are the same");
    memcpy(entries, own, count * sizeof(*own));
    return (struct gpu_shader){
        module->words, module->word_count, {count, entries, sizeof(draw->state), &draw->state}};
}

static VkViewport describe_viewport(const struct device_state *device)
{
    /* Direct3D 9's pixel centres lie on whole coordinates, half a pixel from Vulkan's. */
    const float shift = device->settings.half_pixel_in_shader ? 0 : 0.5F;
    const dx9spv_viewport *wanted = &device->viewport;
    /* Direct3D 9 widens a range of depths that is empty or reversed. */
    const float max_z = wanted->max_z > wanted->min_z ? wanted->max_z : wanted->min_z + 0.001F;
    VkViewport viewport = {(float)wanted->x + shift, (float)wanted->y + shift, (float)wanted->width,
                           (float)wanted->height,    saturate(wanted->min_z),  saturate(max_z)};
    if (!(device->settings.options.flags & DX9SPV_OPTION_FLIP_Y)) {
        viewport.y += viewport.height;
        viewport.height = -viewport.height;
    }
    return viewport;
}

static uint32_t lesser(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static VkRect2D describe_scissor(const struct device_state *device)
{
    const dx9spv_viewport *viewport = &device->viewport;
    const uint32_t x = lesser(viewport->x, device->target.width);
    const uint32_t y = lesser(viewport->y, device->target.height);
    return (VkRect2D){{(int32_t)x, (int32_t)y},
                      {lesser(viewport->width, device->target.width - x),
                       lesser(viewport->height, device->target.height - y)}};
}

static struct pipeline *find_pipeline(struct renderer *renderer, const struct draw *draw,
                                      const struct pipeline_state *state)
{
    struct keyed_pipeline wanted = {.modules = {draw->modules[0], draw->modules[1]},
                                    .key.state = *state};
    for (size_t i = 0; i < STAGE_COUNT; i++)
        wanted.key.specialized[i] =
            state_key(draw->modules[i], &draw->state, draw->options.specialized_state);
    struct keyed_pipeline *known = renderer->pipelines.data;
    for (size_t i = 0; i < ITEM_COUNT(renderer->pipelines, *known); i++)
        if (known[i].modules[0] == wanted.modules[0] && known[i].modules[1] == wanted.modules[1] &&
            memcmp(&known[i].key, &wanted.key, sizeof(wanted.key)) == 0)
            return &known[i].pipeline;
    known = buffer_extend(&renderer->pipelines, sizeof(wanted));
    *known = wanted;
    return &known->pipeline;
}

static void collect_pixels(struct renderer *renderer, struct target_setting target)
{
    const struct texel_format *format = texel_format(target.format);
    const size_t count = (size_t)target.width * target.height;
    for (uint32_t i = 0; i < target.count; i++) {
        renderer->pixels[i] = need_memory(malloc(4 * count * sizeof(float)));
        for (size_t pixel = 0; pixel < count; pixel++)
            unpack_texel(format, renderer->targets.texels[i] + pixel * format->size,
                         renderer->pixels[i] + 4 * pixel);
    }
    renderer->drawn = target;
}

bool renderer_draw(struct renderer *renderer, struct run *run)
{
    const struct device_state *device = &run->device;
    struct target_clear clear = {.depth.depth = device->clear.depth};
    unpack_texel(texel_format(D3DFMT_A8R8G8B8), &device->clear.color, clear.color.float32);
    const bool adds_to_last = device->clear.is_off && memcmp(&renderer->drawn, &device->target,
                                                             sizeof(device->target)) == 0;
    renderer_forget_pixels(renderer);

    VkSpecializationMapEntry entries[STAGE_COUNT][DX9SPV_STATE_WORD_COUNT];
    struct attribute_value *vertices = make_vertices(device);
    struct gpu_draw draw = {
        .shaders = {describe_shader(&run->draw, DX9SPV_STAGE_VERTEX, entries[0]),
                    describe_shader(&run->draw, DX9SPV_STAGE_PIXEL, entries[1])},
        .state = describe_state(run),
        .vertices = vertices,
        .vertex_count = device->vertex_count,
        .viewport = describe_viewport(device),
        .scissor = describe_scissor(device),
        .clear = adds_to_last ? NULL : &clear};
    const bool is_drawn =
        make_bindings(renderer, run, &draw.bindings) &&
        pipeline_draw(&renderer->gpu, find_pipeline(renderer, &run->draw, &draw.state),
                      &renderer->targets, &draw);
    if (is_drawn)
        collect_pixels(renderer, device->target);
    free_bindings(&draw.bindings);
    free(vertices);
    return is_drawn;
}
