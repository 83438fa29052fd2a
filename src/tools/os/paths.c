#include "tools/os/paths.h"

#include "base/text.h"
#include "tools/os/memory.h"

#ifdef _WIN32
#define SEPARATORS "\\/"
#define HAS_DRIVES true
#else
#define SEPARATORS "/"
#define HAS_DRIVES false
#endif

bool is_path_separator(char character)
{
    return character && strchr(SEPARATORS, character);
}

static int drive_length(const char *path)
{
    return HAS_DRIVES && is_word_character(path[0]) && path[1] == ':' ? 2 : 0;
}

bool is_absolute_path(const char *path)
{
    return is_path_separator(path[0]) || drive_length(path) > 0;
}

int folder_length(const char *path)
{
    int length = (int)strlen(path);
    while (length > drive_length(path) && !is_path_separator(path[length - 1]))
        length--;
    return length;
}

bool has_prefix(const char *text, const char *prefix)
{
    for (; *prefix; text++, prefix++)
        if (to_lower_case((unsigned char)*text) != to_lower_case((unsigned char)*prefix))
            return false;
    return true;
}

bool has_suffix(const char *text, const char *suffix)
{
    const size_t length = strlen(text);
    return length >= strlen(suffix) && has_prefix(text + length - strlen(suffix), suffix);
}

char *join_path(const char *folder, const char *name)
{
    return format_text("%s%.*s%s", folder, folder[folder_length(folder)] != '\0', SEPARATORS, name);
}

char *path_beside(const char *path, const char *name)
{
    return format_text("%.*s%s", is_absolute_path(name) ? 0 : folder_length(path), path, name);
}
