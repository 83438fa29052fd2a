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

static void check_shader(const struct test_shader *shader, uint32_t version)
{
    require((shader->content.size == 0) ==
            (shader->form == SHADER_ABSENT || shader->form == SHADER_FIXED));
    require(shader->form != SHADER_FIXED || version == 2);
}

static void check_field(const struct field_setting *field, uint32_t unit_count, size_t whole_size)
{
    require(field->unit < unit_count && field->size <= sizeof(field->words) &&
            field->offset + field->size <= whole_size);
}

static void check_texture(const struct test_texture *texture)
{
    size_t count = 0;
    for (uint32_t level = 0; level < texture->level_count; level++)
        count += texture_texel_count(texture, level) * texture_values_per_texel(texture);
    require(count == ITEM_COUNT(texture->values, float) && (count > 0) == (texture->line > 0));
    for (size_t axis = 0; texture->line && axis < 3; axis++)
        require(texture->size[axis] > 0 && texture->size[axis] <= MAX_TEXTURE_SIDE);
}

static void check_vertices(const struct test_vertices *vertices)
{
    require(vertices->attribute_count <= MAX_ATTRIBUTES && vertices->vertex_count <= MAX_VERTICES);
    require(ITEM_COUNT(vertices->values, struct attribute_value) ==
            (size_t)vertices->attribute_count * vertices->vertex_count);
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
        check_field(&command->field, DX9SPV_CLIP_PLANE_COUNT, sizeof(float[4]));
        break;
    case COMMAND_TRANSFORM:
        check_field(&command->field, 2 * D3DTS_WORLD, sizeof(float[16]));
        break;
    case COMMAND_MATERIAL:
        check_field(&command->field, 1, sizeof(dx9spv_material));
        break;
    case COMMAND_LIGHT:
        check_field(&command->field, MAX_LIGHTS, sizeof(dx9spv_light));
        break;
    case COMMAND_VIEWPORT:
        require(command->viewport.x <= MAX_TARGET_SIDE && command->viewport.y <= MAX_TARGET_SIDE);
        require(command->viewport.width - 1 < MAX_VIEWPORT_SIDE &&
                command->viewport.height - 1 < MAX_VIEWPORT_SIDE);
        break;
    case COMMAND_OPTION:
        require(command->option.name != OPTION_INTEGER_INPUTS ||
                command->option.words[0] <= INPUTS_INTEGERS);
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
    struct messages messages = messages_about("input");
    struct shader_test test;
    if (shader_test_read(&test, data, size, &messages)) {
        require(messages.count == 0 && test.shaders[SLOT_PIXEL].form != SHADER_ABSENT);
        for (size_t i = 0; i < SLOT_COUNT; i++)
            check_shader(&test.shaders[i], test.version);
        for (size_t i = 0; i < DX9SPV_SAMPLER_COUNT; i++)
            check_texture(&test.textures[i]);
        check_vertices(&test.vertices);
        check_commands(test.commands.data, ITEM_COUNT(test.commands, struct command));
    } else {
        check_message(&messages);
    }
    shader_test_free(&test);
    messages_free(&messages);
    return 0;
}
