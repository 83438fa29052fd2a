/* Microsoft's assembly syntax, and the rules of each profile. */
#ifndef DX9SPV_ASSEMBLY_H
#define DX9SPV_ASSEMBLY_H

#include <dx9spv/compiler.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dx9spv_assembly {
    const void *bytecode;
    size_t size; /* in bytes */
} dx9spv_assembly;

/* Assembles `size` bytes of text in UTF-8, UTF-16 or a legacy code page, after running a C
 * preprocessor on it. The result is the compiler's until it next assembles, so it can be passed to
 * the compiler's other calls. */
DX9SPV_API dx9spv_result dx9spv_assemble(dx9spv_compiler *compiler, const void *text, size_t size,
                                         const dx9spv_assembly **assembly);

/* One #include. The library fills the first three members and zeroes the rest, for the host. */
typedef struct dx9spv_include {
    /* As written between the quotes or brackets. It is untrusted: it may be an absolute path, or
     * hold ".." and backslashes. */
    const char *name;
    const char *from;   /* the `path` of the including file, or the options' `name` */
    uint32_t is_system; /* 1 for <name>, 0 for "name" */
    /* These must stay valid until the next callback, or until assembling returns. */
    const void *text;
    size_t size;
    const char *path;  /* for diagnostics, `from` and #pragma once; NULL means `name` */
    const char *error; /* why the file cannot be had, for the diagnostic; may stay NULL */
} dx9spv_include;

typedef struct dx9spv_assemble_options {
    uint32_t size;
    uint32_t define_count;
    const char *const *defines; /* each is "NAME" (which is then 1), "NAME=VALUE" or "F(x)=VALUE" */
    /* The text's own path. With NULL, line markers are skipped and places stay those of the text.
     */
    const char *name;
    /* Returns DX9SPV_OK, or the error with which assembling is to fail. It must not use the
     * compiler that calls it. With NULL, any #include is an error. */
    dx9spv_result (*include)(void *context, dx9spv_include *include);
    void *context;
} dx9spv_assemble_options;

/* dx9spv_assemble, with macros and included files. `options` may be NULL. */
DX9SPV_API dx9spv_result dx9spv_assemble_with_options(dx9spv_compiler *compiler, const void *text,
                                                      size_t size,
                                                      const dx9spv_assemble_options *options,
                                                      const dx9spv_assembly **assembly);

/* Where in the text the token at byte `offset` of the bytecode came from, for reporting the
 * diagnostics of later calls. Both count from 1. */
DX9SPV_API void dx9spv_assembly_locate(const dx9spv_assembly *assembly, size_t offset,
                                       uint32_t *line, uint32_t *column);

/* The file which that place is in, as a diagnostic's `file`. It lives as long as `assembly`. */
DX9SPV_API const char *dx9spv_assembly_file(const dx9spv_assembly *assembly, size_t offset);

/* Prints bytecode as text that assembles to the same instruction tokens. The text is the
 * compiler's until its next call that returns text. */
DX9SPV_API dx9spv_result dx9spv_disassemble(dx9spv_compiler *compiler, const void *bytecode,
                                            size_t size, const char **text);

/* Holds a shader against the rules of its profile, which dx9spv_compile does not. Each violation
 * is a diagnostic. Returns DX9SPV_OK when all of them are warnings. */
DX9SPV_API dx9spv_result dx9spv_check(dx9spv_compiler *compiler, const void *bytecode, size_t size);

#ifdef __cplusplus
}
#endif
#endif
