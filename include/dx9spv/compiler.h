/* The compiler object, its memory and its messages. */
#ifndef DX9SPV_COMPILER_H
#define DX9SPV_COMPILER_H

#include <stddef.h>
#include <stdint.h>

#if defined(_WIN32) && defined(DX9SPV_BUILDING_SHARED)
#define DX9SPV_API __declspec(dllexport)
#elif defined(__GNUC__) && defined(DX9SPV_BUILDING_SHARED)
#define DX9SPV_API __attribute__((visibility("default")))
#else
#define DX9SPV_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

#define DX9SPV_VERSION_MAJOR 1
#define DX9SPV_VERSION_MINOR 1
#define DX9SPV_VERSION_PATCH 0

/* The version of the library that is linked, such as "1.1.0". */
DX9SPV_API const char *dx9spv_version(void);

typedef enum dx9spv_result {
    DX9SPV_OK = 0,
    DX9SPV_ERROR_INVALID_INPUT = 1,    /* the shader, text or effect is at fault */
    DX9SPV_ERROR_INVALID_ARGUMENT = 2, /* the call or its options are at fault */
    DX9SPV_ERROR_OUT_OF_MEMORY = 3,
    DX9SPV_ERROR_LIMIT = 4,   /* the input is past one of the DX9SPV_MAX_* limits */
    DX9SPV_ERROR_INTERNAL = 5 /* a fault of dx9spv, found by DX9SPV_OPTION_VERIFY */
} dx9spv_result;

/* Limits that bound the time and memory of one call. */
#define DX9SPV_MAX_BYTECODE_SIZE 16777216U       /* bytes up to and with the end token */
#define DX9SPV_MAX_TEXT_SIZE 67108864U           /* bytes of assembly, with includes and macros */
#define DX9SPV_MAX_INSTRUCTIONS 262144U          /* as written, declarations included */
#define DX9SPV_MAX_INLINED_INSTRUCTIONS 1048576U /* with every call replaced by its body */
#define DX9SPV_MAX_NESTING 128U                  /* open ifs, loops and conditional calls */
#define DX9SPV_MAX_LOOP_NESTING 16U              /* the loops among them */
#define DX9SPV_MAX_CALL_DEPTH 32U
#define DX9SPV_MAX_BREAKS 4096U    /* out of one loop */
#define DX9SPV_MAX_VALUES 2000000U /* IR nodes, which keeps SPIR-V's ids within their bound */
#define DX9SPV_MAX_INCLUDES 4096U  /* #include lines carried out in one text */
#define DX9SPV_MAX_PREPROCESSOR_DEPTH 64U /* of includes, macros, #ifs and a condition, each */
#define DX9SPV_MAX_MACRO_TOKENS 2097152U  /* copied for macros and conditions */

/* `allocate` returns memory aligned as malloc's, or NULL. `release` never gets NULL. */
typedef struct dx9spv_allocator {
    uint32_t size;
    void *(*allocate)(void *context, size_t size);
    void (*release)(void *context, void *memory);
    void *context;
} dx9spv_allocator;

/* Owns all working memory and reuses it, so a warm compiler allocates nothing. One thread may use
 * it at a time; different compilers share nothing. It stays usable after any error. */
typedef struct dx9spv_compiler dx9spv_compiler;

/* `allocator` is copied; NULL means malloc and free. Returns NULL when out of memory, or when the
 * allocator has only one of its two functions. */
DX9SPV_API dx9spv_compiler *dx9spv_compiler_create(const dx9spv_allocator *allocator);

/* Frees the compiler and every result that it owns. Takes NULL. */
DX9SPV_API void dx9spv_compiler_destroy(dx9spv_compiler *compiler);

/* The first error of the compiler's last call as one line of printable ASCII, with its place
 * ("byte 24: ...", "3:7: ..." or "common.h:3:7: ..."); "" after success. Valid until the next call.
 */
DX9SPV_API const char *dx9spv_compiler_error(const dx9spv_compiler *compiler);

typedef enum dx9spv_severity {
    DX9SPV_SEVERITY_ERROR = 0,
    DX9SPV_SEVERITY_WARNING = 1
} dx9spv_severity;

#define DX9SPV_NO_OFFSET SIZE_MAX

typedef struct dx9spv_diagnostic {
    dx9spv_severity severity;
    const char *message; /* printable ASCII, without the place */
    size_t offset;       /* in bytes from the start of binary input, or DX9SPV_NO_OFFSET */
    uint32_t line;       /* from 1 in text input, else 0 */
    uint32_t column;
    /* The file that `line` is in, if an #include or a line marker has named one; else NULL. Unlike
     * the message, it may hold any bytes. */
    const char *file;
} dx9spv_diagnostic;

/* The errors and warnings of the compiler's last call, in order; NULL past the last one. Valid
 * until the next call. */
DX9SPV_API const dx9spv_diagnostic *dx9spv_compiler_diagnostic(const dx9spv_compiler *compiler,
                                                               uint32_t index);

#ifdef __cplusplus
}
#endif
#endif
