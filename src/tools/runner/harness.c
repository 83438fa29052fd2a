#include "tools/runner/harness.h"

#include "tools/runner/bytecode.h"
#include "tools/runner/pictures.h"
#include "tools/runner/pipeline.h"
#include "tools/runner/probe.h"
#include "tools/shader_test/text.h"

#include <stdio.h>
#include <stdlib.h>

/* ---- The harness ---- */

static void close_device(struct harness *harness)
{
    targets_destroy(&harness->gpu, &harness->targets);
    for (size_t i = 0; i < STAND_IN_COUNT; i++)
        image_destroy(&harness->gpu, &harness->stand_ins[i]);
    gpu_close_device(&harness->gpu);
}

/* One test that loses the device does not take the others with it. */
static bool ensure_device(struct harness *harness)
{
    if (harness->gpu.device && !harness->gpu.is_lost)
        return true;
    close_device(harness);
    if (gpu_open_device(&harness->gpu, harness->config.plain_vulkan) && create_stand_ins(harness))
        return true;
    close_device(harness);
    return false;
}

static bool open_harness(struct harness *harness)
{
    const char *pictures = harness->config.image_directory;
    harness->gpu.messages = &harness->messages;
    harness->compiler = dx9spv_compiler_create(NULL);
    if (!harness->compiler)
        return messages_out_of_memory(&harness->messages);
    return gpu_open_instance(&harness->gpu, &harness->config) && ensure_device(harness) &&
           (!pictures || make_picture_directory(pictures, &harness->messages)) &&
           harness->messages.count == 0;
}

struct harness *harness_create(const struct harness_config *config, char error[HARNESS_ERROR_SIZE])
{
    struct harness *harness = calloc(1, sizeof(*harness));
    if (!harness) {
        (void)snprintf(error, HARNESS_ERROR_SIZE, "out of memory");
        return NULL;
    }
    if (config)
        harness->config = *config;
    bool is_open = open_harness(harness);
    messages_copy_first(&harness->messages, error, HARNESS_ERROR_SIZE);
    if (is_open)
        return harness;
    harness_destroy(harness);
    return NULL;
}

void harness_destroy(struct harness *harness)
{
    if (!harness)
        return;
    close_device(harness);
    gpu_close_instance(&harness->gpu);
    dx9spv_compiler_destroy(harness->compiler);
    list_free(&harness->picture_names);
    messages_free(&harness->messages);
    free(harness);
}

const char *harness_device_name(const struct harness *harness)
{
    return harness->gpu.properties.deviceName;
}

uint32_t harness_spirv_version(const struct harness *harness)
{
    static const uint32_t by_vulkan_minor[] = {0, 3, 5, 6};
    return DX9SPV_SPIRV_VERSION(1, by_vulkan_minor[VK_API_VERSION_MINOR(harness->gpu.version)]);
}

const char *harness_messages(const struct harness *harness)
{
    return messages_text(&harness->messages);
}

struct harness_pixels harness_last_draw(const struct harness *harness, uint32_t target)
{
    const struct targets *targets = &harness->targets;
    if (target >= MAX_TARGETS || !targets->pixels[target].items)
        return (struct harness_pixels){0};
    return (struct harness_pixels){targets->setting.width, targets->setting.height,
                                   targets->pixels[target].items};
}

/* ---- A test ---- */

static bool upload_textures(struct run *run)
{
    for (size_t i = 0; i < DX9SPV_SAMPLER_COUNT; i++) {
        const struct test_texture *texture = &run->test->textures[i];
        messages_move_to(run->messages, texture->line, 0);
        if (texture->line && !image_create_texture(run->gpu, &run->textures[i], texture))
            return false;
    }
    return true;
}

/* Returns whether the test can go on, as it can after a failed probe. */
static bool run_command(struct run *run, const struct command *command)
{
    messages_move_to(run->messages, command->line, 0);
    switch (command->kind) {
    case COMMAND_DRAW:
        run->draw_count++;
        return run_draw(run, command->primitive) &&
               (!run->harness->config.image_directory || save_pictures(run));
    case COMMAND_PROBE:
        check_probe(&command->probe, harness_last_draw(run->harness, command->probe.target),
                    run->messages);
        return true;
    default:
        return device_state_apply(&run->device, command, run->messages);
    }
}

static dx9spv_options options_for_device(const struct gpu *gpu, dx9spv_options options)
{
    options.size = sizeof(options);
    options.flags |= DX9SPV_OPTION_VERIFY;
    options.features &= gpu->features;
    /* A viewport's height can be negative from Vulkan 1.1 on. */
    if (gpu->version < VK_API_VERSION_1_1)
        options.flags |= DX9SPV_OPTION_FLIP_Y;
    return options;
}

static void run_test(struct harness *harness, const char *path, const struct shader_test *test,
                     const struct harness_settings *settings)
{
    struct run run = {.harness = harness,
                      .gpu = &harness->gpu,
                      .messages = &harness->messages,
                      .path = path,
                      .test = test,
                      .settings = settings};
    const dx9spv_options options = options_for_device(run.gpu, settings->options);
    device_state_init(&run.device, test, &options);

    const struct command *commands = test->commands.items;
    bool can_go_on = load_shaders(&run) && upload_textures(&run);
    for (size_t i = 0; can_go_on && i < test->commands.count; i++)
        can_go_on = run_command(&run, &commands[i]);

    messages_move_to(run.messages, 0, 0);
    free_pipelines(&run);
    free_translations(&run);
    for (size_t i = 0; i < DX9SPV_SAMPLER_COUNT; i++)
        image_destroy(run.gpu, &run.textures[i]);
    for (size_t i = 0; i < STAGE_COUNT; i++)
        list_free(&run.bytecode[i]);
    device_state_free(&run.device);
}

static void begin_test(struct harness *harness, const char *path)
{
    targets_forget_pixels(&harness->targets);
    messages_free(&harness->messages);
    harness->messages.path = path;
}

static bool end_test(struct harness *harness)
{
    harness->messages.path = NULL;
    return harness->messages.count == 0;
}

bool harness_run_text(struct harness *harness, const char *name, const void *text, size_t size,
                      const struct harness_settings *settings)
{
    static const struct harness_settings defaults;
    settings = settings ? settings : &defaults;
    begin_test(harness, name);
    struct shader_test test = {0};
    if (settings->options.spirv_version > harness_spirv_version(harness))
        messages_add(&harness->messages, "the device does not take this version of SPIR-V");
    else if (shader_test_read(&test, text, size, &harness->messages) && ensure_device(harness))
        run_test(harness, name, &test, settings);
    shader_test_free(&test);
    return end_test(harness);
}

bool harness_run_file(struct harness *harness, const char *path,
                      const struct harness_settings *settings)
{
    struct list bytes = {0};
    int error = append_file(path, MAX_TEST_SIZE, &bytes);
    if (error) {
        begin_test(harness, path);
        messages_add(&harness->messages, "cannot read the file: %s", strerror(error));
    } else {
        harness_run_text(harness, path, bytes.items, bytes.count, settings);
    }
    list_free(&bytes);
    return end_test(harness);
}
