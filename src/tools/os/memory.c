#include "tools/os/memory.h"

#include "tools/os/system.h"

#include <stdarg.h>
#include <stdlib.h>

void *need_memory(void *memory)
{
    if (memory)
        return memory;
    fputs(PROGRAM_NAME ": error: out of memory\n", stderr);
    fflush(stderr);
    system_exit_between_files(EXIT_FAILURE);
}

static void *allocate(void *context, size_t size)
{
    (void)context;
    return need_memory(malloc(size));
}

static void release(void *context, void *memory)
{
    (void)context;
    free(memory);
}

const dx9spv_allocator heap_allocator = {sizeof(heap_allocator), allocate, release, NULL};

char *format_text(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, values) + 1;
    va_end(values);
    char *text = need_memory(malloc(size));
    va_start(values, format);
    vsnprintf(text, size, format, values);
    va_end(values);
    return text;
}
