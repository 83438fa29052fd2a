#include "bench/inputs.h"

#include "bench/common.h"
#include "support/files.h"

#include <dx9spv/dx9spv.h>
#include <dx9spv/effect.h>
#include <errno.h>
#include <fts.h>
#include <stdlib.h>
#include <string.h>

void input_list_add(struct input_list *list, const char *name, const void *bytes, size_t size)
{
    struct input input = {allocated(strdup(name)), allocated(malloc(size)), size};
    memcpy(input.bytes, bytes, size);
    for (char *c = input.name; *c; c++) {
        if (*c < ' ' || *c > '~' || strchr("|`", *c))
            *c = '?';
    }

    list->items = allocated(realloc(list->items, (list->count + 1) * sizeof(input)));
    list->items[list->count++] = input;
}

bool input_list_add_assembly(struct input_list *list, const char *name, const char *text,
                             size_t size)
{
    dx9spv_compiler *compiler = allocated(dx9spv_compiler_create(NULL));
    const dx9spv_assembly *assembly = NULL;
    bool assembled = dx9spv_assemble(compiler, text, size, &assembly) == DX9SPV_OK;
    if (assembled)
        input_list_add(list, name, assembly->bytecode, assembly->size);
    dx9spv_compiler_destroy(compiler);
    return assembled;
}

void input_list_thin(struct input_list *list, size_t step)
{
    struct input_list kept = {0};
    for (size_t i = 0; i < list->count; i += step)
        input_list_add(&kept, list->items[i].name, list->items[i].bytes, list->items[i].size);
    input_list_free(list);
    *list = kept;
}

void input_list_free(struct input_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i].name);
        free(list->items[i].bytes);
    }
    free(list->items);
    *list = (struct input_list){0};
}

bool is_pixel_shader(const struct input *shader)
{
    return shader->bytes[2] == 0xff;
}

static bool is_bytecode(const char *bytes, size_t size)
{
    return size >= 4 && (!memcmp(bytes + 2, "\xfe\xff", 2) || !memcmp(bytes + 2, "\xff\xff", 2));
}

static void add_file(const FTSENT *file, struct input_list *shaders, struct input_list *effects)
{
    size_t size = 0;
    char *bytes = read_whole_file(file->fts_path, &size);
    if (!bytes)
        die("cannot read %s: %s", file->fts_path, strerror(errno));

    if (dx9spv_is_effect(bytes, size))
        input_list_add(effects, file->fts_name, bytes, size);
    else if (is_bytecode(bytes, size))
        input_list_add(shaders, file->fts_name, bytes, size);
    else
        input_list_add_assembly(shaders, file->fts_name, bytes, size);
    free(bytes);
}

static int compare_names(const FTSENT **left, const FTSENT **right)
{
    return strcmp((*left)->fts_name, (*right)->fts_name);
}

void find_inputs(const char *root, const char *match, struct input_list *shaders,
                 struct input_list *effects)
{
    char *roots[] = {allocated(strdup(root)), NULL};
    FTS *tree = fts_open(roots, FTS_LOGICAL, compare_names);
    if (!tree)
        die("cannot read '%s': %s", root, strerror(errno));

    for (const FTSENT *entry = fts_read(tree); entry; entry = fts_read(tree)) {
        if (entry->fts_info == FTS_DNR || entry->fts_info == FTS_NS || entry->fts_info == FTS_ERR)
            die("cannot read %s: %s", entry->fts_path, strerror(entry->fts_errno));
        if (entry->fts_info == FTS_F && (!match || strstr(entry->fts_path, match)))
            add_file(entry, shaders, effects);
    }
    fts_close(tree);
    free(roots[0]);
}
