/* The input is a .shader_test file. The answer must be one printable message, or a test whose
 * numbers the runner can use as sizes and indices without a check of its own. */
#include "fuzzer.h"
#include "tools/shader_test/shader_test.h"

#include <stdlib.h>

static void require(bool condition)
{
    if (!condition)
        abort();
}

static void check_message(const struct messages *messages)
{
    const char *text = messages_text(messages);
    require(messages->count == 1 && strstr(text, "input") == text && strstr(text, ": error: "));
    for (; text[1]; text++)
        require((uint8_t)*text >= ' ' && *text != 0x7f);
    require(*text == '\n');
}

static void check_texture(const struct test_texture *texture)
{
    size_t count = 0;
    for (uint32_t level = 0; level < texture->level_count; level++)
        count += texture_texel_count(texture, level) * texture_values_per_texel(texture);
    require(count == texture->values.count && (count > 0) == (texture->line > 0));
    for (size_t axis = 0; texture->line && axis < 3; axis++)
        require(texture->size[axis] > 0 && texture->size[axis] <= MAX_TEXTURE_SIDE);
}

static void check_vertices(const struct test_vertices *vertices)
{
    require(vertices->attribute_count <= MAX_ATTRIBUTES && vertices->vertex_count <= MAX_VERTICES);
    require(vertices->values.count == (size_t)vertices->attribute_count * vertices->vertex_count);
    require((vertices->attribute_count > 0) == (vertices->vertex_count > 0));
    for (uint32_t i = 0; i < vertices->attribute_count; i++)
        require(dx9spv_usage_name(vertices->attributes[i].semantic.usage) &&
                vertices->attributes[i].type <= D3DDECLTYPE_DEC3N);
}

static void check_setting(const struct command *command)
{
    const struct state_setting *state = &command->state;
    switch (command->kind) {
    case COMMAND_CONSTANT:
        require(command->constant.set != DX9SPV_REGISTER_SET_SAMPLER &&
                command->constant.index < FLOAT_CONSTANT_COUNT);
        break;
    case COMMAND_RENDER_STATE:
        require(state->name < RENDER_STATE_COUNT);
        require(state->name != D3DRS_CULLMODE || state->value - 1 < D3DCULL_CCW);
        require(state->name != D3DRS_ZFUNC || state->value - 1 < D3DCMP_ALWAYS);
        break;
    case COMMAND_SAMPLER_STATE:
        require(state->unit < DX9SPV_SAMPLER_COUNT && state->name < SAMPLER_STATE_COUNT);
        require(state->name > D3DSAMP_ADDRESSW || state->value - 1 < D3DTADDRESS_CLAMP);
        break;
    case COMMAND_CLIP_PLANE:
        require(command->clip_plane.index < DX9SPV_CLIP_PLANE_COUNT);
        break;
    default:
        break;
    }
}

static void check_commands(const struct command *commands, size_t count)
{
    struct target_setting target = DEFAULT_TARGET;
    struct target_setting drawn = {0};
    bool has_probe = false;
    for (size_t i = 0; i < count; i++) {
        const struct probe *probe = &commands[i].probe;
        check_setting(&commands[i]);
        if (commands[i].kind == COMMAND_TARGET) {
            target = commands[i].target;
            require(target.width - 1 < MAX_TARGET_SIDE && target.height - 1 < MAX_TARGET_SIDE &&
                    target.count - 1 < MAX_TARGETS && !is_depth_format(target.format));
        } else if (commands[i].kind == COMMAND_DRAW) {
            drawn = target;
        } else if (commands[i].kind == COMMAND_PROBE) {
            require(probe->target < drawn.count && probe->tolerance >= 0);
            require(probe->width > 0 && probe->x + probe->width <= drawn.width);
            require(probe->height > 0 && probe->y + probe->height <= drawn.height);
            has_probe = true;
        }
    }
    require(has_probe);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct messages messages = {.path = "input"};
    struct shader_test test;
    if (shader_test_read(&test, data, size, &messages)) {
        require(messages.count == 0 && test.shaders[DX9SPV_STAGE_PIXEL].content.count > 0);
        for (size_t i = 0; i < DX9SPV_SAMPLER_COUNT; i++)
            check_texture(&test.textures[i]);
        check_vertices(&test.vertices);
        check_commands(test.commands.items, test.commands.count);
    } else {
        check_message(&messages);
    }
    shader_test_free(&test);
    messages_free(&messages);
    return 0;
}
