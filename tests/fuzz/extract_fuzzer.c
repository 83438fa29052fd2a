/* Searches the input in memory, and again as a stream whose first read ends part of the way. */
#define _POSIX_C_SOURCE 200809L

#include "fuzzer.h"
#include "tools/extract/search.h"

#include <dx9spv/dx9spv.h>
#include <dx9spv/effect.h>
#include <stdlib.h>

struct finds {
    const uint8_t *data;
    size_t size;
    dx9spv_compiler *compiler;
    struct buffer list;
};

static void require(bool condition)
{
    if (!condition)
        abort();
}

static void require_usable(dx9spv_compiler *compiler, const struct find *find)
{
    const char *text = NULL;
    dx9spv_effect *effect = NULL;
    if (find->kind == FIND_EFFECT)
        require(dx9spv_effect_open(compiler, find->bytes, find->size, &effect) == DX9SPV_OK);
    else
        require(dx9spv_disassemble(compiler, find->bytes, find->size, &text) == DX9SPV_OK);
    dx9spv_effect_destroy(effect);
}

static bool take(void *context, const struct find *find)
{
    struct finds *finds = context;
    if (!find->unpacked_offset)
        require(find->offset + find->size <= finds->size &&
                memcmp(finds->data + find->offset, find->bytes, find->size) == 0);
    if (finds->compiler)
        require_usable(finds->compiler, find);
    const uint64_t facts[] = {find->kind, find->offset, find->unpacked_offset, find->size};
    buffer_append(&finds->list, facts, sizeof(facts));
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    dx9spv_compiler *compiler = need_memory(dx9spv_compiler_create(NULL));
    struct finds whole = {data, size, compiler, heap_buffer()};
    struct window window = window_on_bytes(data, size);
    search_window(&(struct search){compiler, take, .context = &whole}, &window, size);

    const size_t first_read = data[size - 1] * size / (UINT8_MAX + 1);
    struct buffer copy = heap_buffer();
    buffer_append(&copy, data, size);
    FILE *stream = need_memory(fmemopen(copy.data, size, "rb"));
    require(os_seek(stream, first_read) == 0);
    window = window_on_stream(stream, 0, size % 2);
    buffer_append(&window.loaded, data, first_read);
    window.bytes = window.loaded.data;
    window.end = first_read;
    struct finds streamed = {data, size, NULL, heap_buffer()};
    search_window(&(struct search){compiler, take, .context = &streamed}, &window, UINT64_MAX);

    require(whole.list.size == streamed.list.size &&
            (!whole.list.size || !memcmp(whole.list.data, streamed.list.data, whole.list.size)));
    fclose(stream);
    window_free(&window);
    buffer_free(&copy);
    buffer_free(&whole.list);
    buffer_free(&streamed.list);
    dx9spv_compiler_destroy(compiler);
    return 0;
}
