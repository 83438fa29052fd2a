/* The names of finds, and the list of them on standard output. */
#ifndef DX9SPV_EXTRACT_INDEX_H
#define DX9SPV_EXTRACT_INDEX_H

#include "tools/extract/search.h"
#include "tools/print/json.h"

enum { FIND_NAME_SIZE = 48 };

struct index_entry {
    struct find find; /* its bytes may be gone */
    uint64_t hash;    /* of them; never 0 */
};

struct index_entry make_index_entry(const struct find *find);

/* The name depends on the content alone: no file chooses it, and it is the same in every run. */
void name_index_entry(const struct index_entry *entry, char name[FIND_NAME_SIZE]);

struct index {
    bool is_json; /* or else a table */
    struct json json;
    uint64_t count;
};

struct index begin_index(bool is_json);
void print_index_entry(struct index *index, const struct index_entry *entry, const char *source);
void end_index(struct index *index);

#endif
