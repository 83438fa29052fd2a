/* What every part of the benchmark needs. Anything that goes wrong ends the program. */
#ifndef DX9SPV_TESTS_BENCH_COMMON_H
#define DX9SPV_TESTS_BENCH_COMMON_H

#include <stddef.h>

#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))

enum { EXIT_USAGE = 2 };

_Noreturn PRINTF_LIKE(1) void die(const char *format, ...);

/* Returns the result of an allocation, unless it is NULL. */
void *allocated(void *memory);

/* For the caller to free. */
double *zeroed_numbers(size_t count);
PRINTF_LIKE(1) char *format_text(const char *format, ...);

/* Sorts `numbers`, and returns the one that `percent` of them do not exceed. */
double percentile(double *numbers, size_t count, size_t percent);

/* Shows how far a long step is, on a terminal only. `done` == `total` clears the line. */
void show_progress(const char *step, size_t done, size_t total);

#endif
