/* A module's arrays, its copies, and linking. */
#include "api/module.h"

const char *dx9spv_usage_name(dx9spv_usage usage)
{
    return (uint32_t)usage < USAGE_COUNT ? usage_names[usage] : NULL;
}

const dx9spv_varying *dx9spv_module_input(const dx9spv_module *module, uint32_t index)
{
    return module && index < module->input_count ? &module_of(module)->inputs[index] : NULL;
}

const dx9spv_varying *dx9spv_module_output(const dx9spv_module *module, uint32_t index)
{
    return module && index < module->output_count ? &module_of(module)->outputs[index] : NULL;
}

const dx9spv_descriptor *dx9spv_module_descriptor(const dx9spv_module *module, uint32_t index)
{
    return module && index < module->descriptor_count ? &module_of(module)->descriptors[index]
                                                      : NULL;
}

const dx9spv_definition *dx9spv_module_definition(const dx9spv_module *module, uint32_t index)
{
    return module && index < module->definition_count ? &module_of(module)->definitions[index]
                                                      : NULL;
}

static const void *append_array(char **cursor, const void *array, size_t size)
{
    char *start = *cursor;
    if (size)
        memcpy(start, array, size);
    *cursor += size;
    return start;
}

dx9spv_module *dx9spv_module_copy(const dx9spv_module *module)
{
    if (!module)
        return NULL;
    const struct module *from = module_of(module);
    const size_t constants_size = BIT_SET_WORDS(key_count(&from->constants)) * sizeof(uint64_t);
    const size_t words_size = module->word_count * sizeof(uint32_t);
    const size_t inputs_size = module->input_count * sizeof(dx9spv_varying);
    const size_t outputs_size = module->output_count * sizeof(dx9spv_varying);
    const size_t descriptors_size = module->descriptor_count * sizeof(dx9spv_descriptor);
    const size_t definitions_size = module->definition_count * sizeof(dx9spv_definition);
    struct module *copy = from->allocator.allocate(
        from->allocator.context, sizeof(*copy) + constants_size + words_size + inputs_size +
                                     outputs_size + descriptors_size + definitions_size);
    if (!copy)
        return NULL;
    *copy = *from;
    /* The array with the widest alignment comes first. */
    char *cursor = (char *)(copy + 1);
    copy->read_constants = append_array(&cursor, from->read_constants, constants_size);
    copy->public.words = append_array(&cursor, module->words, words_size);
    copy->inputs = append_array(&cursor, from->inputs, inputs_size);
    copy->outputs = append_array(&cursor, from->outputs, outputs_size);
    copy->descriptors = append_array(&cursor, from->descriptors, descriptors_size);
    copy->definitions = append_array(&cursor, from->definitions, definitions_size);
    return &copy->public;
}

void dx9spv_module_destroy(dx9spv_module *copy)
{
    if (copy)
        module_of(copy)->allocator.release(module_of(copy)->allocator.context, copy);
}

static bool writes_varying(const dx9spv_module *vertex, const dx9spv_varying *input)
{
    for (uint32_t i = 0; i < vertex->output_count; i++) {
        const dx9spv_varying *output = &module_of(vertex)->outputs[i];
        if (output->location == input->location)
            return output->usage == input->usage && output->usage_index == input->usage_index;
    }
    return false;
}

int dx9spv_modules_fit(const dx9spv_module *vertex, const dx9spv_module *pixel)
{
    if (!vertex || !pixel || vertex->stage != DX9SPV_STAGE_VERTEX ||
        pixel->stage != DX9SPV_STAGE_PIXEL)
        return false;
    for (uint32_t i = 0; i < pixel->input_count; i++)
        if (!writes_varying(vertex, &module_of(pixel)->inputs[i]))
            return false;
    return true;
}

static void add_link(dx9spv_linkage *linkage, const dx9spv_varying *input, uint32_t location)
{
    linkage->location_mask |= 1U << location;
    linkage->usage[location] = (uint8_t)input->usage;
    linkage->usage_index[location] = (uint8_t)input->usage_index;
}

void dx9spv_link(const dx9spv_module *pixel, dx9spv_linkage *linkage)
{
    if (!linkage)
        return;
    *linkage = (dx9spv_linkage){.size = sizeof(*linkage)};
    const dx9spv_varying *input;
    for (uint32_t i = 0; (input = dx9spv_module_input(pixel, i)); i++)
        if (input->location < FIRST_RARE_LOCATION)
            add_link(linkage, input, input->location);
    for (uint32_t i = 0; (input = dx9spv_module_input(pixel, i)); i++)
        if (input->location >= FIRST_RARE_LOCATION)
            add_link(linkage, input, lowest_bit(~linkage->location_mask));
}
