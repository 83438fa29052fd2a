/* The nine effect functions that FNA3D calls, and the memory that it and FNA's C# read.
 *
 * The layouts are theirs, and the same in every release from 24.01 on. Only what they touch is
 * named. */
#ifndef DX9SPV_FNA_EFFECT_INTERFACE_H
#define DX9SPV_FNA_EFFECT_INTERFACE_H

#include <stddef.h>
#include <stdint.h>

#if defined(_WIN32) && defined(FNA_BUILDING_SHARED)
#define FNA_API __declspec(dllexport)
#elif defined(__GNUC__) && defined(FNA_BUILDING_SHARED)
#define FNA_API __attribute__((visibility("default")))
#else
#define FNA_API
#endif

/* ---- An effect ---- */

struct fna_type {
    uint32_t type_class; /* a dx9spv_type_class */
    uint32_t base_type;  /* a dx9spv_base_type */
    uint32_t rows;       /* lines of four words; those of a matrix are its columns */
    uint32_t columns;
    uint32_t element_count;
    uint32_t member_count;
    struct fna_member *members;
};

struct fna_member {
    const char *name;
    struct fna_type type;
};

/* `data` is never NULL and never moves. It holds `count` numbers, which the game writes in place,
 * or a sampler's states, or indices into the effect's objects. */
struct fna_value {
    const char *name;
    const char *semantic;
    struct fna_type type;
    uint32_t count;
    void *data;
};

/* In a sampler, a state's type is this for the texture, and else this + a D3DSAMPLERSTATETYPE. */
enum { FNA_TEXTURE_STATE = 4 };

struct fna_state {
    uint32_t type; /* in a pass, the file's own number */
    struct fna_value value;
};

struct fna_annotations {
    uint32_t count;
    struct fna_value *values;
};

struct fna_parameter {
    struct fna_value value;
    struct fna_annotations annotations;
};

struct fna_pass {
    const char *name;
    uint32_t state_count;
    struct fna_state *states;
    struct fna_annotations annotations;
};

struct fna_technique {
    const char *name;
    uint32_t pass_count;
    struct fna_pass *passes;
    struct fna_annotations annotations;
};

/* A string, or the name of the texture that a sampler's state refers to. */
union fna_object {
    struct {
        uint32_t base_type;
        const char *text;
    } named;
    struct {
        uint32_t words[5];
        void *pointers[6];
    } stride; /* of the largest kind, which FNA never reads */
};

struct fna_error {
    const char *message;
    const char *file;
    int32_t position;
};

struct fna_effect {
    int32_t error_count;
    const struct fna_error *errors;
    uint32_t parameter_count;
    struct fna_parameter *parameters;
    uint32_t technique_count;
    struct fna_technique *techniques;
    uint32_t object_count;
    union fna_object *objects;
    const struct fna_technique *technique; /* the current one */
};

/* ---- What applying a pass tells FNA ---- */

struct fna_slot {
    const char *name; /* FNA finds the sampler by this very pointer */
    uint32_t number;
    uint32_t state_count;
    const struct fna_state *states;
};

struct fna_slots {
    uint32_t count;
    struct fna_slot *slots;
};

struct fna_changes {
    uint32_t state_count;
    const struct fna_state *states;
    struct fna_slots pixel;
    struct fna_slots vertex;
};

_Static_assert(sizeof(void *) != 8 ||
                   (sizeof(struct fna_parameter) == 80 && sizeof(struct fna_state) == 72 &&
                    sizeof(struct fna_pass) == 40 && sizeof(union fna_object) == 72 &&
                    sizeof(struct fna_changes) == 48 &&
                    offsetof(struct fna_effect, technique) == 64),
               "FNA's layouts");

/* ---- What FNA3D gives ---- */

/* With no functions, memory comes from malloc. */
struct fna_allocator {
    void *(*allocate)(int size, void *context);
    void (*release)(void *memory, void *context);
    void *context;
};

/* The registers that a backend has for each stage. A boolean is one byte. */
enum { FNA_FLOAT_REGISTERS = 8192, FNA_INT_REGISTERS = 2047, FNA_BOOL_REGISTERS = 2047 };

/* Whoever makes shaders and keeps registers: this library for SDL's GPU API, and MojoShader for
 * OpenGL and Direct3D 11. */
struct fna_backend {
    void *(*compile)(void *context, const char *entry_point, const void *bytecode, uint32_t size,
                     const void *swizzles, uint32_t swizzle_count, const void *sampler_types,
                     uint32_t sampler_type_count);
    void (*add_reference)(void *shader);
    void (*release)(void *context, void *shader);
    const struct fna_shader_facts *(*get_facts)(void *shader);
    void (*bind)(void *context, void *vertex, void *pixel);
    void (*get_bound)(void *context, void **vertex, void **pixel);
    void (*map_registers)(void *context, float **vertex_floats, int32_t **vertex_ints,
                          uint8_t **vertex_bools, float **pixel_floats, int32_t **pixel_ints,
                          uint8_t **pixel_bools);
    void (*unmap_registers)(void *context);
    const char *(*get_error)(void *context);
    void *context;
    struct fna_allocator allocator;
};

/* ---- The functions ---- */

/* Never returns NULL: an effect that cannot be made has an error and nothing else. FNA3D passes no
 * swizzles and no sampler types. */
FNA_API struct fna_effect *MOJOSHADER_compileEffect(const void *data, uint32_t size,
                                                    const void *swizzles, uint32_t swizzle_count,
                                                    const void *sampler_types,
                                                    uint32_t sampler_type_count,
                                                    const struct fna_backend *backend);

/* NULL when out of memory, or when `original` has an error. */
FNA_API struct fna_effect *MOJOSHADER_cloneEffect(const struct fna_effect *original);
FNA_API void MOJOSHADER_deleteEffect(struct fna_effect *view);
FNA_API void MOJOSHADER_effectSetTechnique(struct fna_effect *view,
                                           const struct fna_technique *technique);

/* `changes` is filled by each later BeginPass and CommitChanges. With `restore`, End binds the
 * shaders that are bound now. */
FNA_API void MOJOSHADER_effectBegin(struct fna_effect *view, uint32_t *pass_count, int restore,
                                    struct fna_changes *changes);
FNA_API void MOJOSHADER_effectBeginPass(struct fna_effect *view, uint32_t pass);
FNA_API void MOJOSHADER_effectCommitChanges(struct fna_effect *view);
FNA_API void MOJOSHADER_effectEndPass(struct fna_effect *view);
FNA_API void MOJOSHADER_effectEnd(struct fna_effect *view);

#endif
