/* The names, types and defaults that Microsoft's compiler leaves in a shader's CTAB comment. */
#ifndef DX9SPV_CONSTANT_TABLE_H
#define DX9SPV_CONSTANT_TABLE_H

#include <dx9spv/compiler.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The values are D3DXREGISTER_SET's. */
typedef enum dx9spv_register_set {
    DX9SPV_REGISTER_SET_BOOL = 0,
    DX9SPV_REGISTER_SET_INT = 1,
    DX9SPV_REGISTER_SET_FLOAT = 2,
    DX9SPV_REGISTER_SET_SAMPLER = 3
} dx9spv_register_set;

/* The values are D3DXPARAMETER_CLASS's. */
typedef enum dx9spv_type_class {
    DX9SPV_CLASS_SCALAR = 0,
    DX9SPV_CLASS_VECTOR = 1,
    DX9SPV_CLASS_MATRIX_ROWS = 2,
    DX9SPV_CLASS_MATRIX_COLUMNS = 3,
    DX9SPV_CLASS_OBJECT = 4,
    DX9SPV_CLASS_STRUCT = 5
} dx9spv_type_class;

/* The values are D3DXPARAMETER_TYPE's. */
typedef enum dx9spv_base_type {
    DX9SPV_TYPE_VOID = 0,
    DX9SPV_TYPE_BOOL = 1,
    DX9SPV_TYPE_INT = 2,
    DX9SPV_TYPE_FLOAT = 3,
    DX9SPV_TYPE_STRING = 4,
    DX9SPV_TYPE_TEXTURE = 5,
    DX9SPV_TYPE_TEXTURE_1D = 6,
    DX9SPV_TYPE_TEXTURE_2D = 7,
    DX9SPV_TYPE_TEXTURE_3D = 8,
    DX9SPV_TYPE_TEXTURE_CUBE = 9,
    DX9SPV_TYPE_SAMPLER = 10,
    DX9SPV_TYPE_SAMPLER_1D = 11,
    DX9SPV_TYPE_SAMPLER_2D = 12,
    DX9SPV_TYPE_SAMPLER_3D = 13,
    DX9SPV_TYPE_SAMPLER_CUBE = 14,
    DX9SPV_TYPE_PIXEL_SHADER = 15,
    DX9SPV_TYPE_VERTEX_SHADER = 16,
    DX9SPV_TYPE_PIXEL_FRAGMENT = 17,
    DX9SPV_TYPE_VERTEX_FRAGMENT = 18,
    DX9SPV_TYPE_UNSUPPORTED = 19
} dx9spv_base_type;

/* Names end with a NUL and otherwise hold the file's bytes, which need not be UTF-8. */
typedef struct dx9spv_type {
    const char *member_name; /* NULL unless this is the type of a struct's member */
    dx9spv_type_class type_class;
    dx9spv_base_type base_type;
    uint32_t rows;
    uint32_t columns;
    uint32_t element_count; /* 1 for what is no array */
    uint32_t member_count;
    const struct dx9spv_type *const *members;
} dx9spv_type;

typedef struct dx9spv_constant {
    const char *name;
    dx9spv_register_set register_set;
    uint32_t register_index;
    uint32_t register_count;
    const dx9spv_type *type;
    /* The default as the registers hold it: four words to a float or integer register, one to a
     * boolean. NULL when there is none. */
    const uint32_t *default_words;
    uint32_t default_word_count;
} dx9spv_constant;

typedef struct dx9spv_constant_table {
    const char *creator; /* "" when the table does not say */
    const char *target;
    uint32_t constant_count;
    const dx9spv_constant *const *constants;
} dx9spv_constant_table;

/* Reads a shader's constant table. `*table` is NULL when there is none, and also when it is
 * broken, which is a warning. The table is the compiler's until the next call of this function,
 * points nowhere into `bytecode`, and leaves the last module valid. */
DX9SPV_API dx9spv_result dx9spv_read_constant_table(dx9spv_compiler *compiler, const void *bytecode,
                                                    size_t size,
                                                    const dx9spv_constant_table **table);

#ifdef __cplusplus
}
#endif
#endif
