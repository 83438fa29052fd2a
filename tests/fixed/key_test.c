/* What is part of a key, and what a draw is told has changed. */
#include "fixed/device.h"
#include "fixed/fixture.h"
#include "fixed/random_calls.h"
#include "support/random.h"

enum { RENDER = 100, TEXTURE, LIGHT }; /* in place of a stage's number */

struct setting {
    uint32_t where;
    uint32_t type; /* 0 ends a list of states */
    uint32_t value;
};

static void set_all(dx9spv_fixed *fixed, const struct setting *setting)
{
    for (; setting->where || setting->type; setting++) {
        if (setting->where == RENDER) {
            dx9spv_fixed_set_render_state(fixed, setting->type, setting->value);
        } else if (setting->where == TEXTURE) {
            dx9spv_fixed_set_texture(fixed, setting->type, (int)setting->value);
        } else if (setting->where == LIGHT) {
            dx9spv_fixed_set_light(fixed, setting->type, &(dx9spv_light){.type = setting->value});
            dx9spv_fixed_enable_light(fixed, setting->type, true);
        } else {
            dx9spv_fixed_set_stage_state(fixed, setting->where, setting->type, setting->value);
        }
    }
}

static bool have_same_keys(dx9spv_fixed *a, dx9spv_fixed *b)
{
    for (uint32_t stage = VERTEX; stage <= PIXEL; stage++)
        if (memcmp(&prepared(a, stage)->key, &prepared(b, stage)->key, sizeof(dx9spv_fixed_key)) !=
            0)
            return false;
    return true;
}

struct pair {
    struct setting first[4];
    struct setting second[4];
};

static void assert_pairs(const struct pair *pairs, size_t count, bool are_alike)
{
    for (size_t i = 0; i < count; i++) {
        dx9spv_fixed *first = usual_device();
        dx9spv_fixed *second = usual_device();
        set_all(first, pairs[i].first);
        set_all(second, pairs[i].second);
        if (have_same_keys(first, second) != are_alike)
            fail_msg("pair %zu", i);
        dx9spv_fixed_destroy(first);
        dx9spv_fixed_destroy(second);
    }
}

/* clang-format off */
static void states_that_draw_the_same_have_one_key(void **state)
{
    (void)state;
    static const struct pair pairs[] = {
        /* What follows a disabled stage, or one that lacks its texture */
        {{{0}}, {{2, D3DTSS_COLOROP, D3DTOP_ADD}, {1, D3DTSS_ALPHAOP, 99}, {TEXTURE, 1, true}}},
        {{{0}}, {{1, D3DTSS_COLOROP, D3DTOP_ADD}}},
        {{{0}}, {{1, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT2}, {1, D3DTSS_TEXCOORDINDEX, 0}}},
        /* Unread arguments, and other words for one thing */
        {{{0}}, {{0, D3DTSS_COLORARG0, 99}, {0, D3DTSS_ALPHAARG2, D3DTA_TFACTOR}}},
        {{{0}}, {{0, D3DTSS_COLORARG1, D3DTA_DIFFUSE}, {0, D3DTSS_COLORARG2, D3DTA_TEXTURE}}},
        {{{0}}, {{0, D3DTSS_ALPHAOP, D3DTOP_SELECTARG2}, {0, D3DTSS_ALPHAARG2, D3DTA_TEXTURE}}},
        {{{0}}, {{0, D3DTSS_ALPHAARG1, D3DTA_TEXTURE | D3DTA_ALPHAREPLICATE}}},
        {{{0}}, {{0, D3DTSS_RESULTARG, D3DTA_TEMP}}},
        {{{0}}, {{0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT1}}},
        {{{0, D3DTSS_ALPHAOP, D3DTOP_DISABLE}}, {{0, D3DTSS_ALPHAARG1, D3DTA_DIFFUSE}}},
        {{{0, D3DTSS_COLOROP, D3DTOP_DOTPRODUCT3}},
         {{0, D3DTSS_COLOROP, D3DTOP_DOTPRODUCT3}, {0, D3DTSS_ALPHAOP, D3DTOP_ADD}}},
        {{{0, D3DTSS_TEXCOORDINDEX, D3DTSS_TCI_SPHEREMAP}},
         {{0, D3DTSS_TEXCOORDINDEX, D3DTSS_TCI_SPHEREMAP | 5}}},
        /* Lights */
        {{{RENDER, D3DRS_LIGHTING, false}},
         {{RENDER, D3DRS_LIGHTING, false}, {LIGHT, 1, D3DLIGHT_SPOT}, {RENDER, D3DRS_NORMALIZENORMALS, true}}},
        {{{LIGHT, 1, D3DLIGHT_SPOT}, {LIGHT, 2, D3DLIGHT_POINT}},
         {{LIGHT, 900, D3DLIGHT_POINT}, {LIGHT, 7, D3DLIGHT_SPOT}}},
        {{{0}}, {{LIGHT, 1, 4}, {RENDER, D3DRS_LIGHTING, 2}, {RENDER, D3DRS_LOCALVIEWER, false}}},
        /* What the vertex has no attribute for, and what is off */
        {{{0}}, {{RENDER, D3DRS_EMISSIVEMATERIALSOURCE, D3DMCS_COLOR1}, {RENDER, D3DRS_COLORVERTEX, 0}}},
        {{{0}}, {{RENDER, D3DRS_VERTEXBLEND, D3DVBF_2WEIGHTS}, {RENDER, D3DRS_ZENABLE, true}}},
        {{{0}}, {{RENDER, D3DRS_VERTEXBLEND, D3DVBF_TWEENING}}},
        {{{0}}, {{RENDER, D3DRS_FOGVERTEXMODE, D3DFOG_EXP}, {RENDER, D3DRS_RANGEFOGENABLE, true}}},
        {{{0}}, {{RENDER, D3DRS_FOGENABLE, true}, {RENDER, D3DRS_FOGVERTEXMODE, D3DFOG_EXP},
                 {RENDER, D3DRS_FOGTABLEMODE, D3DFOG_EXP}}},
    };
    assert_pairs(pairs, COUNT_OF(pairs), true);
}

static void states_that_draw_otherwise_have_two(void **state)
{
    (void)state;
    static const struct pair pairs[] = {
        {{{0}}, {{TEXTURE, 0, false}}},
        {{{0}}, {{LIGHT, 0, D3DLIGHT_POINT}}},
        {{{0}}, {{0, D3DTSS_TEXCOORDINDEX, 1}}},
        {{{0}}, {{0, D3DTSS_COLORARG1, D3DTA_TEXTURE | D3DTA_ALPHAREPLICATE}}},
        {{{0, D3DTSS_COLOROP, D3DTOP_SUBTRACT}},
         {{0, D3DTSS_COLOROP, D3DTOP_SUBTRACT}, {0, D3DTSS_COLORARG1, D3DTA_DIFFUSE},
          {0, D3DTSS_COLORARG2, D3DTA_TEXTURE}}},
    };
    assert_pairs(pairs, COUNT_OF(pairs), false);
}
/* clang-format on */

static void assert_changes(dx9spv_fixed *fixed, uint32_t of_vertices, uint32_t of_pixels)
{
    assert_int_equal(prepared(fixed, VERTEX)->changes, of_vertices);
    assert_int_equal(prepared(fixed, PIXEL)->changes, of_pixels);
}

static void a_draw_is_told_only_what_changed(void **state)
{
    enum { BLOCK = DX9SPV_FIXED_NEW_BLOCK, BOTH = BLOCK | DX9SPV_FIXED_NEW_KEY };
    static const float matrix[16] = {2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1};
    dx9spv_fixed *fixed = ((struct fixture *)*state)->fixed;
    assert_changes(fixed, BOTH, BOTH);
    assert_changes(fixed, 0, 0);
    dx9spv_fixed_set_transform(fixed, D3DTS_WORLD, matrix);
    assert_changes(fixed, BLOCK, 0);
    dx9spv_fixed_set_render_state(fixed, D3DRS_TEXTUREFACTOR, 0);
    assert_changes(fixed, 0, BLOCK);

    dx9spv_fixed_set_transform(fixed, D3DTS_WORLD, matrix);
    dx9spv_fixed_set_transform(fixed, D3DTS_WORLD + 1, matrix);
    dx9spv_fixed_set_transform(fixed, D3DTS_TEXTURE0, matrix);
    dx9spv_fixed_set_fvf(fixed, USUAL_FVF);
    dx9spv_fixed_set_render_state(fixed, D3DRS_CULLMODE, D3DCULL_CW);
    dx9spv_fixed_set_texture(fixed, 0, false);
    dx9spv_fixed_set_texture(fixed, 0, true);
    assert_changes(fixed, 0, 0);

    dx9spv_fixed_set_stage_state(fixed, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT2);
    assert_changes(fixed, BOTH, 0);
    dx9spv_fixed_set_texture(fixed, 0, false);
    assert_changes(fixed, BOTH, BOTH);
}

#define ASSERT_SAME(member) assert_memory_equal(&a->member, &b->member, sizeof(a->member))

/* The parts that the key does not need may be stale. */
static void assert_same_vertex_block(const struct vertex_block *a, const struct vertex_block *b,
                                     const struct vertex_key *key)
{
    assert_memory_equal(a, b, offsetof(struct vertex_block, to_clip));
    if (!(key->vertex & VERTEX_IS_PRETRANSFORMED)) {
        ASSERT_SAME(to_clip);
        ASSERT_SAME(to_world);
        ASSERT_SAME(to_eye);
    }
    if (key->vertex & VERTEX_HAS_NORMAL)
        ASSERT_SAME(normal_to_eye);
    if (key->vertex & VERTEX_BONE_COUNT)
        ASSERT_SAME(last_bone);
    if (key->lighting & LIGHTING_IS_ON)
        ASSERT_SAME(ambient_light);
    for (uint32_t i = 0; i < from_field(LIGHTING_COUNT, key->lighting); i++)
        ASSERT_SAME(lights[i]);
}

/* What a host would have, if it copied only when it was told to. */
struct host_copy {
    dx9spv_fixed_key key;
    uint32_t size;
    union {
        struct vertex_block vertices;
        struct pixel_block pixels;
    };
};

static void follow(struct host_copy *copy, const dx9spv_fixed_stage *stage)
{
    if (stage->changes & DX9SPV_FIXED_NEW_KEY)
        copy->key = stage->key;
    if (stage->changes & DX9SPV_FIXED_NEW_BLOCK) {
        copy->size = stage->block_size;
        memcpy(&copy->vertices, stage->block, copy->size);
    }
}

static void drawing_between_calls_changes_nothing(void **state)
{
    (void)state;
    enum { CALL_COUNT = 40 };
    struct random random = {1};
    struct host_copy *copies = test_calloc(2, sizeof(*copies));
    for (uint32_t trial = 0; trial < 2000; trial++) {
        dx9spv_fixed *drawn = usual_device();
        dx9spv_fixed *fresh = usual_device();
        for (uint32_t i = 0; i < CALL_COUNT; i++) {
            const uint32_t seed = random_word(&random);
            play_calls(drawn, seed);
            play_calls(fresh, seed);
            for (uint32_t stage = VERTEX; stage <= PIXEL; stage++)
                if (i + 1 == CALL_COUNT || random_chance(&random, 70))
                    follow(&copies[stage], prepared(drawn, stage));
        }
        for (uint32_t stage = VERTEX; stage <= PIXEL; stage++) {
            assert_memory_equal(&copies[stage].key, &prepared(fresh, stage)->key,
                                sizeof(dx9spv_fixed_key));
            assert_int_equal(copies[stage].size, prepared(fresh, stage)->block_size);
        }
        assert_memory_equal(&copies[PIXEL].pixels, &fresh->pixel_block, copies[PIXEL].size);
        assert_same_vertex_block(&copies[VERTEX].vertices, &fresh->vertex_block,
                                 vertex_key_of(fresh));
        dx9spv_fixed_destroy(drawn);
        dx9spv_fixed_destroy(fresh);
    }
    test_free(copies);
}

/* The states differ in a call, and one compiler has made other modules before. */
static void equal_keys_give_equal_modules(void **state)
{
    const struct fixture *fixture = *state;
    struct random random = {2};
    uint32_t equal_count = 0;
    for (uint32_t trial = 0; trial < 1000; trial++) {
        const uint32_t stage = trial % 2;
        const dx9spv_fixed_key before = prepared(fixture->fixed, stage)->key;
        dx9spv_compiler *compiler = dx9spv_compiler_create(NULL);
        const dx9spv_module *first;
        const dx9spv_module *second;
        const dx9spv_result result = dx9spv_fixed_compile(compiler, &before, NULL, &first);
        play_calls(fixture->fixed, random_word(&random));
        const dx9spv_fixed_stage *after = prepared(fixture->fixed, stage);
        if (memcmp(&before, &after->key, sizeof(before)) == 0) {
            assert_int_equal(dx9spv_fixed_compile(fixture->compiler, &after->key, NULL, &second),
                             result);
            if (first && block_of(first))
                assert_true(after->block_size <= block_of(first)->size);
            if (first)
                assert_same_words(first, second);
            equal_count += first != NULL;
        }
        dx9spv_compiler_destroy(compiler);
    }
    assert_true(equal_count > 300);
}

/* Hosts store keys. If these must change, so must the tags in fixed/key.h. */
static void stored_keys_keep_their_words(void **state)
{
    static const dx9spv_fixed_key keys[] = {{0xb7a9e663, {0xf101, 0x80, 0x11, 0x3, 0x25}},
                                            {0xdfbac71, {0xf102, 0x1, 0x220040, 0x2}}};
    dx9spv_fixed *fixed = ((struct fixture *)*state)->fixed;
    for (uint32_t stage = VERTEX; stage <= PIXEL; stage++)
        assert_memory_equal(&prepared(fixed, stage)->key, &keys[stage], sizeof(*keys));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(states_that_draw_the_same_have_one_key),
        cmocka_unit_test(states_that_draw_otherwise_have_two),
        FIXED_TEST(a_draw_is_told_only_what_changed),
        cmocka_unit_test(drawing_between_calls_changes_nothing),
        FIXED_TEST(equal_keys_give_equal_modules),
        FIXED_TEST(stored_keys_keep_their_words),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
