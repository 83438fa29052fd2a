/* What the .shader_test reader makes of good files. */
#include "support/unit.h"
#include "tools/shader_test/shader_test.h"

#include <math.h>

#define SHADER "[pixel shader]\nps_2_0\n"
#define DRAW_AND_PROBE "draw\nprobe all 0 0 0 0\n"

static struct shader_test read_bytes(const void *bytes, size_t size)
{
    struct messages messages = messages_about(NULL);
    struct shader_test test;
    bool is_read = shader_test_read(&test, bytes, size, &messages);
    assert_string_equal(messages_text(&messages), "");
    assert_true(is_read);
    return test;
}

static struct shader_test read_text(const char *text)
{
    return read_bytes(text, strlen(text));
}

static void assert_floats(const void *got, const float *wanted, size_t count)
{
    assert_memory_equal(got, wanted, count * sizeof(*wanted));
}

static void assembly_keeps_its_lines_and_columns(void **state)
{
    (void)state;
    struct shader_test test =
        read_text("# title\n[pixel shader]\n\nps_2_0\n # note\n  nop\n[test]\n" DRAW_AND_PROBE);
    assert_int_equal(test.shaders[DX9SPV_STAGE_VERTEX].form, SHADER_ABSENT);
    assert_int_equal(test.shaders[DX9SPV_STAGE_PIXEL].line, 2);
    assert_string_equal(test.shaders[DX9SPV_STAGE_PIXEL].content.data, "\nps_2_0\n\n  nop");
    shader_test_free(&test);
}

static void shaders_come_as_hex_or_by_name(void **state)
{
    (void)state;
    struct shader_test test = read_text("version 1\n[vertex shader hex]\n0xFFFE0101\nffff\n"
                                        "[pixel shader file My [old] Shader.pso ]\n"
                                        "[test]\n" DRAW_AND_PROBE);
    assert_int_equal(test.shaders[DX9SPV_STAGE_VERTEX].content.size, 8);
    assert_memory_equal(test.shaders[DX9SPV_STAGE_VERTEX].content.data,
                        "\x01\x01\xfe\xff\xff\xff\0\0", 8);
    assert_int_equal(test.shaders[DX9SPV_STAGE_PIXEL].form, SHADER_FILE);
    assert_string_equal(test.shaders[DX9SPV_STAGE_PIXEL].content.data, "My [old] Shader.pso");
    shader_test_free(&test);
}

static void textures_have_levels_and_faces(void **state)
{
    (void)state;
    struct shader_test test =
        read_text(SHADER "[texture v3]\nformat R32F\nsize 4 1\nlevels 3\n1 2 3 4\n5 6\n7\n"
                         "[texture 15]\ntype cube\nformat R32F\n1 2 3 4 5 6\n"
                         "[test]\n" DRAW_AND_PROBE);
    assert_int_equal(ITEM_COUNT(test.textures[19].values, float), 7);
    assert_floats(test.textures[19].values.data, (float[]){1, 2, 3, 4, 5, 6, 7}, 7);
    assert_int_equal(test.textures[15].type, D3DRTYPE_CUBETEXTURE);
    assert_int_equal(test.textures[0].line, 0);
    shader_test_free(&test);
}

static void vertices_are_packed_as_in_a_buffer(void **state)
{
    (void)state;
    struct shader_test test = read_text(
        SHADER "[vertices]\nposition:2 color1:d3dcolor blendindices:ubyte4 texcoord15:short4 "
               "normal:dec3n\n1 -2  0x11223344  1 2 3 255  -1 2 -32768 32767  -1 1 -512\n"
               "[test]\n" DRAW_AND_PROBE);
    const struct attribute_value wanted[] = {{{0x3f800000, 0xc0000000}},
                                             {{0x11223344}},
                                             {{0xff030201}},
                                             {{0x0002ffff, 0x7fff8000}},
                                             {{0x200007ff}}};
    assert_int_equal(ITEM_COUNT(test.vertices.values, *wanted), COUNT_OF(wanted));
    assert_memory_equal(test.vertices.values.data, wanted, sizeof(wanted));
    assert_int_equal(test.vertices.attributes[3].semantic.usage, DX9SPV_USAGE_TEXCOORD);
    assert_int_equal(test.vertices.attributes[3].semantic.index, 15);
    shader_test_free(&test);
}

static void numbers_are_those_of_c(void **state)
{
    (void)state;
    struct shader_test test = read_text(SHADER "[test]\n"
                                               "ps c0 1.0f .5 -2. +1e-1F\n"
                                               "ps c1 0x1f 0x1p-2 -INF NaN\n"
                                               "vs i2047 -1 0x10 +3 4294967295\n" DRAW_AND_PROBE);
    const struct command *commands = test.commands.data;
    assert_floats(commands[0].constant.words, (float[]){1, 0.5F, -2, 0.1F}, 4);
    assert_floats(commands[1].constant.words, (float[]){31, 0.25F, -INFINITY}, 3);
    assert_true(isnan(float_from_bits(commands[1].constant.words[3])));
    assert_memory_equal(commands[2].constant.words, ((int32_t[]){-1, 16, 3, -1}), 16);
    assert_int_equal(commands[2].constant.stage, DX9SPV_STAGE_VERTEX);
    shader_test_free(&test);
}

static void numbers_may_be_spelled_as_in_assembly(void **state)
{
    (void)state;
    static const char text[] = SHADER "[test]\nps c0 \xe2\x88\x92"
                                      "1 1.#INF 0 0\n"
                                      "renderstate ALPHAREF \xe2\x88\x92"
                                      "1\n" DRAW_AND_PROBE;
    struct shader_test test = read_bytes(text, sizeof(text)); /* with its NUL */
    const struct command *commands = test.commands.data;
    assert_floats(commands[0].constant.words, (float[]){-1, INFINITY}, 2);
    assert_int_equal(commands[1].state.value, UINT32_MAX);
    shader_test_free(&test);
}

static void states_have_the_values_of_direct3d(void **state)
{
    (void)state;
    struct shader_test test =
        read_text(SHADER "[test]\n"
                         "renderstate ALPHAFUNC GREATEREQUAL\n"
                         "renderstate CULLMODE NONE\n"
                         "renderstate FOGTABLEMODE LINEAR\n"
                         "renderstate FOGEND 2\n"
                         "stagestate 7 TEXTURETRANSFORMFLAGS COUNT3|PROJECTED\n"
                         "samplerstate v1 MINFILTER LINEAR\n"
                         "samplerstate 2 ADDRESSW 3\n" DRAW_AND_PROBE);
    const struct state_setting wanted[] = {
        {0, 25, 7},   {0, 22, 1}, {0, 35, 3}, {0, 37, 0x40000000},
        {7, 24, 259}, {17, 6, 2}, {2, 3, 3}};
    const struct command *commands = test.commands.data;
    for (size_t i = 0; i < COUNT_OF(wanted); i++)
        assert_memory_equal(&commands[i].state, &wanted[i], sizeof(wanted[i]));
    shader_test_free(&test);
}

static void probes_are_about_the_last_draw(void **state)
{
    (void)state;
    struct shader_test test = read_text(SHADER "[test]\ntarget 8 2 3\ndraw\ntarget 1 1\n"
                                               "probe target 2 7 1 1 * 3 * within 0.5\n"
                                               "probe all 1 2 3 4\n");
    const struct command *commands = test.commands.data;
    const struct probe wanted[] = {{2, 7, 1, 1, 1, 0xa, {1, 0, 3, 0}, 0.5F},
                                   {0, 0, 0, 8, 2, 0, {1, 2, 3, 4}, 0.0001F}};
    assert_memory_equal(&commands[3].probe, &wanted[0], sizeof(wanted[0]));
    assert_memory_equal(&commands[4].probe, &wanted[1], sizeof(wanted[1]));
    shader_test_free(&test);
}

/* ---- Version 2 ---- */

#define FIXED "version 2\n[vertex shader fixed]\n[pixel shader fixed]\n[test]\n"

static void each_state_has_its_own_enumerants(void **state)
{
    (void)state;
    struct shader_test test = read_text(FIXED "renderstate VERTEXBLEND 2WEIGHTS\n"
                                              "renderstate VERTEXBLEND DISABLE\n"
                                              "renderstate TWEENFACTOR 2\n"
                                              "renderstate AMBIENTMATERIALSOURCE COLOR2\n"
                                              "stagestate 1 COLOROP DISABLE\n"
                                              "stagestate 1 ALPHAOP 99\n"
                                              "stagestate 2 COLORARG0 TEXTURE|COMPLEMENT\n"
                                              "stagestate 3 TEXCOORDINDEX CAMERASPACENORMAL|1\n"
                                              "light 7 ENABLE TRUE\n" DRAW_AND_PROBE);
    const struct state_setting wanted[] = {{0, 151, 2},   {0, 151, 0},      {0, 170, 0x40000000},
                                           {0, 147, 2},   {1, 1, 1},        {1, 4, 99},
                                           {2, 26, 0x12}, {3, 11, 0x10001}, {7, 0, 1}};
    const struct command *commands = test.commands.data;
    for (size_t i = 0; i < COUNT_OF(wanted); i++)
        assert_memory_equal(&commands[i].state, &wanted[i], sizeof(wanted[i]));
    assert_int_equal(test.shaders[SLOT_VERTEX].form, SHADER_FIXED);
    shader_test_free(&test);
}

static void fields_go_to_their_members(void **state)
{
    (void)state;
    struct shader_test test = read_text(
        FIXED "light 3 TYPE SPOT\nlight 3 ATTENUATION1 5\nlight 3 DIRECTION 1 2 3\n"
              "transform WORLD255 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16\n"
              "transform TEXTURE7 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16\n" DRAW_AND_PROBE);
    const struct command *commands = test.commands.data;
    dx9spv_light light = {0};
    for (size_t i = 0; i < 3; i++)
        set_field(&light, &commands[i].field);
    const dx9spv_light wanted = {.type = 2, .direction = {1, 2, 3}, .attenuation = {0, 5, 0}};
    assert_memory_equal(&light, &wanted, sizeof(wanted));
    assert_int_equal(commands[3].field.unit, 511);
    assert_int_equal(commands[4].field.unit, 23);
    assert_int_equal(commands[4].field.words[15], float_bits(16));
    shader_test_free(&test);
}

/* ---- Text as people save it ---- */

static const char clean[] = "# note\n[pixel shader hex]\nffff0200 0xffff\n\n"
                            "[texture v0]\ntype volume\n0.5 1e1 inf 0\n"
                            "[vertices]\ntexcoord1:d3dcolor\n0xff00ff00\n"
                            "[test]\nrenderstate zfunc less\nps b1 true\ndraw points\n"
                            "probe target 0 all 1 * 2 3 within 0.25\n";

static void assert_same_bytes(struct buffer got, struct buffer wanted)
{
    assert_int_equal(got.size, wanted.size);
    assert_memory_equal(got.data, wanted.data, wanted.size);
}

static void assert_reads_as_clean(const void *bytes, size_t size)
{
    struct shader_test wanted = read_text(clean);
    struct shader_test got = read_bytes(bytes, size);
    assert_same_bytes(got.shaders[1].content, wanted.shaders[1].content);
    assert_same_bytes(got.textures[16].values, wanted.textures[16].values);
    assert_same_bytes(got.vertices.values, wanted.vertices.values);
    const struct command *a = got.commands.data;
    const struct command *b = wanted.commands.data;
    assert_int_equal(ITEM_COUNT(got.commands, *a), 4);
    assert_memory_equal(&a[0].state, &b[0].state, sizeof(a->state));
    assert_memory_equal(&a[1].constant, &b[1].constant, sizeof(a->constant));
    assert_int_equal(a[2].primitive, b[2].primitive);
    assert_memory_equal(&a[3].probe, &b[3].probe, sizeof(a->probe));
    assert_int_equal(a[3].line, b[3].line);
    shader_test_free(&got);
    shader_test_free(&wanted);
}

static void other_spellings_read_the_same(void **state)
{
    (void)state;
    static const struct {
        const char *start;
        char from;
        const char *to;
        const char *end;
    } variants[] = {{"\xef\xbb\xbf", 0, "", ""}, {"", '\n', "\r\n", ""},
                    {"", '\n', "\r", ""},        {"", '\n', " \t\r\n\t", ""},
                    {"", ' ', "\t", ""},         {"", ' ', " \xc2\xa0", ""},
                    {"", '[', " [ ", ""},        {"", '#', "# caf\xe9 \x83\x5c \xff", ""},
                    {"", 0, "", "\x1a"},         {"", ' ', "\xe3\x80\x80", ""},
                    {"", 0, "", "\n\n# the end"}};
    for (size_t i = 0; i < COUNT_OF(variants); i++) {
        struct buffer text = heap_buffer();
        buffer_append(&text, variants[i].start, strlen(variants[i].start));
        for (const char *at = clean; *at; at++) {
            bool is_replaced = *at == variants[i].from;
            buffer_append(&text, is_replaced ? variants[i].to : at,
                          is_replaced ? strlen(variants[i].to) : 1);
        }
        buffer_append(&text, variants[i].end, strlen(variants[i].end));
        assert_reads_as_clean(text.data, text.size);
        buffer_free(&text);
    }
}

static void letter_case_and_the_last_newline_do_not_matter(void **state)
{
    (void)state;
    char upper[sizeof(clean)];
    for (size_t i = 0; i < sizeof(clean); i++)
        upper[i] = (char)(clean[i] >= 'a' && clean[i] <= 'z' ? clean[i] - 'a' + 'A' : clean[i]);
    assert_reads_as_clean(upper, strlen(upper));
    assert_reads_as_clean(clean, strlen(clean) - 1);
}

static struct buffer widen(const uint32_t *units, size_t count, size_t unit_size,
                           bool is_big_endian)
{
    struct buffer wide = heap_buffer();
    uint8_t *bytes = buffer_extend(&wide, count * unit_size);
    assert_non_null(bytes);
    for (size_t i = 0; i < wide.size; i++) {
        size_t byte = is_big_endian ? unit_size - 1 - i % unit_size : i % unit_size;
        bytes[i] = (uint8_t)(units[i / unit_size] >> 8 * byte);
    }
    return wide;
}

static void wide_encodings_read_the_same_with_or_without_a_mark(void **state)
{
    (void)state;
    uint32_t units[sizeof(clean)] = {0xfeff};
    for (size_t i = 1; i < COUNT_OF(units); i++)
        units[i] = (uint8_t)clean[i - 1];
    for (size_t form = 0; form < 8; form++) {
        size_t first = form & 1;
        struct buffer wide =
            widen(units + first, COUNT_OF(units) - first, form & 2 ? 4 : 2, form & 4);
        assert_reads_as_clean(wide.data, wide.size);
        buffer_free(&wide);
    }
}

static void a_name_in_utf_16_becomes_utf_8(void **state)
{
    (void)state;
    static const char text[] = "[pixel shader file ????]\n[test]\n" DRAW_AND_PROBE;
    uint32_t units[sizeof(text) - 1];
    for (size_t i = 0; i < COUNT_OF(units); i++)
        units[i] = (uint8_t)text[i];
    memcpy(units + strcspn(text, "?"), (uint32_t[]){0xe9, 0x6c34, 0xd83d, 0xde00}, 16);
    struct buffer wide = widen(units, COUNT_OF(units), 2, false);
    struct shader_test test = read_bytes(wide.data, wide.size);
    assert_string_equal(test.shaders[DX9SPV_STAGE_PIXEL].content.data,
                        "\xc3\xa9\xe6\xb0\xb4\xf0\x9f\x98\x80");
    shader_test_free(&test);
    buffer_free(&wide);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(assembly_keeps_its_lines_and_columns),
        cmocka_unit_test(shaders_come_as_hex_or_by_name),
        cmocka_unit_test(textures_have_levels_and_faces),
        cmocka_unit_test(vertices_are_packed_as_in_a_buffer),
        cmocka_unit_test(numbers_are_those_of_c),
        cmocka_unit_test(numbers_may_be_spelled_as_in_assembly),
        cmocka_unit_test(states_have_the_values_of_direct3d),
        cmocka_unit_test(probes_are_about_the_last_draw),
        cmocka_unit_test(each_state_has_its_own_enumerants),
        cmocka_unit_test(fields_go_to_their_members),
        cmocka_unit_test(other_spellings_read_the_same),
        cmocka_unit_test(letter_case_and_the_last_newline_do_not_matter),
        cmocka_unit_test(wide_encodings_read_the_same_with_or_without_a_mark),
        cmocka_unit_test(a_name_in_utf_16_becomes_utf_8),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
