/* The file as a whole, and its shader sections. */
#include "tools/shader_test/shader_test.h"

#include "base/text.h"
#include "tools/shader_test/sections.h"

/* Comments become empty lines, so that the assembler's places hold for the file. */
static void read_assembly(struct scanner *scanner, struct test_shader *shader)
{
    uint32_t line = shader->line + 1;
    while (scan_next_line(scanner)) {
        for (; line < scanner->line; line++)
            buffer_printf(&shader->content, "\n");
        buffer_printf(&shader->content, "%.*s", (int)(scanner->line_end - scanner->line_start),
                      scanner->line_start);
    }
}

static void read_hex(struct scanner *scanner, struct test_shader *shader)
{
    while (scan_next_line(scanner)) {
        while (!scan_at_end(scanner)) {
            uint32_t token = word_hex(scanner, scan_word(scanner));
            uint8_t *bytes = buffer_extend(&shader->content, 4);
            for (uint32_t i = 0; i < 4; i++)
                bytes[i] = (uint8_t)(token >> 8 * i);
        }
    }
}

static void read_file_name(struct scanner *scanner, struct test_shader *shader)
{
    struct word name = scan_rest_of_line(scanner);
    if (!name.length)
        scanner_fail_expected(scanner, name, "a file name");
    buffer_printf(&shader->content, "%.*s", (int)name.length, name.text);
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
    const struct word next = scan_peek(scanner);
    if (scan_accept(scanner, "fixed")) {
        shader->form = SHADER_FIXED;
        scanner_need_version_2(scanner, next);
        scan_expect_end(scanner);
        if (scan_next_line(scanner))
            scanner_fail(scanner, scanner->at, "the section of a fixed stage must be empty");
        return;
    }
    shader->form = scan_accept(scanner, "hex") ? SHADER_BYTECODE : SHADER_ASSEMBLY;
    scan_expect_end(scanner);
    if (shader->form == SHADER_BYTECODE)
        read_hex(scanner, shader);
    else
        read_assembly(scanner, shader);
    if (!scanner->failed && !shader->content.size) {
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
    enum { SECTION_TEXTURE = SLOT_COUNT, SECTION_VERTICES, SECTION_TEST };
    static const struct named_value sections[] = {
        {"vertex", SLOT_VERTEX},        {"pixel", SLOT_PIXEL},
        {"texture", SECTION_TEXTURE},   {"vertices", SECTION_VERTICES},
        {"test", SECTION_TEST},         {SINCE_VERSION_2},
        {"second", SLOT_SECOND_VERTEX}, {0}};
    const uint32_t section = scan_choice(scanner, sections);
    if (section == SLOT_SECOND_VERTEX && !scan_accept(scanner, "vertex"))
        scanner_fail_expected(scanner, scan_word(scanner), "'vertex'");
    if (section < SLOT_COUNT) {
        struct test_shader *shader = &test->shaders[section];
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
    if (section == SECTION_TEST && is_first_of_its_kind(scanner, test->commands.size))
        read_test_section(scanner, &test->commands);
}

static void read_preamble(struct scanner *scanner)
{
    if (!scan_next_line(scanner))
        return;
    if (scan_accept(scanner, "version")) {
        scanner->version = scan_unsigned(scanner, 1, UINT32_MAX);
        if (scanner->version > SHADER_TEST_VERSION)
            scanner_fail(
                scanner, scanner->line_start,
                "the file needs version %u of the format, and this dx9spv reads version %d",
                scanner->version, SHADER_TEST_VERSION);
        scan_expect_end(scanner);
        if (!scan_next_line(scanner))
            return;
    }
    scanner_fail_expected(scanner, scan_word(scanner), "a section such as [pixel shader]");
}

static bool check_is_complete(const struct shader_test *test, struct messages *messages)
{
    if (test->shaders[SLOT_PIXEL].form == SHADER_ABSENT)
        return messages_add(messages, "the file has no [pixel shader] section");
    const struct command *commands = test->commands.data;
    for (size_t i = 0; i < ITEM_COUNT(test->commands, *commands); i++) {
        if (commands[i].kind == COMMAND_VERTEX_SHADER && commands[i].slot == SLOT_SECOND_VERTEX &&
            test->shaders[SLOT_SECOND_VERTEX].form == SHADER_ABSENT) {
            messages_move_to(messages, commands[i].line, 0);
            return messages_add(messages, "the file has no [second vertex shader] section");
        }
    }
    return true;
}

static bool read_text(struct shader_test *test, const struct buffer *text,
                      struct messages *messages)
{
    /* Bytecode can look like UTF-16 that starts with a control character. */
    if (strlen(text->data) != text->size || (text->size && *(uint8_t *)text->data < '\t'))
        return messages_add(messages, "this is not a text file");
    struct scanner scanner;
    scanner_init(&scanner, text->data, messages);
    read_preamble(&scanner);
    test->version = scanner.version;
    while (scan_next_section(&scanner))
        read_section(&scanner, test);
    return !scanner.failed && check_is_complete(test, messages);
}

static void for_each_buffer(struct shader_test *test, void (*visit)(struct buffer *buffer))
{
    for (size_t i = 0; i < COUNT_OF(test->shaders); i++)
        visit(&test->shaders[i].content);
    for (size_t i = 0; i < COUNT_OF(test->textures); i++)
        visit(&test->textures[i].values);
    visit(&test->vertices.values);
    visit(&test->commands);
}

static void start_buffer(struct buffer *buffer)
{
    *buffer = heap_buffer();
}

static bool read_file(struct shader_test *test, const void *bytes, size_t size,
                      struct messages *messages)
{
    *test = (struct shader_test){0};
    for_each_buffer(test, start_buffer);
    messages_move_to(messages, 0, 0);
    if (size > MAX_TEST_SIZE)
        return messages_add(messages, "the file is larger than %d bytes", MAX_TEST_SIZE);
    struct buffer text = heap_buffer();
    const bool is_read = append_saved_text(&text, bytes, size)
                             ? read_text(test, &text, messages)
                             : messages_add(messages, "the file ends in half a character");
    buffer_free(&text);
    return is_read;
}

static bool has_command(const struct shader_test *test, enum command_kind kind)
{
    const struct command *commands = test->commands.data;
    for (size_t i = 0; i < ITEM_COUNT(test->commands, *commands); i++)
        if (commands[i].kind == kind)
            return true;
    return false;
}

bool shader_test_read(struct shader_test *test, const void *bytes, size_t size,
                      struct messages *messages)
{
    return read_file(test, bytes, size, messages) &&
           (has_command(test, COMMAND_PROBE) ||
            messages_add(messages, "the file has no probe, so it tests nothing"));
}

bool shader_test_read_draws(struct shader_test *test, const void *bytes, size_t size,
                            struct messages *messages)
{
    return read_file(test, bytes, size, messages) &&
           (has_command(test, COMMAND_DRAW) ||
            messages_add(messages, "the file has no draw to show, or for 'dx9spv test' to run"));
}

void shader_test_free(struct shader_test *test)
{
    for_each_buffer(test, buffer_free);
}
