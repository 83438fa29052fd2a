#include "tools/os/process.h"
#include "tools/os/system.h"

#include <fcntl.h>
#include <io.h>
#include <process.h>
#include <stdlib.h>
#include <windows.h>

static SRWLOCK process_lock = SRWLOCK_INIT;
static SRWLOCK exit_lock = SRWLOCK_INIT; /* writers share it, and the end takes it for good */
static UINT console_code_page;           /* as it was; the console outlives us */

void system_postpone_exit(void)
{
    AcquireSRWLockShared(&exit_lock);
}

void system_allow_exit(void)
{
    ReleaseSRWLockShared(&exit_lock);
}

static void restore_console(void)
{
    fflush(NULL);
    SetConsoleOutputCP(console_code_page);
}

/* Runs on a thread of its own. The next handler ends the process. */
static BOOL WINAPI prepare_for_exit(DWORD event)
{
    (void)event;
    AcquireSRWLockExclusive(&exit_lock);
    SetConsoleOutputCP(console_code_page);
    return FALSE;
}

void system_exit_between_files(int status)
{
    prepare_for_exit(0);
    _exit(status);
}

uint32_t system_writer_id(void)
{
    return GetCurrentThreadId();
}

/* The command line in UTF-16, with * and ? expanded, which the shells of Windows leave to us. */
#ifdef __MINGW32__
int __wgetmainargs(int *count, wchar_t ***arguments, wchar_t ***environment, int expands,
                   int *mode);

static wchar_t **wide_arguments(int *count)
{
    wchar_t **arguments = NULL;
    wchar_t **environment = NULL;
    int mode = 0;
    __wgetmainargs(count, &arguments, &environment, true, &mode);
    return arguments;
}
#else
#include <corecrt_startup.h>

static wchar_t **wide_arguments(int *count)
{
    _configure_wide_argv(_crt_argv_expanded_arguments);
    *count = __argc;
    return __wargv;
}
#endif

void os_start(int *count, char ***arguments)
{
    console_code_page = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    atexit(restore_console);
    SetConsoleCtrlHandler(prepare_for_exit, TRUE);

    if (!os_is_terminal(stdin)) /* where Ctrl+Z must still end the input */
        _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
    _setmode(_fileno(stderr), _O_BINARY);
    /* Unbuffered, a character's bytes could reach the console one by one. */
    setvbuf(stdout, NULL, _IOFBF, BUFSIZ);
    setvbuf(stderr, NULL, _IOFBF, BUFSIZ);

    wchar_t **wide = need_memory(wide_arguments(count));
    *arguments = need_memory(calloc((size_t)*count + 1, sizeof(**arguments)));
    for (int i = 0; i < *count; i++)
        (*arguments)[i] = system_from_wide_text(wide[i]);
}

static unsigned __stdcall run_task(void *argument)
{
    const struct system_task *task = argument;
    task->work(task->context);
    return 0;
}

void os_run_on_threads(uint32_t count, void (*work)(void *context), void *context)
{
    struct system_task task = {work, context};
    uintptr_t threads[OS_MAX_THREADS - 1];
    uint32_t started = 0;
    while (started + 1 < count && started < COUNT_OF(threads) &&
           (threads[started] = _beginthreadex(NULL, SYSTEM_STACK_SIZE, run_task, &task,
                                              STACK_SIZE_PARAM_IS_A_RESERVATION, NULL)) != 0)
        started++;
    work(context);
    while (started > 0) {
        HANDLE thread = (HANDLE)threads[--started]; /* NOLINT(performance-no-int-to-ptr) */
        WaitForSingleObject(thread, INFINITE);
        CloseHandle(thread);
    }
}

uint32_t os_core_count(void)
{
    const DWORD cores = GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
    return cores > 0 ? cores : 1;
}

void os_lock(void)
{
    AcquireSRWLockExclusive(&process_lock);
}

void os_unlock(void)
{
    ReleaseSRWLockExclusive(&process_lock);
}

/* Not _isatty, which also holds for NUL. */
bool os_is_terminal(FILE *stream)
{
    DWORD mode = 0;
    return GetConsoleMode(system_handle_of(stream), &mode);
}

bool os_shows_color(FILE *stream)
{
    DWORD mode = 0;
    return GetConsoleMode(system_handle_of(stream), &mode) &&
           SetConsoleMode(system_handle_of(stream), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

uint64_t os_milliseconds(void)
{
    return GetTickCount64();
}

char *os_system_name(void)
{
    const bool is_wine = GetProcAddress(GetModuleHandleW(L"ntdll.dll"), "wine_get_version");
    return format_text("%s, %zu-bit", is_wine ? "Wine" : "Windows", 8 * sizeof(void *));
}

static char *variable(const wchar_t *name)
{
    wchar_t value[MAX_PATH];
    const DWORD length = GetEnvironmentVariableW(name, value, MAX_PATH);
    return length > 0 && length < MAX_PATH ? system_from_wide_text(value) : NULL;
}

char *os_home_folder(void)
{
    return variable(L"USERPROFILE");
}

char *os_user_name(void)
{
    return variable(L"USERNAME");
}
