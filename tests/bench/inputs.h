/* The shaders and effects that are measured. */
#ifndef DX9SPV_TESTS_BENCH_INPUTS_H
#define DX9SPV_TESTS_BENCH_INPUTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct input {
    char *name; /* printable, and safe in a table */
    uint8_t *bytes;
    size_t size;
};

/* Start it zeroed. It owns its inputs. */
struct input_list {
    struct input *items;
    size_t count;
};

void input_list_add(struct input_list *list, const char *name, const void *bytes, size_t size);

/* Assembles `text` and adds the bytecode. Returns false if it is not assembly. */
bool input_list_add_assembly(struct input_list *list, const char *name, const char *text,
                             size_t size);

/* Keeps every `step`th input. */
void input_list_thin(struct input_list *list, size_t step);

void input_list_free(struct input_list *list);

/* Reads the tree at `root` in the order of its names, and takes bytecode, assembly and effects.
 * `match`, unless NULL, is text that a file's path must hold. */
void find_inputs(const char *root, const char *match, struct input_list *shaders,
                 struct input_list *effects);

bool is_pixel_shader(const struct input *shader);

#endif
