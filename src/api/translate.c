/* dx9spv_compile: the list of passes. */
#include "api/translate.h"

#include "api/module.h"
#include "api/options.h"
#include "asm/disassemble.h"
#include "base/compiler.h"
#include "bytecode/constant_table.h"
#include "spirv/spirv.h"

struct translator {
    struct module module;
    bool has_module;
    struct buffer words;
    struct settled_options settled;
    struct arena names; /* the constant table, for debug names */
    struct listing listing;
    struct reflection reflection;
    struct lifter lifter;
    struct program program;
};

static void destroy_translator(struct translator *translator)
{
    const dx9spv_allocator allocator = translator->module.allocator;
    program_free(&translator->program);
    buffer_free(&translator->reflection.descriptors);
    buffer_free(&translator->words);
    buffer_free(&translator->listing.text);
    buffer_free(&translator->listing.offsets);
    arena_free(&translator->names);
    lifter_free(&translator->lifter);
    allocator.release(allocator.context, translator);
}

/* Most of it stays uninitialized, so a shader touches only the pages that it needs. */
static bool create_translator(dx9spv_compiler *compiler)
{
    const dx9spv_allocator *allocator = &compiler->allocator;
    struct translator *translator = allocator->allocate(allocator->context, sizeof(*translator));
    if (!translator)
        return report_out_of_memory(&compiler->diagnostics);
    const struct buffer empty = {.allocator = allocator};
    translator->module.allocator = *allocator;
    translator->has_module = false;
    translator->words = translator->reflection.descriptors = empty;
    translator->listing = (struct listing){empty, empty};
    program_init(&translator->program, allocator);
    translator->names = (struct arena){.allocator = allocator};
    if (!lifter_init(&translator->lifter, &compiler->diagnostics, allocator)) {
        destroy_translator(translator);
        return report_out_of_memory(&compiler->diagnostics);
    }
    compiler->translator = translator;
    compiler->destroy_translator = destroy_translator;
    return true;
}

/* A broken table is a warning, and gives no names. */
static const dx9spv_constant_table *read_names(struct translator *translator, const void *bytecode,
                                               struct diagnostics *diagnostics)
{
    struct reader reader;
    const uint8_t *payload;
    uint32_t size;
    arena_reset(&translator->names);
    if (!reader_open(&reader, bytecode, translator->program.size, diagnostics) ||
        !find_comment(&reader, "CTAB", &payload, &size))
        return NULL;
    uint32_t expansion;
    return constant_table_parse_in_place(&translator->names, payload, size,
                                         (size_t)(payload - reader.bytes), diagnostics, &expansion);
}

/* Reports what a pass gave that has no diagnostics of its own. */
static bool succeeded(dx9spv_result result, const struct translator *translator,
                      struct diagnostics *diagnostics)
{
    if (result == DX9SPV_OK || diagnostics->result != DX9SPV_OK)
        return diagnostics->result == DX9SPV_OK;
    if (result == DX9SPV_ERROR_OUT_OF_MEMORY)
        return report_out_of_memory(diagnostics);
    if (result == DX9SPV_ERROR_INTERNAL)
        return report_failure(diagnostics, result, nowhere(),
                              "a section of the module has outgrown its room");
    return report_failure(
        diagnostics, result, at_byte(translator->lifter.instruction->offset),
        "the shader needs more than the limit of %u values, or more ids than SPIR-V allows",
        DX9SPV_MAX_VALUES);
}

static bool verify(struct translator *translator, struct diagnostics *diagnostics)
{
    uint32_t node = 0;
    const char *fault = ir_verify(translator->lifter.ir, &node);
    if (fault)
        return report_failure(diagnostics, DX9SPV_ERROR_INTERNAL, nowhere(),
                              "the IR is broken at %%%u: %s", node, fault);
    return succeeded(translator->lifter.ir->failure, translator, diagnostics);
}

static dx9spv_stage stage_of(enum profile profile)
{
    return is_pixel_profile(profile) ? DX9SPV_STAGE_PIXEL : DX9SPV_STAGE_VERTEX;
}

/* Gives the translator if the call can go on. */
static struct translator *begin_translation(dx9spv_compiler *compiler,
                                            const dx9spv_options *options,
                                            const dx9spv_module **module)
{
    struct diagnostics *diagnostics = &compiler->diagnostics;
    diagnostics_clear(diagnostics);
    if (!compiler->translator && !create_translator(compiler))
        return NULL;
    struct translator *translator = compiler->translator;
    translator->has_module = false;
    if (!module) {
        report_failure(diagnostics, DX9SPV_ERROR_INVALID_ARGUMENT, nowhere(),
                       "there is no place for the module");
        return NULL;
    }
    return settle_options(&translator->settled, options, diagnostics) ? translator : NULL;
}

static bool list_source(struct listing *listing, const void *bytecode, size_t size,
                        struct diagnostics *diagnostics)
{
    return disassemble_lines(bytecode, size, &listing->text, &listing->offsets, diagnostics) &&
           (add_part_lines(listing) || report_out_of_memory(diagnostics));
}

static bool read_and_lift(struct translator *translator, const void *bytecode, size_t size,
                          struct diagnostics *diagnostics)
{
    if (!read_program(&translator->program, bytecode, size, diagnostics))
        return false;
    const dx9spv_options *options =
        settle_layout(&translator->settled, stage_of(translator->program.profile));
    struct debug_info debug = {0};
    if ((options->flags & DX9SPV_OPTION_DEBUG_NAMES) && translator->program.has_comments)
        debug.names = read_names(translator, bytecode, diagnostics);
    if (options->flags & DX9SPV_OPTION_DEBUG_SOURCE) {
        if (!list_source(&translator->listing, bytecode, translator->program.size, diagnostics))
            return false;
        debug.listing = &translator->listing;
    }
    return lift_program(&translator->lifter, &translator->program, options, debug) ||
           succeeded(translator->lifter.ir->failure, translator, diagnostics);
}

/* The passes after lifting. */
static bool make_module(struct translator *translator, struct diagnostics *diagnostics)
{
    struct ir *ir = translator->lifter.ir;
    const dx9spv_options *options = &translator->settled.options;
    dx9spv_module *module = &translator->module.public;
    if (!ir_mark_live(ir))
        return report_out_of_memory(diagnostics);
    if ((options->flags & DX9SPV_OPTION_VERIFY) && !verify(translator, diagnostics))
        return false;
    struct spirv_output output;
    if (!succeeded(spirv_emit(ir, options->spirv_version, &translator->words, &output), translator,
                   diagnostics))
        return false;

    if (!reflect(&translator->module, &translator->reflection, &translator->lifter))
        return report_out_of_memory(diagnostics);
    module->words = output.words;
    module->word_count = output.word_count;
    translator->has_module =
        !has_own_layout(&translator->settled) || check_bindings(module, diagnostics);
    return translator->has_module;
}

dx9spv_result dx9spv_read_stage(const void *bytecode, size_t size, dx9spv_stage *stage)
{
    if (!stage)
        return DX9SPV_ERROR_INVALID_ARGUMENT;
    struct diagnostics diagnostics;
    diagnostics_init(&diagnostics, NULL); /* one error needs no memory */
    struct reader reader;
    if (reader_open(&reader, bytecode, size, &diagnostics))
        *stage = stage_of(reader.profile);
    return diagnostics.result;
}

dx9spv_result dx9spv_compile(dx9spv_compiler *compiler, const void *bytecode, size_t size,
                             const dx9spv_options *options, const dx9spv_module **module)
{
    if (module)
        *module = NULL;
    if (!compiler)
        return DX9SPV_ERROR_INVALID_ARGUMENT;
    struct diagnostics *diagnostics = &compiler->diagnostics;
    struct translator *translator = begin_translation(compiler, options, module);
    if (translator && read_and_lift(translator, bytecode, size, diagnostics) &&
        make_module(translator, diagnostics))
        *module = &translator->module.public;
    return diagnostics->result;
}

dx9spv_result compile_built(dx9spv_compiler *compiler, dx9spv_stage stage, build_function *build,
                            const void *source, const dx9spv_options *options,
                            const dx9spv_module **module)
{
    if (module)
        *module = NULL;
    if (!compiler)
        return DX9SPV_ERROR_INVALID_ARGUMENT;
    struct diagnostics *diagnostics = &compiler->diagnostics;
    struct translator *translator = begin_translation(compiler, options, module);
    if (!translator)
        return diagnostics->result;
    lift_built(&translator->lifter, stage, settle_layout(&translator->settled, stage), build,
               source);
    if (succeeded(translator->lifter.ir->failure, translator, diagnostics) &&
        make_module(translator, diagnostics))
        *module = &translator->module.public;
    return diagnostics->result;
}

dx9spv_result dx9spv_print_ir(dx9spv_compiler *compiler, const char **text)
{
    const dx9spv_result result = begin_text_call(compiler, text);
    if (result != DX9SPV_OK)
        return result;
    if (compiler->translator && compiler->translator->has_module)
        ir_print(compiler->translator->lifter.ir, &compiler->text);
    else
        report_failure(&compiler->diagnostics, DX9SPV_ERROR_INVALID_ARGUMENT, nowhere(),
                       "the last dx9spv_compile made no module");
    return end_text_call(compiler, text);
}
