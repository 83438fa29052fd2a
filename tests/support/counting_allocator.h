/* An allocator that counts what it hands out, and fails on request. */
#ifndef DX9SPV_TESTS_SUPPORT_COUNTING_ALLOCATOR_H
#define DX9SPV_TESTS_SUPPORT_COUNTING_ALLOCATOR_H

#include <dx9spv/compiler.h>
#include <stdbool.h>

struct counting_allocator {
    dx9spv_allocator allocator; /* give this to dx9spv_compiler_create */
    size_t fail_at;             /* the call that fails, counted as `calls` is; 0 for none */
    bool keep_failing;          /* the calls after it fail too */
    size_t calls;               /* to allocate, failed ones included */
    size_t failures;
    size_t live_blocks;
    size_t live_bytes;
    size_t peak_bytes;
};

/* `counter` must not move afterwards. Fresh memory is filled with a pattern, not with zeros. */
void counting_allocator_init(struct counting_allocator *counter);

#endif
