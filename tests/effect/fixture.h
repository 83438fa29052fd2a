/* A compiler and an effect for each test. Tearing them down checks that nothing has leaked. */
#ifndef DX9SPV_TESTS_EFFECT_FIXTURE_H
#define DX9SPV_TESTS_EFFECT_FIXTURE_H

#include "effect/samples.h"
#include "support/counting_allocator.h"
#include "support/unit.h"

struct fixture {
    struct counting_allocator counter;
    dx9spv_compiler *compiler;
    dx9spv_effect *effect; /* the last one that was opened, or NULL */
};

int fixture_set_up(void **state);
int fixture_tear_down(void **state);

#define FIXTURE_TEST(test) cmocka_unit_test_setup_teardown(test, fixture_set_up, fixture_tear_down)
#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))

/* These compare bits. */
#define assert_floats(actual, ...)                                                                 \
    assert_memory_equal(actual, FLOATS(__VA_ARGS__), sizeof(FLOATS(__VA_ARGS__)))
#define assert_ints(actual, ...)                                                                   \
    assert_memory_equal(actual, INTS(__VA_ARGS__), sizeof(INTS(__VA_ARGS__)))

void assert_contains(const char *text, const char *part);

/* Each of these four frees `file`. A file that starts with a shader's version is a lone shader. */
dx9spv_result try_open(struct fixture *fixture, struct bytes file);
dx9spv_effect *open_bytes(struct fixture *fixture, struct bytes file);

/* These two return the offset of the error, whose message must hold `part`. */
size_t expect_error(struct fixture *fixture, struct bytes file, const char *part);
size_t expect_limit(struct fixture *fixture, struct bytes file, const char *part);

/* The last call left just one diagnostic: a warning that holds `part`. Returns its offset. */
size_t expect_warning(const struct fixture *fixture, const char *part);

/* On the open effect. Each fails the test if the library refuses. */
const dx9spv_parameter *find(const struct fixture *fixture, const char *name);
void set_float(const struct fixture *fixture, const char *name, float value);
const dx9spv_applied_pass *apply(const struct fixture *fixture, uint32_t pass_of_first_technique);

/* A vertex shader that is there for its constants or its preshader. */
#define ANY_VERTEX_SHADER(...) PROGRAM(.assembly = "vs_2_0\n mov oPos, c0\n", __VA_ARGS__)
#define VERTEX_SHADER_PASS(program)                                                                \
    ONE_PASS({SET_VERTEX_SHADER, .value = {OBJECT(VERTEX_SHADER), .shaders = (program)}})
#define EFFECT(...) build_effect(&(const struct effect_spec){__VA_ARGS__})

#endif
