/* [test] */
#include "tools/shader_test/sections.h"

#include <float.h>

#define DEFAULT_TOLERANCE 0.0001F

static struct target_setting read_target(struct scanner *scanner)
{
    struct target_setting target = DEFAULT_TARGET;
    target.width = scan_unsigned(scanner, 1, MAX_TARGET_SIDE);
    target.height = scan_unsigned(scanner, 1, MAX_TARGET_SIDE);
    if (!scan_at_end(scanner))
        target.count = scan_unsigned(scanner, 1, MAX_TARGETS);
    if (!scan_at_end(scanner)) {
        const char *place = scanner->at;
        target.format = scan_format(scanner);
        if (is_depth_format(target.format))
            scanner_fail(scanner, place, "a render target needs a colour format");
    }
    return target;
}

static struct clear_setting read_clear(struct scanner *scanner)
{
    if (word_is(scan_peek(scanner), "none")) {
        scanner_need_version_2(scanner, scan_word(scanner));
        return (struct clear_setting){.depth = 1, .is_off = true};
    }
    struct clear_setting clear = {.color = scan_unsigned(scanner, 0, UINT32_MAX), .depth = 1};
    if (!scan_at_end(scanner))
        clear.depth = scan_float_between(scanner, 0, 1, "a depth from 0 to 1");
    return clear;
}

static dx9spv_viewport read_viewport(struct scanner *scanner)
{
    dx9spv_viewport viewport;
    viewport.x = scan_unsigned(scanner, 0, MAX_TARGET_SIDE);
    viewport.y = scan_unsigned(scanner, 0, MAX_TARGET_SIDE);
    viewport.width = scan_unsigned(scanner, 1, MAX_VIEWPORT_SIDE);
    viewport.height = scan_unsigned(scanner, 1, MAX_VIEWPORT_SIDE);
    viewport.min_z = scan_float(scanner);
    viewport.max_z = scan_float(scanner);
    return viewport;
}

static struct constant_setting read_constant(struct scanner *scanner, dx9spv_stage stage)
{
    struct constant_setting constant = {.stage = stage};
    struct word word = scan_word(scanner);
    if (word_skip_prefix(&word, "c")) {
        constant.set = DX9SPV_REGISTER_SET_FLOAT;
        constant.index = (uint32_t)word_integer(scanner, word, 0, FLOAT_CONSTANT_COUNT - 1);
        scan_floats(scanner, constant.words, 4);
    } else if (word_skip_prefix(&word, "i")) {
        constant.set = DX9SPV_REGISTER_SET_INT;
        constant.index = (uint32_t)word_integer(scanner, word, 0, INT_CONSTANT_COUNT - 1);
        for (size_t i = 0; i < 4; i++)
            constant.words[i] =
                (uint32_t)word_integer(scanner, scan_word(scanner), INT32_MIN, UINT32_MAX);
    } else if (word_skip_prefix(&word, "b")) {
        constant.set = DX9SPV_REGISTER_SET_BOOL;
        constant.index = (uint32_t)word_integer(scanner, word, 0, BOOL_CONSTANT_COUNT - 1);
        constant.words[0] = scan_boolean(scanner);
    } else {
        scanner_fail_expected(scanner, word, "a register such as c0, i0 or b0");
    }
    return constant;
}

static enum d3d_primitive read_primitive(struct scanner *scanner)
{
    static const struct named_value primitives[] = {{"strip", D3DPT_TRIANGLESTRIP},
                                                    {"triangles", D3DPT_TRIANGLELIST},
                                                    {"points", D3DPT_POINTLIST},
                                                    {0}};
    return scan_at_end(scanner) ? D3DPT_TRIANGLESTRIP
                                : (enum d3d_primitive)scan_choice(scanner, primitives);
}

static struct probe read_probe(struct scanner *scanner, const struct target_setting *drawn)
{
    struct probe probe = {.width = drawn->width, .height = drawn->height};
    if (!drawn->count) {
        scanner_fail(scanner, scanner->line_start, "there is no draw before this probe");
        return probe;
    }
    if (scan_accept(scanner, "target"))
        probe.target = scan_unsigned(scanner, 0, drawn->count - 1);
    if (!scan_accept(scanner, "all")) {
        probe.x = scan_unsigned(scanner, 0, drawn->width - 1);
        probe.y = scan_unsigned(scanner, 0, drawn->height - 1);
        probe.width = probe.height = 1;
    }
    for (uint32_t lane = 0; lane < 4; lane++) {
        if (scan_accept(scanner, "*"))
            probe.ignored_lanes |= 1U << lane;
        else
            probe.wanted[lane] = scan_float(scanner);
    }
    probe.tolerance = scan_accept(scanner, "within")
                          ? scan_float_between(scanner, 0, FLT_MAX, "a tolerance of 0 or more")
                          : DEFAULT_TOLERANCE;
    return probe;
}

static void read_command(struct scanner *scanner, struct command *command,
                         const struct target_setting *drawn)
{
    static const struct named_value kinds[] = {{"target", COMMAND_TARGET},
                                               {"clear", COMMAND_CLEAR},
                                               {"vs", COMMAND_CONSTANT},
                                               {"ps", COMMAND_CONSTANT},
                                               {"input", COMMAND_INPUT},
                                               {"renderstate", COMMAND_RENDER_STATE},
                                               {"stagestate", COMMAND_STAGE_STATE},
                                               {"samplerstate", COMMAND_SAMPLER_STATE},
                                               {"clipplane", COMMAND_CLIP_PLANE},
                                               {"option", COMMAND_OPTION},
                                               {"draw", COMMAND_DRAW},
                                               {"probe", COMMAND_PROBE},
                                               {SINCE_VERSION_2},
                                               {"transform", COMMAND_TRANSFORM},
                                               {"material", COMMAND_MATERIAL},
                                               {"light", COMMAND_LIGHT},
                                               {"viewport", COMMAND_VIEWPORT},
                                               {"vertexshader", COMMAND_VERTEX_SHADER},
                                               {"require", COMMAND_REQUIRE},
                                               {0}};
    static const struct named_value slots[] = {
        {"first", SLOT_VERTEX}, {"second", SLOT_SECOND_VERTEX}, {0}};
    static const struct named_value features[] = {{"preserve-nan", DX9SPV_FEATURE_PRESERVE_NAN},
                                                  {0}};
    struct word name = scan_word(scanner);
    command->line = scanner->line;
    command->kind = (enum command_kind)word_choice(scanner, name, kinds);
    switch (command->kind) {
    case COMMAND_TARGET:
        command->target = read_target(scanner);
        break;
    case COMMAND_CLEAR:
        command->clear = read_clear(scanner);
        break;
    case COMMAND_CONSTANT:
        command->constant =
            read_constant(scanner, word_is(name, "vs") ? DX9SPV_STAGE_VERTEX : DX9SPV_STAGE_PIXEL);
        break;
    case COMMAND_INPUT:
        command->input.semantic = word_semantic(scanner, scan_word(scanner));
        scan_floats(scanner, command->input.value.words, 4);
        break;
    case COMMAND_RENDER_STATE:
        command->state = read_render_state(scanner);
        break;
    case COMMAND_STAGE_STATE:
        command->state = read_stage_state(scanner);
        break;
    case COMMAND_SAMPLER_STATE:
        command->state = read_sampler_state(scanner);
        break;
    case COMMAND_CLIP_PLANE:
        command->field.unit = scan_unsigned(scanner, 0, DX9SPV_CLIP_PLANE_COUNT - 1);
        command->field.size = 4 * sizeof(float);
        scan_floats(scanner, command->field.words, 4);
        break;
    case COMMAND_OPTION:
        command->option = read_option(scanner);
        break;
    case COMMAND_DRAW:
        command->primitive = read_primitive(scanner);
        break;
    case COMMAND_PROBE:
        command->probe = read_probe(scanner, drawn);
        break;
    case COMMAND_TRANSFORM:
        command->field = read_transform(scanner);
        break;
    case COMMAND_MATERIAL:
        command->field = read_material(scanner);
        break;
    case COMMAND_LIGHT:
    case COMMAND_LIGHT_ENABLE:
        read_light(scanner, command);
        break;
    case COMMAND_VIEWPORT:
        command->viewport = read_viewport(scanner);
        break;
    case COMMAND_VERTEX_SHADER:
        command->slot = (enum shader_slot)scan_choice(scanner, slots);
        break;
    case COMMAND_REQUIRE:
        command->feature = (dx9spv_feature)scan_choice(scanner, features);
        break;
    }
    scan_expect_end(scanner);
}

void read_test_section(struct scanner *scanner, struct buffer *commands)
{
    struct target_setting target = DEFAULT_TARGET;
    struct target_setting drawn = {0};
    while (scan_next_line(scanner)) {
        if (ITEM_COUNT(*commands, struct command) == MAX_COMMANDS)
            scanner_fail(scanner, scanner->at, "a test has at most %d commands", MAX_COMMANDS);
        struct command *command =
            memset(buffer_extend(commands, sizeof(*command)), 0, sizeof(*command));
        read_command(scanner, command, &drawn);
        if (command->kind == COMMAND_TARGET)
            target = command->target;
        else if (command->kind == COMMAND_DRAW)
            drawn = target;
    }
}
