/* The backend for SDL's GPU API.
 *
 * FNA3D keeps its pipelines for good, and finds them by the addresses of shaders. So nothing here
 * is freed before the device, which would let a new shader meet an old one's pipeline. Instead the
 * same bytecode always gives the same shader, and loading an effect again takes no more memory. */
#ifndef DX9SPV_FNA_DEVICE_H
#define DX9SPV_FNA_DEVICE_H

#include "allocation.h"
#include "device_interface.h"
#include "sdl.h"

#include <dx9spv/translate.h>

enum { STAGE_COUNT = 2, SLOT_COUNT = 16, SHADER_BUCKETS = 256 };

/* SDL's uniform slots. The second is for the shaders whose floats may fill the first. */
enum { FLOAT_BLOCK, INTEGER_BLOCK, BLOCK_COUNT };

struct shader_input {
    uint8_t usage;
    uint8_t usage_index;
    uint8_t location;
};

/* Most of an effect's shaders are never drawn with, so only a program keeps SPIR-V. */
struct shader {
    struct shader *next; /* in its bucket */
    uint64_t hash;
    struct program *programs; /* of a pixel shader, those that it is part of */
    uint32_t texture_types;   /* as in dx9spv_state */
    uint32_t input_count;     /* of a vertex shader */
    struct shader_input inputs[DX9SPV_MAX_LOCATIONS];
    struct fna_shader_facts facts;
    struct fna_sampler samplers[SLOT_COUNT];
    uint32_t size;
    uint8_t bytecode[];
};

/* A vertex shader's inputs that are not plain floats, by location. */
struct input_formats {
    uint32_t unsigned_mask;
    uint32_t signed_mask;
    uint32_t missing_mask;
};

struct program_stage {
    dx9spv_module *module;
    SDL_GPUShader *gpu_shader;
    uint32_t block_sizes[BLOCK_COUNT];
};

/* Two shaders, translated to suit each other and a vertex format. */
struct program {
    struct program *next;
    const struct shader *vertex;
    struct input_formats formats;
    struct program_stage stages[STAGE_COUNT];
};

struct stage_registers {
    float floats[FNA_FLOAT_REGISTERS * 4];
    int32_t ints[FNA_INT_REGISTERS * 4];
    uint8_t bools[FNA_BOOL_REGISTERS];
};

struct device {
    SDL_GPUDevice *gpu;
    struct sdl sdl;
    struct fna_allocator allocator;
    dx9spv_float_mode float_mode;

    /* Games load effects on other threads than the one that draws. */
    SDL_Mutex *lock;
    dx9spv_compiler *compiler;
    struct shader *shaders[SHADER_BUCKETS];
    char error[256];

    struct shader *bound[STAGE_COUNT];
    const struct program *program;
    const struct program *blank_program; /* draws nothing, in place of one that cannot be made */
    bool has_dropped_a_draw;
    struct stage_registers registers[STAGE_COUNT];
};

/* Until then the shaders are the blank program's, which are neither logged nor dumped. */
static inline bool has_started(const struct device *device)
{
    return device->blank_program != NULL;
}

/* The functions that can fail return NULL, and leave the reason in `device->error`. */

void set_error(struct device *device, const char *message);

struct shader *find_or_add_shader(struct device *device, const void *bytecode, uint32_t size);

/* `options` holds what a program adds. The caller has the lock, and the module is the compiler's.
 */
const dx9spv_module *translate_shader(struct device *device, const struct shader *shader,
                                      dx9spv_options options, bool point_sprites);

/* Saves SPIR-V for DX9SPV_FNA_DUMP. */
void dump_module(const struct device *device, const struct shader *shader,
                 const dx9spv_module *module);

const struct program *find_or_add_program(struct device *device, const struct shader *vertex,
                                          struct shader *pixel, struct input_formats formats);
void destroy_program(struct device *device, struct program *program);

#endif
