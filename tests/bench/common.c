#include "bench/common.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

void die(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("bench: error: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(EXIT_FAILURE);
}

void *allocated(void *memory)
{
    if (!memory)
        die("out of memory");
    return memory;
}

double *zeroed_numbers(size_t count)
{
    return allocated(calloc(count + 1, sizeof(double)));
}

char *format_text(const char *format, ...)
{
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return allocated(length < 0 ? NULL : text);
}

static int compare_numbers(const void *left, const void *right)
{
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

double percentile(double *numbers, size_t count, size_t percent)
{
    qsort(numbers, count, sizeof(*numbers), compare_numbers);
    return numbers[(count * percent + 99) / 100 - 1];
}

void show_progress(const char *step, size_t done, size_t total)
{
    if (!isatty(STDERR_FILENO))
        return;
    fputs("\r\033[K", stderr);
    if (done < total)
        fprintf(stderr, "%s: %zu of %zu", step, done, total);
}
