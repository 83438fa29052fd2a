#include "tools/cli/translation.h"

#include "tools/cli/output.h"

static dx9spv_options options_for(const struct shader *shader, const struct request *request)
{
    dx9spv_options options = request->options;
    options.state = &request->state;
    dx9spv_stage stage;
    if (dx9spv_read_stage(shader->bytecode, shader->size, &stage) == DX9SPV_OK)
        options.layout = requested_layout(request, stage);
    return options;
}

static enum status link_with(const struct input *input, struct request *request)
{
    if (input->effect)
        return print_error(input->messages, input->name,
                           "--link needs a pixel shader, not an effect");
    const struct shader *shader = &input->shader;
    const dx9spv_options options = options_for(shader, request);
    const dx9spv_module *pixel = NULL;
    const enum status status = input_report(
        input, shader,
        dx9spv_compile(input->compiler, shader->bytecode, shader->size, &options, &pixel));
    if (status != STATUS_OK)
        return status;
    if (pixel->stage != DX9SPV_STAGE_PIXEL)
        return print_error(input->messages, input->name, "--link needs a pixel shader, not %s",
                           pixel->profile);
    dx9spv_link(pixel, &request->linkage);
    return STATUS_OK;
}

enum status prepare_linkage(struct request *request)
{
    if (!request->linked_shader)
        return STATUS_OK;
    protect_input(request->linked_shader);
    struct input input = input_create();
    enum status status = input_open(&input, request->linked_shader);
    if (status == STATUS_OK)
        status = link_with(&input, request);
    input_destroy(&input);
    return status;
}

enum status translate_shader(const struct input *input, const struct shader *shader,
                             const struct request *request, const dx9spv_module **module)
{
    dx9spv_options options = options_for(shader, request);
    if (request->linked_shader || request->linkage.location_mask)
        options.linkage = &request->linkage;
    return input_report(
        input, shader,
        dx9spv_compile(input->compiler, shader->bytecode, shader->size, &options, module));
}

char *effect_shader_file_name(uint32_t index, const dx9spv_module *module)
{
    return format_text("%03u-%s.spv", index, module->profile);
}
