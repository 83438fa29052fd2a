/* Plays the game: it draws with two shaders under changing state, then a lit mesh with no shader,
 * and checks each picture. docs/integration.md says how to build it.
 *
 *     ./example [--validate] [--no-libraries]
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

/* Two triangles that lean back from the light. As in any Direct3D 9 game, half a texel is added so
 * that texels land on pixels. */
static const struct vertex mesh[] = {
    {{0, 0, 0}, {0, 0.6F, -0.8F}, {0.25F, 0.25F}},
    {{1, 0, 0}, {0, 0.6F, -0.8F}, {1.25F, 0.25F}},
    {{0, 1, 0.75F}, {0, 0.6F, -0.8F}, {0.25F, 1.25F}},
    {{1, 1, 0.75F}, {0, 0.6F, -0.8F}, {1.25F, 1.25F}},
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
static struct shader *create_shader(struct layer *layer, const char *text)
{
    dx9spv_compiler *compiler = layer->pipelines.compiler;
    const dx9spv_assembly *assembly = NULL;
    dx9spv_assemble(compiler, text, strlen(text), &assembly);
    require(assembly != NULL, dx9spv_compiler_error(compiler));
    return pipelines_add_shader(&layer->pipelines, assembly->bytecode, assembly->size);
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

/* Draws a frame. If its baked pipeline was not there yet, draws another when it is. */
static void check_picture(struct layer *layer, const char *name, const uint32_t wanted[PIXEL_COUNT])
{
    printf("%s:", name);
    for (enum way way = READY; way != BAKED; pipelines_catch_up(&layer->pipelines)) {
        uint32_t pixels[PIXEL_COUNT];
        gpu_begin_frame(layer->gpu);
        way = layer_draw_strip(layer, mesh, sizeof(mesh) / sizeof(mesh[0]));
        gpu_end_frame(layer->gpu, pixels);
        for (int i = 0; i < PIXEL_COUNT; i++) {
            if (!is_same_color(pixels[i], wanted[i])) {
                printf(" pixel %d is %08x, not %08x\n", i, pixels[i], wanted[i]);
                exit(EXIT_FAILURE);
            }
        }
        fputs(way == READY ? " right at once," : " right when baked\n", stdout);
    }
}

static void draw_with_shaders(struct layer *layer)
{
    layer->shaders[DX9SPV_STAGE_VERTEX] = create_shader(layer, vertex_shader);
    layer->shaders[DX9SPV_STAGE_PIXEL] = create_shader(layer, pixel_shader);
    layer->registers[DX9SPV_STAGE_VERTEX] =
        (dx9spv_registers){.size = sizeof(dx9spv_registers),
                           .float_count = 5,
                           .floats = (const float *)vertex_constants};
    layer->registers[DX9SPV_STAGE_PIXEL] =
        (dx9spv_registers){.size = sizeof(dx9spv_registers), .float_count = 1, .floats = tint};
    layer_set_render_state(layer, D3DRS_ALPHAFUNC, D3DCMP_GREATER);
    for (size_t i = 0; i < sizeof(steps) / sizeof(steps[0]); i++) {
        layer_set_render_state(layer, steps[i].state, steps[i].value);
        check_picture(layer, steps[i].name, steps[i].wanted);
    }
}

/* By default, lighting is on and the first stage multiplies its result by the texture. */
static void draw_without_shaders(struct layer *layer)
{
    static const float projection[16] = {2, 0, 0, 0, 0, -2, 0, 0, 0, 0, 1, 0, -1, 1, 0, 1};
    static const dx9spv_material white = {.diffuse = {1, 1, 1, 1}};
    static const dx9spv_light orange = {
        .type = D3DLIGHT_DIRECTIONAL, .diffuse = {1, 0.5F, 0.25F}, .direction = {0, 0, 1}};
    static const uint32_t wanted[PIXEL_COUNT] = {0xffcc0000, 0xff006600, 0x40000033, 0xc0cc6633};
    layer->shaders[DX9SPV_STAGE_VERTEX] = layer->shaders[DX9SPV_STAGE_PIXEL] = NULL;
    dx9spv_fixed_set_transform(layer->fixed, D3DTS_PROJECTION, projection);
    dx9spv_fixed_set_material(layer->fixed, &white);
    require(dx9spv_fixed_set_light(layer->fixed, 0, &orange) == DX9SPV_OK &&
                dx9spv_fixed_enable_light(layer->fixed, 0, 1) == DX9SPV_OK,
            "out of memory");
    check_picture(layer, "lit mesh with no shader", wanted);
}

int main(int argc, char **argv)
{
    struct gpu_options options = {0};
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--validate") == 0)
            options.validate = true;
        else if (strcmp(argv[i], "--no-libraries") == 0)
            options.avoid_libraries = true;
        else
            require(false, "usage: example [--validate] [--no-libraries]");
    }

    static struct gpu gpu;
    static struct layer layer;
    gpu_create(&gpu, texels, options);
    layer_create(&layer, &gpu);
    draw_with_shaders(&layer);
    draw_without_shaders(&layer);
    printf("%s pipeline libraries, %u draws waited for the driver's compiler\n",
           gpu.has_libraries ? "with" : "without", layer.pipelines.stall_count);

    layer_destroy(&layer);
    gpu_destroy(&gpu);
    return EXIT_SUCCESS;
}
