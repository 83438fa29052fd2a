/* Tells which constants a module reads, and fills its block. */
#include "api/module.h"

uint32_t dx9spv_module_next_constant(const dx9spv_module *module, dx9spv_register_set set,
                                     uint32_t first)
{
    if (!module || (uint32_t)set > DX9SPV_REGISTER_SET_FLOAT)
        return DX9SPV_NO_REGISTER;
    const struct constant_layout *layout = &module_of(module)->constants;
    if (first >= register_count(layout, set))
        return DX9SPV_NO_REGISTER;
    const uint32_t base = first_key(layout, set);
    const uint32_t end = base + register_count(layout, set);
    const uint32_t key = next_bit(module_of(module)->read_constants, base + first, end);
    return key < end ? key - base : DX9SPV_NO_REGISTER;
}

/* The application's registers of one set, four words to each. */
struct register_array {
    const char *bytes;
    uint32_t count;
};

static struct register_array register_array(const void *registers, uint32_t given,
                                            uint32_t existing)
{
    if (!registers)
        return (struct register_array){"", 0};
    return (struct register_array){registers, given < existing ? given : existing};
}

static void copy_in_place(struct register_array source, char *elements, size_t element_count)
{
    const size_t count = source.count < element_count ? source.count : element_count;
    if (count)
        memcpy(elements, source.bytes, count * IR_ELEMENT_SIZE);
    if (count < element_count)
        memset(elements + count * IR_ELEMENT_SIZE, 0, (element_count - count) * IR_ELEMENT_SIZE);
}

/* Copies the first `element_count` registers that are in `read`, which has so many. */
static void copy_packed(struct register_array source, const uint64_t *read, char *element,
                        size_t element_count)
{
    const char *end = element + element_count * IR_ELEMENT_SIZE;
    for (size_t first = 0; element < end; first += 64) {
        for (uint64_t left = *read++; left && element < end; left &= left - 1) {
            const size_t index = first + lowest_bit(left);
            if (index < source.count)
                memcpy(element, source.bytes + index * IR_ELEMENT_SIZE, IR_ELEMENT_SIZE);
            else
                memset(element, 0, IR_ELEMENT_SIZE);
            element += IR_ELEMENT_SIZE;
        }
    }
}

static void copy_float_definitions(const struct module *module, char *elements)
{
    const dx9spv_definition *definitions = module->definitions;
    for (uint32_t i = 0; i < module->public.definition_count; i++)
        if (definitions[i].register_set == DX9SPV_REGISTER_SET_FLOAT)
            memcpy(elements + definitions[i].register_index * IR_ELEMENT_SIZE, definitions[i].words,
                   IR_ELEMENT_SIZE);
}

static void write_floats(const struct module *module, const dx9spv_registers *registers,
                         char *block)
{
    const struct constant_layout *layout = &module->constants;
    const struct register_array floats =
        register_array(registers->floats, registers->float_count, layout->float_count);
    const bool is_packed = module->public.flags & DX9SPV_MODULE_PACKED_CONSTANTS;
    const bool is_indexed = module->public.flags & DX9SPV_MODULE_INDEXES_CONSTANTS;
    if (is_packed && !is_indexed)
        copy_packed(floats, module->read_constants, block, layout->float_elements);
    else
        copy_in_place(floats, block, layout->float_elements);
    if (is_packed && is_indexed)
        copy_float_definitions(module, block);
}

static void write_bools(const struct constant_layout *layout, const dx9spv_registers *registers,
                        char *words)
{
    const uint32_t count =
        register_array(registers->bools, registers->bool_count, layout->int_count).count;
    for (uint32_t first = 0; first < layout->bool_elements * BOOLS_PER_ELEMENT; first += 32) {
        uint32_t word = 0;
        for (uint32_t i = first; i < first + 32 && i < count; i++)
            word |= (uint32_t)(registers->bools[i] != 0) << i % 32;
        memcpy(words + first / 8, &word, sizeof(word));
    }
}

static void write_ints_and_bools(const struct module *module, const dx9spv_registers *registers,
                                 char *block)
{
    const struct constant_layout *layout = &module->constants;
    const struct register_array ints =
        register_array(registers->ints, registers->int_count, layout->int_count);
    /* There is a multiple of 64 floats, so the integers' keys begin a word. */
    const uint64_t *read = module->read_constants + first_key(layout, DX9SPV_REGISTER_SET_INT) / 64;
    if (module->public.flags & DX9SPV_MODULE_PACKED_CONSTANTS)
        copy_packed(ints, read, block, layout->int_elements);
    else
        copy_in_place(ints, block, layout->int_elements);
    write_bools(layout, registers, block + layout->int_elements * IR_ELEMENT_SIZE);
}

static const dx9spv_registers no_registers = {0};

void dx9spv_write_constants(const dx9spv_module *module, const dx9spv_registers *registers,
                            void *block)
{
    if (!module || !block || !module_of(module)->has_constant_block)
        return;
    registers = registers ? registers : &no_registers;
    const struct constant_layout *layout = &module_of(module)->constants;
    write_floats(module_of(module), registers, block);
    if (layout->int_elements + layout->bool_elements > 0 &&
        !(module->flags & DX9SPV_MODULE_SPLIT_CONSTANTS))
        write_ints_and_bools(module_of(module), registers,
                             (char *)block + layout->float_elements * IR_ELEMENT_SIZE);
}

void dx9spv_write_integers(const dx9spv_module *module, const dx9spv_registers *registers,
                           void *block)
{
    if (module && block && module_of(module)->has_integer_block)
        write_ints_and_bools(module_of(module), registers ? registers : &no_registers, block);
}
