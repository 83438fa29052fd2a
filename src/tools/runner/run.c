#include "tools/runner/run.h"

#include "tools/runner/bytecode.h"
#include "tools/runner/translation.h"
#include "tools/runner/vertex_input.h"

bool run_begin(struct run *run, const struct harness_settings *settings)
{
    device_state_init(&run->device, run->test, settings);
    run->device.settings.options.features &= run->limits.features;
    run->translations = heap_buffer();
    for (size_t i = 0; i < SLOT_COUNT; i++)
        run->bytecode[i] = heap_buffer();
    return load_shaders(run);
}

void run_end(struct run *run)
{
    free_translations(run);
    for (size_t i = 0; i < SLOT_COUNT; i++)
        buffer_free(&run->bytecode[i]);
    device_state_free(&run->device);
}

static bool is_within_limits(const struct run *run)
{
    for (size_t i = 0; i < STAGE_COUNT; i++)
        if (run->draw.modules[i]->varying_components > run->limits.varying_components[i])
            return false;
    return true;
}

static bool modules_fit(const struct draw *draw)
{
    return dx9spv_modules_fit(draw->modules[DX9SPV_STAGE_VERTEX],
                              draw->modules[DX9SPV_STAGE_PIXEL]);
}

static bool translate_pair(struct run *run)
{
    struct draw *draw = &run->draw;
    struct fixed_stages *fixed = &run->device.fixed;
    if (is_fixed_stage(&run->device, DX9SPV_STAGE_PIXEL))
        fixed_stages_prepare_pixel(fixed);
    if (!translate(run, DX9SPV_STAGE_PIXEL))
        return false;
    const dx9spv_module *pixel = draw->modules[DX9SPV_STAGE_PIXEL];
    if (is_fixed_stage(&run->device, DX9SPV_STAGE_VERTEX))
        fixed_stages_prepare_vertex(fixed, pixel);
    else if (!supply_vertex_shader(run, pixel))
        return false;

    const bool always_link = run->device.settings.always_link;
    if (!always_link && !translate(run, DX9SPV_STAGE_VERTEX))
        return false;
    if (always_link || !is_within_limits(run) || !modules_fit(draw)) {
        draw->linkage.size = sizeof(draw->linkage);
        dx9spv_link(pixel, &draw->linkage);
        if (!translate(run, DX9SPV_STAGE_PIXEL) || !translate(run, DX9SPV_STAGE_VERTEX))
            return false;
    }

    /* Only a translation tells at which locations there are vertex formats to convert. */
    if (!describe_vertex_input(run) || !translate(run, DX9SPV_STAGE_VERTEX))
        return false;
    if (!modules_fit(draw))
        return messages_add(run->messages, "the two shaders do not fit, even when linked");
    return is_within_limits(run) ||
           messages_add_lack(run->messages,
                             "the shaders pass on more values than the device allows");
}

bool run_command(struct run *run, const struct command *command)
{
    struct device_state *device = &run->device;
    messages_move_to(run->messages, command->line, 0);
    if (command->kind == COMMAND_REQUIRE && !(run->limits.features & command->feature))
        return messages_add_lack(run->messages,
                                 "the device lacks a feature that the test requires");
    if (command->kind != COMMAND_DRAW)
        return device_state_apply(device, command, run->messages);
    run->draw_count++;
    run->draw = (struct draw){.primitive = command->primitive,
                              .state = device_shader_state(device, command->primitive),
                              .options = device->settings.options};
    return translate_pair(run);
}
