/* The process: its start, its threads, its terminal and its clock. */
#ifndef DX9SPV_OS_PROCESS_H
#define DX9SPV_OS_PROCESS_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { OS_MAX_THREADS = 1024 };

/* Call it first. After it the arguments are UTF-8, the standard streams take bytes as they are, an
 * interrupt waits for os_write_file, and a closed pipe or a file's size limit is a failed write. */
void os_start(int *count, char ***arguments);

/* Calls `work` on up to `count` threads at once, and waits for them. This thread is one of them, so
 * the work is done even if no other can be started. */
void os_run_on_threads(uint32_t count, void (*work)(void *context), void *context);

uint32_t os_core_count(void);

/* The one lock of the process, for brief work. A thread must not take it twice. */
void os_lock(void);
void os_unlock(void);

bool os_is_terminal(FILE *stream);

/* Whether it is a terminal that understands ANSI colours. */
bool os_shows_color(FILE *stream);

/* Since some moment in the past. */
uint64_t os_milliseconds(void);

/* Such as "Linux x86_64". The caller frees it. */
char *os_system_name(void);

/* NULL if unknown. The caller frees them. */
char *os_home_folder(void);
char *os_user_name(void);

#endif
