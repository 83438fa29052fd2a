#include "log.h"

#include <dx9spv/compiler.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *fna_setting(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

void fna_log(enum log_level level, const char *format, ...)
{
    const char *wanted = fna_setting("DX9SPV_FNA_LOG");
    if (level == LOG_DETAIL && (!wanted || strcmp(wanted, "0") == 0))
        return;
    static atomic_flag has_greeted = ATOMIC_FLAG_INIT;
    if (!atomic_flag_test_and_set(&has_greeted))
        fprintf(stderr, "dx9spv-fna: dx9spv %s is in use\n", dx9spv_version());
    char line[1024]; /* one write, so that the lines of two threads do not mix */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof(line), format, arguments);
    va_end(arguments);
    fprintf(stderr, "dx9spv-fna: %s\n", line);
}
