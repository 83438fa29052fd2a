#include "effect/loader.h"

#include <stdarg.h>
#include <stdio.h>

bool loader_damage(struct loader *loader, const uint8_t *position, const char *format, ...)
{
    char message[DIAGNOSTIC_LENGTH];
    va_list values;
    va_start(values, format);
    (void)vsnprintf(message, sizeof(message), format, values);
    va_end(values);
    const struct place place = place_of(loader, position);
    if (loader->is_in_metadata)
        report_warning(loader->diagnostics, place, "a name or annotation is left empty: %s",
                       message);
    else
        report_error(loader->diagnostics, place, "%s", message);
    return false;
}

bool loader_charge(struct loader *loader, uint64_t size)
{
    if (size > loader->expansion_left)
        return report_failure(loader->diagnostics, DX9SPV_ERROR_LIMIT,
                              place_of(loader, loader->position),
                              "the effect expands to more than %u bytes "
                              "(DX9SPV_MAX_EFFECT_EXPANSION)",
                              DX9SPV_MAX_EFFECT_EXPANSION);
    loader->expansion_left -= (uint32_t)size;
    return true;
}

void *loader_allocate(struct loader *loader, uint32_t count, size_t item_size)
{
    if (!loader_charge(loader, (uint64_t)count * item_size))
        return NULL;
    void *memory = arena_allocate(&loader->shared->arena, count, item_size);
    if (!memory)
        report_out_of_memory(loader->diagnostics);
    return memory;
}

void *loader_allocate_list(struct loader *loader, uint32_t count, size_t item_size)
{
    /* The items come first, as they may need more alignment than the pointers. */
    uint8_t *items = loader_allocate(loader, count, item_size + sizeof(void *));
    return items ? list_items(items, count, item_size) : NULL;
}

void loader_add(struct loader *loader, const void *item, size_t item_size)
{
    if (loader_may_go_on(loader) && loader_charge(loader, item_size))
        buffer_append(&loader->list, item, item_size);
}

const void *loader_keep(struct loader *loader, size_t item_size, uint32_t *count)
{
    struct buffer *list = &loader->list;
    if (!loader_may_go_on(loader))
        return NULL;
    void *items = list->failed ? NULL : arena_allocate(&loader->shared->arena, list->size, 1);
    if (!items) {
        report_out_of_memory(loader->diagnostics);
        return NULL;
    }
    if (list->size)
        memcpy(items, list->data, list->size);
    *count = (uint32_t)(list->size / item_size);
    buffer_clear(list);
    return items;
}

bool loader_expect(struct loader *loader, struct span span, uint32_t count, uint32_t word_count,
                   const char *what)
{
    return (uint64_t)count * word_count <= span_size(span) / WORD_SIZE ||
           loader_damage(loader, span.at, "the data ends too soon for %s", what);
}

const uint8_t *loader_take(struct loader *loader, struct span *span, uint32_t word_count,
                           const char *what)
{
    if (!loader_expect(loader, *span, 1, word_count, what))
        return NULL;
    loader->position = span->at;
    span->at += (size_t)word_count * WORD_SIZE;
    return loader->position;
}

bool loader_take_block(struct loader *loader, struct span *span, struct span *block)
{
    const uint8_t *head = loader_take(loader, span, 1, "a size");
    if (!head)
        return false;
    const size_t size = load_word(head);
    if (size > span_size(*span)) {
        loader_damage(loader, head, "a block of %lu bytes runs past the end of the data",
                      (unsigned long)size);
        return false;
    }
    *block = (struct span){span->at, span->at + size};
    const size_t padded = (size + WORD_SIZE - 1) / WORD_SIZE * WORD_SIZE;
    span->at = padded < span_size(*span) ? span->at + padded : span->end;
    return true;
}

bool loader_follow(struct loader *loader, const uint8_t *record, uint32_t index, struct span *span)
{
    const uint32_t offset = word_at(record, index);
    if (offset > span_size(loader->body)) {
        loader_damage(loader, record + (size_t)index * WORD_SIZE,
                      "the offset %u leads outside the effect", offset);
        return false;
    }
    *span = (struct span){loader->body.at + offset, loader->body.end};
    return true;
}

const char *loader_text(struct loader *loader, struct span block)
{
    const uint32_t size = (uint32_t)span_size(block);
    if (size == 0)
        return "";
    if (block.end[-1] == '\0')
        return loader_charge(loader, size) ? (const char *)block.at : NULL;
    char *ended = loader_allocate(loader, size + 1, 1);
    return ended ? memcpy(ended, block.at, size) : NULL;
}

const char *loader_name(struct loader *loader, const uint8_t *record, uint32_t index)
{
    struct span span;
    struct span block;
    const bool was_in_metadata = loader->is_in_metadata;
    loader->is_in_metadata = true;
    const bool is_whole =
        loader_follow(loader, record, index, &span) && loader_take_block(loader, &span, &block);
    loader->is_in_metadata = was_in_metadata;
    return is_whole ? loader_text(loader, block) : "";
}

bool loader_expect_parameters(struct loader *loader, uint32_t count)
{
    struct effect *effect = loader->effect;
    effect->view.parameters = loader_allocate_list(loader, count, sizeof(struct root));
    if (!effect->view.parameters)
        return false;
    uint32_t bucket_count = 1;
    while (bucket_count < count * 2)
        bucket_count *= 2;
    loader->shared->bucket_mask = bucket_count - 1;
    loader->shared->buckets = loader_allocate(loader, bucket_count, sizeof(void *));
    return loader->shared->buckets != NULL;
}

const dx9spv_parameter *loader_look_up(struct loader *loader, const char *name)
{
    uint64_t work = 0;
    const dx9spv_parameter *parameter = effect_look_up(loader->effect, name, &work);
    return loader_charge(loader, work) ? parameter : NULL;
}

bool loader_reserve_registers(struct loader *loader, dx9spv_register_range *file, uint32_t first,
                              uint32_t count)
{
    if ((uint64_t)first + count > DX9SPV_MAX_EFFECT_REGISTERS)
        return report_failure(loader->diagnostics, DX9SPV_ERROR_LIMIT,
                              place_of(loader, loader->position),
                              "a register set would need more than %u registers "
                              "(DX9SPV_MAX_EFFECT_REGISTERS)",
                              DX9SPV_MAX_EFFECT_REGISTERS);
    const uint32_t end = first + count;
    const uint32_t old_end = file->count ? file->first + file->count : 0;
    if (first < file->first)
        file->first = first;
    file->count = (end > old_end ? end : old_end) - file->first;
    return true;
}
