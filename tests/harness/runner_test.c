/* The pixel tests show that right shaders pass. These show that the harness can say no. */
#define _POSIX_C_SOURCE 200809L

#include "base/buffer.h"
#include "support/unit.h"
#include "tools/runner/harness.h"

#include <stb_image.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <volk.h>

/* Line 4 is the first after it. */
#define SHOW_C0 "[pixel shader]\nps_2_0\nmov oC0, c0\n"
#define DRAW_AND_PROBE "[test]\nps c0 1 2 3 4\ndraw\nprobe all 1 2 3 4\n"

static char folder[] = "runner_test-XXXXXX";

static int create_harness(void **state)
{
    char error[HARNESS_ERROR_SIZE];
    *state = harness_create(&(struct harness_config){.validate = true}, error);
    if (!*state)
        print_error("%s\n", error);
    return !*state;
}

static int destroy_harness(void **state)
{
    harness_destroy(*state);
    return 0;
}

static bool run(struct harness *harness, const char *text)
{
    return harness_run_text(harness, "t", text, strlen(text), NULL);
}

static void assert_passes(struct harness *harness, const char *text)
{
    bool passed = run(harness, text);
    assert_string_equal(harness_messages(harness), "");
    assert_true(passed);
}

static void assert_says(const struct harness *harness, const char *start)
{
    if (strncmp(harness_messages(harness), start, strlen(start)) != 0)
        fail_msg("wanted \"%s\", got \"%s\"", start, harness_messages(harness));
}

static void assert_fails(struct harness *harness, const char *text, const char *start)
{
    assert_false(run(harness, text));
    assert_says(harness, start);
}

static void each_failed_probe_names_its_line_pixel_and_values(void **state)
{
    assert_false(run(*state, "[pixel shader]\nps_3_0\ndcl vPos.xy\nmov oC0, vPos.xyxy\n"
                             "[test]\ndraw\n"
                             "probe all * 0 * 0\n"
                             "probe 3 2 3 2 3 2\n"
                             "probe 3 2 3 2 3 2.5 within 0.1\n"));
    assert_string_equal(
        harness_messages(*state),
        "t:7:1: error: pixel (0, 1) of target 0 is 0 1 0 1, wanted * 0 * 0 within 0.0001\n"
        "t:9:1: error: pixel (3, 2) of target 0 is 3 2 3 2, wanted 3 2 3 2.5 within 0.1\n");
}

static void tolerance_is_relative_above_one_and_special_values_are_exact(void **state)
{
    static const struct {
        const char *got;
        const char *wanted;
        bool passes;
    } cases[] = {{"0.00009", "0", true}, {"0.00011", "0", false},   {"1000.09", "1000", true},
                 {"nan", "nan", true},   {"1000.2", "1000", false}, {"nan", "0", false},
                 {"0", "nan", false},    {"inf", "inf", true},      {"-inf", "inf", false},
                 {"3e38", "inf", false}, {"inf", "3e38", false},    {"nan", "*", true}};
    for (size_t i = 0; i < sizeof(cases) / sizeof(*cases); i++) {
        char text[200];
        (void)snprintf(text, sizeof(text),
                       SHOW_C0 "[test]\nps c0 0 0 0 %s\ndraw\nprobe all 0 0 0 %s\n", cases[i].got,
                       cases[i].wanted);
        assert_int_equal(run(*state, text), cases[i].passes);
    }
}

static void a_shader_fault_has_its_place_in_the_file(void **state)
{
    assert_fails(*state, "# note\n" SHOW_C0 "# note\n  mvo r0, c0\n" DRAW_AND_PROBE,
                 "t:6:3: error: ");
    assert_fails(*state, "\n[pixel shader]\nps_3_0\n\n call l0\n" DRAW_AND_PROBE, "t:5:");
    assert_fails(*state, "\n[pixel shader hex]\nffff0200\n" DRAW_AND_PROBE, "t:2:1: error: byte 4");
    assert_fails(*state, "[pixel shader]\nvs_1_1\nmov oPos, c0\n" DRAW_AND_PROBE,
                 "t:1:1: error: a vs_1_1 shader does not belong in this section");
}

static void a_file_that_cannot_be_read_is_named(void **state)
{
    assert_fails(*state, "[pixel shader file absent.pso]\n" DRAW_AND_PROBE,
                 "t:1:1: error: cannot read absent.pso: ");
    assert_fails(*state, "[pixel shader file /dev/null]\n" DRAW_AND_PROBE,
                 "t:1:1: error: cannot read /dev/null: it is not a regular file");
    assert_fails(*state, "[pixel shader file .]\n" DRAW_AND_PROBE,
                 "t:1:1: error: cannot read .: it is not a regular file");
    assert_false(harness_run_file(*state, "absent\n", NULL));
    assert_says(*state, "absent\\x0a: error: cannot read the file: ");
}

static const char *in_folder(const char *name)
{
    static char path[100];
    (void)snprintf(path, sizeof(path), "%s/%s", folder, name);
    return path;
}

static void bytecode_is_found_beside_the_test(void **state)
{
    static const uint32_t show_c0[] = {0xffff0200, 0x02000001, 0x800f0800, 0xa0e40000, 0xffff};
    FILE *file = fopen(in_folder("a b.pso"), "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(show_c0, sizeof(show_c0), 1, file), 1);
    assert_int_equal(fclose(file), 0);
    static const char text[] = "[pixel shader file a b.pso]\n" DRAW_AND_PROBE;
    assert_true(harness_run_text(*state, in_folder("t"), text, strlen(text), NULL));
    assert_int_equal(remove(in_folder("a b.pso")), 0);
}

static void descriptors_may_not_collide(void **state)
{
    static const dx9spv_layout layout = {.size = sizeof(layout),
                                         .constants = {0, 5},
                                         .state = {0, 6},
                                         .textures = {0, 7},
                                         .samplers = {0, 80}};
    const struct harness_settings settings = {.layouts = {&layout, &layout}};
    static const char text[] = SHOW_C0 "[vertex shader]\nvs_1_1\nmov oPos, c0\n" DRAW_AND_PROBE;
    assert_false(harness_run_text(*state, "t", text, strlen(text), &settings));
    assert_says(*state, "t:9:1: error: the layouts put two descriptors at set 0, binding 5");
}

/* The second draw lies behind the first, and only a clear would let it show. */
static void a_draw_can_add_to_the_last(void **state)
{
    assert_passes(*state,
                  "version 2\n" SHOW_C0
                  "[second vertex shader]\nvs_2_0\ndcl_position v0\nadd oPos, v0, c0\n"
                  "[test]\nclear none\nrenderstate ZENABLE TRUE\nvs c0 0 0 0.5 0\nps c0 1 1 1 1\n"
                  "viewport 0 0 2 4 0 1\ndraw\nprobe 2 0 0 0 0 0\n"
                  "vertexshader second\nps c0 2 2 2 2\nviewport 0 0 4 4 0 1\ndraw\n"
                  "probe 1 0 1 1 1 1\nprobe 2 0 2 2 2 2\n"
                  "target 4 4 2\ndraw\nprobe all 2 2 2 2\n");
}

static void positiont_is_special_only_from_version_2_on(void **state)
{
#define POSITIONT_TEST                                                                             \
    SHOW_C0 "[vertex shader]\nvs_2_0\ndcl_position v0\nmov oPos, v0\n"                             \
            "[vertices]\nposition:2 positiont:2\n-1 1 0 0\n3 1 1 0\n-1 -3 0 1\n[test]\nps c0 1 1 " \
            "1 1\ndraw\n"
    assert_passes(*state, POSITIONT_TEST "probe all 1 1 1 1\n");
    assert_passes(*state, "version 2\n" POSITIONT_TEST "probe 0 0 1 1 1 1\nprobe 1 1 0 0 0 0\n");
}

/* ---- Faults of Vulkan, put in through volk's function pointers ---- */

static VKAPI_ATTR VkResult VKAPI_CALL lose_the_device(VkQueue queue, uint32_t count,
                                                      const VkSubmitInfo *submits, VkFence fence)
{
    (void)queue, (void)count, (void)submits, (void)fence;
    return VK_ERROR_DEVICE_LOST;
}

static void a_lost_device_fails_one_test(void **state)
{
    const PFN_vkQueueSubmit submit = vkQueueSubmit;
    vkQueueSubmit = lose_the_device;
    bool passed = run(*state, SHOW_C0 DRAW_AND_PROBE);
    vkQueueSubmit = submit;
    assert_false(passed);
    assert_says(*state, "t:6:1: error: the device was lost in vkQueueSubmit\n");
    assert_passes(*state, SHOW_C0 DRAW_AND_PROBE);
}

static PFN_vkCreateGraphicsPipelines create_pipelines;

/* It breaks a rule that drivers do not look at. */
static VKAPI_ATTR VkResult VKAPI_CALL
create_without_a_base(VkDevice device, VkPipelineCache cache, uint32_t count,
                      const VkGraphicsPipelineCreateInfo *info,
                      const VkAllocationCallbacks *allocator, VkPipeline *pipelines)
{
    VkGraphicsPipelineCreateInfo changed = *info;
    changed.flags |= VK_PIPELINE_CREATE_DERIVATIVE_BIT;
    changed.basePipelineIndex = -1;
    return create_pipelines(device, cache, count, &changed, allocator, pipelines);
}

static void a_message_of_the_layer_fails_right_pixels(void **state)
{
    create_pipelines = vkCreateGraphicsPipelines;
    vkCreateGraphicsPipelines = create_without_a_base;
    bool passed = run(*state, SHOW_C0 DRAW_AND_PROBE);
    vkCreateGraphicsPipelines = create_pipelines;
    assert_false(passed);
    assert_says(*state, "t:6:1: error: validation layer: ");
    assert_null(strstr(harness_messages(*state), "error: pixel"));
}

/* ---- Pictures ---- */

static void take_picture(const char *name, const char *rgba)
{
    int width;
    int height;
    uint8_t *pixels = stbi_load(in_folder(name), &width, &height, NULL, 4);
    assert_true(pixels && width == 2 && height == 1);
    assert_memory_equal(pixels, rgba, 4);
    stbi_image_free(pixels);
    assert_int_equal(remove(in_folder(name)), 0);
}

static void every_draw_and_target_gets_its_own_picture(void **state)
{
    (void)state;
    char error[HARNESS_ERROR_SIZE];
    struct harness *harness =
        harness_create(&(struct harness_config){.image_directory = folder}, error);
    assert_non_null(harness);
    assert_passes(harness, SHOW_C0 "[test]\ntarget 2 1\nps c0 2 0.2 -1 1\ndraw\n"
                                   "target 2 1 2\nclear 0xff010203\nps c0 0 0 1 0.4\ndraw\n"
                                   "probe all 0 0 1 0.4\n");
    assert_false(run(harness, SHOW_C0 "[test]\ntarget 2 1\ndraw\nprobe all 1 1 1 1\n"));
    harness_destroy(harness);
    take_picture("t.png", "\xff\x33\x00\xff");
    take_picture("t.draw2.png", "\x00\x00\xff\x66");
    take_picture("t.draw2.target1.png", "\x01\x02\x03\xff");
    take_picture("t-2.png", "\x00\x00\x00\x00");
}

static size_t count_color(const uint8_t *pixels, int width, int height, int third, const char *rgb)
{
    size_t count = 0;
    for (int y = 0; y < height / 2; y++)
        for (int x = third * width / 3; x < (third + 1) * width / 3; x++)
            count += memcmp(pixels + 3 * ((size_t)y * (size_t)width + (size_t)x), rgb, 3) == 0;
    return count;
}

static void a_failure_is_shown_enlarged_beside_what_was_wanted(void **state)
{
    (void)state;
    enum { ENLARGED = 50 * 50 };
    char error[HARNESS_ERROR_SIZE];
    struct harness *harness =
        harness_create(&(struct harness_config){.keeps_evidence = true}, error);
    assert_non_null(harness);
    assert_false(run(harness, SHOW_C0
                     "[test]\ndraw\nprobe all 0 0 0 0\nps c0 0 0 4 1\ndraw\nprobe 1 2 4 4 0 1\n"));
    const struct buffer *png = &harness_result(harness).evidence[EVIDENCE_PICTURE];
    int width;
    int height;
    uint8_t *pixels = stbi_load_from_memory(png->data, (int)png->size, &width, &height, NULL, 3);
    assert_non_null(pixels);
    assert_true(count_color(pixels, width, height, 0, "\x00\x00\xff") > (size_t)16 * ENLARGED);
    assert_int_equal(count_color(pixels, width, height, 0, "\xff\xff\x00"), 0);
    assert_in_range(count_color(pixels, width, height, 1, "\xff\xff\x00"), ENLARGED, 3 * ENLARGED);
    assert_in_range(count_color(pixels, width, height, 2, "\xe0\x00\x00"), ENLARGED, 3 * ENLARGED);
    stbi_image_free(pixels);
    harness_destroy(harness);
}

int main(void)
{
    const struct CMUnitTest on_one_harness[] = {
        cmocka_unit_test(each_failed_probe_names_its_line_pixel_and_values),
        cmocka_unit_test(tolerance_is_relative_above_one_and_special_values_are_exact),
        cmocka_unit_test(a_shader_fault_has_its_place_in_the_file),
        cmocka_unit_test(a_file_that_cannot_be_read_is_named),
        cmocka_unit_test(bytecode_is_found_beside_the_test),
        cmocka_unit_test(descriptors_may_not_collide),
        cmocka_unit_test(a_draw_can_add_to_the_last),
        cmocka_unit_test(positiont_is_special_only_from_version_2_on),
        cmocka_unit_test(a_lost_device_fails_one_test),
        cmocka_unit_test(a_message_of_the_layer_fails_right_pixels),
    };
    const struct CMUnitTest on_their_own[] = {
        cmocka_unit_test(every_draw_and_target_gets_its_own_picture),
        cmocka_unit_test(a_failure_is_shown_enlarged_beside_what_was_wanted),
    };
    if (!mkdtemp(folder))
        return EXIT_FAILURE;
    int failures = cmocka_run_group_tests(on_one_harness, create_harness, destroy_harness);
    failures += cmocka_run_group_tests(on_their_own, NULL, NULL);
    /* This fails if a temporary file was left behind. */
    return failures + (rmdir(folder) != 0);
}
