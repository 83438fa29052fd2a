/* dx9spv assemble */
#include "tools/cli/commands.h"
#include "tools/cli/flag_values.h"
#include "tools/cli/input.h"
#include "tools/cli/output.h"

static enum status assemble_file(struct input *input, const char *path, const char *output)
{
    const enum status status = input_open(input, path);
    if (status != STATUS_OK)
        return status;
    if (input->effect)
        return print_error(input->messages, input->name, "this is a compiled effect, not assembly");
    const struct shader *shader = &input->shader;
    if (shader->assembly)
        return write_output(input->messages, output, shader->bytecode, shader->size);
    /* The library can name most other kinds of file. */
    const char *text = NULL;
    const dx9spv_result result =
        dx9spv_disassemble(input->compiler, shader->bytecode, shader->size, &text);
    if (result != DX9SPV_OK)
        return input_report(input, shader, result);
    return print_error(input->messages, input->name,
                       "this is bytecode already; 'dx9spv dump --asm' gives its assembly");
}

static enum status run(struct request *request)
{
    protect_input(request->operands[0]);
    struct input input = input_create();
    const enum status status = assemble_file(&input, request->operands[0], request->output);
    input_destroy(&input);
    return status;
}

static const struct flag flags[] = {
    {"output", "OUT", "the file to write", read_text, FIELD(output), .letter = 'o'},
    {0},
};

const struct command assemble_command = {
    .name = "assemble",
    .usage = " [OPTION]... IN -o OUT",
    .summary = "turn Direct3D 9 assembly into bytecode",
    .description = "Turns Direct3D 9 assembly into bytecode. - is standard input or output.\n",
    .examples = "  dx9spv assemble water.asm -o water.pso\n",
    .operands = ONE_OPERAND,
    .needs_output = true,
    .flags = flags,
    .shared_flags = {&preprocessor_flags},
    .run = run,
};
