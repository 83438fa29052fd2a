/* Writes indented JSON as it goes. In every function, `key` is the member's name
 * inside an object and NULL elsewhere. */
#ifndef DX9SPV_PRINT_JSON_H
#define DX9SPV_PRINT_JSON_H

#include "base/buffer.h"

/* Zeroed, it starts a document. */
struct json {
    struct buffer *text; /* where it goes; NULL for standard output */
    int depth;
    int one_line_depth; /* the depth from which all stays on one line, or 0 */
    bool follows_value;
};

enum json_style { JSON_LINES, JSON_ONE_LINE };

void json_begin_object(struct json *json, const char *key, enum json_style style);
void json_end_object(struct json *json);
void json_begin_array(struct json *json, const char *key, enum json_style style);
void json_end_array(struct json *json);

void json_null(struct json *json, const char *key);
void json_bool(struct json *json, const char *key, bool value);
void json_integer(struct json *json, const char *key, int64_t value);

/* What JSON has no number for is the string "inf", "-inf" or "nan". */
void json_float(struct json *json, const char *key, float value);

/* Takes any bytes: those that are no UTF-8 are read as Latin-1. NULL is null. */
void json_string(struct json *json, const char *key, const char *text);

#endif
