/* dx9spv dump */
#include "base/float_text.h"
#include "tools/cli/commands.h"
#include "tools/cli/flag_values.h"
#include "tools/cli/includes.h"
#include "tools/cli/reflect.h"
#include "tools/cli/translation.h"
#include "tools/inspect/listing.h"
#include "tools/inspect/passes.h"
#include "tools/inspect/source_view.h"
#include "tools/inspect/spirv_text.h"
#include "tools/inspect/summary.h"
#include "tools/os/memory.h"
#include "tools/os/paths.h"
#include "tools/runner/listing.h"

#include <stdlib.h>

enum view {
    VIEW_SPIRV = 0x1,
    VIEW_ASSEMBLY = 0x2,
    VIEW_IR = 0x4,
    VIEW_REFLECTION = 0x8,
    VIEW_SUMMARY = 0x10
};
enum color_choice { COLOR_AUTO, COLOR_ALWAYS, COLOR_NEVER };

static struct {
    uint32_t view; /* a bit for each that was asked for, of which check allows one */
    uint32_t color;
    bool shows_source;
    bool shows_names;
    const char *technique;
    const char *pass;
    const char *shader;
} settings;

static const struct word stage_words[] = {
    {"vertex", DX9SPV_STAGE_VERTEX}, {"pixel", DX9SPV_STAGE_PIXEL}, {0}};

static bool picks_some(void)
{
    return settings.technique || settings.pass || settings.shader;
}

static bool is_picked_shader(uint32_t index, dx9spv_stage stage)
{
    int64_t number;
    if (!settings.shader || strcmp(settings.shader, word_for(stage_words, stage)) == 0)
        return true;
    return integer_from_text(settings.shader, strlen(settings.shader), &number) && number == index;
}

static const char *comment_mark(void)
{
    return settings.view == VIEW_ASSEMBLY || settings.shows_source ? "//" : ";";
}

static enum language code_language(void)
{
    return settings.view == VIEW_IR ? LANGUAGE_IR : LANGUAGE_SPIRV;
}

/* ---- One shader ---- */

/* The IR or the SPIR-V of the module that the compiler has just made. */
static enum status append_code(struct buffer *code, const struct input *input,
                               const dx9spv_module *module)
{
    if (settings.view == VIEW_SPIRV) {
        if (append_spirv_text(code, module))
            return STATUS_OK;
        return print_error(input->messages, input->name, "%s", (const char *)code->data);
    }
    const char *text = NULL;
    const dx9spv_result result = dx9spv_print_ir(input->compiler, &text);
    if (result == DX9SPV_OK)
        buffer_printf(code, "%s", text);
    return input_report(input, NULL, result);
}

/* NULL where there are no names to show. */
static const dx9spv_constant_table *read_names(const struct input *input,
                                               const struct shader *shader)
{
    const dx9spv_constant_table *table = NULL;
    if (settings.shows_names && shader->bytecode) {
        const dx9spv_result result =
            dx9spv_read_constant_table(input->compiler, shader->bytecode, shader->size, &table);
        /* A translation with names has already warned of a broken table. */
        if (settings.view == VIEW_ASSEMBLY && result == DX9SPV_OK)
            input_report(input, shader, result);
    }
    return table;
}

/* `code` is NULL for the assembly alone. */
static enum status print_assembly(const struct input *input, const struct shader *shader,
                                  const char *code)
{
    const char *text = NULL;
    const enum status status = input_report(
        input, shader, dx9spv_disassemble(input->compiler, shader->bytecode, shader->size, &text));
    if (status == STATUS_OK && code)
        print_source_view(text, read_names(input, shader), code_language(), code);
    else if (status == STATUS_OK)
        print_listing(text, read_names(input, shader));
    return status;
}

/* A fixed-function stage has no bytecode. */
static enum status print_module(const struct input *input, const struct shader *shader,
                                const dx9spv_module *module)
{
    if (settings.view == VIEW_SUMMARY) {
        print_shader_summary(module, shader->bytecode, read_names(input, shader));
        return STATUS_OK;
    }
    if (settings.view == VIEW_ASSEMBLY)
        return shader->bytecode ? print_assembly(input, shader, NULL) : STATUS_OK;
    struct buffer code = heap_buffer();
    enum status status = append_code(&code, input, module);
    if (status == STATUS_OK && settings.shows_source && shader->bytecode)
        status = print_assembly(input, shader, code.data);
    else if (status == STATUS_OK)
        paint_code(code_language(), code.data, code.size);
    buffer_free(&code);
    return status;
}

static enum status print_shader(const struct input *input, const struct shader *shader,
                                const struct request *request)
{
    const dx9spv_module *module = NULL;
    const enum status status = settings.view == VIEW_ASSEMBLY
                                   ? STATUS_OK
                                   : translate_shader(input, shader, request, &module);
    return status == STATUS_OK ? print_module(input, shader, module) : status;
}

/* ---- Effects ---- */

static enum status print_preshader(const struct input *input, const dx9spv_preshader *preshader)
{
    char *heading =
        format_text("// preshader %u, at byte %zu\n", preshader->index, preshader->offset);
    paint_text(PAINT_HEADING, heading);
    free(heading);
    const char *text = NULL;
    const dx9spv_result result = dx9spv_print_preshader(input->compiler, preshader, &text);
    if (result == DX9SPV_OK)
        paint_code(LANGUAGE_ASSEMBLY, text, strlen(text));
    putchar('\n');
    return input_report(input, NULL, result);
}

static enum status print_effect_shader(const struct input *input,
                                       const dx9spv_effect_shader *picked,
                                       const struct shader_uses *uses,
                                       const struct request *request)
{
    struct buffer heading = heap_buffer();
    append_shader_uses(&heading, input->effect, uses, comment_mark());
    buffer_printf(&heading, "%s shader %u, at byte %zu", comment_mark(), picked->index,
                  picked->offset);
    if (picked->preshader)
        buffer_printf(&heading, ", with preshader %u", picked->preshader->index);
    buffer_printf(&heading, "\n");
    paint_text(PAINT_HEADING, heading.data);
    buffer_free(&heading);
    enum status status = STATUS_OK;
    /* Where fxc puts it, so that the text of one shader still assembles. */
    if (picked->preshader && settings.view == VIEW_ASSEMBLY && picks_some())
        status = print_preshader(input, picked->preshader);
    const struct shader shader = input_shader(input, picked->index);
    status = worse_status(status, print_shader(input, &shader, request));
    putchar('\n');
    return status;
}

static enum status report_no_match(const struct input *input, const char *what, const char *wanted)
{
    return print_error(input->messages, input->name,
                       "found no %s%s%s%s; 'dump --summary' shows what there is", what,
                       wanted ? " '" : "", wanted ? wanted : "", wanted ? "'" : "");
}

static enum status print_effect_shaders(const struct input *input, const struct buffer *passes,
                                        const struct request *request)
{
    const dx9spv_effect *effect = input->effect;
    struct shader_uses *uses = find_shader_uses(effect, passes);
    enum status status = STATUS_OK;
    bool has_match = !picks_some();
    for (uint32_t i = 0; i < effect->shader_count; i++) {
        if ((!uses[i].count && (settings.technique || settings.pass)) ||
            !is_picked_shader(i, effect->shaders[i]->stage))
            continue;
        has_match = true;
        status =
            worse_status(status, print_effect_shader(input, effect->shaders[i], &uses[i], request));
    }
    free(uses);
    const bool shows_preshaders = settings.view == VIEW_ASSEMBLY && !picks_some();
    for (uint32_t i = 0; shows_preshaders && i < effect->preshader_count; i++)
        status = worse_status(status, print_preshader(input, effect->preshaders[i]));
    return has_match ? status : report_no_match(input, "shader", settings.shader);
}

static enum status print_effect(const struct input *input, const struct request *request)
{
    struct buffer passes = heap_buffer();
    enum status status = STATUS_OK;
    if (!pick_passes(&passes, input->effect, settings.technique, settings.pass))
        status = report_no_match(input, "technique", settings.technique);
    else if (settings.pass && !passes.size)
        status = report_no_match(input, "pass", settings.pass);
    else if (settings.view == VIEW_SUMMARY && !settings.shader)
        print_effect_summary(input->effect, &passes);
    else
        status = print_effect_shaders(input, &passes, request);
    buffer_free(&passes);
    return status;
}

/* ---- Tests ---- */

struct test_dump {
    const char *name;
    struct json json;
    uint32_t module_count;
    bool has_match;
    enum status status;
};

static void reflect_test_module(struct json *json, const struct listed_module *listed)
{
    struct reflection reflection = {.module = listed->module};
    if (listed->bytecode)
        dx9spv_read_constant_table(listed->compiler, listed->bytecode, listed->bytecode_size,
                                   &reflection.table);
    json_begin_object(json, NULL, JSON_LINES);
    json_integer(json, "draw", listed->draw);
    json_integer(json, "line", listed->line);
    print_shader_members(json, &reflection);
    json_end_object(json);
}

static bool print_test_module(void *context, const struct listed_module *listed)
{
    struct test_dump *dump = context;
    const uint32_t index = dump->module_count++;
    if (!is_picked_shader(index, listed->module->stage))
        return true;
    dump->has_match = true;
    if (settings.view == VIEW_REFLECTION) {
        reflect_test_module(&dump->json, listed);
        return true;
    }
    char *heading =
        format_text("%s shader %u, of draw %u in line %u: %s %s\n", comment_mark(), index,
                    listed->draw, listed->line, word_for(stage_words, listed->module->stage),
                    listed->bytecode ? "shader" : "stage, fixed-function");
    paint_text(PAINT_HEADING, heading);
    free(heading);
    const struct input input = {.compiler = listed->compiler, .name = dump->name};
    const struct shader shader = {.bytecode = listed->bytecode, .size = listed->bytecode_size};
    dump->status = worse_status(dump->status, print_module(&input, &shader, listed->module));
    putchar('\n');
    return true;
}

static enum status print_test(struct input *input, const char *path, const struct request *request)
{
    input->name = path;
    const int error =
        os_read_file(path, OS_ANY_FILE, (size_t)DX9SPV_MAX_TEXT_SIZE + 1, &input->file);
    if (error)
        return print_system_error(NULL, path, "read", error);
    const struct harness_settings translation = {
        .options = request->options,
        .layouts = {requested_layout(request, DX9SPV_STAGE_VERTEX),
                    requested_layout(request, DX9SPV_STAGE_PIXEL)},
    };
    struct test_dump dump = {.name = path, .has_match = !settings.shader};
    if (settings.view == VIEW_REFLECTION) {
        begin_reflection(&dump.json, "test");
        json_begin_array(&dump.json, "shaders", JSON_LINES);
    }
    struct buffer errors = heap_buffer();
    if (!list_test_modules(path, input->file.data, input->file.size, &translation,
                           print_test_module, &dump, &errors))
        dump.status = STATUS_FAILED;
    else if (!dump.has_match)
        dump.status = report_no_match(input, "shader", settings.shader);
    release_messages(&errors);
    if (settings.view == VIEW_REFLECTION) {
        json_end_array(&dump.json);
        json_end_object(&dump.json);
    }
    return dump.status;
}

/* ---- The command ---- */

static enum status dump_file(struct input *input, const struct request *request)
{
    const char *path = request->operands[0];
    const bool is_test = has_suffix(path, ".shader_test");
    const enum status status = is_test ? STATUS_OK : input_open(input, path);
    if (status != STATUS_OK)
        return status;
    if (!input->effect && (settings.technique || settings.pass || (settings.shader && !is_test)))
        return print_error(
            NULL, input_name(path),
            "--technique, --pass and --shader pick from an effect, which this is not");
    if (is_test)
        return print_test(input, path, request);
    if (settings.view == VIEW_REFLECTION)
        return input->effect ? print_effect_reflection(input, request)
                             : print_shader_reflection(input, request);
    return input->effect ? print_effect(input, request)
                         : print_shader(input, &input->shader, request);
}

static enum status check(const struct request *request)
{
    (void)request;
    if (settings.view & (settings.view - 1))
        return print_call_error("give just one of --asm, --ir, --spirv, --reflect and --summary");
    if (settings.shows_source && settings.view & ~(uint32_t)(VIEW_SPIRV | VIEW_IR))
        return print_call_error("--source goes with --spirv or --ir");
    if (settings.view == VIEW_REFLECTION && picks_some())
        return print_call_error(
            "--reflect shows everything, and takes no --technique, --pass or --shader");
    if (settings.view <= VIEW_SPIRV && !can_print_spirv)
        return print_call_error("this build lacks SPIRV-Tools, so it cannot print SPIR-V as text; "
                                "use --ir, or 'compile' and spirv-dis");
    return STATUS_OK;
}

/* What goes into a pipe has neither colour nor names unless they are asked for, as scripts read it.
 */
static void settle_appearance(dx9spv_options *options)
{
    const char *no_color = getenv("NO_COLOR");
    use_color(settings.color == COLOR_ALWAYS ||
              (settings.color == COLOR_AUTO && os_shows_color(stdout) && !(no_color && *no_color)));
    settings.shows_names |= os_is_terminal(stdout) || settings.color == COLOR_ALWAYS ||
                            settings.shows_source || settings.view == VIEW_SUMMARY ||
                            options->flags & DX9SPV_OPTION_DEBUG_NAMES;
    /* These two tell the module's size, which names would change. */
    if (settings.shows_names && settings.view != VIEW_REFLECTION && settings.view != VIEW_SUMMARY)
        options->flags |= DX9SPV_OPTION_DEBUG_NAMES;
    if (settings.shows_source)
        options->flags |= DX9SPV_OPTION_DEBUG_SOURCE;
}

static enum status run(struct request *request)
{
    settings.view = settings.view ? settings.view : VIEW_SPIRV;
    enum status status = prepare_linkage(request);
    if (status != STATUS_OK)
        return status;
    settle_appearance(&request->options);
    struct input input = input_create();
    status = dump_file(&input, request);
    input_destroy(&input);
    return status;
}

static const struct word color_words[] = {
    {"auto", COLOR_AUTO}, {"always", COLOR_ALWAYS}, {"never", COLOR_NEVER}, {0}};

#define VIEW_FLAG(name, bit, help)                                                                 \
    {                                                                                              \
        name, NULL, help, read_bits, .variable = &settings.view, .bits = (bit)                     \
    }

static const struct flag flags[] = {
    VIEW_FLAG("spirv", VIEW_SPIRV, "SPIR-V text (the default)"),
    VIEW_FLAG("asm", VIEW_ASSEMBLY, "Direct3D 9 assembly"),
    VIEW_FLAG("ir", VIEW_IR, "the SSA IR"),
    VIEW_FLAG("reflect", VIEW_REFLECTION, "what the shader reads and writes, as JSON"),
    VIEW_FLAG("summary", VIEW_SUMMARY, "the shader or the effect on one screen"),
    {"source", NULL, "each instruction above the SPIR-V or the IR that it became", read_switch,
     .variable = &settings.shows_source},
    {"technique", "NAME", "only this technique of an effect, by name or number", read_text,
     .variable = &settings.technique},
    {"pass", "NAME", "only this pass, by name or number", read_text, .variable = &settings.pass},
    {"shader", "WHICH", "only the shader with this number, or 'vertex' or 'pixel'", read_text,
     .variable = &settings.shader},
    {"names", NULL, "show the constant table and its names, as on a terminal", read_switch,
     .variable = &settings.shows_names},
    {"color", "WHEN", "colour; auto is on a terminal, unless NO_COLOR is set", read_word,
     .variable = &settings.color, .words = color_words},
    {0},
};

const struct command dump_command = {
    .name = "dump",
    .usage = " [--spirv|--asm|--ir|--reflect|--summary] [OPTION]... IN",
    .summary = "print a shader or an effect as assembly, IR, SPIR-V text or JSON",
    .description = "Prints one stage of the translation. IN is bytecode, assembly, a compiled\n"
                   "effect or a .shader_test file, and - is standard input.\n",
    .examples = "  dx9spv dump --source water.pso\n"
                "  dx9spv dump --summary water.fxo\n"
                "  dx9spv dump --asm --technique Ocean --shader pixel water.fxo\n"
                "  dx9spv dump --fog linear --fog-end 100 water.pso\n",
    .operands = ONE_OPERAND,
    .flags = flags,
    .shared_flags = {&preprocessor_flags, &translation_flags, &linkage_flags, &state_flags},
    .check = check,
    .run = run,
};
