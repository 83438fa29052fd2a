/* dx9spv dump */
#include "tools/cli/commands.h"
#include "tools/cli/flag_values.h"
#include "tools/cli/reflect.h"
#include "tools/cli/translation.h"
#include "tools/print/printable.h"

#include <spirv-tools/libspirv.h>

static enum status print_spirv(const struct input *input, const dx9spv_module *module)
{
    spv_context context = need_memory(spvContextCreate(SPV_ENV_UNIVERSAL_1_6));
    const uint32_t style =
        SPV_BINARY_TO_TEXT_OPTION_FRIENDLY_NAMES | SPV_BINARY_TO_TEXT_OPTION_INDENT;
    spv_text text = NULL;
    spv_diagnostic diagnostic = NULL;
    enum status status = STATUS_OK;
    if (spvBinaryToText(context, module->words, module->word_count, style, &text, &diagnostic) ==
        SPV_SUCCESS)
        print_escaped_lines(stdout, text->str);
    else
        status = print_error(input->messages, input->name, "SPIRV-Tools cannot read the module: %s",
                             diagnostic ? diagnostic->error : "it gives no reason");
    spvTextDestroy(text);
    spvDiagnosticDestroy(diagnostic);
    spvContextDestroy(context);
    return status;
}

static enum status print_text(const struct input *input, const struct shader *shader,
                              dx9spv_result result, const char *text)
{
    if (result == DX9SPV_OK)
        print_escaped_lines(stdout, text);
    return input_report(input, shader, result);
}

static enum status print_shader(const struct input *input, const struct shader *shader,
                                const struct request *request)
{
    const char *text = NULL;
    if (request->dump_formats == DUMP_ASSEMBLY) {
        const dx9spv_result result =
            dx9spv_disassemble(input->compiler, shader->bytecode, shader->size, &text);
        return print_text(input, shader, result, text);
    }
    const dx9spv_module *module = NULL;
    const enum status status = translate_shader(input, shader, request, &module);
    if (status != STATUS_OK)
        return status;
    if (request->dump_formats != DUMP_IR)
        return print_spirv(input, module);
    const dx9spv_result result = dx9spv_print_ir(input->compiler, &text);
    return print_text(input, shader, result, text);
}

static enum status print_preshader(const struct input *input, const dx9spv_preshader *preshader)
{
    printf("// preshader %u, at byte %zu\n", preshader->index, preshader->offset);
    const char *text = NULL;
    const dx9spv_result result = dx9spv_print_preshader(input->compiler, preshader, &text);
    const enum status status = print_text(input, NULL, result, text);
    putchar('\n');
    return status;
}

static enum status print_effect(const struct input *input, const struct request *request)
{
    const dx9spv_effect *effect = input->effect;
    const bool is_assembly = request->dump_formats == DUMP_ASSEMBLY;
    enum status status = STATUS_OK;
    for (uint32_t i = 0; i < effect->shader_count; i++) {
        const struct shader shader = input_shader(input, i);
        printf("%s shader %u, at byte %zu", is_assembly ? "//" : ";", i, shader.offset);
        if (effect->shaders[i]->preshader)
            printf(", with preshader %u", effect->shaders[i]->preshader->index);
        putchar('\n');
        status = worse_status(status, print_shader(input, &shader, request));
        putchar('\n');
    }
    for (uint32_t i = 0; is_assembly && i < effect->preshader_count; i++)
        status = worse_status(status, print_preshader(input, effect->preshaders[i]));
    return status;
}

static enum status dump_file(struct input *input, const struct request *request)
{
    const enum status status = input_open(input, request->operands[0]);
    if (status != STATUS_OK)
        return status;
    if (request->dump_formats == DUMP_REFLECTION)
        return input->effect ? print_effect_reflection(input, request)
                             : print_shader_reflection(input, request);
    return input->effect ? print_effect(input, request)
                         : print_shader(input, &input->shader, request);
}

static enum status run(struct request *request)
{
    enum status status = prepare_linkage(request);
    if (status != STATUS_OK)
        return status;
    struct input input = input_create();
    status = dump_file(&input, request);
    input_destroy(&input);
    return status;
}

static const struct flag flags[] = {
    {"spirv", NULL, "SPIR-V text (the default)", read_bits, FIELD(dump_formats),
     .bits = DUMP_SPIRV},
    {"asm", NULL, "Direct3D 9 assembly", read_bits, FIELD(dump_formats), .bits = DUMP_ASSEMBLY},
    {"ir", NULL, "the SSA IR", read_bits, FIELD(dump_formats), .bits = DUMP_IR},
    {"reflect", NULL, "what the shader reads and writes, as JSON", read_bits, FIELD(dump_formats),
     .bits = DUMP_REFLECTION},
    {0},
};

const struct command dump_command = {
    .name = "dump",
    .usage = " [--spirv|--asm|--ir|--reflect] [OPTION]... IN",
    .summary = "print a shader or an effect as assembly, IR, SPIR-V text or JSON",
    .description = "Prints one stage of the translation. IN is bytecode, assembly or a compiled\n"
                   "effect, and - is standard input.\n",
    .examples = "  dx9spv dump --asm water.pso\n"
                "  dx9spv dump --fog linear --fog-end 100 water.pso\n",
    .operands = ONE_OPERAND,
    .flags = flags,
    .shared_flags = {&translation_flags, &linkage_flags, &state_flags},
    .run = run,
};
