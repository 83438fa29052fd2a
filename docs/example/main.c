/* Plays the game: it creates two shaders, draws under changing state and checks each picture.
 *
 *     cc -o example main.c layer.c gpu.c $(pkg-config --cflags --libs dx9spv vulkan)
 *     ./example [--validate]
 */
#include "layer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char vertex_shader[] = "vs_2_0\n"
                                    "dcl_position v0\n"
                                    "dcl_texcoord v1\n"
                                    "m4x4 oPos, v0, c0\n"
                                    "mov oT0, v1\n"
                                    "mov oFog, c4.x\n";

static const char pixel_shader[] = "ps_2_0\n"
                                   "dcl t0\n"
                                   "dcl_2d s0\n"
                                   "texld r0, t0, s0\n"
                                   "mul r0, r0, c0\n"
                                   "mov oC0, r0\n";

/* A matrix that maps the unit square, with y down, to the target; then the fog factor. */
static const float vertex_constants[5][4] = {
    {2, 0, 0, -1}, {0, -2, 0, 1}, {0, 0, 1, 0}, {0, 0, 0, 1}, {0.5F},
};
static const float tint[] = {0.8F, 0.8F, 0.8F, 1};
static const uint32_t texels[PIXEL_COUNT] = {0xffff0000, 0xff00ff00, 0x400000ff, 0xc0ffffff};

/* As in any Direct3D 9 game, half a texel is added so that texels land on pixels. */
static const struct vertex quad[] = {
    {{0, 0, 0}, {0.25F, 0.25F}},
    {{1, 0, 0}, {1.25F, 0.25F}},
    {{0, 1, 0}, {0.25F, 1.25F}},
    {{1, 1, 0}, {1.25F, 1.25F}},
};

/* Each step sets one render state, and draws. */
static const struct step {
    const char *name;
    uint32_t state;
    uint32_t value;
    uint32_t wanted[PIXEL_COUNT];
} steps[] = {
    {"plain", D3DRS_ALPHAREF, 0x80, {0xffcc0000, 0xff00cc00, 0x400000cc, 0xc0cccccc}},
    {"alpha test", D3DRS_ALPHATESTENABLE, 1, {0xffcc0000, 0xff00cc00, 0, 0xc0cccccc}},
    {"higher reference", D3DRS_ALPHAREF, 0xe0, {0xffcc0000, 0xff00cc00, 0, 0}},
    {"black fog", D3DRS_FOGENABLE, 1, {0xff660000, 0xff006600, 0, 0}},
    {"blue fog", D3DRS_FOGCOLOR, 0x000044, {0xff660022, 0xff006622, 0, 0}},
    {"no alpha test", D3DRS_ALPHATESTENABLE, 0, {0xff660022, 0xff006622, 0x40000088, 0xc0666688}},
    {"no fog", D3DRS_FOGENABLE, 0, {0xffcc0000, 0xff00cc00, 0x400000cc, 0xc0cccccc}},
};

/* A game would bring bytecode. */
static void create_shader(struct layer *layer, const char *text)
{
    const dx9spv_assembly *assembly = NULL;
    if (dx9spv_assemble(layer->compiler, text, strlen(text), &assembly) != DX9SPV_OK) {
        fprintf(stderr, "%s\n", dx9spv_compiler_error(layer->compiler));
        exit(EXIT_FAILURE);
    }
    layer_create_shader(layer, assembly->bytecode, assembly->size);
}

/* Vulkan lets a device round each channel either way. */
static bool is_same_color(uint32_t a, uint32_t b)
{
    for (int shift = 0; shift < 32; shift += 8) {
        if (abs((int)(a >> shift & 0xff) - (int)(b >> shift & 0xff)) > 1)
            return false;
    }
    return true;
}

static bool run_step(struct layer *layer, const struct step *step)
{
    uint32_t pixels[PIXEL_COUNT];
    layer->render_states[step->state] = step->value;
    gpu_begin_frame(layer->gpu);
    layer_draw_quad(layer, quad);
    gpu_end_frame(layer->gpu, pixels);

    for (int i = 0; i < PIXEL_COUNT; i++) {
        if (!is_same_color(pixels[i], step->wanted[i])) {
            printf("%s: pixel %d is %08x, not %08x\n", step->name, i, pixels[i], step->wanted[i]);
            return false;
        }
    }
    printf("%s: right, pipelines so far: %u\n", step->name, layer->pipeline_count);
    return true;
}

int main(int argc, char **argv)
{
    struct gpu gpu;
    struct layer layer;
    gpu_create(&gpu, texels, argc > 1 && strcmp(argv[1], "--validate") == 0);
    layer_create(&layer, &gpu);

    create_shader(&layer, vertex_shader);
    create_shader(&layer, pixel_shader);
    layer.registers[DX9SPV_STAGE_VERTEX] =
        (dx9spv_registers){.size = sizeof(dx9spv_registers),
                           .float_count = 5,
                           .floats = (const float *)vertex_constants};
    layer.registers[DX9SPV_STAGE_PIXEL] =
        (dx9spv_registers){.size = sizeof(dx9spv_registers), .float_count = 1, .floats = tint};
    layer.render_states[D3DRS_ALPHAFUNC] = D3DCMP_GREATER;

    bool all_right = true;
    for (size_t i = 0; i < sizeof(steps) / sizeof(steps[0]); i++)
        all_right &= run_step(&layer, &steps[i]);

    layer_destroy(&layer);
    gpu_destroy(&gpu);
    return all_right ? EXIT_SUCCESS : EXIT_FAILURE;
}
