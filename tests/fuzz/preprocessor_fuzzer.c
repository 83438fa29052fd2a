/* The input is assembly text, which form feeds may cut into up to four parts: the text, the files
 * "1" and "2", and a caller's macro. It must assemble or get one located error, and the same again
 * from the compiler that is then warm. */
#include "fuzzer.h"
#include "support/random.h"

#include <dx9spv/dx9spv.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { MAIN_TEXT, DEFINE = 3, PART_COUNT, ERROR_SIZE = 1024 };

/* Each is in memory of its own, so that reading past it is seen. */
struct part {
    char *text;
    size_t size;
};

static void require(bool condition)
{
    if (!condition)
        abort();
}

static dx9spv_result include_part(void *context, dx9spv_include *include)
{
    const struct part *parts = context;
    require(strchr("m12", include->from[0]));
    if (include->name[0] != '1' && include->name[0] != '2')
        return DX9SPV_ERROR_INVALID_INPUT;
    include->text = parts[include->name[0] - '0'].text;
    include->size = parts[include->name[0] - '0'].size;
    return DX9SPV_OK;
}

/* Returns the size of the bytecode, or 0. */
static size_t assemble_parts(dx9spv_compiler *compiler, struct part *parts)
{
    const char *define = parts[DEFINE].text;
    const dx9spv_assemble_options options = {
        sizeof(options), parts[DEFINE].size != 0, &define, "main", include_part, parts,
    };
    const dx9spv_assembly *assembly;
    const dx9spv_result result = dx9spv_assemble_with_options(
        compiler, parts[MAIN_TEXT].text, parts[MAIN_TEXT].size, &options, &assembly);
    for (const char *at = dx9spv_compiler_error(compiler); *at; at++)
        require(*at >= ' ' && *at <= '~');
    if (result != DX9SPV_OK) {
        const dx9spv_diagnostic *error = dx9spv_compiler_diagnostic(compiler, 0);
        require(!assembly && error && !dx9spv_compiler_diagnostic(compiler, 1));
        require(result == DX9SPV_ERROR_INVALID_ARGUMENT ? options.define_count
                                                        : error->line && error->column);
        require(result != DX9SPV_ERROR_OUT_OF_MEMORY);
        return 0;
    }
    for (size_t offset = 0; offset < assembly->size; offset += sizeof(uint32_t)) {
        uint32_t line;
        uint32_t column;
        dx9spv_assembly_locate(assembly, offset, &line, &column);
        const char *file = dx9spv_assembly_file(assembly, offset);
        require(line && column && (!file || !strchr(file, '\n')));
    }
    return assembly->size;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct part parts[PART_COUNT];
    for (size_t i = 0, at = 0; i < PART_COUNT; i++) {
        size_t length = 0;
        while (at + length < size && data[at + length] != '\f')
            length++;
        parts[i] = (struct part){calloc(length + (i == DEFINE || !length), 1), length};
        require(parts[i].text);
        if (length)
            memcpy(parts[i].text, data + at, length);
        at += length + 1;
    }
    dx9spv_compiler *compiler = dx9spv_compiler_create(NULL);
    const size_t first_size = assemble_parts(compiler, parts);
    char first_error[ERROR_SIZE] = "";
    strncat(first_error, dx9spv_compiler_error(compiler), ERROR_SIZE - 1);
    require(assemble_parts(compiler, parts) == first_size);
    require(strcmp(first_error, dx9spv_compiler_error(compiler)) == 0);
    dx9spv_compiler_destroy(compiler);
    for (size_t i = 0; i < PART_COUNT; i++)
        free(parts[i].text);
    return 0;
}

/* Half of the time it inserts a piece of the preprocessor's language, which plain shaders lack. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    static const char *const pieces[] = {
        "\n#define A ",
        "\n#define B A ",
        "\n#define F(a) a ",
        "\n#define G(a, b) a##b #b ",
        "\n#undef A\n",
        "\n#if ",
        "\n#if A\n",
        "\n#ifdef B\n",
        "\n#ifndef F\n",
        "\n#elif ",
        "\n#else\n",
        "\n#endif\n",
        "\n#include \"1\"\n",
        "\n#include <2>\n",
        "\n#include ",
        "\n#pragma once\n",
        "\n#error ",
        "\n# 7 \"a\\\\b\"\n",
        "\n#line 9\n",
        " A ",
        " B ",
        " a ",
        " b ",
        " F(",
        " G(",
        "defined ",
        "(",
        ")",
        ",",
        "##",
        "\\\n",
        "/*",
        "*/",
        "\f",
        " ? 1 : ",
        " << ",
        " / ",
        " && ",
    };
    struct random random = {seed};
    const char *piece = pieces[random_below(&random, sizeof(pieces) / sizeof(*pieces))];
    const size_t length = strlen(piece);
    if (random_below(&random, 2) || size + length > room)
        return LLVMFuzzerMutate(data, size, room);
    const size_t at = random_below(&random, (uint32_t)size + 1);
    memmove(data + at + length, data + at, size - at);
    for (size_t i = 0; i < length; i++)
        data[at + i] = (uint8_t)piece[i];
    return size + length;
}
