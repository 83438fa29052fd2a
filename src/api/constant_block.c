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
struct source {
    dx9spv_register_set set;
    const char *registers;
    uint32_t count;
};

static void copy_in_place(const dx9spv_module *module, struct source source, char *elements,
                          uint32_t element_count)
{
    const uint32_t existing = register_count(&module_of(module)->constants, source.set);
    size_t count = source.count < element_count ? source.count : element_count;
    count = count < existing ? count : existing;
    if (count)
        memcpy(elements, source.registers, count * IR_ELEMENT_SIZE);
    memset(elements + count * IR_ELEMENT_SIZE, 0, (element_count - count) * IR_ELEMENT_SIZE);
}

static void copy_packed(const dx9spv_module *module, struct source source, char *element)
{
    for (uint32_t i = dx9spv_module_next_constant(module, source.set, 0); i != DX9SPV_NO_REGISTER;
         i = dx9spv_module_next_constant(module, source.set, i + 1), element += IR_ELEMENT_SIZE) {
        if (i < source.count)
            memcpy(element, source.registers + i * IR_ELEMENT_SIZE, IR_ELEMENT_SIZE);
        else
            memset(element, 0, IR_ELEMENT_SIZE);
    }
}

static void copy_float_definitions(const dx9spv_module *module, char *elements)
{
    const dx9spv_definition *definition;
    for (uint32_t i = 0; (definition = dx9spv_module_definition(module, i)); i++)
        if (definition->register_set == DX9SPV_REGISTER_SET_FLOAT)
            memcpy(elements + definition->register_index * IR_ELEMENT_SIZE, definition->words,
                   IR_ELEMENT_SIZE);
}

static void copy_bools(const struct constant_layout *layout, const dx9spv_registers *registers,
                       char *words)
{
    const uint32_t given = registers->bools ? registers->bool_count : 0;
    const uint32_t count = given < layout->int_count ? given : layout->int_count;
    for (uint32_t first = 0; first < layout->bool_elements * BOOLS_PER_ELEMENT; first += 32) {
        uint32_t word = 0;
        for (uint32_t i = first; i < first + 32 && i < count; i++)
            word |= (uint32_t)(registers->bools[i] != 0) << i % 32;
        memcpy(words + first / 8, &word, sizeof(word));
    }
}

void dx9spv_write_constants(const dx9spv_module *module, const dx9spv_registers *registers,
                            void *block)
{
    static const dx9spv_registers no_registers = {0};
    if (!module || !block || !module_of(module)->has_constant_block)
        return;
    registers = registers ? registers : &no_registers;
    const struct constant_layout *layout = &module_of(module)->constants;
    const bool is_packed = module->flags & DX9SPV_MODULE_PACKED_CONSTANTS;
    const bool is_indexed = module->flags & DX9SPV_MODULE_INDEXES_CONSTANTS;

    const struct source floats = {DX9SPV_REGISTER_SET_FLOAT, (const char *)registers->floats,
                                  registers->floats ? registers->float_count : 0};
    if (is_packed && !is_indexed)
        copy_packed(module, floats, block);
    else
        copy_in_place(module, floats, block, layout->float_elements);
    if (is_packed && is_indexed)
        copy_float_definitions(module, block);

    const struct source ints = {DX9SPV_REGISTER_SET_INT, (const char *)registers->ints,
                                registers->ints ? registers->int_count : 0};
    char *int_elements = (char *)block + layout->float_elements * IR_ELEMENT_SIZE;
    if (is_packed)
        copy_packed(module, ints, int_elements);
    else
        copy_in_place(module, ints, int_elements, layout->int_elements);
    copy_bools(layout, registers, int_elements + layout->int_elements * IR_ELEMENT_SIZE);
}
