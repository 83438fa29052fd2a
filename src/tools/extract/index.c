#include "tools/extract/index.h"

#include "tools/print/printable.h"

#include <inttypes.h>

enum { FORMAT_VERSION = 1, OFFSET_SIZE = 48 };

#define HASH_MULTIPLIER 0x9e3779b97f4a7c15U /* odd, with well-mixed bits; names depend on it */

/* Multiplying carries each bit upward, and the shift brings it back down. */
struct index_entry make_index_entry(const struct find *find)
{
    uint64_t hash = find->size;
    for (size_t at = 0; at < find->size; at += sizeof(hash)) {
        uint8_t word[sizeof(hash)] = {0};
        const size_t left = find->size - at;
        memcpy(word, find->bytes + at, left < sizeof(word) ? left : sizeof(word));
        hash ^= load_word_pair(word);
        for (int round = 0; round < 2; round++)
            hash = (hash ^ hash >> 32) * HASH_MULTIPLIER;
    }
    return (struct index_entry){*find, hash ? hash : 1};
}

void name_index_entry(const struct index_entry *entry, char name[FIND_NAME_SIZE])
{
    static const char *const suffixes[] = {
        [FIND_VERTEX_SHADER] = "vso", [FIND_PIXEL_SHADER] = "pso", [FIND_EFFECT] = "fxb"};
    snprintf(name, FIND_NAME_SIZE, "%s-%016" PRIx64 ".%s", entry->find.profile, entry->hash,
             suffixes[entry->find.kind]);
}

struct index begin_index(bool is_json)
{
    struct index index = {.is_json = is_json};
    if (is_json) {
        json_begin_object(&index.json, NULL, JSON_LINES);
        json_integer(&index.json, "version", FORMAT_VERSION);
        json_begin_array(&index.json, "finds", JSON_LINES);
    }
    return index;
}

static void print_row(const struct find *find, const char *name, const char *source)
{
    char offset[OFFSET_SIZE];
    const int length = snprintf(offset, sizeof(offset), "%" PRIu64, find->offset);
    if (find->unpacked_offset)
        snprintf(offset + length, sizeof(offset) - (size_t)length, "+%zu", find->unpacked_offset);
    printf("%-28s %-7s %8zu %11s  ", name, find->profile, find->size, offset);
    print_escaped(stdout, source);
    putchar('\n');
}

static void print_object(struct json *json, const struct find *find, const char *name,
                         const char *source)
{
    json_begin_object(json, NULL, JSON_ONE_LINE);
    json_string(json, "file", name);
    json_string(json, "profile", find->profile);
    json_integer(json, "size", (int64_t)find->size);
    json_integer(json, "offset", (int64_t)find->offset);
    if (find->unpacked_offset)
        json_integer(json, "unpacked_offset", (int64_t)find->unpacked_offset);
    json_string(json, "source", source);
    json_end_object(json);
}

void print_index_entry(struct index *index, const struct index_entry *entry, const char *source)
{
    char name[FIND_NAME_SIZE];
    name_index_entry(entry, name);
    if (index->count++ == 0 && !index->is_json)
        printf("%-28s %-7s %8s %11s  %s\n", "FILE", "PROFILE", "SIZE", "OFFSET", "SOURCE");
    if (index->is_json)
        print_object(&index->json, &entry->find, name, source);
    else
        print_row(&entry->find, name, source);
}

void end_index(struct index *index)
{
    if (index->is_json) {
        json_end_array(&index->json);
        json_end_object(&index->json);
    }
}
