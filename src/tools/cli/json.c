#include "tools/cli/json.h"

#include "tools/cli/printable.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { INDENT = 2, NUMBER_SIZE = 32 };

static void start_line(const struct json *json, int depth)
{
    if (!json->one_line_depth)
        printf("\n%*s", depth * INDENT, "");
}

static void start_value(struct json *json, const char *key)
{
    if (json->follows_value)
        fputs(json->one_line_depth ? ", " : ",", stdout);
    if (json->depth > 0)
        start_line(json, json->depth);
    if (key)
        printf("\"%s\": ", key);
    json->follows_value = true;
}

static void begin(struct json *json, const char *key, enum json_style style, char bracket)
{
    start_value(json, key);
    putchar(bracket);
    json->depth++;
    json->follows_value = false;
    if (style == JSON_ONE_LINE && !json->one_line_depth)
        json->one_line_depth = json->depth;
}

static void end(struct json *json, char bracket)
{
    if (json->follows_value)
        start_line(json, json->depth - 1);
    putchar(bracket);
    if (json->one_line_depth == json->depth)
        json->one_line_depth = 0;
    json->follows_value = true;
    if (--json->depth == 0)
        putchar('\n');
}

void json_begin_object(struct json *json, const char *key, enum json_style style)
{
    begin(json, key, style, '{');
}

void json_end_object(struct json *json)
{
    end(json, '}');
}

void json_begin_array(struct json *json, const char *key, enum json_style style)
{
    begin(json, key, style, '[');
}

void json_end_array(struct json *json)
{
    end(json, ']');
}

void json_null(struct json *json, const char *key)
{
    start_value(json, key);
    fputs("null", stdout);
}

void json_bool(struct json *json, const char *key, bool value)
{
    start_value(json, key);
    fputs(value ? "true" : "false", stdout);
}

void json_integer(struct json *json, const char *key, int64_t value)
{
    start_value(json, key);
    printf("%" PRId64, value);
}

void json_float(struct json *json, const char *key, float value)
{
    if (!isfinite(value)) {
        const char *infinity = value > 0 ? "inf" : "-inf";
        json_string(json, key, isnan(value) ? "nan" : infinity);
        return;
    }
    char text[NUMBER_SIZE];
    int digits = FLT_DIG;
    do
        snprintf(text, sizeof(text), "%.*g", digits++, (double)value);
    while (digits <= FLT_DECIMAL_DIG && strtof(text, NULL) != value);
    start_value(json, key);
    printf("%s%s", text, strpbrk(text, ".e") ? "" : ".0");
}

void json_string(struct json *json, const char *key, const char *text)
{
    if (!text) {
        json_null(json, key);
        return;
    }
    start_value(json, key);
    putchar('"');
    while (*text) {
        const struct character character = decode_character(text);
        if (*text == '"' || *text == '\\')
            putchar('\\');
        if (character.is_printable)
            fwrite(text, 1, character.size, stdout);
        else
            printf("\\u%04" PRIx32, character.code);
        text += character.size;
    }
    putchar('"');
}

void json_word(struct json *json, const char *key, const struct word *words, uint32_t value)
{
    while (words->text && words->value != value)
        words++;
    json_string(json, key, words->text);
}

void json_words(struct json *json, const char *key, const struct word *words, uint32_t mask)
{
    json_begin_array(json, key, JSON_ONE_LINE);
    for (; words->text; words++)
        if (mask & words->value)
            json_string(json, NULL, words->text);
    json_end_array(json);
}
