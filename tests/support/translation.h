/* For tests that translate assembly text. What these give is the compiler's until its next call. */
#ifndef DX9SPV_TESTS_SUPPORT_TRANSLATION_H
#define DX9SPV_TESTS_SUPPORT_TRANSLATION_H

#include "support/marked_text.h"
#include "support/validate.h"

#define OPTIONS(...) (&(const dx9spv_options){.size = sizeof(dx9spv_options), __VA_ARGS__})
#define STATE(...) (&(const dx9spv_state){.size = sizeof(dx9spv_state), __VA_ARGS__})

/* The module has passed the IR verifier and spirv-val. `options` may be NULL. */
static inline const dx9spv_module *must_compile(dx9spv_compiler *compiler, const char *text,
                                                const dx9spv_options *options)
{
    dx9spv_options verifying = options ? *options : (dx9spv_options){0};
    verifying.flags |= DX9SPV_OPTION_VERIFY;
    const dx9spv_assembly *assembly = must_assemble(compiler, text);
    const dx9spv_module *module;
    if (dx9spv_compile(compiler, assembly->bytecode, assembly->size, &verifying, &module))
        fail_msg("%.1000s\n%s", text, dx9spv_compiler_error(compiler));
    assert_true(spirv_is_valid(module->words, module->word_count));
    return module;
}

static inline void assert_same_words(const dx9spv_module *a, const dx9spv_module *b)
{
    assert_int_equal(a->word_count, b->word_count);
    assert_memory_equal(a->words, b->words, a->word_count * sizeof(*a->words));
}

static inline uint32_t count_in(const char *text, const char *part)
{
    uint32_t count = 0;
    for (const char *next = strstr(text, part); next; next = strstr(next + 1, part))
        count++;
    return count;
}

/* How often `part` stands in the module's SPIR-V text. */
static inline uint32_t count_in_spirv(const dx9spv_module *module, const char *part)
{
    char *text = spirv_to_text(module->words, module->word_count);
    const uint32_t count = count_in(text, part);
    free(text);
    return count;
}

/* Translation must fail with `result`, by a message that holds `part`. Returns its offset. */
static inline size_t must_fail(dx9spv_compiler *compiler, const void *bytecode, size_t size,
                               const dx9spv_options *options, dx9spv_result result,
                               const char *part)
{
    const dx9spv_module *module = &(dx9spv_module){0};
    if (dx9spv_compile(compiler, bytecode, size, options, &module) != result ||
        !strstr(dx9spv_compiler_error(compiler), part))
        fail_msg("wanted '%s', got '%s'", part, dx9spv_compiler_error(compiler));
    assert_null(module);
    assert_null(dx9spv_compiler_diagnostic(compiler, 1));
    return dx9spv_compiler_diagnostic(compiler, 0)->offset;
}

#endif
