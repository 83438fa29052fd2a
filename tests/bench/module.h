/* A SPIR-V module from either translator. */
#ifndef DX9SPV_TESTS_BENCH_MODULE_H
#define DX9SPV_TESTS_BENCH_MODULE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MODULE_HEADER_WORDS = 5 };

struct module {
    uint32_t *words; /* for the caller to free */
    size_t word_count;
    uint32_t default_outputs; /* the locations that only hold a default */
    /* `relocate` finds these. */
    bool is_pixel;
    uint32_t varyings; /* the locations between the stages, but for the defaults */
    uint32_t sampler_count;
};

static inline uint32_t opcode_of(const uint32_t *instruction)
{
    return instruction[0] & 0xffff;
}

static inline uint32_t length_of(const uint32_t *instruction)
{
    return instruction[0] >> 16;
}

/* Copies up to the end of the last function, which leaves out MojoShader's patch table. */
struct module module_copy(const void *bytes, size_t size);

struct module module_from_text(const char *text, size_t size);

/* For Vulkan 1.0. It prints nothing, since many of MojoShader's modules are not valid. */
bool module_is_valid(const struct module *module);

/* In bytes, without names, source text and line numbers. */
size_t module_size_without_debug(const struct module *module);

#endif
