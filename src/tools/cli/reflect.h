/* The JSON of dump --reflect, which docs/reflection.md describes. */
#ifndef DX9SPV_CLI_REFLECT_H
#define DX9SPV_CLI_REFLECT_H

#include "tools/cli/input.h"
#include "tools/cli/request.h"
#include "tools/cli/words.h"

enum status print_shader_reflection(const struct input *input, const struct request *request);

enum status print_effect_reflection(const struct input *input, const struct request *request);

/* ---- What effects share with shaders ---- */

struct reflection {
    const dx9spv_module *module;
    const dx9spv_constant_table *table;
};

/* The result lasts until the compiler translates again. */
enum status reflect_shader(const struct input *input, const struct shader *shader,
                           const struct request *request, struct reflection *reflection);

/* `kind` is "shader" or "effect". */
void begin_reflection(struct json *json, const char *kind);

/* These three print members of an object that the caller opens and closes. */
void print_shader_members(struct json *json, const struct reflection *reflection);
void print_shape_members(struct json *json, const dx9spv_type *type);
void print_flag_members(struct json *json, const struct word *words, uint32_t flags);

/* An array of floats, integers or booleans. */
void print_numbers(struct json *json, const char *key, dx9spv_base_type type, const uint32_t *words,
                   uint32_t count);

#endif
