#include "tools/runner/listing.h"

#include "tools/runner/translation.h"

struct listing {
    struct run run;
    struct buffer seen; /* the modules' addresses */
    bool (*visit)(void *context, const struct listed_module *listed);
    void *context;
};

static bool list_stage(struct listing *listing, dx9spv_stage stage, uint32_t line)
{
    struct run *run = &listing->run;
    const uintptr_t address = (uintptr_t)run->draw.modules[stage];
    const uintptr_t *seen = listing->seen.data;
    for (size_t i = 0; i < ITEM_COUNT(listing->seen, address); i++)
        if (seen[i] == address)
            return true;
    buffer_append(&listing->seen, &address, sizeof(address));
    struct listed_module listed = {.draw = run->draw_count,
                                   .line = line,
                                   .module = compile_stage(run, stage),
                                   .compiler = run->compiler};
    if (!is_fixed_stage(&run->device, stage)) {
        listed.bytecode = run->bytecode[run->device.slots[stage]].data;
        listed.bytecode_size = run->bytecode[run->device.slots[stage]].size;
    }
    return listed.module && listing->visit(listing->context, &listed);
}

static bool list_draws(struct listing *listing, const struct harness_settings *settings)
{
    struct run *run = &listing->run;
    const struct command *commands = run->test->commands.data;
    bool can_go_on = run_begin(run, settings);
    for (size_t i = 0; can_go_on && i < ITEM_COUNT(run->test->commands, *commands); i++)
        can_go_on = run_command(run, &commands[i]) &&
                    (commands[i].kind != COMMAND_DRAW ||
                     (list_stage(listing, DX9SPV_STAGE_VERTEX, commands[i].line) &&
                      list_stage(listing, DX9SPV_STAGE_PIXEL, commands[i].line)));
    run_end(run);
    return can_go_on;
}

bool list_test_modules(const char *name, const void *text, size_t size,
                       const struct harness_settings *settings,
                       bool (*visit)(void *context, const struct listed_module *listed),
                       void *context, struct buffer *errors)
{
    struct messages messages = messages_about(name);
    struct shader_test test;
    struct listing listing = {
        .run = {.compiler = need_memory(dx9spv_compiler_create(NULL)),
                .messages = &messages,
                .test = &test,
                .limits = {UINT32_MAX, UINT32_MAX, {UINT32_MAX, UINT32_MAX}, true}},
        .seen = heap_buffer(),
        .visit = visit,
        .context = context};
    const bool is_listed =
        shader_test_read_draws(&test, text, size, &messages) && list_draws(&listing, settings);
    buffer_printf(errors, "%s", messages_text(&messages));
    buffer_free(&listing.seen);
    dx9spv_compiler_destroy(listing.run.compiler);
    shader_test_free(&test);
    messages_free(&messages);
    return is_listed;
}
