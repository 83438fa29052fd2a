/* Shaders, each translated when it is first seen so that FNA can throw if it is bad. */
#include "device.h"
#include "log.h"

#include <inttypes.h>
#include <stdio.h>

/* A last odd word is left out: all bytecode ends alike, as does all SPIR-V. */
static uint64_t hash_code(const void *code, size_t size)
{
    uint64_t hash = size;
    for (size_t at = 0; at + sizeof(uint64_t) <= size; at += sizeof(uint64_t)) {
        uint64_t words;
        memcpy(&words, (const uint8_t *)code + at, sizeof(words));
        hash = (hash ^ hash >> 32 ^ words) * 0x9e3779b97f4a7c15U;
    }
    return hash ^ hash >> 32;
}

static void dump(const struct device *device, const struct shader *shader, const char *ending,
                 const void *data, size_t size)
{
    const char *folder = fna_setting("DX9SPV_FNA_DUMP");
    const struct sdl *sdl = &device->sdl;
    char path[4096];
    char unfinished[sizeof(path) + sizeof(".part")];
    if (!folder || !has_started(device))
        return;
    const int length =
        snprintf(path, sizeof(path), "%s/%016" PRIx64 "%s", folder, shader->hash, ending);
    snprintf(unfinished, sizeof(unfinished), "%s.part", path);
    if (length >= (int)sizeof(path)) {
        fna_log(LOG_WARNING, "DX9SPV_FNA_DUMP is too long");
    } else if (!sdl->CreateDirectory(folder) || !sdl->SaveFile(unfinished, data, size) ||
               !sdl->RenamePath(unfinished, path)) {
        fna_log(LOG_WARNING, "cannot write %s: %s", path, sdl->GetError());
        sdl->RemovePath(unfinished);
    }
}

/* One shader may give several modules, so the name also has the hash of the SPIR-V. */
void dump_module(const struct device *device, const struct shader *shader,
                 const dx9spv_module *module)
{
    if (!fna_setting("DX9SPV_FNA_DUMP"))
        return;
    const size_t size = module->word_count * sizeof(*module->words);
    char ending[32];
    snprintf(ending, sizeof(ending), "-%08" PRIx32 ".spv",
             (uint32_t)hash_code(module->words, size));
    dump(device, shader, ending, module->words, size);
}

/* Where SDL wants a stage's descriptors on Vulkan. */
static dx9spv_layout sdl_layout(dx9spv_stage stage)
{
    const uint32_t textures = stage == DX9SPV_STAGE_VERTEX ? 0 : 2;
    const uint32_t uniforms = textures + 1;
    return (dx9spv_layout){
        .size = sizeof(dx9spv_layout),
        .textures = {textures, 0},
        .constants = {uniforms, FLOAT_BLOCK},
        .integers = {uniforms, INTEGER_BLOCK},
        .state = {uniforms, BLOCK_COUNT}, /* never declared, as all state is baked */
    };
}

const dx9spv_module *translate_shader(struct device *device, const struct shader *shader,
                                      dx9spv_options options, bool point_sprites)
{
    dx9spv_stage stage = DX9SPV_STAGE_VERTEX; /* if there is none, dx9spv_compile says so */
    dx9spv_read_stage(shader->bytecode, shader->size, &stage);
    const dx9spv_layout layout = sdl_layout(stage);
    const dx9spv_state state = {
        .size = sizeof(state),
        .point_sprites = point_sprites,
        .texture_types = {shader->texture_types},
    };
    options.size = sizeof(options);
    options.float_mode = device->float_mode;
    options.flags |= DX9SPV_OPTION_PACKED_CONSTANTS | DX9SPV_OPTION_SPLIT_CONSTANTS |
                     DX9SPV_OPTION_VPOS_AT_CENTERS | DX9SPV_OPTION_SPRITES_IN_TEXCOORD0;
    options.layout = &layout;
    options.state = &state;

    const dx9spv_module *module;
    if (dx9spv_compile(device->compiler, shader->bytecode, shader->size, &options, &module) !=
        DX9SPV_OK) {
        set_error(device, dx9spv_compiler_error(device->compiler));
        return NULL;
    }
    if (module->flags & DX9SPV_MODULE_SOFTWARE_CONSTANTS) {
        set_error(device, "it has constants that only software vertex processing allows");
        return NULL;
    }
    return module;
}

/* Before 2.0 a pixel shader declares no samplers, and FNA3D never says what is bound. The constant
 * table is all there is to go by. */
static bool guess_texture_types(struct device *device, struct shader *shader)
{
    static const uint8_t ps_1_x[] = {1, 0xff, 0xff}; /* after the minor version */
    const dx9spv_constant_table *table;
    if (shader->size <= sizeof(ps_1_x) || memcmp(shader->bytecode + 1, ps_1_x, sizeof(ps_1_x)) != 0)
        return true;
    if (dx9spv_read_constant_table(device->compiler, shader->bytecode, shader->size, &table) !=
        DX9SPV_OK) {
        set_error(device, dx9spv_compiler_error(device->compiler));
        return false;
    }
    for (uint32_t i = 0; table && i < table->constant_count; i++) {
        const dx9spv_constant *constant = table->constants[i];
        const dx9spv_base_type type = constant->type->base_type;
        const uint32_t texture_type = type == DX9SPV_TYPE_SAMPLER_CUBE ? DX9SPV_TEXTURE_CUBE
                                      : type == DX9SPV_TYPE_SAMPLER_3D ? DX9SPV_TEXTURE_VOLUME
                                                                       : DX9SPV_TEXTURE_AS_DECLARED;
        if (constant->register_index < SLOT_COUNT)
            shader->texture_types |= texture_type << 2 * constant->register_index;
    }
    return true;
}

static void note_interface(struct shader *shader, const dx9spv_module *module)
{
    shader->input_count = module->stage == DX9SPV_STAGE_VERTEX ? module->input_count : 0;
    for (uint32_t i = 0; i < shader->input_count; i++) {
        const dx9spv_varying *input = dx9spv_module_input(module, i);
        shader->inputs[i] = (struct shader_input){
            (uint8_t)input->usage, (uint8_t)input->usage_index, (uint8_t)input->location};
    }
    shader->facts.samplers = shader->samplers;
    while (module->sampler_mask >> shader->facts.sampler_count)
        shader->facts.sampler_count++;
    for (uint32_t i = 0; i < module->descriptor_count; i++) {
        const dx9spv_descriptor *descriptor = dx9spv_module_descriptor(module, i);
        if (descriptor->content == DX9SPV_CONTENT_TEXTURE)
            shader->samplers[descriptor->sampler].texture_type =
                descriptor->texture_type == DX9SPV_TEXTURE_CUBE     ? FNA_TEXTURE_CUBE
                : descriptor->texture_type == DX9SPV_TEXTURE_VOLUME ? FNA_TEXTURE_VOLUME
                                                                    : FNA_TEXTURE_2D;
    }
}

static struct shader *make_shader(struct device *device, const void *bytecode, uint32_t size,
                                  uint64_t hash)
{
    struct shader *shader = fna_allocate(&device->allocator, sizeof(*shader) + size);
    if (!shader) {
        set_error(device, OUT_OF_MEMORY);
        return NULL;
    }
    shader->hash = hash;
    shader->size = size;
    memcpy(shader->bytecode, bytecode, size);
    dump(device, shader, ".bin", bytecode, size);
    const dx9spv_module *module = guess_texture_types(device, shader)
                                      ? translate_shader(device, shader, (dx9spv_options){0}, false)
                                      : NULL;
    if (!module) {
        fna_log(LOG_DETAIL, "refused %016" PRIx64 ": %s", hash, device->error);
        fna_release(&device->allocator, shader);
        return NULL;
    }
    if (has_started(device))
        fna_log(LOG_DETAIL, "translated %016" PRIx64 ", a %s of %" PRIu32 " bytes", hash,
                module->profile, size);
    dump_module(device, shader, module);
    note_interface(shader, module);
    return shader;
}

struct shader *find_or_add_shader(struct device *device, const void *bytecode, uint32_t size)
{
    const uint64_t hash = hash_code(bytecode, size);
    device->sdl.LockMutex(device->lock);
    struct shader **place = &device->shaders[hash % SHADER_BUCKETS];
    while (*place && ((*place)->hash != hash || (*place)->size != size ||
                      memcmp((*place)->bytecode, bytecode, size) != 0))
        place = &(*place)->next;
    if (!*place)
        *place = make_shader(device, bytecode, size, hash);
    struct shader *shader = *place;
    device->sdl.UnlockMutex(device->lock);
    return shader;
}

void *MOJOSHADER_sdlCompileShader(void *context, const char *entry_point, const void *bytecode,
                                  uint32_t size, const void *swizzles, uint32_t swizzle_count,
                                  const void *sampler_types, uint32_t sampler_type_count)
{
    (void)entry_point, (void)swizzles, (void)swizzle_count;
    (void)sampler_types, (void)sampler_type_count;
    return find_or_add_shader(context, bytecode, size);
}

/* A shader lives as long as its device, so references need no counting. */
void MOJOSHADER_sdlShaderAddRef(void *shader)
{
    (void)shader;
}

void MOJOSHADER_sdlDeleteShader(void *context, void *shader)
{
    (void)context, (void)shader;
}

const struct fna_shader_facts *MOJOSHADER_sdlGetShaderParseData(void *shader)
{
    return shader ? &((struct shader *)shader)->facts : NULL;
}

uint32_t MOJOSHADER_sdlGetSamplerSlots(void *shader)
{
    return shader ? ((struct shader *)shader)->facts.sampler_count : 0;
}
