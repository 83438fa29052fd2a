#ifndef DX9SPV_FNA_LOG_H
#define DX9SPV_FNA_LOG_H

enum log_level {
    LOG_DETAIL, /* only with DX9SPV_FNA_LOG */
    LOG_WARNING
};

/* Writes a line to standard error. */
#ifdef __GNUC__
__attribute__((format(printf, 2, 3)))
#endif
void fna_log(enum log_level level, const char *format, ...);

/* An environment variable; NULL if it is unset or empty. */
const char *fna_setting(const char *name);

#endif
