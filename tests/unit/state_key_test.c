/* Which state a module depends on: its kinds, its specialization constants and its keys. */
#include "support/random.h"
#include "support/translation.h"

#include <stdlib.h>

#define WORD_OF(member) (offsetof(dx9spv_state, member) / sizeof(uint32_t))

enum {
    CLIPPING = DX9SPV_STATE_CLIP_ENABLE | DX9SPV_STATE_CLIP_PLANES,
    ALPHA = DX9SPV_STATE_ALPHA_TEST | DX9SPV_STATE_ALPHA_REFERENCE,
    FOG = DX9SPV_STATE_FOG_MODE | DX9SPV_STATE_FOG_VALUES,
    SAMPLING = DX9SPV_STATE_TEXTURE_TYPES | DX9SPV_STATE_SHADOW | DX9SPV_STATE_UNBOUND,
    VERTEX = DX9SPV_STATE_POINT_SIZE | DX9SPV_STATE_HALF_PIXEL | CLIPPING,
};

static const struct {
    const char *text;
    uint32_t kinds; /* on a device with clip distances */
} shaders[] = {
    {"ps_3_0 mov oC1, c0", 0},
    {"ps_3_0 dcl_color v0 mov oC0, v0", ALPHA | DX9SPV_STATE_FLAT_SHADING},
    {"ps_2_0 mov oC0, t0", ALPHA | FOG | DX9SPV_STATE_POINT_SPRITES},
    {"ps_1_1 tex t0 texbeml t1, t0 mov r0, t1", ALPHA | FOG | SAMPLING | DX9SPV_STATE_FETCH4 |
                                                    DX9SPV_STATE_POINT_SPRITES |
                                                    DX9SPV_STATE_PROJECTION | DX9SPV_STATE_BUMP},
    {"vs_1_1 mov oPos, c0 mov oPts, c1.x", VERTEX},
    {"vs_3_0 dcl_position v1 dcl_normal v8 dcl_position o0 texldl r0, v1, s1 add o0, r0, v8",
     VERTEX | SAMPLING | DX9SPV_STATE_VERTEX_FORMATS},
};

static void a_module_names_the_kinds_that_matter_however_they_arrive(void **state)
{
    for (size_t i = 0; i < COUNT_OF(shaders); i++) {
        dx9spv_options options = {.features = DX9SPV_FEATURE_CLIP_DISTANCE};
        assert_int_equal(must_compile(*state, shaders[i].text, &options)->state, shaders[i].kinds);
        options.uniform_state = DX9SPV_STATE_ALL;
        assert_int_equal(must_compile(*state, shaders[i].text, &options)->state, shaders[i].kinds);
    }
    assert_int_equal(must_compile(*state, shaders[0].text, NULL)->state, CLIPPING);
}

static void specializations_are_the_words_in_use(void **state)
{
    const dx9spv_module *module =
        must_compile(*state, "ps_3_0 mov oC0, c0",
                     OPTIONS(.specialized_state = ALPHA | FOG, .first_specialization_id = 100,
                             .state = STATE(.alpha_reference = 77)));
    dx9spv_specialization entries[4] = {{0}};
    assert_int_equal(dx9spv_module_specializations(module, entries, 2), 3);
    assert_int_equal(entries[2].size, 0);
    assert_int_equal(dx9spv_module_specializations(module, entries, 4), 3);
    for (uint32_t i = 0; i < 3; i++) {
        assert_int_equal(entries[i].id, 101 + i);
        assert_int_equal(entries[i].offset, 4 + 4 * i);
        assert_int_equal(entries[i].size, 4);
    }
    assert_int_equal(count_in_spirv(module, "SpecId 103\n"), 1);
    assert_int_equal(count_in_spirv(module, "OpSpecConstant %uint 77\n"), 1);
    assert_int_equal(module->descriptor_count, 1);
}

static bool have_same_key(const dx9spv_module *module, uint32_t kinds, const dx9spv_state *a,
                          const dx9spv_state *b)
{
    uint32_t keys[2][DX9SPV_STATE_WORD_COUNT] = {{0}};
    assert_int_equal(dx9spv_state_key(module, a, kinds, keys[0], DX9SPV_STATE_WORD_COUNT),
                     dx9spv_state_key(module, b, kinds, keys[1], DX9SPV_STATE_WORD_COUNT));
    return memcmp(keys[0], keys[1], sizeof(keys[0])) == 0;
}

static void keys_leave_out_what_cannot_matter(void **state)
{
    const dx9spv_module *module = must_compile(*state, "ps_2_0 texld oC0, t0, s1", NULL);
    const dx9spv_state *off = STATE(.reserved = {0});
    const dx9spv_state *idle =
        STATE(.alpha_precision = 1, .alpha_reference = 9, .fog_uses_w = 1, .flat_shading = 1,
              .projected_mask = 2, .texture_types = {0x33, 0xff}, .shadow_mask = 0x20005,
              .shadow_reference_scale = 2, .fog_color = {1}, .point_size = 2, .clip_planes = {{1}});
    assert_true(have_same_key(module, DX9SPV_STATE_ALL, off, idle));
    assert_true(have_same_key(module, DX9SPV_STATE_ALL, STATE(.fog_mode = DX9SPV_FOG_VERTEX),
                              STATE(.fog_mode = DX9SPV_FOG_VERTEX, .fog_end = 9)));
    assert_true(have_same_key(module, FOG, off, STATE(.alpha_function = 2)));
    assert_false(have_same_key(module, DX9SPV_STATE_ALL, off, STATE(.alpha_function = 2)));

    assert_true(
        have_same_key(module, SAMPLING, off, STATE(.texture_types = {DX9SPV_TEXTURE_2D << 2})));
    assert_false(
        have_same_key(module, SAMPLING, off, STATE(.texture_types = {DX9SPV_TEXTURE_CUBE << 2})));

    /* Their switches are no part of these keys, and so may be on. */
    assert_false(have_same_key(module, DX9SPV_STATE_ALPHA_REFERENCE, off, idle));
    assert_false(have_same_key(module, DX9SPV_STATE_FOG_VALUES, off, idle));
    assert_false(have_same_key(module, DX9SPV_STATE_CLIP_PLANES, off, idle));
}

static void a_key_is_cut_to_its_room(void **state)
{
    const dx9spv_module *module = must_compile(*state, "ps_3_0 mov oC0, c0", NULL);
    uint32_t key[2] = {0, 7};
    assert_int_equal(dx9spv_state_key(module, STATE(.alpha_function = 4), ALPHA, key, 1), 3);
    assert_int_equal(key[0], 4);
    assert_int_equal(key[1], 7);
    assert_int_equal(dx9spv_state_key(module, STATE(.alpha_function = 4), ALPHA, NULL, 9), 3);
}

/* A hash of the IR's effects, in which each value stands for the hash of its own line. Dead code
 * shifts the numbers of nodes, and can cost a reuse; neither changes what is drawn. */
static uint64_t hash_of_effects(const char *text)
{
    const uint64_t factor = 0x100000001b3;
    uint64_t values[1024] = {0};
    uint64_t effects = 0;
    while (*(text += strspn(text, " \n"))) {
        uint64_t line = 1;
        uint64_t *defined = NULL;
        for (const char *start = text; *text != '\n'; line *= factor) {
            const char *letter = text++;
            line += (uint8_t)*letter;
            text += *letter == '%' || *letter == 'k' ? strspn(text, "0123456789") : 0;
            if (*letter != '%')
                continue;
            const size_t number = strtoul(letter + 1, NULL, 10);
            assert_true(number < COUNT_OF(values));
            if (letter == start)
                defined = &values[number];
            line += values[number] ^ values[number] >> 29;
        }
        if (defined)
            *defined = line;
        else
            effects = (effects + line) * factor;
    }
    return effects;
}

static uint64_t baked_code(dx9spv_compiler *compiler, const dx9spv_assembly *assembly,
                           const dx9spv_options *options, const dx9spv_module **module)
{
    const char *text;
    assert_false(dx9spv_compile(compiler, assembly->bytecode, assembly->size, options, module));
    assert_false(dx9spv_print_ir(compiler, &text));
    return hash_of_effects(text);
}

static uint32_t plausible_word(struct random *random, size_t word)
{
    if (word >= WORD_OF(position_offset) || word == WORD_OF(shadow_reference_scale))
        return float_bits((float)random_below(random, 4) / 2);
    if (word < WORD_OF(texture_types))
        return random_below(random, 5);
    const uint32_t bits = random_word(random);
    return bits & bits >> 7;
}

static void state_that_changes_the_code_changes_the_key(void **state)
{
    struct random random = {1};
    uint32_t change_count = 0;
    for (size_t trial = 0; trial < 4 * COUNT_OF(shaders); trial++) {
        const dx9spv_assembly *assembly = must_assemble(*state, shaders[trial / 4].text);
        uint32_t words[DX9SPV_STATE_WORD_COUNT] = {0};
        for (size_t word = 1; word < COUNT_OF(words); word++)
            words[word] = plausible_word(&random, word);
        dx9spv_state before;
        dx9spv_state after;
        memcpy(&after, words, sizeof(after));
        const dx9spv_options options = {.features = trial % 2 ? DX9SPV_FEATURE_CLIP_DISTANCE : 0,
                                        .state = &after};
        const dx9spv_module *module;
        uint64_t code = baked_code(*state, assembly, &options, &module);
        for (size_t word = 1; word < COUNT_OF(words); word++) {
            before = after;
            words[word] = plausible_word(&random, word);
            memcpy(&after, words, sizeof(after));
            const uint64_t changed = baked_code(*state, assembly, &options, &module);
            const bool differs = code != changed;
            if (differs && have_same_key(module, DX9SPV_STATE_ALL, &before, &after))
                fail_msg("%s\nhas no key for word %zu", shaders[trial / 4].text, word);
            change_count += differs;
            code = changed;
        }
    }
    assert_true(change_count > 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_module_names_the_kinds_that_matter_however_they_arrive),
        cmocka_unit_test(specializations_are_the_words_in_use),
        cmocka_unit_test(keys_leave_out_what_cannot_matter),
        cmocka_unit_test(a_key_is_cut_to_its_room),
        cmocka_unit_test(state_that_changes_the_code_changes_the_key),
    };
    return cmocka_run_group_tests(tests, create_compiler, destroy_compiler);
}
