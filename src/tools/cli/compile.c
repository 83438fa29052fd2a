/* dx9spv compile */
#include "tools/cli/batch.h"
#include "tools/cli/commands.h"
#include "tools/cli/flag_values.h"
#include "tools/cli/output.h"
#include "tools/cli/translation.h"

#include <stdlib.h>

#define SPIRV_MAGIC 0x07230203U

static enum status write_module(const struct input *input, const dx9spv_module *module,
                                const char *path)
{
    return write_output(input->messages, path, module->words,
                        module->word_count * sizeof(*module->words));
}

static enum status compile_effect_shader(const struct input *input, uint32_t index,
                                         const struct request *request, const char *folder)
{
    const struct shader shader = input_shader(input, index);
    const dx9spv_module *module = NULL;
    enum status status = translate_shader(input, &shader, request, &module);
    if (status != STATUS_OK)
        return status;
    char *name = effect_shader_file_name(index, module);
    char *path = join_path(folder, name);
    status = write_module(input, module, path);
    free(path);
    free(name);
    return status;
}

static enum status compile_effect(const struct input *input, const struct request *request,
                                  const char *folder)
{
    if (is_standard_stream(folder))
        return print_call_error("an effect needs a folder as its output, not standard output");
    if (make_folder(input->messages, folder) != STATUS_OK)
        return STATUS_FAILED;
    enum status status = STATUS_OK;
    for (uint32_t i = 0; i < input_shader_count(input); i++)
        status = worse_status(status, compile_effect_shader(input, i, request, folder));
    return status;
}

static enum status compile_file(struct input *input, const struct request *request)
{
    protect_input(request->operands[0]);
    enum status status = input_open(input, request->operands[0]);
    if (status != STATUS_OK)
        return status;
    if (input->effect)
        return compile_effect(input, request, request->output);
    const dx9spv_module *module = NULL;
    status = translate_shader(input, &input->shader, request, &module);
    return status == STATUS_OK ? write_module(input, module, request->output) : status;
}

/* Where the result of a file in the input folder goes. */
static char *mirrored_path(const struct request *request, const char *path, const char *suffix)
{
    const char *below = path + strlen(request->operands[0]);
    char *name = format_text("%s%s", below + is_path_separator(*below), suffix);
    char *output = join_path(request->output, name);
    free(name);
    return output;
}

static enum status compile_mirrored_shader(const struct input *input, const struct request *request,
                                           const char *output)
{
    const dx9spv_module *module = NULL;
    enum status status = translate_shader(input, &input->shader, request, &module);
    if (status != STATUS_OK)
        return status;
    char *folder = format_text("%.*s", folder_length(output), output);
    status = make_folder(input->messages, folder);
    free(folder);
    return status == STATUS_OK ? write_module(input, module, output) : status;
}

static enum status compile_folder_entry(struct input *input, const char *path,
                                        const struct request *request)
{
    enum status status = input_open(input, path);
    if (status != STATUS_OK)
        return status;
    char *output = mirrored_path(request, path, input->effect ? ".shaders" : ".spv");
    status = input->effect ? compile_effect(input, request, output)
                           : compile_mirrored_shader(input, request, output);
    free(output);
    return status;
}

static bool holds_spirv(const char *path)
{
    struct buffer start = heap_buffer();
    os_read_file(path, OS_REGULAR_ONLY, sizeof(uint32_t), &start);
    const bool has_magic = start.size == sizeof(uint32_t) && load_word(start.data) == SPIRV_MAGIC;
    buffer_free(&start);
    return has_magic;
}

struct output_folder {
    struct os_file identity;
    bool is_input_folder;
};

/* What an earlier run wrote into the input folder is no input. */
static bool is_not_output(const char *path, const struct os_file *file, const void *context)
{
    const struct output_folder *output = context;
    if (file->kind == OS_FOLDER)
        return !os_is_same_file(file, &output->identity);
    return !(output->is_input_folder && has_suffix(path, ".spv") && holds_spirv(path));
}

static enum status compile_folder(const struct request *request)
{
    if (is_standard_stream(request->output))
        return print_call_error("a folder needs a folder as its output, not standard output");
    if (make_folder(NULL, request->output) != STATUS_OK)
        return STATUS_FAILED;
    struct output_folder output = {0};
    struct os_file input;
    output.is_input_folder = os_examine(request->output, &output.identity) == 0 &&
                             os_examine(request->operands[0], &input) == 0 &&
                             os_is_same_file(&input, &output.identity);
    struct file_list files = {.wants = is_not_output, .context = &output};
    const enum status status = list_files(&files, request->operands, 1, "files");
    for (size_t i = 0; i < files.count; i++)
        protect_input(files.paths[i]);
    const struct batch result = run_on_files(&files, request, compile_folder_entry);
    printf("%zu translated, %zu failed\n", result.count - result.failed, result.failed);
    file_list_free(&files);
    return worse_status(status, result.status);
}

static enum status run(struct request *request)
{
    enum status status = prepare_linkage(request);
    if (status != STATUS_OK)
        return status;
    if (!is_standard_stream(request->operands[0]) && os_is_folder(request->operands[0]))
        return compile_folder(request);
    struct input input = input_create();
    status = compile_file(&input, request);
    input_destroy(&input);
    return status;
}

static const struct flag flags[] = {
    {"output", "OUT", "the file or folder to write", read_text, FIELD(output), .letter = 'o'},
    THREAD_COUNT_FLAG,
    {0},
};

const struct command compile_command = {
    .name = "compile",
    .usage = " [OPTION]... IN -o OUT.spv\n"
             "       dx9spv compile [OPTION]... DIR -o OUTDIR\n"
             "       dx9spv compile [OPTION]... EFFECT -o OUTDIR",
    .summary = "translate a shader, a folder of them or an effect to SPIR-V",
    .description =
        "Translates bytecode or assembly, told apart by content. - is standard input or\n"
        "output. Each file in DIR becomes OUTDIR/<file name>.spv, and a bad one does not\n"
        "stop the rest. Each shader of a compiled effect becomes a file in OUTDIR.\n",
    .examples = "  dx9spv compile water.pso -o water.spv\n"
                "  dx9spv compile --float strict --uniform-state all shaders/ -o spirv/\n"
                "  dx9spv compile --link water.pso water.vso -o water.vert.spv\n",
    .operands = ONE_OPERAND,
    .needs_output = true,
    .flags = flags,
    .shared_flags = {&preprocessor_flags, &translation_flags, &linkage_flags, &state_flags},
    .run = run,
};
