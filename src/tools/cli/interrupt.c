#include "tools/cli/interrupt.h"

#include "base/compiler_hints.h"

#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

/* A request is stored before the count is read, and the count is raised before the requests are
 * read. So either the requester sees the writer, or the writer sees the request. */
static atomic_int requested_signal;
static atomic_int requested_status;
static atomic_int postponing_threads;

static void exit_if_requested(void)
{
    const int number = requested_signal;
    const int status = requested_status;
    if ((!number && !status) || postponing_threads > 0)
        return;
    if (!number)
        _exit(status);
    /* Dying of the signal tells a shell to stop its own loop too. */
    signal(number, SIG_DFL);
    raise(number);
}

static void request_exit(int number)
{
    requested_signal = number;
    exit_if_requested();
}

_Noreturn static void wait_for_exit(void)
{
    exit_if_requested();
    for (;;)
        pause();
}

void catch_signals(void)
{
    static const int ending_signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    const struct sigaction action = {.sa_handler = request_exit, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < COUNT_OF(ending_signals); i++) {
        struct sigaction inherited;
        if (sigaction(ending_signals[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
            sigaction(ending_signals[i], &action, NULL);
    }
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

void postpone_exit(void)
{
    postponing_threads++;
    if (requested_signal || requested_status) {
        postponing_threads--;
        wait_for_exit();
    }
}

void allow_exit(void)
{
    postponing_threads--;
    exit_if_requested();
}

void exit_between_files(int status)
{
    requested_status = status;
    wait_for_exit();
}
