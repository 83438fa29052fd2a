/* The device, and what is bound to it. */
#include "device.h"
#include "log.h"

#include <stdio.h>

void set_error(struct device *device, const char *message)
{
    snprintf(device->error, sizeof(device->error), "%s", message);
    /* FNA3D may use the text as a format. */
    for (char *sign = device->error; (sign = strchr(sign, '%'));)
        *sign = '?';
}

const char *MOJOSHADER_sdlGetError(void *context)
{
    const struct device *device = context;
    if (!device)
        return "dx9spv-fna could not start; DX9SPV_FNA_LOG=1 says why";
    return *device->error ? device->error : OUT_OF_MEMORY; /* the only way for a clone to fail */
}

static dx9spv_float_mode chosen_float_mode(void)
{
    const char *name = fna_setting("DX9SPV_FNA_FLOAT");
    if (name && strcmp(name, "strict") == 0)
        return DX9SPV_FLOAT_STRICT;
    if (name && strcmp(name, "fast") != 0)
        fna_log(LOG_WARNING, "DX9SPV_FNA_FLOAT is '%s', not fast or strict; using fast", name);
    return DX9SPV_FLOAT_FAST;
}

static const struct program *make_blank_program(struct device *device)
{
    static const uint8_t empty_vs_2_0[] = {0, 2, 0xfe, 0xff, 0xff, 0xff, 0, 0};
    static const uint8_t empty_ps_2_0[] = {0, 2, 0xff, 0xff, 0xff, 0xff, 0, 0};
    const struct shader *vertex = find_or_add_shader(device, empty_vs_2_0, sizeof(empty_vs_2_0));
    struct shader *pixel = find_or_add_shader(device, empty_ps_2_0, sizeof(empty_ps_2_0));
    return vertex && pixel ? find_or_add_program(device, vertex, pixel, (struct input_formats){0})
                           : NULL;
}

static void destroy_device(struct device *device)
{
    const struct fna_allocator allocator = device->allocator;
    for (uint32_t i = 0; i < SHADER_BUCKETS; i++) {
        for (struct shader *shader; (shader = device->shaders[i]);) {
            for (struct program *program; (program = shader->programs);) {
                shader->programs = program->next;
                destroy_program(device, program);
            }
            device->shaders[i] = shader->next;
            fna_release(&allocator, shader);
        }
    }
    dx9spv_compiler_destroy(device->compiler);
    if (device->lock)
        device->sdl.DestroyMutex(device->lock);
    fna_release(&allocator, device);
}

static bool start_device(struct device *device)
{
    if (!find_sdl(&device->sdl)) {
        set_error(device, "the game has not loaded SDL 3.2 or later");
        return false;
    }
    device->lock = device->sdl.CreateMutex();
    device->compiler = fna_create_compiler(&device->allocator);
    if (!device->lock || !device->compiler)
        return false;
    device->program = device->blank_program = make_blank_program(device);
    return device->program != NULL;
}

SDL_GPUShaderFormat MOJOSHADER_sdlGetShaderFormats(void)
{
    return SDL_GPU_SHADERFORMAT_SPIRV;
}

void *MOJOSHADER_sdlCreateContext(SDL_GPUDevice *gpu, void *(*allocate)(int, void *),
                                  void (*release)(void *, void *), void *allocator_context)
{
    const struct fna_allocator allocator = {allocate, release, allocator_context};
    const dx9spv_float_mode float_mode = chosen_float_mode();
    fna_log(LOG_DETAIL, "translating for SDL's GPU API, with %s floats",
            float_mode == DX9SPV_FLOAT_STRICT ? "strict" : "fast");
    struct device *device = fna_allocate(&allocator, sizeof(*device));
    if (device) {
        device->gpu = gpu;
        device->allocator = allocator;
        device->float_mode = float_mode;
        if (start_device(device))
            return device;
    }
    fna_log(LOG_DETAIL, "cannot start: %s",
            device && *device->error ? device->error : OUT_OF_MEMORY);
    if (device)
        destroy_device(device);
    return NULL;
}

void MOJOSHADER_sdlDestroyContext(void *context)
{
    if (context)
        destroy_device(context);
}

void MOJOSHADER_sdlBindShaders(void *context, void *vertex, void *pixel)
{
    struct device *device = context;
    device->bound[DX9SPV_STAGE_VERTEX] = vertex;
    device->bound[DX9SPV_STAGE_PIXEL] = pixel;
}

void MOJOSHADER_sdlGetBoundShaderData(void *context, void **vertex, void **pixel)
{
    const struct device *device = context;
    *vertex = device->bound[DX9SPV_STAGE_VERTEX];
    *pixel = device->bound[DX9SPV_STAGE_PIXEL];
}

void MOJOSHADER_sdlMapUniformBufferMemory(void *context, float **vertex_floats,
                                          int32_t **vertex_ints, uint8_t **vertex_bools,
                                          float **pixel_floats, int32_t **pixel_ints,
                                          uint8_t **pixel_bools)
{
    struct stage_registers *registers = ((struct device *)context)->registers;
    *vertex_floats = registers[DX9SPV_STAGE_VERTEX].floats;
    *vertex_ints = registers[DX9SPV_STAGE_VERTEX].ints;
    *vertex_bools = registers[DX9SPV_STAGE_VERTEX].bools;
    *pixel_floats = registers[DX9SPV_STAGE_PIXEL].floats;
    *pixel_ints = registers[DX9SPV_STAGE_PIXEL].ints;
    *pixel_bools = registers[DX9SPV_STAGE_PIXEL].bools;
}

/* The registers are read at the draw, so there is nothing to do. */
void MOJOSHADER_sdlUnmapUniformBufferMemory(void *context)
{
    (void)context;
}
