#include "tools/runner/harness.h"

#include "tools/os/files.h"
#include "tools/runner/pictures.h"
#include "tools/runner/probe.h"
#include "tools/runner/renderer.h"

#include <stdlib.h>

struct harness {
    struct messages messages;
    dx9spv_compiler *compiler;
    struct renderer renderer;
    struct album album;
    bool keeps_evidence;
    struct buffer evidence[EVIDENCE_COUNT];
};

/* ---- The harness ---- */

static void on_gpu_report(void *messages, bool is_lack, const char *message)
{
    if (is_lack)
        messages_add_lack(messages, message);
    else
        messages_add(messages, "%s", message);
}

static bool make_album_folder(struct harness *harness)
{
    const char *folder = harness->album.folder;
    const int error = folder ? os_make_folders(folder) : 0;
    return !error || messages_add(&harness->messages, "cannot make the folder %s: %s", folder,
                                  os_error_text(error));
}

struct harness *harness_create(const struct harness_config *config, char error[HARNESS_ERROR_SIZE])
{
    static const struct harness_config defaults;
    config = config ? config : &defaults;
    struct harness *harness = need_memory(malloc(sizeof(*harness)));
    *harness = (struct harness){
        .messages = messages_about(NULL),
        .compiler = need_memory(dx9spv_compiler_create(NULL)),
        .renderer.gpu.config = {config->device, config->validate, config->plain_vulkan,
                                on_gpu_report, &harness->messages},
        .album = {.folder = config->image_directory, .names = heap_buffer()},
        .keeps_evidence = config->keeps_evidence};
    for (size_t i = 0; i < EVIDENCE_COUNT; i++)
        harness->evidence[i] = heap_buffer();
    const bool is_open = gpu_open_instance(&harness->renderer.gpu) &&
                         renderer_open(&harness->renderer) && make_album_folder(harness) &&
                         harness->messages.count == 0;
    const char *text = messages_text(&harness->messages);
    (void)snprintf(error, HARNESS_ERROR_SIZE, "%.*s", (int)strcspn(text, "\n"), text);
    if (is_open)
        return harness;
    harness_destroy(harness);
    return NULL;
}

void harness_destroy(struct harness *harness)
{
    if (!harness)
        return;
    renderer_forget_pixels(&harness->renderer);
    renderer_close(&harness->renderer);
    gpu_close_instance(&harness->renderer.gpu);
    dx9spv_compiler_destroy(harness->compiler);
    buffer_free(&harness->album.names);
    for (size_t i = 0; i < EVIDENCE_COUNT; i++)
        buffer_free(&harness->evidence[i]);
    messages_free(&harness->messages);
    free(harness);
}

const struct gpu_description *harness_device(const struct harness *harness)
{
    return &harness->renderer.gpu.description;
}

uint32_t harness_spirv_version(const struct harness *harness)
{
    static const uint32_t by_vulkan_minor[] = {0, 3, 5, 6};
    return DX9SPV_SPIRV_VERSION(
        1, by_vulkan_minor[VK_API_VERSION_MINOR(harness->renderer.gpu.version)]);
}

const char *harness_messages(const struct harness *harness)
{
    return messages_text(&harness->messages);
}

struct harness_result harness_result(const struct harness *harness)
{
    const struct messages *messages = &harness->messages;
    const char *lack = messages->count == 1 ? messages->lack : NULL;
    return (struct harness_result){lack              ? HARNESS_SKIPPED
                                   : messages->count ? HARNESS_FAILED
                                                     : HARNESS_PASSED,
                                   messages_text(messages), lack, harness->evidence};
}

struct harness_pixels harness_last_draw(const struct harness *harness, uint32_t target)
{
    const struct renderer *renderer = &harness->renderer;
    if (target >= renderer->drawn.count)
        return (struct harness_pixels){0};
    return (struct harness_pixels){renderer->drawn.width, renderer->drawn.height,
                                   renderer->pixels[target]};
}

/* ---- A test ---- */

static bool draw(struct harness *harness, struct run *run)
{
    bool can_go_on = renderer_draw(&harness->renderer, run);
    for (uint32_t i = 0; can_go_on && harness->album.folder && i < run->device.target.count; i++)
        can_go_on = album_save(&harness->album, run->draw_count, i, harness_last_draw(harness, i),
                               run->messages);
    return can_go_on;
}

static void check_probe(struct harness *harness, const struct probe *probe)
{
    struct mismatch mismatch;
    if (find_mismatch(probe, harness_last_draw(harness, probe->target), &mismatch))
        messages_add(&harness->messages, "pixel (%u, %u) of target %u is%s, wanted%s within %g",
                     mismatch.x, mismatch.y, probe->target, mismatch.drawn, mismatch.wanted,
                     (double)probe->tolerance);
}

static void keep_evidence(struct harness *harness, const struct run *run, size_t failed)
{
    for (size_t stage = 0; stage < STAGE_COUNT; stage++) {
        const dx9spv_module *module = run->draw.modules[stage];
        if (module)
            buffer_append(&harness->evidence[EVIDENCE_VERTEX_MODULE + stage], module->words,
                          module->word_count * sizeof(uint32_t));
    }
    const struct command *commands = run->test->commands.data;
    if (commands[failed].kind != COMMAND_PROBE)
        return;
    size_t first = failed;
    while (commands[first].kind != COMMAND_DRAW)
        first--;
    append_failure_picture(&harness->evidence[EVIDENCE_PICTURE],
                           harness_last_draw(harness, commands[failed].probe.target),
                           &commands[first], ITEM_COUNT(run->test->commands, *commands) - first,
                           &commands[failed]);
}

/* A failed probe does not end the test. */
static void run_commands(struct harness *harness, struct run *run)
{
    const struct command *commands = run->test->commands.data;
    bool can_go_on = true;
    for (size_t i = 0; can_go_on && i < ITEM_COUNT(run->test->commands, *commands); i++) {
        const bool has_failed_before = harness->messages.count > 0;
        can_go_on = run_command(run, &commands[i]) &&
                    (commands[i].kind != COMMAND_DRAW || draw(harness, run));
        if (commands[i].kind == COMMAND_PROBE)
            check_probe(harness, &commands[i].probe);
        if (harness->keeps_evidence && harness->messages.count > 0 && !has_failed_before)
            keep_evidence(harness, run, i);
    }
}

static void run_test(struct harness *harness, const struct shader_test *test,
                     const struct harness_settings *wanted)
{
    struct renderer *renderer = &harness->renderer;
    const struct harness_settings settings = renderer_settings(renderer, *wanted);
    struct run run = {.compiler = harness->compiler,
                      .messages = &harness->messages,
                      .test = test,
                      .limits = renderer_limits(renderer)};
    if (run_begin(&run, &settings) && renderer_begin_test(renderer, &run))
        run_commands(harness, &run);
    messages_move_to(run.messages, 0, 0);
    renderer_end_test(renderer);
    run_end(&run);
}

static void begin_test(struct harness *harness, const char *path)
{
    renderer_forget_pixels(&harness->renderer);
    for (size_t i = 0; i < EVIDENCE_COUNT; i++)
        buffer_clear(&harness->evidence[i]);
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
    /* One test that loses the device does not take the others with it. */
    else if (shader_test_read(&test, text, size, &harness->messages) &&
             renderer_open(&harness->renderer))
        run_test(harness, &test, settings);
    shader_test_free(&test);
    if (harness->keeps_evidence && harness->messages.count > 0)
        buffer_append(&harness->evidence[EVIDENCE_TEST], text, size);
    return end_test(harness);
}

bool harness_run_file(struct harness *harness, const char *path,
                      const struct harness_settings *settings)
{
    struct buffer bytes = heap_buffer();
    const int error = os_read_file(path, OS_ANY_FILE, (size_t)MAX_TEST_SIZE + 1, &bytes);
    if (error) {
        begin_test(harness, path);
        messages_add(&harness->messages, "cannot read the file: %s", os_error_text(error));
    } else {
        harness_run_text(harness, path, bytes.data, bytes.size, settings);
    }
    buffer_free(&bytes);
    return end_test(harness);
}
