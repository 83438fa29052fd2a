/* From an effect's bytes to pixels on Vulkan. */
#include "effect/fixture.h"
#include "tools/runner/harness.h"

#include <stdio.h>
#include <string.h>

struct script {
    char text[8192];
    size_t size;
};

#define ADD(script, ...)                                                                           \
    do {                                                                                           \
        const size_t room = sizeof((script)->text) - (script)->size;                               \
        const int length = snprintf((script)->text + (script)->size, room, __VA_ARGS__);           \
        assert_in_range(length, 1, room - 1);                                                      \
        (script)->size += (size_t)length;                                                          \
    } while (0)

static void add_shader(struct script *script, const dx9spv_effect_shader *shader)
{
    ADD(script, "[pixel shader hex]\n");
    for (size_t offset = 0; offset < shader->size; offset += sizeof(uint32_t)) {
        uint32_t token;
        memcpy(&token, (const uint8_t *)shader->bytecode + offset, sizeof(token));
        ADD(script, "%08x\n", token);
    }
    ADD(script, "[test]\n");
}

static void add_draw(struct script *script, const dx9spv_registers *registers, const char *color)
{
    for (uint32_t i = 0; i < registers->float_count; i++) {
        const float *lanes = registers->floats + i * 4;
        ADD(script, "ps c%u %.9g %.9g %.9g %.9g\n", i, lanes[0], lanes[1], lanes[2], lanes[3]);
    }
    for (uint32_t i = 0; i < registers->bool_count; i++)
        ADD(script, "ps b%u %s\n", i, registers->bools[i] ? "true" : "false");
    ADD(script, "draw\nprobe all %s\n", color);
}

static void the_color_follows_a_boolean_that_a_preshader_writes(void **state)
{
    static const char day[] = "1 0.75 0.25 1";
    static const char night[] = "0 0 0.5 1";
    static const struct {
        float hour;
        const char *color;
    } draws[] = {{12, day}, {3, night}, {6, day}};

    open_bytes(*state, wrap_in_xnb(wrap_in_xna_prefix(build_effect(&daylight_effect))));
    struct script script = {0};
    add_shader(&script, apply(*state, 0)->pixel->shader);
    for (size_t i = 0; i < LENGTH(draws); i++) {
        set_float(*state, "Hour", draws[i].hour);
        add_draw(&script, apply(*state, 0)->pixel->registers, draws[i].color);
    }

    char error[HARNESS_ERROR_SIZE];
    struct harness *harness = harness_create(NULL, error);
    if (!harness)
        fail_msg("%s", error);
    print_message("Drawing on %s\n", harness_device_name(harness));
    const bool has_passed = harness_run_text(harness, "daylight", script.text, script.size, NULL);
    print_message("%s", harness_messages(harness));
    harness_destroy(harness);
    assert_true(has_passed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(the_color_follows_a_boolean_that_a_preshader_writes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
