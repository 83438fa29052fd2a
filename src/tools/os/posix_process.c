#include "tools/os/process.h"
#include "tools/os/system.h"

#include <pthread.h>
#include <pwd.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

static pthread_mutex_t process_lock = PTHREAD_MUTEX_INITIALIZER;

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

static void catch_signals(void)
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

void system_postpone_exit(void)
{
    postponing_threads++;
    if (requested_signal || requested_status) {
        postponing_threads--;
        wait_for_exit();
    }
}

void system_allow_exit(void)
{
    postponing_threads--;
    exit_if_requested();
}

void system_exit_between_files(int status)
{
    requested_status = status;
    wait_for_exit();
}

uint32_t system_writer_id(void)
{
    return (uint32_t)getpid();
}

/* NOLINTNEXTLINE(readability-non-const-parameter): Windows changes them */
void os_start(int *count, char ***arguments)
{
    (void)count;
    (void)arguments;
    catch_signals();
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ); /* whole lines, also beside other processes */
}

static void *run_task(void *argument)
{
    const struct system_task *task = argument;
    task->work(task->context);
    return NULL;
}

void os_run_on_threads(uint32_t count, void (*work)(void *context), void *context)
{
    struct system_task task = {work, context};
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, SYSTEM_STACK_SIZE);
    pthread_t threads[OS_MAX_THREADS - 1];
    uint32_t started = 0;
    while (started + 1 < count && started < COUNT_OF(threads) &&
           pthread_create(&threads[started], &attributes, run_task, &task) == 0)
        started++;
    work(context);
    while (started > 0)
        pthread_join(threads[--started], NULL);
    pthread_attr_destroy(&attributes);
}

uint32_t os_core_count(void)
{
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
    return cores > 0 ? (uint32_t)cores : 1;
}

void os_lock(void)
{
    pthread_mutex_lock(&process_lock);
}

void os_unlock(void)
{
    pthread_mutex_unlock(&process_lock);
}

bool os_is_terminal(FILE *stream)
{
    return isatty(fileno(stream));
}

bool os_shows_color(FILE *stream)
{
    const char *kind = getenv("TERM");
    return os_is_terminal(stream) && !(kind && strcmp(kind, "dumb") == 0);
}

uint64_t os_milliseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000;
}

char *os_system_name(void)
{
    struct utsname system = {0};
    uname(&system);
    return format_text("%s %s", system.sysname, system.machine);
}

char *os_home_folder(void)
{
    const char *home = getenv("HOME");
    return home && *home ? format_text("%s", home) : NULL;
}

char *os_user_name(void)
{
    const struct passwd *user = getpwuid(getuid());
    return user ? format_text("%s", user->pw_name) : NULL;
}
