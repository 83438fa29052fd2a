/* What the .shader_test reader says of bad files, and where. */
#include "support/unit.h"
#include "tools/shader_test/shader_test.h"

#include <stdlib.h>

#define SHADER "[pixel shader]\nps_2_0\n"
#define DRAW_AND_PROBE "draw\nprobe all 0 0 0 0\n"

struct refusal {
    const char *text;
    const char *message; /* or its start */
};

static void assert_bytes_give(const void *bytes, size_t size, const char *message)
{
    struct messages messages = messages_about("t");
    struct shader_test test;
    bool is_read = shader_test_read(&test, bytes, size, &messages);
    if (strncmp(messages_text(&messages), message, strlen(message)) != 0)
        fail_msg("wanted \"%s\", got \"%s\"", message, messages_text(&messages));
    assert_int_equal(is_read, !*message);
    assert_int_equal(messages.count, !is_read);
    shader_test_free(&test);
    messages_free(&messages);
}

static void assert_refused(const struct refusal *refusals, size_t count)
{
    for (size_t i = 0; i < count; i++)
        assert_bytes_give(refusals[i].text, strlen(refusals[i].text), refusals[i].message);
}

static void faults_of_the_whole_file(void **state)
{
    (void)state;
    static const struct refusal refusals[] = {
        {"", "t: error: the file has no [pixel shader] section"},
        {SHADER "[test]\ndraw\n", "t: error: the file has no probe"},
        {"\n ps_2_0\n", "t:2:2: error: expected a section such as [pixel shader], found 'ps_2_0'"},
        {"version 3\n", "t:1:1: error: the file needs version 3 of the format"},
        {"[pixel shader\n", "t:1:14: error: expected ']'"},
        {"[test] x\n", "t:1:8: error: expected the end of the line after ']'"},
        {"[geometry shader]\n", "t:1:2: error: expected vertex, pixel, texture, vertices or test"},
        {"[pixel shader hlsl]\n", "t:1:15: error: expected ']', found 'hlsl'"},
        {"[pixel shader]\n# none\n[test]\n", "t:1:1: error: the section holds no shader"},
        {SHADER SHADER, "t:3:1: error: the file already has this section"},
        {"[pixel shader file]\n", "t:1:19: error: expected a file name"},
        {"[pixel shader file a]\nnop\n", "t:2:1: error: a section that names a file must be empty"},
        {"[pixel shader hex]\n1 1ffffffff\n", "t:2:3: error: expected a 32-bit word in hex"}};
    assert_refused(refusals, COUNT_OF(refusals));
    assert_bytes_give("#\0\n\0#", 5, "t: error: the file ends in half a character");
    assert_bytes_give("\0\2\xff\xff\xff\xff\0\0", 8, "t: error: this is not a text file");
}

static void faults_of_textures_and_vertices(void **state)
{
    (void)state;
    static const struct refusal refusals[] = {
        {"[texture 16]\n", "t:1:10: error: expected an integer from 0 to 15, found '16'"},
        {"[texture v4]\n", "t:1:11: error: expected an integer from 0 to 3, found '4'"},
        {"[texture 0]\n1 2 3\n", "t:1:1: error: the texture needs 4 values, and the section has 3"},
        {"[texture 0]\n1 2 3 4 5\n", "t:1:1: error: the texture needs 4 values"},
        {"[texture 0]\nsize 2 2 2\n", "t:1:1: error: only a volume has a depth"},
        {"[texture 0]\nsize 2 2\nlevels 3\n", "t:1:1: error: the texture has more levels than"},
        {"[texture 0]\ntype cube\nformat D24S8\n", "t:1:1: error: a depth texture is 2d"},
        {"[texture 0]\nformat INTZ\n1.5\n", "t:3:1: error: expected a depth from 0 to 1"},
        {"[texture 0]\nformat DXT1\n", "t:2:8: error: expected A32B32G32R32F, "},
        {"[vertices]\nposition:4\n", "t:1:1: error: the section holds no vertex"},
        {"[vertices]\nposition\n", "t:2:1: error: expected SEMANTIC:TYPE"},
        {"[vertices]\ncolor:1 color0:2\n", "t:2:9: error: the vertices already have this semantic"},
        {"[vertices]\ncolor16:1\n", "t:2:6: error: expected an integer from 0 to 15"},
        {"[vertices]\nposition:2\n1\n", "t:3:2: error: expected a number\n"},
        {"[vertices]\nposition:1\n1 2\n", "t:3:3: error: expected the end of the line, found '2'"},
        {"[vertices]\ncolor:ubyte4\n0 256\n", "t:3:3: error: expected an integer from 0 to 255"}};
    assert_refused(refusals, COUNT_OF(refusals));
}

static void faults_of_commands(void **state)
{
    (void)state;
    static const struct refusal refusals[] = {
        {"[test]\ndrew\n", "t:2:1: error: expected target, clear, vs, ps, input, "},
        {"[test]\nps r0 1 2 3 4\n", "t:2:4: error: expected a register such as c0, i0 or b0"},
        {"[test]\nps c0 1,5 0 0 0\n", "t:2:7: error: expected a number, found '1,5'"},
        {"[test]\nps c0 1e39 0 0 0\n", "t:2:7: error: expected a number, found '1e39'"},
        {"[test]\nps i0 1.5 0 0 0\n", "t:2:7: error: expected an integer"},
        {"[test]\nrenderstate ZFUNC CW\n", "t:2:19: error: expected NEVER, LESS, "},
        {"[test]\nrenderstate CULLMODE 4\n", "t:2:22: error: expected an integer from 1 to 3"},
        {"[test]\nclipplane 6 0 0 0 0\n", "t:2:11: error: expected an integer from 0 to 5"},
        {"[test]\nclear 0 2\n", "t:2:9: error: expected a depth from 0 to 1"},
        {"[test]\ntarget 1 1 1 D24S8\n", "t:2:14: error: a render target needs a colour format"},
        {"[test]\nprobe all 0 0 0 0\n", "t:2:1: error: there is no draw before this probe"},
        {"[test]\ndraw\nprobe 0 4 0 0 0 0\n", "t:3:9: error: expected an integer from 0 to 3"},
        {"[test]\ndraw\nprobe target 1 all\n", "t:3:14: error: expected an integer from 0 to 0"},
        {"[test]\ndraw\nprobe all 0 0 0 0 within nan\n", "t:3:26: error: expected a tolerance"},
        {"[test]\r\n\r\ndraw lines\r\n", "t:3:6: error: expected strip, triangles or points"}};
    assert_refused(refusals, COUNT_OF(refusals));
}

static void version_2_must_be_declared(void **state)
{
    (void)state;
    static const struct refusal refusals[] = {
        {"[pixel shader fixed]\n", "t:1:15: error: 'fixed' needs the line 'version 2' before"},
        {"[second vertex shader]\n", "t:1:2: error: 'second' needs the line 'version 2'"},
        {"[test]\nlight 0 ENABLE TRUE\n", "t:2:1: error: 'light' needs the line 'version 2'"},
        {"[test]\nrenderstate LIGHTING 0\n", "t:2:13: error: 'LIGHTING' needs the line"},
        {"[test]\noption vpos centers\n", "t:2:8: error: 'vpos' needs the line"},
        {"[test]\nclear none\n", "t:2:7: error: 'none' needs the line"},
        {"[test]\noption unwrittenfog x\n", "t:2:21: error: expected none or full, found 'x'"}};
    assert_refused(refusals, COUNT_OF(refusals));
}

static void faults_of_version_2(void **state)
{
    (void)state;
#define TEST_2 "version 2\n[pixel shader fixed]\n[test]\n"
    static const struct refusal refusals[] = {
        {"version 2\n[pixel shader fixed]\nnop\n",
         "t:3:1: error: the section of a fixed stage must"},
        {"version 2\n[second pixel shader]\n", "t:2:9: error: expected 'vertex', found 'pixel'"},
        {TEST_2 "vertexshader second\n", "t:4:1: error: the file has no [second vertex shader]"},
        {TEST_2 "option unwrittenfog x\n", "t:4:21: error: expected none, full or specular, found"},
        {TEST_2 "light 8 ENABLE TRUE\n", "t:4:7: error: expected an integer from 0 to 7"},
        {TEST_2 "light 0 POSITION 1 2 3 4\n", "t:4:24: error: expected the end of the line"},
        {TEST_2 "material DIFFUSE 1 2 3\n", "t:4:23: error: expected a number"},
        {TEST_2 "transform WORLD256\n", "t:4:16: error: expected an integer from 0 to 255"},
        {TEST_2 "transform TEXTURE 1\n", "t:4:18: error: expected an integer from 0 to 7"},
        {TEST_2 "stagestate 0 COLOROP MUL\n", "t:4:22: error: expected DISABLE, SELECTARG1, "},
        {TEST_2 "viewport 0 0 4097 1 0 1\n", "t:4:14: error: expected an integer from 1 to 4096"}};
    assert_refused(refusals, COUNT_OF(refusals));
}

static void absurd_sizes_are_refused_before_any_allocation(void **state)
{
    (void)state;
    static const struct refusal refusals[] = {
        {"[test]\ntarget 0 1\n", "t:2:8: error: expected an integer from 1 to 2048"},
        {"[test]\ntarget 2048 2049\n", "t:2:13: error: expected an integer from 1 to 2048"},
        {"[test]\ntarget -4 4\n", "t:2:8: error: expected an integer from 1 to 2048"},
        {"[test]\ntarget 18446744073709551620 4\n", "t:2:8: error: expected an integer from 1 to"},
        {"[test]\ntarget 4 4 5\n", "t:2:12: error: expected an integer from 1 to 4"},
        {"[test]\nvs c8192 0 0 0 0\n", "t:2:5: error: expected an integer from 0 to 8191"},
        {"[texture 0]\nsize 4097 1\n", "t:2:6: error: expected an integer from 1 to 4096"},
        {"[texture 0]\nlevels 14\n", "t:2:8: error: expected an integer from 1 to 13"},
        {"[texture 0]\ntype volume\nsize 4096 4096 4096\n", "t:1:1: error: a volume's sides are"},
        {"[texture 0]\ntype cube\nsize 4096\n",
         "t:1:1: error: the texture needs 402653184 values"}};
    assert_refused(refusals, COUNT_OF(refusals));

    void *huge = calloc(MAX_TEST_SIZE + 1, 1);
    assert_non_null(huge);
    assert_bytes_give(huge, MAX_TEST_SIZE + 1, "t: error: the file is larger than 67108864 bytes");
    free(huge);
}

/* `line` may stand `limit` times between `start` and `end`, and no more. */
static void assert_limit(const char *start, const char *line, size_t limit, const char *end,
                         const char *message)
{
    for (size_t count = limit; count <= limit + 1; count++) {
        struct buffer text = heap_buffer();
        buffer_append(&text, start, strlen(start));
        for (size_t i = 0; i < count; i++)
            buffer_append(&text, line, strlen(line));
        buffer_append(&text, end, strlen(end));
        assert_bytes_give(text.data, text.size, count > limit ? message : "");
        buffer_free(&text);
    }
}

static void counts_are_limited(void **state)
{
    (void)state;
    assert_limit(SHADER "[vertices]\nposition:1\n", "0\n", MAX_VERTICES, "[test]\n" DRAW_AND_PROBE,
                 "t:65541:1: error: a test has at most 65536 vertices");
    assert_limit(SHADER "[test]\n" DRAW_AND_PROBE, "draw\n", MAX_COMMANDS - 2, "",
                 "t:1000004:1: error: a test has at most 1000000 commands");
}

static void control_characters_are_escaped(void **state)
{
    (void)state;
    static const struct refusal refusals[] = {
        {"[test]\nclear \x1b[2J\xc2\x9b\xff\xc3\xa9\n",
         "t:2:7: error: expected an integer from 0 to 4294967295, "
         "found '\\x1b[2J\\xc2\\x9b\\xff\xc3\xa9'\n"}};
    assert_refused(refusals, COUNT_OF(refusals));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(faults_of_the_whole_file),
        cmocka_unit_test(faults_of_textures_and_vertices),
        cmocka_unit_test(faults_of_commands),
        cmocka_unit_test(version_2_must_be_declared),
        cmocka_unit_test(faults_of_version_2),
        cmocka_unit_test(absurd_sizes_are_refused_before_any_allocation),
        cmocka_unit_test(counts_are_limited),
        cmocka_unit_test(control_characters_are_escaped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
