/* The file as a whole, and its shader sections. */
#include "tools/shader_test/shader_test.h"

#include "tools/shader_test/sections.h"
#include "tools/shader_test/text.h"

enum section { SECTION_VERTEX, SECTION_PIXEL, SECTION_TEXTURE, SECTION_VERTICES, SECTION_TEST };

static void append_text(struct scanner *scanner, struct list *list, const char *text, size_t length)
{
    char *room = scanner_add(scanner, list, length, 1);
    if (room)
        memcpy(room, text, length);
}

/* Comments become empty lines, so that the assembler's places hold for the file. */
static void read_assembly(struct scanner *scanner, struct test_shader *shader)
{
    uint32_t line = shader->line + 1;
    while (scan_next_line(scanner)) {
        for (; line < scanner->line; line++)
            append_text(scanner, &shader->content, "\n", 1);
        append_text(scanner, &shader->content, scanner->line_start,
                    (size_t)(scanner->line_end - scanner->line_start));
    }
}

static void read_hex(struct scanner *scanner, struct test_shader *shader)
{
    while (scan_next_line(scanner)) {
        while (!scan_at_end(scanner)) {
            uint32_t token = word_hex(scanner, scan_word(scanner));
            uint8_t *bytes = scanner_add(scanner, &shader->content, 4, 1);
            for (uint32_t i = 0; bytes && i < 4; i++)
                bytes[i] = (uint8_t)(token >> 8 * i);
        }
    }
}

static void read_file_name(struct scanner *scanner, struct test_shader *shader)
{
    struct word name = scan_rest_of_line(scanner);
    if (!name.length)
        scanner_fail_expected(scanner, name, "a file name");
    append_text(scanner, &shader->content, name.text, name.length);
    if (scan_next_line(scanner))
        scanner_fail(scanner, scanner->at, "a section that names a file must be empty");
}

static void read_shader_section(struct scanner *scanner, struct test_shader *shader)
{
    if (!scan_accept(scanner, "shader"))
        scanner_fail_expected(scanner, scan_word(scanner), "'shader'");
    shader->line = scanner->line;
    if (scan_accept(scanner, "file")) {
        shader->form = SHADER_FILE;
        read_file_name(scanner, shader);
        return;
    }
    shader->form = scan_accept(scanner, "hex") ? SHADER_BYTECODE : SHADER_ASSEMBLY;
    scan_expect_end(scanner);
    if (shader->form == SHADER_BYTECODE)
        read_hex(scanner, shader);
    else
        read_assembly(scanner, shader);
    if (!scanner->failed && !shader->content.count) {
        messages_move_to(scanner->messages, shader->line, 0);
        scanner->failed = !messages_add(scanner->messages, "the section holds no shader");
    }
}

static bool is_first_of_its_kind(struct scanner *scanner, bool is_repeated)
{
    if (is_repeated)
        scanner_fail(scanner, scanner->line_start, "the file already has this section");
    return !scanner->failed;
}

static void read_section(struct scanner *scanner, struct shader_test *test)
{
    static const struct named_value sections[] = {
        {"vertex", SECTION_VERTEX},     {"pixel", SECTION_PIXEL}, {"texture", SECTION_TEXTURE},
        {"vertices", SECTION_VERTICES}, {"test", SECTION_TEST},   {0}};
    enum section section = (enum section)scan_choice(scanner, sections);
    if (section == SECTION_VERTEX || section == SECTION_PIXEL) {
        struct test_shader *shader =
            &test->shaders[section == SECTION_VERTEX ? DX9SPV_STAGE_VERTEX : DX9SPV_STAGE_PIXEL];
        if (is_first_of_its_kind(scanner, shader->form != SHADER_ABSENT))
            read_shader_section(scanner, shader);
        return;
    }
    struct test_texture *texture =
        section == SECTION_TEXTURE ? &test->textures[scan_sampler(scanner)] : NULL;
    scan_expect_end(scanner);
    if (texture && is_first_of_its_kind(scanner, texture->line))
        read_texture_section(scanner, texture);
    if (section == SECTION_VERTICES && is_first_of_its_kind(scanner, test->vertices.vertex_count))
        read_vertices_section(scanner, &test->vertices);
    if (section == SECTION_TEST && is_first_of_its_kind(scanner, test->commands.count))
        read_test_section(scanner, &test->commands);
}

static void read_preamble(struct scanner *scanner)
{
    if (!scan_next_line(scanner))
        return;
    if (scan_accept(scanner, "version")) {
        uint32_t version = scan_unsigned(scanner, 1, UINT32_MAX);
        if (version > SHADER_TEST_VERSION)
            scanner_fail(
                scanner, scanner->line_start,
                "the file needs version %u of the format, and this dx9spv reads version %d",
                version, SHADER_TEST_VERSION);
        scan_expect_end(scanner);
        if (!scan_next_line(scanner))
            return;
    }
    scanner_fail_expected(scanner, scan_word(scanner), "a section such as [pixel shader]");
}

static bool check_is_complete(const struct shader_test *test, struct messages *messages)
{
    if (test->shaders[DX9SPV_STAGE_PIXEL].form == SHADER_ABSENT)
        return messages_add(messages, "the file has no [pixel shader] section");
    const struct command *commands = test->commands.items;
    for (size_t i = 0; i < test->commands.count; i++)
        if (commands[i].kind == COMMAND_PROBE)
            return true;
    return messages_add(messages, "the file has no probe, so it tests nothing");
}

static bool read_decoded(struct shader_test *test, const struct list *text,
                         struct messages *messages)
{
    if (strlen(text->items) != text->count)
        return messages_add(messages, "this is not a text file: it holds a zero byte");
    struct scanner scanner;
    scanner_init(&scanner, text->items, messages);
    read_preamble(&scanner);
    while (scan_next_section(&scanner))
        read_section(&scanner, test);
    return !scanner.failed && check_is_complete(test, messages);
}

bool shader_test_read(struct shader_test *test, const void *bytes, size_t size,
                      struct messages *messages)
{
    *test = (struct shader_test){0};
    messages_move_to(messages, 0, 0);
    if (size > MAX_TEST_SIZE)
        return messages_add(messages, "the file is larger than %d bytes", MAX_TEST_SIZE);
    struct list text = {0};
    bool is_read = decode_text(bytes, size, &text) ? read_decoded(test, &text, messages)
                                                   : messages_out_of_memory(messages);
    list_free(&text);
    return is_read;
}

void shader_test_free(struct shader_test *test)
{
    for (size_t i = 0; i < COUNT_OF(test->shaders); i++)
        list_free(&test->shaders[i].content);
    for (size_t i = 0; i < COUNT_OF(test->textures); i++)
        list_free(&test->textures[i].values);
    list_free(&test->vertices.values);
    list_free(&test->commands);
}
