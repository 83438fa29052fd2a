#include "tools/print/json.h"

#include "base/float_text.h"
#include "base/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum { NUMBER_SIZE = 32 };

static void put_bytes(const struct json *json, const char *bytes, size_t size)
{
    if (json->text)
        buffer_append(json->text, bytes, size);
    else
        fwrite(bytes, 1, size, stdout);
}

static void put(const struct json *json, const char *text)
{
    put_bytes(json, text, strlen(text));
}

static void start_line(const struct json *json, int depth)
{
    if (json->one_line_depth)
        return;
    put(json, "\n");
    for (int i = 0; i < depth; i++)
        put(json, "  ");
}

static void start_value(struct json *json, const char *key)
{
    if (json->follows_value)
        put(json, json->one_line_depth ? ", " : ",");
    if (json->depth > 0)
        start_line(json, json->depth);
    if (key) {
        put(json, "\"");
        put(json, key);
        put(json, "\": ");
    }
    json->follows_value = true;
}

static void begin(struct json *json, const char *key, enum json_style style, const char *bracket)
{
    start_value(json, key);
    put(json, bracket);
    json->depth++;
    json->follows_value = false;
    if (style == JSON_ONE_LINE && !json->one_line_depth)
        json->one_line_depth = json->depth;
}

static void end(struct json *json, const char *bracket)
{
    if (json->follows_value)
        start_line(json, json->depth - 1);
    put(json, bracket);
    if (json->one_line_depth == json->depth)
        json->one_line_depth = 0;
    json->follows_value = true;
    if (--json->depth == 0)
        put(json, "\n");
}

void json_begin_object(struct json *json, const char *key, enum json_style style)
{
    begin(json, key, style, "{");
}

void json_end_object(struct json *json)
{
    end(json, "}");
}

void json_begin_array(struct json *json, const char *key, enum json_style style)
{
    begin(json, key, style, "[");
}

void json_end_array(struct json *json)
{
    end(json, "]");
}

void json_null(struct json *json, const char *key)
{
    start_value(json, key);
    put(json, "null");
}

void json_bool(struct json *json, const char *key, bool value)
{
    start_value(json, key);
    put(json, value ? "true" : "false");
}

void json_integer(struct json *json, const char *key, int64_t value)
{
    char text[NUMBER_SIZE];
    snprintf(text, sizeof(text), "%" PRId64, value);
    start_value(json, key);
    put(json, text);
}

void json_float(struct json *json, const char *key, float value)
{
    if (!isfinite(value)) {
        const char *infinity = value > 0 ? "inf" : "-inf";
        json_string(json, key, isnan(value) ? "nan" : infinity);
        return;
    }
    char text[FLOAT_TEXT_SIZE];
    format_float(text, float_bits(value));
    start_value(json, key);
    put(json, text);
    put(json, strpbrk(text, ".e") ? "" : ".0");
}

void json_string(struct json *json, const char *key, const char *text)
{
    if (!text) {
        json_null(json, key);
        return;
    }
    start_value(json, key);
    put(json, "\"");
    while (*text) {
        const struct text_character character = first_character(text);
        if (*text == '"' || *text == '\\')
            put(json, "\\");
        if (character.is_printable) {
            put_bytes(json, text, character.size);
        } else {
            char code[NUMBER_SIZE];
            snprintf(code, sizeof(code), "\\u%04" PRIx32, character.code);
            put(json, code);
        }
        text += character.size;
    }
    put(json, "\"");
}
