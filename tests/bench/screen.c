#include "bench/screen.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum verdict { UNTRIED, ACCEPTED, REFUSED, CRASHED, VERDICT_COUNT };

enum { SECONDS_UNTIL_HUNG = 20 };

static _Noreturn void try_inputs(const struct contender *contender, const struct input_list *inputs,
                                 size_t first, volatile enum verdict *verdicts)
{
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);

    struct runner runner = runner_start(contender, NULL);
    for (size_t i = first; i < inputs->count; i++) {
        alarm(SECONDS_UNTIL_HUNG);
        verdicts[i] = contender->run(&runner, &inputs->items[i]) ? ACCEPTED : REFUSED;
    }
    _exit(EXIT_SUCCESS);
}

/* Returns the index of the input that the child died on, or the count if it lived. */
static size_t try_in_child(const struct contender *contender, const struct input_list *inputs,
                           size_t first, enum verdict *verdicts)
{
    fflush(stdout);
    pid_t child = fork();
    if (child == 0)
        try_inputs(contender, inputs, first, verdicts);
    if (child < 0 || waitpid(child, NULL, 0) < 0)
        die("cannot run a child process: %s", strerror(errno));

    size_t next = first;
    while (next < inputs->count && verdicts[next] != UNTRIED)
        next++;
    return next;
}

/* `verdicts` is shared with the children. */
static void judge(const struct contender *contender, const struct input_list *inputs,
                  enum verdict *verdicts)
{
    for (size_t first = 0; first < inputs->count;) {
        size_t fatal = try_in_child(contender, inputs, first, verdicts);
        /* An earlier input may have done the damage, so only a new process's first is blamed. */
        if (fatal == first)
            verdicts[fatal++] = CRASHED;
        first = fatal;
    }
}

static void add_counts(struct table *table, const char *kind, const struct contender *contender,
                       const enum verdict *verdicts, size_t count, size_t common_count)
{
    size_t counts[VERDICT_COUNT] = {0};
    for (size_t i = 0; i < count; i++)
        counts[verdicts[i]]++;
    table_add_row(table, "%s, %s|%zu|%zu|%zu|%zu|%zu", kind, contender->name, count,
                  counts[ACCEPTED], counts[REFUSED], counts[CRASHED], common_count);
}

struct input_list screen(const char *kind, const struct input_list *inputs,
                         const struct contender *peer, const struct contender *ours,
                         struct table *table)
{
    struct input_list common = {0};
    if (inputs->count == 0)
        return common;

    size_t size = 2 * inputs->count * sizeof(enum verdict);
    enum verdict *peer_verdicts =
        mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (peer_verdicts == MAP_FAILED)
        die("out of memory");
    enum verdict *our_verdicts = peer_verdicts + inputs->count;
    judge(peer, inputs, peer_verdicts);
    judge(ours, inputs, our_verdicts);

    for (size_t i = 0; i < inputs->count; i++) {
        const struct input *input = &inputs->items[i];
        if (our_verdicts[i] == CRASHED)
            die("dx9spv crashes or hangs on %s", input->name);
        if (peer_verdicts[i] == ACCEPTED && our_verdicts[i] == ACCEPTED)
            input_list_add(&common, input->name, input->bytes, input->size);
    }

    if (table->row_count == 0)
        table_add_row(table, "Inputs|Found|Accepted|Refused|Crashed|Both accept");
    add_counts(table, kind, peer, peer_verdicts, inputs->count, common.count);
    add_counts(table, kind, ours, our_verdicts, inputs->count, common.count);
    munmap(peer_verdicts, size);
    return common;
}
