/* From a key to a module. */
#include "api/translate.h"
#include "fixed/generator.h"

struct module_request {
    dx9spv_stage stage;
    bool is_general;
    union fixed_key key;
};

/* The states that have invalid values. */
static const struct checked_state {
    bool is_of_stage;
    uint8_t type;
    char name[24];
} checked_states[] = {
    {true, D3DTSS_COLOROP, "COLOROP"},
    {true, D3DTSS_COLORARG0, "COLORARG0"},
    {true, D3DTSS_COLORARG1, "COLORARG1"},
    {true, D3DTSS_COLORARG2, "COLORARG2"},
    {true, D3DTSS_ALPHAOP, "ALPHAOP"},
    {true, D3DTSS_ALPHAARG0, "ALPHAARG0"},
    {true, D3DTSS_ALPHAARG1, "ALPHAARG1"},
    {true, D3DTSS_ALPHAARG2, "ALPHAARG2"},
    {true, D3DTSS_RESULTARG, "RESULTARG"},
    {true, D3DTSS_TEXCOORDINDEX, "TEXCOORDINDEX"},
    {false, D3DRS_VERTEXBLEND, "VERTEXBLEND"},
    {false, D3DRS_FOGVERTEXMODE, "FOGVERTEXMODE"},
    {false, D3DRS_DIFFUSEMATERIALSOURCE, "DIFFUSEMATERIALSOURCE"},
    {false, D3DRS_SPECULARMATERIALSOURCE, "SPECULARMATERIALSOURCE"},
    {false, D3DRS_AMBIENTMATERIALSOURCE, "AMBIENTMATERIALSOURCE"},
    {false, D3DRS_EMISSIVEMATERIALSOURCE, "EMISSIVEMATERIALSOURCE"},
};

COLD static void refuse_key(struct diagnostics *diagnostics, const struct fault_key *fault)
{
    const bool is_of_stage = fault->stage != OF_NO_STAGE;
    for (size_t i = 0; i < COUNT_OF(checked_states) && fault->tag == KEY_OF_FAULT; i++) {
        const struct checked_state *state = &checked_states[i];
        if (state->is_of_stage != is_of_stage || state->type != fault->type)
            continue;
        if (is_of_stage)
            report_error(diagnostics, nowhere(), "D3DTSS_%s of stage %u cannot be %u (0x%x)",
                         state->name, fault->stage, fault->value, fault->value);
        else
            report_error(diagnostics, nowhere(), "D3DRS_%s cannot be %u (0x%x)", state->name,
                         fault->value, fault->value);
        return;
    }
    report_failure(diagnostics, DX9SPV_ERROR_INVALID_ARGUMENT, nowhere(),
                   "the key is missing, damaged, or of a release with other keys");
}

/* The generators take any other bits. */
static bool is_sound_key(const union fixed_key *key)
{
    if (key->vertex.tag != KEY_OF_VERTICES)
        return key->pixel.tag == KEY_OF_PIXELS;
    for (uint32_t i = 0; i < FIXED_LOCATION_COUNT && (key->vertex.vertex & VERTEX_PASSES_MORE); i++)
        if (semantic_usage(passed_at(&key->vertex, i)) > DX9SPV_USAGE_SAMPLE)
            return false;
    return true;
}

static uint32_t size_of_block(const struct module_request *request)
{
    if (request->stage == DX9SPV_STAGE_PIXEL)
        return request->is_general ? sizeof(struct pixel_block)
                                   : pixel_block_size(&request->key.pixel);
    return request->is_general ? sizeof(struct vertex_block)
                               : vertex_block_size(&request->key.vertex, BONE_COUNT - 1);
}

static void build_fixed_module(struct lifter *lifter, const void *source)
{
    const struct module_request *request = source;
    if ((uint32_t)request->stage > DX9SPV_STAGE_PIXEL) {
        report_failure(lifter->diagnostics, DX9SPV_ERROR_INVALID_ARGUMENT, nowhere(),
                       "the stage is neither vertex nor pixel");
        return;
    }
    if (!request->is_general && !is_sound_key(&request->key)) {
        refuse_key(lifter->diagnostics, &request->key.fault);
        return;
    }
    struct ir_variable *block = ir_declare(lifter->ir, IR_STORAGE_BLOCK, IR_NO_TYPE);
    block->tag = DX9SPV_CONTENT_FIXED;
    block->block.binding = to_ir_binding(lifter->options->layout->constants, 0);
    block->block.int_offset = size_of_block(request);
    block->block.float_count = block->block.int_offset / IR_ELEMENT_SIZE;
    struct generator generator = {lifter, lifter->ir, request->key, request->is_general,
                                  block->node};
    (request->stage == DX9SPV_STAGE_PIXEL ? generate_pixels : generate_vertices)(&generator);
}

dx9spv_result dx9spv_fixed_compile(dx9spv_compiler *compiler, const dx9spv_fixed_key *key,
                                   const dx9spv_options *options, const dx9spv_module **module)
{
    struct module_request request = {0};
    if (key && key->hash == hash_key_words(key->words))
        memcpy(request.key.words, key->words, sizeof(key->words));
    request.stage =
        request.key.pixel.tag == KEY_OF_PIXELS ? DX9SPV_STAGE_PIXEL : DX9SPV_STAGE_VERTEX;
    return compile_built(compiler, request.stage, build_fixed_module, &request, options, module);
}

dx9spv_result dx9spv_fixed_compile_general(dx9spv_compiler *compiler, dx9spv_stage stage,
                                           const dx9spv_options *options,
                                           const dx9spv_module **module)
{
    const struct module_request request = {.stage = stage, .is_general = true};
    return compile_built(compiler, stage, build_fixed_module, &request, options, module);
}
