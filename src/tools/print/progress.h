/* A count of finished files or bytes on the terminal's last line, once a run takes a while. */
#ifndef DX9SPV_PRINT_PROGRESS_H
#define DX9SPV_PRINT_PROGRESS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct progress {
    uint64_t total;
    bool counts_bytes; /* and shows megabytes */
    uint64_t next_change_ms;
    bool is_terminal;
    bool is_due;
    int shown_length;
};

struct progress progress_start(uint64_t total);
void progress_show(struct progress *progress, uint64_t finished);

/* Call it before printing anything else, and at the end. */
void progress_hide(struct progress *progress);

#endif
