#include "tools/print/progress.h"

#include "tools/os/process.h"

#include <inttypes.h>

enum { INTERVAL_MS = 100, MEGABYTE = 1000000 };

struct progress progress_start(uint64_t total)
{
    return (struct progress){
        .total = total,
        .next_change_ms = os_milliseconds() + INTERVAL_MS,
        .is_terminal = os_is_terminal(stderr),
    };
}

void progress_show(struct progress *progress, uint64_t finished)
{
    if (!progress->is_terminal)
        return;
    const uint64_t now = os_milliseconds();
    const bool was_hidden = progress->is_due && !progress->shown_length;
    if (now < progress->next_change_ms && !was_hidden)
        return;
    progress->is_due = true;
    progress->next_change_ms = now + INTERVAL_MS;
    const uint64_t unit = progress->counts_bytes ? MEGABYTE : 1;
    const uint64_t total = finished > progress->total ? finished : progress->total;
    progress->shown_length = fprintf(stderr, "\r%" PRIu64 " of %" PRIu64 " %s", finished / unit,
                                     total / unit, progress->counts_bytes ? "MB" : "files");
    fflush(stderr);
}

void progress_hide(struct progress *progress)
{
    if (progress->shown_length <= 0)
        return;
    fprintf(stderr, "\r%*s\r", progress->shown_length, "");
    fflush(stderr);
    progress->shown_length = 0;
}
