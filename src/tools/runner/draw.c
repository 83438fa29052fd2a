/* One draw, from Direct3D 9's state to pixels on the host. */
#include "tools/runner/bytecode.h"
#include "tools/runner/pipeline.h"

/* Direct3D 9's pixel centres lie on whole coordinates, half a pixel from Vulkan's. */
static bool shader_moves_half_pixel(const struct run *run)
{
    return run->settings->half_pixel_in_shader || !run->gpu->properties.limits.viewportSubPixelBits;
}

static bool is_within_limits(const struct run *run, const struct draw *draw)
{
    const VkPhysicalDeviceLimits *limits = &run->gpu->properties.limits;
    return draw->stages[DX9SPV_STAGE_VERTEX].module->varying_components <=
               limits->maxVertexOutputComponents &&
           draw->stages[DX9SPV_STAGE_PIXEL].module->varying_components <=
               limits->maxFragmentInputComponents;
}

static bool can_be_drawn(const struct run *run, const struct draw *draw)
{
    return is_within_limits(run, draw) &&
           dx9spv_modules_fit(draw->stages[DX9SPV_STAGE_VERTEX].module,
                              draw->stages[DX9SPV_STAGE_PIXEL].module);
}

static bool translate_stage(struct run *run, struct draw *draw, dx9spv_stage stage,
                            const dx9spv_linkage *linkage)
{
    draw->stages[stage] = translate(run, stage, &draw->state, linkage);
    return draw->stages[stage].module != NULL;
}

static bool translate_pair(struct run *run, struct draw *draw)
{
    const struct translation *vertex = &draw->stages[DX9SPV_STAGE_VERTEX];
    const struct translation *pixel = &draw->stages[DX9SPV_STAGE_PIXEL];
    if (!translate_stage(run, draw, DX9SPV_STAGE_PIXEL, NULL) ||
        !supply_vertex_shader(run, pixel->module))
        return false;

    /* Without maintenance4, the validation layer warns of outputs that nothing reads. */
    bool must_link = run->settings->always_link || !run->gpu->allows_unread_outputs;
    if (!must_link && !translate_stage(run, draw, DX9SPV_STAGE_VERTEX, NULL))
        return false;
    dx9spv_linkage made = {.size = sizeof(made)};
    const dx9spv_linkage *linkage = NULL;
    if (must_link || !can_be_drawn(run, draw)) {
        dx9spv_link(pixel->module, &made);
        linkage = &made;
        if (!translate_stage(run, draw, DX9SPV_STAGE_PIXEL, linkage) ||
            !translate_stage(run, draw, DX9SPV_STAGE_VERTEX, linkage))
            return false;
    }

    /* Only a translation tells at which locations there are vertex formats to convert. */
    if (!describe_vertex_input(run, vertex->module, &draw->vertex_input, &draw->state) ||
        !translate_stage(run, draw, DX9SPV_STAGE_VERTEX, linkage))
        return false;
    if (!is_within_limits(run, draw))
        return messages_add(run->messages,
                            "the shaders pass on more values than the device allows");
    return can_be_drawn(run, draw) ||
           messages_add(run->messages, "the two shaders do not fit, even when linked");
}

static void set_viewport(const struct run *run)
{
    const struct target_setting *target = &run->device.target;
    float shift = shader_moves_half_pixel(run) ? 0 : 0.5F;
    VkViewport viewport = {shift, shift, (float)target->width, (float)target->height, 0, 1};
    if (!(run->device.options.flags & DX9SPV_OPTION_FLIP_Y)) {
        viewport.y += viewport.height;
        viewport.height = -viewport.height;
    }
    const VkRect2D scissor = {.extent = {target->width, target->height}};
    vkCmdSetViewport(run->gpu->commands, 0, 1, &viewport);
    vkCmdSetScissor(run->gpu->commands, 0, 1, &scissor);
}

bool run_draw(struct run *run, enum d3d_primitive primitive)
{
    struct gpu *gpu = run->gpu;
    struct targets *targets = &run->harness->targets;
    const struct device_state *device = &run->device;
    struct draw draw = {.primitive = primitive,
                        .state = device_shader_state(device, run->test, primitive)};
    if (shader_moves_half_pixel(run))
        dx9spv_state_set_half_pixel(&draw.state, device->target.width, device->target.height);
    if (!translate_pair(run, &draw))
        return false;

    uint32_t written = draw.stages[DX9SPV_STAGE_PIXEL].module->render_target_mask;
    struct pipeline *pipeline =
        targets_prepare(gpu, targets, device->target, written) ? get_pipeline(run, &draw) : NULL;
    if (!pipeline ||
        !gpu_begin(gpu, descriptors_scratch_size(&pipeline->descriptors) +
                            scratch_size(vertex_buffer_size(run)) +
                            targets_scratch_size(targets)) ||
        !descriptors_bind(run, &pipeline->descriptors, &draw.state))
        return false;

    targets_begin_pass(gpu, targets, written, device->clear);
    vkCmdBindPipeline(gpu->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline->handle);
    set_viewport(run);
    bind_vertex_buffer(run);
    vkCmdDraw(gpu->commands, device->vertex_count, 1, 0, 0);
    targets_end_pass(gpu, targets);
    return gpu_finish(gpu) && targets_collect(gpu, targets);
}
