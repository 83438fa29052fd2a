/* Pixels drawn through libdx9spv-fna and SDL's GPU API. */
#include "effect/samples.h"
#include "fna/driver.h"
#include "fna/samples.h"
#include "support/unit.h"

#include <SDL3/SDL.h>
#include <math.h>
#include <stdlib.h>

#define UNDRAWN FLOATS(-1, -1, -1, -1)
#define COLOR FLOATS(0.25F, 0.5F, 0.75F, 1)

static struct driver driver;

static const struct flat_attribute sprite_attributes[] = {
    {{DX9SPV_USAGE_COLOR, FNA_VECTOR4, 0}, COLOR},
    {{DX9SPV_USAGE_TEXCOORD, FNA_VECTOR4, 0}, FLOATS(0, 0, 0, 0)},
};
static const struct draw sprite_draw = {sprite_attributes, 2};

static int open_context(void **state)
{
    (void)state;
    driver.backend.allocator = counted_allocator(&driver.counter);
    return !open_driver(&driver);
}

static int close_context(void **state)
{
    (void)state;
    MOJOSHADER_sdlDestroyContext(driver.backend.context);
    driver.backend.context = NULL;
    return driver.counter.live_blocks != 0;
}

static struct fna_effect *compile(const struct effect_spec *spec)
{
    const struct bytes file = build_effect(spec);
    struct fna_effect *effect =
        MOJOSHADER_compileEffect(file.data, (uint32_t)file.size, NULL, 0, NULL, 0, &driver.backend);
    free(file.data);
    return effect;
}

static void *compile_shader(const struct program_spec *spec)
{
    const struct bytes code = build_program(spec);
    void *shader = MOJOSHADER_sdlCompileShader(driver.backend.context, "", code.data,
                                               (uint32_t)code.size, NULL, 0, NULL, 0);
    free(code.data);
    return shader;
}

static struct fna_effect *apply_new(const struct effect_spec *spec)
{
    struct fna_effect *effect = compile(spec);
    if (effect->error_count)
        fail_msg("%s", effect->errors->message);
    apply_afresh(effect, 0, &driver.changes);
    return effect;
}

/* The shaders stay bound, as they do when a game disposes of an effect. */
static void bind_assembly(const char *vertex, const char *pixel)
{
    const struct effect_spec spec = {
        .techniques = ONE_PASS(VERTEX_SHADER(PROGRAM(vertex)), PIXEL_SHADER(PROGRAM(pixel))),
    };
    MOJOSHADER_deleteEffect(apply_new(&spec));
}

static float *floats_of(const struct fna_effect *effect, const char *name)
{
    return find_value(effect, name)->data;
}

static void expect_pixel(struct draw draw, const float expected[4])
{
    float color[4];
    draw_pixel(&driver, draw, color);
    for (uint32_t i = 0; i < 4; i++) {
        if (!(fabsf(color[i] - expected[i]) < 1.0F / 512))
            fail_msg("drew %g %g %g %g, not %g %g %g %g", color[0], color[1], color[2], color[3],
                     expected[0], expected[1], expected[2], expected[3]);
    }
}

static void a_sprite_effect_keeps_another_effects_vertex_shader(void **state)
{
    (void)state;
    struct fna_effect *sprite = apply_new(&sprite_effect);
    expect_pixel(sprite_draw, COLOR);

    struct fna_effect *tint = apply_new(&tint_effect);
    floats_of(tint, "Tint")[1] = 0.5F;
    MOJOSHADER_effectCommitChanges(tint);
    expect_pixel(sprite_draw, FLOATS(0.2F, 0.2F, 0.6F, 0.8F));

    floats_of(sprite, "Transform")[3] = 5; /* M41: off to the right */
    apply_afresh(sprite, 0, &driver.changes);
    apply_afresh(tint, 0, &driver.changes);
    expect_pixel(sprite_draw, UNDRAWN);
    MOJOSHADER_deleteEffect(sprite);
    MOJOSHADER_deleteEffect(tint);
}

static void skinning_takes_integer_indices_and_a_boolean(void **state)
{
    const struct flat_attribute indices[] = {
        {{DX9SPV_USAGE_BLENDINDICES, FNA_BYTE4, 0}, (const uint8_t[16]){0, 83}},
        {{DX9SPV_USAGE_BLENDINDICES, FNA_SHORT2, 0}, (const int16_t[8]){0, 83}},
        {{DX9SPV_USAGE_BLENDINDICES, FNA_SHORT4, 0}, (const int16_t[8]){0, 83}},
        {{DX9SPV_USAGE_BLENDINDICES, FNA_VECTOR4, 0}, FLOATS(0, 83, 0, 0)},
    };
    (void)state;
    struct fna_effect *effect = apply_new(&skinned_effect);
    memcpy(floats_of(effect, "Bones") + 83 * 12, COLOR, sizeof(float[4]));
    floats_of(effect, "Bones")[84 * 12] = 1;
    for (uint32_t i = 0; i < 8; i++) {
        *(uint32_t *)find_value(effect, "UseNext")->data = i % 2;
        MOJOSHADER_effectCommitChanges(effect);
        expect_pixel((struct draw){&indices[i / 2], 1}, i % 2 ? FLOATS(1, 0, 0, 0) : COLOR);
    }
    MOJOSHADER_deleteEffect(effect);
}

static void a_preshader_follows_its_parameter_in_a_clone_too(void **state)
{
    (void)state;
    MOJOSHADER_deleteEffect(apply_new(&sprite_effect));
    struct fna_effect *original = apply_new(&daylight_effect);
    expect_pixel(sprite_draw, FLOATS(0, 0, 0.5F, 1));

    *floats_of(original, "Hour") = 12;
    struct fna_effect *clone = MOJOSHADER_cloneEffect(original);
    floats_of(original, "Day")[0] = 0;
    MOJOSHADER_effectCommitChanges(original);
    expect_pixel(sprite_draw, FLOATS(0, 0.75F, 0.25F, 1));

    MOJOSHADER_deleteEffect(original);
    apply_afresh(clone, 0, &driver.changes);
    expect_pixel(sprite_draw, FLOATS(1, 0.75F, 0.25F, 1));
    MOJOSHADER_deleteEffect(clone);
}

static void vpos_and_point_sprites_are_fnas(void **state)
{
    (void)state;
    bind_assembly("vs_3_0\n dcl_position v0\n dcl_position o0\n mov o0, v0\n",
                  "ps_3_0\n dcl vPos.xy\n mov oC0, vPos.xyxy\n");
    expect_pixel(sprite_draw, FLOATS(0.5F, 0.5F, 0.5F, 0.5F));

    bind_assembly("vs_2_0\n def c0, 1, 2, 3, 4\n dcl_position v0\n"
                  "mov oPos, v0\n mov oPts, c0.x\n mov oT0, c0\n mov oT1, c0\n",
                  "ps_2_0\n dcl t0\n dcl t1\n mov r0, t1\n mov r0.xy, t0\n mov oC0, r0\n");
    expect_pixel((struct draw){.is_point = true}, FLOATS(0.5F, 0.5F, 3, 4));
}

static void missing_inputs_and_rare_semantics_draw(void **state)
{
    (void)state;
    bind_assembly("vs_3_0\n dcl_position v0\n dcl_normal v1\n dcl_color v2\n dcl_position o0\n"
                  "dcl_depth9 o1\n dcl_sample5 o2\n mov o0, v0\n mov o1, v1\n mov o2, v2\n",
                  "ps_3_0\n dcl_sample5 v0\n dcl_depth9 v1\n add r0, v0, v1\n add oC0, r0, v1\n");
    expect_pixel(sprite_draw, FLOATS(0.25F, 0.5F, 0.75F, 1));
}

static void shaders_past_the_hardwares_limits_are_safe(void **state)
{
    char text[1024] = "vs_3_0\n dcl_position o0\n dcl_position v16\n mov r0, v16\n";
    (void)state;
    for (uint32_t i = 0; i < 16; i++) {
        const size_t used = strlen(text);
        SDL_snprintf(text + used, sizeof(text) - used, "dcl_texcoord%u v%u\n add r0, r0, v%u\n", i,
                     i, i);
    }
    SDL_strlcat(text, "mov o0, r0\n", sizeof(text));
    void *shader = compile_shader(PROGRAM(text));
    assert_int_equal(MOJOSHADER_sdlGetVertexAttribLocation(shader, DX9SPV_USAGE_POSITION, 0), 16);
    assert_int_equal(MOJOSHADER_sdlGetVertexAttribLocation(shader, DX9SPV_USAGE_TEXCOORD, 15), 15);
    assert_int_equal(MOJOSHADER_sdlGetVertexAttribLocation(shader, DX9SPV_USAGE_NORMAL, 0), -1);
    assert_null(compile_shader(PROGRAM("vs_3_sw\n dcl_position o0\n mov o0, c4000\n")));
    assert_non_null(strstr(MOJOSHADER_sdlGetError(driver.backend.context), "software"));
}

static void the_float_mode_follows_the_environment(void **state)
{
    close_context(state);
    SDL_setenv_unsafe("DX9SPV_FNA_FLOAT", "strict", 1);
    assert_int_equal(open_context(state), 0);
    SDL_unsetenv_unsafe("DX9SPV_FNA_FLOAT");
    MOJOSHADER_deleteEffect(apply_new(&sprite_effect));
    struct fna_effect *tint = apply_new(&(struct effect_spec){
        .parameters = VALUES({"Huge", VECTOR(FLOAT, 4), .numbers = FLOATS(1, 1, INFINITY, 1)}),
        .techniques = ONE_PASS(
            PIXEL_SHADER(PROGRAM("ps_2_0\n dcl t0\n mul r0, t0, c0\n mov oC0, r0\n",
                                 CONSTANTS({{"Huge", VECTOR(FLOAT, 4)}, AT(FLOAT, 0, 1)})))),
    });
    expect_pixel(sprite_draw, FLOATS(0, 0, 0, 0));
    MOJOSHADER_deleteEffect(tint);
}

static void stand_in_textures_go_by_slot(void **state)
{
    const struct program_spec shaders[] = {
        {"ps_2_0\n dcl t0\n dcl_cube s1\n texld r0, t0, s1\n mov oC0, r0\n"},
        {"ps_1_1\n tex t1\n mov r0, t1\n",
         CONSTANTS({{"Sky", OBJECT(SAMPLER_CUBE)}, AT(SAMPLER, 1, 1)})},
    };
    (void)state;
    for (uint32_t i = 0; i < 2; i++) {
        const struct fna_shader_facts *facts =
            MOJOSHADER_sdlGetShaderParseData(compile_shader(&shaders[i]));
        assert_int_equal(facts->sampler_count, 2);
        assert_int_equal(facts->samplers[0].texture_type, FNA_TEXTURE_2D);
        assert_int_equal(facts->samplers[1].texture_type, FNA_TEXTURE_CUBE);
    }
}

static void loading_an_effect_again_takes_no_more_memory(void **state)
{
    (void)state;
    MOJOSHADER_deleteEffect(apply_new(&skinned_effect));
    const size_t bytes = driver.counter.live_bytes;
    MOJOSHADER_deleteEffect(apply_new(&skinned_effect));
    assert_int_equal(driver.counter.live_bytes, bytes);
}

static void a_bad_shader_is_an_error_and_no_shader_draws_nothing(void **state)
{
    (void)state;
    struct fna_effect *effect = compile(&(struct effect_spec){
        .techniques = ONE_PASS(VERTEX_SHADER(PROGRAM("vs_2_0\n endif\n"))),
    });
    assert_int_equal(effect->error_count, 1);
    assert_non_null(strstr(effect->errors->message, "endif"));
    MOJOSHADER_deleteEffect(effect);
    MOJOSHADER_deleteEffect(apply_new(&tint_effect));
    expect_pixel(sprite_draw, UNDRAWN);
    expect_pixel((struct draw){.is_point = true}, UNDRAWN);
}

static void any_allocation_may_fail(void **state)
{
    struct counting_allocator *counter = &driver.counter;
    do {
        assert_int_equal(close_context(state), 0);
        counter->fail_at++;
        counter->calls = counter->failures = 0;
        if (!open_driver(&driver))
            continue;
        struct fna_effect *effect = compile(&sprite_effect);
        if (!effect->error_count) {
            apply_afresh(effect, 0, &driver.changes);
            float first[4];
            draw_pixel(&driver, sprite_draw, first); /* it may be left out */
            expect_pixel(sprite_draw, COLOR);
        }
        MOJOSHADER_deleteEffect(effect);
    } while (counter->failures);
}

static void the_dump_has_bytecode_and_spirv(void **state)
{
    static const char folder[] = "fna_dump";
    (void)state;
    SDL_setenv_unsafe("DX9SPV_FNA_DUMP", folder, 1);
    MOJOSHADER_deleteEffect(apply_new(&tint_effect));
    SDL_unsetenv_unsafe("DX9SPV_FNA_DUMP");
    int count;
    char **names = SDL_GlobDirectory(folder, NULL, 0, &count);
    assert_int_equal(count, 2);
    for (int i = 0; i < count; i++) {
        char path[256];
        SDL_snprintf(path, sizeof(path), "%s/%s", folder, names[i]);
        uint32_t *words = SDL_LoadFile(path, NULL);
        assert_int_equal(*words, strstr(path, ".spv") ? 0x07230203 : 0xffff0200);
        SDL_free(words);
        SDL_RemovePath(path);
    }
    SDL_RemovePath(folder);
    SDL_free((void *)names);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, open_context, close_context)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(a_sprite_effect_keeps_another_effects_vertex_shader),
        TEST(skinning_takes_integer_indices_and_a_boolean),
        TEST(a_preshader_follows_its_parameter_in_a_clone_too),
        TEST(vpos_and_point_sprites_are_fnas),
        TEST(missing_inputs_and_rare_semantics_draw),
        TEST(shaders_past_the_hardwares_limits_are_safe),
        TEST(the_float_mode_follows_the_environment),
        TEST(stand_in_textures_go_by_slot),
        TEST(loading_an_effect_again_takes_no_more_memory),
        TEST(a_bad_shader_is_an_error_and_no_shader_draws_nothing),
        TEST(any_allocation_may_fail),
        TEST(the_dump_has_bytecode_and_spirv),
    };
    SDL_SetHintWithPriority(SDL_HINT_VIDEO_DRIVER, "offscreen", SDL_HINT_OVERRIDE);
    if (SDL_Init(SDL_INIT_VIDEO))
        driver.gpu = SDL_CreateGPUDevice(MOJOSHADER_sdlGetShaderFormats(), true, NULL);
    if (!driver.gpu) {
        SDL_Log("SDL has no Vulkan device: %s", SDL_GetError());
        return 1;
    }
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    SDL_DestroyGPUDevice(driver.gpu);
    SDL_Quit();
    return failures;
}
