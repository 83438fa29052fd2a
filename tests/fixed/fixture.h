/* What the tests of <dx9spv/fixed.h> share: a device with a lit, textured vertex, and a compiler.
 */
#ifndef DX9SPV_TESTS_FIXED_FIXTURE_H
#define DX9SPV_TESTS_FIXED_FIXTURE_H

#include "d3d9/numbers.h"
#include "support/translation.h"

#include <dx9spv/fixed.h>

#define FIXED_TEST(name) cmocka_unit_test_setup_teardown(name, create_fixture, destroy_fixture)
#define ELEMENT(usage, index, type)                                                                \
    {                                                                                              \
        0, 0, D3DDECLTYPE_##type, 0, DX9SPV_USAGE_##usage, index                                   \
    }
#define DECLARE(fixed, ...)                                                                        \
    assert_int_equal(dx9spv_fixed_set_declaration(                                                 \
                         fixed, (const dx9spv_vertex_element[]){__VA_ARGS__, {.stream = 0xff}}),   \
                     DX9SPV_OK)

enum {
    USUAL_FVF = D3DFVF_XYZ | D3DFVF_NORMAL | 1 << D3DFVF_TEXCOUNT_SHIFT,
    VERTEX = DX9SPV_STAGE_VERTEX,
    PIXEL = DX9SPV_STAGE_PIXEL,
};

struct fixture {
    dx9spv_fixed *fixed;
    dx9spv_compiler *compiler;
};

static inline dx9spv_fixed *usual_device(void)
{
    dx9spv_fixed *fixed = dx9spv_fixed_create(NULL);
    assert_int_equal(dx9spv_fixed_set_fvf(fixed, USUAL_FVF), DX9SPV_OK);
    assert_int_equal(dx9spv_fixed_enable_light(fixed, 0, true), DX9SPV_OK);
    dx9spv_fixed_set_texture(fixed, 0, true);
    return fixed;
}

static inline int create_fixture(void **state)
{
    struct fixture *fixture = test_malloc(sizeof(*fixture));
    *fixture = (struct fixture){usual_device(), dx9spv_compiler_create(NULL)};
    *state = fixture;
    return 0;
}

static inline int destroy_fixture(void **state)
{
    struct fixture *fixture = *state;
    dx9spv_fixed_destroy(fixture->fixed);
    dx9spv_compiler_destroy(fixture->compiler);
    test_free(fixture);
    return 0;
}

static inline const dx9spv_fixed_stage *prepared(dx9spv_fixed *fixed, uint32_t stage)
{
    return dx9spv_fixed_prepare(fixed, (dx9spv_stage)stage);
}

/* The module has passed the IR verifier and spirv-val. `options` may be NULL. */
static inline const dx9spv_module *must_generate(const struct fixture *fixture, uint32_t stage,
                                                 const dx9spv_options *options)
{
    dx9spv_options verifying = options ? *options : (dx9spv_options){0};
    verifying.flags |= DX9SPV_OPTION_VERIFY;
    const dx9spv_module *module;
    if (dx9spv_fixed_compile(fixture->compiler, &prepared(fixture->fixed, stage)->key, &verifying,
                             &module))
        fail_msg("%s", dx9spv_compiler_error(fixture->compiler));
    assert_true(spirv_is_valid(module->words, module->word_count));
    return module;
}

static inline const dx9spv_descriptor *block_of(const dx9spv_module *module)
{
    const dx9spv_descriptor *descriptor;
    for (uint32_t i = 0; (descriptor = dx9spv_module_descriptor(module, i)); i++)
        if (descriptor->content == DX9SPV_CONTENT_FIXED)
            break;
    return descriptor;
}

#endif
