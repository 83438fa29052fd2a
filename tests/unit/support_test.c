/* Other tests pass wrongly if these helpers never say no. */
#include "support/counting_allocator.h"
#include "support/files.h"
#include "support/random.h"
#include "support/unit.h"
#include "support/validate.h"

#include <stdlib.h>
#include <string.h>

static void allocator_counts_and_fails_the_chosen_call(void **state)
{
    (void)state;
    struct counting_allocator counter;
    counting_allocator_init(&counter);
    counter.fail_at = 2;

    void *first = counter.allocator.allocate(&counter, 10);
    assert_null(counter.allocator.allocate(&counter, 20));
    void *third = counter.allocator.allocate(&counter, 30);
    counter.allocator.release(&counter, first);
    assert_int_equal(counter.live_bytes, 30);

    counter.keep_failing = true;
    assert_null(counter.allocator.allocate(&counter, 40));
    counter.allocator.release(&counter, third);
    assert_int_equal(counter.live_blocks, 0);
    assert_int_equal(counter.peak_bytes, 40);
    assert_int_equal(counter.failures, 2);
}

static void validator_refuses_an_empty_module(void **state)
{
    (void)state;
    const uint32_t header[] = {0x07230203, 0x00010000, 0, 1, 0};
    assert_false(spirv_is_valid(header, 5));

    char *text = spirv_to_text(header, 5);
    assert_non_null(strstr(text, "Version: 1.0"));
    free(text);
}

static void missing_file_is_null(void **state)
{
    (void)state;
    size_t size;
    assert_null(read_whole_file("no such file", &size));
}

static void generator_is_splitmix64(void **state)
{
    (void)state;
    struct random random = {0};
    assert_int_equal(random_word(&random), 0xe220a839);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(allocator_counts_and_fails_the_chosen_call),
        cmocka_unit_test(validator_refuses_an_empty_module),
        cmocka_unit_test(missing_file_is_null),
        cmocka_unit_test(generator_is_splitmix64),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
