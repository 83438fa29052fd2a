#include "effect/fixture.h"

#include <stdlib.h>
#include <string.h>

/* The builder puts the table first: after the version, the comment's token and "CTAB". */
enum { TABLE_AT = 12, FIRST_CONSTANT_AT = TABLE_AT + 28 };

/* Frees `shader`, so that a table that points into it shows up under the sanitizers. */
static const dx9spv_constant_table *read_table(struct fixture *fixture, struct bytes shader)
{
    const dx9spv_constant_table *table;
    assert_int_equal(
        dx9spv_read_constant_table(fixture->compiler, shader.data, shader.size, &table), DX9SPV_OK);
    free(shader.data);
    return table;
}

static void reads_names_registers_and_defaults(void **state)
{
    const dx9spv_constant_table *table = read_table(*state, build_program(&scene_vertex_shader));
    assert_string_equal(table->creator, "effect builder");
    assert_string_equal(table->target, "any");
    assert_int_equal(table->constant_count, 5);

    const dx9spv_constant *world = table->constants[0];
    assert_string_equal(world->name, "World");
    assert_int_equal(world->register_set, DX9SPV_REGISTER_SET_FLOAT);
    assert_int_equal(world->register_count, 3);
    assert_int_equal(world->type->type_class, DX9SPV_CLASS_MATRIX_COLUMNS);
    assert_int_equal(world->type->base_type, DX9SPV_TYPE_FLOAT);
    assert_int_equal(world->type->rows, 4);
    assert_int_equal(world->type->columns, 3);
    assert_int_equal(world->type->element_count, 1);
    assert_null(world->type->member_name);
    assert_int_equal(world->default_word_count, 12);
    assert_floats(world->default_words, 1, 4, 7, 10, 2, 5, 8, 11, 3, 6, 9, 12);

    const dx9spv_constant *switches = table->constants[4];
    assert_int_equal(switches->register_set, DX9SPV_REGISTER_SET_BOOL);
    assert_int_equal(switches->default_word_count, 2);
    assert_ints(switches->default_words, 1, 0);
}

static void reads_nested_structs(void **state)
{
    const dx9spv_constant *lights =
        read_table(*state, build_program(&scene_vertex_shader))->constants[1];
    assert_int_equal(lights->register_index, 4);
    assert_null(lights->default_words);
    assert_int_equal(lights->type->element_count, 2);
    assert_int_equal(lights->type->member_count, 2);
    const dx9spv_type *cone = lights->type->members[1];
    assert_string_equal(cone->member_name, "Cone");
    assert_string_equal(cone->members[1]->member_name, "Range");
    assert_int_equal(cone->members[1]->type_class, DX9SPV_CLASS_SCALAR);
}

static void takes_the_short_header_and_a_missing_creator(void **state)
{
    const struct bytes shader = build_program(&scene_vertex_shader);
    bytes_set_word(shader, TABLE_AT, 20);
    bytes_set_word(shader, TABLE_AT + 4, 0);
    const dx9spv_constant_table *table = read_table(*state, shader);
    assert_string_equal(table->creator, "");
    assert_string_equal(table->target, "");
    assert_int_equal(table->constant_count, 5);
}

static void no_table_is_no_fault(void **state)
{
    struct fixture *fixture = *state;
    assert_null(read_table(fixture, build_program(PROGRAM(.assembly = "ps_1_1\n mov r0, v0\n"))));
    assert_null(dx9spv_compiler_diagnostic(fixture->compiler, 0));
}

static void a_broken_table_is_a_located_warning(void **state)
{
    static const struct {
        size_t offset;
        uint32_t word;
        const char *message;
    } faults[] = {
        {TABLE_AT, 24, "header"},
        {TABLE_AT + 16, 0xfffffff0, "an offset leads outside"},
        {FIRST_CONSTANT_AT, 100000, "a name does not end"},
        {FIRST_CONSTANT_AT + 4, 4, "a register set is unknown"},
        {FIRST_CONSTANT_AT + 12, 100000, "an offset leads outside"},
    };
    for (size_t i = 0; i < LENGTH(faults); i++) {
        const struct bytes shader = build_program(&scene_vertex_shader);
        bytes_set_word(shader, faults[i].offset, faults[i].word);
        assert_null(read_table(*state, shader));
        assert_int_equal(expect_warning(*state, faults[i].message), faults[i].offset);
    }
    assert_null(read_table(
        *state,
        build_program(ANY_VERTEX_SHADER(.constants = CONSTANTS({{"A", .type_class = 6}})))));
    expect_warning(*state, "a type is unknown");
}

static void a_lost_creator_or_default_costs_only_itself(void **state)
{
    struct bytes shader = build_program(&scene_vertex_shader);
    bytes_set_word(shader, TABLE_AT + 4, 0xffffffff);
    const dx9spv_constant_table *table = read_table(*state, shader);
    assert_int_equal(expect_warning(*state, "a name does not end"), TABLE_AT + 4);
    assert_string_equal(table->creator, "");
    assert_int_equal(table->constant_count, 5);

    shader = build_program(&scene_vertex_shader);
    bytes_set_word(shader, FIRST_CONSTANT_AT + 16, 100000);
    table = read_table(*state, shader);
    assert_int_equal(expect_warning(*state, "an offset leads outside"), FIRST_CONSTANT_AT + 16);
    assert_null(table->constants[0]->default_words);
    assert_int_equal(table->constants[0]->register_count, 3);
}

static void structs_nest_16_deep(void **state)
{
    struct value_spec levels[18];
    for (uint32_t depth = 16; depth <= 17; depth++) {
        const struct constant_spec constant = {*nest_structs(levels, depth), AT(FLOAT, 0, 1)};
        const struct bytes shader = build_program(ANY_VERTEX_SHADER(.constants = {&constant, 1}));
        assert_int_equal(read_table(*state, shader) != NULL, depth == 16);
    }
    expect_warning(*state, "nest more than 16 deep");
}

/* All the constants share the first one's name, of 32 KiB. */
static void shared_records_expand_to_1_mib(void **state)
{
    enum { NAME_SIZE = 32768, FITTING_COUNT = 31 };
    static char name[NAME_SIZE];
    memset(name, 'n', NAME_SIZE - 1);
    struct constant_spec constants[FITTING_COUNT + 1];
    for (uint32_t i = 0; i < LENGTH(constants); i++)
        constants[i] = (struct constant_spec){{i ? "" : name, SCALAR(FLOAT)}, AT(FLOAT, i, 1)};
    for (uint32_t count = FITTING_COUNT; count <= FITTING_COUNT + 1; count++) {
        const struct bytes shader =
            build_program(ANY_VERTEX_SHADER(.constants = {constants, count}));
        for (size_t i = 1; i < count; i++)
            bytes_set_word(shader, FIRST_CONSTANT_AT + i * 20,
                           bytes_get_word(shader, FIRST_CONSTANT_AT));
        assert_int_equal(read_table(*state, shader) != NULL, count == FITTING_COUNT);
    }
    expect_warning(*state, "more than 1 MiB");
}

static void refuses_wrong_arguments_and_what_is_no_shader(void **state)
{
    dx9spv_compiler *compiler = ((struct fixture *)*state)->compiler;
    const dx9spv_constant_table *table;
    assert_int_equal(dx9spv_read_constant_table(NULL, "text", 4, &table),
                     DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_int_equal(dx9spv_read_constant_table(compiler, NULL, 4, &table),
                     DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_int_equal(dx9spv_read_constant_table(compiler, "text", 4, NULL),
                     DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_int_equal(dx9spv_read_constant_table(compiler, "text", 4, &table),
                     DX9SPV_ERROR_INVALID_INPUT);
    assert_null(table);
}

static void a_warm_compiler_allocates_nothing(void **state)
{
    struct fixture *fixture = *state;
    read_table(fixture, build_program(&scene_vertex_shader));
    const size_t calls = fixture->counter.calls;
    assert_non_null(read_table(fixture, build_program(&scene_vertex_shader)));
    assert_int_equal(fixture->counter.calls, calls);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(reads_names_registers_and_defaults),
        FIXTURE_TEST(reads_nested_structs),
        FIXTURE_TEST(takes_the_short_header_and_a_missing_creator),
        FIXTURE_TEST(no_table_is_no_fault),
        FIXTURE_TEST(a_broken_table_is_a_located_warning),
        FIXTURE_TEST(a_lost_creator_or_default_costs_only_itself),
        FIXTURE_TEST(structs_nest_16_deep),
        FIXTURE_TEST(shared_records_expand_to_1_mib),
        FIXTURE_TEST(refuses_wrong_arguments_and_what_is_no_shader),
        FIXTURE_TEST(a_warm_compiler_allocates_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
