/* What a draw needs: the bound shaders in a form that suits it, and their constants. */
#include "device.h"
#include "log.h"

#include <inttypes.h>

/* ---- Making programs ---- */

static bool translate_stage(struct device *device, struct program_stage *stage,
                            const struct shader *shader, dx9spv_options options, bool point_sprites)
{
    const dx9spv_module *module = translate_shader(device, shader, options, point_sprites);
    if (!module)
        return false;
    dx9spv_module_destroy(stage->module);
    stage->module = dx9spv_module_copy(module);
    if (!stage->module)
        set_error(device, OUT_OF_MEMORY);
    return stage->module != NULL;
}

static bool translate_stages(struct device *device, struct program *program,
                             const struct shader *pixel, const dx9spv_linkage *linkage)
{
    struct program_stage *vertex_stage = &program->stages[DX9SPV_STAGE_VERTEX];
    const dx9spv_options vertex_options = {
        .linkage = linkage,
        .unsigned_inputs = program->formats.unsigned_mask,
        .signed_inputs = program->formats.signed_mask,
        .missing_inputs = program->formats.missing_mask,
    };
    if (!translate_stage(device, vertex_stage, program->vertex, vertex_options, false))
        return false;
    /* FNA's rule, as the kind of primitive is not known here. */
    const bool point_sprites = vertex_stage->module->flags & DX9SPV_MODULE_WRITES_POINT_SIZE;
    return translate_stage(device, &program->stages[DX9SPV_STAGE_PIXEL], pixel,
                           (dx9spv_options){.linkage = linkage}, point_sprites);
}

static bool give_to_sdl(struct device *device, struct program_stage *stage,
                        const struct shader *shader)
{
    const dx9spv_module *module = stage->module;
    dump_module(device, shader, module);
    for (uint32_t i = 0; i < module->descriptor_count; i++) {
        const dx9spv_descriptor *descriptor = dx9spv_module_descriptor(module, i);
        if (descriptor->content != DX9SPV_CONTENT_TEXTURE)
            stage->block_sizes[descriptor->binding] = descriptor->size;
    }
    const SDL_GPUShaderCreateInfo description = {
        .code = (const Uint8 *)module->words,
        .code_size = module->word_count * sizeof(*module->words),
        .entrypoint = "main",
        .format = SDL_GPU_SHADERFORMAT_SPIRV,
        .stage = module->stage == DX9SPV_STAGE_VERTEX ? SDL_GPU_SHADERSTAGE_VERTEX
                                                      : SDL_GPU_SHADERSTAGE_FRAGMENT,
        .num_samplers = shader->facts.sampler_count,
        .num_uniform_buffers =
            stage->block_sizes[INTEGER_BLOCK] ? BLOCK_COUNT : stage->block_sizes[FLOAT_BLOCK] > 0,
    };
    stage->gpu_shader = device->sdl.CreateGPUShader(device->gpu, &description);
    if (!stage->gpu_shader)
        set_error(device, device->sdl.GetError());
    return stage->gpu_shader != NULL;
}

static bool make_stages(struct device *device, struct program *program, const struct shader *pixel)
{
    struct program_stage *vertex_stage = &program->stages[DX9SPV_STAGE_VERTEX];
    struct program_stage *pixel_stage = &program->stages[DX9SPV_STAGE_PIXEL];
    if (!translate_stages(device, program, pixel, NULL))
        return false;
    /* Only where it must be: linking may drop inputs that FNA3D has already chosen to feed. */
    if (!dx9spv_modules_fit(vertex_stage->module, pixel_stage->module)) {
        dx9spv_linkage linkage;
        dx9spv_link(pixel_stage->module, &linkage);
        if (!translate_stages(device, program, pixel, &linkage))
            return false;
    }
    return give_to_sdl(device, vertex_stage, program->vertex) &&
           give_to_sdl(device, pixel_stage, pixel);
}

void destroy_program(struct device *device, struct program *program)
{
    for (uint32_t i = 0; i < STAGE_COUNT; i++) {
        if (program->stages[i].gpu_shader)
            device->sdl.ReleaseGPUShader(device->gpu, program->stages[i].gpu_shader);
        dx9spv_module_destroy(program->stages[i].module);
    }
    fna_release(&device->allocator, program);
}

static struct program *make_program(struct device *device, const struct shader *vertex,
                                    const struct shader *pixel, struct input_formats formats)
{
    struct program *program = fna_allocate(&device->allocator, sizeof(*program));
    if (!program) {
        set_error(device, OUT_OF_MEMORY);
        return NULL;
    }
    program->vertex = vertex;
    program->formats = formats;
    if (!make_stages(device, program, pixel)) {
        destroy_program(device, program);
        return NULL;
    }
    if (has_started(device))
        fna_log(LOG_DETAIL, "linked %016" PRIx64 " with %016" PRIx64 "%s", vertex->hash,
                pixel->hash, formats.missing_mask ? "; the vertices lack an input" : "");
    return program;
}

/* Only the thread that draws looks at the lists of programs. */
const struct program *find_or_add_program(struct device *device, const struct shader *vertex,
                                          struct shader *pixel, struct input_formats formats)
{
    struct program **place = &pixel->programs;
    while (*place && ((*place)->vertex != vertex ||
                      memcmp(&(*place)->formats, &formats, sizeof(formats)) != 0))
        place = &(*place)->next;
    if (!*place) {
        device->sdl.LockMutex(device->lock);
        *place = make_program(device, vertex, pixel, formats);
        device->sdl.UnlockMutex(device->lock);
    }
    return *place;
}

/* ---- Drawing ---- */

int MOJOSHADER_sdlGetVertexAttribLocation(void *shader, uint32_t usage, uint32_t usage_index)
{
    const struct shader *vertex = shader;
    for (uint32_t i = 0; vertex && i < vertex->input_count; i++) {
        const struct shader_input *input = &vertex->inputs[i];
        if (input->usage == usage && input->usage_index == usage_index)
            return input->location;
    }
    return -1;
}

static struct input_formats formats_of(struct shader *vertex,
                                       const struct fna_attribute *attributes, int count)
{
    struct input_formats formats = {0};
    for (uint32_t i = 0; i < vertex->input_count; i++)
        formats.missing_mask |= 1U << vertex->inputs[i].location;
    for (const struct fna_attribute *attribute = attributes; count-- > 0; attribute++) {
        const int location =
            MOJOSHADER_sdlGetVertexAttribLocation(vertex, attribute->usage, attribute->usage_index);
        const uint32_t bit = location < 0 ? 0 : formats.missing_mask & 1U << location;
        formats.missing_mask &= ~bit;
        if (attribute->format == FNA_BYTE4)
            formats.unsigned_mask |= bit;
        else if (attribute->format == FNA_SHORT2 || attribute->format == FNA_SHORT4)
            formats.signed_mask |= bit;
    }
    return formats;
}

void *MOJOSHADER_sdlLinkProgram(void *context, const struct fna_attribute *attributes,
                                int attribute_count)
{
    struct device *device = context;
    struct shader *vertex = device->bound[DX9SPV_STAGE_VERTEX];
    struct shader *pixel = device->bound[DX9SPV_STAGE_PIXEL];
    const bool has_both = vertex && pixel;
    device->program = has_both
                          ? find_or_add_program(device, vertex, pixel,
                                                formats_of(vertex, attributes, attribute_count))
                          : NULL;
    if (device->program)
        return device;
    if (!device->has_dropped_a_draw)
        fna_log(LOG_WARNING, "a draw is left out, and later ones may be: %s",
                has_both ? device->error : "it lacks a vertex or a pixel shader");
    device->has_dropped_a_draw = true;
    device->program = device->blank_program;
    return NULL;
}

void MOJOSHADER_sdlGetShaders(void *context, SDL_GPUShader **vertex, SDL_GPUShader **pixel)
{
    const struct program *program = ((struct device *)context)->program;
    *vertex = program->stages[DX9SPV_STAGE_VERTEX].gpu_shader;
    *pixel = program->stages[DX9SPV_STAGE_PIXEL].gpu_shader;
}

static void push_blocks(const struct program_stage *stage, const struct stage_registers *from,
                        SDL_GPUCommandBuffer *commands,
                        void (*push)(SDL_GPUCommandBuffer *, Uint32, const void *, Uint32))
{
    enum { BOOLEANS = 16, LARGEST_BLOCK = 4096 };
    uint32_t block[LARGEST_BLOCK / sizeof(uint32_t)];
    int32_t bools[BOOLEANS];
    const dx9spv_registers registers = {
        sizeof(registers),
        FNA_FLOAT_REGISTERS,
        FNA_INT_REGISTERS,
        BOOLEANS,
        from->floats,
        from->ints,
        bools,
    };
    for (uint32_t i = 0; i < BOOLEANS; i++)
        bools[i] = from->bools[i];
    if (stage->block_sizes[FLOAT_BLOCK]) {
        dx9spv_write_constants(stage->module, &registers, block);
        push(commands, FLOAT_BLOCK, block, stage->block_sizes[FLOAT_BLOCK]);
    }
    if (stage->block_sizes[INTEGER_BLOCK]) {
        dx9spv_write_integers(stage->module, &registers, block);
        push(commands, INTEGER_BLOCK, block, stage->block_sizes[INTEGER_BLOCK]);
    }
}

void MOJOSHADER_sdlUpdateUniformBuffers(void *context, SDL_GPUCommandBuffer *commands)
{
    const struct device *device = context;
    const struct program_stage *stages = device->program->stages;
    push_blocks(&stages[DX9SPV_STAGE_VERTEX], &device->registers[DX9SPV_STAGE_VERTEX], commands,
                device->sdl.PushGPUVertexUniformData);
    push_blocks(&stages[DX9SPV_STAGE_PIXEL], &device->registers[DX9SPV_STAGE_PIXEL], commands,
                device->sdl.PushGPUFragmentUniformData);
}
