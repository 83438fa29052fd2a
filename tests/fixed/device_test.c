/* The setters: declarations, FVF codes, lights, the host's mathematics, and wrong calls. */
#include "fixed/device.h"
#include "fixed/fixture.h"
#include "support/counting_allocator.h"
#include "support/random.h"

#include <math.h>
#include <stdio.h>

/* As "location:usage index type@offset". */
static void assert_inputs(dx9spv_fixed *fixed, const char *wanted)
{
    char text[512] = "";
    prepared(fixed, VERTEX);
    for (uint32_t location = 0; location < 20; location++) {
        const dx9spv_vertex_element *element = dx9spv_fixed_input(fixed, location);
        if (element)
            snprintf(text + strlen(text), sizeof(text) - strlen(text), "%s%u:%s%u %u@%u",
                     *text ? ", " : "", location, dx9spv_usage_name((dx9spv_usage)element->usage),
                     element->usage_index, element->type, element->offset);
    }
    assert_string_equal(text, wanted);
}

static void an_fvf_code_is_a_declaration(void **state)
{
    static const struct {
        uint32_t fvf;
        const char *inputs;
    } codes[] = {
        {0, ""},
        {0x144, "0:positiont0 3@0, 5:color0 4@16, 7:texcoord0 1@20"},
        {0x4002, "0:position0 3@0"},
        {0xf2, "0:position0 2@0, 3:normal0 2@12, 4:psize0 0@24, 5:color0 4@28, 6:color1 4@32"},
        {0x270402, "0:position0 2@0, 7:texcoord0 0@12, 8:texcoord1 2@16, 9:texcoord2 3@28, "
                   "10:texcoord3 1@44"},
        {0x18, "0:position0 2@0, 1:blendweight0 1@12, 3:normal0 2@20"},
        {0x1006, "0:position0 2@0, 2:blendindices0 5@12"},
        {0x800a, "0:position0 2@0, 1:blendweight0 1@12, 2:blendindices0 4@20"},
        {0xe, "0:position0 2@0, 1:blendweight0 3@12, 2:blendindices0 0@28"},
    };
    dx9spv_fixed *fixed = ((struct fixture *)*state)->fixed;
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        assert_int_equal(dx9spv_fixed_set_fvf(fixed, codes[i].fvf), DX9SPV_OK);
        assert_inputs(fixed, codes[i].inputs);
        assert_int_equal(dx9spv_fixed_is_pretransformed(fixed), i == 1);
    }
    assert_int_equal(dx9spv_fixed_set_fvf(fixed, 0x8fe), DX9SPV_OK);
    assert_int_equal(dx9spv_fixed_input(fixed, 14)->offset, 112);
    assert_int_equal(dx9spv_fixed_set_fvf(fixed, 0x902), DX9SPV_ERROR_LIMIT);
    assert_non_null(dx9spv_fixed_input(fixed, 14));
}

static void seventeen_attributes_share_sixteen_locations(void **state)
{
    dx9spv_fixed *fixed = ((struct fixture *)*state)->fixed;
    DECLARE(fixed, ELEMENT(NORMAL, 1, FLOAT3), ELEMENT(NORMAL, 0, FLOAT3),
            ELEMENT(POSITION, 1, FLOAT3), ELEMENT(TANGENT, 0, FLOAT3));
    assert_inputs(fixed, "2:normal1 2@0, 3:normal0 2@0, 15:position1 2@0");
    DECLARE(fixed, ELEMENT(NORMAL, 1, FLOAT3), ELEMENT(NORMAL, 0, FLOAT3),
            ELEMENT(BLENDINDICES, 0, UBYTE4));
    assert_inputs(fixed, "2:blendindices0 5@0, 3:normal0 2@0");
    dx9spv_fixed_set_render_state(fixed, D3DRS_VERTEXBLEND, D3DVBF_TWEENING);
    assert_inputs(fixed, "2:normal1 2@0, 3:normal0 2@0");
}

static void a_pretransformed_vertex_keeps_its_rare_attributes(void **state)
{
    dx9spv_fixed *fixed = ((struct fixture *)*state)->fixed;
    DECLARE(fixed, ELEMENT(TANGENT, 0, FLOAT3), ELEMENT(POSITION, 0, FLOAT3),
            ELEMENT(BLENDWEIGHT, 0, FLOAT1), ELEMENT(POSITIONT, 0, FLOAT4),
            ELEMENT(BLENDWEIGHT, 0, FLOAT2), ELEMENT(COLOR, 0, UNUSED),
            ELEMENT(COLOR, 2, D3DCOLOR));
    assert_inputs(fixed, "0:positiont0 3@0, 1:blendweight0 0@0, 2:tangent0 2@0, 3:color2 4@0");
}

static void a_declaration_has_a_limit(void **state)
{
    dx9spv_fixed *fixed = ((struct fixture *)*state)->fixed;
    dx9spv_vertex_element elements[DX9SPV_MAX_VERTEX_ELEMENTS + 1] = {{0}};
    assert_int_equal(dx9spv_fixed_set_declaration(fixed, elements), DX9SPV_ERROR_LIMIT);
    assert_non_null(dx9spv_fixed_input(fixed, FIXED_NORMAL));
    elements[DX9SPV_MAX_VERTEX_ELEMENTS].stream = 0xff;
    assert_int_equal(dx9spv_fixed_set_declaration(fixed, elements), DX9SPV_OK);
    assert_inputs(fixed, "0:position0 0@0");
}

/* Each light's red is its own, so the sum says which ones count. */
static float red_of_lights(dx9spv_fixed *fixed)
{
    const struct vertex_block *block = prepared(fixed, VERTEX)->block;
    float sum = 0;
    for (uint32_t i = 0; i < from_field(LIGHTING_COUNT, vertex_key_of(fixed)->lighting); i++)
        sum += block->lights[i].diffuse[0];
    return sum;
}

static void eight_lights_count_from_any_indices(void **state)
{
    static const uint32_t indices[] = {UINT32_MAX, 5, 1000, 3, 70000, 4, 999, 2};
    dx9spv_fixed *fixed = ((struct fixture *)*state)->fixed;
    for (uint32_t i = 0; i < COUNT_OF(indices); i++) {
        const dx9spv_light light = {.type = D3DLIGHT_POINT, .diffuse = {(float)(2 << i)}};
        assert_int_equal(dx9spv_fixed_set_light(fixed, indices[i], &light), DX9SPV_OK);
    }
    assert_true(red_of_lights(fixed) == 1);
    for (uint32_t i = 0; i < 2 * COUNT_OF(indices); i++)
        assert_int_equal(dx9spv_fixed_enable_light(fixed, indices[i / 2], true), DX9SPV_OK);
    assert_true(red_of_lights(fixed) == 255);
    dx9spv_fixed_enable_light(fixed, 1000, false);
    assert_true(red_of_lights(fixed) == 255 - 8);
    dx9spv_fixed_enable_light(fixed, 2, true);
    assert_true(red_of_lights(fixed) == 255 - 8 + 256);
}

/* With a last row of (0, 0, 0, 1), the upper 3 x 3 is inverted by itself, whatever is beside it. */
static void the_normal_matrix_is_the_inverse_transposed(void **state)
{
    (void)state;
    static const float scales[] = {1, 1e-15F, 1e15F};
    struct random random = {3};
    for (uint32_t trial = 0; trial < 90; trial++) {
        struct matrix matrix = identity_matrix;
        for (uint32_t i = 0; i < 12; i++)
            matrix.rows[i / 4][i % 4] =
                ((float)random_below(&random, 9) - 4 + (i % 5 ? 0.0F : 20.0F)) * scales[trial % 3];
        float columns[3][4];
        store_normal_columns(columns, &matrix);
        for (uint32_t i = 0; i < 9; i++) {
            float sum = 0;
            for (uint32_t k = 0; k < 3; k++)
                sum += matrix.rows[i / 3][k] * columns[k][i % 3];
            assert_true(fabsf(sum - (float)(i % 4 == 0)) < 1e-5F);
        }
    }
}

static void a_failed_allocation_changes_nothing(void **state)
{
    (void)state;
    struct counting_allocator counter;
    counting_allocator_init(&counter);
    counter.fail_at = 1;
    assert_null(dx9spv_fixed_create(&counter.allocator));
    dx9spv_fixed *fixed = dx9spv_fixed_create(&counter.allocator);
    dx9spv_fixed_set_fvf(fixed, USUAL_FVF);
    counter.fail_at = counter.calls + 1;
    assert_int_equal(dx9spv_fixed_enable_light(fixed, 0, true), DX9SPV_ERROR_OUT_OF_MEMORY);
    assert_true(red_of_lights(fixed) == 0);
    for (uint32_t index = 300; index--;) {
        const dx9spv_light light = {.type = D3DLIGHT_SPOT, .diffuse = {(float)index}};
        counter.fail_at = counter.calls + 1;
        const size_t failures = counter.failures;
        const dx9spv_result result = dx9spv_fixed_set_light(fixed, index, &light);
        assert_int_equal(result,
                         counter.failures > failures ? DX9SPV_ERROR_OUT_OF_MEMORY : DX9SPV_OK);
        assert_int_equal(dx9spv_fixed_set_light(fixed, index, &light), DX9SPV_OK);
    }
    assert_true(counter.failures > 3);
    dx9spv_fixed_enable_light(fixed, 299, true);
    dx9spv_fixed_enable_light(fixed, 17, true);
    assert_true(red_of_lights(fixed) == 299 + 17);
    dx9spv_fixed_destroy(fixed);
    assert_int_equal(counter.live_blocks, 0);
}

static void wrong_calls_are_harmless(void **state)
{
    static const float matrix[16] = {3};
    dx9spv_fixed *fixed = ((struct fixture *)*state)->fixed;
    prepared(fixed, VERTEX);
    prepared(fixed, PIXEL);
    dx9spv_fixed *const devices[] = {fixed, NULL};
    for (size_t i = 0; i < COUNT_OF(devices); i++) {
        dx9spv_fixed *device = devices[i];
        dx9spv_fixed_set_render_state(device, RENDER_STATE_COUNT, 1);
        dx9spv_fixed_set_stage_state(device, 8, D3DTSS_COLOROP, D3DTOP_ADD);
        dx9spv_fixed_set_stage_state(device, 0, STAGE_STATE_COUNT, 1);
        dx9spv_fixed_set_transform(device, D3DTS_WORLD + 256, matrix);
        dx9spv_fixed_set_transform(device, D3DTS_TEXTURE0 + 8, matrix);
        dx9spv_fixed_set_transform(device, D3DTS_VIEW, NULL);
        dx9spv_fixed_set_material(device, NULL);
        dx9spv_fixed_set_viewport(device, NULL);
        dx9spv_fixed_set_texture(device, D3DVERTEXTEXTURESAMPLER0 + 31, false);
        dx9spv_fixed_set_pixel_shader(device, 0);
        assert_int_equal(dx9spv_fixed_set_light(device, 0, NULL), DX9SPV_ERROR_INVALID_ARGUMENT);
        assert_int_equal(dx9spv_fixed_set_declaration(device, NULL), DX9SPV_ERROR_INVALID_ARGUMENT);
        assert_null(prepared(device, 2));
        assert_null(dx9spv_fixed_input(device, 16));
        assert_false(dx9spv_fixed_is_pretransformed(device));
    }
    assert_int_equal(prepared(fixed, VERTEX)->changes | prepared(fixed, PIXEL)->changes, 0);
    assert_int_equal(dx9spv_fixed_enable_light(NULL, 0, true), DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_int_equal(dx9spv_fixed_set_fvf(NULL, 0), DX9SPV_ERROR_INVALID_ARGUMENT);
    dx9spv_fixed_destroy(NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FIXED_TEST(an_fvf_code_is_a_declaration),
        FIXED_TEST(seventeen_attributes_share_sixteen_locations),
        FIXED_TEST(a_pretransformed_vertex_keeps_its_rare_attributes),
        FIXED_TEST(a_declaration_has_a_limit),
        FIXED_TEST(eight_lights_count_from_any_indices),
        cmocka_unit_test(the_normal_matrix_is_the_inverse_transposed),
        cmocka_unit_test(a_failed_allocation_changes_nothing),
        FIXED_TEST(wrong_calls_are_harmless),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
