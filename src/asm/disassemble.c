#include "asm/disassemble.h"

#include "asm/spelling.h"
#include "base/float_text.h"
#include "bytecode/names.h"
#include "bytecode/reader.h"

/* With this bound no line reaches 256 bytes, so the text stays within DX9SPV_MAX_TEXT_SIZE. */
enum { MAX_INDENT = 8 };

struct printer {
    struct buffer *text;
    struct buffer *offsets;
    void (*revise)(const struct printed_line *line);
    enum profile profile;
    uint32_t depth;
};

/* ---- Operands ---- */

static void print_name(const struct printer *printer, uint32_t token)
{
    char name[REGISTER_TEXT_SIZE];
    format_register(name, token, printer->profile);
    buffer_printf(printer->text, "%s", name);
}

static void print_swizzle(const struct printer *printer, uint32_t token)
{
    if (source_swizzle(token) != SWIZZLE_XYZW)
        buffer_printf(printer->text, ".%s", swizzle_letters(token).text);
}

static void print_index(const struct printer *printer, uint32_t token, uint32_t address)
{
    if (!(token & OPERAND_RELATIVE))
        return;
    buffer_printf(printer->text, "[");
    print_name(printer, address);
    print_swizzle(printer, address);
    buffer_printf(printer->text, "]");
}

static void print_source(const struct printer *printer, uint32_t token, uint32_t address)
{
    const struct modifier_spelling *modifier = &modifier_spellings[source_modifier(token)];
    buffer_printf(printer->text, "%s", modifier->prefix);
    print_name(printer, token);
    buffer_printf(printer->text, "%s", modifier->suffix);
    print_index(printer, token, address);
    print_swizzle(printer, token);
}

static void print_destination(const struct printer *printer, const struct instruction *instruction)
{
    print_name(printer, instruction->destination);
    print_index(printer, instruction->destination, instruction->destination_address);
    const uint32_t mask = write_mask(instruction->destination);
    if (mask != MASK_ALL || mask != unwritten_mask(instruction->opcode))
        buffer_printf(printer->text, ".%s", mask_letters(mask).text);
}

static void print_literal(const struct printer *printer, enum opcode opcode, uint32_t value)
{
    char number[FLOAT_TEXT_SIZE];
    if (opcode == OP_DEF) {
        format_float(number, value);
        buffer_printf(printer->text, ", %s", number);
    } else if (opcode == OP_DEFB && value <= 1) {
        buffer_printf(printer->text, ", %s", value ? "true" : "false");
    } else {
        buffer_printf(printer->text, ", %d", (int)value);
    }
}

/* ---- Mnemonics ---- */

static void print_suffix(const struct printer *printer, const char *suffix)
{
    if (*suffix)
        buffer_printf(printer->text, "_%s", suffix);
}

static void print_declaration(const struct printer *printer, const struct instruction *dcl)
{
    const uint32_t token = dcl->literals[0];
    const enum register_type type = register_type(dcl->destination);
    const bool needs_usage = !is_pixel_profile(printer->profile) ||
                             (printer->profile >= PS_3_0 && type == REGISTER_INPUT);
    if (type == REGISTER_SAMPLER) {
        if (declared_sampler_type(token) <= SAMPLER_VOLUME)
            print_suffix(printer, sampler_type_names[declared_sampler_type(token)]);
    } else if ((needs_usage || token != OPERAND_MARK) && declared_usage(token) < USAGE_COUNT) {
        print_suffix(printer, usage_names[declared_usage(token)]);
        if (declared_usage_index(token))
            buffer_printf(printer->text, "%u", declared_usage_index(token));
    }
}

static void print_mnemonic(const struct printer *printer, const struct instruction *instruction)
{
    const uint32_t control = instruction_control(instruction->token);
    buffer_printf(printer->text, "%s", instruction_name(instruction, printer->profile));
    if (has_comparison(instruction->opcode) && control <= COMPARISON_LE)
        print_suffix(printer, comparison_names[control]);
    if (instruction->opcode == OP_DCL)
        print_declaration(printer, instruction);
    print_suffix(printer, shift_names[instruction->destination >> RESULT_SHIFT_SHIFT & 0xf]);
    for (uint32_t flag = 0; flag < RESULT_FLAG_COUNT; flag++)
        if (instruction->destination & RESULT_SATURATE << flag)
            print_suffix(printer, result_flag_names[flag]);
}

/* ---- Lines ---- */

static void print_instruction(const struct printer *printer, const struct instruction *instruction)
{
    const struct opcode_info *info = &opcode_table[instruction->opcode];
    if (instruction->token & INSTRUCTION_COISSUED)
        buffer_printf(printer->text, "+");
    if (instruction->token & INSTRUCTION_PREDICATED) {
        buffer_printf(printer->text, "(");
        print_source(printer, instruction->predicate & ~OPERAND_RELATIVE, 0);
        buffer_printf(printer->text, ") ");
    }
    print_mnemonic(printer, instruction);
    if (info->has_destination) {
        buffer_printf(printer->text, " ");
        print_destination(printer, instruction);
    }
    for (uint32_t i = 0; i < instruction->source_count; i++) {
        buffer_printf(printer->text, "%s", i || info->has_destination ? ", " : " ");
        print_source(printer, instruction->sources[i], instruction->source_addresses[i]);
    }
    for (uint32_t i = 0; info->kind == KIND_DEFINITION && i < info->literal_count; i++)
        print_literal(printer, instruction->opcode, instruction->literals[i]);
}

static void print_indent(struct printer *printer, enum opcode opcode)
{
    const bool closes = opcode == OP_ENDIF || opcode == OP_ENDLOOP || opcode == OP_ENDREP;
    const bool opens =
        opcode == OP_IF || opcode == OP_IF_COMP || opcode == OP_LOOP || opcode == OP_REP;
    if ((closes || opcode == OP_ELSE) && printer->depth)
        printer->depth--;
    const uint32_t depth = printer->depth < MAX_INDENT ? printer->depth : MAX_INDENT;
    buffer_printf(printer->text, "%*s", (int)depth * 2, "");
    printer->depth += opens || opcode == OP_ELSE;
}

static void print_line(struct printer *printer, const struct reader *reader,
                       const struct instruction *instruction)
{
    const uint32_t offset = instruction->offset;
    print_indent(printer, instruction->opcode);
    const struct printed_line line = {printer->text, printer->text->size, printer->profile,
                                      reader->bytes + offset, reader->offset - offset};
    print_instruction(printer, instruction);
    if (printer->revise && !printer->text->failed)
        printer->revise(&line);
    if (printer->offsets)
        buffer_append(printer->offsets, &offset, sizeof(offset));
    buffer_printf(printer->text, "\n");
}

static bool print_shader(struct printer printer, const void *bytecode, size_t size,
                         struct diagnostics *diagnostics)
{
    struct reader reader;
    if (!reader_open(&reader, bytecode, size, diagnostics))
        return false;
    printer.profile = reader.profile;
    buffer_clear(printer.text);
    buffer_printf(printer.text, "%s\n", profile_table[reader.profile].name);
    for (uint32_t count = 0; !printer.text->failed; count++) {
        struct instruction instruction;
        const enum read_status status = read_instruction(&reader, &instruction);
        if (status != READ_INSTRUCTION)
            return status == READ_END;
        if (count == DX9SPV_MAX_INSTRUCTIONS)
            return report_too_many_instructions(diagnostics, at_byte(instruction.offset));
        print_line(&printer, &reader, &instruction);
    }
    return report_out_of_memory(diagnostics);
}

bool disassemble_lines(const void *bytecode, size_t size, struct buffer *text,
                       struct buffer *offsets, struct diagnostics *diagnostics)
{
    if (offsets)
        buffer_clear(offsets);
    const struct printer printer = {.text = text, .offsets = offsets};
    return print_shader(printer, bytecode, size, diagnostics) &&
           (!offsets || !offsets->failed || report_out_of_memory(diagnostics));
}

bool disassemble_revised(const void *bytecode, size_t size, struct buffer *text,
                         void (*revise)(const struct printed_line *line),
                         struct diagnostics *diagnostics)
{
    const struct printer printer = {.text = text, .revise = revise};
    return print_shader(printer, bytecode, size, diagnostics);
}
