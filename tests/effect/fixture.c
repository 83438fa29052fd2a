#include "effect/fixture.h"

#include <stdlib.h>
#include <string.h>

int fixture_set_up(void **state)
{
    struct fixture *fixture = calloc(1, sizeof(*fixture));
    if (!fixture)
        return -1;
    counting_allocator_init(&fixture->counter);
    fixture->compiler = dx9spv_compiler_create(&fixture->counter.allocator);
    *state = fixture;
    return fixture->compiler ? 0 : -1;
}

int fixture_tear_down(void **state)
{
    struct fixture *fixture = *state;
    dx9spv_compiler_destroy(fixture->compiler);
    dx9spv_effect_destroy(fixture->effect);
    const size_t leaked_blocks = fixture->counter.live_blocks;
    free(fixture);
    assert_int_equal(leaked_blocks, 0);
    return 0;
}

void assert_contains(const char *text, const char *part)
{
    if (!strstr(text, part))
        fail_msg("\"%s\" is not in \"%s\"", part, text);
}

dx9spv_result try_open(struct fixture *fixture, struct bytes file)
{
    dx9spv_effect_destroy(fixture->effect);
    const bool is_shader = file.size >= 4 && bytes_get_word(file, 0) >= 0xfffe0000;
    const dx9spv_result result = (is_shader ? dx9spv_effect_open_shader : dx9spv_effect_open)(
        fixture->compiler, file.data, file.size, &fixture->effect);
    free(file.data);
    assert_int_equal(fixture->effect != NULL, result == DX9SPV_OK);
    return result;
}

dx9spv_effect *open_bytes(struct fixture *fixture, struct bytes file)
{
    if (try_open(fixture, file) != DX9SPV_OK)
        fail_msg("%s", dx9spv_compiler_error(fixture->compiler));
    return fixture->effect;
}

static size_t expect_refusal(struct fixture *fixture, struct bytes file, dx9spv_result wanted,
                             const char *part)
{
    const dx9spv_result result = try_open(fixture, file);
    assert_contains(dx9spv_compiler_error(fixture->compiler), part);
    assert_int_equal(result, wanted);
    const size_t offset = dx9spv_compiler_diagnostic(fixture->compiler, 0)->offset;
    assert_in_range(offset, 0, file.size);
    return offset;
}

size_t expect_error(struct fixture *fixture, struct bytes file, const char *part)
{
    return expect_refusal(fixture, file, DX9SPV_ERROR_INVALID_INPUT, part);
}

size_t expect_limit(struct fixture *fixture, struct bytes file, const char *part)
{
    return expect_refusal(fixture, file, DX9SPV_ERROR_LIMIT, part);
}

size_t expect_warning(const struct fixture *fixture, const char *part)
{
    assert_non_null(dx9spv_compiler_diagnostic(fixture->compiler, 0));
    assert_null(dx9spv_compiler_diagnostic(fixture->compiler, 1));
    const dx9spv_diagnostic *warning = dx9spv_compiler_diagnostic(fixture->compiler, 0);
    assert_int_equal(warning->severity, DX9SPV_SEVERITY_WARNING);
    assert_contains(warning->message, part);
    return warning->offset;
}

const dx9spv_parameter *find(const struct fixture *fixture, const char *name)
{
    const dx9spv_parameter *parameter = dx9spv_effect_find_parameter(fixture->effect, name);
    if (!parameter)
        fail_msg("there is no parameter %s", name);
    return parameter;
}

void set_float(const struct fixture *fixture, const char *name, float value)
{
    assert_int_equal(dx9spv_effect_set_floats(fixture->effect, find(fixture, name), &value, 1),
                     DX9SPV_OK);
}

const dx9spv_applied_pass *apply(const struct fixture *fixture, uint32_t pass_of_first_technique)
{
    const dx9spv_pass *pass = fixture->effect->techniques[0]->passes[pass_of_first_technique];
    const dx9spv_applied_pass *applied = NULL;
    assert_int_equal(dx9spv_effect_apply(fixture->effect, pass, &applied), DX9SPV_OK);
    assert_ptr_equal(applied->pass, pass);
    return applied;
}
