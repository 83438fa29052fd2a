#include "fna/driver.h"
#include "support/unit.h"

#include <SDL3/SDL.h>
#include <dx9spv/module.h>
#include <stdlib.h>

enum { MOST_ATTRIBUTES = 4, CELL = 16, SLOTS = 16 };

/* What goes to the GPU and back. */
struct transfer {
    float pixel[4];
    uint8_t vertices[3][MOST_ATTRIBUTES][CELL];
    uint8_t texels[2][4];
};

struct resources {
    SDL_GPUTransferBuffer *transfer;
    SDL_GPUBuffer *vertices;
    SDL_GPUTexture *target;
    SDL_GPUTexture *textures[2];
    SDL_GPUSampler *sampler;
};

bool open_driver(struct driver *driver)
{
    const struct fna_allocator allocator = driver->backend.allocator;
    driver->backend = (struct fna_backend){
        MOJOSHADER_sdlCompileShader,
        MOJOSHADER_sdlShaderAddRef,
        MOJOSHADER_sdlDeleteShader,
        MOJOSHADER_sdlGetShaderParseData,
        MOJOSHADER_sdlBindShaders,
        MOJOSHADER_sdlGetBoundShaderData,
        MOJOSHADER_sdlMapUniformBufferMemory,
        MOJOSHADER_sdlUnmapUniformBufferMemory,
        MOJOSHADER_sdlGetError,
        MOJOSHADER_sdlCreateContext(driver->gpu, allocator.allocate, allocator.release,
                                    allocator.context),
        allocator,
    };
    return driver->backend.context != NULL;
}

static void *made(void *object)
{
    if (object)
        return object;
    fail_msg("%s", SDL_GetError());
    abort();
}

static SDL_GPUTexture *make_texel(SDL_GPUDevice *gpu, SDL_GPUTextureFormat format,
                                  SDL_GPUTextureUsageFlags usage)
{
    return made(SDL_CreateGPUTexture(gpu, &(SDL_GPUTextureCreateInfo){.format = format,
                                                                      .usage = usage,
                                                                      .width = 1,
                                                                      .height = 1,
                                                                      .layer_count_or_depth = 1,
                                                                      .num_levels = 1}));
}

static struct resources make_resources(SDL_GPUDevice *gpu)
{
    const SDL_GPUTransferBufferCreateInfo transfer = {.size = sizeof(struct transfer)};
    const SDL_GPUBufferCreateInfo vertices = {SDL_GPU_BUFFERUSAGE_VERTEX, sizeof(struct transfer),
                                              0};
    struct resources resources = {
        .transfer = made(SDL_CreateGPUTransferBuffer(gpu, &transfer)),
        .vertices = made(SDL_CreateGPUBuffer(gpu, &vertices)),
        .target = make_texel(gpu, SDL_GPU_TEXTUREFORMAT_R32G32B32A32_FLOAT,
                             SDL_GPU_TEXTUREUSAGE_COLOR_TARGET),
        .sampler = made(SDL_CreateGPUSampler(gpu, &(SDL_GPUSamplerCreateInfo){0})),
    };
    for (uint32_t i = 0; i < 2; i++)
        resources.textures[i] =
            make_texel(gpu, SDL_GPU_TEXTUREFORMAT_R8G8B8A8_UNORM, SDL_GPU_TEXTUREUSAGE_SAMPLER);
    return resources;
}

static void release_resources(SDL_GPUDevice *gpu, const struct resources *resources)
{
    SDL_ReleaseGPUTransferBuffer(gpu, resources->transfer);
    SDL_ReleaseGPUBuffer(gpu, resources->vertices);
    SDL_ReleaseGPUTexture(gpu, resources->target);
    SDL_ReleaseGPUTexture(gpu, resources->textures[0]);
    SDL_ReleaseGPUTexture(gpu, resources->textures[1]);
    SDL_ReleaseGPUSampler(gpu, resources->sampler);
}

static SDL_GPUTextureRegion whole(SDL_GPUTexture *texel)
{
    return (SDL_GPUTextureRegion){.texture = texel, .w = 1, .h = 1, .d = 1};
}

static void upload(SDL_GPUDevice *gpu, SDL_GPUCommandBuffer *commands,
                   const struct resources *resources, struct draw draw)
{
    static const float corners[3][4] = {{-1, -1, 0, 1}, {3, -1, 0, 1}, {-1, 3, 0, 1}};
    static const float center[4] = {0, 0, 0, 1};
    struct transfer *transfer = made(SDL_MapGPUTransferBuffer(gpu, resources->transfer, false));
    *transfer = (struct transfer){.texels = {{51, 102, 153, 204}}};
    for (uint32_t vertex = 0; vertex < 3; vertex++) {
        memcpy(transfer->vertices[vertex][0], draw.is_point ? center : corners[vertex], CELL);
        for (uint32_t i = 0; i < draw.attribute_count; i++)
            memcpy(transfer->vertices[vertex][1 + i], draw.attributes[i].value, CELL);
    }
    SDL_UnmapGPUTransferBuffer(gpu, resources->transfer);

    SDL_GPUCopyPass *pass = SDL_BeginGPUCopyPass(commands);
    SDL_UploadToGPUBuffer(pass, &(SDL_GPUTransferBufferLocation){resources->transfer, 0},
                          &(SDL_GPUBufferRegion){resources->vertices, 0, sizeof(*transfer)}, false);
    for (uint32_t i = 0; i < 2; i++) {
        const Uint32 offset = (Uint32)offsetof(struct transfer, texels) + 4 * i;
        const SDL_GPUTextureRegion region = whole(resources->textures[i]);
        SDL_UploadToGPUTexture(
            pass, &(SDL_GPUTextureTransferInfo){resources->transfer, offset, 0, 0}, &region, false);
    }
    SDL_EndGPUCopyPass(pass);
}

static SDL_GPUGraphicsPipeline *make_pipeline(struct driver *driver, void *vertex_shader,
                                              struct draw draw)
{
    static const SDL_GPUVertexElementFormat formats[] = {
        [FNA_VECTOR4] = SDL_GPU_VERTEXELEMENTFORMAT_FLOAT4,
        [FNA_BYTE4] = SDL_GPU_VERTEXELEMENTFORMAT_UBYTE4,
        [FNA_SHORT2] = SDL_GPU_VERTEXELEMENTFORMAT_SHORT2,
        [FNA_SHORT4] = SDL_GPU_VERTEXELEMENTFORMAT_SHORT4,
    };
    static const struct fna_attribute position = {DX9SPV_USAGE_POSITION, FNA_VECTOR4, 0};
    struct fna_attribute fed[MOST_ATTRIBUTES];
    SDL_GPUVertexAttribute attributes[MOST_ATTRIBUTES];
    uint32_t count = 0;
    for (uint32_t i = 0; i <= draw.attribute_count; i++) {
        const struct fna_attribute attribute = i ? draw.attributes[i - 1].attribute : position;
        const int location = MOJOSHADER_sdlGetVertexAttribLocation(vertex_shader, attribute.usage,
                                                                   attribute.usage_index);
        if (location < 0)
            continue;
        attributes[count] =
            (SDL_GPUVertexAttribute){(Uint32)location, 0, formats[attribute.format], i * CELL};
        fed[count++] = attribute;
    }
    const SDL_GPUVertexBufferDescription buffer = {.pitch = MOST_ATTRIBUTES * CELL};
    const SDL_GPUColorTargetDescription target = {.format =
                                                      SDL_GPU_TEXTUREFORMAT_R32G32B32A32_FLOAT};
    SDL_GPUGraphicsPipelineCreateInfo pipeline = {
        .vertex_input_state = {&buffer, 1, attributes, count},
        .primitive_type =
            draw.is_point ? SDL_GPU_PRIMITIVETYPE_POINTLIST : SDL_GPU_PRIMITIVETYPE_TRIANGLELIST,
        .rasterizer_state.enable_depth_clip = true,
        .target_info = {.color_target_descriptions = &target, .num_color_targets = 1},
    };
    MOJOSHADER_sdlLinkProgram(driver->backend.context, fed, (int)count);
    MOJOSHADER_sdlGetShaders(driver->backend.context, &pipeline.vertex_shader,
                             &pipeline.fragment_shader);
    return made(SDL_CreateGPUGraphicsPipeline(driver->gpu, &pipeline));
}

static void render(struct driver *driver, SDL_GPUCommandBuffer *commands,
                   const struct resources *resources, struct draw draw)
{
    void *vertex_shader;
    void *pixel_shader;
    MOJOSHADER_sdlGetBoundShaderData(driver->backend.context, &vertex_shader, &pixel_shader);
    SDL_GPUGraphicsPipeline *pipeline = make_pipeline(driver, vertex_shader, draw);
    SDL_GPUTextureSamplerBinding slots[SLOTS];
    for (uint32_t i = 0; i < SLOTS; i++)
        slots[i] = (SDL_GPUTextureSamplerBinding){resources->textures[i % 2], resources->sampler};
    const SDL_GPUColorTargetInfo target = {
        .texture = resources->target,
        .clear_color = {-1, -1, -1, -1},
        .load_op = SDL_GPU_LOADOP_CLEAR,
    };
    const SDL_GPUBufferBinding vertices = {resources->vertices,
                                           offsetof(struct transfer, vertices)};

    SDL_GPURenderPass *pass = SDL_BeginGPURenderPass(commands, &target, 1, NULL);
    SDL_BindGPUGraphicsPipeline(pass, pipeline);
    MOJOSHADER_sdlUpdateUniformBuffers(driver->backend.context, commands);
    SDL_BindGPUVertexSamplers(pass, 0, slots, MOJOSHADER_sdlGetSamplerSlots(vertex_shader));
    SDL_BindGPUFragmentSamplers(pass, 0, slots, MOJOSHADER_sdlGetSamplerSlots(pixel_shader));
    SDL_BindGPUVertexBuffers(pass, 0, &vertices, 1);
    SDL_DrawGPUPrimitives(pass, draw.is_point ? 1 : 3, 1, 0, 0);
    SDL_EndGPURenderPass(pass);
    SDL_ReleaseGPUGraphicsPipeline(driver->gpu, pipeline);
}

void draw_pixel(struct driver *driver, struct draw draw, float color[4])
{
    SDL_GPUDevice *gpu = driver->gpu;
    const struct resources resources = make_resources(gpu);
    SDL_GPUCommandBuffer *commands = made(SDL_AcquireGPUCommandBuffer(gpu));
    upload(gpu, commands, &resources, draw);
    render(driver, commands, &resources, draw);

    const SDL_GPUTextureRegion region = whole(resources.target);
    SDL_GPUCopyPass *pass = SDL_BeginGPUCopyPass(commands);
    SDL_DownloadFromGPUTexture(pass, &region,
                               &(SDL_GPUTextureTransferInfo){resources.transfer, 0, 0, 0});
    SDL_EndGPUCopyPass(pass);
    assert_true(SDL_SubmitGPUCommandBuffer(commands) && SDL_WaitForGPUIdle(gpu));

    const struct transfer *transfer =
        made(SDL_MapGPUTransferBuffer(gpu, resources.transfer, false));
    memcpy(color, transfer->pixel, sizeof(transfer->pixel));
    SDL_UnmapGPUTransferBuffer(gpu, resources.transfer);
    release_resources(gpu, &resources);
}
