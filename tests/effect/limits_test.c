/* Each limit from both sides, memory that runs out, and damaged files. */
#include "effect/fixture.h"
#include "fuzz/fuzzer.h"

#include <stdlib.h>
#include <string.h>

static struct bytes padded_to(struct bytes file, size_t size)
{
    bytes_add(&file, NULL, size - file.size);
    file.size = size;
    return file;
}

static void limits_the_size_of_the_file(void **state)
{
    open_bytes(*state, padded_to(build_effect(&daylight_effect), DX9SPV_MAX_EFFECT_SIZE));
    expect_limit(*state, padded_to(build_effect(&daylight_effect), DX9SPV_MAX_EFFECT_SIZE + 1),
                 "DX9SPV_MAX_EFFECT_SIZE");
}

static struct bytes decompressing_to(size_t size)
{
    return compress_xnb(padded_to(wrap_in_xnb(build_effect(&daylight_effect)), size),
                        DX9SPV_COMPRESSION_LZ4);
}

static void limits_the_decompressed_size_before_taking_memory(void **state)
{
    const struct fixture *fixture = *state;
    const size_t calls = fixture->counter.calls;
    expect_limit(*state, decompressing_to(DX9SPV_MAX_EFFECT_SIZE + 1), "DX9SPV_MAX_EFFECT_SIZE");
    assert_int_equal(fixture->counter.calls, calls);
    open_bytes(*state, decompressing_to(DX9SPV_MAX_EFFECT_SIZE));
}

/* Each element of an array counts its name, and so does the array. */
static void limits_what_a_small_file_expands_to(void **state)
{
    enum { NAME_LENGTH = 1 << 20, FITTING_COUNT = DX9SPV_MAX_EFFECT_EXPANSION / NAME_LENGTH - 2 };
    static char name[NAME_LENGTH + 1];
    memset(name, 'n', NAME_LENGTH);
    struct value_spec array = {name, SCALAR(FLOAT), .element_count = FITTING_COUNT};
    open_bytes(*state, EFFECT(.parameters = {&array, 1}));
    array.element_count++;
    expect_limit(*state, EFFECT(.parameters = {&array, 1}), "DX9SPV_MAX_EFFECT_EXPANSION");
}

/* A constant table holds no values, so nothing in the file bounds the lengths of its arrays. */
static void limits_arrays_of_arrays_in_a_lone_shader(void **state)
{
    struct value_spec levels[3];
    nest_structs(levels, 2);
    for (size_t i = 0; i < LENGTH(levels); i++)
        levels[i].element_count = 2000;
    const struct constant_spec constant = {levels[0], AT(FLOAT, 0, 1)};
    expect_limit(*state, build_program(ANY_VERTEX_SHADER(.constants = {&constant, 1})),
                 "DX9SPV_MAX_EFFECT_EXPANSION");
}

static void limits_the_nesting_of_structs(void **state)
{
    struct value_spec levels[DX9SPV_MAX_EFFECT_NESTING + 2];
    open_bytes(*state, EFFECT(.parameters = {nest_structs(levels, DX9SPV_MAX_EFFECT_NESTING), 1}));
    expect_limit(*state,
                 EFFECT(.parameters = {nest_structs(levels, DX9SPV_MAX_EFFECT_NESTING + 1), 1}),
                 "DX9SPV_MAX_EFFECT_NESTING");
}

static void limits_the_nesting_of_samplers(void **state)
{
    struct state_spec levels[DX9SPV_MAX_EFFECT_NESTING + 1];
    for (size_t i = 0; i < LENGTH(levels); i++) {
        levels[i] = (struct state_spec){SET_SAMPLER,
                                        .value = {OBJECT(SAMPLER), .states = {&levels[i + 1], 1}}};
    }
    levels[DX9SPV_MAX_EFFECT_NESTING].value.states.count = 0;
    open_bytes(*state, EFFECT(.parameters = {&levels[1].value, 1}));
    expect_limit(*state, EFFECT(.parameters = {&levels[0].value, 1}), "DX9SPV_MAX_EFFECT_NESTING");
}

enum register_user { BY_TABLE, BY_STATE, BY_OUTPUT, BY_TEMPORARY, REGISTER_USER_COUNT };

static struct bytes with_last_register(enum register_user user, uint32_t last)
{
    if (user == BY_TABLE)
        return build_program(
            ANY_VERTEX_SHADER(.constants = CONSTANTS({{"A", SCALAR(FLOAT)}, AT(FLOAT, last, 1)})));
    if (user == BY_STATE)
        return EFFECT(.techniques = ONE_PASS({SET_VERTEX_BOOLS, last, .value = {SCALAR(BOOL)}}));
    const enum spec_table table = user == BY_OUTPUT ? FLOAT_OUT : TEMPORARY;
    return build_program(
        ANY_VERTEX_SHADER(.preshader =
                              PROGRAM(.code = CODE(
                                          {FX_MOV, 4, REG(table, last * 4), {REG(INPUT, 0)}}))));
}

static void limits_the_registers(void **state)
{
    for (enum register_user user = BY_TABLE; user < REGISTER_USER_COUNT; user++) {
        open_bytes(*state, with_last_register(user, DX9SPV_MAX_EFFECT_REGISTERS - 1));
        const dx9spv_registers *registers = apply(*state, 0)->vertex->registers;
        assert_int_equal(registers->float_count + registers->bool_count,
                         user == BY_TEMPORARY ? 0 : DX9SPV_MAX_EFFECT_REGISTERS);
        expect_limit(*state, with_last_register(user, DX9SPV_MAX_EFFECT_REGISTERS),
                     "DX9SPV_MAX_EFFECT_REGISTERS");
    }
}

/* ---- Memory that runs out ---- */

typedef dx9spv_result job_function(dx9spv_compiler *compiler, struct bytes file);

static dx9spv_result open_print_and_clone(dx9spv_compiler *compiler, struct bytes file)
{
    dx9spv_effect *effect;
    dx9spv_result result = dx9spv_is_effect(file.data, file.size)
                               ? dx9spv_effect_open(compiler, file.data, file.size, &effect)
                               : dx9spv_effect_open_shader(compiler, file.data, file.size, &effect);
    assert_int_equal(effect != NULL, result == DX9SPV_OK);
    const char *text;
    if (effect)
        result = dx9spv_print_preshader(compiler, effect->preshaders[0], &text);
    dx9spv_effect *clone = NULL;
    if (result == DX9SPV_OK)
        result = dx9spv_effect_clone(effect, &clone);
    assert_int_equal(clone != NULL, result == DX9SPV_OK);
    dx9spv_effect_destroy(effect);
    dx9spv_effect_destroy(clone);
    return result;
}

static dx9spv_result read_table(dx9spv_compiler *compiler, struct bytes shader)
{
    const dx9spv_constant_table *table;
    const dx9spv_result result =
        dx9spv_read_constant_table(compiler, shader.data, shader.size, &table);
    assert_int_equal(table != NULL, result == DX9SPV_OK);
    return result;
}

/* Frees `file`. */
static void fail_each_allocation(job_function *job, struct bytes file)
{
    for (size_t turn = 1, failures = 1; failures > 0; turn++) {
        struct counting_allocator counter;
        counting_allocator_init(&counter);
        dx9spv_compiler *compiler = dx9spv_compiler_create(&counter.allocator);
        counter.fail_at = counter.calls + turn;
        const dx9spv_result result = job(compiler, file);
        failures = counter.failures;
        assert_true(failures > 0 || turn > 1);
        assert_int_equal(result, failures ? DX9SPV_ERROR_OUT_OF_MEMORY : DX9SPV_OK);
        counter.fail_at = 0;
        assert_int_equal(job(compiler, file), DX9SPV_OK);
        dx9spv_compiler_destroy(compiler);
        assert_int_equal(counter.live_blocks, 0);
    }
    free(file.data);
}

/* Memory is taken in blocks. A first value of every size moves the ends of the blocks, so that
 * each step of the work in turn is the one that needs a new block. */
static void any_allocation_may_fail(void **state)
{
    (void)state;
    enum { MOST_ELEMENTS = 200, MOST_LETTERS = 8192, MOST_VALUES = 16 };
    static char name[MOST_LETTERS + 1];
    struct value_spec parameters[MOST_VALUES];
    struct effect_spec effect = scene_effect;
    memcpy(parameters + 1, effect.parameters.items, effect.parameters.count * sizeof(*parameters));
    effect.parameters.items = parameters;
    effect.parameters.count++;
    struct constant_spec constants[MOST_VALUES];
    struct program_spec shader = scene_vertex_shader;
    memcpy(constants + 1, shader.constants.items, shader.constants.count * sizeof(*constants));
    shader.constants.items = constants;
    shader.constants.count++;

    for (uint32_t count = 0; count < MOST_ELEMENTS; count++) {
        for (uint32_t rows = 1; rows <= 4; rows++) {
            parameters[0] = (struct value_spec){"First", NUMBERS(MATRIX_ROWS, FLOAT, rows, 2),
                                                .element_count = count};
            constants[0] = (struct constant_spec){parameters[0], AT(FLOAT, 30, 1)};
            fail_each_allocation(open_print_and_clone, build_effect(&effect));
            fail_each_allocation(open_print_and_clone, build_program(&shader));
        }
    }
    constants[0].value.name = name;
    for (size_t length = 16; length <= MOST_LETTERS; length += 16) {
        memset(name, 'n', length);
        fail_each_allocation(read_table, build_program(&shader));
    }
}

static void a_warning_may_find_no_memory(void **state)
{
    (void)state;
    const struct program_spec *shader =
        ANY_VERTEX_SHADER(.constants = CONSTANTS({{"Gone", SCALAR(FLOAT)}, AT(FLOAT, 0, 1)}),
                          .preshader =
                              PROGRAM(.code =
                                          CODE({FX_NOISE, 1, REG(FLOAT_OUT, 0), {REG(INPUT, 0)}})));
    fail_each_allocation(open_print_and_clone, EFFECT(.techniques = VERTEX_SHADER_PASS(shader)));
}

/* ---- Damaged files ---- */

/* The fuzzer's target aborts unless it gets a located error, or an effect that it can use. */
static void damage_every_word(struct bytes file)
{
    for (size_t size = 0; size < file.size; size++)
        LLVMFuzzerTestOneInput(file.data, size);
    for (size_t offset = 0; offset + 4 <= file.size; offset += 4) {
        const uint32_t word = bytes_get_word(file, offset);
        const uint32_t wrong[] = {0, word + 1, word - 1, word + 4, word - 0x10000, UINT32_MAX};
        for (size_t i = 0; i < LENGTH(wrong); i++) {
            bytes_set_word(file, offset, wrong[i]);
            LLVMFuzzerTestOneInput(file.data, file.size);
        }
        bytes_set_word(file, offset, word);
    }
    free(file.data);
}

static void a_damaged_file_gives_an_error_or_a_usable_effect(void **state)
{
    (void)state;
    damage_every_word(build_effect(&scene_effect));
    damage_every_word(build_program(&scene_vertex_shader));
    damage_every_word(wrap_in_xnb(wrap_in_xna_prefix(build_effect(&daylight_effect))));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(limits_the_size_of_the_file),
        FIXTURE_TEST(limits_the_decompressed_size_before_taking_memory),
        FIXTURE_TEST(limits_what_a_small_file_expands_to),
        FIXTURE_TEST(limits_arrays_of_arrays_in_a_lone_shader),
        FIXTURE_TEST(limits_the_nesting_of_structs),
        FIXTURE_TEST(limits_the_nesting_of_samplers),
        FIXTURE_TEST(limits_the_registers),
        cmocka_unit_test(any_allocation_may_fail),
        cmocka_unit_test(a_warning_may_find_no_memory),
        cmocka_unit_test(a_damaged_file_gives_an_error_or_a_usable_effect),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
