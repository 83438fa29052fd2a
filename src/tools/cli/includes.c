#include "tools/cli/includes.h"

#include "tools/cli/flag_values.h"
#include "tools/cli/output.h"
#include "tools/os/paths.h"

#include <errno.h>
#include <stdlib.h>

/* As on Windows. It bounds how many folders one name can have us list. */
enum { LONGEST_ADAPTED_NAME = 259 };

/* Of char *, in the order of the command line. */
static struct buffer defines = {.allocator = &heap_allocator};
static struct buffer folders = {.allocator = &heap_allocator};

static const struct flag preprocessor_table[] = {
    {"define", "NAME[=VALUE]", "define a macro, by default as 1", read_text_list,
     .variable = &defines, .letter = 'D'},
    {"include-dir", "DIR", "also look here for what #include names", read_text_list,
     .variable = &folders, .letter = 'I'},
    {0},
};

const struct flag_group preprocessor_flags = {"Assembly", preprocessor_table};

struct includer {
    const char *input_path;
    char *path; /* of the last included file */
    struct buffer text;
};

/* If the folder has the last part of the path in another letter case, takes that on. */
static void match_case(char *path)
{
    struct os_file file;
    if (os_examine(path, &file) != ENOENT)
        return;
    char *name = path + folder_length(path);
    char *folder = path_beside(path, ".");
    struct buffer entries = heap_buffer();
    os_list_folder(folder, &entries);
    char **names = entries.data;
    for (size_t i = 0; i < entries.size / sizeof(*names); i++) {
        if (strlen(names[i]) == strlen(name) && has_prefix(names[i], name))
            memcpy(name, names[i], strlen(name));
        free(names[i]);
    }
    buffer_free(&entries);
    free(folder);
}

/* Assembly comes from Windows, where \ ends a folder and letter case does not count. The name is
 * the last `name_length` bytes of the path. */
static void adapt_path(char *path, size_t name_length)
{
    for (char *end = path + strlen(path) - name_length; *end; end++) {
        if (*end != '\\' && *end != '/')
            continue;
        *end = '\0';
        match_case(path);
        *end = '/';
    }
    match_case(path);
}

/* Takes over `path`. Returns whether the search is over, for good or ill. */
static bool try_path(struct includer *includer, char *path, dx9spv_include *include)
{
    if (strlen(include->name) <= LONGEST_ADAPTED_NAME)
        adapt_path(path, strlen(include->name));
    free(includer->path);
    includer->path = path;
    buffer_clear(&includer->text);
    /* One byte more lets the library name its limit. */
    const int error =
        os_read_file(path, OS_REGULAR_ONLY, DX9SPV_MAX_TEXT_SIZE + 1, &includer->text);
    if (error == ENOENT || error == ENOTDIR || error == EISDIR)
        return false;
    protect_input(path);
    include->error = error ? os_error_text(error) : NULL;
    include->path = path;
    include->text = includer->text.data;
    include->size = includer->text.size;
    return true;
}

static bool search_folders(struct includer *includer, dx9spv_include *include)
{
    const char *name = include->name;
    const char *const *folder = folders.data;
    if ((!include->is_system || is_absolute_path(name)) &&
        try_path(includer, path_beside(include->from, name), include))
        return true;
    for (size_t i = 0; i < folders.size / sizeof(*folder) && !is_absolute_path(name); i++)
        if (try_path(includer, join_path(folder[i], name), include))
            return true;
    return try_path(includer, path_beside(includer->input_path, name), include);
}

static dx9spv_result read_include(void *context, dx9spv_include *include)
{
    /* Windows would call that machine, and log in to it. */
    if (strspn(include->name, "\\/") > 1)
        include->error = "it names another machine";
    else if (!search_folders(context, include))
        include->error = "there is no such file; -I DIR adds a folder to look in";
    return include->error ? DX9SPV_ERROR_INVALID_INPUT : DX9SPV_OK;
}

dx9spv_result assemble_with_includes(dx9spv_compiler *compiler, const char *path, const void *text,
                                     size_t size, const dx9spv_assembly **assembly)
{
    struct includer includer = {path, NULL, heap_buffer()};
    const dx9spv_assemble_options options = {
        .size = sizeof(options),
        .define_count = (uint32_t)(defines.size / sizeof(char *)),
        .defines = defines.data,
        .name = path,
        .include = read_include,
        .context = &includer,
    };
    const dx9spv_result result =
        dx9spv_assemble_with_options(compiler, text, size, &options, assembly);
    free(includer.path);
    buffer_free(&includer.text);
    return result;
}
